//! From an image into the program's memory (4.3.2 and 6.1.4).

use bytemuck::cast_slice;

use super::element::{swap_bytes, write_components, write_indices, write_integers, write_signed_components};
use super::recode::Recode;
use super::repack::Repack;
use super::span::{RowWork, Span, SpanBuffers, SpanWork};
use super::wide::{Reader, WORD_PLACES, decode_colors, decode_depths, decode_integers, map, saturate, swizzle};
use super::{
    Class, ClientFormat, ClientType, Component, Encoding, Image, Layout, Place, Plane, Rect, Transfer, Workers,
};
use simd::{Byte, Shuffle};

/// What happens to pixels on their way out.
#[derive(Clone, Copy, Debug)]
pub struct Packing<'a> {
    pub transfer: Transfer<'a>,
    /// Whether luminance is the sum of red, green and blue, as for `glReadPixels`, or red alone.
    pub sum_luminance: bool,
    /// Whether colours are clamped to 0 to 1 even if the type could hold them.
    pub clamp: bool,
}

impl Packing<'_> {
    /// The values as they are stored.
    pub const RAW: Packing<'static> = Packing { transfer: Transfer::NONE, sum_luminance: false, clamp: false };
}

/// Writes a block of the layout's size, from each plane that both the pixels and the image have. Colour samples
/// are averaged. Bytes between the pixels are left alone.
pub fn pack(workers: Workers, from: Place, packing: &Packing, layout: &Layout, bytes: &mut [u8]) {
    for &plane in layout.format.planes().iter().filter(|&&plane| from.image.has(plane)) {
        pack_plane(workers, plane, from, packing, layout, bytes);
    }
}

/// Writes a rectangle of an image, as it is stored, to its place in pixels of the image's size.
pub fn pack_area(workers: Workers, image: &Image, area: Rect, layout: &Layout, bytes: &mut [u8]) {
    let [x, y] = area.corner();
    let [width, height] = area.size();
    pack(workers, image.at([x, y, 0]), &Packing::RAW, &layout.window(x, y, width, height), bytes);
}

/// As [`pack`], for one plane that both have. Depth overwrites stencil, so it goes first.
pub fn pack_plane(workers: Workers, plane: Plane, from: Place, packing: &Packing, layout: &Layout, bytes: &mut [u8]) {
    if layout.is_empty() {
        return;
    }
    let packer =
        Packer { source: Reader { level: workers.level, place: from, pixels: &from.image.read() }, packing, layout };
    let is_plain = plane == Plane::Color && packer.keeps_cells();
    if let (true, Some(cells), Some(to)) = (is_plain, from.contiguous_cells(layout.size()), layout.contiguous()) {
        return workers.copy_bytes(&cast_slice(&packer.source.pixels.words)[cells], &mut bytes[to]);
    }
    if is_plain {
        return walk_rows(workers, layout, bytes, &|row, bytes| system::copy_bytes(packer.source.cells(row), bytes));
    }
    let recode = packer.recode().filter(|_| plane == Plane::Color);
    if let Some(recode) = recode.as_ref().filter(|recode| recode.only_shuffles()) {
        let shuffle = |row, bytes: &mut [u8]| recode.shuffle(workers.level, packer.source.cells(row), bytes);
        return walk_rows(workers, layout, bytes, &shuffle);
    }
    let mut walk = |work: SpanWork<u8>| walk_spans(workers, layout, bytes, work);
    if let Some(recode) = recode {
        return walk(&|span, row, buffers| {
            recode.apply(workers.level, packer.source.cells(span), &mut row[layout.columns(span.columns())], buffers);
        });
    }
    match plane {
        Plane::Color if from.image.format.is_integer() => {
            walk(&|span, row, buffers| packer.write(span, row, |bytes| packer.integers(span, bytes, buffers)));
        }
        Plane::Color => match (packer.shuffle(), packer.repack()) {
            (Some(shuffle), _) => walk(&|span, row, buffers| {
                let wide = packer.source.resolved(span, &mut buffers.words);
                shuffle.apply(workers.level, cast_slice(wide), &mut row[layout.columns(span.columns())]);
            }),
            (_, Some(repack)) => walk(&|span, row, buffers| {
                let wide = packer.source.resolved(span, &mut buffers.words);
                repack.pack(workers.level, wide, &mut row[layout.columns(span.columns())]);
            }),
            _ => walk(&|span, row, buffers| packer.write(span, row, |bytes| packer.colors(span, bytes, buffers))),
        },
        Plane::Depth => {
            walk(&|span, row, buffers| packer.write(span, row, |bytes| packer.depths(span, bytes, buffers)))
        }
        Plane::Stencil => walk(&|span, row, buffers| packer.stencils(span, row, buffers)),
    }
}

