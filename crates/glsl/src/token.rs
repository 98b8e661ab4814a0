//! Tokens, as the preprocessor and the parser both see them.

use crate::names::{Names, Symbol};
use crate::source::Position;

macro_rules! punctuators {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Punctuator {
            $($name,)*
        }

        impl Punctuator {
            pub fn text(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }

            /// The longest punctuator that `text` begins with.
            pub fn at_start_of(text: &[u8]) -> Option<Self> {
                $(if text.starts_with($text.as_bytes()) {
                    return Some(Self::$name);
                })*
                None
            }
        }
    };
}

// Each stands before those that it begins with, and the most frequent come first.
punctuators! {
    LeftParen "(" RightParen ")" Comma "," Semicolon ";" Dot "."
    LeftBracket "[" RightBracket "]" LeftBrace "{" RightBrace "}" Question "?" Colon ":" Tilde "~"
    EqualEqual "==" Equal "=" BangEqual "!=" Bang "!"
    StarEqual "*=" Star "*" SlashEqual "/=" Slash "/" PercentEqual "%=" Percent "%"
    PlusPlus "++" PlusEqual "+=" Plus "+" MinusMinus "--" MinusEqual "-=" Minus "-"
    ShiftLeftEqual "<<=" ShiftLeft "<<" LessEqual "<=" Less "<"
    ShiftRightEqual ">>=" ShiftRight ">>" GreaterEqual ">=" Greater ">"
    AndAnd "&&" AndEqual "&=" And "&" OrOr "||" OrEqual "|=" Or "|" CaretCaret "^^" CaretEqual "^=" Caret "^"
    HashHash "##" Hash "#"
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// An identifier or a keyword.
    Word(Symbol),
    /// Anything that begins like a number. The parser decides whether it is one.
    Number(Symbol),
    Punctuator(Punctuator),
    /// A character outside the language's set, which is an error only if it reaches the parser.
    Stray(char),
    /// The end of the source, or of a list of tokens that is being expanded.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// For a token from the body of a macro, where the macro was used.
    pub position: Position,
    pub follows_space: bool,
    /// Whether it named a macro during that macro's own expansion, and so is never replaced.
    pub is_final: bool,
}

impl Token {
    pub fn new(kind: TokenKind, position: Position) -> Self {
        Self { kind, position, follows_space: false, is_final: false }
    }

    pub fn is(&self, punctuator: Punctuator) -> bool {
        self.kind == TokenKind::Punctuator(punctuator)
    }

    pub fn word(&self) -> Option<Symbol> {
        match self.kind {
            TokenKind::Word(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn text<'a>(&self, names: &'a Names) -> &'a str {
        match self.kind {
            TokenKind::Word(symbol) | TokenKind::Number(symbol) => &names[symbol],
            TokenKind::Punctuator(punctuator) => punctuator.text(),
            TokenKind::Stray(_) => "?",
            TokenKind::End => "",
        }
    }
}

/// The value of a decimal, octal or hexadecimal integer constant (section 4.1.3). One too large gives `u64::MAX`.
pub(crate) fn integer_value(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    let is_valid = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    is_valid.then(|| u64::from_str_radix(digits, radix).unwrap_or(u64::MAX))
}
