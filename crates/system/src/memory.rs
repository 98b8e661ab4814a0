//! Control over where values lie in memory, and when they get there.

use std::collections::TryReserveError;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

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

/// At least `len` zeros, which take addresses but no memory. The process keeps them, for each power of two that is
/// asked for. Returns `None` if it has run out of addresses.
pub fn shared_zeros(len: usize) -> Option<&'static [u32]> {
    static MAPPINGS: [AtomicPtr<u32>; usize::BITS as usize] = [const { AtomicPtr::new(null_mut()) }; _];
    let len = len.checked_next_power_of_two()?;
    let bytes = len.checked_mul(size_of::<u32>())?;
    let mapping = &MAPPINGS[len.ilog2() as usize];
    if mapping.load(Ordering::Acquire).is_null() {
        // SAFETY: the system chooses the place, so nothing is replaced.
        let new = unsafe { libc::mmap(null_mut(), bytes, libc::PROT_READ, libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0) };
        if new == libc::MAP_FAILED {
            return None;
        }
        if mapping.compare_exchange(null_mut(), new.cast(), Ordering::AcqRel, Ordering::Acquire).is_err() {
            // SAFETY: another thread was first, so no other knows of this mapping.
            unsafe { libc::munmap(new, bytes) };
        }
    }
    // SAFETY: the mapping has this many words, cannot be written, and is never removed.
    Some(unsafe { std::slice::from_raw_parts(mapping.load(Ordering::Acquire), len) })
}

/// `to.copy_from_slice(from)`, at the same speed wherever the two lie.
///
/// The C library copies more than a few kilobytes with a string instruction. AMD's Zen 3 runs that about fifteen times
/// slower if the target lies a few bytes further into its page than the source. Such a copy is made in short pieces.
#[inline]
pub fn copy_bytes(from: &[u8], to: &mut [u8]) {
    const PAGE: usize = 4096;
    const SHORT: usize = 2048;
    let distance = to.as_ptr().addr().wrapping_sub(from.as_ptr().addr()) % PAGE;
    if to.len() <= SHORT || !(1..32).contains(&distance) {
        return to.copy_from_slice(from);
    }
    assert_eq!(from.len(), to.len(), "the slices have one length");
    for (from, to) in from.chunks(SHORT).zip(to.chunks_mut(SHORT)) {
        to.copy_from_slice(from);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_exact_at_any_distance_within_a_page() {
        const START: usize = 3 * 4096;
        for distance in [0, 1, 16, 31, 32, 4095] {
            for len in [0, 2048, 2049, 9000] {
                let mut memory: Vec<u8> = (0..7 * 4096).map(|index| (index % 251) as u8).collect();
                let mut expected = memory.clone();
                expected.copy_within(..len, START + distance);
                let (from, to) = memory.split_at_mut(START + distance);
                copy_bytes(&from[..len], &mut to[..len]);
                assert!(memory == expected, "{len} bytes at a distance of {distance}");
            }
        }
    }
}