/// Calls `work` with each span of the pixels, and the bytes from the start of its row.
fn walk_spans(workers: Workers, layout: &Layout, bytes: &mut [u8], work: SpanWork<u8>) {
    for (stack, range) in layout.stacks() {
        workers.rows(&mut bytes[range], layout.row_stride, [layout.size()[0], stack.rows()], &|span, row, buffers| {
            let span = stack.locate(span);
            work(Span { y: layout.reorder(span.y), ..span }, row, buffers);
        });
    }
}

/// Calls `work` with each row of the pixels, and its bytes.
fn walk_rows(workers: Workers, layout: &Layout, bytes: &mut [u8], work: RowWork) {
    for (stack, range) in layout.stacks() {
        let size = [layout.size()[0], stack.rows()];
        workers.whole_rows(&mut bytes[range], layout.row_stride, size, layout.row_bytes(), &|row, bytes| {
            let row = stack.locate(row);
            work(Span { y: layout.reorder(row.y), ..row }, bytes);
        });
    }
}

/// Writes spans of the program's pixels.
struct Packer<'a> {
    source: Reader<'a>,
    packing: &'a Packing<'a>,
    layout: &'a Layout,
}

impl Packer<'_> {
    fn sums_luminance(&self) -> bool {
        self.packing.sum_luminance && self.layout.format.is_luminance()
    }

    /// Whether the program's pixels are the image's cells as they are.
    fn keeps_cells(&self) -> bool {
        let format = self.source.format();
        let clamps = self.packing.clamp && matches!(format.class(), Class::Snorm | Class::Float);
        let is_plain = self.source.place.image.samples == 1 && self.packing.transfer.keeps_colors() && !clamps;
        is_plain && self.layout.holds_cells_of(format)
    }

    /// The colour in terms of the bytes of the wide form, if that is one word and no arithmetic is asked for.
    fn plain_color(&self) -> Option<[Component; 4]> {
        let format = self.source.format();
        let queried = format.channels.queried();
        let adds = self.sums_luminance() && queried[1] != Component::Zero;
        (format.words() == 1 && !adds && self.packing.transfer.keeps_colors()).then_some(queried)
    }

    fn recode(&self) -> Option<Recode> {
        let format = self.source.format();
        let is_float = |ty| matches!(ty, ClientType::F16 | ClientType::F32);
        let clamps = self.packing.clamp && format.is_float() && is_float(self.layout.ty);
        let adds = self.sums_luminance() && (format.is_float() || format.channels.queried()[1] != Component::Zero);
        let is_plain = self.source.place.image.samples == 1 && self.packing.transfer.keeps_colors();
        Recode::packing(format, self.layout).filter(|_| is_plain && !clamps && !adds)
    }

    fn repack(&self) -> Option<Repack> {
        Repack::packing(self.layout, self.plain_color()?)
    }

    fn shuffle(&self) -> Option<Shuffle> {
        let places = self.layout.byte_places()?;
        let queried = self.plain_color()?;
        let mut bytes = [Byte::Constant(0); 4];
        for (&component, place) in self.layout.format.components().iter().zip(places) {
            bytes[usize::from(place)] = queried[component].byte(WORD_PLACES);
        }
        Some(Shuffle::new(4, &bytes[..self.layout.group_bytes()]))
    }

    /// Has `make` fill a span's bytes in the machine's order, and leaves them in the program's.
    fn write(&self, span: Span, row: &mut [u8], make: impl FnOnce(&mut [u8])) {
        let bytes = &mut row[self.layout.columns(span.columns())];
        make(bytes);
        if self.layout.swap_bytes {
            swap_bytes(self.layout.ty, bytes);
        }
    }

    fn colors(&self, span: Span, bytes: &mut [u8], buffers: &mut SpanBuffers) {
        let level = self.source.level;
        let format = self.source.format();
        let colors = &mut buffers.colors[..span.len];
        decode_colors(level, format, self.source.resolved(span, &mut buffers.words), colors);
        swizzle(colors, format.channels.queried());
        self.packing.transfer.colors(colors);
        if self.sums_luminance() {
            colors.iter_mut().for_each(|color| color[0] += color[1] + color[2]);
        }
        if self.packing.clamp && self.plain_color().is_none() {
            colors.as_flattened_mut().iter_mut().for_each(|component| *component = saturate(*component));
        }
        if (self.layout.format, self.layout.ty) == (ClientFormat::Rgba, ClientType::F32) {
            return bytes.copy_from_slice(cast_slice(colors));
        }
        if let Some(packed) = self.layout.ty.packed_floats() {
            return packed.narrow_row(level, cast_slice(colors), bytes);
        }
        let components = self.layout.format.components();
        let values = &mut buffers.values[..span.len * components.len()];
        for (element, &component) in components.iter().enumerate() {
            let targets = values[element..].iter_mut().step_by(components.len());
            targets.zip(&*colors).for_each(|(target, color)| *target = color[component].into());
        }
        if format.class() == Class::Snorm {
            write_signed_components(level, self.layout.ty, values, bytes);
        } else {
            write_components(level, self.layout.ty, values, bytes);
        }
    }

    fn integers(&self, span: Span, bytes: &mut [u8], buffers: &mut SpanBuffers) {
        let format = self.source.format();
        let values = &mut buffers.values;
        decode_integers(format, self.source.resolved(span, &mut buffers.words), format.channels.queried(), values);
        // The groups are no longer than the pixels, so they can take their place from the front.
        let components = self.layout.format.components();
        for index in 0..span.len {
            let mut pixel: [f64; 4] = values.as_chunks().0[index];
            if self.sums_luminance() {
                pixel[0] += pixel[1] + pixel[2];
            }
            let group = &mut values[index * components.len()..];
            group.iter_mut().zip(components).for_each(|(element, &component)| *element = pixel[component]);
        }
        write_integers(self.source.level, self.layout.ty, &values[..span.len * components.len()], bytes);
    }

    fn depths(&self, span: Span, bytes: &mut [u8], buffers: &mut SpanBuffers) {
        let level = self.source.level;
        let format = self.source.format();
        let wide = self.source.words(span);
        if self.layout.ty == ClientType::F32 && self.packing.transfer.keeps_depths() {
            // The usual way to read depth skips `f64`, which would round to the same floats.
            return match format.depth_scale() {
                Some(scale) => {
                    map(level, wide, bytes.as_chunks_mut().0, move |word| (word as i32 as f32 / scale).to_ne_bytes());
                }
                None => bytes.copy_from_slice(cast_slice(wide)),
            };
        }
        match (self.layout.ty, format.encoding) {
            _ if !self.packing.transfer.keeps_depths() => {}
            (ClientType::U16, Encoding::Unorm16) => {
                return map(level, wide, bytes.as_chunks_mut().0, |word| (word as u16).to_ne_bytes());
            }
            (ClientType::U24S8, Encoding::Unorm24) => {
                return map(level, wide, bytes.as_chunks_mut().0, |word| (word << 8).to_ne_bytes());
            }
            _ => {}
        }
        let depths = &mut buffers.values[..span.len];
        decode_depths(level, format, wide, depths);
        self.packing.transfer.depths(depths);
        write_components(level, self.layout.ty, depths, bytes);
    }

    fn stencils(&self, span: Span, row: &mut [u8], buffers: &mut SpanBuffers) {
        let level = self.source.level;
        let layout = self.layout;
        let indices = &mut buffers.values[..span.len];
        if layout.ty == ClientType::U8 && self.packing.transfer.keeps_stencils() {
            return row[span.columns()].copy_from_slice(self.source.stencil(span));
        }
        if layout.ty == ClientType::U24S8 && !layout.swap_bytes && self.packing.transfer.keeps_stencils() {
            let words = row[layout.columns(span.columns())].as_chunks_mut().0.iter_mut().zip(self.source.stencil(span));
            return level.vectorize(
                #[inline(always)]
                || {
                    words.for_each(|(word, &index)| {
                        *word = (u32::from_ne_bytes(*word) & !0xFF | u32::from(index)).to_ne_bytes()
                    })
                },
            );
        }
        map(level, self.source.stencil(span), indices, f64::from);
        self.packing.transfer.stencils(indices);
        if layout.ty == ClientType::Bitmap {
            span.columns().zip(indices).for_each(|(x, index)| layout.set_row_bit(row, x, *index as i64 & 1 != 0));
        } else if layout.format == ClientFormat::DepthStencil {
            let bytes = &mut row[layout.columns(span.columns())][layout.stencil_place()..];
            let stencils = bytes.iter_mut().step_by(layout.group_bytes());
            stencils.zip(indices).for_each(|(stencil, index)| *stencil = *index as i64 as u8);
        } else {
            self.write(span, row, |bytes| write_indices(level, layout.ty, indices, bytes));
        }
    }
}
