//! Queries of the attributes, uniforms and recorded varyings of a linked program (2.15.3).

use std::ffi::CStr;

use super::linked::{element_named, length};
use super::program::variable_name;
use super::uniform::NO_LOCATION;
use crate::gl::prelude::{Context, GLenum, GLint, GLuint, OutText, OutValue, Result, ensure, gl};
use glsl::{BasicType, Numeric, Reflection, SamplerTarget, SamplerType, Scalar};

/// One of the lists of a program's active variables.
#[derive(Clone, Copy)]
pub(crate) enum Interface {
    Attributes,
    Uniforms,
    /// Those that transform feedback records.
    Varyings,
}

/// An active variable, as queries describe it.
pub(super) struct Variable<'a> {
    name: &'a str,
    /// An array is named by its first element, as later versions require.
    suffix: &'static str,
    pub size: u32,
    pub ty: BasicType,
}

impl Variable<'_> {
    pub fn full_name(&self) -> String {
        [self.name, self.suffix].concat()
    }

    pub fn name_length(&self) -> usize {
        self.name.len() + self.suffix.len()
    }
}

impl Interface {
    pub(super) fn count(self, reflection: &Reflection) -> usize {
        match self {
            Self::Attributes => reflection.attributes.len(),
            Self::Uniforms => reflection.uniforms.len(),
            Self::Varyings => reflection.feedback.len(),
        }
    }

    pub(super) fn checked_variable(self, reflection: &Reflection, index: GLuint) -> Result<Variable<'_>> {
        let count = self.count(reflection);
        ensure!(
            (index as usize) < count,
            INVALID_VALUE,
            "index is {index}, but the program has {count} of them active"
        );
        Ok(self.variable(reflection, index as usize))
    }

    /// `index` is below [`Self::count`].
    pub(super) fn variable(self, reflection: &Reflection, index: usize) -> Variable<'_> {
        match self {
            Self::Attributes => {
                let attribute = &reflection.attributes[index];
                Variable {
                    name: &attribute.name,
                    suffix: "",
                    size: attribute.array_size.unwrap_or(1),
                    ty: BasicType::Numeric(attribute.ty),
                }
            }
            Self::Uniforms => {
                let uniform = &reflection.uniforms[index];
                Variable {
                    name: &uniform.name,
                    suffix: if uniform.array_size.is_some() { "[0]" } else { "" },
                    size: length(uniform),
                    ty: uniform.ty,
                }
            }
            Self::Varyings => {
                let varying = &reflection.feedback[index];
                Variable { name: &varying.name, suffix: "", size: varying.size, ty: BasicType::Numeric(varying.ty) }
            }
        }
    }
}

pub(super) fn type_token(ty: BasicType) -> GLenum {
    match ty {
        BasicType::Numeric(numeric) => numeric_token(numeric),
        BasicType::Sampler(sampler) => sampler_token(sampler),
    }
}

