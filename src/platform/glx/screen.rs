//! The configurations and visuals of a screen, and choosing among them (GLX 3.3.3 and 3.4.1).
//!
//! We cannot add visuals to the server, so our configurations are dealt out over those it has, until each visual has
//! one. A server without GLX has too few to go round, and there a visual means the configuration that it was last
//! handed out for.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ffi::c_int;

use x11_dl::glx::*;

use crate::platform::Attributes;
use crate::platform::config::Rule::{AtLeast, Exact, Ignore, Mask};
use crate::platform::config::{self, Config, Criterion, DONT_CARE, Request};
use crate::platform::x11::Visual;
use render::pipeline::MAX_SIZE;
use system::ProcessMutex;

/// Toolkits pass this without looking for its extension. It would change the pixels, so it is not ignored.
const GLX_FLOAT_COMPONENTS_NV: c_int = 0x20B0;
const GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB: c_int = 0x20B2;

const COLOR_SIZES: [c_int; 4] = [GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE];
const ACCUM_SIZES: [c_int; 4] = [GLX_ACCUM_RED_SIZE, GLX_ACCUM_GREEN_SIZE, GLX_ACCUM_BLUE_SIZE, GLX_ACCUM_ALPHA_SIZE];

/// Table 3.4.
const CRITERIA: &[Criterion] = &[
    (GLX_FBCONFIG_ID, Exact, DONT_CARE),
    (GLX_BUFFER_SIZE, AtLeast, 0),
    (GLX_LEVEL, Exact, 0),
    (GLX_DOUBLEBUFFER, Exact, DONT_CARE),
    (GLX_STEREO, Exact, 0),
    (GLX_AUX_BUFFERS, AtLeast, 0),
    (GLX_RED_SIZE, AtLeast, 0),
    (GLX_GREEN_SIZE, AtLeast, 0),
    (GLX_BLUE_SIZE, AtLeast, 0),
    (GLX_ALPHA_SIZE, AtLeast, 0),
    (GLX_DEPTH_SIZE, AtLeast, 0),
    (GLX_STENCIL_SIZE, AtLeast, 0),
    (GLX_ACCUM_RED_SIZE, AtLeast, 0),
    (GLX_ACCUM_GREEN_SIZE, AtLeast, 0),
    (GLX_ACCUM_BLUE_SIZE, AtLeast, 0),
    (GLX_ACCUM_ALPHA_SIZE, AtLeast, 0),
    (GLX_SAMPLE_BUFFERS, AtLeast, 0),
    (GLX_SAMPLES, AtLeast, 0),
    (GLX_RENDER_TYPE, Mask, GLX_RGBA_BIT),
    (GLX_DRAWABLE_TYPE, Mask, GLX_WINDOW_BIT),
    (GLX_X_RENDERABLE, Exact, DONT_CARE),
    (GLX_X_VISUAL_TYPE, Exact, DONT_CARE),
    (GLX_CONFIG_CAVEAT, Exact, DONT_CARE),
    (GLX_TRANSPARENT_TYPE, Exact, GLX_NONE),
    (GLX_TRANSPARENT_INDEX_VALUE, Ignore, 0),
    (GLX_TRANSPARENT_RED_VALUE, Ignore, 0),
    (GLX_TRANSPARENT_GREEN_VALUE, Ignore, 0),
    (GLX_TRANSPARENT_BLUE_VALUE, Ignore, 0),
    (GLX_TRANSPARENT_ALPHA_VALUE, Ignore, 0),
    (GLX_MAX_PBUFFER_WIDTH, Ignore, 0),
    (GLX_MAX_PBUFFER_HEIGHT, Ignore, 0),
    (GLX_MAX_PBUFFER_PIXELS, Ignore, 0),
    (GLX_VISUAL_ID, Ignore, 0),
    (GLX_SCREEN, Ignore, 0),
    (GLX_USE_GL, Ignore, 0),
    (GLX_RGBA, Ignore, 0),
    (GLX_FLOAT_COMPONENTS_NV, AtLeast, 0),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, Exact, DONT_CARE),
];

/// A `GLXFBConfig`.
#[derive(Clone, Copy)]
pub struct FbConfig {
    pub config: Config,
    /// Without one, it serves only pbuffers.
    pub visual: Option<Visual>,
}

pub struct Screen {
    /// In the order of their identifiers, which puts opaque visuals before those with alpha.
    configs: Vec<FbConfig>,
    /// The configuration that each visual was last handed out for.
    handed_out: ProcessMutex<BTreeMap<u32, FbConfig>>,
}

impl Screen {
    pub fn new(number: usize, visuals: &[Visual]) -> Self {
        let mut configs = Vec::new();
        if visuals.is_empty() {
            configs.extend(Config::round(number, 0).map(|config| FbConfig { config, visual: None }));
        }
        let mut rest = visuals.to_vec();
        let mut rounds = 0..;
        while let Some(&first) = rest.first() {
            let alike: Vec<_> = rest.extract_if(.., |visual| visual.is_like(&first)).collect();
            configs.extend(deal(number, &alike, &mut rounds));
        }
        Self { configs, handed_out: Default::default() }
    }

    /// All that the user's limits allow.
    pub fn configs(&self) -> impl Iterator<Item = FbConfig> {
        let is_allowed = config::allowed();
        self.configs.iter().copied().filter(move |known| is_allowed(known.config))
    }

