//! How many threads are worth having.

use std::sync::atomic::{AtomicUsize, Ordering};

/// As many threads as the affinity mask and the container's CPU quota allow. Finding out reads several files, so the
/// answer is kept, and is first asked for when a job is large enough to share.
pub fn default_threads() -> usize {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    if THREADS.load(Ordering::Relaxed) == 0 {
        let allowed = std::thread::available_parallelism().map_or(1, usize::from);
        THREADS.store(allowed.min(super::MAX_THREADS), Ordering::Relaxed);
    }
    THREADS.load(Ordering::Relaxed)
}
