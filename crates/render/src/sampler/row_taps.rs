//! Taps in images as they are stored: plain rows, of any format.

use bytemuck::Zeroable;

use super::address::MipLevel;
use super::bound::Bound;
use super::taps::{
    Accumulator, BlockEnds, FIRST_AND_LAST, Filtering, MAX_TAPS, OPPOSITE_CORNERS, Tap, TapList, Weights,
};
use simd::{AddressList, AddressSlot, Addresses, Gather, I32, Lanes, Mask, OnDemandTables, Simd, each, kernel};

/// For each corner of a tap, the lanes in which it is the border colour.
pub type Outside = [u16; 4];
pub const ALL_INSIDE: Outside = [0; 4];

/// Which texels of a tap have addresses. These are in the order lower left, upper left, lower right, upper right.
#[derive(Clone, Copy, PartialEq, Eq, Zeroable)]
#[repr(u8)]
enum Fetch {
    /// Only the first texel has weight.
    First = 0,
    /// Each right texel follows the left one in memory, so one load gives both.
    LeftColumn,
    All,
}

impl Fetch {
    #[inline(always)]
    fn includes(self, row: usize, column: usize) -> bool {
        match (row, column) {
            (0, 0) => true,
            (_, 0) => self != Self::First,
            _ => self == Self::All,
        }
    }
}

/// The words at each address that hold this many bytes, and zeros after them.
#[inline(always)]
pub fn load_bytes<S: Simd>(addresses: &Addresses, bytes: usize) -> [I32<S>; 4] {
    let zero = I32::splat(0);
    match bytes {
        ..=4 => [addresses.words(), zero, zero, zero],
        5..=8 => {
            let [low, high] = addresses.pairs();
            [low, high, zero, zero]
        }
        _ => addresses.records(),
    }
}

/// The wide form of a cell of one or two components of 8 bits. The bits above the cell may be anything.
#[inline(always)]
fn widen_bytes<S: Simd>(bound: &Bound, components: i32, cell: I32<S>) -> I32<S> {
    let first = (cell & 0xFF) << ((8 * bound.places[0] as i32) & 31);
    if components == 1 { first } else { first | ((cell & 0xFF00) << ((8 * bound.places[1] as i32 - 8) & 31)) }
}

#[derive(Clone, Copy, Zeroable)]
pub struct RowTap {
    pub weights: Weights,
    pub outside: Outside,
    /// Where its addresses start in the list of them.
    first_address: usize,
    fetch: Fetch,
    /// As [`Tap::repeats_fractions`].
    pub repeats_fractions: bool,
}

