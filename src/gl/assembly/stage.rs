//! Readies an assembly program for a draw (2.14.4).

use std::sync::Arc;

use glsl::assembly::{Parameter, Target};
use ir::Stage;
use render::pipeline::Shader;

use super::object::Loaded;
use crate::gl::enable::Caps;
use crate::gl::error::ensure;
use crate::gl::prepare::Dirty;
use crate::gl::shader::StateReader;
use crate::gl::token::{Name, Token};
use crate::gl::{Context, Result};

/// What a target means to its stage, as of the last draw that was prepared.
pub(super) enum Choice {
    /// The target is disabled, or a GLSL shader overrides it.
    Unused,
    /// No string was ever loaded into the bound program.
    Invalid,
    /// A sharing context may load another string at any time, so code, uniforms and textures are all taken from this.
    Running(Arc<Loaded>),
}

impl Context {
    pub(crate) fn is_assembly_enabled(&self, target: Target) -> bool {
        self.enabled.contains(match target {
            Target::Vertex => Caps::VERTEX_PROGRAM_ARB,
            Target::Fragment => Caps::FRAGMENT_PROGRAM_ARB,
        })
    }

    /// Decides whether a stage runs its bound program, and returns that if so.
    pub(crate) fn choose_assembly(&mut self, stage: Stage, has_glsl: bool) -> Option<&Arc<Loaded>> {
        let target = Target::of(stage)?;
        let ignored_clip_planes = self.ignores_clip_planes();
        self.assembly[target].choice = if self.is_assembly_enabled(target) && !has_glsl {
            self.assembly[target].bound.loaded.lock().clone().map_or(Choice::Invalid, Choice::Running)
        } else {
            Choice::Unused
        };
        if self.ignores_clip_planes() != ignored_clip_planes {
            self.dirty |= Dirty::VERTEX;
        }
        self.running_assembly(stage)
    }

    pub(crate) fn running_assembly(&self, stage: Stage) -> Option<&Arc<Loaded>> {
        if let Choice::Running(program) = &self.assembly[Target::of(stage)?].choice { Some(program) } else { None }
    }

    /// Whether a vertex program runs that the user's clip planes do not apply to (2.11).
    pub(crate) fn ignores_clip_planes(&self) -> bool {
        self.running_assembly(Stage::Vertex).is_some_and(|program| !program.interface.is_position_invariant)
    }

    /// Fails if a prepared draw should run a program that is not valid. A pixel rectangle asks only of its fragments.
    #[inline]
    pub(crate) fn check_assembly_program(&self, target: Target) -> Result {
        let state = &self.assembly[target];
        let token = Name(target.token());
        let is_valid = !matches!(state.choice, Choice::Invalid);
        ensure!(
            is_valid,
            INVALID_OPERATION,
            "{token} is enabled, but program {} has no valid string",
            state.bound.name
        );
        Ok(())
    }

    /// Primitives and the raster position ask of both stages.
    #[inline]
    pub(crate) fn check_assembly_programs(&self) -> Result {
        self.check_assembly_program(Target::Vertex)?;
        self.check_assembly_program(Target::Fragment)
    }

    /// Hands the renderer the stage's assembly program with its present parameters, or else the fixed function.
    pub(crate) fn prepare_assembly(&mut self, stage: Stage) -> Result {
        let Some((target, loaded)) = Target::of(stage).zip(self.running_assembly(stage).cloned()) else {
            return Ok(self.renderer.set_shader(stage, None)?);
        };
        let parameters = &loaded.interface.parameters;
        let mut uniforms = std::mem::take(&mut self.assembly.uniforms);
        uniforms.clear();
        uniforms.try_reserve(parameters.len())?;
        self.read_parameters(target, parameters, &mut uniforms);
        let shader = Shader { executable: &loaded.executable, uniforms: uniforms.as_flattened(), blocks: &[] };
        self.renderer.set_shader(stage, Some(shader))?;
        self.assembly.uniforms = uniforms;
        Ok(())
    }

    fn read_parameters(&self, target: Target, parameters: &[Parameter], uniforms: &mut Vec<[u32; 4]>) {
        let env = &self.assembly[target].env;
        let locals = self.assembly[target].bound.locals.lock();
        let mut state = StateReader::new(self);
        uniforms.extend(parameters.iter().map(|parameter| match *parameter {
            Parameter::Constant(words) => words,
            Parameter::State(vector) => state.read(vector).map(f32::to_bits),
            Parameter::Env(index) => env.get(index).map(f32::to_bits),
            Parameter::Local(index) => locals.get(index).map(f32::to_bits),
        }));
    }
}
