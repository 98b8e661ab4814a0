//! Decides which branches a routine takes in, by running their steps in all lanes.
//!
//! That is always right, since only assignments mind which lanes are active. It is faster if the steps cost less than
//! leaving the routine to look at the lanes would.

use ir::Op;

use crate::shader::tape::{Condition, Control, Operand, Step};

/// The most instructions that a routine runs for lanes that may all have gone elsewhere.
pub(super) const MAX_COST: usize = 24;

/// About how many instructions a step takes, if a routine can do it and it is no branch.
pub(super) fn cost(step: &Step) -> Option<usize> {
    match step {
        Step::Op { op, .. } => Some(match op {
            Op::Pow | Op::Tan | Op::Atan2 | Op::IntDivide | Op::UnsignedDivide => 48,
            Op::Exp2 | Op::Log2 | Op::Sin | Op::Cos => 24,
            Op::Divide | Op::Sqrt | Op::InverseSqrt => 8,
            _ => op.operands().len().saturating_sub(1).max(1),
        }),
        Step::Derivative { .. } => Some(3),
        Step::Assign { .. } => Some(1),
        Step::Copy { .. } | Step::Scalar { .. } => Some(0),
        _ => None,
    }
}

/// The cost of the steps up to the first branch or other end of a routine, or anything above [`MAX_COST`] if it is more.
pub(super) fn cost_of_stretch(steps: &[Step]) -> usize {
    steps.iter().take(2 * MAX_COST).map_while(cost).sum()
}

/// A whole `If` or scope that a routine can take in.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub step_count: usize,
    pub cost: usize,
    /// How many of its steps leave a block outside it.
    pub exits: usize,
}

/// The block that the first step opens, if it is cheap.
///
/// A branch on a scalar stays a branch: it skips all lanes or none, and it may guard an assignment to a scalar.
pub(super) fn cheap_block(steps: &[Step]) -> Option<Block> {
    let Step::Control { control: Control::If { depth: outermost, .. } | Control::Begin(outermost), .. } = steps[0]
    else {
        return None;
    };
    let mut block = Block { step_count: 0, cost: 0, exits: 0 };
    for step in steps.iter().take(2 * MAX_COST) {
        block.step_count += 1;
        block.cost += match *step {
            Step::Control { control, .. } => match control {
                Control::End(depth) if depth == outermost => return Some(block).filter(|block| block.cost <= MAX_COST),
                Control::Begin(_) | Control::Else(_) | Control::End(_) => 0,
                Control::If { condition, .. } => differs_by_lane(condition).then_some(1)?,
                Control::Leave { condition, depth } => {
                    block.exits += usize::from(depth < outermost);
                    condition.is_none_or(differs_by_lane).then_some(1)?
                }
                Control::Repeat { .. } | Control::Discard => return None,
            },
            _ => cost(step)?,
        };
    }
    None
}

pub(super) fn differs_by_lane(condition: Condition) -> bool {
    !matches!(condition, Condition::Operand(Operand::Scalar(_)))
}
