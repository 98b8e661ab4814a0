//! From a chunk of queued draws to primitives in window coordinates, sorted into bins.
//!
//! Start reading at `build`. For each piece of a draw, `elements` picks the vertices, which the vertex stage shades.
//! Then `grouping` makes primitives of them, which may go through a geometry `shader` and to `transform_feedback`.
//! `assemble` sends them on. Filled triangles go through `cull`, a vector at a time; all else goes one
//! by one through `polygon`, `clip` and `emit`, or through `capture` for feedback and selection. Last, `bins` sorts the
//! chunk's primitives by their tiles.

mod adjacency;
mod assemble;
mod assembler;
mod bins;
mod build;
mod capture;
mod chunk;
mod clip;
mod cull;
mod elements;
mod emit;
mod grouping;
mod polygon;
mod polygon_run;
mod shader;
mod transform_feedback;

pub use self::bins::TileRect;
pub use self::build::{Destination, GeometryScratch, GeometrySource, build, capture};
pub use self::chunk::{Chunk, Primitive, PrimitiveType, estimate_bytes};
pub use self::polygon_run::{PolygonRun, RunVertex};
pub use self::shader::growth;
