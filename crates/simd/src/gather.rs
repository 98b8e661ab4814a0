//! Loads from a different place for each lane.
//!
//! They are plain loads, which on most CPUs beat the gather instructions and let each quad have a base address of its
//! own. An index is clamped to its slice, so that any index is safe at the cost of one instruction.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;

use system::prefetch_line;

use super::{I32, Lanes, Quad, Simd, each};

/// The words that the widest load reads.
pub(super) const WIDEST: usize = 4;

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
    #[inline]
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
    in_bytes: bool,
    words: PhantomData<&'a [u32]>,
}

impl<'a, S: Simd> Gather<'a, S> {
    #[inline(always)]
    pub fn new(table: Table<'a>) -> Self {
        Self { starts: [table.start; 4], last: I32::splat(table.last), in_bytes: false, words: PhantomData }
    }

    #[inline(always)]
    pub fn per_quad(tables: [Table<'a>; 4]) -> Self {
        Self {
            starts: each!(quad in 4 => tables[quad].start),
            last: I32::splat_quads(each!(quad in 4 => tables[quad].last)),
            in_bytes: false,
            words: PhantomData,
        }
    }

    /// The same tables, with indices that count bytes. Only one word can then be read at each place.
    #[inline(always)]
    pub fn by_bytes(self) -> Self {
        const SPARE_WORDS: i32 = WIDEST as i32 - 1;
        assert!(!self.in_bytes, "the indices count words so far");
        let last_word = self.last.min((u32::MAX / 4) as i32 - SPARE_WORDS) + SPARE_WORDS;
        Self { last: last_word << 2, in_bytes: true, ..self }
    }

    #[inline(always)]
    pub fn at(&self, index: I32<S>) -> Addresses<'a> {
        let Self { starts, last, in_bytes, words } = *self;
        Addresses { indices: index.min_unsigned(last).lanes(), starts, in_bytes, words }
    }

    /// The word at each index.
    #[inline(always)]
    pub fn words(&self, index: I32<S>) -> I32<S> {
        self.at(index).words()
    }
}

/// A place for each lane from which [`WIDEST`] words can be read, or one after [`Gather::by_bytes`].
#[derive(Clone, Copy)]
pub struct Addresses<'a> {
    pub(super) indices: Lanes,
    pub(super) starts: [*const u32; 4],
    /// Whether the indices count bytes, and not words.
    pub(super) in_bytes: bool,
    words: PhantomData<&'a [u32]>,
}

impl Addresses<'_> {
    #[inline(always)]
    fn places(&self) -> Places<'_> {
        assert!(!self.in_bytes, "only one word can be read at an offset in bytes");
        Places { indices: &self.indices, starts: self.starts }
    }

    /// Asks for the lines of these lanes.
    #[inline(always)]
    pub fn prefetch<const LANES: u16>(&self) {
        let unit = if self.in_bytes { 1 } else { size_of::<u32>() };
        each!(quad in 4 => each!(corner in 4 => if LANES >> (quad * 4 + corner) & 1 != 0 {
            let offset = lane_of(&self.indices, quad * 4 + corner) * unit;
            prefetch_line(self.starts[quad].wrapping_byte_add(offset));
        }));
    }

    /// The first word at each place.
    #[inline(always)]
    pub fn words<S: Simd>(&self) -> I32<S> {
        if self.in_bytes { self.words_in_units::<S, 1>() } else { self.words_in_units::<S, 4>() }
    }

    /// `UNIT` is the bytes that the indices count.
    #[inline(always)]
    fn words_in_units<S: Simd, const UNIT: usize>(&self) -> I32<S> {
        I32(S::from_words(
            #[inline(always)]
            |lane| {
                let offset = lane_of(&self.indices, lane) * UNIT;
                // SAFETY: each index was clamped to the table that starts here, in this unit.
                unsafe { self.starts[lane / 4].byte_add(offset).read_unaligned() }
            },
        ))
    }

    #[inline(always)]
    pub fn pairs<S: Simd>(&self) -> [I32<S>; 2] {
        self.places().pairs()
    }

    #[inline(always)]
    pub fn records<S: Simd>(&self) -> [I32<S>; 4] {
        self.places().records()
    }
}

/// One lane, as a load of its own. The compiler would otherwise extract it from a register, at twice the cost.
#[inline(always)]
fn lane_of(indices: &Lanes, lane: usize) -> usize {
    // SAFETY: the read is of a reference.
    unsafe { std::ptr::read_volatile(&indices.0[lane]) as usize }
}

/// [`Addresses`] whose indices lie elsewhere, and count `UNIT` bytes.
pub struct Places<'a, const UNIT: usize = 4> {
    indices: &'a Lanes,
    starts: [*const u32; 4],
}

