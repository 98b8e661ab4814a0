//! A frame in plain memory: the window of native and OSMesa contexts.

use std::ffi::c_void;
use std::ptr::NonNull;
use std::slice;

use crate::gl::{Buffers, Load, SurfaceConfig, Window};
use image::{Image, Layout, Packing, Transfer, Workers};
use render::pipeline::MAX_SIZE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClientBuffer {
    pixels: NonNull<c_void>,
    layout: Layout,
}

// SAFETY: the program lends the memory to the context, on whichever thread that is current.
unsafe impl Send for ClientBuffer {}
// SAFETY: by the promise to `new`, no two threads use the memory at once.
unsafe impl Sync for ClientBuffer {}

impl ClientBuffer {
    /// # Safety
    /// Whenever the buffer or a copy of it is loaded or shown, `pixels` leads to the writable rows of `layout`, and
    /// nothing else uses them. That holds for a window of the one context to which the program has lent the memory.
    pub unsafe fn new(pixels: NonNull<c_void>, layout: Layout) -> Self {
        Self { pixels, layout }
    }

    pub fn pixels(&self) -> NonNull<c_void> {
        self.pixels
    }

    pub fn size(&self) -> [usize; 2] {
        let [width, height, _] = self.layout.size();
        [width, height]
    }
}

impl Window for ClientBuffer {
    fn load(&self, workers: Workers, front: &Image, _: Load) -> bool {
        // SAFETY: the promise to `new`.
        let bytes = unsafe { slice::from_raw_parts(self.pixels.as_ptr().cast(), self.layout.byte_len()) };
        image::unpack(workers, &self.layout, bytes, &Transfer::NONE, front.at([0; 3]));
        true
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        // SAFETY: the promise to `new`.
        let bytes = unsafe { slice::from_raw_parts_mut(self.pixels.as_ptr().cast(), self.layout.byte_len()) };
        image::pack(workers, buffers.front.at([0; 3]), &Packing::RAW, &self.layout, bytes);
    }
}

/// The size of a frame, if it is one that we can draw.
pub fn frame_size(width: i32, height: i32) -> Option<[usize; 2]> {
    let side = |side| usize::try_from(side).ok().filter(|side| (1..=MAX_SIZE).contains(side));
    Some([side(width)?, side(height)?])
}

/// A config with our nearest to the ancillary buffers that a program asks for.
pub fn config_with_bits(depth: i32, stencil: i32, accum: i32) -> SurfaceConfig {
    SurfaceConfig {
        depth_bits: match depth {
            ..=0 => 0,
            1..=16 if stencil <= 0 => 16,
            _ => 24,
        },
        stencil_bits: if stencil > 0 { 8 } else { 0 },
        accum_bits: if accum > 0 { 16 } else { 0 },
        ..SurfaceConfig::PLAIN
    }
}
