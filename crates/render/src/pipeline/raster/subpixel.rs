//! Positions and widths in subpixels, which are whole numbers, so that coverage is exact.

use crate::pipeline::state::{MAX_WIDTH, SUBPIXEL_BITS};
use image::{Image, Rect};
use simd::Quad;

pub const PIXEL: i32 = 1 << SUBPIXEL_BITS;
pub const HALF_PIXEL: i32 = PIXEL / 2;
pub const TO_PIXELS: f32 = 1.0 / PIXEL as f32;
/// The rotated grid that GPUs use, in subpixels from the centre.
pub const SAMPLE_OFFSETS: [[i32; 2]; Image::SAMPLES] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];
/// The farthest that a sample lies from the centre, along either axis.
pub const SAMPLE_REACH: i32 = 96;

/// Where a sample lies in its pixel, from the lower left corner.
pub fn sample_position(sample: usize) -> [f32; 2] {
    SAMPLE_OFFSETS[sample].map(|offset| (offset + HALF_PIXEL) as f32 * TO_PIXELS)
}

/// A vertex's position in subpixels from the centre of the first pixel of the tile whose corner is `tile`.
#[inline(always)]
pub fn local(position: &Quad, tile: [i32; 2]) -> [i32; 2] {
    [position[0] as i32 - tile[0] * PIXEL - HALF_PIXEL, position[1] as i32 - tile[1] * PIXEL - HALF_PIXEL]
}

/// The pixels whose centres lie within `reach` subpixels of the box around the points, leaving out its far sides.
#[inline(always)]
pub fn pixels_within<const N: usize>(points: &[[i32; 2]; N], reach: i32) -> Rect {
    let mut low = points[0];
    let mut high = points[0];
    for point in &points[1..] {
        low = [low[0].min(point[0]), low[1].min(point[1])];
        high = [high[0].max(point[0]), high[1].max(point[1])];
    }
    let first_from = |position: i32| (position + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
    Rect {
        x0: first_from(low[0] - reach),
        y0: first_from(low[1] - reach),
        x1: first_from(high[0] + reach),
        y1: first_from(high[1] + reach),
    }
}

/// [`pixels_within`] for points that are [`local`].
#[inline(always)]
pub fn local_pixels_within<const N: usize>(points: &[[i32; 2]; N], reach: i32) -> Rect {
    let mut points = *points;
    for point in &mut points {
        *point = [point[0] + HALF_PIXEL, point[1] + HALF_PIXEL];
    }
    pixels_within(&points, reach)
}

/// A width within the supported range. NaN gives the least.
#[inline(always)]
pub fn supported_width(width: f32) -> f32 {
    if width > 0.0 { width.min(MAX_WIDTH) } else { 0.0 }
}

/// How far from its vertices a point or line of this width can make a fragment, however it is drawn.
#[inline(always)]
pub fn reach_of_width(width: f32) -> i32 {
    (supported_width(width) * HALF_PIXEL as f32) as i32 + PIXEL + HALF_PIXEL
}

/// The width in pixels of a point or line that is not smooth.
#[inline(always)]
pub fn whole_width(width: f32) -> i32 {
    ((supported_width(width) + 0.5) as i32).max(1)
}
