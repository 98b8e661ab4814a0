//! Taps in [`Strips`]: one index a lane, from one base address.

use bytemuck::Zeroable;

use super::address::MipLevel;
use super::bound::{Bound, Scheme};
use super::strips::{StripImage, Strips};
use super::taps::{Accumulator, BlockEnds, Filtering, MAX_TAPS, OPPOSITE_CORNERS, Tap, TapList, Weights};
use simd::{I32, IndexList, Lanes, Simd, kernel};

/// An accumulator that can read strips.
pub trait FromColumns<S: Simd>: Accumulator<S> {
    /// Whether it has a loop of its own for lookups of one tap.
    const IS_COMMON: bool = false;

    /// The left and the right texels, each as [`super::strips::interleave`] makes them.
    fn add_columns(&mut self, bound: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights);
}

#[derive(Zeroable)]
pub struct StripSpace {
    weights: [Weights; MAX_TAPS],
    indices: [Lanes; MAX_TAPS],
}

/// The second pass. It is a trait object, so that the first is compiled once for all accumulators.
pub trait StripFilter {
    fn filter(&mut self, weights: &[Weights; MAX_TAPS], ends: BlockEnds, indices: IndexList<MAX_TAPS>);
}

impl<S: Simd, A: FromColumns<S>> StripFilter for Filtering<'_, S, A> {
    fn filter(&mut self, weights: &[Weights; MAX_TAPS], ends: BlockEnds, indices: IndexList<MAX_TAPS>) {
        if const { A::IS_COMMON } && self.request.scheme == Scheme::BaseLevel && self.bound.faces == 1 {
            return kernel!(S, {
                let indices = indices;
                let bound = self.bound;
                self.run_single_taps(
                    indices.count(),
                    #[inline(always)]
                    |accumulator, tap| {
                        let [left_rb, left_ga, right_rb, right_ga] = indices.get(tap).records();
                        let weights = weights[tap].with_all_weight();
                        accumulator.add_columns(bound, [[left_rb, left_ga], [right_rb, right_ga]], &weights);
                    },
                );
            });
        }
        kernel!(S, {
            // Moved into the kernel, the list's fields stay in registers.
            let indices = indices;
            let bound = self.bound;
            self.run(
                indices.count(),
                ends,
                #[inline(always)]
                |accumulator, tap, _| {
                    let [left_rb, left_ga, right_rb, right_ga] = indices.get(tap).records();
                    accumulator.add_columns(bound, [[left_rb, left_ga], [right_rb, right_ga]], &weights[tap]);
                },
            );
        });
    }
}

pub struct StripList<'a> {
    pub strips: &'a Strips,
    weights: &'a mut [Weights; MAX_TAPS],
    ends: BlockEnds,
    indices: IndexList<'a, MAX_TAPS>,
    filter: &'a mut dyn StripFilter,
}

impl<'a> StripList<'a> {
    pub fn new(space: &'a mut StripSpace, strips: &'a Strips, filter: &'a mut dyn StripFilter) -> Self {
        let indices = IndexList::new(strips.table(), &mut space.indices);
        Self { strips, weights: &mut space.weights, ends: BlockEnds::default(), indices, filter }
    }

    /// Adds a tap for which there is room.
    #[inline(always)]
    pub fn push_index<S: Simd>(&mut self, index: I32<S>, weights: Weights) {
        self.weights[self.indices.count()] = weights;
        self.indices.push(index);
    }

    /// Asks for the texels of the taps so far, if it is called after each.
    #[inline(always)]
    pub fn prefetch(&self) {
        self.indices.prefetch_previous::<OPPOSITE_CORNERS>();
    }
}

impl<'a, S: Simd> TapList<'a, S> for StripList<'a> {
    type Image = StripImage<S>;
    const MIXES_LEVELS_IN_A_QUAD: bool = true;
    const HAS_SLICES: bool = false;
    const SERVES_TILED: bool = true;

    #[inline(always)]
    fn image(&self, _: &Bound<'a>, level: &MipLevel<S>, face: usize) -> Self::Image {
        self.strips.image(face, level)
    }

    #[inline(always)]
    fn make_room(&mut self, taps: u32) {
        if self.indices.count() + taps as usize > MAX_TAPS {
            crate::hint::cold_path();
            TapList::<S>::flush(self);
        }
    }

    #[inline(always)]
    fn push<const TILED: bool>(&mut self, bound: &Bound, image: &Self::Image, tap: &Tap<S>) {
        let [columns, rows] = &tap.pairs;
        self.push_index(image.index(columns.texels[0], rows.texels[0]), Weights::new(&tap.pairs, tap.weight));
        if bound.is_large {
            self.prefetch();
        }
    }

    #[inline(always)]
    fn end_block(&mut self) {
        self.ends.mark_last(self.indices.count());
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.filter.filter(self.weights, std::mem::take(&mut self.ends), self.indices.take());
    }
}
