//! Walks a shape in blocks of 4x4 pixels, with exact integer edge functions.

use bytemuck::Zeroable;

use super::{LANE_POSITIONS, SAMPLE_OFFSETS, Shape};
use crate::pipeline::SUBPIXEL_BITS;
use image::Rect;
use simd::{I32, Simd, each};

/// The fragments of one primitive in 4x4 pixels.
#[derive(Clone, Copy, Zeroable)]
pub struct Block {
    /// Sixteen bits for each sample, one for each lane. Without a multisample buffer, only the first sample's are set.
    pub samples: u64,
    // Whole words: a copy of a block with padding stalls on the stores of its fields.
    place: u32,
    setup: u32,
}

impl Block {
    /// Times a set of lanes, all their samples.
    pub const EVERY_SAMPLE: u64 = 0x0001_0001_0001_0001;

    #[inline(always)]
    pub fn new(place: u8, setup: usize, samples: u64) -> Self {
        Self { samples, place: place.into(), setup: setup as u32 }
    }

    /// `16 * row + column` within the tile.
    #[inline(always)]
    pub fn place(&self) -> usize {
        self.place as usize % 256
    }

    /// The number of the primitive's setup in its batch.
    #[inline(always)]
    pub fn setup(&self) -> usize {
        self.setup as usize
    }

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

/// Up to so many columns of blocks, each block of the rectangle is simply tried.
const NARROW: usize = 3;
pub(super) const COUNT: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Every place in turn, so that a run of them can be copied.
static PLACES: [u8; 256 + 16] = {
    let (mut places, mut place) = ([0; 256 + 16], 0);
    while place < 256 {
        places[place] = place as u8;
        place += 1;
    }
    places
};

pub trait Sink {
    /// Takes a block, which may be empty.
    fn push(&mut self, place: u8, setup: usize, samples: u64);
    /// Makes room for `wanted` blocks, which is at most [`NARROW`], and returns for how many there is room.
    fn make_room<S: Simd>(&mut self, wanted: usize) -> usize;
}

/// For each axis and each set of a block's four columns or rows, their lanes.
static LANES_OF: [[i32; 16]; 2] = {
    let mut table = [[0; 16]; 2];
    let mut i = 0;
    while i < 2 * 16 * 16 {
        let (axis, set, lane) = (i / 256, i / 16 % 16, i % 16);
        table[axis][set] |= ((set >> LANE_POSITIONS[axis][lane]) as i32 & 1) << lane;
        i += 1;
    }
    table
};

/// The lanes of a block column or row that lie from `low` up to `high`, which are 0 to 64 and differ.
#[inline(always)]
fn axis_mask(axis: usize, low: i32, high: i32, block: usize) -> u16 {
    let pixels = u64::MAX.wrapping_shl(low as u32) & u64::MAX.wrapping_shr(64 - high as u32);
    LANES_OF[axis][(pixels >> (4 * (block % 16))) as usize % 16] as u16
}

/// The lanes of a block within a rectangle of the tile that is not empty.
#[inline(always)]
pub fn rect_mask(pixels: Rect, column: usize, row: usize) -> u16 {
    axis_mask(0, pixels.x0, pixels.x1, column) & axis_mask(1, pixels.y0, pixels.y1, row)
}

/// [`axis_mask`] for every column or row of blocks.
#[inline(always)]
fn axis_masks<S: Simd>(axis: usize, low: i32, high: i32) -> [i32; 16] {
    let starts = I32::<S>::from_array(COUNT.map(|block| 4 * i32::from(block)));
    let [from_low, from_high] = each!(i in 2 => I32::splat(15) << (I32::splat([low, high][i]) - starts).max(0));
    I32::from_array(LANES_OF[axis]).look_up(from_low ^ from_high).to_array()
}

/// The samples of a block, from the lanes that may be drawn and those outside the shape at each sample.
#[inline(always)]
pub(super) fn covered<const MULTISAMPLE: bool>(within: u16, outside: [u16; 4], copies: u64) -> u64 {
    if !MULTISAMPLE {
        return u64::from(within & !outside[0]) * copies;
    }
    let [a, b, c, d] = each!(sample in 4 => u64::from(within & !outside[sample]) << (16 * sample));
    a | b | c | d
}

/// Hands over the blocks of a shape whose rectangle lies in the tile and is not empty. With `MULTISAMPLE` each sample is
/// tested, and otherwise the centre, whose bit is multiplied by `copies`.
#[inline(always)]
pub fn cover<S: Simd, const MULTISAMPLE: bool>(shape: &Shape, setup: usize, copies: u64, sink: &mut impl Sink) {
    let (edges, pixels) = (&shape.edges, shape.pixels);
    // Dropping the subpixel bits keeps the sign at every pixel. What is left changes by less than 2³⁰ across the tile.
    let at_corner = |edge: usize, [x, y]: [i32; 2]| {
        let value = edges[edge].c + i64::from(edges[edge].a) * i64::from(x) + i64::from(edges[edge].b) * i64::from(y);
        (value >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
    };
    let corners = each!(sample in 4 => each!(edge in 3 => at_corner(edge, if MULTISAMPLE { SAMPLE_OFFSETS[sample] } else { [0; 2] })));
    let [lane_x, lane_y] = each!(axis in 2 => I32::<S>::from_array(LANE_POSITIONS[axis]));
    let in_block = each!(edge in 3 => lane_x * edges[edge].a + lane_y * edges[edge].b);

    let at_samples = each!(sample in 4 => each!(edge in 3 => in_block[edge] + corners[sample][edge]));
    // From the part of each edge function that depends on the block.
    macro_rules! outside {
        ($edge:ident => $at_block:expr) => {
            each!(sample in 4 => {
                let [a, b, c] = each!($edge in 3 => $at_block + at_samples[sample][$edge]);
                (a | b | c).sign_bits()
            })
        };
    }

    let columns = pixels.x0 as usize / 4..(pixels.x1 as usize).div_ceil(4);
    let rows = pixels.y0 as usize / 4..(pixels.y1 as usize).div_ceil(4);
    if columns.len() <= NARROW {
        for row in rows {
            sink.make_room::<S>(NARROW);
            for column in columns.clone() {
                let outside =
                    outside!(edge => I32::splat(4 * (edges[edge].a * column as i32 + edges[edge].b * row as i32)));
                sink.push(
                    (row * 16 + column) as u8,
                    setup,
                    covered::<MULTISAMPLE>(rect_mask(pixels, column, row), outside, copies),
                );
            }
        }
        return;
    }

    let best = each!(edge in 3 => {
        let at = each!(sample in 4 => corners[sample][edge]);
        at[0].max(at[1]).max(at[2].max(at[3]))
    });
    let nearest = each!(edge in 3 => {
        let (a, b) = (edges[edge].a, edges[edge].b);
        a * if a < 0 { pixels.x0 } else { pixels.x1 - 1 } + b * if b < 0 { pixels.y0 } else { pixels.y1 - 1 } + best[edge]
    });
    if nearest[0] | nearest[1] | nearest[2] < 0 {
        // The shape misses its rectangle, as a long diagonal does in most tiles.
        return;
    }
    let masks = [axis_masks::<S>(0, pixels.x0, pixels.x1), axis_masks::<S>(1, pixels.y0, pixels.y1)];
    let worst = each!(edge in 3 => {
        let (a, b, at) = (edges[edge].a, edges[edge].b, each!(sample in 4 => corners[sample][edge]));
        a * if a < 0 { pixels.x1 - 1 } else { pixels.x0 } + b * if b < 0 { pixels.y1 - 1 } else { pixels.y0 } + at[0].min(at[1]).min(at[2].min(at[3]))
    });
    if worst[0] | worst[1] | worst[2] >= 0 {
        // The shape fills its rectangle, as a large polygon does in most tiles.
        for row in rows {
            let mut start = columns.start;
            while start < columns.end {
                let (end, in_row) = (columns.end.min(start + sink.make_room::<S>(1)), masks[1][row % 16]);
                for column in start..end {
                    let within = (masks[0][column % 16] & in_row) as u16;
                    sink.push((row * 16 + column) as u8, setup, u64::from(within) * copies);
                }
                start = end;
            }
        }
        return;
    }

    // First a list of the blocks that the shape may touch, which in each row are a run. It is made without a branch
    // that depends on the shape, and lets one loop do all the rest.
    let starts = I32::<S>::from_array(COUNT.map(|block| 4 * i32::from(block)));
    let by_column = each!(edge in 3 => starts * edges[edge].a);
    let by_row = each!(edge in 3 => (starts * edges[edge].b).to_array());
    let best = each!(edge in 3 => by_column[edge] + (3 * (edges[edge].a.max(0) + edges[edge].b.max(0)) + best[edge]));
    let (mut places, mut count) = ([0_u8; 256 + 16], 0);
    let within = (1_u32 << columns.end) - (1 << columns.start);
    for row in rows {
        let [a, b, c] = each!(edge in 3 => best[edge] + by_row[edge][row % 16]);
        let touched = within & u32::from(!(a | b | c).sign_bits());
        let first = (row * 16) as u8 | (touched.trailing_zeros() % 16) as u8;
        places[count % 256..][..16].copy_from_slice(&PLACES[usize::from(first)..][..16]);
        count += touched.count_ones() as usize;
    }

    let by_column = each!(edge in 3 => by_column[edge].to_array());
    let mut places = &places[..count.min(256)];
    while !places.is_empty() {
        let (now, later) = places.split_at(sink.make_room::<S>(1).min(places.len()));
        for &place in now {
            let (column, row) = (usize::from(place % 16), usize::from(place / 16));
            let outside = outside!(edge => I32::splat(by_column[edge][column]) + by_row[edge][row]);
            sink.push(place, setup, covered::<MULTISAMPLE>((masks[0][column] & masks[1][row]) as u16, outside, copies));
        }
        places = later;
    }
}
