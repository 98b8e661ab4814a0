//! A GL context as the interfaces share it: which thread it belongs to, and how long it lives.
//!
//! A thread holds a reference to its current context, so a context that is destroyed while current lasts until it is
//! released, as GLX and EGL specify.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use once_cell::sync::Lazy;

use crate::capi;
use crate::gl::{self, Surface, SurfaceConfig};
use crate::settings::Settings;
use image::Workers;

pub struct Context {
    gl: NonNull<gl::Context>,
    shared: Arc<gl::Shared>,
    /// The thread on which the context is current, or [`NOBODY`].
    owner: AtomicUsize,
}

const NOBODY: usize = 0;

// SAFETY: only the thread named in `owner` reaches the GL context, and `owner` is handed over with release and acquire.
unsafe impl Send for Context {}
// SAFETY: as for `Send`.
unsafe impl Sync for Context {}

/// The context is current on another thread.
pub struct InUse;

/// An interface's own record of a context.
pub trait Client: Any + Send + Sync {
    fn context(&self) -> &Context;
}

impl Context {
    pub fn new(settings: &Settings, surface: SurfaceConfig, debug: bool, share: Option<&Context>) -> Self {
        let mut gl = gl::Context::new(settings, share.map(|other| other.shared.clone()));
        gl.surfaces.config = surface;
        if debug {
            gl.make_debug_context();
        }
        if settings.debug.summary {
            summarize_at_exit();
        }
        Self { shared: gl.shared.clone(), gl: NonNull::from(Box::leak(gl)), owner: AtomicUsize::new(NOBODY) }
    }

    pub fn is_current_here(&self) -> bool {
        self.owner.load(Ordering::Acquire) == this_thread()
    }

    pub fn is_current_elsewhere(&self) -> bool {
        ![NOBODY, this_thread()].contains(&self.owner.load(Ordering::Acquire))
    }

    /// Takes the context for this thread, and says whether it was free until now.
    fn claim(&self) -> Result<bool, InUse> {
        match self.owner.compare_exchange(NOBODY, this_thread(), Ordering::Acquire, Ordering::Acquire) {
            Ok(_) => Ok(true),
            Err(owner) if owner == this_thread() => Ok(false),
            Err(_) => Err(InUse),
        }
    }

    /// Takes the context from a thread that the program says has finished with it.
    pub fn take_over(&self) {
        self.owner.swap(this_thread(), Ordering::AcqRel);
    }

    /// Runs `work` on the GL context, which need not be current.
    pub fn with<R>(&self, work: impl FnOnce(&mut gl::Context) -> R) -> Result<R, InUse> {
        let was_free = self.claim()?;
        // SAFETY: this thread owns the context, and is in no GL command, since those call out only as they return.
        let gl = unsafe { &mut *self.gl.as_ptr() };
        // This draws the vertices that are pending, as any command would. An open primitive stays open.
        let _ = gl.outside_primitive();
        let result = work(gl);
        if was_free {
            self.owner.store(NOBODY, Ordering::Release);
        }
        Ok(result)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and no thread has it as current, since each would hold a reference.
        drop(unsafe { Box::from_raw(self.gl.as_ptr()) });
    }
}

