//! Short ways for a shader's commonest lookups: averages on the base level, without an offset.
//!
//! They read and write the shader's registers in place, and need no request, plan or list of taps. The results are those
//! of the general way. This file has the way through strips, and `volume.rs` that through a 3D texture.

use std::cell::Cell;

use super::address::MipLevel;
use super::bound::{Bound, Scheme};
use super::bytes::Average;
use super::lookup::SamplerScratch;
use super::request::{MAX_VECTORS, Operands};
use super::shader::live_vectors;
use super::state::{Filter, Reduction, Target};
use super::strip_taps::FromColumns;
use super::strips::Strips;
use super::taps::{OPPOSITE_CORNERS, Weights};
use super::volume;
use super::wrap::{FRACTION_BITS, LaneFilters};
use crate::index::masked;
use image::{Component, Encoding};
use simd::{F32, I32, IndexList, Lanes, SetBits, Simd, each, kernel};

pub type Register = [Cell<Lanes>; MAX_VECTORS];

/// The short way that a texture's state allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    None,
    /// A flat texture of 8 bits a component that has strips.
    Strips,
    /// A 3D texture under a linear filter.
    Volume,
}

impl Shortcut {
    pub fn of(bound: &Bound) -> Self {
        let texture = bound.texture;
        let averages = texture.sampler.reduction == Reduction::WeightedAverage;
        if bound.scheme != Scheme::BaseLevel || !averages || texture.border || bound.format.channels.has_depth() {
            return Self::None;
        }
        let has_strips = bound.strips.is_some() && bound.format.encoding == Encoding::Unorm8;
        match texture.target {
            Target::D1 | Target::D2 | Target::Rectangle if has_strips => Self::Strips,
            Target::D3 if volume::suits(bound) => Self::Volume,
            _ => Self::None,
        }
    }
}

/// The operands of a [`super::ShaderLookup`] or a [`super::TexelFetch`] that the short ways need, and where the results go.
pub struct DirectLookup<'a> {
    pub live: &'a [u16; MAX_VECTORS],
    /// Any register will do for an axis that the texture lacks.
    pub coordinates: [&'a Register; 3],
    /// For red, green, blue and alpha, if the shader uses them. None of them holds a coordinate.
    pub targets: [Option<&'a Register>; 4],
    pub offset: [i8; 3],
    pub precise: bool,
}

/// What the kernel of a short way works on.
pub struct Job<'a> {
    pub lookup: &'a DirectLookup<'a>,
    /// Those that have a live lane.
    vectors: SetBits,
    /// The register for each component of a texel.
    pub targets: [Option<&'a Register>; 4],
    last_component: usize,
    /// Whether the swizzle gives a target a constant, or the same component as an earlier one.
    has_others: bool,
}

impl<'a> Job<'a> {
    /// For texels of this many components.
    #[inline(always)]
    pub fn new(bound: &Bound, lookup: &'a DirectLookup<'a>, components: u8) -> Self {
        let last_component = masked(usize::from(components) - 1, 4);
        let mut job =
            Self { lookup, vectors: live_vectors(lookup.live), targets: [None; 4], last_component, has_others: false };
        if last_component == 3 && bound.swizzle_bits == Some(0) {
            job.targets = lookup.targets;
            return job;
        }
        each!(i in 4 => if lookup.targets[i].is_some() {
            match job.source(bound.texture.swizzle[i]).map(|source| &mut job.targets[source]) {
                Some(target @ None) => *target = lookup.targets[i],
                _ => job.has_others = true,
            }
        });
        job
    }

    /// The place in a texel of what a swizzle names. Alpha is the last, and no swizzle names a component that is missing.
    #[inline(always)]
    fn source(&self, component: Component) -> Option<usize> {
        let is_constant = matches!(component, Component::Zero | Component::One);
        (!is_constant).then(|| (component as usize).min(self.last_component))
    }

    /// Once [`Self::targets`] are filled, fills the lookup's other ones.
    #[inline(always)]
    pub fn fill_others<S: Simd>(&self, bound: &Bound) {
        if !self.has_others {
            return;
        }
        kernel!(S, {
            for (&component, target) in bound.texture.swizzle.iter().zip(self.lookup.targets) {
                let Some(target) = target else { continue };
                match self.source(component).and_then(|source| self.targets[source]) {
                    Some(first) if std::ptr::eq(first, target) => {}
                    Some(first) => {
                        for vector in self.vectors() {
                            target[vector].set(first[vector].get());
                        }
                    }
                    None => {
                        let constant = F32::<S>::splat(f32::from(component == Component::One));
                        for vector in self.vectors() {
                            target[vector].set(constant.lanes());
                        }
                    }
                }
            }
        });
    }

    /// The numbers of the vectors to look up.
    #[inline(always)]
    pub fn vectors(&self) -> impl Iterator<Item = usize> + use<> {
        self.vectors.map(|vector| masked(vector, MAX_VECTORS))
    }

    /// Stores the bytes of [`Average::bytes`].
    #[inline(always)]
    pub fn store_bytes<S: Simd>(targets: &[Option<&Register>; 4], vector: usize, halves: [I32<S>; 2]) {
        each!(i in 4 => if let Some(target) = targets[i] {
            let byte = if i < 2 { halves[i] & 0xFFFF } else { halves[i % 2].shr_unsigned(16) };
            target[vector].set((byte.to_float() * (1.0 / 255.0)).lanes());
        });
    }
}

impl Bound<'_> {
    /// Whether a filtered lookup, or else a fetch, is worth trying the short way. A log needs the general one.
    #[inline(always)]
    pub(crate) fn has_short_way(&self, filters: bool) -> bool {
        let suits = if filters { self.shortcut != Shortcut::None } else { self.plain_components.is_some() };
        suits && self.log.is_none() && self.incomplete.is_empty()
    }
}

