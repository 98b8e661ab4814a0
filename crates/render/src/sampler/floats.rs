//! Filters in `f32`: wide and float formats, 8-bit colours where more bits are wanted, and depths.

use super::bound::Bound;
use super::request::Request;
use super::row_taps::{ALL_INSIDE, FromRows, Outside, RowTap};
use super::state::{Compare, Reduction};
use super::strip_taps::FromColumns;
use super::strips::interleave;
use super::taps::{Accumulator, Weights};
use super::texels::Texels;
use super::wrap::NearCentre;
use image::{Encoding, srgb};
use simd::{Addresses, F32, Gather, I32, Lanes, Mask, Simd, Table, each};

/// The running result of `N` components.
#[derive(Clone, Copy)]
struct Reducer<S: Simd, const N: usize> {
    total: [F32<S>; N],
    reduction: Reduction,
    near_centre: NearCentre,
}

impl<S: Simd, const N: usize> Reducer<S, N> {
    #[inline(always)]
    fn new(bound: &Bound, request: &Request) -> Self {
        let reduction = bound.texture.sampler.reduction;
        Self { total: Self::of_no_texels(reduction), reduction, near_centre: request.near_centre }
    }

    #[inline(always)]
    fn of_no_texels(reduction: Reduction) -> [F32<S>; N] {
        let identity = match reduction {
            Reduction::WeightedAverage => 0.0,
            Reduction::Min => f32::INFINITY,
            Reduction::Max => f32::NEG_INFINITY,
        };
        [F32::splat(identity); N]
    }

    #[inline(always)]
    fn corner_weights(&self, weights: &Weights) -> [F32<S>; 4] {
        weights.of_corners(self.near_centre)
    }

    /// A texel without weight has no effect, even if it is infinite.
    #[inline(always)]
    fn add(&mut self, texel: [F32<S>; N], weight: F32<S>) {
        let counts = weight.gt(0.0);
        let total = &mut self.total;
        macro_rules! update {
            ($i:ident => $new:expr) => {
                each!($i in 4 => if $i < N { total[$i] = counts.select($new, total[$i]) })
            };
        }
        match self.reduction {
            Reduction::WeightedAverage => update!(i => total[i] + texel[i] * weight),
            Reduction::Min => update!(i => texel[i].min(total[i])),
            Reduction::Max => update!(i => texel[i].max(total[i])),
        };
    }

    /// [`Self::add`] for a weighted average of finite texels, where a weight of zero adds nothing by itself.
    #[inline(always)]
    fn add_finite(&mut self, texel: [F32<S>; N], weight: F32<S>) {
        each!(i in 4 => if i < N { self.total[i] = self.total[i] + texel[i] * weight });
    }

    /// Returns the result, and starts over.
    #[inline(always)]
    fn take(&mut self) -> [F32<S>; N] {
        std::mem::replace(&mut self.total, Self::of_no_texels(self.reduction))
    }
}

/// Colours in a format of `WORDS` words a texel.
#[derive(Clone, Copy)]
pub struct Colors<S: Simd, const WORDS: usize>(Reducer<S, 4>);
/// Four bytes, linear or sRGB.
pub type NarrowColors<S> = Colors<S, 1>;
/// Four floats, in whatever cells.
pub type WideColors<S> = Colors<S, 4>;

impl<S: Simd, const WORDS: usize> Accumulator<S> for Colors<S, WORDS> {
    #[inline(always)]
    fn new(bound: &Bound, request: &Request) -> Self {
        Self(Reducer::new(bound, request))
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        texels.set_floats(block, self.0.take(), bound.texture.swizzle);
    }
}

impl<S: Simd, const WORDS: usize> Colors<S, WORDS> {
    /// In the lanes of `outside`, the border colour stands in for the texel.
    #[inline(always)]
    fn add_texel(&mut self, bound: &Bound, mut texel: [F32<S>; 4], outside: u16, weight: F32<S>) {
        if bound.reads_border_color {
            let outside = Mask::from_bits(outside);
            texel = each!(i in 4 => outside.select(F32::splat(bound.border_color[i]), texel[i]));
        }
        self.0.add(texel, weight);
    }
}

impl<S: Simd> FromRows<S> for WideColors<S> {
    const LOADS_PAIRS: bool = false;

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        let weights = self.0.corner_weights(&tap.weights);
        for (corner, weight) in weights.into_iter().enumerate() {
            if let Some(words) = tap.wide::<S>(bound, addresses, corner) {
                self.add_texel(bound, each!(i in 4 => words[i].as_float()), tap.outside[corner], weight);
            }
        }
    }
}

