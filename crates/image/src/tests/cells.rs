//! Cells against their wide form.

use super::noise;
use crate::{Channels, Encoding, Format};
use simd::Level;

fn color_formats() -> impl Iterator<Item = Format> {
    use Channels::{Alpha, LuminanceAlpha, Red, Rg, Rgb, Rgba};
    use Encoding::{Float, Half, Int8, Int16, Int32, Snorm8, Snorm16, Uint8, Uint16, Uint32, Unorm8, Unorm16};
    let encodings = [Unorm8, Unorm16, Snorm8, Snorm16, Half, Float, Uint8, Uint16, Uint32, Int8, Int16, Int32];
    let plain =
        encodings.map(|encoding| [Alpha, LuminanceAlpha, Red, Rg, Rgb, Rgba].map(|channels| (channels, encoding)));
    let packed = [
        (Rgba, Encoding::Unorm1010102),
        (Rgba, Encoding::Uint1010102),
        (Rgb, Encoding::Float111110),
        (Rgb, Encoding::SharedExponent),
    ];
    plain.into_iter().flatten().chain(packed).map(|(channels, encoding)| Format::new(channels, encoding))
}

#[test]
fn a_value_that_a_cell_holds_survives_narrowing_on_every_level() {
    const COUNT: usize = 1001;
    for format in color_formats() {
        let mut cells = noise(COUNT * format.cell_bytes());
        if format.encoding == Encoding::Float {
            // Narrowing makes all NaNs one, so the exponents are kept from being all ones.
            cells.iter_mut().for_each(|byte| *byte &= !0x40);
        }
        let mut expected = vec![0; COUNT * format.words()];
        format.widen_row(Level::Portable, &cells, &mut expected);
        for level in [Level::Portable, Level::Avx2, Level::Avx512] {
            let mut wide = vec![0; expected.len()];
            format.narrow_row(level, &expected, &mut cells);
            format.widen_row(level, &cells, &mut wide);
            assert!(wide == expected, "{format:?} on {level:?}");
        }
    }
}

#[test]
fn a_cell_is_the_next_power_of_two() {
    let bytes = |channels, encoding| Format::new(channels, encoding).cell_bytes();
    assert_eq!(bytes(Channels::Alpha, Encoding::Unorm8), 1);
    assert_eq!(bytes(Channels::Luminance, Encoding::Unorm16), 2);
    assert_eq!(bytes(Channels::Rgb, Encoding::Float111110), 4);
    assert_eq!(bytes(Channels::Rgb, Encoding::Half), 8);
    assert_eq!(bytes(Channels::Rgb, Encoding::Int32), 16);
}
