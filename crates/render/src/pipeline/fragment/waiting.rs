//! Opaque fragments that have passed their tests, and wait for their colours until it is known which of them are seen.
//!
//! The stencil and depth tests run in order, write and count, as for any fragment. Only colouring is put off. Each
//! waiting fragment replaces all that its samples hold in the same colour buffers, so of those in one sample only the
//! last has any effect. Going through the list backwards finds it, without a second look at depth.

use std::ops::Range;

use bytemuck::Zeroable;

use super::batch::{Batch, CAPACITY, SETUPS};
use super::plan::Plan;
use crate::index::masked;
use crate::pipeline::block::{BLOCKS_IN_TILE, Block};
use crate::pipeline::geometry::Primitive;
use crate::pipeline::memory::get_or_zeroed;
use crate::pipeline::raster::Setup;
use image::OutOfMemory;
use simd::LANES;
use system::Zeroed;

/// With this many blocks or triangles the list is coloured, so that it stays in the second-level cache.
const MOST_BLOCKS: usize = 16 * BLOCKS_IN_TILE;
const MOST_TRIANGLES: usize = 1024;

/// The samples of each block of a tile.
pub type TileSamples = [u64; BLOCKS_IN_TILE];

/// Where the varyings of a triangle are.
#[derive(Clone, Copy)]
pub struct Source {
    pub primitive: Primitive,
    /// Its chunk's number in the flush.
    pub chunk: u32,
}

#[derive(Clone, Copy)]
pub struct WaitingTriangle {
    pub setup: Setup,
    pub source: Source,
}

/// Blocks that share a plan.
#[derive(Clone, Copy)]
struct Span {
    first_block: usize,
    batch_key: u32,
}

#[derive(Zeroable)]
struct Coverage(TileSamples);

#[derive(Default)]
pub struct Waiting {
    /// A bit for each colour buffer that they all write.
    pub buffers: u32,
    /// Whether any of their draws may pass the loop limit, and so leave samples as they are.
    may_fail: bool,
    /// Whether any sample has more than one of them.
    overlaps: bool,
    /// In order. Their setups are numbers in `triangles`.
    blocks: Vec<Block>,
    triangles: Vec<WaitingTriangle>,
    spans: Vec<Span>,
    /// The samples that they cover. While they are coloured, it has those of the spans that are done.
    covered: Option<Zeroed<Coverage>>,
    /// For each setup of the batch that is being tested.
    sources: Vec<Source>,
    /// The number in that batch of the last of `triangles`, if it is there.
    last_setup: Option<usize>,
}

impl Waiting {
    /// Allocates all that the list may need.
    pub fn prepare(&mut self) -> Result<(), OutOfMemory> {
        if !self.is_empty() {
            // A panic has ended the last tile.
            *self = Self::default();
        }
        // After a look at `is_full`, the rest of a batch and a vector of triangles may still come.
        self.blocks.try_reserve_exact(MOST_BLOCKS + CAPACITY + LANES * BLOCKS_IN_TILE)?;
        self.triangles.try_reserve_exact(MOST_TRIANGLES + CAPACITY + LANES)?;
        self.spans.try_reserve_exact(MOST_TRIANGLES + CAPACITY + LANES)?;
        self.sources.clear();
        self.sources.try_reserve_exact(SETUPS)?;
        get_or_zeroed(&mut self.covered).map(drop)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.blocks.len() >= MOST_BLOCKS || self.triangles.len() >= MOST_TRIANGLES
    }

    /// Whether the list has to be coloured before the fragments of this plan are drawn.
    #[inline(always)]
    pub fn comes_before(&self, plan: &Plan) -> bool {
        !self.is_empty() && if plan.waits { plan.buffers != self.buffers } else { plan.buffers & self.buffers != 0 }
    }

    /// Notes the triangles that have the setups of the batch from `first_setup` on. From 0 on, it is a new batch.
    #[inline(always)]
    pub fn expect(&mut self, first_setup: usize, primitives: &[Primitive], chunk: usize) {
        if first_setup == 0 {
            self.sources.clear();
            self.last_setup = None;
        }
        debug_assert_eq!(self.sources.len(), first_setup, "a batch has one plan");
        self.sources.extend(primitives.iter().map(|&primitive| Source { primitive, chunk: chunk as u32 }));
    }

    /// Takes the blocks of a batch, which have passed their tests.
    #[inline(always)]
    pub fn take(&mut self, batch: &Batch, plan: &Plan) {
        let batch_key = plan.command.batch_key;
        if self.spans.last().is_none_or(|span| span.batch_key != batch_key) {
            self.spans.push(Span { first_block: self.blocks.len(), batch_key });
            self.buffers = plan.buffers;
            self.may_fail |= plan.may_fail();
        }
        let covered = &mut self.covered.as_mut().expect("the list is prepared").0;
        let first_triangle = self.triangles.len();
        let mut old_numbers = [0; _];
        let mut setups = Renumbering::after(self.last_setup, &mut old_numbers);
        let mut overlap = 0;
        let first_block = self.blocks.len();
        self.blocks.extend_from_slice(batch.blocks());
        for block in &mut self.blocks[first_block..] {
            overlap |= covered[block.place()] & block.samples;
            covered[block.place()] |= block.samples;
            block.set_setup(first_triangle + setups.count_with(block.setup()) - 1);
        }
        self.overlaps |= overlap != 0;
        self.last_setup = Some(setups.last);
        let triangle =
            |setup| WaitingTriangle { setup: batch.setups[masked(setup, SETUPS)], source: self.sources[setup] };
        self.triangles.extend(setups.old_numbers().map(triangle));
    }

