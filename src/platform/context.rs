//! A GL context as the interfaces share it: which thread it belongs to, and how long it lives.
//!
//! A thread holds a reference to its current context, so a context that is destroyed while current lasts until it is
//! released, as GLX and EGL specify.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::capi::{self, ContextCell};
use crate::gl::{self, Surface, SurfaceConfig, Surfaces};
use crate::settings::Settings;
use image::Workers;
use system::ProcessMutex;

pub(super) use crate::capi::InUse;

pub struct Context {
    cell: Arc<ContextCell>,
    shared: Arc<gl::Shared>,
}

/// An interface's own record of a context.
pub trait Client: Any + Send + Sync {
    fn context(&self) -> &Context;

    /// Called as the context stops being current, for whatever reason, while it is still this thread's.
    fn released(&self) {}

    /// GLX and EGL do not take a thread from each other.
    fn is_of_window_system(&self) -> bool {
        false
    }
}

impl Context {
    pub fn new(settings: &Settings, surface: SurfaceConfig, debug: bool, share: Option<&Context>) -> Self {
        let mut gl = gl::Context::new(settings, share.map(|other| other.shared.clone()));
        gl.surfaces = Surfaces::new(surface);
        super::capture::watch_context(&mut gl);
        if debug {
            gl.make_debug_context();
        }
        if settings.debug.summary {
            summarize_at_exit();
        }
        Self { shared: gl.shared.clone(), cell: Arc::new(ContextCell::new(gl)) }
    }

    /// The objects of its share group, which any thread may look at.
    pub fn objects(&self) -> &gl::Shared {
        &self.shared
    }

    pub fn is_current_here(&self) -> bool {
        self.cell.is_owned_here()
    }

    /// Reserves the context for this thread, which then makes it current.
    pub fn claim(&self) -> Result<(), InUse> {
        self.cell.claim()
    }

    /// Takes the context from a thread that the program says has finished with it.
    ///
    /// # Safety
    /// The program uses the context on one thread at a time.
    pub unsafe fn take_over(&self) -> Result<(), InUse> {
        // SAFETY: the caller's promise.
        unsafe { self.cell.take_over() }
    }

    /// Runs `work` on the GL context, which need not be current.
    pub fn with<R>(&self, work: impl FnOnce(&mut gl::Context) -> R) -> Result<R, InUse> {
        let mut gl = self.cell.borrow()?;
        // This draws the vertices that are pending, as any command would. An open primitive stays open.
        let _ = gl.outside_primitive();
        Ok(work(&mut gl))
    }
}

thread_local! {
    /// Rust would drop this before `atexit` handlers run, and those may still draw.
    static CURRENT: ManuallyDrop<RefCell<Option<Arc<dyn Client>>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

fn any_current() -> Option<Arc<dyn Client>> {
    CURRENT.with(|slot| slot.borrow().clone())
}

/// This thread's current context, if it was made by the interface that `T` belongs to.
pub fn current<T: Client>() -> Option<Arc<T>> {
    (any_current()? as Arc<dyn Any + Send + Sync>).downcast().ok()
}

/// Whether this thread's current context was made by GLX or EGL, and is not a `T`.
pub fn is_held_by_other_window_system<T: Client>() -> bool {
    any_current().is_some_and(|client| client.is_of_window_system()) && current::<T>().is_none()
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
    capi::set_current(Some(context.cell.clone()));
    CURRENT.with(|slot| slot.replace(Some(client)));
    Ok(())
}

/// As [`make_current`], and a context that only moves to other surfaces is flushed too.
pub fn switch(client: Arc<dyn Client>, surfaces: Option<[Arc<Surface>; 2]>) -> Result<(), InUse> {
    client.context().claim()?;
    flush();
    make_current(client, surfaces)
}

/// Completes the current context's drawing and shows it, as `glFlush` does.
pub fn flush() {
    with_current(gl::Context::present);
}

/// Flushes the current context and leaves this thread with none.
pub fn release() {
    flush();
    abandon();
}

/// Leaves this thread with no context, and shows nothing: the program may have freed its buffer.
pub fn abandon() {
    let Some(client) = CURRENT.with(|slot| slot.take()) else { return };
    capi::set_current(None);
    let context = client.context();
    if context.is_current_here() {
        // Other contexts may share what it has drawn to.
        let _ = context.with(|gl| gl.renderer.flush());
        client.released();
        context.cell.give_up();
    }
}

/// Lets other threads have the context of one that ends without releasing it.
fn release_at_thread_exit() {
    extern "C" fn at_exit(_: *mut c_void) {
        capi::guard((), abandon);
    }
    static KEY: ProcessMutex<Option<libc::pthread_key_t>> = ProcessMutex::new(None);
    let mut key = KEY.lock();
    let mut new = 0;
    // SAFETY: the library is never unloaded, so the destructor stays valid.
    if key.is_none() && unsafe { libc::pthread_key_create(&mut new, Some(at_exit)) } == 0 {
        *key = Some(new);
    }
    if let Some(key) = *key {
        // SAFETY: the key exists, and the value is only there to be non-null.
        unsafe { libc::pthread_setspecific(key, ptr::dangling()) };
    }
}

/// Many programs, and all that use GLUT, exit without destroying their context.
fn summarize_at_exit() {
    extern "C" fn at_exit() {
        capi::guard(None, || with_current(gl::Context::summarize));
    }
    static IS_REGISTERED: AtomicBool = AtomicBool::new(false);
    if !IS_REGISTERED.swap(true, Ordering::Relaxed) {
        // SAFETY: the library is never unloaded, so the handler stays valid.
        unsafe { libc::atexit(at_exit) };
    }
}

/// Completes the current context's drawing, and returns what to convert pixels with.
pub fn finish_drawing() -> Workers {
    let current = with_current(|gl| {
        gl.renderer.flush();
        gl.workers()
    });
    current.unwrap_or(Workers { level: simd::Level::Portable, threads: Some(1) })
}

/// Whether the current context has drawn something that its window has yet to show.
pub fn has_unshown_picture() -> bool {
    let has_news = |gl: &mut gl::Context| {
        gl.renderer.flush();
        gl.surfaces.draw.as_ref().is_some_and(|surface| surface.has_news())
    };
    with_current(has_news) == Some(true)
}

/// Swaps a surface's buffers, whether or not it is current, and flushes the current context.
pub fn swap_buffers(surface: &Surface) {
    with_current(gl::Context::note_swap);
    surface.swap(finish_drawing());
    flush();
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
