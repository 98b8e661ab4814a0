//! Runs shaders, on up to 128 invocations at a time.
//!
//! `lower` turns a shader into two lists of steps. The *prologue* computes what depends on uniforms alone, once a draw.
//! The *tape* is the rest. Each of its steps works on whole *registers*, which hold a word for each lane, or on
//! *scalars*, which all lanes share. `run` walks the tape and keeps a mask of the lanes that are active in the current
//! branch; it jumps when there are none. `arithmetic`, `memory` and `lookup` do the steps' work.
//! `compaction` closes up the lanes that are still in a loop.
//! Once a shader has run for a while, `hot` replaces the arithmetic between its branches and lookups with machine code.
//!
//! No lane's result depends on which other lanes run with it, apart from the three others of its quad.

mod allocator;
mod arithmetic;
mod compaction;
mod hot;
mod lookup;
mod loop_counter;
mod lower;
mod mask;
mod memory;
mod prologue;
mod registers;
mod run;
mod tape;
#[cfg(test)]
mod tests;
mod word;

use hot::Hot;
pub use hot::JitSettings;
use image::OutOfMemory;
use ir::{Declarations, Input, Output, Stage};
pub use lookup::{BoundTextures, Textures};
use prologue::Prologue;
pub use prologue::Uniforms;
pub use registers::{Register, Registers, VECTORS};
pub use run::{Emitter, Invocations, LoopLimitPassed};
use tape::Tape;

/// One stage of a program, ready to run.
#[derive(Debug)]
pub struct Executable {
    stage: Stage,
    declarations: Declarations,
    inputs: Vec<(Input, Register)>,
    outputs: Vec<(Output, Register)>,
    emitted: Vec<Output>,
    prologue: Prologue,
    tape: Tape,
    hot: Hot,
}

impl Executable {
    pub fn new(shader: &ir::Shader) -> Self {
        lower::lower(shader)
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn declarations(&self) -> &Declarations {
        &self.declarations
    }

    /// The registers that the caller fills before each run, which may overwrite them. They are sorted by input.
    pub fn inputs(&self) -> &[(Input, Register)] {
        &self.inputs
    }

    /// The registers that a run leaves its results in. Outputs may share one. The bits of a NaN may be any.
    pub fn outputs(&self) -> &[(Output, Register)] {
        &self.outputs
    }

    /// What each vertex of a geometry shader holds, in the order in which [`Emitter::emit`] gets it.
    pub fn emitted(&self) -> &[Output] {
        &self.emitted
    }

    pub fn discards(&self) -> bool {
        self.tape.discards
    }

    /// Whether the lanes of a quad need each other. If so, all four must be given their inputs.
    pub fn takes_derivatives(&self) -> bool {
        self.tape.takes_derivatives
    }

    /// About the operations that each vector of a run takes.
    #[inline]
    pub fn cost(&self) -> usize {
        const LOOKUP_COST: usize = 100;
        const LIKELY_ROUNDS: usize = 8;
        let once = self.tape.steps.len() + self.tape.lookups.len() * LOOKUP_COST;
        if self.tape.has_loops { once * LIKELY_ROUNDS } else { once }
    }

    /// Whether a run can pass the loop limit.
    pub fn has_loops(&self) -> bool {
        self.tape.has_loops
    }

    /// The sampler slots that the shader looks up, with repeats.
    pub fn samplers(&self) -> impl Iterator<Item = usize> {
        self.tape.lookups.iter().map(|step| step.lookup.sampler as usize)
    }

    /// About the memory that this takes.
    pub fn bytes(&self) -> usize {
        self.prologue.bytes() + self.tape.bytes()
    }

    /// Runs the prologue, and appends to `prepared` all that [`Self::run`] needs of these uniforms.
    pub fn prepare(&self, uniforms: Uniforms<'_>, prepared: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        self.prologue.run(uniforms, &self.tape.tables, prepared)
    }
}
