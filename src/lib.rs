//! OpenGL 1.5 on the CPU, behind a C ABI.
//!
//! Imports point one way: `platform`, `capi`, `gl`, then `settings`.

#[macro_use]
extern crate attribute;

#[allow(unsafe_code)]
pub mod capi;
pub mod gl;
#[allow(unsafe_code)]
pub mod platform;
pub mod settings;
