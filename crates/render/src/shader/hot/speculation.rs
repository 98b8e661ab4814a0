//! Decides which branches a routine takes in, by running their steps in all lanes.
//!
//! That is always right, since only assignments mind which lanes are active. It is faster if the steps cost less than
//! leaving the routine to look at the lanes would.

use crate::shader::tape::{Condition, Control, Operand, Step};

/// The most instructions that a routine runs for lanes that may all have gone elsewhere.
pub(super) const MAX_COST: usize = 24;

/// The most blocks that are open at once inside a routine.
pub(super) const MAX_NESTING: usize = 2 * MAX_COST;

/// The cost of a step, if a routine can do it and it is no branch.
pub(super) fn cost(step: &Step) -> Option<usize> {
    let is_possible = match step {
        Step::Op { .. } | Step::Derivative { .. } | Step::Scalar { .. } | Step::Copy { .. } | Step::Assign { .. } => {
            true
        }
        Step::LoadElement { element, .. } | Step::StoreElement { element, .. } => element.is_short(),
        _ => false,
    };
    is_possible.then(|| step.cost())
}

/// The cost of the steps up to the first branch or other end of a routine, as far as it is worth counting.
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
    for step in steps.iter().take(MAX_NESTING) {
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
