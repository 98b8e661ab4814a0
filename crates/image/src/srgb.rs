//! The sRGB transfer function (EXT_texture_sRGB), as tables that are built on first use.
//!
//! Threads race to build them and take no lock, which a `fork` could leave held.

use once_cell::race::OnceBox;

use super::Image;
use super::wide::{round, saturate};
use system::FloatGuard;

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
    static LINEAR: OnceBox<[f32; 256 + Image::SLACK]> = OnceBox::new();
    LINEAR.get_or_init(|| Box::new(table(0.0)))
}

/// Makes linear colours of words, and returns their components.
pub(super) fn decode<'a>(wide: &[u32], colors: &'a mut [[f32; 4]]) -> &'a [f32] {
    let linear = to_linear();
    for (color, word) in colors.iter_mut().zip(wide) {
        let [red, green, blue, alpha] = word.to_le_bytes();
        let [red, green, blue] = [red, green, blue].map(|code| linear[usize::from(code)]);
        *color = [red, green, blue, f32::from(alpha) / 255.0];
    }
    colors.as_flattened()
}

/// Finds the code nearest to a linear value with one look into each of two tables.
pub struct Encoder {
    /// For each code, the linear value above which the next code is nearer.
    upper_bounds: [f32; 256],
    /// The least code of each step of linear values.
    first_codes: [u8; Self::STEPS + 1],
}

impl Encoder {
    /// Steps this small hold at most one boundary between codes.
    const STEPS: usize = 4096;

    pub fn get() -> &'static Self {
        static ENCODER: OnceBox<Encoder> = OnceBox::new();
        ENCODER.get_or_init(|| Box::new(Encoder::new()))
    }

    fn new() -> Self {
        let upper_bounds: [f32; 256] = table(0.5);
        let first_codes = std::array::from_fn(|step| {
            let start = (step as f32 - 0.5) / Self::STEPS as f32;
            upper_bounds.partition_point(|&bound| bound < start) as u8
        });
        Self { upper_bounds, first_codes }
    }

    /// For a value from 0 to 1.
    #[inline]
    pub fn nearest(&self, value: f32) -> u8 {
        let code = self.first_codes[round(value * Self::STEPS as f32) as usize];
        code + u8::from(self.upper_bounds[usize::from(code)] < value)
    }
}

/// Makes words of the codes nearest to linear colours.
pub(super) fn encode(colors: &[[f32; 4]], wide: &mut [u32]) {
    let encoder = Encoder::get();
    let nearest = |value: f32| encoder.nearest(value);
    for (word, color) in wide.iter_mut().zip(colors) {
        let [red, green, blue, alpha] = color.map(saturate);
        *word = u32::from_le_bytes([nearest(red), nearest(green), nearest(blue), round(alpha * 255.0) as u8]);
    }
}
