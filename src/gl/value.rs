//! The answer to a query, and its conversion to the type that was asked for (6.1.2).

use smallvec::SmallVec;

use super::Fixed;
use super::prelude::{GLboolean, GLdouble, GLenum, GLfixed, GLfloat, GLint, GLint64, GLuint, GLuint64};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Conversion {
    /// Booleans, integers and floats, all of which round to the nearest integer.
    Number,
    /// Names and masks, which keep their 32 bits.
    Unsigned,
    /// Tokens, which are not scaled even as fixed-point numbers.
    Token,
    /// Colours, normals and depths, which fill the range of an integer.
    Normalized,
}

/// Any number of values. Up to a matrix of them takes no allocation.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    conversion: Conversion,
    values: SmallVec<[f64; 16]>,
}

impl Value {
    fn of<T: Copy + Into<f64>>(conversion: Conversion, values: &[T]) -> Self {
        Self { conversion, values: values.iter().map(|&value| value.into()).collect() }
    }

    pub fn boolean(value: bool) -> Self {
        Self::booleans(&[value])
    }

    pub fn booleans(values: &[bool]) -> Self {
        Self::of(Conversion::Number, values)
    }

    pub fn int<T: Integer>(value: T) -> Self {
        Self::of(if T::WRAPS { Conversion::Unsigned } else { Conversion::Number }, &[value.to_f64()])
    }

    pub fn ints(values: &[GLint]) -> Self {
        Self::of(Conversion::Number, values)
    }

    pub fn unsigned(values: &[GLuint]) -> Self {
        Self::of(Conversion::Unsigned, values)
    }

    pub fn token(token: GLenum) -> Self {
        Self::tokens(&[token])
    }

    pub fn tokens(tokens: &[GLenum]) -> Self {
        Self::of(Conversion::Token, tokens)
    }

    pub fn float(value: f32) -> Self {
        Self::floats(&[value])
    }

    pub fn floats(values: &[f32]) -> Self {
        Self::of(Conversion::Number, values)
    }

    pub fn doubles(values: &[f64]) -> Self {
        Self::of(Conversion::Number, values)
    }

    pub fn normalized<T: Copy + Into<f64>>(values: &[T]) -> Self {
        Self::of(Conversion::Normalized, values)
    }

    /// `pure` is for the `Iiv` and `Iuiv` queries, which never scale.
    pub fn convert<T: FromValue>(&self, pure: bool) -> impl Iterator<Item = T> {
        self.values.iter().map(move |&value| match self.conversion {
            Conversion::Normalized if !pure => T::from_normalized(value),
            Conversion::Unsigned => T::from_unsigned(value as u32),
            Conversion::Token => T::from_token(value as GLenum),
            _ => T::from_number(value),
        })
    }
}

pub trait Integer {
    const WRAPS: bool;

    fn to_f64(self) -> f64;
}

macro_rules! integers {
    ($($kind:ty: $wraps:literal),*) => {$(
        impl Integer for $kind {
            const WRAPS: bool = $wraps;

            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

integers!(u8: false, u16: false, i32: false, u32: true, i64: false, u64: false, isize: false, usize: false);

/// A type that queries return.
pub trait FromValue: Sized {
    fn from_number(value: f64) -> Self;

    fn from_unsigned(value: u32) -> Self {
        Self::from_number(value.into())
    }

    fn from_token(token: GLenum) -> Self {
        Self::from_unsigned(token)
    }

    fn from_normalized(value: f64) -> Self {
        Self::from_number(value)
    }
}

impl FromValue for Fixed {
    fn from_number(value: f64) -> Self {
        Self(GLint::from_number(value * f64::from(Self::ONE)))
    }

    fn from_token(token: GLenum) -> Self {
        Self(token as GLfixed)
    }
}

impl FromValue for GLboolean {
    fn from_number(value: f64) -> Self {
        (value != 0.0).into()
    }
}

impl FromValue for GLint {
    fn from_number(value: f64) -> Self {
        libm::round(value) as Self
    }

    fn from_unsigned(value: u32) -> Self {
        value as Self
    }

    /// The inverse of table 2.9, truncated so that zero stays zero.
    fn from_normalized(value: f64) -> Self {
        ((f64::from(u32::MAX) * value - 1.0) / 2.0) as Self
    }
}

impl FromValue for GLuint {
    fn from_number(value: f64) -> Self {
        libm::round(value) as i64 as Self
    }
}

impl FromValue for GLint64 {
    fn from_number(value: f64) -> Self {
        libm::round(value) as Self
    }

    fn from_normalized(value: f64) -> Self {
        GLint::from_normalized(value).into()
    }
}

impl FromValue for GLuint64 {
    fn from_number(value: f64) -> Self {
        libm::round(value) as Self
    }
}

impl FromValue for GLfloat {
    fn from_number(value: f64) -> Self {
        value as Self
    }
}

impl FromValue for GLdouble {
    fn from_number(value: f64) -> Self {
        value
    }
}
