//! A texture, its parameters and a mapping onto a few pixels, and how to choose them at random.

use std::array::from_fn;

use proptest::prelude::*;
use proptest::sample::select;
use softgl::gl;

/// The width and height of the picture.
pub const SIDE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    Isotropic,
    /// `overridden` is the degree of EXT_texture_filter_anisotropic, which must have no effect.
    Sgix {
        degree: i32,
        overridden: f32,
    },
    Fastest {
        degree: f32,
    },
    Gaussian {
        degree: f32,
        nicest: bool,
    },
    Reference {
        degree: f32,
    },
}

#[derive(Clone, Debug)]
pub struct Images {
    pub target: u32,
    pub format: u32,
    /// Of level 0, without the border. An array's layers follow its last axis.
    pub size: [usize; 3],
    pub border: bool,
    pub seed: u64,
}

#[derive(Clone, Debug)]
pub struct Filters {
    pub min: u32,
    pub mag: u32,
    pub wrap: [u32; 3],
    pub border_color: [f32; 4],
    pub compare: Option<u32>,
    pub seamless: bool,
}

#[derive(Clone, Debug)]
pub struct Detail {
    /// The base and the maximum level.
    pub levels: [usize; 2],
    /// The least and the greatest level of detail.
    pub range: [f32; 2],
    /// Of the object and of the unit.
    pub biases: [f32; 2],
    pub axis_bias: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// Each pixel is a point, whose vertex looks its colour up.
    Vertex,
    Fragment,
}

/// What the shader's own value is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Unused,
    Bias,
    Level,
    /// The gradients are the mapping's two, exchanged, and multiplied by 2 to the power of the value.
    GradientScale,
}

#[derive(Clone, Debug)]
pub struct Shader {
    pub stage: Stage,
    pub operand: Operand,
    /// The value at pixel 0, 0, and its change with x and with y.
    pub value: [f32; 3],
    /// In texels.
    pub offset: [i32; 3],
}

impl Shader {
    pub fn value(&self, x: usize, y: usize) -> f64 {
        let [origin, along_x, along_y] = self.value.map(f64::from);
        origin + along_x * x as f64 + along_y * y as f64
    }

    /// What depths are compared with in a column of pixels. It is never close to a stored depth.
    pub fn reference(x: usize) -> f64 {
        0.113 + 0.1217 * x as f64
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub images: Images,
    pub filters: Filters,
    pub detail: Detail,
    pub scheme: Scheme,
    pub reduction: u32,
    /// s, t, r and q at the window's origin, and their change with x and with y.
    pub mapping: [[f32; 4]; 3],
    pub float_frame: bool,
    /// Without one, the fixed-function pipeline looks up.
    pub shader: Option<Shader>,
}

/// The values of a format of integers or of stencil indices.
#[derive(Clone, Copy)]
pub struct Integers {
    pub bits: u32,
    pub signed: bool,
}

impl Integers {
    pub fn clamp(self, value: f64) -> f64 {
        let count = f64::from(self.bits).exp2();
        if self.signed { value.clamp(-count / 2.0, count / 2.0 - 1.0) } else { value.clamp(0.0, count - 1.0) }
    }
}

impl Images {
    /// Those along which texels are filtered.
    pub fn axes(&self) -> usize {
        match self.target {
            gl::TEXTURE_1D | gl::TEXTURE_1D_ARRAY => 1,
            gl::TEXTURE_3D => 3,
            _ => 2,
        }
    }

    pub fn layer_axis(&self) -> Option<usize> {
        matches!(self.target, gl::TEXTURE_1D_ARRAY | gl::TEXTURE_2D_ARRAY).then(|| self.axes())
    }

    pub fn last_level(&self) -> usize {
        let longest = self.size[..self.axes()].iter().max().unwrap();
        if self.target == gl::TEXTURE_RECTANGLE { 0 } else { longest.ilog2() as usize }
    }

