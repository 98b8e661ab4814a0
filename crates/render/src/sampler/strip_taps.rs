//! Taps in [`super::strips`]: one index a lane, from one base address.

use bytemuck::Zeroable;

use super::address::Level;
use super::bound::Bound;
use super::strips;
use super::taps::{Accumulator, CAPACITY, Filtering, Site, TapList, Weights};
use simd::{F32, I32, IndexList, Lanes, Simd, Table, kernel};

pub trait FromColumns<S: Simd>: Accumulator<S> {
    /// The left and the right texels, each as [`strips::interleave`] makes them.
    fn add_columns(&mut self, columns: [[I32<S>; 2]; 2], weights: &Weights);
}

#[derive(Zeroable)]
pub struct StripSpace {
    weights: [Weights; CAPACITY],
    indices: [Lanes; CAPACITY],
}

/// The second pass.
pub trait StripFilter {
    fn filter(&mut self, weights: &[Weights; CAPACITY], ends: u64, indices: IndexList<CAPACITY>);
}

impl<S: Simd, A: FromColumns<S>> StripFilter for Filtering<'_, S, A> {
    fn filter(&mut self, weights: &[Weights; CAPACITY], ends: u64, indices: IndexList<CAPACITY>) {
        kernel!(S, {
            let indices = indices;
            self.run(
                indices.count(),
                ends,
                #[inline(always)]
                |accumulator, tap, _| {
                    let [a, b, c, d] = indices.get(tap).records();
                    accumulator.add_columns([[a, b], [c, d]], &weights[tap]);
                },
            );
        });
    }
}

pub struct StripList<'a> {
    weights: &'a mut [Weights; CAPACITY],
    ends: u64,
    indices: IndexList<'a, CAPACITY>,
    filter: &'a mut dyn StripFilter,
}

impl<'a> StripList<'a> {
    pub fn new(space: &'a mut StripSpace, table: Table<'a>, filter: &'a mut dyn StripFilter) -> Self {
        Self { weights: &mut space.weights, ends: 0, indices: IndexList::new(table, &mut space.indices), filter }
    }
}

impl<'a, S: Simd> TapList<'a, S> for StripList<'a> {
    type Image = strips::Placement<S>;

    #[inline(always)]
    fn image(bound: &Bound<'a>, level: &Level<S>, face: usize) -> Self::Image {
        strips::Placement::new(I32::load(&bound.strip_starts[face]).look_up(level.vector), level.size[1])
    }

    #[inline(always)]
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, site: &Site<S>, weight: F32<S>) {
        if self.indices.count() >= CAPACITY {
            std::hint::cold_path();
            TapList::<S>::flush(self);
        }
        self.weights[self.indices.count()] = Weights::new(&site.spans, weight);
        self.indices.push(image.index(site.spans[0].texels[0], site.spans[1].texels[0]));
        if bound.is_large {
            // Of a tap whose indices have reached memory by now.
            self.indices.get(self.indices.count().saturating_sub(2)).prefetch::<true>();
        }
    }

    #[inline(always)]
    fn end_block(&mut self) {
        self.ends |= 1_u64.rotate_left(self.indices.count() as u32).rotate_right(1);
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.filter.filter(self.weights, std::mem::take(&mut self.ends), self.indices.take());
    }
}
