//! Queries of vertex array state (tables 6.6 to 6.8), from one table of its tokens.

use super::generic::generic_field;
use super::{COLOR_INDEX, VertexArray};
use crate::gl::buffer::Buffer;
use crate::gl::prelude::{Context, Error, GLenum, GLint, GLuint, Result, Token, Value, ensure, gl};
use render::pipeline::attribute::{
    COLOR, EDGE_FLAG, FOG_COORD, NORMAL, POINT_SIZE, POSITION, SECONDARY_COLOR, TEX_COORD,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Enabled,
    Size,
    Type,
    Normalized,
    Integer,
    Divisor,
    Stride,
    Count,
    Pointer,
    Buffer,
}

/// The array and the field that a token names. Texture coordinates are those of `unit`.
pub(super) fn array_field(pname: GLenum, unit: usize) -> Option<(usize, Field)> {
    Some(match pname {
        gl::VERTEX_ARRAY => (POSITION, Field::Enabled),
        gl::VERTEX_ARRAY_SIZE => (POSITION, Field::Size),
        gl::VERTEX_ARRAY_TYPE => (POSITION, Field::Type),
        gl::VERTEX_ARRAY_STRIDE => (POSITION, Field::Stride),
        gl::VERTEX_ARRAY_COUNT_EXT => (POSITION, Field::Count),
        gl::VERTEX_ARRAY_POINTER => (POSITION, Field::Pointer),
        gl::VERTEX_ARRAY_BUFFER_BINDING => (POSITION, Field::Buffer),
        gl::NORMAL_ARRAY => (NORMAL, Field::Enabled),
        gl::NORMAL_ARRAY_TYPE => (NORMAL, Field::Type),
        gl::NORMAL_ARRAY_STRIDE => (NORMAL, Field::Stride),
        gl::NORMAL_ARRAY_COUNT_EXT => (NORMAL, Field::Count),
        gl::NORMAL_ARRAY_POINTER => (NORMAL, Field::Pointer),
        gl::NORMAL_ARRAY_BUFFER_BINDING => (NORMAL, Field::Buffer),
        gl::COLOR_ARRAY => (COLOR, Field::Enabled),
        gl::COLOR_ARRAY_SIZE => (COLOR, Field::Size),
        gl::COLOR_ARRAY_TYPE => (COLOR, Field::Type),
        gl::COLOR_ARRAY_STRIDE => (COLOR, Field::Stride),
        gl::COLOR_ARRAY_COUNT_EXT => (COLOR, Field::Count),
        gl::COLOR_ARRAY_POINTER => (COLOR, Field::Pointer),
        gl::COLOR_ARRAY_BUFFER_BINDING => (COLOR, Field::Buffer),
        gl::SECONDARY_COLOR_ARRAY => (SECONDARY_COLOR, Field::Enabled),
        gl::SECONDARY_COLOR_ARRAY_SIZE => (SECONDARY_COLOR, Field::Size),
        gl::SECONDARY_COLOR_ARRAY_TYPE => (SECONDARY_COLOR, Field::Type),
        gl::SECONDARY_COLOR_ARRAY_STRIDE => (SECONDARY_COLOR, Field::Stride),
        gl::SECONDARY_COLOR_ARRAY_POINTER => (SECONDARY_COLOR, Field::Pointer),
        gl::SECONDARY_COLOR_ARRAY_BUFFER_BINDING => (SECONDARY_COLOR, Field::Buffer),
        gl::FOG_COORD_ARRAY => (FOG_COORD, Field::Enabled),
        gl::FOG_COORD_ARRAY_TYPE => (FOG_COORD, Field::Type),
        gl::FOG_COORD_ARRAY_STRIDE => (FOG_COORD, Field::Stride),
        gl::FOG_COORD_ARRAY_POINTER => (FOG_COORD, Field::Pointer),
        gl::FOG_COORD_ARRAY_BUFFER_BINDING => (FOG_COORD, Field::Buffer),
        gl::POINT_SIZE_ARRAY_OES => (POINT_SIZE, Field::Enabled),
        gl::POINT_SIZE_ARRAY_TYPE_OES => (POINT_SIZE, Field::Type),
        gl::POINT_SIZE_ARRAY_STRIDE_OES => (POINT_SIZE, Field::Stride),
        gl::POINT_SIZE_ARRAY_POINTER_OES => (POINT_SIZE, Field::Pointer),
        gl::POINT_SIZE_ARRAY_BUFFER_BINDING_OES => (POINT_SIZE, Field::Buffer),
        gl::EDGE_FLAG_ARRAY => (EDGE_FLAG, Field::Enabled),
        gl::EDGE_FLAG_ARRAY_STRIDE => (EDGE_FLAG, Field::Stride),
        gl::EDGE_FLAG_ARRAY_COUNT_EXT => (EDGE_FLAG, Field::Count),
        gl::EDGE_FLAG_ARRAY_POINTER => (EDGE_FLAG, Field::Pointer),
        gl::EDGE_FLAG_ARRAY_BUFFER_BINDING => (EDGE_FLAG, Field::Buffer),
        gl::INDEX_ARRAY => (COLOR_INDEX, Field::Enabled),
        gl::INDEX_ARRAY_TYPE => (COLOR_INDEX, Field::Type),
        gl::INDEX_ARRAY_STRIDE => (COLOR_INDEX, Field::Stride),
        gl::INDEX_ARRAY_COUNT_EXT => (COLOR_INDEX, Field::Count),
        gl::INDEX_ARRAY_POINTER => (COLOR_INDEX, Field::Pointer),
        gl::INDEX_ARRAY_BUFFER_BINDING => (COLOR_INDEX, Field::Buffer),
        gl::TEXTURE_COORD_ARRAY => (TEX_COORD + unit, Field::Enabled),
        gl::TEXTURE_COORD_ARRAY_SIZE => (TEX_COORD + unit, Field::Size),
        gl::TEXTURE_COORD_ARRAY_TYPE => (TEX_COORD + unit, Field::Type),
        gl::TEXTURE_COORD_ARRAY_STRIDE => (TEX_COORD + unit, Field::Stride),
        gl::TEXTURE_COORD_ARRAY_COUNT_EXT => (TEX_COORD + unit, Field::Count),
        gl::TEXTURE_COORD_ARRAY_POINTER => (TEX_COORD + unit, Field::Pointer),
        gl::TEXTURE_COORD_ARRAY_BUFFER_BINDING => (TEX_COORD + unit, Field::Buffer),
        _ => return None,
    })
}

