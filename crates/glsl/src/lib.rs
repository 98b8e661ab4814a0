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
