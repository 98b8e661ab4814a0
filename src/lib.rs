//! OpenGL 1.5 on the CPU, behind a C ABI.
//!
//! Imports point one way: `platform`, `capi`, `gl`, `pipeline`, `sampler`, `image`, then `pool` and `simd`.

#![deny(unsafe_code)]

pub mod image;
pub mod pipeline;
#[allow(unsafe_code)]
pub mod pool;
pub mod sampler;
pub mod settings;
#[allow(unsafe_code)]
pub mod simd;
