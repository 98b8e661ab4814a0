//! The area that a primitive covers in a tile.

use super::subpixel::HALF_PIXEL;
use image::Rect;

/// The half-plane `a x + b y + c >= 0`, with x and y in subpixels from the centre of the tile's first pixel.
#[derive(Clone, Copy)]
pub struct Edge {
    pub a: i32,
    pub b: i32,
    pub c: i64,
}

impl Edge {
    /// An edge that cuts nothing off.
    pub const OPEN: Self = Self { a: 0, b: 0, c: 0 };

    /// The left of the line from one point to another. A sample exactly on it belongs to it if it is a left or a bottom
    /// edge, so that of two polygons that share the edge, just one takes the sample.
    #[inline(always)]
    pub fn through(from: [i32; 2], to: [i32; 2]) -> Self {
        let (a, b) = (from[1] - to[1], to[0] - from[0]);
        let excludes = (a < 0) | ((a == 0) & (b <= 0));
        Self { a, b, c: -i64::from(a) * i64::from(from[0]) - i64::from(b) * i64::from(from[1]) - i64::from(excludes) }
    }

    /// Moved outwards to take in every pixel that it touches.
    pub fn widened(self) -> Self {
        Self { c: self.c + i64::from(self.a.abs() + self.b.abs()) * i64::from(HALF_PIXEL), ..self }
    }
}

/// The part of a rectangle that lies within three edges.
#[derive(Clone, Copy)]
pub struct Shape {
    pub(super) edges: [Edge; 3],
    /// Counted from the tile's corner.
    pub pixels: Rect,
}

impl Shape {
    pub(super) fn rect(pixels: Rect) -> Self {
        Self { edges: [Edge::OPEN; 3], pixels }
    }
}
