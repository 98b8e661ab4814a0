//! Whether a texture can be used (3.8.10), and the frozen form in which the sampler gets it.

use std::fmt;
use std::sync::Arc;

use super::level::Shape;
use super::object::Description;
use super::parameters::DepthStencilMode;
use super::target::{faces, is_filtered};
use crate::gl::prelude::{GLenum, Name, gl};
use image::{Channels, Component, Plane};
use render::sampler::{Filter, Reduction, Sampler, Target, Texture};

/// Why a texture is not complete.
pub(super) enum Incomplete {
    /// `face` is that of a cube map.
    Array {
        face: Option<usize>,
        level: usize,
        fault: Fault,
    },
    BaseAboveMax {
        base: usize,
        max: usize,
    },
    /// A sampler object holds this value, which a rectangle texture would refuse.
    Sampler(GLenum),
    /// The filters would average integers or stencil.
    AveragesIntegers,
    /// OpenGL ES 3.0 filters depths only after a comparison.
    AveragesDepths,
    /// The context lacks the extension that filters these floats.
    AveragesFloats,
    /// OpenGL ES 2.0 limits the use of such sizes.
    NoPowerOfTwo,
    /// Fixed-function texturing has met integers or stencil.
    NeedsShader,
    /// There is no room for the copy of a buffer.
    OutOfMemory,
}

pub(super) enum Fault {
    NoBase,
    Missing,
    Size { is: [usize; 3], wanted: [usize; 3] },
    Format { is: GLenum, wanted: GLenum },
    Border,
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Array { face: None, level, fault } => write!(f, "level {level} {fault}"),
            Self::Array { face: Some(face), level, fault } => {
                write!(f, "level {level} of {} {fault}", Name(gl::TEXTURE_CUBE_MAP_POSITIVE_X + *face as GLenum))
            }
            Self::BaseAboveMax { base, max } => write!(f, "the base level {base} is above the maximum level {max}"),
            Self::Sampler(token) => write!(f, "its sampler has {}, which a rectangle texture cannot use", Name(*token)),
            Self::AveragesIntegers => {
                write!(f, "it holds integers or stencil, which need nearest filters or the reduction GL_MIN or GL_MAX")
            }
            Self::AveragesDepths => write!(f, "it holds depths, which need nearest filters or a comparison"),
            Self::AveragesFloats => write!(f, "it holds floats, which need nearest filters in this context"),
            Self::NoPowerOfTwo => {
                write!(f, "a side is no power of two, so it needs GL_CLAMP_TO_EDGE and a filter without mipmaps")
            }
            Self::NeedsShader => write!(f, "it holds integers or stencil, which only a shader can read"),
            Self::OutOfMemory => write!(f, "there is no memory for a copy of its buffer"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::NoBase => write!(f, "is the base level, but has no image"),
            Self::Missing => write!(f, "has no image, but the minification filter uses mipmaps"),
            Self::Size { is: [w, h, d], wanted: [x, y, z] } => write!(f, "is {w}x{h}x{d}, but must be {x}x{y}x{z}"),
            Self::Format { is, wanted } => write!(f, "is {}, but the base level is {}", Name(is), Name(wanted)),
            Self::Border => write!(f, "differs from the base level in its border"),
        }
    }
}

fn mismatch(is: &Shape, wanted: &Shape) -> Option<Fault> {
    if is.token() != wanted.token() {
        Some(Fault::Format { is: is.token(), wanted: wanted.token() })
    } else if is.border != wanted.border {
        Some(Fault::Border)
    } else {
        (is.size != wanted.size).then_some(Fault::Size { is: is.size, wanted: wanted.size })
    }
}

pub(super) fn gives_integers(texture: &Texture) -> bool {
    texture.plane == Plane::Stencil || texture.images[0].format.is_integer()
}

/// What is left of a sampler where texels are only fetched.
fn unfiltered(sampler: Sampler) -> Sampler {
    let nearest = Sampler { mag_filter: Filter::Nearest, min_filter: Filter::Nearest, mip_filter: None, ..sampler };
    Sampler { max_anisotropy: 1.0, mipmap_anisotropy: 1, compare: None, ..nearest }
}

