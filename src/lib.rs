//! OpenGL 1.5 on the CPU, behind a C ABI.
//!
//! Imports point one way: `platform`, `capi`, `gl`, `pipeline`, `sampler`, `image`, then `pool` and `simd`.

#![deny(unsafe_code)]

#[allow(unsafe_code)]
pub mod capi;
pub mod gl;
pub mod image;
pub mod pipeline;
#[allow(unsafe_code)]
pub mod platform;
#[allow(unsafe_code)]
pub mod pool;
pub mod sampler;
pub mod settings;
#[allow(unsafe_code)]
pub mod simd;
