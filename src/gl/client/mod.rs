//! The program's memory, as commands receive it.
//!
//! The program promises that the memory which a command is defined to touch is valid until the command returns. Each
//! type here borrows for that long, so no method can keep it.
//!
//! - Where the other arguments say how much memory that is, a `bounded` type holds the length, and is safe to use.
//! - Where the state decides, the command takes a [`ClientPtr`]. Following that is `unsafe`, and so is the command.
//! - A pointer that the specification has us keep becomes a [`KeptPtr`].

#![expect(unsafe_code, reason = "the program's pointers are followed here")]

mod bounded;
mod pointer;

pub use bounded::{InArray, InText, InTexts, OutArray, OutBytes, OutText, OutValue};
pub use pointer::{ClientPtr, KeptPtr};
