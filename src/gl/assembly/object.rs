//! Program objects, their names and their binding (2.14.1).

use std::sync::Arc;

use glsl::assembly::{Interface, Parameter, Target};
use parking_lot::Mutex;
use render::Executable;

use super::parameters::Parameters;
use crate::gl::error::ensure;
use crate::gl::prepare::Dirty;
use crate::gl::shader::follows_material;
use crate::gl::token::{Name, Token};
use crate::gl::types::{GLenum, GLuint};
use crate::gl::{Context, Result, try_arc, try_copy};

pub(crate) struct AssemblyProgram {
    pub(super) name: GLuint,
    pub(super) target: Target,
    pub(super) loaded: Mutex<Option<Arc<Loaded>>>,
    pub(super) locals: Mutex<Parameters>,
}

/// A valid program string and what was made of it.
pub(crate) struct Loaded {
    pub(super) text: Vec<u8>,
    pub executable: Arc<Executable>,
    pub interface: Interface,
    /// Whether a parameter is fixed-function state.
    pub reads_state: bool,
    /// Whether a parameter depends on the materials.
    pub reads_material: bool,
}

impl Loaded {
    pub(super) fn new(text: &[u8], shader: &ir::Shader, interface: Interface) -> Result<Self> {
        let mut state = interface.parameters.iter().filter_map(|parameter| match *parameter {
            Parameter::State(vector) => Some(vector),
            _ => None,
        });
        let reads_state = state.clone().next().is_some();
        let reads_material = state.any(follows_material);
        let executable = try_arc(Executable::new(shader))?;
        Ok(Self { text: try_copy(text)?, executable, interface, reads_state, reads_material })
    }
}

impl AssemblyProgram {
    pub(super) fn new(name: GLuint, target: Target) -> Self {
        Self { name, target, loaded: Mutex::default(), locals: Mutex::default() }
    }
}

impl Context {
    /// The program with a name, or else the one that is bound. An unused name gets a new object.
    pub(super) fn assembly_program(&self, name: Option<GLuint>, target: GLenum) -> Result<Arc<AssemblyProgram>> {
        let target: Target = self.parse("the target", target)?;
        let name = match name {
            None => return Ok(self.assembly[target].bound.clone()),
            Some(0) => return Ok(self.assembly[target].default.clone()),
            Some(name) => name,
        };
        let mut programs = self.shared.assembly_programs.lock();
        if let Some(program) = programs.get(name) {
            let its_target = Name(program.target.token());
            ensure!(program.target == target, INVALID_OPERATION, "program {name} has the target {its_target}");
            return Ok(program.clone());
        }
        let program = try_arc(AssemblyProgram::new(name, target))?;
        programs.insert(name, program.clone())?;
        Ok(program)
    }

    /// Marks `groups` if the next draw may run this program.
    pub(super) fn assembly_program_changed(&mut self, program: &Arc<AssemblyProgram>, groups: Dirty) {
        if self.is_assembly_enabled(program.target) && Arc::ptr_eq(program, &self.assembly[program.target].bound) {
            self.dirty |= groups;
        }
    }

    #[gl("GenProgramsARB")]
    pub(crate) fn gen_assembly_programs(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.assembly_programs.lock().generate(names)
    }

    #[gl("DeleteProgramsARB", unlisted)]
    pub(crate) fn delete_assembly_programs(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(program) = self.shared.assembly_programs.lock().remove(name) else { continue };
            self.assembly_program_changed(&program, Dirty::PROGRAMS);
            let state = &mut self.assembly[program.target];
            if Arc::ptr_eq(&state.bound, &program) {
                state.bound = state.default.clone();
            }
        }
    }

    #[gl("IsProgramARB")]
    pub(crate) fn is_assembly_program(&self, name: GLuint) -> bool {
        self.shared.assembly_programs.lock().get(name).is_some()
    }

    /// Binding the same program again counts as a change, since that is how a context takes in those of another.
    #[gl("BindProgramARB")]
    pub(crate) fn bind_assembly_program(&mut self, target: GLenum, name: GLuint) -> Result {
        let program = self.assembly_program(Some(name), target)?;
        self.assembly[program.target].bound = program.clone();
        self.assembly_program_changed(&program, Dirty::PROGRAMS);
        Ok(())
    }
}
