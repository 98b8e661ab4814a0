//! The commands that give a vertex its position and its other attributes (2.7, 2.14.2).

use super::{Vector, VertexStep};
use crate::gl::prelude::{Context, GLenum, GLuint, Result, Value, ensure, gl};
use crate::gl::raster_position::RasterPosition;
use render::pipeline::{Attributes, attribute};

/// A C type that attributes are given in.
pub(crate) trait Component: bytemuck::Pod {
    /// The number itself.
    fn value(self) -> f32;
    /// As a colour or a normal (table 2.9).
    fn normalized(self) -> f32;
}

/// A table, because `glColor4ub` runs in the host's floating-point state, where a division could round otherwise.
static UNSIGNED_BYTES: [f32; 256] = {
    let mut table = [0.0; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = byte as f32 / 255.0;
        byte += 1;
    }
    table
};

macro_rules! components {
    ($($type:ty: |$c:ident| $normalized:expr;)*) => {$(
        impl Component for $type {
            #[inline(always)]
            fn value(self) -> f32 {
                self as f32
            }
            #[inline(always)]
            fn normalized(self) -> f32 {
                let $c = self;
                $normalized
            }
        }
    )*};
}

components! {
    u8: |c| UNSIGNED_BYTES[usize::from(c)];
    i8: |c| (2.0 * c.value() + 1.0) / 255.0;
    u16: |c| c.value() / 65535.0;
    i16: |c| (2.0 * c.value() + 1.0) / 65535.0;
    u32: |c| (f64::from(c) / f64::from(u32::MAX)) as f32;
    i32: |c| ((2.0 * f64::from(c) + 1.0) / f64::from(u32::MAX)) as f32;
    f32: |c| c;
    f64: |c| c.value();
}

/// Takes the components that are missing from (0, 0, 0, 1).
#[inline(always)]
pub(crate) fn padded<const N: usize>(components: [f32; N]) -> Vector {
    // One by one, since a copy of the whole array would go through memory.
    let or = |index: usize, missing| if index < N { components[index] } else { missing };
    [or(0, 0.0), or(1, 0.0), or(2, 0.0), or(3, 1.0)]
}

/// The same for integers, whose bits stand in the place of floats. Signed ones have been extended to 32 bits.
pub(crate) fn padded_integers(components: impl IntoIterator<Item = u32>) -> Vector {
    let mut words = [0, 0, 0, 1];
    words.iter_mut().zip(components).for_each(|(word, component)| *word = component);
    words.map(f32::from_bits)
}

/// The current colour index (2.7), which an RGBA context only keeps.
#[derive(Clone, Copy)]
pub(crate) struct ColorIndex(f32);

impl Default for ColorIndex {
    fn default() -> Self {
        Self(1.0)
    }
}

impl Context {
    /// [`Context::specify`] for one attribute. A [`VertexStep`] that went through memory would be stored by components
    /// and loaded whole, and the processor stalls on that for longer than the rest of the call takes.
    #[inline(always)]
    pub(super) fn give<const N: usize>(&mut self, attribute: usize, components: [f32; N]) -> Result {
        let value = simd::in_register(padded(components));
        match attribute {
            _ if self.lists.is_compiling() => self.compile_step(VertexStep::give(attribute, value)),
            attribute::POSITION => self.add_vertex(value),
            _ => self.take_step(VertexStep::Attribute(attribute, value)),
        }
    }

