//! What a command's `target` means, and which object it reaches.

use std::sync::Arc;

use super::TextureObject;
use crate::gl::prelude::*;
use render::sampler::Target;

/// In the order of declaration, so that `target as usize` is an index.
pub(super) const TARGETS: [Target; 5] = [Target::D1, Target::D2, Target::D3, Target::Cube, Target::Rectangle];

tokens!(Target {
    TEXTURE_1D => D1,
    TEXTURE_2D => D2,
    TEXTURE_3D => D3,
    TEXTURE_CUBE_MAP => Cube,
    TEXTURE_RECTANGLE => Rectangle,
});

/// The number of axes of each of the target's images.
pub(super) const fn dimensions(target: Target) -> usize {
    match target {
        Target::D1 => 1,
        Target::D2 | Target::Cube | Target::Rectangle => 2,
        Target::D3 => 3,
    }
}

pub(super) const fn faces(target: Target) -> usize {
    if matches!(target, Target::Cube) { 6 } else { 1 }
}

/// A target that names one set of mipmap arrays: a cube map's face rather than the cube map, or a proxy.
#[derive(Clone, Copy)]
pub(super) struct ImageTarget {
    pub target: Target,
    pub face: usize,
    pub proxy: bool,
}

impl ImageTarget {
    pub fn parse(token: GLenum) -> Result<Self> {
        let (target, face, proxy) = match token {
            gl::PROXY_TEXTURE_1D => (Target::D1, 0, true),
            gl::PROXY_TEXTURE_2D => (Target::D2, 0, true),
            gl::PROXY_TEXTURE_3D => (Target::D3, 0, true),
            gl::PROXY_TEXTURE_CUBE_MAP => (Target::Cube, 0, true),
            gl::PROXY_TEXTURE_RECTANGLE => (Target::Rectangle, 0, true),
            gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => {
                (Target::Cube, (token - gl::TEXTURE_CUBE_MAP_POSITIVE_X) as usize, false)
            }
            gl::TEXTURE_CUBE_MAP => bail!(INVALID_ENUM, "target is GL_TEXTURE_CUBE_MAP, but must be one of its faces"),
            _ => (Target::from_token(token).ok_or_else(|| Error::bad_enum("target", token))?, 0, false),
        };
        Ok(Self { target, face, proxy })
    }

    /// For a command that takes images of `axes` dimensions.
    pub fn with_dimensions(self, axes: usize) -> Result<Self> {
        let has = dimensions(self.target);
        ensure!(has == axes, INVALID_ENUM, "the target's images are {has}D, but the command takes {axes}D images");
        Ok(self)
    }

    /// For a command that needs texels.
    pub fn not_proxy(self) -> Result<Self> {
        ensure!(!self.proxy, INVALID_ENUM, "the target is a proxy, which has no texels");
        Ok(self)
    }
}

/// One image array of an object, whether or not it is defined.
pub(super) struct Slot {
    pub object: Arc<TextureObject>,
    pub face: usize,
    pub level: usize,
    pub proxy: bool,
}

impl Context {
    /// The largest width, height or depth of level 0, without its border.
    pub(super) fn size_limit(&self, target: Target) -> usize {
        match target {
            Target::D1 | Target::D2 => self.limits.texture_size,
            Target::D3 => self.limits.texture_3d_size,
            Target::Cube => self.limits.cube_map_size,
            Target::Rectangle => self.limits.rectangle_size,
        }
    }

    /// The highest level that a texture of this target can have.
    pub(crate) fn last_texture_level(&self, target: Target) -> usize {
        if target == Target::Rectangle { 0 } else { self.size_limit(target).ilog2() as usize }
    }

    /// The unit that a `glMultiTex*EXT` command names, or else the active one. EXT_direct_state_access has an error of
    /// its own for a unit beyond the limit.
    pub(crate) fn multi_tex_unit(&self, texunit: Option<GLenum>) -> Result<usize> {
        let units = self.limits.texture_units;
        if let Some(unit) = texunit.and_then(|token| token.checked_sub(gl::TEXTURE0)) {
            ensure!((unit as usize) < units, INVALID_OPERATION, "the unit is {unit}, but there are {units} of them");
        }
        self.texture_unit(texunit)
    }

    /// The object that a command names. EXT_direct_state_access makes one for an unused name, even if the
    /// command then fails.
    pub(super) fn texture_object(&self, texture: TextureRef, target: Target) -> Result<Arc<TextureObject>> {
        Ok(Arc::clone(match texture {
            TextureRef::Bound(_) => self.textures.bound(self.active_texture, target),
            TextureRef::Unit(unit, _) => self.textures.bound(self.multi_tex_unit(Some(unit))?, target),
            TextureRef::Named(0, _) => &self.textures.defaults[target as usize],
            TextureRef::Named(name, _) => return self.named_texture(name, target),
        }))
    }

    /// For the commands that act on a texture as a whole.
    pub(super) fn whole_texture(&self, texture: TextureRef) -> Result<Arc<TextureObject>> {
        self.texture_object(texture, self.parse("target", texture.target())?)
    }

    pub(super) fn slot(&self, texture: TextureRef, target: ImageTarget, level: GLint) -> Result<Slot> {
        let ImageTarget { target, face, proxy } = target;
        let named = matches!(texture, TextureRef::Named(1.., _));
        ensure!(!(proxy && named), INVALID_OPERATION, "the target is a proxy, so texture must be 0");
        let (object, last) = (self.texture_object(texture, target)?, self.last_texture_level(target));
        ensure!((0..=last as GLint).contains(&level), INVALID_VALUE, "level is {level}, but must be 0 to {last}");
        Ok(Slot { object, face, level: level as usize, proxy })
    }
}
