//! Statements (chapter 6), and the recovery from errors.

use super::Parser;
use super::tree::{Condition, Declaration, Expression, For, Statement, StatementKind};
use crate::arena::Id;
use crate::language::keywords::Keyword;
use crate::log::error;
use crate::token::{Punctuator, TokenKind};

impl Parser<'_> {
    /// Parses one statement with `parse`. If that fails, passes over the statement.
    pub(super) fn recovering(&mut self, parse: fn(&mut Self) -> Option<StatementKind>) -> Id<Statement> {
        let position = self.position();
        let start = self.next;
        let outer_start = std::mem::replace(&mut self.statement_start, start);
        let kind = parse(self).unwrap_or_else(|| self.skip_statement(start));
        self.statement_start = outer_start;
        self.tree.statements.add(Statement { kind, position })
    }

    /// Goes on from an error to the likely end of the statement that began at `start`.
    #[cold]
    fn skip_statement(&mut self, start: usize) -> StatementKind {
        if self.log.is_closed() {
            return StatementKind::Error;
        }
        let is_for = self.class(self.tokens[start]) == Some(super::WordClass::Keyword(Keyword::For));
        let error_at = std::mem::replace(&mut self.next, start);
        let mut braces = 0usize;
        let mut parentheses = 0usize;
        while !self.is_at_end() {
            let token = self.peek();
            if token.is(Punctuator::RightBrace) && braces == 0 && self.next > start {
                break;
            }
            self.advance();
            self.tree.unparsed_names.extend(token.word());
            let is_end = match token.kind {
                TokenKind::Punctuator(Punctuator::LeftBrace) => {
                    braces += 1;
                    false
                }
                TokenKind::Punctuator(Punctuator::RightBrace) => {
                    braces = braces.saturating_sub(1);
                    // A structure goes on with its declarators.
                    !self.peek().is(Punctuator::Semicolon) && !self.peek_ahead(1).is(Punctuator::Semicolon)
                }
                TokenKind::Punctuator(Punctuator::LeftParen) => {
                    parentheses += 1;
                    false
                }
                TokenKind::Punctuator(Punctuator::RightParen) => {
                    parentheses = parentheses.saturating_sub(1);
                    false
                }
                TokenKind::Punctuator(Punctuator::Semicolon) => !is_for || parentheses == 0,
                _ => false,
            };
            if is_end && braces == 0 && self.next > error_at && self.keyword() != Some(Keyword::Else) {
                break;
            }
        }
        StatementKind::Error
    }

    pub(super) fn block(&mut self) -> Option<Vec<Id<Statement>>> {
        let position = self.position();
        self.expect(Punctuator::LeftBrace)?;
        let mut statements = Vec::new();
        while !self.take(Punctuator::RightBrace) {
            if self.is_at_end() {
                // After another error, the brace has probably been skipped.
                if !self.log.has_errors() {
                    error!(self.log, position, "this `{{` is never closed");
                }
                break;
            }
            statements.push(self.statement());
        }
        Some(statements)
    }

    fn statement(&mut self) -> Id<Statement> {
        self.recovering(Self::statement_kind)
    }

    fn statement_kind(&mut self) -> Option<StatementKind> {
        let _level = self.enter()?;
        let jump = match self.keyword() {
            Some(Keyword::If) => return self.if_statement(),
            Some(Keyword::For) => return self.for_statement(),
            Some(Keyword::While) => return self.while_statement(),
            Some(Keyword::Do) => return self.do_statement(),
            Some(Keyword::Switch) => return self.switch_statement(),
            Some(Keyword::Case | Keyword::Default) => return self.label(),
            Some(Keyword::Return) => {
                self.advance();
                return self.optional_expression(Punctuator::Semicolon).map(StatementKind::Return);
            }
            Some(Keyword::Break) => StatementKind::Break,
            Some(Keyword::Continue) => StatementKind::Continue,
            Some(Keyword::Discard) => StatementKind::Discard,
            _ if self.peek().is(Punctuator::LeftBrace) => return self.block().map(StatementKind::Block),
            _ => return self.simple_statement(),
        };
        self.advance();
        self.expect(Punctuator::Semicolon)?;
        Some(jump)
    }

    fn simple_statement(&mut self) -> Option<StatementKind> {
        if self.is_at_declaration() {
            return self.declaration_statement();
        }
        let expression = self.optional_expression(Punctuator::Semicolon)?;
        Some(expression.map_or(StatementKind::Block(Vec::new()), StatementKind::Expression))
    }

    /// An expression or nothing, and then `end`.
    fn optional_expression(&mut self, end: Punctuator) -> Option<Option<Id<Expression>>> {
        let expression = if self.peek().is(end) { None } else { Some(self.expression()?) };
        self.expect(end)?;
        Some(expression)
    }

    fn parenthesized(&mut self) -> Option<Id<Expression>> {
        self.expect(Punctuator::LeftParen)?;
        let expression = self.expression()?;
        self.expect(Punctuator::RightParen)?;
        Some(expression)
    }

    fn if_statement(&mut self) -> Option<StatementKind> {
        let mut branches = Vec::new();
        while self.take_keyword(Keyword::If) {
            branches.push((self.parenthesized()?, self.statement()));
            if !self.take_keyword(Keyword::Else) {
                return Some(StatementKind::If { branches, otherwise: None });
            }
        }
        Some(StatementKind::If { branches, otherwise: Some(self.statement()) })
    }

    #[inline(never)]
    fn for_statement(&mut self) -> Option<StatementKind> {
        self.advance();
        self.expect(Punctuator::LeftParen)?;
        let position = self.position();
        let kind = self.simple_statement()?;
        let start = Some(self.tree.statements.add(Statement { kind, position }));
        let condition = if self.peek().is(Punctuator::Semicolon) { None } else { Some(self.condition()?) };
        self.expect(Punctuator::Semicolon)?;
        let step = self.optional_expression(Punctuator::RightParen)?;
        Some(StatementKind::For(Box::new(For { start, condition, step, body: self.statement() })))
    }

    #[inline(never)]
    fn while_statement(&mut self) -> Option<StatementKind> {
        self.advance();
        self.expect(Punctuator::LeftParen)?;
        let condition = Some(self.condition()?);
        self.expect(Punctuator::RightParen)?;
        Some(StatementKind::For(Box::new(For { start: None, condition, step: None, body: self.statement() })))
    }

    #[inline(never)]
    fn switch_statement(&mut self) -> Option<StatementKind> {
        self.advance();
        Some(StatementKind::Switch(self.parenthesized()?, self.block()?))
    }

    #[inline(never)]
    fn label(&mut self) -> Option<StatementKind> {
        let has_value = self.keyword() == Some(Keyword::Case);
        self.advance();
        let value = if has_value { Some(self.expression()?) } else { None };
        self.expect(Punctuator::Colon)?;
        Some(StatementKind::Label(value))
    }

    fn do_statement(&mut self) -> Option<StatementKind> {
        self.advance();
        let body = self.statement();
        if !self.take_keyword(Keyword::While) {
            return self.expected("`while`");
        }
        let condition = self.parenthesized()?;
        self.expect(Punctuator::Semicolon)?;
        Some(StatementKind::Do { body, condition })
    }

    fn condition(&mut self) -> Option<Condition> {
        if !self.is_at_declaration() {
            return self.expression().map(Condition::Expression);
        }
        let ty = self.qualified_type()?;
        let declarator = self.declarator()?;
        if declarator.initializer.is_none() {
            return self.expected("`=`");
        }
        Some(Condition::Declaration(Declaration { ty, declarators: vec![declarator] }))
    }
}
