//! The commands that describe and enable arrays (2.8, 2.9.1), with and without direct state access.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::convert::is_packed;
use super::query::{Field, array_field};
use super::{COLOR_INDEX, ClientArray, Memory, is_always_normalized};
use crate::gl::buffer::Buffer;
use crate::gl::prelude::{
    Caps, ClientPtr, Context, Dirty, Error, Feature, GLboolean, GLenum, GLint, GLsizei, GLuint, KeptPtr, Result, Token,
    ensure, gl, tokens,
};
use render::pipeline::Scalar::{self, F16, F32, F64, Fixed, I2_10_10_10, I8, I16, I32, U2_10_10_10, U8, U16, U32};
use render::pipeline::attribute::{
    COLOR, EDGE_FLAG, FOG_COORD, GENERIC, NORMAL, POINT_SIZE, POSITION, SECONDARY_COLOR, TEX_COORD,
};

tokens!(Scalar {
    BYTE => I8, UNSIGNED_BYTE => U8, SHORT => I16, UNSIGNED_SHORT => U16,
    INT(DESKTOP | ES_3) => I32, UNSIGNED_INT(DESKTOP | ES_3) => U32, FLOAT => F32, DOUBLE => F64,
    HALF_FLOAT(VERSION_3_0 | ARB_half_float_vertex | ES_3) => F16, FIXED => Fixed,
    INT_2_10_10_10_REV => I2_10_10_10,
    UNSIGNED_INT_2_10_10_10_REV(VERSION_3_3 | ARB_vertex_type_2_10_10_10_rev | ES_3) => U2_10_10_10,
});

/// The sizes and types that an array may have (table 2.5 of OpenGL 3.3), besides the size `BGRA`.
fn allowed(number: usize, integer: bool) -> (RangeInclusive<GLint>, &'static [Scalar]) {
    const COORDINATES: &[Scalar] = &[I16, I32, F16, F32, F64, I2_10_10_10, U2_10_10_10];
    const COLORS: &[Scalar] = &[I8, U8, I16, U16, I32, U32, F16, F32, F64, I2_10_10_10, U2_10_10_10];
    match number {
        POSITION => (2..=4, COORDINATES),
        NORMAL => (3..=3, &[I8, I16, I32, F16, F32, F64, I2_10_10_10, U2_10_10_10]),
        COLOR => (3..=4, COLORS),
        SECONDARY_COLOR => (3..=3, COLORS),
        FOG_COORD => (1..=1, &[F16, F32, F64]),
        EDGE_FLAG => (1..=1, &[U8]),
        COLOR_INDEX => (1..=1, &[U8, I16, I32, F32, F64]),
        TEX_COORD..GENERIC => (1..=4, COORDINATES),
        _ if integer => (1..=4, &[I8, U8, I16, U16, I32, U32]),
        _ => (1..=4, &[I8, U8, I16, U16, I32, U32, F16, F32, F64, Fixed, I2_10_10_10, U2_10_10_10]),
    }
}

/// The same for OpenGL ES 1.1 (its table 2.4).
fn allowed_in_es_1(number: usize) -> (RangeInclusive<GLint>, &'static [Scalar]) {
    const COORDINATES: &[Scalar] = &[I8, I16, Fixed, F32];
    match number {
        NORMAL => (3..=3, COORDINATES),
        COLOR => (4..=4, &[U8, Fixed, F32]),
        POINT_SIZE => (1..=1, &[Fixed, F32]),
        _ => (2..=4, COORDINATES),
    }
}

/// A row of table 2.5: the size of the texture coordinates, the size and type of the colour, and the sizes of the
/// normal and the position. They lie in that order, and size zero leaves one out.
fn interleaved_format(format: GLenum) -> Result<[(GLint, Scalar); 4]> {
    let (tex_coord, color, normal, position) = match format {
        gl::V2F => (0, (0, F32), 0, 2),
        gl::V3F => (0, (0, F32), 0, 3),
        gl::C4UB_V2F => (0, (4, U8), 0, 2),
        gl::C4UB_V3F => (0, (4, U8), 0, 3),
        gl::C3F_V3F => (0, (3, F32), 0, 3),
        gl::N3F_V3F => (0, (0, F32), 3, 3),
        gl::C4F_N3F_V3F => (0, (4, F32), 3, 3),
        gl::T2F_V3F => (2, (0, F32), 0, 3),
        gl::T4F_V4F => (4, (0, F32), 0, 4),
        gl::T2F_C4UB_V3F => (2, (4, U8), 0, 3),
        gl::T2F_C3F_V3F => (2, (3, F32), 0, 3),
        gl::T2F_N3F_V3F => (2, (0, F32), 3, 3),
        gl::T2F_C4F_N3F_V3F => (2, (4, F32), 3, 3),
        gl::T4F_C4F_N3F_V4F => (4, (4, F32), 3, 4),
        _ => return Err(Error::bad_enum("format", format)),
    };
    Ok([(tex_coord, F32), color, (normal, F32), (position, F32)])
}

