//! OpenGL on the CPU, behind a C ABI: the ways in, and the state machine. The crates under `crates/` compile the
//! shaders and draw the pixels.
//!
//! # Invariants
//!
//! - Imports point one way: `platform`, `capi`, `gl`, then `settings`. No `GLenum` goes below `gl`.
//! - A command that fails has the specified error, explains it, and changes no state.
//! - No panic crosses the ABI, and nothing is printed unless a setting asks for it.
//! - A context is borrowed by one call at a time, and never while the program's code runs.
//! - No safe function can reach the program's memory beyond what its arguments vouch for. `unsafe` in `gl` marks the
//!   commands whose pointers have a length that only the state tells.
//!
//! # Where to start
//!
//! `gl/fog.rs` is a whole topic on one page: its state, its command and its rows of `glGet`. `capi/mod.rs` shows how a
//! call gets there, and `gl/prepare.rs` how its state goes on to the renderer. `docs/architecture.md` has the map.
//!
//! # Use from Rust
//!
//! A Rust program calls the C interface directly: [`platform::native`] makes contexts, [`capi`] has the `gl*` functions
//! and [`gl`] has their constants. `examples/triangle.rs` is a whole program. The other public items serve
//! `softgl-run`, the tests and the fuzz targets, and may change in any release.

#[macro_use]
extern crate attribute;

#[allow(unsafe_code)]
pub mod capi;
pub mod gl;
#[allow(unsafe_code)]
pub mod platform;
pub mod settings;