impl<const UNIT: usize> Places<'_, UNIT> {
    /// The value at the place of one lane.
    #[inline(always)]
    fn read<T: bytemuck::Pod>(&self, lane: usize) -> T {
        const { assert!(size_of::<T>() <= WIDEST * 4) };
        // SAFETY: each index was clamped to the table that starts here, in this unit.
        unsafe { self.place(lane).cast::<T>().read_unaligned() }
    }

    #[inline(always)]
    fn place(&self, lane: usize) -> *const [u8; UNIT] {
        self.starts[lane / 4].cast::<[u8; UNIT]>().wrapping_add(lane_of(self.indices, lane))
    }

    /// Asks for the line that holds the middle of the place of each of these lanes.
    #[inline(always)]
    fn prefetch<const LANES: u16>(&self) {
        each!(quad in 4 => each!(corner in 4 => if LANES >> (quad * 4 + corner) & 1 != 0 {
            prefetch_line(self.place(quad * 4 + corner).cast::<u32>().wrapping_add(WIDEST / 2));
        }));
    }

    /// The first two words at each place.
    #[inline(always)]
    fn pairs<S: Simd>(&self) -> [I32<S>; 2] {
        let [low, high] = each!(half in 2 => S::from_pairs(bytemuck::cast(each!(quad in 4 => each!(i in 2 => self.read::<u64>(4 * quad + 2 * half + i))))));
        let [first, second] = S::unzip(low, high);
        [I32(first), I32(second)]
    }

    /// The four words at each place.
    #[inline(always)]
    pub fn records<S: Simd>(&self) -> [I32<S>; 4] {
        I32::from_records(
            #[inline(always)]
            |lane| self.read(lane),
        )
    }
}

/// The four words at each offset in bytes. One that is too near the end, or past it, gives the last 16 bytes.
#[inline(always)]
pub fn records_at<S: Simd>(bytes: &[u8], offsets: I32<S>) -> [I32<S>; 4] {
    let bytes = if bytes.len() < 4 * WIDEST { &[0; 4 * WIDEST] } else { bytes };
    let offsets = offsets.min_unsigned((bytes.len() - 4 * WIDEST).min(i32::MAX as usize) as i32).lanes();
    I32::from_records(
        #[inline(always)]
        // SAFETY: the offset was clamped.
        |lane| unsafe { bytes.as_ptr().add(lane_of(&offsets, lane)).cast::<Quad>().read_unaligned() },
    )
}

/// Places in one table.
pub struct IndexList<'a, const N: usize> {
    table: Table<'a>,
    /// The first `len` are clamped to the table.
    slots: &'a mut [Lanes; N],
    len: usize,
}

impl<'a, const N: usize> IndexList<'a, N> {
    #[inline(always)]
    pub fn new(table: Table<'a>, slots: &'a mut [Lanes; N]) -> Self {
        Self { table, slots, len: 0 }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, index: I32<S>) {
        self.slots[self.len] = index.min_unsigned(self.table.last).lanes();
        self.len += 1;
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> Places<'_> {
        Places { indices: &self.slots[..self.len][number], starts: [self.table.start; 4] }
    }

    /// Asks for the lines of these lanes at the last places but one. Reading back those just stored would stall.
    #[inline(always)]
    pub fn prefetch_previous<const LANES: u16>(&self) {
        // After the first push this is a slot that may hold anything, which a prefetch does not mind.
        let indices = &self.slots[self.len.wrapping_sub(2) % N];
        Places::<4> { indices, starts: [self.table.start; 4] }.prefetch::<LANES>();
    }

    /// The places so far; this list starts over.
    #[inline(always)]
    pub fn take(&mut self) -> IndexList<'_, N> {
        IndexList { table: self.table, slots: self.slots, len: std::mem::take(&mut self.len) }
    }
}

/// Places in one table, each of which stands for four places at fixed distances from it. All count bytes.
pub struct SpacedList<'a, const N: usize> {
    starts: [*const u32; 4],
    /// The words that can be read at each place.
    width: usize,
    last: i32,
    /// The first `len` are at most `last`.
    slots: &'a mut [Lanes; N],
    len: usize,
}

impl<'a, const N: usize> SpacedList<'a, N> {
    /// There is none if the table is too short for `width` words at each distance, or too long for an index.
    #[inline(always)]
    pub fn new(table: Table<'a>, distances: [usize; 4], width: usize, slots: &'a mut [Lanes; N]) -> Option<Self> {
        let bytes = (table.last as usize + WIDEST).checked_sub(width)? * size_of::<u32>();
        let farthest = distances[0].max(distances[1]).max(distances[2]).max(distances[3]);
        let last = i32::try_from(bytes.checked_sub(farthest)?).ok()?;
        let starts = each!(i in 4 => table.start.wrapping_byte_add(distances[i]));
        Some(Self { starts, width, last, slots, len: 0 })
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, index: I32<S>) {
        self.slots[self.len] = index.min_unsigned(self.last).lanes();
        self.len += 1;
    }