thread_local! {
    /// Rust would drop this before `atexit` handlers run, and those may still draw.
    static CURRENT: ManuallyDrop<RefCell<Option<Arc<dyn Client>>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

fn this_thread() -> usize {
    CURRENT.with(|slot| ptr::from_ref(slot).addr())
}

fn any_current() -> Option<Arc<dyn Client>> {
    CURRENT.with(|slot| slot.borrow().clone())
}

/// This thread's current context, if it was made by the interface that `T` belongs to.
pub fn current<T: Client>() -> Option<Arc<T>> {
    (any_current()? as Arc<dyn Any + Send + Sync>).downcast().ok()
}

/// Runs `work` on this thread's current context.
pub fn with_current<R>(work: impl FnOnce(&mut gl::Context) -> R) -> Option<R> {
    let client = any_current().filter(|client| client.context().is_current_here())?;
    client.context().with(work).ok()
}

/// Makes a context current on its draw and read surfaces. Another that was current is flushed.
pub fn make_current(client: Arc<dyn Client>, surfaces: Option<[Arc<Surface>; 2]>) -> Result<(), InUse> {
    let context = client.context();
    context.claim()?;
    if any_current().is_none_or(|old| !Arc::ptr_eq(&old, &client)) {
        release();
        release_at_thread_exit();
    }
    let (draw, read) = surfaces.map(|[draw, read]| (draw, read)).unzip();
    context.with(|gl| gl.bind_surfaces(draw, read))?;
    // SAFETY: the reference that `CURRENT` takes next keeps the context alive until `abandon` clears the pointer.
    unsafe { capi::set_current(context.gl.as_ptr()) };
    CURRENT.with(|slot| slot.replace(Some(client)));
    Ok(())
}

/// As [`make_current`], and a context that only moves to other surfaces is flushed too.
pub fn switch(client: Arc<dyn Client>, surfaces: Option<[Arc<Surface>; 2]>) -> Result<(), InUse> {
    with_current(gl::Context::present);
    make_current(client, surfaces)
}

/// Flushes the current context and leaves this thread with none.
pub fn release() {
    with_current(gl::Context::present);
    abandon();
}

/// Leaves this thread with no context, and shows nothing: the program may have freed its buffer.
pub fn abandon() {
    let Some(client) = CURRENT.with(|slot| slot.take()) else { return };
    // SAFETY: null is always valid.
    unsafe { capi::set_current(ptr::null_mut()) };
    let context = client.context();
    if context.is_current_here() {
        // Other contexts may share what it has drawn to.
        let _ = context.with(|gl| gl.renderer.flush());
        context.owner.store(NOBODY, Ordering::Release);
    }
}

/// Lets other threads have the context of one that ends without releasing it.
fn release_at_thread_exit() {
    extern "C" fn at_exit(_: *mut c_void) {
        capi::guard((), abandon);
    }
    static KEY: Lazy<Option<libc::pthread_key_t>> = Lazy::new(|| {
        let mut key = 0;
        // SAFETY: the library is never unloaded, so the destructor stays valid.
        (unsafe { libc::pthread_key_create(&mut key, Some(at_exit)) } == 0).then_some(key)
    });
    if let Some(key) = *KEY {
        // SAFETY: the key exists, and the value is only there to be non-null.
        unsafe { libc::pthread_setspecific(key, ptr::dangling()) };
    }
}

/// Many programs, and all that use GLUT, exit without destroying their context.
fn summarize_at_exit() {
    extern "C" fn at_exit() {
        capi::guard(None, || with_current(gl::Context::summarize));
    }
    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: the library is never unloaded, so the handler stays valid.
    ONCE.call_once(|| _ = unsafe { libc::atexit(at_exit) });
}

/// Completes the current context's drawing, and returns what to convert pixels with.
pub fn finish_drawing() -> Workers {
    let current = with_current(|gl| {
        gl.renderer.flush();
        gl.workers()
    });
    current.unwrap_or(Workers { level: simd::Level::Portable, threads: 1 })
}

/// Swaps a surface's buffers, whether or not it is current.
pub fn swap_buffers(surface: &Surface) {
    surface.swap(finish_drawing());
    with_current(gl::Context::refresh_surfaces);
}

/// Lets the current context draw over what the window system has drawn.
pub fn wait_native() {
    with_current(|gl| {
        gl.present();
        let (draw, read) = (gl.surfaces.draw.clone(), gl.surfaces.read.clone());
        draw.iter().chain(&read).for_each(|surface| surface.reload());
        gl.bind_surfaces(draw, read);
    });
}
