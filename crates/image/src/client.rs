//! The `format` and `type` of pixels in the program's memory (tables 3.5 to 3.11).

use super::{Channels, Component, Encoding, Format, Plane};

/// What the elements of a group mean, in their order (table 3.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClientFormat {
    ColorIndex,
    StencilIndex,
    Depth,
    DepthStencil,
    Red,
    Green,
    Blue,
    Alpha,
    Rg,
    Rgb,
    Bgr,
    Rgba,
    Bgra,
    Abgr,
    /// Only window buffers have this order.
    Argb,
    Luminance,
    LuminanceAlpha,
}

impl ClientFormat {
    /// For each element of a group, the component of RGBA that it holds. Anything that is not one counts as red.
    pub(super) const fn components(self) -> &'static [usize] {
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::Depth | Self::DepthStencil => &[0],
            Self::Red | Self::Luminance => &[0],
            Self::Green => &[1],
            Self::Blue => &[2],
            Self::Alpha => &[3],
            Self::Rg => &[0, 1],
            Self::Rgb => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Abgr => &[3, 2, 1, 0],
            Self::Argb => &[3, 0, 1, 2],
            Self::LuminanceAlpha => &[0, 3],
        }
    }

    /// Red, green, blue and alpha in terms of a group's elements, the first of which is [`Component::Red`]
    /// (3.6.4, conversion to RGB and final expansion to RGBA).
    pub(super) fn expansion(self) -> [Component; 4] {
        use Component::{Alpha, Blue, Green, One, Red, Zero};
        let mut rgba = if self.is_luminance() { [Red, Red, Red, One] } else { [Zero, Zero, Zero, One] };
        for (&component, element) in self.components().iter().zip([Red, Green, Blue, Alpha]) {
            rgba[component] = element;
        }
        rgba
    }

    pub(super) const fn is_luminance(self) -> bool {
        matches!(self, Self::Luminance | Self::LuminanceAlpha)
    }

    /// The kinds of buffer that pixels of this format come from or go to.
    pub const fn planes(self) -> &'static [Plane] {
        match self {
            Self::StencilIndex => &[Plane::Stencil],
            Self::Depth => &[Plane::Depth],
            Self::DepthStencil => &[Plane::Depth, Plane::Stencil],
            _ => &[Plane::Color],
        }
    }

    pub(super) const fn is_color(self) -> bool {
        matches!(self.planes(), [Plane::Color])
    }
}

/// An unsigned integer that holds a whole colour (table 3.8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed {
    /// The width of each element, from the first; 0 where there is no fourth.
    pub bits: [u8; 4],
    /// Whether the first element is in the least significant bits, as with the `_REV` types.
    pub reversed: bool,
}

impl Packed {
    pub const R5G6B5: Packed = Packed { bits: [5, 6, 5, 0], reversed: false };

    pub const fn elements(self) -> usize {
        if self.bits[3] == 0 { 3 } else { 4 }
    }

    const fn total_bits(self) -> u8 {
        self.bits[0] + self.bits[1] + self.bits[2] + self.bits[3]
    }

    /// The shift and the largest value of each element.
    pub(super) fn fields(self) -> [(u32, u32); 4] {
        let mut before = 0;
        self.bits.map(|bits| {
            let shift = if self.reversed { before } else { self.total_bits() - before - bits };
            before += bits;
            (shift.into(), (1 << bits) - 1)
        })
    }
}

/// How elements are stored (table 3.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClientType {
    Bitmap,
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F16,
    F32,
    Packed(Packed),
    /// A word with three floats that have no sign.
    F11F11F10,
    /// A word with three mantissas and their exponent.
    SharedExponent,
    /// A word with depth in its upper 24 bits and stencil in the rest.
    U24S8,
    /// A float of depth, then a word with stencil in its lowest 8 bits.
    F32S8,
}

impl ClientType {
    /// The size of the GL data type that the bytes are read as, and swapped in.
    pub const fn unit_bytes(self) -> usize {
        match self {
            Self::Bitmap | Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 | Self::F11F11F10 | Self::SharedExponent | Self::U24S8 | Self::F32S8 => 4,
            Self::Packed(packed) => packed.total_bits() as usize / 8,
        }
    }

    /// For the two types of packed floats, the format whose cells they are.
    pub(super) const fn packed_floats(self) -> Option<Format> {
        match self {
            Self::F11F11F10 => Some(Format::new(Channels::Rgb, Encoding::Float111110)),
            Self::SharedExponent => Some(Format::new(Channels::Rgb, Encoding::SharedExponent)),
            _ => None,
        }
    }

    /// The type whose bits are those of an encoding's cells.
    pub(super) const fn of_cells(encoding: Encoding) -> Option<Self> {
        Some(match encoding {
            Encoding::Unorm8 | Encoding::Srgb8 | Encoding::Uint8 => Self::U8,
            Encoding::Snorm8 | Encoding::Int8 => Self::I8,
            Encoding::Unorm16 | Encoding::Uint16 => Self::U16,
            Encoding::Snorm16 | Encoding::Int16 => Self::I16,
            Encoding::Uint32 => Self::U32,
            Encoding::Int32 => Self::I32,
            Encoding::Half => Self::F16,
            Encoding::Float => Self::F32,
            Encoding::Unorm1010102 | Encoding::Uint1010102 => {
                Self::Packed(Packed { bits: [10, 10, 10, 2], reversed: true })
            }
            Encoding::Float111110 => Self::F11F11F10,
            Encoding::SharedExponent => Self::SharedExponent,
            Encoding::Unorm24 => return None,
        })
    }

    /// The size of one pixel.
    pub(super) const fn group_bits(self, format: ClientFormat) -> usize {
        match self {
            Self::Bitmap => 1,
            Self::F32S8 => 64,
            Self::Packed(_) | Self::F11F11F10 | Self::SharedExponent | Self::U24S8 => 8 * self.unit_bytes(),
            _ => 8 * self.unit_bytes() * format.components().len(),
        }
    }
}
