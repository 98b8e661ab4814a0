//! The alpha half of a block: four bits for each texel in DXT3, and one of eight values between two endpoints in DXT5.

use std::array::from_fn;

use super::TEXELS;

/// From one four-bit value to the next, as bytes.
const DXT3_STEP: u32 = 17;

pub fn decode_dxt3(block: &[u8; 8]) -> [u8; TEXELS] {
    let values = u64::from_le_bytes(*block);
    from_fn(|texel| (values >> (4 * texel) & 0xF) as u8 * DXT3_STEP as u8)
}

pub fn encode_dxt3(alphas: &[u8; TEXELS]) -> [u8; 8] {
    let values = alphas.map(|alpha| (u32::from(alpha) + DXT3_STEP / 2) / DXT3_STEP);
    values.iter().rfold(0, |packed, &value| packed << 4 | u64::from(value)).to_le_bytes()
}

/// The values that the codes stand for. Descending endpoints have six values between them. Others have four, which
/// leaves two codes for 0 and 255.
fn palette(first: u8, second: u8) -> [u8; 8] {
    let between =
        |step: u32, steps: u32| (((steps - step) * u32::from(first) + step * u32::from(second)) / steps) as u8;
    from_fn(|code| match code as u32 {
        0 => first,
        1 => second,
        code if first > second => between(code - 1, 7),
        6 => 0,
        7 => u8::MAX,
        code => between(code - 1, 5),
    })
}

pub fn decode_dxt5(block: &[u8; 8]) -> [u8; TEXELS] {
    let palette = palette(block[0], block[1]);
    let codes = u64::from_le_bytes(*block) >> 16;
    from_fn(|texel| palette[(codes >> (3 * texel) & 7) as usize])
}

/// The endpoints are the least and the greatest alpha other than 0 and 255. So a texel is clear afterwards exactly if
/// it was clear before, and the same goes for opaque.
pub fn encode_dxt5(alphas: &[u8; TEXELS]) -> [u8; 8] {
    let is_translucent = |alpha: &u8| !matches!(*alpha, 0 | u8::MAX);
    let translucent = alphas.iter().copied().filter(is_translucent);
    let least = translucent.clone().min().unwrap_or(0);
    let greatest = translucent.max().unwrap_or(0);
    let (first, second) = if alphas.iter().all(is_translucent) { (greatest, least) } else { (least, greatest) };

    let mut codes = [0_u8; TEXELS];
    let mut errors = [u8::MAX; TEXELS];
    for (code, value) in (0..).zip(palette(first, second)) {
        for texel in 0..TEXELS {
            let error = alphas[texel].abs_diff(value);
            codes[texel] = if error < errors[texel] { code } else { codes[texel] };
            errors[texel] = errors[texel].min(error);
        }
    }
    let packed_codes = codes.iter().rfold(0, |packed, &code| packed << 3 | u64::from(code));
    (u64::from(first) | u64::from(second) << 8 | packed_codes << 16).to_le_bytes()
}
