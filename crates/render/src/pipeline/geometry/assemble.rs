//! Groups a piece's vertices into points, lines and polygons, and names each one's provoking vertex (2.6.1, 2.14.7).

use super::Assembler;
use crate::pipeline::Topology;
use crate::pipeline::queue::{Piece, Vertices};
use image::OutOfMemory;
use simd::Simd;

/// A polygon before clipping.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub numbers: &'a [u32],
    pub provoking: u32,
    /// Whether the first and the last edge only join this part of a large polygon to the parts before and after.
    pub seams: [bool; 2],
}

impl Outline<'_> {
    /// The corners of the triangles that fill the polygon: a fan from the provoking vertex, which each has last.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let count = self.numbers.len();
        let apex = if self.numbers[count - 1] == self.provoking { count - 1 } else { 0 };
        let start = if apex == 0 { 1 } else { 0 };
        (start..start + count - 2).map(move |corner| [corner, corner + 1, apex])
    }
}

/// Calls `visit` for each polygon. The provoking vertex is first in a `POLYGON` and last in all others.
#[inline(always)]
fn for_each_outline(
    source: &Vertices,
    piece: Piece,
    numbers: &[u32],
    mut visit: impl FnMut(Outline) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    if source.topology == Topology::Polygon {
        let seams = [piece.first > 0, piece.first + piece.count < source.count];
        return visit(Outline { numbers, provoking: numbers[0], seams });
    }
    let mut visit =
        |numbers: &[u32]| visit(Outline { numbers, provoking: numbers[numbers.len() - 1], seams: [false; 2] });
    match source.topology {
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
        source: &Vertices,
        piece: Piece,
        numbers: &mut Vec<u32>,
        triangles: &mut Vec<u32>,
        plain: bool,
    ) -> Result<(), OutOfMemory> {
        match source.topology {
            Topology::Points => numbers.iter().try_for_each(|&number| self.point(number)),
            Topology::Lines => numbers.chunks_exact(2).try_for_each(|ends| self.line([ends[0], ends[1]], true)),
            Topology::LineStrip | Topology::LineLoop => {
                let mut segments = numbers.windows(2).zip(piece.first..);
                segments.try_for_each(|(ends, position)| self.line([ends[0], ends[1]], position == 0))
            }
            _ if !plain => for_each_outline(source, piece, numbers, |outline| self.polygon(outline)),
            Topology::Triangles => self.cull_triangles::<S>(numbers),
            _ => {
                triangles.clear();
                triangles.try_reserve(numbers.len() * 3 + 48)?;
                for_each_outline(source, piece, numbers, |outline| {
                    for corners in outline.triangles() {
                        triangles.extend_from_slice(&corners.map(|corner| outline.numbers[corner]));
                    }
                    Ok(())
                })?;
                self.cull_triangles::<S>(triangles)
            }
        }
    }
}
