//! Where the pixels of an image lie in the program's memory (3.6.4, unpacking).
//!
//! All arithmetic that the program controls is checked once, here. After that a layout and a slice of
//! [`Layout::byte_len`] bytes can be indexed freely.

use std::ops::Range;

use bytemuck::allocation::try_zeroed_vec;

use super::element::swap_bytes;
use super::span::Stack;
use super::{Channels, ClientFormat, ClientType, Format, OutOfMemory};

/// The modes of `glPixelStore`, for one direction (table 3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelStore {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: usize,
    pub skip_rows: usize,
    pub skip_pixels: usize,
    pub alignment: usize,
    pub image_height: usize,
    pub skip_images: usize,
}

impl PixelStore {
    /// Nothing skipped and nothing between rows.
    pub const TIGHT: PixelStore = PixelStore {
        swap_bytes: false,
        lsb_first: false,
        row_length: 0,
        skip_rows: 0,
        skip_pixels: 0,
        alignment: 1,
        image_height: 0,
        skip_images: 0,
    };

    /// The modes that apply to an image of fewer than three dimensions.
    pub const fn planar(self) -> Self {
        Self { image_height: 0, skip_images: 0, ..self }
    }
}

impl Default for PixelStore {
    fn default() -> Self {
        Self { alignment: 4, ..Self::TIGHT }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub format: ClientFormat,
    pub ty: ClientType,
    size: [usize; 3],
    pub(super) swap_bytes: bool,
    lsb_first: bool,
    top_down: bool,
    /// Of the first byte that holds a pixel.
    offset: usize,
    /// Of a bitmap: the bits before the first pixel in each row's first byte.
    skip_bits: usize,
    pub(super) row_stride: usize,
    image_stride: usize,
}

impl Layout {
    /// `None` if the image would not fit in the address space.
    pub fn new(format: ClientFormat, ty: ClientType, size: [usize; 3], store: &PixelStore) -> Option<Self> {
        let given_or = |given: usize, otherwise: usize| if given > 0 { given } else { otherwise };
        let bits = ty.group_bits(format);
        let row_bits = given_or(store.row_length, size[0]).checked_mul(bits)?;
        let row_stride = row_bits.div_ceil(8).checked_next_multiple_of(store.alignment)?;
        let image_stride = given_or(store.image_height, size[1]).checked_mul(row_stride)?;
        let skip_bits = store.skip_pixels.checked_mul(bits)?;
        // One past the last pixel, in every dimension, bounds every offset that is computed later.
        let end = (store.skip_images.checked_add(size[2])?.checked_mul(image_stride)?)
            .checked_add(store.skip_rows.checked_add(size[1])?.checked_mul(row_stride)?)?
            .checked_add(skip_bits.checked_add(size[0].checked_mul(bits)?)?.div_ceil(8))?;
        isize::try_from(end).ok()?;
        Some(Self {
            format,
            ty,
            size,
            swap_bytes: store.swap_bytes && ty.unit_bytes() > 1,
            lsb_first: store.lsb_first,
            top_down: false,
            offset: store.skip_images * image_stride + store.skip_rows * row_stride + skip_bits / 8,
            skip_bits: skip_bits % 8,
            row_stride,
            image_stride,
        })
    }

    /// A window buffer, whose rows begin `stride` bytes apart.
    pub fn rows(format: ClientFormat, ty: ClientType, width: usize, height: usize, stride: usize) -> Option<Self> {
        let tight = Self::new(format, ty, [width, height, 1], &PixelStore::TIGHT)?;
        let image_stride = stride.checked_mul(height)?;
        isize::try_from(image_stride.checked_add(tight.row_stride)?).ok()?;
        Some(Self { row_stride: stride, image_stride, ..tight })
    }

    /// A row of colours of [`Format::packed_bytes`] each, as a buffer texture has them.
    pub fn of_texels(format: Format, count: usize) -> Self {
        let client_format = match format.channels {
            Channels::Alpha => ClientFormat::Alpha,
            Channels::LuminanceAlpha => ClientFormat::LuminanceAlpha,
            Channels::Rg => ClientFormat::Rg,
            Channels::Rgb => ClientFormat::Rgb,
            Channels::Rgba => ClientFormat::Rgba,
            _ => ClientFormat::Red,
        };
        let ty = ClientType::of_cells(format.encoding).expect("every encoding of colour has a type");
        Self::new(client_format, ty, [count, 1, 1], &PixelStore::TIGHT).expect("the texels are in memory")
    }

    /// The same memory, with the top row first.
    pub const fn top_down(self) -> Self {
        Self { top_down: true, ..self }
    }

    /// A rectangle that lies within this image.
    pub fn window(self, x: usize, y: usize, width: usize, height: usize) -> Self {
        let first_row = if self.top_down { self.size[1] - y - height } else { y };
        let skip_bits = self.skip_bits + x * self.group_bits();
        let offset = self.offset + first_row * self.row_stride + skip_bits / 8;
        Self { size: [width, height, self.size[2]], offset, skip_bits: skip_bits % 8, ..self }
    }

    /// Width, height and depth.
    pub const fn size(&self) -> [usize; 3] {
        self.size
    }

    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// The bytes from the program's pointer to the end of the last pixel.
    pub fn byte_len(&self) -> usize {
        if self.is_empty() { 0 } else { self.slice(self.size[2] - 1).end }
    }

