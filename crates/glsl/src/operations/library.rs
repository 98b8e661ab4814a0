//! The built-in functions that are not one operation of the IR (chapter 8).
//!
//! Those that work on each component take one value for each argument. The others take whole operands.

use std::f32::consts::{LN_2, LOG2_E, PI};

use ir::{Axis, Builder, Op, Value};

use super::{Operand, each, reduce};

pub(super) fn scaled(builder: &mut Builder, x: Value, factor: f32) -> Value {
    let factor = builder.float(factor);
    builder.op(Op::Multiply, &[x, factor])
}

/// `constant - x`.
fn taken_from(builder: &mut Builder, constant: f32, x: Value) -> Value {
    let constant = builder.float(constant);
    builder.op(Op::Subtract, &[constant, x])
}

pub(crate) fn radians(builder: &mut Builder, x: &[Value]) -> Value {
    scaled(builder, x[0], PI / 180.0)
}

pub(crate) fn degrees(builder: &mut Builder, x: &[Value]) -> Value {
    scaled(builder, x[0], 1f32.to_degrees())
}

/// The other side of a right triangle with hypotenuse 1. The factors keep it exact near ±1.
fn other_side(builder: &mut Builder, x: Value) -> Value {
    let one = builder.float(1.0);
    let below = builder.op(Op::Subtract, &[one, x]);
    let above = builder.op(Op::Add, &[one, x]);
    let square = builder.op(Op::Multiply, &[below, above]);
    builder.op(Op::Sqrt, &[square])
}

pub(crate) fn asin(builder: &mut Builder, x: &[Value]) -> Value {
    let cosine = other_side(builder, x[0]);
    builder.op(Op::Atan2, &[x[0], cosine])
}

pub(crate) fn acos(builder: &mut Builder, x: &[Value]) -> Value {
    let sine = other_side(builder, x[0]);
    builder.op(Op::Atan2, &[sine, x[0]])
}

pub(crate) fn atan(builder: &mut Builder, x: &[Value]) -> Value {
    let one = builder.float(1.0);
    builder.op(Op::Atan2, &[x[0], one])
}

pub(crate) fn exp(builder: &mut Builder, x: &[Value]) -> Value {
    let exponent = scaled(builder, x[0], LOG2_E);
    builder.op(Op::Exp2, &[exponent])
}

pub(crate) fn log(builder: &mut Builder, x: &[Value]) -> Value {
    let logarithm = builder.op(Op::Log2, x);
    scaled(builder, logarithm, LN_2)
}

/// e to the x and to the -x, each halved. Halving in the exponent keeps them finite as long as the result is.
fn half_exponentials(builder: &mut Builder, x: Value) -> [Value; 2] {
    [-LOG2_E, LOG2_E].map(|factor| {
        let negated_exponent = scaled(builder, x, factor);
        let exponent = taken_from(builder, -1.0, negated_exponent);
        builder.op(Op::Exp2, &[exponent])
    })
}

/// `far`, or near zero `x + cubic * x³`, since there the formulas of odd functions lose their digits.
fn odd_function(builder: &mut Builder, x: Value, cubic: f32, far: Value) -> Value {
    let magnitude = builder.op(Op::Abs, &[x]);
    let bound = builder.float(1.0 / 16.0);
    let is_near = builder.op(Op::Less, &[magnitude, bound]);
    let cube = reduce(builder, Op::Multiply, &[x, x, x]);
    let term = scaled(builder, cube, cubic);
    let near = builder.op(Op::Add, &[x, term]);
    builder.select(is_near, near, far)
}

pub(crate) fn sinh(builder: &mut Builder, x: &[Value]) -> Value {
    let halves = half_exponentials(builder, x[0]);
    let far = builder.op(Op::Subtract, &halves);
    odd_function(builder, x[0], 1.0 / 6.0, far)
}

pub(crate) fn cosh(builder: &mut Builder, x: &[Value]) -> Value {
    let halves = half_exponentials(builder, x[0]);
    builder.op(Op::Add, &halves)
}

