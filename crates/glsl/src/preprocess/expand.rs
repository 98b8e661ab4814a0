//! The definition and expansion of macros, as in C++.
//!
//! A replacement is put back in front of the input and read again, followed by a mark. Until the mark is reached the
//! macro is in use and is not replaced. Only the arguments of a macro make this recurse.

use std::cell::Cell;
use std::rc::Rc;

use super::Preprocessor;
use super::lexer::Lexer;
use crate::bounds::{MAX_EXPANSION, MAX_NESTING};
use crate::language::feature;
use crate::log::{Log, error, warning};
use crate::names::{Map, Symbol};
use crate::source::Position;
use crate::token::{Punctuator, Token, TokenKind};

pub(super) struct Macro {
    definition: Definition,
    /// Whether each token of the body but the first follows white space, where that matters.
    spacing: Vec<bool>,
    is_in_use: Cell<bool>,
}

#[derive(PartialEq)]
enum Definition {
    Line,
    File,
    Version,
    Object(Vec<Piece>),
    Function { parameters: Vec<Symbol>, body: Vec<Piece> },
}

/// A part of a macro's body.
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Token(TokenKind),
    Parameter(usize),
    /// The operator `##`. GLSL has it from 1.30, and drivers allow it everywhere.
    Paste,
}

pub(super) enum Pending {
    Token(Token),
    EndOfMacro(Rc<Macro>),
}