/// The arguments of a command such as `glVertexPointer`, `glVertexPointerEXT` or `glVertexArrayVertexOffsetEXT`.
/// Those that the command does not have are `None`.
#[derive(Clone, Copy)]
pub struct ArrayPointer {
    pub vaobj: Option<GLuint>,
    pub buffer: Option<GLuint>,
    pub texunit: Option<GLenum>,
    pub index: Option<GLuint>,
    pub size: Option<GLint>,
    pub kind: Option<GLenum>,
    pub normalized: Option<GLboolean>,
    pub stride: Option<GLsizei>,
    pub count: Option<GLsizei>,
    pub pointer: KeptPtr,
}

impl Context {
    /// The buffer that the array is to lie in. Comes before the checks of the other arguments, as direct state access
    /// creates the objects that it names even if the command then fails.
    pub(super) fn array_buffer(&mut self, arguments: ArrayPointer) -> Result<Option<Arc<Buffer>>> {
        // The commands of EXT_vertex_array, which alone have a count, may come between glBegin and glEnd.
        if arguments.count.is_none() {
            self.outside_primitive()?;
        }
        let buffer = match arguments.buffer {
            Some(name) => self.named_buffer(name)?,
            None => self.buffers.array.clone(),
        };
        self.arrays.object(arguments.vaobj)?;
        Ok(buffer)
    }

    /// An array with the size and type that a command gives, and otherwise in its initial state.
    fn array_format(&self, number: usize, arguments: ArrayPointer) -> Result<ClientArray> {
        const HAVE_BGRA: Feature =
            Feature::VERSION_3_2.or(Feature::ARB_vertex_array_bgra).or(Feature::EXT_vertex_array_bgra);
        let is_generic = arguments.index.is_some();
        let integer = is_generic && arguments.normalized.is_none();
        let normalized = arguments.normalized.map_or(is_always_normalized(number), |normalized| normalized != 0);
        let (sizes, scalars) = if self.has(Feature::ES_1) { allowed_in_es_1(number) } else { allowed(number, integer) };
        let is_oes_half = arguments.kind == Some(gl::HALF_FLOAT_OES) && self.has(Feature::OES_vertex_half_float);
        let scalar = match arguments.kind {
            _ if is_oes_half && !integer => F16,
            Some(kind) => Scalar::from_token(kind)
                .filter(|scalar| scalars.contains(scalar) && self.has(scalar.features()))
                .ok_or_else(|| Error::bad_enum("type", kind))?,
            None => scalars[0],
        };
        let (least, most) = sizes.into_inner();
        // A packed type always has four components, though a secondary colour uses three.
        let most = if number == SECONDARY_COLOR && is_packed(scalar) { 4 } else { most };
        let size = arguments.size.unwrap_or(least);
        let may_be_bgra = matches!(number, COLOR | SECONDARY_COLOR) || is_generic && !integer;
        let bgra = size == gl::BGRA as GLint && may_be_bgra && self.has(HAVE_BGRA);
        if bgra {
            let fits = scalar == U8 || is_packed(scalar);
            ensure!(fits, INVALID_OPERATION, "size is GL_BGRA, which needs GL_UNSIGNED_BYTE or a packed type");
            ensure!(normalized, INVALID_OPERATION, "size is GL_BGRA, but normalized is false");
        } else {
            ensure!((least..=most).contains(&size), INVALID_VALUE, "size is {size}, but must be {least} to {most}");
            let fits = !is_packed(scalar) || arguments.size.is_none_or(|size| size == 4);
            ensure!(fits, INVALID_OPERATION, "size is {size}, but a packed type needs 4 or GL_BGRA");
        }
        let size = if bgra { 4 } else { size as usize };
        let keeps_zero = self.has(Feature::ES_3);
        Ok(ClientArray {
            size,
            scalar,
            is_oes_half,
            normalized,
            keeps_zero,
            integer,
            bgra,
            ..ClientArray::initial(number)
        })
    }

