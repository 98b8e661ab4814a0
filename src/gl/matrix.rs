//! The matrix stacks (2.11.2), with the commands of EXT_direct_state_access that name their stack.

use glam::{DMat4, DVec3, Mat3, Mat4, Vec3, Vec4};

use super::prelude::{Caps, Context, Dirty, Feature, GLenum, GLuint, Name, Result, Value, bail, ensure, error, gl};
use super::texture::IMAGE_UNITS;
use super::unit::UnitPart;
use crate::settings::Limits;
use render::pipeline::{TEXTURE_UNITS, Transform};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum MatrixMode {
    #[default]
    Modelview,
    Projection,
    Texture,
    /// `MATRIXi_ARB`, which only assembly programs read.
    Program(usize),
}

impl MatrixMode {
    fn token(self) -> GLenum {
        match self {
            Self::Modelview => gl::MODELVIEW,
            Self::Projection => gl::PROJECTION,
            Self::Texture => gl::TEXTURE,
            Self::Program(number) => gl::MATRIX0_ARB + number as GLenum,
        }
    }
}

/// One of the stacks of a context.
#[derive(Clone, Copy)]
pub(super) enum StackName {
    Modelview,
    Projection,
    Texture(usize),
    Program(usize),
}

#[derive(Default)]
struct Stack {
    top: Mat4,
    below: Vec<Mat4>,
}

impl Stack {
    fn columns(&self) -> Value {
        Value::floats(&self.top.to_cols_array())
    }

    fn rows(&self) -> Value {
        Value::floats(&self.top.transpose().to_cols_array())
    }

    /// OES_matrix_get.
    fn column_bits(&self) -> Value {
        Value::ints(bytemuck::cast_slice(&self.top.to_cols_array()))
    }

    fn depth(&self) -> Value {
        Value::int(self.below.len() + 1)
    }
}

#[derive(Default)]
pub(super) struct Matrices {
    modelview: Stack,
    projection: Stack,
    texture: [Stack; TEXTURE_UNITS],
    program: [Stack; Limits::MAXIMUM.program_matrices],
}

impl Context {
    pub(crate) fn modelview(&self) -> &Mat4 {
        &self.matrices.modelview.top
    }

    pub(crate) fn program_matrix(&self, number: usize) -> &Mat4 {
        &self.matrices.program[number].top
    }

    pub(crate) fn projection(&self) -> &Mat4 {
        &self.matrices.projection.top
    }

    /// `None` for the identity.
    pub(crate) fn texture_matrix(&self, unit: usize) -> Option<Mat4> {
        Some(self.matrices.texture[unit].top).filter(|matrix| *matrix != Mat4::IDENTITY)
    }

    /// A plane in eye coordinates (2.11.4, 2.12).
    pub(crate) fn eye_plane(&self, plane: [f32; 4]) -> [f32; 4] {
        self.precise_eye_plane(plane.map(f64::from)).map(|value| value as f32)
    }

    /// A singular matrix leaves the result undefined; like Mesa we then take the identity.
    pub(super) fn precise_eye_plane(&self, plane: [f64; 4]) -> [f64; 4] {
        let inverse = Some(self.modelview().as_dmat4().inverse()).filter(DMat4::is_finite);
        inverse.map_or(plane, |inverse| (inverse.transpose() * glam::DVec4::from(plane)).into())
    }

    /// Of the upper left 3x3. Doubles, since the determinant of a uniform scale by 1e-13 is too small for a float.
    fn inverse_modelview(&self) -> glam::DMat3 {
        glam::DMat3::from_mat4(self.modelview().as_dmat4()).inverse()
    }

    /// The matrix that transforms normals (2.11.3), times the factor of `RESCALE_NORMAL` if that is asked for.
    pub(super) fn normal_matrix(&self, rescaled: bool) -> Mat3 {
        let inverse = self.inverse_modelview();
        let mut normal = inverse.transpose();
        if rescaled {
            normal *= inverse.row(2).length_recip();
        }
        Some(normal.as_mat3()).filter(Mat3::is_finite).unwrap_or(Mat3::IDENTITY)
    }

