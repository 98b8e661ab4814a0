//! Places the taps of a lookup: on one or two levels, at each probe, in each slice or face.

use std::marker::PhantomData;

use super::address::{Accumulator, FRACTION_BITS, Level, Phase, Span, Tap};
use super::bound::{Bound, Scheme};
use super::bytes::{Average, Extreme};
use super::cube::Faces;
use super::floats::{Colors, Depths};
use super::weights::{GAUSSIAN, MAX_PROBES};
use super::{Filter, Footprint, Reduction, Target, Wrap};
use crate::image::Component;
use crate::simd::{F32, Gather, I32, Lanes, Mask, SetBits, Simd, each, kernel};

/// The lookups of a batch. A block is four 2x2 quads of fragments.
pub struct Blocks<'a> {
    /// s, t and r, after the division by q. The lanes that are not live must continue them, for the derivatives.
    pub coordinates: &'a [[Lanes; 3]],
    /// The lanes whose result is wanted.
    pub live: &'a [u16],
    /// Space for a footprint for every four blocks.
    pub footprints: &'a mut [Footprint],
    pub colors: &'a mut [[Lanes; 4]],
}

/// Looks up every block, and returns the number of probes. `precise` keeps more than 8 bits from 8-bit textures.
pub fn sample<S: Simd>(bound: &Bound, blocks: Blocks, precise: bool) -> u64 {
    let anisotropic = !matches!(bound.scheme, Scheme::Fixed | Scheme::Isotropic);
    if bound.scheme != Scheme::Fixed {
        measure::<S>(bound, blocks.coordinates, blocks.footprints);
    }
    let averages = bound.texture.sampler.reduction == Reduction::WeightedAverage;
    if bound.format.channels.has_depth() {
        Lookup::<S, Depths<S>, false, true>::run(bound, blocks)
    } else if !bound.is_bytes() || (precise && averages) {
        Lookup::<S, Colors<S>, false, true>::run(bound, blocks)
    } else {
        match (averages, bound.tiled, anisotropic) {
            (true, true, false) => Lookup::<S, Average<S>, true, false>::run(bound, blocks),
            (true, true, true) => Lookup::<S, Average<S>, true, true>::run(bound, blocks),
            (true, false, _) => Lookup::<S, Average<S>, false, true>::run(bound, blocks),
            (false, true, _) => Lookup::<S, Extreme<S>, true, true>::run(bound, blocks),
            (false, false, _) => Lookup::<S, Extreme<S>, false, true>::run(bound, blocks),
        }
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
struct Lookup<'a, S: Simd, A, const TILED: bool, const PROBES: bool> {
    bound: &'a Bound<'a>,
    live: Mask<S>,
    phase: Phase<S>,
    linear: bool,
    accumulator: PhantomData<A>,
}

impl<'a, S: Simd, A: Accumulator<S>, const TILED: bool, const PROBES: bool> Lookup<'a, S, A, TILED, PROBES> {
    fn run(bound: &'a Bound<'a>, blocks: Blocks) -> u64 {
        kernel!(S, {
            let swizzle = bound.texture.swizzle;
            let mut probes = 0;
            let lookups = blocks.coordinates.iter().zip(blocks.live).zip(blocks.colors);
            for (number, ((coordinates, &live), color)) in lookups.enumerate() {
                let footprint = &blocks.footprints[number / 4];
                let stored = Self::block(bound, coordinates, live, footprint, number % 4, &mut probes);
                *color = each!(i in 4 => stored[i].lanes());
                if swizzle != [Component::Red, Component::Green, Component::Blue, Component::Alpha] {
                    let [zero, one] = [F32::splat(0.0), F32::splat(1.0)];
                    let sources = [stored[0], stored[1], stored[2], stored[3], zero, one];
                    *color = each!(i in 4 => sources[swizzle[i] as usize].lanes());
                }
            }
            probes
        })
    }

    #[inline(always)]
    fn block(
        bound: &'a Bound<'a>,
        coordinates: &[Lanes; 3],
        live_bits: u16,
        footprint: &Footprint,
        block: usize,
        probes_taken: &mut u64,
    ) -> [F32<S>; 4] {
        let sampler = &bound.texture.sampler;
        let live = Mask::from_bits(live_bits);
        let mut centre = each!(axis in 3 => F32::<S>::load(&coordinates[axis]));
        if TILED {
            centre = each!(axis in 3 => centre[axis] - centre[axis].floor());
        }
        let (mut numbers, mut levels, mut fraction) = ([0; 4], I32::splat(0), F32::splat(0.0));
        let mut linear = I32::splat(-i32::from(sampler.mag_filter == Filter::Linear));
        if bound.scheme != Scheme::Fixed {
            numbers = each!(quad in 4 => footprint.level.0[quad * 4 + block] as usize);
            levels = I32::load(&footprint.level).spread(block);
            fraction = F32::load(&footprint.fraction).spread(block);
            linear = I32::load(&footprint.linear).spread(block);
        }
        let phase = Phase::new(linear, sampler.reduction != Reduction::WeightedAverage);
        let lookup = Self { bound, live, phase, linear: (phase.is_linear() & live).any(), accumulator: PhantomData };

        let anisotropic = PROBES && !matches!(bound.scheme, Scheme::Fixed | Scheme::Isotropic);
        let count = if anisotropic { I32::load(&footprint.probes).spread(block) } else { I32::splat(1) };
        let several = anisotropic && (count.gt(1) & live).any();
        let two_levels = (fraction.gt(0.0) & live).any();
        let mut accumulator = A::new(bound, centre[2]);
        let mut level_weight = fraction.one_minus();
        for coarser in [false, true] {
            let level = Level::new::<TILED>(bound, numbers, levels);
            let gather = level.gather(bound, if TILED { 1 } else { bound.faces }, 0);
            let (mut probe, mut wanted) = (0, live_bits);
            loop {
                let (mut at, mut weight) = (centre, level_weight);
                if several {
                    let offset = (I32::splat(2 * probe as i32 + 1) - count).to_float() * 0.5;
                    at = each!(axis in 3 => at[axis] + F32::load(&footprint.step[axis]).spread(block) * offset);
                    weight = weight * lookup.probe_weight(footprint, block, count, probe);
                }
                lookup.probe(&mut accumulator, &level, &gather, at, weight);
                *probes_taken += if coarser { 0 } else { u64::from(wanted.count_ones()) };
                probe += 1;
                wanted = if several { (count.gt(probe as i32) & live).bits() } else { 0 };
                if wanted == 0 {
                    break;
                }
            }
            if !two_levels {
                break;
            }
            numbers = each!(quad in 4 => (numbers[quad] + 1).min(bound.last_level));
            levels = (levels + 1).min(bound.last_level as i32);
            level_weight = fraction;
        }
        accumulator.finish(bound)
    }

    /// Zero for the quads that have no such probe.
    #[inline(always)]
    fn probe_weight(&self, footprint: &Footprint, block: usize, count: I32<S>, probe: usize) -> F32<S> {
        if let Scheme::Ellipse { .. } = self.bound.scheme {
            let weights = &GAUSSIAN[probe.min(MAX_PROBES - 1)];
            F32::splat_quads(each!(quad in 4 => weights[footprint.probes.0[quad * 4 + block] as usize % 32]))
        } else {
            count.to_float().recip().or_else(count.gt(probe as i32), 0.0)
        }
    }

    /// Adds the taps of one probe on one level.
    #[inline(always)]
    fn probe(&self, accumulator: &mut A, level: &Level<S>, gather: &Gather<'a, S>, at: [F32<S>; 3], weight: F32<S>) {
        let (bound, live, linear) = (self.bound, self.live, self.linear);
        if TILED {
            let [x, y] = each!(axis in 2 => level.tiled_span(axis, at[axis], &self.phase));
            let rows = each!(row in 2 => y.texels[row] * level.size[0]);
            let tap = Tap { gather: *gather, x, y, rows, outside: None, weight, live, linear, face: 0 };
            return accumulator.add(bound, level, &tap);
        }

        // A sheet is a face of a cube map, or one of the two slices of a 3D texture.
        let target = bound.texture.target;
        let (mut at, mut sheets, mut faces, mut z) = (at, 1, I32::splat(0), Span::flat());
        if target == Target::Cube {
            let cube = Faces::of(at);
            [at[0], at[1]] = cube.project(at);
            faces = cube.number();
            sheets = 0;
            each!(face in [0, 1, 2, 3, 4, 5] => sheets |= u32::from((faces.eq(face as i32) & live).any()) << face);
        } else if target == Target::D3 {
            z = level.span(2, bound.wrap[2], at[2], &self.phase);
            sheets = if linear { 0b11 } else { 1 };
        }
        let x = level.span(0, bound.wrap[0], at[0], &self.phase);
        let y = if target == Target::D1 { Span::flat() } else { level.span(1, bound.wrap[1], at[1], &self.phase) };
        let stride = level.size[0] + 2 * bound.border[0];
        let rows = each!(row in 2 => (y.texels[row] + bound.border[1]) * stride + bound.border[0]);

        for sheet in SetBits(sheets) {
            let mut tap = Tap { gather: *gather, x, y, rows, outside: None, weight, live, linear, face: 0 };
            let slice = if sheet == 0 { z.texels[0] } else { z.texels[1] };
            if target == Target::Cube {
                let here = faces.eq(sheet as i32);
                (tap.gather, tap.face) = (level.gather(bound, 6, sheet), sheet);
                (tap.weight, tap.live) = (weight.or_else(here, 0.0), live & here);
            } else if target == Target::D3 {
                let first = (slice + bound.border[2]) * (level.size[1] + 2 * bound.border[1]) * stride;
                let farther = z.fraction.to_float() * (1.0 / (1 << FRACTION_BITS) as f32);
                tap.rows = each!(row in 2 => rows[row] + first);
                tap.weight = weight * if sheet == 0 { farther.one_minus() } else { farther };
            }
            if self.reads_border_color() {
                let beyond = level.is_outside(2, slice);
                tap.outside = Some(each!(row in 2 => each!(column in 2 => {
                    beyond | level.is_outside(0, x.texels[column]) | level.is_outside(1, y.texels[row])
                })));
            }
            accumulator.add(bound, level, &tap);
        }
    }

    #[inline(always)]
    fn reads_border_color(&self) -> bool {
        let reaches_out = each!(axis in 3 => matches!(
            self.bound.wrap[axis],
            Wrap::Clamp | Wrap::ClampToBorder | Wrap::MirrorClamp | Wrap::MirrorClampToBorder
        ));
        reaches_out != [false; 3] && !self.bound.texture.border && !self.bound.seamless
    }
}
