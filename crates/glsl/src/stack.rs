//! Keeps recursion within the stack.
//!
//! Hosts call from threads with as little as 64 KiB of stack, and an overflow cannot be caught. So work starts on the
//! caller's stack, of which it may use a small part. The rare shader that needs more is given up and done again on a
//! thread that lives only for that call. The outcome depends on the count of levels alone, never on the stack.

use std::cell::Cell;
use std::{panic, thread};

/// How much of the caller's stack the levels may take. What the deepest level calls comes on top.
const BORROWED_BYTES: usize = 20 << 10;

/// The stack of our own thread, which holds the deepest nesting that the bounds allow several times over.
const OWN_BYTES: usize = 64 << 20;

pub(crate) struct Stack {
    /// Where work began, if it runs on the caller's stack.
    borrowed_at: Option<usize>,
    depth: Cell<u32>,
    is_exhausted: Cell<bool>,
}

/// One level of recursion, which ends when this is dropped.
pub(crate) struct Level<'a>(&'a Stack);

impl Drop for Level<'_> {
    fn drop(&mut self) {
        self.0.depth.update(|depth| depth - 1);
    }
}

impl Stack {
    fn new(borrowed_at: Option<usize>) -> Self {
        Self { borrowed_at, depth: Cell::new(0), is_exhausted: Cell::new(false) }
    }

    pub fn depth(&self) -> usize {
        self.depth.get() as usize
    }

    /// Goes one level deeper, unless `limit` levels are open. A caller that is refused reports the limit and gives up.
    pub fn enter(&self, limit: u32) -> Option<Level<'_>> {
        if self.borrowed_at.is_some_and(|start| start.abs_diff(position()) > BORROWED_BYTES) {
            self.is_exhausted.set(true);
        }
        if self.is_exhausted.get() || self.depth.get() >= limit {
            return None;
        }
        self.depth.update(|depth| depth + 1);
        Some(Level(self))
    }
}

#[inline(never)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Runs `work` with enough stack, which may take two attempts. Fails if it needs a thread and the system gives none.
pub(crate) fn run<T: Send>(work: impl Fn(&Stack) -> T + Sync) -> std::io::Result<T> {
    let borrowed = Stack::new(Some(position()));
    let outcome = work(&borrowed);
    if !borrowed.is_exhausted.get() {
        return Ok(outcome);
    }
    drop(outcome);
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("softgl-compiler".into()).stack_size(OWN_BYTES);
        let helper = builder.spawn_scoped(scope, || work(&Stack::new(None)))?;
        Ok(helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
