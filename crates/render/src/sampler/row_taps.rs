//! Taps in images as they are stored: plain rows, of any format.

use bytemuck::Zeroable;

use super::address::MipLevel;
use super::bound::{Bound, WORD_SHIFT};
use super::taps::{Accumulator, BlockEnds, Filtering, MAX_TAPS, Tap, TapList, Weights};
use image::{Encoding, Format};
use simd::{AddressList, AddressSlot, Addresses, Gather, I32, Lanes, Mask, Simd, each, kernel};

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

#[derive(Clone, Copy, Zeroable)]
pub struct RowTap {
    pub weights: Weights,
    pub outside: Outside,
    /// Only for cells smaller than a word: a byte for each corner, with the bit of its word at which its cell starts.
    first_bits: Lanes,
    /// Where its addresses start in the list of them.
    first_address: usize,
    fetch: Fetch,
}

impl RowTap {
    #[inline(always)]
    fn address<'a, 'b>(&self, list: &'b [Addresses<'a>], row: usize, column: usize) -> Option<&'b Addresses<'a>> {
        if self.fetch.includes(row, column) { Some(&list[self.first_address + 2 * column + row]) } else { None }
    }

    /// The cells of the corners, where a cell takes one word. Those without weight may be anything.
    #[inline(always)]
    fn word_cells<S: Simd>(&self, list: &[Addresses]) -> [I32<S>; 4] {
        let mut rows = [list[self.first_address].pairs(); 2];
        if let Some(upper_left) = self.address(list, 1, 0) {
            rows[1] = upper_left.pairs();
        }
        each!(row in 2 => if let Some(right) = self.address(list, row, 1) {
            rows[row][1] = right.pairs()[0];
        });
        each!(corner in 4 => rows[corner / 2][corner % 2])
    }

    /// The wide form of one corner in a narrow format, unless it has no weight in any lane.
    #[inline(always)]
    fn widened<S: Simd>(&self, format: Format, list: &[Addresses], corner: usize) -> Option<[I32<S>; 4]> {
        let [mut low, high] = self.address(list, corner / 2, corner % 2)?.pairs();
        if format.cell_bytes() < size_of::<u32>() {
            low = low.shr_unsigned(I32::load(&self.first_bits).shr_unsigned(8 * corner as i32) & 0xFF);
        }
        Some(format.widen([low, high, low, high]))
    }

    /// The corners in a narrow format of 8 bits a component. It is a kernel of its own, so that the loops of the
    /// commoner formats stay short.
    #[inline(never)]
    fn widened_words<S: Simd>(&self, format: Format, list: &[Addresses]) -> [Lanes; 4] {
        // Saying what the encoding is lets the compiler leave out all others.
        let format = Format::new(format.channels, Encoding::Unorm8);
        kernel!(
            S,
            each!(corner in 4 => match self.widened::<S>(format, list, corner) {
                Some(wide) => wide[0].lanes(),
                None => Lanes::default(),
            })
        )
    }

    /// The corners in a format whose wide form is one word. Those without weight may be anything.
    #[inline(always)]
    pub fn words<S: Simd>(&self, bound: &Bound, list: &[Addresses]) -> [I32<S>; 4] {
        let words = if bound.is_narrow {
            let words = self.widened_words::<S>(bound.format, list);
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

    /// One corner in a format whose cells are four words, unless it has no weight in any lane.
    #[inline(always)]
    fn record<S: Simd>(&self, list: &[Addresses], corner: usize) -> Option<[I32<S>; 4]> {
        Some(self.address(list, corner / 2, corner % 2)?.records())
    }

    /// The same in any format whose wide form is four words.
    #[inline(always)]
    pub fn wide<S: Simd>(&self, bound: &Bound, list: &[Addresses], corner: usize) -> Option<[I32<S>; 4]> {
        if bound.is_narrow { self.widened(bound.format, list, corner) } else { self.record(list, corner) }
    }
}

/// An accumulator that can read rows.
pub trait FromRows<S: Simd>: Accumulator<S> {
    /// `reference` is what depths are compared with.
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], reference: &Lanes);
}

#[derive(Zeroable)]
pub struct RowSpace {
    taps: [RowTap; MAX_TAPS],
    addresses: [AddressSlot; 4 * MAX_TAPS],
}

/// The second pass. It is a trait object, so that the first is compiled once for all accumulators.
pub trait RowFilter {
    fn filter(&mut self, taps: &[RowTap], ends: BlockEnds, addresses: &[Addresses]);
}

