//! S3TC blocks against values worked out from the extension, and the encoder against bounds on its error.

use std::array::from_fn;

use proptest::array::{uniform3, uniform4, uniform16};
use proptest::prelude::*;
use proptest::sample::select;

use super::{RGBA8, WORKERS, for_all, words};
use crate::{Compression, Image, compress, upload_blocks};

type Block = [[u8; 4]; 16];

const FORMATS: [Compression; 4] = [Compression::Dxt1Rgb, Compression::Dxt1Rgba, Compression::Dxt3, Compression::Dxt5];
/// The greatest distance from a colour to the nearest of 5, 6 and 5 bits, which is the length of (4, 2, 4).
const ENDPOINT_ERROR: f64 = 6.0;

/// What the cells become.
fn compressed(s3tc: Compression, size: [usize; 3], cells: &[u32]) -> Vec<u32> {
    let image = Image::compressed(RGBA8, s3tc, size).unwrap();
    image.write().words[..cells.len()].copy_from_slice(cells);
    compress(WORKERS, image.at([0; 3]), size);
    words(&image)
}

fn round_trip(s3tc: Compression, block: Block) -> Block {
    let words = compressed(s3tc, [4, 4, 1], &block.map(u32::from_le_bytes));
    from_fn(|texel| words[texel].to_le_bytes())
}

fn decoded(s3tc: Compression, blocks: &[u8], width: usize) -> Vec<u32> {
    let image = Image::compressed(RGBA8, s3tc, [width, 1, 1]).unwrap();
    upload_blocks(WORKERS, image.at([0; 3]), [width, 1, 1], blocks);
    words(&image)
}

fn opaque([red, green, blue]: [u8; 3]) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

fn distance(a: [u8; 4], b: [u8; 4]) -> f64 {
    (0..3).map(|i| f64::from(a[i].abs_diff(b[i])).powi(2)).sum::<f64>().sqrt()
}

/// The root of the mean square of the texels' distances.
fn error(a: Block, b: Block) -> f64 {
    ((0..16).map(|texel| distance(a[texel], b[texel]).powi(2)).sum::<f64>() / 16.0).sqrt()
}

/// A colour that an endpoint holds exactly. Many have components of equal sums, as red and green do.
fn endpoint_color() -> impl Strategy<Value = [u8; 4]> {
    let component = || prop_oneof![any::<u8>(), select(vec![0, 0x84, 0xFF])];
    [component(), component(), component()]
        .prop_map(|[red, green, blue]| opaque([red & !7 | red >> 5, green & !3 | green >> 6, blue & !7 | blue >> 5]))
}

#[test]
fn both_colour_palettes_decode() {
    let [red, blue, codes] = [[0x00, 0xF8], [0x1F, 0x00], [0b1110_0100; 2]];
    let blocks = [red, blue, codes, codes, blue, red, codes, codes].concat();
    let four = [0xFF00_00FF, 0xFFFF_0000, 0xFF55_00AA, 0xFFAA_0055];
    let three = [0xFFFF_0000, 0xFF00_00FF, 0xFF7F_007F, 0];
    assert_eq!(decoded(Compression::Dxt1Rgba, &blocks, 8), [four, three].concat());

    // With an alpha half, the order of the endpoints says nothing.
    let dxt3 = [[0x10, 0xF8], [0; 2], [0; 2], [0; 2], blue, red, codes, codes].concat();
    assert_eq!(decoded(Compression::Dxt3, &dxt3, 4), [0x00FF_0000, 0x1100_00FF, 0x88AA_0055, 0xFF55_00AA]);
}

#[test]
fn both_alpha_palettes_decode() {
    for (endpoints, expected) in [([140, 0], [0, 120, 40, 20]), ([50, 150], [150, 70, 0, 255])] {
        let codes: u16 = 1 | 2 << 3 | 6 << 6 | 7 << 9;
        let block = [endpoints.as_slice(), &codes.to_le_bytes(), &[0; 12]].concat();
        assert_eq!(decoded(Compression::Dxt5, &block, 4), expected.map(|alpha: u32| alpha << 24));
    }
}

#[test]
fn only_the_blocks_of_a_rectangle_are_replaced() {
    let mut blocks = vec![0; Compression::Dxt1Rgb.byte_len([10, 8, 1])];
    let image = Image::compressed(RGBA8, Compression::Dxt1Rgb, [10, 8, 1]).unwrap();
    upload_blocks(WORKERS, image.at([4, 4, 0]), [6, 4, 1], &[7; 16]);
    image.read_blocks(&mut blocks);
    assert_eq!(blocks, [[0; 32].as_slice(), &[7; 16]].concat());
}

