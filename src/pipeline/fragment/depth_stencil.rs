//! The stencil test, the depth test and the count of samples that pass (4.1.5 to 4.1.7).

use super::batch::Fragments;
use super::effects::pixel_numbers;
use super::program::Program;
use crate::pipeline::raster::{Block, SAMPLE_OFFSETS, Setup};
use crate::pipeline::tile::{DEPTH, STENCIL, Tile};
use crate::pipeline::{DepthTest, PixelKind, SUBPIXEL_BITS, StencilOp};
use crate::sampler::Compare;
use crate::simd::{F32, Gather, I32, Lanes, Mask, Simd, kernel};

/// Tests the blocks from `start` on before they are shaded, as far as that is legal, and drops those that fail.
/// Returns the number of samples that have passed for good, if they are counted.
pub fn early<S: Simd>(fragments: &mut Fragments, start: usize, program: &Program, tile: &mut Tile) -> u64 {
    if !program.tests_late {
        run::<S, true>(fragments, start, program, program.depth, tile);
        return count(&fragments.blocks[start..fragments.count()], program);
    }
    // Blocks ahead in the batch have yet to write, but under these tests a write only makes it harder to pass.
    let only_tightens = |test: &DepthTest| !test.write || !matches!(test.compare, Compare::NotEqual | Compare::Always);
    if let Some(test) = program.depth.filter(only_tightens).filter(|_| program.stencil.is_none()) {
        run::<S, true>(fragments, start, program, Some(DepthTest { write: false, ..test }), tile);
    }
    0
}

/// Tests the shaded batch. Its blocks stay where they are, beside their colours.
pub fn late<S: Simd>(fragments: &mut Fragments, program: &Program, tile: &mut Tile) -> u64 {
    run::<S, false>(fragments, 0, program, program.depth, tile);
    count(&fragments.blocks[..fragments.count()], program)
}

fn count(blocks: &[Block], program: &Program) -> u64 {
    let counted = if program.counts { blocks } else { &[] };
    counted.iter().map(|block| u64::from(block.samples.count_ones())).sum()
}

/// A depth test as one comparison: whether the new depth less the old lies in a range.
struct Tester<S: Simd> {
    /// The start and the length of the range, which wraps around, each plus `i32::MIN` for a signed comparison.
    start: I32<S>,
    length: I32<S>,
    write: bool,
    range: [F32<S>; 2],
    scale: Option<f32>,
}

impl<S: Simd> Tester<S> {
    #[inline(always)]
    fn new(test: DepthTest, program: &Program) -> Self {
        // Stored depths are less than 2³⁰.
        const MOST: i32 = 1 << 30;
        let (start, end) = match test.compare {
            Compare::Never => (0, 0),
            Compare::Less => (-MOST, 0),
            Compare::Equal => (0, 1),
            Compare::LessEqual => (-MOST, 1),
            Compare::Greater => (1, MOST),
            Compare::NotEqual => (1, 0),
            Compare::GreaterEqual => (0, MOST),
            Compare::Always => (-MOST, MOST),
        };
        Self {
            start: I32::splat(start ^ i32::MIN),
            length: I32::splat(end.wrapping_sub(start) ^ i32::MIN),
            write: test.write,
            range: [F32::splat(program.depth_range[0]), F32::splat(program.depth_range[1])],
            scale: program.depth_scale,
        }
    }

    /// Returns the live lanes that pass.
    #[inline(always)]
    fn test(&self, z: F32<S>, live: Mask<S>, stored: &mut Lanes) -> Mask<S> {
        let z = z.clamp(self.range[0], self.range[1]);
        let new = match self.scale {
            Some(scale) => (z * scale).round_to_int(),
            None => z.bits(),
        };
        let old = I32::load(stored);
        let passed = live & (new - (old + self.start)).lt(self.length);
        if self.write {
            *stored = new.or_else(passed, old).lanes();
        }
        passed
    }
}

#[inline(always)]
fn plane_depth<S: Simd>(block: &Block, setup: &Setup) -> F32<S> {
    let [x, y] = setup.offsets::<S>(block);
    x * setup.planes.z[1] + y * setup.planes.z[2] + setup.planes.z[0]
}

