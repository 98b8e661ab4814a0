//! Perspective-correct colours and texture coordinates (3.5.1).

use super::batch::{Fragments, Register, Varyings, store, varying};
use super::program::Program;
use crate::pipeline::raster::{Block, Setup};
use crate::sampler::Bound;
use crate::simd::{F32, Simd, each, kernel};

/// The weights of the second and third vertex at each pixel of the block.
#[inline(always)]
pub fn weights<S: Simd>(setup: &Setup, block: &Block) -> [F32<S>; 2] {
    let linear = setup.linear_weights::<S>(setup.offsets(block));
    if !setup.perspective {
        return linear;
    }
    let [q0, q1, q2] = setup.q;
    let w = (linear[0] * (q1 - q0) + q0 + linear[1] * (q2 - q0)).recip();
    [linear[0] * q1 * w, linear[1] * q2 * w]
}

/// Works out the weights, which later stages use too, and the primary colour.
pub fn primary<S: Simd>(fragments: &mut Fragments, varyings: &Varyings, program: &Program, colors: &mut Register) {
    let clamps = program.clamps_inputs;
    kernel!(S, {
        for (index, output) in colors[..fragments.count()].iter_mut().enumerate() {
            let block = fragments.blocks[index];
            let weights = weights::<S>(fragments.setup(&block), &block);
            fragments.weights[index] = each!(i in 2 => weights[i].lanes());
            fragments.live[index] = block.live();
            let varying = varying(varyings, &block);
            let color = if varying.is_constant() {
                each!(i in 4 => F32::splat(varying.0[0][i]))
            } else {
                each!(i in 4 => varying.at(i, weights))
            };
            *output = store(if clamps { each!(i in 4 => color[i].saturate()) } else { color });
        }
    });
}

/// The coordinates at which one texture is looked up.
pub fn coordinates<S: Simd>(fragments: &mut Fragments, varyings: &Varyings, texture: &Bound) {
    let (uses_r, projective) = (texture.uses_r(), texture.is_projective());
    kernel!(S, {
        for index in 0..fragments.count() {
            let (varying, weights) = (varying(varyings, &fragments.blocks[index]), fragments.weights::<S>(index));
            let [first, second, third] = each!(vertex in 3 => varying.0[vertex][3].to_bits());
            let divides = projective && (first ^ 1.0_f32.to_bits()) | second | third != 0;
            let scale = if divides { varying.at(3, weights).recip() } else { F32::splat(1.0) };
            each!(axis in 3 => if axis < 2 || uses_r {
                fragments.coordinates[index][axis] = (varying.at(axis, weights) * scale).lanes();
            });
        }
    });
}
