//! The vector types that kernels are written in. A scalar on the right of an operator stands for all lanes.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

use bytemuck::{Pod, Zeroable, cast};

use super::{Quad, Simd};

/// The lanes of a vector, on every level.
pub const LANES: usize = 16;

/// Sixteen words in memory, whatever the level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Lanes(pub [u32; 16]);

/// Sixteen integers, which wrap on overflow.
#[derive(Clone, Copy)]
pub struct I32<S: Simd>(pub(super) S::Words);

/// Sixteen floats.
#[derive(Clone, Copy)]
pub struct F32<S: Simd>(S::Words);

/// A truth value for each lane.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd>(S::Mask);

/// `[$body; N]` with `$index` taking each listed value. Unlike `array::map`, it is sure to be inlined.
#[macro_export]
macro_rules! each {
    ($index:ident in [$($value:expr),*] => $body:expr) => { [$({ let $index: usize = $value; $body }),*] };
    ($index:ident in 2 => $body:expr) => { $crate::each!($index in [0, 1] => $body) };
    ($index:ident in 3 => $body:expr) => { $crate::each!($index in [0, 1, 2] => $body) };
    ($index:ident in 4 => $body:expr) => { $crate::each!($index in [0, 1, 2, 3] => $body) };
}

macro_rules! operators {
    ($vector:ident, $scalar:ty; $($trait:ident $method:ident => $how:ident,)*) => {$(
        impl<S: Simd> $trait for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(S::$how(self.0, other.0))
            }
        }

        impl<S: Simd> $trait<$scalar> for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: $scalar) -> Self {
                Self(S::$how(self.0, Self::splat(other).0))
            }
        }
    )*};
}

operators! { I32, i32;
    Add add => add,
    Sub sub => sub,
    Mul mul => mul,
    BitAnd bitand => and,
    BitOr bitor => or,
    BitXor bitxor => xor,
}

/// How far to shift: a vector of counts, or one for all lanes. A count above 31 shifts all bits out.
pub trait ShiftCount<S: Simd> {
    fn left(self, words: S::Words) -> S::Words;
    fn right(self, words: S::Words) -> S::Words;
    fn right_unsigned(self, words: S::Words) -> S::Words;
}

macro_rules! shift_count {
    ($type:ty, $count:ident => $operand:expr; $($method:ident => $how:ident),*) => {
        impl<S: Simd> ShiftCount<S> for $type {$(
            #[inline(always)]
            fn $method(self, words: S::Words) -> S::Words {
                let $count = self;
                S::$how(words, $operand)
            }
        )*}
    };
}

shift_count!(I32<S>, counts => counts.0; left => shl, right => sar, right_unsigned => shr);
shift_count!(i32, count => count as u32; left => shl_all, right => sar_all, right_unsigned => shr_all);

impl<S: Simd, C: ShiftCount<S>> Shl<C> for I32<S> {
    type Output = Self;
    #[inline(always)]
    fn shl(self, count: C) -> Self {
        Self(count.left(self.0))
    }
}

impl<S: Simd, C: ShiftCount<S>> Shr<C> for I32<S> {
    type Output = Self;
    #[inline(always)]
    fn shr(self, count: C) -> Self {
        Self(count.right(self.0))
    }
}

operators! { F32, f32;
    Add add => float_add,
    Sub sub => float_sub,
    Mul mul => float_mul,
    Div div => float_div,
}

operators! { Mask, bool;
    BitAnd bitand => mask_and,
    BitOr bitor => mask_or,
}

/// Methods of two operands, the second a vector or a scalar.
macro_rules! methods {
    ($output:ident; $($(#[$doc:meta])* $name:ident => $how:ident,)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, other: impl Into<Self>) -> $output<S> {
            $output(S::$how(self.0, other.into().0))
        }
    )*};
}