    #[gl("Vertex{2,3,4}{s,i,f,d}[v]", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn vertex<const N: usize>(&mut self, position: [f32; N]) -> Result {
        self.give(attribute::POSITION, position)
    }

    #[gl("Normal3{b,s,i,f,d}[v]", "Normal3x", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn normal<T: Component>(&mut self, normal: [T; 3]) -> Result {
        self.give(attribute::NORMAL, normal.map(T::normalized))
    }

    #[gl("Color{3,4}{b,s,i,f,d,ub,us,ui}[v]", "Color4x", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn color<T: Component, const N: usize>(&mut self, color: [T; N]) -> Result {
        self.give(attribute::COLOR, color.map(T::normalized))
    }

    #[gl("SecondaryColor3{b,s,i,f,d,ub,us,ui}[v]", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn secondary_color<T: Component>(&mut self, color: [T; 3]) -> Result {
        self.give(attribute::SECONDARY_COLOR, color.map(T::normalized))
    }

    #[gl("FogCoord{f,d}[v]", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn fog_coord(&mut self, coordinate: [f32; 1]) -> Result {
        self.give(attribute::FOG_COORD, coordinate)
    }

    #[gl("EdgeFlag[v]", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn edge_flag(&mut self, flag: [u8; 1]) -> Result {
        self.give(attribute::EDGE_FLAG, [if flag == [0] { 0.0 } else { 1.0 }])
    }

    #[gl("TexCoord{1,2,3,4}{s,i,f,d}[v]", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn tex_coord<const N: usize>(&mut self, coordinates: [f32; N]) -> Result {
        self.give(attribute::TEX_COORD, coordinates)
    }

    #[gl("MultiTexCoord{1,2,3,4}{s,i,f,d}[v]", "MultiTexCoord4x", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn multi_tex_coord<const N: usize>(&mut self, texture: GLuint, coordinates: [f32; N]) -> Result {
        match self.coord_set(texture) {
            Ok(unit) => self.give(attribute::TEX_COORD + unit, coordinates),
            Err(error) => self.listed_error("glMultiTexCoord", error),
        }
    }

    #[gl("VertexAttrib{1,2,3,4}{s,f,d}[v]", "VertexAttrib4{b,i,ub,us,ui}v", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn vertex_attrib<const N: usize>(&mut self, index: GLuint, components: [f32; N]) -> Result {
        match self.generic_attribute(index) {
            // Generic attribute 0 is the position (2.7).
            Ok(attribute::GENERIC) => self.give(attribute::POSITION, components),
            Ok(attribute) => self.give(attribute, components),
            Err(error) => self.listed_error("glVertexAttrib", error),
        }
    }

    #[gl("VertexAttrib4N{b,s,i,ub,us,ui}v", "VertexAttrib4Nub", fast, unlisted)]
    #[inline(always)]
    pub(crate) fn normalized_vertex_attrib<T: Component>(&mut self, index: GLuint, components: [T; 4]) -> Result {
        self.vertex_attrib(index, components.map(T::normalized))
    }

    #[gl("VertexAttribI{1,2,3,4}{i,ui}[v]", "VertexAttribI4{b,s,ub,us}v", inside, unlisted)]
    pub(crate) fn integer_vertex_attrib<const N: usize>(&mut self, index: GLuint, components: [u32; N]) -> Result {
        self.vertex_attrib(index, padded_integers(components))
    }

    /// The number of the generic attribute, and of its array, at a location that the context has.
    #[inline(always)]
    pub(crate) fn generic_attribute(&self, index: GLuint) -> Result<usize> {
        let limit = self.limits.vertex_attribs;
        ensure!((index as usize) < limit, INVALID_VALUE, "index is {index}, but there are {limit} generic attributes");
        Ok(attribute::GENERIC + index as usize)
    }

    #[gl("Index{s,i,f,d,ub}[v]", inside)]
    pub(crate) fn index(&mut self, index: [f32; 1]) {
        self.color_index = ColorIndex(index[0]);
    }

    #[gl(get)]
    pub(crate) fn current_rows(&self, pname: GLenum) -> Option<Value> {
        let current = &self.current;
        Some(match pname {
            gl::CURRENT_COLOR => Value::normalized(&current[attribute::COLOR]),
            gl::CURRENT_SECONDARY_COLOR => Value::normalized(&current[attribute::SECONDARY_COLOR]),
            gl::CURRENT_NORMAL => Value::normalized(&current[attribute::NORMAL][..3]),
            gl::CURRENT_TEXTURE_COORDS => Value::floats(&current[attribute::TEX_COORD + self.active_texture]),
            gl::CURRENT_FOG_COORD => Value::float(current[attribute::FOG_COORD][0]),
            gl::CURRENT_INDEX => Value::float(self.color_index.0),
            gl::EDGE_FLAG => Value::boolean(current[attribute::EDGE_FLAG][0] != 0.0),
            _ => return None,
        })
    }

    pub(crate) fn save_current(&self) -> SavedCurrent {
        SavedCurrent { attributes: self.current, color_index: self.color_index, raster_position: self.raster_position }
    }

    pub(crate) fn restore_current(&mut self, saved: SavedCurrent) {
        self.current[..attribute::MATERIAL].copy_from_slice(&saved.attributes[..attribute::MATERIAL]);
        self.color_index = saved.color_index;
        self.raster_position = saved.raster_position;
    }
}

/// The state of `CURRENT_BIT`. Materials belong to `LIGHTING_BIT`, and are not restored from here.
pub(crate) struct SavedCurrent {
    attributes: Attributes,
    color_index: ColorIndex,
    raster_position: RasterPosition,
}
