//! The working space of a thread that draws tiles.

use std::sync::Mutex;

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
use system::Zeroed;

#[derive(Default)]
pub struct TileScratch {
    pub tally: Tally,
    pub(super) buffers: [Vec<Lanes>; PLANES],
    pub(super) batch: Option<Zeroed<Batch>>,
    pub(super) waiting: Waiting,
    /// For each varying of a layout.
    pub(super) varyings: Vec<Varyings>,
    /// For each fixed-function unit that has a texture, in order.
    pub(super) texels: Vec<Texels>,
    /// For each colour that a fragment has.
    pub(super) colors: Vec<Colors>,
    /// These are made only once there is a texture or a fragment shader.
    pub(super) sampler: Option<Zeroed<SamplerScratch>>,
    pub(super) depths: Option<Zeroed<Depths>>,
    pub(super) registers: Registers,
}

/// The space of a renderer that is gone. Test harnesses make a context for each case, and allocating and clearing this
/// would be a good part of a small one. Nothing waits for the lock, so it does no harm if `fork` copies it while held.
static SPARE: Mutex<Option<TileScratch>> = Mutex::new(None);

/// The spare space is kept only if its tile buffers are no larger than this.
const MOST_SPARE_BUFFER_BYTES: usize = 512 << 10;

impl TileScratch {
    /// The space that an earlier renderer has left, or else a new one.
    pub fn spare_or_new() -> Self {
        SPARE.try_lock().ok().and_then(|mut spare| spare.take()).unwrap_or_default()
    }

    /// Leaves the space to the next renderer, but for the parts that belong to a queue or grow with a shader.
    pub fn leave_as_spare(self) {
        let buffer_bytes: usize = self.buffers.iter().map(|buffer| size_of_val(buffer.as_slice())).sum();
        if buffer_bytes <= MOST_SPARE_BUFFER_BYTES
            && let Ok(mut spare) = SPARE.try_lock()
        {
            *spare = Some(Self { tally: Tally::default(), registers: Registers::default(), ..self });
        }
    }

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
