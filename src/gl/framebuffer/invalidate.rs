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
        let names_both = attachments.contains(&gl::DEPTH_STENCIL_ATTACHMENT);
        ensure!(!names_both, INVALID_ENUM, "depth and stencil must be listed one by one");
        self.invalidate_framebuffer(target, attachments, [0; 4])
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
