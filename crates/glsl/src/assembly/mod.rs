//! The assembly languages of ARB_vertex_program and ARB_fragment_program: a program string to IR.
//!
//! [`assemble`] has three steps. `parse` reads the text into the form of `syntax.rs`, `resources.rs` counts what that
//! uses, and `lower.rs` turns it into a shader. Nothing recurses, and the limits bound the work of the last step.

mod arithmetic;
mod lower;
mod opcode;
mod parse;
mod resources;
mod syntax;
#[cfg(test)]
mod tests;

use ir::{Shader, Stage};

pub use self::resources::{Resource, Resources};
use crate::log::{Log, error};
use crate::source::{Position, Source};
use crate::{Limits, MAX_SOURCE_BYTES, SamplerType, StateVector};

/// The most vectors that the arrays of one program may bind together. The limit on parameters does not bound them,
/// since it counts a vector once however many arrays hold it.
const MAX_ARRAY_ELEMENTS: usize = 1 << 18;

/// The kind of a program, and with it its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Vertex,
    Fragment,
}

impl Target {
    /// The target whose programs can serve a stage.
    pub fn of(stage: Stage) -> Option<Self> {
        [Self::Vertex, Self::Fragment].into_iter().find(|target| target.stage() == stage)
    }

    pub fn stage(self) -> Stage {
        match self {
            Self::Vertex => Stage::Vertex,
            Self::Fragment => Stage::Fragment,
        }
    }
}

/// What a context offers to the programs of one target.
#[derive(Clone, Copy, Debug)]
pub struct Environment {
    pub limits: Limits,
    pub resources: Resources,
    pub env_parameters: u32,
    pub local_parameters: u32,
    pub program_matrices: u32,
    pub extensions: Extensions,
}

/// The extensions that add to the fragment language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extensions {
    pub arb_draw_buffers: bool,
    pub ati_draw_buffers: bool,
    pub coord_conventions: bool,
    pub shadow: bool,
    pub texture_rectangle: bool,
}

/// Four floats that are the same for a whole draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// The bits of its floats.
    Constant([u32; 4]),
    State(StateVector),
    Env(u32),
    Local(u32),
}

/// What a sampler slot of the IR stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sampler {
    /// The texture image unit.
    pub unit: u8,
    pub ty: SamplerType,
}

/// What GL needs to know of a program besides its code.
#[derive(Debug)]
pub struct Interface {
    /// The shader's uniforms, with four words for each.
    pub parameters: Vec<Parameter>,
    /// By slot.
    pub samplers: Vec<Sampler>,
    pub used: Resources,
    pub is_position_invariant: bool,
}

/// Why a program does not load.
#[derive(Debug)]
pub struct Fault {
    /// `PROGRAM_ERROR_POSITION_ARB`: an offset in the text, or its length for a fault of the whole program.
    pub position: usize,
    pub message: String,
}

impl Fault {
    fn new(position: usize, message: impl Into<String>) -> Self {
        Self { position, message: message.into() }
    }

    /// The message with its line and a caret, as the compiler's log has them. `text` is the program that failed.
    pub fn log(&self, text: &[u8]) -> String {
        let mut log = Log::default();
        error!(log, Position(self.position as u32), "{}", self.message);
        log.print(&Source::verbatim(&text[..text.len().min(MAX_SOURCE_BYTES)]))
    }
}

type Result<T> = std::result::Result<T, Fault>;

/// Checks a program string, and translates it to an optimised shader.
pub fn assemble(target: Target, text: &[u8], environment: &Environment) -> Result<(Shader, Interface)> {
    if text.len() > MAX_SOURCE_BYTES {
        let message = format!("the source size is over the limit of {MAX_SOURCE_BYTES} bytes");
        return Err(Fault::new(MAX_SOURCE_BYTES, message));
    }
    let syntax = parse::parse(target, text, environment)?;
    let used = resources::count(target, &syntax, &environment.resources, text.len())?;
    let (mut shader, parameters) = lower::lower(target, &syntax);
    shader.declarations.origin_upper_left = syntax.options.origin_upper_left;
    shader.declarations.pixel_center_integer = syntax.options.pixel_center_integer;
    let is_position_invariant = syntax.options.position_invariant;
    Ok((ir::optimize(shader), Interface { parameters, samplers: syntax.samplers, used, is_position_invariant }))
}
