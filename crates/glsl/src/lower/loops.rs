//! Loops. One with few rounds is unrolled by lowering its body again and again, which makes its counter a constant.
//!
//! Unrolling is only a matter of speed: each round tests the condition, and a real loop does whatever rounds are left.

use ir::{Exit, Op, Value};

use super::{Lowering, Result};
use crate::arena::Id;
use crate::operations::{Operand, Operation};
use crate::unit::{Expression, ExpressionKind, Loop, Variable};

const MAX_UNROLLED_ROUNDS: usize = 64;

/// A `break` between the rounds leaves nothing to share among them. A real loop then has less code, and can be closed up.
const MAX_ROUNDS_WITH_BREAK: usize = 8;

/// The most work, as [`Lowering::charge`] counts it, in one unrolled loop with those inside it.
const MAX_LOOP_WORK: usize = 1 << 14;

/// The most work in all the unrolled loops of a stage.
const MAX_STAGE_WORK: usize = 1 << 17;

/// About how much work an expression is.
const WORK_PER_EXPRESSION: usize = 4;

/// How deep the condition and the step of a loop can be for its rounds to be counted.
const MAX_COUNTED_DEPTH: u32 = 4;

#[derive(Default)]
pub(super) struct Budget {
    /// The work at which the outermost loop that is being unrolled must stop.
    deadline: Option<usize>,
    spent: usize,
}

/// A loop's counter, with the value to assume for it.
type Counter = (Id<Variable>, Value);

impl Lowering<'_> {
    #[inline(never)]
    pub(super) fn lower_loop(&mut self, statement: &Loop) -> Result {
        let outer = self.frame;
        let whole = self.builder.begin_scope();
        if let Some(rounds) = self.count_rounds(statement) {
            self.unroll(statement, rounds, whole)?;
        }
        if self.builder.is_reachable() && self.count_rounds(statement) != Some(0) {
            let exit = self.builder.begin_loop();
            self.open_loops += 1;
            self.round(statement, exit)?;
            self.open_loops -= 1;
            self.builder.end();
        }
        self.builder.end();
        self.frame = outer;
        Ok(())
    }

    fn unroll(&mut self, statement: &Loop, rounds: usize, exit: Exit) -> Result {
        let start = self.work;
        let outer_deadline = self.unrolling.deadline;
        let allowance = MAX_LOOP_WORK.min(MAX_STAGE_WORK.saturating_sub(self.unrolling.spent));
        let deadline = *self.unrolling.deadline.get_or_insert(start + allowance);
        let mut round_work = statement.size * WORK_PER_EXPRESSION;
        for left in (1..=rounds).rev() {
            let is_open_ended = rounds > MAX_ROUNDS_WITH_BREAK && self.builder.may_have_left(exit);
            if self.work + left * round_work > deadline || is_open_ended || !self.builder.is_reachable() {
                break;
            }
            let before = self.work;
            self.round(statement, exit)?;
            round_work = self.work - before;
        }
        self.unrolling.deadline = outer_deadline;
        if outer_deadline.is_none() {
            self.unrolling.spent += self.work - start;
        }
        Ok(())
    }

    fn round(&mut self, statement: &Loop, exit: Exit) -> Result {
        self.block(&statement.before_test)?;
        self.leave_unless(statement.test, exit)?;
        self.frame.on_break = Some(exit);
        self.frame.on_continue = Some(self.builder.begin_scope());
        self.block(&statement.body)?;
        self.builder.end();
        if let Some(step) = statement.step.filter(|_| self.builder.is_reachable()) {
            self.evaluate(step)?;
        }
        self.leave_unless(statement.final_test, exit)
    }

    fn leave_unless(&mut self, condition: Option<Id<Expression>>, exit: Exit) -> Result {
        if let Some(condition) = condition.filter(|_| self.builder.is_reachable()) {
            let holds = self.scalar(condition)?;
            let fails = self.builder.op(Op::Not, &[holds]);
            self.builder.begin_if(fails);
            self.builder.leave(exit);
            self.builder.end();
        }
        Ok(())
    }

    /// How many more rounds a `for` loop has, if they are few and its body leaves the counter alone.
    #[inline(never)]
    fn count_rounds(&mut self, statement: &Loop) -> Option<usize> {
        let test = statement.test.filter(|_| statement.before_test.is_empty())?;
        let ExpressionKind::Assign(step) = self.expression(statement.step?).kind else { return None };
        let &Expression { kind: ExpressionKind::Variable(counter), ty, .. } = self.expression(step.target) else {
            return None;
        };
        let mut value = self.known_scalar(step.target, None, 0)?;
        for rounds in 0..=MAX_UNROLLED_ROUNDS {
            let holds = self.known_scalar(test, Some((counter, value)), MAX_COUNTED_DEPTH)?;
            if self.builder.as_constant(holds)? == 0 {
                return Some(rounds);
            }
            let given = self.known_scalar(step.value, Some((counter, value)), MAX_COUNTED_DEPTH)?;
            value = match step.operator {
                Some(operator) => {
                    let operands = [value, given].map(|value| Operand { ty, values: vec![value] });
                    crate::operations::apply(&mut self.builder, Operation::Binary(operator), ty, &operands)[0]
                }
                None => given,
            };
        }
        None
    }

    /// The value of a shallow scalar expression, if that is a constant here.
    fn known_scalar(&mut self, id: Id<Expression>, counter: Option<Counter>, depth: u32) -> Option<Value> {
        let expression = self.expression(id);
        if !expression.is_plain || !expression.ty.numeric()?.is_scalar() {
            return None;
        }
        let value = match (&expression.kind, counter) {
            (&ExpressionKind::Variable(variable), Some((counter, value))) if variable == counter => value,
            (ExpressionKind::Constant(_) | ExpressionKind::Variable(_), _) => self.scalar(id).ok()?,
            (ExpressionKind::Operation(operation, operands), _) if depth > 0 => {
                let operand = |&id| {
                    Some(Operand {
                        ty: self.expression(id).ty,
                        values: vec![self.known_scalar(id, counter, depth - 1)?],
                    })
                };
                let operands: Vec<Operand> = operands.iter().map(operand).collect::<Option<_>>()?;
                self.apply(*operation, expression.ty, &operands).ok()?[0]
            }
            _ => return None,
        };
        self.builder.as_constant(value).map(|_| value)
    }
}
