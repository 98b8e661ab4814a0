//! The operations that take more than one primitive. The polynomials are minimax fits.
//!
//! A change to any formula here changes users' pictures. `docs/shaders.md` has the bounds on their errors.

use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, PI};

use super::word::{Real, Word};

const MANTISSA_BITS: u32 = 23;
const EXPONENT_BIAS: u32 = 127;
/// From here up, every float is a whole number.
const FIRST_WITHOUT_FRACTION: f32 = 8_388_608.0;
/// The first float that is too large for an `i32`.
const SIGNED_RANGE: f32 = 2_147_483_648.0;

/// Zero in place of a denormal.
#[inline(always)]
fn flush<W: Word>(x: Real<W>) -> Real<W> {
    Real::select(x.abs().is_below(f32::MIN_POSITIVE), 0.0, x)
}

/// The two sides of a comparison. Beside a number that is known to be normal, a denormal compares as zero does anyway.
#[inline(always)]
fn flush_both<W: Word>(a: Real<W>, b: Real<W>) -> (Real<W>, Real<W>) {
    let is_normal = |known: Option<u32>| known.is_some_and(|word| f32::from_bits(word).is_normal());
    if is_normal(a.0.known()) || is_normal(b.0.known()) { (a, b) } else { (flush(a), flush(b)) }
}

#[inline(always)]
pub fn equal<W: Word>(a: Real<W>, b: Real<W>) -> W {
    let (a, b) = flush_both(a, b);
    a.equals(b)
}

#[inline(always)]
pub fn less<W: Word>(a: Real<W>, b: Real<W>) -> W {
    match (a.0.known(), b.0.known()) {
        (Some(0), _) => Real::from(f32::MIN_POSITIVE).is_at_most(b),
        (_, Some(0)) => a.is_at_most(-f32::MIN_POSITIVE),
        _ => {
            let (a, b) = flush_both(a, b);
            a.is_below(b)
        }
    }
}

#[inline(always)]
pub fn less_equal<W: Word>(a: Real<W>, b: Real<W>) -> W {
    match (a.0.known(), b.0.known()) {
        (Some(0), _) => b.is_above(-f32::MIN_POSITIVE),
        (_, Some(0)) => a.is_below(f32::MIN_POSITIVE),
        _ => {
            let (a, b) = flush_both(a, b);
            a.is_at_most(b)
        }
    }
}

/// The lesser, or whichever is not NaN.
#[inline(always)]
pub fn min<W: Word>(a: Real<W>, b: Real<W>) -> Real<W> {
    Real::select(b.is_number(), b.at_most(a), a)
}

/// The greater, or whichever is not NaN.
#[inline(always)]
pub fn max<W: Word>(a: Real<W>, b: Real<W>) -> Real<W> {
    Real::select(b.is_number(), b.at_least(a), a)
}

#[inline(always)]
pub fn saturate<W: Word>(x: Real<W>) -> Real<W> {
    Real::from(0.0).at_least(x).at_most(1.0)
}

#[inline(always)]
pub fn sign<W: Word>(x: Real<W>) -> Real<W> {
    Real::select(x.abs().is_above(0.0), Real::from(1.0).flip_sign(x.0), 0.0)
}

#[inline(always)]
pub fn trunc<W: Word>(x: Real<W>) -> Real<W> {
    x.abs().floor().flip_sign(x.0)
}

#[inline(always)]
pub fn round_even<W: Word>(x: Real<W>) -> Real<W> {
    // The sum has no room for a fraction, so the addition rounds.
    let rounded = x.abs() + FIRST_WITHOUT_FRACTION - FIRST_WITHOUT_FRACTION;
    Real::select(x.abs().is_below(FIRST_WITHOUT_FRACTION), rounded.flip_sign(x.0), x)
}

#[inline(always)]
pub fn fract<W: Word>(x: Real<W>) -> Real<W> {
    // A tiny negative number would round to 1.
    (x - x.floor()).at_most(1.0f32.next_down())
}

#[inline(always)]
pub fn exp2<W: Word>(x: Real<W>) -> Real<W> {
    // At these two limits the scale below has the bits of zero and of infinity.
    let x = x.at_least(-127.0).at_most(128.0);
    let whole = x.floor();
    let exponent = whole.0.whole_float_to_signed().int_add(W::splat(EXPONENT_BIAS));
    let scale = Real(exponent.shift_left(W::splat(MANTISSA_BITS)));
    let coefficients = [1.0, 0.69314706, 0.24022931, 0.055485282, 0.009675452, 0.0012467846, 0.00021612915];
    (x - whole).polynomial(coefficients) * scale
}

