//! Paletted textures (OpenGL ES 1.1, section 3.7.4). One call brings a palette and any number of levels, which are
//! stored as the colours that they stand for.

#![expect(unsafe_code, reason = "the format and the number of levels decide how much of the program's memory is read")]

use super::level::{ImageArray, Shape};
use super::target::{ImageTarget, Slot};
use crate::gl::format::InternalFormat;
use crate::gl::prelude::{Context, GLenum, GLint, GLsizei, Payload, Result, TextureRef, ensure, gl};
use image::{Channels, Encoding};

/// A row of table 3.11.
pub(super) struct PalettedFormat {
    stored: InternalFormat,
    index_bits: usize,
    /// The type of a palette entry, whose format is the base internal format.
    entry_type: GLenum,
    entry_bytes: usize,
}

const fn row(
    token: GLenum,
    index_bits: usize,
    channels: Channels,
    entry_type: GLenum,
    entry_bytes: usize,
) -> PalettedFormat {
    let stored = InternalFormat::plain(token, channels, Encoding::Unorm8, false);
    PalettedFormat { stored, index_bits, entry_type, entry_bytes }
}

static FORMATS: [PalettedFormat; 10] = [
    row(gl::PALETTE4_RGB8_OES, 4, Channels::Rgb, gl::UNSIGNED_BYTE, 3),
    row(gl::PALETTE4_RGBA8_OES, 4, Channels::Rgba, gl::UNSIGNED_BYTE, 4),
    row(gl::PALETTE4_R5_G6_B5_OES, 4, Channels::Rgb, gl::UNSIGNED_SHORT_5_6_5, 2),
    row(gl::PALETTE4_RGBA4_OES, 4, Channels::Rgba, gl::UNSIGNED_SHORT_4_4_4_4, 2),
    row(gl::PALETTE4_RGB5_A1_OES, 4, Channels::Rgba, gl::UNSIGNED_SHORT_5_5_5_1, 2),
    row(gl::PALETTE8_RGB8_OES, 8, Channels::Rgb, gl::UNSIGNED_BYTE, 3),
    row(gl::PALETTE8_RGBA8_OES, 8, Channels::Rgba, gl::UNSIGNED_BYTE, 4),
    row(gl::PALETTE8_R5_G6_B5_OES, 8, Channels::Rgb, gl::UNSIGNED_SHORT_5_6_5, 2),
    row(gl::PALETTE8_RGBA4_OES, 8, Channels::Rgba, gl::UNSIGNED_SHORT_4_4_4_4, 2),
    row(gl::PALETTE8_RGB5_A1_OES, 8, Channels::Rgba, gl::UNSIGNED_SHORT_5_5_5_1, 2),
];

/// The tokens of the paletted formats.
pub(super) fn tokens() -> impl Iterator<Item = GLenum> {
    FORMATS.iter().map(|format| format.stored.token)
}

impl PalettedFormat {
    pub fn of(token: GLenum) -> Option<&'static Self> {
        FORMATS.iter().find(|format| format.stored.token == token)
    }

    fn palette_len(&self) -> usize {
        self.entry_bytes << self.index_bits
    }

    /// A level starts with a byte, but its rows need not.
    fn level_len(&self, shape: &Shape) -> usize {
        (shape.texels() * self.index_bits).div_ceil(8)
    }

    /// The palette's entry for each texel of a level.
    fn look_up(&self, palette: &[u8], indices: &[u8], texels: usize) -> Result<Vec<u8>> {
        let mut entries = Vec::new();
        entries.try_reserve_exact(texels * self.entry_bytes)?;
        for texel in 0..texels {
            let index = match self.index_bits {
                4 if texel % 2 == 0 => indices[texel / 2] >> 4,
                4 => indices[texel / 2] & 0xF,
                _ => indices[texel],
            };
            entries.extend_from_slice(&palette[usize::from(index) * self.entry_bytes..][..self.entry_bytes]);
        }
        Ok(entries)
    }
}

/// Refuses a command that would replace part of an image of this format, if that is paletted.
pub(super) fn check_not_paletted(token: GLenum) -> Result {
    ensure!(PalettedFormat::of(token).is_none(), INVALID_OPERATION, "a paletted image can only be replaced whole");
    Ok(())
}

impl Context {
    /// `glCompressedTexImage2D` with a paletted format, where `level` is minus the last level that the data has.
    ///
    /// # Safety
    /// The pointer leads to `len` bytes.
    #[expect(clippy::too_many_arguments, reason = "they are those of the GL command")]
    pub(super) unsafe fn paletted_tex_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        format: &'static PalettedFormat,
        size: [GLsizei; N],
        border: GLint,
        len: GLsizei,
        data: Payload<'_>,
    ) -> Result {
        let target = ImageTarget::parse(texture.target())?.with_dimensions(N)?;
        let lowest = -(self.last_texture_level(target.target) as GLint);
        ensure!(
            (lowest..=0).contains(&level),
            INVALID_VALUE,
            "level is {level}, but must be {lowest} to 0 for a paletted image"
        );
        let base = self.shape(target.target, &format.stored, size, border)?;
        self.check_supported(0, &base)?;
        // Levels after the end of the chain keep its last size.
        let shape_of = |level| base.mipmaps().take(level + 1).last().unwrap_or(base);
        let levels = 0..=level.unsigned_abs() as usize;
        let wanted =
            format.palette_len() + levels.clone().map(|level| format.level_len(&shape_of(level))).sum::<usize>();
        ensure!(
            usize::try_from(len) == Ok(wanted),
            INVALID_VALUE,
            "imageSize is {len}, but the image has {wanted} bytes"
        );

        // SAFETY: the caller's promise.
        let bytes = unsafe { self.bytes_to_unpack(data, wanted, 1) }?;
        let base_slot = self.slot(texture, target, 0)?;
        let mut start = format.palette_len();
        for level in levels {
            let shape = shape_of(level);
            let slot = Slot { object: base_slot.object.clone(), level, ..base_slot };
            let entries =
                bytes.as_ref().map(|bytes| format.look_up(bytes, &bytes[start..], shape.texels())).transpose()?;
            self.define(&slot, shape, |context, array| context.store_entries(format, entries.as_deref(), array))?;
            start += format.level_len(&shape);
        }
        Ok(())
    }

    /// Returns whether there were any.
    fn store_entries(&mut self, format: &PalettedFormat, entries: Option<&[u8]>, array: &ImageArray) -> Result<bool> {
        let client = self.client_pixels(format.stored.base(), format.entry_type)?;
        let [width, height, _] = array.shape.size;
        // SAFETY: the data is a slice, whose length is checked.
        let pixels = unsafe { self.pixels_to_unpack(Payload::List(entries), client, [width, height]) }?;
        let Some(pixels) = pixels else { return Ok(false) };
        self.unpack_into(&pixels, array.image.at([0; 3]));
        Ok(true)
    }
}
