//! The per-fragment operations (4.1), the write masks (4.2.2) and the clear values (4.2.3).

mod color;
mod depth_stencil;
mod multisample;

pub(super) use color::{Clamp, ClearColor, ColorBufferState};
pub(super) use depth_stencil::{DepthState, StencilState};

use super::prelude::{Caps, Context, tokens};
use render::pipeline::FragmentState;
use render::sampler::Compare;

tokens!(Compare {
    NEVER => Never,
    LESS => Less,
    EQUAL => Equal,
    LEQUAL => LessEqual,
    GREATER => Greater,
    NOTEQUAL => NotEqual,
    GEQUAL => GreaterEqual,
    ALWAYS => Always,
});

/// Clamps to 0 to 1, with NaN as 0.
pub(super) fn saturate(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

impl Context {
    pub(super) fn fragment_state(&self) -> FragmentState {
        let on = |cap| self.enabled.contains(cap);
        FragmentState {
            color_sum: self.sums_colors(),
            fog: on(Caps::FOG).then(|| self.fog.pipeline_fog()),
            clamp_color: self.clamps_fragment_color(),
            alpha_to_coverage: on(Caps::SAMPLE_ALPHA_TO_COVERAGE),
            alpha_to_one: on(Caps::SAMPLE_ALPHA_TO_ONE),
            sample_coverage: on(Caps::SAMPLE_COVERAGE).then_some(self.sample_coverage),
            alpha_test: on(Caps::ALPHA_TEST).then_some(self.color_buffer.alpha_test),
            stencil: on(Caps::STENCIL_TEST).then(|| self.stencil_faces()),
            depth: on(Caps::DEPTH_TEST).then(|| self.depth.test()),
            merge: self.merge(),
            sample_mask: FragmentState::ALL_SAMPLES & if on(Caps::SAMPLE_MASK) { self.sample_mask as u8 } else { !0 },
            blended: self.color_buffer.blended,
            color_masks: self.color_buffer.masks,
        }
    }
}