/// What integers and floats share.
macro_rules! common {
    ($vector:ident, $scalar:ty) => {
        impl<S: Simd> From<$scalar> for $vector<S> {
            #[inline(always)]
            fn from(value: $scalar) -> Self {
                Self::splat(value)
            }
        }

        impl<S: Simd> Vector<S> for $vector<S> {
            #[inline(always)]
            fn words(self) -> S::Words {
                self.0
            }

            #[inline(always)]
            fn from_words(words: S::Words) -> Self {
                Self(words)
            }
        }

        impl<S: Simd> $vector<S> {
            #[inline(always)]
            pub fn splat(value: $scalar) -> Self {
                Self(S::splat(cast(value)))
            }

            /// Each value across one quad.
            #[inline(always)]
            pub fn splat_quads(values: [$scalar; 4]) -> Self {
                Self(S::splat_quads(cast(values)))
            }

            #[inline(always)]
            pub fn from_array(values: [$scalar; 16]) -> Self {
                Self(cast(values))
            }

            #[inline(always)]
            pub fn to_array(self) -> [$scalar; 16] {
                cast(self.0)
            }

            #[inline(always)]
            pub fn load(lanes: &Lanes) -> Self {
                Self(cast(*lanes))
            }

            #[inline(always)]
            pub fn lanes(self) -> Lanes {
                cast(self.0)
            }

            /// Each quad filled with its own lane number `lane`.
            #[inline(always)]
            pub fn spread(self, lane: usize) -> Self {
                Self(S::spread(self.0, lane))
            }

            /// Transposes the 4x4 values that the four vectors hold at each quad.
            #[inline(always)]
            pub fn transpose(rows: [Self; 4]) -> [Self; 4] {
                let columns = S::transpose(each!(i in 4 => rows[i].0));
                each!(i in 4 => Self(columns[i]))
            }

            /// The four components of a record for each lane.
            #[inline(always)]
            pub fn from_records(record: impl Fn(usize) -> Quad) -> [Self; 4] {
                Self::transpose(each!(i in 4 => Self(S::from_quads(each!(quad in 4 => record(quad * 4 + i))))))
            }

            /// The inverse of [`Self::from_records`].
            #[inline(always)]
            pub fn to_records(components: [Self; 4], mut store: impl FnMut(usize, Quad)) {
                let rows = Self::transpose(components);
                let rows: [[Quad; 4]; 4] = each!(i in 4 => cast(rows[i].0));
                each!(quad in 4 => each!(i in 4 => store(quad * 4 + i, rows[i][quad])));
            }

            /// A NaN becomes `low`.
            #[inline(always)]
            pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
                self.max(low).min(high)
            }
        }
    };
}

common!(I32, i32);
common!(F32, f32);

impl<S: Simd> I32<S> {
    methods! { I32;
        min => min,
        max => max,
        min_unsigned => min_unsigned,
        max_unsigned => max_unsigned,
        add_halves => add_halves,
        sub_halves => sub_halves,
        mul_halves => mul_halves,
        /// The high 16 bits of the products of unsigned halves.
        mul_high_halves => mul_high_halves,
        /// The rounded products of signed halves with 15 fraction bits.
        mul_q15 => mul_q15,
        /// For each half, two unsigned bytes of `self` times two signed bytes of `other`, added.
        dot_bytes => dot_bytes,
        /// For each word, the two signed halves of `self` times those of `other`, added.
        dot_halves => dot_halves,
        max_bytes => max_bytes,
        add_bytes_saturating => add_bytes_saturating,
        /// The lane of `self` that the low four bits of each lane of `other` name.
        look_up => look_up,
        /// The lane of the same quad of `self` that the low two bits of each lane of `other` name.
        look_up_in_quad => look_up_in_quad,
        /// The byte of the same quad of `self` that each byte of `other` names, or zero for one from 128 up.
        shuffle_bytes => shuffle_bytes,
    }

    methods! { Mask;
        eq => equal,
        gt => greater,
    }

    #[inline(always)]
    pub fn lt(self, other: impl Into<Self>) -> Mask<S> {
        other.into().gt(self)
    }

    /// Shifts zeros in, where `>>` keeps the sign.
    #[inline(always)]
    pub fn shr_unsigned(self, count: impl ShiftCount<S>) -> Self {
        Self(count.right_unsigned(self.0))
    }

    /// A bit for each negative lane.
    #[inline(always)]
    pub fn sign_bits(self) -> u16 {
        S::sign_bits(self.0)
    }

    #[inline(always)]
    pub fn repeat_low_byte(self) -> Self {
        Self(S::repeat_low_byte(self.0))
    }

    #[inline(always)]
    pub fn repeat_low_half(self) -> Self {
        Self(S::repeat_low_half(self.0))
    }

    #[inline(always)]
    pub fn from_quads(quads: [Quad; 4]) -> Self {
        Self(S::from_quads(quads))
    }

    /// For each place in a quad, the greatest of the four values there.
    #[inline(always)]
    pub fn max_of_quads(self) -> Quad {
        let [a, b, c, d] = S::transpose_quads([self.0; 4]);
        cast::<_, [Quad; 4]>(S::max(S::max(a, b), S::max(c, d)))[0]
    }

    /// Four blocks of 4x4 pixels in quad order, from the four rows that they span.
    #[inline(always)]
    pub fn rows_to_blocks(rows: [Self; 4]) -> [Self; 4] {
        let blocks = S::transpose_quads(each!(i in 4 => rows[i].0));
        each!(i in 4 => Self(S::swap_middle_pairs(blocks[i])))
    }

