//! Stand-ins for topics that are about to arrive. Each part goes, with its field, when its topic does.

use std::sync::Arc;

use crate::gl::prelude::*;

// Buffers and the raster position.
pub(crate) enum Buffer {}
impl Buffer {
    pub fn contents(&self) -> Result<Arc<Vec<u8>>> {
        match *self {}
    }
    pub fn modify<R>(&self, _: &mut crate::pipeline::Renderer, _: impl FnOnce(&mut [u8]) -> R) -> Result<R> {
        match *self {}
    }
}
#[derive(Default)]
pub(crate) struct Buffers {
    pub pixel_pack: Option<Arc<Buffer>>,
    pub pixel_unpack: Option<Arc<Buffer>>,
}
#[derive(Default)]
pub(crate) struct RasterPosition {
    pub valid: bool,
    pub vertex: crate::pipeline::WindowVertex,
}
impl Context {
    pub(crate) fn capture_pixels(&mut self, _: GLenum) -> bool {
        false
    }
    pub(crate) fn debug_warning(&mut self, _: std::fmt::Arguments) {}
    pub(crate) fn is_rendering(&self) -> bool {
        true
    }
}
