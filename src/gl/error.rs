//! Errors (2.5). Each carries its explanation, which is built only on failure.

use std::collections::TryReserveError;
use std::fmt::{self, Write};
use std::sync::Arc;

use super::prelude::{Context, GLenum, Name, gl};
use image::OutOfMemory;

pub type Result<T = ()> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Error {
    code: GLenum,
    /// Empty when there was no memory for it.
    explanation: String,
}

impl Error {
    /// The room that is reserved for an explanation, so that a lack of memory cannot abort in the middle of one.
    const USUAL_LENGTH: usize = 512;

    #[cold]
    #[inline(never)]
    pub fn new(code: GLenum, text: fmt::Arguments) -> Self {
        let mut explanation = String::new();
        if explanation.try_reserve(Self::USUAL_LENGTH).is_ok() && explanation.write_fmt(text).is_err() {
            explanation.clear();
        }
        Self { code, explanation }
    }

    #[cold]
    pub fn bad_enum(what: &str, token: GLenum) -> Self {
        error!(INVALID_ENUM, "{what} cannot be {}", Name(token))
    }

    pub fn code(&self) -> GLenum {
        self.code
    }

    pub fn explanation(&self) -> &str {
        if self.explanation.is_empty() { "there is not enough memory" } else { &self.explanation }
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self { code: gl::OUT_OF_MEMORY, explanation: String::new() }
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        OutOfMemory.into()
    }
}

/// An [`Error`] from the name of its code and a format string.
macro_rules! error {
    ($code:ident, $($text:tt)+) => {
        $crate::gl::Error::new($crate::gl::$code, format_args!($($text)+))
    };
}

macro_rules! bail {
    ($($error:tt)+) => {
        return Err($crate::gl::prelude::error!($($error)+))
    };
}

/// Fails unless the condition holds, so a comparison with NaN fails.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => $crate::gl::prelude::bail!($($error)+),
        }
    };
}

pub(crate) use {bail, ensure, error};

/// A copy of data whose size the program chose.
pub fn try_copy<T: Copy>(data: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(data.len())?;
    copy.extend_from_slice(data);
    Ok(copy)
}

/// Shares a new object, unless that would leave the heap all but full.
///
/// `Arc::new` and the other small allocations of fixed size abort when they fail, and have no stable form that does
/// not. Refusing objects a little early keeps room for them, so that a program can go on drawing with what it has.
pub fn try_arc<T>(value: T) -> Result<Arc<T>> {
    /// Small enough for allocators to take from their heap and put back, with no system call.
    const HEADROOM: usize = 48 << 10;
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(HEADROOM)?;
    drop(std::hint::black_box(probe));
    Ok(Arc::new(value))
}

impl Context {
    /// Records an error. The first one stays until it is read.
    #[cold]
    #[inline(never)]
    pub(crate) fn report(&mut self, command: &'static str, error: Error) {
        if self.error == gl::NO_ERROR {
            self.error = error.code;
        }
        self.debug_error(command, &error);
    }

    #[gl("GetError")]
    pub(crate) fn get_error(&mut self) -> GLenum {
        if self.renderer.take_out_of_memory() {
            self.report("a queued draw", OutOfMemory.into());
        }
        std::mem::replace(&mut self.error, gl::NO_ERROR)
    }
}
