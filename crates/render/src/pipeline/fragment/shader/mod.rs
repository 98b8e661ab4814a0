//! Colours a batch with a fragment shader (OpenGL 2.1, section 3.11).
//!
//! A shader costs as much for a dead lane as for a live one, and the blocks of small or partly hidden triangles are
//! mostly dead. So `packing` lists their quads that have a live lane, and those are shaded four to a vector, whichever
//! primitives they belong to. A quad stays whole, so its dead lanes can help with derivatives; a long shader that takes
//! none gets single pixels. `inputs` interpolates straight into that order, and `outputs` moves the results back beside
//! their blocks. Full blocks need no packing, and have runs of their own.
//!
//! Every value is computed from its own pixel's primitive and position, so none depends on how fragments are packed.

mod inputs;
mod outputs;
mod packing;

use self::inputs::FragmentInputs;
use self::outputs::FragmentResults;
use self::packing::{BlockList, PackedRun, PixelList, QUAD, QuadList, live_quads, partition};
use super::batch::{Batch, Colors, Depths, Varyings};
use super::plan::Plan;
use crate::pipeline::runner::ShaderRunner;
use crate::shader::{LoopLimitPassed, VECTORS};
use simd::{Simd, kernel};

/// About the vector operations that it takes to interpolate a vector of single pixels, beyond those for one of quads:
/// for its position and colour, and for each group of varyings.
const PIXEL_PACKING_COST: [usize; 2] = [90, 50];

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
        let inputs = FragmentInputs::new(self.plan, self.runner.shader.executable, self.varyings, self.tile);
        let results = FragmentResults::new(self.plan, self.runner.shader);
        let mut blocks = BlockList::new();
        if const { !S::SPARES_CODE } && self.packs_pixels::<S>(batch) {
            let mut pixels = PixelList::new();
            kernel!(S, list_pixels(batch, &mut blocks, &mut pixels));
            pixels.runs().try_for_each(|run| self.shade::<S, _>(run, &inputs, &results, batch))?;
        } else {
            let mut quads = QuadList::new();
            kernel!(S, list_quads::<S>(batch, &mut blocks, &mut quads));
            quads.runs().try_for_each(|run| self.shade::<S, _>(run, &inputs, &results, batch))?;
        }
        if const { !S::SPARES_CODE } {
            blocks.runs().try_for_each(|run| self.shade::<S, _>(run, &inputs, &results, batch))?;
        }
        results.finish::<S>(batch, self.colors);
        Ok(())
    }

    /// Whether the dead lanes of quads would cost more than it does to leave them out.
    fn packs_pixels<S: Simd>(&self, batch: &Batch) -> bool {
        let executable = self.runner.shader.executable;
        let packing_cost = PIXEL_PACKING_COST[0] + PIXEL_PACKING_COST[1] * self.plan.layout.varyings();
        if executable.takes_derivatives() || executable.cost() < packing_cost {
            return false;
        }
        kernel!(S, {
            let mut live = 0;
            let mut in_quads = 0;
            for block in batch.blocks() {
                let lanes = if block.live() == u16::MAX { 0 } else { block.live() };
                live += lanes.count_ones() as usize;
                in_quads += live_quads(lanes).count_ones() as usize * QUAD;
            }
            (in_quads - live).saturating_mul(executable.cost()) > live * packing_cost
        })
    }

    fn shade<S: Simd, const UNIT: usize>(
        &mut self,
        run: PackedRun<UNIT>,
        inputs: &FragmentInputs,
        results: &FragmentResults,
        batch: &mut Batch,
    ) -> Result<(), LoopLimitPassed> {
        let live = inputs.fill::<S, UNIT>(run, batch, self.runner.registers);
        let mut kept = live;
        self.runner.run::<S>(&mut kept[..run.vectors()])?;
        if self.runner.shader.executable.discards() {
            (0..run.vectors()).for_each(|vector| run.drop_lanes(vector, live[vector] & !kept[vector], batch));
        }
        results.store::<S, UNIT>(run, self.runner.registers, self.colors, self.depths);
        Ok(())
    }
}

/// Lists the blocks whose quads all have a live lane, and the live quads of the others.
#[inline(always)]
fn list_quads<S: Simd>(batch: &Batch, blocks: &mut BlockList, quads: &mut QuadList) {
    let [mut whole, mut others] = partition(batch, |live| !S::SPARES_CODE && live_quads(live) == 0b1111);
    if others != 0 {
        // The blocks that do not fill a run join the quads, since two short runs would cost more than one long one.
        for _ in 0..whole.count_ones() as usize % VECTORS {
            others |= whole & whole.wrapping_neg();
            whole &= whole - 1;
        }
    }
    blocks.fill(batch, whole);
    quads.fill(batch, others);
}

/// Lists the blocks whose lanes are all live, and the live pixels of the others.
#[inline(always)]
fn list_pixels(batch: &Batch, blocks: &mut BlockList, pixels: &mut PixelList) {
    let [whole, others] = partition(batch, |live| live == u16::MAX);
    blocks.fill(batch, whole);
    pixels.fill(batch, others);
}
