//! What a command's `target` means, and which object it reaches.

use std::sync::Arc;

use super::TextureObject;
use crate::gl::prelude::{Context, Error, GLenum, GLint, Name, Result, TextureRef, Token, bail, ensure, gl, tokens};
use render::sampler::Target;

/// In the order of declaration, so that `target as usize` is an index.
pub(super) const TARGETS: [Target; 10] = [
    Target::D1,
    Target::D2,
    Target::D3,
    Target::Cube,
    Target::Rectangle,
    Target::D1Array,
    Target::D2Array,
    Target::Buffer,
    Target::D2Multisample,
    Target::D2MultisampleArray,
];

tokens!(Target {
    TEXTURE_1D => D1,
    TEXTURE_2D => D2,
    TEXTURE_3D => D3,
    TEXTURE_CUBE_MAP => Cube,
    TEXTURE_RECTANGLE => Rectangle,
    TEXTURE_1D_ARRAY => D1Array,
    TEXTURE_2D_ARRAY => D2Array,
    TEXTURE_BUFFER => Buffer,
    TEXTURE_2D_MULTISAMPLE => D2Multisample,
    TEXTURE_2D_MULTISAMPLE_ARRAY => D2MultisampleArray,
});

/// The number of axes of each of the target's images, with that of an array's layers.
pub(super) const fn dimensions(target: Target) -> usize {
    match target {
        Target::D1 | Target::Buffer => 1,
        Target::D2 | Target::Cube | Target::Rectangle | Target::D1Array | Target::D2Multisample => 2,
        Target::D3 | Target::D2Array | Target::D2MultisampleArray => 3,
    }
}

/// The axis along which the program counts the layers of an array.
pub(super) const fn layer_axis(target: Target) -> Option<usize> {
    match target {
        Target::D1Array => Some(1),
        Target::D2Array | Target::D2MultisampleArray => Some(2),
        _ => None,
    }
}

pub(super) const fn is_multisample(target: Target) -> bool {
    matches!(target, Target::D2Multisample | Target::D2MultisampleArray)
}

/// Whether lookups filter the target's texels, rather than only fetch them.
pub(super) const fn is_filtered(target: Target) -> bool {
    !matches!(target, Target::Buffer) && !is_multisample(target)
}

pub(super) const fn has_mipmaps(target: Target) -> bool {
    is_filtered(target) && !matches!(target, Target::Rectangle)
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
    /// For the commands that move texels, which buffer and multisample textures do not have.
    pub fn parse(token: GLenum) -> Result<Self> {
        let parsed = Self::parse_any(token)?;
        ensure!(is_filtered(parsed.target), INVALID_ENUM, "target is {}, which has commands of its own", Name(token));
        Ok(parsed)
    }

    pub fn parse_any(token: GLenum) -> Result<Self> {
        let (target, face, proxy) = match token {
            gl::PROXY_TEXTURE_1D => (Target::D1, 0, true),
            gl::PROXY_TEXTURE_2D => (Target::D2, 0, true),
            gl::PROXY_TEXTURE_3D => (Target::D3, 0, true),
            gl::PROXY_TEXTURE_CUBE_MAP => (Target::Cube, 0, true),
            gl::PROXY_TEXTURE_RECTANGLE => (Target::Rectangle, 0, true),
            gl::PROXY_TEXTURE_1D_ARRAY => (Target::D1Array, 0, true),
            gl::PROXY_TEXTURE_2D_ARRAY => (Target::D2Array, 0, true),
            gl::PROXY_TEXTURE_2D_MULTISAMPLE => (Target::D2Multisample, 0, true),
            gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY => (Target::D2MultisampleArray, 0, true),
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
    fn size_limit(&self, target: Target) -> usize {
        match target {
            Target::D1 | Target::D2 | Target::D1Array | Target::D2Array => self.limits.texture_size,
            Target::D2Multisample | Target::D2MultisampleArray => self.limits.texture_size,
            Target::Buffer => self.limits.texture_buffer_size,
            Target::D3 => self.limits.texture_3d_size,
            Target::Cube => self.limits.cube_map_size,
            Target::Rectangle => self.limits.rectangle_size,
        }
    }

    /// The largest size of a level along each axis, without its border.
    pub(super) fn size_limits(&self, target: Target, level: usize) -> [usize; 3] {
        let side = self.size_limit(target) >> level;
        std::array::from_fn(|axis| if layer_axis(target) == Some(axis) { self.limits.array_layers } else { side })
    }

    /// The highest level that a texture of this target can have.
    pub(crate) fn last_texture_level(&self, target: Target) -> usize {
        if has_mipmaps(target) { self.size_limit(target).ilog2() as usize } else { 0 }
    }

    /// Makes the object of an unused name. EXT_direct_state_access does that before any further check, so the entry
    /// points call this first. A target that is no kind of texture makes nothing, and is the command's to refuse.
    pub(crate) fn make_named_texture(&self, texture: TextureRef) -> Result {
        let TextureRef::Named(name @ 1.., token) = texture else { return Ok(()) };
        let is_face = (gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&token);
        let target = if is_face { Some(Target::Cube) } else { Target::from_token(token) };
        match target.filter(|_| self.knows(token) && self.shared.textures.lock().get(name).is_none()) {
            Some(target) => self.named_texture(name, target).map(drop),
            None => Ok(()),
        }
    }

    /// The object that a command names.
    pub(super) fn texture_object(&self, texture: TextureRef, target: Target) -> Result<Arc<TextureObject>> {
        Ok(Arc::clone(match texture {
            TextureRef::Bound(_) => self.textures.bound(self.image_unit(None)?, target),
            TextureRef::Unit(unit, _) => self.textures.bound(self.image_unit(Some(unit))?, target),
            TextureRef::Named(0, _) => &self.textures.defaults[target as usize],
            TextureRef::Named(name, _) => return self.named_texture(name, target),
        }))
    }

    /// For the commands that act on a texture as a whole, none of which takes a buffer texture.
    pub(super) fn whole_texture(&self, texture: TextureRef) -> Result<Arc<TextureObject>> {
        let target = self.parse("target", texture.target())?;
        ensure!(
            target != Target::Buffer,
            INVALID_ENUM,
            "target is GL_TEXTURE_BUFFER, which has no parameters or mipmaps"
        );
        self.texture_object(texture, target)
    }

    pub(super) fn slot(&self, texture: TextureRef, target: ImageTarget, level: GLint) -> Result<Slot> {
        let ImageTarget { target, face, proxy } = target;
        let named = matches!(texture, TextureRef::Named(1.., _));
        ensure!(!(proxy && named), INVALID_OPERATION, "the target is a proxy, so texture must be 0");
        let object = self.texture_object(texture, target)?;
        let last = self.last_texture_level(target);
        ensure!((0..=last as GLint).contains(&level), INVALID_VALUE, "level is {level}, but must be 0 to {last}");
        Ok(Slot { object, face, level: level as usize, proxy })
    }
}
