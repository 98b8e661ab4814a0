//! From one image to another, pixel for pixel.

use bytemuck::{cast_slice, cast_slice_mut};

use super::span::{Span, SpanBuffers};
use super::wide::{
    Reader, WORD_PLACES, decode_colors, decode_depths, decode_integers, encode_colors, encode_depths, encode_integer,
    map, swizzle,
};
use super::{Channels, Encoding, Format, Image, OutOfMemory, Place, Plane, Transfer, Workers, srgb};
use simd::{Level, Shuffle};

/// Copies a rectangle of one plane, converting its format. The two may overlap.
///
/// Between multisample images each sample is copied. Otherwise a multisample source gives the mean of its colours
/// or its first depth or stencil value, and a multisample target gets the same in every sample.
pub fn copy(
    workers: Workers,
    plane: Plane,
    from: Place,
    to: Place,
    size: [usize; 2],
    transfer: &Transfer,
) -> Result<(), OutOfMemory> {
    copy_rows(workers, plane, [from, to], size, RowOrder::Same, transfer)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowOrder {
    Same,
    Reversed,
}

/// Moves a rectangle of cells within one image, in the order that reads each row before it is overwritten.
fn shift(from: Place, to: Place, [width, height]: [usize; 2]) {
    let image = to.image;
    let cell = image.format.cell_bytes();
    let pixels = &mut *image.write_parts();
    to.note_change(pixels, [width, height, 1]);
    let cells: &mut [u8] = cast_slice_mut(&mut pixels.words);
    let mut move_row = |row: usize| {
        let span = Span { x: 0, y: row % height, z: row / height, len: width };
        let start = from.index(span) * cell;
        cells.copy_within(start..start + width * cell, to.index(span) * cell);
    };
    let rows = 0..height * image.samples;
    if to.origin[1] > from.origin[1] { rows.rev().for_each(&mut move_row) } else { rows.for_each(move_row) }
}

/// [`copy`], which may also turn the rectangle upside down.
pub(super) fn copy_rows(
    workers: Workers,
    plane: Plane,
    [from, to]: [Place; 2],
    [width, height]: [usize; 2],
    order: RowOrder,
    transfer: &Transfer,
) -> Result<(), OutOfMemory> {
    let conversion = Conversion::new(workers.level, from.image.format, to.image.format, transfer);
    if std::ptr::eq(from.image, to.image) {
        if plane == Plane::Color && order == RowOrder::Same && conversion.keeps_cells() {
            shift(from, to, [width, height]);
            return Ok(());
        }
        let staged = Image::buffer(from.image.format, width, height, from.image.samples > 1)?;
        copy(workers, plane, from, staged.at([0; 3]), [width, height], &Transfer::NONE)?;
        return copy_rows(workers, plane, [staged.at([0; 3]), to], [width, height], order, transfer);
    }
    let by_sample = from.image.samples == to.image.samples;
    to.image.write_from(from.image, |source, target| {
        let source = Reader { level: workers.level, place: from, pixels: source };
        let size = [width, height, 1];
        let matching = |span: Span| Span {
            y: if order == RowOrder::Reversed { height - 1 - span.y } else { span.y },
            z: if by_sample { span.z } else { 0 },
            ..span
        };
        match plane {
            Plane::Color if by_sample && conversion.keeps_cells() => {
                to.fill_rows(workers, target, size, &|row, cells| {
                    system::copy_bytes(source.cells(matching(row)), cells)
                });
            }
            Plane::Color if !by_sample && conversion.decodes_srgb => {
                to.fill_words(workers, target, size, &|span, wide, buffers| {
                    let means = &mut buffers.sums[..span.len];
                    source.resolve_srgb(matching(span), &mut buffers.words, &mut buffers.colors[..span.len], means);
                    conversion.encode(means, wide);
                })
            }
            Plane::Color => to.fill_words(workers, target, size, &|span, wide, buffers| {
                let SpanBuffers { words, colors, values, .. } = buffers;
                let from = matching(span);
                let input = if by_sample { source.wide(from, words) } else { source.resolved(from, words) };
                conversion.colors(input, wide, &mut colors[..span.len], values);
            }),
            Plane::Depth => to.fill_words(workers, target, size, &|span, wide, buffers| {
                conversion.depths(source.words(matching(span)), wide, &mut buffers.values[..span.len]);
            }),
            Plane::Stencil => to.fill_stencil(workers, target, size, &|span, stencil, buffers| {
                let indices = &mut buffers.values[..span.len];
                if transfer.keeps_stencils() {
                    return stencil.copy_from_slice(source.stencil(matching(span)));
                }
                map(workers.level, source.stencil(matching(span)), indices, f64::from);
                transfer.stencils(indices);
                map(workers.level, indices, stencil, |index| index as i64 as u8);
            }),
        }
    });
    Ok(())
}

/// Turns pixels of one format into pixels of another, both in the wide form. Both are integers, or neither is.
pub(super) struct Conversion<'a> {
    level: Level,
    from: Format,
    to: Format,
    transfer: &'a Transfer<'a>,
    decodes_srgb: bool,
    encodes_srgb: bool,
    /// Supplies the components that the source lacks.
    shuffle: Shuffle,
}

