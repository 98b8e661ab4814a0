//! Making, binding and deleting framebuffer objects (4.4.1).

use std::sync::Arc;

use parking_lot::Mutex;

use super::choice::{BufferChoice, Role};
use super::naming::{Naming, find_or_make, holds};
use super::point::POINTS;
use super::renderbuffer::{Renderbuffer, StoredImage};
use crate::gl::prelude::{Context, Dirty, GLenum, GLuint, ObjectRef, Result, gl};
use crate::gl::texture::TextureObject;
use render::sampler::Target;

/// The part of a texture's level that is attached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// `face` is 0 except in a cube map.
    One { face: usize, layer: usize },
    /// Every layer or face, of which a geometry shader chooses one for each primitive.
    Layered,
}

/// What is attached at one point.
#[derive(Clone)]
pub(super) enum Attached {
    Renderbuffer(Arc<Renderbuffer>),
    Texture { object: Arc<TextureObject>, level: usize, part: Part },
}

impl Attached {
    /// The image as it is defined now. Of a layered cube map, it is the first face.
    pub fn storage(&self) -> Option<StoredImage> {
        match self {
            Self::Renderbuffer(object) => object.storage.lock().clone(),
            Self::Texture { object, level, .. } => texture_storage(object, self.face_and_layer().0, *level),
        }
    }

    pub fn face_and_layer(&self) -> (usize, usize) {
        match self {
            Self::Texture { part: Part::One { face, layer }, .. } => (*face, *layer),
            _ => (0, 0),
        }
    }

    /// The kind of texture, if the attachment is layered.
    pub fn layered_target(&self) -> Option<Target> {
        match self {
            Self::Texture { object, part: Part::Layered, .. } => Some(object.target),
            _ => None,
        }
    }

    /// The type and name of the object.
    pub fn object(&self) -> (GLenum, GLuint) {
        match self {
            Self::Renderbuffer(object) => (gl::RENDERBUFFER, object.name),
            Self::Texture { object, .. } => (gl::TEXTURE, object.name),
        }
    }
}

pub(super) fn texture_storage(texture: &TextureObject, face: usize, level: usize) -> Option<StoredImage> {
    let array = texture.level(face, level)?;
    let fixed_sample_locations = array.shape.fixed_sample_locations;
    Some(StoredImage { image: array.image, format: array.shape.format, fixed_sample_locations })
}

pub(crate) struct FramebufferObject {
    pub(super) name: GLuint,
    pub(crate) label: Mutex<Vec<u8>>,
    pub(super) state: Mutex<FramebufferState>,
}

pub(super) struct FramebufferState {
    pub attached: [Option<Attached>; POINTS],
    pub selection: BufferChoice,
}

impl Context {
    #[gl("GenFramebuffers")]
    pub(crate) fn gen_framebuffers(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.framebuffers.lock().generate(names)
    }

    #[gl("IsFramebuffer")]
    pub(crate) fn is_framebuffer(&mut self, name: GLuint) -> bool {
        self.shared.framebuffers.lock().get(name).is_some()
    }

    #[gl("DeleteFramebuffers", unlisted)]
    pub(crate) fn delete_framebuffers(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(object) = self.shared.framebuffers.lock().remove(name) else { continue };
            if holds(&self.framebuffers.read, &object) {
                self.framebuffers.read = None;
            }
            if holds(&self.framebuffers.draw, &object) {
                self.framebuffers.draw = None;
                self.dirty |= Dirty::FRAMEBUFFER;
            }
        }
    }

    #[gl("BindFramebuffer", unlisted)]
    pub(crate) fn bind_framebuffer(&mut self, target: GLenum, name: GLuint) -> Result {
        self.bind_framebuffer_named(target, name, self.naming())
    }

    #[gl("BindFramebufferEXT", unlisted)]
    pub(crate) fn bind_framebuffer_ext(&mut self, target: GLenum, name: GLuint) -> Result {
        self.bind_framebuffer_named(target, name, self.ext_naming())
    }

    /// Binding the same object again counts as a change: it is how a context takes up what another did to the images.
    fn bind_framebuffer_named(&mut self, target: GLenum, name: GLuint, naming: Naming) -> Result {
        Role::of(target)?;
        let object = self.framebuffer_named(name, naming)?;
        if target != gl::DRAW_FRAMEBUFFER {
            self.framebuffers.read.clone_from(&object);
        }
        if target != gl::READ_FRAMEBUFFER {
            if object.is_some() || self.framebuffers.draw.is_some() {
                self.dirty |= Dirty::FRAMEBUFFER;
            }
            self.framebuffers.draw = object;
        }
        Ok(())
    }

    pub(super) fn framebuffer_named(&self, name: GLuint, naming: Naming) -> Result<Option<Arc<FramebufferObject>>> {
        find_or_make(&mut self.shared.framebuffers.lock(), name, naming, || {
            let state =
                FramebufferState { attached: Default::default(), selection: BufferChoice::only(gl::COLOR_ATTACHMENT0) };
            FramebufferObject { name, label: Mutex::default(), state: Mutex::new(state) }
        })
    }

    /// The object that a command acts on, or `None` for the default framebuffer.
    pub(super) fn framebuffer_object(&self, framebuffer: ObjectRef) -> Result<Option<Arc<FramebufferObject>>> {
        match framebuffer {
            ObjectRef::Bound(target) => Ok(self.framebuffers.bound(Role::of(target)?).cloned()),
            ObjectRef::Named(name) => self.framebuffer_named(name, Naming::Any),
        }
    }
}
