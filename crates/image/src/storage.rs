//! The one storage type behind texture levels, renderbuffers and window buffers.
//!
//! Every format is kept as plain rows, bottom row first, of one of three cells: a word of four bytes, four words of
//! `f32`, or a word of depth. That spends memory on narrow formats, and in return the sampler and the tiles have one
//! fast path each, and a texture can be drawn to and sampled with no conversion in between.

use std::sync::atomic::{AtomicU64, Ordering};

use bytemuck::allocation::try_zeroed_vec;
use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::words::{OutOfMemory, Words};
use simd::saturate;

/// The base internal format (table 3.15).
///
/// Luminance and intensity are stored as red. A component that the format lacks may hold anything, so every reader
/// goes through [`Channels::sampled`] or its like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Red,
    Rg,
    Rgb,
    Rgba,
    Depth,
    DepthStencil,
    Stencil,
}

/// Where one component of a colour comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Channels {
    /// The colour that a texture lookup makes of the stored components. Depth counts as luminance.
    pub const fn sampled(self) -> [Component; 4] {
        use Component::{Alpha, Blue, Green, One, Red, Zero};
        match self {
            Self::Alpha => [Zero, Zero, Zero, Alpha],
            Self::Luminance | Self::Depth | Self::DepthStencil | Self::Stencil => [Red, Red, Red, One],
            Self::LuminanceAlpha => [Red, Red, Red, Alpha],
            Self::Intensity => [Red; 4],
            Self::Red => [Red, Zero, Zero, One],
            Self::Rg => [Red, Green, Zero, One],
            Self::Rgb => [Red, Green, Blue, One],
            Self::Rgba => [Red, Green, Blue, Alpha],
        }
    }

    pub const fn has_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    pub const fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub const fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }
}

/// The values that a component can take, and with them the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// One word, red in the low byte. Also the encoding of a stencil-only image, which has no words.
    Unorm8,
    /// As `Unorm8`, with red, green and blue on the sRGB curve.
    Srgb8,
    /// Colour: four `f32`, each the nearest to `k / 65535`. Depth: the integer `k`.
    Unorm16,
    /// Depth only: an integer up to 2²⁴ - 1.
    Unorm24,
    /// Four `f32`, each exact in half precision.
    Half,
    /// Colour: four `f32`. Depth: the bits of one `f32` in 0 to 1, never -0, so they order as integers.
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub channels: Channels,
    pub encoding: Encoding,
}

impl Format {
    pub const fn new(channels: Channels, encoding: Encoding) -> Self {
        Self { channels, encoding }
    }

    /// Words of [`Pixels::words`] in one pixel.
    pub const fn words(self) -> usize {
        match (self.channels, self.encoding) {
            (Channels::Stencil, _) => 0,
            (Channels::Depth | Channels::DepthStencil, _) | (_, Encoding::Unorm8 | Encoding::Srgb8) => 1,
            _ => 4,
        }
    }

    pub const fn is_float(self) -> bool {
        matches!(self.encoding, Encoding::Half | Encoding::Float)
    }

    /// The stored word of depth 1, or `None` where depth is a float.
    pub const fn depth_scale(self) -> Option<f32> {
        match self.encoding {
            Encoding::Unorm16 => Some(65535.0),
            Encoding::Unorm24 => Some(16_777_215.0),
            _ => None,
        }
    }

    /// The stored word for a depth, which is first clamped to 0 to 1.
    pub fn encode_depth(self, depth: f32) -> u32 {
        let depth = saturate(depth);
        match self.depth_scale() {
            Some(scale) => (depth * scale).round_ties_even() as u32,
            None => depth.to_bits(),
        }
    }
}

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

/// The contents of an image. Pixel `(x, y, layer)` is number `(layer * height + y) * width + x` in both planes.
#[derive(Debug, Default)]
pub struct Pixels {
    /// Colour or depth, followed by a few spare words for the sampler's loads.
    pub words: Words,
    /// Eight bits of stencil a pixel, or nothing.
    pub stencil: Vec<u8>,
}

/// A block of pixels whose size and format never change. Redefining a texture level makes a new image, so queued
/// draws keep the old one.
#[derive(Debug)]
pub struct Image {
    pub format: Format,
    pub width: usize,
    pub height: usize,
    /// The slices of a 3D texture, or the sample planes of a multisample buffer.
    pub layers: usize,
    /// 1, or [`Image::SAMPLES`] with one layer for each sample.
    pub samples: usize,
    pixels: RwLock<Pixels>,
    revision: AtomicU64,
}

impl Image {
    /// The sampler loads a texel together with its right neighbour, even the last one.
    pub(super) const SLACK: usize = 4;
    /// Samples a pixel in a multisample image.
    pub const SAMPLES: usize = 4;

    /// An image of zeros. The system commits its pages as they are written.
    pub fn new(format: Format, width: usize, height: usize, layers: usize) -> Result<Self, OutOfMemory> {
        let count = width.checked_mul(height).and_then(|area| area.checked_mul(layers)).ok_or(OutOfMemory)?;
        // The sampler addresses words with 31 bits.
        let words = count.checked_mul(format.words()).filter(|&words| words <= 1 << 30).ok_or(OutOfMemory)?;
        let pixels = Pixels {
            words: Words::zeroed(words + Self::SLACK)?,
            stencil: try_zeroed_vec(if format.channels.has_stencil() { count } else { 0 }).map_err(|()| OutOfMemory)?,
        };
        Ok(Self { format, width, height, layers, samples: 1, pixels: RwLock::new(pixels), revision: AtomicU64::new(0) })
    }

    /// A buffer to draw to, with [`Image::SAMPLES`] samples a pixel if `multisample`.
    pub fn buffer(format: Format, width: usize, height: usize, multisample: bool) -> Result<Self, OutOfMemory> {
        let samples = if multisample { Self::SAMPLES } else { 1 };
        Ok(Self { samples, ..Self::new(format, width, height, samples)? })
    }

    /// The contents as they are now: queued draws to the image must have been flushed.
    /// Whoever holds several images at once locks them in order of address.
    pub fn read(&self) -> RwLockReadGuard<'_, Pixels> {
        self.pixels.read()
    }

    /// As [`Image::read`]; queued draws that sample the image must have been flushed too.
    pub fn write(&self) -> RwLockWriteGuard<'_, Pixels> {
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
