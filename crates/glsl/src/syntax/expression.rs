//! Expressions (section 5.1) and literals (sections 4.1.3 and 4.1.4).

use super::Parser;
use super::tree::{BinaryOperator, Call, Expression, ExpressionKind, UnaryOperator};
use crate::arena::Id;
use crate::language::keywords::Keyword;
use crate::language::{Availability, feature};
use crate::log::{Severity, error};
use crate::source::Position;
use crate::token::{Punctuator, Token, TokenKind, integer_value};
use crate::types::Element;

/// A binary operator, its token, its token as an assignment, and its precedence, where higher binds tighter.
type Row = (BinaryOperator, Punctuator, Option<Punctuator>, u8);

const BINARY_OPERATORS: [Row; 19] = [
    (BinaryOperator::Multiply, Punctuator::Star, Some(Punctuator::StarEqual), 11),
    (BinaryOperator::Divide, Punctuator::Slash, Some(Punctuator::SlashEqual), 11),
    (BinaryOperator::Remainder, Punctuator::Percent, Some(Punctuator::PercentEqual), 11),
    (BinaryOperator::Add, Punctuator::Plus, Some(Punctuator::PlusEqual), 10),
    (BinaryOperator::Subtract, Punctuator::Minus, Some(Punctuator::MinusEqual), 10),
    (BinaryOperator::ShiftLeft, Punctuator::ShiftLeft, Some(Punctuator::ShiftLeftEqual), 9),
    (BinaryOperator::ShiftRight, Punctuator::ShiftRight, Some(Punctuator::ShiftRightEqual), 9),
    (BinaryOperator::Less, Punctuator::Less, None, 8),
    (BinaryOperator::Greater, Punctuator::Greater, None, 8),
    (BinaryOperator::LessEqual, Punctuator::LessEqual, None, 8),
    (BinaryOperator::GreaterEqual, Punctuator::GreaterEqual, None, 8),
    (BinaryOperator::Equal, Punctuator::EqualEqual, None, 7),
    (BinaryOperator::NotEqual, Punctuator::BangEqual, None, 7),
    (BinaryOperator::BitAnd, Punctuator::And, Some(Punctuator::AndEqual), 6),
    (BinaryOperator::BitXor, Punctuator::Caret, Some(Punctuator::CaretEqual), 5),
    (BinaryOperator::BitOr, Punctuator::Or, Some(Punctuator::OrEqual), 4),
    (BinaryOperator::And, Punctuator::AndAnd, None, 3),
    (BinaryOperator::Xor, Punctuator::CaretCaret, None, 2),
    (BinaryOperator::Or, Punctuator::OrOr, None, 1),
];

impl BinaryOperator {
    pub fn text(self) -> &'static str {
        BINARY_OPERATORS.iter().find(|row| row.0 == self).map_or(Punctuator::Comma, |row| row.1).text()
    }
}

fn step_operator(token: Token) -> Option<BinaryOperator> {
    match token.kind {
        TokenKind::Punctuator(Punctuator::PlusPlus) => Some(BinaryOperator::Add),
        TokenKind::Punctuator(Punctuator::MinusMinus) => Some(BinaryOperator::Subtract),
        _ => None,
    }
}

fn unary_operator(token: Token) -> Option<UnaryOperator> {
    match token.kind {
        TokenKind::Punctuator(Punctuator::Plus) => Some(UnaryOperator::Plus),
        TokenKind::Punctuator(Punctuator::Minus) => Some(UnaryOperator::Minus),
        TokenKind::Punctuator(Punctuator::Bang) => Some(UnaryOperator::Not),
        TokenKind::Punctuator(Punctuator::Tilde) => Some(UnaryOperator::Complement),
        _ => None,
    }
}

