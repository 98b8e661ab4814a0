//! What lies between the two passes of a lookup.
//!
//! From a coordinate to a filtered texel is a chain of some 130 cycles with a cache miss in the middle, and too many
//! instructions for a CPU to overlap one tap with the next. So one pass works out addresses into a [`TapList`], and a
//! second, whose loads depend on nothing, fetches and filters. There is a list for each layout of texels.

use std::marker::PhantomData;

use bytemuck::Zeroable;

use super::Texels;
use super::address::{FRACTION_BITS, Level, Span};
use super::bound::Bound;
use simd::{F32, I32, Lanes, Mask, Simd, each};

/// Taps in a list: few enough to stay in the first-level cache.
pub const CAPACITY: usize = 64;

/// The four texels of a tap, in one image or slice.
pub struct Site<'a, S: Simd> {
    pub level: &'a Level<S>,
    pub spans: [Span<S>; 2],
    /// For a 3D texture.
    pub slice: Option<I32<S>>,
    /// The lanes whose result is used.
    pub live: Mask<S>,
    /// Whether any of them filters linearly.
    pub linear: bool,
}

/// The first pass hands its taps to this, which runs the second whenever it is full.
pub trait TapList<'a, S: Simd> {
    /// Where the texels of each quad's level start.
    type Image: Copy;

    fn image(bound: &Bound<'a>, level: &Level<S>, face: usize) -> Self::Image;
    /// `TILED` is [`Bound::tiled`].
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, site: &Site<S>, weight: F32<S>);
    /// After at least one tap.
    fn end_block(&mut self);
    fn flush(&mut self);
}

/// The share of a tap's texels in the lookup.
#[derive(Clone, Copy, Zeroable)]
pub struct Weights {
    /// Of the second column and, in the high half, of the second row, with [`FRACTION_BITS`].
    fractions: Lanes,
    whole: Lanes,
}

impl Weights {
    #[inline(always)]
    pub fn new<S: Simd>(spans: &[Span<S>; 2], whole: F32<S>) -> Self {
        Self { fractions: (spans[0].fraction | (spans[1].fraction << 16)).lanes(), whole: whole.lanes() }
    }

    #[inline(always)]
    pub fn packed_fractions<S: Simd>(&self) -> I32<S> {
        I32::load(&self.fractions)
    }

    #[inline(always)]
    pub fn fractions<S: Simd>(&self) -> [I32<S>; 2] {
        [self.packed_fractions() & 0xFFFF, self.packed_fractions() >> 16]
    }

    #[inline(always)]
    pub fn whole<S: Simd>(&self) -> F32<S> {
        F32::load(&self.whole)
    }

    /// By row and column.
    #[inline(always)]
    pub fn of_corners<S: Simd>(&self) -> [[F32<S>; 2]; 2] {
        let [right, upper] =
            each!(axis in 2 => self.fractions()[axis].to_float() * (1.0 / (1 << FRACTION_BITS) as f32));
        let rows = [upper.one_minus() * self.whole(), upper * self.whole()];
        each!(row in 2 => [rows[row] * right.one_minus(), rows[row] * right])
    }
}

/// Combines the taps of a block.
pub trait Accumulator<S: Simd>: Copy {
    fn new(bound: &Bound) -> Self;
    /// Ends a block, and starts over.
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize);
}

/// The state of the second pass, which a full list may interrupt in the middle of a block.
pub struct Filtering<'a, S, A> {
    pub bound: &'a Bound<'a>,
    texels: &'a mut Texels,
    block: usize,
    accumulator: Option<A>,
    level: PhantomData<S>,
}

impl<'a, S: Simd, A: Accumulator<S>> Filtering<'a, S, A> {
    pub fn new(bound: &'a Bound<'a>, texels: &'a mut Texels) -> Self {
        Self { bound, texels, block: 0, accumulator: None, level: PhantomData }
    }

    /// Calls `add(accumulator, tap, block)` for each tap. Bit `tap` of `ends` is set for the last of a block.
    #[inline(always)]
    pub fn run(&mut self, taps: usize, ends: u64, add: impl Fn(&mut A, usize, usize)) {
        let mut block = self.block;
        let mut accumulator = match self.accumulator {
            Some(unfinished) => unfinished,
            None => A::new(self.bound),
        };
        for tap in 0..taps.min(CAPACITY) {
            add(&mut accumulator, tap, block);
            if ends >> tap & 1 != 0 {
                accumulator.finish(self.bound, self.texels, block);
                block += 1;
            }
        }
        (self.accumulator, self.block) = (Some(accumulator), block);
    }
}
