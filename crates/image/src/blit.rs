//! Copying a rectangle to one of another size or orientation (ARB_framebuffer_object, 4.3.3).

use std::ops::Range;

use bytemuck::cast_mut;

use super::copy::{Conversion, RowOrder, copy_rows};
use super::span::{SPAN, Span, SpanBuffers};
use super::wide::{Reader, add_weighted, mix_bytes, round};
use super::{Image, OutOfMemory, Place, Plane, Rect, Transfer, Workers, copy};

/// The edges of the two rectangles along one axis. Edges in descending order mirror the picture.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub source: [f64; 2],
    pub target: [f64; 2],
}

/// Which pixels a blit reads and writes, and how.
#[derive(Clone, Copy, Debug)]
pub struct Blit {
    pub axes: [Stretch; 2],
    /// The pixels that may be read, from 0, 0. Those that would come from beyond them are not written.
    pub readable: [usize; 2],
    /// The pixels that may be written: none, or all within the target image.
    pub writable: Rect,
    /// Whether colours are interpolated.
    pub linear: bool,
    /// Whether sRGB colours are decoded where they are read, and encoded where they are written.
    pub srgb: bool,
    /// The bits of stencil that are written.
    pub stencil_mask: u8,
}

/// The two source pixels around a position, clamped to the edge, and the weight of the second.
#[derive(Clone, Copy)]
struct Neighbours {
    pixels: [usize; 2],
    weight: f32,
}

fn extent([start, end]: [f64; 2]) -> f64 {
    end - start
}

impl Stretch {
    /// Whether the rectangles differ in size.
    pub fn scales(&self) -> bool {
        extent(self.source).abs() != extent(self.target).abs()
    }

    fn is_translation(&self) -> bool {
        extent(self.source) == extent(self.target)
    }

    /// Where the centre of a target pixel lies in the source.
    fn position(&self, pixel: usize) -> f64 {
        self.source[0] + (pixel as f64 + 0.5 - self.target[0]) * extent(self.source) / extent(self.target)
    }

    /// The pixels of `writable` whose centres are in the target and come from one of `readable` source pixels.
    fn written(&self, readable: usize, writable: Range<i32>) -> Range<usize> {
        let [start, end] = self.target;
        let [first, end] = [start.min(end), start.max(end)].map(|edge| libm::ceil(edge - 0.5) as i32);
        let candidates = first.max(writable.start) as usize..end.min(writable.end).max(0) as usize;
        let has_source = |&pixel: &usize| (0.0..readable as f64).contains(&self.position(pixel));
        let mut pixels = candidates.filter(|_| extent(self.source) != 0.0).filter(has_source);
        pixels.next().map_or(0..0, |first| first..pixels.next_back().unwrap_or(first) + 1)
    }

    fn neighbours(&self, pixel: usize, readable: usize, linear: bool) -> Neighbours {
        let position = self.position(pixel);
        if !linear {
            return Neighbours { pixels: [position as usize; 2], weight: 0.0 };
        }
        let position = (position - 0.5).max(0.0);
        let first = position as usize;
        Neighbours { pixels: [first, (first + 1).min(readable - 1)], weight: (position - first as f64) as f32 }
    }
}

