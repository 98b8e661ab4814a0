//! The working space of a thread that draws tiles.

use super::batch::{Batch, Colors, Depths, SECOND_SOURCE, Varyings};
use super::waiting::Waiting;
use crate::pipeline::memory::{get_or_zeroed, grow};
use crate::pipeline::queue::Queue;
use crate::pipeline::state::Framebuffer;
use crate::pipeline::tally::Tally;
use crate::pipeline::tile::{self, PLANES};
use crate::sampler::{SamplerScratch, Texels};
use crate::shader::Registers;
use image::OutOfMemory;
use simd::Lanes;

#[derive(Default)]
pub struct TileScratch {
    pub tally: Tally,
    pub(super) buffers: [Vec<Lanes>; PLANES],
    pub(super) batch: Option<Box<Batch>>,
    pub(super) waiting: Waiting,
    /// For each varying of a layout.
    pub(super) varyings: Vec<Varyings>,
    /// For each fixed-function unit that has a texture, in order.
    pub(super) texels: Vec<Texels>,
    /// For each colour that a fragment has.
    pub(super) colors: Vec<Colors>,
    /// These are made only once there is a texture or a fragment shader.
    pub(super) sampler: Option<Box<SamplerScratch>>,
    pub(super) depths: Option<Box<Depths>>,
    pub(super) registers: Registers,
}

impl TileScratch {
    /// Allocates all that drawing the queue to the framebuffer needs, so that a tile cannot fail.
    pub fn prepare(&mut self, queue: &Queue, framebuffer: &Framebuffer) -> Result<(), OutOfMemory> {
        self.tally.prepare(queue)?;
        for (buffer, len) in self.buffers.iter_mut().zip(tile::buffer_lengths(framebuffer)) {
            grow(buffer, len)?;
        }
        get_or_zeroed(&mut self.batch)?;
        self.waiting.prepare()?;
        let shaders = &queue.fragment_shader.executables;
        if queue.textures.count() + shaders.count() > 0 {
            get_or_zeroed(&mut self.sampler)?;
        }
        if shaders.count() > 0 {
            get_or_zeroed(&mut self.depths)?;
            grow(
                &mut self.colors,
                framebuffer.outputs.into_iter().map(usize::from).fold(SECOND_SOURCE, usize::max) + 1,
            )?;
            shaders.iter().try_for_each(|executable| self.registers.reserve(executable))?;
        }
        grow(&mut self.varyings, queue.most_varyings)?;
        grow(&mut self.texels, queue.most_units)?;
        grow(&mut self.colors, 1)
    }
}
