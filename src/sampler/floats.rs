//! Filters in `f32`: wide and float formats, sRGB, and depth with its comparison.

use super::bound::Bound;
use super::row_taps::{FromRows, RowTap};
use super::taps::Accumulator;
use super::{Reduction, Texels};
use crate::image::{Encoding, srgb};
use crate::simd::{Addresses, F32, Gather, I32, Lanes, Simd, Table, each};

/// The running result of `N` components.
#[derive(Clone, Copy)]
struct Reducer<S: Simd, const N: usize> {
    total: [F32<S>; N],
    reduction: Reduction,
}

impl<S: Simd, const N: usize> Reducer<S, N> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        let reduction = bound.texture.sampler.reduction;
        let start = match reduction {
            Reduction::WeightedAverage => 0.0,
            Reduction::Min => f32::INFINITY,
            Reduction::Max => f32::NEG_INFINITY,
        };
        Self { total: [F32::splat(start); N], reduction }
    }

    /// A texel without weight has no effect, even if it is infinite.
    #[inline(always)]
    fn add(&mut self, texel: [F32<S>; N], weight: F32<S>) {
        let counts = weight.gt(0.0);
        each!(i in 4 => if i < N {
            let total = self.total[i];
            self.total[i] = match self.reduction {
                Reduction::WeightedAverage => total + texel[i] * weight,
                Reduction::Min => texel[i].min(total),
                Reduction::Max => texel[i].max(total),
            }
            .or_else(counts, total);
        });
    }
}

#[derive(Clone, Copy)]
pub struct Colors<S: Simd>(Reducer<S, 4>);

#[inline(always)]
fn decode_bytes<S: Simd>(encoding: Encoding, word: I32<S>) -> [F32<S>; 4] {
    let mut color = word.unpack_unorm8();
    if encoding == Encoding::Srgb8 {
        let curve = Gather::new(Table::new(bytemuck::cast_slice(srgb::to_linear())));
        each!(i in 3 => color[i] = curve.words((word >> (8 * i as i32)) & 0xFF).as_float());
    }
    color
}

impl<S: Simd> Accumulator<S> for Colors<S> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        Self(Reducer::new(bound))
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        texels.set_floats(block, std::mem::replace(self, Self::new(bound)).0.total, bound.texture.swizzle);
    }
}

impl<S: Simd> FromRows<S> for Colors<S> {
    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        let (weights, wide) = (tap.weights.of_corners::<S>(), bound.format.words() == 4);
        let words = if wide { [[I32::splat(0); 2]; 2] } else { tap.words(bound, addresses) };
        for corner in 0..4 {
            let (row, column) = (corner / 2, corner % 2);
            let texel = if !weights[row][column].gt(0.0).any() {
                continue;
            } else if wide {
                let Some(words) = tap.record::<S>(addresses, row, column) else { continue };
                each!(i in 4 => words[i].as_float())
            } else {
                decode_bytes(bound.format.encoding, words[row][column])
            };
            let outside = tap.outside(row, column);
            self.0.add(
                each!(i in 4 => F32::splat(bound.border_color[i]).or_else(outside, texel[i])),
                weights[row][column],
            );
        }
    }
}

/// Integers in the order of the floats, apart from minus zero.
#[inline(always)]
fn ordered<S: Simd>(value: F32<S>) -> I32<S> {
    value.bits() ^ (value.bits() >> 31).shr_unsigned(1)
}

/// Depths, or the results of comparing them (3.8.14).
#[derive(Clone, Copy)]
pub struct Depths<S: Simd>(Reducer<S, 1>);

impl<S: Simd> Accumulator<S> for Depths<S> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        Self(Reducer::new(bound))
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        texels.set_floats(block, [std::mem::replace(self, Self::new(bound)).0.total[0]; 4], bound.texture.swizzle);
    }
}

impl<S: Simd> FromRows<S> for Depths<S> {
    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], r: &Lanes) {
        let (weights, scale) = (tap.weights.of_corners::<S>(), bound.format.depth_scale());
        let words = tap.words::<S>(bound, addresses);
        let words = each!(corner in 4 => words[corner / 2][corner % 2]);
        let values = match (bound.texture.sampler.compare, scale) {
            (None, Some(scale)) => each!(corner in 4 => words[corner].to_float() / scale),
            (None, None) => each!(corner in 4 => words[corner].as_float()),
            (Some(compare), _) => {
                // In the form in which the texels are stored, so that equal depths compare equal.
                let reference = match scale {
                    Some(scale) => (F32::<S>::load(r).saturate() * scale).round_to_int(),
                    None => ordered(F32::load(r) + 0.0),
                };
                let words =
                    if scale.is_some() { words } else { each!(corner in 4 => ordered(words[corner].as_float())) };
                let outcomes = compare.outcomes().map(f32::from);
                each!(corner in 4 => {
                    let not_less = F32::splat(outcomes[1]).or_else(reference.eq(words[corner]), outcomes[2]);
                    F32::splat(outcomes[0]).or_else(reference.lt(words[corner]), not_less)
                })
            }
        };
        each!(corner in 4 => self.0.add([values[corner]], weights[corner / 2][corner % 2]));
    }
}
