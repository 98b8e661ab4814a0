//! Runs a queued command's shader, for any stage, and ends the draw if it passes the loop limit.

use super::queue::{Command, Queue, QueuedShader};
use crate::sampler::{Bound, SamplerScratch};
use crate::shader::{BoundTextures, Emitter, Invocations, LoopLimitPassed, Register, Registers};
use simd::{F32, Simd};

pub struct ShaderRunner<'a> {
    pub queue: &'a Queue,
    pub command: &'a Command,
    pub shader: QueuedShader<'a>,
    /// They have room for the shader.
    pub registers: &'a mut Registers,
    /// For each of the queue's textures.
    pub textures: &'a [Bound<'a>],
    pub probes: &'a mut [u64],
    pub sampler: &'a mut SamplerScratch,
}

impl ShaderRunner<'_> {
    /// Runs the lanes that are set in each vector's mask, and clears those that discard.
    pub fn run<S: Simd>(&mut self, live: &mut [u16]) -> Result<(), LoopLimitPassed> {
        self.run_emitting::<S>(live, None)
    }

    /// [`Self::run`] for any stage. A geometry shader must be given an emitter.
    pub fn run_emitting<S: Simd>(
        &mut self,
        live: &mut [u16],
        emitter: Option<&mut dyn Emitter>,
    ) -> Result<(), LoopLimitPassed> {
        // Another thread may have ended the draw.
        if self.command.has_ended() {
            return Err(LoopLimitPassed);
        }
        let QueuedShader { executable, prepared, slots, .. } = self.shader;
        let invocations = Invocations { prepared, live, loop_limit: self.queue.loop_limit, jit: self.queue.jit };
        let mut textures = BoundTextures { bound: self.textures, slots, probes: self.probes, scratch: self.sampler };
        let outcome = executable.run::<S>(invocations, self.registers, &mut textures, emitter);
        self.queue.note_empty_slots(std::mem::take(&mut self.sampler.empty_slots_read));
        outcome.inspect_err(|_| self.queue.end_draw(self.command))
    }
}

/// Where the pipeline finds a scalar that it takes from a shader.
#[derive(Clone, Copy)]
pub enum ShaderResult {
    Written(Register),
    /// The shader does not write it.
    Constant(f32),
}

impl ShaderResult {
    pub const ZERO: Self = Self::Constant(0.0);

    #[inline(always)]
    pub fn load<S: Simd>(self, registers: &Registers, vector: usize) -> F32<S> {
        match self {
            Self::Written(register) => F32::load(&registers.get(register)[vector]),
            Self::Constant(value) => F32::splat(value),
        }
    }
}
