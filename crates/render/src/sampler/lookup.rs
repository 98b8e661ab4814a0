//! Places the taps of a lookup: on one or two levels, at each probe, in each slice or face.

use std::marker::PhantomData;

use bytemuck::Zeroable;

use super::address::{FRACTION_BITS, Level, Phase, Span};
use super::bound::{Bound, Scheme};
use super::bytes::{Average, Extreme, SrgbAverage};
use super::cube::{self, Faces};
use super::floats::{Colors, Depths};
use super::footprint::{self, Footprint, Layer};
use super::packing::Packing;
use super::row_taps::{RowFilter, RowList, RowSpace};
use super::strip_taps::{StripFilter, StripList, StripSpace};
use super::taps::{Filtering, Site, TapList, Weights};
use super::{Filter, Reduction, Target, Texels};
use image::{Component, Encoding};
use simd::{F32, I32, Lanes, Mask, SetBits, Simd, each, kernel};

/// The most blocks in one call.
pub const MAX_BLOCKS: usize = 64;

type Footprints = [Footprint; MAX_BLOCKS / 4];

/// A thread's working space.
#[derive(Zeroable)]
pub struct Scratch {
    packing: Packing,
    space: Space,
}

#[derive(Zeroable)]
struct Space {
    footprints: Footprints,
    rows: RowSpace,
    strips: StripSpace,
}

/// The lookups of a batch. A block is four 2x2 quads of fragments.
#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    /// s, t and r, after the division by q. The lanes that are not live must continue them, for the derivatives.
    pub coordinates: &'a [[Lanes; 3]],
    /// The lanes whose result is wanted: at least one in each block.
    pub live: &'a [u16],
    /// Whether each primitive has one set of coordinates, as a point or a bitmap does. Its scale factor is 1 (3.8.8).
    pub constant: bool,
}

/// Looks up every block, and returns the number of probes.
pub fn sample<S: Simd>(bound: &Bound, blocks: Blocks, scratch: &mut Scratch, texels: &mut Texels) -> u64 {
    let Scratch { packing, space } = scratch;
    let Some(packed) = packing.pack::<S>(bound, blocks) else { return look_up::<S>(bound, blocks, space, texels) };
    let probes = look_up::<S>(bound, packed, space, texels);
    packing.unpack(&mut texels.lanes);
    probes
}

fn look_up<S: Simd>(bound: &Bound, blocks: Blocks, space: &mut Space, texels: &mut Texels) -> u64 {
    let Space { footprints, rows, strips } = space;
    (texels.packed, texels.opaque) = (bound.filters_bytes, bound.texture.swizzle[3] == Component::One);
    let probes = kernel!(S, {
        if has_sheets(bound) || bound.scheme != Scheme::Fixed {
            footprint::measure::<S>(bound, blocks, if has_sheets(bound) { 3 } else { 2 }, footprints)
        } else {
            blocks.live.iter().take(blocks.coordinates.len()).map(|live| u64::from(live.count_ones())).sum()
        }
    });
    let averages = bound.texture.sampler.reduction == Reduction::WeightedAverage;
    let srgb = bound.format.encoding == Encoding::Srgb8;
    if let Some(table) = bound.strips {
        let filter: &mut dyn StripFilter = if srgb {
            &mut Filtering::<S, SrgbAverage<S>>::new(bound, texels)
        } else if averages {
            &mut Filtering::<S, Average<S>>::new(bound, texels)
        } else {
            &mut Filtering::<S, Extreme<S>>::new(bound, texels)
        };
        place::<S, _>(bound, blocks, footprints, StripList::new(strips, table, filter));
        return probes;
    }
    let filter: &mut dyn RowFilter = if bound.format.channels.has_depth() {
        &mut Filtering::<S, Depths<S>>::new(bound, texels)
    } else if bound.format.words() == 4 {
        &mut Filtering::<S, Colors<S, true>>::new(bound, texels)
    } else if !bound.filters_bytes {
        &mut Filtering::<S, Colors<S, false>>::new(bound, texels)
    } else if srgb {
        &mut Filtering::<S, SrgbAverage<S>>::new(bound, texels)
    } else if averages {
        &mut Filtering::<S, Average<S>>::new(bound, texels)
    } else {
        &mut Filtering::<S, Extreme<S>>::new(bound, texels)
    };
    place::<S, _>(bound, blocks, footprints, RowList::new(rows, blocks.coordinates, filter));
    probes
}

fn place<'a, S: Simd, L: TapList<'a, S>>(bound: &'a Bound<'a>, blocks: Blocks, footprints: &Footprints, taps: L) {
    match bound.texture.target {
        _ if bound.tiled => Lookup::<S, L, true, NO_SHEETS>::run(bound, blocks, footprints, taps),
        Target::D3 => Lookup::<S, L, false, SLICES>::run(bound, blocks, footprints, taps),
        Target::Cube => Lookup::<S, L, false, FACES>::run(bound, blocks, footprints, taps),
        _ => Lookup::<S, L, false, NO_SHEETS>::run(bound, blocks, footprints, taps),
    }
}