/// Integers have a least and a greatest, but no mean (EXT_texture_filter_minmax).
fn for_integers(sampler: Sampler) -> std::result::Result<Sampler, Incomplete> {
    if sampler.reduction != Reduction::WeightedAverage {
        return Ok(sampler);
    }
    if [Some(sampler.mag_filter), Some(sampler.min_filter), sampler.mip_filter].contains(&Some(Filter::Linear)) {
        return Err(Incomplete::AveragesIntegers);
    }
    Ok(Sampler { max_anisotropy: 1.0, mipmap_anisotropy: 1, ..sampler })
}

impl Description {
    /// The texture as `sampler` sees it. Asking again costs a comparison.
    #[inline]
    pub fn freeze(&mut self, sampler: &Sampler) -> std::result::Result<Arc<Texture>, Incomplete> {
        match self.frozen.iter().flatten().find(|(asked, _)| asked == sampler) {
            Some((_, texture)) => Ok(Arc::clone(texture)),
            None => self.freeze_anew(sampler),
        }
    }

    fn freeze_anew(&mut self, asked: &Sampler) -> std::result::Result<Arc<Texture>, Incomplete> {
        let mut sampler = if is_filtered(self.target) { *asked } else { unfiltered(*asked) };
        let (base, count) = self.complete_levels(sampler.mip_filter.is_some())?;
        let plane = self.sampled_plane(base.channels());
        sampler.compare = sampler.compare.filter(|_| plane == Plane::Depth);
        self.rules.check(&base, &sampler)?;
        if plane == Plane::Stencil || base.format.format.is_integer() {
            sampler = for_integers(sampler)?;
        }
        let first = self.level_range().0;
        let arrays = (first..first + count).flat_map(|level| (0..faces(self.target)).map(move |face| (face, level)));
        let arrays = arrays.map(|(face, level)| self.level(face, level));
        let texture = Arc::new(Texture {
            target: self.target,
            images: arrays.map(|array| Arc::clone(&array.expect("the levels in use are complete").image)).collect(),
            plane,
            border: base.has_border(),
            swizzle: self.swizzle(base.channels()),
            sampler,
            cache: Default::default(),
        });
        self.frozen = [Some((*asked, Arc::clone(&texture))), self.frozen[0].take()];
        Ok(texture)
    }

    /// The shape of the base level and the number of levels in use, provided that they are all consistent.
    pub fn complete_levels(&self, mipmapped: bool) -> std::result::Result<(Shape, usize), Incomplete> {
        let (first, max) = self.level_range();
        let at = |face, level, fault| Incomplete::Array {
            face: (self.target == Target::Cube).then_some(face),
            level,
            fault,
        };
        let base = self
            .level(0, first)
            .map(|array| array.shape)
            .filter(|shape| !shape.is_empty() || self.target == Target::Buffer);
        let base = base.ok_or_else(|| at(0, first, Fault::NoBase))?;
        if mipmapped && first > max {
            return Err(Incomplete::BaseAboveMax { base: first, max });
        }
        let last = if mipmapped { max } else { first };
        let mut count = 0;
        for (level, wanted) in (first..=last).zip(base.mipmaps()) {
            for face in 0..faces(self.target) {
                let fault = match self.level(face, level) {
                    Some(array) => mismatch(&array.shape, &wanted),
                    None => Some(if level == first { Fault::NoBase } else { Fault::Missing }),
                };
                if let Some(fault) = fault {
                    return Err(at(face, level, fault));
                }
            }
            count += 1;
        }
        Ok((base, count))
    }

    /// The base format that the texture function sees, when `stored` is that of the images.
    pub fn applied_format(&self, stored: Channels) -> Channels {
        match self.sampled_plane(stored) {
            Plane::Color => stored,
            Plane::Depth => self.parameters.view.depth_mode.channels(),
            Plane::Stencil => Channels::Red,
        }
    }

    fn sampled_plane(&self, stored: Channels) -> Plane {
        match stored {
            Channels::Stencil => Plane::Stencil,
            Channels::DepthStencil if self.parameters.view.depth_stencil_mode == DepthStencilMode::Stencil => {
                Plane::Stencil
            }
            Channels::Depth | Channels::DepthStencil => Plane::Depth,
            _ => Plane::Color,
        }
    }

    /// Table 3.21, then EXT_texture_swizzle.
    fn swizzle(&self, stored: Channels) -> [Component; 4] {
        let source = self.applied_format(stored).sampled().map(|component| match component {
            Component::Alpha if stored.has_depth() => Component::Red,
            other => other,
        });
        self.parameters.view.swizzle.map(|component| match component {
            Component::Zero | Component::One => component,
            _ => source[component as usize],
        })
    }
}
