//! Converting between a packed type and the wide form of one word in one vector loop, as 16-bit textures and windows need.

use super::span::SPAN;
use super::wide::{map, round};
use super::{ClientType, Component, Layout};
use simd::{I32, Kernel, LANES, Level, Simd, each};

/// The fields of a word, as shifts and largest values.
const WORD_FIELDS: [(u32, u32); 4] = [(0, 0xFF), (8, 0xFF), (16, 0xFF), (24, 0xFF)];

/// How one field of the result is made.
#[derive(Clone, Copy, Debug, Default)]
struct Move {
    from: u32,
    max: u32,
    scale: f32,
    to: u32,
    target_max: u32,
}

/// How a field of a 16-bit type becomes a byte, in arithmetic on 16 bits, of which a vector does twice as much.
#[derive(Clone, Copy)]
struct Widening {
    from: u16,
    max: u16,
    /// In 64ths.
    factor: u16,
    addend: u16,
}

impl Widening {
    fn new(step: Move, is_one: bool) -> Self {
        // The addends are those that give the nearest byte for every value.
        let (factor, addend) = match step.max {
            0 => (0, if is_one { 255 * 64 } else { 0 }),
            31 => (527, 23),
            63 => (259, 33),
            divisor_of_255 => (255 * 64 / divisor_of_255 as u16, 0),
        };
        Self { from: step.from as u16, max: step.max as u16, factor, addend }
    }

    #[inline(always)]
    fn byte(self, unit: u16) -> u16 {
        ((unit >> (self.from % 16)) & self.max).wrapping_mul(self.factor).wrapping_add(self.addend) >> 6
    }
}

/// Packs whole vectors of words into a 16-bit type, two bytes of each at a time.
struct Narrowing<'a> {
    repack: &'a Repack,
    wide: &'a [[i32; LANES]],
    units: &'a mut [[[u8; 2]; LANES]],
}

impl Kernel for Narrowing<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        const BOTH_HALVES: i32 = 0x0001_0001;
        // For the even bytes and for the odd ones: the largest value of each one's field, and that of its lowest bit.
        let mut maxima = [0; 2];
        let mut places = [0; 2];
        for step in self.repack.moves.iter().filter(|step| step.max != 0) {
            let parity = step.from as usize / 8 % 2;
            let half = step.from / 16 * 16;
            maxima[parity] |= (step.target_max << half) as i32;
            places[parity] |= 1 << (step.to + half);
        }
        let ones = self.repack.ones as i32;
        let mut packed = [[0; LANES]; SPAN / LANES];
        for (wide, units) in self.wide.chunks(packed.len()).zip(self.units.chunks_mut(packed.len())) {
            for (words, packed) in wide.iter().zip(&mut packed) {
                let [even, odd] = each!(i in 2 => {
                    let bytes = I32::<S>::from_array(*words).shr_unsigned(8 * i as i32) & (0xFF * BOTH_HALVES);
                    // The nearest whole number to a 255th.
                    let fields = (bytes.mul_halves(maxima[i]) + 128 * BOTH_HALVES).mul_high_halves(257 * BOTH_HALVES);
                    fields.dot_halves(places[i])
                });
                *packed = ((even + odd) | ones).to_array();
            }
            // Within the loop above, the compiler would move the halves one by one.
            for (unit, &word) in units.as_flattened_mut().iter_mut().zip(packed.as_flattened()) {
                *unit = (word as u16).to_ne_bytes();
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Repack {
    moves: [Move; 4],
    ones: u32,
    /// The size of the packed type.
    bytes: usize,
}

impl Repack {
    /// From the program's pixels to words, if they are of a packed type in the machine's byte order.
    pub fn unpacking(layout: &Layout) -> Option<Self> {
        Some(Self::new(layout, Self::fields(layout)?, layout.format.expansion(), WORD_FIELDS))
    }

    /// The other way, for words that stand for the colour `color`, which has none of their bytes twice.
    pub fn packing(layout: &Layout, color: [Component; 4]) -> Option<Self> {
        let components = layout.format.components();
        let parts = std::array::from_fn(|element| components.get(element).map_or(Component::Zero, |&part| color[part]));
        Some(Self::new(layout, WORD_FIELDS, parts, Self::fields(layout)?))
    }

    fn fields(layout: &Layout) -> Option<[(u32, u32); 4]> {
        match layout.ty {
            ClientType::Packed(packed) if !layout.swap_bytes => Some(packed.fields()),
            _ => None,
        }
    }

    /// `parts` names the source field for each target field.
    fn new(layout: &Layout, source: [(u32, u32); 4], parts: [Component; 4], target: [(u32, u32); 4]) -> Self {
        let mut repack = Self { bytes: layout.group_bytes(), ..Self::default() };
        for ((step, part), (to, target_max)) in repack.moves.iter_mut().zip(parts).zip(target) {
            match part {
                Component::Zero => {}
                Component::One => repack.ones |= target_max << to,
                field => {
                    let (from, max) = source[field as usize];
                    *step = Move { from, max, scale: target_max as f32 / max as f32, to, target_max };
                }
            }
        }
        repack
    }

    pub fn unpack(self, level: Level, bytes: &[u8], wide: &mut [u32]) {
        match self.bytes {
            1 => map(level, bytes, wide, move |unit| self.convert(unit.into())),
            2 => {
                let [red, green, blue, alpha] =
                    [0, 1, 2, 3].map(|i| Widening::new(self.moves[i], self.ones >> (8 * i) & 1 != 0));
                map(level, bytes.as_chunks().0, bytemuck::cast_slice_mut(wide), move |unit| {
                    let unit = u16::from_ne_bytes(unit);
                    [red.byte(unit) | green.byte(unit) << 8, blue.byte(unit) | alpha.byte(unit) << 8]
                });
            }
            _ => map(level, bytes.as_chunks().0, wide, move |unit| self.convert(u32::from_ne_bytes(unit))),
        }
    }

    pub fn pack(self, level: Level, wide: &[u32], bytes: &mut [u8]) {
        match self.bytes {
            1 => map(level, wide, bytes, move |word| self.convert(word) as u8),
            2 => {
                let (vectors, last_words) = bytemuck::cast_slice(wide).as_chunks();
                let (units, last_units) = bytes.as_chunks_mut().0[..wide.len()].as_chunks_mut();
                level.run(Narrowing { repack: &self, wide: vectors, units });
                for (unit, &word) in last_units.iter_mut().zip(last_words) {
                    *unit = (self.convert(word as u32) as u16).to_ne_bytes();
                }
            }
            _ => map(level, wide, bytes.as_chunks_mut().0, move |word| self.convert(word).to_ne_bytes()),
        }
    }

    /// Both largest values are odd, so no product is near enough to a tie for `f32` to round it wrongly.
    #[inline(always)]
    fn convert(&self, word: u32) -> u32 {
        let mut result = self.ones;
        for Move { from, max, scale, to, .. } in self.moves {
            result |= round((word.wrapping_shr(from) & max) as i32 as f32 * scale).wrapping_shl(to);
        }
        result
    }
}
