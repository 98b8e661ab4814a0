//! Which image arrays may become an EGL image (3.9 of EGL 1.5).

use std::sync::Arc;

use super::target::faces;
use crate::gl::Shared;
use crate::gl::prelude::GLuint;
use image::Image;
use render::pipeline::MAX_SIZE;
use render::sampler::Target;

pub(crate) enum ExportError {
    /// There is no such object, or its images do not fit together.
    Unsuitable,
    NoSuchLevel,
    /// The texture is a pbuffer's.
    BoundToPbuffer,
}

impl Shared {
    /// An incomplete texture serves only if it has level 0, on every face, and no other.
    pub(crate) fn export_texture(
        &self,
        name: GLuint,
        target: Target,
        face: usize,
        level: usize,
    ) -> Result<Arc<Image>, ExportError> {
        let object = self.textures.lock().get(name).cloned();
        let object = object.filter(|object| object.target == target).ok_or(ExportError::Unsuitable)?;
        let mut description = object.lock();
        if description.lease.is_some() {
            return Err(ExportError::BoundToPbuffer);
        }
        let array = |face, level| description.level(face, level).filter(|array| !array.shape.is_empty());
        let faces_with = |level| (0..faces(target)).filter(|&face| array(face, level).is_some()).count();
        let last_level = MAX_SIZE.ilog2() as usize;

        let is_mipmapped = description.parameters.sampler.min_filter.between_levels().is_some();
        let is_complete = description.complete_levels(is_mipmapped).is_ok();
        let has_only_level_0 = faces_with(0) == faces(target) && (1..=last_level).all(|level| faces_with(level) == 0);
        if !(is_complete || (level == 0 && has_only_level_0)) {
            return Err(ExportError::Unsuitable);
        }
        let found = array(face, level.min(last_level + 1)).ok_or(ExportError::NoSuchLevel)?;
        let image = Arc::clone(&found.image);
        description.mark_exported(face, level);
        Ok(image)
    }
}
