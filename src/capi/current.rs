//! The current context of each thread, and the one way to a context that several threads know.
//!
//! A context is reached only through [`Borrowed`]. One word in its [`ContextCell`] says which thread owns it and
//! whether that thread is using it, so a second borrow fails, be it from another thread or from code that the first
//! has called.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use crate::gl::Context;

/// A context that belongs to one thread at a time.
pub struct ContextCell {
    context: NonNull<Context>,
    /// [`NOBODY`], or the address of the owner's slot, with [`BORROWED`] while the owner uses the context.
    owner: AtomicUsize,
    /// Whether threads may take the context from each other. See [`ContextCell::take_over`].
    roams: AtomicBool,
}

const NOBODY: usize = 0;
const BORROWED: usize = 1;

// SAFETY: only the thread named in `owner` reaches the context, and `owner` is handed over with release and acquire.
unsafe impl Send for ContextCell {}
// SAFETY: as for `Send`.
unsafe impl Sync for ContextCell {}

/// The context is another thread's, or this thread is in the middle of using it.
pub struct InUse;

impl ContextCell {
    pub fn new(context: Box<Context>) -> Self {
        Self { context: NonNull::from(Box::leak(context)), owner: AtomicUsize::new(NOBODY), roams: false.into() }
    }

    pub fn is_owned_here(&self) -> bool {
        self.owner.load(Acquire) & !BORROWED == this_thread()
    }

    fn is_borrowed_here(&self) -> bool {
        self.owner.load(Relaxed) == this_thread() | BORROWED
    }

    /// Replaces [`NOBODY`] or this thread by `owner`, and returns which of the two it was.
    fn acquire(&self, owner: usize) -> Result<usize, InUse> {
        let if_free = |old| (old == NOBODY || old == this_thread()).then_some(owner);
        self.owner.fetch_update(Acquire, Relaxed, if_free).map_err(|_| InUse)
    }

    /// Makes this thread the owner until [`ContextCell::give_up`].
    pub fn claim(&self) -> Result<(), InUse> {
        self.acquire(this_thread()).map(drop)
    }

    /// Does nothing unless this thread is the owner, and has no borrow.
    pub fn give_up(&self) {
        let _ = self.owner.compare_exchange(this_thread(), NOBODY, Release, Relaxed);
    }

    /// Lends a context that is this thread's or nobody's.
    pub fn borrow(&self) -> Result<Borrowed<'_>, InUse> {
        let owner = self.acquire(this_thread() | BORROWED)?;
        Ok(Borrowed { cell: self, owner, on_this_thread: PhantomData })
    }

    /// Takes the context from a thread that still has it as its current one. That thread loses its way to the context,
    /// and takes it back in the same way with its next GL command.
    ///
    /// # Safety
    /// From now on, no two threads begin a GL command on the context, or take it over, at the same time. [`borrow`]
    /// marks a context without an atomic exchange, which would cost more than the rest of `glVertex`.
    pub unsafe fn take_over(&self) -> Result<(), InUse> {
        /// The owner may be finishing its drawing as it ends. In a forked child it never will.
        const PATIENCE: Duration = Duration::from_secs(5);
        self.roams.store(true, Relaxed);
        let start = Instant::now();
        while !self.take_unless_borrowed() {
            if self.is_borrowed_here() || start.elapsed() > PATIENCE {
                return Err(InUse);
            }
            std::thread::sleep(Duration::from_micros(100));
        }
        Ok(())
    }

    fn take_unless_borrowed(&self) -> bool {
        self.owner.fetch_update(Acquire, Relaxed, |old| (old & BORROWED == 0).then(this_thread)).is_ok()
    }

    #[cold]
    #[inline(never)]
    fn take_back(&self) -> bool {
        self.roams.load(Relaxed) && self.take_unless_borrowed()
    }
}

impl Drop for ContextCell {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and no borrow outlives the cell.
        drop(unsafe { Box::from_raw(self.context.as_ptr()) });
    }
}

/// The only reference to a context.
pub struct Borrowed<'a> {
    cell: &'a ContextCell,
    /// Whose the context is afterwards.
    owner: usize,
    on_this_thread: PhantomData<*mut Context>,
}

impl Deref for Borrowed<'_> {
    type Target = Context;

    #[inline(always)]
    fn deref(&self) -> &Context {
        // SAFETY: the cell is marked as borrowed, so there is no other reference.
        unsafe { self.cell.context.as_ref() }
    }
}

impl DerefMut for Borrowed<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Context {
        // SAFETY: as for `deref`.
        unsafe { &mut *self.cell.context.as_ptr() }
    }
}

impl Drop for Borrowed<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.cell.owner.store(self.owner, Release);
    }
}

/// This thread's current context, unless it has none or the context is in use.
#[inline(always)]
pub(super) fn borrow() -> Option<Borrowed<'static>> {
    let slot = slot();
    // SAFETY: the slot is this thread's own and holds a reference, which `set_current` never drops during a borrow.
    let cell = unsafe { (*slot).as_ref() }?;
    let owner = slot.addr();
    if cell.owner.load(Relaxed) != owner && !cell.take_back() {
        return None;
    }
    cell.owner.store(owner | BORROWED, Relaxed);
    Some(Borrowed { cell, owner, on_this_thread: PhantomData })
}

/// Whether this thread is in the middle of a command.
pub(super) fn is_borrowed() -> bool {
    // SAFETY: the slot is this thread's own, and holds a reference.
    unsafe { (*slot()).as_ref() }.is_some_and(ContextCell::is_borrowed_here)
}

/// Chooses the context that this thread's GL commands go to. They reach it only while the thread owns it.
pub fn set_current(cell: Option<Arc<ContextCell>>) {
    let was_borrowed = is_borrowed();
    // SAFETY: the slot is this thread's own.
    let old = unsafe { slot().replace(cell.map_or(ptr::null(), Arc::into_raw)) };
    // A host that exits from a handler can get here in the middle of a command, whose context must then stay.
    if !old.is_null() && !was_borrowed {
        // SAFETY: the reference came from `into_raw` above.
        drop(unsafe { Arc::from_raw(old) });
    }
}

/// A number that no other living thread has. It is even, and not zero.
pub fn this_thread() -> usize {
    slot().addr()
}

/// Rust reaches a shared library's thread-locals through `__tls_get_addr`, which costs as much as the rest of
/// `glVertex`. A TLS descriptor is two instructions, and unlike the initial-exec model it cannot make `dlopen` fail.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[inline(always)]
fn slot() -> *mut *const ContextCell {
    // The macro defines the variable once for the crate, however often `slot` is inlined.
    mod variable {
        std::arch::global_asm!(
            ".pushsection .tbss.softgl_current_context, \"awT\", @nobits",
            ".globl softgl_current_context",
            ".hidden softgl_current_context",
            ".balign 8",
            "softgl_current_context: .zero 8",
            ".popsection",
        );
    }
    let address;
    // SAFETY: this is the access sequence of the ABI. Its resolver should keep every register but rax, yet glibc before
    // 2.40 loses vector registers on a thread's first access, so all that a C function may change are given up.
    unsafe {
        std::arch::asm!(
            "lea rax, [rip + softgl_current_context@TLSDESC]",
            "call [rax + softgl_current_context@TLSCALL]",
            "add rax, fs:[0]",
            out("rax") address,
            clobber_abi("C"),
        );
    }
    address
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
#[inline(always)]
fn slot() -> *mut *const ContextCell {
    use std::cell::Cell;
    thread_local!(static CURRENT: Cell<*const ContextCell> = const { Cell::new(ptr::null()) });
    CURRENT.with(Cell::as_ptr)
}
