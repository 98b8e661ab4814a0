//! Groups a piece's vertices into points, lines and polygons, and names each one's provoking vertex (2.6.1, 2.14.7).

use super::assembler::{Assembler, Polygon};
use super::chunk::StippleCounter;
use crate::pipeline::input::Topology;
use crate::pipeline::queue::{Piece, QueuedDraw};
use image::OutOfMemory;
use simd::{LANES, Simd};

/// Lists of vertex numbers.
#[derive(Default)]
pub struct AssemblyLists {
    /// The piece's vertices, in the order in which they were given.
    pub numbers: Vec<u32>,
    /// Three for each triangle that strips, fans and polygons are cut into.
    triangles: Vec<u32>,
}

/// Calls `visit` for each polygon. The provoking vertex is first in a `POLYGON` and last in all others.
#[inline(always)]
fn for_each_polygon(
    draw: &QueuedDraw,
    piece: Piece,
    numbers: &[u32],
    mut visit: impl FnMut(Polygon) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    if draw.topology == Topology::Polygon {
        let seam_before = piece.first > 0;
        let seam_after = piece.first + piece.count < draw.count;
        return visit(Polygon { numbers, provoking: numbers[0], seam_before, seam_after });
    }
    let mut visit = |numbers: &[u32]| {
        visit(Polygon { numbers, provoking: numbers[numbers.len() - 1], seam_before: false, seam_after: false })
    };
    match draw.topology {
        // Every second triangle has its first two vertices swapped, so that all wind the same way.
        Topology::TriangleStrip => {
            numbers.windows(3).enumerate().try_for_each(|(i, v)| visit(&[v[i % 2], v[1 - i % 2], v[2]]))
        }
        Topology::TriangleFan => numbers[1..].windows(2).try_for_each(|v| visit(&[numbers[0], v[0], v[1]])),
        Topology::Quads => numbers.chunks_exact(4).try_for_each(visit),
        Topology::QuadStrip => numbers.windows(4).step_by(2).try_for_each(|v| visit(&[v[2], v[0], v[1], v[3]])),
        _ => numbers.chunks_exact(3).try_for_each(visit),
    }
}

impl Assembler<'_, '_> {
    /// `plain` says that every polygon that is not culled is simply filled.
    pub(super) fn assemble<S: Simd>(
        &mut self,
        draw: &QueuedDraw,
        piece: Piece,
        AssemblyLists { numbers, triangles }: &mut AssemblyLists,
        plain: bool,
    ) -> Result<(), OutOfMemory> {
        match draw.topology {
            Topology::Points => numbers.iter().try_for_each(|&number| self.point(number)),
            Topology::Lines => numbers.chunks_exact(2).try_for_each(|ends| {
                self.chunk.stipple = StippleCounter::RESET;
                self.line([ends[0], ends[1]])
            }),
            Topology::LineStrip | Topology::LineLoop => {
                if piece.first == 0 {
                    self.chunk.stipple = StippleCounter::RESET;
                }
                numbers.windows(2).try_for_each(|ends| self.line([ends[0], ends[1]]))
            }
            _ if !plain => for_each_polygon(draw, piece, numbers, |polygon| self.polygon(polygon)),
            Topology::Triangles => self.cull_triangles::<S>(numbers),
            _ => {
                triangles.clear();
                // There are fewer triangles than vertices, and culling pads them to whole vectors.
                triangles.try_reserve((numbers.len() + LANES) * 3)?;
                for_each_polygon(draw, piece, numbers, |polygon| {
                    for corners in polygon.triangles() {
                        triangles.extend_from_slice(&corners.map(|corner| polygon.numbers[corner]));
                    }
                    Ok(())
                })?;
                self.cull_triangles::<S>(triangles)
            }
        }
    }
}
