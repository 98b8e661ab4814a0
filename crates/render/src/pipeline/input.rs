//! What a draw is made from: vertices and indices, or a rectangle of pixels.

use std::sync::Arc;

use super::geometry::PolygonRun;
use super::state::TEXTURE_UNITS;
pub use super::topology::Topology;
use image::{BufferBytes, Image};
use ir::Output;

/// The numbers of the vertex attributes.
pub mod attribute {
    pub const POSITION: usize = 0;
    pub const NORMAL: usize = 1;
    pub const COLOR: usize = 2;
    pub const SECONDARY_COLOR: usize = 3;
    pub const FOG_COORD: usize = 4;
    /// No API has both, so they share a number.
    pub const POINT_SIZE: usize = FOG_COORD;
    /// A boundary edge starts at the vertex if the first component is not zero.
    pub const EDGE_FLAG: usize = 5;
    /// Plus the unit.
    pub const TEX_COORD: usize = 6;
    /// Plus the location. Location 0 is the position (OpenGL 2.1, section 2.7), so it is read from [`POSITION`].
    pub const GENERIC: usize = TEX_COORD + super::TEXTURE_UNITS;
    pub const GENERICS: usize = 16;
    /// The front material, then the back one, each of [`MATERIAL_PARTS`].
    pub const MATERIAL: usize = GENERIC + GENERICS;
    /// Ambient, diffuse, specular, emission and shininess.
    pub const MATERIAL_PARTS: usize = 5;
    pub const COUNT: usize = MATERIAL + 2 * MATERIAL_PARTS;
}

/// A value for every attribute.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Attributes(pub [[f32; 4]; attribute::COUNT]);

impl Default for Attributes {
    fn default() -> Self {
        bytemuck::Zeroable::zeroed()
    }
}

impl std::ops::Deref for Attributes {
    type Target = [[f32; 4]; attribute::COUNT];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl std::ops::DerefMut for Attributes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
    F16,
    /// With 16 bits after the point.
    Fixed,
    /// Four components in one word, with x in the lowest ten bits.
    I2_10_10_10,
    U2_10_10_10,
}

impl Scalar {
    /// The size of a component, or of a whole packed element.
    pub const fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 | Self::Fixed | Self::I2_10_10_10 | Self::U2_10_10_10 => 4,
            Self::F64 => 8,
        }
    }
}

/// Memory that vertices or indices are read from. Whatever lies outside it reads as zero.
#[derive(Clone, Copy, Debug)]
pub enum Data<'a> {
    /// Copied whole when the draw is queued, so it should span only what the draw reads.
    Borrowed(&'a [u8]),
    /// Held until the draw has run.
    Shared(&'a Arc<BufferBytes>),
}

impl<'a> Data<'a> {
    #[inline]
    pub(super) fn bytes(self) -> &'a [u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(buffer) => buffer,
        }
    }
}

/// Where the values of one attribute lie. Missing components are those of (0, 0, 0, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Array {
    pub attribute: usize,
    /// An index into [`Draw::data`], which interleaved arrays share.
    pub data: usize,
    /// Vertex `i` starts at byte `offset + i * stride`. Negative where the data leaves out the first vertices.
    pub offset: i64,
    pub stride: usize,
    pub scalar: Scalar,
    pub components: usize,
    /// Whether integers are mapped to 0 to 1, or -1 to 1 (table 2.9).
    pub normalized: bool,
    /// Whether a signed 0 is mapped to 0, and the two least integers to -1, as in OpenGL ES 3.0.
    pub keeps_zero: bool,
    /// Whether integers stay integers, whose bits the shader gets.
    pub integer: bool,
    /// Whether the first and third components change places.
    pub bgra: bool,
    /// If not 0, the array has an element for this many instances each, and none for each vertex.
    pub divisor: u32,
}

