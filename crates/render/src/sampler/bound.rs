//! A texture whose images are locked for a flush, with all that follows from its state worked out once.

use std::sync::Arc;

use super::direct::Shortcut;
use super::log::LookupLog;
use super::state::{AnisoQuality, Compare, Reduction, Sampler, Target, Texture, Wrap};
use super::strips::{Margin, Strips};
use super::wrap::{Rounding, Wrapping};
use image::Component::{Alpha, Blue, Green, One, Red};
use image::{Channels, Class, Encoding, Format, OutOfMemory, Plane, Workers};
use simd::{Gather, I32, OnDemand, OnDemandTables, Simd, Table, each, saturate};

/// The greatest degree of anisotropy.
const MAX_DEGREE: u32 = 16;
/// A base level with more texels than this does not stay in the cache.
const CACHED_TEXELS: i32 = 128 * 256;

/// The [`Bound::cell_shift`] of a cell of one word.
const WORD_SHIFT: i32 = 2;

/// How the footprint of a pixel becomes probes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// One filter on one level, so the footprint does not matter.
    BaseLevel,
    Isotropic,
    /// The formula of SGIX_texture_mipmap_anisotropic, which is also the example of EXT_texture_filter_anisotropic.
    ScreenAxis {
        degree: f32,
    },
    /// Gaussian probes along the major axis, `density` of them for each unit of the ratio of the axes.
    MajorAxis {
        degree: f32,
        density: f32,
    },
    /// Several such lines side by side, of probes that are half as wide.
    WholeEllipse {
        degree: f32,
    },
}

impl Scheme {
    pub(super) fn of(sampler: &Sampler, last_level: usize) -> Self {
        let degree = sampler.max_anisotropy.min(MAX_DEGREE as f32);
        if sampler.mipmap_anisotropy > 1 {
            Self::ScreenAxis { degree: sampler.mipmap_anisotropy.min(MAX_DEGREE) as f32 }
        } else if degree > 1.0 {
            match sampler.aniso_quality {
                AnisoQuality::Fastest => Self::ScreenAxis { degree: libm::ceilf(degree) },
                AnisoQuality::Balanced => Self::MajorAxis { degree, density: 0.9 },
                AnisoQuality::Nicest => Self::MajorAxis { degree, density: 1.5 },
                AnisoQuality::Reference => Self::WholeEllipse { degree },
            }
        } else {
            Self::isotropic(sampler, last_level)
        }
    }

    /// The scheme without anisotropy.
    #[inline]
    pub(super) fn isotropic(sampler: &Sampler, last_level: usize) -> Self {
        let one_level = sampler.mip_filter.is_none() || last_level == 0;
        if one_level && sampler.min_filter == sampler.mag_filter { Self::BaseLevel } else { Self::Isotropic }
    }

    /// Whether a level may get more than one line of probes.
    #[inline(always)]
    pub(super) fn has_several_lines(self) -> bool {
        matches!(self, Self::WholeEllipse { .. })
    }

    /// Whether a level may get more than one probe.
    #[inline(always)]
    pub(super) fn is_anisotropic(self) -> bool {
        !matches!(self, Self::BaseLevel | Self::Isotropic)
    }
}