impl VertexArray {
    pub(super) fn get(&self, (number, field): (usize, Field)) -> Value {
        let array = &self.arrays[number];
        match field {
            Field::Enabled => Value::boolean(self.enabled.contains(number)),
            Field::Size if array.bgra => Value::token(gl::BGRA),
            Field::Size => Value::int(array.size),
            Field::Type if array.is_oes_half => Value::token(gl::HALF_FLOAT_OES),
            Field::Type => Value::token(array.scalar.token()),
            Field::Normalized => Value::boolean(array.normalized),
            Field::Integer => Value::boolean(array.integer),
            Field::Divisor => Value::int(array.divisor),
            Field::Stride => Value::int(array.stride),
            Field::Count => Value::int(array.count),
            // Only direct state access reads a pointer as an integer, and gets its low bits.
            Field::Pointer => Value::int(array.pointer.address() as GLint),
            Field::Buffer => Buffer::name_of(array.buffer()),
        }
    }
}

impl Context {
    /// For the indexed commands of direct state access, which reach only arrays of texture coordinates.
    pub(super) fn tex_coord_field(
        &self,
        pname: GLenum,
        index: GLuint,
        is_allowed: fn(Field) -> bool,
    ) -> Result<(usize, Field)> {
        let Some((TEX_COORD, field)) = array_field(pname, 0).filter(|&(_, field)| is_allowed(field)) else {
            return Err(Error::bad_enum("pname", pname));
        };
        let units = self.limits.texture_coords;
        ensure!((index as usize) < units, INVALID_VALUE, "index is {index}, but there are {units} texture units");
        Ok((TEX_COORD + index as usize, field))
    }

    pub(crate) fn client_state_enabled(&self, cap: GLenum) -> Option<bool> {
        let (number, field) = array_field(cap, self.client_active_texture)?;
        (field == Field::Enabled).then(|| self.arrays.bound().enabled.contains(number))
    }

