//! Texture parameters (3.8.4). Every way to set or query one ends here, and sampler objects share the first half.

use super::target::{has_mipmaps, is_multisample};
use crate::gl::prelude::{
    Context, Error, Feature, GLenum, GLint, Name, ParamKind, Params, Result, TextureRef, Token, Value, bail, ensure,
    error, gl, tokens,
};
use crate::settings::Profile;
use image::{Channels, Component};
use render::sampler::{Compare, Filter, Reduction, Target, Wrap};

tokens!(Filter { NEAREST => Nearest, LINEAR => Linear });
tokens!(Reduction {
    WEIGHTED_AVERAGE_EXT => WeightedAverage,
    MIN(EXT_texture_filter_minmax | ARB_texture_filter_minmax) => Min,
    MAX(EXT_texture_filter_minmax | ARB_texture_filter_minmax) => Max,
});
tokens!(Component { RED => Red, GREEN => Green, BLUE => Blue, ALPHA => Alpha, ZERO => Zero, ONE => One });
tokens!(Wrap {
    REPEAT => Repeat,
    MIRRORED_REPEAT => MirroredRepeat,
    CLAMP => Clamp,
    CLAMP_TO_EDGE => ClampToEdge,
    CLAMP_TO_BORDER => ClampToBorder,
    MIRROR_CLAMP_EXT => MirrorClamp,
    MIRROR_CLAMP_TO_EDGE_EXT => MirrorClampToEdge,
    MIRROR_CLAMP_TO_BORDER_EXT => MirrorClampToBorder,
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MinFilter {
    Nearest,
    Linear,
    NearestMipmapNearest,
    LinearMipmapNearest,
    NearestMipmapLinear,
    LinearMipmapLinear,
}

tokens!(MinFilter {
    NEAREST => Nearest,
    LINEAR => Linear,
    NEAREST_MIPMAP_NEAREST => NearestMipmapNearest,
    LINEAR_MIPMAP_NEAREST => LinearMipmapNearest,
    NEAREST_MIPMAP_LINEAR => NearestMipmapLinear,
    LINEAR_MIPMAP_LINEAR => LinearMipmapLinear,
});

impl MinFilter {
    pub fn within_level(self) -> Filter {
        match self {
            Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear => Filter::Nearest,
            Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear => Filter::Linear,
        }
    }

    pub fn between_levels(self) -> Option<Filter> {
        match self {
            Self::Nearest | Self::Linear => None,
            Self::NearestMipmapNearest | Self::LinearMipmapNearest => Some(Filter::Nearest),
            Self::NearestMipmapLinear | Self::LinearMipmapLinear => Some(Filter::Linear),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CompareMode {
    None,
    RToTexture,
}

tokens!(CompareMode { NONE => None, COMPARE_R_TO_TEXTURE => RToTexture });

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DepthTextureMode {
    Luminance,
    Intensity,
    Alpha,
    Red,
}

tokens!(DepthTextureMode { LUMINANCE => Luminance, INTENSITY => Intensity, ALPHA => Alpha, RED(VERSION_3_0 | ARB_texture_rg) => Red });

impl DepthTextureMode {
    /// The base format that a depth texture is applied as (3.8.5).
    pub fn channels(self) -> Channels {
        match self {
            Self::Luminance => Channels::Luminance,
            Self::Intensity => Channels::Intensity,
            Self::Alpha => Channels::Alpha,
            Self::Red => Channels::Red,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SrgbDecode {
    Decode,
    Skip,
}

tokens!(SrgbDecode { DECODE_EXT => Decode, SKIP_DECODE_EXT => Skip });

/// What lookups read of a texture that holds both (ARB_stencil_texturing).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DepthStencilMode {
    Depth,
    Stencil,
}

tokens!(DepthStencilMode { DEPTH_COMPONENT => Depth, STENCIL_INDEX => Stencil });

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BorderColor {
    Float([f32; 4]),
    /// From `glTexParameterI*`, signed or not, kept exactly for the getters of the same family.
    Integer([f64; 4]),
}

/// Clamps to 0 to 1, with NaN as 0.
pub(super) fn unit_interval(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// The parameters that a sampler object overrides (ARB_sampler_objects).
#[derive(Clone, Copy, PartialEq)]
pub(super) struct SamplerParameters {
    pub min_filter: MinFilter,
    pub mag_filter: Filter,
    pub wrap: [Wrap; 3],
    pub border_color: BorderColor,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub compare_mode: CompareMode,
    pub compare_func: Compare,
    /// As given: the limit applies when the texture is used.
    pub max_anisotropy: f32,
    pub reduction: Reduction,
    pub srgb_decode: SrgbDecode,
}

impl Default for SamplerParameters {
    fn default() -> Self {
        Self {
            min_filter: MinFilter::NearestMipmapLinear,
            mag_filter: Filter::Linear,
            wrap: [Wrap::Repeat; 3],
            border_color: BorderColor::Float([0.0; 4]),
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            compare_mode: CompareMode::None,
            compare_func: Compare::LessEqual,
            max_anisotropy: 1.0,
            reduction: Reduction::WeightedAverage,
            srgb_decode: SrgbDecode::Decode,
        }
    }
}

impl SamplerParameters {
    pub fn set(&mut self, context: &Context, pname: GLenum, params: &Params) -> Result {
        let token = params.token();
        match pname {
            gl::TEXTURE_MIN_FILTER => self.min_filter = context.parse("the minification filter", token)?,
            gl::TEXTURE_MAG_FILTER => self.mag_filter = context.parse("the magnification filter", token)?,
            gl::TEXTURE_WRAP_S => self.wrap[0] = context.parse("the wrap mode", token)?,
            gl::TEXTURE_WRAP_T => self.wrap[1] = context.parse("the wrap mode", token)?,
            gl::TEXTURE_WRAP_R => self.wrap[2] = context.parse("the wrap mode", token)?,
            gl::TEXTURE_BORDER_COLOR => {
                self.border_color = match params.kind {
                    ParamKind::PureInt | ParamKind::PureUint => BorderColor::Integer(params.doubles()?),
                    ParamKind::Float | ParamKind::Fixed | ParamKind::Int => BorderColor::Float(params.color()?),
                }
            }
            gl::TEXTURE_MIN_LOD => self.min_lod = params.float(),
            gl::TEXTURE_MAX_LOD => self.max_lod = params.float(),
            gl::TEXTURE_LOD_BIAS if context.has_object_bias() => self.lod_bias = params.float(),
            gl::TEXTURE_COMPARE_MODE => self.compare_mode = context.parse("the comparison mode", token)?,
            gl::TEXTURE_COMPARE_FUNC => self.compare_func = context.parse_shadow_function(token)?,
            gl::TEXTURE_MAX_ANISOTROPY_EXT => self.max_anisotropy = degree(params)?,
            gl::TEXTURE_REDUCTION_MODE_EXT => self.reduction = context.parse("the reduction mode", token)?,
            gl::TEXTURE_SRGB_DECODE_EXT => self.srgb_decode = context.parse("the sRGB decoding", token)?,
            _ => return Err(Error::bad_enum("pname", pname)),
        }
        Ok(())
    }

    pub fn get(&self, context: &Context, pname: GLenum) -> Result<Value> {
        Ok(match pname {
            gl::TEXTURE_MIN_FILTER => Value::token(self.min_filter.token()),
            gl::TEXTURE_MAG_FILTER => Value::token(self.mag_filter.token()),
            gl::TEXTURE_WRAP_S => Value::token(self.wrap[0].token()),
            gl::TEXTURE_WRAP_T => Value::token(self.wrap[1].token()),
            gl::TEXTURE_WRAP_R => Value::token(self.wrap[2].token()),
            gl::TEXTURE_BORDER_COLOR => match self.border_color {
                BorderColor::Float(color) => context.color_value(&color),
                BorderColor::Integer(color) => Value::doubles(&color),
            },
            gl::TEXTURE_MIN_LOD => Value::float(self.min_lod),
            gl::TEXTURE_MAX_LOD => Value::float(self.max_lod),
            gl::TEXTURE_LOD_BIAS if context.has_object_bias() => Value::float(self.lod_bias),
            gl::TEXTURE_COMPARE_MODE => Value::token(self.compare_mode.token()),
            gl::TEXTURE_COMPARE_FUNC => Value::token(self.compare_func.token()),
            gl::TEXTURE_MAX_ANISOTROPY_EXT => Value::float(self.max_anisotropy),
            gl::TEXTURE_REDUCTION_MODE_EXT => Value::token(self.reduction.token()),
            gl::TEXTURE_SRGB_DECODE_EXT => Value::token(self.srgb_decode.token()),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }

    /// A wrap mode or filter that ARB_texture_rectangle does not allow, if there is one. Only the wrap modes of the
    /// first `axes` count.
    pub fn unfit_for_rectangle(&self, axes: usize) -> Option<GLenum> {
        let wrap = self.wrap[..axes]
            .iter()
            .find(|wrap| !matches!(wrap, Wrap::Clamp | Wrap::ClampToEdge | Wrap::ClampToBorder));
        wrap.map(|wrap| wrap.token()).or(self.min_filter.between_levels().map(|_| self.min_filter.token()))
    }
}

fn degree(params: &Params) -> Result<f32> {
    let degree = params.float();
    ensure!(degree >= 1.0, INVALID_VALUE, "the degree of anisotropy is {degree}, but must be at least 1");
    Ok(degree)
}

fn level(params: &Params) -> Result<usize> {
    let level = params.int();
    usize::try_from(level).map_err(|_| error!(INVALID_VALUE, "the level is {level}, but must not be negative"))
}

/// Which levels a lookup sees, and as which colours.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct View {
    pub base_level: usize,
    pub max_level: usize,
    pub depth_mode: DepthTextureMode,
    pub depth_stencil_mode: DepthStencilMode,
    pub swizzle: [Component; 4],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct TextureParameters {
    pub sampler: SamplerParameters,
    pub view: View,
    /// SGIX_texture_lod_bias. ARB_sampler_objects leaves the parameters of both SGIX extensions with the texture.
    pub axis_bias: [f32; 3],
    pub mipmap_anisotropy: GLint,
    pub generate_mipmap: bool,
    pub priority: f32,
    /// OES_draw_texture: the corner and the size, in texels.
    pub crop: [GLint; 4],
}

impl TextureParameters {
    pub fn new(target: Target, profile: Profile) -> Self {
        let mut sampler = SamplerParameters::default();
        if !has_mipmaps(target) {
            sampler.min_filter = MinFilter::Linear;
            sampler.wrap = [Wrap::ClampToEdge; 3];
        }
        if is_multisample(target) {
            sampler.min_filter = MinFilter::Nearest;
            sampler.mag_filter = Filter::Nearest;
        }
        let depth_mode = if profile == Profile::Core { DepthTextureMode::Red } else { DepthTextureMode::Luminance };
        let swizzle = Channels::Rgba.sampled();
        let view =
            View { base_level: 0, max_level: 1000, depth_mode, depth_stencil_mode: DepthStencilMode::Depth, swizzle };
        Self {
            sampler,
            view,
            axis_bias: [0.0; 3],
            mipmap_anisotropy: 1,
            generate_mipmap: false,
            priority: 1.0,
            crop: [0; 4],
        }
    }

    fn set(&mut self, context: &Context, target: Target, pname: GLenum, params: &Params) -> Result {
        match pname {
            gl::TEXTURE_BASE_LEVEL => self.view.base_level = level(params)?,
            gl::TEXTURE_MAX_LEVEL => self.view.max_level = level(params)?,
            gl::DEPTH_TEXTURE_MODE => self.view.depth_mode = context.parse("the depth texture mode", params.token())?,
            gl::DEPTH_STENCIL_TEXTURE_MODE => {
                self.view.depth_stencil_mode = context.parse("the depth and stencil mode", params.token())?;
            }
            // EXT_texture_swizzle says INVALID_OPERATION, which OpenGL 3.3 and every driver correct to INVALID_ENUM.
            gl::TEXTURE_SWIZZLE_R_EXT..=gl::TEXTURE_SWIZZLE_A_EXT => {
                let component = (pname - gl::TEXTURE_SWIZZLE_R_EXT) as usize;
                self.view.swizzle[component] = context.parse("the swizzle", params.token())?;
            }
            gl::TEXTURE_SWIZZLE_RGBA_EXT => {
                for (component, token) in self.view.swizzle.iter_mut().zip(params.doubles::<4>()?) {
                    *component = context.parse("the swizzle", token as i64 as GLenum)?;
                }
            }
            gl::TEXTURE_LOD_BIAS_S_SGIX..=gl::TEXTURE_LOD_BIAS_R_SGIX => {
                self.axis_bias[(pname - gl::TEXTURE_LOD_BIAS_S_SGIX) as usize] = params.float();
            }
            gl::TEXTURE_MIPMAP_ANISOTROPY_SGIX => self.mipmap_anisotropy = degree(params).map(|_| params.int())?,
            gl::GENERATE_MIPMAP => self.generate_mipmap = params.boolean(),
            gl::TEXTURE_PRIORITY => self.priority = unit_interval(params.float()),
            gl::TEXTURE_CROP_RECT_OES => self.crop = params.ints()?,
            // ARB_texture_storage_multisample says INVALID_OPERATION, which OpenGL 4.5 and Mesa correct.
            _ if is_multisample(target) => {
                bail!(INVALID_ENUM, "a multisample texture has no parameter {}", Name(pname))
            }
            _ => self.sampler.set(context, pname, params)?,
        }
        Ok(())
    }

    fn get(&self, context: &Context, pname: GLenum) -> Result<Value> {
        Ok(match pname {
            gl::TEXTURE_BASE_LEVEL => Value::int(self.view.base_level),
            gl::TEXTURE_MAX_LEVEL => Value::int(self.view.max_level),
            gl::DEPTH_TEXTURE_MODE => Value::token(self.view.depth_mode.token()),
            gl::DEPTH_STENCIL_TEXTURE_MODE => Value::token(self.view.depth_stencil_mode.token()),
            gl::TEXTURE_SWIZZLE_R_EXT..=gl::TEXTURE_SWIZZLE_A_EXT => {
                Value::token(self.view.swizzle[(pname - gl::TEXTURE_SWIZZLE_R_EXT) as usize].token())
            }
            gl::TEXTURE_SWIZZLE_RGBA_EXT => Value::tokens(&self.view.swizzle.map(|component| component.token())),
            gl::TEXTURE_LOD_BIAS_S_SGIX..=gl::TEXTURE_LOD_BIAS_R_SGIX => {
                Value::float(self.axis_bias[(pname - gl::TEXTURE_LOD_BIAS_S_SGIX) as usize])
            }
            gl::TEXTURE_MIPMAP_ANISOTROPY_SGIX => Value::int(self.mipmap_anisotropy),
            gl::GENERATE_MIPMAP => Value::boolean(self.generate_mipmap),
            gl::TEXTURE_PRIORITY => Value::float(self.priority),
            gl::TEXTURE_CROP_RECT_OES => Value::ints(&self.crop),
            _ => self.sampler.get(context, pname)?,
        })
    }

    /// The limits of a texture that has only one level.
    fn check_without_mipmaps(&self) -> Result {
        if let Some(token) = self.sampler.unfit_for_rectangle(3) {
            bail!(INVALID_ENUM, "a rectangle texture cannot use {}", Name(token));
        }
        // ARB_texture_rectangle says INVALID_ENUM, which later versions and every driver correct.
        let base = self.view.base_level;
        ensure!(base == 0, INVALID_OPERATION, "the base level is {base}, but must be 0 for this target");
        Ok(())
    }
}

impl Context {
    #[gl(
        "TexParameter{i,x,f}[v]",
        "TexParameterI{i,ui}v",
        "{Texture,MultiTex}Parameter{i,f}[v]EXT",
        "{Texture,MultiTex}ParameterI{i,ui}vEXT"
    )]
    pub(crate) fn tex_parameter(&mut self, texture: TextureRef, pname: GLenum, params: Params) -> Result {
        let object = self.whole_texture(texture)?;
        let mut description = object.lock();
        let mut parameters = description.parameters;
        parameters.set(self, object.target, pname, &params)?;
        // Mesa reads back no maximum beyond the last level, and programs check that. It makes no difference in use.
        if let (gl::TEXTURE_MAX_LEVEL, Some(count)) = (pname, description.immutable_levels) {
            parameters.view.max_level = parameters.view.max_level.min(count - 1);
        }
        if !has_mipmaps(object.target) {
            parameters.check_without_mipmaps()?;
        }
        if description.set_parameters(parameters) {
            self.texture_changed();
        }
        Ok(())
    }

    #[gl("GetTexParameter{i,x,f,Ii,Iui}v", "Get{Texture,MultiTex}Parameter{i,f,Ii,Iui}vEXT")]
    pub(crate) fn get_tex_parameter(&mut self, texture: TextureRef, pname: GLenum) -> Result<Value> {
        let object = self.whole_texture(texture)?;
        match pname {
            gl::TEXTURE_RESIDENT => Ok(Value::boolean(true)),
            gl::TEXTURE_IMMUTABLE_FORMAT => Ok(Value::boolean(object.lock().immutable_levels.is_some())),
            gl::TEXTURE_IMMUTABLE_LEVELS => Ok(Value::int(object.lock().immutable_levels.unwrap_or(0))),
            _ => {
                let parameters = object.lock().parameters;
                parameters.get(self, pname)
            }
        }
    }

    /// EXT_texture_lod_bias has the same token, but only for units.
    fn has_object_bias(&self) -> bool {
        self.has(Feature::VERSION_1_4 | Feature::ARB_sampler_objects)
    }

    fn parse_shadow_function(&self, token: GLenum) -> Result<Compare> {
        let function = self.parse("the comparison function", token)?;
        let known = matches!(function, Compare::LessEqual | Compare::GreaterEqual)
            || self.has(Feature::VERSION_1_5 | Feature::EXT_shadow_funcs | Feature::ES_3);
        ensure!(known, INVALID_ENUM, "the comparison function {} needs GL_EXT_shadow_funcs", Name(token));
        Ok(function)
    }
}
