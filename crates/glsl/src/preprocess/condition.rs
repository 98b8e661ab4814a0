//! The integer expressions of `#if`, `#elif` and `#line`, in 64 bits.

use super::Preprocessor;
use crate::bounds::MAX_NESTING;
use crate::language::feature;
use crate::log::{Log, error};
use crate::names::Names;
use crate::stack::Stack;
use crate::token::{Punctuator, Token, TokenKind, integer_value};

impl Preprocessor<'_> {
    pub(super) fn condition(&mut self, directive: Token) -> Option<bool> {
        let tokens = self.expanded_line();
        let mut evaluator = self.evaluator(&tokens);
        let value = evaluator.expression(0, true)?;
        if let [extra, _end, ..] = *evaluator.tokens {
            let (text, directive) = (extra.text(self.names), directive.text(self.names));
            error!(self.log, extra.position, "unexpected `{text}` in `#{directive}`");
            return None;
        }
        Some(value != 0)
    }

    /// The values of the expressions that stand side by side in the rest of the line.
    pub(super) fn integer_expressions(&mut self, directive: Token) -> Option<Vec<i64>> {
        let tokens = self.expanded_line();
        if let Some(word) = tokens.iter().find(|token| token.word().is_some()) {
            let (text, directive) = (word.text(self.names), directive.text(self.names));
            error!(self.log, word.position, "unexpected `{text}` in `#{directive}`");
            return None;
        }
        let mut evaluator = self.evaluator(&tokens);
        let mut values = Vec::new();
        while evaluator.tokens.len() > 1 {
            values.push(evaluator.expression(0, true)?);
        }
        Some(values)
    }

    fn evaluator<'a>(&'a mut self, tokens: &'a [Token]) -> Evaluator<'a> {
        let undefined_is_zero = self.language.has(feature::UNDEFINED_IS_ZERO);
        Evaluator { tokens, names: self.names, log: self.log, stack: self.stack, undefined_is_zero }
    }

    /// The rest of the line with macros and `defined` replaced, and then [`TokenKind::End`].
    fn expanded_line(&mut self) -> Vec<Token> {
        let line = self.rest_of_line();
        self.push_list(&line, self.lexer.position());
        let mut tokens = Vec::new();
        loop {
            let token = self.expanded_token();
            tokens.push(if token.text(self.names) == "defined" { self.defined(token) } else { token });
            if token.kind == TokenKind::End {
                return tokens;
            }
        }
    }

    /// Reads the operand of `defined`, and gives 1 or 0.
    fn defined(&mut self, operator: Token) -> Token {
        let has_parenthesis = self.take_if(|token| token.is(Punctuator::LeftParen)).is_some();
        let name = self.take_if(|token| token.word().is_some()).and_then(|token| token.word());
        if name.is_none() || has_parenthesis && self.take_if(|token| token.is(Punctuator::RightParen)).is_none() {
            error!(self.log, operator.position, "expected `defined NAME` or `defined(NAME)`");
        }
        let value = if name.is_some_and(|name| self.macros.contains_key(&name)) { "1" } else { "0" };
        Token { kind: TokenKind::Number(self.names.intern(value)), ..operator }
    }

    fn take_if(&mut self, is_wanted: fn(&Token) -> bool) -> Option<Token> {
        let token = self.unexpanded_token();
        if is_wanted(&token) {
            return Some(token);
        }
        self.pending.push(super::Pending::Token(token));
        None
    }
}

struct Evaluator<'a> {
    /// What is left to read. The last is [`TokenKind::End`], which is never taken.
    tokens: &'a [Token],
    names: &'a Names,
    log: &'a mut Log,
    stack: &'a Stack,
    undefined_is_zero: bool,
}

/// A binary operator's precedence, where higher binds tighter, and its result, which division by zero lacks.
type Operator = (u8, fn(i64, i64) -> Option<i64>);

