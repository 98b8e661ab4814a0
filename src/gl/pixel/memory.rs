//! What a pixel pointer points to: the program's memory, a pixel buffer object, or a display list's copy.
//!
//! Each `unsafe` function here trusts that a pointer is an offset into the bound pixel buffer, or NULL, or leads to the
//! memory that its other arguments and the storage modes describe. That is what the commands ask of the program.

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::Client;
use crate::gl::prelude::{ClientPtr, Context, GLenum, GLsizei, Payload, Result, bail, ensure, error, gl};
use image::{BufferBytes, ClientFormat, ClientType, Layout, Packing, PixelStore, Place};

pub(super) const BITMAP: Client =
    Client { format: ClientFormat::ColorIndex, ty: ClientType::Bitmap, is_integer: false };
const STIPPLE_SIZE: [usize; 2] = [32; 2];

/// Bytes that are known to be there.
pub(crate) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Buffer(Arc<BufferBytes>, Range<usize>),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Buffer(contents, range) => &contents[range.clone()],
        }
    }
}

/// An image that is ready to be unpacked.
pub(crate) struct Pixels<'a> {
    pub(super) layout: Layout,
    pub(super) bytes: Bytes<'a>,
}

/// The layout of an image of `N` dimensions.
pub(super) fn layout<const N: usize>(client: Client, size: [usize; N], store: PixelStore) -> Result<Layout> {
    let store = if N < 3 { store.planar() } else { store };
    let size = std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1));
    Layout::new(client.format, client.ty, size, &store)
        .ok_or_else(|| error!(INVALID_OPERATION, "with these pixel storage modes, the image is larger than any memory"))
}

/// The part of a pixel buffer of `size` bytes that a command uses (ARB_pixel_buffer_object).
fn buffer_range(offset: ClientPtr, len: usize, unit: usize, size: usize) -> Result<Range<usize>> {
    let offset = offset.address();
    ensure!(
        offset.is_multiple_of(unit),
        INVALID_OPERATION,
        "offset {offset} is not a multiple of the type's {unit} bytes"
    );
    match offset.checked_add(len) {
        _ if len == 0 => Ok(0..0),
        Some(end) if end <= size => Ok(offset..end),
        _ => bail!(INVALID_OPERATION, "{len} bytes at offset {offset} do not fit in the pixel buffer of {size} bytes"),
    }
}

