//! Walks a shape in blocks of 4x4 pixels, with exact integer edge functions.

use std::ops::Range;

use super::shape::{Edge, Shape};
use super::subpixel::SAMPLE_OFFSETS;
use crate::index::masked;
use crate::pipeline::block::{
    BLOCK_SIZE, BLOCKS_ACROSS, BLOCKS_IN_TILE, LANE_POSITIONS, axis_masks, block_starts, column_and_row, place_at,
    rect_mask,
};
use crate::pipeline::state::SUBPIXEL_BITS;
use image::{Image, Rect};
use simd::{I32, LANES, Simd, each};

/// In a rectangle of up to this many columns of blocks, every block is simply tried.
const NARROW: usize = 3;

/// Every place in turn, so that a run of them can be copied.
static PLACES: [u8; BLOCKS_IN_TILE + BLOCKS_ACROSS] = {
    let mut places = [0; BLOCKS_IN_TILE + BLOCKS_ACROSS];
    let mut place = 0;
    while place < BLOCKS_IN_TILE {
        places[place] = place as u8;
        place += 1;
    }
    places
};

/// Takes the blocks that a walk finds.
pub trait BlockSink {
    /// Makes room for `wanted` blocks, which is at most [`NARROW`], and returns for how many there is room.
    fn make_room<S: Simd>(&mut self, wanted: usize) -> usize;
    /// Takes a block, which may be empty.
    fn push(&mut self, place: u8, setup: usize, samples: u64);
}

/// The samples of a block, from the lanes that may be drawn and those outside the shape at each sample.
#[inline(always)]
pub(super) fn covered<const MULTISAMPLE: bool>(within: u16, outside: [u16; Image::SAMPLES], copies: u64) -> u64 {
    if !MULTISAMPLE {
        return u64::from(within & !outside[0]) * copies;
    }
    let [a, b, c, d] = each!(sample in 4 => u64::from(within & !outside[sample]) << (LANES * sample));
    a | b | c | d
}

/// Hands over the blocks of a shape whose rectangle lies in the tile and is not empty. With `MULTISAMPLE` each sample is
/// tested, and otherwise the centre, whose bit is multiplied by `copies`.
#[inline(always)]
pub fn cover<S: Simd, const MULTISAMPLE: bool>(shape: &Shape, setup: usize, copies: u64, sink: &mut impl BlockSink) {
    let walk = Walk::<S, MULTISAMPLE>::new(shape, setup, copies);
    if walk.columns.len() <= NARROW {
        return walk.try_every_block(sink);
    }
    let best = walk.best_at_corner();
    if walk.misses_rectangle(best) {
        // A long diagonal does so in most tiles.
        return;
    }
    let pixels = shape.pixels;
    let masks = [axis_masks::<S>(0, pixels.x0, pixels.x1), axis_masks::<S>(1, pixels.y0, pixels.y1)];
    if walk.fills_rectangle() {
        // A large polygon does so in most tiles.
        walk.take_every_block(&masks, sink);
    } else {
        walk.try_touched_blocks(best, &masks, sink);
    }
}

/// For each column of blocks and for each row, the lanes within the shape's rectangle.
type AxisMasks = [[i32; BLOCKS_ACROSS]; 2];

/// The edge functions of a shape, in steps of whole pixels. A sample is inside where none is negative.
struct Walk<'a, S: Simd, const MULTISAMPLE: bool> {
    edges: &'a [Edge; 3],
    pixels: Rect,
    /// The blocks that the rectangle touches.
    columns: Range<usize>,
    rows: Range<usize>,
    /// For each sample and edge, the function at the tile's first pixel.
    at_corner: [[i32; 3]; Image::SAMPLES],
    /// The same across the tile's first block.
    in_first_block: [[I32<S>; 3]; Image::SAMPLES],
    setup: usize,
    copies: u64,
}

