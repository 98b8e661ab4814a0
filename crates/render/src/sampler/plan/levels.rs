//! From the level of detail to mipmap levels and the filter within them (3.8.8, 3.8.9).

use crate::sampler::bound::Bound;
use crate::sampler::state::{Filter, Sampler};
use simd::{F32, I32, Mask, Simd};

/// The weight between two levels has this many bits, so that a rounding error reads no second level.
const SHARE_BITS: i32 = 8;
const LEVEL: i32 = 1 << SHARE_BITS;

/// The sum of the shader's, the unit's and the object's bias, clamped to the limit. A NaN becomes the least.
#[inline(always)]
pub fn total_bias<S: Simd>(bound: &Bound, shader_bias: F32<S>) -> F32<S> {
    let sampler = &bound.texture.sampler;
    (shader_bias + sampler.lod_bias).clamp(-sampler.max_lod_bias, sampler.max_lod_bias)
}

pub struct Levels<S: Simd> {
    /// The finer level and the coarser, counted from the base level. They are equal if the coarser has no share.
    pub numbers: [I32<S>; 2],
    /// Their weights, which add up to 1. The finer level always has some.
    pub shares: [F32<S>; 2],
    /// All ones for a linear filter within the level, and zero for nearest.
    pub linear: I32<S>,
    pub minified: Mask<S>,
}

impl<S: Simd> Levels<S> {
    /// `bias` is the [`total_bias`]. A level of detail that is NaN becomes the least.
    #[inline(always)]
    pub fn choose(bound: &Bound, unbiased_lod: F32<S>, bias: F32<S>) -> Self {
        let sampler = &bound.texture.sampler;
        let lod = (unbiased_lod + bias).clamp(sampler.min_lod, sampler.max_lod);
        let minified = lod.gt(magnified_up_to(sampler));
        let level = minified.select(lod.min(bound.last_level as f32), 0.0);
        let fixed_point = match sampler.mip_filter {
            None => I32::splat(0),
            Some(Filter::Nearest) => (level - 0.5).ceil().round_to_int() << SHARE_BITS,
            Some(Filter::Linear) => (level * LEVEL as f32).round_to_int(),
        };
        let coarser_share = (fixed_point & (LEVEL - 1)).to_float() * (1.0 / LEVEL as f32);
        let all_ones_if_linear = |filter: Filter| -i32::from(filter == Filter::Linear);
        Self {
            numbers: [fixed_point >> SHARE_BITS, (fixed_point + (LEVEL - 1)) >> SHARE_BITS],
            shares: [coarser_share.one_minus(), coarser_share],
            linear: minified
                .select(I32::splat(all_ones_if_linear(sampler.min_filter)), all_ones_if_linear(sampler.mag_filter)),
            minified,
        }
    }
}

/// The level of detail up to which the texture is magnified (3.8.9).
#[inline(always)]
fn magnified_up_to(sampler: &Sampler) -> f32 {
    let sharper_when_minified = sampler.mag_filter == Filter::Linear && sampler.min_filter == Filter::Nearest;
    if sharper_when_minified && sampler.mip_filter.is_some() && sampler.minifies_late { 0.5 } else { 0.0 }
}
