//! The preprocessor (section 3.3): source text to the tokens that the parser reads, and the language that they are in.

mod condition;
mod directive;
mod expand;
mod lexer;

use std::rc::Rc;

use crate::bounds::MAX_TOKENS;
use crate::language::Language;
use crate::log::{Log, error};
use crate::names::{Map, Names, Symbol};
use crate::source::{Position, Source};
use crate::stack::Stack;
use crate::token::{Punctuator, Token, TokenKind};
use directive::Group;
use expand::{Macro, Pending};
use lexer::Lexer;

struct Preprocessor<'a> {
    source: &'a Source,
    lexer: Lexer<'a>,
    names: &'a mut Names,
    log: &'a mut Log,
    stack: &'a Stack,
    language: &'a mut Language,

    macros: Map<Symbol, Rc<Macro>>,
    /// What is to be read before the lexer's next token, last first.
    pending: Vec<Pending>,
    /// The open `#if` groups, innermost last.
    groups: Vec<Group>,

    is_at_line_start: bool,
    /// Whether anything but comments and white space has been read, after which `#version` is too late.
    has_begun: bool,
    /// Whether a token has been handed to the parser, after which `#extension` is too late.
    has_output: bool,
    open_braces: usize,
    tokens_read: usize,
    tokens_expanded: usize,
}

/// The tokens of a shader, of which the last is [`TokenKind::End`]. `language` follows its directives.
pub(crate) fn preprocess(
    source: &Source,
    language: &mut Language,
    names: &mut Names,
    log: &mut Log,
    stack: &Stack,
) -> Vec<Token> {
    if matches!(source.text(), [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        log.fatal(Position(0), format_args!("the source is UTF-16; save it as UTF-8 or ASCII"));
    }
    let mut preprocessor = Preprocessor {
        source,
        lexer: Lexer::new(source.text()),
        names,
        log,
        stack,
        language,
        macros: Map::default(),
        pending: Vec::new(),
        groups: Vec::new(),
        is_at_line_start: true,
        has_begun: false,
        has_output: false,
        open_braces: 0,
        tokens_read: 0,
        tokens_expanded: 0,
    };
    preprocessor.predefine_macros();
    preprocessor.run()
}

impl Preprocessor<'_> {
    fn run(&mut self) -> Vec<Token> {
        let mut output: Vec<Token> = Vec::with_capacity((self.source.text().len() / 3).min(1 << 12));
        loop {
            let token = self.expanded_token();
            match token.kind {
                TokenKind::End => break,
                TokenKind::Punctuator(Punctuator::LeftBrace) => self.open_braces += 1,
                TokenKind::Punctuator(Punctuator::RightBrace) => self.open_braces = self.open_braces.saturating_sub(1),
                _ => {}
            }
            if output.len() == MAX_TOKENS {
                let message =
                    format_args!("macro expansion makes the shader longer than the limit of {MAX_TOKENS} tokens");
                self.log.fatal(token.position, message);
            }
            self.has_output = true;
            output.push(token);
        }
        if let Some(group) = self.groups.last() {
            error!(self.log, group.position, "this conditional has no `#endif`");
        }
        let end = output.last().map_or(Position(0), |token| token.position);
        output.push(Token::new(TokenKind::End, end));
        output
    }

    /// The next token of the source that is neither part of a directive nor skipped by one.
    fn source_token(&mut self) -> Token {
        while !self.log.is_closed() {
            let is_first = std::mem::take(&mut self.is_at_line_start);
            match self.token_in_line() {
                Some(token) if is_first && token.is(Punctuator::Hash) => self.directive(),
                Some(_) if self.is_skipping() => self.lexer.skip_line(self.log),
                Some(token) => {
                    self.has_begun = true;
                    return Token { follows_space: token.follows_space || is_first, ..token };
                }
                None if self.lexer.next_line() => self.is_at_line_start = true,
                None => break,
            }
        }
        Token::new(TokenKind::End, self.lexer.position())
    }

    fn token_in_line(&mut self) -> Option<Token> {
        let token = self.lexer.token(self.names, self.log)?;
        self.tokens_read += 1;
        if self.tokens_read > MAX_TOKENS {
            self.log.fatal(token.position, format_args!("the source is longer than the limit of {MAX_TOKENS} tokens"));
            return None;
        }
        Some(token)
    }

    fn rest_of_line(&mut self) -> Vec<Token> {
        std::iter::from_fn(|| self.token_in_line()).collect()
    }
}
