//! Sets up and walks small triangles, a vector of them at a time.
//!
//! For a triangle of a few pixels, set-up and mispredicted loops cost far more than its fragments. Small ones fit in 32
//! bits, so they are set up a lane each, and the blocks of them all are tried in one loop. The results are the same as
//! those of `triangle` and `coverage`.

use std::ops::Range;

use bytemuck::cast_mut;

use super::coverage::{BlockSink, covered};
use super::setup::Setup;
use super::subpixel::{HALF_PIXEL, PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, TO_PIXELS};
use crate::index::masked;
use crate::pipeline::block::{
    BLOCK_SIZE, BLOCKS_ACROSS, LANE_NUMBERS, LANE_POSITIONS, TILE_RECT, TILE_SIZE, column_and_row, rect_mask,
};
use crate::pipeline::state::SUBPIXEL_BITS;
use image::{Image, Rect};
use simd::{F32, I32, LANES, Lanes, Quad, Simd, each};

/// The most blocks in the bounds of a small triangle.
const MOST_BLOCKS: usize = 32;
const BLOCK_BITS: i32 = BLOCK_SIZE.ilog2() as i32;
const ROW_BITS: i32 = BLOCKS_ACROSS.ilog2() as i32;

/// For each width of a rectangle in blocks, the places of its blocks from the first.
static STEPS: [[u16; MOST_BLOCKS]; BLOCKS_ACROSS + 1] = {
    let mut steps = [[0; MOST_BLOCKS]; BLOCKS_ACROSS + 1];
    let mut i = MOST_BLOCKS;
    while i < (BLOCKS_ACROSS + 1) * MOST_BLOCKS {
        let width = i / MOST_BLOCKS;
        let block = i % MOST_BLOCKS;
        steps[width][block] = (block / width * BLOCKS_ACROSS + block % width) as u16;
        i += 1;
    }
    steps
};

/// Counter-clockwise triangles, one in each lane.
pub struct SmallTriangles {
    /// The lanes that are small. The rest hold nothing of use.
    pub small: u16,
    /// For each edge, its `a` and in the high half its `b`.
    normals: [Lanes; 3],
    /// For each sample and edge, the function at the tile's first pixel.
    at_corner: [[Lanes; 3]; Image::SAMPLES],
    /// The place of the first block in the bounds, with the lane in the second byte.
    first: Lanes,
    /// The width of the bounds, in blocks.
    columns: Lanes,
    /// The number of blocks in the bounds.
    blocks: Lanes,
}

impl SmallTriangles {
    /// `positions` are the position groups of each corner. Only the gradients of the setups are written.
    #[inline(always)]
    pub fn new<S: Simd, const MULTISAMPLE: bool>(
        positions: [[I32<S>; 4]; 3],
        tile: [i32; 2],
        bounds: Rect,
        setups: &mut [Setup; LANES],
    ) -> Self {
        let corners =
            each!(corner in 3 => each!(axis in 2 => positions[corner][axis] - (tile[axis] * PIXEL + HALF_PIXEL)));
        write_gradients(&positions, corners, setups);
        let mut triangles = Self::with_bounds::<S, MULTISAMPLE>(corners, bounds);
        each!(edge in 3 => triangles.set_edge::<S, MULTISAMPLE>(edge, corners[edge], corners[(edge + 1) % 3]));
        triangles
    }

    /// Finds the blocks around each triangle, and with them which triangles are small.
    #[inline(always)]
    fn with_bounds<S: Simd, const MULTISAMPLE: bool>(corners: [[I32<S>; 2]; 3], bounds: Rect) -> Self {
        const BITS: i32 = SUBPIXEL_BITS as i32;
        let low = each!(axis in 2 => corners[0][axis].min(corners[1][axis]).min(corners[2][axis]));
        let high = each!(axis in 2 => corners[0][axis].max(corners[1][axis]).max(corners[2][axis]));
        let reach = if MULTISAMPLE { SAMPLE_REACH } else { 0 };
        let first = each!(axis in 2 => {
            let pixel = ((low[axis] + (PIXEL - 1 - reach)) >> BITS).max([bounds.x0, bounds.y0][axis]);
            pixel >> BLOCK_BITS
        });
        let end = each!(axis in 2 => {
            let pixel = ((high[axis] + (PIXEL - 1 + reach)) >> BITS).min([bounds.x1, bounds.y1][axis]);
            (pixel + (BLOCK_SIZE as i32 - 1)) >> BLOCK_BITS
        });
        let [columns, rows] = each!(axis in 2 => (end[axis] - first[axis]).clamp(0, BLOCKS_ACROSS as i32));
        let blocks = columns * rows;
        // Then the sides fit in 16 bits, and the edge functions in 32.
        let fits = (high[0] - low[0]).max(high[1] - low[1]).lt(TILE_SIZE as i32 * PIXEL - PIXEL);
        Self {
            small: (fits & !blocks.gt(MOST_BLOCKS as i32)).bits(),
            normals: Default::default(),
            at_corner: Default::default(),
            first: ((first[1] << ROW_BITS) + first[0] + I32::from_array(LANE_NUMBERS.map(|lane| lane << 8))).lanes(),
            columns: columns.lanes(),
            blocks: blocks.lanes(),
        }
    }

