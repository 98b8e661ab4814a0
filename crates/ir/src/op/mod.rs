//! The one table of operations: their names, their types and what they compute.

mod math;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use math::GREATEST_MULTIPLIED_POWER;
use word::Real;
pub use word::{TRUE, Word};

use crate::shader::Type;

pub const MAX_OPERANDS: usize = 4;

/// An [`Op`] as a type, so that a loop over vectors can be compiled for it alone.
pub trait Operation {
    const OPERANDS: usize;
    /// Whether it takes so many primitives that the cost of fetching its operands does not matter.
    const IS_LONG: bool;

    /// Operands past [`Self::OPERANDS`] are ignored.
    fn evaluate<W: Word>(operands: [W; MAX_OPERANDS]) -> W;
}

/// Work that is generic over the operation, for [`Op::visit`].
pub trait OperationVisitor {
    type Output;

    fn visit<O: Operation>(self) -> Self::Output;
}

/// Turns a word into what a row of the table computes with, and back.
macro_rules! typed {
    (from Float, $word:expr) => {
        Real($word)
    };
    (from $other:ident, $word:expr) => {
        $word
    };
    (into Float, $value:expr) => {
        $value.0
    };
    (into $other:ident, $value:expr) => {
        $value
    };
}

macro_rules! operations {
    ($(is_long = $is_long:literal {$(
        $(#[$doc:meta])*
        $name:ident($($operand:ident: $operand_type:ident),*) -> $result:ident = $body:expr;
    )*})*) => {
        /// An operation on scalars. Integers wrap on overflow.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($($(#[$doc])* $name,)*)*
        }

        impl Op {
            pub const ALL: &[Op] = &[$($(Op::$name,)*)*];

            pub fn operands(self) -> &'static [Type] {
                match self {
                    $($(Op::$name => &[$(Type::$operand_type),*],)*)*
                }
            }

            pub fn result(self) -> Type {
                match self {
                    $($(Op::$name => Type::$result,)*)*
                }
            }

            #[inline(always)]
            pub fn visit<V: OperationVisitor>(self, visitor: V) -> V::Output {
                match self {
                    $($(Op::$name => visitor.visit::<types::$name>(),)*)*
                }
            }
        }

        mod types {
            $($(pub struct $name;)*)*
        }

        $($(impl Operation for types::$name {
            const OPERANDS: usize = [$(Type::$operand_type),*].len();
            const IS_LONG: bool = $is_long;

            #[inline(always)]
            fn evaluate<W: Word>([$($operand,)* ..]: [W; MAX_OPERANDS]) -> W {
                $(let $operand = typed!(from $operand_type, $operand);)*
                typed!(into $result, $body)
            }
        })*)*
    };
}

