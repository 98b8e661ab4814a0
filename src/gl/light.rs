//! Light sources, the lighting model and the shade model (2.14). Materials are vertex attributes.

use glam::{Vec3, Vec4};

use super::fragment::Clamp;
use super::prelude::{Caps, Context, Dirty, Error, GLenum, Name, Params, Result, Token, Value, ensure, gl, tokens};
use super::raster::ProvokingVertex;
use render::pipeline::{LIGHTS, Light, Lighting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ShadeModel {
    Flat,
    Smooth,
}

tokens!(ShadeModel { FLAT => Flat, SMOOTH => Smooth });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ColorControl {
    Single,
    SeparateSpecular,
}

tokens!(ColorControl { SINGLE_COLOR => Single, SEPARATE_SPECULAR_COLOR => SeparateSpecular });

#[derive(Clone, Copy, PartialEq)]
struct Model {
    ambient: [f32; 4],
    local_viewer: bool,
    two_sided: bool,
    color_control: ColorControl,
}

/// Our part of the `LIGHTING_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct LightState {
    pub lights: [Light; LIGHTS],
    model: Model,
    pub shade_model: ShadeModel,
    pub provoking_vertex: ProvokingVertex,
    /// `CLAMP_VERTEX_COLOR_ARB`.
    pub clamp: Clamp,
}

impl Default for LightState {
    /// Table 2.10.
    fn default() -> Self {
        const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
        let mut lights = [Light {
            ambient: BLACK,
            diffuse: BLACK,
            specular: BLACK,
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        }; LIGHTS];
        (lights[0].diffuse, lights[0].specular) = ([1.0; 4], [1.0; 4]);
        let ambient = [0.2, 0.2, 0.2, 1.0];
        let model = Model { ambient, local_viewer: false, two_sided: false, color_control: ColorControl::Single };
        Self {
            lights,
            model,
            shade_model: ShadeModel::Smooth,
            provoking_vertex: ProvokingVertex::Last,
            clamp: Clamp::Always,
        }
    }
}

impl LightState {
    pub fn model_ambient(&self) -> [f32; 4] {
        self.model.ambient
    }
}

impl Context {
    fn light_index(&self, light: GLenum) -> Result<usize> {
        let index = light.wrapping_sub(gl::LIGHT0) as usize;
        let lights = self.limits.lights;
        ensure!(index < lights, INVALID_ENUM, "the light is {}, but there are {lights} lights", Name(light));
        Ok(index)
    }

