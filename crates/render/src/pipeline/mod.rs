//! From vertices to pixels.
//!
//! Draws are recorded in a `queue`. A `flush` runs them in two parallel phases: `vertex` and `geometry` turn chunks of
//! draws into primitives, binned by rows of tiles; then each `tile` is taken whole by one thread, which passes its
//! primitives in order through `raster` and `fragment`. Neither the chunks nor the tiles depend on the number of
//! threads, so the picture does not.

mod flush;
mod fragment;
mod geometry;
mod input;
mod layout;
mod locks;
mod queue;
mod raster;
mod renderer;
mod state;
#[cfg(test)]
mod tests;
mod tile;
mod vertex;

pub use input::*;
pub use renderer::{Renderer, Statistics};
pub use state::*;

use image::OutOfMemory;

/// `Vec::push` that reports a failed allocation.
#[inline(always)]
fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    if items.len() == items.capacity() {
        items.try_reserve(1)?;
    }
    items.push(item);
    Ok(())
}

/// Makes scratch space at least `len` long. It never shrinks, so a steady frame neither allocates nor clears it.
#[inline]
fn grow<T: bytemuck::Zeroable>(items: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    if items.len() < len {
        system::extend_zeroed(items, len - items.len())?;
    }
    Ok(())
}

fn try_collect<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut collected = Vec::new();
    items.into_iter().try_for_each(|item| try_push(&mut collected, item))?;
    Ok(collected)
}
