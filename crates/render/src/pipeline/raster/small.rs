//! Sets up and walks small triangles, 16 at a time.
//!
//! For a triangle of a few pixels, set-up and mispredicted loops cost far more than its fragments. Small ones fit in 32
//! bits, so they are set up a lane each, and the blocks of them all are tried in one loop. The results are the same as
//! those of the general path.

use std::ops::Range;

use bytemuck::cast_mut;

use super::coverage::{COUNT, Sink, covered, rect_mask};
use super::{HALF_PIXEL, LANE_POSITIONS, PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, Setup, TO_PIXELS};
use crate::pipeline::SUBPIXEL_BITS;
use crate::pipeline::tile::TILE;
use image::Rect;
use simd::{F32, I32, Lanes, Quad, Simd, each};

/// The most blocks in the bounds of a small triangle.
const MOST_BLOCKS: usize = 32;

/// For each width of a rectangle in blocks, the places of its blocks from the first.
static STEPS: [[u16; MOST_BLOCKS]; 17] = {
    let mut steps = [[0; MOST_BLOCKS]; 17];
    let mut i = MOST_BLOCKS;
    while i < 17 * MOST_BLOCKS {
        let (width, block) = (i / MOST_BLOCKS, i % MOST_BLOCKS);
        steps[width][block] = (block / width * 16 + block % width) as u16;
        i += 1;
    }
    steps
};

/// Counter-clockwise triangles, one in each lane.
pub struct Triangles {
    /// The lanes that are small. The rest hold nothing of use.
    pub small: u16,
    /// For each edge, its `a` and in the high half its `b`.
    normals: [Lanes; 3],
    /// For each sample and edge, the function at the tile's first pixel.
    corners: [[Lanes; 3]; 4],
    /// Of the blocks in the bounds: the first place, with the lane in the high byte; the columns; and their number.
    first: Lanes,
    columns: Lanes,
    blocks: Lanes,
}

impl Triangles {
    /// `positions` are the position groups of each corner. Only the planes of the setups are written.
    #[inline(always)]
    pub fn new<S: Simd, const MULTISAMPLE: bool>(
        positions: [[I32<S>; 4]; 3],
        tile: [i32; 2],
        bounds: Rect,
        setups: &mut [Setup; 16],
    ) -> Self {
        let corners =
            each!(corner in 3 => each!(axis in 2 => positions[corner][axis] - (tile[axis] * PIXEL + HALF_PIXEL)));
        Self::set_up(&positions, corners, setups);

        let low = each!(axis in 2 => corners[0][axis].min(corners[1][axis]).min(corners[2][axis]));
        let high = each!(axis in 2 => corners[0][axis].max(corners[1][axis]).max(corners[2][axis]));
        let (reach, bits) = (if MULTISAMPLE { SAMPLE_REACH } else { 0 }, SUBPIXEL_BITS as i32);
        let (least, limit) = ([bounds.x0, bounds.y0], [bounds.x1, bounds.y1]);
        let first = each!(axis in 2 => ((low[axis] + (PIXEL - 1 - reach)) >> bits).max(least[axis]) >> 2);
        let end = each!(axis in 2 => (((high[axis] + (PIXEL - 1 + reach)) >> bits).min(limit[axis]) + 3) >> 2);
        let [columns, rows] = each!(axis in 2 => (end[axis] - first[axis]).clamp(0, 16));
        let blocks = columns * rows;
        let fits = (high[0] - low[0]).max(high[1] - low[1]).lt(TILE as i32 * PIXEL - PIXEL);

        let mut triangles = Self {
            small: (fits & !blocks.gt(MOST_BLOCKS as i32)).bits(),
            normals: Default::default(),
            corners: Default::default(),
            first: ((first[1] << 4) + first[0] + I32::from_array(COUNT.map(|lane| i32::from(lane) << 8))).lanes(),
            columns: columns.lanes(),
            blocks: blocks.lanes(),
        };
        each!(edge in 3 => {
            // As `Edge::through`.
            let (from, to) = (corners[edge], corners[(edge + 1) % 3]);
            let (a, b) = (from[1] - to[1], to[0] - from[0]);
            let c = I32::splat(-1).or_else(a.lt(0) | (a.eq(0) & b.lt(1)), 0) - a * from[0] - b * from[1];
            triangles.normals[edge] = ((a & 0xFFFF) | (b << 16)).lanes();
            each!(sample in 4 => if MULTISAMPLE || sample == 0 {
                let [x, y] = if MULTISAMPLE { SAMPLE_OFFSETS[sample] } else { [0; 2] };
                triangles.corners[sample][edge] = ((c + a * x + b * y) >> bits).lanes();
            });
        });
        triangles
    }

