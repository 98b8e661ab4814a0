//! Hints to the compiler.

/// Marks the branch that calls it as rarely taken. The standard library has this only from Rust 1.95.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}
