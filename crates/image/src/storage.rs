//! The one storage type behind texture levels, renderbuffers and window buffers.
//!
//! An image is plain rows of cells, bottom row first, so a texture can be drawn to and sampled with no conversion in
//! between.

use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::{Mutex, RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::changes::{ChangeLog, Snapshot};
use super::deferred::SmallForm;
use super::words::{Bytes, OutOfMemory, Words};
use super::{Compression, Format};

/// The pixels from `x0`, `y0` up to but not including `x1`, `y1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Rect {
    pub const EVERYTHING: Rect = Rect { x0: i32::MIN, y0: i32::MIN, x1: i32::MAX, y1: i32::MAX };

    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x0: x, y0: y, x1: x.saturating_add(width), y1: y.saturating_add(height) }
    }

    #[inline]
    pub fn intersect(self, other: Rect) -> Rect {
        Rect {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        }
    }

    /// The least rectangle around two that are not empty.
    pub fn union(self, other: Rect) -> Rect {
        Rect {
            x0: self.x0.min(other.x0),
            y0: self.y0.min(other.y0),
            x1: self.x1.max(other.x1),
            y1: self.y1.max(other.y1),
        }
    }

    /// The first column and row of a rectangle that lies within an image.
    pub const fn corner(self) -> [usize; 2] {
        [self.x0 as usize, self.y0 as usize]
    }

    /// The width and height, which are 0 if it is empty.
    pub const fn size(self) -> [usize; 2] {
        if self.is_empty() { [0; 2] } else { [self.x0.abs_diff(self.x1) as usize, self.y0.abs_diff(self.y1) as usize] }
    }

    /// The same pixels, counted from another corner.
    #[inline]
    pub const fn relative_to(self, [x, y]: [i32; 2]) -> Rect {
        Rect {
            x0: self.x0.saturating_sub(x),
            y0: self.y0.saturating_sub(y),
            x1: self.x1.saturating_sub(x),
            y1: self.y1.saturating_sub(y),
        }
    }

    #[inline]
    pub const fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }
}

/// The contents of an image. A sample is number `((layer * samples + sample) * height + y) * width + x` in both planes.
#[derive(Debug, Default)]
pub struct Pixels {
    /// The cells of colour or depth, followed by a few spare words for the sampler's loads.
    pub words: Words,
    /// Eight bits of stencil a pixel, or nothing.
    pub stencil: Bytes,
    /// Empty until a draw both reads the image and writes it.
    pub snapshot: Snapshot,
    pub(super) log: Mutex<ChangeLog>,
    pub(super) small: SmallForm,
}

/// A block of pixels whose size and format never change. Redefining a texture level makes a new image, so queued
/// draws keep the old one.
#[derive(Debug)]
pub struct Image {
    pub format: Format,
    pub width: usize,
    pub height: usize,
    /// The slices of a 3D texture, or the layers of a 2D array.
    pub layers: usize,
    /// 1 or [`Image::SAMPLES`].
    pub samples: usize,
    /// The blocks that it keeps beside its cells, which are what they decode to.
    pub compression: Option<Compression>,
    pub(super) pixels: RwLock<Pixels>,
    revision: AtomicU64,
}

impl Image {
    /// The sampler loads a texel together with its right neighbour, even the last one.
    pub(super) const SLACK: usize = 4;
    /// Samples a pixel in a multisample image.
    pub const SAMPLES: usize = 4;

    /// An image of zeros. The system commits its pages as they are written.
    pub fn new(format: Format, width: usize, height: usize, layers: usize) -> Result<Self, OutOfMemory> {
        Self::with_samples(format, [width, height, layers], false)
    }

    /// A buffer to draw to, with [`Image::SAMPLES`] samples a pixel if `multisample`.
    pub fn buffer(format: Format, width: usize, height: usize, multisample: bool) -> Result<Self, OutOfMemory> {
        Self::with_samples(format, [width, height, 1], multisample)
    }

    pub fn with_samples(format: Format, size: [usize; 3], multisample: bool) -> Result<Self, OutOfMemory> {
        let [width, height, layers] = size;
        let samples = if multisample { Self::SAMPLES } else { 1 };
        let count = size.into_iter().try_fold(samples, usize::checked_mul).ok_or(OutOfMemory)?;
        let words = count.checked_mul(format.cell_bytes()).ok_or(OutOfMemory)?.div_ceil(4);
        // The sampler addresses words with 31 bits.
        if words > 1 << 30 {
            return Err(OutOfMemory);
        }
        let stencil = if format.channels.has_stencil() { Bytes::zeroed(count, Self::SLACK)? } else { Bytes::default() };
        let pixels = RwLock::new(Pixels { words: Words::zeroed(words + Self::SLACK)?, stencil, ..Pixels::default() });
        Ok(Self { format, width, height, layers, samples, compression: None, pixels, revision: AtomicU64::new(0) })
    }

    /// An image whose cells and blocks are zeros.
    pub fn compressed(format: Format, compression: Compression, size: [usize; 3]) -> Result<Self, OutOfMemory> {
        let mut image = Self::with_samples(format, size, false)?;
        image.pixels.get_mut().small.blocks = Bytes::zeroed(compression.byte_len(size), 0)?;
        Ok(Self { compression: Some(compression), ..image })
    }

    /// The size of its cells together.
    pub fn bytes(&self) -> usize {
        self.width * self.height * self.layers * self.samples * self.format.cell_bytes()
    }

    /// The contents as they are now: queued draws to the image must have been flushed.
    /// Whoever holds several images at once locks them in order of address.
    pub fn read(&self) -> RwLockReadGuard<'_, Pixels> {
        let pixels = self.pixels.read();
        if !pixels.small.is_pending() {
            return pixels;
        }
        drop(pixels);
        let mut pixels = self.pixels.write();
        pixels.complete();
        RwLockWriteGuard::downgrade(pixels)
    }

    /// Copies out all the blocks of a compressed image.
    pub fn read_blocks(&self, to: &mut [u8]) {
        system::copy_bytes(&self.pixels.read().small.blocks, to);
    }

    /// As [`Image::read`]; queued draws that sample the image must have been flushed too.
    pub fn write(&self) -> RwLockWriteGuard<'_, Pixels> {
        let mut pixels = self.write_parts();
        pixels.log.get_mut().note_everything();
        pixels
    }

    /// As [`Image::write`], for a caller that tells [`Pixels::note_change`] of all that it changes.
    pub fn write_parts(&self) -> RwLockWriteGuard<'_, Pixels> {
        let mut pixels = self.write_incomplete();
        pixels.complete();
        pixels
    }

    /// As [`Image::write_parts`], for a caller that sees to any pending upload.
    pub(super) fn write_incomplete(&self) -> RwLockWriteGuard<'_, Pixels> {
        let pixels = self.pixels.write();
        self.revision.fetch_add(1, Ordering::Relaxed);
        pixels
    }

    /// How often the image has been locked for writing: while this stays the same, so do the contents.
    pub fn revision(&self) -> u64 {
        self.revision.load(Ordering::Relaxed)
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0, 0, self.width as i32, self.height as i32)
    }
}
