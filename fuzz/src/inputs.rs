//! The readers of outside data: the settings parser, and the pixel unpackers and packers.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use softgl::capi::*;
use softgl::gl::*;
use softgl::settings::{Setting, Settings};

use super::fixture::{Fixture, Input};

pub fn run(data: &[u8]) {
    let mut input = Input(data);
    match input.below(4) {
        0 => setting(input),
        1 => compressed(input),
        _ => pixels(input),
    }
}

fn setting(mut input: Input) {
    let setting = input.pick(&Setting::all().collect::<Vec<_>>());
    let mut settings = Settings::default();
    if let Err(wrong) = setting.apply(&mut settings, OsStr::from_bytes(input.0)) {
        assert_eq!(settings, Settings::default(), "a wrong value changes nothing");
        assert!(!wrong.to_string().contains(char::is_control), "the complaint is one line of text");
    }
}

/// The rest of the input, repeated to a length. The allocation is exact, so a sanitizer sees any access beyond it.
fn filled(input: &Input, length: i32) -> Box<[u8]> {
    input.0.iter().copied().chain([0]).cycle().take(length as usize).collect()
}

fn compressed(mut input: Input) {
    let fixture = Fixture::new(&mut input);
    let format = COMPRESSED_RGB_S3TC_DXT1_EXT + input.below(4) as u32;
    let [width, height] = [(); 2].map(|()| input.below(20) as i32);
    let block = if format <= COMPRESSED_RGBA_S3TC_DXT1_EXT { 8 } else { 16 };
    let length = (width + 3) / 4 * ((height + 3) / 4) * block;
    let blocks = filled(&input, length);
    let mut copy = vec![0; blocks.len()];
    // SAFETY: both buffers hold the image's blocks.
    unsafe {
        glCompressedTexImage2DARB(TEXTURE_2D, 0, format, width, height, 0, length, blocks.as_ptr().cast());
        glGetCompressedTexImageARB(TEXTURE_2D, 0, copy.as_mut_ptr().cast());
    }
    fixture.check("a compressed image");
    assert_eq!(*copy, *blocks);
}

/// Formats with their numbers of components, and types with their bytes and whether they are packed.
const FORMATS: [(u32, i32); 12] = [
    (RGBA, 4),
    (BGRA, 4),
    (ABGR_EXT, 4),
    (RGB, 3),
    (BGR, 3),
    (RG, 2),
    (LUMINANCE_ALPHA, 2),
    (LUMINANCE, 1),
    (ALPHA, 1),
    (COLOR_INDEX, 1),
    (DEPTH_COMPONENT, 1),
    (DEPTH_STENCIL, 2),
];
const TYPES: [(u32, i32, bool); 16] = [
    (UNSIGNED_BYTE, 1, false),
    (BYTE, 1, false),
    (UNSIGNED_SHORT, 2, false),
    (SHORT, 2, false),
    (UNSIGNED_INT, 4, false),
    (INT, 4, false),
    (FLOAT, 4, false),
    (HALF_FLOAT, 2, false),
    (UNSIGNED_BYTE_2_3_3_REV, 1, true),
    (UNSIGNED_SHORT_5_6_5, 2, true),
    (UNSIGNED_SHORT_4_4_4_4, 2, true),
    (UNSIGNED_SHORT_1_5_5_5_REV, 2, true),
    (UNSIGNED_INT_8_8_8_8, 4, true),
    (UNSIGNED_INT_2_10_10_10_REV, 4, true),
    (UNSIGNED_INT_24_8, 4, true),
    (FLOAT_32_UNSIGNED_INT_24_8_REV, 8, true),
];
const INTERNAL_FORMATS: [u32; 9] = [
    RGBA8,
    RGB16,
    LUMINANCE8_ALPHA8,
    SRGB8,
    RGBA16F,
    R32F,
    COMPRESSED_RGBA_S3TC_DXT5_EXT,
    DEPTH_COMPONENT32F,
    DEPTH24_STENCIL8,
];

fn pixels(mut input: Input) {
    let fixture = Fixture::new(&mut input);
    let ((format, components), (kind, bytes, packed)) = (input.pick(&FORMATS), input.pick(&TYPES));
    let internal = input.pick(&INTERNAL_FORMATS) as i32;
    let [width, height] = [70, 6].map(|most| 1 + input.below(most) as i32);
    let [row_length, skip_rows, skip_pixels, swap] = [80, 4, 4, 2].map(|most| input.below(most) as i32);
    let alignment = 1 << input.below(4);

    // Section 3.6.4: the data ends with the last pixel, not with its row.
    let pixel = if packed { bytes } else { bytes * components };
    let row = (if row_length > 0 { row_length } else { width } * pixel + alignment - 1) / alignment * alignment;
    let mut data = filled(&input, (skip_rows + height - 1) * row + (skip_pixels + width) * pixel);
    // SAFETY: the data is as long as these modes make the image.
    unsafe {
        for (unpack, value) in [
            (UNPACK_ROW_LENGTH, row_length),
            (UNPACK_SKIP_ROWS, skip_rows),
            (UNPACK_SKIP_PIXELS, skip_pixels),
            (UNPACK_SWAP_BYTES, swap),
            (UNPACK_ALIGNMENT, alignment),
        ] {
            glPixelStorei(unpack, value);
            glPixelStorei(unpack - UNPACK_SWAP_BYTES + PACK_SWAP_BYTES, value);
        }
        glPixelTransferi(input.pick(&[MAP_COLOR, RED_SCALE, DEPTH_BIAS, INDEX_SHIFT]), input.pick(&[0, 1, i32::MIN]));
        glTexImage2D(TEXTURE_2D, 0, internal, width, height, 0, format, kind, data.as_ptr().cast());
        glDrawPixels(width, height, format, kind, data.as_ptr().cast());
        glGetTexImage(TEXTURE_2D, 0, format, kind, data.as_mut_ptr().cast());
        glReadPixels(0, 0, width, height, format, kind, data.as_mut_ptr().cast());
    }
    fixture.check("a pixel transfer");
}
