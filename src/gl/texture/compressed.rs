//! Images that arrive or leave as compressed blocks (3.8.3).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::level::{ImageArray, extent};
use super::paletted::{self, PalettedFormat, check_not_paletted};
use super::sub_image::Region;
use super::target::ImageTarget;
use crate::gl::format::InternalFormat;
use crate::gl::prelude::{
    ClientPtr, Context, GLenum, GLint, GLsizei, Name, Payload, Result, TextureRef, Value, bail, ensure, gl,
};
use image::Compression;
use render::sampler::Target;

/// The formats that a program may choose blindly (3.8.1): not DXT1 with alpha, which blackens clear texels, nor sRGB or
/// RGTC. Programs that come from OpenGL ES look for ETC2 here.
const GENERAL_PURPOSE: [GLenum; 10] = [
    gl::COMPRESSED_RGB_S3TC_DXT1_EXT,
    gl::COMPRESSED_RGBA_S3TC_DXT3_EXT,
    gl::COMPRESSED_RGBA_S3TC_DXT5_EXT,
    gl::COMPRESSED_RGB8_ETC2,
    gl::COMPRESSED_RGBA8_ETC2_EAC,
    gl::COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2,
    gl::COMPRESSED_R11_EAC,
    gl::COMPRESSED_RG11_EAC,
    gl::COMPRESSED_SIGNED_R11_EAC,
    gl::COMPRESSED_SIGNED_RG11_EAC,
];

pub(super) fn holds_blocks(target: Target) -> bool {
    matches!(target, Target::D2 | Target::Cube | Target::D2Array)
}

fn check_len(compression: Compression, size: [usize; 3], len: GLsizei) -> Result<usize> {
    let wanted = compression.byte_len(size);
    ensure!(usize::try_from(len) == Ok(wanted), INVALID_VALUE, "imageSize is {len}, but the image has {wanted} bytes");
    Ok(wanted)
}

