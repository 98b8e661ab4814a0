//! Filters 8-bit texels without unpacking them to floats. Results are rounded to 8 bits, so that a texture of one
//! colour gives exactly that colour under any filter.
//!
//! The arithmetic is on the 16-bit halves of each lane. Red and blue share one vector, and green and alpha another.

use super::bound::Bound;
use super::request::Request;
use super::row_taps::{FromRows, RowTap};
use super::state::Reduction;
use super::strip_taps::FromColumns;
use super::strips::{EVEN_BYTES, SIGN_BITS, interleave};
use super::taps::{Accumulator, Weights};
use super::texels::Texels;
use simd::{Addresses, F32, I32, Lanes, Quad, Simd, each};

/// The weights of the left and right texels, in both halves. They are negative, since 16 bits hold -1 with 15 fraction
/// bits, but not 1. So the products are subtracted.
#[inline(always)]
fn negated_column_weights<S: Simd>(weights: &Weights, whole: F32<S>) -> [I32<S>; 2] {
    let whole = (whole * -32768.0).round_to_int();
    let right = whole.mul_q15(weights.packed_fractions());
    [whole.sub_halves(right).repeat_low_half(), right.repeat_low_half()]
}

/// The weights of the lower row in the even bytes, and of the upper row in the odd ones. They add up to 255.
#[inline(always)]
fn row_weights<S: Simd>(weights: &Weights) -> I32<S> {
    let upper_weight = weights.packed_fractions::<S>().mul_q15(255 << 16) >> 16;
    // The complement of a byte is 255 less that byte.
    upper_weight.repeat_low_byte() ^ EVEN_BYTES
}

/// From the form of [`Average`] to a byte, in each half.
#[inline(always)]
fn round_to_bytes<S: Simd>(sums: I32<S>) -> I32<S> {
    // Adds 255 * 128 back, and 128 more to round. Multiplying by 257 / 65536 then divides by 255.
    sums.add_halves(0x8000_8000_u32 as i32).mul_high_halves(0x0101_0101)
}

/// The weighted average, as `255 * (value - 128)`. That form is what one instruction makes of two signed texels and
/// two weights that add up to 255.
#[derive(Clone, Copy)]
pub struct Average<S: Simd>([I32<S>; 2]);

impl<S: Simd> Accumulator<S> for Average<S> {
    #[inline(always)]
    fn new(_: &Bound, _: &Request) -> Self {
        Self::empty()
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let [rb, ga] = std::mem::replace(self, Self::empty()).bytes();
        texels.set_bytes(block, rb | (ga << 8), bound);
    }
}

impl<S: Simd> Average<S> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self([I32::splat(0); 2])
    }

    /// The result: red and blue in the halves of one vector, and green and alpha in those of the other.
    #[inline(always)]
    pub fn bytes(self) -> [I32<S>; 2] {
        each!(i in 2 => round_to_bytes(self.0[i]))
    }

    /// Adds a tap whose four texels together weigh `whole`.
    #[inline(always)]
    fn add_weighing(&mut self, columns: [[I32<S>; 2]; 2], weights: &Weights, whole: F32<S>) {
        // In this order, few enough vectors are needed at once to stay in registers.
        let row_weights = row_weights::<S>(weights);
        let mixed = each!(column in 2 => each!(i in 2 => row_weights.dot_bytes(columns[column][i])));
        let column_weights = negated_column_weights(weights, whole);
        each!(column in 2 => each!(i in 2 => {
            self.0[i] = self.0[i].sub_halves(mixed[column][i].mul_q15(column_weights[column]));
        }));
    }
}

impl<S: Simd> FromColumns<S> for Average<S> {
    const IS_COMMON: bool = true;

    #[inline(always)]
    fn add_columns(&mut self, _: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        self.add_weighing(columns, weights, weights.whole());
    }
}

/// [`Average`] for cells of one or two components. Each has a vector, whose halves are the left and the right column.
#[derive(Clone, Copy)]
pub struct NarrowAverage<S: Simd, const COMPONENTS: usize>([I32<S>; 2]);

impl<S: Simd, const COMPONENTS: usize> NarrowAverage<S, COMPONENTS> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self([I32::splat(0); 2])
    }

    /// Adds a tap whose rows each start with the left cell and the right one.
    #[inline(always)]
    pub fn add_rows(&mut self, lower: I32<S>, upper: I32<S>, weights: &Weights) {
        const SWAP_MIDDLE_BYTES: Quad = [0x0301_0200, 0x0705_0604, 0x0B09_0A08, 0x0F0D_0E0C];
        let components = if COMPONENTS == 1 {
            [((lower & 0xFFFF) | (upper << 16)).shuffle_bytes(I32::from_quads([SWAP_MIDDLE_BYTES; 4])) ^ SIGN_BITS; 2]
        } else {
            interleave(lower, upper)
        };
        let whole = (weights.whole::<S>() * -32768.0).round_to_int();
        let right = whole.mul_q15(weights.packed_fractions());
        let column_weights = (whole.sub_halves(right) & 0xFFFF) | (right << 16);
        let row_weights = row_weights::<S>(weights);
        each!(i in 2 => self.0[i] = self.0[i].sub_halves(row_weights.dot_bytes(components[i]).mul_q15(column_weights)));
    }

    /// The result of each component, in the low half of its vector.
    #[inline(always)]
    pub fn bytes(self) -> [I32<S>; 2] {
        each!(i in 2 => round_to_bytes(self.0[i].add_halves(self.0[i] >> 16)))
    }
}

