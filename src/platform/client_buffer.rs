//! A frame in plain memory: the window of native and OSMesa contexts, and the image that is sent to X.

use std::ffi::c_void;
use std::ptr::NonNull;
use std::slice;

use crate::gl::{Buffers, SurfaceConfig, Window};
use image::{Image, Layout, Packing, Transfer, Workers};
use render::pipeline::MAX_SIZE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClientBuffer {
    pub pixels: NonNull<c_void>,
    /// The memory at `pixels` holds these rows for as long as the buffer is a surface's window.
    pub layout: Layout,
}

// SAFETY: the program lends the memory to the context, on whichever thread that is current.
unsafe impl Send for ClientBuffer {}

impl ClientBuffer {
    pub fn size(&self) -> [usize; 2] {
        let [width, height, _] = self.layout.size();
        [width, height]
    }
}

impl Window for ClientBuffer {
    fn load(&mut self, workers: Workers, front: &Image) {
        // SAFETY: see `layout`.
        let bytes = unsafe { slice::from_raw_parts(self.pixels.as_ptr().cast(), self.layout.byte_len()) };
        image::unpack(workers, &self.layout, bytes, &Transfer::NONE, front.at([0; 3]));
    }

    fn show(&mut self, workers: Workers, buffers: &Buffers) {
        // SAFETY: see `layout`.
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
