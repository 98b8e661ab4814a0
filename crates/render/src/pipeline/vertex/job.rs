//! The vertices that are to be shaded together, and the state that they share.

use super::viewport::Viewport;
use crate::pipeline::input::Array;
use crate::pipeline::queue::{Command, Queue};
use crate::pipeline::state::VertexState;
use crate::sampler::Bound;
use bytemuck::Zeroable;
use simd::{I32, LANES, Lanes, Simd};

/// Vertices, by their indices in the arrays. There is at least one.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    Range { first: u32, count: usize },
    List(&'a [u32]),
}

/// The indices of one vector of vertices, and bounds on them.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct VectorIndices {
    pub lanes: Lanes,
    pub least: u32,
    pub most: u32,
}

impl Selection<'_> {
    pub fn count(&self) -> usize {
        match self {
            Self::Range { count, .. } => *count,
            Self::List(indices) => indices.len(),
        }
    }

    /// The indices of one vector of vertices. Past the end, the last is repeated.
    #[inline(always)]
    pub(super) fn indices<S: Simd>(&self, vector: usize) -> VectorIndices {
        let start = vector * LANES;
        match *self {
            Self::Range { first, count } => {
                let least = first.wrapping_add(start as u32);
                let last_lane = (count - 1 - start).min(LANES - 1) as u32;
                let places = I32::<S>::from_array([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
                let lanes = (places.min(last_lane as i32) + least as i32).lanes();
                match least.checked_add(last_lane) {
                    Some(most) => VectorIndices { lanes, least, most },
                    None => VectorIndices { lanes, least: 0, most: u32::MAX },
                }
            }
            Self::List(list) => {
                let rest = &list[start..];
                let indices = rest.first_chunk().copied().unwrap_or_else(|| {
                    let mut indices = [rest[rest.len() - 1]; LANES];
                    indices[..rest.len()].copy_from_slice(rest);
                    indices
                });
                let (least, most) =
                    indices.iter().fold((u32::MAX, 0), |(least, most), &index| (least.min(index), most.max(index)));
                VectorIndices { lanes: Lanes(indices), least, most }
            }
        }
    }
}

pub struct VertexJob<'a> {
    pub queue: &'a Queue,
    pub command: &'a Command,
    /// For each of the queue's textures.
    pub textures: &'a [Bound<'a>],
    pub arrays: &'a [Array],
    pub selection: Selection<'a>,
    pub instance: u32,
    pub state: &'a VertexState,
    pub viewport: &'a Viewport,
    /// Whether edge flags can have an effect.
    pub reads_edge_flags: bool,
}
