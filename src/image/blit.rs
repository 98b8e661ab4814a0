//! Copying a rectangle to one of another size or orientation (ARB_framebuffer_object, 4.3.3).

use std::ops::Range;

use super::cell::{Reader, add_weighted, decode_colors, mix_bytes, round};
use super::copy::Conversion;
use super::span::{SPAN, Span};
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
    /// The bits of stencil that are written.
    pub stencil_mask: u8,
}

/// The two source pixels around a position, clamped to the edge, and the weight of the second.
#[derive(Clone, Copy)]
struct Taps {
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

    fn taps(&self, pixel: usize, readable: usize, linear: bool) -> Taps {
        let position = self.position(pixel);
        if !linear {
            return Taps { pixels: [position as usize; 2], weight: 0.0 };
        }
        let position = (position - 0.5).max(0.0);
        let first = position as usize;
        Taps { pixels: [first, (first + 1).min(readable - 1)], weight: (position - first as f64) as f32 }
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
    let to = to.image.at([columns.start, rows.start, to.origin[2]]);
    if x.is_translation() && y.is_translation() && (plane != Plane::Stencil || blit.stencil_mask == u8::MAX) {
        let corner = [x.position(columns.start) as usize, y.position(rows.start) as usize, from.origin[2]];
        let size = [columns.len().min(readable[0] - corner[0]), rows.len().min(readable[1] - corner[1])];
        return copy(workers, plane, from.image.at(corner), to, size, &Transfer::NONE);
    }

    let staged;
    let from = if std::ptr::eq(from.image, to.image) || from.image.samples > to.image.samples {
        staged = Image::buffer(from.image.format, readable[0], readable[1], to.image.samples > 1)?;
        copy(workers, plane, from, staged.at([0; 3]), readable, &Transfer::NONE)?;
        staged.at([0; 3])
    } else {
        from
    };
    let linear = blit.linear && (x.scales() || y.scales()) && plane == Plane::Color;
    let mut taps = Vec::new();
    taps.try_reserve_exact(columns.len() + rows.len())?;
    taps.extend(columns.clone().map(|pixel| x.taps(pixel, readable[0], linear)));
    taps.extend(rows.map(|pixel| y.taps(pixel, readable[1], linear)));
    resample(workers, plane, from, to, taps.split_at(columns.len()).into(), &Blit { linear, ..*blit });
    Ok(())
}

/// Makes each target pixel from the source pixels that the taps of its column and row name.
fn resample(workers: Workers, plane: Plane, from: Place, to: Place, [columns, rows]: [&[Taps]; 2], blit: &Blit) {
    let (level, format) = (workers.level, from.image.format);
    let conversion = Conversion::new(level, format, to.image.format, &Transfer::NONE);
    let size = [columns.len(), rows.len(), 1];
    let source_row = |span: Span, tap: usize| Span {
        x: 0,
        y: rows[span.y].pixels[tap],
        z: span.z % from.image.samples,
        len: from.image.width,
    };
    to.image.write_from(from.image, |source, target| {
        let source = Reader { level, place: from, pixels: source };
        // The cells of one tap in each direction.
        let fetch = |span: Span, [column_tap, row_tap]: [usize; 2], cells: &mut [u32]| {
            let (row, taps) = (source.cells(source_row(span, row_tap)), &columns[span.columns()]);
            if format.words() == 1 {
                gather(row, taps, column_tap, cells);
            } else {
                gather(row.as_chunks::<4>().0, taps, column_tap, cells.as_chunks_mut().0);
            }
        };
        match plane {
            Plane::Stencil => to.fill_stencil(workers, target, size, &|span, stencil, _| {
                let row = source.stencil(source_row(span, 0));
                for (index, taps) in stencil.iter_mut().zip(&columns[span.columns()]) {
                    *index = *index & !blit.stencil_mask | row[taps.pixels[0]] & blit.stencil_mask;
                }
            }),
            _ if !blit.linear => to.fill_words(workers, target, size, &|span, cells, scratch| {
                let input = &mut scratch.words[..span.len * format.words()];
                fetch(span, [0, 0], input);
                match plane {
                    Plane::Color => conversion.colors(input, cells, &mut scratch.colors[..span.len]),
                    _ => conversion.depths(input, cells, &mut scratch.values[..span.len]),
                }
            }),
            _ if format.words() == 1 && to.image.format.words() == 1 => {
                to.fill_words(workers, target, size, &|span, cells, scratch| {
                    let [lower, upper, mixed, _] = scratch.words.as_chunks_mut::<SPAN>().0 else { return };
                    for (tap, row) in [&mut *lower, &mut *upper].into_iter().enumerate() {
                        mix_along(source.cells(source_row(span, tap)), &columns[span.columns()], row);
                    }
                    let (mixed, weight) = (&mut mixed[..span.len], round(rows[span.y].weight * 256.0));
                    mixed.iter_mut().zip(lower).zip(upper).for_each(|((mix, a), b)| *mix = mix_bytes(*a, *b, weight));
                    conversion.colors(mixed, cells, &mut scratch.colors[..span.len]);
                });
            }
            _ => to.fill_words(workers, target, size, &|span, cells, scratch| {
                let (input, sums) = (&mut scratch.words[..span.len * format.words()], &mut scratch.sums[..span.len]);
                let share = |taps: Taps, tap: usize| if tap == 0 { 1.0 - taps.weight } else { taps.weight };
                sums.fill([0.0; 4]);
                for tap in [[0, 0], [1, 0], [0, 1], [1, 1]] {
                    fetch(span, tap, input);
                    decode_colors(level, format, input, &mut scratch.colors[..span.len]);
                    for ((sum, color), &column) in sums.iter_mut().zip(&scratch.colors).zip(&columns[span.columns()]) {
                        add_weighted(sum, color, share(column, tap[0]) * share(rows[span.y], tap[1]));
                    }
                }
                conversion.encode(sums, cells);
            }),
        }
    });
}

fn gather<T: Copy>(row: &[T], taps: &[Taps], tap: usize, gathered: &mut [T]) {
    gathered.iter_mut().zip(taps).for_each(|(item, taps)| *item = row[taps.pixels[tap]]);
}

/// Interpolates within a row of colours of one word each.
fn mix_along(row: &[u32], taps: &[Taps], mixed: &mut [u32]) {
    for (mix, Taps { pixels, weight }) in mixed.iter_mut().zip(taps) {
        *mix = mix_bytes(row[pixels[0]], row[pixels[1]], round(weight * 256.0));
    }
}
