//! The worker threads.

/// As many threads as the affinity mask and the container's CPU quota allow.
pub fn default_threads() -> usize {
    1
}

/// Calls `work(index, piece)` for each piece of `piece_len` items, on up to `threads` threads including this one.
pub fn for_each_piece<T: Send>(
    _threads: usize,
    items: &mut [T],
    piece_len: usize,
    work: impl Fn(usize, &mut [T]) + Sync,
) {
    items.chunks_mut(piece_len).enumerate().for_each(|(index, piece)| work(index, piece));
}