    /// As `triangle`.
    #[inline(always)]
    fn set_up<S: Simd>(positions: &[[I32<S>; 4]; 3], corners: [[I32<S>; 2]; 3], setups: &mut [Setup; 16]) {
        let [[x1, y1], [x2, y2]] =
            each!(corner in 2 => each!(axis in 2 => corners[corner + 1][axis] - corners[0][axis]));
        let scale = F32::splat(PIXEL as f32) / (x1 * y2 - x2 * y1).to_float();
        let slopes = [y2, I32::splat(0) - x2, I32::splat(0) - y1, x1];
        let slopes = each!(i in 4 => slopes[i].to_float() * scale);
        let [z, q] = each!(part in 2 => each!(corner in 3 => positions[corner][2 + part].as_float()));
        let rise = each!(axis in 2 => (z[1] - z[0]) * slopes[axis] + (z[2] - z[0]) * slopes[2 + axis]);
        let origin = each!(axis in 2 => (I32::splat(0) - corners[0][axis]).to_float() * TO_PIXELS);
        let groups = [slopes, [z[0], rise[0], rise[1], q[0]], [q[1], q[2], origin[0], origin[1]]];
        each!(group in 3 => F32::to_records(
            groups[group],
            #[inline(always)]
            |lane, record| cast_mut::<_, [Quad; 3]>(&mut setups[lane].planes)[group] = record,
        ));
    }

    /// Hands over the blocks of a run of small lanes; see [`super::cover`]. Lane 0 has the setup `first_setup`.
    #[inline(always)]
    pub fn cover<S: Simd, const MULTISAMPLE: bool>(
        &self,
        lanes: Range<usize>,
        first_setup: usize,
        bounds: Rect,
        copies: u64,
        sink: &mut impl Sink,
    ) {
        let (mut list, mut count) = ([0_u16; 16 * MOST_BLOCKS], 0);
        for lane in lanes {
            let (first, steps) = (self.first.0[lane % 16] as u16, &STEPS[self.columns.0[lane % 16] as usize]);
            for (entry, step) in list[count..][..MOST_BLOCKS].iter_mut().zip(steps) {
                *entry = first.wrapping_add(*step);
            }
            count += self.blocks.0[lane % 16] as usize;
        }

        let in_block = I32::<S>::from_array(LANE_POSITIONS[0]) | (I32::from_array(LANE_POSITIONS[1]) << 16);
        let scissored = bounds != Rect::new(0, 0, TILE as i32, TILE as i32);
        let mut list = &list[..count];
        while !list.is_empty() {
            let (now, later) = list.split_at(sink.make_room::<S>(1).min(list.len()));
            for &entry in now {
                let (lane, column, row) =
                    (usize::from(entry >> 8) % 16, usize::from(entry) % 16, usize::from(entry >> 4) % 16);
                let pixels = in_block + (column << 2 | row << 18) as i32;
                let terms = each!(edge in 3 => pixels.dot_halves(self.normals[edge].0[lane] as i32));
                let outside = each!(sample in 4 => if MULTISAMPLE || sample == 0 {
                    let [a, b, c] = each!(edge in 3 => terms[edge] + self.corners[sample][edge].0[lane] as i32);
                    (a | b | c).sign_bits()
                } else {
                    0
                });
                let within = if scissored { rect_mask(bounds, column, row) } else { !0 };
                sink.push(entry as u8, first_setup + lane, covered::<MULTISAMPLE>(within, outside, copies));
            }
            list = later;
        }
    }
}