    pub(super) fn set_array(&mut self, number: usize, arguments: ArrayPointer) -> Result {
        let ArrayPointer { vaobj, pointer, .. } = arguments;
        let buffer = self.array_buffer(arguments)?;
        let stride = arguments.stride.unwrap_or(0);
        let count = arguments.count.unwrap_or(0);
        let format = self.array_format(number, arguments)?;
        ensure!(stride >= 0, INVALID_VALUE, "stride is {stride}, but may not be negative");
        ensure!(count >= 0, INVALID_VALUE, "count is {count}, but may not be negative");
        let has_offset = arguments.buffer.is_some_and(|name| name != 0);
        ensure!(!has_offset || pointer.address() as isize >= 0, INVALID_VALUE, "offset may not be negative");
        // Direct state access may give any object an address in client memory, with buffer 0.
        if vaobj.is_none() {
            self.check_array_memory(pointer)?;
        }
        let memory = buffer.map_or(Memory::Client, Memory::Buffer);
        let array = &mut self.arrays.object(vaobj)?.arrays[number];
        *array = ClientArray { divisor: array.divisor, stride: stride as usize, count, pointer, memory, ..format };
        Ok(())
    }

    fn check_array_memory(&self, pointer: KeptPtr) -> Result {
        self.check_vertex_array_bound()?;
        let name = self.arrays.binding;
        ensure!(
            name == 0 || self.buffers.array.is_some() || pointer.is_null(),
            INVALID_OPERATION,
            "vertex array object {name} can only hold arrays that are in buffers"
        );
        Ok(())
    }