    /// The first lane of the first places.
    #[inline(always)]
    pub fn first(&self) -> i32 {
        self.slots[0].0[0] as i32
    }

    /// Asks for the lines that lie `shift` bytes from these lanes, at the first distance.
    #[inline(always)]
    pub fn prefetch<const LANES: u16>(&self, shift: i32) {
        let starts = [self.starts[0].wrapping_byte_offset(shift as isize); 4];
        for indices in &self.slots[..self.len] {
            Places::<1> { indices, starts }.prefetch::<LANES>();
        }
    }

    /// The same at two of the distances for each first lane, and at the other two for each last lane.
    #[inline(always)]
    pub fn prefetch_ends(&self, shift: i32) {
        let starts = each!(i in 4 => self.starts[i].wrapping_byte_offset(shift as isize));
        for indices in &self.slots[..self.len] {
            let ends = [lane_of(indices, 0), lane_of(indices, 15)];
            each!(i in 4 => prefetch_line(starts[i].wrapping_byte_add(ends[i % 2])));
        }
    }

    /// The first word at each of the four distances, for the vector of this number.
    #[inline(always)]
    pub fn words<S: Simd>(&self, number: usize) -> [I32<S>; 4] {
        assert!(self.width >= 1, "the places were clamped for fewer words");
        let indices = &self.slots[..self.len][number];
        // Eight indices fit in registers, where each serves all distances.
        let [low, high]: [[[u32; 8]; 4]; 2] = each!(half in 2 => {
            let offsets = each!(lane in [0, 1, 2, 3, 4, 5, 6, 7] => lane_of(indices, 8 * half + lane));
            bytemuck::cast(each!(pair in 2 => I32::<S>::from_quads(each!(quad in 4 => each!(i in 4 => {
                // SAFETY: each index was clamped so that `width` words can be read that far from every start.
                unsafe { self.starts[2 * pair + quad / 2].byte_add(offsets[quad % 2 * 4 + i]).read_unaligned() }
            }))).lanes()))
        });
        each!(distance in 4 => I32::load(&bytemuck::cast([low[distance], high[distance]])))
    }

    /// The first two words at one of the distances.
    #[inline(always)]
    pub fn pairs<S: Simd>(&self, number: usize, distance: usize) -> [I32<S>; 2] {
        self.places(number, distance, 0..2).pairs()
    }

    /// The first or a later four words at one of the distances.
    #[inline(always)]
    pub fn records<S: Simd>(&self, number: usize, distance: usize, record: usize) -> [I32<S>; 4] {
        assert!(record < self.width / WIDEST, "the places were clamped for fewer words");
        self.places(number, distance, record * WIDEST..(record + 1) * WIDEST).records()
    }

    /// Places at which only as many words as the range has may be read.
    #[inline(always)]
    fn places(&self, number: usize, distance: usize, words: Range<usize>) -> Places<'_, 1> {
        assert!(words.end <= self.width, "the places were clamped for fewer words");
        Places {
            indices: &self.slots[..self.len][number],
            starts: [self.starts[distance].wrapping_add(words.start); 4],
        }
    }
}

/// Room for [`Addresses`] of any lifetime, which lets long-lived scratch space hold them for a while.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct AddressSlot(MaybeUninit<Addresses<'static>>);

// SAFETY: a slot may hold any bytes.
unsafe impl bytemuck::Zeroable for AddressSlot {}
// SAFETY: what a slot holds is read only through the list that borrows it, which is not `Send`.
unsafe impl Send for AddressSlot {}

pub struct AddressList<'a, const N: usize> {
    slots: &'a mut [AddressSlot; N],
    len: usize,
    items: PhantomData<Addresses<'a>>,
}

impl<'a, const N: usize> AddressList<'a, N> {
    #[inline(always)]
    pub fn new(slots: &'a mut [AddressSlot; N]) -> Self {
        Self { slots, len: 0, items: PhantomData }
    }

    #[inline(always)]
    pub fn push(&mut self, Addresses { indices, starts, in_bytes, .. }: Addresses<'a>) {
        self.slots[self.len].0.write(Addresses { indices, starts, in_bytes, words: PhantomData });
        self.len += 1;
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub fn filled(&self) -> &[Addresses<'a>] {
        // SAFETY: the first `len` slots were written by `push`, with addresses that are good for `'a`.
        unsafe { std::slice::from_raw_parts(self.slots.as_ptr().cast(), self.len) }
    }

    #[inline(always)]
    pub fn filled_mut(&mut self) -> &mut [Addresses<'a>] {
        // SAFETY: as for `filled`.
        unsafe { std::slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.len) }
    }
}
