//! Floats with five bits of exponent: those of 11 and 10 bits, and three that share an exponent (OpenGL 3.3,
//! sections 2.1.3, 2.1.4 and 3.9.3). No step makes a denormal `f32`.

use simd::{F32, I32, Simd, each};

/// The difference between the exponent biases of `f32` and of these.
const BIAS_CHANGE: i32 = 127 - 15;
const SHARED_MANTISSA_BITS: i32 = 9;

#[inline(always)]
const fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((exponent + 127) << 23) as u32)
}

/// The value of a field without a sign.
#[inline(always)]
pub(super) fn from_small_float<S: Simd>(field: I32<S>, mantissa_bits: i32) -> F32<S> {
    let aligned = field << (23 - mantissa_bits);
    let is_finite = field.lt(31 << mantissa_bits);
    let normal = is_finite.select(aligned + (BIAS_CHANGE << 23), aligned | (0xFF << 23)).as_float();
    field.lt(1 << mantissa_bits).select(field.to_float() * power_of_two(-14 - mantissa_bits), normal)
}

/// The field nearest to a number whose sign bit is clear, with ties to even. One that is too large becomes infinity.
#[inline(always)]
pub(super) fn to_small_float<S: Simd>(magnitude: F32<S>, mantissa_bits: i32) -> I32<S> {
    let dropped = 23 - mantissa_bits;
    let infinity = 31 << mantissa_bits;
    let bits = magnitude.bits();
    let rounded = bits + ((bits >> dropped) & 1) + ((1 << (dropped - 1)) - 1);
    let normal = ((rounded >> dropped) - (BIAS_CHANGE << mantissa_bits)).min(infinity);
    let denormal = (magnitude * power_of_two(14 + mantissa_bits)).round_to_int();
    let number = magnitude.lt(power_of_two(-14)).select(denormal, normal);
    magnitude.eq(magnitude).select(number, infinity | (1 << (mantissa_bits - 1)))
}

#[inline(always)]
pub(super) fn from_shared_exponent<S: Simd>(word: I32<S>) -> [F32<S>; 3] {
    let scale = ((word.shr_unsigned(27) + (BIAS_CHANGE - SHARED_MANTISSA_BITS)) << 23).as_float();
    each!(i in 3 => (word.shr_unsigned(SHARED_MANTISSA_BITS * i as i32) & 0x1FF).to_float() * scale)
}

#[inline(always)]
pub(super) fn to_shared_exponent<S: Simd>(color: [F32<S>; 3]) -> I32<S> {
    const GREATEST: f32 = 511.0 * 128.0;
    let color = each!(i in 3 => color[i].gt(0.0).select(color[i].min(GREATEST), 0.0));
    let brightest = color[0].max(color[1]).max(color[2]);
    // Adding half a step first carries into the exponent exactly where the mantissa would round up to 512.
    let rounded = brightest.bits() + (1 << (23 - SHARED_MANTISSA_BITS));
    let exponent = ((rounded >> 23) - (BIAS_CHANGE - 1)).max(0);
    // Twice the mantissa is exact and can be floored, which rounds ties upward.
    let scale = ((I32::splat(127 + 15 + SHARED_MANTISSA_BITS + 1) - exponent) << 23).as_float();
    let [red, green, blue] = each!(i in 3 => ((color[i] * scale).floor().round_to_int() + 1) >> 1);
    red | (green << SHARED_MANTISSA_BITS) | (blue << (2 * SHARED_MANTISSA_BITS)) | (exponent << 27)
}
