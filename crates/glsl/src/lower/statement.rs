//! Statements other than loops.

use ir::{Op, Value};

use super::place::Place;
use super::{Lowering, Result};
use crate::arena::Id;
use crate::unit::{Block, Case, Expression, Statement, Variable};

/// A longer chain of `else if` becomes a row of branches that each leave a scope, so that it does not nest.
const MAX_NESTED_BRANCHES: usize = 16;

impl<'a> Lowering<'a> {
    pub(super) fn block(&mut self, block: &[Id<Statement>]) -> Result {
        let _level = self.enter()?;
        for &statement in block {
            if !self.builder.is_reachable() {
                break;
            }
            self.charge(1)?;
            self.statement(&self.frame.unit.statements[statement])?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement) -> Result {
        match *statement {
            Statement::Expression(expression) => self.evaluate(expression)?,
            Statement::Declare(variable, value) => {
                let initial = value.map(|value| self.place(value)).transpose()?;
                self.declare(variable, initial)?;
            }
            Statement::If { ref branches, ref otherwise } => self.branches(branches, otherwise)?,
            Statement::Loop(ref statement) => self.lower_loop(statement)?,
            Statement::Switch(selector, ref cases) => self.switch(selector, cases)?,
            Statement::Break => self.builder.leave(self.frame.on_break.expect("`break` is in a loop or a `switch`")),
            Statement::Continue => self.builder.leave(self.frame.on_continue.expect("`continue` is in a loop")),
            Statement::Discard => self.builder.discard(),
            Statement::Return(value) => {
                if let Some((value, result)) = value.zip(self.frame.result) {
                    let values = self.values(value)?;
                    self.store(&Place::of_variable(result), &values)?;
                }
                self.builder.leave(self.frame.on_return.expect("`return` is in a function"));
            }
        }
        Ok(())
    }

    /// Evaluates an expression for its effects.
    pub(super) fn evaluate(&mut self, expression: Id<Expression>) -> Result {
        if !self.expression(expression).is_plain {
            self.values(expression)?;
        }
        Ok(())
    }

    /// Gives a variable its place. With no initial value it is zero.
    #[inline(never)]
    pub(super) fn declare(&mut self, id: Id<Variable>, initial: Option<Place<'a>>) -> Result {
        let variable = &self.frame.unit.variables[id];
        let global = self.program.global_index(self.frame.unit_index, id);
        let usage = global.map_or(variable.usage, |index| self.program.globals[index].usage);
        let ty = usage.stored_type(variable.ty);
        let place = match initial {
            Some(initial) => self.bound(initial, ty, usage)?,
            None => {
                let storage = self.zeroed_variable(ty)?;
                self.mark_declared(storage, &self.frame.unit.names[variable.name], ty)?;
                Place::of_variable(storage)
            }
        };
        match global {
            Some(index) => self.globals[index] = Some(place),
            None => self.locals[self.frame.unit_index][id.index()] = Some(place),
        }
        Ok(())
    }

    /// A row of branches in one scope. Each runs if one of its labels is chosen, or if the one before runs on into it.
    #[inline(never)]
    fn switch(&mut self, selector: Id<Expression>, cases: &[Case]) -> Result {
        let selector = self.scalar(selector)?;
        let outer_break = self.frame.on_break.replace(self.builder.begin_scope());
        let mut runs = self.builder.bool(false);
        for case in cases {
            let is_chosen = if case.is_default {
                let others = cases.iter().filter(|other| !other.is_default).flat_map(|other| &other.values);
                let is_other = self.is_any_of(selector, &others.copied().collect::<Vec<_>>())?;
                self.builder.op(Op::Not, &[is_other])
            } else {
                self.is_any_of(selector, &case.values)?
            };
            runs = self.builder.op(Op::Or, &[runs, is_chosen]);
            self.builder.begin_if(runs);
            self.block(&case.body)?;
            if !self.builder.is_reachable() {
                runs = self.builder.bool(false);
            }
            self.builder.end();
        }
        self.builder.end();
        self.frame.on_break = outer_break;
        Ok(())
    }

    fn is_any_of(&mut self, value: Value, words: &[u32]) -> Result<Value> {
        self.charge(words.len())?;
        let mut is_any = self.builder.bool(false);
        for &word in words {
            let label = self.builder.constant(ir::Type::Int, word);
            let is_equal = self.builder.op(Op::IntEqual, &[value, label]);
            is_any = self.builder.op(Op::Or, &[is_any, is_equal]);
        }
        Ok(is_any)
    }

    #[inline(never)]
    fn branches(&mut self, branches: &[(Id<Expression>, Block)], otherwise: &Block) -> Result {
        let exit = (branches.len() > MAX_NESTED_BRANCHES).then(|| self.builder.begin_scope());
        for (index, (condition, body)) in branches.iter().enumerate() {
            let condition = self.scalar(*condition)?;
            self.builder.begin_if(condition);
            self.block(body)?;
            if let Some(exit) = exit {
                self.builder.leave(exit);
                self.builder.end();
            } else if index + 1 < branches.len() || !otherwise.is_empty() {
                self.builder.begin_else();
            }
        }
        self.block(otherwise)?;
        for _ in 0..if exit.is_some() { 1 } else { branches.len() } {
            self.builder.end();
        }
        Ok(())
    }
}
