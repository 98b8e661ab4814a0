//! Images (EGL 3.9), made from textures and renderbuffers. OpenGL has no command that takes one, short of an extension.

use std::ffi::c_void;
use std::sync::Arc;

use crate::gl::{ExportError, Shared};
use crate::platform::attribute_pairs;
use crate::platform::context::Client;
use crate::platform::egl::display::{Display, is_context_anywhere, resources};
use crate::platform::egl::error::{Boolean, Error, Result, boolean_entry, ensure, handle_entry};
use crate::platform::egl::resources::{EglContext, EglImage};
use crate::platform::egl::tokens::*;
use render::sampler::Target;

impl From<ExportError> for Error {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Unsuitable => Self::BadParameter,
            ExportError::NoSuchLevel => Self::BadMatch,
            ExportError::BoundToPbuffer => Self::BadAccess,
        }
    }
}

impl EglImage {
    fn new(objects: &Shared, target: i32, name: u32, attributes: impl Iterator<Item = (isize, isize)>) -> Result<Self> {
        let mut level = 0;
        let mut layer = 0;
        for (attribute, value) in attributes {
            match i32::try_from(attribute) {
                Ok(GL_TEXTURE_LEVEL) => level = usize::try_from(value).map_err(|_| Error::BadMatch)?,
                Ok(GL_TEXTURE_ZOFFSET) if target != GL_TEXTURE_3D => {}
                Ok(GL_TEXTURE_ZOFFSET) => layer = usize::try_from(value).map_err(|_| Error::BadParameter)?,
                // The pixels are preserved in any case.
                Ok(IMAGE_PRESERVED) if matches!(value, 0 | 1) => {}
                _ => return Err(Error::BadParameter),
            }
        }
        let image = match target {
            GL_TEXTURE_2D => objects.export_texture(name, Target::D2, 0, level),
            GL_TEXTURE_3D => objects.export_texture(name, Target::D3, 0, level),
            GL_TEXTURE_CUBE_MAP_POSITIVE_X..=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z => {
                let face = (target - GL_TEXTURE_CUBE_MAP_POSITIVE_X) as usize;
                objects.export_texture(name, Target::Cube, face, level)
            }
            GL_RENDERBUFFER => objects.export_renderbuffer(name).ok_or(ExportError::Unsuitable),
            _ => return Err(Error::BadParameter),
        }?;
        ensure(layer < image.layers, Error::BadParameter)?;
        Ok(Self { image, layer })
    }

    fn has_source_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.image, &other.image) && self.layer == other.layer
    }
}

/// `buffer` is the name of an object of `context`.
pub unsafe extern "C" fn eglCreateImage(
    display: *mut Display,
    context: *mut EglContext,
    target: i32,
    buffer: *mut c_void,
    attributes: *const isize,
) -> *mut EglImage {
    handle_entry(|| {
        let resources = resources(display)?;
        let is_known_target = matches!(target, GL_TEXTURE_2D..=GL_RENDERBUFFER);
        ensure(is_known_target, Error::BadParameter)?;
        let stranger = || if is_context_anywhere(context) { Error::BadMatch } else { Error::BadContext };
        let egl = resources.contexts.get(context).ok_or_else(stranger)?;
        let name = u32::try_from(buffer.addr()).map_err(|_| Error::BadParameter)?;
        // SAFETY: see the EGL module.
        let attributes = unsafe { attribute_pairs(attributes, NONE as isize) };
        let new = EglImage::new(egl.context().objects(), target, name, attributes)?;
        ensure(resources.images.find(|known| known.has_source_of(&new)).is_none(), Error::BadAccess)?;
        Ok(resources.images.insert(new))
    })
}

pub extern "C" fn eglDestroyImage(display: *mut Display, handle: *mut EglImage) -> Boolean {
    boolean_entry(|| resources(display)?.images.remove(handle).map(drop).ok_or(Error::BadParameter))
}
