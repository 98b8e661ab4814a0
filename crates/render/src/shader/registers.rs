//! The working memory of one thread's shaders.

use std::cell::Cell;

use image::OutOfMemory;
use simd::Lanes;

use super::Executable;
use super::compaction::Compaction;
use super::loop_counter::LoopCounter;
use super::mask::LaneMask;
use crate::unshared::Unshared;

/// The vectors of a register, and so the most that one run takes.
pub const VECTORS: usize = crate::sampler::MAX_VECTORS;

/// The number of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub(super) u32);

impl Register {
    pub fn numbered(number: usize) -> Self {
        Self(number as u32)
    }

    #[inline(always)]
    pub(super) fn number(self) -> usize {
        self.0 as usize
    }

    /// The register that comes `count` after this one.
    pub(super) fn after(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

#[derive(Default)]
pub struct Registers {
    pub(super) vectors: Vec<[Lanes; VECTORS]>,
    pub(super) scalars: Unshared<u32>,
    /// For each open block, the lanes that wait for it to end.
    pub(super) waiting: Unshared<LaneMask>,
    pub(super) loop_counter: LoopCounter,
    pub(super) compaction: Compaction,
    pub(super) scratch: jit::Scratch,
}

impl Registers {
    /// Makes room for this shader, before its inputs are filled in.
    #[inline]
    pub fn reserve(&mut self, executable: &Executable) -> Result<(), OutOfMemory> {
        self.reserve_first(executable.tape.register_count)?;
        self.scalars.grow(executable.tape.scalar_count)?;
        self.waiting.grow(executable.tape.depth)
    }

    /// Makes room for the registers below this number.
    #[inline]
    pub fn reserve_first(&mut self, count: usize) -> Result<(), OutOfMemory> {
        grow(&mut self.vectors, count)
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> &[Lanes; VECTORS] {
        &self.vectors[register.0 as usize]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Register) -> &mut [Lanes; VECTORS] {
        &mut self.vectors[register.0 as usize]
    }

    #[inline(always)]
    pub(super) fn shared(&mut self) -> SharedRegisters<'_> {
        SharedRegisters { vectors: Cell::from_mut(&mut self.vectors[..]).as_slice_of_cells(), scalars: &self.scalars }
    }
}

#[inline]
fn grow<T: Clone + Default>(items: &mut Vec<T>, length: usize) -> Result<(), OutOfMemory> {
    if items.len() < length {
        items.try_reserve_exact(length - items.len())?;
        items.resize(length, T::default());
    }
    Ok(())
}

/// The registers as cells, so that a step's target may also be one of its operands.
#[derive(Clone, Copy)]
pub(super) struct SharedRegisters<'a> {
    vectors: &'a [Cell<[Lanes; VECTORS]>],
    pub scalars: &'a [u32],
}

pub(super) type RegisterCells = [Cell<Lanes>; VECTORS];

impl<'a> SharedRegisters<'a> {
    #[inline(always)]
    pub fn get(self, register: Register) -> &'a RegisterCells {
        self.vectors[register.0 as usize].as_array_of_cells()
    }
}
