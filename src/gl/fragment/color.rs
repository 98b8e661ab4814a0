//! The alpha test (4.1.4), blending (4.1.8), logical operations (4.1.10) and ARB_color_buffer_float's clamping.
//!
//! Constant colours are kept as they were given, since whether they are clamped depends on the framebuffer.

use super::saturate;
use crate::gl::prelude::{
    Caps, Context, Dirty, Error, Feature, GLenum, GLuint, Result, Token, Value, ensure, gl, tokens,
};
use image::{Class, Encoding, Plane};
use render::pipeline::{BlendEquation, BlendFactor, BlendFunction, DRAW_BUFFERS, Merge};
use render::sampler::Compare;

tokens!(BlendFactor {
    ZERO => Zero,
    ONE => One,
    SRC_COLOR => SrcColor,
    ONE_MINUS_SRC_COLOR => OneMinusSrcColor,
    DST_COLOR => DstColor,
    ONE_MINUS_DST_COLOR => OneMinusDstColor,
    SRC_ALPHA => SrcAlpha,
    ONE_MINUS_SRC_ALPHA => OneMinusSrcAlpha,
    DST_ALPHA => DstAlpha,
    ONE_MINUS_DST_ALPHA => OneMinusDstAlpha,
    CONSTANT_COLOR => ConstantColor,
    ONE_MINUS_CONSTANT_COLOR => OneMinusConstantColor,
    CONSTANT_ALPHA => ConstantAlpha,
    ONE_MINUS_CONSTANT_ALPHA => OneMinusConstantAlpha,
    SRC_ALPHA_SATURATE => SrcAlphaSaturate,
    SRC1_ALPHA(VERSION_3_3 | ARB_blend_func_extended) => Src1Alpha,
    SRC1_COLOR(VERSION_3_3 | ARB_blend_func_extended) => Src1Color,
    ONE_MINUS_SRC1_COLOR(VERSION_3_3 | ARB_blend_func_extended) => OneMinusSrc1Color,
    ONE_MINUS_SRC1_ALPHA(VERSION_3_3 | ARB_blend_func_extended) => OneMinusSrc1Alpha,
});

tokens!(BlendEquation {
    FUNC_ADD => Add,
    FUNC_SUBTRACT => Subtract,
    FUNC_REVERSE_SUBTRACT => ReverseSubtract,
    MIN => Min,
    MAX => Max,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clamp {
    Never,
    Always,
    FixedOnly,
}

tokens!(Clamp { FALSE => Never, TRUE => Always, FIXED_ONLY_ARB => FixedOnly });

impl Clamp {
    fn applies(self, buffer_is_float: bool) -> bool {
        self == Self::Always || (self == Self::FixedOnly && !buffer_is_float)
    }
}

/// The blend function that changes nothing, which is the initial one.
const REPLACE: BlendFunction =
    BlendFunction { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::Zero };

/// A value for clearing colour buffers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ClearColor {
    Float([f32; 4]),
    /// Signed or unsigned.
    Integer([i64; 4]),
}

impl ClearColor {
    /// As the pipeline takes it, with the bits of integers in the floats.
    pub fn components(self) -> [f32; 4] {
        match self {
            Self::Float(color) => color,
            Self::Integer(color) => color.map(|component| f32::from_bits(component as u32)),
        }
    }
}

/// Our part of the `COLOR_BUFFER_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ColorBufferState {
    pub(super) alpha_test: (Compare, f32),
    /// For colour, then for alpha.
    blend: [BlendFunction; 2],
    blend_color: [f32; 4],
    /// The operation's distance from `CLEAR`, which is also its truth table.
    logic_op: u8,
    /// A bit for each draw buffer that is blended.
    pub blended: u8,
    pub masks: [[bool; 4]; DRAW_BUFFERS],
    index_mask: GLuint,
    pub clear: ClearColor,
    clear_index: f32,
    /// For fragments, then for reading.
    pub(in crate::gl) clamp: [Clamp; 2],
}