pub(crate) fn tanh(builder: &mut Builder, x: &[Value]) -> Value {
    // Past these the result rounds to ±1, and further out the quotient would be of two infinities.
    let [least, most] = [-10.0, 10.0].map(|bound| builder.float(bound));
    let x = [clamp(builder, &[x[0], least, most])];
    let quotient = [sinh(builder, &x), cosh(builder, &x)];
    builder.op(Op::Divide, &quotient)
}

/// `log(x + sqrt(x² + addend))` for an x that is not negative.
fn area(builder: &mut Builder, x: Value, addend: f32) -> Value {
    let square = builder.op(Op::Multiply, &[x, x]);
    let addend = builder.float(addend);
    let radicand = builder.op(Op::Add, &[square, addend]);
    let root = builder.op(Op::Sqrt, &[radicand]);
    let sum = builder.op(Op::Add, &[x, root]);
    log(builder, &[sum])
}

pub(crate) fn asinh(builder: &mut Builder, x: &[Value]) -> Value {
    let magnitude = builder.op(Op::Abs, x);
    let factors = [builder.op(Op::Sign, x), area(builder, magnitude, 1.0)];
    let far = builder.op(Op::Multiply, &factors);
    odd_function(builder, x[0], -1.0 / 6.0, far)
}

pub(crate) fn acosh(builder: &mut Builder, x: &[Value]) -> Value {
    area(builder, x[0], -1.0)
}

pub(crate) fn atanh(builder: &mut Builder, x: &[Value]) -> Value {
    let one = builder.float(1.0);
    let quotient = [Op::Add, Op::Subtract].map(|op| builder.op(op, &[one, x[0]]));
    let ratio = builder.op(Op::Divide, &quotient);
    let logarithm = builder.op(Op::Log2, &[ratio]);
    let far = scaled(builder, logarithm, LN_2 / 2.0);
    odd_function(builder, x[0], 1.0 / 3.0, far)
}

pub(crate) fn is_nan(builder: &mut Builder, x: &[Value]) -> Value {
    builder.op(Op::NotEqual, &[x[0], x[0]])
}

pub(crate) fn is_infinite(builder: &mut Builder, x: &[Value]) -> Value {
    let pair = [builder.op(Op::Abs, x), builder.float(f32::INFINITY)];
    builder.op(Op::Equal, &pair)
}

/// The fraction and the whole part of `modf`. An infinity has no fraction.
pub(crate) fn split(builder: &mut Builder, x: Value) -> (Value, Value) {
    let whole = builder.op(Op::Trunc, &[x]);
    let fraction = builder.op(Op::Subtract, &[x, whole]);
    let is_infinite = is_infinite(builder, &[x]);
    let zero = builder.float(0.0);
    (builder.select(is_infinite, zero, fraction), whole)
}

/// `mix` with a `bool`.
pub(crate) fn choose(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, y, takes_y] = arguments else { unreachable!("mix takes three arguments") };
    builder.select(takes_y, y, x)
}

pub(crate) fn unsigned_min(builder: &mut Builder, pair: &[Value]) -> Value {
    let is_first_less = builder.op(Op::UnsignedLess, pair);
    builder.select(is_first_less, pair[0], pair[1])
}

pub(crate) fn unsigned_max(builder: &mut Builder, pair: &[Value]) -> Value {
    let is_first_less = builder.op(Op::UnsignedLess, pair);
    builder.select(is_first_less, pair[1], pair[0])
}

pub(crate) fn unsigned_clamp(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, least, most] = arguments else { unreachable!("clamp takes three arguments") };
    let raised = unsigned_max(builder, &[x, least]);
    unsigned_min(builder, &[raised, most])
}

pub(crate) fn modulo(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, y] = arguments else { unreachable!("mod takes two arguments") };
    let quotient = builder.op(Op::Divide, &[x, y]);
    let whole = builder.op(Op::Floor, &[quotient]);
    let multiple = builder.op(Op::Multiply, &[y, whole]);
    builder.op(Op::Subtract, &[x, multiple])
}

