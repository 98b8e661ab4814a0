//! How the pixels of a tile map to the lanes of vectors.
//!
//! A tile has 16x16 blocks. A block has 4x4 pixels, one in each lane, in this order:
//!
//! ```text
//! 10 11 14 15
//!  8  9 12 13
//!  2  3  6  7
//!  0  1  4  5
//! ```
//!
//! So every four lanes are a quad of 2x2 pixels, within which derivatives are taken.

use bytemuck::Zeroable;

use crate::index::masked;
use image::{Image, Rect};
use simd::{I32, LANES, Simd, each};

/// The pixels along a side of a tile.
pub const TILE_SIZE: usize = 64;
/// The pixels of a tile, counted from its corner.
pub const TILE_RECT: Rect = Rect::new(0, 0, TILE_SIZE as i32, TILE_SIZE as i32);
/// The pixels along a side of a block.
pub const BLOCK_SIZE: usize = 4;
/// The blocks along a side of a tile.
pub const BLOCKS_ACROSS: usize = TILE_SIZE / BLOCK_SIZE;
pub const BLOCKS_IN_TILE: usize = BLOCKS_ACROSS * BLOCKS_ACROSS;

/// The x and the y of each lane within its block.
pub const LANE_POSITIONS: [[i32; LANES]; 2] =
    [[0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3], [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]];
pub const LANE_NUMBERS: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// A bit for each of the first `count` lanes. `count` is at least 1, and may be more than there are lanes.
#[inline(always)]
pub fn first_lanes(count: usize) -> u16 {
    u16::MAX >> LANES.saturating_sub(count)
}

/// The place of a block is its number in the tile, counted row by row.
#[inline(always)]
pub fn place_at(column: usize, row: usize) -> u8 {
    (row * BLOCKS_ACROSS + column) as u8
}

/// The inverse of [`place_at`].
#[inline(always)]
pub fn column_and_row(place: usize) -> [usize; 2] {
    [place % BLOCKS_ACROSS, place / BLOCKS_ACROSS]
}

/// The fragments of one primitive in one block of pixels.
#[derive(Clone, Copy, Zeroable)]
pub struct Block {
    /// For each sample, a bit for each lane. Without a multisample buffer, only the first sample's are set.
    pub samples: u64,
    // These are whole words, since a copy of a block with padding stalls on the stores of its fields.
    place: u32,
    setup: u32,
}

impl Block {
    /// A set of lanes times this number is the set of all their samples.
    pub const EVERY_SAMPLE: u64 = 0x0001_0001_0001_0001;

    #[inline(always)]
    pub fn new(place: u8, setup: usize, samples: u64) -> Self {
        Self { samples, place: place.into(), setup: setup as u32 }
    }

    /// See [`place_at`].
    #[inline(always)]
    pub fn place(&self) -> usize {
        masked(self.place as usize, BLOCKS_IN_TILE)
    }

    /// The number of the primitive's setup in its batch.
    #[inline(always)]
    pub fn setup(&self) -> usize {
        self.setup as usize
    }

    /// The lanes that have any sample.
    #[inline(always)]
    pub fn live(&self) -> u16 {
        let pairs = self.samples | self.samples >> (2 * LANES);
        (pairs | pairs >> LANES) as u16
    }

    /// The lanes that have this sample.
    #[inline(always)]
    pub fn lanes(&self, sample: usize) -> u16 {
        (self.samples >> (LANES * masked(sample, Image::SAMPLES))) as u16
    }

    #[inline(always)]
    pub fn set_setup(&mut self, setup: usize) {
        self.setup = setup as u32;
    }

    /// Drops the samples of all other lanes.
    #[inline(always)]
    pub fn keep(&mut self, lanes: u16) {
        self.samples &= u64::from(lanes) * Self::EVERY_SAMPLE;
    }

    /// Drops one sample of all other lanes.
    #[inline(always)]
    pub fn keep_in_sample(&mut self, sample: usize, lanes: u16) {
        self.samples &= !(u64::from(!lanes) << (LANES * masked(sample, Image::SAMPLES)));
    }
}

/// The sets that can be chosen from a block's four columns, or from its four rows.
const LINE_SETS: usize = 1 << BLOCK_SIZE;

/// For each axis, the lanes of each such set.
static LANES_OF_LINES: [[i32; LINE_SETS]; 2] = {
    let mut table = [[0; LINE_SETS]; 2];
    let mut i = 0;
    while i < 2 * LINE_SETS * LANES {
        let axis = i / (LINE_SETS * LANES);
        let set = i / LANES % LINE_SETS;
        let lane = i % LANES;
        table[axis][set] |= ((set >> LANE_POSITIONS[axis][lane]) as i32 & 1) << lane;
        i += 1;
    }
    table
};

/// The lanes of a column or row of blocks whose pixels lie from `low` up to `high`. That range lies in the tile, and is
/// not empty.
#[inline(always)]
fn axis_mask(axis: usize, low: i32, high: i32, block: usize) -> u16 {
    debug_assert!(0 <= low && low < high && high <= TILE_SIZE as i32);
    let pixels = u64::MAX.wrapping_shl(low as u32) & u64::MAX.wrapping_shr(TILE_SIZE as u32 - high as u32);
    let lines = (pixels >> (BLOCK_SIZE * masked(block, BLOCKS_ACROSS))) as usize & (LINE_SETS - 1);
    LANES_OF_LINES[axis][lines] as u16
}

/// The lanes of a block within a rectangle of the tile that is not empty.
#[inline(always)]
pub fn rect_mask(pixels: Rect, column: usize, row: usize) -> u16 {
    axis_mask(0, pixels.x0, pixels.x1, column) & axis_mask(1, pixels.y0, pixels.y1, row)
}

/// The first pixel of each column or row of blocks.
#[inline(always)]
pub fn block_starts<S: Simd>() -> I32<S> {
    I32::from_array(LANE_NUMBERS.map(|block| block * BLOCK_SIZE as i32))
}

/// [`axis_mask`] for every column or row of blocks.
#[inline(always)]
pub fn axis_masks<S: Simd>(axis: usize, low: i32, high: i32) -> [i32; BLOCKS_ACROSS] {
    let all_lines = I32::<S>::splat(LINE_SETS as i32 - 1);
    let [from_low, from_high] = each!(i in 2 => all_lines << (I32::splat([low, high][i]) - block_starts()).max(0));
    I32::from_array(LANES_OF_LINES[axis]).look_up(from_low ^ from_high).to_array()
}
