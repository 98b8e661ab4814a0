//! EGL 1.5 for desktop OpenGL, as a vendor of libglvnd, on the surfaceless, device and X11 platforms.
//!
//! Handles are looked up before use. Every other pointer that an entry point takes must be as EGL requires.

#![allow(non_snake_case, reason = "the functions are found by the names that EGL gives them")]

mod config;
mod context;
mod display;
mod image;
mod surface;
mod sync;
mod tokens;

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

use self::config::*;
use self::context::*;
use self::display::*;
use self::surface::*;
use self::tokens::*;
use super::context::InUse;
use super::vendor::{self, Dispatcher, Function, dispatch_stubs, functions};
use super::{c_string, glx};
use crate::capi;
use ::image::OutOfMemory;

const ABI_MAJOR_VERSION: u32 = 0;

type Boolean = u32;
type Vendor = *mut c_void;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Error {
    NotInitialized = 0x3001,
    BadAccess,
    BadAlloc,
    BadAttribute,
    BadConfig,
    BadContext,
    BadCurrentSurface,
    BadDisplay,
    BadMatch,
    BadNativePixmap,
    BadNativeWindow,
    BadParameter,
    BadSurface,
    BadDevice = 0x322B,
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::BadAlloc
    }
}

impl From<InUse> for Error {
    fn from(_: InUse) -> Self {
        Self::BadAccess
    }
}

type Result<T = ()> = std::result::Result<T, Error>;

thread_local!(static ERROR: Cell<Option<Error>> = const { Cell::new(None) });

/// Runs an entry point, and keeps its outcome for `eglGetError` (3.1).
fn entry<T>(work: impl FnOnce() -> Result<T>) -> Option<T> {
    let result = capi::guard(Err(Error::BadAlloc), work);
    ERROR.set(result.as_ref().err().copied());
    result.ok()
}

fn boolean_entry(work: impl FnOnce() -> Result) -> Boolean {
    entry(work).is_some().into()
}

fn handle_entry<T>(work: impl FnOnce() -> Result<*mut T>) -> *mut T {
    entry(work).unwrap_or(ptr::null_mut())
}

fn ensure(holds: bool, otherwise: Error) -> Result {
    holds.then_some(()).ok_or(otherwise)
}

/// Stores the answer to a query.
///
/// # Safety
/// `place` is null or writable.
unsafe fn answer<T>(place: *mut T, value: T) -> Result {
    // SAFETY: the caller's promise.
    ensure(!place.is_null(), Error::BadParameter).map(|()| unsafe { super::store(place, value) })
}

/// Returns handles as `eglGetConfigs` does: all are counted if there is no list, and otherwise those that fit.
///
/// # Safety
/// `list` is null or has `room` entries, and `count` is null or writable.
unsafe fn answer_list(handles: &[*mut c_void], list: *mut *mut c_void, room: i32, count: *mut i32) -> Result {
    let length = if list.is_null() { handles.len() } else { handles.len().min(room.max(0) as usize) };
    // SAFETY: the caller's promise.
    unsafe {
        answer(count, length as i32)?;
        if !list.is_null() {
            list.copy_from_nonoverlapping(handles.as_ptr(), length);
        }
    }
    Ok(())
}

extern "C" fn eglGetError() -> i32 {
    ERROR.take().map_or(SUCCESS, |error| error as i32)
}

/// The start of `__EGLapiExports`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Exports {
    thread_init: extern "C" fn(),
    get_current_api: extern "C" fn() -> i32,
    _other_current_state: [Function; 4],
    fetch_dispatch_entry: unsafe extern "C" fn(Vendor, c_int) -> Option<Function>,
    set_error: extern "C" fn(i32),
    set_last_vendor: unsafe extern "C" fn(Vendor) -> Boolean,
    _get_vendor_from_display: Function,
    get_vendor_from_device: extern "C" fn(*mut c_void) -> Vendor,
}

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

static LIBGLVND: Dispatcher<Exports> = Dispatcher::new();

/// The API that this thread has bound, which libglvnd keeps.
fn current_api() -> Option<i32> {
    // SAFETY: every entry point is reached through libglvnd.
    unsafe { LIBGLVND.exports() }.map(|exports| (exports.get_current_api)())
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
    (api == OPENGL_API).into()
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
    functions!(name;
        eglBindTexImage, eglChooseConfig, eglCopyBuffers, eglCreateContext, eglCreatePbufferFromClientBuffer,
        eglCreatePbufferSurface, eglCreatePixmapSurface, eglCreatePlatformPixmapSurface,
        eglCreatePlatformPixmapSurfaceEXT, eglCreatePlatformWindowSurface, eglCreatePlatformWindowSurfaceEXT,
        eglCreateWindowSurface, eglDestroyContext, eglDestroySurface, eglGetConfigAttrib, eglGetConfigs,
        eglGetError, eglInitialize, eglMakeCurrent, eglQueryContext, eglQueryDeviceAttribEXT,
        eglQueryDeviceStringEXT, eglQueryDevicesEXT, eglQueryDisplayAttribEXT, eglQueryString, eglQuerySurface,
        eglReleaseTexImage, eglReleaseThread, eglSurfaceAttrib, eglSwapBuffers, eglSwapInterval, eglTerminate,
        eglWaitClient, eglWaitGL, eglWaitNative,

        image::eglCreateImage, image::eglDestroyImage,

        sync::eglClientWaitSync, sync::eglCreateSync, sync::eglDestroySync, sync::eglGetSyncAttrib, sync::eglWaitSync,
    )
}

/// The function of the vendor that owns a device, which will then be asked for the error too.
fn of_device(device: *mut c_void, index: c_int) -> Option<Function> {
    // SAFETY: only libglvnd hands out the stubs that get here.
    let exports = unsafe { LIBGLVND.exports() }?;
    (exports.thread_init)();
    let vendor = (exports.get_vendor_from_device)(device);
    // SAFETY: the vendor is libglvnd's own.
    let function = (!vendor.is_null()).then(|| unsafe {
        (exports.set_last_vendor)(vendor);
        (exports.fetch_dispatch_entry)(vendor, index)
    });
    function.flatten().or_else(|| {
        (exports.set_error)(Error::BadDevice as i32);
        None
    })
}

dispatch_stubs! {
    fn eglQueryDeviceAttribEXT(device: *mut c_void, name: i32, value: *mut isize) -> Boolean {
        |index| of_device(device, index), otherwise 0
    }
    fn eglQueryDeviceStringEXT(device: *mut c_void, name: i32) -> *const c_char {
        |index| of_device(device, index), otherwise ptr::null()
    }
}
