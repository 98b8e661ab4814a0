//! Renderbuffer objects (4.4.2.1 and 6.1.16).

use std::sync::Arc;

use parking_lot::Mutex;

use super::naming::{Naming, find_or_make, holds};
use crate::gl::Shared;
use crate::gl::format::{InternalFormat, Size};
use crate::gl::prelude::{
    Context, Dirty, Error, Feature, GLenum, GLsizei, GLuint, Name, ObjectRef, Result, Value, ensure, error, gl,
};
use image::Image;

pub(crate) struct Renderbuffer {
    pub(super) name: GLuint,
    pub(crate) label: Mutex<Vec<u8>>,
    pub(super) storage: Mutex<Option<StoredImage>>,
}

/// An image that can be attached.
#[derive(Clone)]
pub(super) struct StoredImage {
    pub image: Arc<Image>,
    pub format: &'static InternalFormat,
    /// What the program asked for. The samples lie at the same places either way.
    pub fixed_sample_locations: bool,
}

/// The value of `SAMPLES` and its like, which is 0 without multisampling.
pub(super) fn reported_samples(multisample: bool) -> usize {
    if multisample { Image::SAMPLES } else { 0 }
}

fn check_target(target: GLenum) -> Result {
    ensure!(target == gl::RENDERBUFFER, INVALID_ENUM, "target is {}, but must be GL_RENDERBUFFER", Name(target));
    Ok(())
}

impl Shared {
    /// The storage of a renderbuffer that may become an EGL image (3.9 of EGL 1.5).
    pub(crate) fn export_renderbuffer(&self, name: GLuint) -> Option<Arc<Image>> {
        let object = self.renderbuffers.lock().get(name).cloned()?;
        let image = object.storage.lock().clone()?.image;
        (image.samples == 1 && image.width > 0 && image.height > 0).then_some(image)
    }
}

impl Context {
    #[gl("GenRenderbuffers")]
    pub(crate) fn gen_renderbuffers(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.renderbuffers.lock().generate(names)
    }

    #[gl("IsRenderbuffer")]
    pub(crate) fn is_renderbuffer(&mut self, name: GLuint) -> bool {
        self.shared.renderbuffers.lock().get(name).is_some()
    }

    #[gl("DeleteRenderbuffers", unlisted)]
    pub(crate) fn delete_renderbuffers(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(object) = self.shared.renderbuffers.lock().remove(name) else { continue };
            if holds(&self.framebuffers.renderbuffer, &object) {
                self.framebuffers.renderbuffer = None;
            }
            self.detach_renderbuffer(&object);
        }
    }

    #[gl("BindRenderbuffer", unlisted)]
    pub(crate) fn bind_renderbuffer(&mut self, target: GLenum, name: GLuint) -> Result {
        check_target(target)?;
        self.framebuffers.renderbuffer = self.renderbuffer_named(name, self.naming())?;
        Ok(())
    }

    #[gl("BindRenderbufferEXT", unlisted)]
    pub(crate) fn bind_renderbuffer_ext(&mut self, target: GLenum, name: GLuint) -> Result {
        check_target(target)?;
        self.framebuffers.renderbuffer = self.renderbuffer_named(name, self.ext_naming())?;
        Ok(())
    }

    #[gl("RenderbufferStorage", "NamedRenderbufferStorageEXT", unlisted)]
    pub(crate) fn renderbuffer_storage(
        &mut self,
        renderbuffer: ObjectRef,
        format: GLenum,
        size: [GLsizei; 2],
    ) -> Result {
        self.renderbuffer_storage_multisample(renderbuffer, 0, format, size)
    }

    #[gl("RenderbufferStorageMultisample", "NamedRenderbufferStorageMultisampleEXT", unlisted)]
    pub(crate) fn renderbuffer_storage_multisample(
        &mut self,
        renderbuffer: ObjectRef,
        samples: GLsizei,
        format: GLenum,
        size: [GLsizei; 2],
    ) -> Result {
        let object = self.renderbuffer_object(renderbuffer)?;
        let format = (self.renderbuffer_format(format))
            .ok_or_else(|| error!(INVALID_ENUM, "{} is not a format that can be rendered to", Name(format)))?;
        let [width, height] = size;
        let largest = self.limits.renderbuffer_size;
        let most = self.most_samples(format);
        ensure!(
            size.iter().all(|&side| side as usize <= largest),
            INVALID_VALUE,
            "the size is {width} by {height}, but each must be 0 to {largest}"
        );
        if samples as usize > most {
            // ARB_internalformat_query changes the error for too many.
            let is_of_format = samples > 0 && self.has(Feature::ARB_internalformat_query | Feature::ES_3);
            let code = if is_of_format { gl::INVALID_OPERATION } else { gl::INVALID_VALUE };
            return Err(Error::new(code, format_args!("samples is {samples}, but must be 0 to {most}")));
        }
        let image = gl::try_arc(Image::buffer(format.format, width as usize, height as usize, samples > 0)?)?;
        *object.storage.lock() = Some(StoredImage { image, format, fixed_sample_locations: true });
        self.dirty |= Dirty::FRAMEBUFFER;
        Ok(())
    }

    #[gl("GetRenderbufferParameteriv", "GetNamedRenderbufferParameterivEXT")]
    pub(crate) fn get_renderbuffer_parameter(&mut self, renderbuffer: ObjectRef, pname: GLenum) -> Result<Value> {
        let storage = self.renderbuffer_object(renderbuffer)?.storage.lock().clone();
        let of_image =
            |value: fn(&Image) -> usize| Value::int(storage.as_ref().map_or(0, |storage| value(&storage.image)));
        let bits = |size| Value::int(storage.as_ref().map_or(0, |storage| storage.format.bits(size)));
        Ok(match pname {
            gl::RENDERBUFFER_WIDTH => of_image(|image| image.width),
            gl::RENDERBUFFER_HEIGHT => of_image(|image| image.height),
            gl::RENDERBUFFER_SAMPLES => of_image(|image| reported_samples(image.samples > 1)),
            gl::RENDERBUFFER_INTERNAL_FORMAT => {
                let initial = if self.is_es() { gl::RGBA4 } else { gl::RGBA };
                Value::token(storage.as_ref().map_or(initial, |storage| storage.format.asked_token()))
            }
            gl::RENDERBUFFER_RED_SIZE => bits(Size::Red),
            gl::RENDERBUFFER_GREEN_SIZE => bits(Size::Green),
            gl::RENDERBUFFER_BLUE_SIZE => bits(Size::Blue),
            gl::RENDERBUFFER_ALPHA_SIZE => bits(Size::Alpha),
            gl::RENDERBUFFER_DEPTH_SIZE => bits(Size::Depth),
            gl::RENDERBUFFER_STENCIL_SIZE => bits(Size::Stencil),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }

    fn renderbuffer_named(&self, name: GLuint, naming: Naming) -> Result<Option<Arc<Renderbuffer>>> {
        find_or_make(&mut self.shared.renderbuffers.lock(), name, naming, || Renderbuffer {
            name,
            label: Mutex::default(),
            storage: Mutex::default(),
        })
    }

    fn renderbuffer_object(&self, renderbuffer: ObjectRef) -> Result<Arc<Renderbuffer>> {
        let object = match renderbuffer {
            ObjectRef::Bound(target) => check_target(target).map(|()| self.framebuffers.renderbuffer.clone())?,
            ObjectRef::Named(name) => self.renderbuffer_named(name, Naming::Any)?,
        };
        object.ok_or_else(|| error!(INVALID_OPERATION, "the name 0 is not a renderbuffer: bind or name one"))
    }
}
