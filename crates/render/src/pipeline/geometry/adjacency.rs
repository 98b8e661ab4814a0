//! Primitives with adjacency (OpenGL 3.3, section 2.6.1).

use crate::pipeline::input::Topology;
use crate::pipeline::queue::Piece;
use image::OutOfMemory;

/// Calls `visit` with the vertex numbers of each primitive of a topology with adjacency, in the order in which a
/// geometry shader takes them. Of a line's four, the middle two are its ends. Of a triangle's six, every second one is a
/// corner.
pub fn for_each_primitive(
    topology: Topology,
    piece: Piece,
    numbers: &[u32],
    mut visit: impl FnMut(&[u32]) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    match topology {
        Topology::LinesAdjacency => numbers.chunks_exact(4).try_for_each(visit),
        Topology::LineStripAdjacency => numbers.windows(4).try_for_each(visit),
        Topology::TrianglesAdjacency => numbers.chunks_exact(6).try_for_each(visit),
        Topology::TriangleStripAdjacency => {
            (0..topology.primitives(piece.count)).try_for_each(|triangle| visit(&of_strip(piece, numbers, triangle)))
        }
        _ => unreachable!("no other topology has adjacency"),
    }
}

/// Table 2.4. Where the strip goes on beyond the piece, `numbers` starts or ends with the one vertex there that it needs.
fn of_strip(piece: Piece, numbers: &[u32], triangle: usize) -> [u32; 6] {
    let own = &numbers[usize::from(piece.first > 0)..];
    let start = 2 * triangle;
    let before = match (triangle, piece.first) {
        (0, 0) => own[1],
        (0, _) => numbers[0],
        _ => own[start - 2],
    };
    // The last triangle of the strip has no next one to borrow from.
    let beyond = *own.get(start + 6).unwrap_or(&own[start + 5]);
    let [first, second, third] = [own[start], own[start + 2], own[start + 4]];
    let aside = own[start + 3];
    if triangle.is_multiple_of(2) {
        [first, before, second, beyond, third, aside]
    } else {
        [second, before, first, aside, third, beyond]
    }
}