impl Default for ColorBufferState {
    fn default() -> Self {
        Self {
            alpha_test: (Compare::Always, 0.0),
            blend: [REPLACE; 2],
            blend_color: [0.0; 4],
            logic_op: (gl::COPY - gl::CLEAR) as u8,
            blended: 0,
            masks: [[true; 4]; DRAW_BUFFERS],
            index_mask: !0,
            clear: ClearColor::Float([0.0; 4]),
            clear_index: 0.0,
            clamp: [Clamp::FixedOnly; 2],
        }
    }
}

impl Context {
    #[gl("AlphaFunc[x]")]
    pub(crate) fn alpha_func(&mut self, function: GLenum, reference: f32) -> Result {
        let test = (self.parse("the function", function)?, reference);
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.alpha_test, test);
        Ok(())
    }

    #[gl("BlendFunc")]
    pub(crate) fn blend_func(&mut self, factors: [GLenum; 2]) -> Result {
        self.blend_func_separate(factors, factors)
    }

    #[gl("BlendFuncSeparate")]
    pub(crate) fn blend_func_separate(&mut self, rgb: [GLenum; 2], alpha: [GLenum; 2]) -> Result {
        let mut blend = self.color_buffer.blend;
        for (function, factors) in blend.iter_mut().zip([rgb, alpha]) {
            (function.source, function.destination) = self.blend_factors(factors)?;
        }
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.blend, blend);
        Ok(())
    }

    fn blend_factors(&self, [source, destination]: [GLenum; 2]) -> Result<(BlendFactor, BlendFactor)> {
        let is_offered = destination != gl::SRC_ALPHA_SATURATE
            || self.has(Feature::VERSION_3_3 | Feature::ARB_blend_func_extended | Feature::ES_3);
        ensure!(is_offered, INVALID_ENUM, "GL_SRC_ALPHA_SATURATE is only a source factor before OpenGL 3.3 and ES 3.0");
        let squares = matches!(source, gl::SRC_COLOR | gl::ONE_MINUS_SRC_COLOR)
            || matches!(destination, gl::DST_COLOR | gl::ONE_MINUS_DST_COLOR);
        const SQUARE: Feature = Feature::VERSION_1_4.or(Feature::NV_blend_square).or(Feature::ES_2);
        ensure!(!squares || self.has(SQUARE), INVALID_ENUM, "a colour as its own factor {}", self.lack_of(SQUARE));
        Ok((self.parse("a source factor", source)?, self.parse("a destination factor", destination)?))
    }

    #[gl("BlendEquation")]
    pub(crate) fn blend_equation(&mut self, mode: GLenum) -> Result {
        self.blend_equation_separate(mode, mode)
    }

    #[gl("BlendEquationSeparate")]
    pub(crate) fn blend_equation_separate(&mut self, rgb: GLenum, alpha: GLenum) -> Result {
        let equations = [self.parse("the equation", rgb)?, self.parse("the equation", alpha)?];
        for (function, equation) in self.color_buffer.blend.iter_mut().zip(equations) {
            self.dirty.update(Dirty::FRAGMENT, &mut function.equation, equation);
        }
        Ok(())
    }

    #[gl("BlendColor")]
    pub(crate) fn blend_color(&mut self, color: [f32; 4]) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.blend_color, color);
    }

    #[gl("LogicOp")]
    pub(crate) fn logic_op(&mut self, operation: GLenum) -> Result {
        if !(gl::CLEAR..=gl::SET).contains(&operation) {
            return Err(Error::bad_enum("the logical operation", operation));
        }
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.logic_op, (operation - gl::CLEAR) as u8);
        Ok(())
    }

    #[gl("ColorMask")]
    pub(crate) fn color_mask(&mut self, mask: [bool; 4]) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.masks, [mask; DRAW_BUFFERS]);
    }

    #[gl("ColorMaski")]
    pub(crate) fn color_mask_indexed(&mut self, index: GLuint, mask: [bool; 4]) -> Result {
        let buffer = self.draw_buffer_number(index)?;
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.masks[buffer], mask);
        Ok(())
    }

    /// Checks the index of a command that acts on one draw buffer.
    pub(in crate::gl) fn draw_buffer_number(&self, index: GLuint) -> Result<usize> {
        let count = self.limits.draw_buffers;
        ensure!((index as usize) < count, INVALID_VALUE, "the index is {index}, but there are {count} draw buffers");
        Ok(index as usize)
    }

    /// Switches blending for the draw buffers that have a bit in `buffers`.
    pub(in crate::gl) fn switch_blending(&mut self, buffers: u8, on: bool) {
        let others = self.color_buffer.blended & !buffers;
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.blended, if on { others | buffers } else { others });
    }

    pub(in crate::gl) fn blends(&self, buffer: usize) -> bool {
        self.color_buffer.blended >> buffer & 1 != 0
    }

    /// Whether blending and colour masks can be set for each draw buffer.
    pub(in crate::gl) fn has_indexed_blending(&self) -> bool {
        self.has(Feature::VERSION_3_0)
    }

    /// The state of a draw buffer, if `pname` is such state.
    pub(in crate::gl) fn draw_buffer_row(&self, pname: GLenum, index: GLuint) -> Option<Result<Value>> {
        let buffer = || self.draw_buffer_number(index);
        match pname {
            _ if !self.has_indexed_blending() => None,
            gl::BLEND => Some(buffer().map(|buffer| Value::boolean(self.blends(buffer)))),
            gl::COLOR_WRITEMASK => Some(buffer().map(|buffer| Value::booleans(&self.color_buffer.masks[buffer]))),
            _ => None,
        }
    }

    #[gl("IndexMask")]
    pub(crate) fn index_mask(&mut self, mask: GLuint) {
        self.color_buffer.index_mask = mask;
    }

    #[gl("ClearColor[x]")]
    pub(crate) fn clear_color(&mut self, color: [f32; 4]) {
        self.color_buffer.clear = ClearColor::Float(color);
    }

    #[gl("ClearColorI{i,ui}EXT")]
    pub(crate) fn clear_color_integer(&mut self, color: [i64; 4]) {
        self.color_buffer.clear = ClearColor::Integer(color);
    }

    #[gl("ClearIndex")]
    pub(crate) fn clear_index(&mut self, index: f32) {
        self.color_buffer.clear_index = index;
    }

    #[gl("ClampColor")]
    pub(crate) fn clamp_color(&mut self, target: GLenum, clamp: GLenum) -> Result {
        let clamp = self.parse("the clamp", clamp)?;
        let place = match target {
            gl::CLAMP_VERTEX_COLOR_ARB => &mut self.lighting.clamp,
            gl::CLAMP_FRAGMENT_COLOR_ARB => &mut self.color_buffer.clamp[0],
            gl::CLAMP_READ_COLOR_ARB => &mut self.color_buffer.clamp[1],
            _ => return Err(Error::bad_enum("the target", target)),
        };
        self.dirty.update(Dirty::VERTEX | Dirty::FRAGMENT, place, clamp);
        Ok(())
    }

    /// Whether a clamp applies with the present draw buffers.
    pub(in crate::gl) fn clamps(&self, clamp: Clamp) -> bool {
        // The core profile has no such clamps. Where the buffers would clamp anyway, doing it early is quicker.
        let is_unbounded = self.draws_any(&[Class::Float, Class::Int, Class::Uint]);
        clamp.applies(is_unbounded || (self.is_core() && self.draws_any(&[Class::Snorm])))
    }

    pub(crate) fn clamps_fragment_color(&self) -> bool {
        self.clamps(self.color_buffer.clamp[0])
    }

    pub(crate) fn clamps_read_color(&self, buffer_is_float: bool) -> bool {
        self.color_buffer.clamp[1].applies(buffer_is_float)
    }

    /// A constant colour as queries return it: clamped when fragment colours are. The core profile, OpenGL ES 3.0 and
    /// EXT_color_buffer_half_float keep it as it was given.
    pub(crate) fn color_value<const N: usize>(&self, color: &[f32; N]) -> Value {
        let is_kept = self.is_core() || self.has(Feature::ES_3 | Feature::EXT_color_buffer_half_float);
        let clamped = !is_kept && self.clamps_fragment_color();
        Value::normalized(&color.map(|value| if clamped { saturate(value.into()) } else { value.into() }))
    }

    pub(super) fn merge(&self) -> Merge {
        let ColorBufferState { blend: [rgb, alpha], blend_color: color, logic_op, .. } = self.color_buffer;
        if self.enabled.contains(Caps::COLOR_LOGIC_OP) {
            Merge::Logic(logic_op)
        } else if self.color_buffer.blended != 0 && [rgb, alpha] != [REPLACE; 2] {
            Merge::Blend { rgb, alpha, color }
        } else {
            Merge::Replace
        }
    }

    /// Blending with a fragment's second colour leaves room for few draw buffers (4.1.8 of OpenGL 3.3).
    pub(in crate::gl) fn check_dual_source(&self, merge: &Merge) -> Result {
        if merge.reads_second_source() {
            let most = self.limits.dual_source_draw_buffers;
            let fits = self.selected_draw_buffers()[most..].iter().all(|&buffer| buffer == gl::NONE);
            ensure!(
                fits,
                INVALID_OPERATION,
                "blending with a second source allows {most} draw buffer, and more are set"
            );
        }
        Ok(())
    }

    /// The fixed functions make no integers. OpenGL 3 leaves the result undefined, but EXT_texture_integer refuses.
    pub(in crate::gl) fn check_integer_drawing(&self) -> Result {
        if !self.has_fragment_shader() && self.is_compatibility() && self.has(Feature::EXT_texture_integer) {
            let holds_integers = self.draws_any(&[Class::Int, Class::Uint]);
            ensure!(!holds_integers, INVALID_OPERATION, "a draw buffer holds integers, which need a fragment shader");
        }
        Ok(())
    }

    /// OpenGL ES blends in 32-bit floats only with EXT_float_blend.
    pub(in crate::gl) fn check_float_blending(&self) -> Result {
        if self.color_buffer.blended != 0 && self.has(Feature::ES_3) && !self.has(Feature::EXT_float_blend) {
            let buffers = self.draw_buffers()?;
            let has_floats = buffers.plane(Plane::Color).any(|color| color.image.format.encoding == Encoding::Float);
            ensure!(!has_floats, INVALID_OPERATION, "blending in 32-bit floats needs GL_EXT_float_blend");
        }
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn color_buffer_rows(&self, pname: GLenum) -> Option<Value> {
        let state = &self.color_buffer;
        let [rgb, alpha] = state.blend;
        Some(match pname {
            gl::ALPHA_TEST_FUNC => Value::token(state.alpha_test.0.token()),
            gl::ALPHA_TEST_REF => self.color_value(&[state.alpha_test.1]),
            gl::BLEND_SRC | gl::BLEND_SRC_RGB => Value::token(rgb.source.token()),
            gl::BLEND_DST | gl::BLEND_DST_RGB => Value::token(rgb.destination.token()),
            gl::BLEND_SRC_ALPHA => Value::token(alpha.source.token()),
            gl::BLEND_DST_ALPHA => Value::token(alpha.destination.token()),
            gl::BLEND_EQUATION => Value::token(rgb.equation.token()),
            gl::BLEND_EQUATION_ALPHA => Value::token(alpha.equation.token()),
            gl::BLEND_COLOR => self.color_value(&state.blend_color),
            gl::LOGIC_OP_MODE => Value::token(gl::CLEAR + GLenum::from(state.logic_op)),
            gl::COLOR_WRITEMASK => Value::booleans(&state.masks[0]),
            gl::INDEX_WRITEMASK => Value::int(state.index_mask),
            gl::COLOR_CLEAR_VALUE => match state.clear {
                ClearColor::Float(color) => self.color_value(&color),
                ClearColor::Integer(color) => Value::doubles(&color.map(|component| component as f64)),
            },
            gl::INDEX_CLEAR_VALUE => Value::float(state.clear_index),
            gl::CLAMP_VERTEX_COLOR_ARB => Value::token(self.lighting.clamp.token()),
            gl::CLAMP_FRAGMENT_COLOR_ARB => Value::token(state.clamp[0].token()),
            gl::CLAMP_READ_COLOR_ARB => Value::token(state.clamp[1].token()),
            _ => return None,
        })
    }
}
