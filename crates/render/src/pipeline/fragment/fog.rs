//! Fixed-function fog (3.10).

use std::f32::consts::LOG2_E;

use crate::pipeline::state::{Fog, FogMode, FragmentState};
use simd::{F32, Simd, each};

/// [`Fog`], with all that does not depend on the fragment worked out.
#[derive(Clone, Copy)]
pub struct PreparedFog {
    mode: FogMode,
    /// What the coordinate, its square or its distance from the end is multiplied by.
    scale: f32,
    color: [f32; 4],
    /// Whether the coordinate's absolute value is meant.
    is_distance: bool,
}

impl PreparedFog {
    pub fn new(fog: &Fog, state: &FragmentState, is_distance: bool) -> Self {
        let scale = match fog.mode {
            FogMode::Linear { start, end } if start == end => 1.0,
            FogMode::Linear { start, end } => 1.0 / (end - start),
            FogMode::Exp { density } => -density * LOG2_E,
            FogMode::Exp2 { density } => -density * density * LOG2_E,
        };
        Self { mode: fog.mode, scale, color: fog.color.map(|value| state.clamped(value)), is_distance }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, color: [F32<S>; 4], coordinate: F32<S>) -> [F32<S>; 4] {
        let coordinate = if self.is_distance { coordinate.abs() } else { coordinate };
        let factor = match self.mode {
            FogMode::Linear { end, .. } => (-coordinate + end) * self.scale,
            FogMode::Exp { .. } => (coordinate * self.scale).exp2(),
            FogMode::Exp2 { .. } => (coordinate * coordinate * self.scale).exp2(),
        }
        .saturate();
        let [red, green, blue] = each!(i in 3 => color[i] * factor + factor.one_minus() * self.color[i]);
        [red, green, blue, color[3]]
    }
}
