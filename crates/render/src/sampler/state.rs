//! What a texture lookup reads: the images of a complete texture and how to filter them.

use std::sync::Arc;

use super::strips::StripCache;
use image::{Component, Image, Plane};
use simd::{I32, Mask, Simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    D1,
    D2,
    D3,
    Cube,
    /// Addressed in texels.
    Rectangle,
    /// The layers of both kinds of array are those of their images, and are the same on every level.
    D1Array,
    D2Array,
    /// One row of texels, which may be empty.
    Buffer,
    D2Multisample,
    D2MultisampleArray,
}

impl Target {
    /// The dimensions of each image.
    pub(super) fn dimensions(self) -> usize {
        match self {
            Self::D1 | Self::D1Array | Self::Buffer => 1,
            Self::D2 | Self::D2Array | Self::Cube | Self::Rectangle => 2,
            Self::D2Multisample | Self::D2MultisampleArray => 2,
            Self::D3 => 3,
        }
    }

    /// Whether r selects a layer.
    pub(super) fn is_array(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array | Self::D2MultisampleArray)
    }

    /// How many of the coordinates s, t and r select texels within a layer.
    pub(super) fn coordinates(self) -> usize {
        if self == Self::Cube { 3 } else { self.dimensions() }
    }

    /// The images of each level.
    pub(super) fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }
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

/// A comparison of an incoming value, on the left, with a stored or reference value. The three bits of a
/// variant's number are its [`Compare::outcomes`].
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
    /// Gaussian probes over the whole footprint, a level finer. It is for measuring the others by.
    Reference,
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
    /// The border colour of a texture of integers, signed or not, or of stencil. It is clamped here.
    pub border_integers: [u32; 4],
    pub min_lod: f32,
    pub max_lod: f32,
    /// The sum of the unit's and the object's bias.
    pub lod_bias: f32,
    /// The limit, on either side of zero, of the sum of `lod_bias` and a shader's bias.
    pub max_lod_bias: f32,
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
    /// Whether minification starts only at level 0.5 where its filter is sharper. OpenGL ES 3.0 always starts at 0.
    pub minifies_late: bool,
    pub seamless_cube: bool,
    /// EXT_texture_sRGB_decode: without it, sRGB texels are read as if they were linear.
    pub decodes_srgb: bool,
}

/// A complete texture, frozen for the draws that use it.
pub struct Texture {
    pub target: Target,
    /// The levels from the base level to the last that the filter may read: at least one, none empty but a buffer's,
    /// all of one format. A cube map has six images a level, in the order +x, -x, +y, -y, +z, -z.
    pub images: Vec<Arc<Image>>,
    /// What lookups read of the images.
    pub plane: Plane,
    /// Whether the images include a border of one texel along each of the target's dimensions.
    pub border: bool,
    /// The result in terms of the stored components, depth or stencil being red: the base format, the depth texture mode and
    /// EXT_texture_swizzle in one.
    pub swizzle: [Component; 4],
    pub sampler: Sampler,
    pub cache: StripCache,
}

impl Texture {
    /// Reports the probes that lookups took, which is how a texture earns its strips.
    pub fn count_probes(&self, probes: u64) {
        self.cache.count_probes(probes);
    }
}
