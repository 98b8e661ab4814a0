//! Cuts a draw into pieces, and finds the vertices that a piece has to shade.

use crate::pipeline::queue::{Piece, Queue, Vertices};
use crate::pipeline::vertex::Selection;
use crate::pipeline::{Indices, Scalar, Topology};
use image::OutOfMemory;
use simd::{Simd, kernel};

/// A piece starts every so many vertices. It is a multiple of the size of every primitive.
pub const PIECE_VERTICES: usize = 12288;

/// How many of `count` vertices belong to whole primitives (2.6.1).
pub fn whole_primitives(topology: Topology, count: usize) -> usize {
    let (least, multiple) = match topology {
        Topology::Points => (1, 1),
        Topology::Lines => (2, 2),
        Topology::LineLoop | Topology::LineStrip => (2, 1),
        Topology::Triangles => (3, 3),
        Topology::TriangleStrip | Topology::TriangleFan | Topology::Polygon => (3, 1),
        Topology::Quads => (4, 4),
        Topology::QuadStrip => (4, 2),
    };
    if count < least { 0 } else { count - count % multiple }
}

/// The pieces of connected primitives overlap by the vertices that they share.
pub fn pieces(command: u16, topology: Topology, count: usize) -> impl Iterator<Item = Piece> {
    let overlap = match topology {
        Topology::Points | Topology::Lines | Topology::Triangles | Topology::Quads => 0,
        Topology::LineLoop | Topology::LineStrip | Topology::TriangleFan | Topology::Polygon => 1,
        Topology::TriangleStrip | Topology::QuadStrip => 2,
    };
    let firsts = (0..count - overlap).step_by(PIECE_VERTICES);
    firsts.map(move |first| Piece { command, first, count: (count - first).min(PIECE_VERTICES + overlap) })
}

/// Appends the array indices of `count` vertices of the draw. Indices outside their data are zero.
#[inline(always)]
fn append(queue: &Queue, indices: Indices, first: usize, count: usize, elements: &mut Vec<u32>) {
    let start = elements.len();
    elements.resize(start + count, 0);
    let elements = elements[start..].iter_mut();
    match indices {
        Indices::From(base) => {
            for (element, position) in elements.zip(first..) {
                *element = base.wrapping_add(position as u32);
            }
        }
        Indices::List { data, offset, scalar } => {
            let bytes = queue.data(data).get(offset.saturating_add(first * scalar.bytes())..).unwrap_or_default();
            match scalar {
                Scalar::U8 => elements.zip(bytes).for_each(|(element, &byte)| *element = byte.into()),
                Scalar::U16 => {
                    elements
                        .zip(bytes.as_chunks().0)
                        .for_each(|(element, &two)| *element = u16::from_ne_bytes(two).into());
                }
                _ => elements.zip(bytes.as_chunks().0).for_each(|(element, &four)| *element = u32::from_ne_bytes(four)),
            }
        }
    }
}

/// Chooses the vertices to shade, and fills `numbers` with the piece's vertices by their place in that choice.
/// The first vertex of a fan or polygon heads each piece, and that of a loop ends the last.
pub fn select<'a, S: Simd>(
    queue: &Queue,
    source: &Vertices,
    piece: Piece,
    elements: &'a mut Vec<u32>,
    numbers: &mut Vec<u32>,
) -> Result<Selection<'a>, OutOfMemory> {
    for list in [&mut *elements, &mut *numbers] {
        list.clear();
        list.try_reserve(piece.count + 64)?;
    }
    let (least, span) = kernel!(S, {
        let heads = piece.first > 0 && matches!(source.topology, Topology::TriangleFan | Topology::Polygon);
        let closes = source.topology == Topology::LineLoop && piece.first + piece.count == source.count;
        for (first, count) in [(0, heads.into()), (piece.first, piece.count), (0, closes.into())] {
            if count > 0 {
                append(queue, source.indices, first, count, elements);
            }
        }
        let (least, most) =
            elements.iter().fold((u32::MAX, 0), |(least, most), &index| (least.min(index), most.max(index)));
        let span = (most - least) as usize + 1;
        // Where the indices lie close together, as in a mesh, each vertex in their range is shaded once.
        if span <= elements.len() {
            numbers.extend(elements.iter().map(|index| index - least));
        } else {
            numbers.extend(0..elements.len() as u32);
        }
        (least, span)
    });
    if span <= elements.len() {
        return Ok(Selection::Range { first: least, count: span });
    }
    if matches!(source.indices, Indices::List { .. }) {
        merge_repeats(elements, numbers);
    }
    Ok(Selection::List(elements))
}

/// Drops the indices that recur while they are in a small cache, so that a scattered mesh still shares vertices.
fn merge_repeats(elements: &mut Vec<u32>, numbers: &mut [u32]) {
    let mut cache = [0_u16; 1024];
    let mut kept = 0;
    for (position, number) in numbers.iter_mut().enumerate() {
        let index = elements[position];
        let slot = &mut cache[(index.wrapping_mul(0x9E37_79B1) >> 22) as usize];
        let known = usize::from(*slot) < kept && elements[usize::from(*slot)] == index;
        elements[kept] = index;
        *slot = if known { *slot } else { kept as u16 };
        kept += usize::from(!known);
        *number = (*slot).into();
    }
    elements.truncate(kept);
}
