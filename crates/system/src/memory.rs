//! Control over where values lie in memory, and when they get there.

use std::collections::TryReserveError;

/// Appends items of zeros. They are made in place, since working space can be too large for a host's stack.
pub fn extend_zeroed<T: bytemuck::Zeroable>(items: &mut Vec<T>, count: usize) -> Result<(), TryReserveError> {
    items.try_reserve(count)?;
    // SAFETY: there is room for `count` more items, and zeros are a valid `T`.
    unsafe {
        items.as_mut_ptr().add(items.len()).write_bytes(0, count);
        items.set_len(items.len() + count);
    }
    Ok(())
}

/// Asks for the line that holds an address to be brought into the cache. Any address will do.
#[inline(always)]
pub fn prefetch_line<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Asks for the items to be brought into the second-level cache.
#[inline(always)]
pub fn prefetch<T>(items: &[T]) {
    let range = items.as_ptr_range();
    for line in (range.start.addr() & !63..range.end.addr()).step_by(64) {
        prefetch_line(range.start.with_addr(line));
    }
}

/// Asks for huge pages under a large allocation that is new. Each row of a wide image is on a small page of its own, and
/// in a virtual machine a miss in the page cache costs as much as one in the data cache.
pub fn prefer_huge_pages<T>(items: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let range = items.as_mut_ptr_range();
    let (start, end) = (range.start.addr().next_multiple_of(HUGE_PAGE), range.end.addr() & !(HUGE_PAGE - 1));
    if start < end {
        // SAFETY: the pages lie within the slice, and the advice leaves their contents alone.
        unsafe { libc::madvise(range.start.with_addr(start).cast(), end - start, libc::MADV_HUGEPAGE) };
    }
}
