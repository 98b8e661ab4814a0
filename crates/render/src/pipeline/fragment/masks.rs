//! The stages that take samples away whatever their colour, and so run before the depth test.

use super::batch::Fragments;
use super::effects::{pixel_numbers, smooth_coverage};
use super::program::{Outline, Program};
use crate::pipeline::geometry::Kind;
use crate::pipeline::raster::{Block, SAMPLE_OFFSETS, Setup};
use crate::pipeline::{LineStipple, PixelKind, SUBPIXEL_BITS};
use simd::{F32, Gather, I32, Simd, each, kernel};

/// Applies to the blocks from `start` on.
pub fn apply<S: Simd>(fragments: &mut Fragments, start: usize, program: &Program, tile: [i32; 2]) {
    let polygon_stipple = program.raster.polygons.stipple.as_ref().filter(|_| program.kind == Kind::Triangle);
    let line_stipple = program.raster.lines.stipple.filter(|_| program.kind == Kind::Line);
    let bitmap = program.pixels.filter(|(rect, _)| rect.kind == PixelKind::Bitmap);
    let coverage = program.state.sample_coverage.filter(|_| program.multisample);
    let has_outline = program.outline != Outline::Hard;
    if polygon_stipple.is_none() && line_stipple.is_none() && bitmap.is_none() && coverage.is_none() && !has_outline {
        return;
    }
    kernel!(S, {
        fragments.filter(
            start,
            #[inline(always)]
            |block, setup| {
                if let Some(pattern) = polygon_stipple {
                    block.keep(stippled_polygon::<S>(pattern, block, tile));
                }
                if let Some(stipple) = line_stipple {
                    if program.multisample {
                        each!(sample in 4 => {
                            let lanes = stippled_line(stipple, setup, positions::<S>(block, setup, sample));
                            block.keep_in_sample(sample, lanes);
                        });
                    } else {
                        block.keep(stippled_line(stipple, setup, setup.offsets::<S>(block)));
                    }
                }
                if let Some((rect, table)) = bitmap {
                    block.keep(!Gather::<S>::new(table).words(pixel_numbers(rect, block, setup)).eq(0).bits());
                }
                match program.outline {
                    Outline::Hard => {}
                    Outline::Smooth => block.keep(smooth_coverage::<S>(program.kind, block, setup).gt(0.0).bits()),
                    Outline::PointSamples => cut_point::<S>(block, setup, program.raster.points.sprite.is_some()),
                }
                if let Some((value, invert)) = coverage {
                    let covers = |sample: usize| (value * 4.0 >= sample as f32 + 0.5) != invert;
                    each!(sample in 4 => block.keep_in_sample(sample, if covers(sample) { !0 } else { 0 }));
                }
            },
        );
    });
}

#[inline(always)]
fn stippled_polygon<S: Simd>(pattern: &[u32; 32], block: &Block, tile: [i32; 2]) -> u16 {
    let (x, y) = (tile[0] as usize + block.place() % 16 * 4, tile[1] as usize + block.place() / 16 * 4);
    I32::<S>::from_rows(each!(row in 4 => each!(column in 4 => pattern[(y + row) % 32] >> ((x + column) % 32) << 31)))
        .sign_bits()
}

/// Where one sample of each pixel lies, like [`Setup::offsets`].
#[inline(always)]
fn positions<S: Simd>(block: &Block, setup: &Setup, sample: usize) -> [F32<S>; 2] {
    let centres = setup.offsets::<S>(block);
    each!(axis in 2 => centres[axis] + SAMPLE_OFFSETS[sample][axis] as f32 / (1 << SUBPIXEL_BITS) as f32)
}

#[inline(always)]
fn stippled_line<S: Simd>(stipple: LineStipple, setup: &Setup, offsets: [F32<S>; 2]) -> u16 {
    let counter = setup.linear_weights(offsets)[0] * setup.stipple[1] + setup.stipple[0];
    let bit = (counter.max(0.0) / f32::from(stipple.factor)).floor().round_to_int() & 15;
    ((I32::splat(stipple.pattern.into()) >> bit) << 31).sign_bits()
}

/// Keeps the samples in a multisampled point (3.3.3).
#[inline(always)]
fn cut_point<S: Simd>(block: &mut Block, setup: &Setup, square: bool) {
    let radius = setup.extent[0] * 0.5;
    each!(sample in 4 => {
        let [x, y] = positions::<S>(block, setup, sample);
        let inside = if square { x.min(y).ge(-radius) & x.max(y).lt(radius) } else { (x * x + y * y).le(radius * radius) };
        block.keep_in_sample(sample, inside.bits());
    });
}
