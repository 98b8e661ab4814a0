//! Steps of a fragment's colour apart from texturing: pixel images, fog, antialiasing, and those that depend on alpha
//! (3.10 to 3.12, 4.1.3, 4.1.4).

use std::f32::consts::{FRAC_PI_4, LOG2_E};

use super::program::{Outline, Program};
use crate::pipeline::geometry::Kind;
use crate::pipeline::raster::{Block, Setup};
use crate::pipeline::{Fog, FogMode, PixelRect};
use crate::sampler::Compare;
use simd::{F32, Gather, I32, Mask, Simd, Table, each};

/// The number in a rectangle's image of the pixel that each lane shows.
#[inline(always)]
pub fn pixel_numbers<S: Simd>(rect: &PixelRect, block: &Block, setup: &Setup) -> I32<S> {
    let (offsets, size) = (setup.offsets::<S>(block), [rect.image.width, rect.image.height]);
    let [x, y] = each!(axis in 2 => {
        let position = offsets[axis] / rect.zoom[axis];
        // A centre on a pixel's left or lower side is in it, whichever way the image runs.
        let index = if rect.zoom[axis] < 0.0 { position.ceil() - 1.0 } else { position.floor() };
        index.clamp(0.0, size[axis] as f32 - 1.0).round_to_int()
    });
    y * size[0] as i32 + x
}

#[inline(always)]
pub fn pixel_color<S: Simd>(rect: &PixelRect, table: Table, block: &Block, setup: &Setup) -> [F32<S>; 4] {
    let (gather, numbers) = (Gather::<S>::new(table), pixel_numbers(rect, block, setup));
    if rect.image.format.words() == 1 {
        return gather.words(numbers).unpack_unorm8();
    }
    let words = gather.at(numbers << 2).records::<S>();
    each!(i in 4 => words[i].as_float())
}

pub struct Fogging {
    mode: FogMode,
    /// What the coordinate, its square or its distance from the end is multiplied by.
    scale: f32,
    color: [f32; 4],
    is_distance: bool,
}

impl Fogging {
    pub fn new(fog: &Fog, program: &Program) -> Self {
        let scale = match fog.mode {
            FogMode::Linear { start, end } if start == end => 1.0,
            FogMode::Linear { start, end } => 1.0 / (end - start),
            FogMode::Exp { density } => -density * LOG2_E,
            FogMode::Exp2 { density } => -density * density * LOG2_E,
        };
        Self {
            mode: fog.mode,
            scale,
            color: fog.color.map(|value| program.constant(value)),
            is_distance: program.fog_is_distance,
        }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, color: [F32<S>; 4], coordinate: F32<S>) -> [F32<S>; 4] {
        let coordinate = if self.is_distance { coordinate.abs() } else { coordinate };
        let clear = match self.mode {
            FogMode::Linear { end, .. } => (-coordinate + end) * self.scale,
            FogMode::Exp { .. } => (coordinate * self.scale).exp2(),
            FogMode::Exp2 { .. } => (coordinate * coordinate * self.scale).exp2(),
        }
        .saturate();
        let [red, green, blue] = each!(i in 3 => color[i] * clear + clear.one_minus() * self.color[i]);
        [red, green, blue, color[3]]
    }
}

/// How much of each pixel a smooth primitive covers (3.2).
#[inline(always)]
pub fn smooth_coverage<S: Simd>(kind: Kind, block: &Block, setup: &Setup) -> F32<S> {
    let [x, y] = setup.offsets::<S>(block);
    let [first, second] = setup.linear_weights([x, y]);
    match kind {
        Kind::Line => {
            // The overlap of the rectangle with a pixel that is turned to match it.
            let [length, half_width] = setup.extent;
            let along = (first * length + 0.5).min(length) - (first * length - 0.5).max(0.0);
            let across = (second + 0.5).min(half_width) - (second - 0.5).max(-half_width);
            along.saturate() * across.saturate()
        }
        Kind::Triangle => {
            const SAMPLES: usize = 16;
            // An edge inside the polygon cuts nothing off: its pixels belong to one triangle or the other.
            let inner = each!(edge in 3 => Mask::splat(setup.edges >> edge & 1 == 0));
            let mut coverage = F32::splat(0.0);
            for sample in 0..SAMPLES {
                let [dx, dy] = [sample, sample * 7 % SAMPLES].map(|step| (step as f32 + 0.5) / SAMPLES as f32 - 0.5);
                let [b, c] = setup.linear_weights([x + dx, y + dy]);
                let inside = (c.ge(0.0) | inner[0]) & ((b + c).lt(1.0) | inner[1]) & (b.ge(0.0) | inner[2]);
                coverage = (coverage + 1.0 / SAMPLES as f32).or_else(inside, coverage);
            }
            coverage
        }
        _ => {
            let size = setup.extent[0];
            (-(x * x + y * y).sqrt() + (size.max(1.0) * 0.5 + 0.5)).saturate() * (size * size * FRAC_PI_4).min(1.0)
        }
    }
}

/// Antialiasing, the fade of points, alpha to coverage and alpha to one. Returns the new alpha.
#[inline(always)]
pub fn cover<S: Simd>(program: &Program, block: &mut Block, setup: &Setup, alpha: F32<S>) -> F32<S> {
    let alpha = match program.outline {
        Outline::Hard => alpha,
        Outline::Smooth => alpha * smooth_coverage(program.kind, block, setup),
        Outline::PointSamples => alpha * setup.extent[1],
    };
    if program.multisample && program.state.alpha_to_coverage {
        each!(sample in 4 => block.keep_in_sample(sample, alpha.ge((sample as f32 + 0.5) / 4.0).bits()));
    }
    if program.multisample && program.state.alpha_to_one { F32::splat(1.0) } else { alpha }
}

/// For an 8-bit buffer, both sides are rounded to 8 bits.
#[inline(always)]
pub fn alpha_test<S: Simd>(program: &Program, compare: Compare, reference: f32, alpha: F32<S>) -> Mask<S> {
    let reference = F32::splat(program.constant(reference));
    if program.precise {
        return compare.passing(alpha.lt(reference), alpha.eq(reference));
    }
    compare.test((alpha.saturate() * 255.0).round_to_int(), (reference.saturate() * 255.0).round_to_int())
}
