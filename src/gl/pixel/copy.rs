//! The read framebuffer as a source of pixels (4.3.2), for reads and for copies to textures and to the framebuffer.

use crate::gl::format::InternalFormat;
use crate::gl::framebuffer::FramebufferImages;
use crate::gl::prelude::{Context, GLint, Result, ensure};
use image::{Channels, Format, Place, Plane};
use render::pipeline::Attachment;

/// A read framebuffer that has each of some planes.
pub(crate) struct ReadSource {
    pub(super) buffers: FramebufferImages,
    planes: &'static [Plane],
}

/// The part of a requested rectangle that lies within the framebuffer.
pub(super) struct Readable {
    /// In the framebuffer.
    pub corner: [usize; 2],
    /// From the corner of the request.
    pub offset: [usize; 2],
    pub size: [usize; 2],
}

impl ReadSource {
    pub(super) fn planes(&self) -> impl Iterator<Item = (Plane, &Attachment)> {
        self.planes.iter().map(|&plane| (plane, self.buffers.plane(plane).next().expect("`read_source` required it")))
    }

    /// Of the first plane.
    pub(super) fn format(&self) -> Format {
        self.planes().next().expect("a source has a plane").1.image.format
    }

    /// A smaller attachment limits drawing, but not reads of the others.
    pub(super) fn readable(&self, corner: [GLint; 2], size: [usize; 2]) -> Option<Readable> {
        let mut part = Readable { corner: [0; 2], offset: [0; 2], size: [0; 2] };
        for axis in 0..2 {
            let limit = self.planes().map(|(_, buffer)| [buffer.image.width, buffer.image.height][axis]).min()?;
            let start = i64::from(corner[axis]);
            let (first, end) = (start.max(0), (start + size[axis] as i64).min(limit as i64));
            part.size[axis] = usize::try_from(end - first).ok().filter(|&len| len > 0)?;
            (part.corner[axis], part.offset[axis]) = (first as usize, (first - start) as usize);
        }
        Some(part)
    }
}

impl Context {
    pub(super) fn read_source(&self, planes: &'static [Plane]) -> Result<ReadSource> {
        let buffers = self.read_buffers()?;
        ensure!(
            buffers.is_window || !buffers.multisample,
            INVALID_OPERATION,
            "the read framebuffer is multisampled: resolve it with glBlitFramebuffer first"
        );
        buffers.require(planes, "read")?;
        Ok(ReadSource { buffers, planes })
    }

    pub(crate) fn read_color_format(&self) -> Result<Format> {
        Ok(self.read_source(&[Plane::Color])?.format())
    }

    /// The source for a texture image of this format (3.8.2).
    pub(crate) fn copy_source(&self, image: &InternalFormat) -> Result<ReadSource> {
        if self.is_es() {
            self.check_es_copy(self.read_color_format()?, image)?;
        }
        let format = image.format;
        let source = self.read_source(match format.channels {
            Channels::Depth => &[Plane::Depth],
            Channels::Stencil => &[Plane::Stencil],
            Channels::DepthStencil => &[Plane::Depth, Plane::Stencil],
            _ => &[Plane::Color],
        })?;
        let matching = source.format().is_integer() == format.is_integer();
        ensure!(matching, INVALID_OPERATION, "only one of the read buffer and the texture holds integers");
        Ok(source)
    }

    /// Copies a rectangle through the pixel transfer operations. What lies outside the framebuffer is skipped.
    pub(crate) fn copy_into(&mut self, source: &ReadSource, corner: [GLint; 2], size: [usize; 2], to: Place) -> Result {
        let Some(part) = source.readable(corner, size) else { return Ok(()) };
        let [x, y, z] = to.origin;
        self.copy_part(source, &part, to.image.at([x + part.offset[0], y + part.offset[1], z]))
    }

    pub(super) fn copy_part(&mut self, source: &ReadSource, part: &Readable, to: Place) -> Result {
        self.renderer.flush_uses(to.image);
        for (plane, buffer) in source.planes() {
            self.renderer.flush_writes(&buffer.image);
            image::copy(self.workers(), plane, buffer.at(part.corner), to, part.size, &self.transfer())?;
        }
        Ok(())
    }
}
