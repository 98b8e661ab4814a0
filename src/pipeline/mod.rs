//! From vertices to pixels.

mod input;
mod renderer;
mod state;

pub use input::*;
pub use renderer::{Renderer, Statistics};
pub use state::*;
