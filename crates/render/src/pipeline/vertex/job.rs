//! The vertices that are to be shaded together, and the state that they share.

use super::viewport::Viewport;
use crate::pipeline::input::Array;
use crate::pipeline::queue::{Command, Queue};
use crate::pipeline::state::VertexState;
use crate::sampler::Bound;
use simd::LANES;

/// Vertices, by their indices in the arrays. There is at least one.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    Range { first: u32, count: usize },
    List(&'a [u32]),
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
    pub(super) fn indices(&self, vector: usize) -> [u32; LANES] {
        let mut indices = [0; LANES];
        for (lane, index) in indices.iter_mut().enumerate() {
            let position = (vector * LANES + lane).min(self.count() - 1);
            *index = match self {
                Self::Range { first, .. } => first.wrapping_add(position as u32),
                Self::List(list) => list[position],
            };
        }
        indices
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