    /// The factor of `RESCALE_NORMAL`.
    pub(super) fn normal_scale(&self) -> f32 {
        Some(self.inverse_modelview().row(2).length_recip() as f32).filter(|scale| scale.is_finite()).unwrap_or(1.0)
    }

    pub(super) fn pipeline_transform(&self) -> Transform {
        let normal = self.normal_matrix(self.enabled.contains(Caps::RESCALE_NORMAL));
        Transform { modelview: *self.modelview(), projection: *self.projection(), normal }
    }

    fn parse_matrix_mode(&self, token: GLenum) -> Result<MatrixMode> {
        Ok(match token {
            gl::MODELVIEW => MatrixMode::Modelview,
            gl::PROJECTION => MatrixMode::Projection,
            gl::TEXTURE => MatrixMode::Texture,
            gl::MATRIX0_ARB..=gl::MATRIX31_ARB => {
                let number = (token - gl::MATRIX0_ARB) as usize;
                let count = self.limits.program_matrices;
                ensure!(
                    number < count,
                    INVALID_OPERATION,
                    "the mode is {}, but there are {count} of them",
                    Name(token)
                );
                MatrixMode::Program(number)
            }
            _ => {
                bail!(INVALID_ENUM, "the matrix mode is {}, not GL_MODELVIEW, GL_PROJECTION or GL_TEXTURE", Name(token))
            }
        })
    }

    /// The stack that `mode` names, or else the current one.
    #[inline]
    pub(super) fn stack_named(&self, mode: Option<GLenum>) -> Result<StackName> {
        let current = match mode {
            None => self.transform.matrix_mode,
            Some(token) if (gl::TEXTURE0..gl::TEXTURE0 + IMAGE_UNITS as GLenum).contains(&token) => {
                return Ok(StackName::Texture(self.selected_unit(UnitPart::Coordinates, mode)?));
            }
            Some(token) => self.parse_matrix_mode(token)?,
        };
        Ok(match current {
            MatrixMode::Modelview => StackName::Modelview,
            MatrixMode::Projection => StackName::Projection,
            MatrixMode::Texture => StackName::Texture(self.coord_unit(None)?),
            MatrixMode::Program(number) => StackName::Program(number),
        })
    }

    /// That stack, with its greatest depth and what depends on it.
    #[inline]
    fn stack(&mut self, mode: Option<GLenum>) -> Result<(&mut Stack, usize, Dirty)> {
        let name = self.stack_named(mode)?;
        let Self { matrices, limits, .. } = self;
        Ok(match name {
            StackName::Modelview => (&mut matrices.modelview, limits.modelview_stack, Dirty::TRANSFORM),
            StackName::Projection => (&mut matrices.projection, limits.projection_stack, Dirty::TRANSFORM),
            StackName::Texture(unit) => (&mut matrices.texture[unit], limits.texture_stack, Dirty::TEX_COORDS),
            StackName::Program(number) => {
                (&mut matrices.program[number], limits.program_matrix_stack, Dirty::TRANSFORM)
            }
        })
    }

    #[inline]
    fn change_matrix(&mut self, mode: Option<GLenum>, change: impl FnOnce(&mut Mat4)) -> Result {
        let (stack, _, dirty) = self.stack(mode)?;
        let before = stack.top;
        change(&mut stack.top);
        if stack.top != before {
            self.dirty |= dirty;
        }
        Ok(())
    }

    fn multiply(&mut self, mode: Option<GLenum>, matrix: &Mat4) -> Result {
        self.change_matrix(mode, |top| *top *= *matrix)
    }

    #[gl("MatrixMode")]
    pub(crate) fn matrix_mode(&mut self, mode: GLenum) -> Result {
        self.transform.matrix_mode = self.parse_matrix_mode(mode)?;
        Ok(())
    }

    #[gl("LoadIdentity", "MatrixLoadIdentityEXT")]
    pub(crate) fn load_identity(&mut self, mode: Option<GLenum>) -> Result {
        self.change_matrix(mode, |top| *top = Mat4::IDENTITY)
    }

    #[gl("LoadMatrix{x,f,d}", "MatrixLoad{f,d}EXT")]
    pub(crate) fn load_matrix(&mut self, mode: Option<GLenum>, columns: [f32; 16]) -> Result {
        self.change_matrix(mode, |top| *top = Mat4::from_cols_array(&columns))
    }

