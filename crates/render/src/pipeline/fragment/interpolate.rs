//! Perspective-correct weights and texture coordinates (3.5.1).

use super::batch::{Fragments, Varyings, varying};
use crate::pipeline::raster::{Block, Setup};
use crate::sampler::Bound;
use simd::{F32, Simd, each, kernel};

/// The weights of the second and third vertex at each pixel of the block.
#[inline(always)]
pub fn weights<S: Simd>(setup: &Setup, block: &Block) -> [F32<S>; 2] {
    let linear = setup.linear_weights::<S>(setup.offsets(block));
    if !setup.perspective {
        return linear;
    }
    let [q0, q1, q2] = setup.planes.q;
    let w = (linear[0] * (q1 - q0) + q0 + linear[1] * (q2 - q0)).recip();
    [linear[0] * q1 * w, linear[1] * q2 * w]
}

/// The coordinates at which one texture is looked up. The `first` also keeps the weights, for the stages after it.
pub fn coordinates<S: Simd>(fragments: &mut Fragments, varyings: &Varyings, texture: &Bound, first: bool) {
    let (uses_r, projective) = (texture.uses_r(), texture.is_projective());
    if first {
        kernel!(S, fill_coordinates::<S, true>(fragments, varyings, uses_r, projective));
    } else {
        kernel!(S, fill_coordinates::<S, false>(fragments, varyings, uses_r, projective));
    }
}

#[inline(always)]
fn fill_coordinates<S: Simd, const FIRST: bool>(
    fragments: &mut Fragments,
    varyings: &Varyings,
    uses_r: bool,
    projective: bool,
) {
    for index in 0..fragments.count() {
        let block = fragments.blocks[index];
        let weights = if FIRST { weights(fragments.setup(&block), &block) } else { fragments.weights::<S>(index) };
        if FIRST {
            (fragments.weights[index], fragments.live[index]) = (each!(i in 2 => weights[i].lanes()), block.live());
        }
        let (varying, coordinates) = (varying(varyings, &block), &mut fragments.coordinates[index]);
        let [q, second, third] = each!(vertex in 3 => varying.0[vertex][3].to_bits());
        if projective && (q ^ 1.0_f32.to_bits()) | second | third != 0 {
            let scale = varying.at(3, weights).recip();
            each!(axis in 3 => if axis < 2 || uses_r {
                coordinates[axis] = (varying.at(axis, weights) * scale).lanes();
            });
        } else {
            each!(axis in 3 => if axis < 2 || uses_r {
                coordinates[axis] = varying.at(axis, weights).lanes();
            });
        }
    }
}