impl<S: Simd> NarrowColors<S> {
    #[inline(always)]
    fn add_corners(&mut self, bound: &Bound, words: [I32<S>; 4], outside: Outside, weights: &Weights) {
        let weights = self.0.corner_weights(weights);
        if bound.format.encoding == Encoding::Srgb8 {
            let curve = Gather::new(Table::new(bytemuck::cast_slice(srgb::to_linear())));
            // Decoding takes three gathers, which a nearest filter spares for three of the corners.
            for corner in 0..4 {
                if weights[corner].gt(0.0).any() {
                    self.add_texel(bound, decode_srgb(&curve, words[corner]), outside[corner], weights[corner]);
                }
            }
        } else if self.0.reduction == Reduction::WeightedAverage && !bound.reads_border_color {
            each!(corner in 4 => self.0.add_finite(words[corner].unpack_unorm8(), weights[corner]));
        } else {
            for corner in 0..4 {
                self.add_texel(bound, words[corner].unpack_unorm8(), outside[corner], weights[corner]);
            }
        }
    }
}

#[inline(always)]
pub fn decode_srgb<S: Simd>(curve: &Gather<S>, word: I32<S>) -> [F32<S>; 4] {
    let [red, green, blue] = each!(i in 3 => curve.words((word >> (8 * i as i32)) & 0xFF).as_float());
    [red, green, blue, word.unpack_unorm8()[3]]
}

impl<S: Simd> FromRows<S> for NarrowColors<S> {
    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        self.add_corners(bound, tap.words(bound, addresses), tap.outside, &tap.weights);
    }
}

impl<S: Simd> FromColumns<S> for NarrowColors<S> {
    #[inline(always)]
    fn add_columns(&mut self, bound: &Bound, columns: [[I32<S>; 2]; 2], weights: &Weights) {
        let [left, right] = each!(column in 2 => interleave(columns[column][0], columns[column][1]));
        self.add_corners(bound, [left[0], right[0], left[1], right[1]], ALL_INSIDE, weights);
    }
}

/// Depths, or the results of comparing them (3.8.14).
#[derive(Clone, Copy)]
pub struct Depths<S: Simd> {
    reducer: Reducer<S, 1>,
    compare: Option<Compare>,
}

impl<S: Simd> Accumulator<S> for Depths<S> {
    #[inline(always)]
    fn new(bound: &Bound, request: &Request) -> Self {
        Self { reducer: Reducer::new(bound, request), compare: request.compare }
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let [depth] = self.reducer.take();
        texels.set_floats(block, [depth; 4], bound.texture.swizzle);
    }
}

impl<S: Simd> FromRows<S> for Depths<S> {
    const COMPARES: bool = true;

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], reference: &Lanes) {
        let weights = self.reducer.corner_weights(&tap.weights);
        let words = tap.words::<S>(bound, addresses);
        let values = match (self.compare, bound.format.depth_scale()) {
            (None, Some(scale)) => each!(corner in 4 => words[corner].to_float() / scale),
            (None, None) => each!(corner in 4 => words[corner].as_float()),
            (Some(compare), scale) => compare_depths(compare, F32::load(reference), words, scale),
        };
        if self.compare.is_some() && self.reducer.reduction == Reduction::WeightedAverage {
            each!(corner in 4 => self.reducer.add_finite([values[corner]], weights[corner]));
        } else {
            each!(corner in 4 => self.reducer.add([values[corner]], weights[corner]));
        }
    }
}

/// 1 for each stored depth that passes, and 0 for the others. `scale` is that of a fixed-point format.
#[inline(always)]
fn compare_depths<S: Simd>(compare: Compare, reference: F32<S>, words: [I32<S>; 4], scale: Option<f32>) -> [F32<S>; 4] {
    // The reference takes the form in which depths are stored, so that equal depths compare equal.
    let (reference, depths) = match scale {
        Some(scale) => ((reference.saturate() * scale).round_to_int(), words),
        // Adding zero turns minus zero into zero, and the one NaN is greater than any depth.
        None => (ordered((reference + 0.0).with_one_nan()), each!(corner in 4 => ordered(words[corner].as_float()))),
    };
    let [if_less, if_equal, if_greater] = compare.outcomes().map(f32::from);
    if (if_less, if_greater) == (1.0, 0.0) {
        // `LESS` and `LEQUAL`, which shadow maps use, need only one comparison. No reference is the least integer.
        let greatest_failing = reference - if_equal as i32;
        return each!(corner in 4 => depths[corner].gt(greatest_failing).select(F32::splat(1.0), 0.0));
    }
    each!(corner in 4 => {
        let if_not_less = reference.eq(depths[corner]).select(F32::splat(if_equal), if_greater);
        reference.lt(depths[corner]).select(F32::splat(if_less), if_not_less)
    })
}

/// Integers in the order of the floats, apart from minus zero.
#[inline(always)]
fn ordered<S: Simd>(value: F32<S>) -> I32<S> {
    value.bits() ^ (value.bits() >> 31).shr_unsigned(1)
}