impl<'a> Conversion<'a> {
    pub fn new(level: Level, from: Format, to: Format, transfer: &'a Transfer) -> Self {
        let shuffle = Shuffle::new(4, &from.channels.sampled().map(|component| component.byte(WORD_PLACES)));
        let [decodes_srgb, encodes_srgb] = [from, to].map(|format| transfer.srgb && format.encoding == Encoding::Srgb8);
        Self { level, from, to, transfer, decodes_srgb, encodes_srgb, shuffle }
    }

    fn keeps_cells(&self) -> bool {
        // Without a conversion, sRGB bytes are like any others.
        let is_bytes = |format: Format| matches!(format.encoding, Encoding::Unorm8 | Encoding::Srgb8);
        let copies_bytes = is_bytes(self.from) && is_bytes(self.to) && !self.decodes_srgb && !self.encodes_srgb;
        let is_alike = self.from == self.to || (copies_bytes && self.from.channels == self.to.channels);
        is_alike && self.transfer.keeps_colors()
    }

    /// Whether colours must be mixed as floats, since their words are not linear or do not fit in one.
    pub fn needs_floats(&self) -> bool {
        self.from.words() != 1 || self.to.words() != 1 || self.decodes_srgb || self.encodes_srgb
    }

    /// `colors` is room for one colour a pixel, and `values` for four integers.
    pub fn colors(&self, input: &[u32], output: &mut [u32], colors: &mut [[f32; 4]], values: &mut [f64]) {
        if self.from.is_integer() {
            decode_integers(self.from, input, self.from.channels.sampled(), values);
            output.iter_mut().zip(values).for_each(|(word, value)| *word = encode_integer(self.to, *value));
        } else if self.needs_floats() || !self.transfer.keeps_colors() {
            self.decode(input, colors);
            self.encode(colors, output);
        } else if self.from.channels == Channels::Rgba || self.from.channels == self.to.channels {
            output.copy_from_slice(input);
        } else {
            self.shuffle.apply(self.level, cast_slice(input), cast_slice_mut(output));
        }
    }

    pub fn decode(&self, input: &[u32], colors: &mut [[f32; 4]]) {
        if self.decodes_srgb {
            srgb::decode(input, colors);
        } else {
            decode_colors(self.level, self.from, input, colors);
        }
    }

    /// The rest of the way, for colours that were decoded from the source.
    pub fn encode(&self, colors: &mut [[f32; 4]], output: &mut [u32]) {
        swizzle(colors, self.from.channels.sampled());
        self.transfer.colors(colors);
        if self.encodes_srgb {
            srgb::encode(colors, output);
        } else {
            encode_colors(self.level, self.to, colors, output);
        }
    }

    /// `depths` is room for one depth a pixel.
    pub fn depths(&self, input: &[u32], output: &mut [u32], depths: &mut [f64]) {
        if self.from.encoding == self.to.encoding && self.transfer.keeps_depths() {
            return output.copy_from_slice(input);
        }
        decode_depths(self.level, self.from, input, depths);
        self.transfer.depths(depths);
        encode_depths(self.level, self.to, depths, output);
    }
}
