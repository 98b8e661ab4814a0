//! Hands the renderer the shader of each stage and the values of its uniforms (2.15.4, 3.11.2).

use std::sync::Arc;

use super::blocks::{BlockBuffer, BlocksRead, PerBlock};
use super::linked::SharedLinked;
use super::state_vector::StateReader;
use crate::gl::prelude::{Context, Dirty, GLuint, Result};
use crate::gl::vertex::AttributeSet;
use glsl::Reflection;
use ir::{GeometryLayout, Input, Stage, Varying};
use render::Executable;
use render::pipeline::{Shader, attribute};
use render::sampler::Texture;

pub(crate) const STAGES: [Stage; 3] = [Stage::Vertex, Stage::Geometry, Stage::Fragment];

/// The program of the last `glUseProgram`.
pub(super) struct InUse {
    pub name: GLuint,
    pub linked: Arc<SharedLinked>,
    /// The program's count of changes, when this context last took them in.
    pub changes_seen: u64,
}

/// What the rest of the state machine needs to know of the shaders that the renderer has. It is up to date once a
/// draw has been prepared.
#[derive(Clone, Copy, Default)]
pub(crate) struct ActiveShaders {
    /// The attributes that the vertex shader reads, if there is one.
    pub vertex: Option<AttributeSet>,
    pub geometry: Option<GeometryLayout>,
    /// If there is a fragment shader: the attributes from which fixed-function vertex processing makes its inputs.
    pub fragment: Option<AttributeSet>,
    /// Whether any uniform is fixed-function state.
    pub reads_state: bool,
    /// Whether any uniform depends on the materials.
    pub reads_material: bool,
    pub reads_vertex_id: bool,
    pub reads_primitive_id: bool,
}

impl ActiveShaders {
    fn add(&mut self, stage: Stage, executable: &Executable) {
        let attributes = Some(executable.inputs().iter().filter_map(|&(input, _)| attribute_behind(input)).collect());
        let reads = |wanted| executable.inputs().iter().any(|&(input, _)| input == wanted);
        self.reads_vertex_id |= reads(Input::VertexId);
        self.reads_primitive_id |= reads(Input::PrimitiveId);
        match stage {
            Stage::Vertex => self.vertex = attributes,
            Stage::Geometry => self.geometry = executable.declarations().geometry,
            Stage::Fragment => self.fragment = attributes,
        }
    }
}

/// The vertex attribute that an input is, or that fixed-function vertex processing makes it from.
fn attribute_behind(input: Input) -> Option<usize> {
    use ir::Attribute;
    Some(match input {
        Input::Attribute(Attribute::Position | Attribute::Generic(0), _) => attribute::POSITION,
        Input::Attribute(Attribute::Generic(location), _) => attribute::GENERIC + usize::from(location),
        Input::Attribute(Attribute::Normal, _) => attribute::NORMAL,
        Input::Attribute(Attribute::Color, _) | Input::Varying(Varying::Color(_)) => attribute::COLOR,
        Input::Attribute(Attribute::SecondaryColor, _) | Input::Varying(Varying::SecondaryColor(_)) => {
            attribute::SECONDARY_COLOR
        }
        Input::Attribute(Attribute::FogCoord, _) | Input::Varying(Varying::FogCoord) => attribute::FOG_COORD,
        Input::Attribute(Attribute::TexCoord(set), _) | Input::Varying(Varying::TexCoord { set, .. }) => {
            attribute::TEX_COORD + usize::from(set)
        }
        _ => return None,
    })
}

/// The shader state of one context.
#[derive(Default)]
pub(crate) struct ShaderState {
    pub(super) in_use: Option<InUse>,
    pub(crate) active: ActiveShaders,
    blocks: BlocksRead,
    /// Whether the renderer has any texture for a shader.
    pub(super) holds_textures: bool,
    /// Room for a stage's textures on their way to the renderer, kept from draw to draw.
    pub(super) textures: Vec<Option<Arc<Texture>>>,
}

impl ShaderState {
    /// Zero if no program is in use.
    pub(crate) fn program_name(&self) -> GLuint {
        self.in_use.as_ref().map_or(0, |in_use| in_use.name)
    }
}

