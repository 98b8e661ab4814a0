//! What libglvnd keeps for us: the bound API, and which vendor owns a device.

use std::ffi::{c_int, c_void};

use super::error::{Boolean, Error};
use crate::platform::vendor::{Dispatcher, Function};

pub type Vendor = *mut c_void;

/// The start of `__EGLapiExports`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Exports {
    thread_init: extern "C" fn(),
    get_current_api: extern "C" fn() -> i32,
    _other_current_state: [Function; 4],
    fetch_dispatch_entry: unsafe extern "C" fn(Vendor, c_int) -> Option<Function>,
    set_error: extern "C" fn(i32),
    set_last_vendor: unsafe extern "C" fn(Vendor) -> Boolean,
    _get_vendor_from_display: Function,
    get_vendor_from_device: extern "C" fn(*mut c_void) -> Vendor,
}

pub static LIBGLVND: Dispatcher<Exports> = Dispatcher::new();

/// The API that this thread has bound, which libglvnd keeps.
pub fn current_api() -> Option<i32> {
    // SAFETY: every entry point is reached through libglvnd.
    unsafe { LIBGLVND.exports() }.map(|exports| (exports.get_current_api)())
}

/// The function of the vendor that owns a device, which will then be asked for the error too.
pub fn of_device(device: *mut c_void, index: c_int) -> Option<Function> {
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
