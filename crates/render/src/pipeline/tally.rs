//! Counts of the work that has been done.

use std::sync::atomic::Ordering;

use super::queue::{Queue, Version};
use crate::unshared::Unshared;
use image::OutOfMemory;

/// Totals of the work that has been flushed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub draws: u64,
    pub fragments: u64,
    pub probes: u64,
}

/// What one thread has counted. It is handed on once a flush, and has cache lines of its own, so that threads share no
/// counter as they work.
#[derive(Default)]
#[repr(align(128))]
pub struct Tally {
    pub fragments: u64,
    /// For each of the queue's textures.
    pub probes: Unshared<u64>,
    /// The samples that have passed the depth test, for the counter of the version below.
    pub passed: u64,
    counter: Version,
}

impl Tally {
    pub fn prepare(&mut self, queue: &Queue) -> Result<(), OutOfMemory> {
        self.probes.grow(queue.textures.count())
    }

    /// Has the samples that pass from now on counted for this version of the queue's counter.
    #[inline]
    pub fn count_samples_for(&mut self, queue: &Queue, counter: Version) {
        if self.counter != counter {
            self.report_samples(queue);
            self.counter = counter;
        }
    }

    fn report_samples(&mut self, queue: &Queue) {
        let passed = std::mem::take(&mut self.passed);
        if passed > 0
            && let Some(counter) = &queue.counter[self.counter]
        {
            counter.fetch_add(passed, Ordering::Relaxed);
        }
    }

    /// Hands all counts on, and starts over.
    pub fn report(&mut self, queue: &Queue, statistics: &mut Statistics) {
        self.report_samples(queue);
        statistics.fragments += std::mem::take(&mut self.fragments);
        for (texture, probes) in queue.textures.iter().zip(self.probes.iter_mut()).filter(|(_, probes)| **probes > 0) {
            texture.count_probes(*probes);
            statistics.probes += std::mem::take(probes);
        }
    }
}
