//! Decides which levels a lookup reads, with which filter, and how many probes it takes on each.
//!
//! A plan is a vector of such decisions. Mostly the lanes of a quad share theirs, and then one plan serves four
//! blocks, so that the roots, divisions and the logarithm cost a quarter of what they would for each pixel. When a
//! shader gives each lane its own bias, level or gradients, or reads a cube map, a plan serves one block.
//!
//! Each step is a long chain of slow instructions. It has a loop of its own, in which the CPU overlaps several plans.

mod footprint;
mod levels;
mod probes;

use bytemuck::Zeroable;

use super::bound::{Bound, Scheme};
use super::request::{LaneLod, Lod, MAX_BLOCKS, MAX_VECTORS, QuadLod, Request};
use super::state::Target;
pub use footprint::Line;
use footprint::{Derivatives, Footprint};
use levels::Levels;
pub use probes::{MAX_PROBES, Probes};
use simd::{F32, I32, Lanes, Mask, Quad, Simd, each, kernel};

pub type Plans = [Plan; MAX_BLOCKS / 4];
const _: () = assert!(MAX_VECTORS <= MAX_BLOCKS / 4, "each vector of a shader may need a plan");

/// The decisions for four blocks, where lane `4 * quad + block` belongs to a quad; or for the lanes of one block.
#[derive(Clone, Copy, Zeroable)]
pub struct Plan {
    /// The finer level and the coarser.
    pub levels: [LevelPlan; 2],
    /// All ones for a linear filter within the level, and zero for nearest.
    pub linear: Lanes,
    pub footprint: Footprint,
}

/// What is read on one mipmap level.
#[derive(Clone, Copy, Zeroable)]
pub struct LevelPlan {
    /// Counted from the base level.
    pub number: Lanes,
    /// Of the first probe. With one probe, that is the level's share.
    pub weight: Lanes,
    /// For each block of the plan, the most probes in a line of a live lane. On the coarser level that may be none.
    pub most_probes: Quad,
    /// Set only under an anisotropic scheme.
    pub probes: Probes,
    /// How the line of probes is repeated across the footprint. Set only under a scheme that has several lines.
    pub lines: Probes,
}

/// Fills as many plans as the request needs, and returns the number of probes on the finer levels. On the base level
/// alone there is nothing to decide, and it needs none.
pub fn make<S: Simd>(bound: &Bound, request: &Request, plans: &mut Plans) -> u64 {
    let has_r = bound.texture.target.coordinates() == 3;
    match request.lod {
        _ if request.scheme == Scheme::BaseLevel => {
            kernel!(
                S,
                match <[u16; MAX_VECTORS]>::try_from(request.live) {
                    // A shader mostly has this many, whose bits two instructions count.
                    Ok(masks) => bytemuck::cast::<_, u128>(masks).count_ones().into(),
                    Err(_) => request.live.iter().map(|live| u64::from(live.count_ones())).sum(),
                }
            )
        }
        Lod::PerQuad(lod) if has_r => kernel!(S, plan_quads::<S, 3>(bound, request, lod, plans)),
        Lod::PerQuad(lod) => kernel!(S, plan_quads::<S, 2>(bound, request, lod, plans)),
        Lod::PerLane(lod) if has_r => kernel!(S, plan_lanes::<S, 3>(bound, request, lod, plans)),
        Lod::PerLane(lod) => kernel!(S, plan_lanes::<S, 2>(bound, request, lod, plans)),
    }
}

#[inline(always)]
fn plan_quads<S: Simd, const AXES: usize>(bound: &Bound, request: &Request, lod: QuadLod, plans: &mut Plans) -> u64 {
    let plans = &mut plans[..request.live.len().div_ceil(4)];
    let anisotropic = request.scheme.is_anisotropic();
    match lod {
        QuadLod::Explicit(level) => {
            let levels = Levels::<S>::choose(bound, F32::splat(level), levels::total_bias(bound, F32::splat(0.0)));
            for plan in &mut *plans {
                plan.set_levels(&levels);
            }
        }
        QuadLod::Implicit { bias } => {
            for (plan, blocks) in plans.iter_mut().zip(request.coordinates.chunks(4)) {
                // Where the batch ends, its last block stands in for the missing ones.
                let blocks = each!(block in 4 => &blocks[block.min(blocks.len() - 1)]);
                plan.footprint.measure::<S, AXES>(bound, &Derivatives::of_quads(blocks));
            }
            let bias = levels::total_bias::<S>(bound, F32::splat(bias));
            for plan in &mut *plans {
                plan.choose_levels(bound, bias);
            }
        }
    }
    if anisotropic {
        for plan in &mut *plans {
            plan.spread_probes::<S>(request.scheme);
        }
    }
    let mut probes = I32::<S>::splat(0);
    for (plan, live) in plans.iter_mut().zip(request.live.chunks(4)) {
        let lanes = live_lanes_of_quads::<S>(live);
        // Both factors are small, so a product of halves will do.
        probes = probes + plan.find_most_probes(lanes.gt(0), anisotropic).mul_halves(lanes);
    }
    probes.to_array().iter().sum::<i32>() as u64
}

