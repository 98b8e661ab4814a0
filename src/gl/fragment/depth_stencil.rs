//! The stencil test (4.1.5, EXT_stencil_two_side, ATI_separate_stencil) and the depth test (4.1.6).

use super::saturate;
use crate::gl::prelude::{Caps, Context, Dirty, GLenum, GLint, GLuint, Result, Token, Value, gl, tokens};
use crate::gl::raster::Faces;
use render::pipeline::{DepthTest, StencilFace, StencilOp};
use render::sampler::Compare;

tokens!(StencilOp {
    KEEP => Keep,
    ZERO => Zero,
    REPLACE => Replace,
    INCR => Increment,
    DECR => Decrement,
    INVERT => Invert,
    INCR_WRAP => IncrementWrap,
    DECR_WRAP => DecrementWrap,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Front,
    Back,
}

tokens!(Side { FRONT => Front, BACK => Back });

/// The values are kept as they were given; the pipeline gets their eight bits.
#[derive(Clone, Copy, PartialEq)]
struct Face {
    compare: Compare,
    reference: GLint,
    value_mask: GLuint,
    write_mask: GLuint,
    /// On failure of the stencil test, on failure of the depth test, and on passing both.
    operations: [StencilOp; 3],
}

/// The `STENCIL_BUFFER_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct StencilState {
    /// For front and back.
    faces: [Face; 2],
    /// EXT_stencil_two_side keeps a back face of its own, which takes over while its switch is on.
    two_side_back: Face,
    /// The face that the commands and queries of OpenGL 1.0 address.
    active: Side,
    pub clear: GLint,
}

impl Default for StencilState {
    fn default() -> Self {
        let operations = [StencilOp::Keep; 3];
        let face = Face { compare: Compare::Always, reference: 0, value_mask: !0, write_mask: !0, operations };
        Self { faces: [face; 2], two_side_back: face, active: Side::Front, clear: 0 }
    }
}

/// The `DEPTH_BUFFER_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DepthState {
    compare: Compare,
    pub write_mask: bool,
    pub clear: f64,
}

impl Default for DepthState {
    fn default() -> Self {
        Self { compare: Compare::Less, write_mask: true, clear: 1.0 }
    }
}

impl DepthState {
    pub(super) fn test(&self) -> DepthTest {
        DepthTest { compare: self.compare, write: self.write_mask }
    }
}

impl Context {
    /// Changes the faces that a separate command names. The other commands change both, unless EXT_stencil_two_side
    /// has made its back face active.
    fn change_stencil(&mut self, faces: Option<Faces>, change: impl Fn(Face) -> Face) {
        let mut stencil = self.stencil;
        if faces.is_none() && stencil.active == Side::Back {
            stencil.two_side_back = change(stencil.two_side_back);
        } else {
            let sides = faces.unwrap_or(Faces::Both).sides();
            for (face, _) in stencil.faces.iter_mut().zip(sides).filter(|(_, is_meant)| *is_meant) {
                *face = change(*face);
            }
        }
        self.dirty.update(Dirty::FRAGMENT, &mut self.stencil, stencil);
    }

    fn parse_faces(&self, face: Option<GLenum>) -> Result<Option<Faces>> {
        face.map(|face| self.parse("the face", face)).transpose()
    }

    #[gl("ActiveStencilFaceEXT")]
    pub(crate) fn active_stencil_face(&mut self, face: GLenum) -> Result {
        self.stencil.active = self.parse("the face", face)?;
        Ok(())
    }

    #[gl("StencilFunc[Separate]")]
    pub(crate) fn stencil_func(
        &mut self,
        face: Option<GLenum>,
        function: GLenum,
        reference: GLint,
        value_mask: GLuint,
    ) -> Result {
        let faces = self.parse_faces(face)?;
        let compare = self.parse("the function", function)?;
        self.change_stencil(faces, |face| Face { compare, reference, value_mask, ..face });
        Ok(())
    }

    #[gl("StencilFuncSeparateATI")]
    pub(crate) fn stencil_funcs(
        &mut self,
        front: GLenum,
        back: GLenum,
        reference: GLint,
        value_mask: GLuint,
    ) -> Result {
        let front = self.parse("the front function", front)?;
        let back = self.parse("the back function", back)?;
        for (faces, compare) in [(Faces::Front, front), (Faces::Back, back)] {
            self.change_stencil(Some(faces), |face| Face { compare, reference, value_mask, ..face });
        }
        Ok(())
    }

