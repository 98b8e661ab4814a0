//! The colour numbers and indices of a fragment shader's outputs (3.12.2 of OpenGL 3.3).

use std::ffi::CStr;

use super::linked::element_named;
use super::program::{name_to_bind, variable_name};
use super::uniform::NO_LOCATION;
use crate::gl::prelude::{Context, GLint, GLuint, Result, bail, ensure};
use glsl::FragmentOutput;

impl Context {
    #[gl("BindFragDataLocation", unlisted, with(index = 0))]
    #[gl("BindFragDataLocationIndexed", unlisted)]
    pub(crate) fn bind_frag_data_location(
        &mut self,
        program: GLuint,
        color: GLuint,
        index: GLuint,
        name: Option<&CStr>,
    ) -> Result {
        let mut objects = self.shared.shaders.lock();
        let bindings = &mut objects.program(program)?.output_bindings;
        let limit = match index {
            0 => self.limits.draw_buffers,
            1 => self.limits.dual_source_draw_buffers,
            _ => bail!(INVALID_VALUE, "index is {index}, but must be 0 or 1"),
        };
        ensure!((color as usize) < limit, INVALID_VALUE, "the colour number is {color}, but must be below {limit}");
        let Some(name) = variable_name(name)? else { return Ok(()) };
        let copy = name_to_bind(name)?;
        bindings.try_reserve(1)?;
        bindings.retain(|(bound, ..)| bound != name);
        bindings.push((copy, color, index));
        Ok(())
    }

    #[gl("GetFragDataLocation", failure = -1)]
    pub(crate) fn get_frag_data_location(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLint> {
        self.describe_output(program, name, |output, element| output.location + element)
    }

    #[gl("GetFragDataIndex", failure = -1)]
    pub(crate) fn get_frag_data_index(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLint> {
        self.describe_output(program, name, |output, _| output.index)
    }

    /// `property` is given the output with this name, and the element that the name stands for.
    fn describe_output(
        &self,
        program: GLuint,
        name: Option<&CStr>,
        property: fn(&FragmentOutput, u32) -> u32,
    ) -> Result<GLint> {
        let shared = self.shared.shaders.lock().linked(program)?;
        let name = variable_name(name)?;
        let linked = shared.lock();
        let mut outputs = linked.reflection.outputs.iter();
        let value =
            outputs.find_map(|output| Some(property(output, element_named(name?, &output.name, output.array_size)?)));
        Ok(value.map_or(NO_LOCATION, u32::cast_signed))
    }
}
