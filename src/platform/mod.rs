//! The ways to a context: the native interface, OSMesa, GLX and EGL. Each is a thin layer of C conventions over
//! [`context`] and the surfaces of `gl`.

pub mod capture;
mod client_buffer;
mod config;
mod context;
mod egl;
mod glx;
mod handles;
pub mod native;
pub mod osmesa;
mod pbuffer;
mod request;
mod standalone;
#[cfg(test)]
mod tests;
mod vendor;
mod x11;

use std::collections::BTreeSet;
use std::ffi::{CStr, c_char};

pub use request::{EXPLAIN_REFUSALS, es_versions};

use crate::settings::Settings;
use system::ProcessMutex;

/// Prints a line for the user, once however many contexts give cause for it.
fn complain(line: String) {
    static SAID: ProcessMutex<BTreeSet<String>> = ProcessMutex::new(BTreeSet::new());
    let text = format!("softgl: {line}\n");
    let is_new = SAID.lock().insert(line);
    if is_new {
        system::write_error(text.as_bytes());
    }
}

/// The environment is read afresh for each context, so that a harness can change it between tests.
fn environment_settings() -> Settings {
    Settings::from_environment(|wrong| complain(wrong.to_string()))
}

/// # Safety
/// `text` is null, or a C string that outlives the result.
unsafe fn c_string<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// Stores a result where the program asked for it, unless it passed null.
///
/// # Safety
/// `place` is null or writable.
unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { place.write_unaligned(value) }
    }
}

/// Names with their values.
trait Attributes: IntoIterator<Item = (i32, i32)> {}

impl<T: IntoIterator<Item = (i32, i32)>> Attributes for T {}

/// The pairs of an attribute list, up to the name `end`. They are read one by one, so that a malformed list is refused
/// at its first unknown name.
///
/// # Safety
/// `list` is null, or pairs followed by `end`, and outlives the result.
unsafe fn attribute_pairs<T: Copy + PartialEq>(list: *const T, end: T) -> impl Iterator<Item = (T, T)> {
    // SAFETY: the caller's promise; nothing is read past `end`.
    let read = move |index| unsafe { list.add(index).read() };
    (0..)
        .step_by(2)
        .take_while(move |&index| !list.is_null() && read(index) != end)
        .map(move |index| (read(index), read(index + 1)))
}
