//! The names of what a shader reads and writes. The renderer pairs the stages by these names when it draws, so either
//! of them may be fixed-function. A lone `u8` is a component, from 0 for x to 3 for w.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    Fragment,
}

/// A vertex attribute of four components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Attribute {
    Position,
    Normal,
    Color,
    SecondaryColor,
    FogCoord,
    /// The coordinates of a set.
    TexCoord(u8),
    /// The attribute at a location.
    Generic(u8),
}

/// One scalar that goes from the vertex stage to the fragment stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Varying {
    /// The front color of a vertex. A fragment reads the color of the side that it shows.
    Color(u8),
    SecondaryColor(u8),
    /// Only a vertex has back colors.
    BackColor(u8),
    BackSecondaryColor(u8),
    FogCoord,
    TexCoord {
        set: u8,
        component: u8,
    },
    /// A slot that the linker gave to one component of a program's own varying.
    User(u16),
}

/// A scalar that differs from one invocation to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Input {
    Attribute(Attribute, u8),
    Varying(Varying),
    /// Window x, y and z, and 1/w.
    FragCoord(u8),
    /// The only input that is a `Bool`.
    FrontFacing,
    PointCoord(u8),
}

/// A scalar that an invocation leaves behind. The renderer takes zero for one that a shader lacks, unless the
/// specification names another source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Output {
    Position(u8),
    PointSize,
    ClipVertex(u8),
    Varying(Varying),
    /// The color for all draw buffers.
    Color(u8),
    /// The color for one draw buffer.
    Data {
        buffer: u8,
        component: u8,
    },
    Depth,
}
