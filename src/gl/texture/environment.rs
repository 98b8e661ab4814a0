//! `glTexEnv`: a unit's texture environment (3.8.13), its level-of-detail bias and its point sprite switch.

use crate::gl::prelude::{
    Context, Dirty, Error, Feature, GLenum, Name, Params, Result, Token, Value, ensure, gl, tokens,
};
use render::pipeline::CombineSource;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EnvMode {
    Replace,
    Modulate,
    Decal,
    Blend,
    Add,
    Combine,
}

tokens!(EnvMode {
    REPLACE => Replace,
    MODULATE => Modulate,
    DECAL => Decal,
    BLEND => Blend,
    ADD(VERSION_1_3 | ARB_texture_env_add | EXT_texture_env_add | ES_1) => Add,
    COMBINE => Combine,
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
    /// EXT_texture_env_dot3 has tokens of its own, which ignore the scales.
    UnscaledDot3Rgb,
    UnscaledDot3Rgba,
}

tokens!(Function {
    REPLACE => Replace,
    MODULATE => Modulate,
    ADD => Add,
    ADD_SIGNED => AddSigned,
    INTERPOLATE => Interpolate,
    SUBTRACT => Subtract,
    DOT3_RGB => Dot3Rgb,
    DOT3_RGBA => Dot3Rgba,
    DOT3_RGB_EXT => UnscaledDot3Rgb,
    DOT3_RGBA_EXT => UnscaledDot3Rgba,
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Color,
    OneMinusColor,
    Alpha,
    OneMinusAlpha,
}

tokens!(Operand {
    SRC_COLOR => Color,
    ONE_MINUS_SRC_COLOR => OneMinusColor,
    SRC_ALPHA => Alpha,
    ONE_MINUS_SRC_ALPHA => OneMinusAlpha,
});

/// The state of `COMBINE` for RGB or for alpha.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Combine {
    pub function: Function,
    /// `None` is the unit's own texture.
    pub sources: [Option<CombineSource>; 3],
    pub operands: [Operand; 3],
    pub scale: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Environment {
    pub mode: EnvMode,
    /// Unclamped until it is used (ARB_color_buffer_float).
    pub color: [f32; 4],
    pub rgb: Combine,
    pub alpha: Combine,
    pub lod_bias: f32,
}

impl Default for Environment {
    fn default() -> Self {
        let combine = |operand| Combine {
            function: Function::Modulate,
            sources: [None, Some(CombineSource::Previous), Some(CombineSource::Constant)],
            operands: [operand, operand, Operand::Alpha],
            scale: 1.0,
        };
        let rgb = combine(Operand::Color);
        let alpha = combine(Operand::Alpha);
        Self { mode: EnvMode::Modulate, color: [0.0; 4], rgb, alpha, lod_bias: 0.0 }
    }
}

/// One field of a [`Combine`].
#[derive(Clone, Copy)]
enum CombineField {
    Function,
    Source(usize),
    Operand(usize),
    Scale,
}

/// A pair of `target` and `pname`.
#[derive(Clone, Copy)]
enum Parameter {
    Mode,
    Color,
    Rgb(CombineField),
    Alpha(CombineField),
    LodBias,
    CoordReplace,
}

impl Combine {
    fn set(&mut self, context: &Context, field: CombineField, params: &Params) -> Result {
        match field {
            CombineField::Function => self.function = context.parse("the combiner function", params.token())?,
            CombineField::Source(index) => self.sources[index] = context.parse_combine_source(params.token())?,
            CombineField::Operand(index) => self.operands[index] = context.parse("the operand", params.token())?,
            CombineField::Scale => {
                let scale = params.float();
                ensure!([1.0, 2.0, 4.0].contains(&scale), INVALID_VALUE, "the scale is {scale}, but must be 1, 2 or 4");
                self.scale = scale;
            }
        }
        Ok(())
    }

    /// Tables 3.24 and 3.26 leave out what needs a colour.
    fn takes_only_alpha(&self) -> bool {
        use Function::{Dot3Rgb, Dot3Rgba, UnscaledDot3Rgb, UnscaledDot3Rgba};
        !matches!(self.function, Dot3Rgb | Dot3Rgba | UnscaledDot3Rgb | UnscaledDot3Rgba)
            && self.operands.iter().all(|operand| matches!(operand, Operand::Alpha | Operand::OneMinusAlpha))
    }

    fn get(&self, field: CombineField) -> Value {
        match field {
            CombineField::Function => Value::token(self.function.token()),
            CombineField::Source(index) => Value::token(match self.sources[index] {
                None => gl::TEXTURE,
                Some(CombineSource::Texture(unit)) => gl::TEXTURE0 + GLenum::from(unit),
                Some(CombineSource::Constant) => gl::CONSTANT,
                Some(CombineSource::Primary) => gl::PRIMARY_COLOR,
                Some(CombineSource::Previous) => gl::PREVIOUS,
            }),
            CombineField::Operand(index) => Value::token(self.operands[index].token()),
            CombineField::Scale => Value::float(self.scale),
        }
    }
}

impl Context {
    #[gl("TexEnv{i,x,f}[v]", "MultiTexEnv{i,f}[v]EXT")]
    pub(crate) fn tex_env(&mut self, texunit: Option<GLenum>, target: GLenum, pname: GLenum, params: Params) -> Result {
        let unit = self.environment_unit(texunit, target)?;
        let parameter = self.parse_env_parameter(target, pname)?;
        let mut environment = self.textures.unit(unit).environment;
        match parameter {
            Parameter::Mode => environment.mode = self.parse("the environment mode", params.token())?,
            Parameter::Color => environment.color = params.color()?,
            Parameter::Rgb(field) => environment.rgb.set(self, field, &params)?,
            Parameter::Alpha(field) => {
                environment.alpha.set(self, field, &params)?;
                let fits = environment.alpha.takes_only_alpha();
                ensure!(fits, INVALID_ENUM, "{} does not apply to alpha", Name(params.token()));
            }
            Parameter::LodBias => environment.lod_bias = params.float(),
            Parameter::CoordReplace => {
                // `glGetTexEnvxv` gives true as 1.0, and the token is 1.
                let value = if params.float() == 1.0 { gl::TRUE } else { params.token() };
                ensure!(value <= 1, INVALID_VALUE, "the value is {value}, but must be GL_TRUE or GL_FALSE");
                self.set_coord_replace_mask(self.textures.coord_replace & !(1 << unit) | (value as u8) << unit);
            }
        }
        self.dirty.update(Dirty::TEXTURES, &mut self.textures.unit_mut(unit)?.environment, environment);
        Ok(())
    }

    #[gl("GetTexEnv{i,x,f}v", "GetMultiTexEnv{i,f}vEXT")]
    pub(crate) fn get_tex_env(&mut self, texunit: Option<GLenum>, target: GLenum, pname: GLenum) -> Result<Value> {
        let unit = self.environment_unit(texunit, target)?;
        let environment = &self.textures.unit(unit).environment;
        Ok(match self.parse_env_parameter(target, pname)? {
            Parameter::Mode => Value::token(environment.mode.token()),
            Parameter::Color => self.color_value(&environment.color),
            Parameter::Rgb(field) => environment.rgb.get(field),
            Parameter::Alpha(field) => environment.alpha.get(field),
            Parameter::LodBias => Value::float(environment.lod_bias),
            Parameter::CoordReplace => Value::boolean(self.textures.coord_replace >> unit & 1 != 0),
        })
    }

    pub(crate) fn coord_replace_mask(&self) -> u8 {
        self.textures.coord_replace
    }

    pub(crate) fn set_coord_replace_mask(&mut self, mask: u8) {
        self.dirty.update(Dirty::RASTER, &mut self.textures.coord_replace, mask);
    }

    pub(crate) fn environment_color(&self, unit: usize) -> [f32; 4] {
        self.textures.unit(unit).environment.color
    }

    fn environment_unit(&self, texunit: Option<GLenum>, target: GLenum) -> Result<usize> {
        if target == gl::POINT_SPRITE { self.coord_unit(texunit) } else { self.image_unit(texunit) }
    }

    fn parse_env_parameter(&self, target: GLenum, pname: GLenum) -> Result<Parameter> {
        let after = |first: GLenum| (pname - first) as usize;
        Ok(match target {
            gl::TEXTURE_ENV => match pname {
                gl::TEXTURE_ENV_MODE => Parameter::Mode,
                gl::TEXTURE_ENV_COLOR => Parameter::Color,
                gl::COMBINE_RGB => Parameter::Rgb(CombineField::Function),
                gl::COMBINE_ALPHA => Parameter::Alpha(CombineField::Function),
                gl::SRC0_RGB..=gl::SRC2_RGB => Parameter::Rgb(CombineField::Source(after(gl::SRC0_RGB))),
                gl::SRC0_ALPHA..=gl::SRC2_ALPHA => Parameter::Alpha(CombineField::Source(after(gl::SRC0_ALPHA))),
                gl::OPERAND0_RGB..=gl::OPERAND2_RGB => Parameter::Rgb(CombineField::Operand(after(gl::OPERAND0_RGB))),
                gl::OPERAND0_ALPHA..=gl::OPERAND2_ALPHA => {
                    Parameter::Alpha(CombineField::Operand(after(gl::OPERAND0_ALPHA)))
                }
                gl::RGB_SCALE => Parameter::Rgb(CombineField::Scale),
                // The token itself is as old as pixel transfer.
                gl::ALPHA_SCALE if self.knows(gl::COMBINE) => Parameter::Alpha(CombineField::Scale),
                _ => return Err(Error::bad_enum("pname", pname)),
            },
            gl::TEXTURE_FILTER_CONTROL if pname == gl::TEXTURE_LOD_BIAS => Parameter::LodBias,
            gl::POINT_SPRITE_ARB if pname == gl::COORD_REPLACE_ARB => Parameter::CoordReplace,
            gl::TEXTURE_FILTER_CONTROL | gl::POINT_SPRITE_ARB => return Err(Error::bad_enum("pname", pname)),
            _ => return Err(Error::bad_enum("target", target)),
        })
    }

    fn parse_combine_source(&self, token: GLenum) -> Result<Option<CombineSource>> {
        let unit = token.wrapping_sub(gl::TEXTURE0) as usize;
        let crossbar =
            self.has(Feature::VERSION_1_4 | Feature::ARB_texture_env_crossbar | Feature::OES_texture_env_crossbar);
        Ok(match token {
            gl::TEXTURE => None,
            gl::CONSTANT => Some(CombineSource::Constant),
            gl::PRIMARY_COLOR => Some(CombineSource::Primary),
            gl::PREVIOUS => Some(CombineSource::Previous),
            _ if crossbar && unit < self.limits.texture_units => Some(CombineSource::Texture(unit as u8)),
            _ => return Err(Error::bad_enum("the source", token)),
        })
    }
}
