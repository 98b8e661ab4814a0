//! What operators, constructors and built-in functions compute, in scalar operations of the IR.
//!
//! The checker runs this code on constants to find the values of constant expressions, and lowering runs it on all
//! the rest. So an expression has the same value whether or not it is constant.

pub(crate) mod library;
pub(crate) mod noise;

use arrayvec::ArrayVec;
use ir::{Builder, Op, Value};

use crate::language::functions::{BuiltInFunction, Meaning};
use crate::syntax::tree::BinaryOperator;
use crate::types::Type;
use crate::{Numeric, Scalar};

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// Any constructor, and implicit conversion.
    Construct,
    Negate,
    Not,
    Binary(BinaryOperator),
    BuiltIn(&'static BuiltInFunction),
}

impl Operation {
    /// Whether it is a constant expression when its operands are (section 4.3.3).
    pub fn is_foldable(self) -> bool {
        match self {
            Self::BuiltIn(function) => !matches!(function.meaning, Meaning::Noise | Meaning::Lookup(_)),
            _ => true,
        }
    }
}

/// The value of an expression.
pub(crate) struct Operand {
    pub ty: Type,
    pub values: Vec<Value>,
}

impl Operand {
    pub fn shape(&self) -> Numeric {
        self.ty.numeric().expect("the checker allows only scalars, vectors and matrices here")
    }

    /// A component, where a scalar stands for all.
    fn component(&self, index: usize) -> Value {
        if let [scalar] = self.values[..] { scalar } else { self.values[index] }
    }
}

/// The components of the result, of type `result`. Both operands of `&&` and `||` are taken as given.
pub(crate) fn apply(builder: &mut Builder, operation: Operation, result: Type, operands: &[Operand]) -> Vec<Value> {
    match operation {
        Operation::Construct => match result.numeric() {
            Some(shape) => construct(builder, shape, operands),
            None => operands.iter().flat_map(|operand| operand.values.iter().copied()).collect(),
        },
        Operation::Negate => each(builder, operands, |builder, x| negate(builder, x[0])),
        Operation::Not => each(builder, operands, |builder, x| builder.op(Op::Not, x)),
        Operation::Binary(operator) => binary(builder, operator, operands),
        Operation::BuiltIn(function) => match function.meaning {
            Meaning::Op(op) => each(builder, operands, |builder, x| builder.op(op, x)),
            Meaning::Each(compute) => each(builder, operands, compute),
            Meaning::Compare(operator) => each(builder, operands, |builder, x| scalar(builder, operator, x[0], x[1])),
            Meaning::Whole(compute) => compute(builder, operands),
            Meaning::Noise => noise::noise(builder, &operands[0].values, result),
            Meaning::Lookup(_) | Meaning::FixedTransform => {
                unreachable!("`{}` reads more than its operands", function.name)
            }
        },
    }
}

/// Applies `compute` to the first components of up to three operands, then to the second, and so on.
fn each(builder: &mut Builder, operands: &[Operand], compute: impl Fn(&mut Builder, &[Value]) -> Value) -> Vec<Value> {
    let count = operands.iter().map(|operand| operand.values.len()).max().unwrap_or(0);
    let component = |index| {
        let values: ArrayVec<Value, 3> = operands.iter().map(|operand| operand.component(index)).collect();
        compute(builder, &values)
    };
    (0..count).map(component).collect()
}

fn negate(builder: &mut Builder, x: Value) -> Value {
    if builder.type_of(x) == ir::Type::Float {
        return builder.op(Op::Negate, &[x]);
    }
    let zero = builder.int(0);
    builder.op(Op::IntSubtract, &[zero, x])
}

/// Section 5.4.1.
fn convert(builder: &mut Builder, x: Value, to: Scalar) -> Value {
    let op = match (builder.type_of(x), to) {
        (ir::Type::Float, Scalar::Float) | (ir::Type::Int, Scalar::Int) | (ir::Type::Bool, Scalar::Bool) => return x,
        (ir::Type::Int, Scalar::Float) => Op::IntToFloat,
        (ir::Type::Bool, Scalar::Float) => Op::BoolToFloat,
        (ir::Type::Float, Scalar::Int) => Op::FloatToInt,
        (ir::Type::Bool, Scalar::Int) => Op::BoolToInt,
        (_, Scalar::Uint) => return x,
        (from, Scalar::Bool) => {
            let zero = builder.constant(from, 0);
            return scalar(builder, BinaryOperator::NotEqual, x, zero);
        }
    };
    builder.op(op, &[x])
}

/// Section 5.4.2.
fn construct(builder: &mut Builder, shape: Numeric, operands: &[Operand]) -> Vec<Value> {
    let count = shape.components() as usize;
    let first = &operands[0];
    let given = first.shape();
    let cells = (0..shape.columns).flat_map(|column| (0..shape.rows).map(move |row| (column, row)));
    if shape.is_matrix() && given.is_matrix() {
        let cell = |(column, row): (u8, u8)| match column < given.columns && row < given.rows {
            true => first.values[usize::from(column * given.rows + row)],
            false => builder.float(if column == row { 1.0 } else { 0.0 }),
        };
        return cells.map(cell).collect();
    }
    if operands.len() == 1 && given.is_scalar() {
        let value = convert(builder, first.values[0], shape.scalar);
        return cells
            .map(|(column, row)| if shape.is_matrix() && column != row { builder.float(0.0) } else { value })
            .collect();
    }
    let values = operands.iter().flat_map(|operand| &operand.values).take(count);
    values.map(|&value| convert(builder, value, shape.scalar)).collect()
}

