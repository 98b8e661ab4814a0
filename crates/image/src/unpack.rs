//! From the program's memory into an image (3.6.4).

use bytemuck::cast_slice_mut;

use super::element::{read_components, read_numbers, read_signed_components, swap_bytes};
use super::recode::Recode;
use super::repack::Repack;
use super::span::{Span, SpanBuffers};
use super::wide::{encode_colors, encode_depths, encode_integer, map};
use super::{
    Class, ClientFormat, ClientType, Component, Encoding, Format, Image, Layout, Pixels, Place, Plane, Transfer,
    Workers,
};
use simd::Level;

/// Fills a block of the layout's size, in each plane that both the pixels and the image have. The image is not
/// multisampled. The pixels are integers if the image's are, and then no transfer mode applies.
pub fn unpack(workers: Workers, layout: &Layout, bytes: &[u8], transfer: &Transfer, to: Place) {
    for &plane in layout.format.planes().iter().filter(|&&plane| to.image.has(plane)) {
        unpack_plane(workers, plane, layout, bytes, transfer, to);
    }
}

/// As [`unpack`], for one plane that both have.
fn unpack_plane(workers: Workers, plane: Plane, layout: &Layout, bytes: &[u8], transfer: &Transfer, to: Place) {
    let source = Unpacker { level: workers.level, layout, bytes, target: to.image.format };
    let pixels = &mut *to.overwrite(layout.size());
    let is_done = match plane {
        Plane::Color => {
            (transfer.keeps_colors() || source.target.is_integer()) && move_colors(workers, &source, to, pixels)
        }
        Plane::Depth => transfer.keeps_depths() && move_depths(workers, &source, to, pixels),
        Plane::Stencil => transfer.keeps_stencils() && move_stencils(workers, &source, to, pixels),
    };
    if !is_done {
        convert(workers, plane, &source, transfer, to, pixels);
    }
}

/// Stores colours by a short way, if there is one for their formats.
fn move_colors(workers: Workers, source: &Unpacker, to: Place, pixels: &mut Pixels) -> bool {
    let Unpacker { level, layout, bytes, target } = *source;
    let size = layout.size();
    if layout.holds_cells_of(target) {
        if let (Some(from), Some(cells)) = (layout.contiguous(), to.contiguous_cells(size)) {
            to.note_change(pixels, size);
            workers.copy_bytes(&bytes[from], &mut cast_slice_mut(&mut pixels.words)[cells]);
        } else {
            to.fill_rows(workers, pixels, size, &|row, cells| system::copy_bytes(source.stored(row), cells));
        }
    } else if let Some(recode) = Recode::unpacking(layout, target) {
        if recode.only_shuffles() {
            to.fill_rows(workers, pixels, size, &|row, cells| recode.shuffle(level, source.stored(row), cells));
        } else {
            to.fill_cells(workers, pixels, size, &|span, cells, buffers| {
                recode.apply(level, source.stored(span), cells, buffers);
            });
        }
    } else if let Some(repack) = Repack::unpacking(layout).filter(|_| target.words() == 1) {
        to.fill_words(workers, pixels, size, &|span, wide, _| repack.unpack(level, source.stored(span), wide));
    } else {
        return false;
    }
    true
}

/// Stores depths that have the image's resolution already, and says whether they do.
fn move_depths(workers: Workers, source: &Unpacker, to: Place, pixels: &mut Pixels) -> bool {
    let Unpacker { level, layout, target, .. } = *source;
    match (layout.ty, target.encoding) {
        _ if layout.swap_bytes => return false,
        (ClientType::U16, Encoding::Unorm16) => to.fill_rows(workers, pixels, layout.size(), &|row, cells| {
            let words: &mut [u32] = cast_slice_mut(cells);
            map(level, source.stored(row).as_chunks().0, words, |short| u16::from_ne_bytes(short).into());
        }),
        (ClientType::U24S8, Encoding::Unorm24) => to.fill_rows(workers, pixels, layout.size(), &|row, cells| {
            map(level, source.stored(row).as_chunks().0, cast_slice_mut(cells), |word| u32::from_ne_bytes(word) >> 8);
        }),
        _ => return false,
    }
    true
}

/// Stores stencil indices that are bytes already, and says whether they are.
fn move_stencils(workers: Workers, source: &Unpacker, to: Place, pixels: &mut Pixels) -> bool {
    let Unpacker { level, layout, .. } = *source;
    match layout.ty {
        ClientType::U8 => to.fill_stencil(workers, pixels, layout.size(), &|span, stencil, _| {
            stencil.copy_from_slice(source.stored(span));
        }),
        ClientType::U24S8 if !layout.swap_bytes => {
            to.fill_stencil(workers, pixels, layout.size(), &|span, stencil, _| {
                map(level, source.stored(span).as_chunks().0, stencil, |word| u32::from_ne_bytes(word) as u8);
            })
        }
        _ => return false,
    }
    true
}