#[test]
fn blocks_at_the_edge_keep_flat_colours() {
    for (s3tc, expected) in FORMATS.into_iter().zip([0xFF00_FF00, 0, 0x4400_FF00, 0x4400_FF00]) {
        assert_eq!(compressed(s3tc, [5, 3, 1], &[0x4400_FF00; 15]), [expected; 15], "{s3tc:?}");
    }
}

#[test]
fn one_colour_is_kept_more_finely_than_an_endpoint_holds_it() {
    for grey in 0..=u8::MAX {
        let [red, green, blue, alpha] = round_trip(Compression::Dxt1Rgba, [opaque([grey; 3]); 16])[0];
        let worst = [red, green, blue].map(|component| component.abs_diff(grey)).into_iter().max().unwrap();
        assert!(worst <= 1 && alpha == u8::MAX, "{grey} became {red}, {green}, {blue}, {alpha}");
    }
}

#[test]
fn two_endpoint_colours_survive_exactly() {
    let cases = (select(&FORMATS), [endpoint_color(), endpoint_color()], uniform16(0..2usize));
    for_all(2000, cases, |(s3tc, colors, choices)| {
        let block = choices.map(|choice| colors[choice]);
        assert_eq!(round_trip(s3tc, block), block);
    });
}

#[test]
fn dxt1_keeps_two_colours_beside_clear_texels() {
    let cases = ([endpoint_color(), endpoint_color()], uniform3(any::<u8>()), 0..128u8, uniform16(0..3usize));
    for_all(1000, cases, |([first, second], [red, green, blue], alpha, choices)| {
        let block = choices.map(|choice| [first, second, [red, green, blue, alpha]][choice]);
        assert_eq!(round_trip(Compression::Dxt1Rgba, block), choices.map(|choice| [first, second, [0; 4]][choice]));
    });
}

#[test]
fn any_two_colours_stay_within_the_rounding_of_an_endpoint() {
    let cases = (select(&FORMATS), [uniform3(any::<u8>()), uniform3(any::<u8>())], uniform16(0..2usize));
    for_all(2000, cases, |(s3tc, colors, choices)| {
        let block = choices.map(|choice| opaque(colors[choice]));
        let result = round_trip(s3tc, block);
        assert!((0..16).all(|texel| distance(result[texel], block[texel]) <= ENDPOINT_ERROR), "{result:?}");
    });
}

#[test]
fn a_gradient_errs_by_at_most_a_sixth_of_its_length() {
    let cases = (select(&FORMATS), [uniform3(any::<u8>()), uniform3(any::<u8>())], uniform16(0.0..=1.0f64));
    for_all(2000, cases, |(s3tc, [from, to], places)| {
        let at =
            |place: f64| from_fn(|i| (f64::from(from[i]) * (1.0 - place) + f64::from(to[i]) * place).round() as u8);
        let block = places.map(|place| opaque(at(place)));
        let bound = distance(opaque(from), opaque(to)) / 6.0 + ENDPOINT_ERROR;
        assert!(error(round_trip(s3tc, block), block) <= bound);
    });
}

#[test]
fn any_block_is_better_than_its_mean_colour() {
    for_all(2000, (select(&FORMATS), uniform16(uniform3(any::<u8>()))), |(s3tc, colors)| {
        let block = colors.map(opaque);
        let mean = opaque(from_fn(|i| (colors.iter().map(|color| u32::from(color[i])).sum::<u32>() / 16) as u8));
        let result = round_trip(s3tc, block);
        assert!(error(result, block) < error([mean; 16], block));
        assert!(result.iter().all(|color| color[3] == u8::MAX));
    });
}

#[test]
fn alpha_keeps_its_ends_and_stays_within_half_a_step() {
    let alphas = uniform4(prop_oneof![3 => any::<u8>(), 1 => select(vec![0, 1, 254, 255])]);
    for_all(2000, uniform4(alphas), |rows| {
        let block: Block = from_fn(|texel| [0, 0, 0, rows[texel / 4][texel % 4]]);
        let translucent = block.iter().map(|color| color[3]).filter(|alpha| !matches!(alpha, 0 | 255));
        let range = translucent.clone().max().unwrap_or(0) - translucent.min().unwrap_or(0);
        let [dxt3, dxt5] = [Compression::Dxt3, Compression::Dxt5].map(|s3tc| round_trip(s3tc, block));
        for texel in 0..16 {
            let [before, in_dxt3, in_dxt5] = [block, dxt3, dxt5].map(|block| block[texel][3]);
            assert!(in_dxt3.abs_diff(before) <= if matches!(before, 0 | 255) { 0 } else { 8 });
            assert!(in_dxt5.abs_diff(before) <= range / 10 + 1);
            assert_eq!((in_dxt5 == 0, in_dxt5 == 255), (before == 0, before == 255));
        }
    });
}
