//! Walking a block of pixels in spans short enough to stay in the first-level cache, on several threads if it is large.

use std::ops::Range;

use super::{Image, Pixels, Rect};
use simd::Level;
use system::FloatGuard;
use system::pool;

/// The most pixels in a span.
pub(super) const SPAN: usize = 256;

/// The pixels that a thread takes at a time.
const PIECE: usize = 1 << 15;
/// The same for work that only moves bytes.
const PIECE_BYTES: usize = 1 << 17;
/// Work of fewer pieces is not worth waking a thread for.
const LEAST_PIECES_TO_SHARE: usize = 4;

/// What an operation may use of the machine.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    pub level: Level,
    /// `None` stands for as many as the system allows. Finding that out takes time, so only large work does it.
    pub threads: Option<usize>,
}

impl Workers {
    pub fn thread_count(self) -> usize {
        self.threads.unwrap_or_else(pool::default_threads)
    }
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

    /// Calls `work` with `source` locked for reading and this other image for writing through a [`Place`].
    pub(super) fn write_from(&self, source: &Image, work: impl FnOnce(&Pixels, &mut Pixels)) {
        if std::ptr::from_ref(source) < std::ptr::from_ref(self) {
            let source = source.read();
            work(&source, &mut self.write_parts());
        } else {
            let mut target = self.write_parts();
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

/// Fills the bytes of one whole row.
pub(super) type RowWork<'a> = &'a (dyn Fn(Span, &mut [u8]) + Sync);

impl Workers {
    /// Calls `work` for each span of `height` rows of `width` pixels, with the items from the start of its row.
    /// The rows begin `stride` items apart, and `items` ends with the last.
    pub(super) fn rows<T: Send>(self, items: &mut [T], stride: usize, [width, height]: [usize; 2], work: SpanWork<T>) {
        self.pieces(items, stride, height, PIECE.div_ceil(width), &|rows, items| {
            let _guard = FloatGuard::new();
            let mut buffers =
                SpanBuffers { words: [0; _], colors: [[0.0; 4]; _], sums: [[0.0; 4]; _], values: [0.0; _] };
            for (index, y) in rows.enumerate() {
                for x in (0..width).step_by(SPAN) {
                    work(Span { x, y, z: 0, len: SPAN.min(width - x) }, &mut items[index * stride..], &mut buffers);
                }
            }
        });
    }

    /// As [`Self::rows`], for work that needs no buffers and no floats. Each span is a whole row, of `row_bytes`.
    pub(super) fn whole_rows(self, bytes: &mut [u8], stride: usize, size: [usize; 2], row_bytes: usize, work: RowWork) {
        let [len, height] = size;
        self.pieces(bytes, stride, height, PIECE_BYTES.div_ceil(row_bytes), &|rows, bytes| {
            for (index, y) in rows.enumerate() {
                work(Span { x: 0, y, z: 0, len }, &mut bytes[index * stride..][..row_bytes]);
            }
        });
    }

    /// The threads that this many pieces of work are worth.
    pub(super) fn threads_for(self, pieces: usize) -> usize {
        if pieces >= LEAST_PIECES_TO_SHARE { self.thread_count() } else { 1 }
    }

    /// Copies between slices of one length.
    pub fn copy_bytes(self, from: &[u8], to: &mut [u8]) {
        if to.len() < LEAST_PIECES_TO_SHARE * PIECE_BYTES || self.thread_count() == 1 {
            return system::copy_bytes(from, to);
        }
        pool::for_each_piece(self.thread_count(), to, PIECE_BYTES, |piece, to| {
            system::copy_bytes(&from[piece * PIECE_BYTES..][..to.len()], to);
        });
    }

    /// Calls `walk` with ranges of the rows, and the items from the first row of each.
    pub(super) fn pieces<T: Send>(
        self,
        items: &mut [T],
        stride: usize,
        height: usize,
        rows_in_piece: usize,
        walk: &(dyn Fn(Range<usize>, &mut [T]) + Sync),
    ) {
        // A program can make rows overlap, and then they must be written in order.
        let disjoint = items.len() <= height * stride;
        if disjoint && height >= LEAST_PIECES_TO_SHARE * rows_in_piece && self.thread_count() > 1 {
            pool::for_each_piece(self.thread_count(), items, rows_in_piece * stride, |piece, items| {
                walk(piece * rows_in_piece..height.min((piece + 1) * rows_in_piece), items);
            });
        } else {
            walk(0..height, items);
        }
    }
}

/// Slices of a block whose rows all lie one stride apart, so that they can be walked as one tall rectangle.
#[derive(Clone, Copy)]
pub(super) struct Stack {
    pub first_slice: usize,
    pub slices: usize,
    /// Of each slice.
    pub height: usize,
}

impl Stack {
    /// The stacks of a block: one if its slices follow each other without a gap, and otherwise one for each slice.
    pub fn all_of(height: usize, slices: usize, has_gaps: bool) -> impl Iterator<Item = Self> {
        let in_each = if has_gaps { 1 } else { slices.max(1) };
        (0..slices).step_by(in_each).map(move |first_slice| Self { first_slice, slices: in_each, height })
    }

    pub fn rows(self) -> usize {
        self.slices * self.height
    }

    /// A span of the tall rectangle as one of the block.
    #[inline]
    pub fn locate(self, span: Span) -> Span {
        Span { y: span.y % self.height, z: self.first_slice + span.y / self.height, ..span }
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
            self.note_change(pixels, size);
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
        self.note_change(pixels, size);
        self.fill(workers, bytemuck::cast_slice_mut(&mut pixels.words), self.image.format.cell_bytes(), size, work);
    }

    /// As [`Self::fill_cells`], for work that takes whole rows.
    pub(super) fn fill_rows(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: RowWork) {
        self.note_change(pixels, size);
        let cell = self.image.format.cell_bytes();
        for (stack, cells) in self.stacks(size, cell) {
            let rows = &mut bytemuck::cast_slice_mut(&mut pixels.words)[cells];
            workers.whole_rows(rows, self.image.width * cell, [size[0], stack.rows()], size[0] * cell, &|span, row| {
                work(stack.locate(span), row);
            });
        }
    }

    /// The bytes of a block's cells, if nothing lies between them.
    pub(super) fn contiguous_cells(&self, size: [usize; 3]) -> Option<Range<usize>> {
        let cell = self.image.format.cell_bytes();
        let mut stacks = self.stacks(size, cell);
        let (_, cells) = stacks.next()?;
        let has_no_gaps = stacks.next().is_none() && cells.len() == size.iter().product::<usize>() * cell;
        (has_no_gaps && self.image.samples == 1).then_some(cells)
    }

    /// Tells the image's log that a block is written.
    pub(super) fn note_change(&self, pixels: &mut Pixels, [width, height, depth]: [usize; 3]) {
        let [x, y, z] = self.origin;
        if self.image.height == 1 {
            pixels.note_change(z + y..z + y + height * depth, Rect::new(x as i32, 0, width as i32, 1));
        } else {
            pixels.note_change(z..z + depth, Rect::new(x as i32, y as i32, width as i32, height as i32));
        }
    }

    /// Has `work` make a block's stencil values.
    pub(super) fn fill_stencil(&self, workers: Workers, pixels: &mut Pixels, size: [usize; 3], work: SpanWork<u8>) {
        self.note_change(pixels, size);
        self.fill(workers, &mut pixels.stencil, 1, size, work);
    }

    fn fill<T: Send>(&self, workers: Workers, plane: &mut [T], cell: usize, size: [usize; 3], work: SpanWork<T>) {
        for (stack, items) in self.stacks(size, cell) {
            workers.rows(&mut plane[items], self.image.width * cell, [size[0], stack.rows()], &|span, row, buffers| {
                work(stack.locate(span), &mut row[span.x * cell..][..span.len * cell], buffers);
            });
        }
    }

    /// The stacks of a block, each with the range of a plane that it spans, where a cell has this many items. The samples
    /// of a multisample image come as slices.
    fn stacks(&self, size: [usize; 3], cell: usize) -> impl Iterator<Item = (Stack, Range<usize>)> {
        let [width, height, depth] = size;
        let slices = if size.contains(&0) { 0 } else { depth * self.image.samples };
        Stack::all_of(height, slices, height != self.image.height).map(move |stack| {
            let start = self.index(Span { x: 0, y: 0, z: stack.first_slice, len: width });
            let end = start + (stack.rows() - 1) * self.image.width + width;
            (stack, start * cell..end * cell)
        })
    }
}
