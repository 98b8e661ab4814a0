//! The commands that load uniforms and read them back (2.15.3, 6.1.14; EXT_direct_state_access).

use super::linked::{Elements, Linked};
use crate::gl::prelude::{
    Context, Dirty, Feature, GLboolean, GLfloat, GLint, GLuint, InArray, Result, Value, bail, ensure,
};
use glsl::{BasicType, Numeric, Scalar, Uniform};

/// The location that stands for a uniform that is not active. Loading it does nothing.
pub(super) const NO_LOCATION: GLint = -1;

/// A C type that uniforms are given in.
pub(crate) trait Given: bytemuck::Pod + PartialEq {
    const SCALAR: Scalar;
}

impl Given for GLfloat {
    const SCALAR: Scalar = Scalar::Float;
}

impl Given for GLint {
    const SCALAR: Scalar = Scalar::Int;
}

impl Given for GLuint {
    const SCALAR: Scalar = Scalar::Uint;
}

/// What a command's name and arguments say of its values.
#[derive(Clone, Copy)]
struct Form {
    /// The type of each element.
    ty: Numeric,
    count: usize,
    /// Whether matrices come row by row.
    transposed: bool,
}

impl Form {
    fn check(self, uniform: &Uniform) -> Result {
        let Uniform { name, ty, array_size, .. } = uniform;
        let fits = match *ty {
            BasicType::Numeric(Numeric { scalar: Scalar::Bool, columns, rows }) => {
                (columns, rows) == (self.ty.columns, self.ty.rows)
            }
            BasicType::Numeric(numeric) => numeric == self.ty,
            BasicType::Sampler(_) => self.ty == Numeric::vector(Scalar::Int, 1),
        };
        ensure!(fits, INVALID_OPERATION, "{name} has the type {ty}, but the command loads {}", self.ty);
        let count = self.count;
        ensure!(count <= 1 || array_size.is_some(), INVALID_OPERATION, "count is {count}, but {name} is no array");
        Ok(())
    }

    /// The index of the given value that goes to a word.
    fn source_of(self, word: usize) -> usize {
        if !self.transposed {
            return word;
        }
        let columns = usize::from(self.ty.columns);
        let rows = usize::from(self.ty.rows);
        let within = word % (columns * rows);
        let (column, row) = (within / rows, within % rows);
        word - within + row * columns + column
    }
}

/// Stores values in a uniform, and returns the state that has changed by it. `read` gives as many of the values as it
/// is asked for, which leaves out those past the end of an array. `units` is the number of texture image units.
#[inline]
fn store<'a, T: Given>(
    linked: &mut Linked,
    location: GLint,
    form: Form,
    units: usize,
    read: impl FnOnce(usize) -> Result<&'a [T]>,
) -> Result<Dirty> {
    if location == NO_LOCATION {
        return Ok(Dirty::empty());
    }
    let Elements { uniform, words } = linked.elements(location)?;
    form.check(uniform)?;
    let length = words.len().min(form.count * form.ty.components() as usize);
    let words = &mut words[..length];
    let values = read(length)?;
    let bits: &[u32] = bytemuck::cast_slice(values);
    let (changed, group) = match uniform.ty {
        BasicType::Numeric(Numeric { scalar: Scalar::Bool, .. }) => {
            (overwrite(words, |word| u32::from(values[word] != T::zeroed())), Dirty::UNIFORMS)
        }
        BasicType::Numeric(_) => (overwrite(words, |word| bits[form.source_of(word)]), Dirty::UNIFORMS),
        BasicType::Sampler(_) => {
            if let Some(&unit) = bits.iter().find(|&&unit| unit as usize >= units) {
                let name = &uniform.name;
                let unit = unit.cast_signed();
                bail!(INVALID_VALUE, "{name} is given unit {unit}, but there are {units} texture image units");
            }
            (overwrite(words, |word| bits[word]), Dirty::TEXTURES)
        }
    };
    Ok(if changed { group } else { Dirty::empty() })
}

