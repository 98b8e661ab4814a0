//! Queries of the attributes and uniforms of a linked program (2.15.3).

use std::ffi::CStr;

use super::linked::length;
use super::program::variable_name;
use super::uniform::NO_LOCATION;
use crate::gl::prelude::{Context, GLenum, GLint, GLuint, OutText, OutValue, Result, bail, ensure, gl};
use glsl::{BasicType, Numeric, Reflection, SamplerTarget, SamplerType, Scalar};

/// One of the two lists of a program's active variables.
#[derive(Clone, Copy)]
pub(super) enum Interface {
    Attributes,
    Uniforms,
}

/// An active variable, as queries describe it.
pub(super) struct Variable<'a> {
    name: &'a str,
    /// An array is named by its first element, as later versions require.
    suffix: &'static str,
    size: u32,
    ty: BasicType,
}

impl Variable<'_> {
    pub fn name_length(&self) -> usize {
        self.name.len() + self.suffix.len()
    }
}

impl Interface {
    pub fn count(self, reflection: &Reflection) -> usize {
        match self {
            Self::Attributes => reflection.attributes.len(),
            Self::Uniforms => reflection.uniforms.len(),
        }
    }

    /// `index` is below [`Self::count`].
    pub fn variable(self, reflection: &Reflection, index: usize) -> Variable<'_> {
        match self {
            Self::Attributes => {
                let attribute = &reflection.attributes[index];
                Variable { name: &attribute.name, suffix: "", size: 1, ty: BasicType::Numeric(attribute.ty) }
            }
            Self::Uniforms => {
                let uniform = &reflection.uniforms[index];
                let suffix = if uniform.array_size.is_some() { "[0]" } else { "" };
                Variable { name: &uniform.name, suffix, size: length(uniform), ty: uniform.ty }
            }
        }
    }
}

fn type_token(ty: BasicType) -> GLenum {
    match ty {
        BasicType::Numeric(numeric) => numeric_token(numeric),
        BasicType::Sampler(SamplerType { target, shadow, .. }) => match (target, shadow) {
            (SamplerTarget::D1, false) => gl::SAMPLER_1D,
            (SamplerTarget::D1, true) => gl::SAMPLER_1D_SHADOW,
            (SamplerTarget::D2, false) => gl::SAMPLER_2D,
            (SamplerTarget::D2, true) => gl::SAMPLER_2D_SHADOW,
            (SamplerTarget::Rectangle, false) => gl::SAMPLER_2D_RECT_ARB,
            (SamplerTarget::Rectangle, true) => gl::SAMPLER_2D_RECT_SHADOW_ARB,
            (SamplerTarget::D3, _) => gl::SAMPLER_3D,
            _ => gl::SAMPLER_CUBE,
        },
    }
}

fn numeric_token(Numeric { scalar, columns, rows }: Numeric) -> GLenum {
    /// By columns and then by rows, from two of each.
    const MATRICES: [[GLenum; 3]; 3] = [
        [gl::FLOAT_MAT2, gl::FLOAT_MAT2x3, gl::FLOAT_MAT2x4],
        [gl::FLOAT_MAT3x2, gl::FLOAT_MAT3, gl::FLOAT_MAT3x4],
        [gl::FLOAT_MAT4x2, gl::FLOAT_MAT4x3, gl::FLOAT_MAT4],
    ];
    let vectors = match scalar {
        Scalar::Float => [gl::FLOAT, gl::FLOAT_VEC2, gl::FLOAT_VEC3, gl::FLOAT_VEC4],
        Scalar::Int | Scalar::Uint => [gl::INT, gl::INT_VEC2, gl::INT_VEC3, gl::INT_VEC4],
        Scalar::Bool => [gl::BOOL, gl::BOOL_VEC2, gl::BOOL_VEC3, gl::BOOL_VEC4],
    };
    let (columns, rows) = (usize::from(columns), usize::from(rows));
    if columns == 1 { vectors[rows - 1] } else { MATRICES[columns - 2][rows - 2] }
}

impl Context {
    #[gl("GetAttribLocation", failure = -1)]
    pub(crate) fn get_attrib_location(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLint> {
        let shared = self.shared.shaders.lock().linked(program)?;
        let name = variable_name(name)?;
        let linked = shared.lock();
        let attribute = linked.reflection.attributes.iter().find(|attribute| name == Some(&attribute.name));
        Ok(attribute.and_then(|attribute| attribute.location).map_or(NO_LOCATION, u32::cast_signed))
    }

    #[gl("GetUniformLocation", failure = -1)]
    pub(crate) fn get_uniform_location(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLint> {
        let shared = self.shared.shaders.lock().linked(program)?;
        let location = variable_name(name)?.and_then(|name| shared.lock().location(name));
        Ok(location.map_or(NO_LOCATION, |location| location as GLint))
    }

    #[gl("GetActiveAttrib")]
    pub(crate) fn get_active_attrib(
        &mut self,
        program: GLuint,
        index: GLuint,
        name: OutText<'_>,
        size: OutValue<'_, GLint>,
        kind: OutValue<'_, GLenum>,
    ) -> Result {
        self.describe_variable(Interface::Attributes, program, index, name, size, kind)
    }

    #[gl("GetActiveUniform")]
    pub(crate) fn get_active_uniform(
        &mut self,
        program: GLuint,
        index: GLuint,
        name: OutText<'_>,
        size: OutValue<'_, GLint>,
        kind: OutValue<'_, GLenum>,
    ) -> Result {
        self.describe_variable(Interface::Uniforms, program, index, name, size, kind)
    }

    /// A program whose last link failed has no active variable.
    fn describe_variable(
        &self,
        interface: Interface,
        program: GLuint,
        index: GLuint,
        name: OutText<'_>,
        size: OutValue<'_, GLint>,
        kind: OutValue<'_, GLenum>,
    ) -> Result {
        let Some(shared) = self.shared.shaders.lock().program(program)?.linked().cloned() else {
            bail!(INVALID_VALUE, "index is {index}, but program {program} has not been linked successfully");
        };
        let linked = shared.lock();
        let count = interface.count(&linked.reflection);
        ensure!((index as usize) < count, INVALID_VALUE, "index is {index}, but program {program} has {count} of them");
        let variable = interface.variable(&linked.reflection, index as usize);
        name.write([variable.name, variable.suffix].concat().as_bytes())?;
        size.write(variable.size.cast_signed());
        kind.write(type_token(variable.ty));
        Ok(())
    }
}