/// The words of a texture's plane in one image.
#[derive(Clone, Copy)]
pub enum ImageWords<'a> {
    Complete(&'a [u32]),
    Incomplete(OnDemand<'a>),
}

/// A texture that is ready for lookups.
pub struct Bound<'a> {
    pub(super) texture: &'a Texture,
    /// The words of each of the texture's images.
    pub(super) tables: Vec<Table<'a>>,
    /// The images whose cells are yet to be made. Their `tables` are stand-ins, and addresses in those must be redirected.
    pub(super) incomplete: OnDemandTables<'a>,
    /// The same texels in a faster layout, if the texture has earned that.
    pub(super) strips: Option<Arc<Strips>>,
    /// What the texels are read as.
    pub(super) format: Format,
    /// [`Format::is_narrow`].
    pub(super) is_narrow: bool,
    /// The logarithm of the bytes of a cell.
    pub(super) cell_shift: i32,
    /// The same in the unit of a [`Self::gather`]: bytes for cells smaller than a word, and otherwise words.
    pub(super) index_shift: i32,
    /// For each component of a cell, its place among red, green, blue and alpha. Only the stored ones count.
    pub(super) places: [usize; 4],
    /// Whether the results go to a buffer of more than 8 bits.
    pub(super) precise: bool,
    /// [`Self::can_filter_bytes`], without and with the wish for more than 8 bits.
    filters_bytes: [bool; 2],
    /// Whether it is too large to stay in the cache, and so worth prefetching.
    pub(super) is_large: bool,
    /// The same for the slices of a 3D texture together.
    pub(super) is_large_volume: bool,
    /// The bits that a result of bytes must have set, if that is all that its swizzle does.
    pub(super) swizzle_bits: Option<i32>,
    pub(super) faces: usize,
    /// Counted from the base level.
    pub(super) last_level: usize,
    /// Of the base level, without the border.
    pub(super) size: [i32; 3],
    /// A coordinate's unit is the size of a level, up to this. It is 1 for a rectangle, and otherwise no limit.
    pub(super) most_texels_per_unit: i32,
    /// Texels of border along each axis.
    pub(super) border: [i32; 3],
    /// From derivatives of coordinates to those of texels, with the biases of SGIX_texture_lod_bias.
    pub(super) derivative_scale: [f32; 3],
    pub(super) wrap: [Wrapping; 3],
    pub(super) rounding: Rounding,
    /// For a format of integers, these are the floats with their bits.
    pub(super) border_color: [f32; 4],
    /// The border colour as a texel, for a format of one word.
    pub(super) border_word: i32,
    pub(super) reads_border_color: bool,
    pub(super) scheme: Scheme,
    pub(super) seamless: bool,
    /// The commonest case, which has kernels of its own: 2D, repeating, a power of two, one word a cell and
    /// without a border.
    pub(super) tiled: bool,
    pub(super) shortcut: Shortcut,
    /// How many components a cell has room for, if it holds colours whose components are a [`super::components::Field`].
    pub(super) plain_components: Option<u8>,
    pub log: Option<&'a LookupLog>,
}

