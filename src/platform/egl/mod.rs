//! EGL 1.5 for OpenGL and OpenGL ES, on the surfaceless, device and X11 platforms. This file makes it a vendor of
//! libglvnd, and `standalone` does without.
//!
//! Handles are looked up before use. Every other pointer that an entry point takes must be as EGL requires.
//!
//! Imports point one way: `standalone`, this file, `calls`, `display`, `resources`, `surface` and `config`, then
//! `dispatcher`, `error` and `tokens`.

#![allow(non_snake_case, reason = "the functions are found by the names that EGL gives them")]

mod calls;
mod config;
mod dispatcher;
mod display;
mod error;
mod resources;
pub(super) mod standalone;
mod surface;
mod tokens;

use std::ffi::{c_char, c_int, c_void};
use std::ptr;

use self::dispatcher::{Exports, LIBGLVND, Vendor, of_device};
use self::display::{Display, forget_displays, get_platform_display};
use self::error::Boolean;
use self::tokens::{OPENGL_API, OPENGL_ES_API};
use super::vendor::{self, Function, dispatch_stubs, functions};
use super::{c_string, glx};
use crate::capi;

const ABI_MAJOR_VERSION: u32 = 0;

/// The start of `__EGLapiImports`.
#[repr(C)]
struct Imports {
    get_platform_display: unsafe extern "C" fn(i32, *mut c_void, *const isize) -> *mut Display,
    get_supports_api: extern "C" fn(i32) -> Boolean,
    get_vendor_string: extern "C" fn(c_int) -> *const c_char,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> Option<Function>,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> Option<Function>,
    set_dispatch_index: unsafe extern "C" fn(*const c_char, c_int),
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __egl_Main(version: u32, exports: *const Exports, _: Vendor, imports: *mut Imports) -> Boolean {
    let is_known = version >> 16 == ABI_MAJOR_VERSION;
    if is_known {
        if LIBGLVND.replace(exports) {
            // libglvnd was unloaded, and the program's handles went with it.
            capi::guard((), forget_displays);
        }
        let table = Imports {
            get_platform_display,
            get_supports_api,
            get_vendor_string,
            get_proc_address,
            get_dispatch_address: stubs::address,
            set_dispatch_index: stubs::set_index,
        };
        // SAFETY: libglvnd passes its table for us to fill in.
        unsafe { imports.write(table) };
    }
    is_known.into()
}

extern "C" fn get_supports_api(api: i32) -> Boolean {
    matches!(api, OPENGL_API | OPENGL_ES_API).into()
}

extern "C" fn get_vendor_string(name: c_int) -> *const c_char {
    const PLATFORM_EXTENSIONS: c_int = 0;
    match name {
        PLATFORM_EXTENSIONS => {
            c"EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless".as_ptr()
        }
        _ => ptr::null(),
    }
}

unsafe extern "C" fn get_proc_address(name: *const c_char) -> Option<Function> {
    // SAFETY: libglvnd passes a C string.
    let name = unsafe { c_string(name) }?;
    if name.starts_with(b"glX") {
        return glx::function(name).or_else(|| vendor::gl_function(name));
    }
    if name.starts_with(b"gl") {
        return vendor::gl_function(name);
    }
    function(name)
}

/// The EGL function of this name, among those that libglvnd leaves to a vendor.
fn function(name: &[u8]) -> Option<Function> {
    use calls::{config, context, image, surface, sync};
    functions!(name;
        config::eglChooseConfig, config::eglGetConfigAttrib, config::eglGetConfigs,

        context::eglCreateContext, context::eglDestroyContext, context::eglMakeCurrent, context::eglQueryContext,
        context::eglReleaseThread, context::eglWaitClient, context::eglWaitGL, context::eglWaitNative,

        display::eglInitialize, display::eglQueryDeviceAttribEXT, display::eglQueryDeviceStringEXT,
        display::eglQueryDevicesEXT, display::eglQueryDisplayAttribEXT, display::eglQueryString, display::eglTerminate,

        error::eglGetError,

        image::eglCreateImage, image::eglDestroyImage,

        surface::eglBindTexImage, surface::eglCopyBuffers, surface::eglCreatePbufferFromClientBuffer,
        surface::eglCreatePbufferSurface, surface::eglCreatePixmapSurface, surface::eglCreatePlatformPixmapSurface,
        surface::eglCreatePlatformPixmapSurfaceEXT, surface::eglCreatePlatformWindowSurface,
        surface::eglCreatePlatformWindowSurfaceEXT, surface::eglCreateWindowSurface, surface::eglDestroySurface,
        surface::eglQuerySurface, surface::eglReleaseTexImage, surface::eglSurfaceAttrib, surface::eglSwapBuffers,
        surface::eglSwapInterval,

        sync::eglClientWaitSync, sync::eglCreateSync, sync::eglDestroySync, sync::eglGetSyncAttrib, sync::eglWaitSync,
    )
}

dispatch_stubs! {
    fn eglQueryDeviceAttribEXT(device: *mut c_void, name: i32, value: *mut isize) -> Boolean {
        |index| of_device(device, index), otherwise 0
    }
    fn eglQueryDeviceStringEXT(device: *mut c_void, name: i32) -> *const c_char {
        |index| of_device(device, index), otherwise ptr::null()
    }
}
