//! GLX 1.4, as a vendor of libglvnd. Everything happens on this side of the connection: the server's own GLX supplies
//! only the numbers with which errors are reported.
//!
//! Every entry point is unsafe in the same way: its `Display` is open, and its other pointers are as GLX requires.

#![allow(non_snake_case, reason = "the functions are found by the names that GLX gives them")]

mod config;
mod context;
mod display;
mod drawable;

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr;

use once_cell::sync::OnceCell;
use x11_dl::glx::{GLX_BAD_CONTEXT, GLX_EXTENSIONS, GLX_VENDOR, GLX_VERSION};
use x11_dl::xlib::{Bool, True};

use self::config::*;
use self::context::*;
use self::drawable::*;
use super::c_string;
use super::vendor::{Function, dispatch_stubs, functions};
use super::x11::{Display, XID};
use crate::capi;

const ABI_MAJOR_VERSION: u32 = 1;

type Vendor = *mut c_void;

/// `__GLXapiExports`.
#[repr(C)]
struct Exports {
    _get_dyn_dispatch: Function,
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

static EXPORTS: OnceCell<&Exports> = OnceCell::new();

/// The handshake. It may run inside a constructor, so it does no real work.
#[unsafe(no_mangle)]
unsafe extern "C" fn __glx_Main(version: u32, exports: &'static Exports, _: Vendor, imports: *mut Imports) -> Bool {
    let is_known = version >> 16 == ABI_MAJOR_VERSION;
    if is_known {
        EXPORTS.get_or_init(|| exports);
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
    capi::proc_address(name).or_else(|| {
        functions!(name;
            glXChooseFBConfig, glXChooseVisual, glXCopyContext, glXCreateContext, glXCreateContextAttribsARB,
            glXCreateGLXPixmap, glXCreateNewContext, glXCreatePbuffer, glXCreatePixmap, glXCreateWindow,
            glXDestroyContext, glXDestroyGLXPixmap, glXDestroyPbuffer, glXDestroyPixmap, glXDestroyWindow,
            glXGetClientString, glXGetConfig, glXGetFBConfigAttrib, glXGetFBConfigs, glXGetSelectedEvent,
            glXGetSwapIntervalMESA, glXGetVisualFromFBConfig, glXIsDirect, glXMakeContextCurrent, glXMakeCurrent,
            glXQueryContext, glXQueryDrawable, glXQueryExtensionsString, glXQueryServerString, glXSelectEvent,
            glXSwapBuffers, glXSwapIntervalEXT, glXSwapIntervalMESA, glXSwapIntervalSGI, glXUseXFont, glXWaitGL,
            glXWaitX,
        )
    })
}

/// The function of the vendor that `choose` names.
fn fetch(index: c_int, choose: impl FnOnce(&Exports) -> Vendor) -> Option<Function> {
    let exports = EXPORTS.get()?;
    // SAFETY: the vendor is libglvnd's own.
    Some(choose(exports))
        .filter(|vendor| !vendor.is_null())
        .and_then(|vendor| unsafe { (exports.fetch_dispatch_entry)(vendor, index) })
}

fn of_current(index: c_int) -> Option<Function> {
    fetch(index, |exports| (exports.get_current_dyn_dispatch)())
}

dispatch_stubs! {
    fn glXSwapIntervalEXT(display: *mut Display, id: XID, interval: c_int) -> () {
        |index| fetch(index, |exports| (exports.vendor_from_drawable)(display, id)),
        otherwise drawable::glXSwapIntervalEXT(display, id, interval)
    }
    fn glXSwapIntervalSGI(interval: c_int) -> c_int { of_current, otherwise GLX_BAD_CONTEXT }
    fn glXSwapIntervalMESA(interval: c_uint) -> c_int { of_current, otherwise GLX_BAD_CONTEXT }
    fn glXGetSwapIntervalMESA() -> c_int { of_current, otherwise 0 }
}

extern "C" fn glXGetClientString(_: *mut Display, name: c_int) -> *const c_char {
    match name {
        GLX_VENDOR => c"softgl".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
            GLX_ARB_multisample GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control \
            GLX_SGI_swap_control"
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
