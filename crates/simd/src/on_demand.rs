//! Tables whose words are made a *band* at a time, by whichever thread first wants to read them.
//!
//! Addresses are worked out in a *stand-in*: a table of the same length that holds zeros. [`OnDemandTables::redirect`]
//! then has the bands that they reach filled, and points them at the real words. So no band is read before it is
//! complete, and gathers from ordinary tables pay nothing.

use std::collections::TryReserveError;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::gather::{Addresses, Table, WIDEST};
use super::vector::LANES;

/// The words of a *page*. Unlike a band, it is found by a shift.
const PAGE: usize = 256;
/// Stand-ins share their zeros, and are told apart by the word at which they start, which is less than this.
const MOST_TABLES: usize = 128;

/// What makes the words.
pub trait BandSource: Sync {
    fn fill(&self, band: usize, words: &mut [u32]);
}

/// How much of a table has been made.
#[derive(Debug)]
pub struct Progress {
    len: usize,
    band_words: usize,
    bands: Vec<Once>,
    filled_bands: AtomicUsize,
    /// Whether all that a load from each page can reach is filled, and lies within the table.
    pages: Vec<AtomicBool>,
    /// The lanes that have been redirected, and how many of those cost as much as to fill all bands.
    lanes: AtomicUsize,
    break_even: usize,
    zeros: &'static [u32],
}

impl Progress {
    /// For `len` words, of which none is made. Returns `None` if memory is short.
    pub fn new(len: usize, band_words: usize, break_even: usize) -> Option<Self> {
        fn repeated<T>(count: usize, make: fn() -> T) -> Option<Vec<T>> {
            let mut items = Vec::new();
            items.try_reserve_exact(count).ok()?;
            items.resize_with(count, make);
            Some(items)
        }
        assert!(len >= WIDEST && band_words > 0, "a table holds the widest load, and a band holds something");
        Some(Self {
            len,
            band_words,
            bands: repeated(len.div_ceil(band_words), Once::new)?,
            filled_bands: AtomicUsize::new(0),
            pages: repeated(len.div_ceil(PAGE), AtomicBool::default)?,
            lanes: AtomicUsize::new(0),
            break_even,
            zeros: system::shared_zeros(len.checked_add(MOST_TABLES)?)?,
        })
    }

    pub fn is_filled(&self, band: usize) -> bool {
        self.bands[band].is_completed()
    }

    /// Whether the table is read so much that it had better be made whole.
    pub fn is_much_used(&self) -> bool {
        self.lanes.load(Ordering::Relaxed) >= self.break_even
            || 4 * self.filled_bands.load(Ordering::Relaxed) > 3 * self.bands.len()
    }
}

/// Words that any number of threads may have filled, and then read.
#[derive(Clone, Copy)]
pub struct OnDemand<'a> {
    start: *mut u32,
    progress: &'a Progress,
    source: &'a dyn BandSource,
    words: PhantomData<&'a mut [u32]>,
}

// SAFETY: a band is written only within its `Once`, and read only after that is complete.
unsafe impl Send for OnDemand<'_> {}
// SAFETY: as above.
unsafe impl Sync for OnDemand<'_> {}

impl<'a> OnDemand<'a> {
    pub fn new(words: &'a mut [u32], progress: &'a Progress, source: &'a dyn BandSource) -> Self {
        assert_eq!(words.len(), progress.len, "the progress is that of these words");
        Self { start: words.as_mut_ptr(), progress, source, words: PhantomData }
    }

    /// Fills the bands that hold any of these words.
    fn fill(&self, words: Range<usize>) {
        let Progress { len, band_words, .. } = *self.progress;
        for band in words.start / band_words..words.end.min(len).div_ceil(band_words) {
            self.progress.bands[band].call_once(|| {
                let first = band * band_words;
                // SAFETY: the band lies within the words. Nothing else writes it, and nothing reads it yet.
                let words =
                    unsafe { std::slice::from_raw_parts_mut(self.start.add(first), band_words.min(len - first)) };
                self.source.fill(band, words);
                self.progress.filled_bands.fetch_add(1, Ordering::Relaxed);
            });
        }
    }

    /// Fills all that a load from the page of this index can reach.
    #[cold]
    fn fill_page(&self, index: usize, in_bytes: bool) {
        let (word, reach) = if in_bytes { (index / 4, index.div_ceil(4) + 1) } else { (index, index + WIDEST) };
        // The stand-in of a longer table can start at the same place.
        assert!(reach <= self.progress.len, "the address is in this table's stand-in");
        let page = word / PAGE;
        let end = (page + 1) * PAGE + WIDEST;
        self.fill(page * PAGE..end);
        self.progress.pages[page].store(end <= self.progress.len, Ordering::Release);
    }

    /// Points those quads of the addresses that lie in the stand-in at the real words.
    fn redirect(&self, stand_in: *const u32, list: &mut [Addresses<'a>]) {
        let Progress { pages, lanes, break_even, .. } = self.progress;
        // All lanes count, also those of other tables: they too would be spared the way through here.
        if lanes.load(Ordering::Relaxed) < *break_even {
            lanes.fetch_add(list.len() * LANES, Ordering::Relaxed);
        }
        let pages = &pages[..];
        for Addresses { indices, starts, in_bytes, .. } in list {
            let page_shift = if *in_bytes { (PAGE * size_of::<u32>()).ilog2() } else { PAGE.ilog2() };
            for (start, indices) in starts.iter_mut().zip(indices.0.as_chunks::<4>().0) {
                if *start != stand_in {
                    continue;
                }
                for &index in indices {
                    if !pages[(index >> page_shift) as usize].load(Ordering::Acquire) {
                        self.fill_page(index as usize, *in_bytes);
                    }
                }
                *start = self.start;
            }
        }
    }
}

/// Some tables that are made on demand, each with its stand-in.
#[derive(Default)]
pub struct OnDemandTables<'a>(Vec<OnDemand<'a>>);

impl<'a> OnDemandTables<'a> {
    /// Returns the table's stand-in.
    pub fn add(&mut self, table: OnDemand<'a>) -> Result<Table<'a>, TryReserveError> {
        self.0.try_reserve(1)?;
        self.0.push(table);
        Ok(Table::new(self.stand_in(self.0.len() - 1)))
    }

    fn stand_in(&self, number: usize) -> &'static [u32] {
        let progress = self.0[number].progress;
        &progress.zeros[number..][..progress.len]
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Makes addresses in the stand-ins lead to the real words. Any others stay as they are.
    #[inline(always)]
    pub fn redirect(&self, list: &mut [Addresses<'a>]) {
        if !self.is_empty() {
            self.redirect_each(list);
        }
    }

    #[cold]
    #[inline(never)]
    fn redirect_each(&self, list: &mut [Addresses<'a>]) {
        for (number, table) in self.0.iter().enumerate() {
            table.redirect(self.stand_in(number).as_ptr(), list);
        }
    }
}
