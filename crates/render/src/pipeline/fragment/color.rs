//! The colour of each fragment: interpolation, texture functions, colour sum, fog and all that follows from alpha
//! (3.8.13 to 4.1.4).
//!
//! These steps share one loop, in which a colour stays in registers. As four vectors of floats for each block, a batch
//! of colours passed from loop to loop would not stay in the first-level cache.

use super::batch::{CAPACITY, Fragments, Texels, Varying, Varyings, store, varying};
use super::combine::Product;
use super::program::{Outline, Program};
use super::{combine, effects, interpolate};
use crate::pipeline::{PixelKind, TEXTURE_UNITS};
use simd::{F32, I32, Lanes, Mask, Simd, each, kernel};

/// Kernels are compiled for four sets of steps, so that the common ones do not pay for the tests of the rare.
const UNTEXTURED: u8 = 0;
/// A product with one texture of 8 bits, and nothing more.
const ONE_TEXTURE: u8 = 1;
const COMMON: u8 = 2;
const ALL: u8 = 3;

pub struct Inputs<'a> {
    pub varyings: &'a [Varyings],
    /// The lookups of the units that have a texture, in order.
    pub texels: &'a [Texels],
}

pub enum Output<'a> {
    /// `fragments.pixels`, and for a precise framebuffer these floats too.
    Batch(&'a mut [[Lanes; 4]]),
    /// See [`Program::overwrites`].
    Tile(&'a mut [Lanes; 256]),
}

fn has_rare_steps(program: &Program) -> bool {
    let state = program.state;
    program.precise
        || !state.clamp_color
        || program.outline != Outline::Hard
        || program.pixels.is_some()
        || (program.multisample && (state.alpha_to_coverage || state.alpha_to_one))
        || program.functions.iter().flatten().any(|function| function.product.is_none())
}

/// The function and the results of the one lookup, if [`ONE_TEXTURE`] covers all steps.
fn one_texture<'a>(inputs: &Inputs<'a>, program: &Program) -> Option<(Product, &'a [Lanes; CAPACITY])> {
    let [texels] = inputs.texels else { return None };
    // The colour and the coordinates, and so no secondary colour or fog.
    let is_all = program.varyings == 2 && !program.tests_late && !has_rare_steps(program);
    let function = program.functions[0].as_ref().filter(|function| is_all && !function.can_overflow)?;
    Some((function.product?, texels.pixels()?))
}

/// The results of the one lookup, if shading would leave them as they are: a texture that replaces, or modulates white.
pub fn plain_texels<'a>(fragments: &Fragments, inputs: &Inputs<'a>, program: &Program) -> Option<&'a [Lanes]> {
    let (product, pixels) = one_texture(inputs, program)?;
    let (blocks, opaque) = (&fragments.blocks[..fragments.count()], inputs.texels[0].opaque);
    let mut primaries = inputs.varyings[0][blocks.first()?.setup()..=blocks.last()?.setup()].iter();
    let shows = |primary: &Varying| product.shows_texel(primary.is_constant().then_some(primary.0[0]), opaque);
    primaries.all(shows).then_some(pixels)
}

/// Blocks that lose all samples stay in the batch.
pub fn shade<S: Simd>(fragments: &mut Fragments, inputs: &Inputs, program: &Program, output: Output) {
    let layout = &program.command.layout;
    if has_rare_steps(program) {
        run::<S, ALL>(fragments, inputs, program, output);
    } else if one_texture(inputs, program).is_some() {
        run::<S, ONE_TEXTURE>(fragments, inputs, program, output);
    } else if layout.units != 0 || layout.secondary[0] != 0 || layout.scalars != 0 || program.tests_late {
        run::<S, COMMON>(fragments, inputs, program, output);
    } else {
        run::<S, UNTEXTURED>(fragments, inputs, program, output);
    }
}

