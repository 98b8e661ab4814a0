//! Decodes sixteen neighbouring blocks of S3TC or RGTC at once, to the same cells as `s3tc` and `rgtc` do.
//!
//! A quad of a vector holds one block, and later its palette. A row of the block's texels is then one lookup within
//! the quad, so a vector gives that row of four blocks, ready to be stored.

use bytemuck::{cast, pod_read_unaligned};

use super::{Compression, SIDE};
use simd::{I32, Kernel, LANES, Quad, Simd, each};

/// The blocks that are decoded together.
pub const GROUP: usize = LANES;

/// For [`I32::shuffle_bytes`], the place that gives zero.
const NONE: u8 = 0x80;

pub fn decodes(compression: Compression) -> bool {
    compression.is_s3tc() || matches!(compression, Compression::Rgtc1 | Compression::Rgtc2)
}

/// Decodes at least [`GROUP`] blocks that lie side by side, and wholly within their image.
pub struct DecodeBlocks<'a, 'row> {
    pub compression: Compression,
    pub is_signed: bool,
    pub blocks: &'a [u8],
    /// Each starts with the cells of the first block.
    pub rows: &'a mut [&'row mut [u8]; SIDE],
}

impl Kernel for DecodeBlocks<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { compression, is_signed, blocks, rows } = self;
        let block_bytes = compression.block_bytes();
        let count = blocks.len() / block_bytes;
        for first in (0..count).step_by(GROUP) {
            // The last group overlaps the one before it.
            let first = first.min(count - GROUP);
            let blocks = load::<S>(&blocks[first * block_bytes..], block_bytes);
            match compression {
                Compression::Rgtc1 => decode_red(blocks, is_signed, rows, first),
                Compression::Rgtc2 => decode_red_and_green(blocks, is_signed, rows, first),
                _ => decode_colors(compression, blocks, rows, first),
            }
        }
    }
}

#[inline(always)]
fn in_each_quad<S: Simd>(quad: impl bytemuck::Pod) -> I32<S> {
    I32::from_quads([cast::<_, Quad>(quad); 4])
}

#[inline(always)]
const fn in_both_halves(value: u16) -> i32 {
    (value as u32 * 0x0001_0001) as i32
}

/// A block in each quad, in order. One that has a single part has it twice.
#[inline(always)]
fn load<S: Simd>(blocks: &[u8], block_bytes: usize) -> [I32<S>; 4] {
    let vectors = blocks.as_chunks::<64>().0;
    if block_bytes == size_of::<Quad>() {
        return each!(i in 4 => I32::from_array(pod_read_unaligned(&vectors[i])));
    }
    let twice = I32::from_array([0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7]);
    each!(i in 4 => I32::<S>::from_array(pod_read_unaligned(&vectors[i / 2])).look_up(twice + 8 * (i as i32 % 2)))
}

/// The `N` bytes that a group takes in a row.
#[inline(always)]
fn cells_of_group<const N: usize>(row: &mut [u8], first: usize) -> &mut [u8; N] {
    row[first * (N / GROUP)..].first_chunk_mut().expect("the group lies within the image")
}

#[inline(always)]
fn decode_colors<S: Simd>(compression: Compression, blocks: [I32<S>; 4], rows: &mut [&mut [u8]; SIDE], first: usize) {
    let is_dxt1 = matches!(compression, Compression::Dxt1Rgb | Compression::Dxt1Rgba);
    let palettes = I32::transpose(palettes(I32::transpose(blocks)[2], is_dxt1));
    let [a, b, c, d] = rows;
    let rows: [&mut [u8; 256]; SIDE] =
        [cells_of_group(a, first), cells_of_group(b, first), cells_of_group(c, first), cells_of_group(d, first)];
    for (vector, (blocks, palettes)) in blocks.into_iter().zip(palettes).enumerate() {
        let codes = blocks.spread(3);
        let alphas = match compression {
            Compression::Dxt3 => explicit_values(blocks),
            Compression::Dxt5 => interpolated_values(blocks, 0, Rounding::Down, false),
            _ => I32::splat(0),
        };
        each!(row in 4 => {
            let colors = palettes.look_up_in_quad(codes.shr_unsigned(in_each_quad([0, 2, 4, 6]) + 8 * row as i32));
            let places = each!(column in 4 => [NONE, NONE, NONE, (SIDE * row + column) as u8]);
            let texels = colors | alphas.shuffle_bytes(in_each_quad(places));
            rows[row].as_chunks_mut::<64>().0[vector] = cast(texels.to_array());
        });
    }
}

/// The four colours of each lane's two endpoints. Only those of DXT1 have an alpha.
#[inline(always)]
fn palettes<S: Simd>(endpoints: I32<S>, is_dxt1: bool) -> [I32<S>; 4] {
    const BYTES: i32 = in_both_halves(0xFF);
    // Each component has the first endpoint in its low half, and the second in its high one.
    let ends = each!(i in 3 => {
        let [shift, bits] = [[11, 5], [5, 6], [0, 5]][i];
        let field = endpoints.shr_unsigned(shift) & in_both_halves((1 << bits) - 1);
        ((field << (8 - bits)) | field.shr_unsigned(2 * bits - 8)) & BYTES
    });
    let sums = each!(i in 3 => ends[i] + ((ends[i] << 16) | ends[i].shr_unsigned(16)));
    let mut between = each!(i in 3 => (sums[i] + ends[i]).mul_high_halves(reciprocal(3)));
    let alphas = I32::splat(if is_dxt1 { BYTES } else { 0 });
    let mut alphas_between = alphas;
    if is_dxt1 {
        let has_four = (endpoints & 0xFFFF).gt(endpoints.shr_unsigned(16));
        between = each!(i in 3 => has_four.select(between[i], (sums[i] >> 1) & 0xFF));
        alphas_between = has_four.select(alphas, 0xFF);
    }
    let [first, second] = to_colors(ends, alphas);
    let [third, fourth] = to_colors(between, alphas_between);
    [first, second, third, fourth]
}