    /// Does what `Edge::through` does.
    #[inline(always)]
    fn set_edge<S: Simd, const MULTISAMPLE: bool>(&mut self, edge: usize, from: [I32<S>; 2], to: [I32<S>; 2]) {
        let (a, b) = (from[1] - to[1], to[0] - from[0]);
        let excludes = a.lt(0) | (a.eq(0) & b.lt(1));
        let c = excludes.select(I32::splat(-1), 0) - a * from[0] - b * from[1];
        self.normals[edge] = ((a & 0xFFFF) | (b << 16)).lanes();
        each!(sample in 4 => if MULTISAMPLE || sample == 0 {
            let [x, y] = if MULTISAMPLE { SAMPLE_OFFSETS[sample] } else { [0; 2] };
            self.at_corner[sample][edge] = ((c + a * x + b * y) >> SUBPIXEL_BITS as i32).lanes();
        });
    }

    /// Hands over the blocks of a run of small lanes, as `coverage::cover` does. Lane 0 has the setup `first_setup`.
    #[inline(always)]
    pub fn cover<S: Simd, const MULTISAMPLE: bool>(
        &self,
        lanes: Range<usize>,
        first_setup: usize,
        bounds: Rect,
        copies: u64,
        sink: &mut impl BlockSink,
    ) {
        let mut list = [0; LANES * MOST_BLOCKS];
        let mut list = self.list_blocks(lanes, &mut list);
        let in_block = I32::<S>::from_array(LANE_POSITIONS[0]) | (I32::from_array(LANE_POSITIONS[1]) << 16);
        let scissored = bounds != TILE_RECT;
        while !list.is_empty() {
            let (now, later) = list.split_at(sink.make_room::<S>(1).min(list.len()));
            for &entry in now {
                let place = entry as u8;
                let lane = masked(usize::from(entry >> 8), LANES);
                let [column, row] = column_and_row(place.into());
                let pixels = in_block + (column << BLOCK_BITS | row << (16 + BLOCK_BITS)) as i32;
                let outside = self.outside::<S, MULTISAMPLE>(lane, pixels);
                let within = if scissored { rect_mask(bounds, column, row) } else { !0 };
                sink.push(place, first_setup + lane, covered::<MULTISAMPLE>(within, outside, copies));
            }
            list = later;
        }
    }

    /// Lists the blocks in the bounds of each triangle, in the form of [`Self::first`].
    #[inline(always)]
    fn list_blocks<'a>(&self, lanes: Range<usize>, list: &'a mut [u16; LANES * MOST_BLOCKS]) -> &'a [u16] {
        let mut count = 0;
        for lane in lanes {
            let lane = masked(lane, LANES);
            let first = self.first.0[lane] as u16;
            let steps = &STEPS[self.columns.0[lane] as usize];
            // Writing a fixed number of entries takes no branch. The next triangle overwrites those in excess.
            for (entry, step) in list[count..][..MOST_BLOCKS].iter_mut().zip(steps) {
                *entry = first.wrapping_add(*step);
            }
            count += self.blocks.0[lane] as usize;
        }
        &list[..count]
    }

    /// For each sample, the pixels outside the triangle of one lane. `pixels` has x, and in the high half y.
    #[inline(always)]
    fn outside<S: Simd, const MULTISAMPLE: bool>(&self, lane: usize, pixels: I32<S>) -> [u16; Image::SAMPLES] {
        let steps = each!(edge in 3 => pixels.dot_halves(self.normals[edge].0[lane] as i32));
        each!(sample in 4 => if MULTISAMPLE || sample == 0 {
            let [a, b, c] = each!(edge in 3 => steps[edge] + self.at_corner[sample][edge].0[lane] as i32);
            (a | b | c).sign_bits()
        } else {
            0
        })
    }
}

/// Does the arithmetic of `triangle`, in the same order.
#[inline(always)]
fn write_gradients<S: Simd>(positions: &[[I32<S>; 4]; 3], corners: [[I32<S>; 2]; 3], setups: &mut [Setup; LANES]) {
    let [[x1, y1], [x2, y2]] = each!(corner in 2 => each!(axis in 2 => corners[corner + 1][axis] - corners[0][axis]));
    let scale = F32::splat(PIXEL as f32) / (x1 * y2 - x2 * y1).to_float();
    let slopes = [y2, I32::splat(0) - x2, I32::splat(0) - y1, x1];
    let slopes = each!(i in 4 => slopes[i].to_float() * scale);
    let z = each!(corner in 3 => positions[corner][2].as_float());
    let q = each!(corner in 3 => positions[corner][3].as_float());
    let rise = each!(axis in 2 => (z[1] - z[0]) * slopes[axis] + (z[2] - z[0]) * slopes[2 + axis]);
    let origin = each!(axis in 2 => (I32::splat(0) - corners[0][axis]).to_float() * TO_PIXELS);
    // The fields of `Gradients`, in order.
    let groups = [slopes, [z[0], rise[0], rise[1], q[0]], [q[1], q[2], origin[0], origin[1]]];
    each!(group in 3 => F32::to_records(
        groups[group],
        #[inline(always)]
        |lane, record| cast_mut::<_, [Quad; 3]>(&mut setups[lane].gradients)[group] = record,
    ));
}
