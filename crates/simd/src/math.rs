//! Logarithms, powers and rounding from exact operations alone, so that they agree on every CPU.

use super::{F32, Simd};

/// [`F32::saturate`] for one value.
#[inline(always)]
pub fn saturate(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

impl<S: Simd> F32<S> {
    /// `c[0] + c[1] x + c[2] x² …`
    #[inline(always)]
    fn polynomial<const N: usize>(self, coefficients: [f32; N]) -> Self {
        let mut sum = Self::splat(coefficients[N - 1]);
        let mut power = N - 1;
        while power > 0 {
            power -= 1;
            sum = sum * self + coefficients[power];
        }
        sum
    }

    /// For positive normal numbers. Exact at powers of two, and within 3e-6 between them.
    #[inline(always)]
    pub fn log2(self) -> Self {
        // The mantissa is taken from √½ to √2, which keeps the relative error small near 1.
        let exponent = (self.bits() - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
        let x = (self.bits() - (exponent << 23)).as_float() - 1.0;
        exponent.to_float()
            + x * x.polynomial([1.4427135, -0.72113186, 0.47934806, -0.3674903, 0.32215428, -0.20658973])
    }

    /// Exact at integers, within 3e-7 of the result between them, and zero from -127 down.
    #[inline(always)]
    pub fn exp2(self) -> Self {
        let x = self.clamp(-127.0, 127.0);
        let whole = x.round_to_int();
        (x - whole.to_float()).polynomial([1.0, 0.69314724, 0.24022235, 0.055503085, 0.009671875, 0.0013407256])
            * ((whole + 127) << 23).as_float()
    }

    /// The nearest number of half precision.
    #[inline(always)]
    pub fn round_to_half(self) -> Self {
        if S::CONVERTS_HALVES {
            return Self::from_half(self.to_half()).with_one_nan();
        }
        // Adding a power of two 13 places up pushes out the bits that half precision lacks.
        let size = self.abs();
        let shifter = ((size.clamp(1.0 / 16384.0, 65536.0).bits() & (0xFF << 23)) + (13 << 23)).as_float();
        let size = size + shifter - shifter;
        let size = size.gt(65504.0).select(Self::splat(f32::INFINITY), size);
        (size.bits() | (self.bits() & i32::MIN)).as_float().with_one_nan()
    }

    /// Makes every NaN the same, since which one an operation gives depends on the CPU.
    #[inline(always)]
    pub fn with_one_nan(self) -> Self {
        self.eq(self).select(self, f32::NAN)
    }

    /// For bases from 0 up. Zero to the power of zero is one.
    #[inline(always)]
    pub fn powf(self, exponent: Self) -> Self {
        let power = (self.max(f32::MIN_POSITIVE).log2() * exponent).exp2();
        (self.gt(0.0) | exponent.eq(0.0)).select(power, 0.0)
    }
}
