//! Colours a batch with a fragment shader (OpenGL 2.1, section 3.11).
//!
//! A shader costs as much for a dead lane as for a live one, and the blocks of small or partly hidden triangles are
//! mostly dead. So `quads` lists the quads that have a live lane, and those are shaded four to a vector, whichever
//! primitives they belong to. `inputs` interpolates straight into that order, and `outputs` moves the results back beside
//! their blocks. A quad stays whole, so its dead lanes can help with derivatives.
//!
//! Every value is computed from its own quad's primitive and position, so none depends on how quads are packed.

mod inputs;
mod outputs;
mod quads;

use self::outputs::FragmentResults;
use self::quads::{QUADS_IN_RUN, QuadList, QuadRun};
use super::batch::{Batch, Colors, Depths, Varyings};
use super::plan::Plan;
use crate::pipeline::runner::ShaderRunner;
use crate::shader::LoopLimitPassed;
use simd::Simd;

/// All that the fragment shader of a batch reads and writes.
pub struct ShaderStage<'a> {
    pub plan: &'a Plan<'a>,
    /// The window position of the tile's corner.
    pub tile: [i32; 2],
    pub varyings: &'a [Varyings],
    pub runner: ShaderRunner<'a>,
    pub colors: &'a mut [Colors],
    pub depths: &'a mut Depths,
}

impl ShaderStage<'_> {
    /// Shades the batch. Blocks that lose all samples stay in it.
    pub fn run<S: Simd>(&mut self, batch: &mut Batch) -> Result<(), LoopLimitPassed> {
        let Self { plan, tile, varyings, runner, colors, depths } = self;
        let executable = runner.shader.executable;
        let results = FragmentResults::new(plan, runner.shader);
        let list = QuadList::of(batch.blocks());
        for quads in list.quads().chunks(QUADS_IN_RUN) {
            let mut run = QuadRun::new(quads, batch);
            inputs::fill::<S>(executable, &run, batch, varyings, plan, *tile, runner.registers);
            runner.run::<S>(run.live_mut())?;
            if executable.discards() {
                run.drop_dead_lanes(batch);
            }
            results.store::<S>(&run, runner.registers, colors, depths);
        }
        results.finish::<S>(batch, colors);
        Ok(())
    }
}