/// Blits one plane between the slices that `from` and `to` begin. Samples are treated as by [`copy`].
pub fn blit(workers: Workers, plane: Plane, from: Place, to: Place, blit: &Blit) -> Result<(), OutOfMemory> {
    let Blit { axes: [x, y], readable, writable, .. } = *blit;
    let columns = x.written(readable[0], writable.x0..writable.x1);
    let rows = y.written(readable[1], writable.y0..writable.y1);
    if columns.is_empty() || rows.is_empty() {
        return Ok(());
    }
    let transfer = Transfer { srgb: blit.srgb, ..Transfer::NONE };
    let to = to.image.at([columns.start, rows.start, to.origin[2]]);
    // A mirrored blit resolves samples in the source's format, which matters unless that and the target's are bytes.
    let resolves_alike = from.image.samples <= to.image.samples
        || !blit.srgb && [from, to].iter().all(|place| place.image.format.words() <= 1);
    let moves_rows = x.is_translation() && (y.is_translation() || !y.scales() && resolves_alike);
    if moves_rows && (plane != Plane::Stencil || blit.stencil_mask == u8::MAX) {
        let order = if y.is_translation() { RowOrder::Same } else { RowOrder::Reversed };
        let lowest = if order == RowOrder::Same { rows.start } else { rows.end - 1 };
        let corner = [x.position(columns.start) as usize, y.position(lowest) as usize, from.origin[2]];
        let size = [columns.len().min(readable[0] - corner[0]), rows.len().min(readable[1] - corner[1])];
        return copy_rows(workers, plane, [from.image.at(corner), to], size, order, &transfer);
    }

    let staged;
    let from = if std::ptr::eq(from.image, to.image) || from.image.samples > to.image.samples {
        staged = Image::buffer(from.image.format, readable[0], readable[1], to.image.samples > 1)?;
        copy(workers, plane, from, staged.at([0; 3]), readable, &transfer)?;
        staged.at([0; 3])
    } else {
        from
    };
    let linear = blit.linear && (x.scales() || y.scales()) && plane == Plane::Color;
    let mut neighbours = Vec::new();
    neighbours.try_reserve_exact(columns.len() + rows.len())?;
    neighbours.extend(columns.clone().map(|pixel| x.neighbours(pixel, readable[0], linear)));
    neighbours.extend(rows.map(|pixel| y.neighbours(pixel, readable[1], linear)));
    let (columns, rows) = neighbours.split_at(columns.len());
    let size = [columns.len(), rows.len(), 1];
    let conversion = Conversion::new(workers.level, from.image.format, to.image.format, &transfer);
    let in_words = !conversion.needs_floats();
    to.image.write_from(from.image, |source, target| {
        let source = Reader { level: workers.level, place: from, pixels: source };
        let resampler = Resampler { source, columns, rows, conversion };
        let make = match plane {
            Plane::Color if linear && in_words => Resampler::linear_words,
            Plane::Color if linear => Resampler::linear_floats,
            Plane::Color => Resampler::nearest_colors,
            Plane::Depth => Resampler::nearest_depths,
            Plane::Stencil => {
                return to.fill_stencil(workers, target, size, &|span, stencil, _| {
                    resampler.nearest_stencil(span, stencil, blit.stencil_mask);
                });
            }
        };
        to.fill_words(workers, target, size, &|span, wide, buffers| make(&resampler, span, wide, buffers));
    });
    Ok(())
}

/// Makes each target pixel from the source pixels around its column and its row.
struct Resampler<'a> {
    source: Reader<'a>,
    columns: &'a [Neighbours],
    rows: &'a [Neighbours],
    conversion: Conversion<'a>,
}

