//! The directives, but for what `#define` and `#if` make of their tokens.
//!
//! A function that returns `None` has reported an error, and the rest of its line is skipped.

use super::Preprocessor;
use crate::language::{Language, feature};
use crate::log::{error, printable, warning};
use crate::names::Symbol;
use crate::source::{LineNumber, Position};
use crate::token::{Punctuator, Token, TokenKind};
use crate::{Extensions, Stage, Version};

/// An `#if` with its `#elif` and `#else` branches.
pub(super) struct Group {
    pub position: Position,
    state: GroupState,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum GroupState {
    /// No branch has been taken yet.
    Waiting,
    Taking,
    /// An earlier branch was taken.
    Done,
    /// The whole group lies in skipped text.
    Skipped,
}

impl Preprocessor<'_> {
    pub(super) fn is_skipping(&self) -> bool {
        self.groups.last().is_some_and(|group| group.state != GroupState::Taking)
    }

    /// Reads a directive, from after its `#` to the end of its line.
    pub(super) fn directive(&mut self) {
        if let Some(name) = self.token_in_line() {
            match name.text(self.names) {
                "if" => self.open_group(name, Self::condition),
                "ifdef" => self.open_group(name, Self::is_defined),
                "ifndef" => self.open_group(name, |this, name| Some(!this.is_defined(name)?)),
                "elif" => self.next_branch(name, false),
                "else" => self.next_branch(name, true),
                "endif" => self.close_group(name),
                _ if self.is_skipping() => None,
                "define" => self.define(name),
                "undef" => self.undefine(name),
                "version" => self.version(name),
                "extension" => self.extension(name),
                "pragma" => self.pragma(name),
                "line" => self.line(name),
                "error" => self.error(name),
                other => {
                    error!(self.log, name.position, "`#{other}` is not a directive of GLSL");
                    None
                }
            };
        }
        self.has_begun = true;
        self.lexer.skip_line(self.log);
    }

    fn end_of_directive(&mut self, directive: Token) -> Option<()> {
        let Some(extra) = self.token_in_line() else { return Some(()) };
        let (text, directive) = (extra.text(self.names), directive.text(self.names));
        error!(self.log, extra.position, "unexpected `{text}` at the end of `#{directive}`");
        None
    }

    pub(super) fn macro_name(&mut self, directive: Token) -> Option<(Symbol, Position)> {
        let token = self.token_in_line();
        let position = token.unwrap_or(directive).position;
        let name = token.and_then(|token| token.word());
        if name.is_none() {
            error!(self.log, position, "`#{}` needs the name of a macro", directive.text(self.names));
        }
        Some((name?, position))
    }

    fn undefine(&mut self, directive: Token) -> Option<()> {
        let (name, _) = self.own_macro_name(directive)?;
        self.macros.remove(&name);
        self.end_of_directive(directive)
    }

    fn is_defined(&mut self, directive: Token) -> Option<bool> {
        let (name, _) = self.macro_name(directive)?;
        self.end_of_directive(directive)?;
        Some(self.macros.contains_key(&name))
    }

    fn open_group(&mut self, directive: Token, test: fn(&mut Self, Token) -> Option<bool>) -> Option<()> {
        let state = if self.is_skipping() {
            GroupState::Skipped
        } else if test(self, directive) == Some(true) {
            GroupState::Taking
        } else {
            GroupState::Waiting
        };
        self.groups.push(Group { position: directive.position, state, has_else: false });
        Some(())
    }

    fn pop_group(&mut self, directive: Token) -> Option<Group> {
        if self.groups.is_empty() {
            error!(self.log, directive.position, "`#{}` without `#if`", directive.text(self.names));
        }
        self.groups.pop()
    }

    fn next_branch(&mut self, directive: Token, is_else: bool) -> Option<()> {
        let group = self.pop_group(directive)?;
        if group.has_else {
            error!(self.log, directive.position, "`#{}` after `#else`", directive.text(self.names));
        }
        if is_else && group.state != GroupState::Skipped {
            self.end_of_directive(directive);
        }
        let state = match group.state {
            GroupState::Waiting if is_else || self.condition(directive) == Some(true) => GroupState::Taking,
            GroupState::Taking => GroupState::Done,
            other => other,
        };
        self.groups.push(Group { state, has_else: is_else, ..group });
        Some(())
    }

    fn close_group(&mut self, directive: Token) -> Option<()> {
        let group = self.pop_group(directive)?;
        if group.state == GroupState::Skipped { Some(()) } else { self.end_of_directive(directive) }
    }

