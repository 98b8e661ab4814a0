//! The entry points that work on an initialized display, by topic.

pub mod config;
pub mod context;
pub mod image;
pub mod surface;
pub mod sync;
