//! The stencil test (4.1.5, EXT_stencil_two_side) and the depth test (4.1.6).

use super::saturate;
use crate::gl::prelude::*;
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
    faces: [Face; 2],
    /// The face that commands and queries address.
    active: Side,
    pub clear: GLint,
}

impl Default for StencilState {
    fn default() -> Self {
        let operations = [StencilOp::Keep; 3];
        let face = Face { compare: Compare::Always, reference: 0, value_mask: !0, write_mask: !0, operations };
        Self { faces: [face; 2], active: Side::Front, clear: 0 }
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
    fn change_stencil_face(&mut self, change: impl FnOnce(Face) -> Face) {
        let face = &mut self.stencil.faces[self.stencil.active as usize];
        let changed = change(*face);
        self.dirty.update(Dirty::FRAGMENT, face, changed);
    }

    #[gl("ActiveStencilFaceEXT")]
    pub(crate) fn active_stencil_face(&mut self, face: GLenum) -> Result {
        self.stencil.active = self.parse("the face", face)?;
        Ok(())
    }

    #[gl("StencilFunc")]
    pub(crate) fn stencil_func(&mut self, function: GLenum, reference: GLint, value_mask: GLuint) -> Result {
        let compare = self.parse("the function", function)?;
        self.change_stencil_face(|face| Face { compare, reference, value_mask, ..face });
        Ok(())
    }

    #[gl("StencilOp")]
    pub(crate) fn stencil_op(&mut self, fail: GLenum, depth_fail: GLenum, pass: GLenum) -> Result {
        let parse = |token| self.parse("a stencil operation", token);
        let operations = [parse(fail)?, parse(depth_fail)?, parse(pass)?];
        self.change_stencil_face(|face| Face { operations, ..face });
        Ok(())
    }

    #[gl("StencilMask")]
    pub(crate) fn stencil_mask(&mut self, write_mask: GLuint) {
        self.change_stencil_face(|face| Face { write_mask, ..face });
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

    #[gl("ClearDepth")]
    pub(crate) fn clear_depth(&mut self, depth: f64) {
        self.depth.clear = saturate(depth);
    }

    pub(super) fn stencil_faces(&self) -> [StencilFace; 2] {
        let back = usize::from(self.enabled.contains(Caps::STENCIL_TEST_TWO_SIDE_EXT));
        [self.stencil.faces[0], self.stencil.faces[back]].map(|face| StencilFace {
            compare: face.compare,
            reference: face.reference.clamp(0, u8::MAX.into()) as u8,
            value_mask: face.value_mask as u8,
            write_mask: face.write_mask as u8,
            fail: face.operations[0],
            depth_fail: face.operations[1],
            pass: face.operations[2],
        })
    }

    /// The reference is read back clamped to the bits that the framebuffer has now.
    fn stencil_reference(&self, face: &Face) -> GLint {
        let bits = self.get(gl::STENCIL_BITS).ok().and_then(|bits| bits.convert::<GLint>(false).next());
        face.reference.clamp(0, (1 << bits.unwrap_or(0)) - 1)
    }

    #[gl(get)]
    pub(crate) fn depth_stencil_rows(&self, pname: GLenum) -> Option<Value> {
        let face = &self.stencil.faces[self.stencil.active as usize];
        Some(match pname {
            gl::ACTIVE_STENCIL_FACE_EXT => Value::token(self.stencil.active.token()),
            gl::STENCIL_FUNC => Value::token(face.compare.token()),
            gl::STENCIL_REF => Value::int(self.stencil_reference(face)),
            gl::STENCIL_VALUE_MASK => Value::int(face.value_mask),
            gl::STENCIL_WRITEMASK => Value::int(face.write_mask),
            gl::STENCIL_FAIL => Value::token(face.operations[0].token()),
            gl::STENCIL_PASS_DEPTH_FAIL => Value::token(face.operations[1].token()),
            gl::STENCIL_PASS_DEPTH_PASS => Value::token(face.operations[2].token()),
            gl::STENCIL_CLEAR_VALUE => Value::int(self.stencil.clear),
            gl::DEPTH_FUNC => Value::token(self.depth.compare.token()),
            gl::DEPTH_WRITEMASK => Value::boolean(self.depth.write_mask),
            gl::DEPTH_CLEAR_VALUE => Value::normalized(&[self.depth.clear]),
            _ => return None,
        })
    }
}