    #[gl("LoadTransposeMatrix{f,d}", "MatrixLoadTranspose{f,d}EXT")]
    pub(crate) fn load_transpose_matrix(&mut self, mode: Option<GLenum>, rows: [f32; 16]) -> Result {
        self.change_matrix(mode, |top| *top = Mat4::from_cols_array(&rows).transpose())
    }

    #[gl("MultMatrix{x,f,d}", "MatrixMult{f,d}EXT")]
    pub(crate) fn mult_matrix(&mut self, mode: Option<GLenum>, columns: [f32; 16]) -> Result {
        self.multiply(mode, &Mat4::from_cols_array(&columns))
    }

    #[gl("MultTransposeMatrix{f,d}", "MatrixMultTranspose{f,d}EXT")]
    pub(crate) fn mult_transpose_matrix(&mut self, mode: Option<GLenum>, rows: [f32; 16]) -> Result {
        self.multiply(mode, &Mat4::from_cols_array(&rows).transpose())
    }

    /// An axis of no length rotates nothing.
    #[gl("Rotate{x,f,d}", "MatrixRotate{f,d}EXT")]
    pub(crate) fn rotate(&mut self, mode: Option<GLenum>, degrees: f64, axis: [f64; 3]) -> Result {
        let rotation = DVec3::from(axis).try_normalize().map_or(Mat3::IDENTITY, |axis| rotation(axis, degrees));
        self.change_matrix(mode, |top| {
            let turn = |column: Vec3| top.x_axis * column.x + top.y_axis * column.y + top.z_axis * column.z;
            *top = Mat4::from_cols(turn(rotation.x_axis), turn(rotation.y_axis), turn(rotation.z_axis), top.w_axis);
        })
    }

    #[gl("Translate{x,f,d}", "MatrixTranslate{f,d}EXT")]
    pub(crate) fn translate(&mut self, mode: Option<GLenum>, by: [f32; 3]) -> Result {
        self.change_matrix(mode, |top| top.w_axis = *top * Vec3::from(by).extend(1.0))
    }

    #[gl("Scale{x,f,d}", "MatrixScale{f,d}EXT")]
    pub(crate) fn scale(&mut self, mode: Option<GLenum>, by: [f32; 3]) -> Result {
        self.change_matrix(mode, |top| {
            *top = Mat4::from_cols(top.x_axis * by[0], top.y_axis * by[1], top.z_axis * by[2], top.w_axis);
        })
    }

    #[gl("Frustum[x,f]", "MatrixFrustumEXT")]
    pub(crate) fn frustum(&mut self, mode: Option<GLenum>, planes: [f64; 6]) -> Result {
        self.stack(mode)?;
        let [.., near, far] = planes;
        ensure!(near > 0.0 && far > 0.0, INVALID_VALUE, "near and far are {near} and {far}, but must be above 0");
        let (size, sum) = volume(planes)?;
        let scale = (2.0 * near / size).as_vec3();
        let shift = (sum / size).as_vec3();
        let third = Vec4::new(shift.x, shift.y, -shift.z, -1.0);
        let fourth = Vec4::new(0.0, 0.0, (-2.0 * far * near / size.z) as f32, 0.0);
        let first_two = Mat4::from_scale(scale);
        self.multiply(mode, &Mat4::from_cols(first_two.x_axis, first_two.y_axis, third, fourth))
    }

    #[gl("Ortho[x,f]", "MatrixOrthoEXT")]
    pub(crate) fn ortho(&mut self, mode: Option<GLenum>, planes: [f64; 6]) -> Result {
        self.stack(mode)?;
        let (size, sum) = volume(planes)?;
        let mut matrix = Mat4::from_scale((DVec3::new(2.0, 2.0, -2.0) / size).as_vec3());
        matrix.w_axis = (-sum / size).as_vec3().extend(1.0);
        self.multiply(mode, &matrix)
    }

    #[gl("PushMatrix", "MatrixPushEXT")]
    pub(crate) fn push_matrix(&mut self, mode: Option<GLenum>) -> Result {
        let (stack, limit, _) = self.stack(mode)?;
        ensure!(stack.below.len() + 1 < limit, STACK_OVERFLOW, "the stack is full, with {limit} matrices");
        stack.below.try_reserve(1)?;
        stack.below.push(stack.top);
        Ok(())
    }

