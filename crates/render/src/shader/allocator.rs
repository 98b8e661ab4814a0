//! Hands out registers in one walk through a shader, and takes each back after its last use.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Register;

#[derive(Default)]
pub(super) struct Allocator {
    /// For each register, the last position at which it is needed.
    ends: Vec<usize>,
    /// The registers in use, by the end that they were handed out with. That may have been put off since.
    in_use: BinaryHeap<Reverse<(usize, Register)>>,
    /// The latest one is taken first, since it is the most likely to be in the cache.
    free: Vec<Register>,
}

impl Allocator {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// A register that is needed up to the position `end`.
    pub fn take(&mut self, end: usize) -> Register {
        let register = self.free.pop().unwrap_or_else(|| self.take_for_good(1));
        self.ends[register.0 as usize] = end;
        self.in_use.push(Reverse((end, register)));
        register
    }

    /// The first of `count` consecutive registers that are never taken back.
    pub fn take_for_good(&mut self, count: usize) -> Register {
        let first = Register(self.ends.len() as u32);
        self.ends.resize(self.ends.len() + count, usize::MAX);
        first
    }

    /// Keeps a register that is in use until `end` at least.
    pub fn keep(&mut self, register: Register, end: usize) {
        let known_end = &mut self.ends[register.0 as usize];
        *known_end = end.max(*known_end);
    }

    /// Takes back the registers that nothing after this position needs.
    pub fn release_through(&mut self, position: usize) {
        while let Some(&Reverse((first_end, register))) = self.in_use.peek()
            && first_end <= position
        {
            self.in_use.pop();
            match self.ends[register.0 as usize] {
                end if end > position => self.in_use.push(Reverse((end, register))),
                _ => self.free.push(register),
            }
        }
    }
}
