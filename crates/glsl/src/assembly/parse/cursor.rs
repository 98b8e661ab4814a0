//! The small steps of parsing: expecting, accepting and looking ahead.

use super::Parser;
use super::lexer::{Quoted, Token};
use crate::assembly::{Fault, Result};

impl<'a> Parser<'a> {
    /// The offset of the next token.
    pub(super) fn position(&self) -> usize {
        self.lexer.start
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        Fault::new(self.position(), format!("expected {expected}, but found {}", self.lexer.token))
    }

    /// Takes the next token if it is this one.
    pub(super) fn accept_token(&mut self, token: Token) -> bool {
        let is_next = self.lexer.token == token;
        if is_next {
            self.lexer.advance();
        }
        is_next
    }

    pub(super) fn accept(&mut self, punctuation: u8) -> bool {
        self.accept_token(Token::Byte(punctuation))
    }

    pub(super) fn accept_word(&mut self, word: &str) -> bool {
        self.accept_token(Token::Word(word))
    }

    /// Takes `.member` if that comes next. Any other dot is left, since it may start a swizzle or a mask.
    pub(super) fn accept_member(&mut self, member: &str) -> bool {
        let before = self.lexer;
        let is_next = self.accept(b'.') && self.accept_word(member);
        if !is_next {
            self.lexer = before;
        }
        is_next
    }

    pub(super) fn expect(&mut self, punctuation: u8) -> Result<()> {
        if self.accept(punctuation) { Ok(()) } else { Err(self.unexpected(&Token::Byte(punctuation).to_string())) }
    }

    pub(super) fn expect_word(&mut self, word: &str) -> Result<()> {
        if self.accept_word(word) { Ok(()) } else { Err(self.unexpected(&Quoted(word).to_string())) }
    }

    /// Takes any word. `what` says what it should be.
    pub(super) fn word(&mut self, what: &str) -> Result<&'a str> {
        let Token::Word(word) = self.lexer.token else { return Err(self.unexpected(what)) };
        self.lexer.advance();
        Ok(word)
    }

    /// Takes one of the words, and returns what it stands for.
    pub(super) fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        if let Some(&(_, meaning)) = choices.iter().find(|(word, _)| self.accept_word(word)) {
            return Ok(meaning);
        }
        let words: Vec<_> = choices.iter().map(|(word, _)| Quoted(word).to_string()).collect();
        Err(self.unexpected(&words.join(" or ")))
    }

    /// Takes a dot and one of the words.
    pub(super) fn member<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        self.expect(b'.')?;
        self.choice(choices)
    }

    /// Takes a sign if there is one, and tells whether it is a minus.
    pub(super) fn sign(&mut self) -> bool {
        !self.accept(b'+') && self.accept(b'-')
    }

    /// Takes an integer below `count`. `what` names it in the message.
    pub(super) fn integer(&mut self, what: &str, count: u32) -> Result<u32> {
        let Token::Integer(digits) = self.lexer.token else { return Err(self.unexpected("an integer")) };
        let Some(value) = digits.parse().ok().filter(|&value| value < count) else {
            return Err(Fault::new(
                self.position(),
                format!("{what} is {}, but must be below {count}", Quoted(digits)),
            ));
        };
        self.lexer.advance();
        Ok(value)
    }

    /// Takes `[n]`, the number of a light, a unit or the like. There are never more than 256 of those.
    pub(super) fn index(&mut self, what: &str, count: u32) -> Result<u8> {
        self.expect(b'[')?;
        let index = self.integer(what, count.min(256))?;
        self.expect(b']')?;
        Ok(index as u8)
    }

    /// As [`Self::index`], but the brackets may be left out for number 0.
    pub(super) fn optional_index(&mut self, what: &str, count: u32) -> Result<u8> {
        if self.lexer.token == Token::Byte(b'[') { self.index(what, count) } else { Ok(0) }
    }
}
