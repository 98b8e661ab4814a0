//! Filters in `f32`: wide and float formats, sRGB, and depth with its comparison.

use super::bound::Bound;
use super::row_taps::{FromRows, RowTap};
use super::taps::Accumulator;
use super::{Reduction, Texels};
use image::{Encoding, srgb};
use simd::{Addresses, F32, Gather, I32, Lanes, Simd, Table, each};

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
        let (counts, total) = (weight.gt(0.0), &mut self.total);
        macro_rules! update {
            ($i:ident => $new:expr) => {
                each!($i in 4 => if $i < N { total[$i] = $new.or_else(counts, total[$i]) })
            };
        }
        match self.reduction {
            Reduction::WeightedAverage => update!(i => total[i] + texel[i] * weight),
            Reduction::Min => update!(i => texel[i].min(total[i])),
            Reduction::Max => update!(i => texel[i].max(total[i])),
        };
    }
}

/// `WIDE` is for the formats of four words.
#[derive(Clone, Copy)]
pub struct Colors<S: Simd, const WIDE: bool>(Reducer<S, 4>);

#[inline(always)]
fn decode_srgb<S: Simd>(curve: &Gather<S>, word: I32<S>) -> [F32<S>; 4] {
    let [red, green, blue] = each!(i in 3 => curve.words((word >> (8 * i as i32)) & 0xFF).as_float());
    [red, green, blue, word.unpack_unorm8()[3]]
}

impl<S: Simd, const WIDE: bool> Colors<S, WIDE> {
    #[inline(always)]
    fn add_texel(&mut self, bound: &Bound, tap: &RowTap, corner: usize, mut texel: [F32<S>; 4], weight: F32<S>) {
        if bound.reads_border_color {
            let outside = tap.outside(corner / 2, corner % 2);
            texel = each!(i in 4 => F32::splat(bound.border_color[i]).or_else(outside, texel[i]));
        }
        self.0.add(texel, weight);
    }
}

impl<S: Simd, const WIDE: bool> Accumulator<S> for Colors<S, WIDE> {
    #[inline(always)]
    fn new(bound: &Bound) -> Self {
        Self(Reducer::new(bound))
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        texels.set_floats(block, std::mem::replace(self, Self::new(bound)).0.total, bound.texture.swizzle);
    }
}

impl<S: Simd, const WIDE: bool> FromRows<S> for Colors<S, WIDE> {
    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        let weights = tap.weights.of_corners::<S>();
        let weights = each!(corner in 4 => weights[corner / 2][corner % 2]);
        if WIDE {
            each!(corner in 4 => if let Some(words) = tap.record::<S>(addresses, corner / 2, corner % 2) {
                self.add_texel(bound, tap, corner, each!(i in 4 => words[i].as_float()), weights[corner]);
            });
            return;
        }
        let words = tap.words::<S>(bound, addresses);
        let words = each!(corner in 4 => words[corner / 2][corner % 2]);
        if bound.format.encoding == Encoding::Srgb8 {
            let curve = Gather::new(Table::new(bytemuck::cast_slice(srgb::to_linear())));
            each!(corner in 4 => if weights[corner].gt(0.0).any() {
                self.add_texel(bound, tap, corner, decode_srgb(&curve, words[corner]), weights[corner]);
            });
        } else {
            each!(corner in 4 => self.add_texel(bound, tap, corner, words[corner].unpack_unorm8(), weights[corner]));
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
