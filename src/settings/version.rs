//! The versions of OpenGL that a context can have.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1_1,
    V1_2,
    V1_3,
    V1_4,
    V1_5,
    V2_0,
    V2_1,
}

impl Version {
    /// In rising order.
    pub const ALL: [Self; 7] = [Self::V1_1, Self::V1_2, Self::V1_3, Self::V1_4, Self::V1_5, Self::V2_0, Self::V2_1];
    pub const HIGHEST: Self = Self::V2_1;

    /// The major and the minor number.
    pub const fn number(self) -> (u8, u8) {
        [(1, 1), (1, 2), (1, 3), (1, 4), (1, 5), (2, 0), (2, 1)][self as usize]
    }

    /// Whether a context of this version serves a program that asks for a major and a minor number.
    pub fn serves(self, wanted: (i32, i32)) -> bool {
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
