//! Passes a batch through the stencil and depth tests, and counts the samples that pass (4.1.5 to 4.1.7).
//!
//! The tests run before colouring wherever that gives the same result, so that what is hidden is not coloured.

use super::batch::{Batch, Depths};
use super::pixel_rect::LockedRect;
use super::plan::Plan;
use super::testers::{DepthTester, StencilTester};
use crate::pipeline::block::Block;
use crate::pipeline::input::PixelKind;
use crate::pipeline::raster::{SAMPLE_OFFSETS, Setup, TO_PIXELS};
use crate::pipeline::state::{DepthTest, StencilFace};
use crate::pipeline::tile::{DEPTH, STENCIL, Tile};
use crate::sampler::Compare;
use image::Image;
use simd::{F32, I32, LANES, Lanes, Mask, Simd, each, kernel};

/// Tests the blocks from `start` on before they are coloured, as far as that is legal, and drops those that fail.
/// Returns the number of samples that have passed for good, if they are counted.
pub fn early<S: Simd>(batch: &mut Batch, start: usize, plan: &Plan, tile: &mut Tile) -> u64 {
    // What a trial drops depends on where batches end, which a centroid must not.
    if plan.tests_late && plan.reads_coverage() {
        return 0;
    }
    let pass = if plan.tests_late { Pass::trial(plan) } else { Pass::whole(plan) };
    if pass.run::<S>(batch, start, tile) {
        batch.drop_empty(start);
    }
    if plan.tests_late { 0 } else { count(&batch.blocks()[start..], plan) }
}

/// Tests the coloured batch. Its blocks stay where they are, beside their colours. `depths` are those that a
/// fragment shader gives.
pub fn late<S: Simd>(batch: &mut Batch, plan: &Plan, depths: Option<&Depths>, tile: &mut Tile) -> u64 {
    let pass = Pass::whole(plan);
    Pass { source: depths.map_or(pass.source, DepthSource::Shader), ..pass }.run::<S>(batch, 0, tile);
    count(batch.blocks(), plan)
}

fn count(blocks: &[Block], plan: &Plan) -> u64 {
    let counted = if plan.counts { blocks } else { &[] };
    counted.iter().map(|block| u64::from(block.samples.count_ones())).sum()
}

/// What gives fragments their depths.
#[derive(Clone, Copy)]
enum DepthSource<'a> {
    Primitive,
    Pixels(LockedRect<'a>),
    Shader(&'a Depths),
}

/// One pass of tests over a batch.
#[derive(Clone, Copy)]
struct Pass<'a> {
    plan: &'a Plan<'a>,
    depth: Option<DepthTest>,
    stencil: Option<&'a [StencilFace; 2]>,
    source: DepthSource<'a>,
}

impl<'a> Pass<'a> {
    /// The tests as the state has them.
    fn whole(plan: &'a Plan<'a>) -> Self {
        let source = plan.pixels_of(PixelKind::Depth).map_or(DepthSource::Primitive, DepthSource::Pixels);
        Self { plan, depth: plan.depth, stencil: plan.stencil, source }
    }

    /// Tests that write nothing, and drop only samples that would fail the late tests without a trace.
    fn trial(plan: &'a Plan<'a>) -> Self {
        let whole = Self::whole(plan);
        if plan.stencil.is_some_and(|faces| faces.iter().any(StencilFace::writes)) {
            return Self { depth: None, stencil: None, ..whole };
        }
        // Blocks ahead in the batch have yet to write, but under these tests a write only makes it harder to pass.
        let only_tightens =
            |test: &DepthTest| !test.write || !matches!(test.compare, Compare::NotEqual | Compare::Always);
        let depth = plan.depth.filter(only_tightens).filter(|_| !plan.shader_gives_depth);
        Self { depth: depth.map(|test| DepthTest { write: false, ..test }), ..whole }
    }

    /// Tests the blocks from `start` on, and returns whether any of them is left empty.
    fn run<S: Simd>(&self, batch: &mut Batch, start: usize, tile: &mut Tile) -> bool {
        match (self.depth, self.stencil, self.source, tile.samples) {
            (None, None, ..) => false,
            (Some(test), None, DepthSource::Primitive, 1) => self.test_depth_alone::<S>(test, batch, start, tile),
            (.., 1) => self.test_samples::<S, 1>(batch, start, tile),
            _ => self.test_samples::<S, { Image::SAMPLES }>(batch, start, tile),
        }
    }

