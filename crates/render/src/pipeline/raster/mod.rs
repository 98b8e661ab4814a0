//! Which samples of a tile a primitive covers, and how its values change across the tile (chapter 3).
//!
//! Every primitive comes down to the same two things: a [`Shape`] of three edges within a rectangle, and a [`Setup`]
//! that gives each pixel two weights, by which it mixes the values of three vertices.

mod coverage;
mod line;
mod point;
mod small;
mod triangle;

use bytemuck::{Pod, Zeroable};

pub use self::coverage::{Block, Sink, cover, rect_mask};
pub use self::line::{line, line_length};
pub use self::point::{pixel_rect, pixel_rect_bounds, point, point_size};
pub use self::small::Triangles;
pub use self::triangle::{depth_slopes, polygon_offset, triangle};
use super::{MAX_WIDTH, SUBPIXEL_BITS};
use image::Rect;
use simd::{F32, Lanes, Quad, Simd};

const PIXEL: i32 = 1 << SUBPIXEL_BITS;
pub const HALF_PIXEL: i32 = PIXEL / 2;
const TO_PIXELS: f32 = 1.0 / PIXEL as f32;
/// The rotated grid that GPUs use, in subpixels from the centre.
pub const SAMPLE_OFFSETS: [[i32; 2]; 4] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];
pub const SAMPLE_REACH: i32 = 96;

/// The x and y within its block of each lane: four quads, each of two rows of two.
pub const LANE_POSITIONS: [[i32; 16]; 2] =
    [[0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3], [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]];

/// The x within the tile of each lane, for each column of blocks; and the y, for each row.
static TILE_POSITIONS: [[Lanes; 16]; 2] = {
    let mut positions = [[Lanes([0; 16]); 16]; 2];
    let mut i = 0;
    while i < 2 * 16 * 16 {
        let (axis, block, lane) = (i / 256, i / 16 % 16, i % 16);
        positions[axis][block].0[lane] = ((block as i32 * 4 + LANE_POSITIONS[axis][lane]) as f32).to_bits();
        i += 1;
    }
    positions
};

/// The half-plane `a x + b y + c >= 0`, with x and y in subpixels from the centre of the tile's first pixel.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    a: i32,
    b: i32,
    c: i64,
}

impl Edge {
    /// The left of the line from one point to another. A sample exactly on it belongs to it if it is a left or a bottom
    /// edge, so that of two polygons that share the edge, just one takes the sample.
    #[inline(always)]
    fn through(from: [i32; 2], to: [i32; 2]) -> Self {
        let (a, b) = (from[1] - to[1], to[0] - from[0]);
        let excludes = (a < 0) | ((a == 0) & (b <= 0));
        Self { a, b, c: -i64::from(a) * i64::from(from[0]) - i64::from(b) * i64::from(from[1]) - i64::from(excludes) }
    }

    /// Moved outwards to take in every pixel that it touches.
    fn widened(self) -> Self {
        Self { c: self.c + i64::from(self.a.abs() + self.b.abs()) * i64::from(HALF_PIXEL), ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Shape {
    edges: [Edge; 3],
    /// Counted from the tile's corner.
    pub pixels: Rect,
}

impl Shape {
    fn rect(pixels: Rect) -> Self {
        Self { edges: [Edge::default(); 3], pixels }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Planes {
    /// How the weights of the second and third vertex change with x and y, before perspective.
    pub slopes: [[f32; 2]; 2],
    /// Window z at the first vertex, and its change with x and y.
    pub z: [f32; 3],
    /// 1/w at each vertex.
    pub q: [f32; 3],
    /// The centre of the tile's first pixel, in pixels from the first vertex.
    pub origin: [f32; 2],
}

impl Planes {
    #[inline(always)]
    pub fn has_perspective(&self) -> bool {
        (self.q[0].to_bits() ^ self.q[1].to_bits()) | (self.q[0].to_bits() ^ self.q[2].to_bits()) != 0
    }
}

#[derive(Clone, Copy, Zeroable)]
#[repr(align(16))]
pub struct Setup {
    pub planes: Planes,
    /// [`Planes::has_perspective`], which is set as the primitive joins a batch, like the facing.
    pub perspective: bool,
    pub back: bool,
    /// For a triangle, the bits of its boundary edges.
    pub edges: u8,
    /// For a line, its length and half its width, in pixels. For a point, its size and the factor of its fade.
    pub extent: [f32; 2],
    /// For a line, the stipple counter at the first vertex and its change up to the second.
    pub stipple: [f32; 2],
}

impl Setup {
    /// With the same values everywhere. `first` is in subpixels from the centre of the tile's first pixel.
    #[inline(always)]
    fn flat(first: [i32; 2], z: f32) -> Self {
        let origin = [-first[0] as f32 * TO_PIXELS, -first[1] as f32 * TO_PIXELS];
        Self { planes: Planes { slopes: [[0.0; 2]; 2], z: [z, 0.0, 0.0], q: [1.0; 3], origin }, ..Self::zeroed() }
    }

    /// The pixel centres of a block, from the first vertex. They are exact, so values do not depend on the tiling.
    #[inline(always)]
    pub fn offsets<S: Simd>(&self, block: &Block) -> [F32<S>; 2] {
        let place = block.place();
        [
            F32::load(&TILE_POSITIONS[0][place % 16]) + self.planes.origin[0],
            F32::load(&TILE_POSITIONS[1][place / 16]) + self.planes.origin[1],
        ]
    }

    /// The two weights at those offsets, before perspective.
    #[inline(always)]
    pub fn linear_weights<S: Simd>(&self, [x, y]: [F32<S>; 2]) -> [F32<S>; 2] {
        [
            x * self.planes.slopes[0][0] + y * self.planes.slopes[0][1],
            x * self.planes.slopes[1][0] + y * self.planes.slopes[1][1],
        ]
    }
}

/// A vertex's position in subpixels from the centre of the first pixel of the tile whose corner is `tile`.
#[inline(always)]
fn local(position: &Quad, tile: [i32; 2]) -> [i32; 2] {
    [position[0] as i32 - tile[0] * PIXEL - HALF_PIXEL, position[1] as i32 - tile[1] * PIXEL - HALF_PIXEL]
}

/// The pixels whose centres lie within `reach` subpixels of the box around the points, leaving out its far sides.
#[inline(always)]
pub fn pixels_within<const N: usize>(points: &[[i32; 2]; N], reach: i32) -> Rect {
    let (mut low, mut high) = (points[0], points[0]);
    for point in &points[1..] {
        (low, high) = ([low[0].min(point[0]), low[1].min(point[1])], [high[0].max(point[0]), high[1].max(point[1])]);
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
fn local_pixels_within<const N: usize>(points: &[[i32; 2]; N], reach: i32) -> Rect {
    let mut points = *points;
    for point in &mut points {
        *point = [point[0] + HALF_PIXEL, point[1] + HALF_PIXEL];
    }
    pixels_within(&points, reach)
}

/// A width within the supported range; NaN is the least.
#[inline(always)]
fn supported_width(width: f32) -> f32 {
    if width > 0.0 { width.min(MAX_WIDTH) } else { 0.0 }
}

/// How far from its vertices a point or line of this width can make a fragment, however it is drawn.
#[inline(always)]
pub fn reach_of_width(width: f32) -> i32 {
    (supported_width(width) * HALF_PIXEL as f32) as i32 + PIXEL + HALF_PIXEL
}

/// The width of a point or line that is not smooth.
#[inline(always)]
fn whole_width(width: f32) -> i32 {
    ((supported_width(width) + 0.5) as i32).max(1)
}