    /// A copy of the pixels as [`PixelStore::TIGHT`] lays them out, which is how a display list keeps them.
    pub fn tighten(&self, bytes: &[u8]) -> Result<Vec<u8>, OutOfMemory> {
        let tight = Self::new(self.format, self.ty, self.size, &PixelStore::TIGHT).ok_or(OutOfMemory)?;
        let mut copy = try_zeroed_vec(tight.byte_len()).map_err(|()| OutOfMemory)?;
        let [width, height, _] = self.size;
        for (index, target) in copy.chunks_exact_mut(tight.row_stride.max(1)).enumerate() {
            let row = self.row(bytes, index % height, index / height);
            if self.ty == ClientType::Bitmap {
                (0..width).for_each(|x| tight.set_row_bit(target, x, self.row_bit(row, x)));
            } else {
                target.copy_from_slice(row);
            }
        }
        if self.swap_bytes {
            swap_bytes(self.ty, &mut copy);
        }
        Ok(copy)
    }

    /// Whether the pixels are colours of one byte a component.
    pub fn is_bytes(&self) -> bool {
        self.byte_places().is_some()
    }

    /// Whether the pixels are the cells of a colour format, bit for bit.
    pub(super) fn holds_cells_of(&self, format: Format) -> bool {
        let is_color = self.format.is_color() && self.format != ClientFormat::ColorIndex && format.channels.has_color();
        is_color
            && !self.swap_bytes
            && ClientType::of_cells(format.encoding) == Some(self.ty)
            && self.format.components() == format.channels.stored()
            && self.group_bytes() == format.cell_bytes()
    }

    /// Whether a pixel of a bitmap is set.
    pub fn bit(&self, bytes: &[u8], x: usize, y: usize) -> bool {
        self.row_bit(self.row(bytes, y, 0), x)
    }

    /// Changes a pixel of a bitmap.
    pub fn set_bit(&self, bytes: &mut [u8], x: usize, y: usize, value: bool) {
        self.set_row_bit(&mut bytes[self.row_range(y, 0)], x, value);
    }

    pub(super) fn row_bit(&self, row: &[u8], x: usize) -> bool {
        let (byte, mask) = self.locate_bit(x);
        row[byte] & mask != 0
    }

    pub(super) fn set_row_bit(&self, row: &mut [u8], x: usize, value: bool) {
        let (byte, mask) = self.locate_bit(x);
        row[byte] = if value { row[byte] | mask } else { row[byte] & !mask };
    }

    fn locate_bit(&self, x: usize) -> (usize, u8) {
        let bit = self.skip_bits + x;
        (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }

    const fn group_bits(&self) -> usize {
        self.ty.group_bits(self.format)
    }

    /// The size of a pixel; 0 for a bitmap.
    pub(super) const fn group_bytes(&self) -> usize {
        self.group_bits() / 8
    }

    pub(super) const fn row_bytes(&self) -> usize {
        (self.skip_bits + self.size[0] * self.group_bits()).div_ceil(8)
    }

    /// Converts between the number of a row from the bottom and its number in memory.
    pub(super) const fn reorder(&self, row: usize) -> usize {
        if self.top_down { self.size[1] - 1 - row } else { row }
    }

    /// The bytes from the first pixel of one slice to its last.
    pub(super) fn slice(&self, z: usize) -> Range<usize> {
        let start = self.offset + z * self.image_stride;
        start..start + (self.size[1] - 1) * self.row_stride + self.row_bytes()
    }

    /// The stacks of the pixels, each with the bytes from its first pixel to its last.
    pub(super) fn stacks(&self) -> impl Iterator<Item = (Stack, Range<usize>)> {
        let [_, height, depth] = self.size;
        Stack::all_of(height, depth, self.image_stride != height * self.row_stride).map(|stack| {
            (stack, self.slice(stack.first_slice).start..self.slice(stack.first_slice + stack.slices - 1).end)
        })
    }

    /// The bytes of the pixels, if they lie bottom row first with nothing between them.
    pub(super) fn contiguous(&self) -> Option<Range<usize>> {
        let [_, height, depth] = self.size;
        let rows_touch = height == 1 || self.row_stride == self.row_bytes() && !self.top_down;
        let slices_touch = depth == 1 || self.image_stride == height * self.row_bytes();
        (rows_touch && slices_touch && !self.is_empty()).then(|| self.offset..self.byte_len())
    }

    /// The bytes of one pixel of the first slice.
    pub fn pixel<'a>(&self, bytes: &'a [u8], x: usize, y: usize) -> &'a [u8] {
        &self.row(bytes, y, 0)[self.columns(x..x + 1)]
    }

    fn row_range(&self, y: usize, z: usize) -> Range<usize> {
        let start = self.offset + z * self.image_stride + self.reorder(y) * self.row_stride;
        start..start + self.row_bytes()
    }

    pub(super) fn row<'a>(&self, bytes: &'a [u8], y: usize, z: usize) -> &'a [u8] {
        &bytes[self.row_range(y, z)]
    }

    /// The bytes of a row that hold the pixels `columns`.
    pub(super) fn columns(&self, columns: Range<usize>) -> Range<usize> {
        columns.start * self.group_bytes()..columns.end * self.group_bytes()
    }

    /// If each element is a byte of colour: their places in a pixel.
    pub(super) fn byte_places(&self) -> Option<[u8; 4]> {
        let in_order = match self.ty {
            ClientType::U8 if self.format.is_color() && self.format != ClientFormat::ColorIndex => true,
            ClientType::Packed(packed) if packed.bits == [8; 4] => packed.reversed == self.low_byte_first(),
            _ => return None,
        };
        Some(if in_order { [0, 1, 2, 3] } else { [3, 2, 1, 0] })
    }

    /// The place of the stencil byte in a `DEPTH_STENCIL` pixel: the lowest of its last word.
    pub(super) fn stencil_place(&self) -> usize {
        self.group_bytes() - if self.low_byte_first() { 4 } else { 1 }
    }

    fn low_byte_first(&self) -> bool {
        cfg!(target_endian = "little") != self.swap_bytes
    }
}
