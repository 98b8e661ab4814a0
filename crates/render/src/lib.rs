//! Turns draws into pixels.

pub mod pipeline;
pub mod sampler;
pub mod shader;
