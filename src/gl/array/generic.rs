//! The arrays of generic attributes, and the queries of those attributes (OpenGL 2.1, sections 2.8 and 6.1.14).

use super::ArrayPointer;
use super::query::Field;
use crate::gl::prelude::{Context, Error, GLenum, GLuint, Result, Value, ensure, gl};
use render::pipeline::attribute;

/// The field of a generic array that a token names.
pub(super) fn generic_field(pname: GLenum) -> Option<Field> {
    Some(match pname {
        gl::VERTEX_ATTRIB_ARRAY_ENABLED => Field::Enabled,
        gl::VERTEX_ATTRIB_ARRAY_SIZE => Field::Size,
        gl::VERTEX_ATTRIB_ARRAY_TYPE => Field::Type,
        gl::VERTEX_ATTRIB_ARRAY_NORMALIZED => Field::Normalized,
        gl::VERTEX_ATTRIB_ARRAY_INTEGER => Field::Integer,
        gl::VERTEX_ATTRIB_ARRAY_DIVISOR => Field::Divisor,
        gl::VERTEX_ATTRIB_ARRAY_STRIDE => Field::Stride,
        gl::VERTEX_ATTRIB_ARRAY_POINTER => Field::Pointer,
        gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => Field::Buffer,
        _ => return None,
    })
}

impl Context {
    /// The commands for integers are those without the argument `normalized`.
    #[gl("VertexAttrib[I]Pointer", "VertexArrayVertexAttrib[I]OffsetEXT", unlisted)]
    pub(crate) fn vertex_attrib_pointer(&mut self, array: ArrayPointer) -> Result {
        let number = self.generic_attribute(array.index.expect("these commands have an index"));
        if number.is_err() {
            self.array_buffer(array)?;
        }
        self.set_array(number?, array)
    }

    #[gl("EnableVertexAttribArray", "EnableVertexArrayAttribEXT", unlisted, with(enabled = true))]
    #[gl("DisableVertexAttribArray", "DisableVertexArrayAttribEXT", unlisted, with(enabled = false))]
    pub(crate) fn switch_generic_array(&mut self, vaobj: Option<GLuint>, index: GLuint, enabled: bool) -> Result {
        let number = self.generic_attribute(index);
        self.arrays.object(vaobj)?.enabled.set(number?, enabled);
        Ok(())
    }

    #[gl("VertexAttribDivisor")]
    #[gl("VertexArrayVertexAttribDivisorEXT", unlisted)]
    pub(crate) fn vertex_attrib_divisor(&mut self, vaobj: Option<GLuint>, index: GLuint, divisor: GLuint) -> Result {
        let number = self.generic_attribute(index);
        self.arrays.object(vaobj)?.arrays[number?].divisor = divisor;
        Ok(())
    }

    #[gl("GetVertexAttrib{i,f,d}v", with(as_integers = false))]
    #[gl("GetVertexAttribI{i,ui}v", with(as_integers = true))]
    pub(crate) fn get_vertex_attrib(&mut self, index: GLuint, pname: GLenum, as_integers: bool) -> Result<Value> {
        let number = self.generic_attribute(index)?;
        if pname == gl::CURRENT_VERTEX_ATTRIB {
            // Generic attribute 0 is the position, which has a current value only where there is no glBegin.
            let is_position = number == attribute::GENERIC;
            ensure!(
                !is_position || !self.has_fixed_function(),
                INVALID_OPERATION,
                "generic attribute 0 has no current value"
            );
            let value = &self.current[if is_position { attribute::POSITION } else { number }];
            return Ok(if as_integers { Value::ints(bytemuck::cast_slice(value)) } else { Value::floats(value) });
        }
        let field = generic_field(pname).filter(|&field| field != Field::Pointer);
        Ok(self.arrays.bound().get((number, field.ok_or_else(|| Error::bad_enum("pname", pname))?)))
    }

    #[gl("GetVertexAttribPointerv")]
    pub(crate) fn get_generic_pointer(&mut self, vaobj: Option<GLuint>, index: GLuint, pname: GLenum) -> Result<usize> {
        let number = self.generic_attribute(index);
        let array = &self.arrays.object(vaobj)?.arrays[number?];
        match generic_field(pname) {
            Some(Field::Pointer) => Ok(array.pointer.address()),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }
}
