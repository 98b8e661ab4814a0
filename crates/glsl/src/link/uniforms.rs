//! Lays out the uniforms, finds the active ones, and holds them to the limits (OpenGL 2.1, sections 2.15.3 and 2.15.4).

use ir::{Instruction, Memory};

use super::Linker;
use super::block_layout::MemberWords;
use super::globals::Global;
use super::leaves::{LeafWalk, Step};
use crate::bounds::{MAX_COMPONENTS, MAX_UNIFORM_NAME_BYTES};
use crate::language::variables::{Meaning, Shape};
use crate::language::{feature, stage_name};
use crate::names::{Map, Set};
use crate::types::Component;
use crate::unit::Storage;
use crate::{Reflection, SamplerSlot, Scalar, Stage, StateBinding, Uniform};

/// The program's array of uniform words. A uniform gets its place when lowering first meets it.
#[derive(Default)]
pub(crate) struct UniformSpace {
    /// The index of each global and its first word, in the order of the words.
    placed: Vec<(usize, u32)>,
    offsets: Map<usize, u32>,
    words: u32,
    /// The members of uniform blocks, which have no words here, by the index of their global.
    pub members: Map<usize, MemberWords>,
}

impl UniformSpace {
    /// The first word of a global, unless there is no room.
    pub fn place(&mut self, global: usize, words: u32) -> Option<u32> {
        if let Some(&offset) = self.offsets.get(&global) {
            return Some(offset);
        }
        let offset = self.words;
        self.words = Some(offset + words).filter(|&total| total <= MAX_COMPONENTS)?;
        self.placed.push((global, offset));
        self.offsets.insert(global, offset);
        Some(offset)
    }

    /// The index and the first word of the global that holds `word`.
    pub fn owner(&self, word: u32) -> (usize, u32) {
        self.placed[self.placed.partition_point(|&(_, offset)| offset <= word) - 1]
    }
}

