//! The CPUs that a thread may run on.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// How long a thread's mask is taken to stay the same, so that a run of small commands makes few system calls.
const LIFETIME: Duration = Duration::from_micros(100);

/// A bit for each CPU, as in `cpu_set_t`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Affinity([u64; 16]);

impl Affinity {
    /// For a machine with more CPUs than the mask has bits.
    const UNKNOWN: Self = Self([u64::MAX; 16]);

    pub fn of_this_thread() -> Self {
        thread_local!(static KNOWN: Cell<Option<(Instant, Affinity)>> = const { Cell::new(None) });
        let now = Instant::now();
        let recent = KNOWN.get().filter(|&(read_at, _)| now.duration_since(read_at) < LIFETIME);
        recent.map(|(_, affinity)| affinity).unwrap_or_else(|| {
            let affinity = Self::read();
            KNOWN.set(Some((now, affinity)));
            affinity
        })
    }

    pub(super) fn read() -> Self {
        let mut mask = [0; 16];
        // SAFETY: the call writes no more bytes than it is told.
        let status = unsafe { libc::sched_getaffinity(0, size_of_val(&mask), mask.as_mut_ptr().cast()) };
        if status == 0 { Self(mask) } else { Self::UNKNOWN }
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Makes this the calling thread's mask. A refusal costs only speed.
    pub fn adopt(&self) {
        // SAFETY: the call reads no more bytes than it is told.
        unsafe { libc::sched_setaffinity(0, size_of_val(&self.0), self.0.as_ptr().cast()) };
    }

    #[cfg(test)]
    pub(super) fn first_alone(&self) -> Self {
        let word = self.0.iter().position(|&word| word != 0).unwrap();
        let mut mask = [0; 16];
        mask[word] = 1 << self.0[word].trailing_zeros();
        Self(mask)
    }
}