impl<'a, S: Simd, const MULTISAMPLE: bool> Walk<'a, S, MULTISAMPLE> {
    #[inline(always)]
    fn new(Shape { edges, pixels }: &'a Shape, setup: usize, copies: u64) -> Self {
        let at_corner = each!(sample in 4 => each!(edge in 3 => {
            let Edge { a, b, c } = edges[edge];
            let [x, y] = if MULTISAMPLE { SAMPLE_OFFSETS[sample] } else { [0; 2] };
            let value = c + i64::from(a) * i64::from(x) + i64::from(b) * i64::from(y);
            // Dropping the subpixel bits keeps the sign at every pixel. What is left changes by less than 2³⁰ across
            // the tile, so the clamp keeps it too.
            (value >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
        }));
        let [x, y] = each!(axis in 2 => I32::<S>::from_array(LANE_POSITIONS[axis]));
        let in_block = each!(edge in 3 => x * edges[edge].a + y * edges[edge].b);
        Self {
            edges,
            pixels: *pixels,
            columns: pixels.x0 as usize / BLOCK_SIZE..(pixels.x1 as usize).div_ceil(BLOCK_SIZE),
            rows: pixels.y0 as usize / BLOCK_SIZE..(pixels.y1 as usize).div_ceil(BLOCK_SIZE),
            at_corner,
            in_first_block: each!(sample in 4 => each!(edge in 3 => in_block[edge] + at_corner[sample][edge])),
            setup,
            copies,
        }
    }

    /// The covered samples of the lanes `within` a block. `steps` is what each function gains from the first block.
    #[inline(always)]
    fn samples(&self, steps: [I32<S>; 3], within: u16) -> u64 {
        let outside = each!(sample in 4 => {
            let [a, b, c] = each!(edge in 3 => steps[edge] + self.in_first_block[sample][edge]);
            (a | b | c).sign_bits()
        });
        covered::<MULTISAMPLE>(within, outside, self.copies)
    }

    /// For each edge, the greatest value at any sample of the tile's first pixel.
    #[inline(always)]
    fn best_at_corner(&self) -> [i32; 3] {
        each!(edge in 3 => {
            let [a, b, c, d] = each!(sample in 4 => self.at_corner[sample][edge]);
            a.max(b).max(c.max(d))
        })
    }

    /// Whether some function is negative even at the corner of the rectangle where it is greatest.
    #[inline(always)]
    fn misses_rectangle(&self, best: [i32; 3]) -> bool {
        let Rect { x0, y0, x1, y1 } = self.pixels;
        let greatest = each!(edge in 3 => {
            let Edge { a, b, .. } = self.edges[edge];
            a * if a < 0 { x0 } else { x1 - 1 } + b * if b < 0 { y0 } else { y1 - 1 } + best[edge]
        });
        greatest[0] | greatest[1] | greatest[2] < 0
    }

    /// Whether no function is negative even at the corner of the rectangle where it is least.
    #[inline(always)]
    fn fills_rectangle(&self) -> bool {
        let Rect { x0, y0, x1, y1 } = self.pixels;
        let least = each!(edge in 3 => {
            let Edge { a, b, .. } = self.edges[edge];
            let at = each!(sample in 4 => self.at_corner[sample][edge]);
            let worst = at[0].min(at[1]).min(at[2].min(at[3]));
            a * if a < 0 { x1 - 1 } else { x0 } + b * if b < 0 { y1 - 1 } else { y0 } + worst
        });
        least[0] | least[1] | least[2] >= 0
    }

    #[inline(always)]
    fn try_every_block(&self, sink: &mut impl BlockSink) {
        for row in self.rows.clone() {
            sink.make_room::<S>(NARROW);
            for column in self.columns.clone() {
                let steps = each!(edge in 3 => {
                    let Edge { a, b, .. } = self.edges[edge];
                    I32::splat(BLOCK_SIZE as i32 * (a * column as i32 + b * row as i32))
                });
                sink.push(place_at(column, row), self.setup, self.samples(steps, rect_mask(self.pixels, column, row)));
            }
        }
    }

    #[inline(always)]
    fn take_every_block(&self, masks: &AxisMasks, sink: &mut impl BlockSink) {
        for row in self.rows.clone() {
            let mut start = self.columns.start;
            while start < self.columns.end {
                let end = self.columns.end.min(start + sink.make_room::<S>(1));
                let in_row = masks[1][masked(row, BLOCKS_ACROSS)];
                for column in start..end {
                    let within = (masks[0][masked(column, BLOCKS_ACROSS)] & in_row) as u16;
                    sink.push(place_at(column, row), self.setup, u64::from(within) * self.copies);
                }
                start = end;
            }
        }
    }

    /// First lists the blocks that the shape may touch, which in each row are a run. The list is made without a branch
    /// that depends on the shape, and lets one loop do all the rest.
    #[inline(always)]
    fn try_touched_blocks(&self, best: [i32; 3], masks: &AxisMasks, sink: &mut impl BlockSink) {
        let by_column = each!(edge in 3 => block_starts::<S>() * self.edges[edge].a);
        let by_row = each!(edge in 3 => (block_starts::<S>() * self.edges[edge].b).to_array());
        // The greatest value of each function in each block of the first row.
        let greatest = each!(edge in 3 => {
            let Edge { a, b, .. } = self.edges[edge];
            by_column[edge] + ((BLOCK_SIZE as i32 - 1) * (a.max(0) + b.max(0)) + best[edge])
        });
        let columns = (1_u32 << self.columns.end) - (1 << self.columns.start);
        let mut places = [0_u8; BLOCKS_IN_TILE + BLOCKS_ACROSS];
        let mut count = 0;
        for row in self.rows.clone() {
            let [a, b, c] = each!(edge in 3 => greatest[edge] + by_row[edge][masked(row, BLOCKS_ACROSS)]);
            let touched = columns & u32::from(!(a | b | c).sign_bits());
            // A whole row's worth is copied, and only the run is kept. Where there is none, any start will do.
            let first = place_at(touched.trailing_zeros() as usize % BLOCKS_ACROSS, row);
            places[masked(count, BLOCKS_IN_TILE)..][..BLOCKS_ACROSS]
                .copy_from_slice(&PLACES[usize::from(first)..][..BLOCKS_ACROSS]);
            count += touched.count_ones() as usize;
        }

        let by_column = each!(edge in 3 => by_column[edge].to_array());
        let mut places = &places[..count];
        while !places.is_empty() {
            let (now, later) = places.split_at(sink.make_room::<S>(1).min(places.len()));
            for &place in now {
                let [column, row] = column_and_row(place.into());
                let steps = each!(edge in 3 => I32::splat(by_column[edge][column]) + by_row[edge][row]);
                sink.push(place, self.setup, self.samples(steps, (masks[0][column] & masks[1][row]) as u16));
            }
            places = later;
        }
    }
}
