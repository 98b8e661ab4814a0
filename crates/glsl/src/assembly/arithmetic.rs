//! What each arithmetic instruction computes (ARB_vertex_program 2.14.5, ARB_fragment_program 3.11.5).

use std::array::from_fn;

use ir::{Builder, Op, Value};

use super::opcode::Arithmetic;

pub(super) type Vector = [Value; 4];

/// The components that the specifications leave undefined are those of (0, 0, 0, 1).
pub(super) fn compute(builder: &mut Builder, operation: Arithmetic, operands: &[Vector]) -> Vector {
    let zero = builder.float(0.0);
    let one = builder.float(1.0);
    let operand = |index: usize| operands.get(index).copied().unwrap_or([zero; 4]);
    let [a, b, c] = from_fn(operand);
    let scalar = a[0];
    match operation {
        Arithmetic::Mov => a,
        Arithmetic::Abs => a.map(|value| builder.op(Op::Abs, &[value])),
        Arithmetic::Flr => a.map(|value| builder.op(Op::Floor, &[value])),
        Arithmetic::Frc => a.map(|value| builder.op(Op::Fract, &[value])),
        Arithmetic::Add => pairwise(builder, Op::Add, a, b),
        Arithmetic::Sub => pairwise(builder, Op::Subtract, a, b),
        Arithmetic::Mul => pairwise(builder, Op::Multiply, a, b),
        Arithmetic::Min => pairwise(builder, Op::Min, a, b),
        Arithmetic::Max => pairwise(builder, Op::Max, a, b),
        Arithmetic::Slt => pairwise(builder, Op::Less, a, b).map(|holds| builder.op(Op::BoolToFloat, &[holds])),
        Arithmetic::Sge => pairwise(builder, Op::LessEqual, b, a).map(|holds| builder.op(Op::BoolToFloat, &[holds])),
        Arithmetic::Mad => {
            let product = pairwise(builder, Op::Multiply, a, b);
            pairwise(builder, Op::Add, product, c)
        }
        Arithmetic::Cmp => {
            let is_negative = pairwise(builder, Op::Less, a, [zero; 4]);
            from_fn(|index| builder.select(is_negative[index], b[index], c[index]))
        }
        Arithmetic::Lrp => from_fn(|index| blend(builder, a[index], b[index], c[index])),
        Arithmetic::Dp3 => [dot3(builder, a, b); 4],
        Arithmetic::Dp4 => [dot4(builder, a, b); 4],
        Arithmetic::Dph => [dot4(builder, [a[0], a[1], a[2], one], b); 4],
        Arithmetic::Dst => [one, builder.op(Op::Multiply, &[a[1], b[1]]), a[2], b[3]],
        Arithmetic::Xpd => {
            let [x, y, z] = [(1, 2), (2, 0), (0, 1)].map(|(first, second)| {
                let forward = builder.op(Op::Multiply, &[a[first], b[second]]);
                let backward = builder.op(Op::Multiply, &[a[second], b[first]]);
                builder.op(Op::Subtract, &[forward, backward])
            });
            [x, y, z, one]
        }
        Arithmetic::Lit => light_coefficients(builder, a),
        Arithmetic::Rcp => [builder.op(Op::Divide, &[one, scalar]); 4],
        Arithmetic::Rsq => {
            let magnitude = builder.op(Op::Abs, &[scalar]);
            [builder.op(Op::InverseSqrt, &[magnitude]); 4]
        }
        Arithmetic::Ex2 => [builder.op(Op::Exp2, &[scalar]); 4],
        Arithmetic::Lg2 => [builder.op(Op::Log2, &[scalar]); 4],
        Arithmetic::Pow => [builder.op(Op::Pow, &[scalar, b[0]]); 4],
        Arithmetic::Sin => [builder.op(Op::Sin, &[scalar]); 4],
        Arithmetic::Cos => [builder.op(Op::Cos, &[scalar]); 4],
        Arithmetic::Scs => [builder.op(Op::Cos, &[scalar]), builder.op(Op::Sin, &[scalar]), zero, one],
        Arithmetic::Exp => {
            let whole = builder.op(Op::Floor, &[scalar]);
            [builder.op(Op::Exp2, &[whole]), builder.op(Op::Fract, &[scalar]), builder.op(Op::Exp2, &[scalar]), one]
        }
        Arithmetic::Log => {
            let magnitude = builder.op(Op::Abs, &[scalar]);
            let (exponent, mantissa) = split_float(builder, magnitude);
            [exponent, mantissa, builder.op(Op::Log2, &[magnitude]), one]
        }
    }
}

pub(super) fn pairwise(builder: &mut Builder, op: Op, a: Vector, b: Vector) -> Vector {
    from_fn(|index| builder.op(op, &[a[index], b[index]]))
}

/// `weight * a + (1 - weight) * b`.
pub(super) fn blend(builder: &mut Builder, weight: Value, a: Value, b: Value) -> Value {
    let one = builder.float(1.0);
    let rest = builder.op(Op::Subtract, &[one, weight]);
    let of_a = builder.op(Op::Multiply, &[weight, a]);
    let of_b = builder.op(Op::Multiply, &[rest, b]);
    builder.op(Op::Add, &[of_a, of_b])
}

fn dot3(builder: &mut Builder, a: Vector, b: Vector) -> Value {
    let [x, y, z, _] = pairwise(builder, Op::Multiply, a, b);
    let front = builder.op(Op::Add, &[x, y]);
    builder.op(Op::Add, &[front, z])
}

/// Adds in the order of the fixed-function transform, so that both give the same position.
pub(super) fn dot4(builder: &mut Builder, a: Vector, b: Vector) -> Value {
    let [x, y, z, w] = pairwise(builder, Op::Multiply, a, b);
    let front = builder.op(Op::Add, &[x, y]);
    let back = builder.op(Op::Add, &[z, w]);
    builder.op(Op::Add, &[front, back])
}

/// `LIT`.
fn light_coefficients(builder: &mut Builder, [diffuse, specular, _, shininess]: Vector) -> Vector {
    const GREATEST_SHININESS: f32 = 128.0_f32.next_down();
    let [zero, one, least, greatest] =
        [0.0, 1.0, -GREATEST_SHININESS, GREATEST_SHININESS].map(|number| builder.float(number));
    let diffuse = builder.op(Op::Max, &[diffuse, zero]);
    let specular = builder.op(Op::Max, &[specular, zero]);
    let shininess = builder.op(Op::Max, &[shininess, least]);
    let shininess = builder.op(Op::Min, &[shininess, greatest]);
    let highlight = builder.op(Op::Pow, &[specular, shininess]);
    let is_lit = builder.op(Op::Less, &[zero, diffuse]);
    [one, diffuse, builder.select(is_lit, highlight, zero), one]
}

/// The floor of the exact logarithm of a positive number, and the number scaled into [1, 2).
fn split_float(builder: &mut Builder, number: Value) -> (Value, Value) {
    let [mantissa_bits, bias, mantissa_mask, bits_of_one] =
        [23, 127, (1 << 23) - 1, 127 << 23].map(|word| builder.int(word));
    let bits = builder.op(Op::FloatToBits, &[number]);
    let biased = builder.op(Op::UnsignedShiftRight, &[bits, mantissa_bits]);
    let exponent = builder.op(Op::IntSubtract, &[biased, bias]);
    let fraction = builder.op(Op::BitAnd, &[bits, mantissa_mask]);
    let mantissa = builder.op(Op::BitOr, &[fraction, bits_of_one]);
    (builder.op(Op::IntToFloat, &[exponent]), builder.op(Op::BitsToFloat, &[mantissa]))
}
