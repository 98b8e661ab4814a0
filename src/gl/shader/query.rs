//! Queries of shader and program objects (6.1.14), also through the handles of ARB_shader_objects.

use super::interface::Interface;
use super::objects::{Contents, Object, Program, Shader};
use crate::gl::prelude::{
    Context, Error, GLenum, GLuint, Name, OutArray, OutText, Result, Token, Value, ensure, error, gl, tokens,
};
use glsl::Reflection;

/// The size of a buffer that takes a string and its terminator. Where there is no string, it is 0.
fn buffer_size(length: Option<usize>) -> Value {
    Value::int(length.map_or(0, |length| length + 1))
}

#[derive(Clone, Copy)]
enum ShaderParameter {
    Type,
    CompileStatus,
    SourceLength,
}

tokens!(ShaderParameter { SHADER_TYPE => Type, COMPILE_STATUS => CompileStatus, SHADER_SOURCE_LENGTH => SourceLength });

impl Shader {
    fn get(&self, parameter: ShaderParameter) -> Value {
        match parameter {
            ShaderParameter::Type => Value::token(self.stage.token()),
            ShaderParameter::CompileStatus => Value::boolean(self.unit.is_some()),
            ShaderParameter::SourceLength => buffer_size(self.source.as_ref().map(|source| source.bytes.len())),
        }
    }
}

#[derive(Clone, Copy)]
enum ProgramParameter {
    LinkStatus,
    ValidateStatus,
    AttachedShaders,
    Attributes,
    LongestAttribute,
    Uniforms,
    LongestUniform,
    Blocks,
    LongestBlock,
    Varyings,
    LongestVarying,
    BufferMode,
    GeometryVertices,
    GeometryInput,
    GeometryOutput,
    BinaryLength,
    RetrievableHint,
}

tokens!(ProgramParameter {
    LINK_STATUS => LinkStatus,
    VALIDATE_STATUS => ValidateStatus,
    ATTACHED_SHADERS => AttachedShaders,
    ACTIVE_ATTRIBUTES => Attributes,
    ACTIVE_ATTRIBUTE_MAX_LENGTH => LongestAttribute,
    ACTIVE_UNIFORMS => Uniforms,
    ACTIVE_UNIFORM_MAX_LENGTH => LongestUniform,
    ACTIVE_UNIFORM_BLOCKS => Blocks,
    ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => LongestBlock,
    TRANSFORM_FEEDBACK_VARYINGS => Varyings,
    TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => LongestVarying,
    TRANSFORM_FEEDBACK_BUFFER_MODE => BufferMode,
    GEOMETRY_VERTICES_OUT => GeometryVertices,
    GEOMETRY_INPUT_TYPE => GeometryInput,
    GEOMETRY_OUTPUT_TYPE => GeometryOutput,
    PROGRAM_BINARY_LENGTH => BinaryLength,
    PROGRAM_BINARY_RETRIEVABLE_HINT => RetrievableHint,
});

impl Program {
    fn get(&self, parameter: ProgramParameter) -> Result<Value> {
        let linked = self.linked().map(|shared| shared.lock());
        let nothing = Reflection::default();
        let reflection = linked.as_ref().map_or(&nothing, |linked| &linked.reflection);
        let longest_name = |interface: Interface| {
            let variables = (0..interface.count(reflection)).map(|index| interface.variable(reflection, index));
            buffer_size(variables.map(|variable| variable.name_length()).max())
        };
        let geometry = || {
            let layout = linked.as_ref().and_then(|linked| linked.geometry_layout());
            layout.ok_or_else(|| error!(INVALID_OPERATION, "the program has not been linked with a geometry shader"))
        };
        Ok(match parameter {
            ProgramParameter::LinkStatus => Value::boolean(self.link_status),
            ProgramParameter::ValidateStatus => Value::boolean(self.validate_status),
            ProgramParameter::AttachedShaders => Value::int(self.attached.len()),
            ProgramParameter::Attributes => Value::int(Interface::Attributes.count(reflection)),
            ProgramParameter::LongestAttribute => longest_name(Interface::Attributes),
            ProgramParameter::Uniforms => Value::int(Interface::Uniforms.count(reflection)),
            ProgramParameter::LongestUniform => longest_name(Interface::Uniforms),
            ProgramParameter::Blocks => Value::int(reflection.blocks.len()),
            ProgramParameter::LongestBlock => buffer_size(reflection.blocks.iter().map(|block| block.name.len()).max()),
            ProgramParameter::Varyings => Value::int(Interface::Varyings.count(reflection)),
            ProgramParameter::LongestVarying => longest_name(Interface::Varyings),
            ProgramParameter::BufferMode => Value::token(self.feedback.mode.token()),
            ProgramParameter::GeometryVertices => Value::int(geometry()?.max_vertices),
            ProgramParameter::GeometryInput => Value::token(geometry()?.input.token()),
            ProgramParameter::GeometryOutput => Value::token(geometry()?.output.token()),
            ProgramParameter::BinaryLength => Value::int(0),
            ProgramParameter::RetrievableHint => Value::boolean(self.retrievable_hint),
        })
    }
}