/// Fills the targets and returns the number of probes, unless the lookup must take the general way after all.
#[inline(always)]
pub fn sample_directly<S: Simd>(bound: &Bound, lookup: &DirectLookup, scratch: &mut SamplerScratch) -> Option<u64> {
    if bound.shortcut == Shortcut::None || lookup.offset != [0; 3] {
        return None;
    }
    let has_strips = bound.shortcut == Shortcut::Strips;
    let job = Job::new(bound, lookup, if has_strips { 4 } else { bound.plain_components? });
    let filters_bytes = bound.can_filter_bytes(lookup.precise || bound.precise);
    let space = &mut scratch.operands;
    if has_strips {
        let strips = bound.strips.as_deref().filter(|_| filters_bytes)?;
        kernel!(S, sample_strips::<S>(bound, strips, &job, space));
    } else {
        volume::sample::<S>(bound, &job, filters_bytes, space)?;
    }
    job.fill_others::<S>(bound);
    Some(count_probes(lookup.live))
}

/// Each lane of a quad that has a live lane takes one probe.
#[inline(always)]
fn count_probes(live: &[u16; MAX_VECTORS]) -> u64 {
    // This is `live_quads` for all the masks at once.
    let lanes: u128 = bytemuck::cast(*live);
    if lanes == u128::MAX {
        return u128::BITS.into();
    }
    let pairs = lanes | lanes >> 2;
    4 * u64::from(((pairs | pairs >> 1) & (u128::MAX / 0b1111)).count_ones())
}

#[inline(always)]
fn sample_strips<S: Simd>(bound: &Bound, strips: &Strips, job: &Job, space: &mut Operands) {
    let is_linear = bound.texture.sampler.mag_filter == Filter::Linear;
    let filters = LaneFilters::<S>::new(bound.rounding, I32::splat(-i32::from(is_linear)));
    let mut level = MipLevel::<S>::new::<false>(bound, I32::splat(0), [0; 4]);
    level.is_by_quads = true;
    let image = strips.image(0, &level);
    let registers = job.lookup.coordinates;
    let wrap = [bound.wrap[0], bound.wrap[1]];
    let is_large = bound.is_large;
    let mut indices = IndexList::new(strips.table(), &mut space.lods);
    for (fractions, vector) in space.references.iter_mut().zip(job.vectors()) {
        // The margins of the strips hold what lies past an edge, so a position there needs no wrapping.
        let [x, y] =
            each!(axis in 2 => level.position(axis, &wrap[axis], F32::load(&registers[axis][vector].get()), &filters));
        *fractions = ((x & filters.fraction_mask) | ((y & filters.fraction_mask) << 16)).lanes();
        indices.push(image.index(x >> FRACTION_BITS, y >> FRACTION_BITS));
        if is_large {
            indices.prefetch_previous::<OPPOSITE_CORNERS>();
        }
    }
    let results = &mut space.coordinates;
    for (number, (fractions, results)) in space.references[..indices.count()].iter().zip(&mut *results).enumerate() {
        let [left_rb, left_ga, right_rb, right_ga] = indices.get(number).records();
        let weights = Weights::packed(I32::<S>::load(fractions), F32::splat(1.0));
        let mut average = Average::<S>::empty();
        average.add_columns(bound, [[left_rb, left_ga], [right_rb, right_ga]], &weights);
        let bytes = average.bytes();
        each!(i in 2 => results[i] = bytes[i].lanes());
    }
    // This is a loop of its own, since the one above is as long a chain as the CPU can overlap.
    let targets = job.targets;
    for (results, vector) in results.iter().zip(job.vectors()) {
        Job::store_bytes::<S>(&targets, vector, each!(i in 2 => I32::load(&results[i])));
    }
}