impl RowTap {
    #[inline(always)]
    fn address<'a, 'b>(&self, list: &'b [Addresses<'a>], row: usize, column: usize) -> Option<&'b Addresses<'a>> {
        if self.fetch.includes(row, column) { Some(&list[self.first_address + 2 * column + row]) } else { None }
    }

    /// Whether any corner but the first has weight.
    #[inline(always)]
    pub fn is_linear(&self) -> bool {
        self.fetch != Fetch::First
    }

    /// The left and the right cell of the lower row, or of the upper one if the tap [`Self::is_linear`]. The bits above
    /// a cell that is smaller than a word may be anything, and so may a cell without weight.
    #[inline(always)]
    pub fn cells_of_row<S: Simd, const BYTES: usize>(&self, list: &[Addresses], row: usize) -> [[I32<S>; 4]; 2] {
        let left = load_bytes::<S>(&list[self.first_address + row], 2 * BYTES);
        let right = match self.address(list, row, 1) {
            Some(right) => load_bytes(right, BYTES),
            None if BYTES < size_of::<u32>() => [left[0].shr_unsigned(8 * BYTES as i32); 4],
            None => each!(i in 4 => left[(i + BYTES / size_of::<u32>()) % 4]),
        };
        [left, right]
    }

    /// The cells of the corners, where a cell takes one word. Those without weight may be anything.
    #[inline(always)]
    fn word_cells<S: Simd>(&self, list: &[Addresses]) -> [I32<S>; 4] {
        if !self.is_linear() {
            return [list[self.first_address].words(); 4];
        }
        let rows = each!(row in 2 => self.cells_of_row::<S, 4>(list, row));
        each!(corner in 4 => rows[corner / 2][corner % 2][0])
    }

    /// The corners in a format of one or two components of 8 bits. It is a kernel of its own, so that the loops of the
    /// commoner formats stay short.
    #[inline(never)]
    fn widened_words<S: Simd>(&self, bound: &Bound, list: &[Addresses], corners: &mut [Lanes; 4]) {
        let bytes: i32 = 1 << bound.cell_shift;
        kernel!(S, {
            for (row, corners) in corners.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let Some(left) = self.address(list, row, 0) else { break };
                let left = left.words::<S>();
                let right = match self.address(list, row, 1) {
                    Some(right) => right.words(),
                    None => left.shr_unsigned(8 * bytes),
                };
                *corners = each!(column in 2 => widen_bytes(bound, bytes, [left, right][column]).lanes());
            }
        });
    }

    /// The corners in a format whose wide form is one word. Those without weight may be anything.
    #[inline(always)]
    pub fn words<S: Simd>(&self, bound: &Bound, list: &[Addresses]) -> [I32<S>; 4] {
        let words = if bound.is_narrow {
            let mut words = [Lanes::default(); 4];
            self.widened_words::<S>(bound, list, &mut words);
            each!(corner in 4 => I32::load(&words[corner]))
        } else {
            self.word_cells(list)
        };
        if self.outside == ALL_INSIDE {
            return words;
        }
        let border = I32::splat(bound.border_word);
        each!(corner in 4 => Mask::from_bits(self.outside[corner]).select(border, words[corner]))
    }

    /// One corner in any format whose wide form is four words, unless it has no weight in any lane. It is for
    /// accumulators without [`FromRows::LOADS_PAIRS`].
    #[inline(always)]
    pub fn wide<S: Simd>(&self, bound: &Bound, list: &[Addresses], corner: usize) -> Option<[I32<S>; 4]> {
        let cell = load_bytes(self.address(list, corner / 2, corner % 2)?, 1 << bound.cell_shift);
        Some(bound.format.widen(cell))
    }
}

/// An accumulator that can read rows.
pub trait FromRows<S: Simd>: Accumulator<S> {
    /// Whether it reads a right texel along with the left one that it follows.
    const LOADS_PAIRS: bool = true;
    const COMPARES: bool = false;

    /// `reference` is what depths are compared with, if it [`Self::COMPARES`].
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], reference: &Lanes);
}

#[derive(Zeroable)]
pub struct RowSpace {
    taps: [RowTap; MAX_TAPS],
    addresses: [AddressSlot; 4 * MAX_TAPS],
}

/// The second pass. It is a trait object, so that the first is compiled once for all accumulators.
pub trait RowFilter {
    /// As [`FromRows::LOADS_PAIRS`].
    fn loads_pairs(&self) -> bool;
    fn filter(&mut self, taps: &[RowTap], ends: BlockEnds, addresses: &[Addresses]);
}

impl<S: Simd, A: FromRows<S>> RowFilter for Filtering<'_, S, A> {
    fn loads_pairs(&self) -> bool {
        A::LOADS_PAIRS
    }

    fn filter(&mut self, taps: &[RowTap], ends: BlockEnds, addresses: &[Addresses]) {
        kernel!(S, {
            let bound = self.bound;
            let request = self.request;
            if bound.is_large {
                addresses.iter().for_each(Addresses::prefetch::<OPPOSITE_CORNERS>);
            } else if bound.is_large_volume {
                addresses.iter().for_each(Addresses::prefetch::<FIRST_AND_LAST>);
            }
            self.run(
                taps.len(),
                ends,
                #[inline(always)]
                |accumulator, tap, block| {
                    let reference = if A::COMPARES { request.reference(block) } else { &Lanes([0; _]) };
                    accumulator.add(bound, &taps[tap], addresses, reference);
                },
            );
        });
    }
}

pub struct RowList<'a> {
    taps: &'a mut [RowTap; MAX_TAPS],
    len: usize,
    ends: BlockEnds,
    addresses: AddressList<'a, { 4 * MAX_TAPS }>,
    incomplete: &'a OnDemandTables<'a>,
    loads_pairs: bool,
    filter: &'a mut dyn RowFilter,
}

