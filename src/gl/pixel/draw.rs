//! Drawing and copying pixel rectangles, and bitmaps (3.6.4, 3.7, 4.3.1 and 4.3.3).
//!
//! The pixels are first staged in an image of their own, past the transfer operations. Colours, depths and bitmaps
//! then become fragments in the pipeline, while stencil indices bypass it. So do colours that it would leave as they
//! are (`direct.rs`).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use std::sync::Arc;

use super::client::integer_format;
use super::copy::Readable;
use super::direct::DirectTarget;
use super::memory::{BITMAP, Pixels};
use super::rectangle_size;
use crate::gl::framebuffer::FramebufferImages;
use crate::gl::prelude::{Context, Error, GLenum, GLint, GLsizei, Name, Payload, Result, ensure, gl};
use glsl::assembly::Target;
use image::{Blit, Channels, Encoding, Format, Image, Plane, Stretch};
use render::pipeline::{PixelKind, PixelRect};

/// A raster position that should be whole can come out of the matrices a little short, and a bitmap would then
/// land a pixel off.
const ROUNDING_SLACK: f32 = 1.0 / 4096.0;

impl Context {
    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("DrawPixels", copy = copy_rectangle(size, format, kind))]
    pub(crate) unsafe fn draw_pixels(
        &mut self,
        size: [GLsizei; 2],
        format: GLenum,
        kind: GLenum,
        pixels: Payload<'_>,
    ) -> Result {
        let size = rectangle_size(size)?;
        let is_integer = integer_format(format).is_some() && self.knows(format);
        ensure!(!is_integer, INVALID_OPERATION, "format is {}, but integers cannot be drawn", Name(format));
        let client = self.client_pixels(format, kind)?;
        let target = self.draw_buffers()?;
        let planes = client.format.planes();
        if planes.contains(&Plane::Stencil) {
            target.require(planes, "draw")?;
        }
        // SAFETY: the caller's promise.
        let pixels = unsafe { self.pixels_to_unpack(pixels, client, size) }?;
        if !self.rasterizes_pixels(gl::DRAW_PIXEL_TOKEN) {
            return Ok(());
        }
        let Some(pixels) = pixels.filter(|pixels| !pixels.layout.is_empty()) else { return Ok(()) };
        if planes == [Plane::Color]
            && let Some(DirectTarget { buffer, area, skipped: [x, y], is_top_down }) =
                self.direct_target(size, [0; 2])?
        {
            let [width, height] = area.size();
            let part = pixels.layout.window(x, y, width, height);
            let layout = if is_top_down { part.top_down() } else { part };
            self.unpack_into(&Pixels { layout, ..pixels }, buffer.at(area.corner()));
            return Ok(());
        }
        let staged = self.stage(&target, planes, pixels.layout.is_bytes(), size)?;
        image::unpack(self.workers(), &pixels.layout, &pixels.bytes, &self.transfer(), staged.at([0; 3]));
        self.draw_staged(&target, staged, [0; 2])
    }

    #[gl("CopyPixels")]
    pub(crate) fn copy_pixels(&mut self, corner: [GLint; 2], size: [GLsizei; 2], kind: GLenum) -> Result {
        let size = rectangle_size(size)?;
        let planes: &[Plane] = match kind {
            gl::COLOR => &[Plane::Color],
            gl::DEPTH => &[Plane::Depth],
            gl::STENCIL => &[Plane::Stencil],
            gl::DEPTH_STENCIL => &[Plane::Depth, Plane::Stencil],
            _ => return Err(Error::bad_enum("type", kind)),
        };
        let target = self.draw_buffers()?;
        let source = self.read_source(planes)?;
        ensure!(
            !source.format().is_integer(),
            INVALID_OPERATION,
            "the read buffer holds integers, which cannot be drawn"
        );
        if kind != gl::COLOR {
            target.require(planes, "draw")?;
        }
        if !self.rasterizes_pixels(gl::COPY_PIXEL_TOKEN) {
            return Ok(());
        }
        let Some(part) = source.readable(corner, size) else { return Ok(()) };
        if kind == gl::COLOR
            && let Some(DirectTarget { buffer, area, skipped, is_top_down: false }) =
                self.direct_target(part.size, part.offset)?
        {
            let corner = [0, 1].map(|axis| part.corner[axis] + skipped[axis]);
            return self.copy_part(&source, &Readable { corner, size: area.size(), ..part }, buffer.at(area.corner()));
        }
        let bytes = source.planes().all(|(_, buffer)| buffer.image.format.words() == 1);
        let staged = self.stage(&target, planes, bytes, part.size)?;
        self.copy_part(&source, &part, staged.at([0; 3]))?;
        self.draw_staged(&target, staged, part.offset)
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("Bitmap", copy = copy_rectangle(size, gl::COLOR_INDEX, gl::BITMAP))]
    pub(crate) unsafe fn bitmap(
        &mut self,
        size: [GLsizei; 2],
        origin: [f32; 2],
        step: [f32; 2],
        bitmap: Payload<'_>,
    ) -> Result {
        let size = rectangle_size(size)?;
        self.prepare_draw()?;
        self.check_assembly_program(Target::Fragment)?;
        // SAFETY: the caller's promise.
        let pixels = unsafe { self.pixels_to_unpack(bitmap, BITMAP, size) }?.filter(|pixels| !pixels.layout.is_empty());
        let raster = self.raster_position.vertex;
        if let (true, Some(pixels)) = (self.rasterizes_pixels(gl::BITMAP_TOKEN), pixels) {
            let image = Arc::new(Image::new(Format::new(Channels::Rgba, Encoding::Unorm8), size[0], size[1], 1)?);
            image::unpack_bitmap(&pixels.layout, &pixels.bytes, &image);
            let origin = [0, 1].map(|axis| libm::floorf(raster.position[axis] - origin[axis] + ROUNDING_SLACK));
            self.submit_pixels(PixelRect { image, kind: PixelKind::Bitmap, origin, zoom: [1.0; 2], raster })?;
        }
        if self.raster_position.valid && !self.discards_fragments() {
            self.raster_position.vertex.position[0] += step[0];
            self.raster_position.vertex.position[1] += step[1];
        }
        Ok(())
    }

    /// Adds a bitmap to the open list. Its rows are packed without padding.
    pub(crate) fn record_bitmap(
        &mut self,
        size: [GLsizei; 2],
        origin: [f32; 2],
        step: [f32; 2],
        bits: Vec<u8>,
    ) -> Result {
        // SAFETY: a list's data is a slice, whose length is checked.
        self.record("glBitmap", move |context| unsafe {
            context.bitmap(size, origin, step, Payload::List(Some(&bits)))
        })
    }

    /// Whether a command makes fragments. In feedback mode it leaves `token` instead.
    fn rasterizes_pixels(&mut self, token: GLenum) -> bool {
        if !self.raster_position.valid && self.is_diagnosed() && self.is_rendering() {
            self.explain_raster_position(match token {
                gl::BITMAP_TOKEN => "glBitmap",
                gl::COPY_PIXEL_TOKEN => "glCopyPixels",
                _ => "glDrawPixels",
            });
        }
        self.raster_position.valid && !self.discards_fragments() && !self.capture_pixels(token)
    }

    /// An image that holds the planes without loss. `bytes` says that the colours come with 8 bits a component.
    fn stage(
        &self,
        target: &FramebufferImages,
        planes: &[Plane],
        bytes: bool,
        [width, height]: [usize; 2],
    ) -> Result<Image> {
        let depth = target.plane(Plane::Depth).next().map_or(Encoding::Float, |depth| depth.image.format.encoding);
        let format = match planes {
            [Plane::Color] if bytes && self.transfer().keeps_colors() => Format::new(Channels::Rgba, Encoding::Unorm8),
            [Plane::Color] => Format::new(Channels::Rgba, Encoding::Float),
            [Plane::Depth] => Format::new(Channels::Depth, depth),
            [Plane::Stencil] => Format::new(Channels::Stencil, Encoding::Unorm8),
            _ => Format::new(Channels::DepthStencil, depth),
        };
        Ok(Image::new(format, width, height, 1)?)
    }

    /// Draws an image that is the part of a rectangle from `offset` on.
    fn draw_staged(&mut self, target: &FramebufferImages, staged: Image, offset: [usize; 2]) -> Result {
        let raster = self.raster_position.vertex;
        let zoom = self.pixel_mode.zoom;
        let origin = self.rectangle_origin(offset);
        if !staged.has(Plane::Stencil) {
            let kind = if staged.has(Plane::Depth) { PixelKind::Depth } else { PixelKind::Color };
            self.prepare_draw()?;
            self.check_assembly_program(Target::Fragment)?;
            return self.submit_pixels(PixelRect { image: Arc::new(staged), kind, origin, zoom, raster });
        }

        let readable = [staged.width, staged.height];
        let axes = [0, 1].map(|axis| {
            let len = readable[axis] as f64;
            let start = f64::from(origin[axis]);
            Stretch { source: [0.0, len], target: [start, start + len * f64::from(zoom[axis])] }
        });
        let writable = self.writable(target);
        let stencil_mask = self.stencil_write_mask();
        let blit = Blit { axes, readable, writable, linear: false, srgb: false, stencil_mask };
        if staged.has(Plane::Depth) && self.depth.write_mask {
            self.blit_to(target, Plane::Depth, staged.at([0; 3]), &blit)?;
        }
        self.blit_to(target, Plane::Stencil, staged.at([0; 3]), &blit)
    }
}
