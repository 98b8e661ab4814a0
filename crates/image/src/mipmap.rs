//! Making a mipmap level from the one before it (3.8.8).
//!
//! The filter is a box over exactly the area that a texel covers, so along an odd size it spans three texels and no
//! row or column is dropped.

use bytemuck::cast_slice;

use super::span::{SPAN, Span, SpanBuffers};
use super::wide::{Reader, add_weighted, decode_colors, decode_depths, encode_colors, encode_depths, mean_of_bytes};
use super::{Encoding, Image, Plane, Workers, srgb};

/// The sizes of two levels along one axis, borders included.
#[derive(Clone, Copy)]
struct Axis {
    source: usize,
    target: usize,
    border: bool,
}

impl Axis {
    /// The source texels under a target texel, with their weights.
    fn covered(self, texel: usize) -> impl Iterator<Item = (usize, f32)> {
        let border = usize::from(self.border);
        let (source, target) = (self.source - 2 * border, self.target - 2 * border);
        let (first, weights, count) = match texel.checked_sub(border) {
            None => (0, [1.0; 3], 1),
            Some(inner) if inner == target => (self.source - 1, [1.0; 3], 1),
            Some(_) if source == target => (texel, [1.0; 3], 1),
            Some(inner) if source == 2 * target => (border + 2 * inner, [0.5; 3], 2),
            Some(inner) => (border + 2 * inner, odd_weights(inner, target), 3),
        };
        (first..).zip(weights).take(count)
    }

    /// Filters a row. `source` begins with the first texel under `start`, which is the first of `target`.
    fn narrow(self, start: usize, source: &[[f32; 4]], target: &mut [[f32; 4]]) {
        let targets = target.iter_mut().zip(start..);
        if self.halves() {
            targets.zip(source.chunks_exact(2)).for_each(|((mean, _), two)| *mean = weighted(two.iter().zip([0.5; 2])));
        } else if !self.border && self.source > self.target {
            for ((mean, x), three) in targets.zip(source.windows(3).step_by(2)) {
                *mean = weighted(three.iter().zip(odd_weights(x, self.target)));
            }
        } else {
            let first = self.first(start);
            targets.for_each(|(mean, x)| {
                *mean = weighted(self.covered(x).map(|(texel, weight)| (&source[texel - first], weight)))
            });
        }
    }

    fn first(self, texel: usize) -> usize {
        self.covered(texel).next().expect("a texel covers at least one").0
    }

    fn last(self, texel: usize) -> usize {
        self.covered(texel).last().expect("a texel covers at least one").0
    }

    fn halves(self) -> bool {
        !self.border && self.source == 2 * self.target
    }
}

/// Of the three texels under one of `count`, in a level of `2 * count + 1`.
#[inline]
fn odd_weights(texel: usize, count: usize) -> [f32; 3] {
    let (texel, count) = (texel as i32 as f32, count as i32 as f32);
    [count - texel, count, texel + 1.0].map(|part| part / (2.0 * count + 1.0))
}

#[inline]
fn weighted<'a>(terms: impl Iterator<Item = (&'a [f32; 4], f32)>) -> [f32; 4] {
    let mut sum = [0.0; 4];
    terms.for_each(|(color, weight)| add_weighted(&mut sum, color, weight));
    sum
}

/// Fills `target`, which has the format of `source` and the size of the level after it. `border` says along which
/// axes both have one, and `decodes_srgb` whether sRGB colours are averaged in linear light.
pub fn downsample(workers: Workers, source: &Image, target: &Image, border: [bool; 3], decodes_srgb: bool) {
    let size = [target.width, target.height, target.layers];
    let source_size = [source.width, source.height, source.layers];
    let axes = [0, 1, 2].map(|axis| Axis { source: source_size[axis], target: size[axis], border: border[axis] });
    let to = target.at([0; 3]);
    target.write_from(source, |source_pixels, pixels| {
        let source = Reader { level: workers.level, place: source.at([0; 3]), pixels: source_pixels };
        let filter = BoxFilter { source, axes, is_srgb: decodes_srgb && target.format.encoding == Encoding::Srgb8 };
        if target.format.encoding == Encoding::Unorm8
            && axes[0].halves()
            && axes[1].halves()
            && source_size[2] == size[2]
        {
            to.fill_words(workers, pixels, size, &|span, wide, buffers| filter.halve_bytes(span, wide, buffers));
        } else if target.format.is_integer() {
            to.fill_cells(workers, pixels, size, &|span, cells, _| filter.integers(span, cells));
        } else if target.has(Plane::Color) {
            to.fill_words(workers, pixels, size, &|span, wide, buffers| {
                filter.in_parts(span, wide, |part, wide| filter.colors(part, wide, buffers));
            });
        } else if target.has(Plane::Depth) {
            to.fill_words(workers, pixels, size, &|span, wide, buffers| {
                filter.in_parts(span, wide, |part, wide| filter.depths(part, wide, buffers));
            });
        }
        if target.has(Plane::Stencil) {
            to.fill_stencil(workers, pixels, size, &|span, stencil, _| filter.stencil(span, stencil));
        }
    });
}