impl Context {
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("CompressedTexImage{1,2,3}D", "Compressed{Texture,MultiTex}Image{1,2,3}DEXT", proxy, copy = copy_bytes(len))]
    #[expect(clippy::too_many_arguments, reason = "they are those of the GL command")]
    pub(crate) unsafe fn compressed_tex_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        internal: GLenum,
        size: [GLsizei; N],
        border: GLint,
        len: GLsizei,
        data: Payload<'_>,
    ) -> Result {
        if let Some(format) = PalettedFormat::of(internal) {
            // SAFETY: the caller's promise.
            return unsafe { self.paletted_tex_image(texture, level, format, size, border, len, data) };
        }
        let target = ImageTarget::parse(texture.target())?.with_dimensions(N)?;
        let (format, compression) = self.compressed_format(target.target, internal)?;
        let slot = self.slot(texture, target, level)?;
        // OpenGL ES refuses every border alike, with the error of the shape.
        ensure!(
            border == 0 || self.is_es(),
            INVALID_OPERATION,
            "border is {border}, but a compressed image cannot have one"
        );
        let shape = self.shape(target.target, format, size, border)?;
        let len = check_len(compression, shape.size, len)?;
        // SAFETY: the caller's promise.
        self.define(&slot, shape, |context, array| unsafe {
            context.store_blocks(array, [0; 3], shape.size, data, len)
        })
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("CompressedTexSubImage{1,2,3}D", "Compressed{Texture,MultiTex}SubImage{1,2,3}DEXT", copy = copy_bytes(len))]
    #[expect(clippy::too_many_arguments, reason = "they are those of the GL command")]
    pub(crate) unsafe fn compressed_tex_sub_image<const N: usize>(
        &mut self,
        texture: TextureRef,
        level: GLint,
        offset: [GLint; N],
        size: [GLsizei; N],
        format: GLenum,
        len: GLsizei,
        data: Payload<'_>,
    ) -> Result {
        let slot = self.sub_image_slot(texture, N, level)?;
        check_not_paletted(format)?;
        let plain =
            self.internal_format(format).is_some_and(|known| known.compression.is_none() && !known.generic_compressed);
        ensure!(!plain || self.is_es(), INVALID_OPERATION, "format is {}, which no compressed image has", Name(format));
        let (_, compression) = self.compressed_format(slot.object.target, format)?;
        let size = extent(size)?;
        let len = check_len(compression, size, len)?;
        let region = Region::new(slot, offset, size)?;
        let given = Name(format);
        let has = region.array.shape.token();
        ensure!(format == has, INVALID_OPERATION, "format is {given}, but the image is {}", Name(has));
        ensure!(format != gl::ETC1_RGB8_OES, INVALID_OPERATION, "an image of {given} can only be replaced whole");
        region.check_blocks()?;
        // SAFETY: the caller's promise.
        self.modify(&region, |context| {
            unsafe { context.store_blocks(&region.array, region.origin, region.size, data, len) }.map(drop)
        })
    }

    /// Returns whether there were any.
    ///
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    unsafe fn store_blocks(
        &self,
        array: &ImageArray,
        origin: [usize; 3],
        size: [usize; 3],
        data: Payload<'_>,
        len: usize,
    ) -> Result<bool> {
        // SAFETY: the caller's promise.
        let new = unsafe { self.bytes_to_unpack(data, len, 1) }?;
        let Some(new) = new else { return Ok(false) };
        image::upload_blocks(self.workers(), array.image.at(origin), size, &new);
        Ok(true)
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("GetCompressedTexImage", "GetCompressed{Texture,MultiTex}ImageEXT")]
    pub(crate) unsafe fn get_compressed_tex_image(
        &mut self,
        texture: TextureRef,
        level: GLint,
        data: ClientPtr,
    ) -> Result {
        let slot = self.slot(texture, ImageTarget::parse(texture.target())?.not_proxy()?, level)?;
        let array = slot.object.level(slot.face, slot.level);
        let Some((len, image)) = array.and_then(|array| Some((array.shape.compressed_len()?, array.image))) else {
            bail!(INVALID_OPERATION, "level {level} of texture {} is not compressed", slot.object.name);
        };
        // SAFETY: the caller's promise.
        unsafe { self.pack_bytes(data, len, 1, |bytes| image.read_blocks(bytes)) }
    }

    #[gl(get)]
    pub(crate) fn compressed_format_list(&self, pname: GLenum) -> Option<Value> {
        // OpenGL ES lists all that it takes.
        let formats = || match self.is_es() {
            true => self
                .compressed_formats()
                .chain(paletted::tokens().filter(|&token| self.knows(token)))
                .collect::<Vec<_>>(),
            false => GENERAL_PURPOSE.into_iter().filter(|&token| self.internal_format(token).is_some()).collect(),
        };
        match pname {
            gl::NUM_COMPRESSED_TEXTURE_FORMATS => Some(Value::int(formats().len())),
            gl::COMPRESSED_TEXTURE_FORMATS => Some(Value::tokens(&formats())),
            _ => None,
        }
    }

    pub(super) fn compressed_format(
        &self,
        target: Target,
        token: GLenum,
    ) -> Result<(&'static InternalFormat, Compression)> {
        let name = Name(token);
        let Some((format, compression)) =
            self.internal_format(token).and_then(|format| Some((format, format.compression?)))
        else {
            bail!(INVALID_ENUM, "the format is {name}, which is not a specific compressed format");
        };
        // The specifications of RGTC and ETC2 have another error for this than that of S3TC.
        let is_refused_later = compression.is_s3tc() && !self.is_es();
        ensure!(target != Target::D3 || is_refused_later, INVALID_OPERATION, "{name} is not for 3D textures");
        let is_flat = target != Target::D2Array || token != gl::ETC1_RGB8_OES;
        ensure!(is_flat, INVALID_OPERATION, "{name} is not for array textures");
        ensure!(holds_blocks(target), INVALID_ENUM, "{name} is only for 2D, 2D array and cube map textures");
        Ok((format, compression))
    }
}
