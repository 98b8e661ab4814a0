//! Perspective-correct weights and fixed-function texture coordinates (3.5.1).

use super::batch::{Batch, Varying, Varyings};
use crate::pipeline::block::Block;
use crate::pipeline::raster::Setup;
use crate::sampler::Bound;
use simd::{F32, Simd, each, kernel};

/// The weights of the second and third vertex at each pixel of the block.
#[inline(always)]
pub fn weights<S: Simd>(setup: &Setup, block: &Block) -> [F32<S>; 2] {
    let linear = setup.linear_weights::<S>(setup.offsets(block));
    if !setup.perspective {
        return linear;
    }
    let [q0, q1, q2] = setup.gradients.q;
    let w = (linear[0] * (q1 - q0) + q0 + linear[1] * (q2 - q0)).recip();
    [linear[0] * q1 * w, linear[1] * q2 * w]
}

/// The weights of a block, as [`coordinates`] has kept them.
#[inline(always)]
pub fn kept_weights<S: Simd>(batch: &Batch, index: usize) -> [F32<S>; 2] {
    each!(i in 2 => F32::load(&batch.weights[index][i]))
}

/// Sets the coordinates at which one texture is looked up. The `first` also keeps the weights, for the stages after it.
pub fn coordinates<S: Simd>(batch: &mut Batch, varyings: &Varyings, texture: &Bound, first: bool) {
    let uses_r = texture.uses_r();
    let projective = texture.is_projective();
    if first {
        kernel!(S, fill_coordinates::<S, true>(batch, varyings, uses_r, projective));
    } else {
        kernel!(S, fill_coordinates::<S, false>(batch, varyings, uses_r, projective));
    }
}

/// Whether q is 1 at every vertex, as it nearly always is. Comparing bits takes one branch.
#[inline(always)]
fn has_unit_q(Varying { first, differences }: &Varying) -> bool {
    (first[3].to_bits() ^ 1.0_f32.to_bits()) | differences[0][3].to_bits() | differences[1][3].to_bits() == 0
}

#[inline(always)]
fn fill_coordinates<S: Simd, const FIRST: bool>(
    batch: &mut Batch,
    varyings: &Varyings,
    uses_r: bool,
    projective: bool,
) {
    for index in 0..batch.count() {
        let block = batch.blocks[index];
        let weights = if FIRST { weights(batch.setup(&block), &block) } else { kept_weights::<S>(batch, index) };
        if FIRST {
            batch.weights[index] = each!(i in 2 => weights[i].lanes());
            batch.live[index] = block.live();
        }
        let varying = varyings.of(&block);
        let coordinates = &mut batch.coordinates[index];
        if projective && !has_unit_q(varying) {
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
