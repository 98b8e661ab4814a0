//! Taps in images as they are stored: plain rows, of any format.

use bytemuck::Zeroable;

use super::address::Level;
use super::bound::Bound;
use super::taps::{Accumulator, CAPACITY, Filtering, Site, TapList, Weights};
use simd::{AddressList, AddressSlot, Addresses, F32, Gather, I32, Lanes, Mask, Simd, each, kernel};

#[derive(Clone, Copy, Zeroable)]
pub struct RowTap {
    pub weights: Weights,
    /// The lanes in which each texel, by row and column, is the border colour.
    outside: [[u16; 2]; 2],
    /// The first of its addresses: the left texel of each row, then the right one.
    addresses: usize,
    /// One address if only the first texel has weight, two if each right texel follows the left one, and otherwise four.
    count: u8,
}

impl RowTap {
    #[inline(always)]
    pub fn outside<S: Simd>(&self, row: usize, column: usize) -> Mask<S> {
        Mask::from_bits(self.outside[row][column])
    }

    /// The texels of a format of one word, by row and column. Those without weight may be anything.
    #[inline(always)]
    pub fn words<S: Simd>(&self, bound: &Bound, list: &[Addresses]) -> [[I32<S>; 2]; 2] {
        let mut texels = [list[self.addresses].pairs(); 2];
        if self.count > 1 {
            texels[1] = list[self.addresses + 1].pairs();
        }
        if self.count > 2 {
            each!(row in 2 => texels[row][1] = list[self.addresses + 2 + row].pairs()[0]);
        }
        if self.outside != [[0; 2]; 2] {
            let border = I32::splat(bound.border_word);
            texels =
                each!(row in 2 => each!(column in 2 => border.or_else(self.outside(row, column), texels[row][column])));
        }
        texels
    }

    /// One texel of a format of four words, unless it has no weight in any lane.
    #[inline(always)]
    pub fn record<S: Simd>(&self, list: &[Addresses], row: usize, column: usize) -> Option<[I32<S>; 4]> {
        let number = 2 * column + row;
        if number < self.count.into() { Some(list[self.addresses + number].records()) } else { None }
    }
}

pub trait FromRows<S: Simd>: Accumulator<S> {
    /// `r` is the third coordinate, for depth comparison.
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], r: &Lanes);
}

#[derive(Zeroable)]
pub struct RowSpace {
    taps: [RowTap; CAPACITY],
    addresses: [AddressSlot; 4 * CAPACITY],
}

/// The second pass. It is a trait object, so that the first is compiled once for all accumulators.
pub trait RowFilter {
    fn filter(&mut self, taps: &[RowTap], ends: u64, addresses: &[Addresses], coordinates: &[[Lanes; 3]]);
}

impl<S: Simd, A: FromRows<S>> RowFilter for Filtering<'_, S, A> {
    fn filter(&mut self, taps: &[RowTap], ends: u64, addresses: &[Addresses], coordinates: &[[Lanes; 3]]) {
        kernel!(S, {
            let bound = self.bound;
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
    taps: &'a mut [RowTap; CAPACITY],
    len: usize,
    ends: u64,
    addresses: AddressList<'a, { 4 * CAPACITY }>,
    coordinates: &'a [[Lanes; 3]],
    filter: &'a mut dyn RowFilter,
}

impl<'a> RowList<'a> {
    pub fn new(space: &'a mut RowSpace, coordinates: &'a [[Lanes; 3]], filter: &'a mut dyn RowFilter) -> Self {
        Self {
            taps: &mut space.taps,
            len: 0,
            ends: 0,
            addresses: AddressList::new(&mut space.addresses),
            coordinates,
            filter,
        }
    }
}

/// The number in the image of texel 0 of each of a site's rows.
#[inline(always)]
fn rows<S: Simd>(bound: &Bound, site: &Site<S>) -> [I32<S>; 2] {
    let [width, height] = each!(axis in 2 => site.level.size[axis] + 2 * bound.border[axis]);
    let mut first_row = I32::splat(bound.border[1]);
    if let Some(slice) = site.slice {
        first_row = first_row + (slice + bound.border[2]) * height;
    }
    each!(row in 2 => (first_row + site.spans[1].texels[row]) * width + bound.border[0])
}

#[inline(always)]
fn outside<S: Simd>(site: &Site<S>) -> [[u16; 2]; 2] {
    let beyond = match site.slice {
        Some(slice) => site.level.is_outside(2, slice),
        None => Mask::splat(false),
    };
    let [columns, rows] = each!(axis in 2 => each!(i in 2 => site.level.is_outside(axis, site.spans[axis].texels[i])));
    each!(row in 2 => each!(column in 2 => (beyond | columns[column] | rows[row]).bits()))
}

impl<'a, S: Simd> TapList<'a, S> for RowList<'a> {
    type Image = Gather<'a, S>;

    #[inline(always)]
    fn image(bound: &Bound<'a>, level: &Level<S>, face: usize) -> Self::Image {
        Gather::per_quad(each!(quad in 4 => bound.tables[level.numbers[quad] * bound.faces + face]))
    }

    #[inline(always)]
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, site: &Site<S>, weight: F32<S>) {
        if self.len >= CAPACITY {
            std::hint::cold_path();
            TapList::<S>::flush(self);
        }
        let ([x, y], wide) = (&site.spans, !TILED && bound.format.words() == 4);
        let count = match site.linear {
            false => 1,
            true if wide || (x.split & site.live).any() => 4,
            true => 2,
        };
        self.taps[self.len] = RowTap {
            weights: Weights::new(&site.spans, weight),
            outside: if !TILED && bound.reads_border_color { outside(site) } else { [[0; 2]; 2] },
            addresses: self.addresses.filled().len(),
            count,
        };
        self.len += 1;
        let rows = if TILED { each!(row in 2 => y.texels[row] * site.level.size[0]) } else { rows(bound, site) };
        each!(number in 4 => if number < count.into() {
            let texel = rows[number % 2] + x.texels[number / 2];
            self.addresses.push(image.at(if wide { texel << 2 } else { texel }));
        });
    }

    #[inline(always)]
    fn end_block(&mut self) {
        self.ends |= 1_u64.rotate_left(self.len as u32).rotate_right(1);
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.filter.filter(&self.taps[..self.len.min(CAPACITY)], self.ends, self.addresses.filled(), self.coordinates);
        (self.len, self.ends) = (0, 0);
        self.addresses.clear();
    }
}
