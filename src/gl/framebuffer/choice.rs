//! Which colour buffers of a framebuffer are drawn to and read from (4.2.1 and 4.3.2).

use crate::gl::prelude::{Error, GLenum, Result, gl};
use render::pipeline::DRAW_BUFFERS;

/// Which way a framebuffer is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Draw,
    Read,
}

impl Role {
    pub(super) fn of(target: GLenum) -> Result<Self> {
        match target {
            gl::FRAMEBUFFER | gl::DRAW_FRAMEBUFFER => Ok(Self::Draw),
            gl::READ_FRAMEBUFFER => Ok(Self::Read),
            _ => Err(Error::bad_enum("target", target)),
        }
    }
}

/// The tokens as the program gave them, since queries return those.
pub(crate) type DrawBuffers = [GLenum; DRAW_BUFFERS];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BufferChoice {
    pub draw: DrawBuffers,
    pub read: GLenum,
}

impl BufferChoice {
    pub fn only(buffer: GLenum) -> Self {
        Self { draw: std::array::from_fn(|index| if index == 0 { buffer } else { gl::NONE }), read: buffer }
    }

    /// The tokens that a use of the framebuffer looks at.
    pub fn tokens(&self, role: Role) -> &[GLenum] {
        match role {
            Role::Draw => &self.draw,
            Role::Read => std::slice::from_ref(&self.read),
        }
    }

    /// The value of `DRAW_BUFFER`, or of `DRAW_BUFFERi` for `i` below `count`.
    pub fn draw_buffer(&self, pname: GLenum, count: usize) -> Option<GLenum> {
        let index = if pname == gl::DRAW_BUFFER { 0 } else { pname.checked_sub(gl::DRAW_BUFFER0_ARB)? };
        self.draw[..count].get(index as usize).copied()
    }
}

/// Whether a token of table 4.4 covers the front left and the back left buffer. No configuration has any other.
pub(super) fn window_buffers(token: GLenum) -> Option<[bool; 2]> {
    match token {
        gl::FRONT | gl::FRONT_LEFT => Some([true, false]),
        gl::BACK | gl::BACK_LEFT => Some([false, true]),
        gl::LEFT | gl::FRONT_AND_BACK => Some([true, true]),
        gl::RIGHT | gl::FRONT_RIGHT | gl::BACK_RIGHT | gl::AUX0..=gl::AUX3 => Some([false, false]),
        _ => None,
    }
}
