//! Filters in `f32`: wide and float formats, sRGB, depth with its comparison, and seamless cube maps.

use super::Reduction;
use super::address::{Accumulator, FRACTION_BITS, Level, Tap};
use super::bound::Bound;
use super::cube;
use crate::image::{Encoding, srgb};
use crate::simd::{F32, Gather, I32, Mask, Simd, Table, each};

/// The running result of `N` components.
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

/// The weights of a tap's texels, by row and column.
#[inline(always)]
fn weights<S: Simd>(tap: &Tap<S>) -> [[F32<S>; 2]; 2] {
    let unit = 1.0 / (1 << FRACTION_BITS) as f32;
    let (right, upper) = (tap.x.fraction.to_float() * unit, tap.y.fraction.to_float() * unit);
    let rows = [upper.one_minus() * tap.weight, upper * tap.weight];
    each!(row in 2 => [rows[row] * right.one_minus(), rows[row] * right])
}

pub struct Colors<S: Simd>(Reducer<S, 4>);

impl<S: Simd> Colors<S> {
    /// The words of the texels with these numbers.
    #[inline(always)]
    fn fetch(bound: &Bound, gather: &Gather<S>, number: I32<S>) -> [I32<S>; 4] {
        gather.records(if bound.format.words() == 4 { number << 2 } else { number })
    }

    #[inline(always)]
    fn decode(bound: &Bound, words: [I32<S>; 4]) -> [F32<S>; 4] {
        match bound.format.encoding {
            Encoding::Unorm8 => words[0].unpack_unorm8(),
            Encoding::Srgb8 => {
                let curve = Gather::new(Table::new(bytemuck::cast_slice(srgb::to_linear())));
                let [red, green, blue] = each!(i in 3 => curve.words((words[0] >> (8 * i as i32)) & 0xFF).as_float());
                [red, green, blue, words[0].unpack_unorm8()[3]]
            }
            _ => each!(i in 4 => words[i].as_float()),
        }
    }
}

/// Replaces the lanes of `words` that lie beyond the tap's face with texels of the next face.
#[inline(always)]
fn cross_edge<S: Simd>(bound: &Bound, level: &Level<S>, tap: &Tap<S>, corner: usize, words: &mut [I32<S>; 4]) {
    let (x, y) = (tap.x.texels[corner % 2], tap.y.texels[corner / 2]);
    let outside = (level.is_outside(0, x) | level.is_outside(1, y)) & tap.live;
    if !outside.any() {
        return;
    }
    let [faces, x, y] = cube::across_edge(tap.face, x, y, level.size[0]);
    let border = bound.border[0];
    let number = (y + border) * (level.size[0] + 2 * border) + x + border;
    for face in 0..6 {
        let here = outside & faces.eq(face as i32);
        if here.any() {
            let fetched = Colors::fetch(bound, &level.gather(bound, 6, face), number);
            *words = each!(i in 4 => fetched[i].or_else(here, words[i]));
        }
    }
}

/// At a corner of the cube only three texels meet, and they share the weight of the fourth.
#[inline(always)]
fn share_corner<S: Simd>(level: &Level<S>, tap: &Tap<S>, weights: &mut [[F32<S>; 2]; 2]) {
    let missing: [[Mask<S>; 2]; 2] = each!(row in 2 => each!(column in 2 => {
        level.is_outside(0, tap.x.texels[column]) & level.is_outside(1, tap.y.texels[row])
    }));
    let mut share = F32::splat(0.0);
    each!(i in 4 => share = (weights[i / 2][i % 2] / 3.0).or_else(missing[i / 2][i % 2], share));
    each!(i in 4 => weights[i / 2][i % 2] = (weights[i / 2][i % 2] + share).or_else(!missing[i / 2][i % 2], 0.0));
}

impl<S: Simd> Accumulator<S> for Colors<S> {
    #[inline(always)]
    fn new(bound: &Bound, _: F32<S>) -> Self {
        Self(Reducer::new(bound))
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, level: &Level<S>, tap: &Tap<S>) {
        let mut weights = weights(tap);
        if bound.seamless {
            share_corner(level, tap, &mut weights);
        }
        for corner in 0..4 {
            let (row, column) = (corner / 2, corner % 2);
            if !(weights[row][column].gt(0.0) & tap.live).any() {
                continue;
            }
            let mut words = Self::fetch(bound, &tap.gather, tap.rows[row] + tap.x.texels[column]);
            if bound.seamless {
                cross_edge(bound, level, tap, corner, &mut words);
            }
            let mut texel = Self::decode(bound, words);
            if let Some(outside) = &tap.outside {
                texel = each!(i in 4 => F32::splat(bound.border_color[i]).or_else(outside[row][column], texel[i]));
            }
            self.0.add(texel, weights[row][column]);
        }
    }

    #[inline(always)]
    fn finish(self, _: &Bound) -> [F32<S>; 4] {
        self.0.total
    }
}

/// Depths, or the results of comparing them (3.8.14).
pub struct Depths<S: Simd> {
    reducer: Reducer<S, 1>,
    /// In the form in which the texels are stored, so that equal depths compare equal.
    reference: I32<S>,
}

impl<S: Simd> Depths<S> {
    #[inline(always)]
    fn encode(bound: &Bound, depth: F32<S>) -> I32<S> {
        match bound.format.depth_scale() {
            Some(scale) => (depth.saturate() * scale).round_to_int(),
            None => (depth.max(-1.0) + 0.0).bits(),
        }
    }
}

impl<S: Simd> Accumulator<S> for Depths<S> {
    #[inline(always)]
    fn new(bound: &Bound, r: F32<S>) -> Self {
        Self { reducer: Reducer::new(bound), reference: Self::encode(bound, r) }
    }

    #[inline(always)]
    fn add(&mut self, bound: &Bound, _: &Level<S>, tap: &Tap<S>) {
        let (weights, mut words) = (weights(tap), tap.words());
        if let Some(outside) = &tap.outside {
            let border = Self::encode(bound, F32::splat(bound.border_color[0]));
            words = each!(row in 2 => each!(column in 2 => border.or_else(outside[row][column], words[row][column])));
        }
        each!(corner in 4 => {
            let word = words[corner / 2][corner % 2];
            let value = match (bound.texture.sampler.compare, bound.format.depth_scale()) {
                (Some(compare), _) => F32::splat(1.0).or_else(compare.test(self.reference, word), 0.0),
                (None, Some(scale)) => word.to_float() / scale,
                (None, None) => word.as_float(),
            };
            self.reducer.add([value], weights[corner / 2][corner % 2]);
        });
    }

    #[inline(always)]
    fn finish(self, _: &Bound) -> [F32<S>; 4] {
        [self.reducer.total[0]; 4]
    }
}
