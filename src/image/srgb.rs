//! The sRGB transfer function (EXT_texture_sRGB), as tables that are built on first use.

use once_cell::sync::Lazy;

use super::Image;
use crate::simd::FloatGuard;

/// The linear values of the 8-bit codes, each plus `offset`.
fn table<const N: usize>(offset: f64) -> [f32; N] {
    let _guard = FloatGuard::new();
    std::array::from_fn(|code| {
        let encoded = (code as f64 + offset) / 255.0;
        (if encoded <= 0.04045 { encoded / 12.92 } else { libm::pow((encoded + 0.055) / 1.055, 2.4) }) as f32
    })
}

/// The linear value of each code, followed by the spare words that the sampler's loads need.
pub fn to_linear() -> &'static [f32; 256 + Image::SLACK] {
    static LINEAR: Lazy<[f32; 256 + Image::SLACK]> = Lazy::new(|| table(0.0));
    &LINEAR
}

/// The nearest code to a linear value.
pub(super) fn from_linear(value: f32) -> u8 {
    static UPPER_BOUNDS: Lazy<[f32; 255]> = Lazy::new(|| table(0.5));
    UPPER_BOUNDS.partition_point(|&bound| bound < value) as u8
}
