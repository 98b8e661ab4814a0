//! EXT_texture_compression_s3tc. The alphas of a block, if it has any, come before its colours.

mod alpha;
mod color;

pub use alpha::{decode_dxt3, decode_dxt5};

use super::{Cells, Compression, Part, TEXELS};
use color::Palette;

pub fn decode_dxt1(part: &Part) -> Cells {
    color::decode(part, Palette::of_dxt1(part))
}

/// The colours of DXT3 and DXT5.
pub fn decode_opaque(part: &Part) -> Cells {
    color::decode(part, Palette::Four)
}

/// `present` has a bit for each texel that lies within the image.
pub fn encode(compression: Compression, colors: &Cells, present: u16, parts: &mut [Part]) {
    let alphas = colors.map(|color| color[3]);
    let mut clear = 0;
    match compression {
        Compression::Dxt1Rgb => {}
        Compression::Dxt1Rgba => {
            clear = present & alphas.iter().rfold(0, |set, &alpha| set << 1 | u16::from(alpha < 128));
        }
        Compression::Dxt3 => parts[0] = alpha::encode_dxt3(&alphas),
        Compression::Dxt5 => parts[0] = alpha::encode_dxt5(&alphas),
        _ => unreachable!("{compression:?} is not S3TC"),
    }
    parts[parts.len() - 1] = color::encode(colors, present & !clear, clear);
}
