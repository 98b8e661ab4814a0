//! Walking a block of pixels in spans short enough to stay in the first-level cache, on several threads if it is large.

use std::ops::Range;

use super::{Image, Pixels};
use simd::Level;
use system::FloatGuard;
use system::pool;

/// The most pixels in a span.
pub(super) const SPAN: usize = 256;

/// The pixels that a thread takes at a time. Work of a few pieces is not worth waking a thread for.
const PIECE: usize = 1 << 15;
const LEAST_PIECES_TO_SHARE: usize = 4;

/// What an operation may use of the machine.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    pub level: Level,
    pub threads: usize,
}

/// One of the kinds of value that a pixel can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    Color,
    Depth,
    Stencil,
}

/// The first corner of a block that lies within an image. Where the image is one row high, its layers may also be taken
/// as rows, which is how a program sees a 1D array.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub image: &'a Image,
    /// Column, row and layer.
    pub origin: [usize; 3],
}

impl Image {
    pub const fn at(&self, origin: [usize; 3]) -> Place<'_> {
        Place { image: self, origin }
    }

    pub const fn has(&self, plane: Plane) -> bool {
        match plane {
            Plane::Color => self.format.channels.has_color(),
            Plane::Depth => self.format.channels.has_depth(),
            Plane::Stencil => self.format.channels.has_stencil(),
        }
    }

    /// Calls `work` with `source` locked for reading and this other image for writing.
    pub(super) fn write_from(&self, source: &Image, work: impl FnOnce(&Pixels, &mut Pixels)) {
        if std::ptr::from_ref(source) < std::ptr::from_ref(self) {
            let source = source.read();
            work(&source, &mut self.write());
        } else {
            let mut target = self.write();
            work(&source.read(), &mut target);
        }
    }
}

/// Pixels side by side, counted from the corner of the block being walked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub x: usize,
    pub y: usize,
    pub z: usize,
    pub len: usize,
}

impl Span {
    pub fn columns(self) -> Range<usize> {
        self.x..self.x + self.len
    }
}

/// Room for one span at each stage of a conversion.
pub(super) struct SpanBuffers {
    /// Pixels in the wide form, or the program's bytes.
    pub words: [u32; 4 * SPAN],
    pub colors: [[f32; 4]; SPAN],
    /// Of the colours under a filter.
    pub sums: [[f32; 4]; SPAN],
    /// Elements, depths or indices: `f64` holds every 32-bit integer.
    pub values: [f64; 4 * SPAN],
}

/// Fills the items of one span.
pub(super) type SpanWork<'a, T> = &'a (dyn Fn(Span, &mut [T], &mut SpanBuffers) + Sync);

impl Workers {
    /// Calls `work` for each span of `height` rows of `width` pixels, with the items from the start of its row.
    /// The rows begin `stride` items apart, and `items` ends with the last.
    pub(super) fn rows<T: Send>(self, items: &mut [T], stride: usize, [width, height]: [usize; 2], work: SpanWork<T>) {
        let rows_in_piece = PIECE.div_ceil(width);
        let walk = |rows: Range<usize>, items: &mut [T]| {
            let _guard = FloatGuard::new();
            let mut buffers =
                SpanBuffers { words: [0; _], colors: [[0.0; 4]; _], sums: [[0.0; 4]; _], values: [0.0; _] };
            for (index, y) in rows.enumerate() {
                for x in (0..width).step_by(SPAN) {
                    work(Span { x, y, z: 0, len: SPAN.min(width - x) }, &mut items[index * stride..], &mut buffers);
                }
            }
        };
        // A program can make rows overlap, and then they must be written in order.
        let disjoint = items.len() <= height * stride;
        if self.threads > 1 && disjoint && height >= LEAST_PIECES_TO_SHARE * rows_in_piece {
            pool::for_each_piece(self.threads, items, rows_in_piece * stride, |piece, items| {
                walk(piece * rows_in_piece..height.min((piece + 1) * rows_in_piece), items);
            });
        } else {
            walk(0..height, items);
        }
    }
}

impl Place<'_> {
    /// The number in the image of a span's first pixel.
    pub(super) fn index(&self, span: Span) -> usize {
        let [x, y, z] = self.origin;
        ((z * self.image.samples + span.z) * self.image.height + y + span.y) * self.image.width + x + span.x
    }

    /// Has `work` make the wide form of a block's colour or depth.
    pub(super) fn fill_words(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: SpanWork<u32>) {
        self.write_wide(workers, pixels, size, false, work);
    }

    /// As [`Self::fill_words`], for work that reads what it replaces.
    pub(super) fn update_words(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: SpanWork<u32>) {
        self.write_wide(workers, pixels, size, true, work);
    }

    fn write_wide(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], reads: bool, work: SpanWork<u32>) {
        let format = self.image.format;
        if !format.is_narrow() {
            return self.fill(workers, &mut pixels.words, format.words(), size, work);
        }
        self.fill_cells(workers, pixels, size, &|span, cells, buffers| {
            let wide = &mut [0; 4 * SPAN][..span.len * format.words()];
            if reads {
                format.widen_row(workers.level, cells, wide);
            }
            work(span, wide, buffers);
            format.narrow_row(workers.level, wide, cells);
        });
    }

    /// Has `work` make the cells of a block's colour or depth.
    pub(super) fn fill_cells(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: SpanWork<u8>) {
        self.fill(workers, bytemuck::cast_slice_mut(&mut pixels.words), self.image.format.cell_bytes(), size, work);
    }

    /// Has `work` make a block's stencil values.
    pub(super) fn fill_stencil(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: SpanWork<u8>) {
        self.fill(workers, &mut pixels.stencil, 1, size, work);
    }

    /// The samples of a multisample image come as slices.
    fn fill<T: Send>(&self, workers: Workers, plane: &mut [T], cell: usize, size: [usize; 3], work: SpanWork<T>) {
        let [width, height, depth] = size;
        if size.contains(&0) {
            return;
        }
        for z in 0..depth * self.image.samples {
            let start = self.index(Span { x: 0, y: 0, z, len: width });
            let end = start + (height - 1) * self.image.width + width;
            let rows = &mut plane[start * cell..end * cell];
            workers.rows(rows, self.image.width * cell, [width, height], &|span, row, buffers| {
                work(Span { z, ..span }, &mut row[span.x * cell..][..span.len * cell], buffers);
            });
        }
    }
}
