//! Writes the primitives of draws to the buffers of transform feedback.

use std::sync::Arc;

use crate::gl::buffer::IndexedBinding;
use crate::gl::prelude::{GLuint, Result, tokens};
use crate::gl::shader::FeedbackLayout;
use render::pipeline::{Draw, Renderer};

/// Vertices go to the buffers once this many words of them have come, so that a draw of any size takes no more memory.
const STAGED_WORDS: usize = 8 << 10;

/// The bits of a NaN differ between processors, so each is written as this one.
const QUIET_NAN: u32 = 0x7FC0_0000;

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
    /// Whole vertices that are still to be written, each with the words for all buffers.
    staged: Vec<u32>,
}

impl Recording {
    pub(super) fn new(
        primitive: BasicPrimitive,
        program: GLuint,
        layout: Arc<FeedbackLayout>,
        bindings: Vec<IndexedBinding>,
    ) -> Self {
        Self { primitive, program, is_paused: false, vertices: 0, layout, bindings, staged: Vec::new() }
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
        self.staged.try_reserve(STAGED_WORDS + self.primitive.vertices() * layout.outputs.len())?;
        let mut primitives = 0;
        let mut written = Ok(());
        let drawn = renderer.draw_with_feedback(draw, &layout.outputs, &mut |primitive| {
            if primitives < room && written.is_ok() {
                primitives += 1;
                written = self.stage(primitive);
            }
        });
        written.and(self.write_staged())?;
        drawn?;
        Ok(primitives as u64)
    }

    /// The vertices that all buffers can hold. Queued draws that read a large one are run, so that it need not be copied.
    fn capacity(&self, renderer: &mut Renderer) -> Result<usize> {
        let mut capacity = usize::MAX;
        for (binding, words) in self.bindings.iter().zip(&self.layout.words_by_buffer) {
            let range = binding.buffer.modify(renderer, |store| binding.range(store.len()))?;
            capacity = capacity.min(range.len() / (words.len() * size_of::<u32>()));
        }
        Ok(capacity)
    }

    fn stage(&mut self, primitive: &[u32]) -> Result {
        let words = primitive.iter().zip(self.layout.is_float.iter().cycle());
        let is_nan = |word| f32::from_bits(word).is_nan();
        self.staged.extend(words.map(|(&word, &is_float)| if is_float && is_nan(word) { QUIET_NAN } else { word }));
        if self.staged.len() < STAGED_WORDS { Ok(()) } else { self.write_staged() }
    }

    fn write_staged(&mut self) -> Result {
        let vertices = self.staged.chunks_exact(self.layout.outputs.len());
        let written = self.bindings.iter().zip(&self.layout.words_by_buffer).try_for_each(|(binding, words)| {
            binding.buffer.modify_during_draw(|store| {
                let range = binding.range(store.len());
                let places = store[range].chunks_exact_mut(words.len() * size_of::<u32>()).skip(self.vertices);
                for (place, vertex) in places.zip(vertices.clone()) {
                    place.copy_from_slice(bytemuck::cast_slice(&vertex[words.clone()]));
                }
            })
        });
        self.vertices += vertices.len();
        self.staged.clear();
        written
    }
}
