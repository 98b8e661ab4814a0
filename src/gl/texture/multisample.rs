//! Multisample textures (OpenGL 3.3, section 3.9.6), and the sample counts that a format can have.

use super::level::Shape;
use super::target::{ImageTarget, Slot, is_multisample};
use crate::gl::format::InternalFormat;
use crate::gl::prelude::{
    Context, Error, GLboolean, GLenum, GLint, GLsizei, Name, Result, TextureRef, ensure, error, gl,
};

impl Context {
    #[gl("TexImage{2,3}DMultisample", unlisted)]
    pub(crate) fn tex_image_multisample<const N: usize>(
        &mut self,
        texture: TextureRef,
        samples: GLsizei,
        internal: GLenum,
        size: [GLsizei; N],
        fixed_locations: GLboolean,
    ) -> Result {
        let (slot, shape) = self.multisample_array(texture, samples, internal, size, fixed_locations)?;
        if self.accepts_samples(&slot, samples)? { self.define(&slot, shape, |_, _| Ok(false)) } else { Ok(()) }
    }

    #[gl("TexStorage{2,3}DMultisample", "TextureStorage{2,3}DMultisampleEXT", unlisted)]
    pub(crate) fn tex_storage_multisample<const N: usize>(
        &mut self,
        texture: TextureRef,
        samples: GLsizei,
        internal: GLenum,
        size: [GLsizei; N],
        fixed_locations: GLboolean,
    ) -> Result {
        let (slot, shape) = self.multisample_array(texture, samples, internal, size, fixed_locations)?;
        ensure!(shape.format.sized, INVALID_ENUM, "internalformat is {}, but must be sized", Name(internal));
        ensure!(!shape.is_empty(), INVALID_VALUE, "the size is {size:?}, but must be at least 1");
        if self.accepts_samples(&slot, samples)? { self.fix_storage(texture, &slot, shape, 1) } else { Ok(()) }
    }

    /// ARB_internalformat_query.
    #[gl("GetInternalformativ")]
    pub(crate) fn get_internal_format(
        &mut self,
        target: GLenum,
        internal: GLenum,
        pname: GLenum,
        values: &mut [GLint],
    ) -> Result {
        let has_samples =
            matches!(target, gl::RENDERBUFFER | gl::TEXTURE_2D_MULTISAMPLE | gl::TEXTURE_2D_MULTISAMPLE_ARRAY);
        ensure!(has_samples, INVALID_ENUM, "target is {}, which cannot be multisampled", Name(target));
        let format = self.renderable_format(internal)?;
        let only_count = Some(self.most_samples(format) as GLint).filter(|&samples| samples > 0);
        let answer = match pname {
            gl::NUM_SAMPLE_COUNTS => Some(only_count.is_some().into()),
            gl::SAMPLES => only_count,
            _ => return Err(Error::bad_enum("pname", pname)),
        };
        if let (Some(value), Some(answer)) = (values.first_mut(), answer) {
            *value = answer;
        }
        Ok(())
    }

    /// The array that a command defines, and its shape.
    fn multisample_array<const N: usize>(
        &self,
        texture: TextureRef,
        samples: GLsizei,
        internal: GLenum,
        size: [GLsizei; N],
        fixed_locations: GLboolean,
    ) -> Result<(Slot, Shape)> {
        let target = ImageTarget::parse_any(texture.target())?.with_dimensions(N)?;
        let name = Name(texture.target());
        ensure!(is_multisample(target.target), INVALID_ENUM, "target is {name}, which is not multisampled");
        let slot = self.slot(texture, target, 0)?;
        ensure!(samples >= 1, INVALID_VALUE, "samples is {samples}, but must be at least 1");
        let format = self.renderable_format(internal)?;
        let shape = self.shape(target.target, format, size, 0)?;
        Ok((slot, Shape { fixed_sample_locations: fixed_locations != 0, ..shape }))
    }

    /// OpenGL ES 3.0 does not multisample integers.
    pub(crate) fn most_samples(&self, format: &InternalFormat) -> usize {
        if self.is_es() && format.format.is_integer() { 0 } else { self.limits.samples }
    }

    fn renderable_format(&self, token: GLenum) -> Result<&'static InternalFormat> {
        let format = self.renderbuffer_format(token).filter(|format| self.renders_to(format));
        format.ok_or_else(|| error!(INVALID_ENUM, "{} is not a format that can be rendered to", Name(token)))
    }

    /// Too many samples empty a proxy, and are an error otherwise.
    fn accepts_samples(&mut self, slot: &Slot, samples: GLsizei) -> Result<bool> {
        let most = self.limits.samples;
        if samples as usize <= most {
            return Ok(true);
        }
        ensure!(slot.proxy, INVALID_OPERATION, "samples is {samples}, but must be at most {most}");
        self.textures.proxies.remove(&(slot.object.target as usize, 0));
        Ok(false)
    }
}