    #[gl(get, rows_in(array_field))]
    pub(crate) fn array_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::CLIENT_ACTIVE_TEXTURE => Value::token(gl::TEXTURE0 + self.client_active_texture as GLenum),
            gl::VERTEX_ARRAY_BINDING => Value::int(self.arrays.binding),
            gl::ELEMENT_ARRAY_BUFFER_BINDING => Buffer::name_of(self.arrays.bound().elements.as_ref()),
            gl::ARRAY_ELEMENT_LOCK_FIRST_EXT => Value::int(self.arrays.locked.unwrap_or_default().0),
            gl::ARRAY_ELEMENT_LOCK_COUNT_EXT => Value::int(self.arrays.locked.unwrap_or_default().1),
            // The others know `VERTEX_ARRAY`, but only as a kind of object.
            _ if !self.has_fixed_function() => return None,
            _ => {
                let field = array_field(pname, self.client_active_texture);
                self.arrays.bound().get(field.filter(|&(_, field)| field != Field::Pointer)?)
            }
        })
    }

    #[gl("GetVertexArrayIntegervEXT")]
    pub(crate) fn get_vertex_array_integer(&mut self, vaobj: GLuint, pname: GLenum) -> Result<Value> {
        let object = self.arrays.object(Some(vaobj))?;
        match (pname, array_field(pname, self.client_active_texture)) {
            (_, Some(field)) => Ok(object.get(field)),
            (gl::ELEMENT_ARRAY_BUFFER_BINDING, _) => Ok(Buffer::name_of(object.elements.as_ref())),
            (gl::ARRAY_BUFFER_BINDING, _) => Ok(Buffer::name_of(self.buffers.array.as_ref())),
            (gl::CLIENT_ACTIVE_TEXTURE, _) => Ok(Value::token(gl::TEXTURE0 + self.client_active_texture as GLenum)),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }

    #[gl("GetVertexArrayIntegeri_vEXT")]
    pub(crate) fn get_indexed_vertex_array_integer(
        &mut self,
        vaobj: GLuint,
        index: GLuint,
        pname: GLenum,
    ) -> Result<Value> {
        let field = match generic_field(pname) {
            Some(field) => self.generic_attribute(index).map(|number| (number, field)),
            None => self.tex_coord_field(pname, index, |_| true),
        };
        Ok(self.arrays.object(Some(vaobj))?.get(field?))
    }

    #[gl("GetPointerv", "GetVertexArrayPointervEXT")]
    pub(crate) fn get_pointer(&mut self, vaobj: Option<GLuint>, pname: GLenum) -> Result<usize> {
        let object = self.arrays.object(vaobj)?;
        match array_field(pname, self.client_active_texture) {
            Some((number, Field::Pointer)) => Ok(object.arrays[number].pointer.address()),
            _ => (self.capture.pointer(pname).or(self.debug.pointer(pname)).filter(|_| vaobj.is_none()))
                .ok_or_else(|| Error::bad_enum("pname", pname)),
        }
    }

    fn indexed_pointer(&mut self, vaobj: Option<GLuint>, index: GLuint, pname: GLenum) -> Result<usize> {
        let field = self.tex_coord_field(pname, index, |field| field == Field::Pointer);
        Ok(self.arrays.object(vaobj)?.arrays[field?.0].pointer.address())
    }

    #[gl("GetPointerIndexedvEXT", "GetPointeri_vEXT")]
    pub(crate) fn get_indexed_pointer(&mut self, pname: GLenum, index: GLuint) -> Result<usize> {
        self.indexed_pointer(None, index, pname)
    }

    #[gl("GetVertexArrayPointeri_vEXT")]
    pub(crate) fn get_indexed_vertex_array_pointer(
        &mut self,
        vaobj: GLuint,
        index: GLuint,
        pname: GLenum,
    ) -> Result<usize> {
        match pname {
            gl::VERTEX_ATTRIB_ARRAY_POINTER => self.get_generic_pointer(Some(vaobj), index, pname),
            _ => self.indexed_pointer(Some(vaobj), index, pname),
        }
    }
}
