//! Filters 8-bit texels without unpacking them to floats. Results are rounded to 8 bits, so that a texture of one
//! colour gives exactly that colour under any filter.

use super::bound::Bound;
use super::row_taps::{FromRows, RowTap};
use super::strip_taps::FromColumns;
use super::taps::{Accumulator, Weights};
use super::{Reduction, Texels, strips};
use simd::{Addresses, I32, Lanes, Simd, each};

const EVEN_BYTES: i32 = 0x00FF_00FF;

/// The weights of the left and right texels, in both halves. They are negative, since 16 bits hold -1 with 15 fraction
/// bits, but not 1.
#[inline(always)]
fn side_weights<S: Simd>(weights: &Weights) -> [I32<S>; 2] {
    let whole = (weights.whole::<S>() * -32768.0).round_to_int();
    let right = whole.mul_q15(weights.packed_fractions());
    [whole.sub_halves(right).repeat_low_half(), right.repeat_low_half()]
}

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
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        // Adds 255 * 128 back, and 128 more to round the division by 255.
        let sums = std::mem::replace(&mut self.0, [I32::splat(0); 2]);
        let [rb, ga] = each!(i in 2 => sums[i].add_halves(0x8000_8000_u32 as i32).mul_high_halves(0x0101_0101));
        texels.set_bytes(block, rb | (ga << 8), bound);
    }
}

impl<S: Simd> FromColumns<S> for Average<S> {
    #[inline(always)]
    fn add_columns(&mut self, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let sides = side_weights::<S>(weights);
        let rows = (weights.packed_fractions::<S>().mul_q15(255 << 16) >> 16).repeat_low_byte() ^ EVEN_BYTES;
        each!(column in 2 => each!(i in 2 => {
            self.0[i] = self.0[i].sub_halves(rows.dot_bytes(columns[column][i]).mul_q15(sides[column]));
        }));
    }
}

/// The weighted average of sRGB texels for an 8-bit buffer, as `64 * value` in 16-bit lanes. The curve is a polynomial
/// that is within an eighth of a step of 8 bits; a table would cost twelve more fetches for each tap.
#[derive(Clone, Copy)]
pub struct SrgbAverage<S: Simd>([I32<S>; 2]);

/// In the signed byte over 128, lowest power first: for a colour, and for alpha, which is linear. The first is a fit
/// that was searched until each of the 256 codes, evaluated as below, rounds to the same byte as the true curve.
const CURVES: [[i16; 2]; 6] = [[3524, 8192], [7632, 8192], [4814, 0], [539, 0], [-102, 0], [57, 0]];

impl<S: Simd> Accumulator<S> for SrgbAverage<S> {
    #[inline(always)]
    fn new(_: &Bound) -> Self {
        Self([I32::splat(0); 2])
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let [rb, ga] = std::mem::replace(&mut self.0, [I32::splat(0); 2]);
        let sums = [(rb << 16) >> 16, (ga << 16) >> 16, rb >> 16, ga >> 16];
        texels.set_bytes(block, I32::pack_bytes(each!(i in 4 => (sums[i] + 32) >> 6)), bound);
    }
}

impl<S: Simd> FromColumns<S> for SrgbAverage<S> {
    #[inline(always)]
    fn add_columns(&mut self, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let (sides, y) = (side_weights::<S>(weights), weights.fractions::<S>()[1].repeat_low_half());
        each!(column in 2 => each!(i in 2 => {
            let coefficient = |power: usize| i32::from(CURVES[power][0]) & 0xFFFF | i32::from(CURVES[power][i]) << 16;
            let [lower, upper] = each!(row in 2 => {
                let byte = (columns[column][i] << (8 - 8 * row as i32)) & !EVEN_BYTES;
                let mut value = I32::splat(coefficient(5));
                each!(power in [4, 3, 2, 1, 0] => value = value.mul_q15(byte).add_halves(coefficient(power)));
                value
            });
            let mixed = lower.add_halves(upper.sub_halves(lower).mul_q15(y));
            self.0[i] = self.0[i].sub_halves(mixed.mul_q15(sides[column]));
        }));
    }
}

/// The maximum of the texels that have weight. The minimum is the maximum of their complements.
#[derive(Clone, Copy)]
pub struct Extreme<S: Simd> {
    /// Interleaved like the texels: the lower and upper rows meet only at the end.
    greatest: [I32<S>; 2],
    complement: i32,
}

impl<S: Simd> Accumulator<S> for Extreme<S> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        let complement = -i32::from(bound.texture.sampler.reduction == Reduction::Min);
        Self { greatest: [I32::splat(0); 2], complement }
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let greatest = std::mem::replace(&mut self.greatest, [I32::splat(0); 2]);
        let [rb, ga] = each!(i in 2 => (greatest[i].max_bytes(greatest[i] >> 8) ^ self.complement) & EVEN_BYTES);
        texels.set_bytes(block, rb | (ga << 8), bound);
    }
}

impl<S: Simd> FromColumns<S> for Extreme<S> {
    #[inline(always)]
    fn add_columns(&mut self, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let [x, y] = weights.fractions::<S>();
        let rows = I32::splat(!0).or_else(y.gt(0), EVEN_BYTES).or_else(weights.whole::<S>().gt(0.0), 0);
        each!(i in 2 => {
            let [left, right] = each!(column in 2 => columns[column][i] ^ (self.complement ^ 0x8080_8080_u32 as i32));
            self.greatest[i] = self.greatest[i].max_bytes(left.max_bytes(right).or_else(x.gt(0), left) & rows);
        });
    }
}

/// Plain rows are interleaved as they are read, so that both layouts give the same bits.
macro_rules! from_rows {
    ($($accumulator:ident),*) => {$(
        impl<S: Simd> FromRows<S> for $accumulator<S> {
            #[inline(always)]
            fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
                let [lower, upper] = tap.words(bound, addresses);
                self.add_columns(each!(column in 2 => strips::interleave(lower[column], upper[column])), &tap.weights);
            }
        }
    )*};
}

from_rows!(Average, SrgbAverage, Extreme);
