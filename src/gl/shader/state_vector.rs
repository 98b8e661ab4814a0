//! The values of built-in uniforms, which are fixed-function state (GLSL 1.20, section 7.5).

use glam::{DMat4, Mat4, Vec3, Vec4};

use crate::gl::fragment::saturate;
use crate::gl::prelude::Context;
use crate::gl::vertex::{MaterialPart, Vector, padded};
use glsl::StateVector;
use glsl::state::{Face, LightColor, LightProperty, MaterialProperty, Matrix};
use render::pipeline::Light;

/// Whether a vector depends on the materials. They are vertex attributes, so they change with no group marked dirty.
pub(crate) fn follows_material(vector: StateVector) -> bool {
    matches!(vector, StateVector::Material(..) | StateVector::SceneColor(_) | StateVector::LightProduct(..))
}

/// A matrix that shaders read column by column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Derived {
    Variant { matrix: Matrix, inverse: bool, transpose: bool },
    Normal,
}

/// Reads a run of state vectors.
pub(crate) struct StateReader<'a> {
    context: &'a Context,
    /// The columns of a matrix are asked for one after the other, so keeping the last one has it computed once.
    last_matrix: Option<(Derived, Mat4)>,
}

impl<'a> StateReader<'a> {
    pub(crate) fn new(context: &'a Context) -> Self {
        Self { context, last_matrix: None }
    }

    pub(crate) fn read(&mut self, vector: StateVector) -> Vector {
        let context = self.context;
        match vector {
            StateVector::MatrixColumn { matrix, inverse, transpose, column } => {
                self.column(Derived::Variant { matrix, inverse, transpose }, column)
            }
            StateVector::NormalMatrixColumn(column) => self.column(Derived::Normal, column),
            StateVector::NormalScale => padded([context.normal_scale()]),
            StateVector::DepthRange => {
                let [near, far] = context.depth_range();
                padded([near, far, far - near])
            }
            StateVector::ClipPlane(plane) => context.eye_clip_plane(plane.into()),
            StateVector::PointSize => context.points.sizes(),
            StateVector::PointAttenuation => padded(context.points.attenuation),
            StateVector::Material(face, property) => self.material(face, property).into(),
            StateVector::Light(light, property) => {
                light_property(&context.lighting.lights[usize::from(light)], property)
            }
            StateVector::LightModelAmbient => context.lighting.model_ambient(),
            StateVector::SceneColor(face) => self.scene_color(face),
            StateVector::LightProduct(light, face, color) => {
                let light = Vec4::from(light_color(&context.lighting.lights[usize::from(light)], color));
                let material = self.material(face, MaterialProperty::Color(color));
                (light * material).with_w(material.w).into()
            }
            StateVector::TextureEnvColor(unit) => self.fragment_color(context.environment_color(unit.into())),
            StateVector::EyePlane { unit, coordinate } => context.generator_eye_plane(unit.into(), coordinate.into()),
            StateVector::ObjectPlane { unit, coordinate } => {
                context.generator_object_plane(unit.into(), coordinate.into())
            }
            StateVector::FogColor => self.fragment_color(context.fog.color),
            StateVector::FogParameters => context.fog.parameters(),
        }
    }

    fn column(&mut self, wanted: Derived, column: u8) -> Vector {
        let matrix = match self.last_matrix {
            Some((derived, matrix)) if derived == wanted => matrix,
            _ => self.last_matrix.insert((wanted, self.derive(wanted))).1,
        };
        matrix.col(column.into()).into()
    }

    fn derive(&self, derived: Derived) -> Mat4 {
        let Derived::Variant { matrix, inverse, transpose } = derived else {
            return Mat4::from_mat3(self.context.normal_matrix(false));
        };
        let matrix = self.matrix(matrix);
        let matrix = if inverse { invert(matrix) } else { matrix };
        if transpose { matrix.transpose() } else { matrix }
    }

    fn matrix(&self, matrix: Matrix) -> Mat4 {
        let context = self.context;
        match matrix {
            Matrix::ModelView => *context.modelview(),
            Matrix::Projection => *context.projection(),
            // The same product as the fixed-function stage takes, which makes `ftransform` invariant.
            Matrix::ModelViewProjection => *context.projection() * *context.modelview(),
            Matrix::Texture(unit) => context.texture_matrix(unit.into()).unwrap_or(Mat4::IDENTITY),
            Matrix::Program(index) => *context.program_matrix(index.into()),
        }
    }

    fn material(&self, face: Face, property: MaterialProperty) -> Vec4 {
        let part = match property {
            MaterialProperty::Color(LightColor::Ambient) => MaterialPart::Ambient,
            MaterialProperty::Color(LightColor::Diffuse) => MaterialPart::Diffuse,
            MaterialProperty::Color(LightColor::Specular) => MaterialPart::Specular,
            MaterialProperty::Emission => MaterialPart::Emission,
            MaterialProperty::Shininess => MaterialPart::Shininess,
        };
        self.context.material_value(face as usize, part).into()
    }

    fn scene_color(&self, face: Face) -> Vector {
        let emission = self.material(face, MaterialProperty::Emission);
        let ambient = self.material(face, MaterialProperty::Color(LightColor::Ambient));
        let diffuse = self.material(face, MaterialProperty::Color(LightColor::Diffuse));
        (emission + ambient * Vec4::from(self.context.lighting.model_ambient())).with_w(diffuse.w).into()
    }

    /// A constant of fragment processing, which is clamped if fragment colours are (ARB_color_buffer_float).
    fn fragment_color(&self, color: Vector) -> Vector {
        if self.context.clamps_fragment_color() {
            color.map(|component| saturate(component.into()) as f32)
        } else {
            color
        }
    }
}

/// A singular matrix leaves the result undefined; like Mesa we then take the identity.
fn invert(matrix: Mat4) -> Mat4 {
    Some(DMat4::inverse(&matrix.as_dmat4()).as_mat4()).filter(Mat4::is_finite).unwrap_or(Mat4::IDENTITY)
}

fn light_color(light: &Light, color: LightColor) -> Vector {
    match color {
        LightColor::Ambient => light.ambient,
        LightColor::Diffuse => light.diffuse,
        LightColor::Specular => light.specular,
    }
}

fn light_property(light: &Light, property: LightProperty) -> Vector {
    match property {
        LightProperty::Color(color) => light_color(light, color),
        LightProperty::Position => light.position,
        LightProperty::HalfVector => {
            let to_light = Vec4::from(light.position).truncate().normalize_or_zero();
            padded((to_light + Vec3::Z).normalize_or_zero().into())
        }
        LightProperty::Attenuation => Vec3::from(light.attenuation).extend(light.spot_exponent).into(),
        LightProperty::SpotDirection => {
            let cosine = libm::cos(f64::from(light.spot_cutoff).to_radians());
            Vec3::from(light.spot_direction).extend(cosine as f32).into()
        }
        LightProperty::SpotCutoff => padded([light.spot_cutoff]),
    }
}
