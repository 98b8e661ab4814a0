//! Attaching images to framebuffer objects (4.4.2.2 and 4.4.2.3).

use std::ops::Range;
use std::sync::Arc;

use super::object::Attached;
use super::point::{DEPTH, STENCIL, color_attachment};
use super::renderbuffer::Renderbuffer;
use crate::gl::prelude::{
    Context, Dirty, Error, GLenum, GLint, GLuint, Name, ObjectRef, Result, bail, ensure, error, gl,
};
use crate::gl::texture::TextureObject;
use render::sampler::Target;

/// The kind of texture and the face that `textarget` names, and the `N` of the `glFramebufferTexture*D` that takes it.
fn image_target(textarget: GLenum) -> Result<(Target, usize, usize)> {
    Ok(match textarget {
        gl::TEXTURE_1D => (Target::D1, 0, 1),
        gl::TEXTURE_2D => (Target::D2, 0, 2),
        gl::TEXTURE_RECTANGLE_ARB => (Target::Rectangle, 0, 2),
        gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            (Target::Cube, (textarget - gl::TEXTURE_CUBE_MAP_POSITIVE_X) as usize, 2)
        }
        gl::TEXTURE_3D => (Target::D3, 0, 3),
        gl::TEXTURE_CUBE_MAP => bail!(INVALID_OPERATION, "textarget must name one face of a cube map"),
        _ => return Err(Error::bad_enum("textarget", textarget)),
    })
}

/// The arguments that choose a texture image.
struct TextureImage {
    dimensions: usize,
    textarget: GLenum,
    texture: GLuint,
    level: GLint,
    layer: GLint,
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

    #[gl("FramebufferTexture1D", "NamedFramebufferTexture1DEXT", unlisted)]
    pub(crate) fn framebuffer_texture_1d(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        textarget: GLenum,
        texture: GLuint,
        level: GLint,
    ) -> Result {
        self.attach_texture(
            framebuffer,
            attachment,
            TextureImage { dimensions: 1, textarget, texture, level, layer: 0 },
        )
    }

    #[gl("FramebufferTexture2D", "NamedFramebufferTexture2DEXT", unlisted)]
    pub(crate) fn framebuffer_texture_2d(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        textarget: GLenum,
        texture: GLuint,
        level: GLint,
    ) -> Result {
        self.attach_texture(
            framebuffer,
            attachment,
            TextureImage { dimensions: 2, textarget, texture, level, layer: 0 },
        )
    }

    #[gl("FramebufferTexture3D", "NamedFramebufferTexture3DEXT", unlisted)]
    pub(crate) fn framebuffer_texture_3d(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        textarget: GLenum,
        texture: GLuint,
        level: GLint,
        layer: GLint,
    ) -> Result {
        self.attach_texture(framebuffer, attachment, TextureImage { dimensions: 3, textarget, texture, level, layer })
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
        self.framebuffer_texture_3d(framebuffer, attachment, gl::TEXTURE_3D, texture, level, layer)
    }

    fn attach_texture(&mut self, framebuffer: ObjectRef, attachment: GLenum, image: TextureImage) -> Result {
        self.attach(framebuffer, attachment, image.texture, |context| context.texture_to_attach(&image))
    }

    fn texture_to_attach(&self, image: &TextureImage) -> Result<Attached> {
        let TextureImage { dimensions, textarget, texture, level, layer } = *image;
        let object = self.shared.textures.lock().get(texture).cloned();
        let object = object.ok_or_else(|| error!(INVALID_OPERATION, "{texture} is not a texture"))?;
        let (target, face, needed) = image_target(textarget)?;
        let textarget = Name(textarget);
        ensure!(needed == dimensions, INVALID_OPERATION, "{textarget} has {needed} dimensions, not {dimensions}");
        ensure!(target == object.target, INVALID_OPERATION, "texture {texture} has no image of the kind {textarget}");
        let largest = match target {
            Target::D1 | Target::D2 => self.limits.texture_size,
            Target::D3 => self.limits.texture_3d_size,
            Target::Cube => self.limits.cube_map_size,
            Target::Rectangle => 1,
        };
        let last = largest.ilog2();
        ensure!(level as u32 <= last, INVALID_VALUE, "level is {level}, but must be 0 to {last}");
        ensure!((layer as usize) < largest, INVALID_VALUE, "layer is {layer}, but must be 0 to {}", largest - 1);
        Ok(Attached::Texture { object, face, level: level as usize, layer: layer as usize })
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
                ensure!(index < count, INVALID_ENUM, "there is no colour attachment {index}, only {count} of them");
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
