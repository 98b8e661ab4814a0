//! Places the taps of a lookup: on one or two levels, at each probe, in each slice or face.

use bytemuck::Zeroable;

use super::address::{FRACTION_BITS, Level, Phase, Span};
use super::bound::{Bound, Scheme};
use super::bytes::{Average, Extreme};
use super::cube::{self, Faces};
use super::floats::{Colors, Depths};
use super::footprint::Footprint;
use super::taps::{Drain, Filtering, Site, TapList, TapSpace, corner_weights};
use super::{Filter, Reduction, Target, Texels};
use crate::simd::{F32, Gather, I32, Lanes, Mask, SetBits, Simd, each, kernel};

/// The most blocks in one call.
pub const MAX_BLOCKS: usize = 32;

/// A texture up to this size stays in the cache, and is not worth prefetching.
const CACHED_TEXELS: i32 = 128 * 256;

/// A thread's working space.
#[derive(Clone, Zeroable)]
pub struct Scratch {
    footprints: [Footprint; MAX_BLOCKS / 4],
    taps: TapSpace,
}

/// The lookups of a batch. A block is four 2x2 quads of fragments.
#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    /// s, t and r, after the division by q. The lanes that are not live must continue them, for the derivatives.
    pub coordinates: &'a [[Lanes; 3]],
    /// The lanes whose result is wanted: at least one in each block.
    pub live: &'a [u16],
}

/// Looks up every block, and returns the number of probes.
pub fn sample<S: Simd>(bound: &Bound, blocks: Blocks, scratch: &mut Scratch, texels: &mut Texels) -> u64 {
    texels.packed = bound.filters_bytes;
    if bound.scheme != Scheme::Fixed {
        measure::<S>(bound, blocks.coordinates, &mut scratch.footprints);
    }
    let averages = bound.texture.sampler.reduction == Reduction::WeightedAverage;
    let filtering: &mut dyn Drain = if bound.format.channels.has_depth() {
        &mut Filtering::<S, Depths<S>>::new(bound, blocks.coordinates, texels)
    } else if !bound.filters_bytes {
        &mut Filtering::<S, Colors<S>>::new(bound, blocks.coordinates, texels)
    } else if averages {
        &mut Filtering::<S, Average<S>>::new(bound, blocks.coordinates, texels)
    } else {
        &mut Filtering::<S, Extreme<S>>::new(bound, blocks.coordinates, texels)
    };
    match (bound.tiled, bound.scheme.has_probes()) {
        (true, false) => Lookup::<S, true, false>::run(bound, blocks, scratch, filtering),
        (true, true) => Lookup::<S, true, true>::run(bound, blocks, scratch, filtering),
        (false, _) => Lookup::<S, false, true>::run(bound, blocks, scratch, filtering),
    }
}

fn measure<S: Simd>(bound: &Bound, coordinates: &[[Lanes; 3]], footprints: &mut [Footprint]) {
    let axes = if matches!(bound.texture.target, Target::D3 | Target::Cube) { 3 } else { 2 };
    kernel!(S, {
        for (group, footprint) in coordinates.chunks(4).zip(footprints) {
            footprint.measure::<S>(bound, each!(block in 4 => &group[block.min(group.len() - 1)]), axes);
        }
    });
}

/// The lookup of one block. `TILED` is [`Bound::tiled`]; without `PROBES`, the scheme must be isotropic.
struct Lookup<'a, S: Simd, const TILED: bool, const PROBES: bool> {
    bound: &'a Bound<'a>,
    live: Mask<S>,
    phase: Phase<S>,
    linear: bool,
}