#[inline(always)]
pub fn log2<W: Word>(x: Real<W>) -> Real<W> {
    // The mantissa is taken from √½ to √2, which keeps the relative error small near 1.
    let exponent = x.0.int_subtract(W::splat(FRAC_1_SQRT_2.to_bits())).signed_shift_right(W::splat(MANTISSA_BITS));
    let mantissa = Real(x.0.int_subtract(exponent.shift_left(W::splat(MANTISSA_BITS))));
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let of_mantissa = z * (z * z).polynomial([2.88539, 0.96179885, 0.5767136, 0.43175393]);
    let logarithm = Real(exponent.signed_to_float()) + of_mantissa;

    // Infinity and NaN are their own logarithms, and a denormal counts as zero.
    let logarithm = Real::select(x.is_below(f32::INFINITY), logarithm, x);
    let logarithm = Real::select(x.is_below(f32::MIN_POSITIVE), f32::NEG_INFINITY, logarithm);
    Real::select(x.is_below(0.0), f32::NAN, logarithm)
}

/// The greatest whole exponent for which a power is a product.
pub const GREATEST_MULTIPLIED_POWER: f32 = 5.0;

/// Programs expect `pow(x, 2.0)` to be `x * x` even for a negative `x`, since drivers rewrite it so. A result may not
/// depend on whether the exponent is a constant, so small whole exponents give products here too.
#[inline(always)]
pub fn pow<W: Word>(x: Real<W>, y: Real<W>) -> Real<W> {
    let mut power = exp2(y * log2(x));
    if y.is_at_most(GREATEST_MULTIPLIED_POWER).and(y.equals(y.floor())).any() {
        let square = x * x;
        power = Real::select(y.equals(0.0), 1.0, power);
        power = Real::select(y.equals(1.0), x, power);
        power = Real::select(y.equals(2.0), square, power);
        power = Real::select(y.equals(3.0), square * x, power);
        power = Real::select(y.equals(4.0), square * square, power);
        power = Real::select(y.equals(5.0), square * square * x, power);
    }
    power
}

/// An angle as a whole number of half turns, and what is left.
struct Reduced<W> {
    /// The top bit is set if the number of half turns is odd.
    odd: W,
    /// From -π/2 to π/2.
    rest: Real<W>,
}

#[inline(always)]
fn reduce<W: Word>(angle: Real<W>) -> Reduced<W> {
    // Adding this rounds to a whole number, which lands in the low bits of the mantissa.
    const ROUNDER: f32 = 1.5 * FIRST_WITHOUT_FRACTION;
    let shifted = angle * FRAC_1_PI + ROUNDER;
    let half_turns = shifted - ROUNDER;

    // π is taken in parts. The first three have eight bits, so their products are exact up to 65,536 half turns.
    let rest = angle - half_turns * 3.140625 - half_turns * 0.0009689331 + half_turns * 1.2814999e-6;
    let rest = rest - half_turns * 1.984187e-9;
    // Angles too large to reduce must still give results from -1 to 1.
    Reduced { odd: shifted.0.shift_left(W::splat(31)), rest: rest.at_least(-1.6).at_most(1.6) }
}

#[inline(always)]
fn sin_of_reduced<W: Word>(x: Real<W>) -> Real<W> {
    let square = x * x;
    x + x * square * square.polynomial([-0.1666666, 0.008333065, -0.00019809439, 2.6053997e-6])
}

#[inline(always)]
pub fn sin<W: Word>(angle: Real<W>) -> Real<W> {
    let Reduced { odd, rest } = reduce(angle);
    sin_of_reduced(rest).at_least(-1.0).at_most(1.0).flip_sign(odd)
}

#[inline(always)]
pub fn cos<W: Word>(angle: Real<W>) -> Real<W> {
    let Reduced { odd, rest } = reduce(angle);
    (rest * rest).polynomial([1.0, -0.5, 0.04166664, -0.00138884, 2.4761686e-5, -2.607343e-7]).flip_sign(odd)
}

#[inline(always)]
pub fn tan<W: Word>(angle: Real<W>) -> Real<W> {
    // The cosine is taken as the sine of the complement, whose relative error stays small near a pole.
    const FRAC_PI_2_ERROR: f32 = 4.371139e-8;
    let rest = reduce(angle).rest;
    let complement = Real::from(FRAC_PI_2) - rest.abs() - FRAC_PI_2_ERROR;
    sin_of_reduced(rest) / sin_of_reduced(complement)
}

