//! The attachment points of a framebuffer object.

use crate::gl::prelude::{GLenum, gl};
use image::Plane;
use render::pipeline::DRAW_BUFFERS;

/// The attachment points, as indices: the colours, then these two.
pub(super) const DEPTH: usize = DRAW_BUFFERS;
pub(super) const STENCIL: usize = DEPTH + 1;
pub(super) const POINTS: usize = STENCIL + 1;

/// The `i` of `COLOR_ATTACHMENTi`, for all of them that have a token.
pub(super) fn color_attachment(token: GLenum) -> Option<usize> {
    (gl::COLOR_ATTACHMENT0..gl::DEPTH_ATTACHMENT).contains(&token).then(|| (token - gl::COLOR_ATTACHMENT0) as usize)
}

/// What the image at an attachment point must hold.
pub(super) fn plane_of(point: usize) -> Plane {
    match point {
        DEPTH => Plane::Depth,
        STENCIL => Plane::Stencil,
        _ => Plane::Color,
    }
}
