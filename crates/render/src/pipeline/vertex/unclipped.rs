//! Vertices as a shader leaves them, for the stages that come before clipping: a geometry shader and transform feedback.

use std::ops::Range;

use super::job::VertexJob;
use super::output::{VertexOutput, union_of_lanes};
use super::results::{VertexResults, store_results};
use crate::pipeline::memory::grow;
use crate::shader::{Register, Registers};
use image::OutOfMemory;
use simd::{I32, LANES, Lanes, Simd, kernel};

/// What a vertex shader made of a piece: a column of words for each of its outputs, with a word for each vertex.
#[derive(Default)]
pub struct ShadedVertices {
    vectors: usize,
    lanes: Vec<Lanes>,
}

impl ShadedVertices {
    pub(super) fn reserve(&mut self, outputs: usize, vertices: usize) -> Result<(), OutOfMemory> {
        self.vectors = vertices.div_ceil(LANES);
        grow(&mut self.lanes, outputs * self.vectors)
    }

    /// The words of the shader's output of this number.
    #[inline]
    pub fn column(&self, output: usize) -> &[u32] {
        bytemuck::cast_slice(&self.lanes[output * self.vectors..][..self.vectors])
    }

    #[inline]
    pub(super) fn column_mut(&mut self, output: usize) -> &mut [Lanes] {
        &mut self.lanes[output * self.vectors..][..self.vectors]
    }
}

/// What a geometry shader made of a piece.
#[derive(Default)]
pub struct EmittedVertices {
    /// The outputs of a vertex.
    pub width: usize,
    /// The vertices in order, each with a word for each output.
    pub words: Vec<u32>,
    /// The numbers of the vertices of each strip. Together they are all vertices.
    pub strips: Vec<Range<u32>>,
}

impl EmittedVertices {
    pub fn count(&self) -> usize {
        self.strips.last().map_or(0, |strip| strip.end as usize)
    }

    #[inline(always)]
    pub fn vertex(&self, number: usize) -> &[u32] {
        &self.words[number * self.width..][..self.width]
    }

    /// Projects and stores the vertices as a vertex shader's would be, and returns the union of their codes.
    /// `results` expects each output in the register of its number.
    pub(super) fn store<S: Simd>(
        &self,
        job: &VertexJob,
        results: &VertexResults,
        registers: &mut Registers,
        output: VertexOutput,
    ) -> u32 {
        let last = self.count() - 1;
        kernel!(S, {
            let mut codes = I32::<S>::splat(0);
            for (vector, mut output) in output.vectors(job.command.layout.groups()).enumerate() {
                for lane in 0..LANES {
                    // The lanes past the last vertex repeat it, so that every code means something.
                    for (number, &word) in self.vertex(last.min(vector * LANES + lane)).iter().enumerate() {
                        registers.get_mut(Register::numbered(number))[0].0[lane] = word;
                    }
                }
                store_results::<S>(job, results, registers, 0, &mut output);
                codes = codes | output.codes();
            }
            union_of_lanes(codes)
        })
    }
}
