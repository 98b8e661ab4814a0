//! The part of EGL that libglvnd otherwise answers itself: finding a display (3.2), the bound API (3.7), what is
//! current (3.7.4), and finding functions (3.11).

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_void};
use std::{env, ptr};

use super::calls::context as calls;
use super::display::{self, Display, display_of, forget_displays, is_display};
use super::error::{Boolean, Error, boolean_entry, ensure, entry, handle_entry};
use super::resources::EglContext;
use super::surface::EglSurface;
use super::tokens::*;
use crate::platform::handles::handle_of;
use crate::platform::standalone::{__softgl_look_up, is_thread_taken_from};
use crate::platform::vendor::{Function, functions};
use crate::platform::{attribute_pairs, context as current, x11};

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 \
    EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

thread_local! {
    static BOUND_API: Cell<i32> = const { Cell::new(OPENGL_ES_API) };
    /// The display of the context that this thread last made current.
    static LAST_DISPLAY: Cell<*mut Display> = const { Cell::new(ptr::null_mut()) };
}

pub fn function(name: &[u8]) -> Option<Function> {
    use display::{
        eglQueryDisplayAttribEXT as eglQueryDisplayAttribKHR, eglQueryDisplayAttribEXT as eglQueryDisplayAttribNV,
    };
    let own = functions!(name;
        eglBindAPI, eglCreateContext, eglGetCurrentContext, eglGetCurrentDisplay, eglGetCurrentSurface, eglGetDisplay,
        eglGetPlatformDisplay, eglGetPlatformDisplayEXT, eglGetProcAddress, eglMakeCurrent, eglQueryAPI,
        eglQueryDisplayAttribKHR, eglQueryDisplayAttribNV, eglQueryString, eglReleaseThread,
    );
    own.or_else(|| super::function(name))
}

pub fn start_again() {
    forget_displays();
    BOUND_API.set(OPENGL_ES_API);
}

unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> Option<Function> {
    // SAFETY: see the EGL module.
    entry(|| Ok(unsafe { __softgl_look_up(name) }))?
}

/// The platform that `EGL_PLATFORM` names, as it does for libglvnd and Mesa.
fn platform_of_environment() -> Option<i32> {
    match env::var("EGL_PLATFORM").ok()?.as_str() {
        "x11" => Some(PLATFORM_X11_EXT),
        "surfaceless" => Some(PLATFORM_SURFACELESS_MESA),
        "device" => Some(PLATFORM_DEVICE_EXT),
        _ => None,
    }
}

unsafe extern "C" fn eglGetDisplay(native: *mut c_void) -> *mut Display {
    let platform = entry(|| {
        Ok(match platform_of_environment() {
            Some(platform) => Some(platform),
            None if native.is_null() => Some(NONE),
            None if native == display::device() => Some(PLATFORM_DEVICE_EXT),
            // SAFETY: see the EGL module. It may be the display of another window system, which is no error.
            None => unsafe { x11::is_display(native) }.then_some(PLATFORM_X11_EXT),
        })
    });
    platform.flatten().map_or(ptr::null_mut(), |platform| display_of(platform, native, &mut [].into_iter()))
}

fn platform_display(
    platform: i32,
    native: *mut c_void,
    attributes: &mut dyn Iterator<Item = (isize, isize)>,
) -> *mut Display {
    if platform == NONE { handle_entry(|| Err(Error::BadParameter)) } else { display_of(platform, native, attributes) }
}

unsafe extern "C" fn eglGetPlatformDisplay(platform: i32, native: *mut c_void, list: *const isize) -> *mut Display {
    // SAFETY: see the EGL module.
    platform_display(platform, native, &mut unsafe { attribute_pairs(list, NONE as isize) })
}

unsafe extern "C" fn eglGetPlatformDisplayEXT(platform: i32, native: *mut c_void, list: *const i32) -> *mut Display {
    // SAFETY: see the EGL module.
    let attributes = unsafe { attribute_pairs(list, NONE) };
    platform_display(platform, native, &mut attributes.map(|(name, value)| (name as isize, value as isize)))
}

extern "C" fn eglQueryString(display: *mut Display, name: i32) -> *const c_char {
    let text = match name {
        EXTENSIONS if display.is_null() => CLIENT_EXTENSIONS,
        VERSION if display.is_null() => c"1.5 softgl",
        _ => return display::eglQueryString(display, name),
    };
    entry(|| Ok(text.as_ptr())).unwrap_or_default()
}

extern "C" fn eglBindAPI(api: i32) -> Boolean {
    boolean_entry(|| {
        ensure(matches!(api, OPENGL_API | OPENGL_ES_API), Error::BadParameter).map(|()| BOUND_API.set(api))
    })
}

extern "C" fn eglQueryAPI() -> i32 {
    entry(|| Ok(BOUND_API.get())).unwrap_or(NONE)
}

extern "C" fn eglReleaseThread() -> Boolean {
    BOUND_API.set(OPENGL_ES_API);
    calls::eglReleaseThread()
}

unsafe extern "C" fn eglCreateContext(
    display: *mut Display,
    config: *mut c_void,
    share: *mut EglContext,
    attributes: *const i32,
) -> *mut EglContext {
    // SAFETY: see the EGL module.
    unsafe { calls::create_for(BOUND_API.get(), display, config, share, attributes) }
}

extern "C" fn eglMakeCurrent(
    display: *mut Display,
    draw: *mut EglSurface,
    read: *mut EglSurface,
    context: *mut EglContext,
) -> Boolean {
    let is_unchanged = entry(|| {
        ensure(is_display(display), Error::BadDisplay)?;
        ensure(!is_thread_taken_from::<EglContext>(), Error::BadAccess)?;
        Ok(display == LAST_DISPLAY.get() && context == current_context() && [draw, read] == current_surfaces())
    });
    if is_unchanged != Some(false) {
        return is_unchanged.is_some().into();
    }
    let result = calls::eglMakeCurrent(display, draw, read, context);
    if result != 0 {
        LAST_DISPLAY.set(display);
    }
    result
}

fn current_context() -> *mut EglContext {
    current::current::<EglContext>().map_or(ptr::null_mut(), |egl| handle_of(&egl))
}

/// The draw and the read surface.
fn current_surfaces() -> [*mut EglSurface; 2] {
    let of = |egl: &EglContext| Some(egl.surfaces.lock().as_ref()?.each_ref().map(|hold| handle_of(&hold.0)));
    current::current().and_then(|egl| of(&egl)).unwrap_or([ptr::null_mut(); 2])
}

extern "C" fn eglGetCurrentContext() -> *mut EglContext {
    handle_entry(|| Ok(current_context()))
}

extern "C" fn eglGetCurrentDisplay() -> *mut Display {
    handle_entry(|| Ok(if current_context().is_null() { ptr::null_mut() } else { LAST_DISPLAY.get() }))
}

extern "C" fn eglGetCurrentSurface(which: i32) -> *mut EglSurface {
    handle_entry(|| {
        let [draw, read] = current_surfaces();
        match which {
            DRAW => Ok(draw),
            READ => Ok(read),
            _ => Err(Error::BadParameter),
        }
    })
}
