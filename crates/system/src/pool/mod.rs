//! Parallel loops on the worker threads.
//!
//! A loop returns when all of it is done, so nothing runs behind the caller's back. The caller works too and can
//! finish alone, so workers that are slow to wake, busy with another context or could not be created cost only speed.

mod affinity;
mod grid;
mod quota;
#[cfg(test)]
mod tests;
mod thread;
mod workers;

use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use grid::{Grid, Window};

/// The most threads that one loop uses.
pub const MAX_THREADS: usize = 64;

/// As many threads as the calling thread's affinity mask and the container's CPU quota allow. The answer follows the
/// mask, so two calls may differ.
pub fn default_threads() -> usize {
    match affinity::Affinity::of_this_thread().count() {
        ..=1 => 1,
        cpus => cpus.min(quota::cpus()).min(MAX_THREADS),
    }
}

/// A thread's place in its share of a loop, on a cache line of its own. Others touch it only once theirs is used up.
#[repr(align(128))]
struct Cursor(AtomicUsize);

/// A slice whose pieces go to different threads.
struct Pieces<'a, T> {
    start: *mut T,
    len: usize,
    items: PhantomData<&'a mut [T]>,
}

// SAFETY: each piece goes to one thread, which is as if it were sent there.
unsafe impl<T: Send> Sync for Pieces<'_, T> {}

impl<'a, T> Pieces<'a, T> {
    fn new(items: &'a mut [T]) -> Self {
        Self { start: items.as_mut_ptr(), len: items.len(), items: PhantomData }
    }

    /// # Safety
    /// The piece starts within the slice, and overlaps no other that is in use.
    unsafe fn piece(&self, first: usize, len: usize) -> &'a mut [T] {
        // SAFETY: the caller's promise; the end is cut to the slice.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(first), len.min(self.len - first)) }
    }
}

/// Calls `work(thread, index)` once for each index below `count`. Calls with the same `thread` never overlap.
fn for_each_index(threads: usize, count: usize, work: &(dyn Fn(usize, usize) + Sync)) {
    let threads = threads.min(count).min(MAX_THREADS);
    if threads <= 1 {
        return (0..count).for_each(|index| work(0, index));
    }
    // Shares are contiguous, so that a thread meets the same tiles in every frame and finds them in its cache.
    let start = |share: usize| count * share / threads;
    let cursors: [Cursor; MAX_THREADS] = std::array::from_fn(|share| Cursor(AtomicUsize::new(start(share))));
    workers::run(threads - 1, &|thread| {
        for share in (thread..threads).chain(0..thread) {
            let next = || cursors[share].0.fetch_add(1, Ordering::Relaxed);
            let end = start(share + 1);
            std::iter::repeat_with(next).take_while(|&index| index < end).for_each(|index| work(thread, index));
        }
    });
}

/// Calls `work(index, piece)` for each piece of `piece_len` items, on up to `threads` threads including this one.
pub fn for_each_piece<T: Send>(
    threads: usize,
    items: &mut [T],
    piece_len: usize,
    work: impl Fn(usize, &mut [T]) + Sync,
) {
    let count = items.len().div_ceil(piece_len);
    let items = Pieces::new(items);
    // SAFETY: each index comes once, and its piece starts within the slice.
    for_each_index(threads, count, &|_, index| work(index, unsafe { items.piece(index * piece_len, piece_len) }));
}

/// Calls `work(scratch, item)` for each item, on a thread for each scratch space, of which there is at least one.
pub fn for_each<W: Send, T: Send>(scratch: &mut [W], items: &mut [T], work: impl Fn(&mut W, &mut T) + Sync) {
    assert!(!scratch.is_empty());
    let (scratch, items) = (Pieces::new(scratch), Pieces::new(items));
    for_each_index(scratch.len, items.len, &|thread, index| {
        // SAFETY: both are in range; each index comes once, and calls with the same thread number never overlap.
        let (scratch, item) = unsafe { (scratch.piece(thread, 1), items.piece(index, 1)) };
        work(&mut scratch[0], &mut item[0]);
    });
}