/// The colour of the components' low halves, and that of their high ones.
#[inline(always)]
fn to_colors<S: Simd>([red, green, blue]: [I32<S>; 3], alpha: I32<S>) -> [I32<S>; 2] {
    let red_green = red | (green << 8);
    let blue_alpha = blue | (alpha << 8);
    [(red_green & 0xFFFF) | (blue_alpha << 16), red_green.shr_unsigned(16) | (blue_alpha & !0xFFFF)]
}

/// For [`I32::mul_high_halves`], the factor that divides a sum of up to eight bytes exactly.
#[inline(always)]
const fn reciprocal(divisor: u16) -> i32 {
    in_both_halves(u16::MAX / divisor + 1)
}

/// The sixteen alphas of each DXT3 block.
#[inline(always)]
fn explicit_values<S: Simd>(blocks: I32<S>) -> I32<S> {
    let pairs = blocks.shuffle_bytes(in_each_quad(each!(i in [0, 1, 2, 3, 4, 5, 6, 7] => [i as u8, NONE])));
    let values = (pairs | (pairs << 4)) & in_both_halves(0x0F0F);
    values | (values << 4)
}

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Down,
    Nearest,
}

/// The sixteen bytes of a part with two endpoints and codes of three bits, which starts at byte `start` of each quad.
#[inline(always)]
fn interpolated_values<S: Simd>(blocks: I32<S>, start: u8, rounding: Rounding, is_signed: bool) -> I32<S> {
    // Signed bytes are moved up by 128, and then -128 counts as -127.
    let bias = if is_signed { in_both_halves(0x80) } else { 0 };
    let least = u16::from(is_signed);
    let ends = each!(i in 2 => blocks.shuffle_bytes(in_each_quad([[start + i as u8, NONE]; 8])) ^ bias);
    let descends = ends[0].gt(ends[1]);
    let ends = each!(i in 2 => ends[i].max(in_both_halves(least)));
    let of_eight = mix(ends, [[7, 0, 6, 5, 4, 3, 2, 1], [0, 7, 1, 2, 3, 4, 5, 6]], 7, rounding);
    let of_six = mix(ends, [[5, 0, 4, 3, 2, 1, 0, 0], [0, 5, 1, 2, 3, 4, 0, 0]], 5, rounding);
    let palette = descends.select(of_eight, of_six | in_each_quad([0, 0, 0, 0, 0, 0, least, 0xFF])) ^ bias;

    // Each half takes the two bytes that hold the codes of two texels, and moves those to its bits 8 to 13.
    let windows =
        each!(i in [0, 1, 2, 3, 4, 5, 6, 7] => each!(byte in 2 => start + (2 + 6 * i / 8 + byte).min(7) as u8));
    let factors = each!(i in [0, 1, 2, 3, 4, 5, 6, 7] => 1_u16 << (8 - 6 * i % 8));
    let pairs = blocks.shuffle_bytes(in_each_quad(windows)).mul_halves(in_each_quad(factors));
    // The palette is of halves, so a place in it is twice the code.
    let even = pairs.shr_unsigned(7) & in_both_halves(0x000E);
    let odd = pairs.shr_unsigned(2) & in_both_halves(0x0E00);
    palette.shuffle_bytes(even | odd)
}

/// For each of a quad's eight halves, a weighted mean of the endpoints.
#[inline(always)]
fn mix<S: Simd>(ends: [I32<S>; 2], weights: [[u16; 8]; 2], total: u16, rounding: Rounding) -> I32<S> {
    let [first, second] = each!(i in 2 => ends[i].mul_halves(in_each_quad(weights[i])));
    let half_step = if rounding == Rounding::Nearest { total / 2 } else { 0 };
    (first + second + in_both_halves(half_step)).mul_high_halves(reciprocal(total))
}

/// The four rows of one component of a group.
#[inline(always)]
fn component_rows<S: Simd>(blocks: [I32<S>; 4], start: u8, is_signed: bool) -> [[u8; 64]; SIDE] {
    let rows = I32::transpose(each!(i in 4 => interpolated_values(blocks[i], start, Rounding::Nearest, is_signed)));
    let in_order = I32::from_array([0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15]);
    each!(row in 4 => cast(rows[row].look_up(in_order).to_array()))
}

#[inline(always)]
fn decode_red<S: Simd>(blocks: [I32<S>; 4], is_signed: bool, rows: &mut [&mut [u8]; SIDE], first: usize) {
    let reds = component_rows(blocks, 0, is_signed);
    each!(row in 4 => *cells_of_group(rows[row], first) = reds[row]);
}

#[inline(always)]
fn decode_red_and_green<S: Simd>(blocks: [I32<S>; 4], is_signed: bool, rows: &mut [&mut [u8]; SIDE], first: usize) {
    let reds = component_rows(blocks, 0, is_signed);
    let greens = component_rows(blocks, 8, is_signed);
    for row in 0..SIDE {
        let cells = cells_of_group::<128>(rows[row], first).as_chunks_mut().0;
        for (cell, (&red, &green)) in cells.iter_mut().zip(reds[row].iter().zip(&greens[row])) {
            *cell = (u16::from(red) | u16::from(green) << 8).to_le_bytes();
        }
    }
}
