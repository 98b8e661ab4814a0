//! Attributes with four components in one word (2.7 and 2.8.1 of OpenGL 3.3).

use super::{Vector, padded};
use crate::gl::prelude::{Context, GLenum, GLuint, Result, tokens};
use render::pipeline::attribute;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Packing {
    Signed,
    Unsigned,
}

tokens!(Packing { INT_2_10_10_10_REV => Signed, UNSIGNED_INT_2_10_10_10_REV => Unsigned });

impl Packing {
    /// The first `size` components of a word, and the others of (0, 0, 0, 1).
    pub(crate) fn unpack(self, word: u32, size: usize, normalized: bool) -> Vector {
        let mut vector = padded([]);
        for (value, (first, bits)) in vector.iter_mut().zip([(0, 10), (10, 10), (20, 10), (30, 2)]).take(size) {
            let top = word << (32 - bits - first);
            let signed = (top.cast_signed() >> (32 - bits)) as f32;
            let unsigned = (top >> (32 - bits)) as f32;
            let range = ((1 << bits) - 1) as f32;
            *value = match (self, normalized) {
                (Self::Signed, false) => signed,
                (Self::Signed, true) => (2.0 * signed + 1.0) / range,
                (Self::Unsigned, false) => unsigned,
                (Self::Unsigned, true) => unsigned / range,
            };
        }
        vector
    }
}

impl Context {
    /// Unpacks the arguments of a command, and has `give` take the value.
    fn unpack(
        &mut self,
        command: &'static str,
        kind: GLenum,
        [word]: [GLuint; 1],
        size: usize,
        normalized: bool,
        give: impl FnOnce(&mut Self, Vector) -> Result,
    ) -> Result {
        match self.parse::<Packing>("type", kind) {
            Ok(packing) => give(self, packing.unpack(word, size, normalized)),
            Err(error) => self.listed_error(command, error),
        }
    }

    #[gl("VertexP2ui[v]", inside, unlisted, with(size = 2))]
    #[gl("VertexP3ui[v]", inside, unlisted, with(size = 3))]
    #[gl("VertexP4ui[v]", inside, unlisted, with(size = 4))]
    pub(crate) fn packed_vertex(&mut self, kind: GLenum, word: [GLuint; 1], size: usize) -> Result {
        self.unpack("glVertexP", kind, word, size, false, Self::vertex)
    }

    #[gl("NormalP3ui[v]", inside, unlisted)]
    pub(crate) fn packed_normal(&mut self, kind: GLenum, word: [GLuint; 1]) -> Result {
        self.unpack("glNormalP", kind, word, 3, true, |context, value| context.give(attribute::NORMAL, value))
    }

    #[gl("ColorP3ui[v]", inside, unlisted, with(size = 3))]
    #[gl("ColorP4ui[v]", inside, unlisted, with(size = 4))]
    pub(crate) fn packed_color(&mut self, kind: GLenum, word: [GLuint; 1], size: usize) -> Result {
        self.unpack("glColorP", kind, word, size, true, Self::color)
    }

    #[gl("SecondaryColorP3ui[v]", inside, unlisted)]
    pub(crate) fn packed_secondary_color(&mut self, kind: GLenum, word: [GLuint; 1]) -> Result {
        self.unpack("glSecondaryColorP", kind, word, 3, true, |context, value| {
            context.give(attribute::SECONDARY_COLOR, value)
        })
    }

    #[gl("TexCoordP1ui[v]", inside, unlisted, with(size = 1))]
    #[gl("TexCoordP2ui[v]", inside, unlisted, with(size = 2))]
    #[gl("TexCoordP3ui[v]", inside, unlisted, with(size = 3))]
    #[gl("TexCoordP4ui[v]", inside, unlisted, with(size = 4))]
    pub(crate) fn packed_tex_coord(&mut self, kind: GLenum, word: [GLuint; 1], size: usize) -> Result {
        self.unpack("glTexCoordP", kind, word, size, false, Self::tex_coord)
    }

    #[gl("MultiTexCoordP1ui[v]", inside, unlisted, with(size = 1))]
    #[gl("MultiTexCoordP2ui[v]", inside, unlisted, with(size = 2))]
    #[gl("MultiTexCoordP3ui[v]", inside, unlisted, with(size = 3))]
    #[gl("MultiTexCoordP4ui[v]", inside, unlisted, with(size = 4))]
    pub(crate) fn packed_multi_tex_coord(
        &mut self,
        texture: GLenum,
        kind: GLenum,
        word: [GLuint; 1],
        size: usize,
    ) -> Result {
        self.unpack("glMultiTexCoordP", kind, word, size, false, |context, value| {
            context.multi_tex_coord(texture, value)
        })
    }

    #[gl("VertexAttribP1ui[v]", inside, unlisted, with(size = 1))]
    #[gl("VertexAttribP2ui[v]", inside, unlisted, with(size = 2))]
    #[gl("VertexAttribP3ui[v]", inside, unlisted, with(size = 3))]
    #[gl("VertexAttribP4ui[v]", inside, unlisted, with(size = 4))]
    pub(crate) fn packed_vertex_attrib(
        &mut self,
        index: GLuint,
        kind: GLenum,
        normalized: bool,
        word: [GLuint; 1],
        size: usize,
    ) -> Result {
        self.unpack("glVertexAttribP", kind, word, size, normalized, |context, value| {
            context.vertex_attrib(index, value)
        })
    }
}