    #[gl("VertexPointer", "VertexPointerEXT", "VertexArrayVertexOffsetEXT", inside, unlisted)]
    pub(crate) fn vertex_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(POSITION, array)
    }

    #[gl("NormalPointer", "NormalPointerEXT", "VertexArrayNormalOffsetEXT", inside, unlisted)]
    pub(crate) fn normal_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(NORMAL, array)
    }

    #[gl("ColorPointer", "ColorPointerEXT", "VertexArrayColorOffsetEXT", inside, unlisted)]
    pub(crate) fn color_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(COLOR, array)
    }

    #[gl("SecondaryColorPointer", "VertexArraySecondaryColorOffsetEXT", unlisted)]
    pub(crate) fn secondary_color_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(SECONDARY_COLOR, array)
    }

    #[gl("FogCoordPointer", "VertexArrayFogCoordOffsetEXT", unlisted)]
    pub(crate) fn fog_coord_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(FOG_COORD, array)
    }

    #[gl("PointSizePointerOES", unlisted)]
    pub(crate) fn point_size_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(POINT_SIZE, array)
    }

    /// Whether the sizes of points come from their array.
    #[inline]
    pub(crate) fn has_point_size_array(&self) -> bool {
        self.has(Feature::ES_1) && self.arrays.bound().enabled.contains(POINT_SIZE)
    }

    #[gl("EdgeFlagPointer", "EdgeFlagPointerEXT", "VertexArrayEdgeFlagOffsetEXT", inside, unlisted)]
    pub(crate) fn edge_flag_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(EDGE_FLAG, array)
    }

    #[gl("IndexPointer", "IndexPointerEXT", "VertexArrayIndexOffsetEXT", inside, unlisted)]
    pub(crate) fn index_pointer(&mut self, array: ArrayPointer) -> Result {
        self.set_array(COLOR_INDEX, array)
    }

    #[gl(
        "TexCoordPointer",
        "TexCoordPointerEXT",
        "VertexArrayTexCoordOffsetEXT",
        "MultiTexCoordPointerEXT",
        "VertexArrayMultiTexCoordOffsetEXT",
        inside,
        unlisted
    )]
    pub(crate) fn tex_coord_pointer(&mut self, array: ArrayPointer) -> Result {
        let unit = match array.texunit {
            None => self.client_active_texture,
            texunit => self.array_buffer(array).and(self.coord_unit(texunit))?,
        };
        self.set_array(TEX_COORD + unit, array)
    }

    #[gl("InterleavedArrays", unlisted)]
    pub(crate) fn interleaved_arrays(&mut self, format: GLenum, stride: GLsizei, pointer: ClientPtr) -> Result {
        ensure!(stride >= 0, INVALID_VALUE, "stride is {stride}, but may not be negative");
        let parts = interleaved_format(format)?;
        let bytes = |(size, scalar): (GLint, Scalar)| size as usize * scalar.bytes();
        let at = |offset| KeptPtr::at(pointer.address().wrapping_add(offset));
        // Even if the first array is at NULL, the positions that follow it are not.
        let [before_positions @ .., _] = parts.map(bytes);
        self.check_array_memory(at(0)).and(self.check_array_memory(at(before_positions.iter().sum())))?;
        let stride = if stride == 0 { parts.into_iter().map(bytes).sum() } else { stride as usize };
        let memory = self.buffers.array.clone().map_or(Memory::Client, Memory::Buffer);
        let object = self.arrays.bound_mut();
        for number in [EDGE_FLAG, COLOR_INDEX, SECONDARY_COLOR, FOG_COORD] {
            object.enabled.set(number, false);
        }
        let mut offset = 0;
        for (number, (size, scalar)) in
            [TEX_COORD + self.client_active_texture, COLOR, NORMAL, POSITION].into_iter().zip(parts)
        {
            object.enabled.set(number, size > 0);
            if size > 0 {
                object.arrays[number] = ClientArray {
                    size: size as usize,
                    scalar,
                    stride,
                    pointer: at(offset),
                    memory: memory.clone(),
                    ..ClientArray::initial(number)
                };
                offset += bytes((size, scalar));
            }
        }
        Ok(())
    }

    #[gl("ClientActiveTexture", unlisted)]
    pub(crate) fn set_client_active_texture(&mut self, texture: GLenum) -> Result {
        self.client_active_texture = self.coord_set(texture)?;
        Ok(())
    }

    pub(crate) fn set_client_state(&mut self, vaobj: Option<GLuint>, array: GLenum, enabled: bool) -> Result {
        self.arrays.object(vaobj)?;
        if array == gl::PRIMITIVE_RESTART_NV && vaobj.is_none() {
            self.enabled.set(Caps::PRIMITIVE_RESTART, enabled);
            return Ok(());
        }
        let number = match array_field(array, self.client_active_texture) {
            Some((number, Field::Enabled)) => number,
            // Direct state access also takes a texture unit for its array.
            _ if vaobj.is_some() => TEX_COORD + self.coord_set(array)?,
            _ => return Err(Error::bad_enum("array", array)),
        };
        self.arrays.object(vaobj)?.enabled.set(number, enabled);
        if array == gl::POINT_SIZE_ARRAY_OES {
            self.dirty |= Dirty::RASTER;
        }
        Ok(())
    }

    #[gl("EnableClientState", "EnableVertexArrayEXT", unlisted)]
    pub(crate) fn enable_client_state(&mut self, vaobj: Option<GLuint>, array: GLenum) -> Result {
        self.set_client_state(vaobj, array, true)
    }

    #[gl("DisableClientState", "DisableVertexArrayEXT", unlisted)]
    pub(crate) fn disable_client_state(&mut self, vaobj: Option<GLuint>, array: GLenum) -> Result {
        self.set_client_state(vaobj, array, false)
    }

    fn set_indexed_client_state(&mut self, array: GLenum, index: GLuint, enabled: bool) -> Result {
        let (number, _) = self.tex_coord_field(array, index, |field| field == Field::Enabled)?;
        self.arrays.bound_mut().enabled.set(number, enabled);
        Ok(())
    }

    #[gl("EnableClientState{Indexed,i}EXT", unlisted)]
    pub(crate) fn enable_indexed_client_state(&mut self, array: GLenum, index: GLuint) -> Result {
        self.set_indexed_client_state(array, index, true)
    }

    #[gl("DisableClientState{Indexed,i}EXT", unlisted)]
    pub(crate) fn disable_indexed_client_state(&mut self, array: GLenum, index: GLuint) -> Result {
        self.set_indexed_client_state(array, index, false)
    }
}
