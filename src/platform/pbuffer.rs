//! Surfaces that nobody sees.

use std::sync::Arc;

use super::{capture, environment_settings};
use crate::gl::{Buffers, Surface, SurfaceConfig, Window};
use image::{OutOfMemory, Workers};
use render::pipeline::MAX_SIZE;

pub struct Unseen;

impl Window for Unseen {
    fn show(&mut self, _: Workers, _: &Buffers) {}
}

/// With `largest`, a size that cannot be had is reduced until it can.
pub fn pbuffer(config: SurfaceConfig, size: [usize; 2], largest: bool) -> Result<Arc<Surface>, OutOfMemory> {
    let settings = environment_settings();
    let create = |size| Surface::new(config, size, capture::watch(Unseen, &settings));
    let allowed = size.map(|side| side.min(MAX_SIZE));
    match largest {
        true => (0..=MAX_SIZE.ilog2()).find_map(|halvings| create(allowed.map(|side| side >> halvings)).ok()),
        false => (allowed == size).then(|| create(size).ok()).flatten(),
    }
    .ok_or(OutOfMemory)
}