impl Array {
    /// The array as the vertices of one instance see it.
    #[inline(always)]
    pub(super) fn for_instance(&self, instance: u32) -> Self {
        let Some(element) = instance.checked_div(self.divisor) else { return *self };
        let offset = self.offset.saturating_add(i64::from(element).saturating_mul(self.stride as i64));
        Self { offset, stride: 0, ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indices {
    /// Consecutive vertices.
    From(u32),
    /// Indices of `U8`, `U16` or `U32`, from a byte offset in one of [`Draw::data`].
    List { data: usize, offset: usize, scalar: Scalar },
}

impl Indices {
    /// Replaces zeros with the array indices from position `first` on. An index outside its data counts as zero.
    #[inline(always)]
    pub(super) fn read<'a>(self, data_of: impl FnOnce(usize) -> &'a [u8], first: usize, base: i32, zeros: &mut [u32]) {
        let indices = zeros.iter_mut();
        match self {
            Self::From(start) => {
                for (index, position) in indices.zip(first..) {
                    *index = start.wrapping_add(position as u32);
                }
            }
            Self::List { data, offset, scalar } => {
                let bytes = data_of(data).get(offset.saturating_add(first * scalar.bytes())..).unwrap_or_default();
                match scalar {
                    Scalar::U8 => indices.zip(bytes).for_each(|(index, &byte)| *index = byte.into()),
                    Scalar::U16 => {
                        indices
                            .zip(bytes.as_chunks().0)
                            .for_each(|(index, &two)| *index = u16::from_ne_bytes(two).into());
                    }
                    _ => indices.zip(bytes.as_chunks().0).for_each(|(index, &four)| *index = u32::from_ne_bytes(four)),
                }
            }
        }
        if base != 0 {
            zeros.iter_mut().for_each(|index| *index = index.wrapping_add_signed(base));
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Draw<'a> {
    pub topology: Topology,
    /// Vertices that do not make a whole primitive are dropped.
    pub count: usize,
    pub indices: Indices,
    /// Added to every index.
    pub base_vertex: i32,
    /// The index in a list that ends one run of primitives and starts another.
    pub restart: Option<u32>,
    /// How many times it is drawn.
    pub instances: u32,
    pub data: &'a [Data<'a>],
    pub arrays: &'a [Array],
    /// The values of the attributes that have no array. An integer is given as the float with its bits.
    pub current: &'a Attributes,
}

/// A vertex after transformation and lighting: a raster position, or a vertex for feedback and selection.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WindowVertex {
    /// Window x, y and z, and clip w.
    pub position: [f32; 4],
    pub color: [f32; 4],
    pub secondary_color: [f32; 4],
    /// The fog coordinate or the distance from the eye.
    pub fog: f32,
    pub tex_coords: [[f32; 4]; TEXTURE_UNITS],
}

/// What is read of captured vertices. The rest of them may hold anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CapturedParts {
    Position,
    /// The primary colour too.
    Color,
    /// The coordinates of the first texture unit too.
    Texture,
    All,
}

/// What transform feedback records of each vertex.
#[derive(Clone, Copy)]
pub struct Recorded<'a> {
    pub outputs: &'a [Output],
    /// For each of the outputs.
    pub is_float: &'a [bool],
}

/// A primitive that survived clipping and culling, after the polygon mode and flat shading.
#[derive(Clone, Copy, Debug)]
pub enum Captured<'a> {
    Point(&'a WindowVertex),
    /// `reset` is set where the line stipple starts over.
    Line {
        ends: [&'a WindowVertex; 2],
        reset: bool,
    },
    Polygon(&'a [WindowVertex]),
    Polygons(&'a PolygonRun<'a>),
}

/// What the pixels of a [`PixelRect`] give to its fragments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelKind {
    /// All four components of an `Rgba` image of any linear encoding.
    Color,
    /// The depth of a `Depth` image of any encoding.
    Depth,
    /// An image of one word a pixel: a fragment is made where the word is not zero.
    Bitmap,
}

/// `glDrawPixels`, `glCopyPixels` and `glBitmap`: fragments that are textured, fogged and tested like any other.
#[derive(Clone, Debug)]
pub struct PixelRect {
    pub image: Arc<Image>,
    pub kind: PixelKind,
    /// The window position of the image's first corner. For a bitmap, whole numbers.
    pub origin: [f32; 2],
    pub zoom: [f32; 2],
    /// The source of everything that the image does not give.
    pub raster: WindowVertex,
}
