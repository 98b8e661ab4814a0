//! Configurations (EGL 3.4). EGL has no accumulation buffer, and leaves double buffering to the surface.

use std::cmp::Reverse;
use std::ffi::c_void;

use super::*;
use crate::platform::config::Rule::{AtLeast, Exact, Ignore, Mask};
use crate::platform::config::{Config, Criterion, DONT_CARE, Request};
use crate::platform::x11::XID;
use crate::platform::{Attributes, attribute_pairs};
use render::pipeline::MAX_SIZE;

/// Table 3.4.
const CRITERIA: &[Criterion] = &[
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
    // The table's default is OpenGL ES. Mesa's configurations serve both APIs, so OpenGL programs leave this out.
    (RENDERABLE_TYPE, Mask, 0),
    (SURFACE_TYPE, Mask, WINDOW_BIT),
    (TRANSPARENT_TYPE, Exact, NONE),
    (TRANSPARENT_RED_VALUE, Ignore, 0),
    (TRANSPARENT_GREEN_VALUE, Ignore, 0),
    (TRANSPARENT_BLUE_VALUE, Ignore, 0),
    (MAX_PBUFFER_WIDTH, Ignore, 0),
    (MAX_PBUFFER_HEIGHT, Ignore, 0),
    (MAX_PBUFFER_PIXELS, Ignore, 0),
    (NATIVE_VISUAL_ID, Ignore, 0),
    (MATCH_NATIVE_PIXMAP, Ignore, 0),
];

fn is_offered(config: &Config) -> bool {
    config.screen == 0 && config.buffers().double_buffered && config.buffers().accum_bits == 0
}

pub fn find_config(handle: *mut c_void) -> Result<Config> {
    Config::from_handle(handle).filter(is_offered).ok_or(Error::BadConfig)
}

impl Resources {
    /// Table 3.1.
    fn attribute(&self, config: Config, name: i32) -> Option<i32> {
        let (buffers, visual) = (config.buffers(), self.x11.as_ref().map(|(_, visual)| visual));
        Some(match name {
            CONFIG_ID => config.id(),
            BUFFER_SIZE => 24 + config.alpha_bits(),
            RED_SIZE | GREEN_SIZE | BLUE_SIZE => 8,
            ALPHA_SIZE => config.alpha_bits(),
            DEPTH_SIZE => buffers.depth_bits.into(),
            STENCIL_SIZE => buffers.stencil_bits.into(),
            SAMPLE_BUFFERS => buffers.multisample.into(),
            SAMPLES => config.samples(),
            COLOR_BUFFER_TYPE => RGB_BUFFER,
            CONFIG_CAVEAT | TRANSPARENT_TYPE => NONE,
            CONFORMANT | RENDERABLE_TYPE => OPENGL_BIT,
            SURFACE_TYPE => PBUFFER_BIT | SWAP_BEHAVIOR_PRESERVED_BIT | visual.map_or(0, |_| WINDOW_BIT | PIXMAP_BIT),
            NATIVE_RENDERABLE => visual.is_some().into(),
            NATIVE_VISUAL_ID => visual.map_or(0, |visual| visual.id as i32),
            NATIVE_VISUAL_TYPE => visual.map_or(NONE, |_| x11_dl::xlib::TrueColor),
            MAX_SWAP_INTERVAL => 1,
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            MATCH_NATIVE_PIXMAP => return None,
            _ => return CRITERIA.iter().any(|criterion| criterion.0 == name).then_some(0),
        })
    }

    /// The configurations that match, the best first (3.4.1.2).
    fn choose(&self, attributes: impl Attributes) -> Result<Vec<*mut c_void>> {
        let mut given = Vec::new();
        for (name, value) in attributes {
            ensure(CRITERIA.iter().any(|criterion| criterion.0 == name), Error::BadAttribute)?;
            given.push((name, value));
            let is_in_range = match name {
                LEVEL | MATCH_NATIVE_PIXMAP => value != DONT_CARE,
                _ if value == DONT_CARE => true,
                BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA | NATIVE_RENDERABLE => matches!(value, 0 | 1),
                COLOR_BUFFER_TYPE => matches!(value, RGB_BUFFER | LUMINANCE_BUFFER),
                CONFIG_CAVEAT => matches!(value, NONE | SLOW_CONFIG | NON_CONFORMANT_CONFIG),
                TRANSPARENT_TYPE => matches!(value, NONE | TRANSPARENT_RGB),
                _ => value >= 0,
            };
            ensure(is_in_range, Error::BadAttribute)?;
            if name == MATCH_NATIVE_PIXMAP && value != NONE {
                self.x_target(value as XID, true)?;
            }
        }
        let request = Request::new(CRITERIA, given).ok_or(Error::BadAttribute)?;
        let matching = |config: &Config| request.accepts(CONFIG_ID, |name| self.attribute(*config, name));
        let mut configs: Vec<_> = Config::all(0).filter(is_offered).filter(matching).collect();
        configs.sort_by_cached_key(|&config| {
            let value = |name| self.attribute(config, name).unwrap_or(0);
            let wanted_bits = request.wanted_sum([RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE], value);
            (Reverse(wanted_bits), [BUFFER_SIZE, SAMPLES, DEPTH_SIZE, STENCIL_SIZE].map(value))
        });
        Ok(configs.into_iter().map(Config::handle).collect())
    }
}

pub unsafe extern "C" fn eglGetConfigs(
    display: *mut Display,
    list: *mut *mut c_void,
    room: i32,
    count: *mut i32,
) -> Boolean {
    boolean_entry(|| {
        resources(display)?;
        let handles: Vec<_> = Config::all(0).filter(is_offered).map(Config::handle).collect();
        // SAFETY: see the EGL module.
        unsafe { answer_list(&handles, list, room, count) }
    })
}

pub unsafe extern "C" fn eglChooseConfig(
    display: *mut Display,
    attributes: *const i32,
    list: *mut *mut c_void,
    room: i32,
    count: *mut i32,
) -> Boolean {
    // SAFETY: see the EGL module.
    boolean_entry(|| unsafe {
        answer_list(&resources(display)?.choose(attribute_pairs(attributes, NONE))?, list, room, count)
    })
}

pub unsafe extern "C" fn eglGetConfigAttrib(
    display: *mut Display,
    config: *mut c_void,
    name: i32,
    value: *mut i32,
) -> Boolean {
    boolean_entry(|| {
        let found = resources(display)?.attribute(find_config(config)?, name).ok_or(Error::BadAttribute)?;
        // SAFETY: see the EGL module.
        unsafe { answer(value, found) }
    })
}
