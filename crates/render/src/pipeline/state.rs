//! The state that a draw reads, in groups that change independently.
//!
//! A feature that is switched off is `None`, so equal behaviour compares equal.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use glam::{Mat3, Mat4};

use crate::sampler::{Compare, Texture};
use crate::shader::Executable;
use image::{Image, Place, Rect};

pub const TEXTURE_UNITS: usize = 8;
pub const LIGHTS: usize = 8;
pub const CLIP_PLANES: usize = 8;
pub const DRAW_BUFFERS: usize = 8;
/// The largest width or height of a framebuffer or viewport.
pub const MAX_SIZE: usize = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
/// The largest point size and line width, smooth or not.
pub const MAX_WIDTH: f32 = 255.0;

/// The shader of one stage.
#[derive(Clone, Copy)]
pub struct Shader<'a> {
    pub executable: &'a Arc<Executable>,
    /// The words of its program's uniforms.
    pub uniforms: &'a [u32],
    /// For each uniform block of the program, the range of the buffer that is bound to it.
    pub blocks: &'a [&'a [u8]],
}

/// The matrices that change from object to object.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform {
    pub modelview: Mat4,
    pub projection: Mat4,
    /// The inverse transpose of the modelview, times the factor of `RESCALE_NORMAL` if that is on.
    pub normal: Mat3,
}

/// A light, in eye coordinates (2.14.1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub position: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    /// In degrees; 180 is no spot.
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

/// Materials are not here but among the vertex attributes, since they can change from vertex to vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lighting {
    pub lights: [Option<Light>; LIGHTS],
    pub ambient: [f32; 4],
    pub local_viewer: bool,
    pub two_sided: bool,
    pub separate_specular: bool,
    /// For front and back: whether ambient, diffuse, specular and emission follow the colour.
    pub color_material: [[bool; 4]; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TexGen {
    ObjectLinear([f32; 4]),
    /// The plane is in eye coordinates.
    EyeLinear([f32; 4]),
    SphereMap,
    ReflectionMap,
    NormalMap,
}

/// How one unit's texture coordinates are made (2.11.2, 2.11.4).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TexCoords {
    pub generate: [Option<TexGen>; 4],
    /// `None` for the identity.
    pub matrix: Option<Mat4>,
}

/// Per-vertex operations apart from matrices, lighting and texture coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VertexState {
    pub normalize: bool,
    /// Whether colours are clamped to 0 to 1 (ARB_color_buffer_float).
    pub clamp_color: bool,
    /// Whether fog uses the fog coordinate, not the distance from the eye.
    pub fog_coordinate: bool,
    /// In eye coordinates.
    pub clip_planes: [Option<[f32; 4]>; CLIP_PLANES],
    /// x, y, width and height.
    pub viewport: [i32; 4],
    pub depth_range: [f32; 2],
    pub depth_clamp: bool,
    /// ARB_clip_control's `UPPER_LEFT`. The pipeline inverts the facing to match.
    pub upper_left: bool,
    /// ARB_clip_control's `ZERO_TO_ONE`.
    pub depth_zero_to_one: bool,
    /// Whether back faces take a vertex shader's back colours (`VERTEX_PROGRAM_TWO_SIDE`).
    pub shader_two_sided: bool,
}