struct BoxFilter<'a> {
    source: Reader<'a>,
    axes: [Axis; 3],
    is_srgb: bool,
}

impl BoxFilter<'_> {
    /// The usual case: the mean of two by two texels of one word each.
    fn halve_bytes(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let row = |row: usize| Span { x: 2 * span.x, y: 2 * span.y + row, z: span.z, len: 2 * span.len };
        let (lower_room, upper_room) = buffers.words.split_at_mut(2 * SPAN);
        let lower = self.source.wide(row(0), lower_room).as_chunks().0;
        let upper = self.source.wide(row(1), upper_room).as_chunks().0;
        self.source.level.vectorize(
            #[inline(always)]
            move || {
                for ((word, &[a, b]), &[c, d]) in wide.iter_mut().zip(lower).zip(upper) {
                    *word = mean_of_bytes([a, b, c, d]);
                }
            },
        );
    }

    /// Splits a span into parts whose source texels fit in one span.
    fn in_parts(&self, span: Span, wide: &mut [u32], mut work: impl FnMut(Span, &mut [u32])) {
        const PART: usize = SPAN / 2 - 1;
        let words = self.source.format().words();
        for (x, wide) in span.columns().step_by(PART).zip(wide.chunks_mut(PART * words)) {
            work(Span { x, len: wide.len() / words, ..span }, wide);
        }
    }

    /// The source spans under a target span, with their weights.
    fn rows(&self, span: Span) -> impl Iterator<Item = (Span, f32)> {
        let [across, up, deep] = self.axes;
        let x = across.first(span.x);
        let len = across.last(span.x + span.len - 1) + 1 - x;
        deep.covered(span.z).flat_map(move |(z, z_weight)| {
            up.covered(span.y).map(move |(y, y_weight)| (Span { x, y, z, len }, y_weight * z_weight))
        })
    }

    fn colors(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let level = self.source.level;
        let format = self.source.format();
        let SpanBuffers { words, colors, sums, .. } = buffers;
        sums.fill([0.0; 4]);
        for (row, weight) in self.rows(span) {
            let input = self.source.wide(row, words);
            let colors = &mut colors[..row.len];
            let row = match format.words() {
                4 => cast_slice(input),
                _ if self.is_srgb => srgb::decode(input, colors),
                _ => {
                    decode_colors(level, format, input, colors);
                    colors.as_flattened()
                }
            };
            level.vectorize(
                #[inline(always)]
                || sums.as_flattened_mut().iter_mut().zip(row).for_each(|(sum, value)| *sum += value * weight),
            );
        }
        let colors = &mut colors[..span.len];
        self.axes[0].narrow(span.x, sums, colors);
        if self.is_srgb {
            srgb::encode(colors, wide);
        } else {
            encode_colors(level, format, colors, wide);
        }
    }

    fn depths(&self, span: Span, wide: &mut [u32], buffers: &mut SpanBuffers) {
        let level = self.source.level;
        let format = self.source.format();
        let (depths, rest) = buffers.values.split_at_mut(SPAN);
        let (sums, totals) = rest.split_at_mut(SPAN);
        sums.fill(0.0);
        totals.fill(0.0);
        for (row, row_weight) in self.rows(span) {
            decode_depths(level, format, self.source.words(row), depths);
            for (index, x) in span.columns().enumerate() {
                for (texel, weight) in self.axes[0].covered(x) {
                    let weight = f64::from(row_weight * weight);
                    sums[index] += depths[texel - row.x] * weight;
                    totals[index] += weight;
                }
            }
        }
        // The weights miss a total of 1 by more than a step of 24 bits.
        sums.iter_mut().zip(totals).take(span.len).for_each(|(sum, total)| *sum /= *total);
        encode_depths(level, format, sums, wide);
    }

    /// The whole of the first source row under a span. Integers have no mean, so a texel takes the first under it.
    fn first_row(&self, span: Span) -> Span {
        let [across, up, deep] = self.axes;
        Span { x: 0, y: up.first(span.y), z: deep.first(span.z), len: across.source }
    }

    fn integers(&self, span: Span, cells: &mut [u8]) {
        let cell_bytes = self.source.format().cell_bytes();
        let row = self.source.cells(self.first_row(span));
        for (cell, x) in cells.chunks_exact_mut(cell_bytes).zip(span.columns()) {
            cell.copy_from_slice(&row[self.axes[0].first(x) * cell_bytes..][..cell_bytes]);
        }
    }

    fn stencil(&self, span: Span, stencil: &mut [u8]) {
        let row = self.source.stencil(self.first_row(span));
        stencil.iter_mut().zip(span.columns()).for_each(|(index, x)| *index = row[self.axes[0].first(x)]);
    }
}
