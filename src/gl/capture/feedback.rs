//! Feedback (5.3).

#![expect(unsafe_code, reason = "the program gives an array that is written later")]

use super::{Destination, RenderMode};
use crate::gl::prelude::{ClientPtr, Context, GLenum, GLsizei, Result, ensure, gl, tokens};
use render::pipeline::{Captured, CapturedParts, PolygonRun, WindowVertex};

/// Table 5.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum VertexKind {
    #[default]
    Xy,
    Xyz,
    XyzColor,
    XyzColorTexture,
    XyzwColorTexture,
}

tokens!(VertexKind {
    _2D => Xy, _3D => Xyz, _3D_COLOR => XyzColor,
    _3D_COLOR_TEXTURE => XyzColorTexture, _4D_COLOR_TEXTURE => XyzwColorTexture,
});

impl VertexKind {
    pub(super) fn parts(self) -> CapturedParts {
        match self {
            Self::Xy | Self::Xyz => CapturedParts::Position,
            Self::XyzColor => CapturedParts::Color,
            Self::XyzColorTexture | Self::XyzwColorTexture => CapturedParts::Texture,
        }
    }
}

#[derive(Default)]
pub(super) struct Feedback {
    pub(super) destination: Destination,
    pub(super) kind: VertexKind,
}

impl Feedback {
    pub(super) fn primitive(&mut self, primitive: Captured) {
        match primitive {
            Captured::Point(vertex) => self.item(&[gl::POINT_TOKEN as f32], [vertex]),
            Captured::Line { ends, reset: true } => self.item(&[gl::LINE_RESET_TOKEN as f32], ends),
            Captured::Line { ends, reset: false } => self.item(&[gl::LINE_TOKEN as f32], ends),
            Captured::Polygon(vertices) => self.item(&[gl::POLYGON_TOKEN as f32, vertices.len() as f32], vertices),
            Captured::Polygons(run) => match self.kind {
                VertexKind::Xy => self.polygons::<2, 2>(*run),
                VertexKind::Xyz => self.polygons::<3, 3>(*run),
                VertexKind::XyzColor => self.polygons::<3, 7>(*run),
                VertexKind::XyzColorTexture => self.polygons::<3, 11>(*run),
                VertexKind::XyzwColorTexture => self.polygons::<4, 12>(*run),
            },
        }
    }

    /// Writes an item for each polygon, whose vertices are as in [`Self::vertices`].
    #[inline(never)]
    fn polygons<const COORDINATES: usize, const VALUES: usize>(&mut self, run: PolygonRun) {
        // No write to the program's array can change a copy, so that stays in registers.
        let mut destination = self.destination;
        for vertices in run.polygons() {
            destination.write(&[gl::POLYGON_TOKEN as f32, vertices.len() as f32]);
            for vertex in vertices {
                destination.prefetch();
                destination.write(&vertex.position()[..COORDINATES]);
                if VALUES > COORDINATES {
                    destination.write(&vertex.color());
                }
                if VALUES > COORDINATES + 4 {
                    destination.write(&vertex.tex_coords());
                }
            }
        }
        self.destination = destination;
    }

    /// An item of figure 5.2.
    #[inline(always)]
    fn item<'a>(&mut self, head: &[f32], vertices: impl IntoIterator<Item = &'a WindowVertex>) {
        self.destination.write(head);
        match self.kind {
            VertexKind::Xy => self.vertices::<2, 2>(vertices),
            VertexKind::Xyz => self.vertices::<3, 3>(vertices),
            VertexKind::XyzColor => self.vertices::<3, 7>(vertices),
            VertexKind::XyzColorTexture => self.vertices::<3, 11>(vertices),
            VertexKind::XyzwColorTexture => self.vertices::<4, 12>(vertices),
        }
    }

    /// Writes `VALUES` for each vertex: its coordinates, and then as many as that leaves of its colour and texture.
    #[inline(always)]
    fn vertices<'a, const COORDINATES: usize, const VALUES: usize>(
        &mut self,
        vertices: impl IntoIterator<Item = &'a WindowVertex>,
    ) {
        for vertex in vertices {
            self.destination.prefetch();
            // Each part is written by itself: gathered in memory first, they would be slow to read back.
            self.destination.write(&vertex.position[..COORDINATES]);
            if VALUES > COORDINATES {
                self.destination.write(&vertex.color);
            }
            if VALUES > COORDINATES + vertex.color.len() {
                self.destination.write(&vertex.tex_coords[0]);
            }
        }
    }
}

impl Context {
    fn feeds_back(&self) -> bool {
        self.capture.mode == RenderMode::Feedback
    }

    /// # Safety
    /// The buffer has room for `size` values whenever its render mode is on, until another replaces it.
    #[gl("FeedbackBuffer")]
    pub(crate) unsafe fn feedback_buffer(&mut self, size: GLsizei, kind: GLenum, buffer: ClientPtr) -> Result {
        ensure!(!self.feeds_back(), INVALID_OPERATION, "the buffer cannot change in feedback mode");
        // SAFETY: the caller's promise.
        let destination = unsafe { Destination::new(size, buffer) }?;
        self.capture.feedback = Feedback { destination, kind: self.parse("type", kind)? };
        Ok(())
    }

    #[gl("PassThrough")]
    pub(crate) fn pass_through(&mut self, token: f32) {
        if self.feeds_back() {
            self.capture.feedback.item(&[gl::PASS_THROUGH_TOKEN as f32, token], []);
        }
    }

    /// Reports a bitmap or a rectangle of pixels at a valid raster position, and tells whether it is not to be drawn.
    pub(crate) fn capture_pixels(&mut self, token: GLenum) -> bool {
        if self.feeds_back() {
            self.capture.feedback.item(&[token as f32], [&self.raster_position.vertex]);
        }
        !self.is_rendering()
    }
}