impl Context {
    /// `len` bytes, of a type of `unit` bytes, or `None` for a null pointer.
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn bytes_to_unpack<'a>(
        &self,
        source: Payload<'a>,
        len: usize,
        unit: usize,
    ) -> Result<Option<Bytes<'a>>> {
        Ok(match (source, &self.buffers.pixel_unpack) {
            (Payload::List(bytes), _) => bytes.and_then(|bytes| bytes.get(..len)).map(Bytes::Borrowed),
            // SAFETY: the caller's promise.
            (Payload::Client(pointer), None) => unsafe { pointer.bytes(len) }.map(Bytes::Borrowed),
            (Payload::Client(offset), Some(buffer)) => {
                let contents = buffer.contents()?;
                let range = buffer_range(offset, len, unit, contents.len())?;
                Some(Bytes::Buffer(contents, range))
            }
        })
    }

    /// An image of `N` dimensions, or `None` for a null pointer.
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn pixels_to_unpack<'a, const N: usize>(
        &self,
        source: Payload<'a>,
        client: Client,
        size: [usize; N],
    ) -> Result<Option<Pixels<'a>>> {
        let store = match source {
            Payload::Client(pointer) if pointer.is_null() && self.buffers.pixel_unpack.is_none() => return Ok(None),
            Payload::Client(_) => self.pixel_store.unpack,
            Payload::List(_) => PixelStore::TIGHT,
        };
        let layout = layout(client, size, store)?;
        // SAFETY: the caller's promise.
        let bytes = unsafe { self.bytes_to_unpack(source, layout.byte_len(), client.ty.unit_bytes()) }?;
        Ok(bytes.map(|bytes| Pixels { layout, bytes }))
    }

    /// Stores the pixels in an image, through the pixel transfer operations.
    pub(crate) fn unpack_into(&mut self, pixels: &Pixels, to: Place) {
        self.renderer.flush_uses(to.image);
        image::unpack(self.workers(), &pixels.layout, &pixels.bytes, &self.transfer(), to);
    }

    /// The same for the image of a texture, which may put off widening the pixels until they are wanted.
    pub(crate) fn upload_into(&mut self, pixels: &Pixels, to: Place) {
        self.renderer.flush_uses(to.image);
        image::upload(self.workers(), &pixels.layout, &pixels.bytes, &self.transfer(), to);
    }

    /// Has `write` fill `len` bytes, of a type of `unit` bytes, unless the pointer is null.
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn pack_bytes(
        &mut self,
        to: ClientPtr,
        len: usize,
        unit: usize,
        write: impl FnOnce(&mut [u8]),
    ) -> Result {
        match &self.buffers.pixel_pack {
            Some(buffer) => buffer.modify(&mut self.renderer, |size| buffer_range(to, len, unit, size), write),
            None => {
                // SAFETY: the caller's promise.
                if let Some(bytes) = unsafe { to.bytes_mut(len) } {
                    write(bytes);
                }
                Ok(())
            }
        }
    }

    /// Returns a block of a texture image as it is stored (6.1.4).
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn pack_image<const N: usize>(
        &mut self,
        from: Place,
        client: Client,
        size: [usize; N],
        to: ClientPtr,
    ) -> Result {
        let layout = layout(client, size, self.pixel_store.pack)?;
        let workers = self.workers();
        self.renderer.flush_writes(from.image);
        let write = |bytes: &mut [u8]| image::pack(workers, from, &Packing::RAW, &layout, bytes);
        // SAFETY: the caller's promise.
        unsafe { self.pack_bytes(to, layout.byte_len(), client.ty.unit_bytes(), write) }
    }

    /// A display list's copy of an image. Wrong arguments give `None`, and their error when the list runs.
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn copy_rectangle<const N: usize>(
        &mut self,
        size: [GLsizei; N],
        format: GLenum,
        kind: GLenum,
        pixels: ClientPtr,
    ) -> Result<Option<Vec<u8>>> {
        let (Ok(client), true) = (self.client_pixels(format, kind), size.iter().all(|&side| side >= 0)) else {
            return Ok(None);
        };
        // SAFETY: the caller's promise.
        let pixels = unsafe { self.pixels_to_unpack(Payload::Client(pixels), client, size.map(|side| side as usize)) }?;
        Ok(pixels.map(|pixels| pixels.layout.tighten(&pixels.bytes)).transpose()?)
    }

    /// A display list's copy of data that is not unpacked.
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn copy_bytes(&mut self, len: GLsizei, data: ClientPtr) -> Result<Option<Vec<u8>>> {
        let Ok(len) = usize::try_from(len) else { return Ok(None) };
        // SAFETY: the caller's promise.
        unsafe { self.bytes_to_unpack(Payload::Client(data), len, 1) }?.map(|bytes| gl::try_copy(&bytes)).transpose()
    }

    /// The rows of a polygon stipple, with bit `x` for column `x` (3.5.2).
    ///
    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn unpack_stipple(&self, pattern: Payload) -> Result<Option<[u32; 32]>> {
        // SAFETY: the caller's promise.
        let pixels = unsafe { self.pixels_to_unpack(pattern, BITMAP, STIPPLE_SIZE) }?;
        Ok(pixels.map(|Pixels { layout, bytes }| {
            std::array::from_fn(|y| (0..32).fold(0, |row, x| row | u32::from(layout.bit(&bytes, x, y)) << x))
        }))
    }

    /// # Safety
    /// The pointer is as the head of this file says.
    pub(crate) unsafe fn pack_stipple(&mut self, rows: &[u32; 32], to: ClientPtr) -> Result {
        let layout = layout(BITMAP, STIPPLE_SIZE, self.pixel_store.pack)?;
        let write = |bytes: &mut [u8]| {
            for (y, row) in rows.iter().enumerate() {
                (0..32).for_each(|x| layout.set_bit(bytes, x, y, row >> x & 1 != 0));
            }
        };
        // SAFETY: the caller's promise.
        unsafe { self.pack_bytes(to, layout.byte_len(), 1, write) }
    }
}
