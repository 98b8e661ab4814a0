//! Turns straight runs of a shader's arithmetic into machine code for AVX2 or AVX-512.
//!
//! A *routine* reads and writes a file of registers, each of [`VECTORS`] vectors. It is made in four steps:
//!
//! 1. `graph` records it as primitives, of which each is about one instruction. `trace` gets those from the IR's own
//!    definitions of its operations, so no formula is written twice. `fuse` joins two of them where no bit changes.
//! 2. `schedule` puts the primitives in an order that keeps few values alive.
//! 3. `allocate` repeats each primitive for several vectors, so that the CPU has independent work, and gives out the
//!    CPU's registers in one pass.
//! 4. `encode` writes the bytes.
//!
//! `compiler` drives these, `pages` makes the result executable, and `code` calls it.
//!
//! # Invariants
//!
//! - A routine gives what [`ir::Op::fold`] gives, in every lane. As there, only the bits of a NaN may differ, and no
//!   operation lets a shader see them.
//! - A routine has no call, and computes no address: each is an argument plus an offset that is known when it is
//!   emitted. [`Code::run`] holds its slices against the greatest of those, so it is safe for any argument.
//! - Its only branch goes from its end back to its start, and no more often than its caller allows.
//! - No page is ever writable and executable at once, and all of them together are bounded.
//! - Nothing here takes a lock, recurses, or aborts for lack of memory.

mod allocate;
mod code;
mod compiler;
mod encode;
mod fuse;
mod graph;
mod layout;
mod pages;
mod primitive;
mod schedule;
#[cfg(test)]
mod tests;
mod trace;

use std::collections::TryReserveError;

pub use code::{Code, Extent, Routine, Scratch};
pub use compiler::Compiler;
pub use graph::{Graph, Value};
pub use layout::{InstructionSet, MAX_TESTS, Masks, VECTORS};

/// Why there is no machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The CPU lacks the instructions, or the system does not let memory become executable.
    Refused,
    /// Memory is short, or the process holds all the code that it may. That can pass.
    OutOfMemory,
    /// An offset does not fit an instruction, or a routine has more than [`MAX_TESTS`] tests.
    TooLarge,
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// Empties a list, and makes room for this many items.
fn clear_for<T>(items: &mut Vec<T>, count: usize) -> Result<(), Error> {
    items.clear();
    Ok(items.try_reserve(count)?)
}
