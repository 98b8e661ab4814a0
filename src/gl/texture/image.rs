//! Defining an image array from the program's memory or the framebuffer (3.8.1, 3.8.2), or a proxy (3.8.11).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::compressed::holds_blocks;
use super::level::{ImageArray, Shape};
use super::target::{ImageTarget, Slot};
use crate::gl::format::InternalFormat;
use crate::gl::pixel::Client;
use crate::gl::prelude::{
    ClientPtr, Context, Error, GLenum, GLint, GLsizei, Name, Payload, Result, TextureRef, bail, ensure,
};
use image::{Channels, ClientFormat};
use render::sampler::Target;

/// Depth textures take depth data, stencil textures stencil, integer textures integers, and the others colours or indexes.
pub(super) fn check_source_format(client: Client, shape: &Shape) -> Result {
    let internal = Name(shape.format.token);
    let holds = |is_held| if is_held { "holds" } else { "does not hold" };
    let stencil = client.format == ClientFormat::StencilIndex;
    let matching = stencil == (shape.channels() == Channels::Stencil);
    ensure!(matching, INVALID_OPERATION, "format {} stencil alone, unlike {internal}", holds(stencil));
    let depth = matches!(client.format, ClientFormat::Depth | ClientFormat::DepthStencil);
    ensure!(
        depth == shape.channels().has_depth(),
        INVALID_OPERATION,
        "format {} depth, unlike {internal}",
        holds(depth)
    );
    client.check_integers(shape.format.format, "the texture")
}

pub(super) fn check_takes_texels(format: &InternalFormat) -> Result {
    ensure!(
        format.takes_texels(),
        INVALID_OPERATION,
        "{} takes only images that are compressed already",
        Name(format.token)
    );
    Ok(())
}

impl Context {
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("TexImage{1,2,3}D", "{Texture,MultiTex}Image{1,2,3}DEXT", proxy, copy = copy_image(texture, size, format, kind))]
    #[expect(clippy::too_many_arguments, reason = "they are those of the GL command")]
    pub(crate) unsafe fn tex_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        internal: GLint,
        size: [GLsizei; N],
        border: GLint,
        format: GLenum,
        kind: GLenum,
        pixels: Payload<'_>,
    ) -> Result {
        let slot = self.slot(texture, ImageTarget::parse(texture.target())?.with_dimensions(N)?, level)?;
        let (internal, client) = self.upload_formats(internal as GLenum, format, kind)?;
        let shape = self.uploaded_shape(slot.object.target, internal, size, border)?;
        check_source_format(client, &shape)?;
        self.define(&slot, shape, |context, array| {
            let size = size.map(|length| length as usize);
            // SAFETY: the caller's promise.
            let Some(pixels) = unsafe { context.pixels_to_unpack(pixels, client, size) }? else { return Ok(false) };
            context.upload_into(&pixels, array.image.at([0; 3]));
            array.compress(context, [0; 3], shape.size);
            Ok(true)
        })
    }

    fn upload_formats(
        &self,
        internal: GLenum,
        format: GLenum,
        kind: GLenum,
    ) -> Result<(&'static InternalFormat, Client)> {
        if self.is_es() {
            return Ok((self.es_upload_format(internal, format, kind)?, self.client_pixels(format, kind)?));
        }
        let client = self.client_pixels(format, kind)?;
        let Some(internal) = self.internal_format(internal) else {
            bail!(INVALID_VALUE, "internalformat is {}, which is not a texture format", Name(internal));
        };
        Ok((internal, client))
    }

    #[gl("CopyTexImage{1,2}D", "Copy{Texture,MultiTex}Image{1,2}DEXT")]
    pub(crate) fn copy_tex_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        internal: GLenum,
        corner: [GLint; 2],
        size: [GLsizei; N],
        border: GLint,
    ) -> Result {
        let target = ImageTarget::parse(texture.target())?.with_dimensions(N)?.not_proxy()?;
        let slot = self.slot(texture, target, level)?;
        let format = match self.is_es() {
            true => self.es_copy_format(internal)?,
            // The component counts 1 to 4 are not allowed here.
            false => (self.internal_format(internal).filter(|_| internal > 4))
                .ok_or_else(|| Error::bad_enum("internalformat", internal))?,
        };
        let mut shape = self.uploaded_shape(target.target, format, size, border)?;
        if self.is_es() {
            self.check_supported(slot.level, &shape)?;
            shape.format = self.es_copied_format(format, self.read_color_format()?)?;
        }
        let source = self.copy_source(shape.format)?;
        self.define(&slot, shape, |context, array| {
            context.copy_into(&source, corner, [shape.size[0], shape.size[1]], array.image.at([0; 3]))?;
            array.compress(context, [0; 3], shape.size);
            Ok(true)
        })
    }

    /// A display list's copy of a texture image. Wrong arguments give `None`, and their error when the list runs.
    ///
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    pub(crate) unsafe fn copy_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        size: [GLsizei; N],
        format: GLenum,
        kind: GLenum,
        pixels: ClientPtr,
    ) -> Result<Option<Vec<u8>>> {
        let Ok(target) = ImageTarget::parse(texture.target()) else { return Ok(None) };
        // A size that will be refused says nothing of how much memory lies behind the pointer.
        if size.iter().zip(self.size_limits(target.target, 0)).any(|(&side, limit)| side as usize > limit + 2) {
            return Ok(None);
        }
        // SAFETY: the caller's promise.
        unsafe { self.copy_rectangle(size, format, kind, pixels) }
    }

    /// Where blocks cannot hold the image, its base format takes over (3.8.1).
    fn uploaded_shape<const N: usize>(
        &self,
        target: Target,
        format: &'static InternalFormat,
        size: [GLsizei; N],
        border: GLint,
    ) -> Result<Shape> {
        check_takes_texels(format)?;
        let compressible = holds_blocks(target) && border == 0;
        let is_refused = self.is_es() && format.compression.is_some() && !holds_blocks(target);
        ensure!(!is_refused, INVALID_OPERATION, "{} is not for 3D textures", Name(format.token));
        let format = if format.compression.is_some() && !compressible { format.uncompressed() } else { format };
        self.shape(target, format, size, border)
    }

    /// Gives a slot a new array. `fill` writes its texels, if there are any, and says so; it writes none if it fails.
    pub(super) fn define(
        &mut self,
        slot: &Slot,
        shape: Shape,
        fill: impl FnOnce(&mut Self, &ImageArray) -> Result<bool>,
    ) -> Result {
        let target = slot.object.target;
        let supported = self.check_supported(slot.level, &shape);
        if slot.proxy {
            let key = (target as usize, slot.level);
            match supported {
                Ok(()) => self.textures.proxies.insert(key, shape),
                Err(_) => self.textures.proxies.remove(&key),
            };
            return Ok(());
        }
        slot.object.check_mutable()?;
        supported?;

        let (array, reused) = self.storage_for(slot, shape)?;
        if !fill(self, &array)? && reused {
            array.image.clear(self.workers());
        }
        let mut description = slot.object.lock();
        // Defining any level releases a pbuffer, which takes its images along (3.6.1 of EGL 1.5).
        if description.lease.is_some() {
            description.clear_levels();
        }
        description.set_level(slot.face, slot.level, array);
        drop(description);
        self.texture_images_changed();
        self.follow_with_mipmaps(slot)
    }
}
