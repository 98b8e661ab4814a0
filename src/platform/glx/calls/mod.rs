//! The entry points, by topic. They turn C arguments into calls on the files above.
//!
//! Every one is unsafe in the same way: its `Display` is open, and its other pointers are as GLX requires.

pub mod config;
pub mod context;
pub mod current;
pub mod drawable;
pub mod renderer;