/// A sheet is a face of a cube map, or a slice of a 3D texture.
fn has_sheets(bound: &Bound) -> bool {
    matches!(bound.texture.target, Target::D3 | Target::Cube)
}

const NO_SHEETS: u8 = 0;
const SLICES: u8 = 1;
const FACES: u8 = 2;

/// The lookup of one block. `TILED` is [`Bound::tiled`], and `SHEETS` is the kind that the texture has.
struct Lookup<'a, S: Simd, L, const TILED: bool, const SHEETS: u8> {
    bound: &'a Bound<'a>,
    live: Mask<S>,
    phase: Phase<S>,
    linear: bool,
    list: PhantomData<L>,
}

impl<'a, S: Simd, L: TapList<'a, S>, const TILED: bool, const SHEETS: u8> Lookup<'a, S, L, TILED, SHEETS> {
    fn run(bound: &'a Bound<'a>, blocks: Blocks, footprints: &Footprints, taps: L) {
        let count = blocks.coordinates.len().min(MAX_BLOCKS);
        if SHEETS == NO_SHEETS && bound.scheme == Scheme::Fixed {
            return kernel!(S, {
                let (mut taps, linear) = (taps, bound.texture.sampler.mag_filter == Filter::Linear);
                let level = Level::new::<TILED>(bound, [0; 4], I32::splat(0));
                let image = L::image(bound, &level, 0);
                let phase = Phase::new(bound.rounding, I32::splat(-i32::from(linear)));
                for (coordinates, &live) in blocks.coordinates[..count].iter().zip(blocks.live) {
                    let lookup = Self { bound, live: Mask::from_bits(live), phase, linear, list: PhantomData };
                    lookup.walk(&mut taps, &level, &image, Walk::single(coordinates, F32::splat(1.0)), 1);
                    taps.end_block();
                }
                taps.flush();
            });
        }
        macro_rules! each_block {
            ($probes:literal) => {
                kernel!(S, {
                    let (mut taps, bound, rounding, footprints) = (taps, bound, bound.rounding, footprints);
                    let (coordinates, live) = (&blocks.coordinates[..count], &blocks.live[..count]);
                    for number in 0..count {
                        let (footprint, block) = (&footprints[number / 4 % footprints.len()], number % 4);
                        let live = Mask::from_bits(live[number]);
                        let phase = Phase::new(rounding, I32::load(&footprint.linear).spread(block));
                        let lookup =
                            Self { bound, live, phase, linear: (phase.is_linear() & live).any(), list: PhantomData };
                        lookup.block::<$probes>(&mut taps, &coordinates[number], footprint, block);
                        taps.end_block();
                    }
                    taps.flush();
                })
            };
        }
        if bound.scheme.has_probes() { each_block!(true) } else { each_block!(false) }
    }

    /// Without `PROBES`, the scheme must be isotropic.
    #[inline(always)]
    fn block<const PROBES: bool>(&self, taps: &mut L, coordinates: &[Lanes; 3], footprint: &Footprint, block: usize) {
        for layer in &footprint.layers {
            let most = layer.most[block] as usize;
            if most == 0 {
                break;
            }
            let numbers = each!(quad in 4 => layer.level.0[quad * 4 + block] as usize);
            let level = Level::new::<TILED>(self.bound, numbers, I32::load(&layer.level).spread(block));
            let mut walk = Walk::single(coordinates, F32::load(&layer.weight).spread(block));
            if PROBES {
                walk = Walk::new(walk.at, walk.weight, footprint, layer, block);
            }
            self.walk(taps, &level, &L::image(self.bound, &level, 0), walk, if PROBES { most } else { 1 });
        }
    }

    #[inline(always)]
    fn walk(&self, taps: &mut L, level: &Level<S>, image: &L::Image, mut walk: Walk<S>, probes: usize) {
        // A repeating power of two is walked in fixed point, where wrapping costs nothing.
        let mut position = each!(axis in 2 => level.repeated_position(axis, walk.at[axis], &self.phase));
        let stride = each!(axis in 2 => level.distance(axis, walk.step[axis]));
        for _ in 0..probes {
            if TILED {
                let spans = each!(axis in 2 => level.tiled_span(axis, position[axis], &self.phase));
                taps.push::<TILED>(self.bound, image, &self.site(level, spans), walk.weight);
                position = each!(axis in 2 => position[axis] + stride[axis]);
            } else if SHEETS == SLICES {
                self.probe_slices(taps, level, image, walk.at, walk.weight);
            } else if SHEETS == FACES {
                self.probe_faces(taps, level, walk.at, walk.weight);
            } else {
                taps.push::<TILED>(self.bound, image, &self.site(level, self.spans(level, walk.at)), walk.weight);
            }
            walk.advance();
        }
    }

    #[inline(always)]
    fn site<'b>(&self, level: &'b Level<S>, spans: [Span<S>; 2]) -> Site<'b, S> {
        Site { level, spans, slice: None, live: self.live, linear: self.linear }
    }

    #[inline(always)]
    fn spans(&self, level: &Level<S>, at: [F32<S>; 3]) -> [Span<S>; 2] {
        each!(axis in 2 => level.span(axis, &self.bound.wrap[axis], at[axis], &self.phase))
    }

    /// Adds the taps of one probe on one level of a 3D texture.
    #[inline(always)]
    fn probe_slices(&self, taps: &mut L, level: &Level<S>, image: &L::Image, at: [F32<S>; 3], weight: F32<S>) {
        let (spans, z) = (self.spans(level, at), level.span(2, &self.bound.wrap[2], at[2], &self.phase));
        let farther = z.fraction.to_float() * (1.0 / (1 << FRACTION_BITS) as f32);
        each!(slice in 2 => if slice == 0 || self.linear {
            let site = Site { slice: Some(z.texels[slice]), ..self.site(level, spans) };
            taps.push::<TILED>(self.bound, image, &site, weight * [farther.one_minus(), farther][slice]);
        });
    }

    /// The same for a cube map: a tap for each face that a lane is on.
    #[inline(always)]
    fn probe_faces(&self, taps: &mut L, level: &Level<S>, direction: [F32<S>; 3], weight: F32<S>) {
        let (bound, cube) = (self.bound, Faces::of(direction));
        let ([s, t], faces) = (cube.project(direction), cube.number());
        let spans = self.spans(level, [s, t, t]);
        for face in SetBits(cube::present(faces, self.live)) {
            let mut site = Site { live: self.live & faces.eq(face as i32), ..self.site(level, spans) };
            if bound.seamless {
                site.live = site.live & !self.straddle(taps, &site, weight, face);
            }
            taps.push::<TILED>(bound, &L::image(bound, level, face), &site, weight.or_else(site.live, 0.0));
        }
    }

    /// For the lanes of a seamless cube map whose texels lie on several faces, adds each texel as a tap of its own.
    /// Returns those lanes.
    #[inline(always)]
    fn straddle(&self, taps: &mut L, site: &Site<S>, weight: F32<S>, face: usize) -> Mask<S> {
        let (bound, level, [x, y]) = (self.bound, site.level, site.spans);
        let beyond = each!(i in 2 => [level.is_outside(0, x.texels[i]), level.is_outside(1, y.texels[i])]);
        let lanes = site.live & self.phase.is_linear() & (beyond[0][0] | beyond[0][1] | beyond[1][0] | beyond[1][1]);
        if !lanes.any() {
            return lanes;
        }
        std::hint::cold_path();
        // Hidden from the compiler, which would otherwise do the divisions below for every probe, seamless or not.
        let weight = std::hint::black_box(weight);
        // At a corner of the cube only three texels meet, and they share the weight of the fourth.
        let weights = Weights::new(&site.spans, weight).of_corners::<S>();
        let missing = each!(i in 4 => beyond[i % 2][0] & beyond[i / 2][1]);
        let mut share = F32::splat(0.0);
        each!(i in 4 => share = (weights[i / 2][i % 2] / 3.0).or_else(missing[i], share));
        for (corner, missing) in missing.into_iter().enumerate() {
            let (row, column) = (corner / 2, corner % 2);
            let [faces, x, y] = cube::across_edge(face, x.texels[column], y.texels[row], level.size[0]);
            for face in SetBits(cube::present(faces, lanes)) {
                let live = lanes & !missing & faces.eq(face as i32);
                let site = Site { level, spans: [Span::at(x), Span::at(y)], slice: None, live, linear: false };
                taps.push::<TILED>(
                    bound,
                    &L::image(bound, level, face),
                    &site,
                    (weights[row][column] + share).or_else(live, 0.0),
                );
            }
        }
        lanes
    }
}