    pub fn find(&self, config: Config) -> Option<FbConfig> {
        self.configs.iter().copied().find(|known| known.config == config)
    }

    /// `None` if the visual does not support OpenGL.
    pub fn config_of_visual(&self, id: u32) -> Option<FbConfig> {
        let handed_out = self.handed_out.lock().get(&id).copied();
        handed_out.or_else(|| self.configs().find(|known| known.visual.is_some_and(|visual| visual.id == id)))
    }

    pub fn hand_out_visual(&self, config: FbConfig) -> Option<Visual> {
        config.visual.inspect(|visual| _ = self.handed_out.lock().insert(visual.id, config))
    }

    /// The configurations that match, the best first.
    pub fn choose(&self, attributes: impl Attributes) -> Vec<FbConfig> {
        let mut request = Request::new(CRITERIA, attributes);
        if request.wanted(GLX_DRAWABLE_TYPE) & GLX_WINDOW_BIT == 0 {
            request.set(GLX_X_VISUAL_TYPE, DONT_CARE);
        }
        // Programs write X's `None` for `GLX_NONE`, and Mesa lets them.
        if request.wanted(GLX_TRANSPARENT_TYPE) == 0 {
            request.set(GLX_TRANSPARENT_TYPE, GLX_NONE);
        }
        let matching = |config: &FbConfig| request.accepts(GLX_FBCONFIG_ID, |name| config.attribute(name));
        let mut configs: Vec<_> = self.configs().filter(matching).collect();
        configs.sort_by_cached_key(|config| {
            let value = |name| config.attribute(name).unwrap_or(0);
            (
                value(GLX_CONFIG_CAVEAT),
                Reverse(request.wanted_sum(COLOR_SIZES, value)),
                [GLX_BUFFER_SIZE, GLX_DOUBLEBUFFER, GLX_SAMPLES].map(value),
                // No depth buffer comes first, and then the deepest.
                (value(GLX_DEPTH_SIZE) != 0, Reverse(value(GLX_DEPTH_SIZE))),
                value(GLX_STENCIL_SIZE),
                Reverse(request.wanted_sum(ACCUM_SIZES, value)),
                value(GLX_X_VISUAL_TYPE),
            )
        });
        configs
    }
}

/// Pairs visuals that are alike with configurations, until each visual and each combination of buffers has had a turn.
fn deal(screen: usize, visuals: &[Visual], rounds: &mut impl Iterator<Item = usize>) -> Vec<FbConfig> {
    let suits = |config: &Config| config.alpha_bits() > 0 || !visuals[0].has_alpha();
    let combinations = Config::round(screen, 0).filter(suits).count();
    let rounds = rounds.take(visuals.len().div_ceil(combinations.max(1)));
    let configs: Vec<_> = rounds.flat_map(|round| Config::round(screen, round)).filter(suits).collect();
    // The first visual is the default one, whose meaning should not change, so it is shared only if it is the only one.
    let shared = visuals[usize::from(visuals.len() > 1)..].iter().rev().cycle();
    let pairs = configs.into_iter().zip(visuals.iter().chain(shared)).take(combinations.max(visuals.len()));
    pairs.map(|(config, &visual)| FbConfig { config, visual: Some(visual) }).collect()
}

impl FbConfig {
    /// Tables 3.1 and 3.7.
    pub fn attribute(&self, name: c_int) -> Option<c_int> {
        let Self { config, visual } = *self;
        let buffers = config.buffers();
        Some(match name {
            GLX_FBCONFIG_ID => config.id(),
            GLX_SCREEN => config.screen as c_int,
            GLX_USE_GL | GLX_RGBA => 1,
            GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB => config.is_srgb_capable().into(),
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_BUFFER_SIZE => config.color_bits(),
            GLX_RED_SIZE | GLX_GREEN_SIZE | GLX_BLUE_SIZE => 8,
            GLX_ALPHA_SIZE => config.alpha_bits(),
            GLX_DOUBLEBUFFER => buffers.double_buffered.into(),
            GLX_DEPTH_SIZE => buffers.depth_bits.into(),
            GLX_STENCIL_SIZE => buffers.stencil_bits.into(),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => buffers.accum_bits.into(),
            GLX_SAMPLE_BUFFERS => buffers.multisample.into(),
            GLX_SAMPLES => config.samples(),
            GLX_DRAWABLE_TYPE if visual.is_some() => GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
            GLX_DRAWABLE_TYPE => GLX_PBUFFER_BIT,
            GLX_X_RENDERABLE => visual.is_some().into(),
            GLX_X_VISUAL_TYPE if visual.is_some_and(|visual| visual.is_direct_color) => GLX_DIRECT_COLOR,
            GLX_X_VISUAL_TYPE if visual.is_some() => GLX_TRUE_COLOR,
            // The caveat keeps these last, so that only a program that needs 32 bits gets them.
            GLX_CONFIG_CAVEAT if buffers.depth_bits == 32 => GLX_SLOW_CONFIG,
            GLX_VISUAL_ID => visual.map_or(0, |visual| visual.id as c_int),
            GLX_X_VISUAL_TYPE | GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE as c_int,
            GLX_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as c_int,
            _ => return CRITERIA.iter().any(|criterion| criterion.0 == name).then_some(0),
        })
    }
}
