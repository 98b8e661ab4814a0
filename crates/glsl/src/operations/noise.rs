//! `noise1` to `noise4` (section 8.9): gradient noise on the lattice of whole numbers.
//!
//! A hash of each lattice point gives it a slope, and a small height so that the noise is not zero there. The planes of
//! the surrounding points are blended with Hermite weights, which keeps the first derivative continuous.

use ir::{Builder, Op, Value};

use super::library::{hermite, mix};
use crate::types::Type;

/// Odd numbers that spread the lattice's axes over the hash's input.
const AXIS_FACTORS: [u32; 4] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];

/// How many bits of the hash make a slope along one axis, or the height.
const FIELD_BITS: u32 = 6;

const GREATEST_SLOPE: f32 = 1.75;
const GREATEST_HEIGHT: f32 = 0.5;

/// One independent noise for each component of `result`.
pub(super) fn noise(builder: &mut Builder, point: &[Value], result: Type) -> Vec<Value> {
    let count = result.numeric().map_or(0, |shape| shape.components());
    (0..count).map(|seed| scalar_noise(builder, point, seed)).collect()
}

fn with_int(builder: &mut Builder, op: Op, x: Value, constant: u32) -> Value {
    let constant = builder.constant(ir::Type::Int, constant);
    builder.op(op, &[x, constant])
}

fn with_float(builder: &mut Builder, op: Op, x: Value, constant: f32) -> Value {
    let constant = builder.float(constant);
    builder.op(op, &[x, constant])
}

fn scalar_noise(builder: &mut Builder, point: &[Value], seed: u32) -> Value {
    let floors: Vec<Value> = point.iter().map(|&x| builder.op(Op::Floor, &[x])).collect();
    let cell: Vec<Value> = floors.iter().map(|&floor| builder.op(Op::FloatToInt, &[floor])).collect();
    let inside: Vec<Value> =
        point.iter().zip(floors).map(|(&x, floor)| builder.op(Op::Subtract, &[x, floor])).collect();

    let mut heights: Vec<Value> =
        (0..1 << point.len()).map(|corner| plane(builder, &cell, &inside, corner, seed)).collect();
    for &fraction in &inside {
        let weight = hermite(builder, fraction);
        heights = heights.chunks(2).map(|pair| mix(builder, &[pair[0], pair[1], weight])).collect();
    }

    // x / sqrt(1 + x²) keeps the result between -1 and 1 without a kink.
    let square = builder.op(Op::Multiply, &[heights[0], heights[0]]);
    let raised = with_float(builder, Op::Add, square, 1.0);
    let factor = builder.op(Op::InverseSqrt, &[raised]);
    builder.op(Op::Multiply, &[heights[0], factor])
}

/// The height at `inside` of the plane through a corner of `cell`. Bit n of `corner` says which side it is on along axis n.
fn plane(builder: &mut Builder, cell: &[Value], inside: &[Value], corner: u32, seed: u32) -> Value {
    let side = |axis: usize| corner >> axis & 1;
    let mut key = builder.constant(ir::Type::Int, (seed + 1).wrapping_mul(0x6c8e_9cf5));
    for (axis, &start) in cell.iter().enumerate() {
        let coordinate = with_int(builder, Op::IntAdd, start, side(axis));
        let spread = with_int(builder, Op::IntMultiply, coordinate, AXIS_FACTORS[axis]);
        key = builder.op(Op::IntAdd, &[key, spread]);
    }
    let hash = scramble(builder, key);

    let mut height = field(builder, hash, 4, GREATEST_HEIGHT);
    for (axis, &fraction) in inside.iter().enumerate() {
        let slope = field(builder, hash, axis as u32, GREATEST_SLOPE);
        let distance = with_float(builder, Op::Subtract, fraction, side(axis) as f32);
        let rise = builder.op(Op::Multiply, &[slope, distance]);
        height = builder.op(Op::Add, &[height, rise]);
    }
    height
}

fn scramble(builder: &mut Builder, mut key: Value) -> Value {
    for factor in [AXIS_FACTORS[1], AXIS_FACTORS[2]] {
        let high = with_int(builder, Op::UnsignedShiftRight, key, 15);
        let mixed = builder.op(Op::BitXor, &[key, high]);
        key = with_int(builder, Op::IntMultiply, mixed, factor);
    }
    key
}

/// Field `index` of a hash, counted from its high end, as a number spread evenly between `-bound` and `bound`.
fn field(builder: &mut Builder, hash: Value, index: u32, bound: f32) -> Value {
    let raised = with_int(builder, Op::ShiftLeft, hash, index * FIELD_BITS);
    let signed = with_int(builder, Op::IntShiftRight, raised, 32 - FIELD_BITS);
    let number = builder.op(Op::IntToFloat, &[signed]);
    let centered = with_float(builder, Op::Add, number, 0.5);
    with_float(builder, Op::Multiply, centered, bound / (1 << (FIELD_BITS - 1)) as f32)
}
