//! Reduces integer and stencil texels, exactly (EXT_texture_filter_minmax).

use super::bound::Bound;
use super::request::Request;
use super::row_taps::{FromRows, RowTap};
use super::state::Reduction;
use super::taps::Accumulator;
use super::texels::Texels;
use super::wrap::NearCentre;
use image::Class;
use simd::{Addresses, F32, I32, Lanes, Mask, Simd, each};

/// The least or the greatest of the texels that have weight. Under the weighted average there is only one of those.
#[derive(Clone, Copy)]
pub struct Integers<S: Simd> {
    /// The greatest so far, each with the bits of `order` flipped.
    greatest: [I32<S>; 4],
    /// Flipping these bits makes the wanted extreme the greatest signed integer.
    order: i32,
    near_centre: NearCentre,
}

impl<S: Simd> Accumulator<S> for Integers<S> {
    #[inline(always)]
    fn new(bound: &Bound, request: &Request) -> Self {
        let to_signed = if bound.format.class() == Class::Uint { i32::MIN } else { 0 };
        let reversed = if bound.texture.sampler.reduction == Reduction::Min { !0 } else { 0 };
        Self { greatest: [I32::splat(i32::MIN); 4], order: to_signed ^ reversed, near_centre: request.near_centre }
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let greatest = std::mem::replace(&mut self.greatest, [I32::splat(i32::MIN); 4]);
        texels.set_floats(block, each!(i in 4 => (greatest[i] ^ self.order).as_float()), bound.texture.swizzle);
    }
}

impl<S: Simd> FromRows<S> for Integers<S> {
    const LOADS_PAIRS: bool = false;

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        let weights: [F32<S>; 4] = tap.weights.of_corners(self.near_centre);
        for (corner, weight) in weights.into_iter().enumerate() {
            let Some(stored) = tap.wide::<S>(bound, addresses, corner) else { continue };
            let is_border = Mask::from_bits(tap.outside[corner]);
            let counts = weight.gt(0.0);
            each!(i in 4 => {
                let texel = is_border.select(F32::splat(bound.border_color[i]).bits(), stored[i]);
                self.greatest[i] = counts.select(self.greatest[i].max(texel ^ self.order), self.greatest[i]);
            });
        }
    }
}
