//! Decoding the colours of ETC2 (OpenGL ES 3.0, appendices C.1.1 and C.1.9). The bit numbers are those of table C.3.

use std::array::from_fn;

use super::{Cells, Part, SIDE, column_order};

/// The small and the large change of intensity within half a block (table C.6).
const INTENSITIES: [[i32; 2]; 8] = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];

/// Between the colours of the T and H modes (table C.8).
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];

/// Chooses the differential modes or, with punchthrough alpha, says that all texels are opaque.
const MODE_BIT: u32 = 33;
/// The halves of the block lie one above the other, rather than side by side.
const FLIP_BIT: u32 = 32;
/// The code of a clear texel, in a block that can have any.
const CLEAR_CODE: usize = 2;

type Color = [i32; 3];

pub fn decode(part: &Part) -> Cells {
    let block = Block { bits: u64::from_be_bytes(*part), is_opaque: true };
    if block.is_set(MODE_BIT) { block.differential() } else { block.individual() }
}

pub fn decode_punchthrough(part: &Part) -> Cells {
    let bits = u64::from_be_bytes(*part);
    Block { bits, is_opaque: bits >> MODE_BIT & 1 != 0 }.differential()
}

/// Makes a byte of `bits` bits by repeating the upper ones.
fn extend(value: i32, bits: u32) -> i32 {
    value << (8 - bits) | value >> (2 * bits - 8)
}

fn brighten(color: Color, change: i32) -> Color {
    color.map(|component| component + change)
}

fn opaque_cell(color: Color) -> [u8; 4] {
    let [red, green, blue] = color.map(|component| component.clamp(0, 255) as u8);
    [red, green, blue, u8::MAX]
}

#[derive(Clone, Copy)]
struct Block {
    bits: u64,
    is_opaque: bool,
}

impl Block {
    fn is_set(self, bit: u32) -> bool {
        self.bits >> bit & 1 != 0
    }

    /// The number in the bits from `high` down to `low`.
    fn field(self, high: u32, low: u32) -> i32 {
        (self.bits >> low & ((2 << (high - low)) - 1)) as i32
    }

    /// A number whose bits are scattered over several fields, the most significant first.
    fn joined<const N: usize>(self, fields: [(u32, u32); N]) -> i32 {
        fields.into_iter().fold(0, |number, (high, low)| number << (high - low + 1) | self.field(high, low))
    }

    /// `color` gives the colour of a texel with one of the four codes.
    fn paint(self, color: impl Fn(usize, usize) -> Color) -> Cells {
        from_fn(|texel| {
            let bit = column_order(texel) as u32;
            let code = usize::from(self.is_set(16 + bit)) << 1 | usize::from(self.is_set(bit));
            if !self.is_opaque && code == CLEAR_CODE { [0; 4] } else { opaque_cell(color(texel, code)) }
        })
    }

    fn individual(self) -> Cells {
        self.halves([[63, 55, 47], [59, 51, 43]].map(|tops| tops.map(|top| extend(self.field(top, top - 3), 4))))
    }

    /// The second colour is given by its difference from the first. One that is out of range selects another mode.
    fn differential(self) -> Cells {
        let first = [63, 55, 47].map(|top| self.field(top, top - 4));
        let differences = [58, 50, 42].map(|top| (self.field(top, top - 2) ^ 4) - 4);
        let second: Color = from_fn(|component| first[component] + differences[component]);
        match second.iter().position(|component| !(0..32).contains(component)) {
            None => self.halves([first, second].map(|color| color.map(|component| extend(component, 5)))),
            Some(0) => self.t_mode(),
            Some(1) => self.h_mode(),
            Some(_) => self.planar(),
        }
    }

    /// Each half has a colour, and each texel changes its intensity.
    fn halves(self, colors: [Color; 2]) -> Cells {
        let tables = [self.field(39, 37), self.field(36, 34)].map(|table| INTENSITIES[table as usize]);
        self.paint(|texel, code| {
            let half = if self.is_set(FLIP_BIT) { texel / SIDE / 2 } else { texel % SIDE / 2 };
            let [small, large] = tables[half];
            let small = if self.is_opaque { small } else { 0 };
            brighten(colors[half], [small, large, -small, -large][code])
        })
    }

    fn t_mode(self) -> Cells {
        let first = [self.joined([(60, 59), (57, 56)]), self.field(55, 52), self.field(51, 48)];
        let second = [self.field(47, 44), self.field(43, 40), self.field(39, 36)];
        let [first, second] = [first, second].map(|color| color.map(|component| extend(component, 4)));
        let distance = DISTANCES[self.joined([(35, 34), (32, 32)]) as usize];
        let palette = [first, brighten(second, distance), second, brighten(second, -distance)];
        self.paint(|_, code| palette[code])
    }

    fn h_mode(self) -> Cells {
        let first = [self.field(62, 59), self.joined([(58, 56), (52, 52)]), self.joined([(51, 51), (49, 47)])];
        let second = [self.field(46, 43), self.field(42, 39), self.field(38, 35)];
        // The order of the colours is the last bit of the distance.
        let distance = DISTANCES[(self.joined([(34, 34), (32, 32)]) << 1 | i32::from(first >= second)) as usize];
        let colors = [first, second].map(|color| color.map(|component| extend(component, 4)));
        self.paint(|_, code| brighten(colors[code / 2], if code % 2 == 0 { distance } else { -distance }))
    }

    /// A gradient through the colours at three corners, which is always opaque.
    fn planar(self) -> Cells {
        let green = self.joined([(56, 56), (54, 49)]);
        let origin = [self.field(62, 57), green, self.joined([(48, 48), (44, 43), (41, 39)])];
        let across = [self.joined([(38, 34), (32, 32)]), self.field(31, 25), self.field(24, 19)];
        let along = [self.field(18, 13), self.field(12, 6), self.field(5, 0)];
        let [origin, across, along] =
            [origin, across, along].map(|[red, green, blue]| [extend(red, 6), extend(green, 7), extend(blue, 6)]);
        from_fn(|texel| {
            let x = (texel % SIDE) as i32;
            let y = (texel / SIDE) as i32;
            opaque_cell(from_fn(|component| {
                let start = origin[component];
                (x * (across[component] - start) + y * (along[component] - start) + 4 * start + 2) >> 2
            }))
        })
    }
}