    fn version(&mut self, directive: Token) -> Option<()> {
        if self.has_begun {
            error!(self.log, directive.position, "`#version` must come first, after only comments and white space");
        }
        let Some(number @ Token { kind: TokenKind::Number(_), .. }) = self.token_in_line() else {
            error!(self.log, directive.position, "`#version` needs a number, such as 120");
            return None;
        };
        let profile = self.token_in_line();
        let text = number.text(self.names);
        let is_es = profile.is_some_and(|profile| profile.text(self.names) == "es");
        let asked = format!("{text}{}", if is_es { " es" } else { "" });
        let options = self.language.offered;
        let offered = Version::ALL.into_iter().filter(|&version| options.offers(version));
        let Some(version) = offered.clone().find(|version| version.to_string() == asked) else {
            let list = offered.map(|version| version.to_string()).collect::<Vec<_>>().join(", ");
            // What follows is in a language that we do not know, so its errors would only mislead.
            self.log.fatal(number.position, format_args!("`#version {asked}` is not offered; this context has {list}"));
            return None;
        };
        *self.language = Language::of_version(self.language.stage, options, version);
        // Mesa lets this pass, and programs rely on that, but other drivers refuse it.
        if self.language.has(feature::VERSION_IN_FIRST_LINE) && self.source.line_number(directive.position).line > 1 {
            warning!(self.log, directive.position, "`#version {version}` belongs in the very first line");
        }
        if let Some(profile) = profile.filter(|_| !is_es) {
            self.profile(profile);
        }
        if !self.has_begun {
            self.predefine_macros();
        }
        self.end_of_directive(directive)
    }

    fn profile(&mut self, profile: Token) {
        let position = profile.position;
        match profile.text(self.names) {
            text @ ("core" | "compatibility") if !self.language.has(feature::PROFILES) => {
                self.language.require(feature::PROFILES, &format!("the profile `{text}`"), position, self.log);
            }
            "core" => {}
            "compatibility" if self.language.offered.has_compatibility => self.language.is_compatibility = true,
            "compatibility" => error!(self.log, position, "this context does not offer the compatibility profile"),
            other => error!(self.log, position, "unexpected `{other}` at the end of `#version`"),
        }
    }

    fn extension(&mut self, directive: Token) -> Option<()> {
        if self.has_output {
            error!(self.log, directive.position, "`#extension` must come before all declarations");
        }
        let (name, behavior) = match self.rest_of_line()[..] {
            [name, colon, behavior] if name.word().is_some() && colon.is(Punctuator::Colon) => (name, behavior),
            _ => {
                error!(self.log, directive.position, "expected `#extension NAME : BEHAVIOR`, and nothing more");
                return None;
            }
        };
        let position = name.position;
        let name = name.text(self.names);
        let offered = self.language.offered_extensions();
        let named = if name == "all" { offered } else { Extensions::matching(|known| known == name) & offered };
        let (is_enabled, is_warned) = match behavior.text(self.names) {
            behavior @ ("require" | "enable") if name == "all" => {
                error!(self.log, position, "`all` can only be given `warn` or `disable`, not `{behavior}`");
                return None;
            }
            "require" if named.is_empty() => {
                error!(self.log, position, "this context does not offer `{name}` to shaders");
                return None;
            }
            "require" | "enable" => (true, false),
            "warn" => (true, true),
            "disable" => (false, false),
            other => {
                error!(self.log, behavior.position, "expected `require`, `enable`, `warn` or `disable`, not `{other}`");
                return None;
            }
        };
        if named.is_empty() && name != "all" {
            warning!(self.log, position, "this context does not offer `{name}` to shaders");
        }
        self.language.enabled.set(named, is_enabled);
        self.language.warned.set(named, is_warned);
        Some(())
    }

    /// No pragma changes the code that we make: it is always optimised and always invariant.
    fn pragma(&mut self, directive: Token) -> Option<()> {
        let tokens = self.rest_of_line();
        let words: Vec<&str> = tokens.iter().map(|token| token.text(self.names)).collect();
        match words[..] {
            [name @ ("optimize" | "debug"), "(", "on" | "off", ")"] if self.open_braces > 0 => {
                error!(self.log, directive.position, "`#pragma {name}` can only stand outside functions");
            }
            ["STDGL", "invariant", "(", "all", ")"] if !self.language.has(feature::INVARIANT_PRAGMA) => {
                warning!(self.log, directive.position, "this pragma is ignored without `#version 120`");
            }
            ["STDGL", "invariant", "(", "all", ")"]
                if self.language.stage == Stage::Fragment
                    && !self.language.has(feature::INVARIANT_PRAGMA_IN_FRAGMENTS) =>
            {
                error!(self.log, directive.position, "a fragment shader cannot make all outputs invariant");
            }
            ["STDGL", "invariant", "(", "all", ")"] => self.language.is_all_invariant = true,
            _ => {}
        }
        Some(())
    }

    fn line(&mut self, directive: Token) -> Option<()> {
        let (line, string) = match self.integer_expressions(directive)?[..] {
            [line] => (line, self.source.line_number(directive.position).string.into()),
            [line, string] => (line, string),
            _ => {
                error!(self.log, directive.position, "`#line` takes a line number, and perhaps a string number");
                return None;
            }
        };
        let to_next = u32::from(!self.language.has(feature::LINE_NAMES_THE_NEXT));
        let first = LineNumber { string: string as u32, line: (line as u32).wrapping_add(to_next) };
        self.source.renumber_after(self.lexer.position(), first);
        Some(())
    }

    fn error(&mut self, directive: Token) -> Option<()> {
        let rest = self.lexer.rest();
        let length = rest.iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count();
        error!(self.log, directive.position, "#error{}", printable(&rest[..length]));
        None
    }
}
