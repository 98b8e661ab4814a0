//! What the library asks of the operating system and the CPU, apart from vectors: worker threads, the placement of
//! memory, the floating-point state, panics, and the manners of a guest in another program's process.
//!
//! # Invariants
//! - Nothing here prints unasked, aborts, or leaves a change in the state of a host's thread.
//! - No lock is held across a call that can run the host's code, and none that `fork` could copy while it is locked.
//! - Every `pub` function is safe for any argument. This crate holds the `unsafe` that lets `image` and `render` do
//!   without it.
//!
//! Start reading at [`pool::for_each`].

#![allow(unsafe_code)]

pub mod fault;
mod float_guard;
mod fork;
mod memory;
pub mod pool;
mod process;
mod zeroed;

pub use float_guard::FloatGuard;
pub use fork::ProcessMutex;
pub use memory::{copy_bytes, extend_zeroed, prefer_huge_pages, prefetch, prefetch_line, shared_zeros};
pub use process::{stay_loaded, variables_with_prefix, write_error};
pub use zeroed::Zeroed;
