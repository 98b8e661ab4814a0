//! RGTC, ETC2 and EAC blocks against values worked out from the specifications.

use proptest::array::uniform16;
use proptest::prelude::*;

use super::{RGBA8, WORKERS, colors, download, for_all, tight};
use crate::{
    Channels, ClientFormat, ClientType, Compression, Encoding, Format, Image, Transfer, compress, unpack, upload_blocks,
};

/// The texels of a block, row by row, as multiples of `1 / unit`.
fn decoded(compression: Compression, format: Format, block: &[u8], unit: f32) -> Vec<[i32; 4]> {
    let image = Image::compressed(format, compression, [4, 4, 1]).unwrap();
    upload_blocks(WORKERS, image.at([0; 3]), [4, 4, 1], block);
    colors(&image).iter().map(|color| color.map(|component| (component * unit).round() as i32)).collect()
}

/// An ETC2 block from its upper word. The texels of its first column have the codes 0 to 3, and the others 0.
fn etc2(compression: Compression, upper: u32) -> Vec<[i32; 4]> {
    decoded(compression, RGBA8, &[upper.to_be_bytes(), [0, 0b1100, 0, 0b1010]].concat(), 255.0)
}

fn first_column<T: Copy>(texels: &[T]) -> [T; 4] {
    [0, 4, 8, 12].map(|texel| texels[texel])
}

#[test]
fn the_halves_of_an_etc2_block_lie_side_by_side_unless_flipped() {
    // Reds of 0x88 and 0x11, with the first table.
    let beside = etc2(Compression::Etc2Rgb, 0x8100_0000);
    assert_eq!(first_column(&beside).map(|color| color[0]), [138, 144, 134, 128]);
    assert_eq!(beside[2], [19, 2, 2, 255]);
    let flipped = etc2(Compression::Etc2Rgb, 0x8100_0001);
    assert_eq!(first_column(&flipped).map(|color| color[0]), [138, 144, 15, 9]);
}

#[test]
fn a_difference_out_of_range_selects_another_mode() {
    // Reds of 16 and 16 - 4, in five bits.
    let differential = etc2(Compression::Etc2Rgb, 0x8400_0002);
    assert_eq!([differential[0][0], differential[2][0]], [134, 101]);
    // The colours 0x012 and 0x345, at the distance 6.
    let t = [[0, 17, 34, 255], [57, 74, 91, 255], [51, 68, 85, 255], [45, 62, 79, 255]];
    assert_eq!(first_column(&etc2(Compression::Etc2Rgb, 0x0412_3453)), t);
    // The colours 0x800 and 0x400, whose order makes the distance 6.
    let h = first_column(&etc2(Compression::Etc2Rgb, 0x4004_2002));
    assert_eq!(h.map(|color| color[0]), [142, 130, 74, 62]);
    // Black, but for full red on the right.
    let planar = etc2(Compression::Etc2Rgb, 0x0000_047F);
    assert_eq!([0, 1, 2, 3].map(|x| planar[x][0]), [0, 64, 128, 191]);
}

#[test]
fn punchthrough_alpha_takes_one_code_and_the_small_change() {
    let column = first_column(&etc2(Compression::Etc2Punchthrough, 0x8000_0000));
    assert_eq!(column, [[132, 0, 0, 255], [140, 8, 8, 255], [0; 4], [124, 0, 0, 255]]);
}

#[test]
fn eac_scales_its_offsets() {
    // The codes 0, 3, 4 and 7 of the first table: -3, -15, 2 and 14.
    let part = |base: u8, multiplier: u8| [base, multiplier << 4, 0b0000_1110, 0b0111_0000, 0, 0, 0, 0];
    let alphas = decoded(Compression::Etc2Rgba, RGBA8, &[part(20, 2), [0; 8]].concat(), 255.0);
    assert_eq!(first_column(&alphas).map(|color| color[3]), [14, 0, 24, 48]);
    let reds = |encoding, part: [u8; 8], unit| {
        first_column(&decoded(Compression::EacR, Format::new(Channels::Red, encoding), &part, unit))
            .map(|color| color[0])
    };
    assert_eq!(reds(Encoding::Unorm16, part(255, 0), 2047.0), [2041, 2029, 2046, 2047]);
    assert_eq!(reds(Encoding::Snorm16, part(0x80, 1), 1023.0), [-1023, -1023, -1000, -904]);
}

#[test]
fn rgtc_endpoints_are_ordered_by_their_sign() {
    let codes: u16 = 1 | 2 << 3 | 6 << 6 | 7 << 9;
    let block = [[200, 60], codes.to_le_bytes(), [0; 2], [0; 2]].concat();
    let reds = |encoding, unit| {
        let texels = decoded(Compression::Rgtc1, Format::new(Channels::Red, encoding), &block, unit);
        [0, 1, 2, 3].map(|x| texels[x][0])
    };
    assert_eq!(reds(Encoding::Unorm8, 255.0), [60, 180, 100, 80]);
    assert_eq!(reds(Encoding::Snorm8, 127.0), [60, -33, -127, 127]);
}

#[test]
fn rgtc_keeps_values_within_a_tenth_of_their_range() {
    for_all(500, (any::<bool>(), uniform16(any::<[u8; 2]>())), |(is_signed, texels)| {
        let (encoding, ty) =
            if is_signed { (Encoding::Snorm8, ClientType::I8) } else { (Encoding::Unorm8, ClientType::U8) };
        let number = |byte: u8| if is_signed { i32::from(byte.cast_signed()) } else { i32::from(byte) };
        let layout = tight(ClientFormat::Rg, ty, [4, 4, 1]);
        let image = Image::compressed(Format::new(Channels::Rg, encoding), Compression::Rgtc2, [4, 4, 1]).unwrap();
        unpack(WORKERS, &layout, texels.as_flattened(), &Transfer::NONE, image.at([0; 3]));
        compress(WORKERS, image.at([0; 3]), [4, 4, 1]);
        let result = download(WORKERS, &image, &layout);
        for component in 0..2 {
            let given = texels.map(|texel| number(texel[component]));
            let range = given.iter().max().unwrap() - given.iter().min().unwrap();
            let mut kept = result[component..].iter().step_by(2).zip(given);
            assert!(kept.all(|(&byte, given)| (number(byte) - given).abs() <= range / 10 + 1));
        }
    });
}
