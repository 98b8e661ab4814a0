//! Cuts a draw into pieces: by instance, at each restart, and to a size that suits a core's cache.

use std::ops::Range;

use super::input::{Draw, Indices, Scalar, Topology};
use super::queue::Piece;

/// The vertices from the start of one piece to that of the next. It is a multiple of the size of every primitive.
pub const PIECE_VERTICES: usize = 12288;

/// A piece's length is a multiple of this, which holds whole primitives of any topology, and an even number of a strip's.
const PIECE_UNIT: usize = 12;
/// The most vertices that a geometry shader should be able to make of one piece.
const MOST_EMITTED: usize = 4 * PIECE_VERTICES;

/// The length of the pieces of feedback and selection. One thread takes them in turn, so short ones cost nothing, stay in
/// its nearest caches, and are more often found to be out of view.
const CAPTURED_VERTICES: usize = 128 * PIECE_UNIT;

/// A run of pieces goes to one thread, and is closed when their weights reach this.
pub const CHUNK_WEIGHT: usize = 6144;

/// The vertices that may be made of a piece, and some more for the piece itself.
#[inline]
pub fn weight(piece: Piece, growth: usize) -> usize {
    piece.count * growth + 24
}

/// The ranges of a draw's vertices between its restarts, each cut down to whole primitives. None is empty.
#[inline]
pub fn runs<'a>(draw: &'a Draw) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut start = 0;
    let between_restarts = std::iter::from_fn(move || {
        (start < draw.count).then(|| {
            let run = start..next_restart(draw, start).unwrap_or(draw.count);
            start = run.end + 1;
            run
        })
    });
    between_restarts.map(|run| run.start..run.start + draw.topology.whole(run.len())).filter(|run| !run.is_empty())
}

/// The position of the first restart index from `start` on.
#[inline]
fn next_restart(draw: &Draw, start: usize) -> Option<usize> {
    let (Some(restart), Indices::List { data, offset, scalar }) = (draw.restart, draw.indices) else { return None };
    let bytes = draw.data[data].bytes().get(offset.saturating_add(start * scalar.bytes())..)?;
    let count = draw.count - start;
    let distance = match scalar {
        Scalar::U8 => bytes.iter().take(count).position(|&byte| u32::from(byte) == restart),
        Scalar::U16 => {
            bytes.as_chunks().0.iter().take(count).position(|&two| u32::from(u16::from_ne_bytes(two)) == restart)
        }
        _ => bytes.as_chunks().0.iter().take(count).position(|&four| u32::from_ne_bytes(four) == restart),
    };
    Some(start + distance?)
}

/// Calls `visit` with each piece of a draw in order, until it fails. `growth` is the most vertices that a geometry
/// shader makes of each one.
#[inline]
pub fn for_each_piece<E>(
    draw: &Draw,
    command: u16,
    growth: usize,
    visit: impl FnMut(Piece) -> Result<(), E>,
) -> Result<(), E> {
    for_each_piece_of(piece_length(growth), draw, command, visit)
}

/// [`for_each_piece`] for feedback and selection.
pub fn for_each_captured_piece<E>(
    draw: &Draw,
    command: u16,
    growth: usize,
    visit: impl FnMut(Piece) -> Result<(), E>,
) -> Result<(), E> {
    // Feedback reports each piece of a polygon by itself, so those stay long.
    let longest = if draw.topology == Topology::Polygon { PIECE_VERTICES } else { CAPTURED_VERTICES };
    for_each_piece_of(piece_length(growth).min(longest), draw, command, visit)
}

#[inline]
fn piece_length(growth: usize) -> usize {
    if growth == 1 {
        PIECE_VERTICES
    } else {
        (MOST_EMITTED / growth).clamp(1, PIECE_VERTICES).next_multiple_of(PIECE_UNIT)
    }
}

#[inline]
fn for_each_piece_of<E>(
    length: usize,
    draw: &Draw,
    command: u16,
    mut visit: impl FnMut(Piece) -> Result<(), E>,
) -> Result<(), E> {
    let topology = draw.topology;
    let overlap = topology.overlap();
    for instance in 0..draw.instances {
        let mut primitives_before = 0;
        for run in runs(draw) {
            for first in (0..run.len() - overlap).step_by(length) {
                let in_run = if first == 0 || topology == Topology::Polygon { 0 } else { first / topology.stride() };
                visit(Piece {
                    command,
                    run_start: run.start,
                    run_count: run.len(),
                    first,
                    count: (run.len() - first).min(length + overlap),
                    instance,
                    first_primitive: (primitives_before + in_run) as u32,
                })?;
            }
            primitives_before += topology.primitives(run.len());
        }
    }
    Ok(())
}
