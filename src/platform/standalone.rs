//! The library's side of our own libEGL, libGLX, libGL and libOpenGL, which stand in where libglvnd is missing.
//!
//! Those hold only names (`packaging/forward.c`), and find each function here. This library cannot export the names
//! itself: a program that links it beside the system's libEGL would get a mixture of the two.

use std::ffi::c_char;
use std::sync::atomic::{AtomicBool, Ordering};

use super::context::{self, Client};
use super::vendor::{self, Function};
use super::{c_string, egl, glx};
use crate::capi;

/// The function of this name in EGL, GLX or GL. As in libglvnd, every name that begins with `gl` has one.
pub fn function(name: &[u8]) -> Option<Function> {
    if name.starts_with(b"egl") {
        egl::standalone::function(name)
    } else if name.starts_with(b"glX") {
        Some(glx::standalone::function(name))
    } else {
        vendor::gl_function(name)
    }
}

/// # Safety
/// `name` is null or a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __softgl_look_up(name: *const c_char) -> Option<Function> {
    // SAFETY: the caller's promise.
    function(unsafe { c_string(name) }?)
}

/// Whether our library for an interface is in the process. This library stays when that one goes.
struct Presence {
    is_loaded: AtomicBool,
    was_loaded: AtomicBool,
}

static LIBEGL: Presence = Presence { is_loaded: AtomicBool::new(false), was_loaded: AtomicBool::new(false) };
static LIBGLX: Presence = Presence { is_loaded: AtomicBool::new(false), was_loaded: AtomicBool::new(false) };

/// Whether the thread has a context of GLX or EGL that is not a `T`, and that the program can still release.
pub fn is_thread_taken_from<T: Client>() -> bool {
    let are_both_loaded = [&LIBEGL, &LIBGLX].iter().all(|library| library.is_loaded.load(Ordering::Relaxed));
    are_both_loaded && context::is_held_by_other_window_system::<T>()
}

/// Called as our libEGL or libGLX is loaded or unloaded. The program's handles go with it, but only when it comes
/// back: an unloading may also be the exit, during which other threads still draw.
///
/// # Safety
/// `interface` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn __softgl_loaded(interface: *const c_char, is_loaded: bool) {
    // SAFETY: the caller's promise.
    let (library, start_again): (_, fn()) = match unsafe { c_string(interface) } {
        Some(b"EGL") => (&LIBEGL, egl::standalone::start_again),
        _ => (&LIBGLX, glx::standalone::start_again),
    };
    library.is_loaded.store(is_loaded, Ordering::Relaxed);
    if is_loaded && library.was_loaded.swap(true, Ordering::Relaxed) {
        capi::guard((), start_again);
    }
}
