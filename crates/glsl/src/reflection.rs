//! What GL needs to know of a linked program: its attributes, uniforms, samplers, blocks and outputs.

use std::fmt;
use std::ops::Range;

use ir::TextureShape;

use crate::StateVector;

/// The type of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Float,
    Int,
    Uint,
    Bool,
}

/// A scalar, vector or matrix. A vector is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub scalar: Scalar,
    pub columns: u8,
    pub rows: u8,
}

impl Numeric {
    pub const fn vector(scalar: Scalar, rows: u8) -> Self {
        Self { scalar, columns: 1, rows }
    }

    pub const fn matrix(columns: u8, rows: u8) -> Self {
        Self { scalar: Scalar::Float, columns, rows }
    }

    pub const fn components(self) -> u32 {
        self.columns as u32 * self.rows as u32
    }

    pub const fn is_scalar(self) -> bool {
        self.rows == 1
    }

    pub const fn is_vector(self) -> bool {
        self.columns == 1 && self.rows > 1
    }

    pub const fn is_matrix(self) -> bool {
        self.columns > 1
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, prefix) = match self.scalar {
            Scalar::Float => ("float", ""),
            Scalar::Int => ("int", "i"),
            Scalar::Uint => ("uint", "u"),
            Scalar::Bool => ("bool", "b"),
        };
        match (self.columns, self.rows) {
            (1, 1) => f.write_str(name),
            (1, rows) => write!(f, "{prefix}vec{rows}"),
            (columns, rows) if columns == rows => write!(f, "mat{columns}"),
            (columns, rows) => write!(f, "mat{columns}x{rows}"),
        }
    }
}

/// The kind of texture that a sampler reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SamplerTarget {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
    D1Array,
    D2Array,
    Buffer,
    D2Multisample,
    D2MultisampleArray,
}

impl SamplerTarget {
    pub(crate) const ALL: [Self; 10] = [
        Self::D1,
        Self::D2,
        Self::D3,
        Self::Cube,
        Self::Rectangle,
        Self::D1Array,
        Self::D2Array,
        Self::Buffer,
        Self::D2Multisample,
        Self::D2MultisampleArray,
    ];

    /// What follows `sampler` in the name of a type.
    pub(crate) fn suffix(self) -> &'static str {
        match self {
            Self::D1 => "1D",
            Self::D2 => "2D",
            Self::D3 => "3D",
            Self::Cube => "Cube",
            Self::Rectangle => "2DRect",
            Self::D1Array => "1DArray",
            Self::D2Array => "2DArray",
            Self::Buffer => "Buffer",
            Self::D2Multisample => "2DMS",
            Self::D2MultisampleArray => "2DMSArray",
        }
    }

    pub(crate) fn shape(self) -> TextureShape {
        match self {
            Self::D1 => TextureShape::D1,
            Self::D2 => TextureShape::D2,
            Self::D3 => TextureShape::D3,
            Self::Cube => TextureShape::Cube,
            Self::Rectangle => TextureShape::Rectangle,
            Self::D1Array => TextureShape::D1Array,
            Self::D2Array => TextureShape::D2Array,
            Self::Buffer => TextureShape::Buffer,
            Self::D2Multisample => TextureShape::D2Multisample,
            Self::D2MultisampleArray => TextureShape::D2MultisampleArray,
        }
    }

    pub(crate) fn is_filtered(self) -> bool {
        !matches!(self, Self::Buffer | Self::D2Multisample | Self::D2MultisampleArray)
    }

    pub(crate) fn has_mipmaps(self) -> bool {
        self.is_filtered() && self != Self::Rectangle
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerType {
    pub target: SamplerTarget,
    pub shadow: bool,
    /// The type of a texel's components, which is never `Bool`.
    pub result: Scalar,
}

impl fmt::Display for SamplerType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let target = self.target.suffix();
        let prefix = match self.result {
            Scalar::Int => "i",
            Scalar::Uint => "u",
            Scalar::Float | Scalar::Bool => "",
        };
        write!(f, "{prefix}sampler{target}{}", if self.shadow { "Shadow" } else { "" })
    }
}

