//! Filters 8-bit texels without unpacking them to floats. Results are rounded to 8 bits, so that a texture of one
//! colour gives exactly that colour under any filter.

use super::Reduction;
use super::address::{Accumulator, Level, Tap};
use super::bound::Bound;
use crate::simd::{F32, I32, Simd, each};

const EVEN_BYTES: i32 = 0x00FF_00FF;

/// The texels of a tap, with the border colour where it stands in.
#[inline(always)]
fn texels<S: Simd>(bound: &Bound, tap: &Tap<S>) -> [[I32<S>; 2]; 2] {
    let words = tap.words();
    let Some(outside) = &tap.outside else { return words };
    let border = I32::splat(i32::from_le_bytes(each!(i in 4 => (bound.border_color[i] * 255.0 + 0.5) as u8)));
    each!(row in 2 => each!(column in 2 => border.or_else(outside[row][column], words[row][column])))
}

/// The weighted average, as `255 * (value - 128)` in 16-bit lanes: red and blue in one vector, green and alpha in the
/// other. That form is what one instruction makes of two texels and two 8-bit weights.
pub struct Average<S: Simd>([I32<S>; 2]);

impl<S: Simd> Accumulator<S> for Average<S> {
    #[inline(always)]
    fn new(_: &Bound, _: F32<S>) -> Self {
        Self([I32::splat(0); 2])
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, _: &Level<S>, tap: &Tap<S>) {
        let texels = texels(bound, tap);
        let across = tap.x.fraction.mul_q15(255).repeat_low_byte() ^ EVEN_BYTES;
        // Weights are negative, since 16 bits hold -1 with 15 fraction bits, but not 1.
        let whole = (tap.weight * -32768.0).round_to_int().repeat_low_half();
        let upper = whole.mul_q15(tap.y.fraction.repeat_low_half());
        let row_weights = [whole.sub_halves(upper), upper];
        each!(row in 2 => {
            let [left, right] = each!(column in 2 => texels[row][column] ^ 0x8080_8080_u32 as i32);
            let pairs = [
                (left & EVEN_BYTES) | ((right << 8) & !EVEN_BYTES),
                (left.shr_unsigned(8) & EVEN_BYTES) | (right & !EVEN_BYTES),
            ];
            each!(i in 2 => self.0[i] = self.0[i].sub_halves(across.dot_bytes(pairs[i]).mul_q15(row_weights[row])));
        });
    }

    #[inline(always)]
    fn finish(self, _: &Bound) -> [F32<S>; 4] {
        // Adds 255 * 128 back, and 128 more to round the division by 255.
        let [rb, ga] = each!(i in 2 => self.0[i].add_halves(0x8000_8000_u32 as i32).mul_high_halves(0x0101_0101));
        let bytes = [rb & 0xFF, ga & 0xFF, rb >> 16, ga >> 16];
        each!(i in 4 => bytes[i].to_float() * (1.0 / 255.0))
    }
}

/// The maximum of the texels that have weight. The minimum is the maximum of their complements.
pub struct Extreme<S: Simd> {
    greatest: I32<S>,
    complement: I32<S>,
}

impl<S: Simd> Accumulator<S> for Extreme<S> {
    #[inline(always)]
    fn new(bound: &Bound, _: F32<S>) -> Self {
        let complement = -i32::from(bound.texture.sampler.reduction == Reduction::Min);
        Self { greatest: I32::splat(0), complement: I32::splat(complement) }
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, _: &Level<S>, tap: &Tap<S>) {
        let texels = texels(bound, tap);
        let [lower, upper] = each!(row in 2 => {
            let [left, right] = each!(column in 2 => texels[row][column] ^ self.complement);
            left.max_bytes(right).or_else(tap.x.fraction.gt(0), left)
        });
        let greatest = lower.max_bytes(upper).or_else(tap.y.fraction.gt(0), lower);
        self.greatest = self.greatest.max_bytes(greatest).or_else(tap.weight.gt(0.0), self.greatest);
    }

    #[inline(always)]
    fn finish(self, _: &Bound) -> [F32<S>; 4] {
        (self.greatest ^ self.complement).unpack_unorm8()
    }
}
