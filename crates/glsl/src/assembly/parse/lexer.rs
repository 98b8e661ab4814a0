//! The tokens of a program string (ARB_vertex_program 2.14.2).

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// An identifier, a keyword, or a texture target such as `2D`.
    Word(&'a str),
    /// Digits alone, which serve as an integer or as a floating-point constant.
    Integer(&'a str),
    Float(&'a str),
    /// The `..` of a range.
    Range,
    /// Any other byte, be it punctuation or no part of the language.
    Byte(u8),
    EndOfText,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Token::Word(text) | Token::Integer(text) | Token::Float(text) => Quoted(text).fmt(formatter),
            Token::Range => formatter.write_str("`..`"),
            Token::Byte(byte) if byte.is_ascii_graphic() => write!(formatter, "`{}`", char::from(byte)),
            Token::Byte(byte) => write!(formatter, "the byte {byte:#04x}"),
            Token::EndOfText => formatter.write_str("the end of the program"),
        }
    }
}

/// Displays a word of the program in a message, cut short if it is very long.
pub(super) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "`{:.64}`", self.0)
    }
}

/// A position in the text and the token there. A copy looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    pub token: Token<'a>,
    /// The offset of the token's first byte.
    pub start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    /// Starts with the first token from `offset` on.
    pub fn new(text: &'a [u8], offset: usize) -> Self {
        let mut lexer = Self { text, token: Token::EndOfText, start: offset, end: offset };
        lexer.advance();
        lexer
    }

    pub fn advance(&mut self) {
        self.skip_whitespace();
        self.start = self.end;
        self.token = match self.text[self.end..] {
            [] => Token::EndOfText,
            [b'1'..=b'3', b'D', ..] => self.word(),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [byte, ..] if is_word_byte(byte) => self.word(),
            [b'.', b'.', ..] => {
                self.end += 2;
                Token::Range
            }
            [byte, ..] => {
                self.end += 1;
                Token::Byte(byte)
            }
        };
    }

    fn skip_whitespace(&mut self) {
        loop {
            self.skip_while(|byte| byte.is_ascii_whitespace());
            if self.text.get(self.end) != Some(&b'#') {
                return;
            }
            self.skip_while(|byte| byte != b'\n' && byte != b'\r');
        }
    }

    fn skip_while(&mut self, skips: impl Fn(u8) -> bool) {
        self.end += self.text[self.end..].iter().take_while(|&&byte| skips(byte)).count();
    }

    fn word(&mut self) -> Token<'a> {
        self.skip_while(is_word_byte);
        Token::Word(self.spelling())
    }

    fn number(&mut self) -> Token<'a> {
        self.skip_while(|byte| byte.is_ascii_digit());
        let end_of_integer = self.end;
        let rest = &self.text[self.end..];
        if rest.starts_with(b".") && !rest.starts_with(b"..") {
            self.end += 1;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.text[self.end..] {
            self.end += 2;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        if self.end == end_of_integer { Token::Integer(self.spelling()) } else { Token::Float(self.spelling()) }
    }

    fn spelling(&self) -> &'a str {
        std::str::from_utf8(&self.text[self.start..self.end]).expect("words and numbers are ASCII")
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}
