//! Vectors in the fields of one `uint`, with the first component lowest (ARB_shading_language_packing).

use ir::{Builder, Op, Value};

use super::library::{clamp, scaled};
use super::{Operand, reduce, with_constant};

/// The difference between the biases of a float's exponent and a half's, in its place in a float.
const EXPONENT_SHIFT: u32 = (127 - 15) << 23;
/// How many more bits of fraction a float has than a half.
const DROPPED_BITS: u32 = 13;
const HALF_SIGN: u32 = 0x8000;
const HALF_INFINITY: u32 = 0x7c00;
const HALF_NAN: u32 = 0x7e00;
const LEAST_NORMAL_HALF: u32 = 0x0400;
/// How many denormal halves make 1.
const DENORMAL_STEPS: f32 = (1 << 24) as f32;

fn pack(builder: &mut Builder, vector: &[Value], encode: impl Fn(&mut Builder, Value, u32) -> Value) -> Vec<Value> {
    let width = u32::BITS / vector.len() as u32;
    let mut fields = Vec::new();
    for (index, &x) in (0..).zip(vector) {
        let number = encode(builder, x, width);
        let field = with_constant(builder, Op::BitAnd, number, (1 << width) - 1);
        fields.push(with_constant(builder, Op::ShiftLeft, field, index * width));
    }
    vec![reduce(builder, Op::BitOr, &fields)]
}

/// One of `count` fields. `shift_right` extends it with its sign or with zeros.
fn field(builder: &mut Builder, packed: Value, index: u32, count: u32, shift_right: Op) -> Value {
    let width = u32::BITS / count;
    let at_top = with_constant(builder, Op::ShiftLeft, packed, u32::BITS - (index + 1) * width);
    with_constant(builder, shift_right, at_top, u32::BITS - width)
}

fn nearest_integer(builder: &mut Builder, x: Value, factor: f32) -> Value {
    let product = scaled(builder, x, factor);
    let rounded = builder.op(Op::RoundEven, &[product]);
    builder.op(Op::FloatToInt, &[rounded])
}

/// The greatest number that has this many bits.
fn all_ones(bits: u32) -> f32 {
    ((1u32 << bits) - 1) as f32
}

fn normalized(builder: &mut Builder, number: Value, bits: u32) -> Value {
    let quotient = [builder.op(Op::IntToFloat, &[number]), builder.float(all_ones(bits))];
    builder.op(Op::Divide, &quotient)
}

pub(crate) fn pack_unorm(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    pack(builder, &x[0].values, |builder, x, width| {
        let clamped = builder.op(Op::Saturate, &[x]);
        nearest_integer(builder, clamped, all_ones(width))
    })
}

pub(crate) fn pack_snorm(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    pack(builder, &x[0].values, |builder, x, width| {
        let [least, most] = [-1.0, 1.0].map(|bound| builder.float(bound));
        let clamped = clamp(builder, &[x, least, most]);
        nearest_integer(builder, clamped, all_ones(width - 1))
    })
}

pub(crate) fn unpack_unorm<const COUNT: u32>(builder: &mut Builder, packed: &[Operand]) -> Vec<Value> {
    let component = |index| {
        let number = field(builder, packed[0].values[0], index, COUNT, Op::UnsignedShiftRight);
        normalized(builder, number, u32::BITS / COUNT)
    };
    (0..COUNT).map(component).collect()
}

pub(crate) fn unpack_snorm<const COUNT: u32>(builder: &mut Builder, packed: &[Operand]) -> Vec<Value> {
    let component = |index| {
        let number = field(builder, packed[0].values[0], index, COUNT, Op::IntShiftRight);
        let pair = [normalized(builder, number, u32::BITS / COUNT - 1), builder.float(-1.0)];
        builder.op(Op::Max, &pair)
    };
    (0..COUNT).map(component).collect()
}

/// Rounds to the nearest half, and from a tie to the even one.
fn to_half(builder: &mut Builder, x: Value) -> Value {
    let bits = builder.op(Op::FloatToBits, &[x]);
    let magnitude = with_constant(builder, Op::BitAnd, bits, i32::MAX.cast_unsigned());
    let rebiased = with_constant(builder, Op::IntSubtract, magnitude, EXPONENT_SHIFT);

    let truncated = with_constant(builder, Op::UnsignedShiftRight, rebiased, DROPPED_BITS);
    let is_odd = with_constant(builder, Op::BitAnd, truncated, 1);
    let increment = with_constant(builder, Op::IntAdd, is_odd, (1 << (DROPPED_BITS - 1)) - 1);
    let raised = builder.op(Op::IntAdd, &[rebiased, increment]);
    let rounded = with_constant(builder, Op::UnsignedShiftRight, raised, DROPPED_BITS);
    let normal = with_constant(builder, Op::IntMin, rounded, HALF_INFINITY);

    let absolute = builder.op(Op::Abs, &[x]);
    let denormal = nearest_integer(builder, absolute, DENORMAL_STEPS);
    let is_denormal = with_constant(builder, Op::IntLess, rebiased, LEAST_NORMAL_HALF << DROPPED_BITS);
    let number = builder.select(is_denormal, denormal, normal);

    let is_number = builder.op(Op::Equal, &[x, x]);
    let nan = builder.constant(ir::Type::Int, HALF_NAN);
    let unsigned = builder.select(is_number, number, nan);
    let high_bits = with_constant(builder, Op::UnsignedShiftRight, bits, 16);
    let sign = with_constant(builder, Op::BitAnd, high_bits, HALF_SIGN);
    builder.op(Op::BitOr, &[sign, unsigned])
}

fn from_half(builder: &mut Builder, half: Value) -> Value {
    let magnitude = with_constant(builder, Op::BitAnd, half, HALF_SIGN - 1);
    let widened = with_constant(builder, Op::ShiftLeft, magnitude, DROPPED_BITS);
    let finite = with_constant(builder, Op::IntAdd, widened, EXPONENT_SHIFT);
    let special = with_constant(builder, Op::BitOr, widened, f32::INFINITY.to_bits());
    let is_finite = with_constant(builder, Op::IntLess, magnitude, HALF_INFINITY);
    let bits = builder.select(is_finite, finite, special);
    let normal = builder.op(Op::BitsToFloat, &[bits]);

    let steps = builder.op(Op::IntToFloat, &[magnitude]);
    let denormal = scaled(builder, steps, DENORMAL_STEPS.recip());
    let is_denormal = with_constant(builder, Op::IntLess, magnitude, LEAST_NORMAL_HALF);
    let positive = builder.select(is_denormal, denormal, normal);
    let negative = builder.op(Op::Negate, &[positive]);
    let is_positive = with_constant(builder, Op::IntLess, half, HALF_SIGN);
    builder.select(is_positive, positive, negative)
}

pub(crate) fn pack_half(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    pack(builder, &x[0].values, |builder, x, _| to_half(builder, x))
}

pub(crate) fn unpack_half(builder: &mut Builder, packed: &[Operand]) -> Vec<Value> {
    let component = |index| {
        let half = field(builder, packed[0].values[0], index, 2, Op::UnsignedShiftRight);
        from_half(builder, half)
    };
    (0..2).map(component).collect()
}