    pub fn level_size(&self, level: usize) -> [usize; 3] {
        from_fn(|axis| if axis < self.axes() { (self.size[axis] >> level).max(1) } else { self.size[axis] })
    }

    /// `DEPTH24_STENCIL8` is read in the mode `STENCIL_INDEX`.
    pub fn integers(&self) -> Option<Integers> {
        let (bits, signed) = match self.format {
            gl::RGBA8I => (8, true),
            gl::R8UI | gl::STENCIL_INDEX8 | gl::DEPTH24_STENCIL8 => (8, false),
            gl::RG16I => (16, true),
            gl::RGBA16UI => (16, false),
            gl::R32I | gl::RGBA32I => (32, true),
            gl::RG32UI | gl::RGBA32UI => (32, false),
            _ => return None,
        };
        Some(Integers { bits, signed })
    }

    pub fn is_signed_normalized(&self) -> bool {
        matches!(self.format, gl::RG8_SNORM | gl::RGBA8_SNORM)
    }

    pub fn is_depth(&self) -> bool {
        matches!(self.format, gl::DEPTH_COMPONENT16 | gl::DEPTH_COMPONENT24 | gl::DEPTH_COMPONENT32F)
    }

    pub fn is_float(&self) -> bool {
        matches!(self.format, gl::RGBA16F | gl::RGBA32F | gl::RG32F | gl::R16F | gl::R32F)
    }

    pub fn is_compressed(&self) -> bool {
        self.format == gl::COMPRESSED_RGB_S3TC_DXT1_EXT
    }

    /// Random bits for a texel. Levels are unrelated, so reading the wrong one shows.
    fn noise(&self, face: usize, level: usize, at: [i64; 3]) -> u64 {
        [face as i64, level as i64, at[0], at[1], at[2]].into_iter().fold(self.seed, |hash, part| {
            let mixed = (hash ^ part as u64).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            mixed ^ mixed >> 29
        })
    }

    /// A DXT1 block, as its colours in 5:6:5 and its 16 codes. It uses only the end points, which decode exactly.
    pub fn block(&self, face: usize, level: usize, [x, y]: [i64; 2]) -> u64 {
        self.noise(face, level, [x, y, 0]) & 0x5555_5555_ffff_ffff
    }

    /// The components of a texel as they are uploaded; the format holds them exactly.
    pub fn texel(&self, face: usize, level: usize, at: [i64; 3]) -> [f64; 4] {
        if self.is_compressed() {
            let block = self.block(face, level, [at[0] / 4, at[1] / 4]);
            let code = block >> (32 + 2 * (at[1] % 4 * 4 + at[0] % 4)) & 1;
            let field = |shift: u64, most: u64| (block >> (16 * code + shift) & most) as f64 / most as f64;
            return [field(11, 31), field(5, 63), field(0, 31), 1.0];
        }
        let noise = self.noise(face, level, at);
        let bytes = noise.to_le_bytes();
        from_fn(|i| match self.integers() {
            Some(Integers { bits, signed }) => {
                // Half of the values differ only in their low bits, which a detour through `f32` would lose.
                let word = noise.rotate_left(16 * i as u32) as u32 | if bytes[i] & 1 == 0 { 0xFFFF_FF00 } else { 0 };
                if signed { f64::from(word as i32 >> (32 - bits)) } else { f64::from(word >> (32 - bits)) }
            }
            None if self.is_float() => f64::from(bytes[i]) / 128.0 - 0.5,
            None if self.is_signed_normalized() => f64::from((bytes[i] as i8).max(-127)) / 127.0,
            None => f64::from(bytes[i]) / 255.0,
        })
    }
}

impl Case {
    /// s, t, r and q at a point of the window.
    pub fn coordinates(&self, x: f64, y: f64) -> [f64; 4] {
        let [origin, along_x, along_y] = self.mapping.map(|vector| vector.map(f64::from));
        from_fn(|i| origin[i] + x * along_x[i] + y * along_y[i])
    }

