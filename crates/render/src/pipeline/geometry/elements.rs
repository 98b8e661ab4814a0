//! Finds the vertices that a piece has to shade.

use std::ops::Range;

use crate::pipeline::input::{Indices, Topology};
use crate::pipeline::queue::{Piece, Queue, QueuedDraw};
use crate::pipeline::vertex::Selection;
use image::OutOfMemory;
use simd::{LANES, Simd, kernel};

/// Appends the array indices of `count` vertices of the draw.
#[inline(always)]
fn append(queue: &Queue, draw: &QueuedDraw, first: usize, count: usize, indices: &mut Vec<u32>) {
    let start = indices.len();
    indices.resize(start + count, 0);
    draw.indices.read(|data| queue.data(data), first, draw.base_vertex, &mut indices[start..]);
}

/// The positions in its run of a piece's vertices: any from before it that its primitives need, its own, and any from
/// elsewhere that follow.
#[inline(always)]
fn positions(topology: Topology, piece: Piece) -> [Range<usize>; 3] {
    let head = match topology {
        Topology::TriangleFan | Topology::Polygon if piece.first > 0 => 0..1,
        Topology::TriangleStripAdjacency if piece.first > 0 => piece.first - 2..piece.first - 1,
        _ => 0..0,
    };
    let end = piece.first + piece.count;
    let tail = match topology {
        Topology::LineLoop if piece.ends_run() => 0..1,
        Topology::TriangleStripAdjacency if !piece.ends_run() => end..end + 1,
        _ => 0..0,
    };
    [head, piece.first..end, tail]
}

/// Chooses the vertices to shade, and fills `numbers` with the piece's vertices by their place in that choice.
pub fn select<'a, S: Simd>(
    queue: &Queue,
    draw: &QueuedDraw,
    piece: Piece,
    indices: &'a mut Vec<u32>,
    numbers: &mut Vec<u32>,
) -> Result<Selection<'a>, OutOfMemory> {
    for list in [&mut *indices, &mut *numbers] {
        list.clear();
        // There may be two more vertices, and culling pads triangles to whole vectors.
        list.try_reserve(piece.count + 2 + 3 * LANES)?;
    }
    let [head, own, tail] = positions(draw.topology, piece);
    if let Indices::From(base) = draw.indices
        && head.is_empty()
        && tail.is_empty()
    {
        numbers.extend(0..piece.count as u32);
        let first = base.wrapping_add((piece.run_start + piece.first) as u32).wrapping_add_signed(draw.base_vertex);
        return Ok(Selection::Range { first, count: piece.count });
    }
    let range = kernel!(S, {
        for part in [head, own, tail] {
            if !part.is_empty() {
                append(queue, draw, piece.run_start + part.start, part.len(), indices);
            }
        }
        let (least, most) =
            indices.iter().fold((u32::MAX, 0), |(least, most), &index| (least.min(index), most.max(index)));
        let count = (most - least) as usize + 1;
        // Where the indices lie close together, as in a mesh, each vertex in their range is shaded once.
        if count <= indices.len() {
            numbers.extend(indices.iter().map(|index| index - least));
            Some(Selection::Range { first: least, count })
        } else {
            numbers.extend(0..indices.len() as u32);
            None
        }
    });
    if let Some(range) = range {
        return Ok(range);
    }
    if matches!(draw.indices, Indices::List { .. }) {
        merge_repeats(indices, numbers);
    }
    Ok(Selection::List(indices))
}

/// Drops the indices that recur while they are in a small cache, so that a scattered mesh still shares vertices.
fn merge_repeats(indices: &mut Vec<u32>, numbers: &mut [u32]) {
    const CACHE_BITS: u32 = 10;
    // By the hash of an index, the number that it was last given. A wrong entry is found out by looking there.
    let mut cache = [0_u16; 1 << CACHE_BITS];
    let mut kept = 0;
    for (position, number) in numbers.iter_mut().enumerate() {
        let index = indices[position];
        let entry = &mut cache[(index.wrapping_mul(0x9E37_79B1) >> (u32::BITS - CACHE_BITS)) as usize];
        let known = usize::from(*entry) < kept && indices[usize::from(*entry)] == index;
        // Writing either way takes no branch.
        indices[kept] = index;
        *entry = if known { *entry } else { kept as u16 };
        kept += usize::from(!known);
        *number = (*entry).into();
    }
    indices.truncate(kept);
}
