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

#[inline(always)]
fn triangle_coverage<S: Simd>(setup: &Setup, [x, y]: [F32<S>; 2]) -> F32<S> {
    const SAMPLES: usize = 16;
    // An edge inside the polygon cuts nothing off: its pixels belong to one triangle or the other.
    let inner = each!(edge in 3 => Mask::splat(setup.smooth_edges >> edge & 1 == 0));
    let mut coverage = F32::splat(0.0);
    for sample in 0..SAMPLES {
        // Each sample has a column and a row of its own.
        let [dx, dy] = [sample, sample * 7 % SAMPLES].map(|step| (step as f32 + 0.5) / SAMPLES as f32 - 0.5);
        let [b, c] = setup.linear_weights([x + dx, y + dy]);
        let inside = (c.ge(0.0) | inner[0]) & ((b + c).lt(1.0) | inner[1]) & (b.ge(0.0) | inner[2]);
        coverage = inside.select(coverage + 1.0 / SAMPLES as f32, coverage);
    }
    coverage
}

/// Applies antialiasing, or the fade of a multisampled point, to alpha.
#[inline(always)]
pub fn antialias<S: Simd>(plan: &Plan, block: &Block, setup: &Setup, alpha: F32<S>) -> F32<S> {
    match plan.antialiasing {
        Antialiasing::None => alpha,
        Antialiasing::ByAlpha => alpha * smooth_coverage(plan.primitive_type, block, setup),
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
