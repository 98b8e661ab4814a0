//! The names of what a shader reads and writes. The renderer pairs the stages by these names when it draws, so either
//! of them may be fixed-function. A lone `u8` is a component, from 0 for x to 3 for w.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    Geometry,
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

/// One scalar that goes from one stage to the next.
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
    /// The distance to one clipping plane.
    ClipDistance(u8),
    /// A slot that the linker gave to one component of a program's own varying. An `Int` in one is flat.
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
    /// This and the next two are `Int`s.
    VertexId,
    InstanceId,
    /// The number of the primitive, or in a fragment what the geometry shader wrote for it.
    PrimitiveId,
    /// What the vertex stage wrote for this vertex of a geometry shader's primitive.
    OfVertex(u8, Output),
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
    /// The second source of blending.
    SecondData(u8),
    Depth,
    /// This and the next are `Int`s, which only a geometry shader writes.
    Layer,
    PrimitiveId,
}

/// How a varying is spread over a primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Interpolation {
    /// Without one, colors follow the shade model and all else is smooth.
    pub mode: Option<InterpolationMode>,
    /// Whether it is taken at a covered sample of a pixel that is covered in part.
    pub centroid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum InterpolationMode {
    Smooth,
    NoPerspective,
    Flat,
}

/// What a geometry shader takes and makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GeometryLayout {
    pub input: InputPrimitive,
    pub output: OutputPrimitive,
    /// The renderer drops what an invocation emits beyond this.
    pub max_vertices: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputPrimitive {
    Points,
    Lines,
    LinesAdjacency,
    Triangles,
    TrianglesAdjacency,
}

impl InputPrimitive {
    pub const fn vertices(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
            Self::LinesAdjacency => 4,
            Self::TrianglesAdjacency => 6,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputPrimitive {
    Points,
    LineStrip,
    TriangleStrip,
}

/// What a shader declares besides its code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    /// The varyings that a fragment shader reads with another interpolation than the default.
    pub interpolations: BTreeMap<Varying, Interpolation>,
    pub geometry: Option<GeometryLayout>,
    /// Whether [`Input::FragCoord`] counts its rows from the top of the framebuffer.
    pub origin_upper_left: bool,
    /// Whether [`Input::FragCoord`] has whole numbers at the centres of pixels.
    pub pixel_center_integer: bool,
}
