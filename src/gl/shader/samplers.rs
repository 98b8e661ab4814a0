//! From the samplers of the shaders in use to their textures, and the rules on sharing a texture image unit (2.15.3,
//! 2.15.4).

use std::sync::Arc;

use super::linked::{Linked, SlotUse};
use super::stages::STAGES;
use crate::gl::prelude::{Context, Name, Result, Token, bail, ensure};
use crate::gl::texture::IMAGE_UNITS;
use glsl::{SamplerSlot, SamplerTarget, SamplerType, assembly};
use ir::Stage;
use render::sampler::Target;

/// What one sampler slot of a stage reads.
#[derive(Clone, Copy)]
pub(crate) struct SamplerUse {
    /// The number of a texture image unit.
    pub unit: u8,
    pub ty: SamplerType,
    /// See [`SamplerSlot::is_scalar`].
    pub is_scalar: bool,
    /// Whether the stage reads it with `texelFetch`.
    pub is_fetched: bool,
}

impl SamplerUse {
    pub(super) fn target(self) -> Target {
        match self.ty.target {
            SamplerTarget::D1 => Target::D1,
            SamplerTarget::D2 => Target::D2,
            SamplerTarget::D3 => Target::D3,
            SamplerTarget::Cube => Target::Cube,
            SamplerTarget::Rectangle => Target::Rectangle,
            SamplerTarget::D1Array => Target::D1Array,
            SamplerTarget::D2Array => Target::D2Array,
            SamplerTarget::Buffer => Target::Buffer,
            SamplerTarget::D2Multisample => Target::D2Multisample,
            SamplerTarget::D2MultisampleArray => Target::D2MultisampleArray,
        }
    }
}

impl Linked {
    fn sampler_use(&self, slot: &SamplerSlot) -> SamplerUse {
        SamplerUse {
            unit: self.reflection.words[slot.offset as usize] as u8,
            ty: slot.ty,
            is_scalar: slot.is_scalar,
            is_fetched: false,
        }
    }

    pub(super) fn sampler_uses(&self, stage: Stage) -> impl ExactSizeIterator<Item = Option<SamplerUse>> {
        let slots = self.reflection.samplers.iter().zip(self.slot_uses(stage));
        slots.map(|(slot, &slot_use)| {
            let is_fetched = slot_use == SlotUse::Fetched;
            (slot_use != SlotUse::Unread).then(|| SamplerUse { is_fetched, ..self.sampler_use(slot) })
        })
    }

    /// Samplers of different types may not refer to the same unit.
    fn check_sampler_types(&self) -> Result {
        let slots = &self.reflection.samplers;
        let mut seen_units = 0u128;
        for slot in slots {
            let unit = self.sampler_use(slot).unit;
            if seen_units >> unit & 1 != 0
                && let Some(other) =
                    slots.iter().find(|other| other.ty != slot.ty && self.sampler_use(other).unit == unit)
            {
                let [first, second] = [other, slot].map(|slot| format!("{} {}", slot.ty, self.name_at(slot.offset)));
                bail!(INVALID_OPERATION, "{first} and {second} differ in type, but both refer to unit {unit}");
            }
            seen_units |= 1 << unit;
        }
        Ok(())
    }
}

const _: () = assert!(IMAGE_UNITS <= u128::BITS as usize);

impl Context {
    /// Whether a program can run with the units that its samplers refer to now.
    pub(super) fn check_samplers(&self, linked: &Linked) -> Result {
        linked.check_sampler_types()?;
        let is_fixed =
            linked.executable(Stage::Fragment).is_none() && !self.is_assembly_enabled(assembly::Target::Fragment);
        if is_fixed { self.check_beside_fixed_texturing(linked) } else { Ok(()) }
    }

    /// A vertex shader shares the units with fixed-function fragment processing.
    fn check_beside_fixed_texturing(&self, linked: &Linked) -> Result {
        let slots = &linked.reflection.samplers;
        for slot in slots {
            let sampler = linked.sampler_use(slot);
            if let Some(enabled) = self.enabled_target(sampler.unit.into()).filter(|&target| target != sampler.target())
            {
                let name = linked.name_at(slot.offset);
                let enabled = Name(enabled.token());
                bail!(
                    INVALID_OPERATION,
                    "{} {name} refers to unit {}, which has {enabled} enabled",
                    slot.ty,
                    sampler.unit
                );
            }
        }
        let enabled = (0..self.limits.texture_units).filter(|&unit| self.enabled_target(unit).is_some()).count();
        let used = slots.len() + enabled;
        let limit = self.limits.combined_texture_image_units;
        ensure!(
            used <= limit,
            INVALID_OPERATION,
            "samplers and enabled units are {used} together, but {limit} is the most"
        );
        Ok(())
    }

    /// Hands the renderer the textures of each stage. Fails if the samplers do not pass validation.
    #[inline]
    pub(crate) fn prepare_shader_textures(&mut self) -> Result {
        if self.has_vertex_shader() || self.has_fragment_shader() {
            return self.bind_shader_textures();
        }
        self.release_shader_textures();
        Ok(())
    }

    fn bind_shader_textures(&mut self) -> Result {
        let shared = self.shaders.in_use.as_ref().map(|in_use| Arc::clone(&in_use.linked));
        let linked = shared.as_ref().map(|shared| shared.lock());
        if let Some(linked) = &linked {
            self.check_samplers(linked)?;
        }
        for stage in STAGES {
            match linked.as_ref().filter(|linked| linked.executable(stage).is_some()) {
                Some(linked) => self.bind_stage_textures(stage, linked.sampler_uses(stage))?,
                None => {
                    let program = self.running_assembly(stage).cloned();
                    let samplers = program.as_ref().map_or(&[][..], |program| &program.interface.samplers);
                    let slots = samplers.iter().map(|sampler| {
                        Some(SamplerUse { unit: sampler.unit, ty: sampler.ty, is_scalar: false, is_fetched: false })
                    });
                    self.bind_stage_textures(stage, slots)?;
                }
            }
        }
        Ok(())
    }

    /// `slots` has `None` for those that the stage does not read.
    fn bind_stage_textures(
        &mut self,
        stage: Stage,
        slots: impl ExactSizeIterator<Item = Option<SamplerUse>>,
    ) -> Result {
        let mut textures = std::mem::take(&mut self.shaders.textures);
        textures.try_reserve(slots.len())?;
        textures.extend(slots.map(|slot| {
            let sampler = slot?;
            let (unit, target) = (sampler.unit.into(), sampler.target());
            let texture = self.sampled_texture(unit, target, sampler.ty.shadow)?;
            let texture = if sampler.is_fetched { Self::for_fetches(texture) } else { texture };
            Some(if sampler.is_scalar { self.for_scalar_lookups(unit, target, texture) } else { texture })
        }));
        self.shaders.holds_textures |= !textures.is_empty();
        let bound = self.renderer.set_shader_textures(stage, &textures);
        textures.clear();
        self.shaders.textures = textures;
        Ok(bound?)
    }

    /// Has the renderer let go of the shaders' textures, so that their images can be freed or reused.
    #[inline]
    pub(crate) fn release_shader_textures(&mut self) {
        if std::mem::take(&mut self.shaders.holds_textures) {
            for stage in STAGES {
                self.renderer.set_shader_textures(stage, &[]).expect("no textures take no memory");
            }
        }
    }
}
