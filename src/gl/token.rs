//! Tokens: their names, the features that have them, and parsing into Rust types.

use std::fmt;

use super::Requirement;
use super::prelude::{Context, Error, Feature, GLenum, Result, error};

include!(concat!(env!("OUT_DIR"), "/token_table.rs"));

/// The versions and extensions that have each token.
#[expect(non_upper_case_globals, dead_code, reason = "they are the registry's, whether used or not")]
pub(super) mod features_of {
    use crate::gl::Feature;

    include!(concat!(env!("OUT_DIR"), "/token_features.rs"));
}

/// What a context needs to know a value in any use. Every context knows a value that has no distinct name.
#[inline]
pub(super) fn requirement_of(token: GLenum) -> Requirement {
    let page = PAGE_NUMBERS.get(token as usize / 256).copied().unwrap_or(0);
    Requirement(PAGES[usize::from(page)][token as usize % 256])
}

fn name_of(token: GLenum) -> Option<&'static str> {
    let row = NAME_STARTS.binary_search_by_key(&token, |&(value, _)| value.into()).ok()?;
    NAMES[NAME_STARTS[row].1.into()..].split(' ').next()
}

/// Displays a token by its name, or as a number if it has no distinct one.
#[derive(Clone, Copy)]
pub(crate) struct Name(pub GLenum);

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match name_of(self.0) {
            Some(name) => formatter.write_str(name),
            None => write!(formatter, "{:#06x}", self.0),
        }
    }
}

/// A Rust type whose values stand for tokens. [`tokens!`] implements it.
pub(crate) trait Token: Copy {
    /// Every token, its name without `GL_`, and the features that have it in this use.
    const TOKENS: &[(GLenum, &str, Feature)];

    fn from_token(token: GLenum) -> Option<Self>;
    fn token(self) -> GLenum;
    fn features(self) -> Feature;
}

/// The features of a row in a table of tokens: those in its parentheses, or else all that have the token.
macro_rules! row_features {
    ($token:ident) => {
        $crate::gl::token::features_of::$token
    };
    ($token:ident ($first:ident $(| $other:ident)*)) => {
        const { $crate::gl::Feature::$first$(.or($crate::gl::Feature::$other))* }
    };
}

/// Implements [`Token`] from rows `TOKEN => Variant`. Where this use of a token comes with other features than the
/// token itself, the row is `TOKEN(VERSION_1_4 | EXT_name) => Variant`.
macro_rules! tokens {
    ($kind:ty { $($token:ident $(($($feature:ident)|+))? => $variant:ident),+ $(,)? }) => {
        impl $crate::gl::token::Token for $kind {
            const TOKENS: &[(u32, &str, $crate::gl::Feature)] = &[$((
                $crate::gl::$token,
                stringify!($token),
                $crate::gl::token::row_features!($token $(($($feature)|+))?),
            )),+];

            #[inline]
            fn from_token(token: u32) -> Option<Self> {
                match token {
                    $($crate::gl::$token => Some(Self::$variant),)+
                    _ => None,
                }
            }

            #[inline]
            fn token(self) -> u32 {
                match self {
                    $(Self::$variant => $crate::gl::$token,)+
                }
            }

            #[inline]
            fn features(self) -> $crate::gl::Feature {
                match self {
                    $(Self::$variant => $crate::gl::token::row_features!($token $(($($feature)|+))?),)+
                }
            }
        }
    };
}

pub(crate) use {row_features, tokens};

impl Context {
    /// Parses a token that this context has in this use. `what` names the argument in the explanation.
    #[inline]
    pub(crate) fn parse<T: Token>(&self, what: &str, token: GLenum) -> Result<T> {
        let parsed = T::from_token(token).filter(|parsed| self.has(parsed.features()));
        parsed.ok_or_else(|| self.not_among(what, token, T::TOKENS))
    }

    #[cold]
    fn not_among(&self, what: &str, token: GLenum, rows: &[(GLenum, &str, Feature)]) -> Error {
        let names: Vec<_> = rows.iter().filter(|row| self.has(row.2)).map(|row| row.1).collect();
        let names = names.join(", GL_");
        match rows.iter().find(|row| row.0 == token) {
            Some(&(_, name, needs)) => {
                error!(INVALID_ENUM, "{what} is GL_{name}, which {}: use GL_{names}", self.lack_of(needs))
            }
            None => error!(INVALID_ENUM, "{what} is {}, but must be one of GL_{names}", Name(token)),
        }
    }
}
