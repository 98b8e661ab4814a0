//! ARB_texture_storage: all arrays of a texture at once, with their shape fixed for good.

use super::TextureObject;
use super::level::{ImageArray, Shape};
use super::target::{ImageTarget, Slot, faces};
use crate::gl::prelude::{Context, Error, GLenum, GLsizei, Name, Result, TextureRef, ensure, error, gl};
use render::sampler::Target;

impl TextureObject {
    pub(super) fn check_mutable(&self) -> Result {
        let mutable = self.lock().immutable_levels.is_none();
        ensure!(mutable, INVALID_OPERATION, "texture {} has immutable storage", self.name);
        Ok(())
    }
}

fn parse_target(token: GLenum) -> Result<ImageTarget> {
    match token {
        gl::TEXTURE_CUBE_MAP => Ok(ImageTarget { target: Target::Cube, face: 0, proxy: false }),
        gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => Err(Error::bad_enum("target", token)),
        _ => ImageTarget::parse(token),
    }
}

impl Context {
    #[gl("TexStorage{1,2,3}D", "TextureStorage{1,2,3}DEXT", unlisted)]
    pub(crate) fn tex_storage<const N: usize>(
        &mut self,
        texture: TextureRef,
        levels: GLsizei,
        internal: GLenum,
        size: [GLsizei; N],
    ) -> Result {
        let slot = self.slot(texture, parse_target(texture.target())?.with_dimensions(N)?, 0)?;
        let target = slot.object.target;
        let name = Name(internal);
        let format = self.internal_format(internal).filter(|format| format.sized && internal != gl::ETC1_RGB8_OES);
        let format = format.ok_or_else(|| error!(INVALID_ENUM, "internalformat is {name}, but must be sized"))?;
        if format.compression.is_some() {
            self.compressed_format(target, internal)?;
        }
        ensure!(levels >= 1, INVALID_VALUE, "levels is {levels}, but must be at least 1");
        ensure!(size.iter().all(|&length| length >= 1), INVALID_VALUE, "the size is {size:?}, but must be at least 1");
        let base = self.shape(target, format, size, 0)?;
        let levels = levels as usize;
        let most = base.mipmaps().count();
        ensure!(levels <= most, INVALID_OPERATION, "levels is {levels}, but this size and target allow only {most}");
        self.fix_storage(texture, &slot, base, levels)
    }

    /// Gives a texture, or a proxy, the first `levels` arrays from `base` on.
    pub(super) fn fix_storage(&mut self, texture: TextureRef, slot: &Slot, base: Shape, levels: usize) -> Result {
        let object = &slot.object;
        let target = object.target;
        let shapes = base.mipmaps().take(levels);
        let supported = self.check_supported(0, &base);

        if slot.proxy {
            self.textures.proxies.retain(|&(other, _), _| other != target as usize);
            if supported.is_ok() {
                self.textures.proxies.extend((0..levels).map(|level| (target as usize, level)).zip(shapes));
            }
            return Ok(());
        }
        ensure!(!matches!(texture, TextureRef::Named(0, _)), INVALID_VALUE, "texture is 0");
        ensure!(object.name != 0, INVALID_OPERATION, "the default texture cannot have immutable storage");
        object.check_mutable()?;
        supported?;
        let arrays = shapes.flat_map(|shape| std::iter::repeat_n(shape, faces(target))).map(ImageArray::new);
        let arrays = arrays.collect::<Result<_>>()?;
        object.lock().set_storage(arrays);
        self.texture_images_changed();
        Ok(())
    }
}
