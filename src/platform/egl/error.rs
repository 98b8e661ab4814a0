//! The errors of EGL (3.1), and how an entry point runs and answers.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

use super::tokens::SUCCESS;
use crate::capi;
use crate::platform::context::InUse;
use crate::platform::store;
use image::OutOfMemory;

pub type Boolean = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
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

pub type Result<T = ()> = std::result::Result<T, Error>;

thread_local!(static ERROR: Cell<Option<Error>> = const { Cell::new(None) });

/// Runs an entry point, and keeps its outcome for `eglGetError` (3.1).
pub fn entry<T>(work: impl FnOnce() -> Result<T>) -> Option<T> {
    let result = capi::guard(Err(Error::BadAlloc), work);
    ERROR.set(result.as_ref().err().copied());
    result.ok()
}

pub fn boolean_entry(work: impl FnOnce() -> Result) -> Boolean {
    entry(work).is_some().into()
}

pub fn handle_entry<T>(work: impl FnOnce() -> Result<*mut T>) -> *mut T {
    entry(work).unwrap_or(ptr::null_mut())
}

pub fn ensure(holds: bool, otherwise: Error) -> Result {
    holds.then_some(()).ok_or(otherwise)
}

/// Stores the answer to a query.
///
/// # Safety
/// `place` is null or writable.
pub unsafe fn answer<T>(place: *mut T, value: T) -> Result {
    // SAFETY: the caller's promise.
    ensure(!place.is_null(), Error::BadParameter).map(|()| unsafe { store(place, value) })
}

/// Returns handles as `eglGetConfigs` does: all are counted if there is no list, and otherwise those that fit.
///
/// # Safety
/// `list` is null or has `room` entries, and `count` is null or writable.
pub unsafe fn answer_list(handles: &[*mut c_void], list: *mut *mut c_void, room: i32, count: *mut i32) -> Result {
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

pub extern "C" fn eglGetError() -> i32 {
    ERROR.take().map_or(SUCCESS, |error| error as i32)
}
