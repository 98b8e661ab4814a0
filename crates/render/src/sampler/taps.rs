//! What lies between the two passes of a lookup.
//!
//! From a coordinate to a filtered texel is a chain of some 130 cycles with a cache miss in the middle, and too many
//! instructions for a CPU to overlap one tap with the next. So one pass works out addresses into a [`TapList`], and a
//! second, whose loads depend on nothing, fetches and filters. There is a list for each layout of texels.
//!
//! The four *corners* of a tap are in the order lower left, lower right, upper left, upper right.

use std::marker::PhantomData;

use bytemuck::Zeroable;

use super::address::{MipLevel, TexelPair};
use super::bound::Bound;
use super::request::Request;
use super::texels::Texels;
use super::wrap::NearCentre;
use simd::{F32, I32, Lanes, Mask, Simd, each};

/// Taps in a list: few enough to stay in the first-level cache, and to have a bit each in [`BlockEnds`].
pub const MAX_TAPS: usize = u64::BITS as usize;

/// The lanes whose lines are worth prefetching. The others of a quad mostly share them.
pub const OPPOSITE_CORNERS: u16 = 0x9999;
/// The same in a volume, where a probe has twice the addresses.
pub const FIRST_AND_LAST: u16 = 0x8001;

/// 2x2 texels for each lane, in one image or slice.
pub struct Tap<'a, S: Simd> {
    pub level: &'a MipLevel<S>,
    /// The columns and the rows.
    pub pairs: [TexelPair<S>; 2],
    /// For a 3D texture or an array.
    pub slice: Option<I32<S>>,
    /// The tap's share of the lookup.
    pub weight: F32<S>,
    /// The lanes whose texels must be right. Any other lane has no weight, or its result is not used.
    pub live: Mask<S>,
    /// Whether any of them filters linearly.
    pub any_linear: bool,
    /// Whether its pairs have the fractions of the tap before, as in the second slice of a probe.
    pub repeats_fractions: bool,
}

/// The first pass hands its taps to this, which runs the second whenever it runs out of room.
pub trait TapList<'a, S: Simd> {
    /// Where the texels of each lane's level start.
    type Image: Copy;
    /// Whether the lanes of one quad may be on different levels in one tap.
    const MIXES_LEVELS_IN_A_QUAD: bool;
    /// Whether a tap may name a slice or a layer.
    const HAS_SLICES: bool;
    /// Whether `tiled.rs` fills it where it can.
    const SERVES_TILED: bool = false;

    fn image(&self, bound: &Bound<'a>, level: &MipLevel<S>, face: usize) -> Self::Image;
    /// Flushes the list unless it can take this many more taps. It is apart from [`Self::push`] so that a loop over
    /// probes has no call in it, around which every vector register would be saved.
    fn make_room(&mut self, taps: u32);
    /// Adds a tap for which there is room. `TILED` is [`Bound::tiled`].
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, tap: &Tap<S>);
    /// Marks the latest tap as the last of its block. Each block has at least one.
    fn end_block(&mut self);
    /// Runs the second pass on the taps so far, and empties the list.
    fn flush(&mut self);
}

/// The taps of a list that are the last of their block.
#[derive(Clone, Copy, Default)]
pub struct BlockEnds(u64);

impl BlockEnds {
    /// Marks the last of a list of `taps` taps.
    #[inline(always)]
    pub fn mark_last(&mut self, taps: usize) {
        self.0 |= 1 << (taps - 1);
    }

    #[inline(always)]
    fn contains(self, tap: usize) -> bool {
        self.0 >> tap & 1 != 0
    }
}

/// The share of a tap's texels in the lookup.
#[derive(Clone, Copy, Zeroable)]
pub struct Weights {
    /// The [`TexelPair::fraction`] of the columns and, in the high half, of the rows.
    fractions: Lanes,
    whole: Lanes,
}

impl Weights {
    #[inline(always)]
    pub fn new<S: Simd>([columns, rows]: &[TexelPair<S>; 2], whole: F32<S>) -> Self {
        Self::packed(columns.fraction | (rows.fraction << 16), whole)
    }

    /// From [`Self::packed_fractions`].
    #[inline(always)]
    pub fn packed<S: Simd>(fractions: I32<S>, whole: F32<S>) -> Self {
        Self { fractions: fractions.lanes(), whole: whole.lanes() }
    }

