//! Statements (chapter 6). Scopes have done their work after this, so blocks are flattened.

use super::Checker;
use crate::arena::Id;
use crate::language::feature;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, Condition, For, StatementKind};
use crate::types::Type;
use crate::unit::{Block, Expression, Loop, Statement};

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[Id<syntax::Statement>]) -> Block {
        let mut block = Block::new();
        for &statement in statements {
            self.statement(statement, &mut block);
        }
        block
    }

    fn scoped(&mut self, statement: Id<syntax::Statement>) -> Block {
        self.scopes.open();
        let block = self.statements(&[statement]);
        self.scopes.close();
        block
    }

    /// Adds what a statement does to `block`.
    fn statement(&mut self, id: Id<syntax::Statement>, block: &mut Block) -> Option<()> {
        let syntax::Statement { ref kind, position } = self.tree.statements[id];
        let _level = self.enter(position)?;
        let statement = match kind {
            StatementKind::Error => {
                self.current.may_return = true;
                return None;
            }
            StatementKind::Block(statements) => {
                self.scopes.open();
                for &statement in statements {
                    self.statement(statement, block);
                }
                self.scopes.close();
                return Some(());
            }
            StatementKind::Declaration(declaration) => return self.declaration(declaration, block).map(drop),
            StatementKind::Invariant(names) => return names.iter().try_for_each(|&name| self.make_invariant(name)),
            StatementKind::Defaults(qualifiers) => return self.default_layout(qualifiers, position),
            StatementKind::Precision(precision, ty) => return self.precision_statement(*precision, *ty),
            StatementKind::InterfaceBlock(written) => return self.interface_block(written),
            StatementKind::Switch(selector, body) => self.switch(*selector, body, block)?,
            StatementKind::Label(_) => {
                return self.fail(position, |_| "a label can only stand directly inside a `switch`".to_owned());
            }
            StatementKind::Break if self.current.open_switches > 0 => Statement::Break,
            StatementKind::Function(function) => return self.function(function),
            StatementKind::Expression(expression) => Statement::Expression(self.expression(*expression)?),
            StatementKind::If { branches, otherwise } => self.if_statement(branches, *otherwise),
            StatementKind::For(written) => self.for_loop(written, block),
            StatementKind::Do { body, condition } => self.do_loop(*body, *condition),
            StatementKind::Break => self.inside_loop("break", position).map(|()| Statement::Break)?,
            StatementKind::Continue => self.inside_loop("continue", position).map(|()| Statement::Continue)?,
            StatementKind::Discard => {
                self.require(feature::DISCARD, "`discard`", position).map(|()| Statement::Discard)?
            }
            StatementKind::Return(value) => self.return_statement(*value, position)?,
        };
        block.push(self.add_statement(statement));
        Some(())
    }

    pub(super) fn condition(&mut self, written: Id<syntax::Expression>) -> Option<Id<Expression>> {
        let condition = self.expression(written)?;
        self.converted(condition, Type::BOOL, self.position(written), "the condition")
    }

    #[inline(never)]
    fn if_statement(
        &mut self,
        written: &[(Id<syntax::Expression>, Id<syntax::Statement>)],
        otherwise: Option<Id<syntax::Statement>>,
    ) -> Statement {
        let mut branches = Vec::with_capacity(written.len());
        let mut is_decided = false;
        for &(condition, body) in written {
            let condition = self.unless_dead(is_decided, |this| this.condition(condition));
            let constant = condition.and_then(|condition| Some(self.constant_words(condition)? != [0]));
            let body = self.unless_dead(is_decided || constant == Some(false), |this| Some(this.scoped(body)));
            branches.extend(condition.zip(body));
            is_decided |= constant == Some(true);
        }
        let otherwise =
            otherwise.and_then(|statement| self.unless_dead(is_decided, |this| Some(this.scoped(statement))));
        Statement::If { branches, otherwise: otherwise.unwrap_or_default() }
    }

    /// Code that a constant condition rules out is checked and then dropped, so what it calls needs no definition.
    fn unless_dead<T>(&mut self, is_dead: bool, check: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let calls = self.current.body.calls.len();
        let checked = check(self);
        if is_dead {
            self.current.body.calls.truncate(calls);
        }
        checked.filter(|_| !is_dead)
    }

    /// The head and the body of the loop share one scope (chapter 9, `statement_no_new_scope`).
    #[inline(never)]
    fn for_loop(&mut self, written: &For, block: &mut Block) -> Statement {
        let mut result = Box::<Loop>::default();
        self.scopes.open();
        if let Some(start) = written.start {
            self.statement(start, block);
        }
        let size_before = self.current.body.size;
        result.test = match &written.condition {
            None => None,
            Some(Condition::Expression(condition)) => self.condition(*condition),
            Some(Condition::Declaration(declaration)) => {
                let position = declaration.ty.specifier.position;
                let value = self.declaration(declaration, &mut result.before_test).and_then(|id| self.variable(id));
                value.and_then(|value| self.converted(value, Type::BOOL, position, "the condition"))
            }
        };
        result.step = written.step.and_then(|step| self.expression(step));
        self.current.open_loops += 1;
        result.body = match &self.tree.statements[written.body].kind {
            StatementKind::Block(statements) => self.statements(statements),
            _ => self.statements(&[written.body]),
        };
        self.current.open_loops -= 1;
        self.scopes.close();
        result.size = self.current.body.size - size_before;
        Statement::Loop(result)
    }

    #[inline(never)]
    fn do_loop(&mut self, body: Id<syntax::Statement>, condition: Id<syntax::Expression>) -> Statement {
        self.current.open_loops += 1;
        let body = self.scoped(body);
        self.current.open_loops -= 1;
        Statement::Loop(Box::new(Loop { body, final_test: self.condition(condition), ..Loop::default() }))
    }

    fn inside_loop(&mut self, keyword: &str, position: Position) -> Option<()> {
        if self.current.open_loops > 0 {
            return Some(());
        }
        self.fail(position, |_| format!("`{keyword}` can only stand inside a loop"))
    }

    /// The value must have the very type of the function: section 6.4 allows no conversion.
    #[inline(never)]
    fn return_statement(&mut self, value: Option<Id<syntax::Expression>>, position: Position) -> Option<Statement> {
        self.current.may_return = true;
        let value = match value {
            Some(value) => Some(self.expression(value)?),
            None => None,
        };
        let result = self.current.result;
        match value.map(|value| self.type_of(value)) {
            _ if result.is_error() => None,
            None if result == Type::VOID => Some(Statement::Return(None)),
            None => {
                self.fail(position, |this| format!("`return` needs a value of type `{}`", this.unit.type_name(result)))
            }
            Some(_) if result == Type::VOID => {
                self.fail(position, |_| "a `void` function cannot return a value".to_owned())
            }
            Some(ty) if ty == result => Some(Statement::Return(value)),
            Some(ty) => self.fail(position, |this| {
                format!("this function returns `{}`, not `{}`", this.unit.type_name(result), this.unit.type_name(ty))
            }),
        }
    }
}
