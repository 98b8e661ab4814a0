//! Folding, and the identities that hold for every operand. `x + 0` and `x * 0` are not among them, because of
//! negative zero, infinity and NaN.

use super::Builder;
use crate::op::{GREATEST_MULTIPLIED_POWER, MAX_OPERANDS, Op, TRUE};
use crate::shader::{Instruction, Value};

const ONE: u32 = 1.0f32.to_bits();
const MINUS_ONE: u32 = (-1.0f32).to_bits();
const MINUS_ZERO: u32 = (-0.0f32).to_bits();

impl Builder {
    /// A cheaper value that equals the operation, if there is one.
    pub(super) fn simplify(&mut self, op: Op, operands: &[Value]) -> Option<Value> {
        let mut constants = [None; MAX_OPERANDS];
        for (constant, &operand) in constants.iter_mut().zip(operands) {
            *constant = self.as_constant(operand);
        }
        if constants[..operands.len()].iter().all(Option::is_some) {
            let word = op.fold_padded(constants.map(|constant| constant.unwrap_or(0)));
            return Some(self.constant(op.result(), word));
        }
        match (operands, constants) {
            (&[x], _) => self.simplify_unary(op, x),
            // A fixed order lets `a * b` and `b * a` be shared, and puts a constant second.
            (&[a, b], [first, second, ..]) if commutes(op) && (first.is_some(), a) > (second.is_some(), b) => {
                Some(self.op(op, &[b, a]))
            }
            (&[a, b], [_, Some(word), ..]) => self.simplify_with_constant(op, a, b, word),
            (&[_, set, clear], [condition, ..]) if matches!(op, Op::Select | Op::IntSelect | Op::BoolSelect) => {
                match condition {
                    Some(TRUE) => Some(set),
                    Some(_) => Some(clear),
                    None => (set == clear).then_some(set),
                }
            }
            _ => None,
        }
    }

    fn simplify_unary(&mut self, op: Op, x: Value) -> Option<Value> {
        let Instruction::Op(inner, ref inner_operands) = self.shader.code[x.position()] else { return None };
        match (op, inner) {
            (Op::Negate, Op::Negate) | (Op::Not, Op::Not) => Some(inner_operands[0]),
            (Op::Abs, Op::Abs) | (Op::Saturate, Op::Saturate) | (Op::Floor, Op::Floor) => Some(x),
            _ => None,
        }
    }

    /// Simplifies `op(x, constant)`, where `word` is the constant's.
    fn simplify_with_constant(&mut self, op: Op, x: Value, constant: Value, word: u32) -> Option<Value> {
        match (op, word) {
            (Op::Multiply | Op::Divide, ONE) | (Op::Add, MINUS_ZERO) | (Op::Subtract, 0) => Some(x),
            (Op::IntAdd | Op::IntSubtract, 0) | (Op::IntMultiply | Op::IntDivide, 1) => Some(x),
            (Op::And, TRUE) | (Op::Or | Op::Xor, 0) => Some(x),
            (Op::And | Op::IntMultiply, 0) | (Op::Or, TRUE) => Some(constant),
            (Op::Multiply, MINUS_ONE) => Some(self.op(Op::Negate, &[x])),
            (Op::Divide, _) => {
                let reciprocal = self.float(exact_reciprocal(f32::from_bits(word))?);
                Some(self.op(Op::Multiply, &[x, reciprocal]))
            }
            (Op::Pow, _) => self.power_as_product(x, f32::from_bits(word)),
            _ => None,
        }
    }

    /// The products that `Pow` itself takes for small whole exponents.
    fn power_as_product(&mut self, x: Value, exponent: f32) -> Option<Value> {
        let whole = exponent as u32;
        if whole as f32 != exponent || exponent > GREATEST_MULTIPLIED_POWER {
            return None;
        }
        let square = self.op(Op::Multiply, &[x, x]);
        let even_power = match whole / 2 {
            0 => self.float(1.0),
            1 => square,
            _ => self.op(Op::Multiply, &[square, square]),
        };
        Some(if whole % 2 == 1 { self.op(Op::Multiply, &[even_power, x]) } else { even_power })
    }
}

/// `Min` and `Max` are missing because the order decides between the two zeros.
fn commutes(op: Op) -> bool {
    let on_floats = matches!(op, Op::Add | Op::Multiply | Op::Equal | Op::NotEqual);
    on_floats || matches!(op, Op::IntAdd | Op::IntMultiply | Op::IntEqual | Op::And | Op::Or | Op::Xor)
}

/// The reciprocal of a power of two.
fn exact_reciprocal(divisor: f32) -> Option<f32> {
    const MANTISSA: u32 = (1 << 23) - 1;
    let reciprocal = 1.0 / divisor;
    (divisor.to_bits() & MANTISSA == 0 && reciprocal.is_normal()).then_some(reciprocal)
}
