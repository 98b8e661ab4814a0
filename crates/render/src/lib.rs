//! Turns draws into pixels.

mod index;
pub mod pipeline;
pub mod sampler;
pub mod shader;
