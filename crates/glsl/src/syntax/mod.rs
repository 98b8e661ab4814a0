//! The parser (chapter 9): tokens to a syntax [`Tree`], by recursive descent.
//!
//! It needs to know no declaration. A function that returns `None` has reported an error; the statement that holds it
//! becomes [`tree::StatementKind::Error`], and parsing goes on after it.

mod declaration;
mod expression;
mod statement;
pub(crate) mod tree;

use crate::bounds::MAX_NESTING;
use crate::language::Language;
use crate::language::keywords::{self, Keyword, WordClass};
use crate::log::{Log, error};
use crate::names::{Map, Names};
use crate::source::Position;
use crate::stack::{Level, Stack};
use crate::token::{Punctuator, Token, TokenKind};
use tree::{Name, Tree};

struct Parser<'a> {
    /// The last is [`TokenKind::End`], which is never passed.
    tokens: &'a [Token],
    next: usize,
    /// Where the innermost statement began.
    statement_start: usize,
    /// The index of the `]` that closes each `[`, which tells `a[n]` from the type of `a[n] b` or `a[n](b)`.
    closing_brackets: Map<usize, usize>,
    /// By symbol.
    classes: Vec<WordClass>,
    names: &'a Names,
    language: &'a Language,
    log: &'a mut Log,
    stack: &'a Stack,
    tree: Tree,
}

pub(crate) fn parse(tokens: &[Token], language: &Language, names: &Names, log: &mut Log, stack: &Stack) -> Tree {
    let mut parser = Parser {
        tokens,
        next: 0,
        statement_start: 0,
        closing_brackets: closing_brackets(tokens),
        classes: names.iter().map(|word| keywords::classify(word, language)).collect(),
        names,
        language,
        log,
        stack,
        tree: Tree::default(),
    };
    if parser.is_at_end() && !parser.log.has_errors() {
        error!(parser.log, parser.position(), "the shader is empty");
    }
    while !parser.is_at_end() {
        // The grammar has no empty declaration, but drivers accept a semicolon after a function.
        if !parser.take(Punctuator::Semicolon) {
            let item = parser.recovering(Parser::declaration_statement);
            parser.tree.items.push(item);
        }
    }
    parser.tree
}

fn closing_brackets(tokens: &[Token]) -> Map<usize, usize> {
    let mut pairs = Map::default();
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.is(Punctuator::LeftBracket) {
            open.push(index);
        } else if token.is(Punctuator::RightBracket) {
            pairs.extend(open.pop().map(|opening| (opening, index)));
        }
    }
    pairs
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    fn peek_ahead(&self, distance: usize) -> Token {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn position(&self) -> Position {
        self.peek().position
    }

    fn is_at_end(&self) -> bool {
        self.peek().kind == TokenKind::End || self.log.is_closed()
    }

    fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += usize::from(token.kind != TokenKind::End);
        token
    }

    fn class(&self, token: Token) -> Option<WordClass> {
        token.word().map(|symbol| self.classes[symbol.index()])
    }

    fn keyword(&self) -> Option<Keyword> {
        match self.class(self.peek()) {
            Some(WordClass::Keyword(keyword)) => Some(keyword),
            _ => None,
        }
    }

    fn identifier(&self, token: Token) -> Option<Name> {
        let symbol = token.word().filter(|symbol| self.classes[symbol.index()] == WordClass::Identifier)?;
        Some(Name { symbol, position: token.position })
    }

    fn take(&mut self, punctuator: Punctuator) -> bool {
        let is_next = self.peek().is(punctuator);
        self.next += usize::from(is_next);
        is_next
    }

    fn take_keyword(&mut self, keyword: Keyword) -> bool {
        let is_next = self.keyword() == Some(keyword);
        self.next += usize::from(is_next);
        is_next
    }

    fn take_identifier(&mut self) -> Option<Name> {
        self.identifier(self.peek()).inspect(|_| self.next += 1)
    }

    fn expect(&mut self, punctuator: Punctuator) -> Option<()> {
        if self.take(punctuator) { Some(()) } else { self.missing(punctuator) }
    }

    fn expect_identifier(&mut self) -> Option<Name> {
        self.take_identifier().or_else(|| self.expected("a name"))
    }

    fn enter(&mut self) -> Option<Level<'a>> {
        let level = self.stack.enter(MAX_NESTING);
        if level.is_none() {
            self.log.too_deep(self.position());
        }
        level
    }

    #[cold]
    fn missing(&mut self, punctuator: Punctuator) -> Option<()> {
        self.expected(&format!("`{}`", punctuator.text()))
    }

    /// Reports that the next token is not `what`, or a likelier cause.
    #[cold]
    fn expected<T>(&mut self, what: &str) -> Option<T> {
        let token = self.peek();
        let text = token.text(self.names);
        // A keyword of a later version, such as `flat`, was taken for the name of a type or function.
        let first = self.tokens[self.statement_start];
        let suspect = if self.class(token) == Some(WordClass::Reserved) { token } else { first };
        let word = suspect.text(self.names);
        match (token.kind, keywords::availability(word).filter(|&availability| !self.language.has(availability))) {
            (TokenKind::Stray('\0'), _) => error!(self.log, token.position, "a NUL character stands inside the source"),
            (TokenKind::Stray(character), _) if character.is_ascii_graphic() => {
                error!(self.log, token.position, "the character `{character}` is not part of GLSL");
            }
            (TokenKind::Stray(character), _) => {
                let code = u32::from(character);
                error!(self.log, token.position, "the character U+{code:04X} can only stand in a comment");
            }
            (_, Some(availability)) => {
                error!(self.log, suspect.position, "`{word}` {}", self.language.explain([availability]));
            }
            (TokenKind::End, _) => error!(self.log, token.position, "expected {what} before the end of the shader"),
            _ => error!(self.log, token.position, "expected {what}, not `{text}`"),
        }
        None
    }
}
