//! What operators, constructors and built-in functions compute, in scalar operations of the IR.
//!
//! The checker runs this code on constants to find the values of constant expressions, and lowering runs it on all
//! the rest. So an expression has the same value whether or not it is constant.

pub(crate) mod library;
pub(crate) mod matrix;
pub(crate) mod noise;
pub(crate) mod packing;

use arrayvec::ArrayVec;
use ir::{Builder, Op, Value};

use crate::language::functions::{BuiltInFunction, Meaning};
use crate::language::lookups::LookupForm;
use crate::syntax::tree::BinaryOperator;
use crate::types::Type;
use crate::{Numeric, Scalar};

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// Any constructor, and implicit conversion.
    Construct,
    Negate,
    Not,
    Complement,
    Binary(BinaryOperator),
    BuiltIn(&'static BuiltInFunction),
    /// With its offset in texels, which is not among the operands.
    Lookup(LookupForm, [i8; 3]),
}

impl Operation {
    /// Whether it is a constant expression when its operands are (section 4.3.3).
    pub fn is_foldable(self) -> bool {
        match self {
            Self::BuiltIn(function) => !matches!(function.meaning, Meaning::Noise),
            Self::Lookup(..) => false,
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
        Operation::Complement => each(builder, operands, |builder, x| with_constant(builder, Op::BitXor, x[0], !0)),
        Operation::Lookup(..) => unreachable!("a lookup reads more than its operands"),
        Operation::Binary(operator) => binary(builder, operator, operands),
        Operation::BuiltIn(function) => match function.meaning {
            Meaning::Op(op) => each(builder, operands, |builder, x| builder.op(op, x)),
            Meaning::Each(compute) => each(builder, operands, compute),
            Meaning::Compare(operator) => each_pair(builder, operator, operands),
            Meaning::Whole(compute) => compute(builder, operands),
            Meaning::Noise => noise::noise(builder, &operands[0].values, result),
            Meaning::FixedTransform | Meaning::Split | Meaning::EmitVertex | Meaning::EndPrimitive => {
                unreachable!("the checker makes another expression of `{}`", function.name)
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
fn convert(builder: &mut Builder, x: Value, from: Scalar, to: Scalar) -> Value {
    use Scalar::{Bool, Float, Int, Uint};
    let op = match (from, to) {
        (Float, Float) | (Int | Uint, Int | Uint) | (Bool, Bool) => return x,
        (Int, Float) => Op::IntToFloat,
        (Uint, Float) => Op::UnsignedToFloat,
        (Bool, Float) => Op::BoolToFloat,
        (Float, Int) => Op::FloatToInt,
        (Float, Uint) => Op::FloatToUnsigned,
        (Bool, Int | Uint) => Op::BoolToInt,
        (_, Bool) => {
            let zero = builder.constant(builder.type_of(x), 0);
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
        let value = convert(builder, first.values[0], given.scalar, shape.scalar);
        return cells
            .map(|(column, row)| if shape.is_matrix() && column != row { builder.float(0.0) } else { value })
            .collect();
    }
    let values =
        operands.iter().flat_map(|operand| operand.values.iter().map(|&value| (value, operand.shape().scalar)));
    values.take(count).map(|(value, from)| convert(builder, value, from, shape.scalar)).collect()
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
        _ => each_pair(builder, operator, operands),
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

/// A binary operator on each pair of components.
fn each_pair(builder: &mut Builder, operator: BinaryOperator, operands: &[Operand]) -> Vec<Value> {
    let compute = if operands[0].shape().scalar == Scalar::Uint { unsigned } else { scalar };
    each(builder, operands, |builder, x| compute(builder, operator, x[0], x[1]))
}

/// A binary operator on two unsigned scalars.
fn unsigned(builder: &mut Builder, operator: BinaryOperator, a: Value, b: Value) -> Value {
    match operator {
        BinaryOperator::Divide => builder.op(Op::UnsignedDivide, &[a, b]),
        BinaryOperator::Remainder => remainder(builder, Op::UnsignedDivide, a, b),
        BinaryOperator::ShiftRight => builder.op(Op::UnsignedShiftRight, &[a, b]),
        BinaryOperator::Less => builder.op(Op::UnsignedLess, &[a, b]),
        BinaryOperator::Greater => builder.op(Op::UnsignedLess, &[b, a]),
        BinaryOperator::LessEqual => unsigned(builder, BinaryOperator::GreaterEqual, b, a),
        BinaryOperator::GreaterEqual => {
            let is_less = builder.op(Op::UnsignedLess, &[a, b]);
            builder.op(Op::Not, &[is_less])
        }
        _ => scalar(builder, operator, a, b),
    }
}

fn remainder(builder: &mut Builder, divide: Op, a: Value, b: Value) -> Value {
    let quotient = builder.op(divide, &[a, b]);
    let multiple = builder.op(Op::IntMultiply, &[quotient, b]);
    builder.op(Op::IntSubtract, &[a, multiple])
}

/// An operation on an integer and a constant one.
fn with_constant(builder: &mut Builder, op: Op, x: Value, constant: u32) -> Value {
    let constant = builder.constant(ir::Type::Int, constant);
    builder.op(op, &[x, constant])
}

/// A binary operator on two scalars of one type, with integers taken as signed.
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
        (BinaryOperator::Remainder, Int) => return remainder(builder, Op::IntDivide, a, b),
        (BinaryOperator::ShiftLeft, Int) => Op::ShiftLeft,
        (BinaryOperator::ShiftRight, Int) => Op::IntShiftRight,
        (BinaryOperator::BitAnd, Int) => Op::BitAnd,
        (BinaryOperator::BitXor, Int) => Op::BitXor,
        (BinaryOperator::BitOr, Int) => Op::BitOr,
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
