//! Loads program strings, and keeps the error of the last one (2.14.1).

use std::ffi::{CStr, CString};

use glsl::assembly::{Environment, Extensions, Target, assemble};

use super::LoadError;
use super::object::Loaded;
use crate::gl::error::{bail, ensure};
use crate::gl::prepare::Dirty;
use crate::gl::token::Name;
use crate::gl::types::{GLenum, GLuint};
use crate::gl::{self, Context, Feature, InArray, Result, Value, try_arc};

impl Context {
    #[gl("ProgramStringARB", "NamedProgramStringEXT")]
    pub(crate) fn program_string(
        &mut self,
        program: Option<GLuint>,
        target: GLenum,
        format: GLenum,
        text: InArray<'_, u8>,
    ) -> Result {
        let program = self.assembly_program(program, target)?;
        let is_ascii = format == gl::PROGRAM_FORMAT_ASCII_ARB;
        ensure!(is_ascii, INVALID_ENUM, "the format is {}, but must be GL_PROGRAM_FORMAT_ASCII_ARB", Name(format));
        let text = text.first(usize::MAX)?;
        let (shader, interface) = match assemble(program.target, text, &self.assembly_environment(program.target)) {
            Ok(assembled) => assembled,
            Err(fault) => {
                let log = fault.log(text);
                self.debug_compiler_failure(format_args!("assembly program {} does not load", program.name), &log);
                let log = CString::new(log).expect("a log is printable");
                self.assembly.error = Some(LoadError { position: fault.position, log });
                bail!(INVALID_OPERATION, "the string is wrong at offset {}: {}", fault.position, fault.message);
            }
        };
        let loaded = try_arc(Loaded::new(text, &shader, interface)?)?;
        *program.loaded.lock() = Some(loaded);
        self.assembly.error = None;
        self.assembly_program_changed(&program, Dirty::PROGRAMS);
        Ok(())
    }

    fn assembly_environment(&self, target: Target) -> Environment {
        Environment {
            limits: self.compiler_limits(),
            resources: self.resource_limits(target),
            env_parameters: self.env_parameter_limit(target) as u32,
            local_parameters: self.local_parameter_limit(target) as u32,
            program_matrices: self.limits.program_matrices as u32,
            extensions: Extensions {
                arb_draw_buffers: self.has(Feature::ARB_draw_buffers),
                ati_draw_buffers: self.has(Feature::ATI_draw_buffers),
                coord_conventions: self.has(Feature::ARB_fragment_coord_conventions),
                shadow: self.has(Feature::ARB_fragment_program_shadow),
                texture_rectangle: self.has(Feature::ARB_texture_rectangle),
            },
        }
    }

    /// It lasts until the next string is loaded.
    pub(crate) fn program_error_string(&self) -> &CStr {
        self.assembly.error.as_ref().map_or(c"", |error| &error.log)
    }

    #[gl(get)]
    pub(crate) fn assembly_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::PROGRAM_ERROR_POSITION_ARB => {
                self.assembly.error.as_ref().map_or(Value::int(-1), |error| Value::int(error.position))
            }
            _ => return None,
        })
    }
}
