//! Loads from a different place for each lane.
//!
//! They are plain loads, which on most CPUs beat the gather instructions and let each quad have a base address of its
//! own. An index is clamped to its slice, so that any index is safe at the cost of one instruction.

use std::marker::PhantomData;

use super::{I32, Lanes, Simd, each};

/// The words that the widest load reads.
const WIDEST: usize = 4;

/// A slice that is long enough for any load.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    start: *const u32,
    last: i32,
    words: PhantomData<&'a [u32]>,
}

// SAFETY: a table is a shared slice in another form.
unsafe impl Send for Table<'_> {}
// SAFETY: as above.
unsafe impl Sync for Table<'_> {}

impl<'a> Table<'a> {
    /// The last three words can be read only as the neighbours of an earlier one.
    pub const fn new(words: &'a [u32]) -> Self {
        let words = if words.len() < WIDEST { &[0; WIDEST] } else { words };
        let last = words.len() - WIDEST;
        Self {
            start: words.as_ptr(),
            last: if last > i32::MAX as usize { i32::MAX } else { last as i32 },
            words: PhantomData,
        }
    }
}

/// A table for each quad.
#[derive(Clone, Copy)]
pub struct Gather<'a, S: Simd> {
    starts: [*const u32; 4],
    last: I32<S>,
    words: PhantomData<&'a [u32]>,
}

impl<'a, S: Simd> Gather<'a, S> {
    #[inline(always)]
    pub fn new(table: Table<'a>) -> Self {
        Self { starts: [table.start; 4], last: I32::splat(table.last), words: PhantomData }
    }

    #[inline(always)]
    pub fn per_quad(tables: [Table<'a>; 4]) -> Self {
        Self {
            starts: each!(quad in 4 => tables[quad].start),
            last: I32::splat_quads(each!(quad in 4 => tables[quad].last)),
            words: PhantomData,
        }
    }

    /// The values at the indices of lanes `2 * pair` and `2 * pair + 1`, which must have been clamped to `last`.
    #[inline(always)]
    fn two<T: bytemuck::Pod>(&self, clamped: &Lanes, pair: usize) -> [T; 2] {
        const { assert!(size_of::<T>() <= WIDEST * 4) };
        let pairs: &[u64; 8] = bytemuck::cast_ref(clamped);
        // SAFETY: the first read is of a reference; it is volatile since the compiler would otherwise extract the
        // lanes from the register, at twice the cost. A clamped index has `WIDEST` words of its table from it on.
        unsafe {
            let indices: [u32; 2] = bytemuck::cast(std::ptr::read_volatile(&pairs[pair]));
            each!(i in 2 => self.starts[pair / 2].add(indices[i] as usize).cast::<T>().read_unaligned())
        }
    }

    /// The word at each index, and the word after it.
    #[inline(always)]
    pub fn pairs(&self, index: I32<S>) -> [I32<S>; 2] {
        let clamped = index.min_unsigned(self.last).lanes();
        let [low, high] = each!(half in 2 => {
            S::from_pairs(bytemuck::cast(each!(quad in 4 => self.two::<u64>(&clamped, quad * 2 + half))))
        });
        let [first, second] = S::unzip(low, high);
        [I32(first), I32(second)]
    }

    /// The word at each index.
    #[inline(always)]
    pub fn words(&self, index: I32<S>) -> I32<S> {
        self.pairs(index)[0]
    }

    /// The four words from each index on.
    #[inline(always)]
    pub fn records(&self, index: I32<S>) -> [I32<S>; 4] {
        let clamped = index.min_unsigned(self.last).lanes();
        let records = each!(pair in [0, 1, 2, 3, 4, 5, 6, 7] => self.two::<[u32; 4]>(&clamped, pair));
        I32::from_records(
            #[inline(always)]
            |lane| records[lane / 2][lane % 2],
        )
    }
}
