//! Groups a piece's vertices into points, lines and polygons, and names each one's provoking vertex (2.6.1, 2.14.7).

use super::adjacency;
use super::assembler::Polygon;
use crate::pipeline::input::Topology;
use crate::pipeline::queue::Piece;
use image::OutOfMemory;

/// Calls `visit` for each polygon. Its vertices are turned so that the provoking one is the first if `provokes_first`,
/// and otherwise the last. That of a `POLYGON` is always the first.
#[inline(always)]
pub fn for_each_polygon(
    topology: Topology,
    piece: Piece,
    numbers: &[u32],
    provokes_first: bool,
    mut visit: impl FnMut(Polygon) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    if topology == Topology::Polygon {
        return visit(Polygon {
            numbers,
            provoking: numbers[0],
            seam_before: piece.first > 0,
            seam_after: !piece.ends_run(),
        });
    }
    let mut visit = |numbers: &[u32]| {
        let provoking = if provokes_first { numbers[0] } else { numbers[numbers.len() - 1] };
        visit(Polygon { numbers, provoking, seam_before: false, seam_after: false })
    };
    match topology {
        // Every second triangle has two vertices swapped, so that all wind the same way.
        Topology::TriangleStrip => numbers.windows(3).enumerate().try_for_each(|(i, v)| {
            visit(&if provokes_first { [v[0], v[1 + i % 2], v[2 - i % 2]] } else { [v[i % 2], v[1 - i % 2], v[2]] })
        }),
        Topology::TriangleFan => numbers[1..]
            .windows(2)
            .try_for_each(|v| visit(&if provokes_first { [v[0], v[1], numbers[0]] } else { [numbers[0], v[0], v[1]] })),
        Topology::Quads => numbers.chunks_exact(4).try_for_each(visit),
        Topology::QuadStrip => numbers
            .windows(4)
            .step_by(2)
            .try_for_each(|v| visit(&if provokes_first { [v[0], v[1], v[3], v[2]] } else { [v[2], v[0], v[1], v[3]] })),
        Topology::TrianglesAdjacency | Topology::TriangleStripAdjacency => {
            let mut is_odd = true;
            adjacency::for_each_primitive(topology, piece, numbers, |v| {
                is_odd = !is_odd;
                let has_first_second = is_odd && topology == Topology::TriangleStripAdjacency;
                visit(&if provokes_first && has_first_second { [v[2], v[4], v[0]] } else { [v[0], v[2], v[4]] })
            })
        }
        _ => numbers.chunks_exact(3).try_for_each(visit),
    }
}

/// Calls `visit` with the vertices of each point, line or triangle, without those that are only adjacent. The provoking
/// vertex is the first if `provokes_first`, and otherwise the last.
pub fn for_each_basic_primitive(
    topology: Topology,
    piece: Piece,
    numbers: &[u32],
    provokes_first: bool,
    visit: &mut dyn FnMut(&[u32]) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    match topology {
        Topology::Points => numbers.chunks_exact(1).try_for_each(visit),
        Topology::Lines => numbers.chunks_exact(2).try_for_each(visit),
        Topology::LineStrip | Topology::LineLoop => numbers.windows(2).try_for_each(visit),
        Topology::LinesAdjacency | Topology::LineStripAdjacency => {
            adjacency::for_each_primitive(topology, piece, numbers, |vertices| visit(&vertices[1..3]))
        }
        Topology::Quads | Topology::QuadStrip | Topology::Polygon => {
            for_each_polygon(topology, piece, numbers, provokes_first, |polygon| {
                polygon.triangles().try_for_each(|corners| {
                    let [a, b, provoking] = corners.map(|corner| polygon.numbers[corner]);
                    visit(&if provokes_first { [provoking, a, b] } else { [a, b, provoking] })
                })
            })
        }
        _ => for_each_polygon(topology, piece, numbers, provokes_first, |triangle| visit(triangle.numbers)),
    }
}
