//! The state machine, with a file or folder for each topic of the specification.
//!
//! A command is a method of [`Context`] that validates, parses each token once into a Rust type and returns a
//! [`Result`]. Its attribute `#[gl(..)]` names the entry points that `build.rs` generates for it.
//! Section numbers are those of the OpenGL 1.5 specification, or of 2.1 for what that lacks.

mod arguments;
mod array;
mod assembly;
mod attrib;
mod buffer;
mod capture;
mod client;
mod client_attrib;
mod command;
mod context;
mod debug;
mod enable;
mod error;
mod eval;
mod feature;
mod fog;
mod format;
mod fragment;
mod framebuffer;
mod get;
mod hint;
mod light;
mod list;
mod matrix;
mod names;
pub(crate) mod parameter_count;
mod pixel;
mod prepare;
mod query;
mod raster;
mod raster_position;
mod shader;
mod shared;
mod surface;
mod sync;
mod texture;
mod token;
mod transform;
mod transform_feedback;
mod unit;
mod value;
mod vertex;

pub(crate) use arguments::{DebugProc, Fixed, ObjectRef, ParamKind, Params, Payload, TextureRef};
pub(crate) use array::ArrayPointer;
pub(crate) use client::{ClientPtr, InArray, InText, InTexts, OutArray, OutBytes, OutText, OutValue};
pub(crate) use command::Command;
pub(crate) use context::Context;
pub(crate) use debug::{Deferred, explain_no_context};
pub(crate) use error::{Error, Result, try_arc, try_copy};
pub(crate) use feature::{Feature, Requirement};
pub(crate) use get::{RENDERER_NAME, VENDOR_NAME};
pub(crate) use pixel::Region;
pub(crate) use shader::Interface;
pub(crate) use shared::Shared;
pub(crate) use surface::{Buffers, Load, Surface, SurfaceConfig, Surfaces, Window};
pub(crate) use texture::{ExportError, PbufferBinding};
pub use tokens::*;
pub(crate) use value::{FromValue, Value};

/// The tokens of every version and extension that we support, without `GL_`.
#[expect(non_upper_case_globals, reason = "they are the registry's")]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}

/// The types of table 2.2.
pub(crate) mod types {
    pub type GLenum = u32;
    pub type GLboolean = u8;
    pub type GLbitfield = u32;
    pub type GLbyte = i8;
    pub type GLubyte = u8;
    pub type GLshort = i16;
    pub type GLushort = u16;
    pub type GLint = i32;
    pub type GLuint = u32;
    pub type GLint64 = i64;
    pub type GLuint64 = u64;
    pub type GLsizei = i32;
    pub type GLintptr = isize;
    pub type GLsizeiptr = isize;
    pub type GLfloat = f32;
    pub type GLclampf = f32;
    pub type GLfixed = i32;
    pub type GLclampx = i32;
    pub type GLdouble = f64;
    pub type GLchar = std::ffi::c_char;
}

/// What many topics need, in one place to import from.
pub(crate) mod prelude {
    pub(crate) use super::client::{
        ClientPtr, InArray, InText, InTexts, KeptPtr, OutArray, OutBytes, OutText, OutValue,
    };
    pub(crate) use super::enable::{Caps, UnitCaps};
    pub(crate) use super::error::{bail, ensure, error};
    pub(crate) use super::names::Names;
    pub(crate) use super::prepare::Dirty;
    pub(crate) use super::token::{Name, Token, tokens};
    pub(crate) use super::types::*;
    pub(crate) use super::{
        Context, DebugProc, Error, Feature, ObjectRef, ParamKind, Params, Payload, Result, TextureRef, Value,
    };
    pub(crate) use crate::gl;
}
