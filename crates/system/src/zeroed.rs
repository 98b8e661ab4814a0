//! Large working space that costs only as much as is used of it.

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::Zeroable;

/// A value on the heap that starts as zeros.
///
/// A `Box` of a type with a vector's alignment is cleared byte by byte, which touches every page. This asks for bytes
/// without alignment, for which the allocator hands out fresh pages as they are, and aligns the value itself.
pub struct Zeroed<T: Zeroable> {
    allocation: NonNull<u8>,
    value: NonNull<T>,
}

// SAFETY: it owns its value, as a `Box` does.
unsafe impl<T: Zeroable + Send> Send for Zeroed<T> {}
// SAFETY: a shared reference to it gives only a shared reference to the value.
unsafe impl<T: Zeroable + Sync> Sync for Zeroed<T> {}

impl<T: Zeroable> Zeroed<T> {
    const LAYOUT: Layout = match Layout::from_size_align(size_of::<T>() + align_of::<T>(), 1) {
        Ok(layout) => layout,
        Err(_) => panic!("the type is too large"),
    };

    /// Returns `None` if there is not enough memory.
    pub fn try_new() -> Option<Self> {
        // SAFETY: the layout's size is at least one.
        let allocation = NonNull::new(unsafe { alloc::alloc_zeroed(Self::LAYOUT) })?;
        let padding = allocation.addr().get().wrapping_neg() % align_of::<T>();
        // SAFETY: the padding is less than the alignment, for which the layout has room.
        let value = unsafe { allocation.add(padding) }.cast();
        Some(Self { allocation, value })
    }
}

impl<T: Zeroable> Deref for Zeroed<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the value is aligned, lies within the allocation, and began as zeros, which are a valid `T`.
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
        // SAFETY: the value is valid and is not used again, and `try_new` allocated the memory with this layout.
        unsafe {
            self.value.drop_in_place();
            alloc::dealloc(self.allocation.as_ptr(), Self::LAYOUT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Zeroable)]
    #[repr(align(256))]
    struct Page([u8; 4096]);

    #[test]
    fn a_value_is_aligned_and_zero_even_in_memory_that_was_used() {
        for _ in 0..4 {
            let mut page = Zeroed::<Page>::try_new().unwrap();
            assert_eq!((&raw const *page).addr() % 256, 0);
            assert!(page.0 == [0; 4096]);
            page.0.fill(0xFF);
        }
    }
}
