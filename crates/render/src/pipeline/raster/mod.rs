//! Which samples of a tile a primitive covers, and how its values change across the tile (chapter 3).
//!
//! Every primitive comes down to the same two things: a [`Shape`] of three edges within a rectangle, and a [`Setup`]
//! that gives each pixel two weights, by which it mixes the values of three vertices. `triangle`, `line` and `point`
//! make them, and `coverage` turns a shape into blocks. `small` does both for many small triangles at once.

mod coverage;
mod line;
mod point;
mod setup;
mod shape;
mod small;
mod subpixel;
mod triangle;

pub use self::coverage::{BlockSink, cover};
pub use self::line::{line, stipple_length};
pub use self::point::{PointSize, pixel_rect, pixel_rect_bounds, point};
pub use self::setup::{Setup, pixels_at};
pub use self::shape::Shape;
pub use self::small::SmallTriangles;
pub use self::subpixel::{
    HALF_PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, TO_PIXELS, pixels_within, reach_of_width, sample_position,
};
pub use self::triangle::{depth_slopes, polygon_offset, triangle};
