//! Decoding EAC (OpenGL ES 3.0, appendices C.1.3 and C.1.5 to C.1.8): a part holds a base value, and for each texel one
//! of eight offsets from it.

use std::array::from_fn;

use super::{Cells, Part, TEXELS, column_order};

/// The offsets of the codes 4 to 7 (table C.10). Those of the codes 0 to 3 are their complements.
const OFFSETS: [[u8; 4]; 16] = [
    [2, 5, 8, 14],
    [2, 6, 9, 12],
    [1, 4, 7, 12],
    [1, 3, 5, 12],
    [2, 5, 7, 11],
    [2, 6, 8, 10],
    [3, 6, 7, 10],
    [2, 4, 7, 10],
    [1, 5, 7, 9],
    [1, 4, 7, 9],
    [1, 3, 7, 9],
    [1, 4, 6, 9],
    [2, 3, 6, 9],
    [0, 1, 2, 9],
    [3, 5, 7, 8],
    [2, 4, 6, 8],
];

fn multiplier(part: &Part) -> i32 {
    (part[1] >> 4).into()
}

/// Of each texel, before the multiplier.
fn offsets(part: &Part) -> [i32; TEXELS] {
    let table = OFFSETS[usize::from(part[1] & 0xF)].map(i32::from);
    let codes = u64::from_be_bytes(*part);
    from_fn(|texel| match (codes >> (45 - 3 * column_order(texel)) & 7) as usize {
        code @ 4.. => table[code - 4],
        code => !table[code],
    })
}

pub fn decode_alphas(part: &Part) -> [u8; TEXELS] {
    offsets(part).map(|offset| (i32::from(part[0]) + offset * multiplier(part)).clamp(0, 255) as u8)
}

/// Each part holds a component of 11 bits, which becomes 16 by repeating its upper bits.
pub fn decode(parts: &[Part], is_signed: bool) -> Cells {
    let mut cells: Cells = [[0; 4]; TEXELS];
    for (component, part) in parts.iter().enumerate() {
        let step = (8 * multiplier(part)).max(1);
        for (cell, offset) in cells.iter_mut().zip(offsets(part)) {
            let widened = if is_signed {
                let value = (8 * i32::from(part[0].cast_signed().max(-127)) + offset * step).clamp(-1023, 1023);
                value.signum() * (value.abs() << 5 | value.abs() >> 5)
            } else {
                let value = (8 * i32::from(part[0]) + 4 + offset * step).clamp(0, 2047);
                value << 5 | value >> 6
            };
            cell.as_chunks_mut().0[component] = (widened as u16).to_le_bytes();
        }
    }
    cells
}
