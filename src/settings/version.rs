//! The versions of OpenGL that a context can have.

use std::fmt;

/// The registry's name of each version up to our highest. `build.rs` takes their tokens and functions from there.
const VERSION_NAMES: &[&str] = &[
    "GL_VERSION_1_0",
    "GL_VERSION_1_1",
    "GL_VERSION_1_2",
    "GL_VERSION_1_3",
    "GL_VERSION_1_4",
    "GL_VERSION_1_5",
    "GL_VERSION_2_0",
    "GL_VERSION_2_1",
    "GL_VERSION_3_0",
    "GL_VERSION_3_1",
    "GL_VERSION_3_2",
    "GL_VERSION_3_3",
];

/// A context is at least 1.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1_1,
    V1_2,
    V1_3,
    V1_4,
    V1_5,
    V2_0,
    V2_1,
    V3_0,
    V3_1,
    V3_2,
    V3_3,
}

/// The API of a context, and for desktop OpenGL whether it has the features that 3.0 deprecated (appendix E of 3.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    #[default]
    Compatibility,
    /// Also a forward-compatible context of 3.0, and one of 3.1 without ARB_compatibility.
    Core,
    /// The common profile of OpenGL ES 1.1.
    Es1,
    /// OpenGL ES 2.0 and 3.0.
    Es2,
}

impl Version {
    /// In rising order.
    pub(crate) const ALL: [Self; VERSION_NAMES.len() - 1] = [
        Self::V1_1,
        Self::V1_2,
        Self::V1_3,
        Self::V1_4,
        Self::V1_5,
        Self::V2_0,
        Self::V2_1,
        Self::V3_0,
        Self::V3_1,
        Self::V3_2,
        Self::V3_3,
    ];
    pub(crate) const HIGHEST: Self = Self::V3_3;

    /// The major and the minor number.
    pub(crate) const fn number(self) -> (u8, u8) {
        [(1, 1), (1, 2), (1, 3), (1, 4), (1, 5), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (3, 3)][self as usize]
    }

    /// Whether a context of this version serves a program that asks for a major and a minor number.
    pub(crate) fn serves(self, wanted: (i32, i32)) -> bool {
        let (major, minor) = self.number();
        wanted <= (major.into(), minor.into())
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (major, minor) = self.number();
        write!(formatter, "{major}.{minor}")
    }
}
