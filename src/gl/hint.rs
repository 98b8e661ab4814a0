//! Hints (5.6). They are kept for queries; we always take the exact way.

use super::prelude::{Context, Error, GLenum, Result, Token, Value, gl, tokens};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Preference {
    #[default]
    DontCare,
    Fastest,
    Nicest,
}

tokens!(Preference { DONT_CARE => DontCare, FASTEST => Fastest, NICEST => Nicest });

/// The `HINT_BIT` group.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Hints([Preference; 8]);

/// The place of a target's hint.
fn index(pname: GLenum) -> Option<usize> {
    Some(match pname {
        gl::PERSPECTIVE_CORRECTION_HINT => 0,
        gl::POINT_SMOOTH_HINT => 1,
        gl::LINE_SMOOTH_HINT => 2,
        gl::POLYGON_SMOOTH_HINT => 3,
        gl::FOG_HINT => 4,
        gl::GENERATE_MIPMAP_HINT => 5,
        gl::TEXTURE_COMPRESSION_HINT => 6,
        gl::FRAGMENT_SHADER_DERIVATIVE_HINT => 7,
        _ => return None,
    })
}

impl Context {
    #[gl("Hint")]
    pub(crate) fn hint(&mut self, target: GLenum, mode: GLenum) -> Result {
        let index = index(target).ok_or_else(|| Error::bad_enum("the target", target))?;
        self.hints.0[index] = self.parse("the mode", mode)?;
        Ok(())
    }

    #[gl(get, rows_in(index))]
    pub(crate) fn hint_rows(&self, pname: GLenum) -> Option<Value> {
        index(pname).map(|index| Value::token(self.hints.0[index].token()))
    }
}
