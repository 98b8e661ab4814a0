//! GLX 1.4. Everything happens on this side of the connection: the server's own GLX supplies only the numbers with
//! which errors are reported. This file makes it a vendor of libglvnd, and `standalone` does without.
//!
//! Imports point one way: `standalone`, this file, `calls`, `display`, `context`, `drawable`, then `screen` and `error`.

#![allow(non_snake_case, reason = "the functions are found by the names that GLX gives them")]

mod calls;
mod context;
mod display;
mod drawable;
mod error;
mod screen;
pub(super) mod standalone;

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr;

use x11_dl::glx::{GLX_BAD_CONTEXT, GLX_EXTENSIONS, GLX_VENDOR, GLX_VERSION};
use x11_dl::xlib::{Bool, False, True};

use self::error::Opcode;
use super::vendor::{self, Dispatcher, Function, dispatch_stubs, functions};
use super::x11::{Display, XID};
use super::{c_string, store};
use crate::capi;

const ABI_MAJOR_VERSION: u32 = 1;

type Vendor = *mut c_void;

/// `__GLXapiExports`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Exports {
    get_dyn_dispatch: unsafe extern "C" fn(*mut Display, c_int) -> Vendor,
    get_current_dyn_dispatch: extern "C" fn() -> Vendor,
    fetch_dispatch_entry: unsafe extern "C" fn(Vendor, c_int) -> Option<Function>,
    _contexts_and_configs: [Function; 9],
    vendor_from_drawable: unsafe extern "C" fn(*mut Display, XID) -> Vendor,
}

/// The mandatory start of `__GLXapiImports`.
#[repr(C)]
struct Imports {
    is_screen_supported: extern "C" fn(*mut Display, c_int) -> Bool,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> Option<Function>,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> Option<Function>,
    set_dispatch_index: unsafe extern "C" fn(*const c_char, c_int),
}

static LIBGLVND: Dispatcher<Exports> = Dispatcher::new();

/// The handshake. It may run inside a constructor, so the first does no real work.
#[unsafe(no_mangle)]
unsafe extern "C" fn __glx_Main(version: u32, exports: *const Exports, _: Vendor, imports: *mut Imports) -> Bool {
    let is_known = version >> 16 == ABI_MAJOR_VERSION;
    if is_known {
        if LIBGLVND.replace(exports) {
            // libglvnd was unloaded, and the program's handles went with it.
            capi::guard((), || display::forget_displays(|_| true));
        }
        // SAFETY: libglvnd passes its table for us to fill in.
        unsafe {
            imports.write(Imports {
                is_screen_supported,
                get_proc_address,
                get_dispatch_address: stubs::address,
                set_dispatch_index: stubs::set_index,
            })
        };
    }
    is_known.into()
}

/// Always, or libglvnd would turn to Mesa in silence. A screen without TrueColor visuals has only pbuffers.
extern "C" fn is_screen_supported(_: *mut Display, _: c_int) -> Bool {
    True
}

unsafe extern "C" fn get_proc_address(name: *const c_char) -> Option<Function> {
    // SAFETY: libglvnd passes a C string.
    let name = unsafe { c_string(name) }?;
    if name.starts_with(b"glX") { function(name) } else { vendor::gl_function(name) }
}

/// The GLX function of this name. `eglGetProcAddress` takes such a name for one of GL's, and so libglvnd asks for it
/// with the rest of that table, even for the functions that it otherwise answers itself.
pub(super) fn function(name: &[u8]) -> Option<Function> {
    use calls::{config, context, current, drawable, renderer};
    use current::{
        glXGetCurrentDisplay as glXGetCurrentDisplayEXT, glXGetCurrentReadDrawable as glXGetCurrentReadDrawableSGI,
    };
    use get_proc_address as glXGetProcAddress;
    use get_proc_address as glXGetProcAddressARB;
    functions!(name;
        config::glXChooseFBConfig, config::glXChooseVisual, config::glXGetConfig, config::glXGetFBConfigAttrib,
        config::glXGetFBConfigs, config::glXGetVisualFromFBConfig,

        context::glXCopyContext, context::glXCreateContext, context::glXCreateContextAttribsARB,
        context::glXCreateNewContext, context::glXDestroyContext, context::glXIsDirect, context::glXMakeContextCurrent,
        context::glXMakeCurrent, context::glXQueryContext,

        current::glXGetCurrentContext, current::glXGetCurrentDisplay, current::glXGetCurrentDrawable,
        current::glXGetCurrentReadDrawable, current::glXGetSwapIntervalMESA, current::glXSwapIntervalMESA,
        current::glXSwapIntervalSGI, current::glXUseXFont, current::glXWaitGL, current::glXWaitX,

        drawable::glXCreateGLXPixmap, drawable::glXCreatePbuffer, drawable::glXCreatePixmap, drawable::glXCreateWindow,
        drawable::glXDestroyGLXPixmap, drawable::glXDestroyPbuffer, drawable::glXDestroyPixmap,
        drawable::glXDestroyWindow, drawable::glXGetSelectedEvent, drawable::glXQueryDrawable,
        drawable::glXSelectEvent, drawable::glXSwapBuffers, drawable::glXSwapIntervalEXT,

        renderer::glXQueryCurrentRendererIntegerMESA, renderer::glXQueryCurrentRendererStringMESA,
        renderer::glXQueryRendererIntegerMESA, renderer::glXQueryRendererStringMESA,

        glXGetClientString, glXGetCurrentDisplayEXT, glXGetCurrentReadDrawableSGI, glXGetProcAddress,
        glXGetProcAddressARB, glXQueryExtension, glXQueryExtensionsString, glXQueryServerString, glXQueryVersion,
    )
}

