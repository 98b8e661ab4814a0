//! The first pass in its commonest case: a texture that is [`Bound::tiled`] and has strips, with a plan for each quad.
//!
//! It lists taps that read the same texels as those of `place.rs`, with the same weights. But all that the lanes of a
//! quad share is worked out in the order of the plan, and so once for four blocks.

use bytemuck::Zeroable;

use super::address::MipLevel;
use super::bound::Bound;
use super::plan::{LevelPlan, MAX_PROBES, Plan, Plans};
use super::request::Request;
use super::strip_taps::StripList;
use super::strips::StripImage;
use super::taps::{TapList, Weights};
use super::wrap::{FRACTION_BITS, LaneFilters, TEXEL};
use simd::{F32, I32, Lanes, Simd, each};

/// What the quads of a plan's four blocks need on one level. Lane `4 * quad + block` belongs to a quad.
#[derive(Zeroable)]
pub struct TiledLevel {
    /// Along each axis, what turns a coordinate into a position, and the last texel.
    scale: [Lanes; 2],
    last: [Lanes; 2],
    /// As [`StripImage::lanes`].
    image: [Lanes; 2],
    /// From the first probe's coordinates to the lookup's, and from one probe's position to the next.
    to_centre: [Lanes; 2],
    stride: [Lanes; 2],
    /// Of each probe. A quad that has run out of them has none.
    weights: [Lanes; MAX_PROBES],
}

/// The values of one block's quads, each in all four lanes.
#[inline(always)]
fn spread<S: Simd>(planned: &Lanes, slot: usize) -> F32<S> {
    F32::load(planned).spread(slot)
}

/// The low halves of both, side by side.
#[inline(always)]
fn low_halves<S: Simd>([x, y]: [I32<S>; 2]) -> I32<S> {
    (x & 0xFFFF) | (y << 16)
}

impl TiledLevel {
    #[inline(always)]
    fn prepare<S: Simd, const ANISOTROPIC: bool>(
        &mut self,
        bound: &Bound,
        taps: &StripList,
        plan: &Plan,
        planned: &LevelPlan,
    ) {
        let level = MipLevel::<S>::new::<true>(bound, I32::load(&planned.number), [0; 4]);
        self.scale = each!(axis in 2 => level.scale[axis].lanes());
        self.last = each!(axis in 2 => (level.size[axis] - 1).lanes());
        self.image = taps.strips.image(0, &level).lanes();
        self.weights[0] = planned.weight;
        if !ANISOTROPIC {
            return;
        }
        let probes = &planned.probes;
        let count = I32::<S>::load(&probes.count);
        each!(axis in 2 => {
            let step = F32::<S>::load(&plan.footprint.along.direction[axis]) * F32::load(&probes.spacing);
            self.to_centre[axis] = (step * ((count - 1).to_float() * 0.5)).lanes();
            self.stride[axis] = level.distance(axis, step).lanes();
        });
        let [a, b, c, d] = planned.most_probes;
        let mut weight = F32::<S>::load(&planned.weight);
        let mut growth = F32::<S>::load(&probes.growth);
        let mut remaining = count;
        for weights in self.weights.iter_mut().take(a.max(b).max(c.max(d)) as usize).skip(1) {
            remaining = remaining - 1;
            let goes_on = remaining.gt(0);
            weight = goes_on.select(weight * growth, 0.0);
            // Left to shrink, this would become denormal, which is slow.
            growth = goes_on.select(growth * F32::load(&probes.decay), 0.0);
            *weights = weight.lanes();
        }
    }
}

/// Hands every tap of the request to `taps`, block by block.
#[inline(always)]
pub fn place<S: Simd, const ANISOTROPIC: bool>(
    bound: &Bound,
    request: &Request,
    plans: &Plans,
    levels: &mut [TiledLevel; 2],
    mut taps: StripList,
) {
    let is_large = bound.is_large;
    for (plan, blocks) in plans.iter().zip(request.coordinates.chunks(4)) {
        for (level, planned) in levels.iter_mut().zip(&plan.levels) {
            if planned.most_probes != [0; 4] {
                level.prepare::<S, ANISOTROPIC>(bound, &taps, plan, planned);
            }
        }
        let filters = LaneFilters::<S>::new(bound.rounding, I32::load(&plan.linear));
        let shifts = filters.shift.lanes();
        let fraction_masks = low_halves([filters.fraction_mask; 2]).lanes();

        for (slot, coordinates) in blocks.iter().enumerate() {
            for (level, planned) in levels.iter().zip(&plan.levels) {
                let probes = planned.most_probes[slot % 4];
                if probes == 0 {
                    break;
                }
                let probes = if ANISOTROPIC { probes } else { 1 };
                TapList::<S>::make_room(&mut taps, probes);
                let mut position = each!(axis in 2 => {
                    let mut at = F32::<S>::load(&coordinates[axis]);
                    if ANISOTROPIC {
                        at = at - spread(&level.to_centre[axis], slot);
                    }
                    let scaled = (at - at.floor()) * spread(&level.scale[axis], slot);
                    scaled.round_to_int() - spread(&shifts, slot).bits()
                });
                let mut fractions = low_halves(position);
                // Columns count from the margin, which has a copy of the last.
                position[0] = position[0] + TEXEL;

                let fraction_mask = spread(&fraction_masks, slot).bits();
                let last = each!(axis in 2 => spread(&level.last[axis], slot).bits());
                let image = StripImage::from_vectors(each!(i in 2 => spread(&level.image[i], slot).bits()));
                let stride = each!(axis in 2 => spread(&level.stride[axis], slot).bits());
                let fraction_stride = low_halves(stride);
                for weights in level.weights.iter().take(probes as usize) {
                    let [column, row] = each!(axis in 2 => (position[axis] >> FRACTION_BITS) & last[axis]);
                    let weights = Weights::packed(fractions & fraction_mask, spread(weights, slot));
                    taps.push_index(image.index_from_margin(column, row), weights);
                    if is_large {
                        taps.prefetch();
                    }
                    position = each!(axis in 2 => position[axis] + stride[axis]);
                    fractions = fractions.add_halves(fraction_stride);
                }
            }
            TapList::<S>::end_block(&mut taps);
        }
    }
    TapList::<S>::flush(&mut taps);
}
