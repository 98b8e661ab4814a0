//! What the fuzz targets do with their input. `tests/random_input.rs` runs the same code on seeded input.

mod arguments;
mod assembly;
pub mod calls;
mod fixture;
pub mod inputs;
mod programs;
mod scene;
pub mod source;
