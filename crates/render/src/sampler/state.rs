//! What a texture lookup reads: the images of a complete texture and how to filter them.

use std::sync::Arc;

use super::StripCache;
use image::{Component, Image};
use simd::{I32, Mask, Simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    D1,
    D2,
    D3,
    Cube,
    /// Addressed in texels.
    Rectangle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    Clamp,
    ClampToEdge,
    ClampToBorder,
    MirrorClamp,
    MirrorClampToEdge,
    MirrorClampToBorder,
}

/// How the texels under a filter are combined (EXT_texture_filter_minmax).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    WeightedAverage,
    Min,
    Max,
}

/// A comparison of an incoming value, on the left, with a stored or reference value. The variants are in the order
/// whose bits are [`Compare::outcomes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}

impl Compare {
    /// The result when the left side is less, equal and greater.
    #[inline(always)]
    pub const fn outcomes(self) -> [bool; 3] {
        let bits = self as u8;
        [bits & 1 != 0, bits & 2 != 0, bits & 4 != 0]
    }

    /// The lanes that pass, from those where the left side is less and those where the sides are equal.
    #[inline(always)]
    pub fn passing<S: Simd>(self, less: Mask<S>, equal: Mask<S>) -> Mask<S> {
        let outcomes = self.outcomes();
        (less & outcomes[0]) | (equal & outcomes[1]) | (!(less | equal) & outcomes[2])
    }

    #[inline(always)]
    pub fn test<S: Simd>(self, left: I32<S>, right: I32<S>) -> Mask<S> {
        self.passing(left.lt(right), left.eq(right))
    }
}

/// The user's choice of cost for EXT_texture_filter_anisotropic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AnisoQuality {
    /// The example in the extension's text: equal probes along a screen axis.
    Fastest,
    /// Gaussian probes along the major axis of the footprint.
    #[default]
    Balanced,
    /// As `Balanced`, with more probes.
    Nicest,
}

/// Filtering state, with the context's limits already applied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    pub mag_filter: Filter,
    /// The filter within a level, when minified.
    pub min_filter: Filter,
    /// The filter between levels, if the minification filter uses mipmaps.
    pub mip_filter: Option<Filter>,
    pub wrap: [Wrap; 3],
    /// As the program gave it; it is clamped here if the texture is fixed-point. Red stands for luminance and depth.
    pub border_color: [f32; 4],
    pub min_lod: f32,
    pub max_lod: f32,
    /// The unit's and the object's bias, added and clamped to the limit.
    pub lod_bias: f32,
    /// SGIX_texture_lod_bias, for s, t and r.
    pub axis_bias: [f32; 3],
    /// EXT_texture_filter_anisotropic: 1 to 16.
    pub max_anisotropy: f32,
    pub aniso_quality: AnisoQuality,
    /// SGIX_texture_mipmap_anisotropic: 1 to 16. Above 1, it overrides `max_anisotropy`.
    pub mipmap_anisotropy: u32,
    pub reduction: Reduction,
    /// Ignored unless the texture holds depth.
    pub compare: Option<Compare>,
    pub seamless_cube: bool,
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            mag_filter: Filter::Linear,
            min_filter: Filter::Nearest,
            mip_filter: Some(Filter::Linear),
            wrap: [Wrap::Repeat; 3],
            border_color: [0.0; 4],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            axis_bias: [0.0; 3],
            max_anisotropy: 1.0,
            aniso_quality: AnisoQuality::Balanced,
            mipmap_anisotropy: 1,
            reduction: Reduction::WeightedAverage,
            compare: None,
            seamless_cube: false,
        }
    }
}

/// A complete texture, frozen for the draws that use it.
pub struct Texture {
    pub target: Target,
    /// The levels from the base level to the last that the filter may read: at least one, none empty, all of one
    /// format. A cube map has six images a level, in the order +x, -x, +y, -y, +z, -z.
    pub images: Vec<Arc<Image>>,
    /// Whether the images include a border of one texel along each of the target's dimensions.
    pub border: bool,
    /// The result in terms of the stored components, depth being red: the base format, the depth texture mode and
    /// EXT_texture_swizzle in one.
    pub swizzle: [Component; 4],
    pub sampler: Sampler,
    pub cache: StripCache,
}
