//! Shaders (2.15, 3.11): their objects, their uniforms, and their way to the renderer.
//!
//! The `glsl` crate turns text into IR and a reflection, and the renderer runs the IR. What lies between is here:
//!
//! - `objects` is the name space, `source` compiles a shader, and `program` links a program and puts it to use.
//! - `linked` is the result of a link, with the values of its uniforms. `uniform` loads them, and `state_vector` gives
//!   those that are fixed-function state.
//! - `stages` hands the code and the uniforms to the renderer before a draw, and `samplers` the textures.
//! - `topology` says which primitives a draw may have. `blocks` has the commands for uniform blocks, `outputs` those for
//!   fragment outputs, `varyings` those for transform feedback, and `binary` those for binaries, of which we have none.
//! - `query` and `interface` answer the queries, and `description` the diagnosis.
//!
//! Objects are shared between threads. The name space's lock is taken before a linked program's, and neither is held
//! while the compiler runs. Section numbers in this folder are those of the OpenGL 2.1 specification, unless they
//! name another.

mod binary;
mod blocks;
mod description;
mod interface;
mod linked;
mod objects;
mod outputs;
mod program;
mod query;
mod samplers;
mod source;
mod stages;
mod state_vector;
mod topology;
mod uniform;
mod varyings;

pub(crate) use blocks::BlockBuffer;
pub(crate) use interface::Interface;
pub(crate) use objects::ShaderObjects;
pub(crate) use stages::ShaderState;
pub(crate) use state_vector::{StateReader, follows_material};
pub(crate) use varyings::FeedbackLayout;