/// Sections 5.9 and 5.10.
fn binary(builder: &mut Builder, operator: BinaryOperator, operands: &[Operand]) -> Vec<Value> {
    let [left, right] = operands else { unreachable!("a binary operator has two operands") };
    match operator {
        BinaryOperator::Sequence => right.values.clone(),
        BinaryOperator::Multiply if is_matrix_product(left.shape(), right.shape()) => product(builder, left, right),
        BinaryOperator::Equal | BinaryOperator::NotEqual => {
            let pairs = left.values.iter().zip(&right.values);
            let results: Vec<Value> = pairs.map(|(&a, &b)| scalar(builder, operator, a, b)).collect();
            vec![reduce(builder, if operator == BinaryOperator::Equal { Op::And } else { Op::Or }, &results)]
        }
        _ => each(builder, operands, |builder, x| scalar(builder, operator, x[0], x[1])),
    }
}

/// Whether `*` on these is the product of linear algebra.
pub(crate) fn is_matrix_product(left: Numeric, right: Numeric) -> bool {
    (left.is_matrix() || right.is_matrix()) && !left.is_scalar() && !right.is_scalar()
}

fn product(builder: &mut Builder, left: &Operand, right: &Operand) -> Vec<Value> {
    // A vector on the left is a matrix of one row.
    let inner = usize::from(right.shape().rows);
    let rows = left.values.len() / inner;
    let mut result = Vec::new();
    for column in right.values.chunks(inner) {
        for row in 0..rows {
            let row: ArrayVec<Value, 4> = left.values[row..].iter().step_by(rows).copied().collect();
            result.push(dot(builder, &row, column));
        }
    }
    result
}

/// Sums the products in pairs, as the fixed-function pipeline does, so that both give the same positions.
fn dot(builder: &mut Builder, a: &[Value], b: &[Value]) -> Value {
    let products: ArrayVec<Value, 4> = a.iter().zip(b).map(|(&a, &b)| builder.op(Op::Multiply, &[a, b])).collect();
    let sums: ArrayVec<Value, 2> = products.chunks(2).map(|pair| reduce(builder, Op::Add, pair)).collect();
    reduce(builder, Op::Add, &sums)
}

fn reduce(builder: &mut Builder, op: Op, values: &[Value]) -> Value {
    values[1..].iter().fold(values[0], |result, &value| builder.op(op, &[result, value]))
}

/// A binary operator on two scalars of one type.
fn scalar(builder: &mut Builder, operator: BinaryOperator, a: Value, b: Value) -> Value {
    use ir::Type::{Bool, Float, Int};
    let op = match (operator, builder.type_of(a)) {
        (BinaryOperator::Add, Float) => Op::Add,
        (BinaryOperator::Add, Int) => Op::IntAdd,
        (BinaryOperator::Subtract, Float) => Op::Subtract,
        (BinaryOperator::Subtract, Int) => Op::IntSubtract,
        (BinaryOperator::Multiply, Float) => Op::Multiply,
        (BinaryOperator::Multiply, Int) => Op::IntMultiply,
        (BinaryOperator::Divide, Float) => Op::Divide,
        (BinaryOperator::Divide, Int) => Op::IntDivide,
        (BinaryOperator::Less, Float) => Op::Less,
        (BinaryOperator::Less, Int) => Op::IntLess,
        (BinaryOperator::LessEqual, Float) => Op::LessEqual,
        (BinaryOperator::LessEqual, Int) => return inverse(builder, BinaryOperator::Less, b, a),
        (BinaryOperator::Greater, _) => return scalar(builder, BinaryOperator::Less, b, a),
        (BinaryOperator::GreaterEqual, _) => return scalar(builder, BinaryOperator::LessEqual, b, a),
        (BinaryOperator::Equal, Float) => Op::Equal,
        (BinaryOperator::Equal, Int) => Op::IntEqual,
        (BinaryOperator::Equal, Bool) => return inverse(builder, BinaryOperator::Xor, a, b),
        (BinaryOperator::NotEqual, Float) => Op::NotEqual,
        (BinaryOperator::NotEqual, Int) => return inverse(builder, BinaryOperator::Equal, a, b),
        (BinaryOperator::NotEqual | BinaryOperator::Xor, Bool) => Op::Xor,
        (BinaryOperator::And, Bool) => Op::And,
        (BinaryOperator::Or, Bool) => Op::Or,
        (_, ty) => unreachable!("the checker refuses `{}` on {ty:?}", operator.text()),
    };
    builder.op(op, &[a, b])
}

fn inverse(builder: &mut Builder, operator: BinaryOperator, a: Value, b: Value) -> Value {
    let result = scalar(builder, operator, a, b);
    builder.op(Op::Not, &[result])
}
