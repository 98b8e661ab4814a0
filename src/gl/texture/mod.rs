//! Texture state (3.8): objects, their images and parameters, and the units that apply them.
//!
//! The sampler never sees this state, only a frozen [`render::sampler::Texture`] that each object keeps ready, so a
//! change of binding between two draws allocates nothing. Objects may be shared between threads. An object's lock is
//! held only to read or swap its description, never while pixels move or other state is consulted.

mod application;
mod binding;
mod buffer;
mod completeness;
mod compressed;
mod draw;
mod environment;
mod export;
mod function;
mod generation;
mod image;
mod invalidate;
mod level;
mod mipmap;
mod multisample;
mod object;
mod paletted;
mod parameters;
mod pbuffer;
mod query;
mod rules;
mod sampler_object;
mod storage;
mod sub_image;
mod target;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use binding::SavedTextures;
pub(crate) use export::ExportError;
pub(crate) use object::TextureObject;
pub(crate) use pbuffer::PbufferBinding;
pub(crate) use sampler_object::SamplerObject;

use crate::gl::feature::Offer;
use crate::settings::Limits;
use render::sampler::Target;
use rules::TextureRules;
use target::TARGETS;

/// The most texture image units that a context can have.
pub(crate) const IMAGE_UNITS: usize = Limits::MAXIMUM.combined_texture_image_units;

/// What `TEXTURE_BIT` saves of a unit.
#[derive(Clone)]
struct Unit {
    /// By target; `None` is the default texture.
    bound: [Option<Arc<TextureObject>>; TARGETS.len()],
    environment: environment::Environment,
    generation: generation::Generation,
}

/// The texture state of one context.
pub(crate) struct Textures {
    rules: TextureRules,
    /// Up to the last that has been changed, so that a context is cheap to make and to push.
    units: Vec<Unit>,
    /// The state of the units after those.
    initial_unit: Unit,
    samplers: [Option<Arc<SamplerObject>>; IMAGE_UNITS],
    /// The objects named zero, by target.
    defaults: [Arc<TextureObject>; TARGETS.len()],
    /// By target and level.
    proxies: BTreeMap<(usize, usize), level::Shape>,
    /// A bit for each unit whose coordinates a point sprite replaces.
    coord_replace: u8,
    /// A bit for each unit on which the renderer has a texture.
    applied: u8,
    /// The share group's count of changes to objects, when this context last took them in.
    changes_seen: u64,
    sampled_buffers: Vec<buffer::SampledBuffer>,
}

impl Textures {
    pub(super) fn new(offer: &Offer) -> Self {
        let rules = TextureRules::of(offer);
        Self {
            rules,
            units: Vec::new(),
            initial_unit: Unit {
                bound: Default::default(),
                environment: Default::default(),
                generation: generation::Generation::initial(offer.profile),
            },
            samplers: [const { None }; _],
            defaults: TARGETS.map(|target| Arc::new(TextureObject::new(0, target, rules))),
            proxies: BTreeMap::new(),
            coord_replace: 0,
            applied: 0,
            changes_seen: 0,
            sampled_buffers: Vec::new(),
        }
    }

    #[inline]
    fn unit(&self, unit: usize) -> &Unit {
        self.units.get(unit).unwrap_or(&self.initial_unit)
    }

    #[inline]
    fn unit_mut(&mut self, unit: usize) -> crate::gl::Result<&mut Unit> {
        if unit >= self.units.len() {
            self.units.try_reserve_exact(unit + 1 - self.units.len())?;
            self.units.resize(unit + 1, self.initial_unit.clone());
        }
        Ok(&mut self.units[unit])
    }

    pub(crate) fn bound_name(&self, unit: usize, target: Target) -> crate::gl::types::GLuint {
        self.bound(unit, target).name
    }

    fn bound(&self, unit: usize, target: Target) -> &Arc<TextureObject> {
        self.unit(unit).bound[target as usize].as_ref().unwrap_or(&self.defaults[target as usize])
    }
}