pub(crate) fn clamp(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, least, most] = arguments else { unreachable!("clamp takes three arguments") };
    // `Saturate` gives the same bits as the two operations below.
    if builder.as_constant(least) == Some(0) && builder.as_constant(most) == Some(1f32.to_bits()) {
        return builder.op(Op::Saturate, &[x]);
    }
    let raised = builder.op(Op::Max, &[x, least]);
    builder.op(Op::Min, &[raised, most])
}

pub(crate) fn int_clamp(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, least, most] = arguments else { unreachable!("clamp takes three arguments") };
    let raised = builder.op(Op::IntMax, &[x, least]);
    builder.op(Op::IntMin, &[raised, most])
}

pub(crate) fn int_sign(builder: &mut Builder, x: &[Value]) -> Value {
    let [least, most] = [-1, 1].map(|bound| builder.int(bound));
    int_clamp(builder, &[x[0], least, most])
}

pub(crate) fn mix(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[x, y, weight] = arguments else { unreachable!("mix takes three arguments") };
    let rest = taken_from(builder, 1.0, weight);
    super::dot(builder, &[x, y], &[rest, weight])
}

pub(crate) fn step(builder: &mut Builder, edge_and_x: &[Value]) -> Value {
    let is_past = builder.op(Op::LessEqual, edge_and_x);
    builder.op(Op::BoolToFloat, &[is_past])
}

pub(crate) fn smoothstep(builder: &mut Builder, arguments: &[Value]) -> Value {
    let &[start, end, x] = arguments else { unreachable!("smoothstep takes three arguments") };
    let distance = builder.op(Op::Subtract, &[x, start]);
    let width = builder.op(Op::Subtract, &[end, start]);
    let ratio = builder.op(Op::Divide, &[distance, width]);
    let t = builder.op(Op::Saturate, &[ratio]);
    hermite(builder, t)
}

/// `t * t * (3 - 2 * t)`.
pub(super) fn hermite(builder: &mut Builder, t: Value) -> Value {
    let twice = scaled(builder, t, 2.0);
    let slope = taken_from(builder, 3.0, twice);
    reduce(builder, Op::Multiply, &[t, t, slope])
}

/// The derivative of a constant is zero (section 4.3.3).
fn derivative(builder: &mut Builder, axis: Axis, x: Value) -> Value {
    match builder.as_constant(x) {
        Some(_) => builder.op(Op::Subtract, &[x, x]),
        None => builder.derivative(axis, x),
    }
}

pub(crate) fn dfdx(builder: &mut Builder, x: &[Value]) -> Value {
    derivative(builder, Axis::X, x[0])
}

pub(crate) fn dfdy(builder: &mut Builder, x: &[Value]) -> Value {
    derivative(builder, Axis::Y, x[0])
}

pub(crate) fn fwidth(builder: &mut Builder, x: &[Value]) -> Value {
    let magnitudes = [Axis::X, Axis::Y].map(|axis| {
        let change = derivative(builder, axis, x[0]);
        builder.op(Op::Abs, &[change])
    });
    builder.op(Op::Add, &magnitudes)
}

fn magnitude(builder: &mut Builder, vector: &[Value]) -> Value {
    if vector.len() == 1 {
        return builder.op(Op::Abs, vector);
    }
    let square = super::dot(builder, vector, vector);
    builder.op(Op::Sqrt, &[square])
}

fn times(builder: &mut Builder, vector: &[Value], factor: Value) -> Vec<Value> {
    vector.iter().map(|&x| builder.op(Op::Multiply, &[x, factor])).collect()
}

fn difference(builder: &mut Builder, a: &[Value], b: &[Value]) -> Vec<Value> {
    a.iter().zip(b).map(|(&a, &b)| builder.op(Op::Subtract, &[a, b])).collect()
}

pub(crate) fn length(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    vec![magnitude(builder, &x[0].values)]
}

pub(crate) fn distance(builder: &mut Builder, points: &[Operand]) -> Vec<Value> {
    let between = difference(builder, &points[0].values, &points[1].values);
    vec![magnitude(builder, &between)]
}

