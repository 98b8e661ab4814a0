//! The closures of the entry points, in a form that one copy of the shared code can call.

use std::marker::PhantomData;

use crate::gl::{Context, Result};

/// A borrowed closure that works on a context.
///
/// It does the job of `&dyn Fn` without a table of methods. Nearly two thousand such tables would have to be relocated
/// whenever the library is loaded.
pub struct Body<'a, R> {
    closure: *const (),
    call: unsafe fn(*const (), &mut Context) -> Result<R>,
    borrow: PhantomData<&'a ()>,
}

impl<'a, R> Body<'a, R> {
    #[inline(always)]
    pub fn new<F: Fn(&mut Context) -> Result<R>>(closure: &'a F) -> Self {
        /// # Safety
        /// `closure` points to a live `F`.
        unsafe fn call<R, F: Fn(&mut Context) -> Result<R>>(closure: *const (), context: &mut Context) -> Result<R> {
            // SAFETY: the caller's promise.
            unsafe { (*closure.cast::<F>())(context) }
        }
        Self { closure: std::ptr::from_ref(closure).cast(), call: call::<R, F>, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn call(self, context: &mut Context) -> Result<R> {
        // SAFETY: `new` made the function for the type of this closure, which is still borrowed.
        unsafe { (self.call)(self.closure, context) }
    }
}