    #[inline(always)]
    pub fn blocks_to_rows(blocks: [Self; 4]) -> [Self; 4] {
        let rows = S::transpose_quads(each!(i in 4 => S::swap_middle_pairs(blocks[i].0)));
        each!(i in 4 => Self(rows[i]))
    }

    /// One block in quad order, from its rows.
    #[inline(always)]
    pub fn from_rows(rows: [Quad; 4]) -> Self {
        Self(S::swap_middle_pairs(S::from_quads(rows)))
    }

    #[inline(always)]
    pub fn to_float(self) -> F32<S> {
        F32(S::to_float(self.0))
    }

    #[inline(always)]
    pub fn as_float(self) -> F32<S> {
        F32(self.0)
    }

    /// The four integers of each lane as the bytes of a word, each saturated to 0 to 255.
    #[inline(always)]
    pub fn pack_bytes(parts: [Self; 4]) -> Self {
        Self(S::pack_bytes(each!(i in 4 => parts[i].0)))
    }

    /// The four bytes of each word as numbers from 0 to 1.
    #[inline(always)]
    pub fn unpack_unorm8(self) -> [F32<S>; 4] {
        each!(i in 4 => (self.shr_unsigned(8 * i as i32) & 0xFF).to_float() * (1.0 / 255.0))
    }
}

impl<S: Simd> F32<S> {
    methods! { F32;
        /// `other` if either is NaN.
        min => float_min,
        /// `other` if either is NaN.
        max => float_max,
    }

    methods! { Mask;
        eq => float_equal,
        lt => float_less,
        le => float_less_equal,
    }

    #[inline(always)]
    pub fn gt(self, other: impl Into<Self>) -> Mask<S> {
        other.into().lt(self)
    }

    #[inline(always)]
    pub fn ge(self, other: impl Into<Self>) -> Mask<S> {
        other.into().le(self)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(S::sqrt(self.0))
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(S::floor(self.0))
    }

    #[inline(always)]
    pub fn ceil(self) -> Self {
        -(-self).floor()
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        (self.bits() & i32::MAX).as_float()
    }

    /// An exact division, unlike the instructions of this name.
    #[inline(always)]
    pub fn recip(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    pub fn one_minus(self) -> Self {
        Self::splat(1.0) - self
    }

    /// Clamped to 0 to 1; a NaN becomes 0.
    #[inline(always)]
    pub fn saturate(self) -> Self {
        self.clamp(0.0, 1.0)
    }

    /// To the nearest integer, ties to even; `i32::MIN` for NaN and out of range.
    #[inline(always)]
    pub fn round_to_int(self) -> I32<S> {
        I32(S::round_to_int(self.0))
    }

    /// The half-precision number in the low half of each word.
    #[inline(always)]
    pub fn from_half(words: I32<S>) -> Self {
        Self(S::from_half(words.0))
    }

    /// The same for the low halves and for the high ones.
    #[inline(always)]
    pub fn from_halves(words: I32<S>) -> [Self; 2] {
        let [low, high] = S::from_halves(words.0);
        [Self(low), Self(high)]
    }

    /// The bits of the nearest half-precision number, ties to even.
    #[inline(always)]
    pub fn to_half(self) -> I32<S> {
        I32(S::to_half(self.0))
    }

    #[inline(always)]
    pub fn bits(self) -> I32<S> {
        I32(self.0)
    }
}

impl<S: Simd> Neg for F32<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        (self.bits() ^ i32::MIN).as_float()
    }
}

/// A vector of integers or floats, for [`Mask::select`].
pub trait Vector<S: Simd>: Copy {
    fn words(self) -> S::Words;
    fn from_words(words: S::Words) -> Self;
}

impl<S: Simd> Mask<S> {
    /// The lanes of `set` where the mask is set, and those of `clear` elsewhere.
    #[inline(always)]
    pub fn select<V: Vector<S>>(self, set: V, clear: impl Into<V>) -> V {
        V::from_words(S::select(self.0, set.words(), clear.into().words()))
    }

    #[inline(always)]
    pub fn splat(value: bool) -> Self {
        Self::from_bits(if value { !0 } else { 0 })
    }

    #[inline(always)]
    pub fn from_bits(bits: u16) -> Self {
        Self(S::mask_from_bits(bits))
    }

    #[inline(always)]
    pub fn bits(self) -> u16 {
        S::mask_to_bits(self.0)
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        S::mask_any(self.0)
    }
}

impl<S: Simd> Not for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(S::mask_not(self.0))
    }
}

/// The positions of the set bits, lowest first.
#[derive(Clone, Copy)]
pub struct SetBits(pub u32);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let bit = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(bit)
    }
}
