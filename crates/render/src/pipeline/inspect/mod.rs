//! Finds out what will become of a draw, before it is drawn.
//!
//! The kernels count nothing for this. An [`Inspector`] runs the draw again and again as a *trial*: on images of its own,
//! with some stages left out, and under a counter of samples. So it costs nothing while it is not used, and the
//! picture, the queries and the statistics do not change when it is.
//!
//! - `primitives` takes the clip coordinates of a draw, and sorts its primitives by what stops them.
//! - `fragments` adds the fragment stages one at a time, and catches a fragment as it arrives at the tests.
//! - `checks` runs shaders that look for undefined behaviour.
//! - `view` reads the renderer's state and pixels, and `scratch` has the images of the trials.

mod checks;
mod fragments;
mod primitives;
mod scratch;
mod view;

use std::ops::{AddAssign, Index, IndexMut};
use std::sync::Arc;

pub use self::fragments::{Arrival, Fragments};
pub use self::primitives::{ClipPlane, LostVertex, Primitives};
use self::scratch::Scratch;
pub use self::view::{EmptySlots, Stored, TextureUse};
use super::input::{Draw, PixelRect};
use super::renderer::Renderer;
use crate::shader::Executable;
use image::OutOfMemory;

type Result<T> = std::result::Result<T, OutOfMemory>;

/// What is inspected, with the renderer's present state.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Draw(&'a Draw<'a>),
    Pixels(&'a PixelRect),
}

impl Subject<'_> {
    fn draw(self, renderer: &mut Renderer) -> Result<()> {
        match self {
            Self::Draw(draw) => renderer.draw(draw),
            Self::Pixels(rect) => renderer.draw_pixels(rect.clone()),
        }
    }
}

/// What can stop a primitive or a fragment, in the order of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Loss {
    NotFinite,
    /// Wholly beyond the near or the far plane, or one of the user's.
    Clipped,
    /// Wholly beside the viewport, or the framebuffer.
    Outside,
    NoArea,
    Culled,
    Scissor,
    Discard,
    /// The alpha test, and alpha to coverage.
    Alpha,
    Stencil,
    Depth,
    /// It passed all tests, but no colour is written.
    Mask,
}

impl Loss {
    pub const OF_PRIMITIVES: [Self; 5] = [Self::NotFinite, Self::Clipped, Self::Outside, Self::NoArea, Self::Culled];
    pub const OF_FRAGMENTS: [Self; 6] =
        [Self::Scissor, Self::Discard, Self::Alpha, Self::Stencil, Self::Depth, Self::Mask];
}

/// A count for each [`Loss`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Losses([u64; Loss::Mask as usize + 1]);

impl Index<Loss> for Losses {
    type Output = u64;

    fn index(&self, loss: Loss) -> &u64 {
        &self.0[loss as usize]
    }
}

impl IndexMut<Loss> for Losses {
    fn index_mut(&mut self, loss: Loss) -> &mut u64 {
        &mut self.0[loss as usize]
    }
}

impl AddAssign for Losses {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, count)| *sum += count);
    }
}

/// What trials keep from one to the next.
#[derive(Default)]
pub struct Inspector {
    scratch: Scratch,
    /// Stands in for the fixed-function vertex stage, whose clip coordinates cannot be recorded.
    fixed_transform: Option<Arc<Executable>>,
}
