//! The stencil test, the depth test and the count of samples that pass (4.1.5 to 4.1.7).

use super::batch::Fragments;
use super::effects::pixel_numbers;
use super::program::Program;
use crate::pipeline::raster::{Block, SAMPLE_OFFSETS, Setup};
use crate::pipeline::tile::{DEPTH, STENCIL, Tile};
use crate::pipeline::{DepthTest, SUBPIXEL_BITS, StencilFace, StencilOp};
use crate::sampler::Compare;
use simd::{F32, Gather, I32, Lanes, Mask, Simd, each, kernel};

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

/// A test as one comparison: whether the left side less the right lies in a range. Both are less than 2³⁰.
#[derive(Clone, Copy)]
struct Range {
    /// Its start and its length, which wraps around, each plus `i32::MIN` for a signed comparison.
    start: i32,
    length: i32,
}

impl Range {
    fn new(compare: Compare) -> Self {
        const MOST: i32 = 1 << 30;
        let (start, end) = match compare {
            Compare::Never => (0, 0),
            Compare::Less => (-MOST, 0),
            Compare::Equal => (0, 1),
            Compare::LessEqual => (-MOST, 1),
            Compare::Greater => (1, MOST),
            Compare::NotEqual => (1, 0),
            Compare::GreaterEqual => (0, MOST),
            Compare::Always => (-MOST, MOST),
        };
        Self { start: start ^ i32::MIN, length: end.wrapping_sub(start) ^ i32::MIN }
    }

    #[inline(always)]
    fn test<S: Simd>(self, left: I32<S>, right: I32<S>) -> Mask<S> {
        (left - (right + self.start)).lt(self.length)
    }
}

struct Tester<S: Simd> {
    passing: Range,
    write: bool,
    range: [F32<S>; 2],
    scale: Option<f32>,
}

impl<S: Simd> Tester<S> {
    #[inline(always)]
    fn new(test: DepthTest, program: &Program) -> Self {
        Self {
            passing: Range::new(test.compare),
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
        // Masks are joined in a general register, which is too long a way round for the write.
        let new = new.or_else(live, old);
        let passed = self.passing.test(new, old);
        if self.write {
            *stored = new.or_else(passed, old).lanes();
        }
        live & passed
    }
}

#[inline(always)]
fn plane_depth<S: Simd>(block: &Block, setup: &Setup) -> F32<S> {
    let [x, y] = setup.offsets::<S>(block);
    x * setup.planes.z[1] + y * setup.planes.z[2] + setup.planes.z[0]
}

/// The stencil state of a face, in a form that needs no branch.
struct Stenciller {
    passing: Range,
    reference: i32,
    value_mask: i32,
    write_mask: i32,
    /// For a failed stencil test, a failed depth test and a pass: a factor for the old value in the low half, and a
    /// term in the high one.
    operations: [i32; 3],
}

impl Stenciller {
    /// Added to a result that wraps around, to tell it from one that saturates.
    const WRAPS: i32 = 1024;

    fn new(face: &StencilFace) -> Self {
        let (reference, value_mask) = (i32::from(face.reference), i32::from(face.value_mask));
        let operations = [face.fail, face.depth_fail, face.pass].map(|operation| {
            let (factor, term) = match operation {
                StencilOp::Keep => (1, 0),
                StencilOp::Zero => (0, 0),
                StencilOp::Replace => (0, reference),
                StencilOp::Increment => (1, 1),
                StencilOp::Decrement => (1, -1),
                StencilOp::Invert => (-1, 255),
                StencilOp::IncrementWrap => (1, Self::WRAPS + 1),
                StencilOp::DecrementWrap => (1, Self::WRAPS - 1),
            };
            factor & 0xFFFF | term << 16
        });
        let (passing, write_mask) = (Range::new(face.compare), face.write_mask.into());
        Self { passing, reference: reference & value_mask, value_mask, write_mask, operations }
    }