#[inline(always)]
fn plan_lanes<S: Simd, const AXES: usize>(bound: &Bound, request: &Request, lod: LaneLod, plans: &mut Plans) -> u64 {
    let plans = &mut plans[..request.live.len()];
    let anisotropic = request.scheme.is_anisotropic();
    let bias_of_state = levels::total_bias::<S>(bound, F32::splat(0.0));
    if let LaneLod::Explicit(levels) = lod {
        for (plan, level) in plans.iter_mut().zip(levels) {
            plan.set_levels(&Levels::choose(bound, F32::load(level), bias_of_state));
        }
    } else {
        for (block, (plan, coordinates)) in plans.iter_mut().zip(request.coordinates).enumerate() {
            let derivatives = match lod {
                LaneLod::Gradients(gradients) => Derivatives::given(coordinates, &gradients[block]),
                _ if AXES == 3 && bound.texture.target == Target::Cube => Derivatives::of_rows_and_columns(coordinates),
                _ => Derivatives::of_lanes(coordinates),
            };
            plan.footprint.measure::<S, AXES>(bound, &derivatives);
        }
        for (block, plan) in plans.iter_mut().enumerate() {
            let bias = match lod {
                LaneLod::Implicit { biases } => levels::total_bias(bound, F32::load(&biases[block])),
                _ => bias_of_state,
            };
            plan.choose_levels(bound, bias);
        }
    }
    if anisotropic {
        for plan in &mut *plans {
            plan.spread_probes::<S>(request.scheme);
        }
    }
    let mut probes = I32::<S>::splat(0);
    for (plan, &live) in plans.iter_mut().zip(request.live) {
        let live = Mask::from_bits(live);
        probes = probes + live.select(plan.find_most_probes(live, anisotropic), 0);
        // All four places in a quad belong to the plan's one block.
        for level in &mut plan.levels {
            let [a, b, c, d] = level.most_probes;
            level.most_probes[0] = a.max(b).max(c.max(d));
        }
    }
    probes.to_array().iter().sum::<i32>() as u64
}

/// For one block of a shader's coordinates: the level that a lookup would read, with the coarser level's share as its
/// fraction, and the level of detail with all biases but before any clamp. Axes that the texture lacks must be zero.
#[inline(always)]
pub fn level_of_detail<S: Simd>(bound: &Bound, coordinates: &[Lanes; 3]) -> [F32<S>; 2] {
    let derivatives = if bound.texture.target == Target::Cube {
        Derivatives::of_rows_and_columns(coordinates)
    } else {
        Derivatives::of_lanes(coordinates)
    };
    let mut footprint = Footprint::zeroed();
    footprint.measure::<S, 3>(bound, &derivatives);
    let unbiased = footprint.level_of_detail();
    let bias = levels::total_bias(bound, F32::splat(0.0));
    let levels = Levels::choose(bound, unbiased, bias);
    [levels.numbers[0].to_float() + levels.shares[1], unbiased + bias]
}

/// From the masks of up to four blocks, the number of live lanes in each of their quads, in the order of a plan.
#[inline(always)]
fn live_lanes_of_quads<S: Simd>(live: &[u16]) -> I32<S> {
    const SET_BITS: [i32; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
    let masks: Quad = match live.first_chunk::<4>() {
        Some(whole) => each!(block in 4 => whole[block].into()),
        None => each!(block in 4 => live.get(block).map_or(0, |&lanes| lanes.into())),
    };
    I32::from_array(SET_BITS).look_up(I32::from_quads([masks; 4]) >> I32::splat_quads([0, 4, 8, 12]))
}

impl Plan {
    /// Chooses the levels from the measured footprint.
    #[inline(always)]
    fn choose_levels<S: Simd>(&mut self, bound: &Bound, bias: F32<S>) {
        let levels = Levels::choose(bound, self.footprint.level_of_detail(), bias);
        self.set_levels(&levels);
        if bound.scheme.is_anisotropic() {
            self.footprint.shorten_if_magnified(bound.scheme, levels.minified);
        }
    }

    #[inline(always)]
    fn set_levels<S: Simd>(&mut self, levels: &Levels<S>) {
        self.linear = levels.linear.lanes();
        each!(i in 2 => {
            self.levels[i].number = levels.numbers[i].lanes();
            self.levels[i].weight = levels.shares[i].lanes();
        });
    }

    /// Divides each level's share among its probes.
    #[inline(always)]
    fn spread_probes<S: Simd>(&mut self, scheme: Scheme) {
        let Footprint { along, across, .. } = &mut self.footprint;
        let is_long = along.drop_if_short::<S>();
        for level in &mut self.levels {
            let share = F32::load(&level.weight);
            let (probes, first_weight) = Probes::new(scheme, F32::load(&along.ratio), is_long, share);
            level.probes = probes;
            level.weight = (share * first_weight).lanes();
            if scheme.has_several_lines() {
                let (lines, first_line) = Probes::new(scheme, F32::load(&across.ratio), across.drop_if_short(), share);
                level.lines = lines;
                level.weight = (F32::load(&level.weight) * first_line).lanes();
            }
        }
    }

    /// Sets [`LevelPlan::most_probes`], and returns the number of probes in a line of the finer level.
    #[inline(always)]
    fn find_most_probes<S: Simd>(&mut self, live: Mask<S>, anisotropic: bool) -> I32<S> {
        let [finer, coarser] = &mut self.levels;
        let counts = match anisotropic {
            true => [I32::load(&finer.probes.count), I32::load(&coarser.probes.count)],
            false => [I32::splat(1); 2],
        };
        let reads_coarser = live & F32::load(&coarser.weight).gt(0.0);
        finer.most_probes = live.select(counts[0], 1).max_of_quads();
        coarser.most_probes = reads_coarser.select(counts[1], 0).max_of_quads();
        counts[0]
    }
}