    pub fn compares(&self) -> bool {
        self.images.is_depth() && self.filters.compare.is_some()
    }

    /// The border colour in the texture's own terms. For integers it is often more than the format holds.
    pub fn border_color(&self) -> [f64; 4] {
        self.filters.border_color.map(|value| match self.images.integers() {
            Some(Integers { signed: true, .. }) => (f64::from(value - 0.5) * 1e5).round(),
            Some(Integers { signed: false, .. }) => (f64::from(value.abs()).powi(4) * 1e5).round(),
            None => value.into(),
        })
    }

    /// What rounding may add to the range that the reference allows.
    pub fn tolerance(&self) -> f64 {
        match (self.float_frame, self.images.is_compressed()) {
            _ if self.images.integers().is_some() => 0.0,
            (true, false) => 0.6 / 255.0,
            (true, true) => 1.0 / 255.0,
            (false, _) => 1.5 / 255.0,
        }
    }
}

const BYTE_FORMATS: [u32; 7] =
    [gl::RGBA8, gl::RGB8, gl::ALPHA8, gl::LUMINANCE8_ALPHA8, gl::INTENSITY8, gl::R8, gl::RG8];
const OTHER_COLOR_FORMATS: [u32; 10] = [
    gl::RGBA16,
    gl::R16,
    gl::SRGB8_ALPHA8,
    gl::RG8_SNORM,
    gl::RGBA8_SNORM,
    gl::R16F,
    gl::RGBA16F,
    gl::R32F,
    gl::RG32F,
    gl::RGBA32F,
];
const INTEGER_FORMATS: [u32; 8] =
    [gl::RGBA8I, gl::R8UI, gl::RG16I, gl::RGBA16UI, gl::R32I, gl::RGBA32I, gl::RG32UI, gl::RGBA32UI];

/// Those that can be averaged.
fn filterable_formats(target: u32) -> Vec<u32> {
    let mut formats = [BYTE_FORMATS.as_slice(), &OTHER_COLOR_FORMATS].concat();
    if target != gl::TEXTURE_3D {
        formats.extend([gl::DEPTH_COMPONENT16, gl::DEPTH_COMPONENT24, gl::DEPTH_COMPONENT32F]);
    }
    if matches!(target, gl::TEXTURE_2D | gl::TEXTURE_CUBE_MAP) {
        formats.push(gl::COMPRESSED_RGB_S3TC_DXT1_EXT);
    }
    formats
}

fn images(target: u32, formats: Vec<u32>) -> impl Strategy<Value = Images> {
    let length = prop_oneof![select(vec![8usize, 1, 2, 4, 16]), 1..20usize];
    let parts = (select(formats), prop::array::uniform3(length), prop::bool::weighted(0.2), any::<u64>());
    parts.prop_map(move |(format, [width, height, depth], border, seed)| {
        let size = match target {
            gl::TEXTURE_1D => [width * 3, 1, 1],
            gl::TEXTURE_3D | gl::TEXTURE_2D_ARRAY => [width, height, depth],
            gl::TEXTURE_CUBE_MAP => [width, width, 1],
            _ => [width, height, 1],
        };
        let images = Images { target, format, size, border, seed };
        let is_plain = !images.is_compressed() && images.integers().is_none() && images.layer_axis().is_none();
        Images { border: border && is_plain && target != gl::TEXTURE_RECTANGLE, ..images }
    })
}

fn filters(target: u32) -> impl Strategy<Value = Filters> {
    let mut mins = vec![gl::NEAREST, gl::LINEAR];
    let mut wraps = vec![gl::CLAMP_TO_EDGE, gl::CLAMP, gl::CLAMP_TO_BORDER];
    if target != gl::TEXTURE_RECTANGLE {
        mins.extend(gl::NEAREST_MIPMAP_NEAREST..=gl::LINEAR_MIPMAP_LINEAR);
        wraps.extend([gl::REPEAT, gl::MIRRORED_REPEAT]);
        wraps.extend([gl::MIRROR_CLAMP_EXT, gl::MIRROR_CLAMP_TO_EDGE_EXT, gl::MIRROR_CLAMP_TO_BORDER_EXT]);
    }
    let mags = select(vec![gl::NEAREST, gl::LINEAR]);
    let (wrap, color) = (prop::array::uniform3(select(wraps)), prop::array::uniform4(-0.2..1.2f32));
    (select(mins), mags, wrap, color, prop::option::of(gl::NEVER..=gl::ALWAYS), any::<bool>()).prop_map(
        |(min, mag, wrap, border_color, compare, seamless)| Filters { min, mag, wrap, border_color, compare, seamless },
    )
}

/// Mostly the initial value, so that one parameter does not hide the others.
fn sometimes<T: Clone + std::fmt::Debug>(initial: T, other: impl Strategy<Value = T>) -> impl Strategy<Value = T> {
    prop::option::weighted(0.3, other).prop_map(move |chosen| chosen.unwrap_or(initial.clone()))
}

fn detail() -> impl Strategy<Value = Detail> {
    let levels = sometimes([0, 1000], (0..3usize, 0..3usize).prop_map(|(base, more)| [base, base + more]));
    let range = sometimes([-1000.0, 1000.0], (-1.0..2.0f32, 0.0..2.0f32).prop_map(|(min, more)| [min, min + more]));
    let biases = prop::array::uniform2(sometimes(0.0, -2.0..2.0f32));
    let axis_bias = sometimes([0.0; 3], prop::array::uniform3(-1.5..1.5f32));
    (levels, range, biases, axis_bias).prop_map(|(levels, range, biases, axis_bias)| Detail {
        levels,
        range,
        biases,
        axis_bias,
    })
}

/// A pixel's sides, in texels: an ellipse of any size and slenderness, turned on the screen and in the texture.
fn sides() -> impl Strategy<Value = [[f32; 3]; 2]> {
    let direction = || prop::array::uniform3(-1.0..1.0f32);
    let parts = (direction(), direction(), -2.0..4.5f32, 0.0..4.5f32, 0.0..std::f32::consts::TAU);
    parts.prop_map(|(long, short, lod, slenderness, angle)| {
        let (long, short) = (long.map(|part| part * lod.exp2()), short.map(|part| part * (lod - slenderness).exp2()));
        let (sin, cos) = angle.sin_cos();
        [from_fn(|i| long[i] * cos + short[i] * sin), from_fn(|i| short[i] * cos - long[i] * sin)]
    })
}

fn case(images: impl Strategy<Value = Images>, filters: impl Strategy<Value = Filters>) -> impl Strategy<Value = Case> {
    let centre = prop::array::uniform3(-1.3..1.7f32);
    let q_slope = sometimes([0.0; 2], prop::array::uniform2(-0.02..0.02f32));
    (images, filters, detail(), centre, sides(), q_slope, any::<bool>()).prop_map(
        |(images, filters, mut detail, centre, sides, q_slope, float_frame)| {
            detail.levels[0] = detail.levels[0].min(images.last_level());
            // The length of the coordinates' unit along each axis, in texels and in the texture.
            let unit: [(f32, f32); 3] = from_fn(|axis| match (images.target, images.size[axis] as f32) {
                (gl::TEXTURE_CUBE_MAP, _) => (2.0 * images.size[0] as f32, 1.0),
                (_, layers) if images.layer_axis() == Some(axis) => (4.0, layers),
                _ if axis >= images.axes() => (100.0, 0.5),
                (gl::TEXTURE_RECTANGLE, length) => (1.0, length),
                (_, length) => (length, 1.0),
            });
            let [dx, dy]: [[f32; 4]; 2] =
                from_fn(|side| from_fn(|i| if i < 3 { sides[side][i] / unit[i].0 } else { q_slope[side] }));
            let centre = |i: usize| if i < 3 { centre[i] * unit[i].1 } else { 1.0 };
            let mapping = [from_fn(|i| centre(i) - (dx[i] + dy[i]) * SIDE as f32 / 2.0), dx, dy];
            let (scheme, reduction) = (Scheme::Isotropic, gl::WEIGHTED_AVERAGE_EXT);
            Case { images, filters, detail, scheme, reduction, mapping, float_frame, shader: None }
        },
    )
}

/// An isotropic, averaging case.
pub fn any_case(targets: &[u32]) -> impl Strategy<Value = Case> + use<> {
    prop::strategy::Union::new(
        targets.iter().map(|&target| case(images(target, filterable_formats(target)), filters(target))),
    )
}

/// A case with integers or stencil indices, which needs a shader.
pub fn integer_case(targets: &[u32]) -> impl Strategy<Value = Case> + use<> {
    let cases = targets.iter().map(|&target| {
        let stencils = [gl::STENCIL_INDEX8, gl::DEPTH24_STENCIL8].into_iter().filter(|_| target != gl::TEXTURE_3D);
        case(images(target, INTEGER_FORMATS.into_iter().chain(stencils).collect()), filters(target))
    });
    prop::strategy::Union::new(cases).prop_map(|case| Case { float_frame: true, ..case })
}

/// The same cases through a shader, with any of its operands and, if `offsets`, mostly with an offset.
pub fn through_shader(cases: impl Strategy<Value = Case>, stage: Stage, offsets: bool) -> impl Strategy<Value = Case> {
    let operands = select(&[Operand::Unused, Operand::Bias, Operand::Level, Operand::GradientScale]);
    // A value that all lanes share takes another path than one for each lane.
    let slopes = prop_oneof![Just([0.0; 2]), prop::array::uniform2(-0.4..0.4f32)];
    let offset = prop::option::weighted(0.7, prop::array::uniform3(-8..8));
    (cases, operands, -1.0..2.0f32, slopes, offset, any::<bool>()).prop_map(
        move |(mut case, operand, mut origin, [along_x, along_y], offset, cancels)| {
            let operand = if has_function(&case, stage, operand) { operand } else { Operand::Unused };
            if operand == Operand::Bias && cancels {
                // Each is beyond the limit, which applies only to their sum.
                case.detail.biases[0] += 30.0;
                origin -= 30.0;
            }
            let takes_offset = offsets && case.images.target != gl::TEXTURE_CUBE_MAP && !is_2d_array_shadow(&case);
            let offset = offset.filter(|_| takes_offset).unwrap_or_default();
            Case { shader: Some(Shader { stage, operand, value: [origin, along_x, along_y], offset }), ..case }
        },
    )
}

fn is_2d_array_shadow(case: &Case) -> bool {
    case.compares() && case.images.target == gl::TEXTURE_2D_ARRAY
}

/// Whether GLSL has such a lookup.
fn has_function(case: &Case, stage: Stage, operand: Operand) -> bool {
    let target = case.images.target;
    let is_cube_shadow = case.compares() && target == gl::TEXTURE_CUBE_MAP;
    match operand {
        Operand::Bias => stage == Stage::Fragment && target != gl::TEXTURE_RECTANGLE && !is_2d_array_shadow(case),
        Operand::Level => target != gl::TEXTURE_RECTANGLE && !is_cube_shadow && !is_2d_array_shadow(case),
        Operand::Unused | Operand::GradientScale => true,
    }
}

/// As [`any_case`], with a repeating 2D texture of bytes whose sides are powers of two.
pub fn tiled_case() -> impl Strategy<Value = Case> {
    let parts = (select(&BYTE_FORMATS), 0..7, 0..7, any::<u64>());
    let images = parts.prop_map(|(format, width, height, seed)| {
        let size = [1usize << width, 1usize << height, 1];
        Images { target: gl::TEXTURE_2D, format, size, border: false, seed }
    });
    case(images, filters(gl::TEXTURE_2D).prop_map(|filters| Filters { wrap: [gl::REPEAT; 3], ..filters }))
}
