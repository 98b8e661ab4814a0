//! What a shader can ask of a texture.

use arrayvec::ArrayVec;

use crate::shader::{Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextureShape {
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

impl TextureShape {
    /// How many coordinates a lookup has. The layer of an array is the last.
    pub const fn coordinates(self) -> usize {
        self.axes() + self.is_array() as usize
    }

    /// The coordinates without the layer, which is also the size of a gradient.
    pub const fn axes(self) -> usize {
        match self {
            Self::D1 | Self::D1Array | Self::Buffer => 1,
            Self::D2 | Self::Rectangle | Self::D2Array | Self::D2Multisample | Self::D2MultisampleArray => 2,
            Self::D3 | Self::Cube => 3,
        }
    }

    pub const fn is_array(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array | Self::D2MultisampleArray)
    }
}

/// Where a lookup's level of detail comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Lod<V = Value> {
    /// The differences of the coordinates across a quad. Only fragments have them; other stages use `Level`.
    Implicit,
    /// The same, plus a bias.
    Bias(V),
    Level(V),
    Gradients {
        x: ArrayVec<V, 3>,
        y: ArrayVec<V, 3>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Query {
    /// The filtered color. All operands are floats.
    Filtered,
    /// One texel. The coordinates are `Int`s, and [`Lod::Level`] holds the level or the sample as an `Int`.
    Texel,
    /// The size as `Int`s, with the layers last. There are no coordinates, and [`Lod::Level`] holds an `Int`.
    Size,
    /// The level that a filtered lookup would read, and its level of detail. The coordinates have no layer.
    Lod,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lookup<V = Value> {
    /// The program's sampler slot.
    pub sampler: u32,
    pub shape: TextureShape,
    pub query: Query,
    /// The type of the four components of the result.
    pub result: Type,
    /// After any projection.
    pub coordinates: ArrayVec<V, 3>,
    /// The depth that a shadow lookup compares with.
    pub reference: Option<V>,
    pub lod: Lod<V>,
    /// Whole texels to add on each axis, at every level.
    pub offset: [i8; 3],
}

impl<V: Copy> Lookup<V> {
    /// A filtered lookup of floats, without a comparison or an offset.
    pub fn new(sampler: u32, shape: TextureShape, coordinates: ArrayVec<V, 3>, lod: Lod<V>) -> Self {
        Self {
            sampler,
            shape,
            query: Query::Filtered,
            result: Type::Float,
            coordinates,
            reference: None,
            lod,
            offset: [0; 3],
        }
    }

    /// The same lookup with other operands.
    pub fn map<T>(&self, mut convert: impl FnMut(V) -> T) -> Lookup<T> {
        let coordinates = self.coordinates.iter().map(|&value| convert(value)).collect();
        let reference = self.reference.map(&mut convert);
        let lod = match &self.lod {
            Lod::Implicit => Lod::Implicit,
            Lod::Bias(bias) => Lod::Bias(convert(*bias)),
            Lod::Level(level) => Lod::Level(convert(*level)),
            Lod::Gradients { x, y } => Lod::Gradients {
                x: x.iter().map(|&value| convert(value)).collect(),
                y: y.iter().map(|&value| convert(value)).collect(),
            },
        };
        let Self { sampler, shape, query, result, offset, .. } = *self;
        Lookup { sampler, shape, query, result, coordinates, reference, lod, offset }
    }

    pub fn takes_derivatives(&self) -> bool {
        matches!(self.lod, Lod::Implicit | Lod::Bias(_))
    }
}
