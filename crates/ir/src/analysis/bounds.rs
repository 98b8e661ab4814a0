//! Bounds the indices that a front end makes from clamped subscripts, so that a draw need keep no more of a memory than
//! its shader can reach.

use crate::op::Op;
use crate::shader::{Instruction, Shader};

/// For each instruction, the most that its result can be as an unsigned integer.
pub(super) fn upper_bounds(shader: &Shader) -> Vec<u32> {
    let mut bounds: Vec<u32> = Vec::with_capacity(shader.code.len());
    for instruction in &shader.code {
        let bound = match instruction {
            Instruction::Constant(_, word) => *word,
            Instruction::Op(op, operands) => {
                let bound_of = |operand: usize| bounds[operands[operand].position()];
                match op {
                    Op::ClampIndex => bound_of(1),
                    Op::IntAdd => bound_of(0).saturating_add(bound_of(1)),
                    Op::IntMultiply => bound_of(0).saturating_mul(bound_of(1)),
                    _ => u32::MAX,
                }
            }
            _ => u32::MAX,
        };
        bounds.push(bound);
    }
    bounds
}
