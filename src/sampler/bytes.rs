//! Filters 8-bit texels without unpacking them to floats. Results are rounded to 8 bits, so that a texture of one
//! colour gives exactly that colour under any filter.

use super::Reduction;
use super::bound::Bound;
use super::taps::{Accumulator, Tap};
use crate::simd::{Addresses, F32, I32, Lanes, Simd, each};

const EVEN_BYTES: i32 = 0x00FF_00FF;

/// The weighted average, as `255 * (value - 128)` in 16-bit lanes: red and blue in one vector, green and alpha in the
/// other. That form is what one instruction makes of two texels and two 8-bit weights.
#[derive(Clone, Copy)]
pub struct Average<S: Simd>([I32<S>; 2]);

impl<S: Simd> Accumulator<S> for Average<S> {
    #[inline(always)]
    fn new(_: &Bound) -> Self {
        Self([I32::splat(0); 2])
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &Tap, addresses: &[Addresses], _: &Lanes) {
        let (texels, [x, y]) = (tap.words::<S>(addresses, I32::splat(bound.border_word)), tap.fractions::<S>());
        let across = x.mul_q15(255).repeat_low_byte() ^ EVEN_BYTES;
        // Weights are negative, since 16 bits hold -1 with 15 fraction bits, but not 1.
        let whole = (tap.weight::<S>() * -32768.0).round_to_int().repeat_low_half();
        let upper = whole.mul_q15(y.repeat_low_half());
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
    fn take(&mut self, _: &Bound) -> [F32<S>; 4] {
        // Adds 255 * 128 back, and 128 more to round the division by 255.
        let [rb, ga] = each!(i in 2 => self.0[i].add_halves(0x8000_8000_u32 as i32).mul_high_halves(0x0101_0101));
        self.0 = [I32::splat(0); 2];
        let bytes = [rb & 0xFF, ga & 0xFF, rb >> 16, ga >> 16];
        each!(i in 4 => bytes[i].to_float() * (1.0 / 255.0))
    }
}

/// The maximum of the texels that have weight. The minimum is the maximum of their complements.
#[derive(Clone, Copy)]
pub struct Extreme<S: Simd> {
    greatest: I32<S>,
    complement: I32<S>,
}

impl<S: Simd> Accumulator<S> for Extreme<S> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        let complement = -i32::from(bound.texture.sampler.reduction == Reduction::Min);
        Self { greatest: I32::splat(0), complement: I32::splat(complement) }
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &Tap, addresses: &[Addresses], _: &Lanes) {
        let (texels, [x, y]) = (tap.words::<S>(addresses, I32::splat(bound.border_word)), tap.fractions::<S>());
        let [lower, upper] = each!(row in 2 => {
            let [left, right] = each!(column in 2 => texels[row][column] ^ self.complement);
            left.max_bytes(right).or_else(x.gt(0), left)
        });
        let greatest = lower.max_bytes(upper).or_else(y.gt(0), lower);
        self.greatest = self.greatest.max_bytes(greatest).or_else(tap.weight::<S>().gt(0.0), self.greatest);
    }

    #[inline(always)]
    fn take(&mut self, _: &Bound) -> [F32<S>; 4] {
        (std::mem::replace(&mut self.greatest, I32::splat(0)) ^ self.complement).unpack_unorm8()
    }
}
