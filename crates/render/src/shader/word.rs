//! A vector as an [`ir::Word`], so that the IR's one definition of each operation runs on 16 lanes.

use std::cell::Cell;

use ir::Word;
use simd::{I32, Lanes, Mask, Simd};

#[derive(Clone, Copy)]
pub(super) struct Vector<S: Simd>(pub I32<S>);

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub fn load(cell: &Cell<Lanes>) -> Self {
        Self(I32::load(&cell.get()))
    }

    #[inline(always)]
    pub fn store(self, cell: &Cell<Lanes>) {
        cell.set(self.0.lanes());
    }
}

#[inline(always)]
fn truth<S: Simd>(mask: Mask<S>) -> I32<S> {
    mask.select(I32::splat(-1), 0)
}

/// Defines primitives of two words from what they compute on vectors of integers.
macro_rules! primitives {
    ($($name:ident: |$a:ident, $b:ident| $result:expr,)*) => {$(
        #[inline(always)]
        fn $name(self, Self($b): Self) -> Self {
            let Self($a) = self;
            Self($result)
        }
    )*};
}

impl<S: Simd> Word for Vector<S> {
    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self(I32::splat(word.cast_signed()))
    }

    primitives! {
        and: |a, b| a & b,
        or: |a, b| a | b,
        xor: |a, b| a ^ b,
        int_add: |a, b| a + b,
        int_subtract: |a, b| a - b,
        int_multiply: |a, b| a * b,
        shift_left: |a, b| a << b,
        unsigned_shift_right: |a, b| a.shr_unsigned(b),
        signed_shift_right: |a, b| a >> b,
        int_equal: |a, b| truth(a.eq(b)),
        signed_less: |a, b| truth(a.lt(b)),
        float_add: |a, b| (a.as_float() + b.as_float()).bits(),
        float_subtract: |a, b| (a.as_float() - b.as_float()).bits(),
        float_multiply: |a, b| (a.as_float() * b.as_float()).bits(),
        float_divide: |a, b| (a.as_float() / b.as_float()).bits(),
        float_min: |a, b| a.as_float().min(b.as_float()).bits(),
        float_max: |a, b| a.as_float().max(b.as_float()).bits(),
        float_equal: |a, b| truth(a.as_float().eq(b.as_float())),
        float_less: |a, b| truth(a.as_float().lt(b.as_float())),
        float_less_equal: |a, b| truth(a.as_float().le(b.as_float())),
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.as_float().sqrt().bits())
    }

    #[inline(always)]
    fn floor(self) -> Self {
        Self(self.0.as_float().floor().bits())
    }

    #[inline(always)]
    fn signed_to_float(self) -> Self {
        Self(self.0.to_float().bits())
    }

    #[inline(always)]
    fn whole_float_to_signed(self) -> Self {
        Self(self.0.as_float().round_to_int())
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.sign_bits() != 0
    }
}
