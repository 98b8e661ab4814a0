//! Fog (3.10).

use super::prelude::{Context, Dirty, Error, GLenum, Params, Result, Token, Value, ensure, gl, tokens};
use render::pipeline::{Fog, FogMode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Equation {
    Linear,
    Exp,
    Exp2,
}

tokens!(Equation { LINEAR => Linear, EXP => Exp, EXP2 => Exp2 });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Distance {
    FragmentDepth,
    Coordinate,
}

tokens!(Distance { FRAGMENT_DEPTH => FragmentDepth, FOG_COORD => Coordinate });

/// The `FOG_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FogState {
    equation: Equation,
    distance: Distance,
    density: f32,
    start: f32,
    end: f32,
    /// Clamped when it is used or read (ARB_color_buffer_float).
    pub color: [f32; 4],
    index: f32,
}

impl Default for FogState {
    fn default() -> Self {
        let equation = Equation::Exp;
        let distance = Distance::FragmentDepth;
        Self { equation, distance, density: 1.0, start: 0.0, end: 1.0, color: [0.0; 4], index: 0.0 }
    }
}

impl FogState {
    pub fn uses_coordinate(&self) -> bool {
        self.distance == Distance::Coordinate
    }

    /// As shaders read them: density, start, end and scale. The scale of an empty range is infinite.
    pub fn parameters(&self) -> [f32; 4] {
        let scale = 1.0 / (self.end - self.start);
        [self.density, self.start, self.end, scale]
    }

    pub fn pipeline_fog(&self) -> Fog {
        let Self { density, start, end, color, .. } = *self;
        let mode = match self.equation {
            Equation::Linear => FogMode::Linear { start, end },
            Equation::Exp => FogMode::Exp { density },
            Equation::Exp2 => FogMode::Exp2 { density },
        };
        Fog { mode, color }
    }
}

impl Context {
    #[gl("Fog{i,x,f}[v]")]
    pub(crate) fn set_fog(&mut self, pname: GLenum, params: Params) -> Result {
        let mut fog = self.fog;
        let value = params.float();
        match pname {
            gl::FOG_MODE => fog.equation = self.parse("the fog mode", params.token())?,
            gl::FOG_COORD_SRC => fog.distance = self.parse("the fog source", params.token())?,
            gl::FOG_DENSITY => {
                ensure!(value >= 0.0, INVALID_VALUE, "the density is {value}, but must be at least 0");
                fog.density = value;
            }
            gl::FOG_START => fog.start = value,
            gl::FOG_END => fog.end = value,
            gl::FOG_COLOR => fog.color = params.color()?,
            gl::FOG_INDEX => fog.index = value,
            _ => return Err(Error::bad_enum("a fog parameter", pname)),
        }
        self.dirty.update(Dirty::VERTEX | Dirty::FRAGMENT, &mut self.fog, fog);
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn fog_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::FOG_MODE => Value::token(self.fog.equation.token()),
            gl::FOG_COORD_SRC => Value::token(self.fog.distance.token()),
            gl::FOG_DENSITY => Value::float(self.fog.density),
            gl::FOG_START => Value::float(self.fog.start),
            gl::FOG_END => Value::float(self.fog.end),
            gl::FOG_COLOR => self.color_value(&self.fog.color),
            gl::FOG_INDEX => Value::float(self.fog.index),
            _ => return None,
        })
    }
}
