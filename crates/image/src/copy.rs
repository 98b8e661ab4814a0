//! From one image to another, pixel for pixel.

use bytemuck::{cast_slice, cast_slice_mut};

use super::cell::{CELL_PLACES, Reader, decode_colors, decode_depths, encode_colors, encode_depths, map, swizzle};
use super::span::Span;
use super::{Channels, Format, Image, OutOfMemory, Place, Plane, Transfer, Workers};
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
    [width, height]: [usize; 2],
    transfer: &Transfer,
) -> Result<(), OutOfMemory> {
    if std::ptr::eq(from.image, to.image) {
        let staged = Image::buffer(from.image.format, width, height, from.image.samples > 1)?;
        copy(workers, plane, from, staged.at([0; 3]), [width, height], &Transfer::NONE)?;
        return copy(workers, plane, staged.at([0; 3]), to, [width, height], transfer);
    }
    let conversion = Conversion::new(workers.level, from.image.format, to.image.format, transfer);
    let by_sample = from.image.samples == to.image.samples;
    to.image.write_from(from.image, |source, target| {
        let source = Reader { level: workers.level, place: from, pixels: source };
        let size = [width, height, 1];
        let matching = |span: Span| if by_sample { span } else { Span { z: 0, ..span } };
        match plane {
            Plane::Color => to.fill_words(workers, target, size, &|span, cells, buffers| {
                let input =
                    if by_sample { source.cells(span) } else { source.resolved(matching(span), &mut buffers.words) };
                conversion.colors(input, cells, &mut buffers.colors[..span.len]);
            }),
            Plane::Depth => to.fill_words(workers, target, size, &|span, cells, buffers| {
                conversion.depths(source.cells(matching(span)), cells, &mut buffers.values[..span.len]);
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

/// Turns cells of one format into cells of another.
pub(super) struct Conversion<'a> {
    level: Level,
    from: Format,
    to: Format,
    transfer: &'a Transfer<'a>,
    /// Supplies the components that the source lacks.
    shuffle: Shuffle,
}

impl<'a> Conversion<'a> {
    pub fn new(level: Level, from: Format, to: Format, transfer: &'a Transfer) -> Self {
        let shuffle = Shuffle::new(4, &from.channels.sampled().map(|component| component.byte(CELL_PLACES)));
        Self { level, from, to, transfer, shuffle }
    }

    /// `colors` is room for one colour a pixel.
    pub fn colors(&self, input: &[u32], output: &mut [u32], colors: &mut [[f32; 4]]) {
        if self.from.words() != 1 || self.to.words() != 1 || !self.transfer.keeps_colors() {
            decode_colors(self.level, self.from, input, colors);
            self.encode(colors, output);
        } else if self.from.channels == Channels::Rgba || self.from.channels == self.to.channels {
            output.copy_from_slice(input);
        } else {
            self.shuffle.apply(self.level, cast_slice(input), cast_slice_mut(output));
        }
    }

    /// The rest of the way, for colours that were decoded from the source.
    pub fn encode(&self, colors: &mut [[f32; 4]], output: &mut [u32]) {
        swizzle(colors, self.from.channels.sampled());
        self.transfer.colors(colors);
        encode_colors(self.level, self.to, colors, output);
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
