//! The sRGB transfer function (EXT_texture_sRGB), as tables that are built on first use.

use once_cell::sync::Lazy;

use super::Image;
use super::cell::{round, saturate};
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
    static LINEAR: Lazy<[f32; 256 + Image::SLACK]> = Lazy::new(|| table(0.0));
    &LINEAR
}

/// Makes linear colours of cells, and returns their components.
pub(super) fn decode<'a>(cells: &[u32], colors: &'a mut [[f32; 4]]) -> &'a [f32] {
    let linear = to_linear();
    for (color, cell) in colors.iter_mut().zip(cells) {
        let [red, green, blue, alpha] = cell.to_le_bytes();
        let [red, green, blue] = [red, green, blue].map(|code| linear[usize::from(code)]);
        *color = [red, green, blue, f32::from(alpha) / 255.0];
    }
    colors.as_flattened()
}

/// Makes cells of the codes nearest to linear colours.
pub(super) fn encode(colors: &[[f32; 4]], cells: &mut [u32]) {
    // Steps this small hold at most one boundary between codes.
    const STEPS: usize = 4096;
    static TABLES: Lazy<([f32; 256], Vec<u8>)> = Lazy::new(|| {
        let upper_bounds: [f32; 256] = table(0.5);
        let first_code =
            |step: usize| upper_bounds.partition_point(|&bound| bound < (step as f32 - 0.5) / STEPS as f32) as u8;
        (upper_bounds, (0..=STEPS).map(first_code).collect())
    });
    let (upper_bounds, first_codes) = &*TABLES;
    let nearest = |value: f32| {
        let code = first_codes[round(value * STEPS as f32) as usize];
        code + u8::from(upper_bounds[usize::from(code)] < value)
    };
    for (cell, color) in cells.iter_mut().zip(colors) {
        let [red, green, blue, alpha] = color.map(saturate);
        *cell = u32::from_le_bytes([nearest(red), nearest(green), nearest(blue), round(alpha * 255.0) as u8]);
    }
}