fn binary_operator(token: Token) -> Option<Operator> {
    let TokenKind::Punctuator(punctuator) = token.kind else { return None };
    Some(match punctuator {
        Punctuator::OrOr => (1, |a, b| Some((a != 0 || b != 0).into())),
        Punctuator::AndAnd => (2, |a, b| Some((a != 0 && b != 0).into())),
        Punctuator::Or => (3, |a, b| Some(a | b)),
        Punctuator::Caret => (4, |a, b| Some(a ^ b)),
        Punctuator::And => (5, |a, b| Some(a & b)),
        Punctuator::EqualEqual => (6, |a, b| Some((a == b).into())),
        Punctuator::BangEqual => (6, |a, b| Some((a != b).into())),
        Punctuator::Less => (7, |a, b| Some((a < b).into())),
        Punctuator::Greater => (7, |a, b| Some((a > b).into())),
        Punctuator::LessEqual => (7, |a, b| Some((a <= b).into())),
        Punctuator::GreaterEqual => (7, |a, b| Some((a >= b).into())),
        Punctuator::ShiftLeft => (8, |a, b| Some(a.wrapping_shl(b as u32))),
        Punctuator::ShiftRight => (8, |a, b| Some(a.wrapping_shr(b as u32))),
        Punctuator::Plus => (9, |a, b| Some(a.wrapping_add(b))),
        Punctuator::Minus => (9, |a, b| Some(a.wrapping_sub(b))),
        Punctuator::Star => (10, |a, b| Some(a.wrapping_mul(b))),
        Punctuator::Slash => (10, |a, b| (b != 0).then(|| a.wrapping_div(b))),
        Punctuator::Percent => (10, |a, b| (b != 0).then(|| a.wrapping_rem(b))),
        _ => return None,
    })
}

impl Evaluator<'_> {
    fn take(&mut self) -> Token {
        let token = self.tokens[0];
        if token.kind != TokenKind::End {
            self.tokens = &self.tokens[1..];
        }
        token
    }

    /// An expression whose operators bind tighter than `above`. What `&&` and `||` pass over is not `is_evaluated`.
    fn expression(&mut self, above: u8, is_evaluated: bool) -> Option<i64> {
        let mut left = self.operand(is_evaluated)?;
        while let Some((precedence, apply)) = binary_operator(self.tokens[0]).filter(|operator| operator.0 > above) {
            let operator = self.take();
            let is_decided = if left == 0 { operator.is(Punctuator::AndAnd) } else { operator.is(Punctuator::OrOr) };
            let right = self.expression(precedence, is_evaluated && !is_decided)?;
            let result = apply(left, right);
            if result.is_none() && is_evaluated {
                error!(self.log, operator.position, "division by zero in a directive");
                return None;
            }
            left = result.unwrap_or(0);
        }
        Some(left)
    }

    fn operand(&mut self, is_evaluated: bool) -> Option<i64> {
        let token = self.take();
        let Some(_level) = self.stack.enter(MAX_NESTING) else {
            self.log.too_deep(token.position);
            return None;
        };
        let text = token.text(self.names);
        match token.kind {
            TokenKind::Word(_) if self.undefined_is_zero || !is_evaluated => return Some(0),
            TokenKind::Word(_) => error!(self.log, token.position, "the macro `{text}` is not defined"),
            TokenKind::Number(_) => match integer_value(text.strip_suffix(['u', 'U']).unwrap_or(text)) {
                Some(value) => return Some(value as i64),
                None => error!(self.log, token.position, "a directive can only compute with integers, not `{text}`"),
            },
            TokenKind::Punctuator(Punctuator::Plus) => return self.operand(is_evaluated),
            TokenKind::Punctuator(Punctuator::Minus) => return Some(self.operand(is_evaluated)?.wrapping_neg()),
            TokenKind::Punctuator(Punctuator::Tilde) => return Some(!self.operand(is_evaluated)?),
            TokenKind::Punctuator(Punctuator::Bang) => return Some((self.operand(is_evaluated)? == 0).into()),
            TokenKind::Punctuator(Punctuator::LeftParen) => {
                let value = self.expression(0, is_evaluated)?;
                if self.take().is(Punctuator::RightParen) {
                    return Some(value);
                }
                error!(self.log, token.position, "this `(` is not closed");
            }
            TokenKind::End => error!(self.log, token.position, "expected a value before the end of the line"),
            _ => error!(self.log, token.position, "expected a value, not `{text}`"),
        }
        None
    }
}