    /// The commonest case has a loop of its own.
    fn test_depth_alone<S: Simd>(&self, test: DepthTest, batch: &mut Batch, start: usize, tile: &mut Tile) -> bool {
        let stored = tile.single_words(DEPTH);
        kernel!(S, {
            let tester = DepthTester::<S>::new(test, self.plan.depth_range, self.plan.depth_scale);
            batch.update(
                start,
                #[inline(always)]
                |_, block, setup| {
                    let z = setup.depth(setup.offsets(block));
                    let live = Mask::from_bits(block.lanes(0));
                    block.samples = tester.test(z, live, &mut stored[block.place()]).bits().into();
                },
            )
        })
    }

    fn test_samples<S: Simd, const SAMPLES: usize>(&self, batch: &mut Batch, start: usize, tile: &mut Tile) -> bool {
        let [depths, stencils] = tile.buffers.get_disjoint_mut([DEPTH, STENCIL]).expect("these are two planes");
        let faces = self.stencil.map(|faces| faces.each_ref().map(StencilTester::new));
        kernel!(S, {
            // This is a copy, so the compiler knows that no store changes it.
            let pass = *self;
            let test = pass.depth.unwrap_or(DepthTest { compare: Compare::Always, write: false });
            let tester = DepthTester::<S>::new(test, pass.plan.depth_range, pass.plan.depth_scale);
            // The depth that a shader gives holds for all samples.
            let reach = if pass.plan.multisample && !pass.plan.shader_gives_depth { TO_PIXELS } else { 0.0 };
            let depths = depths.as_chunks_mut::<SAMPLES>().0;
            let stencils = stencils.as_chunks_mut::<SAMPLES>().0;
            batch.update(
                start,
                #[inline(always)]
                |index, block, setup| {
                    let centre = pass.depth_at_centres::<S>(index, block, setup);
                    let place = block.place();
                    let passed = each!(sample in 4 => if sample < SAMPLES {
                        let z = if SAMPLES > 1 { centre + rise_to_sample(setup, sample) * reach } else { centre };
                        let live = Mask::from_bits(block.lanes(sample));
                        let passed = match &faces {
                            Some(faces) => {
                                let depth = pass.depth.map(|_| &mut depths[place][sample]);
                                let face = &faces[usize::from(setup.back)];
                                test_both(face, &mut stencils[place][sample], &tester, depth, z, live)
                            }
                            None => tester.test(z, live, &mut depths[place][sample]),
                        };
                        u64::from(passed.bits()) << (LANES * sample)
                    } else {
                        0
                    });
                    block.samples = passed[0] | passed[1] | passed[2] | passed[3];
                },
            )
        })
    }

    #[inline(always)]
    fn depth_at_centres<S: Simd>(&self, index: usize, block: &Block, setup: &Setup) -> F32<S> {
        let offsets = setup.offsets(block);
        match self.source {
            DepthSource::Primitive => setup.depth(offsets),
            DepthSource::Pixels(pixels) => pixels.depth(offsets),
            DepthSource::Shader(depths) => F32::load(&depths[index]),
        }
    }
}

/// What depth gains from a pixel's centre to one of its samples, times the subpixels of a pixel.
#[inline(always)]
fn rise_to_sample(setup: &Setup, sample: usize) -> f32 {
    let [x, y] = SAMPLE_OFFSETS[sample];
    x as f32 * setup.gradients.z[1] + y as f32 * setup.gradients.z[2]
}

/// Runs the stencil test, and the depth test if there is one. Returns the live lanes that pass.
#[inline(always)]
fn test_both<S: Simd>(
    face: &StencilTester,
    stored_stencil: &mut Lanes,
    tester: &DepthTester<S>,
    stored_depth: Option<&mut Lanes>,
    z: F32<S>,
    live: Mask<S>,
) -> Mask<S> {
    let old = I32::<S>::load(stored_stencil);
    let reached = live & face.test(old);
    let passed = match stored_depth {
        Some(stored) => tester.test(z, reached, stored),
        None => reached,
    };
    *stored_stencil = live.select(face.updated(old, reached, passed), old).lanes();
    passed
}
