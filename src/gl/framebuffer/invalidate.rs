//! Giving up the contents of a framebuffer (ARB_invalidate_subdata, EXT_discard_framebuffer).
//!
//! The commands only check their arguments. The contents stay, so that every run draws the same.

use super::choice::{Role, window_buffers};
use super::point::color_attachment;
use crate::gl::prelude::{Context, GLenum, GLint, Name, Result, ensure, gl};
use crate::gl::transform::check_box;

impl Context {
    #[gl("InvalidateFramebuffer", unlisted, with(area = [0; 4]))]
    #[gl("InvalidateSubFramebuffer", unlisted)]
    pub(crate) fn invalidate_framebuffer(&self, target: GLenum, attachments: &[GLenum], area: [GLint; 4]) -> Result {
        let is_window = self.framebuffers.bound(Role::of(target)?).is_none();
        check_box(area)?;
        attachments.iter().try_for_each(|&attachment| match is_window {
            true => self.check_window_part(attachment),
            false => self.check_object_part(attachment),
        })
    }

    #[gl("DiscardFramebufferEXT", unlisted)]
    pub(crate) fn discard_framebuffer(&self, target: GLenum, attachments: &[GLenum]) -> Result {
        ensure!(target == gl::FRAMEBUFFER, INVALID_ENUM, "target is {}, not GL_FRAMEBUFFER", Name(target));
        let parts = match self.framebuffers.bound(Role::Draw) {
            Some(_) => [gl::COLOR_ATTACHMENT0, gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT],
            None => [gl::COLOR, gl::DEPTH, gl::STENCIL],
        };
        let [color, depth, stencil] = parts.map(Name);
        for &part in attachments {
            ensure!(parts.contains(&part), INVALID_ENUM, "{} is not {color}, {depth} or {stencil}", Name(part));
        }
        Ok(())
    }

    fn check_window_part(&self, attachment: GLenum) -> Result {
        let is_part = match attachment {
            gl::COLOR | gl::DEPTH | gl::STENCIL | gl::ACCUM => true,
            gl::FRONT | gl::BACK | gl::LEFT | gl::RIGHT | gl::FRONT_AND_BACK => false,
            _ => window_buffers(attachment).is_some(),
        };
        let is_offered = is_part && self.knows(attachment);
        ensure!(is_offered, INVALID_ENUM, "the default framebuffer has no attachment {}", Name(attachment));
        Ok(())
    }

    fn check_object_part(&self, attachment: GLenum) -> Result {
        if let Some(index) = color_attachment(attachment) {
            let count = self.limits.color_attachments;
            ensure!(index < count, INVALID_OPERATION, "there is no colour attachment {index}, only {count} of them");
        }
        self.attachment_points(attachment).map(drop)
    }
}
