//! What the GLX and EGL vendor interfaces of libglvnd have in common: functions are handed over by name, and a vendor
//! dispatches its own extension functions through indices that libglvnd assigns.

use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use crate::capi;

/// A function of any type.
pub type Function = unsafe extern "C" fn();

/// The function for a slot of libglvnd's table of GL. A slot left empty would return junk in silence.
pub fn gl_function(name: &[u8]) -> Option<Function> {
    capi::proc_address(name).or_else(|| capi::refusal(name))
}

/// libglvnd's table of its own functions. We stay loaded when libglvnd does not, so each handshake brings a new one.
pub struct Dispatcher<Exports>(AtomicPtr<Exports>);

impl<Exports: Copy> Dispatcher<Exports> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()))
    }

    /// Says whether there was an earlier handshake.
    pub fn replace(&self, exports: *const Exports) -> bool {
        !self.0.swap(exports.cast_mut(), Ordering::AcqRel).is_null()
    }

    /// # Safety
    /// The call comes through the libglvnd of the latest handshake, which is therefore loaded.
    pub unsafe fn exports(&self) -> Option<Exports> {
        // SAFETY: the caller's promise.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }.copied()
    }
}

/// The last segment of a path.
pub fn unqualified(path: &str) -> &[u8] {
    path.as_bytes().rsplit(|&byte| byte == b':' || byte == b' ').next().unwrap_or_default()
}

/// The listed function whose name is `$name`.
macro_rules! functions {
    ($name:expr; $($function:path),* $(,)?) => {{
        let table = [$((stringify!($function), $function as *const ())),*];
        let found = table.into_iter().find(|(known, _)| $crate::platform::vendor::unqualified(known) == $name);
        // SAFETY: each address is that of a C function, which the program casts back to its true type.
        found.map(|(_, address)| unsafe { std::mem::transmute::<*const (), $crate::platform::vendor::Function>(address) })
    }};
}
pub(super) use functions;

/// Defines the module `stubs`, whose functions pass each call on to whichever vendor owns its object. A stub's closure
/// takes the index that libglvnd gave it, and finds that vendor's function.
macro_rules! dispatch_stubs {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty { $find:expr, otherwise $otherwise:expr })*) => {
        mod stubs {
            use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

            use super::*;

            #[allow(non_upper_case_globals, reason = "each is named after its function")]
            mod indices {
                $(pub static $name: super::AtomicI32 = super::AtomicI32::new(-1);)*
            }

            pub unsafe extern "C" fn address(name: *const c_char) -> Option<Function> {
                // SAFETY: libglvnd passes a C string.
                let name = unsafe { c_string(name) }?;
                functions!(name; $($name),*)
            }

            pub unsafe extern "C" fn set_index(name: *const c_char, index: c_int) {
                // SAFETY: libglvnd passes a C string.
                let name = unsafe { c_string(name) };
                $(if name == Some(stringify!($name).as_bytes()) {
                    indices::$name.store(index, Relaxed);
                })*
            }

            $(unsafe extern "C" fn $name($($argument: $type),*) -> $result {
                type Own = unsafe extern "C" fn($($type),*) -> $result;
                // SAFETY: libglvnd keeps the function of this name, and so of this type, at the index it gave us.
                unsafe {
                    match Some(indices::$name.load(Relaxed)).filter(|&index| index >= 0).and_then($find) {
                        Some(function) => std::mem::transmute::<Function, Own>(function)($($argument),*),
                        None => $otherwise,
                    }
                }
            })*
        }
    };
}
pub(super) use dispatch_stubs;
