//! Hints (5.6). They are kept for queries; we always take the exact way.

use super::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Preference {
    #[default]
    DontCare,
    Fastest,
    Nicest,
}

tokens!(Preference { DONT_CARE => DontCare, FASTEST => Fastest, NICEST => Nicest });

const TARGETS: [GLenum; 7] = [
    gl::PERSPECTIVE_CORRECTION_HINT,
    gl::POINT_SMOOTH_HINT,
    gl::LINE_SMOOTH_HINT,
    gl::POLYGON_SMOOTH_HINT,
    gl::FOG_HINT,
    gl::GENERATE_MIPMAP_HINT,
    gl::TEXTURE_COMPRESSION_HINT,
];

/// The `HINT_BIT` group.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Hints([Preference; TARGETS.len()]);

fn index(target: GLenum) -> Option<usize> {
    TARGETS.iter().position(|&known| known == target)
}

impl Context {
    /// @gl Hint
    pub(crate) fn hint(&mut self, target: GLenum, mode: GLenum) -> Result {
        let index = index(target).ok_or_else(|| Error::bad_enum("the target", target))?;
        self.hints.0[index] = self.parse("the mode", mode)?;
        Ok(())
    }

    /// @get
    pub(crate) fn hint_rows(&self, pname: GLenum) -> Option<Value> {
        index(pname).map(|index| Value::token(self.hints.0[index].token()))
    }
}
