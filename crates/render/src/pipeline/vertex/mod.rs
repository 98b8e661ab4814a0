//! Turns attributes into vertices in window coordinates, a vector of them at a time (2.11 to 2.14).
//!
//! A [`VertexJob`] says which vertices to shade. `fetch` reads their attributes, `fixed` transforms and lights them or
//! else `shader` runs the vertex shader, and `output` projects and stores the results.

mod fetch;
mod fixed;
mod job;
mod lighting;
mod math;
mod output;
mod shader;
mod texgen;
mod viewport;

use self::fixed::FixedFunction;
pub use self::job::{Selection, VertexJob};
use self::math::AttributeVectors;
pub use self::output::{ClipData, VertexOutput};
use self::shader::{AttributeRun, GroupResults, VertexResults};
pub use self::viewport::{GUARD_BAND, Viewport, code};
use super::memory::get_or_zeroed;
use super::runner::ShaderRunner;
use super::tally::Tally;
use crate::sampler::SamplerScratch;
use crate::shader::Registers;
use image::OutOfMemory;
use simd::Simd;

/// A thread's working space. Each part is allocated when it is first needed.
#[derive(Default)]
pub struct VertexScratch {
    pub tally: Tally,
    attributes: Option<Box<AttributeVectors>>,
    attribute_run: Option<Box<AttributeRun>>,
    results: Vec<GroupResults>,
    registers: Registers,
    sampler: Option<Box<SamplerScratch>>,
}

/// Shades the job's vertices. Returns the union of their codes, or `None` if the draw has passed the loop limit.
pub fn shade<S: Simd>(
    job: &VertexJob,
    output: VertexOutput,
    scratch: &mut VertexScratch,
) -> Result<Option<u32>, OutOfMemory> {
    let VertexJob { queue, command, textures, .. } = *job;
    let Some(version) = command.state.vertex_shader else {
        return Ok(Some(FixedFunction::new(job).run::<S>(get_or_zeroed(&mut scratch.attributes)?, output)));
    };
    let shader = queue.vertex_shader.get(version);
    scratch.registers.reserve(shader.executable)?;
    scratch.tally.prepare(queue)?;
    let results = VertexResults::new(job, shader.executable, &mut scratch.results)?;
    let mut runner = ShaderRunner {
        queue,
        command,
        shader,
        registers: &mut scratch.registers,
        textures,
        probes: &mut scratch.tally.probes,
        sampler: get_or_zeroed(&mut scratch.sampler)?,
    };
    Ok(shader::run::<S>(job, &mut runner, &results, get_or_zeroed(&mut scratch.attribute_run)?, output).ok())
}