impl<'a> Bound<'a> {
    /// `images` has the words of the texture's plane in each image. `precise` keeps more than 8 bits from an 8-bit texture.
    /// If the time has come to make the texture's strips, `workers` make them.
    pub fn new(
        texture: &'a Texture,
        images: &[ImageWords<'a>],
        precise: bool,
        workers: Workers,
    ) -> Result<Self, OutOfMemory> {
        assert_eq!(images.len(), texture.images.len(), "each image of a bound texture is locked");
        let mut tables = Vec::new();
        tables.try_reserve_exact(images.len()).map_err(|_| OutOfMemory)?;
        let mut incomplete = OnDemandTables::default();
        for &words in images {
            tables.push(match words {
                ImageWords::Complete(words) => Table::new(words),
                ImageWords::Incomplete(words) => incomplete.add(words)?,
            });
        }

        let sampler = &texture.sampler;
        let base = &texture.images[0];
        let format = format_as_read(texture);
        let cell_shift = format.cell_bytes().ilog2() as i32;
        let faces = texture.target.faces();
        let last_level = texture.images.len() / faces - 1;
        let border = [0, 1, 2].map(|axis| i32::from(texture.border && axis < texture.target.dimensions()));
        let stored_size = [base.width, base.height, base.layers];
        let size = [0, 1, 2].map(|axis| (stored_size[axis] as i32 - 2 * border[axis]).max(1));
        let seamless = sampler.seamless_cube && texture.target == Target::Cube;
        let wrap = [0, 1, 2].map(|axis| Wrapping::new(wrap_mode(texture, axis, seamless)));
        let reads_border_color = !texture.border && !seamless && wrap.iter().any(Wrapping::reaches_border);
        let border_word = border_word(format, sampler.border_color);

        // Integers cannot be averaged, so they get one probe of the nearest texel.
        let averages_integers = format.is_integer() && sampler.reduction == Reduction::WeightedAverage;
        let scheme =
            if averages_integers { Scheme::isotropic(sampler, last_level) } else { Scheme::of(sampler, last_level) };

        // Strips hold the border colour in 8 bits, which is too few for floats.
        let holds_all = matches!(format.encoding, Encoding::Unorm8 | Encoding::Srgb8) && !reads_border_color;
        let suits_strips = (holds_all || can_filter_bytes(texture, scheme, precise, reads_border_color))
            && !texture.border
            && incomplete.is_empty()
            && matches!(texture.target, Target::D1 | Target::D2 | Target::Rectangle | Target::Cube);
        let margin = Margin { repeats: [wrap[0].repeats, wrap[1].repeats], border_word: border_word as u32 };
        let make_strips = |spare| Strips::new(&texture.images, images, faces, margin, workers, spare);
        let strips = if suits_strips { texture.cache.earned(&texture.images, make_strips) } else { None };

        let mut bound = Self {
            log: None,
            shortcut: Shortcut::None,
            plain_components: plain_components(format),
            texture,
            tables,
            incomplete,
            strips,
            format,
            is_narrow: format.is_narrow(),
            cell_shift,
            index_shift: if cell_shift < WORD_SHIFT { cell_shift } else { cell_shift - WORD_SHIFT },
            places: match format.channels {
                Channels::Alpha => [3, 0, 1, 2],
                Channels::LuminanceAlpha => [0, 3, 1, 2],
                _ => [0, 1, 2, 3],
            },
            precise,
            filters_bytes: [false, true].map(|precise| can_filter_bytes(texture, scheme, precise, reads_border_color)),
            is_large_volume: texture.target == Target::D3 && size[0] * size[1] > CACHED_TEXELS / size[2],
            is_large: size[0] * size[1] > CACHED_TEXELS,
            swizzle_bits: match texture.swizzle {
                [Red, Green, Blue, Alpha] => Some(0),
                [Red, Green, Blue, One] => Some(0xFF << 24),
                _ => None,
            },
            faces,
            last_level,
            size,
            most_texels_per_unit: if texture.target == Target::Rectangle { 1 } else { i32::MAX },
            border,
            derivative_scale: [0, 1, 2].map(|axis| derivative_scale(texture, axis, size[axis])),
            wrap,
            rounding: Rounding::new(size[0].max(size[1]), sampler.reduction),
            border_color: border_color(format, sampler),
            border_word,
            reads_border_color,
            scheme,
            seamless,
            tiled: texture.target == Target::D2
                && !texture.border
                && format.words() == 1
                && !format.is_narrow()
                && (0..2).all(|axis| wrap[axis].repeats && size[axis].count_ones() == 1),
        };
        if bound.incomplete.is_empty() {
            bound.shortcut = Shortcut::of(&bound);
        }
        Ok(bound)
    }

    /// Whether the texels can be filtered as bytes, and not as floats.
    #[inline]
    pub(super) fn can_filter_bytes(&self, precise: bool) -> bool {
        self.filters_bytes[usize::from(precise)]
    }

    /// Reads cells from one of the texture's images for each quad.
    #[inline(always)]
    pub(super) fn gather<S: Simd>(&self, images: [usize; 4]) -> Gather<'a, S> {
        let gather = Gather::per_quad(each!(quad in 4 => self.tables[images[quad]]));
        if self.cell_shift < WORD_SHIFT { gather.by_bytes() } else { gather }
    }

    /// How far a [`Self::gather`] has to go to pass this many cells.
    #[inline(always)]
    pub(super) fn index_of_cell<S: Simd>(&self, texels: I32<S>) -> I32<S> {
        texels << (self.index_shift & 3)
    }

    /// The depth comparison, if the texture holds depths and has one.
    #[inline]
    pub(super) fn compare(&self) -> Option<Compare> {
        self.texture.sampler.compare.filter(|_| self.format.channels.has_depth())
    }

    /// Whether a lookup reads the third coordinate.
    #[inline]
    pub fn uses_r(&self) -> bool {
        self.texture.target.coordinates() == 3 || self.texture.target.is_array() || self.compare().is_some()
    }

    /// Whether the coordinates are divided by q. A cube map takes only their direction.
    pub fn is_projective(&self) -> bool {
        self.texture.target != Target::Cube
    }

