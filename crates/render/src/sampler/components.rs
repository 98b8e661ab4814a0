//! Averages the common formats of 16 and 32 bits a component, with a kernel for each size of cell.
//!
//! The results are those of `floats.rs`, which serves every format. Here only the stored components are decoded, and
//! one load gives both texels of a row.

use std::marker::PhantomData;

use super::bound::Bound;
use super::request::Request;
use super::row_taps::{FromRows, RowTap};
use super::taps::Accumulator;
use super::texels::Texels;
use super::wrap::NearCentre;
use simd::{Addresses, F32, I32, Lanes, Mask, Simd, each};

/// How the components of a cell are stored.
pub trait Field: Copy {
    const BYTES: usize;
    const IS_FINITE: bool;
    /// A power of two that [`Self::decode`] leaves out, since it can be applied to the sum without an error.
    const SCALE: f32 = 1.0;

    /// The component that starts at this byte of each word. The bits of a NaN may be any.
    fn decode<S: Simd>(word: I32<S>, byte: usize) -> F32<S>;

    /// One of the components that these words hold.
    #[inline(always)]
    fn component<S: Simd>(words: &[I32<S>], number: usize) -> F32<S> {
        let byte = number * Self::BYTES;
        Self::decode(words[byte / 4], byte % 4)
    }
}

#[derive(Clone, Copy)]
pub struct Unorm8;

impl Field for Unorm8 {
    const BYTES: usize = 1;
    const IS_FINITE: bool = true;

    #[inline(always)]
    fn decode<S: Simd>(word: I32<S>, byte: usize) -> F32<S> {
        word.unpack_unorm8()[byte]
    }
}

#[derive(Clone, Copy)]
pub struct Unorm16;

impl Field for Unorm16 {
    const BYTES: usize = 2;
    const IS_FINITE: bool = true;
    const SCALE: f32 = 1.0 / 65536.0;

    #[inline(always)]
    fn decode<S: Simd>(word: I32<S>, byte: usize) -> F32<S> {
        // 65536 / 65535 is the sum of the powers of the scale. For each code, three terms round as a division does.
        let code = (word.shr_unsigned(8 * byte as i32) & 0xFFFF).to_float();
        code + code * (Self::SCALE + Self::SCALE * Self::SCALE)
    }
}

#[derive(Clone, Copy)]
pub struct Half;

impl Field for Half {
    const BYTES: usize = 2;
    const IS_FINITE: bool = false;

    #[inline(always)]
    fn decode<S: Simd>(word: I32<S>, byte: usize) -> F32<S> {
        F32::from_halves(word)[byte / 2]
    }
}

#[derive(Clone, Copy)]
pub struct Float;

impl Field for Float {
    const BYTES: usize = 4;
    const IS_FINITE: bool = false;

    #[inline(always)]
    fn decode<S: Simd>(word: I32<S>, _: usize) -> F32<S> {
        word.as_float()
    }
}

/// The weighted average of cells of `BYTES` bytes.
#[derive(Clone, Copy)]
pub struct Components<S: Simd, F: Field, const BYTES: usize> {
    /// In the order of a cell.
    totals: [F32<S>; 4],
    /// The latest tap's shares of the right column and of the upper row.
    shares: [F32<S>; 2],
    near_centre: NearCentre,
    field: PhantomData<F>,
}

impl<S: Simd, F: Field, const BYTES: usize> Components<S, F, BYTES> {
    /// The components that a cell has room for.
    const COUNT: usize = BYTES / F::BYTES;

    #[inline(always)]
    fn add_texel(&mut self, bound: &Bound, cell: &[I32<S>; 4], outside: u16, weight: F32<S>) {
        // A texel without weight has no effect, even if it is infinite.
        let counts = weight.gt(0.0);
        let cell = each!(i in 4 => if F::IS_FINITE || 4 * i >= BYTES { cell[i] } else { counts.select(cell[i], 0) });
        let mut texel = each!(i in 4 => if i < Self::COUNT { F::component(&cell, i) } else { F32::splat(0.0) });
        if outside != 0 {
            crate::hint::cold_path();
            let outside = Mask::from_bits(outside) & counts;
            texel = each!(i in 4 => outside.select(F32::splat(bound.border_color[bound.places[i] % 4] / F::SCALE), texel[i]));
        }
        each!(i in 4 => if i < Self::COUNT { self.totals[i] = self.totals[i] + texel[i] * weight });
    }
}

impl<S: Simd, F: Field, const BYTES: usize> Accumulator<S> for Components<S, F, BYTES> {
    #[inline(always)]
    fn new(_: &Bound, request: &Request) -> Self {
        let zero = F32::splat(0.0);
        Self { totals: [zero; 4], shares: [zero; 2], near_centre: request.near_centre, field: PhantomData }
    }

    #[inline(always)]
    fn finish(&mut self, bound: &Bound, texels: &mut Texels, block: usize) {
        let zero = F32::splat(0.0);
        let totals = std::mem::replace(&mut self.totals, [zero; 4]);
        // Alpha is the last component of a cell, and no swizzle names a component that the format lacks.
        let color = each!(i in 4 => totals[i.min(Self::COUNT - 1)] * F::SCALE);
        texels.set_floats(block, color, bound.texture.swizzle);
    }
}

impl<S: Simd, F: Field, const BYTES: usize> FromRows<S> for Components<S, F, BYTES> {
    const LOADS_PAIRS: bool = 2 * BYTES <= size_of::<[u32; 4]>();

    #[inline(always)]
    fn add(&mut self, bound: &Bound, tap: &RowTap, addresses: &[Addresses], _: &Lanes) {
        if !tap.repeats_fractions {
            self.shares = tap.weights.shares(self.near_centre);
        }
        let weights = tap.weights.of_corners_with(self.shares);
        each!(row in 2 => if row == 0 || tap.is_linear() {
            let [left, right] = tap.cells_of_row::<S, BYTES>(addresses, row);
            self.add_texel(bound, &left, tap.outside[2 * row], weights[2 * row]);
            if tap.is_linear() {
                self.add_texel(bound, &right, tap.outside[2 * row + 1], weights[2 * row + 1]);
            }
        });
    }
}