fn sampler_token(SamplerType { target, shadow, result }: SamplerType) -> GLenum {
    let [float, int, uint] = match target {
        SamplerTarget::D1 if shadow => return gl::SAMPLER_1D_SHADOW,
        SamplerTarget::D2 if shadow => return gl::SAMPLER_2D_SHADOW,
        SamplerTarget::Cube if shadow => return gl::SAMPLER_CUBE_SHADOW,
        SamplerTarget::Rectangle if shadow => return gl::SAMPLER_2D_RECT_SHADOW,
        SamplerTarget::D1Array if shadow => return gl::SAMPLER_1D_ARRAY_SHADOW,
        SamplerTarget::D2Array if shadow => return gl::SAMPLER_2D_ARRAY_SHADOW,
        SamplerTarget::D1 => [gl::SAMPLER_1D, gl::INT_SAMPLER_1D, gl::UNSIGNED_INT_SAMPLER_1D],
        SamplerTarget::D2 => [gl::SAMPLER_2D, gl::INT_SAMPLER_2D, gl::UNSIGNED_INT_SAMPLER_2D],
        SamplerTarget::D3 => [gl::SAMPLER_3D, gl::INT_SAMPLER_3D, gl::UNSIGNED_INT_SAMPLER_3D],
        SamplerTarget::Cube => [gl::SAMPLER_CUBE, gl::INT_SAMPLER_CUBE, gl::UNSIGNED_INT_SAMPLER_CUBE],
        SamplerTarget::Rectangle => [gl::SAMPLER_2D_RECT, gl::INT_SAMPLER_2D_RECT, gl::UNSIGNED_INT_SAMPLER_2D_RECT],
        SamplerTarget::D1Array => [gl::SAMPLER_1D_ARRAY, gl::INT_SAMPLER_1D_ARRAY, gl::UNSIGNED_INT_SAMPLER_1D_ARRAY],
        SamplerTarget::D2Array => [gl::SAMPLER_2D_ARRAY, gl::INT_SAMPLER_2D_ARRAY, gl::UNSIGNED_INT_SAMPLER_2D_ARRAY],
        SamplerTarget::Buffer => [gl::SAMPLER_BUFFER, gl::INT_SAMPLER_BUFFER, gl::UNSIGNED_INT_SAMPLER_BUFFER],
        SamplerTarget::D2Multisample => {
            [gl::SAMPLER_2D_MULTISAMPLE, gl::INT_SAMPLER_2D_MULTISAMPLE, gl::UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE]
        }
        SamplerTarget::D2MultisampleArray => [
            gl::SAMPLER_2D_MULTISAMPLE_ARRAY,
            gl::INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            gl::UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
        ],
    };
    match result {
        Scalar::Float | Scalar::Bool => float,
        Scalar::Int => int,
        Scalar::Uint => uint,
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
        Scalar::Int => [gl::INT, gl::INT_VEC2, gl::INT_VEC3, gl::INT_VEC4],
        Scalar::Uint => [gl::UNSIGNED_INT, gl::UNSIGNED_INT_VEC2, gl::UNSIGNED_INT_VEC3, gl::UNSIGNED_INT_VEC4],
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
        let location = linked.reflection.attributes.iter().find_map(|attribute| {
            let element = element_named(name?, &attribute.name, attribute.array_size)?;
            Some(attribute.location? + element * u32::from(attribute.ty.columns))
        });
        Ok(location.map_or(NO_LOCATION, u32::cast_signed))
    }

    #[gl("GetUniformLocation", failure = -1)]
    pub(crate) fn get_uniform_location(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLint> {
        let shared = self.shared.shaders.lock().linked(program)?;
        let location = variable_name(name)?.and_then(|name| shared.lock().location(name));
        Ok(location.map_or(NO_LOCATION, |location| location as GLint))
    }

    #[gl("GetActiveAttrib", with(interface = gl::Interface::Attributes))]
    #[gl("GetActiveUniform", with(interface = gl::Interface::Uniforms))]
    #[gl("GetTransformFeedbackVarying", with(interface = gl::Interface::Varyings))]
    pub(crate) fn get_active_variable(
        &mut self,
        interface: Interface,
        program: GLuint,
        index: GLuint,
        name: OutText<'_>,
        size: OutValue<'_, GLint>,
        kind: OutValue<'_, GLenum>,
    ) -> Result {
        self.inspect_program(program, |reflection| {
            let variable = interface.checked_variable(reflection, index)?;
            name.write(variable.full_name().as_bytes())?;
            size.write(variable.size.cast_signed());
            kind.write(type_token(variable.ty));
            Ok(())
        })
    }

    #[gl("GetActiveUniformName")]
    pub(crate) fn get_active_uniform_name(&mut self, program: GLuint, index: GLuint, name: OutText<'_>) -> Result {
        self.inspect_program(program, |reflection| {
            name.write(Interface::Uniforms.checked_variable(reflection, index)?.full_name().as_bytes())
        })
    }

    /// Runs a query on a program's reflection. A program whose last link failed has nothing active.
    pub(super) fn inspect_program<T>(
        &self,
        program: GLuint,
        query: impl FnOnce(&Reflection) -> Result<T>,
    ) -> Result<T> {
        let shared = self.shared.shaders.lock().program(program)?.linked().cloned();
        match shared {
            Some(shared) => query(&shared.lock().reflection),
            None => query(&Reflection::default()),
        }
    }
}