/// The probes of a block on one level, in turn. A quad that has run out of them has no weight.
struct Walk<S: Simd> {
    at: [F32<S>; 3],
    step: [F32<S>; 3],
    weight: F32<S>,
    growth: F32<S>,
    decay: F32<S>,
    left: I32<S>,
}

impl<S: Simd> Walk<S> {
    #[inline(always)]
    fn single(coordinates: &[Lanes; 3], weight: F32<S>) -> Self {
        let at = each!(axis in 3 => F32::load(&coordinates[axis]));
        Self { at, step: at, weight, growth: weight, decay: weight, left: I32::splat(1) }
    }

    #[inline(always)]
    fn new(centre: [F32<S>; 3], weight: F32<S>, footprint: &Footprint, layer: &Layer, block: usize) -> Self {
        let left = I32::load(&layer.probes).spread(block);
        let step = each!(axis in 3 => (F32::load(&footprint.span[axis]) * F32::load(&layer.spacing)).spread(block));
        let (growth, decay) = (F32::load(&layer.growth).spread(block), F32::load(&layer.decay).spread(block));
        let at = each!(axis in 3 => centre[axis] - step[axis] * ((left - 1).to_float() * 0.5));
        Self { at, step, weight, growth, decay, left }
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.left = self.left - 1;
        self.at = each!(axis in 3 => self.at[axis] + self.step[axis]);
        self.weight = (self.weight * self.growth).or_else(self.left.gt(0), 0.0);
        self.growth = (self.growth * self.decay).or_else(self.left.gt(0), 0.0);
    }
}