impl<'a, S: Simd, const TILED: bool, const PROBES: bool> Lookup<'a, S, TILED, PROBES> {
    fn run(bound: &'a Bound<'a>, blocks: Blocks, scratch: &'a mut Scratch, filtering: &'a mut dyn Drain) -> u64 {
        kernel!(S, {
            let (sampler, mut taps, mut probes) = (
                &bound.texture.sampler,
                TapList::new(&mut scratch.taps, filtering, bound.size[0] * bound.size[1] > CACHED_TEXELS),
                0,
            );
            let coarse = sampler.reduction != Reduction::WeightedAverage;
            let lookups = blocks.coordinates.iter().zip(blocks.live);
            if bound.scheme == Scheme::Fixed {
                let (level, linear) =
                    (Level::new::<TILED>(bound, [0; 4], I32::splat(0)), sampler.mag_filter == Filter::Linear);
                let (gather, phase) = (level.gather(bound, 1, 0), Phase::new(I32::splat(-i32::from(linear)), coarse));
                for (coordinates, &live) in lookups {
                    let lookup = Self { bound, live: Mask::from_bits(live), phase, linear };
                    lookup.probe(&mut taps, &level, &gather, Self::centre(coordinates), F32::splat(1.0));
                    taps.end_block();
                    probes += live.count_ones();
                }
            } else {
                for (number, (coordinates, &live)) in lookups.enumerate().take(MAX_BLOCKS) {
                    let (footprint, block, live) = (&scratch.footprints[number / 4], number % 4, Mask::from_bits(live));
                    let phase = Phase::new(I32::load(&footprint.linear).spread(block), coarse);
                    let lookup = Self { bound, live, phase, linear: (phase.is_linear() & live).any() };
                    probes += lookup.block(&mut taps, Self::centre(coordinates), footprint, block);
                    taps.end_block();
                }
            }
            taps.flush();
            probes.into()
        })
    }

    #[inline(always)]
    fn centre(coordinates: &[Lanes; 3]) -> [F32<S>; 3] {
        let centre = each!(axis in 3 => F32::<S>::load(&coordinates[axis]));
        if TILED { each!(axis in 3 => centre[axis] - centre[axis].floor()) } else { centre }
    }

    /// Returns the number of probes on the finer level.
    #[inline(always)]
    fn block(&self, taps: &mut TapList<'a>, centre: [F32<S>; 3], footprint: &Footprint, block: usize) -> u32 {
        let (bound, live) = (self.bound, self.live);
        let of_block = |lanes: &Lanes| each!(quad in 4 => lanes.0[quad * 4 + block] as usize);
        let mut probes = 0;
        for (coarser, layer) in footprint.layers.iter().enumerate() {
            let mut weight = F32::<S>::load(&layer.weight).spread(block);
            if coarser == 1 && !(weight.gt(0.0) & live).any() {
                break;
            }
            let level = Level::new::<TILED>(bound, of_block(&layer.level), I32::load(&layer.level).spread(block));
            let gather = level.gather(bound, if TILED { 1 } else { bound.faces }, 0);
            let (mut at, mut step, mut left) = (centre, centre, I32::splat(1));
            let (mut growth, mut decay) = (weight, weight);
            if PROBES && bound.scheme.has_probes() {
                left = I32::load(&layer.probes).spread(block);
                let count = left.to_float();
                step = each!(axis in 3 => F32::load(&footprint.span[axis]).spread(block) * F32::load(&layer.spacing).spread(block));
                at = each!(axis in 3 => centre[axis] - step[axis] * ((count - 1.0) * 0.5));
                (growth, decay) = (F32::load(&layer.growth).spread(block), F32::load(&layer.decay).spread(block));
            }
            let mut wanted = live;
            loop {
                self.probe(taps, &level, &gather, at, weight);
                probes += if coarser == 0 { wanted.bits().count_ones() } else { 0 };
                left = left - 1;
                wanted = left.gt(0) & live;
                if !PROBES || !wanted.any() {
                    break;
                }
                at = each!(axis in 3 => at[axis] + step[axis]);
                (weight, growth) = ((weight * growth).or_else(wanted, 0.0), (growth * decay).or_else(wanted, 0.0));
            }
        }
        probes
    }

