//! Large working space that costs only as much as is used of it.

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::Zeroable;

/// From this size on, a value gets pages of its own.
const LEAST_MAPPED_BYTES: usize = 64 << 10;
/// Any page is aligned to this.
const SMALLEST_PAGE: usize = 4096;

/// An owned value that starts as zeros.
///
/// The allocator would clear it byte by byte, which touches every page. So a large value is mapped instead, and the
/// system clears only the pages that are used.
pub struct Zeroed<T: Zeroable> {
    value: NonNull<T>,
    is_mapped: bool,
}

// SAFETY: it owns its value, as a `Box` does.
unsafe impl<T: Zeroable + Send> Send for Zeroed<T> {}
// SAFETY: a shared reference to it gives only a shared reference to the value.
unsafe impl<T: Zeroable + Sync> Sync for Zeroed<T> {}

impl<T: Zeroable> Zeroed<T> {
    /// Returns `None` if there is not enough memory.
    pub fn try_new() -> Option<Self> {
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= SMALLEST_PAGE) };
        if size_of::<T>() >= LEAST_MAPPED_BYTES
            && let Some(pages) = map(size_of::<T>())
        {
            return Some(Self { value: pages.cast(), is_mapped: true });
        }
        // Where the system has no more pages, the allocator may still have some that the program has freed.
        // SAFETY: the size is not zero.
        let memory = NonNull::new(unsafe { alloc::alloc_zeroed(Layout::new::<T>()) })?;
        Some(Self { value: memory.cast(), is_mapped: false })
    }
}

fn map(len: usize) -> Option<NonNull<u8>> {
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping overlaps nothing.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), len, protection, flags, -1, 0) };
    if start == libc::MAP_FAILED { None } else { NonNull::new(start.cast()) }
}

impl<T: Zeroable> Deref for Zeroed<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the value is aligned and allocated, and began as zeros, which are a valid `T`.
        unsafe { self.value.as_ref() }
    }
}

impl<T: Zeroable> DerefMut for Zeroed<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`, and nothing else refers to the value.
        unsafe { self.value.as_mut() }
    }
}

impl<T: Zeroable> Drop for Zeroed<T> {
    fn drop(&mut self) {
        // SAFETY: the value is valid and is not used again, and `try_new` got its memory in the same way.
        unsafe {
            self.value.drop_in_place();
            if self.is_mapped {
                libc::munmap(self.value.as_ptr().cast(), size_of::<T>());
            } else {
                alloc::dealloc(self.value.as_ptr().cast(), Layout::new::<T>());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Zeroable)]
    #[repr(align(256))]
    struct Aligned<const BYTES: usize>([u8; BYTES]);

    fn check<const BYTES: usize>() {
        for _ in 0..4 {
            let mut value = Zeroed::<Aligned<BYTES>>::try_new().unwrap();
            assert_eq!((&raw const *value).addr() % 256, 0);
            assert!(value.0.iter().all(|&byte| byte == 0));
            value.0.fill(0xFF);
        }
    }

    #[test]
    fn a_value_is_aligned_and_zero_even_in_memory_that_was_used() {
        check::<1000>();
        check::<{ LEAST_MAPPED_BYTES + 1000 }>();
    }
}
