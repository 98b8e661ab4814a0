//! The `gl*` entry points: the current context, the panic boundary, and C pointers made into Rust values.
//!
//! `build.rs` generates the functions themselves from the marked methods of [`Context`].

mod body;
mod client;
mod current;
mod panic;
mod refusal;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) use current::{ContextCell, InUse, set_current, this_thread};
pub use entries::*;
pub(crate) use panic::{attempt, guard};
pub(crate) use refusal::{look_up, refusal};

use self::body::Body;
use crate::gl::{Command, Context, Deferred, Error, Result, explain_no_context};
use system::FloatGuard;

/// Every function is unsafe in the same way: its pointers must be as valid as the specification requires.
#[allow(clippy::all, non_snake_case, unsafe_op_in_unsafe_fn, unused_variables)]
mod entries {
    use std::ffi::c_void;

    use super::{Address, Body, client, compiling, enter, enter_fast};
    use crate::gl::types::*;
    use crate::gl::{
        self, ArrayPointer, ClientPtr, Command, DebugProc, ObjectRef, ParamKind, Params, Payload, Requirement, Result,
        TextureRef,
    };
    use render::pipeline::Scalar;

    pub type GLsync = *mut c_void;
    pub type GLDEBUGPROC = Option<DebugProc>;

    include!(concat!(env!("OUT_DIR"), "/entries.rs"));
}

/// The address of an entry point.
struct Address(*const ());

// SAFETY: code is never written.
unsafe impl Sync for Address {}

/// The entry point of this name, whatever the current context has left out.
pub(crate) fn proc_address(name: &[u8]) -> Option<unsafe extern "C" fn()> {
    let Address(address) = ADDRESSES[Command::number_of(name)?];
    // SAFETY: the address is that of a C function, and the caller casts it to the right type before calling it.
    Some(unsafe { std::mem::transmute::<*const (), unsafe extern "C" fn()>(address) })
}

/// Runs a command on the current context. Without one, or on an error, the result is `failure`.
///
/// One copy serves all commands with the same type of result, which keeps the library small.
#[inline(never)]
fn enter<R>(command: Command, failure: R, body: Body<R>) -> R {
    enter_as(Entry::Implemented(command), failure, body)
}

/// The function that the program has called.
#[derive(Clone, Copy)]
enum Entry {
    Implemented(Command),
    Lacking(&'static str),
}

impl Entry {
    fn name(self) -> &'static str {
        match self {
            Self::Implemented(command) => command.name(),
            Self::Lacking(name) => name,
        }
    }
}

#[inline(always)]
fn enter_as<R>(entry: Entry, failure: R, body: Body<R>) -> R {
    let float = FloatGuard::new();
    let outcome = run(entry, |context| Ok((body.call(context)?, context.has_deferred())));
    drop(float);
    let (result, has_deferred) = outcome.unwrap_or((failure, true));
    if has_deferred {
        run_deferred();
    }
    result
}

/// As [`enter`], for commands that cost less than a look at the floating-point state.
#[inline(always)]
fn enter_fast<R>(command: Command, failure: R, body: impl FnOnce(&mut Context) -> Result<R>) -> R {
    run(Entry::Implemented(command), body).unwrap_or_else(|| {
        run_deferred();
        failure
    })
}

/// One copy of [`Context::compiling`] for all commands.
#[cold]
#[inline(never)]
fn compiling(context: &mut Context, command: Command, record: Body<()>) -> bool {
    context.compiling(command, |context| record.call(context))
}

#[inline(always)]
fn run<R>(entry: Entry, body: impl FnOnce(&mut Context) -> Result<R>) -> Option<R> {
    let Some(mut context) = current::borrow() else {
        report_no_context(entry);
        return None;
    };
    let call = AssertUnwindSafe(
        #[inline(always)]
        move || body(&mut context),
    );
    match catch_unwind(call) {
        Ok(Ok(result)) => return Some(result),
        Ok(Err(error)) => report(entry, error),
        Err(payload) => report(entry, panic::explain(payload)),
    }
    None
}

#[cold]
#[inline(never)]
fn report(entry: Entry, error: Error) {
    if let Some(mut context) = current::borrow() {
        guard((), || context.report(entry.name(), error));
    }
}

#[cold]
#[inline(never)]
fn report_no_context(entry: Entry) {
    if !current::is_borrowed() {
        // A line that cannot be printed must not unwind into the program.
        let _ = catch_unwind(|| explain_no_context(entry.name()));
    }
}

/// Calls the program's callbacks, which may call GL and even destroy the context.
#[cold]
#[inline(never)]
fn run_deferred() {
    /// A callback whose own GL calls fail would otherwise be called until the stack overflows.
    const DEEPEST: u32 = 4;
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });

    let depth = DEPTH.replace(DEPTH.get() + 1);
    // The borrow ends before the work starts.
    while let Some(work) = current::borrow().and_then(|mut context| context.take_deferred()) {
        match work {
            // SAFETY: the context is not borrowed.
            Deferred::Callback(delivery) if depth < DEEPEST => unsafe { delivery.run() },
            Deferred::Callback(_) => {}
            // SAFETY: raising a signal touches no memory.
            Deferred::Trap => drop(unsafe { libc::raise(libc::SIGTRAP) }),
        }
    }
    DEPTH.set(depth);
}
