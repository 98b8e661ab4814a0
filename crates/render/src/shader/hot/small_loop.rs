//! Decides which loops a routine takes in whole, so that it can go round without the interpreter.
//!
//! Such a routine runs all of the body in every round, the last one too, whatever the branches say. That pays if the body
//! is small beside the interpreter's work for a round.

use arrayvec::ArrayVec;

use super::speculation::{self, MAX_NESTING};
use crate::shader::tape::{Control, Depth, LoopRegisters, Scalar, ScalarStep, Step};

pub(super) const MAX_STEPS: usize = 192;
/// The greatest cost of a body, if lanes leave it one by one. Such loops tend to be long.
const MAX_COST: usize = 128;
/// The same if they all leave at once, and for the sum of the branches in any body.
const MAX_IDLE_COST: usize = 48;

pub(super) struct SmallLoop {
    pub depth: Depth,
    /// Of the body, without the `Repeat`.
    pub step_count: usize,
    /// The scalars that one round hands to the next.
    pub carried: ArrayVec<Scalar, { LoopRegisters::SCALARS }>,
}

/// The loop that the first step opens, if it is small.
pub(super) fn small_loop(steps: &[Step]) -> Option<SmallLoop> {
    let Step::Control { control: Control::Begin(depth), .. } = steps[0] else { return None };
    let is_end = |step: &Step| match *step {
        Step::Control { control: Control::Repeat { .. }, .. } => true,
        Step::Control { control: Control::End(closed), .. } => closed == depth,
        _ => false,
    };
    let step_count = steps[1..].iter().take(MAX_STEPS).position(is_end).filter(|&count| count > 0)?;
    let body = &steps[1..=step_count];
    let is_loop = matches!(steps[step_count + 1], Step::Control { control: Control::Repeat { depth: own, .. }, .. } if own == depth);
    if !is_loop || !is_cheap(body, depth) {
        return None;
    }
    Some(SmallLoop { depth, step_count, carried: carried_scalars(body)? })
}

fn is_cheap(body: &[Step], own_depth: Depth) -> bool {
    let mut cost = 0;
    let mut cost_in_branches = 0;
    let mut outermost_branch = None;
    let mut outer_exits = 0;
    let mut lanes_part = false;
    for step in body {
        let Step::Control { control, .. } = *step else {
            let is_read = matches!(step, Step::Scalar { step: ScalarStep::Read { .. }, .. });
            let Some(step_cost) = speculation::cost(step).filter(|_| !is_read) else { return false };
            cost += step_cost;
            cost_in_branches += if outermost_branch.is_some() { step_cost } else { 0 };
            continue;
        };
        match control {
            Control::If { depth, .. } | Control::Begin(depth) if (depth - own_depth) as usize >= MAX_NESTING => {
                return false;
            }
            // A branch on a scalar may guard an assignment to a scalar, which no mask can.
            Control::If { condition, .. } if !speculation::differs_by_lane(condition) => return false,
            Control::If { depth, .. } => outermost_branch = outermost_branch.or(Some(depth)),
            Control::End(depth) => outermost_branch = outermost_branch.filter(|&open| open != depth),
            Control::Leave { condition, depth } if depth <= own_depth => {
                outer_exits += usize::from(depth < own_depth);
                lanes_part |= outermost_branch.is_some() || condition.is_some_and(speculation::differs_by_lane);
            }
            Control::Begin(_) | Control::Else(_) | Control::Leave { .. } => {}
            Control::Repeat { .. } | Control::Discard => return false,
        }
    }
    let max_cost = if lanes_part { MAX_COST } else { MAX_IDLE_COST };
    cost <= max_cost && cost_in_branches <= MAX_IDLE_COST && outer_exits <= LoopRegisters::EXITS
}

/// The variables that the body reads before it assigns them, unless they are too many. Only a copy reads a variable.
fn carried_scalars(body: &[Step]) -> Option<ArrayVec<Scalar, { LoopRegisters::SCALARS }>> {
    let mut carried = ArrayVec::new();
    for (number, step) in body.iter().enumerate() {
        let Step::Scalar { step: ScalarStep::Copy(source), .. } = *step else { continue };
        let first_write = body.iter().position(|step| matches!(*step, Step::Scalar { target, .. } if target == source));
        if first_write.is_some_and(|write| write >= number) && !carried.contains(&source) {
            carried.try_push(source).ok()?;
        }
    }
    Some(carried)
}