impl Object {
    /// `None` for a parameter that this kind of object does not have.
    fn get(&self, pname: GLenum) -> Option<Result<Value>> {
        Some(match (pname, &self.contents) {
            (gl::DELETE_STATUS, _) => Ok(Value::boolean(self.delete_status)),
            (gl::INFO_LOG_LENGTH, _) => Ok(buffer_size((!self.log.is_empty()).then_some(self.log.len()))),
            (_, Contents::Shader(shader)) => Ok(shader.get(ShaderParameter::from_token(pname)?)),
            (_, Contents::Program(program)) => program.get(ProgramParameter::from_token(pname)?),
        })
    }
}

impl Context {
    #[gl("IsShader")]
    pub(crate) fn is_shader(&mut self, name: GLuint) -> bool {
        matches!(self.shared.shaders.lock().contents(name), Some(Contents::Shader(_)))
    }

    #[gl("IsProgram")]
    pub(crate) fn is_program(&mut self, name: GLuint) -> bool {
        matches!(self.shared.shaders.lock().contents(name), Some(Contents::Program(_)))
    }

    #[gl("GetShaderiv")]
    pub(crate) fn get_shader(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let mut objects = self.shared.shaders.lock();
        objects.shader(name)?;
        objects.object(name)?.get(pname).ok_or_else(|| Error::bad_enum("a shader's parameter", pname))?
    }

    #[gl("GetProgramiv")]
    pub(crate) fn get_program(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let mut objects = self.shared.shaders.lock();
        objects.program(name)?;
        objects.object(name)?.get(pname).ok_or_else(|| Error::bad_enum("a program's parameter", pname))?
    }

    #[gl("GetObjectParameter{i,f}vARB")]
    pub(crate) fn get_object_parameter(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let mut objects = self.shared.shaders.lock();
        let object = objects.object(name)?;
        let kind = match object.contents {
            Contents::Shader(_) => gl::SHADER_OBJECT_ARB,
            Contents::Program(_) => gl::PROGRAM_OBJECT_ARB,
        };
        if pname == gl::OBJECT_TYPE_ARB {
            return Ok(Value::token(kind));
        }
        let is_parameter =
            ShaderParameter::from_token(pname).is_some() || ProgramParameter::from_token(pname).is_some();
        object.get(pname).ok_or_else(|| match is_parameter {
            true => error!(INVALID_OPERATION, "object {name} is a {}, which has no {}", Name(kind), Name(pname)),
            false => Error::bad_enum("an object's parameter", pname),
        })?
    }

    #[gl("GetShaderInfoLog")]
    pub(crate) fn get_shader_log(&mut self, name: GLuint, log: OutText<'_>) -> Result {
        self.shared.shaders.lock().shader(name)?;
        self.get_object_log(name, log)
    }

    #[gl("GetProgramInfoLog")]
    pub(crate) fn get_program_log(&mut self, name: GLuint, log: OutText<'_>) -> Result {
        self.shared.shaders.lock().program(name)?;
        self.get_object_log(name, log)
    }

    #[gl("GetInfoLogARB")]
    pub(crate) fn get_object_log(&mut self, name: GLuint, log: OutText<'_>) -> Result {
        log.write(self.shared.shaders.lock().object(name)?.log.as_bytes())
    }

    #[gl("GetShaderSource")]
    pub(crate) fn get_shader_source(&mut self, name: GLuint, text: OutText<'_>) -> Result {
        let source = self.shared.shaders.lock().shader(name)?.source.clone();
        text.write(source.as_ref().map_or(&[], |source| &source.bytes))
    }

    #[gl("GetAttachedShaders", "GetAttachedObjectsARB")]
    pub(crate) fn get_attached_shaders(&mut self, program: GLuint, shaders: OutArray<'_, GLuint>) -> Result {
        shaders.write(&self.shared.shaders.lock().program(program)?.attached)
    }

    #[gl("GetHandleARB")]
    pub(crate) fn get_handle(&mut self, pname: GLenum) -> Result<GLuint> {
        ensure!(pname == gl::PROGRAM_OBJECT_ARB, INVALID_ENUM, "pname is {}, not GL_PROGRAM_OBJECT_ARB", Name(pname));
        Ok(self.shaders.program_name())
    }

    #[gl(get)]
    pub(crate) fn program_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::CURRENT_PROGRAM => Some(Value::int(self.shaders.program_name())),
            _ => None,
        }
    }
}