impl Parser<'_> {
    fn add(&mut self, kind: ExpressionKind, position: Position) -> Id<Expression> {
        self.tree.expressions.add(Expression { kind, position })
    }

    pub(super) fn expression(&mut self) -> Option<Id<Expression>> {
        let mut left = self.assignment()?;
        while self.peek().is(Punctuator::Comma) {
            let position = self.advance().position;
            let right = self.assignment()?;
            left = self.add(ExpressionKind::Binary(BinaryOperator::Sequence, left, right), position);
        }
        Some(left)
    }

    pub(super) fn assignment(&mut self) -> Option<Id<Expression>> {
        let _level = self.enter()?;
        let target = self.conditional()?;
        let token = self.peek();
        let operator = BINARY_OPERATORS.iter().find(|row| row.2.is_some_and(|text| token.is(text))).map(|row| row.0);
        if operator.is_none() && !token.is(Punctuator::Equal) {
            return Some(target);
        }
        self.advance();
        let value = self.assignment()?;
        Some(self.add(ExpressionKind::Assign { operator, target, value }, token.position))
    }

    pub(super) fn conditional(&mut self) -> Option<Id<Expression>> {
        let condition = self.binary(0)?;
        let position = self.position();
        if !self.take(Punctuator::Question) {
            return Some(condition);
        }
        let then = self.expression()?;
        self.expect(Punctuator::Colon)?;
        let otherwise = self.assignment()?;
        Some(self.add(ExpressionKind::Conditional { condition, then, otherwise }, position))
    }

    /// An expression whose operators bind tighter than `above`.
    fn binary(&mut self, above: u8) -> Option<Id<Expression>> {
        let mut left = self.unary()?;
        loop {
            let token = self.peek();
            let row = BINARY_OPERATORS.iter().find(|row| token.is(row.1) && row.3 > above);
            let Some(&(operator, _, _, precedence)) = row else { return Some(left) };
            self.advance();
            let _level = self.enter()?;
            let right = self.binary(precedence)?;
            left = self.add(ExpressionKind::Binary(operator, left, right), token.position);
        }
    }

    fn unary(&mut self) -> Option<Id<Expression>> {
        let token = self.peek();
        let kind = if let Some(operator) = step_operator(token) {
            ExpressionKind::Step { operator, is_postfix: false, target: self.prefixed_operand()? }
        } else if let Some(operator) = unary_operator(token) {
            ExpressionKind::Unary(operator, self.prefixed_operand()?)
        } else {
            return self.postfix();
        };
        Some(self.add(kind, token.position))
    }

    fn prefixed_operand(&mut self) -> Option<Id<Expression>> {
        let _level = self.enter()?;
        self.advance();
        self.unary()
    }

    fn postfix(&mut self) -> Option<Id<Expression>> {
        let mut base = self.primary()?;
        loop {
            let mut position = self.position();
            let kind = if let Some(operator) = step_operator(self.peek()) {
                self.advance();
                ExpressionKind::Step { operator, is_postfix: true, target: base }
            } else if self.take(Punctuator::LeftBracket) {
                let index = self.expression()?;
                self.expect(Punctuator::RightBracket)?;
                ExpressionKind::Index(base, index)
            } else if self.take(Punctuator::Dot) {
                let name = self.expect_identifier()?;
                position = name.position;
                if self.take(Punctuator::LeftParen) {
                    self.take_keyword(Keyword::Type(Element::Void));
                    self.expect(Punctuator::RightParen)?;
                    ExpressionKind::Method(base, name.symbol)
                } else {
                    ExpressionKind::Select(base, name.symbol)
                }
            } else {
                return Some(base);
            };
            base = self.add(kind, position);
        }
    }

    fn primary(&mut self) -> Option<Id<Expression>> {
        let token = self.peek();
        if self.take(Punctuator::LeftParen) {
            let inner = self.expression()?;
            self.expect(Punctuator::RightParen)?;
            return Some(inner);
        }
        let kind = match (token.kind, self.keyword(), self.identifier(token)) {
            (TokenKind::Number(_), ..) => self.number(token)?,
            (_, Some(Keyword::Bool(value)), _) => ExpressionKind::Bool(value),
            (_, Some(Keyword::Type(_)), _) => return self.call(),
            (.., Some(_)) if self.token_after_type().is(Punctuator::LeftParen) => return self.call(),
            (.., Some(name)) => ExpressionKind::Name(name.symbol),
            _ => return self.expected("an expression"),
        };
        self.advance();
        Some(self.add(kind, token.position))
    }

    fn call(&mut self) -> Option<Id<Expression>> {
        let callee = self.type_specifier()?;
        self.expect(Punctuator::LeftParen)?;
        let mut arguments = Vec::new();
        if !self.take_empty_list() {
            loop {
                arguments.push(self.assignment()?);
                if !self.take(Punctuator::Comma) {
                    break;
                }
            }
            self.expect(Punctuator::RightParen)?;
        }
        Some(self.add(ExpressionKind::Call(Box::new(Call { callee, arguments })), callee.position))
    }

    /// Takes `)` or `void)`.
    pub(super) fn take_empty_list(&mut self) -> bool {
        if self.peek_ahead(1).is(Punctuator::RightParen) {
            self.take_keyword(Keyword::Type(Element::Void));
        }
        self.take(Punctuator::RightParen)
    }

    #[inline(never)]
    fn number(&mut self, token: Token) -> Option<ExpressionKind> {
        let text = token.text(self.names);
        let unsigned = text.strip_suffix(['u', 'U']);
        if let Some(value) = integer_value(unsigned.unwrap_or(text)) {
            if value > u32::MAX.into() {
                let severity = self.severity_unless(feature::LENIENT_OVERFLOW);
                self.log.add(severity, token.position, format_args!("`{text}` does not fit in 32 bits"));
            }
            if unsigned.is_none() {
                return Some(ExpressionKind::Int(value as i32));
            }
            let has =
                self.language.require(feature::UNSIGNED_INTEGERS, "an unsigned integer", token.position, self.log);
            return has.then_some(ExpressionKind::Uint(value as u32));
        }
        let digits = text.strip_suffix(['f', 'F']).unwrap_or(text);
        if let Some(value) = digits.parse().ok().filter(|_| digits.contains(['.', 'e', 'E'])) {
            // Section 4.1.4 of 1.10 has no suffix, but drivers accept it and programs rely on that.
            if digits.len() < text.len() && !self.language.has(feature::FLOAT_SUFFIX) {
                let reason = self.language.explain([feature::FLOAT_SUFFIX]);
                let severity = self.severity_unless(feature::LENIENT_SUFFIX);
                self.log.add(severity, token.position, format_args!("the suffix of `{text}` {reason}"));
            }
            return Some(ExpressionKind::Float(value));
        }
        error!(self.log, token.position, "`{text}` is not a number");
        None
    }

    /// An error, unless the language is lenient.
    fn severity_unless(&self, lenient: Availability) -> Severity {
        if self.language.has(lenient) { Severity::Warning } else { Severity::Error }
    }
}
