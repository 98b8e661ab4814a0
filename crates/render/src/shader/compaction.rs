//! Closes up the lanes that are still in a loop, so that they take fewer vectors.
//!
//! A vector without an active lane costs nothing, which is enough where neighbours leave a loop together. Where they do
//! not, the lanes of the emptiest vectors trade places with idle lanes of the others, in every register that the loop
//! carries and in every mask. They trade back when the loop ends, so nothing outside it can tell.
//!
//! Nobody knows how many rounds are to come. So lanes move once the rounds so far have wasted what moving them costs,
//! which at worst doubles that waste.

use std::ops::Range;

use arrayvec::ArrayVec;
use simd::{LANES, Lanes};

use super::mask::LaneMask;
use super::tape::Depth;
use super::{Register, VECTORS};

const QUAD: usize = 4;
/// The most trades in one run of a loop.
const MAX_TRADES: usize = VECTORS * LANES;

/// What moving lanes there and back costs, in the units of [`Step::cost`](super::tape::Step::cost): at all, for each
/// trade, and for each register in a trade.
const FIXED_COST: usize = 600;
const TRADE_COST: usize = 48;
const REGISTER_COST: usize = 5;

/// A loop whose lanes can move.
#[derive(Debug)]
pub(super) struct MovableLoop {
    /// All that the loop reads or assigns, and that does not begin in its body.
    pub carried: Box<[Register]>,
    /// Of one round, for one vector.
    pub cost: usize,
    pub has_lookups: bool,
}

/// Two lanes, or the first lanes of two quads.
type Trade = [u8; 2];

/// The lanes that have moved. Only one loop at a time has any.
#[derive(Default)]
pub(super) struct Compaction {
    /// The depth of that loop, and its place in the tape's list.
    owner: Option<(Depth, usize)>,
    trades: ArrayVec<Trade, MAX_TRADES>,
    /// The lanes that move together: one, or a quad.
    width: usize,
    /// What closing up would have saved since it was last done.
    waste: usize,
}

impl Compaction {
    pub fn reset(&mut self) {
        self.owner = None;
        self.trades.clear();
        self.waste = 0;
    }

    /// Notes that these lanes start again after so many rounds, and tells whether to close them up.
    #[inline(always)]
    pub fn is_due(&mut self, movable: &MovableLoop, occupied: LaneMask, width: usize, rounds: u32) -> bool {
        let vector_count = occupied.vectors().bits().count_ones() as usize;
        let lanes = occupied.0.count_ones() as usize;
        let spare_vectors = vector_count - lanes.div_ceil(LANES);
        if spare_vectors == 0 {
            return false;
        }
        self.waste += spare_vectors * movable.cost * rounds as usize;
        // The emptiest vectors have no more than their share of the lanes.
        let trades = || lanes * spare_vectors / (vector_count * width);
        self.waste >= FIXED_COST
            && self.waste >= FIXED_COST + trades() * (TRADE_COST + REGISTER_COST * movable.carried.len())
    }

    /// Chooses trades that empty as many vectors as can be, and returns their numbers.
    #[inline(never)]
    pub fn plan(&mut self, owner: (Depth, usize), occupied: LaneMask, width: usize) -> Range<usize> {
        let first = self.trades.len();
        self.waste = 0;
        if *self.owner.get_or_insert(owner) != owner {
            return first..first;
        }
        self.width = width;
        let masks = occupied.as_vectors();
        let mut fullest_first: [usize; VECTORS] = std::array::from_fn(|vector| vector);
        fullest_first.sort_unstable_by_key(|&vector| masks[vector].count_zeros());
        let (kept, emptied) = fullest_first.split_at((occupied.0.count_ones() as usize).div_ceil(LANES));

        let firsts: u128 = if width == QUAD { 0x1111 } else { 0xFFFF };
        let places = |vectors: &[usize]| vectors.iter().fold(0, |places, vector| places | firsts << (vector * LANES));
        let mut movers = places(emptied) & occupied.0;
        let mut holes = places(kept) & !occupied.0;
        while movers != 0 && !self.trades.is_full() {
            self.trades.push([movers, holes].map(|places| places.trailing_zeros() as u8));
            movers &= movers - 1;
            holes &= holes - 1;
        }
        first..self.trades.len()
    }

    /// If the block that ends at this depth is the loop whose lanes have moved, its place in the tape's list. The trades
    /// are then those that put them back.
    #[inline(always)]
    pub fn reverse_at(&mut self, depth: Depth) -> Option<(usize, Range<usize>)> {
        let (_, number) = self.owner.take_if(|&mut (owner, _)| owner == depth)?;
        self.trades.reverse();
        Some((number, 0..self.trades.len()))
    }

    pub fn trade_in_register(&self, trades: Range<usize>, register: &mut [Lanes; VECTORS]) {
        let words: &mut [u32; VECTORS * LANES] = bytemuck::cast_mut(register);
        let trades = self.trades[trades].iter().map(|trade| trade.map(usize::from));
        if self.width == QUAD {
            let (quads, _) = words.as_chunks_mut::<QUAD>();
            trades.for_each(|[a, b]| quads.swap(a / QUAD, b / QUAD));
        } else {
            trades.for_each(|[a, b]| words.swap(a, b));
        }
    }

    pub fn trade_in_mask(&self, trades: Range<usize>, mask: &mut LaneMask) {
        if mask.is_empty() || (!*mask).is_empty() {
            return;
        }
        let together = (1 << self.width) - 1;
        for &[a, b] in &self.trades[trades] {
            let differing = (mask.0 >> a ^ mask.0 >> b) & together;
            mask.0 ^= differing << a | differing << b;
        }
    }
}

impl MovableLoop {
    /// How many lanes move together, and those that are taken then. Derivatives need their quads whole, and lookups are
    /// faster for them.
    #[inline(always)]
    pub fn occupied(&self, active: LaneMask, takes_derivatives: bool) -> (usize, LaneMask) {
        if takes_derivatives || self.has_lookups { (QUAD, active.whole_quads()) } else { (1, active) }
    }
}
