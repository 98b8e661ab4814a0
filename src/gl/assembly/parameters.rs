//! Environment and local parameters (2.14.1, EXT_gpu_program_parameters).

use glsl::assembly::Target;

use crate::gl::error::ensure;
use crate::gl::prepare::Dirty;
use crate::gl::types::{GLenum, GLuint};
use crate::gl::{Context, InArray, Result, Value};

/// The vectors up to the last one that was set. The others are zero.
#[derive(Default)]
pub(super) struct Parameters(Vec<[f32; 4]>);

impl Parameters {
    pub fn get(&self, index: GLuint) -> [f32; 4] {
        self.0.get(index as usize).copied().unwrap_or_default()
    }

    fn set(&mut self, first: GLuint, vectors: &[[f32; 4]]) -> Result {
        let end = first as usize + vectors.len();
        if end > self.0.len() {
            self.0.try_reserve(end - self.0.len())?;
            self.0.resize(end, [0.0; 4]);
        }
        self.0[first as usize..end].copy_from_slice(vectors);
        Ok(())
    }
}

fn check_range(first: GLuint, count: usize, limit: usize) -> Result {
    let end = u64::from(first) + count as u64;
    ensure!(
        end <= limit as u64,
        INVALID_VALUE,
        "the index is {first} and the count {count}, but there are {limit} parameters"
    );
    Ok(())
}

/// Reads an array of vectors, once they are known to fit.
fn read_vectors(first: GLuint, values: InArray<'_, f32>, limit: usize) -> Result<&[[f32; 4]]> {
    check_range(first, values.count()?, limit)?;
    Ok(values.first(usize::MAX)?.as_chunks().0)
}

impl Context {
    pub(super) fn env_parameter_limit(&self, target: Target) -> usize {
        match target {
            Target::Vertex => self.limits.vertex_program_env_parameters,
            Target::Fragment => self.limits.fragment_program_env_parameters,
        }
    }

    pub(super) fn local_parameter_limit(&self, target: Target) -> usize {
        match target {
            Target::Vertex => self.limits.vertex_program_local_parameters,
            Target::Fragment => self.limits.fragment_program_local_parameters,
        }
    }

    #[gl("ProgramEnvParameter4{f,d}[v]ARB")]
    pub(crate) fn env_parameter(&mut self, target: GLenum, index: GLuint, vector: [f32; 4]) -> Result {
        let target: Target = self.parse("the target", target)?;
        check_range(index, 1, self.env_parameter_limit(target))?;
        self.store_env_parameters(target, index, &[vector])
    }

    #[gl("ProgramEnvParameters4fvEXT")]
    pub(crate) fn env_parameters(&mut self, target: GLenum, index: GLuint, values: InArray<'_, f32>) -> Result {
        let target: Target = self.parse("the target", target)?;
        self.store_env_parameters(target, index, read_vectors(index, values, self.env_parameter_limit(target))?)
    }

    fn store_env_parameters(&mut self, target: Target, first: GLuint, vectors: &[[f32; 4]]) -> Result {
        self.assembly[target].env.set(first, vectors)?;
        if self.is_assembly_enabled(target) {
            self.dirty |= Dirty::UNIFORMS;
        }
        Ok(())
    }

    #[gl("GetProgramEnvParameter{f,d}vARB")]
    pub(crate) fn get_env_parameter(&self, target: GLenum, index: GLuint) -> Result<Value> {
        let target: Target = self.parse("the target", target)?;
        check_range(index, 1, self.env_parameter_limit(target))?;
        Ok(Value::floats(&self.assembly[target].env.get(index)))
    }

    #[gl("ProgramLocalParameter4{f,d}[v]ARB", "NamedProgramLocalParameter4{f,d}[v]EXT")]
    pub(crate) fn local_parameter(
        &mut self,
        program: Option<GLuint>,
        target: GLenum,
        index: GLuint,
        vector: [f32; 4],
    ) -> Result {
        let program = self.assembly_program(program, target)?;
        check_range(index, 1, self.local_parameter_limit(program.target))?;
        self.assembly_program_changed(&program, Dirty::UNIFORMS);
        program.locals.lock().set(index, &[vector])
    }

    #[gl("ProgramLocalParameters4fvEXT", "NamedProgramLocalParameters4fvEXT")]
    pub(crate) fn local_parameters(
        &mut self,
        program: Option<GLuint>,
        target: GLenum,
        index: GLuint,
        values: InArray<'_, f32>,
    ) -> Result {
        let program = self.assembly_program(program, target)?;
        let vectors = read_vectors(index, values, self.local_parameter_limit(program.target))?;
        self.assembly_program_changed(&program, Dirty::UNIFORMS);
        program.locals.lock().set(index, vectors)
    }

    #[gl("GetProgramLocalParameter{f,d}vARB", "GetNamedProgramLocalParameter{f,d}vEXT")]
    pub(crate) fn get_local_parameter(&self, program: Option<GLuint>, target: GLenum, index: GLuint) -> Result<Value> {
        let program = self.assembly_program(program, target)?;
        check_range(index, 1, self.local_parameter_limit(program.target))?;
        Ok(Value::floats(&program.locals.lock().get(index)))
    }
}
