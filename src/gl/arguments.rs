//! The argument types through which a family of commands reaches one method.

use std::ffi::c_void;

use super::prelude::{ClientPtr, GLchar, GLenum, GLfixed, GLint, GLsizei, GLuint, Result, ensure, gl};

pub type DebugProc = unsafe extern "C" fn(GLenum, GLenum, GLuint, GLenum, GLsizei, *const GLchar, *const c_void);

/// A texture, as the classic commands and those of EXT_direct_state_access choose it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureRef {
    /// What the active unit has bound to a target.
    Bound(GLenum),
    /// A unit's token and a target.
    Unit(GLenum, GLenum),
    /// A name and a target.
    Named(GLuint, GLenum),
}

impl TextureRef {
    pub fn target(self) -> GLenum {
        let (Self::Bound(target) | Self::Unit(_, target) | Self::Named(_, target)) = self;
        target
    }

    pub fn is_proxy(self) -> bool {
        matches!(
            self.target(),
            gl::PROXY_TEXTURE_1D
                | gl::PROXY_TEXTURE_2D
                | gl::PROXY_TEXTURE_3D
                | gl::PROXY_TEXTURE_CUBE_MAP
                | gl::PROXY_TEXTURE_RECTANGLE
                | gl::PROXY_TEXTURE_1D_ARRAY
                | gl::PROXY_TEXTURE_2D_ARRAY
                | gl::PROXY_TEXTURE_2D_MULTISAMPLE
                | gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY
        )
    }
}

/// A buffer, framebuffer or renderbuffer: what is bound to a target, or a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectRef {
    Bound(GLenum),
    Named(GLuint),
}

/// Data that a display list copies when it is compiled (5.4).
#[derive(Clone, Copy, Debug)]
pub enum Payload<'a> {
    Client(ClientPtr<'a>),
    /// `None` if the pointer was NULL, or the arguments were wrong.
    List(Option<&'a [u8]>),
}

/// A number with 16 bits after the point (OpenGL ES 1.1, section 2.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Fixed(pub GLfixed);

impl Fixed {
    pub const ONE: GLfixed = 1 << 16;

    #[inline]
    pub fn value(self) -> f64 {
        f64::from(self.0) / f64::from(Self::ONE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParamKind {
    Float,
    Int,
    /// From an `x` command, which scales numbers but not tokens.
    Fixed,
    /// From an `Iiv` command, which never scales.
    PureInt,
    /// From an `Iuiv` command.
    PureUint,
}

/// The values that follow a `pname`. Doubles hold every argument type exactly.
#[derive(Clone, Copy, Debug)]
pub struct Params {
    pub kind: ParamKind,
    values: [f64; 4],
    is_vector: bool,
}

/// Rounds to the nearest, and saturates.
#[inline]
fn rounded(value: f64) -> GLint {
    (value + 0.5f64.copysign(value)) as GLint
}

impl Params {
    #[inline]
    pub fn scalar(kind: ParamKind, value: f64) -> Self {
        Self { kind, values: [value, 0.0, 0.0, 0.0], is_vector: false }
    }

    #[inline]
    pub fn vector(kind: ParamKind, values: [f64; 4]) -> Self {
        Self { kind, values, is_vector: true }
    }

    #[inline]
    fn number(&self, index: usize) -> f64 {
        let given = self.values[index];
        if self.kind == ParamKind::Fixed { Fixed(given as GLfixed).value() } else { given }
    }

    #[inline]
    pub fn float(&self) -> f32 {
        self.number(0) as f32
    }

    #[inline]
    pub fn int(&self) -> GLint {
        rounded(self.number(0))
    }

    #[inline]
    pub fn ints<const N: usize>(&self) -> Result<[GLint; N]> {
        Ok(self.doubles()?.map(rounded))
    }

    /// NaN is no token.
    #[inline]
    pub fn token(&self) -> GLenum {
        if self.values[0].is_nan() { GLenum::MAX } else { rounded(self.values[0]) as GLenum }
    }

    #[inline]
    pub fn boolean(&self) -> bool {
        self.values[0] != 0.0
    }

    #[inline]
    pub fn doubles<const N: usize>(&self) -> Result<[f64; N]> {
        ensure!(self.is_vector || N == 1, INVALID_ENUM, "the parameter has {N} values, so it needs the vector form");
        Ok(std::array::from_fn(|index| self.number(index)))
    }

    #[inline]
    pub fn floats<const N: usize>(&self) -> Result<[f32; N]> {
        Ok(self.doubles()?.map(|value| value as f32))
    }

    /// Integers are mapped to -1 to 1 as in table 2.9. Nothing is clamped.
    #[inline]
    pub fn color(&self) -> Result<[f32; 4]> {
        match self.kind {
            ParamKind::Int => Ok(self.doubles()?.map(|value| ((2.0 * value + 1.0) / f64::from(u32::MAX)) as f32)),
            _ => self.floats(),
        }
    }
}
