//! Attaching images to framebuffer objects (4.4.2.2 and 4.4.2.3).

use std::ops::Range;
use std::sync::Arc;

use super::object::{Attached, Part};
use super::point::{DEPTH, STENCIL, color_attachment};
use super::renderbuffer::Renderbuffer;
use crate::gl::prelude::{
    Context, Dirty, Error, Feature, GLenum, GLint, GLuint, Name, ObjectRef, Result, Token, bail, ensure, error, gl,
};
use crate::gl::texture::TextureObject;
use render::sampler::Target;

/// The kind of texture and the face that `textarget` names, if `glFramebufferTexture*D` with these dimensions takes it.
fn image_target(textarget: GLenum, dimensions: usize) -> Result<(Target, usize)> {
    let (target, face) = match textarget {
        gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            (Target::Cube, (textarget - gl::TEXTURE_CUBE_MAP_POSITIVE_X) as usize)
        }
        gl::TEXTURE_CUBE_MAP => bail!(INVALID_OPERATION, "textarget must name one face of a cube map"),
        _ => (Target::from_token(textarget).ok_or_else(|| Error::bad_enum("textarget", textarget))?, 0),
    };
    let is_taken = match target {
        Target::D1 => dimensions == 1,
        Target::D2 | Target::Rectangle | Target::Cube | Target::D2Multisample => dimensions == 2,
        Target::D3 => dimensions == 3,
        Target::D1Array | Target::D2Array | Target::D2MultisampleArray | Target::Buffer => false,
    };
    ensure!(is_taken, INVALID_OPERATION, "glFramebufferTexture{dimensions}D does not take {}", Name(textarget));
    Ok((target, face))
}

fn has_layers(target: Target) -> bool {
    matches!(target, Target::D3 | Target::D1Array | Target::D2Array | Target::D2MultisampleArray)
}

impl Context {
    #[gl("FramebufferRenderbuffer", "NamedFramebufferRenderbufferEXT", unlisted)]
    pub(crate) fn framebuffer_renderbuffer(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        kind: GLenum,
        name: GLuint,
    ) -> Result {
        self.attach(framebuffer, attachment, name, |context| {
            ensure!(
                kind == gl::RENDERBUFFER,
                INVALID_ENUM,
                "renderbuffertarget is {}, not GL_RENDERBUFFER",
                Name(kind)
            );
            let object = context.shared.renderbuffers.lock().get(name).cloned();
            object.map(Attached::Renderbuffer).ok_or_else(|| error!(INVALID_OPERATION, "{name} is not a renderbuffer"))
        })
    }

