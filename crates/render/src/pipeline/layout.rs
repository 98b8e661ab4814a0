//! What a transformed vertex holds: only what the draw's fragments will read.

use super::TEXTURE_UNITS;

/// The places, in groups of four words, of the parts of a vertex. Group 0 is the position: window x and y in subpixels,
/// window z, and 1/w. For every other part, 0 means that it is absent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub groups: u8,
    /// Front and back, which are the same place unless lighting is two-sided.
    pub color: [u8; 2],
    pub secondary: [u8; 2],
    /// The fog coordinate and the point size.
    pub scalars: u8,
    pub tex_coords: [u8; TEXTURE_UNITS],
    /// A bit for each unit that has coordinates.
    pub units: u8,
}

/// The parts that are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    pub color: bool,
    pub secondary: bool,
    pub two_sided: bool,
    pub scalars: bool,
    /// A bit for each texture unit.
    pub units: u8,
}

impl Layout {
    pub fn new(parts: Parts) -> Self {
        let mut groups = 1;
        let mut place = |wanted: bool| {
            groups += u8::from(wanted);
            if wanted { groups - 1 } else { 0 }
        };
        let mut sides = |wanted: bool| {
            let front = place(wanted);
            [front, place(wanted && parts.two_sided).max(front)]
        };
        let (color, secondary) = (sides(parts.color), sides(parts.secondary));
        let scalars = place(parts.scalars);
        let tex_coords = std::array::from_fn(|unit| place(parts.units >> unit & 1 != 0));
        Self { groups, color, secondary, scalars, tex_coords, units: parts.units }
    }
}
