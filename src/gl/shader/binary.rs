//! What OpenGL ES has for implementations without a compiler (ARB_ES2_compatibility, ARB_get_program_binary).
//!
//! We have a compiler, and no binary format.

use crate::gl::prelude::{
    ClientPtr, Context, Error, GLenum, GLint, GLsizei, GLuint, Name, OutValue, Result, Value, bail, ensure, gl,
};

impl Context {
    /// The compiler keeps nothing between calls.
    #[gl("ReleaseShaderCompiler", unlisted)]
    pub(crate) fn release_shader_compiler(&mut self) {}

    /// Every precision has 32 bits.
    #[gl("GetShaderPrecisionFormat")]
    pub(crate) fn get_shader_precision_format(
        &mut self,
        stage: GLenum,
        kind: GLenum,
        range: OutValue<'_, [GLint; 2]>,
        precision: OutValue<'_, GLint>,
    ) -> Result {
        if !matches!(stage, gl::VERTEX_SHADER | gl::FRAGMENT_SHADER) {
            return Err(Error::bad_enum("shadertype", stage));
        }
        let (exponents, bits) = match kind {
            gl::LOW_FLOAT | gl::MEDIUM_FLOAT | gl::HIGH_FLOAT => ([127, 127], 23),
            gl::LOW_INT | gl::MEDIUM_INT | gl::HIGH_INT => ([31, 30], 0),
            _ => return Err(Error::bad_enum("precisiontype", kind)),
        };
        range.write(exponents);
        precision.write(bits);
        Ok(())
    }

    #[gl("ShaderBinary", unlisted)]
    pub(crate) fn shader_binary(
        &mut self,
        shaders: &[GLuint],
        format: GLenum,
        _binary: ClientPtr,
        length: GLsizei,
    ) -> Result {
        ensure!(length >= 0, INVALID_VALUE, "length is {length}, but may not be negative");
        let mut objects = self.shared.shaders.lock();
        shaders.iter().try_for_each(|&name| objects.shader(name).map(drop))?;
        bail!(INVALID_ENUM, "the format is {}, but there is no binary format for shaders", Name(format))
    }

    #[gl("ProgramBinary", unlisted)]
    pub(crate) fn program_binary(
        &mut self,
        program: GLuint,
        format: GLenum,
        _binary: ClientPtr,
        length: GLsizei,
    ) -> Result {
        self.shared.shaders.lock().program(program)?;
        ensure!(length >= 0, INVALID_VALUE, "length is {length}, but may not be negative");
        bail!(INVALID_ENUM, "the format is {}, but there is no binary format for programs", Name(format))
    }

    #[gl("GetProgramBinary")]
    pub(crate) fn get_program_binary(
        &mut self,
        program: GLuint,
        size: GLsizei,
        length: OutValue<'_, GLsizei>,
        _format: ClientPtr,
        _binary: ClientPtr,
    ) -> Result {
        self.shared.shaders.lock().program(program)?;
        ensure!(size >= 0, INVALID_VALUE, "bufSize is {size}, but may not be negative");
        // Programs that do not ask for the error go by the length.
        length.write(0);
        bail!(INVALID_OPERATION, "there is no binary format for programs")
    }

    #[gl("ProgramParameteri")]
    pub(crate) fn program_parameter(&mut self, program: GLuint, pname: GLenum, value: GLint) -> Result {
        let mut objects = self.shared.shaders.lock();
        let program = objects.program(program)?;
        if pname != gl::PROGRAM_BINARY_RETRIEVABLE_HINT {
            return Err(Error::bad_enum("pname", pname));
        }
        ensure!(matches!(value, 0 | 1), INVALID_VALUE, "value is {value}, but must be GL_FALSE or GL_TRUE");
        program.next_retrievable_hint = value == 1;
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn binary_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::SHADER_COMPILER => Value::boolean(true),
            gl::NUM_SHADER_BINARY_FORMATS | gl::NUM_PROGRAM_BINARY_FORMATS => Value::int(0),
            gl::SHADER_BINARY_FORMATS | gl::PROGRAM_BINARY_FORMATS => Value::tokens(&[]),
            _ => return None,
        })
    }
}
