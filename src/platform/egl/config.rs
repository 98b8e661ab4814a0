//! Configurations (EGL 3.4). EGL has no accumulation buffer, and leaves double buffering and sRGB to the surface.

use std::sync::Arc;

use super::error::{Error, Result, ensure};
use super::tokens::*;
use crate::platform::config::Rule::{AtLeast, Exact, Ignore, Mask};
use crate::platform::config::{Config, Criterion, DONT_CARE};
use crate::platform::environment_settings;
use crate::platform::request::serves_es;
use crate::platform::x11::{self, Connection, Visual};
use render::pipeline::MAX_SIZE;

/// Table 3.4.
pub const CRITERIA: &[Criterion] = &[
    (CONFIG_ID, Exact, DONT_CARE),
    (BUFFER_SIZE, AtLeast, 0),
    (RED_SIZE, AtLeast, 0),
    (GREEN_SIZE, AtLeast, 0),
    (BLUE_SIZE, AtLeast, 0),
    (LUMINANCE_SIZE, AtLeast, 0),
    (ALPHA_SIZE, AtLeast, 0),
    (ALPHA_MASK_SIZE, AtLeast, 0),
    (DEPTH_SIZE, AtLeast, 0),
    (STENCIL_SIZE, AtLeast, 0),
    (SAMPLE_BUFFERS, AtLeast, 0),
    (SAMPLES, AtLeast, 0),
    (BIND_TO_TEXTURE_RGB, Exact, DONT_CARE),
    (BIND_TO_TEXTURE_RGBA, Exact, DONT_CARE),
    (COLOR_BUFFER_TYPE, Exact, RGB_BUFFER),
    (CONFIG_CAVEAT, Exact, DONT_CARE),
    (CONFORMANT, Mask, 0),
    (LEVEL, Exact, 0),
    (MAX_SWAP_INTERVAL, Exact, DONT_CARE),
    (MIN_SWAP_INTERVAL, Exact, DONT_CARE),
    (NATIVE_RENDERABLE, Exact, DONT_CARE),
    (NATIVE_VISUAL_TYPE, Exact, DONT_CARE),
    // The table's default is OpenGL ES 1. OpenGL programs leave this out, and the settings may allow only their API.
    (RENDERABLE_TYPE, Mask, 0),
    (SURFACE_TYPE, Mask, WINDOW_BIT),
    (TRANSPARENT_TYPE, Exact, NONE),
    (TRANSPARENT_RED_VALUE, Exact, DONT_CARE),
    (TRANSPARENT_GREEN_VALUE, Exact, DONT_CARE),
    (TRANSPARENT_BLUE_VALUE, Exact, DONT_CARE),
    (MAX_PBUFFER_WIDTH, Ignore, 0),
    (MAX_PBUFFER_HEIGHT, Ignore, 0),
    (MAX_PBUFFER_PIXELS, Ignore, 0),
    (NATIVE_VISUAL_ID, Ignore, 0),
    (MATCH_NATIVE_PIXMAP, Ignore, NONE),
    // Programs pass these without looking for their extensions, which Mesa always has.
    (COLOR_COMPONENT_TYPE_EXT, Exact, COLOR_COMPONENT_TYPE_FIXED_EXT),
    (Y_INVERTED_NOK, Ignore, 0),
];

/// The bits of the APIs that the user's settings allow at this moment.
pub fn renderable_types() -> i32 {
    let settings = environment_settings();
    let es_bits = [((1, 0), OPENGL_ES_BIT), ((2, 0), OPENGL_ES2_BIT), ((3, 0), OPENGL_ES3_BIT)];
    let allowed = es_bits.into_iter().filter(|&(version, _)| serves_es(&settings, version));
    allowed.fold(OPENGL_BIT, |bits, (_, bit)| bits | bit)
}

/// A screen with a visual that we can draw to.
pub struct XScreen {
    pub connection: Arc<Connection>,
    pub number: usize,
}

#[derive(Clone, Copy)]
pub struct EglConfig {
    pub config: Config,
    /// Without one, it serves only pbuffers.
    visual: Option<Visual>,
}

