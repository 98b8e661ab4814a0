//! Counts the rounds of all loops for each lane by itself, so that the limit does not depend on a lane's company.

use super::mask::LaneMask;

/// Enough for the greatest limit, which a helper lane can pass fourfold by following each other lane of its quad.
const BITS: usize = 36;
/// A lane has run long once it has gone round this power of two times.
const LONG_RUN_BIT: usize = 10;

/// A binary number for each lane, kept as one mask for each of its bits. Adding one to many lanes is then a few masks'
/// worth of work.
pub(super) struct LoopCounter {
    /// The least bit first. Those from `used` up count as zero.
    bits: [LaneMask; BITS],
    used: usize,
    /// The rounds that any lane has gone, which no single count exceeds.
    rounds: u64,
}

impl Default for LoopCounter {
    fn default() -> Self {
        Self { bits: [LaneMask::NONE; BITS], used: 0, rounds: 0 }
    }
}

impl LoopCounter {
    pub fn reset(&mut self) {
        self.used = 0;
        self.rounds = 0;
    }

    #[inline]
    pub fn count_round(&mut self, lanes: LaneMask) {
        self.rounds += 1;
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

    /// The lanes that have gone round 1,024 times or more.
    #[inline]
    pub fn long_runners(&self) -> LaneMask {
        self.bits[..self.used].iter().skip(LONG_RUN_BIT).fold(LaneMask::NONE, |lanes, &bit| lanes | bit)
    }

    /// The lanes that have gone round more often than this.
    #[inline]
    pub fn above(&self, limit: u32) -> LaneMask {
        let limit = u64::from(limit);
        if self.rounds <= limit || limit >> self.used != 0 {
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