/// Gives each word the value for its index, and tells whether that was a change.
#[inline]
fn overwrite(words: &mut [u32], value_of: impl Fn(usize) -> u32) -> bool {
    let mut differences = 0;
    for (index, word) in words.iter_mut().enumerate() {
        let value = value_of(index);
        differences |= *word ^ value;
        *word = value;
    }
    differences != 0
}

impl Context {
    /// Loads a uniform of the program that direct state access names, or else of the one in use.
    fn load_uniform<'a, T: Given>(
        &mut self,
        program: Option<GLuint>,
        location: GLint,
        form: Form,
        read: impl FnOnce(usize) -> Result<&'a [T]>,
    ) -> Result {
        let named = program.map(|name| self.shared.shaders.lock().linked(name)).transpose()?;
        let (shared, changes_seen) = match (&named, &mut self.shaders.in_use) {
            (Some(named), _) => (named, None),
            (None, Some(in_use)) => (&in_use.linked, Some(&mut in_use.changes_seen)),
            (None, None) => bail!(INVALID_OPERATION, "no program is in use"),
        };
        let mut linked = shared.lock();
        let changed = store(&mut linked, location, form, self.limits.combined_texture_image_units, read)?;
        if changed.is_empty() {
            return Ok(());
        }
        // Whoever else uses the program sees only the count, and takes everything of it anew.
        let changes_before = shared.count_change(&linked);
        if let Some(seen) = changes_seen.filter(|seen| **seen == changes_before) {
            *seen += 1;
            self.dirty |= changed;
        }
        Ok(())
    }

    #[gl("Uniform{1,2,3,4}{f,i,ui}", "ProgramUniform{1,2,3,4}{f,i,ui}EXT")]
    pub(crate) fn uniform<T: Given, const N: usize>(
        &mut self,
        program: Option<GLuint>,
        location: GLint,
        components: [T; N],
    ) -> Result {
        let form = Form { ty: Numeric::vector(T::SCALAR, N as u8), count: 1, transposed: false };
        self.load_uniform(program, location, form, |length| Ok(&components[..length]))
    }

    #[gl("Uniform{1,2,3,4}{f,i,ui}v", "ProgramUniform{1,2,3,4}{f,i,ui}vEXT", with(columns = 1))]
    #[gl("UniformMatrix{2,2x3,2x4}fv", "ProgramUniformMatrix{2,2x3,2x4}fvEXT", with(columns = 2))]
    #[gl("UniformMatrix{3,3x2,3x4}fv", "ProgramUniformMatrix{3,3x2,3x4}fvEXT", with(columns = 3))]
    #[gl("UniformMatrix{4,4x2,4x3}fv", "ProgramUniformMatrix{4,4x2,4x3}fvEXT", with(columns = 4))]
    pub(crate) fn uniform_array<T: Given>(
        &mut self,
        program: Option<GLuint>,
        location: GLint,
        values: InArray<'_, T>,
        transpose: Option<GLboolean>,
        columns: u8,
    ) -> Result {
        let ty = Numeric { scalar: T::SCALAR, columns, rows: values.width() as u8 / columns };
        let form = Form { ty, count: values.count()?, transposed: transpose.is_some_and(|transpose| transpose != 0) };
        let may_transpose = self.has(Feature::DESKTOP | Feature::ES_3);
        ensure!(may_transpose || !form.transposed, INVALID_VALUE, "transpose must be GL_FALSE before OpenGL ES 3.0");
        self.load_uniform(program, location, form, |length| values.first(length))
    }

    #[gl("GetUniform{f,i,ui}v")]
    pub(crate) fn get_uniform(&mut self, program: GLuint, location: GLint) -> Result<Value> {
        let shared = self.shared.shaders.lock().linked(program)?;
        let mut linked = shared.lock();
        let Elements { uniform, words } = linked.elements(location)?;
        let words = &words[..uniform.ty.words() as usize];
        Ok(match uniform.ty {
            BasicType::Numeric(Numeric { scalar: Scalar::Float, .. }) => Value::floats(bytemuck::cast_slice(words)),
            BasicType::Numeric(Numeric { scalar: Scalar::Uint, .. }) => Value::unsigned(words),
            _ => Value::ints(bytemuck::cast_slice(words)),
        })
    }
}
