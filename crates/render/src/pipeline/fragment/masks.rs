//! The stages that take samples away whatever their colour, and so run before the depth test.

use super::alpha::smooth_coverage;
use super::batch::Batch;
use super::plan::{Antialiasing, Plan};
use crate::pipeline::block::{BLOCK_SIZE, Block, column_and_row};
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::input::PixelKind;
use crate::pipeline::raster::{SAMPLE_OFFSETS, Setup, TO_PIXELS};
use crate::pipeline::state::LineStipple;
use image::Image;
use simd::{F32, I32, LANES, Simd, each, kernel};

/// Applies to the blocks from `start` on. `tile` is the window position of the tile's corner.
pub fn apply<S: Simd>(batch: &mut Batch, start: usize, plan: &Plan, tile: [i32; 2]) {
    let polygon_stipple =
        plan.raster.polygons.stipple.as_ref().filter(|_| plan.primitive_type == PrimitiveType::Triangle);
    let line_stipple = plan.raster.lines.stipple.filter(|_| plan.primitive_type == PrimitiveType::Line);
    let bitmap = plan.pixels_of(PixelKind::Bitmap);
    let allowed_samples = allowed_samples(plan);
    let antialiases = plan.antialiasing != Antialiasing::None && !plan.covers_late;
    if polygon_stipple.is_none()
        && line_stipple.is_none()
        && bitmap.is_none()
        && allowed_samples.is_none()
        && !antialiases
    {
        return;
    }
    kernel!(S, {
        let emptied = batch.update(
            start,
            #[inline(always)]
            |_, block, setup| {
                if let Some(pattern) = polygon_stipple {
                    stipple_polygon::<S>(pattern, block, tile);
                }
                if let Some(stipple) = line_stipple {
                    stipple_line::<S>(stipple, block, setup, plan.multisample);
                }
                if let Some(bitmap) = bitmap {
                    block.keep(bitmap.set_bits::<S>(setup.offsets(block)));
                }
                match plan.antialiasing {
                    Antialiasing::None => {}
                    Antialiasing::ByAlpha if plan.covers_late => {}
                    Antialiasing::ByAlpha => {
                        block.keep(smooth_coverage::<S>(plan.primitive_type, block, setup).gt(0.0).bits())
                    }
                    Antialiasing::PointSamples => cut_point::<S>(block, setup, plan.raster.points.sprite.is_some()),
                }
                if let Some(allowed) = allowed_samples {
                    block.samples &= allowed;
                }
            },
        );
        if emptied {
            batch.drop_empty(start);
        }
    });
}

/// Section 3.5.2.
#[inline(always)]
fn stipple_polygon<S: Simd>(pattern: &[u32; 32], block: &mut Block, tile: [i32; 2]) {
    let place = column_and_row(block.place());
    let [x, y] = each!(axis in 2 => tile[axis] as usize + place[axis] * BLOCK_SIZE);
    // Each pixel's bit becomes the sign of its lane.
    let rows = each!(row in 4 => each!(column in 4 => pattern[(y + row) % 32] >> ((x + column) % 32) << 31));
    block.keep(I32::<S>::from_rows(rows).sign_bits());
}

/// Where one sample of each pixel lies, like [`Setup::offsets`].
#[inline(always)]
fn sample_offsets<S: Simd>(block: &Block, setup: &Setup, sample: usize) -> [F32<S>; 2] {
    let centres = setup.offsets::<S>(block);
    each!(axis in 2 => centres[axis] + SAMPLE_OFFSETS[sample][axis] as f32 * TO_PIXELS)
}

/// Sections 3.4.2 and 3.4.4.
#[inline(always)]
fn stipple_line<S: Simd>(stipple: LineStipple, block: &mut Block, setup: &Setup, multisample: bool) {
    if multisample {
        each!(sample in 4 => block.keep_in_sample(sample, in_dashes(stipple, setup, sample_offsets::<S>(block, setup, sample))));
    } else {
        block.keep(in_dashes(stipple, setup, setup.offsets::<S>(block)));
    }
}

/// The lanes whose offsets lie beside a set bit of the pattern.
#[inline(always)]
fn in_dashes<S: Simd>(stipple: LineStipple, setup: &Setup, offsets: [F32<S>; 2]) -> u16 {
    let counter = setup.linear_weights(offsets)[0] * setup.length + setup.stipple;
    let bit = (counter.max(0.0) / f32::from(stipple.factor)).floor().round_to_int() & (u16::BITS as i32 - 1);
    ((I32::splat(stipple.pattern.into()) >> bit) << 31).sign_bits()
}

/// Keeps the samples in a multisampled point (3.3.3).
#[inline(always)]
fn cut_point<S: Simd>(block: &mut Block, setup: &Setup, square: bool) {
    let radius = setup.width * 0.5;
    each!(sample in 4 => {
        let [x, y] = sample_offsets::<S>(block, setup, sample);
        let inside = if square { x.min(y).ge(-radius) & x.max(y).lt(radius) } else { (x * x + y * y).le(radius * radius) };
        block.keep_in_sample(sample, inside.bits());
    });
}

/// The samples of a block that the sample coverage and the sample mask leave (4.1.3), unless that is all of them.
#[inline]
fn allowed_samples(plan: &Plan) -> Option<u64> {
    if !plan.multisample {
        return None;
    }
    let is_allowed = |sample: &usize| {
        let covers = |(value, invert): (f32, bool)| (value * Image::SAMPLES as f32 >= *sample as f32 + 0.5) != invert;
        plan.state.sample_coverage.is_none_or(covers) && plan.state.sample_mask >> sample & 1 != 0
    };
    let allowed = (0..Image::SAMPLES).filter(is_allowed).map(|sample| u64::from(u16::MAX) << (LANES * sample)).sum();
    (allowed != u64::MAX).then_some(allowed)
}
