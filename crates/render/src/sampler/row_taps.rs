//! Taps in images as they are stored: plain rows, of any format.

use bytemuck::Zeroable;

use super::address::MipLevel;
use super::bound::Bound;
use super::taps::{Accumulator, BlockEnds, Filtering, MAX_TAPS, Tap, TapList, Weights};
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
    /// Where its addresses start in the list of them.
    first_address: usize,
    fetch: Fetch,
}

impl RowTap {
    #[inline(always)]
    fn address<'a, 'b>(&self, list: &'b [Addresses<'a>], row: usize, column: usize) -> Option<&'b Addresses<'a>> {
        if self.fetch.includes(row, column) { Some(&list[self.first_address + 2 * column + row]) } else { None }
    }

    /// The corners in a format of one word. Those without weight may be anything.
    #[inline(always)]
    pub fn words<S: Simd>(&self, bound: &Bound, list: &[Addresses]) -> [I32<S>; 4] {
        let mut rows = [list[self.first_address].pairs(); 2];
        if let Some(upper_left) = self.address(list, 1, 0) {
            rows[1] = upper_left.pairs();
        }
        each!(row in 2 => if let Some(right) = self.address(list, row, 1) {
            rows[row][1] = right.pairs()[0];
        });
        let words = each!(corner in 4 => rows[corner / 2][corner % 2]);
        if self.outside == ALL_INSIDE {
            return words;
        }
        let border = I32::splat(bound.border_word);
        each!(corner in 4 => Mask::from_bits(self.outside[corner]).select(border, words[corner]))
    }

    /// One corner in a format of four words, unless it has no weight in any lane.
    #[inline(always)]
    pub fn record<S: Simd>(&self, list: &[Addresses], corner: usize) -> Option<[I32<S>; 4]> {
        Some(self.address(list, corner / 2, corner % 2)?.records())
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
            let coordinates = self.request.coordinates;
            if bound.is_large {
                addresses.iter().for_each(Addresses::prefetch);
            }
            self.run(
                taps.len(),
                ends,
                #[inline(always)]
                |accumulator, tap, block| accumulator.add(bound, &taps[tap], addresses, &coordinates[block][2]),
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
        let is_wide = !TILED && bound.format.words() == 4;
        let fetch = if !tap.any_linear {
            Fetch::First
        } else if is_wide || (columns.apart & tap.live).any() {
            Fetch::All
        } else {
            Fetch::LeftColumn
        };
        self.taps[self.len] = RowTap {
            weights: Weights::new(&tap.pairs, tap.weight),
            outside: if !TILED && bound.reads_border_color { outside(tap) } else { ALL_INSIDE },
            first_address: self.addresses.filled().len(),
            fetch,
        };
        self.len += 1;
        // A texel that is the border colour, or has no weight, may lie outside the image. The gather clamps those.
        let row_starts = row_starts::<S, TILED>(bound, tap);
        each!(column in 2 => each!(row in 2 => if fetch.includes(row, column) {
            let texel = row_starts[row] + columns.texels[column];
            self.addresses.push(image.at(if is_wide { texel << 2 } else { texel }));
        }));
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