    #[gl("FramebufferTexture1D", "NamedFramebufferTexture1DEXT", unlisted, with(dimensions = 1, layer = 0))]
    #[gl("FramebufferTexture2D", "NamedFramebufferTexture2DEXT", unlisted, with(dimensions = 2, layer = 0))]
    #[gl("FramebufferTexture3D", "NamedFramebufferTexture3DEXT", unlisted, with(dimensions = 3))]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub(crate) fn framebuffer_texture_image(
        &mut self,
        dimensions: usize,
        framebuffer: ObjectRef,
        attachment: GLenum,
        textarget: GLenum,
        texture: GLuint,
        level: GLint,
        layer: GLint,
    ) -> Result {
        self.attach(framebuffer, attachment, texture, |context| {
            let object = context.texture_to_attach(texture, gl::INVALID_OPERATION)?;
            // OpenGL ES has one error for every target that the command does not take.
            let as_bad_token = |error| if context.is_es() { Error::bad_enum("textarget", textarget) } else { error };
            let (target, face) = image_target(textarget, dimensions).map_err(as_bad_token)?;
            let kind = Name(textarget);
            ensure!(target == object.target, INVALID_OPERATION, "texture {texture} has no image of the kind {kind}");
            let part = Part::One { face, layer: context.attachable_layer(target, layer)? };
            context.attached_level(object, level, part)
        })
    }

    #[gl("FramebufferTextureLayer", "NamedFramebufferTextureLayerEXT", unlisted)]
    pub(crate) fn framebuffer_texture_layer(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        texture: GLuint,
        level: GLint,
        layer: GLint,
    ) -> Result {
        self.attach(framebuffer, attachment, texture, |context| {
            let object = context.texture_to_attach(texture, gl::INVALID_OPERATION)?;
            ensure!(has_layers(object.target), INVALID_OPERATION, "texture {texture} is neither 3D nor an array");
            let part = Part::One { face: 0, layer: context.attachable_layer(object.target, layer)? };
            context.attached_level(object, level, part)
        })
    }

    #[gl("FramebufferTexture", "NamedFramebufferTextureEXT", unlisted)]
    pub(crate) fn framebuffer_texture(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        texture: GLuint,
        level: GLint,
    ) -> Result {
        ensure!(self.has(Feature::VERSION_3_2), INVALID_OPERATION, "the call needs {}", Feature::VERSION_3_2);
        self.attach(framebuffer, attachment, texture, |context| {
            let object = context.texture_to_attach(texture, gl::INVALID_VALUE)?;
            let is_buffer = object.target == Target::Buffer;
            ensure!(!is_buffer, INVALID_OPERATION, "texture {texture} is a buffer texture, which has no image");
            let is_layered = has_layers(object.target) || object.target == Target::Cube;
            let part = if is_layered { Part::Layered } else { Part::One { face: 0, layer: 0 } };
            context.attached_level(object, level, part)
        })
    }

    /// The commands differ in their error for a name without a texture.
    fn texture_to_attach(&self, name: GLuint, error_code: GLenum) -> Result<Arc<TextureObject>> {
        let object = self.shared.textures.lock().get(name).cloned();
        object.ok_or_else(|| Error::new(error_code, format_args!("{name} is not a texture")))
    }

    fn attachable_layer(&self, target: Target, layer: GLint) -> Result<usize> {
        let count = if target == Target::D3 { self.limits.texture_3d_size } else { self.limits.array_layers };
        ensure!((layer as usize) < count, INVALID_VALUE, "layer is {layer}, but must be 0 to {}", count - 1);
        Ok(layer as usize)
    }

    fn attached_level(&self, object: Arc<TextureObject>, level: GLint, part: Part) -> Result<Attached> {
        let draws_mipmaps = self.has(Feature::DESKTOP | Feature::ES_3 | Feature::OES_fbo_render_mipmap);
        let last = if draws_mipmaps { self.last_texture_level(object.target) } else { 0 };
        ensure!(level as usize <= last, INVALID_VALUE, "level is {level}, but must be 0 to {last}");
        Ok(Attached::Texture { object, level: level as usize, part })
    }

    /// Attaches what `find` gives. The name 0 detaches, whatever the other arguments are.
    fn attach(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        name: GLuint,
        find: impl FnOnce(&Self) -> Result<Attached>,
    ) -> Result {
        let object = (self.framebuffer_object(framebuffer)?)
            .ok_or_else(|| error!(INVALID_OPERATION, "the default framebuffer's attachments cannot be changed"))?;
        let points = self.attachment_points(attachment)?;
        let attached = if name == 0 { None } else { Some(find(self)?) };
        object.state.lock().attached[points].fill(attached);
        self.dirty |= Dirty::FRAMEBUFFER;
        Ok(())
    }

    /// The points of a framebuffer object that a token names.
    pub(super) fn attachment_points(&self, attachment: GLenum) -> Result<Range<usize>> {
        Ok(match attachment {
            gl::DEPTH_ATTACHMENT => DEPTH..DEPTH + 1,
            gl::STENCIL_ATTACHMENT => STENCIL..STENCIL + 1,
            gl::DEPTH_STENCIL_ATTACHMENT => DEPTH..STENCIL + 1,
            _ => {
                let index = color_attachment(attachment).ok_or_else(|| Error::bad_enum("attachment", attachment))?;
                let count = self.limits.color_attachments;
                if index >= count {
                    let code = if self.has(Feature::ES_3) { gl::INVALID_OPERATION } else { gl::INVALID_ENUM };
                    return Err(Error::new(code, format_args!("there is no colour attachment {index}, only {count}")));
                }
                index..index + 1
            }
        })
    }

    /// Takes a deleted texture off the bound framebuffers.
    pub(crate) fn detach_texture(&mut self, texture: &Arc<TextureObject>) {
        self.detach(|attached| matches!(attached, Attached::Texture { object, .. } if Arc::ptr_eq(object, texture)));
    }

    pub(super) fn detach_renderbuffer(&mut self, renderbuffer: &Arc<Renderbuffer>) {
        self.detach(|attached| matches!(attached, Attached::Renderbuffer(object) if Arc::ptr_eq(object, renderbuffer)));
    }

    fn detach(&mut self, is_deleted: impl Fn(&Attached) -> bool) {
        for object in [&self.framebuffers.draw, &self.framebuffers.read].into_iter().flatten() {
            for point in &mut object.state.lock().attached {
                if point.take_if(|attached| is_deleted(attached)).is_some() {
                    self.dirty |= Dirty::FRAMEBUFFER;
                }
            }
        }
    }
}
