//! The list of taps between the two passes of a lookup.
//!
//! From a coordinate to a filtered texel is a chain of some 130 cycles with a cache miss in the middle, and too many
//! instructions for a CPU to overlap one tap with the next. So one pass works out addresses, and a second, whose loads
//! depend on nothing, fetches and filters.

use std::marker::PhantomData;

use bytemuck::Zeroable;

use super::address::{FRACTION_BITS, Span};
use super::bound::Bound;
use super::{Texels, strips};
use crate::simd::{AddressList, AddressSlot, Addresses, F32, Gather, I32, Lanes, Mask, Simd, each, kernel};

/// Few enough to stay in the first-level cache.
const CAPACITY: usize = 32;

/// Four texels of one image or slice, and their share in the lookup.
#[derive(Clone, Copy, Zeroable)]
pub struct Tap {
    /// The weights of the second column and, in the high half, of the second row, with [`FRACTION_BITS`].
    fractions: Lanes,
    weight: Lanes,
    /// The lanes in which each texel, by row and column, is the border colour.
    outside: [[u16; 2]; 2],
    /// The first of its addresses: the left texel of each row, then the right one.
    addresses: usize,
    /// One address for strips or if only the first texel has weight, two if each right texel follows the left one, and
    /// otherwise four.
    count: u8,
    ends_block: bool,
}

/// The weights of the texels of a tap, by row and column.
#[inline(always)]
pub fn corner_weights<S: Simd>(fractions: [I32<S>; 2], weight: F32<S>) -> [[F32<S>; 2]; 2] {
    let [right, upper] = each!(axis in 2 => fractions[axis].to_float() * (1.0 / (1 << FRACTION_BITS) as f32));
    let rows = [upper.one_minus() * weight, upper * weight];
    each!(row in 2 => [rows[row] * right.one_minus(), rows[row] * right])
}

impl Tap {
    #[inline(always)]
    pub fn fractions<S: Simd>(&self) -> [I32<S>; 2] {
        [I32::load(&self.fractions) & 0xFFFF, I32::load(&self.fractions) >> 16]
    }

    #[inline(always)]
    pub fn weight<S: Simd>(&self) -> F32<S> {
        F32::load(&self.weight)
    }

    #[inline(always)]
    pub fn outside<S: Simd>(&self, row: usize, column: usize) -> Mask<S> {
        Mask::from_bits(self.outside[row][column])
    }

    /// The texels of a format of one word, by row and column. Those without weight may be anything.
    #[inline(always)]
    pub fn words<S: Simd>(&self, list: &[Addresses], border: I32<S>) -> [[I32<S>; 2]; 2] {
        let mut texels = [list[self.addresses].pairs(); 2];
        if self.count > 1 {
            texels[1] = list[self.addresses + 1].pairs();
        }
        if self.count > 2 {
            each!(row in 2 => texels[row][1] = list[self.addresses + 2 + row].pairs()[0]);
        }
        if self.outside != [[0; 2]; 2] {
            texels =
                each!(row in 2 => each!(column in 2 => border.or_else(self.outside(row, column), texels[row][column])));
        }
        texels
    }

    /// The left and the right texels of an 8-bit format, each as [`strips::interleave`] makes them.
    #[inline(always)]
    pub fn columns<S: Simd>(&self, bound: &Bound, list: &[Addresses]) -> [[I32<S>; 2]; 2] {
        if bound.in_strips {
            let [a, b, c, d] = list[self.addresses].records();
            return [[a, b], [c, d]];
        }
        let texels = self.words(list, I32::splat(bound.border_word));
        each!(column in 2 => strips::interleave(texels[0][column], texels[1][column]))
    }

    /// One texel of a format of four words, unless it has no weight in any lane.
    #[inline(always)]
    pub fn record<S: Simd>(&self, list: &[Addresses], row: usize, column: usize) -> Option<[I32<S>; 4]> {
        let number = 2 * column + row;
        if number < self.count.into() { Some(list[self.addresses + number].records()) } else { None }
    }
}

/// Combines the taps of a block.
pub trait Accumulator<S: Simd>: Copy {
    fn new(bound: &Bound) -> Self;
    /// `r` is the third coordinate, for depth comparison.
    fn add(&mut self, bound: &Bound, tap: &Tap, addresses: &[Addresses], r: &Lanes);
    /// Ends a block, and starts over.
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize);
}

/// The second pass.
pub trait Drain {
    fn drain(&mut self, taps: &[Tap], addresses: &[Addresses]);
}

