//! Surfaces that nobody sees.

use std::sync::Arc;

use super::{capture, environment_settings};
use crate::gl::{Buffers, Surface, SurfaceConfig, Window};
use image::{OutOfMemory, Workers};
use render::pipeline::MAX_SIZE;

pub struct Unseen;

impl Window for Unseen {
    fn show(&self, _: Workers, _: &Buffers) {}
}

/// [`Surface::new`] or [`Surface::unswapped`].
type Constructor = fn(SurfaceConfig, [usize; 2], Arc<dyn Window>) -> Result<Arc<Surface>, OutOfMemory>;

/// With `largest`, a size that cannot be had is reduced until it can.
pub fn pbuffer(
    make: Constructor,
    config: SurfaceConfig,
    size: [usize; 2],
    largest: bool,
) -> Result<Arc<Surface>, OutOfMemory> {
    let settings = environment_settings();
    let create = |size| make(config, size, capture::watch(Unseen, &settings));
    let allowed = size.map(|side| side.min(MAX_SIZE));
    match largest {
        true => (0..=MAX_SIZE.ilog2()).find_map(|halvings| create(allowed.map(|side| side >> halvings)).ok()),
        false => (allowed == size).then(|| create(size).ok()).flatten(),
    }
    .ok_or(OutOfMemory)
}
