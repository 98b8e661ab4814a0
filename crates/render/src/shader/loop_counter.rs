//! Counts the rounds of all loops for each lane by itself, so that the limit does not depend on a lane's company.

use arrayvec::ArrayVec;

use super::mask::LaneMask;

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
}

impl Default for LoopCounter {
    fn default() -> Self {
        Self { bits: [LaneMask::NONE; BITS], used: 0, rounds: 0, backlog: ArrayVec::new() }
    }
}

impl LoopCounter {
    pub fn reset(&mut self) {
        self.used = 0;
        self.rounds = 0;
        self.backlog.clear();
    }

    #[inline(always)]
    pub fn count_round(&mut self, lanes: LaneMask) {
        self.rounds += 1;
        if self.backlog.is_full() {
            self.catch_up();
        }
        self.backlog.push(lanes);
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        while let Some(lanes) = self.backlog.pop() {
            self.add_one(lanes);
        }
    }

    #[inline(always)]
    fn add_one(&mut self, lanes: LaneMask) {
        let mut carry = lanes;
        for bit in &mut self.bits[..self.used] {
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
    pub fn masks_mut(&mut self) -> &mut [LaneMask] {
        self.catch_up();
        &mut self.bits[..self.used]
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