impl Linker<'_> {
    /// Also gives the lookups of `shaders` their final sampler slots.
    pub(super) fn reflect_uniforms(
        &mut self,
        shaders: &mut [&mut ir::Shader],
        reflection: &mut Reflection,
    ) -> Option<()> {
        self.place_initialized();
        let mut types = Vec::new();
        for &(index, _) in &self.uniforms.placed {
            let global = &self.program.globals[index];
            let start = types.len();
            types.extend(global.stored_type().component_types(&global.unit.structs));
            reflection
                .words
                .extend(global.constant().unwrap_or_default().iter().zip(&types[start..]).map(uniform_word));
            reflection.words.resize(types.len(), 0);
        }

        let mut is_read = vec![false; types.len()];
        let mut sampler_count = 0;
        for shader in shaders.iter() {
            let is_read_here = self.words_read(shader);
            sampler_count += self.check_stage_limits(shader.stage(), &is_read_here, &types);
            is_read.iter_mut().zip(is_read_here).for_each(|(all, here)| *all |= here);
        }
        let limit = self.request.limits.combined_texture_image_units;
        if sampler_count > limit {
            self.errors.add(|| {
                format!("the stages use {sampler_count} samplers, but GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS is {limit}")
            });
        }
        self.errors.none_so_far()?;

        for (offset, &component) in (0..).zip(&types).filter(|&(offset, _)| is_read[offset as usize]) {
            if let Component::Sampler(ty) = component {
                let is_scalar = ty.shadow && self.program.has(feature::SCALAR_SHADOWS);
                reflection.samplers.push(SamplerSlot { ty, offset, is_scalar });
            }
        }
        for shader in shaders {
            shader.rename_samplers(|word| reflection.samplers.partition_point(|slot| slot.offset < word) as u32);
        }
        self.list_active(&is_read, reflection)
    }

    /// A uniform with an initializer has a location even if nothing reads it, as programs expect from Mesa.
    fn place_initialized(&mut self) {
        for (index, global) in self.program.globals.iter().enumerate() {
            if global.variable.storage == Storage::Uniform && global.constant().is_some() {
                self.uniforms.place(index, global.components());
            }
        }
    }

    fn words_of(&self, (index, offset): (usize, u32)) -> std::ops::Range<usize> {
        offset as usize..(offset + self.program.globals[index].components()) as usize
    }

    /// A read with a computed index counts for all of its uniform but the samplers, which only lookups read.
    fn words_read(&self, shader: &ir::Shader) -> Vec<bool> {
        let mut is_read = vec![false; self.uniforms.words as usize];
        let mut indexed = Set::default();
        for instruction in shader.code() {
            match *instruction {
                Instruction::Read { memory: Memory::Uniforms, word, index: None, .. } => is_read[word as usize] = true,
                Instruction::Read { memory: Memory::Uniforms, word, .. } => {
                    indexed.insert(self.uniforms.owner(word));
                }
                Instruction::Lookup(ref lookup) => is_read[lookup.sampler as usize] = true,
                _ => {}
            }
        }
        for (index, offset) in indexed {
            let global = &self.program.globals[index];
            for (word, component) in (offset as usize..).zip(global.stored_type().component_types(&global.unit.structs))
            {
                is_read[word] |= matches!(component, Component::Scalar(_));
            }
        }
        is_read
    }

    /// Gives the number of samplers that the stage uses.
    fn check_stage_limits(&mut self, stage: Stage, is_read: &[bool], types: &[Component]) -> u32 {
        let mut components = 0;
        let mut samplers = 0;
        for &placed in &self.uniforms.placed {
            let words = self.words_of(placed);
            // A uniform of the program is active as a whole, but of GL's state only what is read is loaded.
            let is_whole =
                self.program.globals[placed.0].variable.built_in.is_none() && is_read[words.clone()].contains(&true);
            for word in words {
                match types[word] {
                    Component::Scalar(_) => components += u32::from(is_whole || is_read[word]),
                    Component::Sampler(_) => samplers += u32::from(is_read[word]),
                }
            }
        }
        let limits = self.request.limits;
        let [component_limit, sampler_limit] = match stage {
            Stage::Geometry => [
                ("GL_MAX_GEOMETRY_UNIFORM_COMPONENTS", limits.geometry_uniform_components),
                ("GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS", limits.geometry_texture_image_units),
            ],
            Stage::Vertex => [
                ("GL_MAX_VERTEX_UNIFORM_COMPONENTS", limits.vertex_uniform_components),
                ("GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS", limits.vertex_texture_image_units),
            ],
            Stage::Fragment => [
                ("GL_MAX_FRAGMENT_UNIFORM_COMPONENTS", limits.fragment_uniform_components),
                ("GL_MAX_TEXTURE_IMAGE_UNITS", limits.texture_image_units),
            ],
        };
        for (count, what, (name, limit)) in
            [(components, "components of uniforms", component_limit), (samplers, "samplers", sampler_limit)]
        {
            if count > limit {
                self.errors
                    .add(|| format!("the {} shader uses {count} {what}, but {name} is {limit}", stage_name(stage)));
            }
        }
        samplers
    }

    /// Lists the active uniforms in the order of their declarations.
    fn list_active(&mut self, is_read: &[bool], reflection: &mut Reflection) -> Option<()> {
        let mut active = self.uniforms.placed.clone();
        let is_initialized = |index: usize| self.program.globals[index].constant().is_some();
        active.retain(|&placed| is_initialized(placed.0) || is_read[self.words_of(placed)].contains(&true));
        active.sort_unstable();
        let mut walk = LeafWalk::default();
        for (index, first_word) in active {
            let global = &self.program.globals[index];
            let built_in = global.variable.built_in.is_some();
            let mut list = |step: Step| {
                let Step::Leaf { name, ty, array_size, offset } = step else { return };
                let offset = first_word + offset;
                let words = ty.words() * array_size.unwrap_or(1);
                if !built_in || is_read[offset as usize..][..words as usize].contains(&true) {
                    let name = name.to_owned();
                    reflection.uniforms.push(Uniform { name, ty, array_size, offset, built_in, in_block: None });
                }
            };
            if walk.walk(global.name, global.unit, global.stored_type(), &mut list).is_none() {
                return self.too_many_names();
            }
            bind_state(global, first_word, is_read, &mut reflection.state);
        }
        Some(())
    }

    pub(super) fn too_many_names<T>(&mut self) -> Option<T> {
        self.errors.fail(|| format!("the names of the uniforms pass the limit of {MAX_UNIFORM_NAME_BYTES} bytes"))
    }
}

/// The IR's `true` has all bits set, and GL's is 1.
fn uniform_word((&word, component): (&u32, &Component)) -> u32 {
    if matches!(component, Component::Scalar(Scalar::Bool)) { word & 1 } else { word }
}

/// Adds the bindings of the columns and fields of a built-in uniform that are read.
fn bind_state(global: &Global, mut offset: u32, is_read: &[bool], bindings: &mut Vec<StateBinding>) {
    let Some(built_in) = global.variable.built_in else { return };
    let Meaning::State(vector) = built_in.meaning else { return };
    let parts: Vec<(u8, u8)> = match built_in.shape {
        Shape::Numeric(numeric) => vec![(0, numeric.rows); numeric.columns.into()],
        Shape::Struct(structure) => structure.fields.iter().map(|field| (field.first, field.floats)).collect(),
    };
    for element in 0..global.stored_type().length().unwrap_or(1) {
        for (part, &(first, floats)) in (0..).zip(&parts) {
            if is_read[offset as usize..][..floats.into()].contains(&true) {
                let components = first.into()..(first + floats).into();
                bindings.push(StateBinding { vector: vector(element as u8, part), components, offset });
            }
            offset += u32::from(floats);
        }
    }
}