/// A type that GL has a token for. It prints as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasicType {
    Numeric(Numeric),
    Sampler(SamplerType),
}

impl BasicType {
    /// How many words a uniform of this type takes.
    pub const fn words(self) -> u32 {
        match self {
            Self::Numeric(numeric) => numeric.components(),
            Self::Sampler(_) => 1,
        }
    }
}

impl fmt::Display for BasicType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Numeric(numeric) => numeric.fmt(f),
            Self::Sampler(sampler) => sampler.fmt(f),
        }
    }
}

/// An active attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub name: String,
    pub ty: Numeric,
    /// The number of elements, if it is an array.
    pub array_size: Option<u32>,
    /// The generic attribute of its first column. A built-in attribute such as `gl_Vertex` has none.
    pub location: Option<u32>,
}

/// An active uniform of a basic type, or an array of one. Structures are listed member by member.
///
/// Its words are packed with no padding, a matrix column by column. A `bool` is 0 or 1, and a sampler is the number of
/// its texture image unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uniform {
    /// Such as `lights[1].color`. The name of an array has no final `[0]`.
    pub name: String,
    pub ty: BasicType,
    /// The number of active elements, if it is an array.
    pub array_size: Option<u32>,
    /// The index of its first word in [`Reflection::words`]. A member of a block has no words, and 0 here.
    pub offset: u32,
    /// Whether it is GL state, such as `gl_ModelViewMatrix`, which has no location.
    pub built_in: bool,
    pub in_block: Option<BlockMember>,
}

/// Where a uniform is in its block, in bytes. A stride that does not apply is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockMember {
    /// The index in [`Reflection::blocks`]. For an array of blocks it is that of the first element.
    pub block: u32,
    pub offset: u32,
    pub array_stride: u32,
    pub matrix_stride: u32,
    pub row_major: bool,
}

/// An active uniform block, or one element of an array of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniformBlock {
    /// Such as `Lights` or `Lights[1]`.
    pub name: String,
    /// In bytes.
    pub size: u32,
    /// The indices of its members in [`Reflection::uniforms`].
    pub uniforms: Range<u32>,
    pub referenced_by: Vec<ir::Stage>,
}

/// An output that a fragment shader declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FragmentOutput {
    pub name: String,
    pub array_size: Option<u32>,
    /// The colour number of its first element.
    pub location: u32,
    /// 1 for the second source of blending, and otherwise 0.
    pub index: u32,
}

/// A varying that transform feedback captures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeedbackVarying {
    /// As the program gave it.
    pub name: String,
    pub ty: Numeric,
    /// The number of elements.
    pub size: u32,
    /// One for each word in the buffer. The last stage before rasterization writes them all.
    pub outputs: Vec<ir::Output>,
}

/// What a sampler slot of the IR stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SamplerSlot {
    pub ty: SamplerType,
    /// The index of the word that holds its texture image unit.
    pub offset: u32,
    /// Whether it is a shadow sampler of GLSL 1.30 or later, whose lookups take the comparison from red.
    pub is_scalar: bool,
}

/// Uniform words that GL fills from its own state before a draw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateBinding {
    pub vector: StateVector,
    /// The components of the vector to copy.
    pub components: Range<usize>,
    /// The index of the word that takes the first of them.
    pub offset: u32,
}

/// The interface of a linked program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reflection {
    pub attributes: Vec<Attribute>,
    pub uniforms: Vec<Uniform>,
    /// The initial value of the array of uniform words, which all stages share.
    pub words: Vec<u32>,
    /// By slot. All stages share the slots.
    pub samplers: Vec<SamplerSlot>,
    pub state: Vec<StateBinding>,
    /// By the number in [`ir::Memory`].
    pub blocks: Vec<UniformBlock>,
    pub outputs: Vec<FragmentOutput>,
    pub feedback: Vec<FeedbackVarying>,
}
