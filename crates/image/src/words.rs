//! The memory of an image.

use std::ops::{Deref, DerefMut};

use bytemuck::allocation::try_zeroed_vec;

use simd::Lanes;
use system::prefer_huge_pages;

/// An allocation whose size the program chose has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<std::collections::TryReserveError> for OutOfMemory {
    fn from(_: std::collections::TryReserveError) -> Self {
        OutOfMemory
    }
}

/// Words that start on a cache line, so that neighbouring tiles share none and a vector is stored whole.
#[derive(Debug, Default)]
pub struct Words {
    memory: Vec<u32>,
    start: usize,
}

impl Words {
    /// The system commits the pages as they are written, which it would not if the allocator did the aligning.
    pub fn zeroed(len: usize) -> Result<Self, OutOfMemory> {
        const LINE: usize = align_of::<Lanes>();
        let mut memory: Vec<u32> = try_zeroed_vec(len + LINE / 4).map_err(|()| OutOfMemory)?;
        let start = memory.as_ptr().addr().wrapping_neg() % LINE / 4;
        memory.truncate(start + len);
        prefer_huge_pages(&mut memory);
        Ok(Self { memory, start })
    }
}

impl Deref for Words {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.memory[self.start..]
    }
}

impl DerefMut for Words {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.memory[self.start..]
    }
}

/// Bytes that can also be read as [`Words`], with some to spare.
#[derive(Debug, Default)]
pub struct Bytes {
    words: Words,
    len: usize,
}

impl Bytes {
    pub(super) fn zeroed(len: usize, spare_words: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { words: Words::zeroed(len.div_ceil(4) + spare_words)?, len })
    }

    pub fn words(&self) -> &[u32] {
        &self.words
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}

impl DerefMut for Bytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.len]
    }
}
