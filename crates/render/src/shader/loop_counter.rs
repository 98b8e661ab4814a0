//! Counts the rounds of all loops for each lane by itself, so that the limit does not depend on a lane's company.

use arrayvec::ArrayVec;
use simd::{LANES, Lanes};

use super::VECTORS;
use super::mask::{LaneMask, VectorSet};

/// Enough for the greatest limit, which a helper lane can pass fourfold by following each other lane of its quad.
const BITS: usize = 36;
/// A lane has run long once it has gone round this power of two times.
const LONG_RUN_BIT: usize = 10;

/// Rounds are only noted until there are this many, and most runs end before that.
const BACKLOG: usize = 128;

/// A binary number for each lane, kept as one mask for each of its bits. Adding one to many lanes is then a few masks'
/// worth of work.
pub(super) struct LoopCounter {
    /// The least bit first. Those from `used` up count as zero.
    bits: [LaneMask; BITS],
    used: usize,
    /// The rounds that any lane has gone, which no single count exceeds.
    rounds: u64,
    /// The lanes of the rounds that the bits do not count yet.
    backlog: ArrayVec<LaneMask, BACKLOG>,
    /// More rounds that they do not count yet, as a number for each lane.
    numbers: Option<[Lanes; VECTORS]>,
}

impl Default for LoopCounter {
    fn default() -> Self {
        Self { bits: [LaneMask::NONE; BITS], used: 0, rounds: 0, backlog: ArrayVec::new(), numbers: None }
    }
}

impl LoopCounter {
    pub fn reset(&mut self) {
        self.used = 0;
        self.rounds = 0;
        self.backlog.clear();
        self.numbers = None;
    }

    #[inline(always)]
    pub fn count_round(&mut self, lanes: LaneMask) {
        self.rounds += 1;
        if self.backlog.is_full() {
            self.count_backlog();
        }
        self.backlog.push(lanes);
    }

    /// Counts a number of rounds for each lane of these vectors. None is above `most`, which [`Self::room_below`] allowed.
    #[inline(always)]
    pub fn count_rounds(&mut self, rounds: &[Lanes; VECTORS], vectors: VectorSet, most: u32) {
        self.rounds += u64::from(most);
        let numbers = self.numbers.get_or_insert_default();
        for vector in vectors {
            let sums = &mut numbers[vector].0;
            *sums = std::array::from_fn(|lane| sums[lane].wrapping_add(rounds[vector].0[lane]));
        }
    }

    /// How many more rounds all lanes can go without passing a limit.
    #[inline(always)]
    pub fn room_below(&self, limit: u32) -> u32 {
        u64::from(limit).saturating_sub(self.rounds) as u32
    }

    /// How many more rounds all lanes can go before one has run long.
    #[inline(always)]
    pub fn room_in_short_run(&self) -> u32 {
        self.room_below((1 << LONG_RUN_BIT) - 1)
    }

    #[inline(never)]
    fn count_backlog(&mut self) {
        while let Some(lanes) = self.backlog.pop() {
            self.add_power_of_two(0, lanes);
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        self.count_backlog();
        let Some(numbers) = &self.numbers else { return };
        let numbers: [u32; VECTORS * LANES] = bytemuck::cast(*numbers);
        self.numbers = None;
        let all_bits = numbers.iter().fold(0, |bits, number| bits | number);
        for power in (0..u32::BITS as usize).filter(|power| all_bits >> power & 1 == 1) {
            let lanes = numbers.iter().rev().fold(0, |lanes, number| lanes << 1 | u128::from(number >> power & 1));
            self.add_power_of_two(power, LaneMask(lanes));
        }
    }

    #[inline(always)]
    fn add_power_of_two(&mut self, power: usize, lanes: LaneMask) {
        while self.used < power {
            self.bits[self.used] = LaneMask::NONE;
            self.used += 1;
        }
        let mut carry = lanes;
        for bit in &mut self.bits[power..self.used] {
            let sum = LaneMask(bit.0 ^ carry.0);
            carry = carry & *bit;
            *bit = sum;
            if carry.is_empty() {
                return;
            }
        }
        self.bits[self.used] = carry;
        self.used += 1;
    }

    /// All that it knows of each lane.
    pub fn of_lanes_mut(&mut self) -> (&mut [LaneMask], Option<&mut [Lanes; VECTORS]>) {
        self.count_backlog();
        (&mut self.bits[..self.used], self.numbers.as_mut())
    }

    /// The lanes that have gone round 1,024 times or more.
    #[inline(always)]
    pub fn long_runners(&mut self) -> LaneMask {
        if self.rounds >> LONG_RUN_BIT == 0 {
            return LaneMask::NONE;
        }
        self.catch_up();
        self.bits[..self.used].iter().skip(LONG_RUN_BIT).fold(LaneMask::NONE, |lanes, &bit| lanes | bit)
    }

    /// The lanes that have gone round more often than this.
    #[inline(always)]
    pub fn above(&mut self, limit: u32) -> LaneMask {
        let limit = u64::from(limit);
        if self.rounds <= limit {
            return LaneMask::NONE;
        }
        self.catch_up();
        if limit >> self.used != 0 {
            return LaneMask::NONE;
        }
        // Each higher bit in which the two numbers differ overrules the lower ones.
        let mut above = LaneMask::NONE;
        for (place, &bit) in self.bits[..self.used].iter().enumerate() {
            above = if limit >> place & 1 == 1 { above & bit } else { above | bit };
        }
        above
    }
}