impl EglConfig {
    /// Each combination of buffers on the screen's usual visual, and then those with alpha on a visual that has it too.
    pub fn all(screen: Option<&XScreen>) -> Vec<Self> {
        let visuals = screen.map_or(&[][..], |screen| &screen.connection.setup.screens[screen.number].visuals);
        let usual = visuals.first().copied();
        let transparent = visuals.iter().copied().find(Visual::has_alpha).filter(|&visual| Some(visual) != usual);
        let round = |round, visual| Config::round(0, round).map(move |config| Self { config, visual });
        let extra = round(1, transparent).filter(|extra| extra.visual.is_some() && extra.config.alpha_bits() > 0);
        let is_offered = |known: &Self| {
            let buffers = known.config.buffers();
            buffers.double_buffered && buffers.accum_bits == 0 && known.config.is_srgb_capable()
        };
        round(0, usual).chain(extra).filter(is_offered).collect()
    }

    /// A pixmap has the depth of the visual, or of the colour buffer.
    pub fn suits_pixmap(&self, pixmap: &x11::Drawable) -> bool {
        self.visual.zip(pixmap.visual).is_some_and(|(ours, theirs)| {
            let has_depth = theirs.depth == ours.depth || i32::from(theirs.depth) == self.config.color_bits();
            theirs.screen == ours.screen && has_depth
        })
    }

    /// Table 3.1. All configurations have the same [`renderable_types`].
    pub fn attribute(&self, name: i32, renderable_types: i32) -> Option<i32> {
        let Self { config, visual } = *self;
        let buffers = config.buffers();
        Some(match name {
            CONFIG_ID => config.id(),
            BUFFER_SIZE => config.color_bits(),
            RED_SIZE | GREEN_SIZE | BLUE_SIZE => 8,
            ALPHA_SIZE => config.alpha_bits(),
            DEPTH_SIZE => buffers.depth_bits.into(),
            STENCIL_SIZE => buffers.stencil_bits.into(),
            SAMPLE_BUFFERS => buffers.multisample.into(),
            SAMPLES => config.samples(),
            COLOR_BUFFER_TYPE => RGB_BUFFER,
            CONFIG_CAVEAT | TRANSPARENT_TYPE => NONE,
            CONFORMANT | RENDERABLE_TYPE => renderable_types,
            SURFACE_TYPE => PBUFFER_BIT | SWAP_BEHAVIOR_PRESERVED_BIT | visual.map_or(0, |_| WINDOW_BIT | PIXMAP_BIT),
            NATIVE_RENDERABLE => visual.is_some().into(),
            NATIVE_VISUAL_ID => visual.map_or(0, |visual| visual.id as i32),
            NATIVE_VISUAL_TYPE if visual.is_some_and(|visual| visual.is_direct_color) => x11_dl::xlib::DirectColor,
            NATIVE_VISUAL_TYPE => visual.map_or(NONE, |_| x11_dl::xlib::TrueColor),
            COLOR_COMPONENT_TYPE_EXT => COLOR_COMPONENT_TYPE_FIXED_EXT,
            MAX_SWAP_INTERVAL | BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA => 1,
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            MATCH_NATIVE_PIXMAP => return None,
            _ => return CRITERIA.iter().any(|criterion| criterion.0 == name).then_some(0),
        })
    }
}

pub fn check_criterion(name: i32, value: i32) -> Result {
    let is_in_range = match name {
        _ if CRITERIA.iter().all(|criterion| criterion.0 != name) => false,
        LEVEL | MATCH_NATIVE_PIXMAP => value != DONT_CARE,
        _ if value == DONT_CARE => true,
        BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA | NATIVE_RENDERABLE => matches!(value, 0 | 1),
        COLOR_BUFFER_TYPE => matches!(value, RGB_BUFFER | LUMINANCE_BUFFER),
        CONFIG_CAVEAT => matches!(value, NONE | SLOW_CONFIG | NON_CONFORMANT_CONFIG),
        TRANSPARENT_TYPE => matches!(value, NONE | TRANSPARENT_RGB),
        MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT | MAX_PBUFFER_PIXELS | NATIVE_VISUAL_ID => true,
        _ => value >= 0,
    };
    ensure(is_in_range, Error::BadAttribute)
}
