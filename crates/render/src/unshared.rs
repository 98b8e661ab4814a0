//! Short lists that one thread writes all the time.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};
use image::OutOfMemory;

/// Two lines of the cache, since some CPUs fetch them in pairs.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(128))]
struct Lines([u8; 128]);

/// A list that has its lines of the cache to itself. One thread allocates the working space of all, so their plain lists
/// would lie side by side, and each write would take the line away from another core.
#[derive(Default)]
pub struct Unshared<T> {
    lines: Vec<Lines>,
    items: PhantomData<T>,
}

impl<T: Pod> Unshared<T> {
    /// Adds zeros until it has at least this many items.
    #[inline]
    pub fn grow(&mut self, len: usize) -> Result<(), OutOfMemory> {
        let missing = len.div_ceil(size_of::<Lines>() / size_of::<T>()).saturating_sub(self.lines.len());
        if missing > 0 {
            system::extend_zeroed(&mut self.lines, missing)?;
        }
        Ok(())
    }
}

impl<T: Pod> Deref for Unshared<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.lines)
    }
}

impl<T: Pod> DerefMut for Unshared<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.lines)
    }
}