    #[gl("Light{i,x,f}[v]")]
    pub(crate) fn light(&mut self, light: GLenum, pname: GLenum, params: Params) -> Result {
        let index = self.light_index(light)?;
        let mut light = self.lighting.lights[index];
        let value = params.float();
        match pname {
            gl::AMBIENT => light.ambient = params.color()?,
            gl::DIFFUSE => light.diffuse = params.color()?,
            gl::SPECULAR => light.specular = params.color()?,
            gl::POSITION => light.position = (*self.modelview() * Vec4::from(params.floats()?)).into(),
            gl::SPOT_DIRECTION => {
                light.spot_direction = self.modelview().transform_vector3(Vec3::from(params.floats()?)).into();
            }
            gl::SPOT_EXPONENT => {
                ensure!((0.0..=128.0).contains(&value), INVALID_VALUE, "the exponent is {value}, but must be 0 to 128");
                light.spot_exponent = value;
            }
            gl::SPOT_CUTOFF => {
                let allowed = (0.0..=90.0).contains(&value) || value == 180.0;
                ensure!(allowed, INVALID_VALUE, "the cutoff is {value}, but must be 0 to 90, or 180");
                light.spot_cutoff = value;
            }
            gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
                ensure!(value >= 0.0, INVALID_VALUE, "the attenuation is {value}, but must be at least 0");
                light.attenuation[(pname - gl::CONSTANT_ATTENUATION) as usize] = value;
            }
            _ => return Err(Error::bad_enum("a light's parameter", pname)),
        }
        self.dirty.update(Dirty::LIGHTING, &mut self.lighting.lights[index], light);
        Ok(())
    }

    #[gl("GetLight{i,x,f}v")]
    pub(crate) fn get_light(&self, light: GLenum, pname: GLenum) -> Result<Value> {
        let light = &self.lighting.lights[self.light_index(light)?];
        Ok(match pname {
            gl::AMBIENT => Value::normalized(&light.ambient),
            gl::DIFFUSE => Value::normalized(&light.diffuse),
            gl::SPECULAR => Value::normalized(&light.specular),
            gl::POSITION => Value::floats(&light.position),
            gl::SPOT_DIRECTION => Value::floats(&light.spot_direction),
            gl::SPOT_EXPONENT => Value::float(light.spot_exponent),
            gl::SPOT_CUTOFF => Value::float(light.spot_cutoff),
            gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
                Value::float(light.attenuation[(pname - gl::CONSTANT_ATTENUATION) as usize])
            }
            _ => return Err(Error::bad_enum("a light's parameter", pname)),
        })
    }

    #[gl("LightModel{i,x,f}[v]")]
    pub(crate) fn light_model(&mut self, pname: GLenum, params: Params) -> Result {
        let mut model = self.lighting.model;
        match pname {
            gl::LIGHT_MODEL_AMBIENT => model.ambient = params.color()?,
            gl::LIGHT_MODEL_LOCAL_VIEWER => model.local_viewer = params.boolean(),
            gl::LIGHT_MODEL_TWO_SIDE => model.two_sided = params.boolean(),
            gl::LIGHT_MODEL_COLOR_CONTROL => model.color_control = self.parse("the colour control", params.token())?,
            _ => return Err(Error::bad_enum("a parameter of the lighting model", pname)),
        }
        self.dirty.update(Dirty::LIGHTING, &mut self.lighting.model, model);
        Ok(())
    }

    #[gl("ShadeModel")]
    pub(crate) fn shade_model(&mut self, mode: GLenum) -> Result {
        let mode = self.parse("the shade model", mode)?;
        self.dirty.update(Dirty::RASTER, &mut self.lighting.shade_model, mode);
        Ok(())
    }

    /// Whether the secondary colour is added (3.9). Under any lighting, a raster position may have one from before.
    pub(super) fn sums_colors(&self) -> bool {
        self.enabled.contains(Caps::COLOR_SUM) || (self.enabled.contains(Caps::LIGHTING) && !self.has_vertex_shader())
    }

    pub(super) fn pipeline_lighting(&self) -> Option<Lighting> {
        let LightState { lights, model, .. } = &self.lighting;
        self.enabled.contains(Caps::LIGHTING).then(|| Lighting {
            lights: std::array::from_fn(|index| self.enabled.contains(Caps::LIGHT0.plus(index)).then(|| lights[index])),
            ambient: model.ambient,
            local_viewer: model.local_viewer,
            two_sided: model.two_sided,
            separate_specular: model.color_control == ColorControl::SeparateSpecular,
            color_material: self.color_material(),
        })
    }

    #[gl(get)]
    pub(crate) fn lighting_rows(&self, pname: GLenum) -> Option<Value> {
        let LightState { model, shade_model, .. } = &self.lighting;
        Some(match pname {
            gl::SHADE_MODEL => Value::token(shade_model.token()),
            gl::LIGHT_MODEL_AMBIENT => Value::normalized(&model.ambient),
            gl::LIGHT_MODEL_LOCAL_VIEWER => Value::boolean(model.local_viewer),
            gl::LIGHT_MODEL_TWO_SIDE => Value::boolean(model.two_sided),
            gl::LIGHT_MODEL_COLOR_CONTROL => Value::token(model.color_control.token()),
            _ => return None,
        })
    }
}
