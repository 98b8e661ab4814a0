//! Tells the diagnosis what the shaders of a draw read.

use super::blocks::BlocksRead;
use super::linked::Linked;
use super::samplers::SamplerUse;
use super::stages::STAGES;
use crate::gl::debug::{ChecksOfDraw, Circumstances};
use crate::gl::prelude::Context;
use ir::Stage;
use render::pipeline::attribute;
use render::pipeline::inspect::TextureUse;

impl Context {
    /// For a draw that has been prepared.
    pub(crate) fn describe_shaders(&self, circumstances: &mut Circumstances) {
        let linked = self.shaders.in_use.as_ref().map(|in_use| in_use.linked.lock());
        for stage in STAGES {
            let mut add = |slot: usize, sampler: SamplerUse, name: Option<String>| {
                let source = TextureUse::SamplerSlot(stage, slot);
                circumstances.textures.push(self.used_texture(source, name, sampler.unit.into(), sampler.target()));
            };
            if let Some(linked) = linked.as_ref().filter(|linked| linked.executable(stage).is_some()) {
                for (slot, sampler) in linked.sampler_uses(stage).enumerate() {
                    let name = linked.name_at(linked.reflection.samplers[slot].offset);
                    sampler.into_iter().for_each(|sampler| add(slot, sampler, Some(name.to_owned())));
                }
            } else if let Some(program) = self.running_assembly(stage) {
                for (slot, sampler) in program.interface.samplers.iter().enumerate() {
                    add(
                        slot,
                        SamplerUse { unit: sampler.unit, ty: sampler.ty, is_scalar: false, is_fetched: false },
                        None,
                    );
                }
            }
        }
        let Some(linked) = linked else { return };
        circumstances.inputs = linked.generic_inputs();
        circumstances.zero_matrices = linked.zero_matrices();
        circumstances.checks = linked.checks.clone().and_then(|checks| {
            let blocks = BlocksRead::default().read(&linked.block_bindings, &self.buffers).ok()?;
            Some(ChecksOfDraw { checks, uniforms: linked.reflection.words.clone(), blocks: blocks.into_vec() })
        });
    }

    /// The names of the vertex shader's own inputs, for a message.
    pub(crate) fn names_of_inputs(&self) -> String {
        let inputs = self.shaders.in_use.as_ref().map(|in_use| in_use.linked.lock().generic_inputs());
        inputs.iter().flatten().map(|(name, _)| format!(" `{name}`")).collect()
    }
}

impl Linked {
    /// The name of each, and the number of its attribute.
    fn generic_inputs(&self) -> Vec<(String, usize)> {
        let inputs = self.reflection.attributes.iter().filter(|_| self.executable(Stage::Vertex).is_some());
        let numbered = inputs.filter_map(|input| match input.location? {
            0 => Some((input.name.clone(), attribute::POSITION)),
            location => Some((input.name.clone(), attribute::GENERIC + location as usize)),
        });
        numbered.collect()
    }

    /// The uniforms of 4x4 numbers that are zero, as they are until the program sets them.
    fn zero_matrices(&self) -> Vec<String> {
        const WORDS: usize = 16;
        let words = &self.reflection.words;
        let own = self.reflection.uniforms.iter().filter(|uniform| !uniform.built_in && uniform.in_block.is_none());
        own.filter(|uniform| {
            uniform.ty.words() as usize == WORDS && words[uniform.offset as usize..][..WORDS] == [0; WORDS]
        })
        .map(|uniform| uniform.name.clone())
        .collect()
    }
}
