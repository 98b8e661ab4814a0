//! A frame in plain memory: the window of native and OSMesa contexts.

use std::ffi::c_void;
use std::ptr::NonNull;
use std::slice;

use parking_lot::Mutex;

use crate::gl::{Buffers, Load, SurfaceConfig, Window};
use image::{Bookmark, Image, Layout, Transfer, Workers};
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

/// The window of a [`ClientBuffer`]. It writes only the parts of the frame in which the picture has changed.
pub struct ClientWindow {
    buffer: ClientBuffer,
    written: Mutex<Written>,
}

/// What a frame was left with.
#[derive(Clone, Copy, Default)]
struct Written {
    bookmark: Bookmark,
    fingerprint: u64,
}

impl ClientWindow {
    pub fn new(buffer: ClientBuffer) -> Self {
        Self { buffer, written: Mutex::default() }
    }
}

/// A hash of some pixels from all over a frame. It tells when the program has worked on the frame as a whole, by
/// clearing it or turning it over, and expects the whole picture back.
fn fingerprint(layout: &Layout, bytes: &[u8]) -> u64 {
    const SAMPLES: usize = 64;
    /// It shares no factor with the number of samples, so each lies in a column of its own, far from the last.
    const COLUMN_STEP: usize = 39;
    let [width, height, _] = layout.size();
    let middle = |part: usize, side: usize| (2 * part + 1) * side / (2 * SAMPLES);
    let pixel = |sample| layout.pixel(bytes, middle(sample * COLUMN_STEP % SAMPLES, width), middle(sample, height));
    (0..SAMPLES).flat_map(pixel).fold(0, |hash, &byte| hash.wrapping_mul(263).wrapping_add(byte.into()))
}

impl Window for ClientWindow {
    fn load(&self, workers: Workers, front: &Image, _: Load) -> bool {
        let ClientBuffer { pixels, layout } = &self.buffer;
        // SAFETY: the promise to `ClientBuffer::new`.
        let bytes = unsafe { slice::from_raw_parts(pixels.as_ptr().cast(), layout.byte_len()) };
        image::unpack(workers, layout, bytes, &Transfer::NONE, front.at([0; 3]));
        true
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        let ClientBuffer { pixels, layout } = &self.buffer;
        // SAFETY: the promise to `ClientBuffer::new`.
        let bytes = unsafe { slice::from_raw_parts_mut(pixels.as_ptr().cast(), layout.byte_len()) };
        let written = *self.written.lock();
        let is_intact = written.fingerprint == fingerprint(layout, bytes);
        let mut bookmark = if is_intact { written.bookmark } else { Bookmark::default() };
        for area in buffers.front.changed_areas(&mut bookmark) {
            image::pack_area(workers, &buffers.front, area, layout, bytes);
        }
        *self.written.lock() = Written { bookmark, fingerprint: fingerprint(layout, bytes) };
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
