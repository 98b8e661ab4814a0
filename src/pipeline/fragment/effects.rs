//! The stages that change a fragment's colour, apart from texturing: pixel images, colour sum, fog, antialiasing, and
//! those that depend on alpha (3.9 to 3.12, 4.1.3, 4.1.4).

use std::f32::consts::{FRAC_PI_4, LOG2_E};

use super::batch::{Fragments, Register, Varyings, load, store, varying};
use super::program::{Outline, Program};
use crate::pipeline::geometry::Kind;
use crate::pipeline::raster::{Block, Setup};
use crate::pipeline::{Fog, FogMode, PixelRect};
use crate::simd::{F32, Gather, I32, Lanes, Mask, Simd, each, kernel};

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

pub fn pixel_colors<S: Simd>(fragments: &Fragments, program: &Program, colors: &mut Register) {
    let Some((rect, table)) = program.pixels else { return };
    kernel!(S, {
        let gather = Gather::<S>::new(table);
        for (block, color) in fragments.blocks[..fragments.count()].iter().zip(colors) {
            let numbers = pixel_numbers(rect, block, fragments.setup(block));
            *color = store(if rect.image.format.words() == 1 {
                gather.words(numbers).unpack_unorm8()
            } else {
                let words = gather.at(numbers << 2).records::<S>();
                each!(i in 4 => if program.state.clamp_color { words[i].as_float().saturate() } else { words[i].as_float() })
            });
        }
    });
}

pub fn saturate<S: Simd>(colors: &mut [[Lanes; 4]]) {
    kernel!(S, {
        for lanes in colors.as_flattened_mut() {
            *lanes = F32::<S>::load(lanes).saturate().lanes();
        }
    });
}

pub fn color_sum<S: Simd>(fragments: &Fragments, secondary: &Varyings, program: &Program, colors: &mut Register) {
    let clamps = program.state.clamp_color;
    kernel!(S, {
        for (index, color) in colors[..fragments.count()].iter_mut().enumerate() {
            let (varying, weights) = (varying(secondary, &fragments.blocks[index]), fragments.weights::<S>(index));
            each!(i in 3 => {
                let (primary, secondary) = (F32::load(&color[i]), varying.at(i, weights));
                color[i] = if clamps { (primary + secondary.max(0.0)).min(1.0) } else { primary + secondary }.lanes();
            });
        }
    });
}

pub fn fog<S: Simd>(fragments: &Fragments, scalars: &Varyings, program: &Program, fog: &Fog, colors: &mut Register) {
    let (tint, is_distance) = (fog.color.map(|value| program.constant(value)), program.fog_is_distance);
    kernel!(S, {
        for (index, color) in colors[..fragments.count()].iter_mut().enumerate() {
            let coordinate = varying(scalars, &fragments.blocks[index]).at(0, fragments.weights::<S>(index));
            let coordinate = if is_distance { coordinate.abs() } else { coordinate };
            let clear = match fog.mode {
                FogMode::Linear { start, end } => {
                    (-coordinate + end) * if end == start { 1.0 } else { 1.0 / (end - start) }
                }
                FogMode::Exp { density } => (coordinate * (-density * LOG2_E)).exp2(),
                FogMode::Exp2 { density } => (coordinate * coordinate * (-density * density * LOG2_E)).exp2(),
            }
            .saturate();
            let foggy = clear.one_minus();
            each!(i in 3 => color[i] = (F32::load(&color[i]) * clear + foggy * tint[i]).lanes());
        }
    });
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

/// Antialiasing, alpha to coverage, alpha to one and the alpha test. Blocks that lose all samples stay in the batch.
pub fn alpha<S: Simd>(fragments: &mut Fragments, program: &Program, colors: &mut Register) {
    let (state, smooth) = (program.state, program.outline == Outline::Smooth);
    let (to_coverage, to_one) =
        (program.multisample && state.alpha_to_coverage, program.multisample && state.alpha_to_one);
    if !(smooth || to_coverage || to_one || program.tests_late) {
        return;
    }
    kernel!(S, {
        for (index, color) in colors[..fragments.count()].iter_mut().enumerate() {
            let (mut block, mut alpha) = (fragments.blocks[index], load::<S>(color)[3]);
            if smooth {
                alpha = alpha * smooth_coverage(program.kind, &block, fragments.setup(&block));
            }
            if to_coverage {
                each!(sample in 4 => block.keep_in_sample(sample, alpha.ge((sample as f32 + 0.5) / 4.0).bits()));
            }
            if to_one {
                alpha = F32::splat(1.0);
            }
            if let Some((compare, reference)) = state.alpha_test {
                let reference = F32::splat(program.constant(reference));
                // For an 8-bit buffer, both sides are rounded to 8 bits.
                let passed = if program.precise {
                    compare.passing(alpha.lt(reference), alpha.eq(reference))
                } else {
                    compare
                        .test((alpha.saturate() * 255.0).round_to_int(), (reference.saturate() * 255.0).round_to_int())
                };
                block.keep(passed.bits());
            }
            (fragments.blocks[index], color[3]) = (block, alpha.lanes());
        }
    });
}
