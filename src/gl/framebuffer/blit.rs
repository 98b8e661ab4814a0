//! Copying between framebuffers without the fragment pipeline (4.3.3 of ARB_framebuffer_object).
//!
//! Colours other than integers convert between any two formats, multisampled or not. The extension's text refuses some pairs, but later
//! versions of OpenGL lifted that and programs rely on it.

use super::buffers::FramebufferImages;
use super::choice::Role;
use super::point::color_attachment;
use crate::gl::prelude::{Caps, Context, GLbitfield, GLenum, GLint, Name, Result, ensure, gl};
use image::{Blit, Format, Place, Plane, Stretch};
use render::pipeline::Attachment;

const PLANES: [(GLbitfield, Plane); 3] = [
    (gl::COLOR_BUFFER_BIT, Plane::Color),
    (gl::DEPTH_BUFFER_BIT, Plane::Depth),
    (gl::STENCIL_BUFFER_BIT, Plane::Stencil),
];

fn check_formats(from: Format, to: Format, linear: bool) -> Result {
    if from.channels.has_depth() && to.channels.has_depth() {
        let is_same = from.encoding == to.encoding;
        ensure!(is_same, INVALID_OPERATION, "the depth formats of the read and draw framebuffers differ");
    } else if from.channels.has_color() && (from.is_integer() || to.is_integer()) {
        let is_same = from.class() == to.class();
        ensure!(is_same, INVALID_OPERATION, "integers go only to and from integers of the same signedness");
        ensure!(!linear, INVALID_OPERATION, "integers need GL_NEAREST");
    }
    Ok(())
}

/// What OpenGL ES refuses besides (4.3.3 of 3.0). `planes` are those that are copied, each with its source.
fn check_es_blit<'a>(
    source: &FramebufferImages,
    target: &FramebufferImages,
    planes: impl Iterator<Item = (Plane, &'a Attachment)>,
    is_in_place: bool,
) -> Result {
    ensure!(!target.multisample, INVALID_OPERATION, "the draw framebuffer is multisampled");
    ensure!(!source.multisample || is_in_place, INVALID_OPERATION, "a resolve needs the same rectangle twice");
    for (plane, from) in planes {
        for to in target.plane(plane) {
            ensure!(from != to, INVALID_OPERATION, "the source and the destination are the same image");
            let may_convert = plane == Plane::Color && !source.multisample;
            let is_same = from.image.format == to.image.format;
            ensure!(may_convert || is_same, INVALID_OPERATION, "the read and draw framebuffers differ in format");
        }
    }
    Ok(())
}

impl Context {
    #[gl("BlitFramebuffer", unlisted)]
    pub(crate) fn blit_framebuffer(
        &mut self,
        from: [GLint; 4],
        to: [GLint; 4],
        mask: GLbitfield,
        filter: GLenum,
    ) -> Result {
        let known = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;
        ensure!(mask & !known == 0, INVALID_VALUE, "mask {mask:#x} has other bits than colour, depth and stencil");
        let linear = filter == gl::LINEAR;
        ensure!(
            linear || filter == gl::NEAREST,
            INVALID_ENUM,
            "filter is {}, not GL_NEAREST or GL_LINEAR",
            Name(filter)
        );
        ensure!(!linear || mask & !gl::COLOR_BUFFER_BIT == 0, INVALID_OPERATION, "depth and stencil need GL_NEAREST");
        let source = self.read_buffers()?;
        let target = self.draw_buffers()?;
        let along = |corners: [GLint; 4], axis: usize| [corners[axis], corners[axis + 2]].map(f64::from);
        let axes = [0, 1].map(|axis| Stretch { source: along(from, axis), target: along(to, axis) });
        ensure!(
            !(source.multisample || target.multisample) || !axes.iter().any(Stretch::scales),
            INVALID_OPERATION,
            "the rectangles of a multisample blit must have the same size"
        );
        // A plane that either side lacks is skipped.
        let planes = PLANES.map(|(bit, plane)| {
            let is_blitted = mask & bit != 0 && target.plane(plane).next().is_some();
            source.plane(plane).next().filter(|_| is_blitted).map(|from| (plane, from))
        });
        for (plane, from) in planes.into_iter().flatten() {
            target.plane(plane).try_for_each(|to| check_formats(from.image.format, to.image.format, linear))?;
        }
        if self.is_es() {
            check_es_blit(&source, &target, planes.iter().flatten().copied(), from == to)?;
            if source.multisample && mask & gl::COLOR_BUFFER_BIT != 0 {
                self.check_resolved_formats()?;
            }
        }
        if self.skips_rendering() {
            return Ok(());
        }

        let [readable, room] =
            [&source, &target].map(|buffers| buffers.size_of(planes.iter().flatten().map(|&(plane, ..)| plane)));
        let srgb = self.enabled.contains(Caps::FRAMEBUFFER_SRGB);
        let blit = Blit { axes, readable, writable: self.scissored(room), linear, srgb, stencil_mask: u8::MAX };
        for (plane, from) in planes.into_iter().flatten() {
            self.renderer.flush_writes(&from.image);
            self.blit_to(&target, plane, from.at([0; 2]), &blit)?;
            self.note_blit(plane, &blit);
        }
        Ok(())
    }

    /// Formats that we store alike, such as `RGBA4` and `RGBA8`, are still different to a resolve of OpenGL ES.
    fn check_resolved_formats(&self) -> Result {
        let selected_formats = |role| {
            let Some(object) = self.framebuffers.bound(role) else { return Vec::new() };
            let state = object.state.lock();
            let points = state.selection.tokens(role).iter().filter_map(|&token| color_attachment(token));
            points.filter_map(|point| Some(state.attached[point].as_ref()?.storage()?.format.token)).collect()
        };
        let targets = selected_formats(Role::Draw);
        let is_same = selected_formats(Role::Read).iter().all(|source| targets.iter().all(|target| source == target));
        ensure!(is_same, INVALID_OPERATION, "the read and draw framebuffers differ in format");
        Ok(())
    }

    /// EXT_framebuffer_blit, unlike its successor, lets a display list hold the command.
    #[gl("BlitFramebufferEXT")]
    pub(crate) fn blit_framebuffer_ext(
        &mut self,
        from: [GLint; 4],
        to: [GLint; 4],
        mask: GLbitfield,
        filter: GLenum,
    ) -> Result {
        self.blit_framebuffer(from, to, mask, filter)
    }

    /// Blits to each buffer of one plane.
    pub(crate) fn blit_to(&mut self, target: &FramebufferImages, plane: Plane, from: Place, blit: &Blit) -> Result {
        for to in target.plane(plane) {
            self.renderer.flush_uses(&to.image);
            image::blit(self.workers(), plane, from, to.at([0; 2]), blit)?;
        }
        Ok(())
    }
}