    #[gl("PopMatrix", "MatrixPopEXT")]
    pub(crate) fn pop_matrix(&mut self, mode: Option<GLenum>) -> Result {
        let Some(matrix) = self.stack(mode)?.0.below.pop() else { bail!(STACK_UNDERFLOW, "no matrix was pushed") };
        self.change_matrix(mode, |top| *top = matrix)
    }

    #[gl(get)]
    pub(crate) fn matrix_rows(&self, pname: GLenum) -> Option<Value> {
        let Matrices { modelview, projection, texture, program } = &self.matrices;
        let texture_stack = || texture.get(self.active_texture);
        let current = || {
            self.stack_named(None).ok().map(|name| match name {
                StackName::Modelview => modelview,
                StackName::Projection => projection,
                StackName::Texture(unit) => &texture[unit],
                StackName::Program(number) => &program[number],
            })
        };
        Some(match pname {
            gl::MATRIX_MODE => Value::token(self.transform.matrix_mode.token()),
            gl::MODELVIEW_MATRIX => modelview.columns(),
            gl::PROJECTION_MATRIX => projection.columns(),
            gl::TEXTURE_MATRIX => texture_stack()?.columns(),
            gl::CURRENT_MATRIX_ARB => current()?.columns(),
            gl::MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES => modelview.column_bits(),
            gl::PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES => projection.column_bits(),
            gl::TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES => texture_stack()?.column_bits(),
            gl::TRANSPOSE_MODELVIEW_MATRIX => modelview.rows(),
            gl::TRANSPOSE_PROJECTION_MATRIX => projection.rows(),
            gl::TRANSPOSE_TEXTURE_MATRIX => texture_stack()?.rows(),
            gl::TRANSPOSE_CURRENT_MATRIX_ARB => current()?.rows(),
            gl::MODELVIEW_STACK_DEPTH => modelview.depth(),
            gl::PROJECTION_STACK_DEPTH => projection.depth(),
            gl::TEXTURE_STACK_DEPTH => texture_stack()?.depth(),
            gl::CURRENT_MATRIX_STACK_DEPTH_ARB => current()?.depth(),
            _ => return None,
        })
    }

    /// The state of a program matrix, which EXT_direct_state_access reaches by its number.
    pub(super) fn program_matrix_row(&self, pname: GLenum, index: GLuint) -> Option<Result<Value>> {
        let answer = match pname {
            _ if !self.has(Feature::ASSEMBLY_PROGRAMS) => return None,
            gl::PROGRAM_MATRIX_EXT => Stack::columns,
            gl::TRANSPOSE_PROGRAM_MATRIX_EXT => Stack::rows,
            gl::PROGRAM_MATRIX_STACK_DEPTH_EXT => Stack::depth,
            _ => return None,
        };
        let count = self.limits.program_matrices;
        let stack = self.matrices.program[..count].get(index as usize);
        Some(
            stack
                .map(answer)
                .ok_or_else(|| error!(INVALID_VALUE, "the index is {index}, but there are {count} matrices")),
        )
    }
}

/// The differences and the sums of the opposite planes of a view volume.
fn volume([left, right, bottom, top, near, far]: [f64; 6]) -> Result<(DVec3, DVec3)> {
    let (low, high) = (DVec3::new(left, bottom, near), DVec3::new(right, top, far));
    ensure!(low.cmpne(high).all(), INVALID_VALUE, "the volume from {low} to {high} must not be flat");
    Ok((high - low, high + low))
}

/// A rotation about a unit axis. Multiples of a right angle are exact, so that sprites stay on the pixel grid.
fn rotation(axis: DVec3, degrees: f64) -> Mat3 {
    let quarters = libm::round(degrees / 90.0);
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    let (sin, cos) = [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters as i64 as usize % 4];
    let turn = |basis: DVec3| (basis * cos + axis.cross(basis) * sin + axis * axis.dot(basis) * (1.0 - cos)).as_vec3();
    Mat3::from_cols(turn(DVec3::X), turn(DVec3::Y), turn(DVec3::Z))
}