pub(crate) fn dot(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    vec![super::dot(builder, &x[0].values, &x[1].values)]
}

pub(crate) fn cross(builder: &mut Builder, vectors: &[Operand]) -> Vec<Value> {
    let x = &vectors[0].values;
    let y = &vectors[1].values;
    let component = |(i, j): (usize, usize)| {
        let products = [[x[i], y[j]], [y[i], x[j]]].map(|pair| builder.op(Op::Multiply, &pair));
        builder.op(Op::Subtract, &products)
    };
    [(1, 2), (2, 0), (0, 1)].map(component).to_vec()
}

pub(crate) fn normalize(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    let vector = &x[0].values;
    if vector.len() == 1 {
        return vec![builder.op(Op::Sign, vector)];
    }
    let square = super::dot(builder, vector, vector);
    let factor = builder.op(Op::InverseSqrt, &[square]);
    times(builder, vector, factor)
}

pub(crate) fn faceforward(builder: &mut Builder, arguments: &[Operand]) -> Vec<Value> {
    let [_, incident, reference] = arguments else { unreachable!("faceforward takes three arguments") };
    let cosine = super::dot(builder, &reference.values, &incident.values);
    let zero = builder.float(0.0);
    let is_facing = builder.op(Op::Less, &[cosine, zero]);
    each(builder, &arguments[..1], |builder, normal| {
        let reversed = builder.op(Op::Negate, normal);
        builder.select(is_facing, normal[0], reversed)
    })
}

pub(crate) fn reflect(builder: &mut Builder, arguments: &[Operand]) -> Vec<Value> {
    let [incident, normal] = arguments else { unreachable!("reflect takes two arguments") };
    let cosine = super::dot(builder, &normal.values, &incident.values);
    let twice = scaled(builder, cosine, 2.0);
    let along_normal = times(builder, &normal.values, twice);
    difference(builder, &incident.values, &along_normal)
}

pub(crate) fn refract(builder: &mut Builder, arguments: &[Operand]) -> Vec<Value> {
    let [incident, normal, eta] = arguments else { unreachable!("refract takes three arguments") };
    let eta = eta.values[0];
    let cosine = super::dot(builder, &normal.values, &incident.values);
    let cosine_squared = builder.op(Op::Multiply, &[cosine, cosine]);
    let sine_squared = taken_from(builder, 1.0, cosine_squared);
    let refracted_sine_squared = reduce(builder, Op::Multiply, &[eta, eta, sine_squared]);
    let k = taken_from(builder, 1.0, refracted_sine_squared);
    let refracted_cosine = builder.op(Op::Sqrt, &[k]);
    let scaled_cosine = builder.op(Op::Multiply, &[eta, cosine]);
    let bend = builder.op(Op::Add, &[scaled_cosine, refracted_cosine]);

    let onward = times(builder, &incident.values, eta);
    let along_normal = times(builder, &normal.values, bend);
    let refracted = difference(builder, &onward, &along_normal);
    let zero = builder.float(0.0);
    let is_reflected = builder.op(Op::Less, &[k, zero]);
    refracted.into_iter().map(|x| builder.select(is_reflected, zero, x)).collect()
}

pub(crate) fn outer_product(builder: &mut Builder, vectors: &[Operand]) -> Vec<Value> {
    vectors[1].values.iter().flat_map(|&factor| times(builder, &vectors[0].values, factor)).collect()
}

pub(crate) fn transpose(_: &mut Builder, matrix: &[Operand]) -> Vec<Value> {
    let rows = usize::from(matrix[0].shape().rows);
    (0..rows).flat_map(|row| matrix[0].values[row..].iter().step_by(rows).copied()).collect()
}

pub(crate) fn any(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    vec![reduce(builder, Op::Or, &x[0].values)]
}

pub(crate) fn all(builder: &mut Builder, x: &[Operand]) -> Vec<Value> {
    vec![reduce(builder, Op::And, &x[0].values)]
}
