//! The panic boundary. A panic is a fault of ours. It must neither unwind into C nor print unasked, and its message and
//! place go to debug output.

use std::any::Any;

use super::current;
use crate::gl::{self, Error};
use crate::settings::Settings;
use system::FloatGuard;
use system::fault::{self, Fault};

/// Runs the body of an entry point that is not a GL command, under the default floating-point state. A fault is
/// reported, and returned too.
///
/// No context exists before the first of these calls, so this is where the library settles into the process.
pub fn attempt<R>(body: impl FnOnce() -> R) -> Result<R, Fault> {
    system::stay_loaded();
    fault::watch(current::is_borrowed);
    let float = FloatGuard::new();
    let outcome = fault::catch(body);
    drop(float);
    outcome.inspect_err(announce)
}

/// As [`attempt`], with `fallback` for the result after a fault.
pub fn guard<R>(fallback: R, body: impl FnOnce() -> R) -> R {
    attempt(body).unwrap_or(fallback)
}

/// Tells the current context's debug output, or without one standard error if `SOFTGL_DEBUG` asks.
#[cold]
fn announce(fault: &Fault) {
    let told = fault::catch(|| current::borrow().map(|mut context| context.report("a platform call", error(fault))));
    if matches!(told, Ok(Some(()))) {
        super::run_deferred();
    } else if Settings::from_environment(drop).debug.errors {
        system::write_error(format!("softgl: {fault}\n").as_bytes());
    }
}

/// The error for a panic that a GL command has just caught.
#[cold]
pub(super) fn explain(payload: Box<dyn Any + Send>) -> Error {
    error(&Fault::caught(payload))
}

/// `OUT_OF_MEMORY` is the one error after which the specification leaves the state undefined.
fn error(fault: &Fault) -> Error {
    Error::new(gl::OUT_OF_MEMORY, format_args!("{fault}"))
}
