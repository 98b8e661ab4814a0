//! Framebuffers (4.2, and 4.4 of ARB_framebuffer_object): the window system's, and objects made of renderbuffers and
//! textures.
//!
//! A framebuffer object names its images indirectly, since they can be redefined while attached. Each use looks
//! them up afresh as [`FramebufferImages`]; drawing does so only after `Dirty::FRAMEBUFFER`.

mod accum;
mod attach;
mod blit;
mod buffers;
mod choice;
mod clear;
mod completeness;
mod invalidate;
mod naming;
mod object;
mod point;
mod query;
mod renderbuffer;
mod select;

use std::sync::Arc;

use crate::gl::prelude::GLuint;
pub(crate) use buffers::FramebufferImages;
pub(crate) use choice::DrawBuffers;
use choice::{BufferChoice, Role};
pub(crate) use object::FramebufferObject;
pub(crate) use renderbuffer::Renderbuffer;

/// A context's bindings, where `None` is the name 0.
#[derive(Default)]
pub(crate) struct Framebuffers {
    draw: Option<Arc<FramebufferObject>>,
    read: Option<Arc<FramebufferObject>>,
    renderbuffer: Option<Arc<Renderbuffer>>,
    /// Of the default framebuffer; `None` until it is changed, as the initial one depends on the configuration.
    window_selection: Option<BufferChoice>,
    accum_clear: [f32; 4],
    /// The kinds of number in the draw buffers that the renderer was last given.
    prepared_classes: u8,
    /// Those of its images whose last layers only a clear reaches, each as a framebuffer of its own.
    deeper_images: Vec<render::pipeline::Framebuffer>,
}

impl Framebuffers {
    pub(crate) fn draw_name(&self) -> GLuint {
        self.draw.as_ref().map_or(0, |object| object.name)
    }

    pub(crate) fn read_name(&self) -> GLuint {
        self.read.as_ref().map_or(0, |object| object.name)
    }

    fn bound(&self, role: Role) -> Option<&Arc<FramebufferObject>> {
        match role {
            Role::Draw => self.draw.as_ref(),
            Role::Read => self.read.as_ref(),
        }
    }
}