    /// Whether all these samples of every block are sure to be replaced.
    #[inline(always)]
    pub fn fills_tile(&self, samples: u64) -> bool {
        let covered = &self.covered.as_ref().expect("the list is prepared").0;
        self.blocks.len() >= BLOCKS_IN_TILE
            && !self.may_fail
            && covered.iter().fold(samples, |all, &own| all & own) == samples
    }

    /// Starts on the colours. [`Self::pop_visible`] then hands out the spans.
    #[inline(always)]
    pub fn start_coloring(&mut self) {
        self.covered_mut().fill(0);
    }

    #[inline(always)]
    pub fn covered_mut(&mut self) -> &mut TileSamples {
        &mut self.covered.as_mut().expect("the list is prepared").0
    }

    /// The command of a triangle in the last span, unless all spans are done.
    #[inline(always)]
    pub fn last_command(&self) -> Option<u16> {
        let first_block = self.blocks[self.spans.last()?.first_block];
        Some(self.triangles[first_block.setup()].source.primitive.command)
    }

    /// Takes the samples that later fragments hide out of the last span, and returns the blocks that are left of it.
    /// They are good until [`Self::end_span`].
    #[inline(always)]
    pub fn pop_visible(&mut self) -> Range<usize> {
        let first = self.spans.last().expect("a span is left").first_block;
        let end = self.blocks.len();
        if !self.overlaps {
            return first..end;
        }
        let covered = &mut self.covered.as_mut().expect("the list is prepared").0;
        let blocks = &mut self.blocks[first..];
        let first_block = blocks[0];
        let mut kept = blocks.len();
        for index in (0..blocks.len()).rev() {
            let mut block = blocks[index];
            let hidden = covered[block.place()];
            covered[block.place()] = hidden | block.samples;
            block.samples &= !hidden;
            // A hidden block is written too, and then overwritten. That takes no branch.
            blocks[kept - 1] = block;
            kept -= usize::from(block.samples != 0);
        }
        if kept > 0 {
            blocks[0] = first_block;
        }
        first + kept..end
    }

    /// The first block of the last span, with all its samples, if [`Self::pop_visible`] has left none.
    #[inline(always)]
    pub fn first_of_span(&self) -> Range<usize> {
        let first = self.spans.last().expect("a span is left").first_block;
        first..first + 1
    }

    /// Fills a batch with some blocks, and calls `admit` with each of their triangles and its number in the batch.
    #[inline(always)]
    pub fn fill(&self, blocks: Range<usize>, batch: &mut Batch, mut admit: impl FnMut(&Source, usize)) {
        let mut old_numbers = [0; _];
        let mut triangles = Renumbering::after(None, &mut old_numbers);
        batch.len = blocks.len();
        for (own, block) in batch.blocks.iter_mut().zip(&self.blocks[blocks]) {
            *own = *block;
            own.set_setup(triangles.count_with(block.setup()) - 1);
        }
        for (setup, triangle) in triangles.old_numbers().enumerate() {
            let triangle = &self.triangles[triangle];
            *batch.setup_mut(setup) = triangle.setup;
            admit(&triangle.source, setup);
        }
    }

    #[inline(always)]
    pub fn end_span(&mut self) {
        let span = self.spans.pop().expect("a span is left");
        self.blocks.truncate(span.first_block);
    }

    /// Starts over, once all spans are done.
    #[inline(always)]
    pub fn end_coloring(&mut self) {
        if std::mem::take(&mut self.overlaps) {
            self.covered_mut().fill(0);
        }
        self.triangles.clear();
        self.may_fail = false;
    }
}

/// Counts the primitives of a batch's worth of blocks, in which those of one primitive lie together. No branch depends
/// on where a primitive ends.
struct Renumbering<'a> {
    /// The old number of each, after that of the one before them. They lie elsewhere, so that the other fields can stay
    /// in registers.
    old_numbers: &'a mut [u16; 2 * CAPACITY],
    count: usize,
    last: usize,
}

impl<'a> Renumbering<'a> {
    /// The primitive of the number `last` has been counted before.
    #[inline(always)]
    fn after(last: Option<usize>, old_numbers: &'a mut [u16; 2 * CAPACITY]) -> Self {
        Self { old_numbers, count: 0, last: last.unwrap_or(usize::MAX) }
    }

    /// The primitives so far, with that of the next block.
    #[inline(always)]
    fn count_with(&mut self, number: usize) -> usize {
        self.count += usize::from(number != self.last);
        self.last = number;
        self.old_numbers[masked(self.count, 2 * CAPACITY)] = number as u16;
        self.count
    }

    #[inline(always)]
    fn old_numbers(&self) -> impl Iterator<Item = usize> {
        self.old_numbers[1..=self.count].iter().map(|&number| number.into())
    }
}