/// The long way, which takes any formats and transfer modes.
fn convert(workers: Workers, plane: Plane, source: &Unpacker, transfer: &Transfer, to: Place, pixels: &mut Pixels) {
    let Unpacker { level, layout, target: format, .. } = *source;
    let size = layout.size();
    match plane {
        Plane::Color if format.is_integer() => {
            to.fill_words(workers, pixels, size, &|span, wide, buffers| source.integers(span, buffers, wide));
        }
        Plane::Color => to.fill_words(workers, pixels, size, &|span, wide, buffers| {
            let colors = &mut buffers.colors[..span.len];
            if layout.format == ClientFormat::ColorIndex {
                transfer.indices_to_colors(source.indices(span, &mut buffers.words, &mut buffers.values), colors);
            } else {
                source.colors(span, &mut buffers.words, &mut buffers.values, colors);
                transfer.colors(colors);
            }
            encode_colors(level, format, colors, wide);
        }),
        Plane::Depth => to.fill_words(workers, pixels, size, &|span, wide, buffers| {
            let depths = &mut buffers.values[..span.len];
            read_components(level, layout.ty, source.swapped(span, &mut buffers.words), depths);
            transfer.depths(depths);
            encode_depths(level, format, depths, wide);
        }),
        Plane::Stencil => to.fill_stencil(workers, pixels, size, &|span, stencil, buffers| {
            let indices = source.indices(span, &mut buffers.words, &mut buffers.values);
            transfer.stencils(indices);
            stencil.iter_mut().zip(indices).for_each(|(stencil, index)| *stencil = *index as i64 as u8);
        }),
    }
}

/// Makes each word of an image of the layout's size, and of one word a pixel, 1 or 0 as the bitmap says.
pub fn unpack_bitmap(layout: &Layout, bytes: &[u8], image: &Image) {
    let words = &mut image.write().words;
    for (y, words) in words.chunks_exact_mut(image.width.max(1)).take(image.height).enumerate() {
        let row = layout.row(bytes, y, 0);
        words.iter_mut().enumerate().for_each(|(x, word)| *word = layout.row_bit(row, x).into());
    }
}

/// Reads spans of the program's pixels.
struct Unpacker<'a> {
    level: Level,
    layout: &'a Layout,
    bytes: &'a [u8],
    target: Format,
}

impl Unpacker<'_> {
    /// The samples of a multisample image come as further slices, and all take the last one's pixels.
    fn row(&self, span: Span) -> &[u8] {
        self.layout.row(self.bytes, span.y, span.z.min(self.layout.size()[2] - 1))
    }

    fn stored(&self, span: Span) -> &[u8] {
        &self.row(span)[self.layout.columns(span.columns())]
    }

    /// The bytes in the machine's order, in `room` if they are stored otherwise.
    fn swapped<'b>(&'b self, span: Span, room: &'b mut [u32]) -> &'b [u8] {
        let stored = self.stored(span);
        if !self.layout.swap_bytes {
            return stored;
        }
        let swapped = &mut cast_slice_mut(room)[..stored.len()];
        swapped.copy_from_slice(stored);
        swap_bytes(self.layout.ty, swapped);
        swapped
    }

    fn colors(&self, span: Span, words: &mut [u32], values: &mut [f64], colors: &mut [[f32; 4]]) {
        let Layout { format, ty, .. } = *self.layout;
        let bytes = self.swapped(span, words);
        if (format, ty) == (ClientFormat::Rgba, ClientType::F32) {
            return cast_slice_mut(colors).copy_from_slice(bytes);
        }
        if let Some(packed) = ty.packed_floats() {
            packed.widen_row(self.level, bytes, cast_slice_mut(colors));
            return colors.iter_mut().for_each(|color| color[3] = 1.0);
        }
        let elements = format.components().len();
        let expansion = format.expansion();
        let values = &mut values[..span.len * elements];
        if self.target.class() == Class::Snorm {
            read_signed_components(self.level, ty, bytes, values);
        } else {
            read_components(self.level, ty, bytes, values);
        }
        for (component, part) in expansion.into_iter().enumerate() {
            let targets = colors.iter_mut().map(|color| &mut color[component]);
            match part {
                Component::Zero => targets.for_each(|target| *target = 0.0),
                Component::One => targets.for_each(|target| *target = 1.0),
                element => {
                    let sources = values[element as usize..].iter().step_by(elements);
                    targets.zip(sources).for_each(|(target, &value)| *target = value as f32);
                }
            }
        }
    }

    fn integers(&self, span: Span, buffers: &mut SpanBuffers, wide: &mut [u32]) {
        let Layout { format, ty, .. } = *self.layout;
        let elements = format.components().len();
        let expansion = format.expansion();
        read_numbers(self.level, ty, self.swapped(span, &mut buffers.words), &mut buffers.values);
        for (pixel, group) in wide.as_chunks_mut().0.iter_mut().zip(buffers.values.chunks_exact(elements)) {
            *pixel = expansion.map(|part| match part {
                Component::Zero => 0,
                Component::One => 1,
                element => encode_integer(self.target, group[element as usize]),
            });
        }
    }

    fn indices<'b>(&self, span: Span, words: &mut [u32], values: &'b mut [f64]) -> &'b mut [f64] {
        let layout = self.layout;
        let indices = &mut values[..span.len];
        if layout.ty == ClientType::Bitmap {
            let row = self.row(span);
            indices.iter_mut().zip(span.columns()).for_each(|(index, x)| *index = layout.row_bit(row, x).into());
        } else if layout.format == ClientFormat::DepthStencil {
            let stencils = self.stored(span)[layout.stencil_place()..].iter().step_by(layout.group_bytes());
            indices.iter_mut().zip(stencils).for_each(|(index, &stencil)| *index = stencil.into());
        } else {
            read_numbers(self.level, layout.ty, self.swapped(span, words), indices);
        }
        indices
    }
}
