//! Pixel rectangles and bitmaps (3.6, 3.7 and 4.3), and the way that any image enters or leaves the GL.

mod client;
mod copy;
mod direct;
mod draw;
mod memory;
mod modes;
mod read;
mod readback;

pub(crate) use client::Client;
pub(crate) use modes::{PixelMode, PixelStores, SavedPixelMode};
pub(crate) use readback::{ReadbackObserver, Region};

use crate::gl::prelude::{GLsizei, Result, ensure};

/// The width and height of a rectangle, which must not be negative.
fn rectangle_size([width, height]: [GLsizei; 2]) -> Result<[usize; 2]> {
    ensure!(width >= 0 && height >= 0, INVALID_VALUE, "the size is {width} by {height}, but must not be negative");
    Ok([width as usize, height as usize])
}
