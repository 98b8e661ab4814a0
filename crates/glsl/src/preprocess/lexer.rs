//! Bytes to tokens, one line at a time (sections 3.1, 3.4 and 3.5).

use crate::log::{Log, error, warning};
use crate::names::Names;
use crate::source::{Position, line_break};
use crate::token::{Punctuator, Token, TokenKind};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Lexer<'a> {
    text: &'a [u8],
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, offset: 0 }
    }

    pub fn position(&self) -> Position {
        Position(self.offset as u32)
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.offset..]
    }

    /// The next token of this line. At its end there is none, however often this is called, until [`Self::next_line`].
    pub fn token(&mut self, names: &mut Names, log: &mut Log) -> Option<Token> {
        let start = self.offset;
        self.skip_space(log);
        let follows_space = self.offset > start;
        let position = self.position();
        let rest = self.rest();
        let (kind, length) = match rest {
            [] | [b'\r' | b'\n', ..] => return None,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                let length = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
                (TokenKind::Word(names.intern(ascii(&rest[..length]))), length)
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let length = number_length(rest);
                (TokenKind::Number(names.intern(ascii(&rest[..length]))), length)
            }
            _ => match Punctuator::at_start_of(rest) {
                Some(punctuator) => (TokenKind::Punctuator(punctuator), punctuator.text().len()),
                None => stray(rest),
            },
        };
        self.offset += length;
        Some(Token { follows_space, ..Token::new(kind, position) })
    }

    /// Passes over the tokens that are left in this line.
    pub fn skip_line(&mut self, log: &mut Log) {
        loop {
            self.skip_space(log);
            match self.rest() {
                [] | [b'\r' | b'\n', ..] => return,
                _ => self.offset += 1,
            }
        }
    }

    /// Goes from the end of a line to the next, and says whether there is one.
    pub fn next_line(&mut self) -> bool {
        let length = line_break(self.rest());
        self.offset += length.unwrap_or(0);
        length.is_some()
    }

    /// Passes over white space and comments. A comment that spans lines is one space.
    fn skip_space(&mut self, log: &mut Log) {
        loop {
            let rest = self.rest();
            self.offset += match rest {
                [b' ' | b'\t' | b'\x0b' | b'\x0c', ..] => 1,
                [b'/', b'/', ..] => rest.iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count(),
                [b'/', b'*', inside @ ..] => match inside.windows(2).position(|pair| pair == b"*/") {
                    Some(length) => length + 4,
                    None => {
                        error!(log, self.position(), "this comment is never closed");
                        rest.len()
                    }
                },
                [0xef, ..] if rest.starts_with(BYTE_ORDER_MARK) => {
                    warning!(log, self.position(), "a byte-order mark is ignored here, but other drivers refuse it");
                    BYTE_ORDER_MARK.len()
                }
                _ => return,
            };
        }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("words and numbers are ASCII")
}

/// The length of a number with any letters that cling to it. Only a decimal exponent has a sign.
fn number_length(text: &[u8]) -> usize {
    let is_hexadecimal = matches!(text, [b'0', b'x' | b'X', ..]);
    let continues = |pair: &[u8]| match *pair {
        [b'e' | b'E', b'+' | b'-'] => !is_hexadecimal,
        [_, byte] => byte == b'.' || is_word_byte(byte),
        _ => false,
    };
    1 + text.windows(2).take_while(|pair| continues(pair)).count()
}

/// The character that `text` begins with, as UTF-8 or else as Latin-1.
fn stray(text: &[u8]) -> (TokenKind, usize) {
    let first = text[..text.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    match first {
        Some(character) => (TokenKind::Stray(character), character.len_utf8()),
        None => (TokenKind::Stray(char::from(text[0])), 1),
    }
}
