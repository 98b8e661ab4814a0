//! Turns attributes into vertices in window coordinates, a vector of them at a time (2.11 to 2.14).
//!
//! A [`VertexJob`] says which vertices to shade. `fetch` reads their attributes, `fixed` transforms and lights them or
//! else `shader` runs the vertex shader, and `output` projects and stores the results. If a geometry shader or transform
//! feedback comes next, `unclipped` keeps them as they are instead. For selection and feedback, `unseen` first asks
//! whether there is anything to shade.

mod fetch;
mod fixed;
mod job;
mod lighting;
mod math;
mod output;
mod results;
mod shader;
mod texgen;
mod unclipped;
mod unseen;
mod viewport;

use self::fixed::FixedFunction;
pub use self::job::{Selection, VertexJob};
use self::math::AttributeVectors;
pub use self::output::{ClipData, VertexOutput};
use self::results::{GroupResults, VertexResults};
use self::shader::AttributeRun;
pub use self::unclipped::{EmittedVertices, ShadedVertices};
pub use self::unseen::is_unseen;
pub use self::viewport::{GUARD_BAND, Viewport, code};
use super::memory::get_or_zeroed;
use super::queue::QueuedShader;
use super::runner::ShaderRunner;
use super::tally::Tally;
use crate::sampler::SamplerScratch;
use crate::shader::{Register, Registers};
use image::OutOfMemory;
use ir::Output;
use simd::Simd;
use system::Zeroed;

/// A thread's working space. Each part is allocated when it is first needed.
#[derive(Default)]
pub struct VertexScratch {
    pub shaders: ShaderScratch,
    attributes: Option<Zeroed<AttributeVectors>>,
    attribute_run: Option<Zeroed<AttributeRun>>,
    results: Vec<GroupResults>,
}

/// What the shaders before clipping run in.
#[derive(Default)]
pub struct ShaderScratch {
    pub tally: Tally,
    registers: Registers,
    sampler: Option<Zeroed<SamplerScratch>>,
}

impl ShaderScratch {
    /// Makes room for one of the job's shaders.
    #[inline]
    pub fn runner<'a>(
        &'a mut self,
        job: &VertexJob<'a>,
        shader: QueuedShader<'a>,
    ) -> Result<ShaderRunner<'a>, OutOfMemory> {
        let VertexJob { queue, command, textures, .. } = *job;
        self.registers.reserve(shader.executable)?;
        self.tally.prepare(queue)?;
        let sampler = get_or_zeroed(&mut self.sampler)?;
        let probes = &mut self.tally.probes;
        Ok(ShaderRunner { queue, command, shader, registers: &mut self.registers, textures, probes, sampler })
    }
}

/// Shades the job's vertices. Returns the union of their codes, or `None` if the draw has passed the loop limit.
pub fn shade<S: Simd>(
    job: &VertexJob,
    output: VertexOutput,
    scratch: &mut VertexScratch,
) -> Result<Option<u32>, OutOfMemory> {
    let Some(version) = job.command.state.vertex_shader else {
        return Ok(Some(FixedFunction::new(job).run::<S>(get_or_zeroed(&mut scratch.attributes)?, output)));
    };
    let shader = job.queue.vertex_shader.get(version);
    let results = VertexResults::new(job, shader.executable.outputs().iter().copied(), &mut scratch.results)?;
    let mut runner = scratch.shaders.runner(job, shader)?;
    Ok(shader::run::<S>(job, &mut runner, &results, get_or_zeroed(&mut scratch.attribute_run)?, output).ok())
}

/// Runs the job's vertex shader, and keeps its outputs as they are. Returns false if the draw has passed the loop limit.
pub fn shade_unclipped<S: Simd>(
    job: &VertexJob,
    shader: QueuedShader,
    shaded: &mut ShadedVertices,
    scratch: &mut VertexScratch,
) -> Result<bool, OutOfMemory> {
    shaded.reserve(shader.executable.outputs().len(), job.selection.count())?;
    let mut runner = scratch.shaders.runner(job, shader)?;
    Ok(shader::run_unclipped::<S>(job, &mut runner, get_or_zeroed(&mut scratch.attribute_run)?, shaded).is_ok())
}

/// Stores a geometry shader's vertices, of which there is at least one. Returns the union of their codes.
pub fn store_emitted<S: Simd>(
    job: &VertexJob,
    names: &[Output],
    emitted: &EmittedVertices,
    output: VertexOutput,
    scratch: &mut VertexScratch,
) -> Result<u32, OutOfMemory> {
    let registers = &mut scratch.shaders.registers;
    registers.reserve_first(names.len())?;
    let outputs = names.iter().copied().zip((0..).map(Register::numbered));
    let results = VertexResults::new(job, outputs, &mut scratch.results)?;
    Ok(emitted.store::<S>(job, &results, registers, output))
}