pub struct Filtering<'a, S, A> {
    bound: &'a Bound<'a>,
    coordinates: &'a [[Lanes; 3]],
    texels: &'a mut Texels,
    block: usize,
    accumulator: Option<A>,
    level: PhantomData<S>,
}

impl<'a, S, A> Filtering<'a, S, A> {
    pub fn new(bound: &'a Bound<'a>, coordinates: &'a [[Lanes; 3]], texels: &'a mut Texels) -> Self {
        Self { bound, coordinates, texels, block: 0, accumulator: None, level: PhantomData }
    }
}

impl<S: Simd, A: Accumulator<S>> Drain for Filtering<'_, S, A> {
    fn drain(&mut self, taps: &[Tap], addresses: &[Addresses]) {
        kernel!(S, {
            let (bound, coordinates, mut block) = (self.bound, self.coordinates, self.block);
            let mut accumulator = match self.accumulator {
                Some(unfinished) => unfinished,
                None => A::new(bound),
            };
            for tap in taps {
                accumulator.add(bound, tap, addresses, &coordinates[block][2]);
                if tap.ends_block {
                    accumulator.finish(bound, self.texels, block);
                    block += 1;
                }
            }
            (self.accumulator, self.block) = (Some(accumulator), block);
        });
    }
}

/// Space for a [`TapList`].
#[derive(Clone, Zeroable)]
pub struct TapSpace {
    taps: [Tap; CAPACITY],
    addresses: [AddressSlot; 4 * CAPACITY],
}

/// Where the texels of a tap are in plain rows.
#[derive(Clone, Copy)]
pub struct Site<S: Simd> {
    /// The number in the image of texel 0 of each of the two rows.
    pub rows: [I32<S>; 2],
    pub outside: [[u16; 2]; 2],
    /// Whether any live lane filters linearly.
    pub linear: bool,
    /// Whether a texel has four words.
    pub wide: bool,
}

pub struct TapList<'a> {
    taps: &'a mut [Tap; CAPACITY],
    len: usize,
    addresses: AddressList<'a, { 4 * CAPACITY }>,
    drain: &'a mut dyn Drain,
    /// Whether the texture is too large to stay in the cache.
    prefetches: bool,
}

impl<'a> TapList<'a> {
    #[inline(always)]
    pub fn new(space: &'a mut TapSpace, drain: &'a mut dyn Drain, prefetches: bool) -> Self {
        Self { taps: &mut space.taps, len: 0, addresses: AddressList::new(&mut space.addresses), drain, prefetches }
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, spans: &[Span<S>; 2], weight: F32<S>, outside: [[u16; 2]; 2], count: u8) {
        if self.len >= CAPACITY {
            std::hint::cold_path();
            self.flush();
        }
        self.taps[self.len] = Tap {
            fractions: (spans[0].fraction | (spans[1].fraction << 16)).lanes(),
            weight: weight.lanes(),
            outside,
            addresses: self.addresses.filled().len(),
            count,
            ends_block: false,
        };
        self.len += 1;
    }

    /// `live` are the lanes whose result is used.
    #[inline(always)]
    pub fn push<S: Simd>(
        &mut self,
        gather: &Gather<'a, S>,
        spans: &[Span<S>; 2],
        site: &Site<S>,
        weight: F32<S>,
        live: Mask<S>,
    ) {
        let count = match site.linear {
            false => 1,
            true if site.wide || (spans[0].split & live).any() => 4,
            true => 2,
        };
        self.start(spans, weight, site.outside, count);
        each!(number in 4 => if number < count.into() {
            let texel = site.rows[number % 2] + spans[0].texels[number / 2];
            self.addresses.push(gather.at(if site.wide { texel << 2 } else { texel }));
        });
    }

    /// `skip` is [`strips::skip`] of the level.
    #[inline(always)]
    pub fn push_in_strips<S: Simd>(
        &mut self,
        gather: &Gather<'a, S>,
        spans: &[Span<S>; 2],
        skip: I32<S>,
        weight: F32<S>,
    ) {
        self.start(spans, weight, [[0; 2]; 2], 1);
        self.addresses.push(gather.at(strips::index(spans[0].texels[0], spans[1].texels[0], skip)));
    }

    /// After at least one tap.
    #[inline(always)]
    pub fn end_block(&mut self) {
        self.taps[self.len.wrapping_sub(1) % CAPACITY].ends_block = true;
    }

    #[inline(always)]
    pub fn flush(&mut self) {
        if self.prefetches {
            self.addresses.filled().iter().for_each(Addresses::prefetch);
        }
        self.drain.drain(&self.taps[..self.len.min(CAPACITY)], self.addresses.filled());
        self.len = 0;
        self.addresses.clear();
    }
}
