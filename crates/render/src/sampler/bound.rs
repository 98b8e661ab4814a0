//! A texture whose images are locked for a flush, with all that follows from its state worked out once.

use super::address::{Rounding, Wrapping};
use super::strips::Strips;
use super::{AnisoQuality, Filter, Reduction, Target, Texture, Wrap};
use image::Component::{Alpha, Blue, Green, One, Red};
use image::{Encoding, Format};
use simd::{Lanes, Table, saturate};

/// How the footprint of a pixel becomes probes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// One filter on one level, so the footprint does not matter.
    Fixed,
    Isotropic,
    /// The formula of SGIX_texture_mipmap_anisotropic, which is also the example of EXT_texture_filter_anisotropic.
    ScreenAxis {
        degree: f32,
    },
    /// Gaussian probes along the major axis, `density` of them for each unit of the ratio of the axes.
    Ellipse {
        degree: f32,
        density: f32,
    },
}

impl Scheme {
    pub(super) fn has_probes(self) -> bool {
        !matches!(self, Self::Fixed | Self::Isotropic)
    }
}

pub struct Bound<'a> {
    pub(super) texture: &'a Texture,
    /// The words of each of the texture's images.
    pub(super) tables: &'a [Table<'a>],
    /// Its strips, if they are read instead, and for each face where its levels start in them.
    pub(super) strips: Option<Table<'a>>,
    pub(super) strip_starts: &'a [Lanes],
    /// Whether it is too large to stay in the cache, and so worth prefetching.
    pub(super) is_large: bool,
    /// Whether the texels are filtered as bytes, and not as floats.
    pub(super) filters_bytes: bool,
    pub(super) format: Format,
    /// The bits that a result of bytes must have set, if that is all that its swizzle does.
    pub(super) swizzle_bits: Option<i32>,
    pub(super) faces: usize,
    pub(super) last_level: usize,
    /// Of the base level, without the border.
    pub(super) size: [i32; 3],
    /// Texels of border along each axis.
    pub(super) border: [i32; 3],
    /// From derivatives of coordinates to those of texels, with the biases of SGIX_texture_lod_bias.
    pub(super) slope_scale: [f32; 3],
    pub(super) wrap: [Wrapping; 3],
    pub(super) rounding: Rounding,
    pub(super) border_color: [f32; 4],
    /// The same as a texel, for a format of one word.
    pub(super) border_word: i32,
    pub(super) reads_border_color: bool,
    pub(super) scheme: Scheme,
    pub(super) seamless: bool,
    /// The commonest case, which has kernels of its own: 2D, repeating, a power of two, one word a texel and
    /// without a border.
    pub(super) tiled: bool,
}