/// The weighted average of hundreds of taps, whose weights are too small for 16 bits. Each tap is filtered as by
/// [`Average`], and the sum of the taps is kept in floats, in the order red, green, blue, alpha.
#[derive(Clone, Copy)]
pub struct LongAverage<S: Simd>([F32<S>; 4]);

impl<S: Simd> Accumulator<S> for LongAverage<S> {
    #[inline(always)]
    fn new(_: &Bound, _: &Request) -> Self {
        Self([F32::splat(0.0); 4])
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let sums = std::mem::replace(&mut self.0, [F32::splat(0.0); 4]);
        let bytes = each!(i in 4 => (sums[i] * (1.0 / (255.0 * 65536.0)) + 128.0).round_to_int());
        texels.set_bytes(block, I32::pack_bytes(bytes), bound);
    }
}

impl<S: Simd> FromColumns<S> for LongAverage<S> {
    #[inline(always)]
    fn add_columns(&mut self, _: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let mut tap = Average([I32::splat(0); 2]);
        tap.add_weighing(columns, weights, F32::splat(1.0));
        let [rb, ga] = tap.0;
        let in_high_halves = [rb << 16, ga << 16, rb & !0xFFFF, ga & !0xFFFF];
        each!(i in 4 => self.0[i] = self.0[i] + in_high_halves[i].to_float() * weights.whole());
    }
}

/// The weighted average of sRGB texels for an 8-bit buffer, as `64 * value`. The curve is a polynomial that is within
/// an eighth of a step of 8 bits; a table would cost twelve more fetches for each tap.
#[derive(Clone, Copy)]
pub struct SrgbAverage<S: Simd>([I32<S>; 2]);

/// Coefficients in the signed byte over 128, lowest power first. They are a fit that was searched until each of the
/// 256 codes, evaluated by [`decode_srgb`], rounds to the same byte as the true curve.
const COLOR_CURVE: [i16; 6] = [3524, 7632, 4814, 539, -102, 57];
/// Alpha is linear.
const ALPHA_CURVE: [i16; 6] = [8192, 8192, 0, 0, 0, 0];

/// From a signed byte at the top of each half to `64 * value`. The low halves are colours, and the high ones follow
/// `high_curve`.
#[inline(always)]
fn decode_srgb<S: Simd>(bytes: I32<S>, high_curve: [i16; 6]) -> I32<S> {
    let coefficient = |power: usize| i32::from(COLOR_CURVE[power]) & 0xFFFF | i32::from(high_curve[power]) << 16;
    let mut value = I32::splat(coefficient(5));
    each!(power in [4, 3, 2, 1, 0] => value = value.mul_q15(bytes).add_halves(coefficient(power)));
    value
}

impl<S: Simd> Accumulator<S> for SrgbAverage<S> {
    #[inline(always)]
    fn new(_: &Bound, _: &Request) -> Self {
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
    fn add_columns(&mut self, _: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let column_weights = negated_column_weights::<S>(weights, weights.whole());
        let upper_weight = weights.fractions::<S>()[1].repeat_low_half();
        each!(column in 2 => each!(i in 2 => {
            let high_curve = if i == 0 { COLOR_CURVE } else { ALPHA_CURVE };
            let lower = decode_srgb((columns[column][i] << 8) & !EVEN_BYTES, high_curve);
            let upper = decode_srgb(columns[column][i] & !EVEN_BYTES, high_curve);
            let mixed = lower.add_halves(upper.sub_halves(lower).mul_q15(upper_weight));
            self.0[i] = self.0[i].sub_halves(mixed.mul_q15(column_weights[column]));
        }));
    }
}

/// The maximum of the texels that have weight. The minimum is the complement of the maximum of their complements.
#[derive(Clone, Copy)]
pub struct Extreme<S: Simd> {
    /// Interleaved like the texels: the lower and upper rows meet only at the end.
    greatest: [I32<S>; 2],
    /// All ones for the minimum, and zero for the maximum.
    complement: i32,
}

impl<S: Simd> Accumulator<S> for Extreme<S> {
    #[inline(always)]
    fn new(bound: &Bound, _: &Request) -> Self {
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
    fn add_columns(&mut self, _: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        // A fraction is below 1, so the left column and the lower row have weight whenever the tap has.
        let [right_weight, upper_weight] = weights.fractions::<S>();
        let rows = upper_weight.gt(0).select(I32::splat(!0), EVEN_BYTES);
        let counted_bytes = weights.whole::<S>().gt(0.0).select(rows, 0);
        each!(i in 2 => {
            let [left, right] = each!(column in 2 => columns[column][i] ^ (self.complement ^ SIGN_BITS));
            let greater = right_weight.gt(0).select(left.max_bytes(right), left);
            self.greatest[i] = self.greatest[i].max_bytes(greater & counted_bytes);
        });
    }
}

/// Plain rows are interleaved as they are read, so that both layouts give the same bits.
macro_rules! from_rows {
    ($($accumulator:ident),*) => {$(
        impl<S: Simd> FromRows<S> for $accumulator<S> {
            #[inline(always)]
            fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
                let corners = tap.words(bound, addresses);
                let columns = each!(column in 2 => interleave(corners[column], corners[2 + column]));
                self.add_columns(bound, columns, &tap.weights);
            }
        }
    )*};
}

from_rows!(Average, LongAverage, SrgbAverage, Extreme);
