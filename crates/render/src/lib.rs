//! Turns draws into pixels: the pipeline, the texture sampler, and the interpreter that runs shaders for both stages.
//!
//! # Invariants
//! - The same calls give the same bytes, whatever the SIMD level, the number of threads or the time of a flush. The one
//!   exception is a draw that the loop limit ends.
//! - It knows no `GLenum` and no source text, and has no `unsafe`. The caller has checked that state is valid, but data
//!   may be anything: no vertex, index, uniform or texel makes it panic, hang or read outside an object.
//! - Nothing runs in the background, and a failed allocation is reported, never fatal.
//! - What other crates call is not generic, so each kernel is compiled once, here.
//!
//! Start reading at [`pipeline::Renderer`], which records draws, and at `pipeline/flush.rs`, which runs them. [`sampler`]
//! follows one texture lookup from its coordinates to its colour, and `shader` runs an [`Executable`].

mod hint;
mod index;
pub mod pipeline;
pub mod sampler;
mod shader;
mod unshared;

pub use shader::{Executable, JitSettings};