impl Preprocessor<'_> {
    pub(super) fn predefine_macros(&mut self) {
        self.macros.clear();
        let one = Piece::Token(TokenKind::Number(self.names.intern("1")));
        let language = *self.language;
        let flags = [
            ("GL_ES", language.has(feature::ES_MACRO)),
            ("GL_FRAGMENT_PRECISION_HIGH", language.has(feature::PRECISIONS)),
            ("GL_core_profile", language.has(feature::PROFILES)),
            ("GL_compatibility_profile", language.has(feature::PROFILES) && language.is_compatibility),
        ];
        let flags = flags.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name);
        let extensions = language.offered_extensions().iter_names().map(|(name, _)| name);
        let ones = flags.chain(extensions).map(|name| (name, Definition::Object(vec![one])));
        let standard =
            [("__LINE__", Definition::Line), ("__FILE__", Definition::File), ("__VERSION__", Definition::Version)];
        for (name, definition) in standard.into_iter().chain(ones) {
            self.macros.insert(
                self.names.intern(name),
                Rc::new(Macro { definition, spacing: Vec::new(), is_in_use: Cell::new(false) }),
            );
        }
    }

    /// Reads the name after `#define` or `#undef`, and checks that a shader may use it.
    pub(super) fn own_macro_name(&mut self, directive: Token) -> Option<(Symbol, Position)> {
        let (name, position) = self.macro_name(directive)?;
        let text = &self.names[name];
        let is_protected = matches!(text, "__LINE__" | "__FILE__" | "__VERSION__")
            && !self.language.has(feature::UNDEFINING_STANDARD_MACROS);
        if text.starts_with("GL_") || text == "defined" || is_protected {
            error!(self.log, position, "the macro name `{text}` is reserved");
            return None;
        }
        if text.contains("__") {
            warning!(self.log, position, "macro names that contain `__` are reserved");
        }
        Some((name, position))
    }

    pub(super) fn define(&mut self, directive: Token) -> Option<()> {
        let (name, position) = self.own_macro_name(directive)?;
        let tokens = self.rest_of_line();
        let (definition, body) = match tokens.split_first() {
            Some((first, rest)) if first.is(Punctuator::LeftParen) && !first.follows_space => {
                let (parameters, body) = self.parameters(*first, rest)?;
                (Definition::Function { body: self.body(body, &parameters)?, parameters }, body)
            }
            _ => (Definition::Object(self.body(&tokens, &[])?), &tokens[..]),
        };
        let is_lenient = self.language.has(feature::LENIENT_REDEFINITIONS);
        let spacing: Vec<bool> = body.iter().skip(1).filter(|_| !is_lenient).map(|token| token.follows_space).collect();
        match self.macros.get(&name) {
            Some(earlier) if earlier.definition == definition && earlier.spacing == spacing => {}
            Some(_) => error!(self.log, position, "the macro `{}` already has another definition", &self.names[name]),
            None => drop(self.macros.insert(name, Rc::new(Macro { definition, spacing, is_in_use: Cell::new(false) }))),
        }
        Some(())
    }

    /// Splits what follows the opening parenthesis of a definition into the parameters and the body.
    fn parameters<'t>(&mut self, open: Token, mut tokens: &'t [Token]) -> Option<(Vec<Symbol>, &'t [Token])> {
        let mut parameters = Vec::new();
        if let [close, body @ ..] = tokens
            && close.is(Punctuator::RightParen)
        {
            return Some((parameters, body));
        }
        while let [Token { kind: TokenKind::Word(name), .. }, separator, rest @ ..] = tokens {
            parameters.push(*name);
            match separator.kind {
                TokenKind::Punctuator(Punctuator::RightParen) => return Some((parameters, rest)),
                TokenKind::Punctuator(Punctuator::Comma) => tokens = rest,
                _ => break,
            }
        }
        error!(self.log, tokens.first().unwrap_or(&open).position, "expected the names of parameters, and then `)`");
        None
    }

    fn body(&mut self, tokens: &[Token], parameters: &[Symbol]) -> Option<Vec<Piece>> {
        let indices: Map<Symbol, usize> = parameters.iter().enumerate().map(|(index, &name)| (name, index)).collect();
        if indices.len() < parameters.len() {
            error!(self.log, self.lexer.position(), "two parameters of this macro have the same name");
            return None;
        }
        if let Some(paste) = tokens.first().into_iter().chain(tokens.last()).find(|end| end.is(Punctuator::HashHash)) {
            error!(self.log, paste.position, "`##` needs a token on each side");
            return None;
        }
        if let Some(hash) = tokens.iter().find(|token| token.is(Punctuator::Hash)) {
            error!(self.log, hash.position, "GLSL has no strings, and so no operator `#`");
            return None;
        }
        let piece = |token: &Token| match token.word().and_then(|name| indices.get(&name)) {
            Some(&index) => Piece::Parameter(index),
            None if token.is(Punctuator::HashHash) => Piece::Paste,
            None => Piece::Token(token.kind),
        };
        Some(tokens.iter().map(piece).collect())
    }

    /// The next token, which may name a macro.
    pub(super) fn unexpanded_token(&mut self) -> Token {
        while !self.log.is_closed() {
            match self.pending.pop() {
                Some(Pending::Token(mut token)) => {
                    let named = token.word().and_then(|name| self.macros.get(&name));
                    token.is_final |= named.is_some_and(|named| named.is_in_use.get());
                    return token;
                }
                Some(Pending::EndOfMacro(ended)) => ended.is_in_use.set(false),
                None => break,
            }
        }
        self.source_token()
    }

    /// The next token that is not replaced by a macro.
    pub(super) fn expanded_token(&mut self) -> Token {
        loop {
            let token = self.unexpanded_token();
            let named = token.word().filter(|_| !token.is_final).and_then(|name| self.macros.get(&name));
            let Some(named) = named.cloned() else { return token };
            let number = match &named.definition {
                Definition::Line => self.source.line_number_in_string(token.position).line,
                Definition::File => self.source.line_number_in_string(token.position).string,
                Definition::Version => self.language.version.number.into(),
                Definition::Object(body) => {
                    self.replace(token, &named, body, &[]);
                    continue;
                }
                Definition::Function { parameters, body } => {
                    let next = self.unexpanded_token();
                    if !next.is(Punctuator::LeftParen) {
                        self.pending.push(Pending::Token(next));
                        return token;
                    }
                    if let Some(arguments) = self.arguments(token, parameters.len()) {
                        self.replace(token, &named, body, &arguments);
                    }
                    continue;
                }
            };
            return Token { kind: TokenKind::Number(self.names.intern(&number.to_string())), ..token };
        }
    }

    /// Makes `tokens` and then [`TokenKind::End`] the next to be read.
    pub(super) fn push_list(&mut self, tokens: &[Token], end: Position) {
        self.pending.push(Pending::Token(Token::new(TokenKind::End, end)));
        self.pending.extend(tokens.iter().rev().copied().map(Pending::Token));
    }

    /// Expands the macros in `tokens`, as if nothing followed them.
    pub(super) fn expand_list(&mut self, tokens: &[Token], position: Position) -> Vec<Token> {
        let Some(_level) = self.stack.enter(MAX_NESTING) else {
            self.log.too_deep(position);
            return Vec::new();
        };
        self.push_list(tokens, position);
        std::iter::from_fn(|| Some(self.expanded_token()).filter(|token| token.kind != TokenKind::End)).collect()
    }

    /// Reads the arguments of the macro `name`, from after the opening parenthesis.
    fn arguments(&mut self, name: Token, expected: usize) -> Option<Vec<Vec<Token>>> {
        let mut arguments = Vec::new();
        let mut argument = Vec::new();
        let mut depth = 0usize;
        loop {
            let token = self.unexpanded_token();
            self.count_expansion(1, name.position)?;
            match token.kind {
                TokenKind::End => {
                    error!(self.log, name.position, "the arguments of the macro `{}` never end", name.text(self.names));
                    self.pending.push(Pending::Token(token));
                    return None;
                }
                TokenKind::Punctuator(Punctuator::RightParen) if depth == 0 => break,
                TokenKind::Punctuator(Punctuator::Comma) if depth == 0 => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                TokenKind::Punctuator(Punctuator::LeftParen) => depth += 1,
                TokenKind::Punctuator(Punctuator::RightParen) => depth -= 1,
                _ => {}
            }
            argument.push(token);
        }
        if expected > 0 || !argument.is_empty() || !arguments.is_empty() {
            arguments.push(argument);
        }
        if arguments.len() != expected {
            let (text, given) = (name.text(self.names), arguments.len());
            error!(self.log, name.position, "the macro `{text}` takes {expected} argument(s), not {given}");
            return None;
        }
        Some(arguments)
    }

    /// Puts the body of `named`, with `arguments` for its parameters, in front of the input.
    fn replace(&mut self, name: Token, named: &Rc<Macro>, body: &[Piece], arguments: &[Vec<Token>]) -> Option<()> {
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        let mut output: Vec<Token> = Vec::new();
        // Where the left operand of a `##` would begin. An empty argument leaves nothing to paste.
        let mut operand_start = 0;
        for (index, piece) in body.iter().enumerate() {
            let follows_paste = index > 0 && body[index - 1] == Piece::Paste;
            let is_pasted = follows_paste || body.get(index + 1) == Some(&Piece::Paste);
            let mut tokens: &[Token] = match *piece {
                Piece::Paste => continue,
                Piece::Token(kind) => &[Token::new(kind, name.position)],
                Piece::Parameter(parameter) if is_pasted => &arguments[parameter],
                Piece::Parameter(parameter) => {
                    expanded[parameter].get_or_insert_with(|| self.expand_list(&arguments[parameter], name.position))
                }
            };
            self.count_expansion(tokens.len().max(1), name.position)?;
            if !follows_paste {
                operand_start = output.len();
            } else if let (Some(left), [right, rest @ ..]) = (output[operand_start..].last_mut(), tokens) {
                *left = self.paste(*left, *right)?;
                tokens = rest;
            }
            output.extend_from_slice(tokens);
        }
        named.is_in_use.set(true);
        self.pending.push(Pending::EndOfMacro(Rc::clone(named)));
        self.pending.extend(output.into_iter().rev().map(Pending::Token));
        Some(())
    }

    fn paste(&mut self, left: Token, right: Token) -> Option<Token> {
        let text = [left.text(self.names), right.text(self.names)].concat();
        self.count_expansion(text.len(), left.position)?;
        let mut lexer = Lexer::new(text.as_bytes());
        match lexer.token(self.names, &mut Log::default()) {
            Some(token) if lexer.rest().is_empty() => Some(Token::new(token.kind, left.position)),
            _ => {
                error!(self.log, left.position, "`##` makes `{text}`, which is not one token");
                None
            }
        }
    }

    fn count_expansion(&mut self, tokens: usize, position: Position) -> Option<()> {
        self.tokens_expanded += tokens;
        if self.tokens_expanded > MAX_EXPANSION {
            self.log.fatal(position, format_args!("macro expansion passes the limit of {MAX_EXPANSION} tokens"));
        }
        (!self.log.is_closed()).then_some(())
    }
}
