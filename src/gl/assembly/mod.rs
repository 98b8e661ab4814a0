//! Assembly programs: ARB_vertex_program, ARB_fragment_program and EXT_gpu_program_parameters.
//!
//! `glsl::assembly` translates the text. Here, `object` names and binds programs, `load` gives them their strings,
//! `parameters` their values, and `query` answers for them and their limits. `stage` readies one for a draw.
//!
//! A command whose first parameter is an optional `program` also serves EXT_direct_state_access. Section numbers in this
//! folder are those of ARB_vertex_program.

mod load;
mod object;
mod parameters;
mod query;
mod stage;

use std::ffi::CString;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use glsl::assembly::Target;

pub(crate) use self::object::AssemblyProgram;
use self::parameters::Parameters;
use self::stage::Choice;
use crate::gl::token::tokens;

tokens!(Target { VERTEX_PROGRAM_ARB => Vertex, FRAGMENT_PROGRAM_ARB => Fragment });

/// The state of one target in one context.
pub(crate) struct TargetState {
    default: Arc<AssemblyProgram>,
    bound: Arc<AssemblyProgram>,
    env: Parameters,
    choice: Choice,
}

impl TargetState {
    fn new(target: Target) -> Self {
        let default = Arc::new(AssemblyProgram::new(0, target));
        Self { bound: default.clone(), default, env: Parameters::default(), choice: Choice::Unused }
    }
}

/// Why the last string did not load.
struct LoadError {
    position: usize,
    log: CString,
}

/// The assembly state of one context. A [`Target`] indexes it.
pub(crate) struct AssemblyState {
    targets: [TargetState; 2],
    error: Option<LoadError>,
    /// Room for a stage's uniforms on their way to the renderer, kept from draw to draw.
    uniforms: Vec<[u32; 4]>,
}

impl Default for AssemblyState {
    fn default() -> Self {
        Self { targets: [Target::Vertex, Target::Fragment].map(TargetState::new), error: None, uniforms: Vec::new() }
    }
}

impl Index<Target> for AssemblyState {
    type Output = TargetState;

    fn index(&self, target: Target) -> &TargetState {
        &self.targets[target as usize]
    }
}

impl IndexMut<Target> for AssemblyState {
    fn index_mut(&mut self, target: Target) -> &mut TargetState {
        &mut self.targets[target as usize]
    }
}