    /// Adds the taps of one probe on one level.
    #[inline(always)]
    fn probe(&self, taps: &mut TapList<'a>, level: &Level<S>, gather: &Gather<'a, S>, at: [F32<S>; 3], weight: F32<S>) {
        let (bound, live, linear) = (self.bound, self.live, self.linear);
        if TILED {
            let spans = each!(axis in 2 => level.tiled_span(axis, at[axis], &self.phase));
            if bound.in_strips {
                return taps.push_in_strips(gather, &spans, level.skip, weight);
            }
            let rows = each!(row in 2 => spans[1].texels[row] * level.size[0]);
            return taps.push(gather, &spans, &Site { rows, outside: [[0; 2]; 2], linear, wide: false }, weight, live);
        }

        // A sheet is a face of a cube map, or one of the two slices of a 3D texture.
        let target = bound.texture.target;
        let (mut at, mut sheets, mut faces, mut z) = (at, 1, I32::splat(0), Span::at(I32::splat(0)));
        if target == Target::Cube {
            let cube = Faces::of(at);
            [at[0], at[1]] = cube.project(at);
            faces = cube.number();
            sheets = cube::present(faces, live);
        } else if target == Target::D3 {
            z = level.span(2, bound.wrap[2], at[2], &self.phase);
            sheets = if linear { 0b11 } else { 1 };
        }
        let x = level.span(0, bound.wrap[0], at[0], &self.phase);
        let y = if target == Target::D1 {
            Span::at(I32::splat(0))
        } else {
            level.span(1, bound.wrap[1], at[1], &self.phase)
        };

        for sheet in SetBits(sheets) {
            let (mut gather, mut weight, mut live) = (*gather, weight, live);
            let slice = if sheet == 0 { z.texels[0] } else { z.texels[1] };
            if target == Target::Cube {
                live = live & faces.eq(sheet as i32);
                if bound.seamless {
                    live = live & !self.straddle(taps, level, [x, y], weight, sheet, live);
                }
                (gather, weight) = (level.gather(bound, 6, sheet), weight.or_else(live, 0.0));
            }
            if bound.in_strips {
                taps.push_in_strips(&gather, &[x, y], level.skip, weight);
                continue;
            }
            let rows = each!(row in 2 => level.row(bound, y.texels[row]));
            let mut site = Site { rows, outside: [[0; 2]; 2], linear, wide: bound.format.words() == 4 };
            if target == Target::D3 {
                let area = (level.size[0] + 2 * bound.border[0]) * (level.size[1] + 2 * bound.border[1]);
                let farther = z.fraction.to_float() * (1.0 / (1 << FRACTION_BITS) as f32);
                site.rows = each!(row in 2 => rows[row] + (slice + bound.border[2]) * area);
                weight = weight * if sheet == 0 { farther.one_minus() } else { farther };
            }
            if bound.reads_border_color {
                let beyond = level.is_outside(2, slice);
                site.outside = each!(row in 2 => each!(column in 2 => {
                    (beyond | level.is_outside(0, x.texels[column]) | level.is_outside(1, y.texels[row])).bits()
                }));
            }
            taps.push(&gather, &[x, y], &site, weight, live);
        }
    }

    /// For the lanes of a seamless cube map whose texels lie on several faces, adds each texel as a tap of its own.
    /// Returns those lanes.
    #[inline(always)]
    fn straddle(
        &self,
        taps: &mut TapList<'a>,
        level: &Level<S>,
        [x, y]: [Span<S>; 2],
        weight: F32<S>,
        face: usize,
        live: Mask<S>,
    ) -> Mask<S> {
        let beyond = each!(i in 2 => [level.is_outside(0, x.texels[i]), level.is_outside(1, y.texels[i])]);
        let lanes = live & self.phase.is_linear() & (beyond[0][0] | beyond[0][1] | beyond[1][0] | beyond[1][1]);
        if !lanes.any() {
            return lanes;
        }
        let (bound, level) = (self.bound, *level);
        kernel!(S, {
            // At a corner of the cube only three texels meet, and they share the weight of the fourth.
            let weights = corner_weights([x.fraction, y.fraction], weight);
            let missing = each!(i in 4 => beyond[i % 2][0] & beyond[i / 2][1]);
            let mut share = F32::splat(0.0);
            each!(i in 4 => share = (weights[i / 2][i % 2] / 3.0).or_else(missing[i], share));
            for (corner, missing) in missing.into_iter().enumerate() {
                let (row, column) = (corner / 2, corner % 2);
                let [faces, x, y] = cube::across_edge(face, x.texels[column], y.texels[row], level.size[0]);
                let (spans, rows) = ([Span::at(x), Span::at(y)], [level.row(bound, y); 2]);
                let site = Site { rows, outside: [[0; 2]; 2], linear: false, wide: bound.format.words() == 4 };
                for face in SetBits(cube::present(faces, lanes)) {
                    let (here, gather) = (lanes & !missing & faces.eq(face as i32), level.gather(bound, 6, face));
                    let weight = (weights[row][column] + share).or_else(here, 0.0);
                    if bound.in_strips {
                        taps.push_in_strips(&gather, &spans, level.skip, weight);
                    } else {
                        taps.push(&gather, &spans, &site, weight, here);
                    }
                }
            }
        });
        lanes
    }
}