impl Resampler<'_> {
    /// The whole source row on one side of a span: 0 for below it, and 1 for above.
    fn row(&self, span: Span, side: usize) -> Span {
        let image = self.source.place.image;
        Span { x: 0, y: self.rows[span.y].pixels[side], z: span.z % image.samples, len: image.width }
    }

    /// The pixels on one side of each pixel in each direction, in the wide form in `room`.
    fn fetch<'b>(&self, span: Span, sides: [usize; 2], room: &'b mut [u32]) -> &'b [u32] {
        let format = self.source.format();
        let wide = &mut room[..span.len * format.words()];
        if format.is_narrow() {
            let cells = &mut [0; 8 * SPAN][..span.len * format.cell_bytes()];
            self.fetch_cells(span, sides, cells);
            format.widen_row(self.source.level, cells, wide);
        } else {
            self.fetch_cells(span, sides, bytemuck::cast_slice_mut(wide));
        }
        wide
    }

    fn fetch_cells(&self, span: Span, [column_side, row_side]: [usize; 2], cells: &mut [u8]) {
        fn gather<const N: usize>(row: &[u8], places: impl Iterator<Item = usize>, cells: &mut [u8]) {
            cells.as_chunks_mut::<N>().0.iter_mut().zip(places).for_each(|(cell, x)| *cell = row.as_chunks().0[x]);
        }
        let row = self.source.cells(self.row(span, row_side));
        let places = self.columns[span.columns()].iter().map(|neighbours| neighbours.pixels[column_side]);
        match self.source.format().cell_bytes() {
            1 => gather::<1>(row, places, cells),
            2 => gather::<2>(row, places, cells),
            4 => gather::<4>(row, places, cells),
            8 => gather::<8>(row, places, cells),
            _ => gather::<16>(row, places, cells),
        }
    }

    fn nearest_colors(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let input = self.fetch(span, [0, 0], &mut buffers.words);
        self.conversion.colors(input, wide, &mut buffers.colors[..span.len], &mut buffers.values);
    }

    fn nearest_depths(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        self.conversion.depths(self.fetch(span, [0, 0], &mut buffers.words), wide, &mut buffers.values[..span.len]);
    }

    fn nearest_stencil(&self, span: Span, stencil: &mut [u8], mask: u8) {
        let row = self.source.stencil(self.row(span, 0));
        for (index, neighbours) in stencil.iter_mut().zip(&self.columns[span.columns()]) {
            *index = *index & !mask | row[neighbours.pixels[0]] & mask;
        }
    }

    fn linear_words(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let columns = &self.columns[span.columns()];
        let upward = round(self.rows[span.y].weight * 256.0);
        // Fetched one by one, and then mixed as vectors.
        let [a, b, c, d]: &mut [[u32; SPAN]; 4] = cast_mut(&mut buffers.sums);
        // Each word holds the bits of its column's weight until it is replaced by the mixed colour.
        let mixed = &mut buffers.words[..span.len];
        if self.source.format().is_narrow() {
            for (sides, room) in [([0, 0], &mut *a), ([1, 0], &mut *b), ([0, 1], &mut *c), ([1, 1], &mut *d)] {
                self.fetch(span, sides, room);
            }
            mixed.iter_mut().zip(columns).for_each(|(mix, column)| *mix = column.weight.to_bits());
        } else {
            let [lower, upper] = [0, 1].map(|side| self.source.words(self.row(span, side)));
            for (index, (mix, &Neighbours { pixels: [left, right], weight })) in
                mixed.iter_mut().zip(columns).enumerate().take(SPAN)
            {
                (a[index], b[index], c[index], d[index]) = (lower[left], lower[right], upper[left], upper[right]);
                *mix = weight.to_bits();
            }
        }
        self.source.level.vectorize(
            #[inline(always)]
            || {
                for ((((mix, &a), &b), &c), &d) in mixed.iter_mut().zip(&*a).zip(&*b).zip(&*c).zip(&*d) {
                    let across = round(f32::from_bits(*mix) * 256.0);
                    *mix = mix_bytes(mix_bytes(a, b, across), mix_bytes(c, d, across), upward);
                }
            },
        );
        self.conversion.colors(mixed, wide, &mut buffers.colors[..span.len], &mut buffers.values);
    }

    fn linear_floats(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let sums = &mut buffers.sums[..span.len];
        let colors = &mut buffers.colors[..span.len];
        let share =
            |neighbours: Neighbours, side: usize| if side == 0 { 1.0 - neighbours.weight } else { neighbours.weight };
        sums.fill([0.0; 4]);
        for side in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            self.conversion.decode(self.fetch(span, side, &mut buffers.words), colors);
            for ((sum, color), &column) in sums.iter_mut().zip(&*colors).zip(&self.columns[span.columns()]) {
                add_weighted(sum, color, share(column, side[0]) * share(self.rows[span.y], side[1]));
            }
        }
        self.conversion.encode(sums, wide);
    }
}
