//! Writes the primitives of draws to the buffers of transform feedback.

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::gl::buffer::IndexedBinding;
use crate::gl::prelude::{GLuint, Result, tokens};
use crate::gl::shader::FeedbackLayout;
use render::pipeline::{Draw, Recorded, Renderer};

/// What all primitives are cut into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BasicPrimitive {
    Points,
    Lines,
    Triangles,
}

tokens!(BasicPrimitive { POINTS => Points, LINES => Lines, TRIANGLES => Triangles });

impl BasicPrimitive {
    pub(crate) fn vertices(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
        }
    }
}

/// The state of an object from `glBeginTransformFeedback` to `glEndTransformFeedback`.
pub(crate) struct Recording {
    pub(crate) primitive: BasicPrimitive,
    pub(super) program: GLuint,
    pub(super) is_paused: bool,
    /// How many are in the buffers.
    pub(super) vertices: usize,
    layout: Arc<FeedbackLayout>,
    /// One for each buffer of the layout.
    bindings: Vec<IndexedBinding>,
}

impl Recording {
    pub(super) fn new(
        primitive: BasicPrimitive,
        program: GLuint,
        layout: Arc<FeedbackLayout>,
        bindings: Vec<IndexedBinding>,
    ) -> Self {
        Self { primitive, program, is_paused: false, vertices: 0, layout, bindings }
    }

    /// The primitives that every buffer still has room for.
    pub(crate) fn room(&self) -> usize {
        let capacities = self.bindings.iter().zip(&self.layout.words_by_buffer);
        let capacities = capacities
            .map(|(binding, words)| binding.range(binding.buffer.size()).len() / (words.len() * size_of::<u32>()));
        capacities.min().unwrap_or(usize::MAX).saturating_sub(self.vertices) / self.primitive.vertices()
    }

    /// Draws, and records as many whole primitives as every buffer has room for. Returns their number.
    pub(crate) fn draw(&mut self, renderer: &mut Renderer, draw: &Draw) -> Result<u64> {
        let room = self.capacity(renderer)?.saturating_sub(self.vertices) / self.primitive.vertices();
        if room == 0 {
            renderer.draw(draw)?;
            return Ok(0);
        }
        let layout = Arc::clone(&self.layout);
        let first = self.vertices;
        let end = first + room * self.primitive.vertices();
        let mut written = Ok(());
        let recorded = Recorded { outputs: &layout.outputs, is_float: &layout.is_float };
        let drawn = renderer.draw_with_feedback(draw, recorded, &mut |words| {
            let fitting = words.len().min((end - self.vertices).saturating_mul(layout.outputs.len()));
            if fitting > 0 && written.is_ok() {
                written = self.write(&words[..fitting]);
            }
        });
        written?;
        drawn?;
        Ok(((self.vertices - first) / self.primitive.vertices()) as u64)
    }

    /// The vertices that all buffers can hold. Queued draws that read a large one are run, so that it need not be copied.
    fn capacity(&self, renderer: &mut Renderer) -> Result<usize> {
        let mut capacity = usize::MAX;
        for (binding, words) in self.bindings.iter().zip(&self.layout.words_by_buffer) {
            let range = binding.range(binding.buffer.prepare_for_recording(renderer)?);
            capacity = capacity.min(range.len() / (words.len() * size_of::<u32>()));
        }
        Ok(capacity)
    }

    /// Appends whole vertices, each with the words for all buffers.
    fn write(&mut self, words: &[u32]) -> Result {
        let vertices = words.chunks_exact(self.layout.outputs.len());
        let numbers = self.vertices..self.vertices + vertices.len();
        self.vertices = numbers.end;
        self.bindings.iter().zip(&self.layout.words_by_buffer).try_for_each(|(binding, own)| {
            let stride = own.len() * size_of::<u32>();
            // Another context may have made the buffer smaller.
            let range = |size| {
                let bound = binding.range(size);
                let place = |number: usize| bound.start + number.min(bound.len() / stride) * stride;
                place(numbers.start)..place(numbers.end)
            };
            binding.buffer.modify_during_draw(range, |bytes| {
                if own.len() == self.layout.outputs.len() {
                    return bytes.copy_from_slice(&cast_slice(words)[..bytes.len()]);
                }
                for (place, vertex) in bytes.chunks_exact_mut(stride).zip(vertices.clone()) {
                    place.copy_from_slice(cast_slice(&vertex[own.clone()]));
                }
            })
        })
    }
}