#[inline(always)]
pub fn atan2<W: Word>(y: Real<W>, x: Real<W>) -> Real<W> {
    let is_steep = y.abs().is_above(x.abs());
    let lesser = Real::select(is_steep, x.abs(), y.abs());
    let greater = Real::select(is_steep, y.abs(), x.abs());
    // Equal sizes include two infinities, and the origin has the angle zero.
    let slope = Real::select(lesser.equals(greater), sign(greater), lesser / greater);

    let square = slope * slope;
    let coefficients = [-0.33332393, 0.19974214, -0.14041327, 0.09968472, -0.060203124, 0.024734057, -0.0048225326];
    let in_octant = slope + slope * square * square.polynomial(coefficients);
    let in_quadrant = Real::select(is_steep, Real::from(FRAC_PI_2) - in_octant, in_octant);
    Real::select(x.is_below(0.0), Real::from(PI) - in_quadrant, in_quadrant).flip_sign(y.0)
}

#[inline(always)]
pub fn float_to_signed<W: Word>(x: Real<W>) -> W {
    // A number that is too large converts to the least integer, which is the greatest with all its bits flipped.
    let is_too_large = Real::from(SIGNED_RANGE).is_at_most(x);
    trunc(x).0.whole_float_to_signed().xor(is_too_large).and(x.is_number())
}

/// A negative number wraps, as it would through a signed integer.
#[inline(always)]
pub fn float_to_unsigned<W: Word>(x: Real<W>) -> W {
    let from_top_half = float_to_signed(x - SIGNED_RANGE).or(W::splat(1 << 31));
    Real::from(SIGNED_RANGE).is_at_most(x).select(from_top_half, float_to_signed(x))
}

#[inline(always)]
pub fn unsigned_to_float<W: Word>(x: W) -> Real<W> {
    // Both halves convert exactly, so only the sum rounds.
    let high = Real(x.unsigned_shift_right(W::splat(16)).signed_to_float());
    let low = Real(x.and(W::splat(0xFFFF)).signed_to_float());
    high * 65536.0 + low
}

/// Negates the integers where `is_negative` is true.
#[inline(always)]
fn negate_where<W: Word>(is_negative: W, x: W) -> W {
    x.xor(is_negative).int_subtract(is_negative)
}

#[inline(always)]
pub fn signed_abs<W: Word>(x: W) -> W {
    negate_where(x.signed_less(W::splat(0)), x)
}

/// No level has an instruction for this, so floats estimate the quotient, and then that of what is left over.
#[inline(always)]
pub fn unsigned_divide<W: Word>(a: W, b: W) -> W {
    /// This outweighs the four roundings of an estimate, so none is too high.
    const JUST_BELOW_ONE: f32 = 1.0 - 1.0 / (1 << 21) as f32;
    let one = W::splat(1);
    if let Some(divisor) = b.known().filter(|divisor| divisor.is_power_of_two()) {
        return a.unsigned_shift_right(W::splat(divisor.trailing_zeros()));
    }
    let scale = Real::from(JUST_BELOW_ONE) / unsigned_to_float(b);
    // Half of the first estimate fits a signed integer. It falls short by a few thousand at most, and the second by one.
    let half = Real(a.unsigned_shift_right(one).signed_to_float()) * scale;
    let first = half.floor().0.whole_float_to_signed().shift_left(one);
    let rest = a.int_subtract(first.int_multiply(b));
    let second = (unsigned_to_float(rest) * scale).floor().0.whole_float_to_signed();
    let rest = rest.int_subtract(second.int_multiply(b));
    let quotient = first.int_add(second).int_add(unsigned_less(rest, b).invert().and(one));
    quotient.and(b.int_equal(W::splat(0)).invert())
}

#[inline(always)]
pub fn signed_divide<W: Word>(a: W, b: W) -> W {
    negate_where(a.xor(b).signed_less(W::splat(0)), unsigned_divide(signed_abs(a), signed_abs(b)))
}

#[inline(always)]
pub fn unsigned_less<W: Word>(a: W, b: W) -> W {
    let top_bit = W::splat(1 << 31);
    a.xor(top_bit).signed_less(b.xor(top_bit))
}

#[inline(always)]
pub fn clamp_index<W: Word>(index: W, last: W) -> W {
    let at_least_zero = index.and(index.signed_less(W::splat(0)).invert());
    unsigned_less(at_least_zero, last).select(at_least_zero, last)
}