impl<'a> Bound<'a> {
    /// `precise` keeps more than 8 bits from an 8-bit texture. It reads nothing until it is given its texels.
    pub fn new(texture: &'a Texture, precise: bool) -> Self {
        let (sampler, base) = (&texture.sampler, &texture.images[0]);
        let dimensions = match texture.target {
            Target::D1 => 1,
            Target::D3 => 3,
            _ => 2,
        };
        let faces = if texture.target == Target::Cube { 6 } else { 1 };
        let border = [0, 1, 2].map(|axis| i32::from(texture.border && axis < dimensions));
        let stored = [base.width, base.height, base.layers];
        let size = [0, 1, 2].map(|axis| (stored[axis] as i32 - 2 * border[axis]).max(1));
        let slope_scale = [0, 1, 2].map(|axis| {
            let texels = if texture.target == Target::Rectangle { 1.0 } else { size[axis] as f32 };
            let bias = sampler.axis_bias[axis];
            if axis >= dimensions { 0.0 } else { texels * if bias == 0.0 { 1.0 } else { libm::exp2f(bias) } }
        });
        let seamless = sampler.seamless_cube && texture.target == Target::Cube;
        // A seamless lookup addresses like `CLAMP`, and takes the neighbouring face where that takes the border.
        // An axis that the texture lacks has one texel, to which any coordinate is clamped.
        let wrap = [0, 1, 2].map(|axis| match axis < dimensions {
            true if seamless => Wrapping::new(Wrap::Clamp),
            true => Wrapping::new(sampler.wrap[axis]),
            false => Wrapping::new(Wrap::ClampToEdge),
        });
        let reads_border_color = !texture.border && !seamless && wrap.iter().any(Wrapping::reaches_border);
        let averages = sampler.reduction == Reduction::WeightedAverage;
        let clamp = |value: f32| if base.format.is_float() { value } else { saturate(value) };
        Self {
            texture,
            tables: &[],
            strips: None,
            strip_starts: &[],
            is_large: size[0] * size[1] > 128 * 256,
            filters_bytes: match base.format.encoding {
                Encoding::Unorm8 => !(precise && averages),
                Encoding::Srgb8 => !precise && averages && !reads_border_color,
                _ => false,
            },
            format: base.format,
            swizzle_bits: match texture.swizzle {
                [Red, Green, Blue, Alpha] => Some(0),
                [Red, Green, Blue, One] => Some(0xFF << 24),
                _ => None,
            },
            faces,
            last_level: texture.images.len() / faces - 1,
            size,
            border,
            slope_scale,
            wrap,
            rounding: Rounding::new(size[0].max(size[1]), averages),
            border_color: sampler.border_color.map(clamp),
            border_word: match (base.format.channels.has_depth(), base.format.is_float()) {
                (true, true) => (sampler.border_color[0] + 0.0).to_bits() as i32,
                (true, false) => base.format.encode_depth(sampler.border_color[0]) as i32,
                (false, _) => i32::from_le_bytes(sampler.border_color.map(|value| (value * 255.0 + 0.5) as u8)),
            },
            reads_border_color,
            scheme: Self::scheme(texture),
            seamless,
            tiled: texture.target == Target::D2
                && !texture.border
                && base.format.words() == 1
                && (0..2).all(|axis| wrap[axis].repeats && size[axis].count_ones() == 1),
        }
    }

    fn scheme(texture: &Texture) -> Scheme {
        let sampler = &texture.sampler;
        let degree = sampler.max_anisotropy.min(16.0);
        if sampler.mipmap_anisotropy > 1 {
            Scheme::ScreenAxis { degree: sampler.mipmap_anisotropy.min(16) as f32 }
        } else if degree > 1.0 {
            match sampler.aniso_quality {
                AnisoQuality::Fastest => Scheme::ScreenAxis { degree: libm::ceilf(degree) },
                AnisoQuality::Balanced => Scheme::Ellipse { degree, density: 0.9 },
                AnisoQuality::Nicest => Scheme::Ellipse { degree, density: 1.5 },
            }
        } else if sampler.min_filter == sampler.mag_filter
            && (sampler.mip_filter.is_none() || texture.images.len() == 1)
        {
            Scheme::Fixed
        } else {
            Scheme::Isotropic
        }
    }

    /// The level of detail up to which the texture is magnified (3.8.9).
    pub(super) fn magnified_up_to(&self) -> f32 {
        let sampler = &self.texture.sampler;
        let sharper_when_minified = sampler.mag_filter == Filter::Linear && sampler.min_filter == Filter::Nearest;
        if sharper_when_minified && sampler.mip_filter.is_some() { 0.5 } else { 0.0 }
    }

    pub fn image_count(&self) -> usize {
        self.texture.images.len()
    }

    /// Gives it the words of each of the texture's images, and what [`Self::earned_strips`] returned.
    pub fn set_texels(&mut self, tables: &'a [Table<'a>], strips: Option<&'a Strips>) {
        self.tables = tables;
        if let Some(strips) = strips {
            (self.strips, self.strip_starts) = (Some(Table::new(&strips.words)), &strips.starts);
        }
    }

    /// Whether a lookup reads the third coordinate.
    pub fn uses_r(&self) -> bool {
        matches!(self.texture.target, Target::D3 | Target::Cube)
            || (self.format.channels.has_depth() && self.texture.sampler.compare.is_some())
    }

    /// Whether the coordinates are divided by q. A cube map takes only their direction.
    pub fn is_projective(&self) -> bool {
        self.texture.target != Target::Cube
    }

    /// Whether every result lies in 0 to 1.
    pub fn is_normalized(&self) -> bool {
        !self.format.is_float()
    }
}
