//! A texture object (3.8.12): its parameters and its image arrays.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use parking_lot::{Mutex, MutexGuard};

use super::buffer::BufferSource;
use super::level::ImageArray;
use super::parameters::{DepthTextureMode, TextureParameters};
use super::pbuffer::Lease;
use super::rules::TextureRules;
use super::target::faces;
use crate::gl::format::InternalFormat;
use crate::gl::prelude::GLuint;
use crate::settings::Profile;
use render::sampler::{Sampler, Target, Texture};

pub(crate) struct TextureObject {
    pub name: GLuint,
    pub target: Target,
    pub label: Mutex<Vec<u8>>,
    /// The name is free again, though bindings in other contexts and attachments keep the object.
    pub(super) deleted: AtomicBool,
    description: Mutex<Description>,
}

impl TextureObject {
    pub(super) fn new(name: GLuint, target: Target, rules: TextureRules) -> Self {
        let description = Description {
            target,
            rules,
            parameters: TextureParameters::new(target, rules.profile),
            source: BufferSource::new(None, InternalFormat::first_of_buffers(rules.profile == Profile::Core)),
            levels: Vec::new(),
            immutable_levels: None,
            lease: None,
            frozen: [None, None],
        };
        Self { name, target, label: Mutex::default(), deleted: false.into(), description: description.into() }
    }

    /// An image array, if it has been defined. `face` is 0 except in a cube map.
    pub fn level(&self, face: usize, level: usize) -> Option<ImageArray> {
        self.lock().level(face, level).cloned()
    }

    /// Whether OpenGL ES 3.0 draws to a level (4.4.4.1): it must be one that lookups could use.
    pub fn is_level_in_use(&self, level: usize) -> bool {
        let description = self.lock();
        let (base, _) = description.level_range();
        let is_among_mipmaps = |(_, count)| (base..base + count).contains(&level);
        description.immutable_levels.is_some()
            || level == base
            || description.complete_levels(true).is_ok_and(is_among_mipmaps)
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Description> {
        self.description.lock()
    }
}

/// All that can change about an object, apart from the values of its texels.
pub(super) struct Description {
    pub target: Target,
    pub rules: TextureRules,
    pub parameters: TextureParameters,
    /// Only a buffer texture uses this.
    pub source: BufferSource,
    /// The faces of level 0, then those of level 1, up to the last that is defined.
    levels: Vec<Option<ImageArray>>,
    /// The number of levels that `glTexStorage*` has fixed.
    pub immutable_levels: Option<usize>,
    pub lease: Option<Arc<Lease>>,
    /// The texture as it was last drawn with, and as before that: it may be on two units with different samplers.
    /// Each comes with the sampler that was asked for.
    pub frozen: [Option<(Sampler, Arc<Texture>)>; 2],
}

impl Description {
    pub fn level(&self, face: usize, level: usize) -> Option<&ImageArray> {
        self.levels.get(level.checked_mul(faces(self.target))? + face)?.as_ref()
    }

    pub fn set_level(&mut self, face: usize, level: usize, array: ImageArray) {
        let index = level * faces(self.target) + face;
        if self.levels.len() <= index {
            self.levels.resize(index + 1, None);
        }
        // OpenGL ES has no such parameter. OES_depth_texture's formats are luminances, and those of 3.0 are red.
        if self.rules.profile == Profile::Es2 {
            let is_sized = array.shape.format.sized;
            self.parameters.view.depth_mode =
                if is_sized { DepthTextureMode::Red } else { DepthTextureMode::Luminance };
        }
        self.levels[index] = Some(array);
        self.thaw();
    }

    pub fn mark_exported(&mut self, face: usize, level: usize) {
        if let Some(Some(array)) = self.levels.get_mut(level * faces(self.target) + face) {
            array.is_exported = true;
        }
    }

    pub fn clear_levels(&mut self) {
        self.levels.clear();
        self.lease = None;
        self.thaw();
    }

    /// Replaces all arrays for good; they come face by face, then level by level.
    pub fn set_storage(&mut self, arrays: Vec<ImageArray>) {
        self.immutable_levels = Some(arrays.len() / faces(self.target));
        if self.rules.profile == Profile::Es2 {
            self.parameters.view.depth_mode = DepthTextureMode::Red;
        }
        self.levels = arrays.into_iter().map(Some).collect();
        self.lease = None;
        self.thaw();
    }

    /// Lets go of the copy of the last buffer.
    pub fn set_source(&mut self, source: BufferSource) {
        self.source = source;
        self.clear_levels();
    }

    /// Returns whether anything changed.
    pub fn set_parameters(&mut self, new: TextureParameters) -> bool {
        let old = std::mem::replace(&mut self.parameters, new);
        // A frozen texture is looked up by its sampler, which leaves only the view to be watched.
        if old.view != new.view {
            self.thaw();
        }
        old != new
    }

    /// The base and maximum level in use. ARB_texture_storage clamps them here, so their order of setting is free.
    pub fn level_range(&self) -> (usize, usize) {
        let base = self.parameters.view.base_level;
        let max = self.parameters.view.max_level;
        match self.immutable_levels {
            Some(count) => (base.min(count - 1), max.max(base).min(count - 1)),
            None => (base, max),
        }
    }

    /// Lets go of the frozen textures, and with them their hold on the images.
    pub fn thaw(&mut self) {
        self.frozen = [None, None];
    }
}
