//! The memory of a buffer object.

use std::ops::{Deref, DerefMut};

use bytemuck::allocation::try_zeroed_vec;

use super::words::OutOfMemory;

/// Bytes that start at a multiple of [`BufferBytes::ALIGNMENT`], which programs rely on when they map a buffer.
#[derive(Debug, Default)]
pub struct BufferBytes {
    memory: Vec<u8>,
    start: usize,
}

impl BufferBytes {
    pub const ALIGNMENT: usize = 64;

    /// The system commits the pages as they are written, which it would not if the allocator did the aligning.
    pub fn zeroed(len: usize) -> Result<Self, OutOfMemory> {
        let mut memory: Vec<u8> = try_zeroed_vec(len.saturating_add(Self::ALIGNMENT)).map_err(|()| OutOfMemory)?;
        let start = Self::first_aligned(&memory);
        memory.truncate(start + len);
        Ok(Self { memory, start })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self, OutOfMemory> {
        let mut memory = Vec::new();
        memory.try_reserve_exact(bytes.len() + Self::ALIGNMENT)?;
        let start = Self::first_aligned(&memory);
        memory.resize(start, 0);
        memory.extend_from_slice(bytes);
        Ok(Self { memory, start })
    }

    fn first_aligned(memory: &[u8]) -> usize {
        memory.as_ptr().addr().wrapping_neg() % Self::ALIGNMENT
    }
}

impl Deref for BufferBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.memory[self.start..]
    }
}

impl DerefMut for BufferBytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.memory[self.start..]
    }
}
