//! `switch` (section 6.2).

use super::Checker;
use crate::arena::Id;
use crate::log::error;
use crate::names::Set;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, StatementKind};
use crate::types::Type;
use crate::unit::{Assignment, Block, Case, ExpressionKind, Statement};

impl Checker<'_> {
    /// The variables that the body declares in its own scope are added to `before`, since any case may use them.
    #[inline(never)]
    pub(super) fn switch(
        &mut self,
        written: Id<syntax::Expression>,
        body: &[Id<syntax::Statement>],
        before: &mut Block,
    ) -> Option<Statement> {
        let selector = self.expression(written);
        let selector =
            selector.and_then(|value| self.integer(value, self.position(written), "the value of a `switch`"));
        let ty = selector.map_or(Type::ERROR, |selector| self.type_of(selector));

        self.scopes.open();
        self.current.open_switches += 1;
        let mut cases: Vec<Case> = Vec::new();
        // `None` stands for `default`.
        let mut labels: Set<Option<u32>> = Set::default();
        let mut pending_label = None;
        for &id in body {
            let syntax::Statement { ref kind, position } = self.tree.statements[id];
            if let StatementKind::Label(value) = *kind {
                if pending_label.replace(position).is_none() {
                    cases.push(Case::default());
                }
                self.add_label(value, ty, position, &mut labels, cases.last_mut()?);
                continue;
            }
            pending_label = None;
            let mut statements = self.statements(&[id]);
            if matches!(kind, StatementKind::Declaration(_)) {
                statements.retain(|&statement| self.hoist(statement, before));
            }
            match cases.last_mut() {
                Some(case) => case.body.extend(statements),
                None => error!(self.log, position, "a statement cannot stand before the first label of a `switch`"),
            }
        }
        if let Some(position) = pending_label {
            error!(self.log, position, "the last label of a `switch` needs a statement");
        }
        self.current.open_switches -= 1;
        self.scopes.close();
        Some(Statement::Switch(selector?, cases))
    }

    fn add_label(
        &mut self,
        written: Option<Id<syntax::Expression>>,
        ty: Type,
        position: Position,
        labels: &mut Set<Option<u32>>,
        case: &mut Case,
    ) -> Option<()> {
        let label = match written {
            None => None,
            Some(written) => {
                let value = self.expression(written)?;
                let value = self.converted(value, ty, position, "the label")?;
                let Some(&[word]) = self.constant_words(value) else {
                    return self.not_constant(value, "the label", position);
                };
                Some(word)
            }
        };
        if !labels.insert(label) {
            return self.fail(position, |_| "this `switch` already has this label".to_owned());
        }
        case.values.extend(label);
        case.is_default |= label.is_none();
        Some(())
    }

    /// Moves a declaration to `before`, and says whether the assignment of its initializer is left in its place.
    fn hoist(&mut self, statement: Id<Statement>, before: &mut Block) -> bool {
        let Statement::Declare(variable, value) = self.unit.statements[statement] else { return true };
        before.push(self.add_statement(Statement::Declare(variable, None)));
        let Some((target, value)) = value.and_then(|value| Some((self.variable(variable)?, value))) else {
            return false;
        };
        self.unit.variables[variable].usage.is_written = true;
        let assignment = Assignment { target, operator: None, value, gives_old_value: false };
        let expression = self.add_expression(ExpressionKind::Assign(assignment), self.type_of(target));
        self.unit.statements[statement] = Statement::Expression(expression);
        true
    }
}