operations! {
    is_long = false {
        Add(a: Float, b: Float) -> Float = a + b;
        Subtract(a: Float, b: Float) -> Float = a - b;
        Multiply(a: Float, b: Float) -> Float = a * b;
        Divide(a: Float, b: Float) -> Float = a / b;
        /// If one operand is NaN, the other.
        Min(a: Float, b: Float) -> Float = math::min(a, b);
        /// If one operand is NaN, the other.
        Max(a: Float, b: Float) -> Float = math::max(a, b);
        Negate(x: Float) -> Float = -x;
        Abs(x: Float) -> Float = x.abs();
        /// Clamps to 0 to 1. A NaN gives zero.
        Saturate(x: Float) -> Float = math::saturate(x);
        Floor(x: Float) -> Float = x.floor();
        /// Always below 1.
        Fract(x: Float) -> Float = math::fract(x);
        Sqrt(x: Float) -> Float = x.sqrt();
        InverseSqrt(x: Float) -> Float = Real::from(1.0) / x.sqrt();

        /// This and the next three take a denormal as zero, as GPUs do.
        Equal(a: Float, b: Float) -> Bool = math::equal(a, b);
        /// The only comparison that is true of a NaN.
        NotEqual(a: Float, b: Float) -> Bool = math::equal(a, b).invert();
        Less(a: Float, b: Float) -> Bool = math::less(a, b);
        LessEqual(a: Float, b: Float) -> Bool = math::less_equal(a, b);

        IntAdd(a: Int, b: Int) -> Int = a.int_add(b);
        IntSubtract(a: Int, b: Int) -> Int = a.int_subtract(b);
        IntMultiply(a: Int, b: Int) -> Int = a.int_multiply(b);
        IntMin(a: Int, b: Int) -> Int = a.signed_less(b).select(a, b);
        IntMax(a: Int, b: Int) -> Int = a.signed_less(b).select(b, a);
        /// Clamps to 0 to `last`, both taken as unsigned once a negative index has become zero.
        ClampIndex(index: Int, last: Int) -> Int = math::clamp_index(index, last);
        IntEqual(a: Int, b: Int) -> Bool = a.int_equal(b);
        IntLess(a: Int, b: Int) -> Bool = a.signed_less(b);

        And(a: Bool, b: Bool) -> Bool = a.and(b);
        Or(a: Bool, b: Bool) -> Bool = a.or(b);
        Xor(a: Bool, b: Bool) -> Bool = a.xor(b);
        Not(x: Bool) -> Bool = x.invert();

        Select(condition: Bool, set: Float, clear: Float) -> Float = Real::select(condition, set, clear);
        IntToFloat(x: Int) -> Float = Real(x.signed_to_float());
        /// Rounds towards zero, and saturates. A NaN gives zero.
        FloatToInt(x: Float) -> Int = math::float_to_signed(x);
        BoolToFloat(x: Bool) -> Float = Real::select(x, 1.0, 0.0);
        BoolToInt(x: Bool) -> Int = x.and(W::splat(1));

        // The pass `fuse` makes the rest of this group. Each rounds after every step, as the operations in it would.
        MultiplyAdd(a: Float, b: Float, c: Float) -> Float = a * b + c;
        MultiplySubtract(a: Float, b: Float, c: Float) -> Float = a * b - c;
        SubtractProduct(a: Float, b: Float, c: Float) -> Float = c - a * b;
        MultiplyMultiply(a: Float, b: Float, c: Float) -> Float = a * b * c;
        AddMultiply(a: Float, b: Float, c: Float) -> Float = (a + b) * c;
        SubtractMultiply(a: Float, b: Float, c: Float) -> Float = (a - b) * c;
        AddProducts(a: Float, b: Float, c: Float, d: Float) -> Float = a * b + c * d;
    }

    is_long = true {
        /// A NaN gives zero.
        Sign(x: Float) -> Float = math::sign(x);
        Ceil(x: Float) -> Float = -(-x).floor();
        Trunc(x: Float) -> Float = math::trunc(x);
        RoundEven(x: Float) -> Float = math::round_even(x);
        /// A result that would be a denormal is zero.
        Exp2(x: Float) -> Float = math::exp2(x);
        Log2(x: Float) -> Float = math::log2(x);
        /// A product if the exponent is a whole number from 0 to 5. Otherwise a negative base gives NaN.
        Pow(base: Float, exponent: Float) -> Float = math::pow(base, exponent);
        Sin(angle: Float) -> Float = math::sin(angle);
        Cos(angle: Float) -> Float = math::cos(angle);
        Tan(angle: Float) -> Float = math::tan(angle);
        /// The angle of the point (x, y), from -π to π.
        Atan2(y: Float, x: Float) -> Float = math::atan2(y, x);

        IntAbs(x: Int) -> Int = math::signed_abs(x);
        /// Rounds towards zero. Division by zero gives zero.
        IntDivide(a: Int, b: Int) -> Int = math::signed_divide(a, b);
        UnsignedDivide(a: Int, b: Int) -> Int = math::unsigned_divide(a, b);
        UnsignedLess(a: Int, b: Int) -> Bool = math::unsigned_less(a, b);
        BitAnd(a: Int, b: Int) -> Int = a.and(b);
        BitOr(a: Int, b: Int) -> Int = a.or(b);
        BitXor(a: Int, b: Int) -> Int = a.xor(b);
        /// Shifts take the low five bits of their count.
        ShiftLeft(x: Int, count: Int) -> Int = x.shift_left(count.and(W::splat(31)));
        IntShiftRight(x: Int, count: Int) -> Int = x.signed_shift_right(count.and(W::splat(31)));
        UnsignedShiftRight(x: Int, count: Int) -> Int = x.unsigned_shift_right(count.and(W::splat(31)));

        IntSelect(condition: Bool, set: Int, clear: Int) -> Int = condition.select(set, clear);
        BoolSelect(condition: Bool, set: Bool, clear: Bool) -> Bool = condition.select(set, clear);
        UnsignedToFloat(x: Int) -> Float = math::unsigned_to_float(x);
        FloatToUnsigned(x: Float) -> Int = math::float_to_unsigned(x);
        /// Every NaN gives the same bits.
        FloatToBits(x: Float) -> Int = Real::select(x.is_number(), x, f32::NAN).0;
        BitsToFloat(x: Int) -> Float = Real(x);
    }
}

impl Op {
    /// The result for one word of each operand.
    pub fn fold(self, operands: &[u32]) -> u32 {
        let mut words = [0; MAX_OPERANDS];
        words[..operands.len()].copy_from_slice(operands);
        self.fold_padded(words)
    }

    /// [`Self::fold`] with any words after the last operand.
    pub fn fold_padded(self, operands: [u32; MAX_OPERANDS]) -> u32 {
        struct Fold([u32; MAX_OPERANDS]);
        impl OperationVisitor for Fold {
            type Output = u32;

            fn visit<O: Operation>(self) -> u32 {
                O::evaluate(self.0)
            }
        }
        self.visit(Fold(operands))
    }
}
