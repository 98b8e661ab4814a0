//! Expressions to the values of their components. Operands are evaluated from left to right.

use ir::{Op, Value};

use super::place::Place;
use super::{Lowering, Result};
use crate::arena::Id;
use crate::operations::{self, Operand, Operation, library};
use crate::syntax::tree::BinaryOperator;
use crate::types::Type;
use crate::unit::{Assignment, Expression, ExpressionKind};

impl Lowering<'_> {
    pub(super) fn values(&mut self, id: Id<Expression>) -> Result<Vec<Value>> {
        let expression = self.expression(id);
        self.charge(1)?;
        match expression.kind {
            ExpressionKind::Operation(..) => self.operation_chain(id),
            ExpressionKind::Conditional { condition, then, otherwise } => self.conditional(condition, then, otherwise),
            ExpressionKind::Assign(assignment) => self.assign(assignment),
            ExpressionKind::Call(function, ref arguments) => self.call(function, arguments),
            ExpressionKind::Split { value, whole } => self.split(value, whole),
            ExpressionKind::EmitVertex => self.emit_vertex().map(|()| Vec::new()),
            ExpressionKind::EndPrimitive => {
                self.builder.end_primitive();
                Ok(Vec::new())
            }
            ExpressionKind::Constant(_)
            | ExpressionKind::Member { .. }
            | ExpressionKind::Variable(_)
            | ExpressionKind::Part { .. }
            | ExpressionKind::Index { .. }
            | ExpressionKind::Swizzle { .. } => {
                let place = self.place(id)?;
                self.load(&place, expression.ty)
            }
        }
    }

    pub(super) fn scalar(&mut self, id: Id<Expression>) -> Result<Value> {
        Ok(self.values(id)?[0])
    }

    fn operand(&mut self, id: Id<Expression>) -> Result<Operand> {
        Ok(Operand { ty: self.expression(id).ty, values: self.values(id)? })
    }

    /// Follows first operands with a loop, since the tree of `a + b + c …` is as deep as it is long.
    #[inline(never)]
    fn operation_chain(&mut self, mut leftmost: Id<Expression>) -> Result<Vec<Value>> {
        let _level = self.enter()?;
        let mut links = Vec::new();
        while let Expression { kind: ExpressionKind::Operation(operation, operands), ty, .. } =
            self.expression(leftmost)
        {
            links.push((*operation, &operands[1..], *ty));
            leftmost = operands[0];
        }
        let mut first = self.operand(leftmost)?;
        for (operation, others, ty) in links.into_iter().rev() {
            let values = match (operation, others) {
                (Operation::Binary(operator @ (BinaryOperator::And | BinaryOperator::Or)), &[right])
                    if !self.expression(right).is_plain =>
                {
                    self.short_circuit(operator, first.values[0], right)?
                }
                _ => {
                    let mut operands = Vec::with_capacity(1 + others.len());
                    operands.push(first);
                    for &other in others {
                        operands.push(self.operand(other)?);
                    }
                    self.apply(operation, ty, &operands)?
                }
            };
            first = Operand { ty, values };
        }
        Ok(first.values)
    }

    #[inline(never)]
    pub(super) fn apply(&mut self, operation: Operation, result: Type, operands: &[Operand]) -> Result<Vec<Value>> {
        self.charge(1 + self.components(result) as usize)?;
        if let Operation::Lookup(form, offset) = operation {
            return self.lookup(form, offset, result, operands);
        }
        let marked = self.mark_derivative(operation, operands);
        let operands = marked.as_ref().map_or(operands, std::slice::from_ref);
        Ok(operations::apply(&mut self.builder, operation, result, operands))
    }

    #[inline(never)]
    fn short_circuit(&mut self, operator: BinaryOperator, left: Value, right: Id<Expression>) -> Result<Vec<Value>> {
        let result = self.new_variable(1)?.at(0);
        self.builder.store(result, left);
        let is_open = if operator == BinaryOperator::And { left } else { self.builder.op(Op::Not, &[left]) };
        self.builder.begin_if(is_open);
        let right = self.scalar(right)?;
        self.builder.store(result, right);
        self.builder.end();
        Ok(vec![self.builder.load(ir::Type::Bool, result)])
    }

    #[inline(never)]
    fn conditional(
        &mut self,
        condition: Id<Expression>,
        then: Id<Expression>,
        otherwise: Id<Expression>,
    ) -> Result<Vec<Value>> {
        let _level = self.enter()?;
        let condition = self.scalar(condition)?;
        if let Some(word) = self.builder.as_constant(condition) {
            return self.values(if word == 0 { otherwise } else { then });
        }
        if self.expression(then).is_plain && self.expression(otherwise).is_plain {
            let pairs = self.values(then)?.into_iter().zip(self.values(otherwise)?);
            return Ok(pairs.map(|(set, clear)| self.builder.select(condition, set, clear)).collect());
        }
        let ty = self.expression(then).ty;
        let result = Place::of_variable(self.zeroed_variable(ty)?);
        self.builder.begin_if(condition);
        let values = self.values(then)?;
        self.store(&result, &values)?;
        self.builder.begin_else();
        let values = self.values(otherwise)?;
        self.store(&result, &values)?;
        self.builder.end();
        self.load(&result, ty)
    }

    #[inline(never)]
    fn split(&mut self, value: Id<Expression>, whole: Id<Expression>) -> Result<Vec<Value>> {
        let _level = self.enter()?;
        let values = self.values(value)?;
        let target = self.place(whole)?;
        let (fractions, wholes): (Vec<_>, Vec<_>) =
            values.iter().map(|&x| library::split(&mut self.builder, x)).unzip();
        self.store(&target, &wholes)?;
        Ok(fractions)
    }

    /// The old value of the target is read after the right side has been evaluated.
    #[inline(never)]
    fn assign(&mut self, assignment: Assignment) -> Result<Vec<Value>> {
        let _level = self.enter()?;
        let target = self.place(assignment.target)?;
        let line = self.line;
        let given = self.operand(assignment.value)?;
        self.line = line;
        let Some(operator) = assignment.operator else {
            self.store(&target, &given.values)?;
            return Ok(given.values);
        };
        let ty = self.expression(assignment.target).ty;
        let operands = [Operand { ty, values: self.load(&target, ty)? }, given];
        let new = self.apply(Operation::Binary(operator), ty, &operands)?;
        self.store(&target, &new)?;
        let [old, _] = operands;
        Ok(if assignment.gives_old_value { old.values } else { new })
    }
}
