//! Tokens: their names, the features that have them, and parsing into Rust types.

use std::fmt;

use super::prelude::*;

struct Row {
    value: u16,
    /// Where the name starts in `NAMES`. A space ends it.
    name: u16,
    features: Feature,
}

include!(concat!(env!("OUT_DIR"), "/token_table.rs"));

fn row(token: GLenum) -> Option<&'static Row> {
    ROWS.binary_search_by_key(&token, |row| row.value.into()).ok().map(|index| &ROWS[index])
}

/// The versions and extensions that have a token of this value.
pub(super) fn features_of(token: GLenum) -> Option<Feature> {
    row(token).map(|row| row.features)
}

/// Displays a token by its name, or as a number if it has no distinct one.
#[derive(Clone, Copy)]
pub(crate) struct Name(pub GLenum);

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match row(self.0).and_then(|row| NAMES[row.name.into()..].split(' ').next()) {
            Some(name) => formatter.write_str(name),
            None => write!(formatter, "{:#06x}", self.0),
        }
    }
}

/// A Rust type whose values stand for tokens. [`tokens!`] implements it.
pub(crate) trait Token: Copy {
    /// Every token, and its name without `GL_`.
    const TOKENS: &[(GLenum, &str)];

    fn from_token(token: GLenum) -> Option<Self>;
    fn token(self) -> GLenum;
}

/// Implements [`Token`] from pairs of a token's name and a unit variant.
macro_rules! tokens {
    ($kind:ty { $($token:ident => $variant:ident),+ $(,)? }) => {
        impl $crate::gl::prelude::Token for $kind {
            const TOKENS: &[(u32, &str)] = &[$(($crate::gl::$token, stringify!($token))),+];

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
        }
    };
}

pub(crate) use tokens;

impl Context {
    /// Parses a token that this context has. `what` names the argument in the explanation.
    #[inline]
    pub(crate) fn parse<T: Token>(&self, what: &str, token: GLenum) -> Result<T> {
        T::from_token(token).filter(|_| self.knows(token)).ok_or_else(|| self.not_among(what, token, T::TOKENS))
    }

    #[cold]
    fn not_among(&self, what: &str, token: GLenum, allowed: &[(GLenum, &str)]) -> Error {
        let known = allowed.iter().filter(|(token, _)| self.knows(*token));
        let names: Vec<_> = known.map(|(_, name)| *name).collect();
        error!(INVALID_ENUM, "{what} is {}, but must be one of GL_{}", Name(token), names.join(", GL_"))
    }
}