    /// Whether every result lies in 0 to 1.
    pub fn is_normalized(&self) -> bool {
        self.format.class() == Class::Unorm
    }
}

fn format_as_read(texture: &Texture) -> Format {
    let stored = texture.images[0].format;
    match stored.encoding {
        _ if texture.plane == Plane::Stencil => Format::new(Channels::Red, Encoding::Uint8),
        Encoding::Srgb8 if !texture.sampler.decodes_srgb => Format::new(stored.channels, Encoding::Unorm8),
        _ => stored,
    }
}

fn plain_components(format: Format) -> Option<u8> {
    let is_plain = matches!(format.encoding, Encoding::Unorm8 | Encoding::Unorm16 | Encoding::Half | Encoding::Float);
    (is_plain && !format.channels.has_depth()).then(|| (8 * format.cell_bytes()) as u8 / format.encoding.bits()[0])
}

/// The least and the greatest value of a component in an encoding of floats.
fn float_range(encoding: Encoding, component: usize) -> [f32; 2] {
    match (encoding, component) {
        (Encoding::Half, _) => [-65504.0, 65504.0],
        (Encoding::Float111110, 2) => [0.0, 64512.0],
        (Encoding::Float111110, _) => [0.0, 65024.0],
        (Encoding::SharedExponent, _) => [0.0, 65408.0],
        _ => [f32::NEG_INFINITY, f32::INFINITY],
    }
}

/// The border colour, within what the format can hold.
fn border_color(format: Format, sampler: &Sampler) -> [f32; 4] {
    std::array::from_fn(|i| {
        let unused_bits = 32 - u32::from(format.encoding.bits()[i]);
        let integer = sampler.border_integers[i];
        match format.class() {
            Class::Float => {
                let [least, most] = float_range(format.encoding, i);
                sampler.border_color[i].clamp(least, most)
            }
            Class::Unorm => saturate(sampler.border_color[i]),
            Class::Snorm => saturate(sampler.border_color[i]) - saturate(-sampler.border_color[i]),
            Class::Uint => f32::from_bits(integer.min(u32::MAX >> unused_bits)),
            Class::Int => f32::from_bits(
                integer.cast_signed().clamp(i32::MIN >> unused_bits, i32::MAX >> unused_bits).cast_unsigned(),
            ),
        }
    })
}

/// Filtering bytes gives a result of 8 bits. For a minimum or maximum that loses nothing.
fn can_filter_bytes(texture: &Texture, scheme: Scheme, precise: bool, reads_border_color: bool) -> bool {
    let averages = texture.sampler.reduction == Reduction::WeightedAverage;
    match format_as_read(texture).encoding {
        Encoding::Unorm8 => !(precise && averages),
        // The border colour is linear, so it cannot be decoded along with the texels.
        Encoding::Srgb8 => !precise && averages && !reads_border_color && !scheme.has_several_lines(),
        _ => false,
    }
}

fn wrap_mode(texture: &Texture, axis: usize, seamless: bool) -> Wrap {
    if axis >= texture.target.dimensions() {
        // An axis that the texture lacks has one texel, to which any coordinate is clamped.
        Wrap::ClampToEdge
    } else if seamless {
        // The neighbouring face is read where this mode would read the border.
        Wrap::Clamp
    } else {
        texture.sampler.wrap[axis]
    }
}

fn derivative_scale(texture: &Texture, axis: usize, size: i32) -> f32 {
    if axis >= texture.target.dimensions() {
        return 0.0;
    }
    let texels = if texture.target == Target::Rectangle { 1.0 } else { size as f32 };
    let bias = texture.sampler.axis_bias[axis];
    // The scale stays finite, so that a derivative of zero stays zero under any bias.
    if bias == 0.0 { texels } else { (texels * libm::exp2f(bias)).min(f32::MAX) }
}

fn border_word(format: Format, color: [f32; 4]) -> i32 {
    if !format.channels.has_depth() {
        i32::from_le_bytes(color.map(|value| (value * 255.0 + 0.5) as u8))
    } else if format.is_float() {
        // Adding zero turns minus zero into zero, as in stored depths.
        (color[0] + 0.0).to_bits() as i32
    } else {
        format.encode_depth(color[0]) as i32
    }
}
