//! Pixels at rest: formats, storage and conversion.

mod storage;

pub use storage::{Channels, Component, Encoding, Format, Image, OutOfMemory, Pixels, Rect};
