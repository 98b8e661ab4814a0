//! Panics, caught with their message and place.
//!
//! Only a panic hook learns the place, and only a hook can keep a panic off standard error. A Rust program that links
//! the library shares the one hook with it, so ours passes every panic of the host's on to the hook that came before.

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

// The C library has about 512 bytes in which a loaded library's thread-locals are reached quickly, and `glVertex` depends
// on that. So whatever is large goes on the heap.
thread_local! {
    /// Whether this thread is inside [`catch`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    /// Where this thread's latest panic in the library came from, until that is caught. It has no destructor, so it can
    /// be noted while a thread ends.
    static PLACE: ManuallyDrop<Cell<Option<String>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// A panic in the library. It displays as its message and its place.
#[derive(Debug)]
pub struct Fault(String);

impl Fault {
    /// Describes the panic that this thread has just caught.
    #[cold]
    pub fn caught(payload: Box<dyn Any + Send>) -> Self {
        let payload = match payload.downcast::<Self>() {
            Ok(resumed) => return *resumed,
            Err(payload) => payload,
        };
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or_else(|| payload.downcast_ref().copied()).unwrap_or("no message");
        Self(match PLACE.with(|place| place.take()) {
            Some(place) => format!("a fault in libsoftgl at {place}: {message}"),
            None => format!("a fault in libsoftgl: {message}"),
        })
    }

    /// Goes on unwinding, perhaps on another thread than the one that panicked.
    pub(crate) fn resume(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Runs the library's own code, and stops a panic in it.
pub fn catch<R>(work: impl FnOnce() -> R) -> Result<R, Fault> {
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    outcome.map_err(Fault::caught)
}

/// From the first call on, the library's panics have their place noted, and are printed only if `RUST_BACKTRACE` asks.
/// A panic is the library's inside [`catch`], and on a thread for which `is_in_library` says so.
pub fn watch(is_in_library: fn() -> bool) {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    // The hook cannot be changed while the host unwinds.
    if WATCHING.load(Ordering::Relaxed) || std::thread::panicking() || WATCHING.swap(true, Ordering::Relaxed) {
        return;
    }
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |details| {
        let is_ours = IS_CATCHING.get() || is_in_library();
        if is_ours {
            let noted = details.location().map(|location| format!("{}:{}", location.file(), location.line()));
            PLACE.with(|place| place.set(noted));
        }
        if !is_ours || std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
            previous(details);
        }
    }));
}
