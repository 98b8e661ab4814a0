//! What a pixel holds, and its two forms.
//!
//! Memory holds a pixel as a *cell* of 1, 2, 4, 8 or 16 bytes, with the components that its format has. All work is
//! done on its *wide form*, of which there are three: one word of red, green, blue and alpha bytes, four words of
//! floats or integers, and one word of depth. So the sampler, the tiles and the conversions have few cases, and only
//! `cell.rs` knows them all.

use simd::saturate;

/// The base internal format (table 3.15).
///
/// Luminance and intensity are red in the wide form. A component that the format lacks may hold anything, so every reader
/// goes through [`Channels::sampled`] or its like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Red,
    Rg,
    Rgb,
    Rgba,
    Depth,
    DepthStencil,
    Stencil,
}

/// Where one component of a colour comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Channels {
    /// The colour that a texture lookup makes of the stored components. Depth counts as luminance.
    pub const fn sampled(self) -> [Component; 4] {
        use Component::{Alpha, Blue, Green, One, Red, Zero};
        match self {
            Self::Alpha => [Zero, Zero, Zero, Alpha],
            Self::Luminance | Self::Depth | Self::DepthStencil | Self::Stencil => [Red, Red, Red, One],
            Self::LuminanceAlpha => [Red, Red, Red, Alpha],
            Self::Intensity => [Red; 4],
            Self::Red => [Red, Zero, Zero, One],
            Self::Rg => [Red, Green, Zero, One],
            Self::Rgb => [Red, Green, Blue, One],
            Self::Rgba => [Red, Green, Blue, Alpha],
        }
    }

    /// The components of the wide form that a cell holds, in its order.
    pub(super) const fn stored(self) -> &'static [usize] {
        match self {
            Self::Alpha => &[3],
            Self::LuminanceAlpha => &[0, 3],
            Self::Rg => &[0, 1],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Luminance | Self::Intensity | Self::Red | Self::Depth | Self::DepthStencil | Self::Stencil => &[0],
        }
    }

    pub const fn has_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    pub const fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub const fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }
}

/// The values that a component can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Also the encoding of a stencil-only image, which has no cells.
    Unorm8,
    /// As `Unorm8`, with red, green and blue on the sRGB curve.
    Srgb8,
    /// As depth, a word that holds the integer.
    Unorm16,
    /// Depth only: an integer up to 2²⁴ - 1.
    Unorm24,
    /// RGBA only, with red in the low bits of a word, as in the three other packed encodings.
    Unorm1010102,
    Snorm8,
    Snorm16,
    Half,
    /// As depth, a number from 0 to 1 and never -0, so that its bits order as integers.
    Float,
    /// RGB only: floats without a sign.
    Float111110,
    /// RGB only: three mantissas of 9 bits, and their exponent.
    SharedExponent,
    Uint8,
    Uint16,
    Uint32,
    /// RGBA only.
    Uint1010102,
    Int8,
    Int16,
    Int32,
}

/// The kind of number that a component is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// From 0 to 1.
    Unorm,
    /// From -1 to 1.
    Snorm,
    Float,
    Uint,
    Int,
}

impl Encoding {
    /// The resolution of red, green, blue and alpha, where the format has them.
    #[inline]
    pub const fn bits(self) -> [u8; 4] {
        match self {
            Self::Unorm8 | Self::Srgb8 | Self::Snorm8 | Self::Uint8 | Self::Int8 => [8; 4],
            Self::Unorm16 | Self::Snorm16 | Self::Half | Self::Uint16 | Self::Int16 => [16; 4],
            Self::Unorm24 => [24; 4],
            Self::Float | Self::Uint32 | Self::Int32 => [32; 4],
            Self::Unorm1010102 | Self::Uint1010102 => [10, 10, 10, 2],
            Self::Float111110 => [11, 11, 10, 0],
            Self::SharedExponent => [9, 9, 9, 0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub channels: Channels,
    pub encoding: Encoding,
}

impl Format {
    pub const fn new(channels: Channels, encoding: Encoding) -> Self {
        Self { channels, encoding }
    }

    /// The words of the wide form.
    #[inline]
    pub const fn words(self) -> usize {
        match (self.channels, self.encoding) {
            (Channels::Stencil, _) => 0,
            (Channels::Depth | Channels::DepthStencil, _) | (_, Encoding::Unorm8 | Encoding::Srgb8) => 1,
            _ => 4,
        }
    }

    /// A power of two, so three components take the room of four. Depth always takes a word.
    #[inline]
    pub const fn cell_bytes(self) -> usize {
        match self.encoding.bits() {
            _ if !self.channels.has_color() => 4 * self.words(),
            [bits @ (8 | 16 | 32), ..] => bits as usize / 8 * self.channels.stored().len().next_power_of_two(),
            _ => 4,
        }
    }

    /// The size of a colour's components with nothing between them, where all have one resolution.
    pub const fn packed_bytes(self) -> usize {
        self.encoding.bits()[0] as usize / 8 * self.channels.stored().len()
    }

    /// Whether a cell differs from the wide form.
    #[inline]
    pub const fn is_narrow(self) -> bool {
        self.cell_bytes() != 4 * self.words()
    }

    /// The first bit of red, green, blue and alpha in a colour's cell, where the format has them.
    #[inline]
    pub(super) fn bit_offsets(self) -> [Option<u8>; 4] {
        let [red, green, blue, _] = self.encoding.bits();
        match self.channels {
            Channels::Alpha => [None, None, None, Some(0)],
            Channels::LuminanceAlpha => [Some(0), None, None, Some(red)],
            Channels::Rg => [Some(0), Some(red), None, None],
            Channels::Rgb => [Some(0), Some(red), Some(red + green), None],
            Channels::Rgba => [Some(0), Some(red), Some(red + green), Some(red + green + blue)],
            _ => [Some(0), None, None, None],
        }
    }

    #[inline]
    pub const fn class(self) -> Class {
        match self.encoding {
            Encoding::Unorm8 | Encoding::Srgb8 | Encoding::Unorm16 | Encoding::Unorm24 | Encoding::Unorm1010102 => {
                Class::Unorm
            }
            Encoding::Snorm8 | Encoding::Snorm16 => Class::Snorm,
            Encoding::Half | Encoding::Float | Encoding::Float111110 | Encoding::SharedExponent => Class::Float,
            Encoding::Uint8 | Encoding::Uint16 | Encoding::Uint32 | Encoding::Uint1010102 => Class::Uint,
            Encoding::Int8 | Encoding::Int16 | Encoding::Int32 => Class::Int,
        }
    }

    #[inline]
    pub const fn is_float(self) -> bool {
        matches!(self.class(), Class::Float)
    }

    #[inline]
    pub const fn is_integer(self) -> bool {
        matches!(self.class(), Class::Uint | Class::Int)
    }

    /// The stored word of depth 1, or `None` where depth is a float.
    pub const fn depth_scale(self) -> Option<f32> {
        match self.encoding {
            Encoding::Unorm16 => Some(65535.0),
            Encoding::Unorm24 => Some(16_777_215.0),
            _ => None,
        }
    }

    /// The stored word for a depth, which is first clamped to 0 to 1.
    pub fn encode_depth(self, depth: f32) -> u32 {
        let depth = saturate(depth);
        match self.depth_scale() {
            Some(scale) => (depth * scale).round_ties_even() as u32,
            None => depth.to_bits(),
        }
    }
}