    #[gl("StencilOp[Separate]")]
    pub(crate) fn stencil_op(
        &mut self,
        face: Option<GLenum>,
        fail: GLenum,
        depth_fail: GLenum,
        pass: GLenum,
    ) -> Result {
        let faces = self.parse_faces(face)?;
        let parse = |token| self.parse("a stencil operation", token);
        let operations = [parse(fail)?, parse(depth_fail)?, parse(pass)?];
        self.change_stencil(faces, |face| Face { operations, ..face });
        Ok(())
    }

    #[gl("StencilMask[Separate]")]
    pub(crate) fn stencil_mask(&mut self, face: Option<GLenum>, write_mask: GLuint) -> Result {
        self.change_stencil(self.parse_faces(face)?, |face| Face { write_mask, ..face });
        Ok(())
    }

    /// The front face's, which is the one that clears and pixel rectangles obey.
    pub(crate) fn stencil_write_mask(&self) -> u8 {
        self.stencil.faces[0].write_mask as u8
    }

    #[gl("ClearStencil")]
    pub(crate) fn clear_stencil(&mut self, value: GLint) {
        self.stencil.clear = value;
    }

    #[gl("DepthFunc")]
    pub(crate) fn depth_func(&mut self, function: GLenum) -> Result {
        let compare = self.parse("the function", function)?;
        self.dirty.update(Dirty::FRAGMENT, &mut self.depth.compare, compare);
        Ok(())
    }

    #[gl("DepthMask")]
    pub(crate) fn depth_mask(&mut self, write: bool) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.depth.write_mask, write);
    }

    #[gl("ClearDepth[x,f]")]
    pub(crate) fn clear_depth(&mut self, depth: f64) {
        self.depth.clear = saturate(depth);
    }

    pub(super) fn stencil_faces(&self) -> [StencilFace; 2] {
        let StencilState { faces: [front, back], two_side_back, .. } = self.stencil;
        [front, if self.enabled.contains(Caps::STENCIL_TEST_TWO_SIDE_EXT) { two_side_back } else { back }].map(|face| {
            StencilFace {
                compare: face.compare,
                reference: face.reference.clamp(0, u8::MAX.into()) as u8,
                value_mask: face.value_mask as u8,
                write_mask: face.write_mask as u8,
                fail: face.operations[0],
                depth_fail: face.operations[1],
                pass: face.operations[2],
            }
        })
    }

    /// The reference is read back clamped to the bits that the framebuffer has now.
    fn stencil_reference(&self, face: &Face) -> GLint {
        let bits = self.get(gl::STENCIL_BITS).ok().and_then(|bits| bits.convert::<GLint>(false).next());
        face.reference.clamp(0, (1 << bits.expect("every context has this state")) - 1)
    }

    #[gl(get)]
    pub(crate) fn depth_stencil_rows(&self, pname: GLenum) -> Option<Value> {
        let StencilState { faces: [front, back], two_side_back, active, .. } = &self.stencil;
        let face = if *active == Side::Back { two_side_back } else { front };
        Some(match pname {
            gl::ACTIVE_STENCIL_FACE_EXT => Value::token(self.stencil.active.token()),
            gl::STENCIL_FUNC => Value::token(face.compare.token()),
            gl::STENCIL_REF => Value::int(self.stencil_reference(face)),
            gl::STENCIL_VALUE_MASK => Value::int(face.value_mask),
            gl::STENCIL_WRITEMASK => Value::int(face.write_mask),
            gl::STENCIL_FAIL => Value::token(face.operations[0].token()),
            gl::STENCIL_PASS_DEPTH_FAIL => Value::token(face.operations[1].token()),
            gl::STENCIL_PASS_DEPTH_PASS => Value::token(face.operations[2].token()),
            gl::STENCIL_BACK_FUNC => Value::token(back.compare.token()),
            gl::STENCIL_BACK_REF => Value::int(self.stencil_reference(back)),
            gl::STENCIL_BACK_VALUE_MASK => Value::int(back.value_mask),
            gl::STENCIL_BACK_WRITEMASK => Value::int(back.write_mask),
            gl::STENCIL_BACK_FAIL => Value::token(back.operations[0].token()),
            gl::STENCIL_BACK_PASS_DEPTH_FAIL => Value::token(back.operations[1].token()),
            gl::STENCIL_BACK_PASS_DEPTH_PASS => Value::token(back.operations[2].token()),
            gl::STENCIL_CLEAR_VALUE => Value::int(self.stencil.clear),
            gl::DEPTH_FUNC => Value::token(self.depth.compare.token()),
            gl::DEPTH_WRITEMASK => Value::boolean(self.depth.write_mask),
            gl::DEPTH_CLEAR_VALUE => Value::normalized(&[self.depth.clear]),
            _ => return None,
        })
    }
}
