//! The panic boundary. A panic is a fault of ours, and must neither unwind into C nor print unasked.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::gl::{self, Error};
use system::FloatGuard;

/// Runs `body` under the default floating-point state. If it panics, the result is `fallback`.
pub fn guard<R>(fallback: R, body: impl FnOnce() -> R) -> R {
    silence();
    let _float = FloatGuard::new();
    panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or(fallback)
}

/// `OUT_OF_MEMORY` is the one error after which the specification leaves the state undefined.
#[cold]
pub(super) fn explain(payload: Box<dyn Any + Send>) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    Error::new(gl::OUT_OF_MEMORY, format_args!("a fault in libsoftgl: {}", text.unwrap_or("no message")))
}

/// Keeps panics off standard error unless `RUST_BACKTRACE` asks for them.
///
/// A Rust program that links us shares the hook, and keeps it. Only Rust's runtime gives threads a name.
pub(super) fn silence() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        if std::env::var_os("RUST_BACKTRACE").is_none() && std::thread::current().name().is_none() {
            panic::set_hook(Box::new(|_| {}));
        }
    });
}
