//! The few exact primitives from which every operation is made.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The word of a `Bool` that is true.
pub const TRUE: u32 = !0;

const SIGN_BIT: u32 = 1 << 31;

/// One word, or a vector of them. Folding uses `u32`, and the renderer its vectors.
///
/// A comparison gives [`TRUE`] or zero. Float arithmetic is IEEE 754's, rounded to nearest, with denormals.
pub trait Word: Copy {
    fn splat(word: u32) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    fn int_add(self, other: Self) -> Self;
    fn int_subtract(self, other: Self) -> Self;
    fn int_multiply(self, other: Self) -> Self;
    /// The count of each shift is below 32.
    fn shift_left(self, count: Self) -> Self;
    fn unsigned_shift_right(self, count: Self) -> Self;
    fn signed_shift_right(self, count: Self) -> Self;
    fn int_equal(self, other: Self) -> Self;
    fn signed_less(self, other: Self) -> Self;

    fn float_add(self, other: Self) -> Self;
    fn float_subtract(self, other: Self) -> Self;
    fn float_multiply(self, other: Self) -> Self;
    fn float_divide(self, other: Self) -> Self;
    /// `if self < other { self } else { other }`.
    fn float_min(self, other: Self) -> Self;
    /// `if self > other { self } else { other }`.
    fn float_max(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    fn float_equal(self, other: Self) -> Self;
    fn float_less(self, other: Self) -> Self;
    fn float_less_equal(self, other: Self) -> Self;

    fn signed_to_float(self) -> Self;
    /// For a whole number. One that does not fit, and NaN, give `i32::MIN`.
    fn whole_float_to_signed(self) -> Self;

    /// Whether any of these `Bool`s is true. It only lets work be skipped, so `true` is always a right answer.
    fn any(self) -> bool;

    /// The word of all lanes, if it is known ahead. It only lets work be skipped, so `None` is always a right answer.
    #[inline(always)]
    fn known(self) -> Option<u32> {
        None
    }

    #[inline(always)]
    fn invert(self) -> Self {
        self.xor(Self::splat(TRUE))
    }

    /// `set` where this `Bool` is true, and `clear` elsewhere.
    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        self.and(set).or(self.invert().and(clear))
    }
}

#[inline]
fn truth(condition: bool) -> u32 {
    if condition { TRUE } else { 0 }
}

/// Defines primitives of two words from what they compute on the words as another type.
macro_rules! scalar_primitives {
    ($convert:expr; $($name:ident: |$a:ident, $b:ident| $result:expr,)*) => {$(
        #[inline]
        fn $name(self, other: Self) -> Self {
            let $a = $convert(self);
            let $b = $convert(other);
            $result
        }
    )*};
}

impl Word for u32 {
    #[inline]
    fn splat(word: u32) -> Self {
        word
    }

    scalar_primitives! { u32::from;
        and: |a, b| a & b,
        or: |a, b| a | b,
        xor: |a, b| a ^ b,
        int_add: |a, b| a.wrapping_add(b),
        int_subtract: |a, b| a.wrapping_sub(b),
        int_multiply: |a, b| a.wrapping_mul(b),
        shift_left: |a, b| a << b,
        unsigned_shift_right: |a, b| a >> b,
        int_equal: |a, b| truth(a == b),
    }

    scalar_primitives! { u32::cast_signed;
        signed_shift_right: |a, b| (a >> b).cast_unsigned(),
        signed_less: |a, b| truth(a < b),
    }

    scalar_primitives! { f32::from_bits;
        float_add: |a, b| (a + b).to_bits(),
        float_subtract: |a, b| (a - b).to_bits(),
        float_multiply: |a, b| (a * b).to_bits(),
        float_divide: |a, b| (a / b).to_bits(),
        float_min: |a, b| if a < b { a.to_bits() } else { b.to_bits() },
        float_max: |a, b| if a > b { a.to_bits() } else { b.to_bits() },
        float_equal: |a, b| truth(a == b),
        float_less: |a, b| truth(a < b),
        float_less_equal: |a, b| truth(a <= b),
    }

    #[inline]
    fn sqrt(self) -> Self {
        f32::from_bits(self).sqrt().to_bits()
    }

    #[inline]
    fn floor(self) -> Self {
        libm::floorf(f32::from_bits(self)).to_bits()
    }

    #[inline]
    fn signed_to_float(self) -> Self {
        (self.cast_signed() as f32).to_bits()
    }

    #[inline]
    fn whole_float_to_signed(self) -> Self {
        let value = f32::from_bits(self);
        if value.abs() < -(i32::MIN as f32) { (value as i32).cast_unsigned() } else { SIGN_BIT }
    }

    #[inline]
    fn any(self) -> bool {
        self != 0
    }
}

/// A word seen as a float, so that formulas read as formulas. A plain `f32` may stand on the right of an operator.
#[derive(Clone, Copy)]
pub(super) struct Real<W>(pub W);

impl<W: Word> From<f32> for Real<W> {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self(W::splat(value.to_bits()))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident => $primitive:ident,)*) => {$(
        impl<W: Word, Other: Into<Self>> $trait<Other> for Real<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self(self.0.$primitive(other.into().0))
            }
        }
    )*};
}

operators! {
    Add add => float_add,
    Sub sub => float_subtract,
    Mul mul => float_multiply,
    Div div => float_divide,
}

impl<W: Word> Neg for Real<W> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.flip_sign(W::splat(SIGN_BIT))
    }
}

impl<W: Word> Real<W> {
    #[inline(always)]
    pub fn select(condition: W, set: impl Into<Self>, clear: impl Into<Self>) -> Self {
        Self(condition.select(set.into().0, clear.into().0))
    }

    #[inline(always)]
    pub fn equals(self, other: impl Into<Self>) -> W {
        self.0.float_equal(other.into().0)
    }

    #[inline(always)]
    pub fn is_below(self, other: impl Into<Self>) -> W {
        self.0.float_less(other.into().0)
    }

    #[inline(always)]
    pub fn is_above(self, other: impl Into<Self>) -> W {
        other.into().is_below(self)
    }

    #[inline(always)]
    pub fn is_at_most(self, other: impl Into<Self>) -> W {
        self.0.float_less_equal(other.into().0)
    }

    /// False for NaN alone.
    #[inline(always)]
    pub fn is_number(self) -> W {
        self.equals(self)
    }

    /// A NaN stays one.
    #[inline(always)]
    pub fn at_most(self, limit: impl Into<Self>) -> Self {
        Self(limit.into().0.float_min(self.0))
    }

    /// A NaN stays one.
    #[inline(always)]
    pub fn at_least(self, limit: impl Into<Self>) -> Self {
        Self(limit.into().0.float_max(self.0))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.and(W::splat(!SIGN_BIT)))
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    /// Changes the sign where the top bit of `sign` is set.
    #[inline(always)]
    pub fn flip_sign(self, sign: W) -> Self {
        Self(self.0.xor(sign.and(W::splat(SIGN_BIT))))
    }

    /// `c[0] + c[1] x + c[2] x² …`
    #[inline(always)]
    pub fn polynomial<const N: usize>(self, coefficients: [f32; N]) -> Self {
        let mut sum = Self::from(coefficients[N - 1]);
        let mut power = N - 1;
        while power > 0 {
            power -= 1;
            sum = sum * self + coefficients[power];
        }
        sum
    }
}
