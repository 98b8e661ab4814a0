//! The queries of programs and of their limits (6.1.12).

#![expect(unsafe_code, reason = "the length of a program's string decides how much memory is written")]

use glsl::assembly::{Resource, Resources, Target};

use crate::gl::error::ensure;
use crate::gl::token::Name;
use crate::gl::types::{GLenum, GLuint};
use crate::gl::{self, ClientPtr, Context, Error, Result, Value};

/// The resource whose use a name asks for. Native counts equal the others.
fn counted_resource(pname: GLenum) -> Option<Resource> {
    Some(match pname {
        gl::PROGRAM_INSTRUCTIONS_ARB | gl::PROGRAM_NATIVE_INSTRUCTIONS_ARB => Resource::Instructions,
        gl::PROGRAM_ALU_INSTRUCTIONS_ARB | gl::PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB => Resource::AluInstructions,
        gl::PROGRAM_TEX_INSTRUCTIONS_ARB | gl::PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB => Resource::TextureInstructions,
        gl::PROGRAM_TEX_INDIRECTIONS_ARB | gl::PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB => Resource::TextureIndirections,
        gl::PROGRAM_TEMPORARIES_ARB | gl::PROGRAM_NATIVE_TEMPORARIES_ARB => Resource::Temporaries,
        gl::PROGRAM_PARAMETERS_ARB | gl::PROGRAM_NATIVE_PARAMETERS_ARB => Resource::Parameters,
        gl::PROGRAM_ATTRIBS_ARB | gl::PROGRAM_NATIVE_ATTRIBS_ARB => Resource::Attributes,
        gl::PROGRAM_ADDRESS_REGISTERS_ARB | gl::PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB => Resource::AddressRegisters,
        _ => return None,
    })
}

/// The resource whose limit a name asks for. Native limits equal the others.
fn limited_resource(pname: GLenum) -> Option<Resource> {
    Some(match pname {
        gl::MAX_PROGRAM_INSTRUCTIONS_ARB | gl::MAX_PROGRAM_NATIVE_INSTRUCTIONS_ARB => Resource::Instructions,
        gl::MAX_PROGRAM_ALU_INSTRUCTIONS_ARB | gl::MAX_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB => Resource::AluInstructions,
        gl::MAX_PROGRAM_TEX_INSTRUCTIONS_ARB | gl::MAX_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB => {
            Resource::TextureInstructions
        }
        gl::MAX_PROGRAM_TEX_INDIRECTIONS_ARB | gl::MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB => {
            Resource::TextureIndirections
        }
        gl::MAX_PROGRAM_TEMPORARIES_ARB | gl::MAX_PROGRAM_NATIVE_TEMPORARIES_ARB => Resource::Temporaries,
        gl::MAX_PROGRAM_PARAMETERS_ARB | gl::MAX_PROGRAM_NATIVE_PARAMETERS_ARB => Resource::Parameters,
        gl::MAX_PROGRAM_ATTRIBS_ARB | gl::MAX_PROGRAM_NATIVE_ATTRIBS_ARB => Resource::Attributes,
        gl::MAX_PROGRAM_ADDRESS_REGISTERS_ARB | gl::MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB => {
            Resource::AddressRegisters
        }
        _ => return None,
    })
}

impl Context {
    pub(super) fn resource_limits(&self, target: Target) -> Resources {
        let limits = &self.limits;
        let of_vertices = |resource| match resource {
            Resource::Instructions => limits.vertex_program_instructions,
            Resource::AluInstructions | Resource::TextureInstructions | Resource::TextureIndirections => 0,
            Resource::Temporaries => limits.vertex_program_temporaries,
            Resource::Parameters => limits.vertex_program_parameters,
            Resource::Attributes => limits.vertex_attribs,
            Resource::AddressRegisters => 1,
        };
        let of_fragments = |resource| match resource {
            Resource::Instructions => limits.fragment_program_instructions,
            Resource::AluInstructions => limits.fragment_program_alu_instructions,
            Resource::TextureInstructions => limits.fragment_program_tex_instructions,
            Resource::TextureIndirections => limits.fragment_program_tex_indirections,
            Resource::Temporaries => limits.fragment_program_temporaries,
            Resource::Parameters => limits.fragment_program_parameters,
            Resource::Attributes => limits.fragment_program_attribs,
            Resource::AddressRegisters => 0,
        };
        Resources::from_fn(|resource| match target {
            Target::Vertex => of_vertices(resource) as u32,
            Target::Fragment => of_fragments(resource) as u32,
        })
    }

    #[gl("GetProgramivARB", "GetNamedProgramivEXT")]
    pub(crate) fn get_assembly_program(&self, program: Option<GLuint>, target: GLenum, pname: GLenum) -> Result<Value> {
        let program = self.assembly_program(program, target)?;
        let target = program.target;
        let loaded = program.loaded.lock().clone();
        if let Some(resource) = counted_resource(pname) {
            return Ok(Value::int(loaded.map_or(0, |loaded| loaded.interface.used[resource])));
        }
        if let Some(resource) = limited_resource(pname) {
            return Ok(Value::int(self.resource_limits(target)[resource]));
        }
        Ok(match pname {
            gl::PROGRAM_BINDING_ARB => Value::int(self.assembly[target].bound.name),
            gl::PROGRAM_FORMAT_ARB => Value::token(gl::PROGRAM_FORMAT_ASCII_ARB),
            gl::PROGRAM_LENGTH_ARB => Value::int(loaded.map_or(0, |loaded| loaded.text.len())),
            gl::PROGRAM_UNDER_NATIVE_LIMITS_ARB => Value::boolean(loaded.is_some()),
            gl::MAX_PROGRAM_ENV_PARAMETERS_ARB => Value::int(self.env_parameter_limit(target)),
            gl::MAX_PROGRAM_LOCAL_PARAMETERS_ARB => Value::int(self.local_parameter_limit(target)),
            _ => return Err(Error::bad_enum("a parameter of a program", pname)),
        })
    }

    /// # Safety
    /// `string` is NULL, or has room for `PROGRAM_LENGTH_ARB` bytes.
    #[gl("GetProgramStringARB", "GetNamedProgramStringEXT")]
    pub(crate) unsafe fn get_program_string(
        &self,
        program: Option<GLuint>,
        target: GLenum,
        pname: GLenum,
        string: ClientPtr<'_>,
    ) -> Result {
        let program = self.assembly_program(program, target)?;
        let is_string = pname == gl::PROGRAM_STRING_ARB;
        ensure!(is_string, INVALID_ENUM, "the parameter is {}, but must be GL_PROGRAM_STRING_ARB", Name(pname));
        if let Some(loaded) = &*program.loaded.lock() {
            // SAFETY: the caller has made room for the text, which has no terminator.
            unsafe { string.write(&loaded.text) };
        }
        Ok(())
    }
}
