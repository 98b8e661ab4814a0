//! Replacing part of an image array (3.8.2).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::image::{check_source_format, check_takes_texels};
use super::level::{ImageArray, extent};
use super::paletted::check_not_paletted;
use super::target::{ImageTarget, Slot};
use crate::gl::prelude::{Context, GLenum, GLint, GLsizei, Payload, Result, TextureRef, bail, ensure};
use image::Place;

/// A box of texels that lies within an array.
pub(super) struct Region {
    slot: Slot,
    pub array: ImageArray,
    /// From the corner of the border.
    pub origin: [usize; 3],
    pub size: [usize; 3],
}

/// The corner of a box, counted from that of the border, provided that the box lies within an array of size `whole`.
pub(super) fn origin_within<const N: usize>(
    whole: [usize; 3],
    border: [usize; 3],
    offset: [GLint; N],
    size: [usize; 3],
) -> Result<[usize; 3]> {
    let mut origin = [0; 3];
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate().take(N) {
        let start = i64::from(offset[axis]);
        let end = start + size[axis] as i64;
        let first = -(border[axis] as i64);
        let last = whole[axis] as i64 + first;
        let inside = first <= start && end <= last;
        ensure!(inside, INVALID_VALUE, "{name} runs from {start} to {end}, outside the image's {first} to {last}");
        origin[axis] = (start - first) as usize;
    }
    Ok(origin)
}

impl Region {
    pub fn new<const N: usize>(slot: Slot, offset: [GLint; N], size: [usize; 3]) -> Result<Self> {
        let Some(array) = slot.object.level(slot.face, slot.level) else {
            bail!(INVALID_OPERATION, "level {} of texture {} has not been defined", slot.level, slot.object.name);
        };
        let origin = origin_within(array.shape.size, array.shape.border, offset, size)?;
        Ok(Self { slot, array, origin, size })
    }

    /// Whether the region is made of whole blocks, of which those at the array's far edges may be cut off.
    pub fn check_blocks(&self) -> Result {
        let whole = (0..2).all(|axis| {
            let (start, end) = (self.origin[axis], self.origin[axis] + self.size[axis]);
            start % 4 == 0 && (end % 4 == 0 || end == self.array.shape.size[axis])
        });
        ensure!(whole, INVALID_OPERATION, "the image is compressed, so the region must be made of whole 4x4 blocks");
        Ok(())
    }

    /// Uncompressed data may also cover any rectangle at the origin, as it may in every compressed format.
    fn check_editable(&self) -> Result {
        check_takes_texels(self.array.shape.format)?;
        check_not_paletted(self.array.shape.format.token)?;
        if self.array.image.compression.is_none() || self.origin[..2] == [0; 2] { Ok(()) } else { self.check_blocks() }
    }

    fn place(&self) -> Place<'_> {
        self.array.image.at(self.origin)
    }
}

impl Context {
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("TexSubImage{1,2,3}D", "{Texture,MultiTex}SubImage{1,2,3}DEXT", copy = copy_image(texture, size, format, kind))]
    #[expect(clippy::too_many_arguments, reason = "they are those of the GL command")]
    pub(crate) unsafe fn tex_sub_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        offset: [GLint; N],
        size: [GLsizei; N],
        format: GLenum,
        kind: GLenum,
        pixels: Payload<'_>,
    ) -> Result {
        let slot = self.sub_image_slot(texture, N, level)?;
        if self.is_es() {
            self.check_es_pixel_tokens(format, kind)?;
        } else {
            self.client_pixels(format, kind)?;
        }
        let region = Region::new(slot, offset, extent(size)?)?;
        if self.is_es() {
            self.check_es_sub_image(region.array.shape.format, format, kind)?;
        }
        let client = self.client_pixels(format, kind)?;
        check_source_format(client, &region.array.shape)?;
        region.check_editable()?;
        if self.is_es() && region.array.image.compression.is_some() {
            region.check_blocks()?;
        }
        self.modify(&region, |context| {
            // SAFETY: the caller's promise.
            if let Some(pixels) =
                unsafe { context.pixels_to_unpack(pixels, client, size.map(|length| length as usize)) }?
            {
                context.upload_into(&pixels, region.place());
                region.array.compress(context, region.origin, region.size);
            }
            Ok(())
        })
    }

    #[gl("CopyTexSubImage1D", "Copy{Texture,MultiTex}SubImage1DEXT")]
    pub(crate) fn copy_tex_sub_image_1d(
        &mut self,
        texture: TextureRef,
        level: GLint,
        offset: [GLint; 1],
        corner: [GLint; 2],
        width: GLsizei,
    ) -> Result {
        self.copy_tex_sub_image(texture, level, offset, corner, [width, 1])
    }

    #[gl("CopyTexSubImage{2,3}D", "Copy{Texture,MultiTex}SubImage{2,3}DEXT")]
    pub(crate) fn copy_tex_sub_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        offset: [GLint; N],
        corner: [GLint; 2],
        size: [GLsizei; 2],
    ) -> Result {
        let region = Region::new(self.sub_image_slot(texture, N, level)?, offset, extent(size)?)?;
        region.check_editable()?;
        let source = self.copy_source(region.array.shape.format)?;
        self.modify(&region, |context| {
            context.copy_into(&source, corner, [region.size[0], region.size[1]], region.place())?;
            region.array.compress(context, region.origin, region.size);
            Ok(())
        })
    }

    pub(super) fn sub_image_slot(&self, texture: TextureRef, axes: usize, level: GLint) -> Result<Slot> {
        self.slot(texture, ImageTarget::parse(texture.target())?.with_dimensions(axes)?.not_proxy()?, level)
    }

    /// Lets `write` change a region's texels in place, after the draws that were to see the old ones.
    pub(super) fn modify(&mut self, region: &Region, write: impl FnOnce(&mut Self) -> Result) -> Result {
        if region.size.contains(&0) {
            return Ok(());
        }
        self.renderer.flush_uses(&region.array.image);
        write(self)?;
        self.follow_with_mipmaps(&region.slot)
    }
}
