//! The shading languages: source text to checked, linked IR and its reflection.

pub mod assembly;
mod options;
mod reflection;
pub mod state;

pub use options::{Extensions, Limits, Options, Version};
pub use reflection::{
    Attribute, BasicType, Numeric, Reflection, SamplerSlot, SamplerTarget, SamplerType, Scalar, StateBinding, Uniform,
};
pub use state::StateVector;

use ir::Stage;

/// The most bytes in all the source strings of one shader.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// What a compilation or a link gives.
#[derive(Debug)]
pub struct Outcome<T> {
    /// The errors and warnings. It is empty if there are none.
    pub log: String,
    pub result: Option<T>,
}

/// A shader that has compiled, ready to be linked into any number of programs.
#[derive(Debug)]
pub struct Unit {}

/// A linked program, with optimised code for each stage that it has.
#[derive(Debug)]
pub struct Linked {
    pub vertex: Option<ir::Shader>,
    pub fragment: Option<ir::Shader>,
    pub reflection: Reflection,
}

pub fn compile(_stage: Stage, _sources: &[&[u8]], _options: &Options) -> Outcome<Unit> {
    Outcome { log: "error: this build has no compiler\n".into(), result: None }
}

pub fn link(_units: &[&Unit], _attribute_bindings: &[(&str, u32)], _limits: &Limits) -> Outcome<Linked> {
    Outcome { log: "error: this build has no linker\n".into(), result: None }
}
