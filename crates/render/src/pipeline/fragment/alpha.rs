//! The steps that change a finished colour's alpha, or depend on it (3.11 to 3.13, 4.1.3, 4.1.4).

use std::f32::consts::FRAC_PI_4;

use super::plan::{Antialiasing, Plan};
use crate::pipeline::block::Block;
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::raster::Setup;
use crate::sampler::Compare;
use image::Image;
use simd::{F32, Mask, Simd, each};

/// How much of each pixel a smooth primitive covers (3.2).
#[inline(always)]
pub fn smooth_coverage<S: Simd>(primitive_type: PrimitiveType, block: &Block, setup: &Setup) -> F32<S> {
    let offsets = setup.offsets::<S>(block);
    match primitive_type {
        PrimitiveType::Line => line_coverage(setup, offsets),
        PrimitiveType::Triangle => triangle_coverage(setup, offsets),
        _ => point_coverage(setup, offsets),
    }
}

/// A disc whose rim fades over one pixel. One that covers less than a pixel is dimmed to its area.
#[inline(always)]
fn point_coverage<S: Simd>(setup: &Setup, [x, y]: [F32<S>; 2]) -> F32<S> {
    let width = setup.width;
    (-(x * x + y * y).sqrt() + (width * 0.5 + 0.5)).saturate() * (width * width * FRAC_PI_4).min(1.0)
}

/// The overlap of the line's rectangle with a pixel that is turned to match it.
#[inline(always)]
fn line_coverage<S: Simd>(setup: &Setup, offsets: [F32<S>; 2]) -> F32<S> {
    let [weight, aside] = setup.linear_weights(offsets);
    let half_width = setup.width * 0.5;
    let ahead = weight * setup.length;
    let along = (ahead + 0.5).min(setup.length) - (ahead - 0.5).max(0.0);
    let across = (aside + 0.5).min(half_width) - (aside - 0.5).max(-half_width);
    along.saturate() * across.saturate()
}

/// The part of 16 samples that lies in the triangle. They are tried only against the edges that come near the block.
#[inline(always)]
fn triangle_coverage<S: Simd>(setup: &Setup, offsets: [F32<S>; 2]) -> F32<S> {
    match setup.smooth_edges & edges_near(setup, offsets) {
        0 => F32::splat(1.0),
        0b001 => share_of_samples(
            setup,
            offsets,
            #[inline(always)]
            |[_, c]| c.ge(0.0),
        ),
        0b100 => share_of_samples(
            setup,
            offsets,
            #[inline(always)]
            |[b, _]| b.ge(0.0),
        ),
        edges => {
            // An edge inside the polygon cuts nothing off: its pixels belong to one triangle or the other.
            let passed = each!(edge in 3 => Mask::splat(edges >> edge & 1 == 0));
            share_of_samples(
                setup,
                offsets,
                #[inline(always)]
                |[b, c]| (c.ge(0.0) | passed[0]) & ((b + c).lt(1.0) | passed[1]) & (b.ge(0.0) | passed[2]),
            )
        }
    }
}

/// A bit for each edge of a triangle that a sample of the block may lie beyond.
#[inline(always)]
fn edges_near<S: Simd>(setup: &Setup, offsets: [F32<S>; 2]) -> u8 {
    /// Samples lie within half a pixel of the centre. The rest is more than rounding can move them at any offset.
    const REACH: f32 = 0.625;
    let [b, c] = setup.linear_weights(offsets);
    let [b_reach, c_reach] = setup.gradients.slopes.map(|[x, y]| (x.abs() + y.abs()) * REACH);
    let clear = [c.gt(c_reach), (b + c).lt(1.0 - (b_reach + c_reach)), b.gt(b_reach)];
    let near = each!(edge in 3 => u8::from((!clear[edge]).any()) << edge);
    near[0] | near[1] | near[2]
}

/// `is_inside` takes the linear weights at one sample of each pixel.
#[inline(always)]
fn share_of_samples<S: Simd>(setup: &Setup, [x, y]: [F32<S>; 2], is_inside: impl Fn([F32<S>; 2]) -> Mask<S>) -> F32<S> {
    const SAMPLES: usize = 16;
    /// Each sample has a column and a row of its own.
    static POSITIONS: [[f32; 2]; SAMPLES] = {
        let mut positions = [[0.0; 2]; SAMPLES];
        let mut sample = 0;
        while sample < SAMPLES {
            positions[sample] =
                each!(axis in 2 => (([sample, sample * 7 % SAMPLES][axis]) as f32 + 0.5) / SAMPLES as f32 - 0.5);
            sample += 1;
        }
        positions
    };
    let mut coverage = F32::splat(0.0);
    // Hidden from the compiler, which would otherwise unroll the loop in each of its uses.
    for [dx, dy] in std::hint::black_box(&POSITIONS[..]) {
        let inside = is_inside(setup.linear_weights([x + *dx, y + *dy]));
        coverage = coverage + inside.select(F32::splat(1.0 / SAMPLES as f32), 0.0);
    }
    coverage
}

/// Applies antialiasing, or the fade of a multisampled point, to alpha.
#[inline(always)]
pub fn antialias<S: Simd>(plan: &Plan, block: &mut Block, setup: &Setup, alpha: F32<S>) -> F32<S> {
    match plan.antialiasing {
        Antialiasing::None => alpha,
        Antialiasing::ByAlpha => {
            let coverage = smooth_coverage::<S>(plan.primitive_type, block, setup);
            if plan.covers_late {
                block.keep(coverage.gt(0.0).bits());
            }
            alpha * coverage
        }
        Antialiasing::PointSamples => alpha * setup.fade,
    }
}

/// Drops samples by alpha, if `SAMPLE_ALPHA_TO_COVERAGE` is on.
#[inline(always)]
pub fn to_coverage<S: Simd>(plan: &Plan, block: &mut Block, alpha: F32<S>) {
    if plan.multisample && plan.state.alpha_to_coverage {
        each!(sample in 4 => block.keep_in_sample(sample, alpha.ge((sample as f32 + 0.5) / Image::SAMPLES as f32).bits()));
    }
}

/// Replaces alpha, if `SAMPLE_ALPHA_TO_ONE` is on.
#[inline(always)]
pub fn to_one<S: Simd>(plan: &Plan, alpha: F32<S>) -> F32<S> {
    if plan.multisample && plan.state.alpha_to_one { F32::splat(1.0) } else { alpha }
}

/// The lanes that pass the alpha test. For an 8-bit buffer, both sides are rounded to 8 bits.
#[inline(always)]
pub fn test<S: Simd>(plan: &Plan, (compare, reference): (Compare, f32), alpha: F32<S>) -> Mask<S> {
    let reference = F32::splat(plan.state.clamped(reference));
    if plan.precise {
        return compare.passing(alpha.lt(reference), alpha.eq(reference));
    }
    compare.test((alpha.saturate() * 255.0).round_to_int(), (reference.saturate() * 255.0).round_to_int())
}
