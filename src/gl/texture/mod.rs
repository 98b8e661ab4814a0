//! Texture state (3.8): objects, their images and parameters, and the units that apply them.
//!
//! The sampler never sees this state, only a frozen [`render::sampler::Texture`] that each object keeps ready, so a
//! change of binding between two draws allocates nothing. Objects may be shared between threads. An object's lock is
//! held only to read or swap its description, never while pixels move or other state is consulted.

mod application;
mod binding;
mod completeness;
mod compressed;
mod environment;
mod function;
mod generation;
mod image;
mod level;
mod mipmap;
mod object;
mod parameters;
mod query;
mod sampler_object;
mod storage;
mod sub_image;
mod target;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use binding::SavedTextures;
pub(crate) use object::TextureObject;
pub(crate) use sampler_object::SamplerObject;

use render::pipeline::TEXTURE_UNITS;
use render::sampler::Target;
use target::TARGETS;

/// What `TEXTURE_BIT` saves of a unit.
#[derive(Clone, Default)]
struct Unit {
    /// By target; `None` is the default texture.
    bound: [Option<Arc<TextureObject>>; TARGETS.len()],
    environment: environment::Environment,
    generation: generation::Generation,
}

/// The texture state of one context.
pub(crate) struct Textures {
    units: [Unit; TEXTURE_UNITS],
    samplers: [Option<Arc<SamplerObject>>; TEXTURE_UNITS],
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
}

impl Default for Textures {
    fn default() -> Self {
        Self {
            units: Default::default(),
            samplers: Default::default(),
            defaults: TARGETS.map(|target| Arc::new(TextureObject::new(0, target))),
            proxies: BTreeMap::new(),
            coord_replace: 0,
            applied: 0,
            changes_seen: 0,
        }
    }
}

impl Textures {
    fn bound(&self, unit: usize, target: Target) -> &Arc<TextureObject> {
        self.units[unit].bound[target as usize].as_ref().unwrap_or(&self.defaults[target as usize])
    }
}