fn run<S: Simd, const STEPS: u8>(fragments: &mut Fragments, inputs: &Inputs, program: &Program, output: Output) {
    let (state, layout, clamps_inputs) = (program.state, &program.command.layout, program.clamps_inputs);
    let Some(colors) = inputs.varyings.first() else { return };
    let of = |place: u8| inputs.varyings.get(program.varying(place)).filter(|_| place != 0);
    let secondaries = of(layout.secondary[0]);
    let fog =
        state.fog.as_ref().zip(of(layout.scalars)).map(|(fog, scalars)| (effects::Fogging::new(fog, program), scalars));
    let functions = &program.functions[..inputs.texels.len().min(TEXTURE_UNITS)];
    let alpha_test = state.alpha_test.filter(|_| program.tests_late);

    let one_texture = if STEPS == ONE_TEXTURE { one_texture(inputs, program) } else { None };

    kernel!(S, {
        // Copies, which the compiler knows that no store changes.
        let (mut output, one_texture, clamps_inputs) = (output, one_texture, clamps_inputs);
        let clamps = STEPS < ALL || state.clamp_color;
        let has_weights = STEPS == ONE_TEXTURE || (STEPS >= COMMON && layout.units != 0);
        for index in 0..fragments.count() {
            let mut block = fragments.blocks[index];
            let (setup, primary) = (fragments.setup(&block), varying(colors, &block));
            let weights = if has_weights { fragments.weights::<S>(index) } else { interpolate::weights(setup, &block) };
            let mut color = if STEPS > UNTEXTURED && primary.is_constant() {
                each!(i in 4 => F32::splat(primary.0[0][i]))
            } else {
                each!(i in 4 => primary.at(i, weights))
            };
            if STEPS == ALL
                && let Some((rect, table)) = program.pixels.filter(|(rect, _)| rect.kind == PixelKind::Color)
            {
                color = effects::pixel_color(rect, table, &block, setup);
            }
            if clamps_inputs {
                color = each!(i in 4 => color[i].saturate());
            }

            if STEPS == ONE_TEXTURE
                && let Some((product, pixels)) = one_texture
            {
                color = product.apply(color, I32::load(&pixels[index]).unpack_unorm8());
            }
            if STEPS >= COMMON {
                let primary = color;
                for (function, texels) in functions.iter().zip(inputs.texels) {
                    let Some(function) = function else { continue };
                    if let Some(product) = &function.product {
                        color = product.apply(color, texels.color(index));
                    } else if STEPS == ALL {
                        color = function.apply(&combine::Sources {
                            primary,
                            previous: color,
                            texels: inputs.texels,
                            index,
                            program,
                        });
                    }
                    if clamps && function.can_overflow {
                        color = each!(i in 4 => color[i].saturate());
                    }
                }
            }
            if STEPS >= COMMON
                && let Some(secondaries) = secondaries
            {
                let secondary = each!(i in 3 => varying(secondaries, &block).at(i, weights));
                each!(i in 3 => color[i] = if clamps { (color[i] + secondary[i].max(0.0)).min(1.0) } else { color[i] + secondary[i] });
            }
            if STEPS >= COMMON
                && let Some((fog, scalars)) = &fog
            {
                color = fog.apply(color, varying(scalars, &block).at(0, weights));
            }
            if STEPS == ALL {
                color[3] = effects::cover(program, &mut block, setup, color[3]);
            }
            if STEPS >= COMMON
                && let Some((compare, reference)) = alpha_test
            {
                block.keep(effects::alpha_test(program, compare, reference, color[3]).bits());
            }
            if STEPS >= COMMON {
                fragments.blocks[index].samples = block.samples;
            }

            if STEPS == ALL
                && program.precise
                && let Output::Batch(wide) = &mut output
            {
                wide[index] = store(color);
            }
            // Packing saturates, but only what fits an integer.
            let color = if clamps { color } else { each!(i in 4 => color[i].saturate()) };
            let pixels = I32::pack_bytes(each!(i in 4 => (color[i] * 255.0).round_to_int()));
            match &mut output {
                Output::Batch(_) => fragments.pixels[index] = pixels.lanes(),
                Output::Tile(tile) => {
                    let old = &mut tile[block.place()];
                    *old = pixels.or_else(Mask::from_bits(block.lanes(0)), I32::load(old)).lanes();
                }
            }
        }
    });
}