impl<'a> RowList<'a> {
    pub fn new(bound: &'a Bound<'a>, space: &'a mut RowSpace, filter: &'a mut dyn RowFilter) -> Self {
        let addresses = AddressList::new(&mut space.addresses);
        Self {
            taps: &mut space.taps,
            len: 0,
            ends: BlockEnds::default(),
            addresses,
            incomplete: &bound.incomplete,
            loads_pairs: filter.loads_pairs(),
            filter,
        }
    }
}

/// Where the texels of each lane's level are. It has copies of what it needs of the texture, so that the compiler knows
/// them to be the same for all taps.
#[derive(Clone, Copy)]
pub struct RowImage<'a, S: Simd> {
    gather: Gather<'a, S>,
    border: [i32; 3],
    /// The logarithm of the step of an index from one column to the next.
    column_shift: I32<S>,
    row_step: I32<S>,
    slice_step: I32<S>,
}

impl<'a, S: Simd> RowImage<'a, S> {
    /// The addresses of one corner of a tap. `TILED` is [`Bound::tiled`].
    #[inline(always)]
    fn corner<const TILED: bool>(&self, tap: &Tap<S>, column: usize, row: usize) -> Addresses<'a> {
        let x = tap.pairs[0].texels[column];
        let y = tap.pairs[1].texels[row];
        if TILED {
            return self.gather.at(y * tap.level.size[0] + x);
        }
        let in_slice = (y + self.border[1]) * self.row_step + ((x + self.border[0]) << self.column_shift);
        self.gather.at(match tap.slice {
            Some(slice) => (slice + self.border[2]) * self.slice_step + in_slice,
            None => in_slice,
        })
    }
}

#[inline(always)]
fn outside<S: Simd>(tap: &Tap<S>) -> Outside {
    let slice = match tap.slice {
        Some(slice) => tap.level.is_outside(2, slice),
        None => Mask::splat(false),
    };
    let [columns, rows] = each!(axis in 2 => each!(i in 2 => tap.level.is_outside(axis, tap.pairs[axis].texels[i])));
    each!(corner in 4 => (slice | columns[corner % 2] | rows[corner / 2]).bits())
}

impl<'a, S: Simd> TapList<'a, S> for RowList<'a> {
    type Image = RowImage<'a, S>;
    /// Each level is an allocation of its own, and a gather has one base address for each quad.
    const MIXES_LEVELS_IN_A_QUAD: bool = false;
    const HAS_SLICES: bool = true;

    #[inline(always)]
    fn image(&self, bound: &Bound<'a>, level: &MipLevel<S>, face: usize) -> Self::Image {
        let [width, height] = each!(axis in 2 => level.size[axis] + 2 * bound.border[axis]);
        let row_step = bound.index_of_cell(width);
        RowImage {
            gather: bound.gather(each!(quad in 4 => level.quad_numbers[quad] * bound.faces + face)),
            border: bound.border,
            column_shift: I32::splat(bound.index_shift & 3),
            row_step,
            slice_step: row_step * height,
        }
    }

    #[inline(always)]
    fn make_room(&mut self, taps: u32) {
        if self.len + taps as usize > MAX_TAPS {
            crate::hint::cold_path();
            TapList::<S>::flush(self);
        }
    }

    #[inline(always)]
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, tap: &Tap<S>) {
        let columns = &tap.pairs[0];
        let fetch = if !tap.any_linear {
            Fetch::First
        } else if !self.loads_pairs || (columns.apart & tap.live).any() {
            Fetch::All
        } else {
            Fetch::LeftColumn
        };
        let listed = &mut self.taps[self.len];
        listed.weights = Weights::new(&tap.pairs, tap.weight);
        listed.outside = if !TILED && bound.reads_border_color { outside(tap) } else { ALL_INSIDE };
        listed.first_address = self.addresses.filled().len();
        listed.fetch = fetch;
        listed.repeats_fractions = tap.repeats_fractions;
        self.len += 1;
        // A texel that is the border colour, or has no weight, may lie outside the image. The gather clamps those.
        each!(column in 2 => each!(row in 2 => if fetch.includes(row, column) {
            self.addresses.push(image.corner::<TILED>(tap, column, row));
        }));
    }

    #[inline(always)]
    fn end_block(&mut self) {
        self.ends.mark_last(self.len);
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.incomplete.redirect(self.addresses.filled_mut());
        self.filter.filter(&self.taps[..self.len], std::mem::take(&mut self.ends), self.addresses.filled());
        self.len = 0;
        self.addresses.clear();
    }
}