    #[inline(always)]
    fn test<S: Simd>(&self, stored: I32<S>) -> Mask<S> {
        self.passing.test(I32::splat(self.reference), stored & self.value_mask)
    }

    /// `reached` has the lanes that passed the stencil test, and `passed` those that passed both.
    #[inline(always)]
    fn updated<S: Simd>(&self, old: I32<S>, reached: Mask<S>, passed: Mask<S>) -> I32<S> {
        let [fail, depth_fail, pass] = self.operations;
        let new = (old | (1 << 16))
            .dot_halves(I32::splat(pass).or_else(passed, I32::splat(depth_fail).or_else(reached, fail)));
        let new = new.or_else(new.gt(Self::WRAPS / 2), new.clamp(0, 255));
        old ^ ((old ^ new) & self.write_mask)
    }
}

#[inline(always)]
fn visit<const DROP: bool>(fragments: &mut Fragments, start: usize, update: impl FnMut(&mut Block, &Setup)) {
    if DROP {
        fragments.filter(start, update);
    } else {
        fragments.update(start, update);
    }
}

fn run<S: Simd, const DROP: bool>(
    fragments: &mut Fragments,
    start: usize,
    program: &Program,
    depth: Option<DepthTest>,
    tile: &mut Tile,
) {
    let samples = tile.samples;
    let Ok([depths, stencils]) = tile.buffers.get_disjoint_mut([DEPTH, STENCIL]) else { return };
    match (depth, program.stencil, depths.first_chunk_mut::<256>()) {
        (None, None, _) => {}
        (Some(test), None, Some(depths)) if samples == 1 && program.depth_pixels().is_none() => kernel!(S, {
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
        _ if samples == 1 => test_samples::<S, DROP, 1>(fragments, start, program, depth, [depths, stencils]),
        _ => test_samples::<S, DROP, 4>(fragments, start, program, depth, [depths, stencils]),
    }
}

fn test_samples<S: Simd, const DROP: bool, const SAMPLES: usize>(
    fragments: &mut Fragments,
    start: usize,
    program: &Program,
    depth: Option<DepthTest>,
    [depths, stencils]: [&mut [Lanes]; 2],
) {
    let faces = program.stencil.map(|faces| faces.each_ref().map(Stenciller::new));
    let reach = if program.multisample { 1.0 / (1 << SUBPIXEL_BITS) as f32 } else { 0.0 };
    let image = program.depth_pixels();
    kernel!(S, {
        let tester = Tester::<S>::new(depth.unwrap_or(DepthTest { compare: Compare::Always, write: false }), program);
        let (depths, stencils) = (depths.as_chunks_mut::<SAMPLES>().0, stencils.as_chunks_mut::<SAMPLES>().0);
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
                let (place, face) = (block.place(), faces.as_ref().map(|faces| &faces[usize::from(setup.back)]));
                let passed = each!(sample in 4 => if sample < SAMPLES {
                    let ([x, y], live) = (SAMPLE_OFFSETS[sample], Mask::from_bits(block.lanes(sample)));
                    let rise = (x as f32 * setup.planes.z[1] + y as f32 * setup.planes.z[2]) * reach;
                    let z = if SAMPLES > 1 { centre + rise } else { centre };
                    let passed = if let Some(face) = face {
                        let stored = &mut stencils[place][sample];
                        let old = I32::<S>::load(stored);
                        let reached = live & face.test(old);
                        let passed = if depth.is_some() { tester.test(z, reached, &mut depths[place][sample]) } else { reached };
                        *stored = face.updated(old, reached, passed).or_else(live, old).lanes();
                        passed
                    } else {
                        tester.test(z, live, &mut depths[place][sample])
                    };
                    u64::from(passed.bits()) << (16 * sample)
                } else {
                    0
                });
                block.samples = passed[0] | passed[1] | passed[2] | passed[3];
            },
        );
    });
}
