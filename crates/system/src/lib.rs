//! What the library asks of the operating system and the CPU, apart from vectors: worker threads, the placement of
//! memory, and the floating-point state.
//!
//! # Invariants
//! - We are a guest in the host's process. Nothing here prints, aborts, or leaves a change that the host can see.
//! - Every `pub` function is safe for any argument. This crate holds the `unsafe` that lets `image` and `render` do
//!   without it.
//!
//! Start reading at [`pool::for_each`].

#![allow(unsafe_code)]

mod float_guard;
mod memory;
pub mod pool;

pub use float_guard::FloatGuard;
pub use memory::{extend_zeroed, prefer_huge_pages, prefetch, prefetch_line};
