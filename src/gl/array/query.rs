//! Queries of vertex array state (tables 6.6 to 6.8), from one table of its tokens.

use super::{COLOR_INDEX, VertexArray};
use crate::gl::buffer::Buffer;
use crate::gl::prelude::*;
use render::pipeline::attribute::{COLOR, EDGE_FLAG, FOG_COORD, NORMAL, POSITION, SECONDARY_COLOR, TEX_COORD};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Enabled,
    Size,
    Type,
    Stride,
    Count,
    Pointer,
    Buffer,
}

/// The array and the field that a token names. Texture coordinates are those of `unit`.
pub(super) fn array_field(token: GLenum, unit: usize) -> Option<(usize, Field)> {
    macro_rules! table {
        ($($number:expr => $($field:ident $token:ident),*;)*) => {
            match token {
                $($(gl::$token => Some(($number, Field::$field)),)*)*
                _ => None,
            }
        };
    }
    table! {
        POSITION => Enabled VERTEX_ARRAY, Size VERTEX_ARRAY_SIZE, Type VERTEX_ARRAY_TYPE, Stride VERTEX_ARRAY_STRIDE,
            Count VERTEX_ARRAY_COUNT_EXT, Pointer VERTEX_ARRAY_POINTER, Buffer VERTEX_ARRAY_BUFFER_BINDING;
        NORMAL => Enabled NORMAL_ARRAY, Type NORMAL_ARRAY_TYPE, Stride NORMAL_ARRAY_STRIDE,
            Count NORMAL_ARRAY_COUNT_EXT, Pointer NORMAL_ARRAY_POINTER, Buffer NORMAL_ARRAY_BUFFER_BINDING;
        COLOR => Enabled COLOR_ARRAY, Size COLOR_ARRAY_SIZE, Type COLOR_ARRAY_TYPE, Stride COLOR_ARRAY_STRIDE,
            Count COLOR_ARRAY_COUNT_EXT, Pointer COLOR_ARRAY_POINTER, Buffer COLOR_ARRAY_BUFFER_BINDING;
        SECONDARY_COLOR => Enabled SECONDARY_COLOR_ARRAY, Size SECONDARY_COLOR_ARRAY_SIZE,
            Type SECONDARY_COLOR_ARRAY_TYPE, Stride SECONDARY_COLOR_ARRAY_STRIDE,
            Pointer SECONDARY_COLOR_ARRAY_POINTER, Buffer SECONDARY_COLOR_ARRAY_BUFFER_BINDING;
        FOG_COORD => Enabled FOG_COORD_ARRAY, Type FOG_COORD_ARRAY_TYPE, Stride FOG_COORD_ARRAY_STRIDE,
            Pointer FOG_COORD_ARRAY_POINTER, Buffer FOG_COORD_ARRAY_BUFFER_BINDING;
        EDGE_FLAG => Enabled EDGE_FLAG_ARRAY, Stride EDGE_FLAG_ARRAY_STRIDE,
            Count EDGE_FLAG_ARRAY_COUNT_EXT, Pointer EDGE_FLAG_ARRAY_POINTER, Buffer EDGE_FLAG_ARRAY_BUFFER_BINDING;
        COLOR_INDEX => Enabled INDEX_ARRAY, Type INDEX_ARRAY_TYPE, Stride INDEX_ARRAY_STRIDE,
            Count INDEX_ARRAY_COUNT_EXT, Pointer INDEX_ARRAY_POINTER, Buffer INDEX_ARRAY_BUFFER_BINDING;
        TEX_COORD + unit => Enabled TEXTURE_COORD_ARRAY, Size TEXTURE_COORD_ARRAY_SIZE, Type TEXTURE_COORD_ARRAY_TYPE,
            Stride TEXTURE_COORD_ARRAY_STRIDE, Count TEXTURE_COORD_ARRAY_COUNT_EXT,
            Pointer TEXTURE_COORD_ARRAY_POINTER, Buffer TEXTURE_COORD_ARRAY_BUFFER_BINDING;
    }
}

impl VertexArray {
    fn get(&self, (number, field): (usize, Field)) -> Value {
        let array = &self.arrays[number];
        match field {
            Field::Enabled => Value::boolean(self.enabled.contains(number)),
            Field::Size => Value::int(array.size),
            Field::Type => Value::token(array.scalar.token()),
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
        let units = self.limits.texture_units;
        ensure!((index as usize) < units, INVALID_VALUE, "index is {index}, but there are {units} texture units");
        Ok((TEX_COORD + index as usize, field))
    }

    pub(crate) fn client_state_enabled(&self, cap: GLenum) -> Option<bool> {
        let (number, field) = array_field(cap, self.client_active_texture)?;
        (field == Field::Enabled).then(|| self.arrays.bound().enabled.contains(number))
    }

    /// @get
    pub(crate) fn array_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::CLIENT_ACTIVE_TEXTURE => Value::token(gl::TEXTURE0 + self.client_active_texture as GLenum),
            gl::VERTEX_ARRAY_BINDING => Value::int(self.arrays.binding),
            gl::ELEMENT_ARRAY_BUFFER_BINDING => Buffer::name_of(self.arrays.bound().elements.as_ref()),
            gl::ARRAY_ELEMENT_LOCK_FIRST_EXT => Value::int(self.arrays.locked.unwrap_or_default().0),
            gl::ARRAY_ELEMENT_LOCK_COUNT_EXT => Value::int(self.arrays.locked.unwrap_or_default().1),
            _ => {
                let field = array_field(pname, self.client_active_texture);
                self.arrays.bound().get(field.filter(|&(_, field)| field != Field::Pointer)?)
            }
        })
    }

    /// @gl GetVertexArrayIntegervEXT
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

    /// @gl GetVertexArrayIntegeri_vEXT
    pub(crate) fn get_indexed_vertex_array_integer(
        &mut self,
        vaobj: GLuint,
        index: GLuint,
        pname: GLenum,
    ) -> Result<Value> {
        let field = self.tex_coord_field(pname, index, |_| true);
        Ok(self.arrays.object(Some(vaobj))?.get(field?))
    }

    /// @gl GetPointerv GetVertexArrayPointervEXT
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

    /// @gl GetPointerIndexedvEXT GetPointeri_vEXT
    pub(crate) fn get_indexed_pointer(&mut self, pname: GLenum, index: GLuint) -> Result<usize> {
        self.indexed_pointer(None, index, pname)
    }

    /// @gl GetVertexArrayPointeri_vEXT
    pub(crate) fn get_indexed_vertex_array_pointer(
        &mut self,
        vaobj: GLuint,
        index: GLuint,
        pname: GLenum,
    ) -> Result<usize> {
        self.indexed_pointer(Some(vaobj), index, pname)
    }
}