/// The function of the vendor that `choose` names.
fn fetch(index: c_int, choose: impl FnOnce(&Exports) -> Vendor) -> Option<Function> {
    // SAFETY: only libglvnd hands out the stubs that get here.
    let exports = unsafe { LIBGLVND.exports() }?;
    // SAFETY: the vendor is libglvnd's own.
    Some(choose(&exports))
        .filter(|vendor| !vendor.is_null())
        .and_then(|vendor| unsafe { (exports.fetch_dispatch_entry)(vendor, index) })
}

fn of_current(index: c_int) -> Option<Function> {
    fetch(index, |exports| (exports.get_current_dyn_dispatch)())
}

/// # Safety
/// `display` is null or open.
unsafe fn of_screen(display: *mut Display, screen: c_int, index: c_int) -> Option<Function> {
    if display.is_null() {
        return None;
    }
    // SAFETY: the caller's promise. libglvnd checks the screen's number.
    fetch(index, |exports| unsafe { (exports.get_dyn_dispatch)(display, screen) })
}

dispatch_stubs! {
    fn glXSwapIntervalEXT(display: *mut Display, id: XID, interval: c_int) -> () {
        |index| fetch(index, |exports| (exports.vendor_from_drawable)(display, id)),
        otherwise calls::drawable::glXSwapIntervalEXT(display, id, interval)
    }
    fn glXSwapIntervalSGI(interval: c_int) -> c_int { of_current, otherwise GLX_BAD_CONTEXT }
    fn glXSwapIntervalMESA(interval: c_uint) -> c_int { of_current, otherwise GLX_BAD_CONTEXT }
    fn glXGetSwapIntervalMESA() -> c_int { of_current, otherwise 0 }
    fn glXQueryCurrentRendererIntegerMESA(name: c_int, values: *mut c_uint) -> Bool { of_current, otherwise False }
    fn glXQueryCurrentRendererStringMESA(name: c_int) -> *const c_char { of_current, otherwise ptr::null() }
    fn glXQueryRendererIntegerMESA(
        display: *mut Display, screen: c_int, renderer: c_int, name: c_int, values: *mut c_uint
    ) -> Bool {
        |index| of_screen(display, screen, index), otherwise False
    }
    fn glXQueryRendererStringMESA(display: *mut Display, screen: c_int, renderer: c_int, name: c_int) -> *const c_char {
        |index| of_screen(display, screen, index), otherwise ptr::null()
    }
}

extern "C" fn glXGetClientString(_: *mut Display, name: c_int) -> *const c_char {
    match name {
        GLX_VENDOR => c"softgl".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_framebuffer_sRGB \
            GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_create_context_es2_profile \
            GLX_EXT_create_context_es_profile GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating \
            GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGI_swap_control"
            .as_ptr(),
        _ => ptr::null(),
    }
}

extern "C" fn glXQueryServerString(display: *mut Display, _screen: c_int, name: c_int) -> *const c_char {
    glXGetClientString(display, name)
}

extern "C" fn glXQueryExtensionsString(display: *mut Display, _screen: c_int) -> *const c_char {
    glXGetClientString(display, GLX_EXTENSIONS)
}

unsafe extern "C" fn glXQueryVersion(_: *mut Display, major: *mut c_int, minor: *mut c_int) -> Bool {
    // SAFETY: each pointer is null or writable.
    unsafe {
        store(major, 1);
        store(minor, 4);
    }
    True
}

unsafe extern "C" fn glXQueryExtension(
    display: *mut Display,
    first_error: *mut c_int,
    first_event: *mut c_int,
) -> Bool {
    // SAFETY: the display is open, and each pointer is null or writable.
    unsafe {
        display::entry(display, Opcode::GetVisualConfigs, False, |display| {
            let Some(extension) = &display.extension else { return Ok(False) };
            store(first_error, extension.first_error.into());
            store(first_event, extension.first_event.into());
            Ok(True)
        })
    }
}
