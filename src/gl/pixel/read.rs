//! Reading pixels (4.3.2).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::memory::layout;
use super::{Client, Region, rectangle_size};
use crate::gl::prelude::{ClientPtr, Context, GLenum, GLint, GLsizei, Result, ensure};
use image::{ClientFormat, Packing, Plane};

impl Context {
    /// Pixels outside the framebuffer are left as they are in the program's memory.
    ///
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("ReadPixels")]
    pub(crate) unsafe fn read_pixels(
        &mut self,
        corner: [GLint; 2],
        size: [GLsizei; 2],
        format: GLenum,
        kind: GLenum,
        pixels: ClientPtr,
    ) -> Result {
        let size = rectangle_size(size)?;
        if self.is_es() {
            self.check_es_read_tokens(format, kind)?;
            self.check_es_read(self.read_color_format()?, format, kind)?;
        }
        let client @ Client { format, ty, .. } = self.client_pixels(format, kind)?;
        ensure!(format != ClientFormat::ColorIndex, INVALID_OPERATION, "the framebuffer holds no colour indices");
        let source = self.read_source(format.planes())?;
        client.check_integers(source.format(), "the read buffer")?;
        let layout = layout(client, size, self.pixel_store.pack)?;
        source.planes().for_each(|(_, buffer)| self.renderer.flush_writes(&buffer.image));
        if source.buffers.is_window {
            self.present();
        }

        self.note_read(Some(self.framebuffers.read_name()), format.planes() == [Plane::Color]);

        let workers = self.workers();
        let mode = self.pixel_mode.clone();
        let clamp = self.clamps_read_color(source.buffers.is_float());
        let packing = Packing { transfer: mode.transfer(), sum_luminance: true, clamp };
        let write = |bytes: &mut [u8]| {
            let Some(part) = source.readable(corner, size) else { return };
            let window = layout.window(part.offset[0], part.offset[1], part.size[0], part.size[1]);
            for (plane, buffer) in source.planes() {
                image::pack_plane(workers, plane, buffer.at(part.corner), &packing, &window, bytes);
            }
        };
        // SAFETY: the caller's promise.
        unsafe { self.pack_bytes(pixels, layout.byte_len(), ty.unit_bytes(), write) }?;

        // Reading a surface with one colour buffer has shown its frame.
        let is_shown = source.buffers.is_window && self.surfaces.read.as_ref().is_some_and(|read| !read.is_swapped());
        if let Some(part) = source.readable(corner, size).filter(|_| !is_shown) {
            for (plane, buffer) in source.planes() {
                self.observe_readback(Region { plane, place: buffer.at(part.corner), size: part.size });
            }
        }
        Ok(())
    }
}