impl Default for VertexState {
    fn default() -> Self {
        Self {
            normalize: false,
            clamp_color: true,
            fog_coordinate: false,
            clip_planes: [None; CLIP_PLANES],
            viewport: [0; 4],
            depth_range: [0.0, 1.0],
            depth_clamp: false,
            upper_left: false,
            depth_zero_to_one: false,
            shader_two_sided: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PolygonMode {
    Point,
    Line,
    #[default]
    Fill,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Points {
    pub size: f32,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
    pub smooth: bool,
    /// With point sprites on: a bit for each unit whose coordinates are replaced.
    pub sprite: Option<u8>,
    /// Whether a sprite's t grows upwards (`POINT_SPRITE_COORD_ORIGIN`).
    pub sprite_origin_lower_left: bool,
    /// Whether a vertex shader gives the size (`VERTEX_PROGRAM_POINT_SIZE`).
    pub size_from_shader: bool,
    /// Whether fixed-function vertices have their size in an attribute, in place of `size`.
    pub size_from_array: bool,
    /// Whether the sides of the viewport cut a point, as in OpenGL ES 2.0. Otherwise its centre decides for all of it.
    pub cut_to_viewport: bool,
}

impl Points {
    pub(super) fn is_attenuated(&self) -> bool {
        self.attenuation != [1.0, 0.0, 0.0]
    }
}

impl Default for Points {
    fn default() -> Self {
        Self {
            size: 1.0,
            min_size: 0.0,
            max_size: MAX_WIDTH,
            fade_threshold: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            smooth: false,
            sprite: None,
            sprite_origin_lower_left: false,
            size_from_shader: false,
            size_from_array: false,
            cut_to_viewport: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineStipple {
    /// 1 to 256.
    pub factor: u16,
    pub pattern: u16,
}

impl LineStipple {
    /// The steps of the counter after which the pattern repeats.
    pub(super) fn period(self) -> f32 {
        (u16::BITS * u32::from(self.factor)) as f32
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lines {
    pub width: f32,
    pub smooth: bool,
    pub stipple: Option<LineStipple>,
    /// Whether the sides of the viewport cut a wide line, which otherwise reaches beyond them.
    pub cut_to_viewport: bool,
}

impl Default for Lines {
    fn default() -> Self {
        Self { width: 1.0, smooth: false, stipple: None, cut_to_viewport: false }
    }
}

/// Pairs are front, then back.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Polygons {
    pub front_is_clockwise: bool,
    pub cull: [bool; 2],
    pub mode: [PolygonMode; 2],
    pub smooth: bool,
    /// Row `y % 32`, with bit `x % 32` set where a fragment is drawn.
    pub stipple: Option<[u32; 32]>,
    /// Whether the offset applies, indexed by [`PolygonMode`].
    pub offset: [bool; 3],
    pub offset_factor: f32,
    pub offset_units: f32,
}

/// How primitives become fragments (chapter 3).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RasterState {
    pub points: Points,
    pub lines: Lines,
    pub polygons: Polygons,
    pub flat_shading: bool,
    /// Whether the provoking vertex of a primitive is its first, and not its last.
    pub provokes_first: bool,
    /// `RASTERIZER_DISCARD`: no primitive is drawn.
    pub discard: bool,
    /// `MULTISAMPLE`; it has an effect only on a multisample framebuffer.
    pub multisample: bool,
    pub scissor: Option<Rect>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineFunction {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineSource {
    /// The texture of this unit number, which must have one.
    Texture(u8),
    Constant,
    Primary,
    Previous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CombineArgument {
    pub source: CombineSource,
    /// Whether the source's alpha stands for its colour. The alpha combiner always takes alpha.
    pub alpha: bool,
    pub one_minus: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: CombineFunction,
    /// Those that the function does not take are ignored.
    pub arguments: [CombineArgument; 3],
    pub scale: f32,
}

/// A texture function (3.8.13). The classic modes are written as the combiners that they equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TexEnv {
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub color: [f32; 4],
}

/// An enabled unit with a complete texture.
#[derive(Clone)]
pub struct TextureUnit {
    pub texture: Arc<Texture>,
    /// `None` passes the previous colour on, as when the function names a unit that has no texture.
    pub env: Option<TexEnv>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FogMode {
    Linear { start: f32, end: f32 },
    Exp { density: f32 },
    Exp2 { density: f32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub mode: FogMode,
    pub color: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilFace {
    pub compare: Compare,
    pub reference: u8,
    pub value_mask: u8,
    pub write_mask: u8,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

impl StencilFace {
    /// Whether any outcome can change the buffer.
    pub(super) fn writes(&self) -> bool {
        self.write_mask != 0 && [self.fail, self.depth_fail, self.pass] != [StencilOp::Keep; 3]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DepthTest {
    pub compare: Compare,
    pub write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SrcAlphaSaturate,
    Src1Color,
    OneMinusSrc1Color,
    Src1Alpha,
    OneMinusSrc1Alpha,
}

impl BlendFactor {
    /// Whether it is one minus something. `ONE` is one minus zero.
    pub(super) const fn is_complement(self) -> bool {
        use BlendFactor::*;
        matches!(
            self,
            One | OneMinusSrcColor
                | OneMinusDstColor
                | OneMinusSrcAlpha
                | OneMinusDstAlpha
                | OneMinusConstantColor
                | OneMinusConstantAlpha
                | OneMinusSrc1Color
                | OneMinusSrc1Alpha
        )
    }

    fn reads_second_source(self) -> bool {
        matches!(self, Self::Src1Color | Self::OneMinusSrc1Color | Self::Src1Alpha | Self::OneMinusSrc1Alpha)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendFunction {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

/// How a fragment's colour meets the framebuffer's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Merge {
    #[default]
    Replace,
    /// The constant colour is unclamped.
    Blend { rgb: BlendFunction, alpha: BlendFunction, color: [f32; 4] },
    /// A truth table, which is the low four bits of the operation's token: from bit 0 up, the result for source and
    /// destination both set, source alone, destination alone, and neither.
    Logic(u8),
}

impl Merge {
    /// Whether it blends with a fragment's second colour (ARB_blend_func_extended).
    pub fn reads_second_source(&self) -> bool {
        let Self::Blend { rgb, alpha, .. } = self else { return false };
        [rgb.source, rgb.destination, alpha.source, alpha.destination].into_iter().any(BlendFactor::reads_second_source)
    }
}

/// For each draw buffer, whether red, green, blue and alpha are written.
pub type ColorMasks = [[bool; 4]; DRAW_BUFFERS];

/// What happens to a fragment after texturing (3.9 to 4.2). Tests of a buffer that the framebuffer lacks pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FragmentState {
    /// Whether the secondary colour is added: `COLOR_SUM`, or lighting.
    pub color_sum: bool,
    pub fog: Option<Fog>,
    /// Whether fragment colours are clamped to 0 to 1, and with them the environment, fog and alpha-test constants.
    pub clamp_color: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// The value and whether to invert.
    pub sample_coverage: Option<(f32, bool)>,
    /// A bit for each sample that may be drawn.
    pub sample_mask: u8,
    pub alpha_test: Option<(Compare, f32)>,
    /// Front, then back.
    pub stencil: Option<[StencilFace; 2]>,
    pub depth: Option<DepthTest>,
    pub merge: Merge,
    /// A bit for each draw buffer to which [`Merge::Blend`] applies. The others are replaced.
    pub blended: u8,
    pub color_masks: ColorMasks,
}

impl FragmentState {
    pub const ALL_SAMPLES: u8 = (1 << Image::SAMPLES) - 1;

    /// How a colour meets one draw buffer.
    #[inline]
    pub(super) fn merge_for(&self, draw_buffer: u8) -> Merge {
        match self.merge {
            Merge::Blend { .. } if self.blended >> draw_buffer & 1 == 0 => Merge::Replace,
            merge => merge,
        }
    }

    /// A constant of the state, clamped if fragment colours are.
    #[inline]
    pub(super) fn clamped(&self, value: f32) -> f32 {
        if self.clamp_color { simd::saturate(value) } else { value }
    }
}

impl Default for FragmentState {
    fn default() -> Self {
        Self {
            color_sum: false,
            fog: None,
            clamp_color: true,
            alpha_to_coverage: false,
            alpha_to_one: false,
            sample_coverage: None,
            sample_mask: Self::ALL_SAMPLES,
            alpha_test: None,
            stencil: None,
            depth: None,
            merge: Merge::Replace,
            blended: u8::MAX,
            color_masks: [[true; 4]; DRAW_BUFFERS],
        }
    }
}

/// The samples that passed the depth test; whole after the renderer is flushed.
pub type SampleCounter = Arc<AtomicU64>;

#[derive(Clone, Debug)]
pub struct Attachment {
    pub image: Arc<Image>,
    /// The slice of a 3D or array texture; otherwise 0.
    pub layer: usize,
    /// For a cube map that is attached whole, its faces, which are its layers. `image` is the first.
    pub faces: Option<Arc<[Arc<Image>; 6]>>,
}

impl Attachment {
    pub fn new(image: Arc<Image>, layer: usize) -> Self {
        Self { image, layer, faces: None }
    }

    /// One layer of an attachment of a layered framebuffer.
    pub fn layer(&self, number: usize) -> Self {
        match &self.faces {
            Some(faces) => Self::new(faces[number].clone(), 0),
            None => Self::new(self.image.clone(), number),
        }
    }

    /// The images of all its layers.
    pub(super) fn images(&self) -> &[Arc<Image>] {
        self.faces.as_deref().map_or(std::slice::from_ref(&self.image), |faces| faces)
    }

    pub fn at(&self, [x, y]: [usize; 2]) -> Place<'_> {
        self.image.at([x, y, self.layer])
    }
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        self.images().iter().map(Arc::as_ptr).eq(other.images().iter().map(Arc::as_ptr)) && self.layer == other.layer
    }
}

/// The images that are drawn to. They agree in their number of samples, and none is smaller than the stated size.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Framebuffer {
    pub colors: [Option<Attachment>; DRAW_BUFFERS],
    /// For each of those, its number as a draw buffer. That chooses its masks and its element of `gl_FragData`.
    pub outputs: [u8; DRAW_BUFFERS],
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
    pub width: usize,
    pub height: usize,
    /// If it is layered, the number of layers that every attachment has.
    pub layers: Option<usize>,
    /// Whether colours are encoded for the buffers that are sRGB, and decoded for blending (`FRAMEBUFFER_SRGB`).
    pub encodes_srgb: bool,
}

impl Framebuffer {
    /// One layer of a layered framebuffer.
    pub(super) fn layer(&self, number: usize) -> Self {
        let layer = |attachment: &Option<Attachment>| attachment.as_ref().map(|attachment| attachment.layer(number));
        Self {
            colors: self.colors.each_ref().map(layer),
            depth: layer(&self.depth),
            stencil: layer(&self.stencil),
            layers: None,
            ..*self
        }
    }

    /// Whether these masks let any colour buffer be written.
    #[inline]
    pub(super) fn has_unmasked_color(&self, masks: &ColorMasks) -> bool {
        let mut buffers = self.colors.iter().zip(self.outputs);
        buffers.any(|(color, output)| color.is_some() && masks[usize::from(output)] != [false; 4])
    }

    /// The colour attachments, then depth, then stencil.
    pub(super) fn attachments(&self) -> impl Iterator<Item = Option<&Attachment>> {
        self.colors.iter().chain([&self.depth, &self.stencil]).map(Option::as_ref)
    }

    pub(super) fn samples(&self) -> usize {
        self.attachments().flatten().next().map_or(1, |attachment| attachment.image.samples)
    }
}

/// `glClear`, with the scissor and write masks that apply to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub scissor: Option<Rect>,
    /// Unclamped. For a buffer of integers, these are the floats with their bits.
    pub color: [f32; 4],
    pub color_masks: ColorMasks,
    pub depth: Option<f32>,
    /// The value and its write mask.
    pub stencil: Option<(u8, u8)>,
}