impl<S: Simd, A: FromRows<S>> RowFilter for Filtering<'_, S, A> {
    fn filter(&mut self, taps: &[RowTap], ends: BlockEnds, addresses: &[Addresses]) {
        kernel!(S, {
            let bound = self.bound;
            let request = self.request;
            if bound.is_large {
                addresses.iter().for_each(Addresses::prefetch);
            }
            self.run(
                taps.len(),
                ends,
                #[inline(always)]
                |accumulator, tap, block| accumulator.add(bound, &taps[tap], addresses, request.reference(block)),
            );
        });
    }
}

pub struct RowList<'a> {
    taps: &'a mut [RowTap; MAX_TAPS],
    len: usize,
    ends: BlockEnds,
    addresses: AddressList<'a, { 4 * MAX_TAPS }>,
    filter: &'a mut dyn RowFilter,
}

impl<'a> RowList<'a> {
    pub fn new(space: &'a mut RowSpace, filter: &'a mut dyn RowFilter) -> Self {
        let addresses = AddressList::new(&mut space.addresses);
        Self { taps: &mut space.taps, len: 0, ends: BlockEnds::default(), addresses, filter }
    }
}

/// For each of a tap's rows, the number in the image of its texel 0.
#[inline(always)]
fn row_starts<S: Simd, const TILED: bool>(bound: &Bound, tap: &Tap<S>) -> [I32<S>; 2] {
    let rows = tap.pairs[1].texels;
    if TILED {
        return each!(i in 2 => rows[i] * tap.level.size[0]);
    }
    let [width, height] = each!(axis in 2 => tap.level.size[axis] + 2 * bound.border[axis]);
    let mut first_row = I32::splat(bound.border[1]);
    if let Some(slice) = tap.slice {
        first_row = first_row + (slice + bound.border[2]) * height;
    }
    each!(i in 2 => (first_row + rows[i]) * width + bound.border[0])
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
    type Image = Gather<'a, S>;
    /// Each level is an allocation of its own, and a gather has one base address for each quad.
    const MIXES_LEVELS_IN_A_QUAD: bool = false;
    const HAS_SLICES: bool = true;

    #[inline(always)]
    fn image(&self, bound: &Bound<'a>, level: &MipLevel<S>, face: usize) -> Self::Image {
        Gather::per_quad(each!(quad in 4 => bound.tables[level.quad_numbers[quad] * bound.faces + face]))
    }

    #[inline(always)]
    fn make_room(&mut self, taps: u32) {
        if self.len + taps as usize > MAX_TAPS {
            std::hint::cold_path();
            TapList::<S>::flush(self);
        }
    }

    #[inline(always)]
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, tap: &Tap<S>) {
        let columns = &tap.pairs[0];
        let is_word = TILED || bound.cell_shift == WORD_SHIFT && !bound.is_narrow;
        let fetch = if !tap.any_linear {
            Fetch::First
        } else if !is_word || (columns.apart & tap.live).any() {
            Fetch::All
        } else {
            Fetch::LeftColumn
        };
        let listed = &mut self.taps[self.len];
        listed.weights = Weights::new(&tap.pairs, tap.weight);
        listed.outside = if !TILED && bound.reads_border_color { outside(tap) } else { ALL_INSIDE };
        listed.first_address = self.addresses.filled().len();
        listed.fetch = fetch;
        self.len += 1;
        // A texel that is the border colour, or has no weight, may lie outside the image. The gather clamps those.
        let row_starts = row_starts::<S, TILED>(bound, tap);
        let mut first_bits = I32::splat(0);
        each!(column in 2 => each!(row in 2 => if fetch.includes(row, column) {
            let mut place = row_starts[row] + columns.texels[column];
            if !is_word {
                let first_bit;
                (place, first_bit) = bound.place_of_cell(place);
                first_bits = first_bits | (first_bit << (8 * (2 * row + column) as i32));
            }
            self.addresses.push(image.at(place));
        }));
        if !is_word {
            listed.first_bits = first_bits.lanes();
        }
    }

    #[inline(always)]
    fn end_block(&mut self) {
        self.ends.mark_last(self.len);
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.filter.filter(&self.taps[..self.len], std::mem::take(&mut self.ends), self.addresses.filled());
        self.len = 0;
        self.addresses.clear();
    }
}
