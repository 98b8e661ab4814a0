//! Copying a rectangle to one of another size or orientation (ARB_framebuffer_object, 4.3.3).

use std::ops::Range;

use super::cell::{Reader, add_weighted, decode_colors};
use super::copy::Conversion;
use super::span::Span;
use super::{Image, OutOfMemory, Place, Plane, Rect, Transfer, Workers, copy};

/// The geometry of a blit. A rectangle whose second corner is before its first is mirrored.
#[derive(Clone, Copy, Debug)]
pub struct Blit {
    pub source: Rect,
    pub target: Rect,
    /// The pixels that may be read, from 0, 0. Those that would come from beyond them are not written.
    pub readable: [usize; 2],
    /// The pixels that may be written, all within the target image.
    pub writable: Rect,
    /// Whether colours are interpolated.
    pub linear: bool,
}

/// The mapping along one axis.
struct Axis {
    source: [i32; 2],
    target: [i32; 2],
    readable: usize,
}

/// The two source pixels around a position, clamped to the edge, and the weight of the second.
#[derive(Clone, Copy)]
struct Taps {
    pixels: [usize; 2],
    weight: f32,
}

fn extent([start, end]: [i32; 2]) -> f64 {
    f64::from(end) - f64::from(start)
}

impl Axis {
    /// Where the centre of a target pixel lies in the source.
    fn position(&self, pixel: usize) -> f64 {
        let along = pixel as f64 + 0.5 - f64::from(self.target[0]);
        f64::from(self.source[0]) + along * extent(self.source) / extent(self.target)
    }

    /// The target pixels, among `writable`, that have a source.
    fn written(&self, writable: Range<i32>) -> Range<usize> {
        let [a, b] = self.target;
        let candidates = a.min(b).max(writable.start) as usize..a.max(b).min(writable.end).max(0) as usize;
        let mut pixels = candidates.filter(|&pixel| (0.0..self.readable as f64).contains(&self.position(pixel)));
        pixels.next().map_or(0..0, |first| first..pixels.next_back().unwrap_or(first) + 1)
    }

    fn is_translation(&self) -> bool {
        extent(self.source) == extent(self.target)
    }

    fn taps(&self, pixel: usize, linear: bool) -> Taps {
        let position = self.position(pixel);
        if !linear {
            return Taps { pixels: [position as usize; 2], weight: 0.0 };
        }
        let position = (position - 0.5).max(0.0);
        let first = position as usize;
        Taps { pixels: [first, (first + 1).min(self.readable - 1)], weight: (position - first as f64) as f32 }
    }
}

/// Blits one plane between the slices that `from` and `to` begin. Samples are treated as by [`copy`].
pub fn blit(workers: Workers, plane: Plane, from: Place, to: Place, blit: &Blit) -> Result<(), OutOfMemory> {
    let Blit { source, target, readable, writable, .. } = *blit;
    let x = Axis { source: [source.x0, source.x1], target: [target.x0, target.x1], readable: readable[0] };
    let y = Axis { source: [source.y0, source.y1], target: [target.y0, target.y1], readable: readable[1] };
    let (columns, rows) = (x.written(writable.x0..writable.x1), y.written(writable.y0..writable.y1));
    if columns.is_empty() || rows.is_empty() || source.x0 == source.x1 || source.y0 == source.y1 {
        return Ok(());
    }
    let to = to.image.at([columns.start, rows.start, to.origin[2]]);
    if x.is_translation() && y.is_translation() {
        let corner = [x.position(columns.start) as usize, y.position(rows.start) as usize, from.origin[2]];
        return copy(workers, plane, from.image.at(corner), to, [columns.len(), rows.len()], &Transfer::NONE);
    }

    let staged;
    let from = if std::ptr::eq(from.image, to.image) || from.image.samples > to.image.samples {
        staged = Image::buffer(from.image.format, readable[0], readable[1], to.image.samples > 1)?;
        copy(workers, plane, from, staged.at([0; 3]), readable, &Transfer::NONE)?;
        staged.at([0; 3])
    } else {
        from
    };
    let scaled = extent(x.source).abs() != extent(x.target).abs() || extent(y.source).abs() != extent(y.target).abs();
    let linear = blit.linear && scaled && plane == Plane::Color;
    let mut taps = Vec::new();
    taps.try_reserve_exact(columns.len() + rows.len())?;
    taps.extend(columns.clone().map(|pixel| x.taps(pixel, linear)).chain(rows.map(|pixel| y.taps(pixel, linear))));
    let (columns, rows) = taps.split_at(columns.len());
    resample(workers, plane, from, to, [columns, rows], linear);
    Ok(())
}

/// Makes each target pixel from the source pixels that the taps of its column and row name.
fn resample(workers: Workers, plane: Plane, from: Place, to: Place, [columns, rows]: [&[Taps]; 2], linear: bool) {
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
                gather(source.stencil(source_row(span, 0)), &columns[span.columns()], 0, stencil);
            }),
            _ if !linear => to.fill_words(workers, target, size, &|span, cells, scratch| {
                let input = &mut scratch.words[..span.len * format.words()];
                fetch(span, [0, 0], input);
                match plane {
                    Plane::Color => conversion.colors(input, cells, &mut scratch.colors[..span.len]),
                    _ => conversion.depths(input, cells, &mut scratch.values[..span.len]),
                }
            }),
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