#[inline(always)]
fn updated<S: Simd>(operation: StencilOp, old: I32<S>, reference: u8) -> I32<S> {
    match operation {
        StencilOp::Keep => old,
        StencilOp::Zero => I32::splat(0),
        StencilOp::Replace => I32::splat(reference.into()),
        StencilOp::Increment => (old + 1).min(255),
        StencilOp::Decrement => (old - 1).max(0),
        StencilOp::Invert => old ^ 255,
        StencilOp::IncrementWrap => old + 1,
        StencilOp::DecrementWrap => old - 1,
    }
}

#[inline(always)]
fn visit<const DROP: bool>(fragments: &mut Fragments, start: usize, mut update: impl FnMut(&mut Block, &Setup)) {
    if DROP {
        return fragments.filter(start, update);
    }
    for index in start..fragments.count() {
        let mut block = fragments.blocks[index];
        update(&mut block, fragments.setup(&fragments.blocks[index]));
        fragments.blocks[index] = block;
    }
}

fn run<S: Simd, const DROP: bool>(
    fragments: &mut Fragments,
    start: usize,
    program: &Program,
    depth: Option<DepthTest>,
    tile: &mut Tile,
) {
    let image = program.pixels.filter(|(rect, _)| rect.kind == PixelKind::Depth);
    let samples = tile.samples;
    let Ok([depths, stencils]) = tile.buffers.get_disjoint_mut([DEPTH, STENCIL]) else { return };
    match (depth, program.stencil, depths.first_chunk_mut::<256>()) {
        (None, None, _) => {}
        (Some(test), None, Some(depths)) if samples == 1 && image.is_none() => kernel!(S, {
            let tester = Tester::<S>::new(test, program);
            visit::<DROP>(
                fragments,
                start,
                #[inline(always)]
                |block, setup| {
                    let (live, stored) = (Mask::from_bits(block.lanes(0)), &mut depths[block.place()]);
                    block.samples = tester.test(plane_depth(block, setup), live, stored).bits().into();
                },
            );
        }),
        _ => kernel!(S, {
            let tester =
                Tester::<S>::new(depth.unwrap_or(DepthTest { compare: Compare::Always, write: false }), program);
            let reach = if program.multisample { 1.0 / (1 << SUBPIXEL_BITS) as f32 } else { 0.0 };
            visit::<DROP>(
                fragments,
                start,
                #[inline(always)]
                |block, setup| {
                    let mut centre = plane_depth::<S>(block, setup);
                    if let Some((rect, table)) = image {
                        let words = Gather::new(table).words(pixel_numbers(rect, block, setup));
                        centre = match rect.image.format.depth_scale() {
                            Some(scale) => words.to_float() / scale,
                            None => words.as_float(),
                        };
                    }
                    for (sample, [x, y]) in SAMPLE_OFFSETS.into_iter().enumerate().take(samples) {
                        let (place, live) = (block.place() * samples + sample, Mask::from_bits(block.lanes(sample)));
                        let z = centre + (x as f32 * setup.planes.z[1] + y as f32 * setup.planes.z[2]) * reach;
                        let Some(face) = program.stencil.map(|faces| &faces[usize::from(setup.back)]) else {
                            block.keep_in_sample(sample, tester.test(z, live, &mut depths[place]).bits());
                            continue;
                        };
                        let (old, mask) = (I32::<S>::load(&stencils[place]), i32::from(face.value_mask));
                        let reached =
                            live & face.compare.test(I32::splat(i32::from(face.reference) & mask), old & mask);
                        let passed =
                            if depth.is_some() { tester.test(z, reached, &mut depths[place]) } else { reached };
                        let new = updated(face.depth_fail, old, face.reference)
                            .or_else(reached, updated(face.fail, old, face.reference));
                        let new = updated(face.pass, old, face.reference).or_else(passed, new);
                        stencils[place] = (old ^ ((old ^ new) & i32::from(face.write_mask))).or_else(live, old).lanes();
                        block.keep_in_sample(sample, passed.bits());
                    }
                },
            );
        }),
    }
}