    /// The same for a tap that is known to be the only one of its lookup.
    #[inline(always)]
    pub fn with_all_weight(&self) -> Self {
        Self { fractions: self.fractions, whole: Lanes([1.0_f32.to_bits(); _]) }
    }

    #[inline(always)]
    pub fn packed_fractions<S: Simd>(&self) -> I32<S> {
        I32::load(&self.fractions)
    }

    /// Of the right column and of the upper row.
    #[inline(always)]
    pub fn fractions<S: Simd>(&self) -> [I32<S>; 2] {
        [self.packed_fractions() & 0xFFFF, self.packed_fractions() >> 16]
    }

    /// The weight of all four texels together.
    #[inline(always)]
    pub fn whole<S: Simd>(&self) -> F32<S> {
        F32::load(&self.whole)
    }

    #[inline(always)]
    pub fn of_corners<S: Simd>(&self, near_centre: NearCentre) -> [F32<S>; 4] {
        self.of_corners_with(self.shares(near_centre))
    }

    /// The shares of the right column and of the upper row, from 0 to 1.
    #[inline(always)]
    pub fn shares<S: Simd>(&self, near_centre: NearCentre) -> [F32<S>; 2] {
        each!(axis in 2 => near_centre.weight(self.fractions()[axis]))
    }

    /// [`Self::of_corners`] from the [`Self::shares`].
    #[inline(always)]
    pub fn of_corners_with<S: Simd>(&self, shares: [F32<S>; 2]) -> [F32<S>; 4] {
        corner_weights(shares, self.whole())
    }
}

/// Divides `whole` among the corners, by the shares of the right column and of the upper row.
#[inline(always)]
pub fn corner_weights<S: Simd>([right, upper]: [F32<S>; 2], whole: F32<S>) -> [F32<S>; 4] {
    let columns = [right.one_minus(), right];
    let rows = [upper.one_minus() * whole, upper * whole];
    each!(corner in 4 => rows[corner / 2] * columns[corner % 2])
}

/// Combines the taps of a block.
pub trait Accumulator<S: Simd>: Copy {
    fn new(bound: &Bound, request: &Request) -> Self;
    /// Stores the result of a block, and starts over.
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize);
}

/// The state of the second pass, which a full list may interrupt in the middle of a block.
pub struct Filtering<'a, S, A> {
    pub bound: &'a Bound<'a>,
    pub request: &'a Request<'a>,
    texels: &'a mut Texels,
    block: usize,
    /// Made at the first tap, since vectors can be computed only within a kernel.
    accumulator: Option<A>,
    instruction_set: PhantomData<S>,
}

impl<'a, S: Simd, A: Accumulator<S>> Filtering<'a, S, A> {
    pub fn new(bound: &'a Bound<'a>, request: &'a Request<'a>, texels: &'a mut Texels) -> Self {
        Self { bound, request, texels, block: 0, accumulator: None, instruction_set: PhantomData }
    }

    /// Calls `add(accumulator, tap)` for each tap of a list in which each is a whole block.
    #[inline(always)]
    pub fn run_single_taps(&mut self, taps: usize, add: impl Fn(&mut A, usize)) {
        assert!(taps <= MAX_TAPS, "a list is flushed before it overflows");
        let first_block = self.block;
        for tap in 0..taps {
            let mut accumulator = A::new(self.bound, self.request);
            add(&mut accumulator, tap);
            accumulator.finish(self.bound, self.texels, first_block + tap);
        }
        self.block += taps;
    }

    /// Calls `add(accumulator, tap, block)` for each tap of a list, and finishes the blocks that end in it.
    #[inline(always)]
    pub fn run(&mut self, taps: usize, ends: BlockEnds, add: impl Fn(&mut A, usize, usize)) {
        assert!(taps <= MAX_TAPS, "a list is flushed before it overflows");
        // Local copies stay in registers.
        let mut block = self.block;
        let mut accumulator = match self.accumulator {
            Some(unfinished) => unfinished,
            None => A::new(self.bound, self.request),
        };
        for tap in 0..taps {
            add(&mut accumulator, tap, block);
            if ends.contains(tap) {
                accumulator.finish(self.bound, self.texels, block);
                block += 1;
            }
        }
        self.accumulator = Some(accumulator);
        self.block = block;
    }
}
