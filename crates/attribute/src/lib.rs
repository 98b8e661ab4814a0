//! The attribute `#[gl(..)]`, which marks the methods of the state machine that are commands or hold rows of `glGet`.
//!
//! It leaves its method as it is. The entry points need all methods at once, so the build script of `softgl` reads the
//! attributes and writes them: start at `build/source.rs`. `docs/commands.md` describes the arguments.

use proc_macro::TokenStream;

/// Marks a method for the generator.
#[proc_macro_attribute]
pub fn gl(_arguments: TokenStream, method: TokenStream) -> TokenStream {
    method
}
