//! Walks a shape in blocks of 4x4 pixels, with exact integer edge functions.

use bytemuck::Zeroable;

use super::{LANE_POSITIONS, SAMPLE_OFFSETS, Shape};
use crate::image::Rect;
use crate::pipeline::SUBPIXEL_BITS;
use crate::simd::{I32, SetBits, Simd, each};

/// The fragments of one primitive in 4x4 pixels.
#[derive(Clone, Copy, Zeroable)]
pub struct Block {
    /// Sixteen bits for each sample, one for each lane. Without a multisample buffer, only the first sample's are set.
    pub samples: u64,
    /// `16 * row + column` within the tile.
    pub place: u8,
    /// The number of the primitive's setup in its batch.
    pub setup: u8,
}

impl Block {
    /// Times a set of lanes, all their samples.
    pub const EVERY_SAMPLE: u64 = 0x0001_0001_0001_0001;

    /// The lanes that have any sample.
    #[inline(always)]
    pub fn live(&self) -> u16 {
        let pairs = self.samples | self.samples >> 32;
        (pairs | pairs >> 16) as u16
    }

    /// The lanes that have this sample.
    #[inline(always)]
    pub fn lanes(&self, sample: usize) -> u16 {
        (self.samples >> (16 * (sample % 4))) as u16
    }

    #[inline(always)]
    pub fn keep(&mut self, lanes: u16) {
        self.samples &= u64::from(lanes) * Self::EVERY_SAMPLE;
    }

    #[inline(always)]
    pub fn keep_in_sample(&mut self, sample: usize, lanes: u16) {
        self.samples &= !(u64::from(!lanes) << (16 * (sample % 4)));
    }
}

pub trait Sink {
    /// Takes a block, which may be empty.
    fn push(&mut self, place: u8, samples: u64);
    /// Called after each row of at most 16 blocks.
    fn end_row<S: Simd>(&mut self);
}

/// For each axis and each set of a block's four columns or rows, their lanes.
static LANES_OF: [[u16; 16]; 2] = {
    let mut table = [[0; 16]; 2];
    let mut i = 0;
    while i < 2 * 16 * 16 {
        let (axis, set, lane) = (i / 256, i / 16 % 16, i % 16);
        table[axis][set] |= ((set >> LANE_POSITIONS[axis][lane]) as u16 & 1) << lane;
        i += 1;
    }
    table
};

/// The lanes of a block column or row that lie from `low` up to `high`, which are 0 to 64 and differ.
#[inline(always)]
fn axis_mask(axis: usize, low: i32, high: i32, block: usize) -> u16 {
    let pixels = u64::MAX.wrapping_shl(low as u32) & u64::MAX.wrapping_shr(64 - high as u32);
    LANES_OF[axis][(pixels >> (4 * (block % 16))) as usize % 16]
}

/// The lanes of a block within a rectangle of the tile that is not empty.
#[inline(always)]
pub fn rect_mask(pixels: Rect, column: usize, row: usize) -> u16 {
    axis_mask(0, pixels.x0, pixels.x1, column) & axis_mask(1, pixels.y0, pixels.y1, row)
}

/// Hands over the blocks of a shape whose rectangle lies in the tile and is not empty. With `MULTISAMPLE` each sample is
/// tested, and otherwise the centre, whose bit is multiplied by `copies`.
#[inline(always)]
pub fn cover<S: Simd, const MULTISAMPLE: bool>(shape: &Shape, copies: u64, sink: &mut impl Sink) {
    let (edges, pixels) = (&shape.edges, shape.pixels);
    // Dropping the subpixel bits keeps the sign at every pixel. What is left changes by less than 2³⁰ across the tile.
    let at_corner = |edge: usize, [x, y]: [i32; 2]| {
        let value = edges[edge].c + i64::from(edges[edge].a) * i64::from(x) + i64::from(edges[edge].b) * i64::from(y);
        (value >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
    };
    let corners = each!(sample in 4 => each!(edge in 3 => at_corner(edge, if MULTISAMPLE { SAMPLE_OFFSETS[sample] } else { [0; 2] })));
    let [lane_x, lane_y] = each!(axis in 2 => I32::<S>::from_array(LANE_POSITIONS[axis]));
    let in_block = each!(edge in 3 => lane_x * edges[edge].a + lane_y * edges[edge].b);

    let (first, end) = (pixels.x0 as u32 / 4, (pixels.x1 as u32).div_ceil(4));
    let columns = (1_u32 << end) - (1 << first);
    for row in pixels.y0 as usize / 4..(pixels.y1 as usize).div_ceil(4) {
        let at_row = each!(edge in 3 => edges[edge].b * 4 * row as i32);
        let (mut touched, mut filled) = (columns, 0);
        if end - first > 3 {
            // One lane for each block of the row: its best and its worst sample against each edge.
            let starts = I32::<S>::from_array(std::array::from_fn(|column| 4 * column as i32));
            let (mut best, mut worst) = (I32::splat(0), I32::splat(0));
            each!(edge in 3 => {
                let (a, b, at) = (edges[edge].a, edges[edge].b, each!(sample in 4 => corners[sample][edge]));
                let start = starts * a + at_row[edge];
                best = best | (start + (3 * (a.max(0) + b.max(0)) + at[0].max(at[1]).max(at[2].max(at[3]))));
                worst = worst | (start + (3 * (a.min(0) + b.min(0)) + at[0].min(at[1]).min(at[2].min(at[3]))));
            });
            (touched, filled) = (columns & u32::from(!best.sign_bits()), !worst.sign_bits());
        }
        let row_lanes = axis_mask(1, pixels.y0, pixels.y1, row);
        for column in SetBits(touched) {
            let mut samples = u64::from(row_lanes & axis_mask(0, pixels.x0, pixels.x1, column)) * copies;
            if filled >> (column % 16) & 1 == 0 {
                let at_block = each!(edge in 3 => at_row[edge] + edges[edge].a * 4 * column as i32);
                let outside = each!(sample in 4 => {
                    let [a, b, c] = each!(edge in 3 => in_block[edge] + (at_block[edge] + corners[sample][edge]));
                    u64::from((a | b | c).sign_bits())
                });
                samples &= !(outside[0] | outside[1] << 16 | outside[2] << 32 | outside[3] << 48);
            }
            sink.push((row * 16 + column) as u8, samples);
        }
        sink.end_row::<S>();
    }
}