/// Writes the present values of the built-in uniforms among a program's words.
fn load_state(context: &Context, reflection: &mut Reflection) {
    let mut reader = StateReader::new(context);
    for binding in &reflection.state {
        let vector = reader.read(binding.vector).map(f32::to_bits);
        let components = &vector[binding.components.clone()];
        reflection.words[binding.offset as usize..][..components.len()].copy_from_slice(components);
    }
}

impl Context {
    /// As of the last draw that was prepared.
    #[inline]
    pub(crate) fn has_vertex_shader(&self) -> bool {
        self.shaders.active.vertex.is_some()
    }

    /// As of the last draw that was prepared.
    #[inline]
    pub(crate) fn has_fragment_shader(&self) -> bool {
        self.shaders.active.fragment.is_some()
    }

    /// Marks what has changed for the shaders without a command of this context saying so.
    #[inline]
    pub(crate) fn notice_shader_changes(&mut self) {
        if let Some(in_use) = &mut self.shaders.in_use {
            self.dirty.update(Dirty::PROGRAMS, &mut in_use.changes_seen, in_use.linked.changes());
        }
        if self.shaders.blocks.have_changed(&self.buffers) {
            self.dirty |= Dirty::UNIFORMS;
        }
        // Each piece of state that a shader can read belongs to some group, and only the materials to none.
        let ActiveShaders { reads_state, reads_material, .. } = self.shaders.active;
        if reads_state && (reads_material || !self.dirty.is_empty()) {
            self.dirty |= Dirty::UNIFORMS;
        }
    }

    /// Follows a change of the shaders (`PROGRAMS`) or of their uniforms alone (`UNIFORMS`).
    pub(crate) fn prepare_shaders(&mut self) -> Result {
        let mut active = ActiveShaders::default();
        let mut linked = self.shaders.in_use.as_ref().map(|in_use| in_use.linked.lock());
        if let Some(linked) = &mut linked {
            active.reads_state = !linked.reflection.state.is_empty();
            active.reads_material = linked.reads_material;
            load_state(self, &mut linked.reflection);
        }
        let points = linked.as_ref().map_or(&[][..], |linked| &linked.block_bindings);
        let buffers = self.shaders.blocks.read(points, &self.buffers)?;
        let blocks: PerBlock<_> = buffers.iter().map(BlockBuffer::bytes).collect();
        let programs_changed = self.dirty.contains(Dirty::PROGRAMS);
        let mut has_glsl = [false; STAGES.len()];
        for (stage, has_glsl) in STAGES.into_iter().zip(&mut has_glsl) {
            let Some(linked) = &linked else { break };
            let Some(executable) = linked.executable(stage) else { continue };
            *has_glsl = true;
            if programs_changed {
                active.add(stage, executable);
            }
            self.renderer
                .set_shader(stage, Some(Shader { executable, uniforms: &linked.reflection.words, blocks: &blocks }))?;
        }
        drop(linked);
        for (stage, has_glsl) in STAGES.into_iter().zip(has_glsl) {
            if programs_changed && let Some(program) = self.choose_assembly(stage, has_glsl) {
                active.add(stage, &program.executable);
                active.reads_state |= program.reads_state;
                active.reads_material |= program.reads_material;
            }
            if !has_glsl {
                self.prepare_assembly(stage)?;
            }
        }
        if programs_changed {
            self.activate(active);
        }
        Ok(())
    }

    /// Marks the other state that depends on which shaders there are.
    fn activate(&mut self, active: ActiveShaders) {
        let former = std::mem::replace(&mut self.shaders.active, active);
        self.dirty |= Dirty::TEXTURES;
        if former.vertex.is_some() != active.vertex.is_some() {
            self.dirty |= Dirty::FIXED_VERTICES | Dirty::RASTER | Dirty::FRAGMENT;
        }
        if former.fragment.is_some() != active.fragment.is_some() {
            self.dirty |= Dirty::FRAGMENT;
        }
    }

    /// Tells of a draw that a shader has ended by passing the loop limit, once that draw has run.
    #[inline]
    pub(crate) fn notice_loop_limit(&mut self) {
        if self.renderer.take_loop_limit_passed() {
            self.report_loop_limit();
        }
    }

    #[cold]
    fn report_loop_limit(&mut self) {
        let limit = self.settings.loop_limit;
        self.debug_undefined(format_args!(
            "a draw was cut short, because a shader went round its loops more than {limit} times; \
             the setting loop-limit allows more"
        ));
    }
}
