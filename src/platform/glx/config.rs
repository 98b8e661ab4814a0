//! Configurations and visuals (GLX 3.3.3 and 3.4.2).
//!
//! We cannot add visuals to the server, so our configurations are dealt out over those it has. A server without GLX
//! has too few to go round, and there a visual means the configuration that it was last handed out for.

use std::cmp::Reverse;
use std::ffi::{c_int, c_void};
use std::ptr;

use x11_dl::glx::*;
use x11_dl::xlib::{Success, XVisualInfo};

use super::display::{Error, GlxDisplay, Opcode, entry};
use crate::platform::config::Rule::{AtLeast, Exact, Ignore, Mask};
use crate::platform::config::{Config, Criterion, DONT_CARE, Request};
use crate::platform::x11::{Display, Visual, VisualID};
use crate::platform::{Attributes, attribute_pairs, store};
use render::pipeline::MAX_SIZE;

/// Toolkits pass it without looking for its extension.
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
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, AtLeast, 0),
];

impl GlxDisplay {
    fn configs(&self, screen: c_int) -> impl Iterator<Item = Config> {
        usize::try_from(screen).ok().filter(|&screen| screen < self.visuals.len()).into_iter().flat_map(Config::all)
    }

    pub fn config(&self, handle: *mut c_void) -> Result<Config, Error> {
        Config::from_handle(handle).filter(|config| config.screen < self.visuals.len()).ok_or(Error::GlxBadFbConfig)
    }

    /// The visuals that configurations are dealt out over.
    fn dealt_visuals(&self, screen: usize) -> impl Iterator<Item = &Visual> + Clone {
        let visuals = &self.visuals[screen];
        visuals.iter().filter(|visual| visual.depth == visuals[0].depth)
    }

    pub fn visual_of(&self, config: Config) -> Option<Visual> {
        self.dealt_visuals(config.screen).cycle().nth(config.index).copied()
    }

    /// `None` if we cannot draw to the visual.
    pub fn config_of(&self, screen: usize, id: VisualID) -> Option<Config> {
        self.visuals.get(screen)?.iter().find(|visual| visual.id == id)?;
        self.chosen.lock().get(&id).copied().or_else(|| {
            let place = self.dealt_visuals(screen).position(|visual| visual.id == id);
            Config::all(screen).nth(place.unwrap_or(0)).or(Config::all(screen).next())
        })
    }

    /// # Safety
    /// `info` is null or readable.
    pub unsafe fn config_of_info(&self, info: *const XVisualInfo) -> Option<Config> {
        // SAFETY: the caller's promise.
        unsafe { info.as_ref() }.and_then(|info| self.config_of(info.screen as usize, info.visualid))
    }

    fn hand_out_visual(&self, config: Config) -> Option<*mut XVisualInfo> {
        let visual = self.visual_of(config)?;
        self.chosen.lock().insert(visual.id, config);
        self.connection.visual_info(visual)
    }

    /// Tables 3.1 and 3.7.
    fn attribute(&self, config: Config, name: c_int) -> Option<c_int> {
        let (buffers, has_visual) = (config.buffers(), !self.visuals[config.screen].is_empty());
        Some(match name {
            GLX_FBCONFIG_ID => config.id(),
            GLX_SCREEN => config.screen as c_int,
            GLX_USE_GL | GLX_RGBA => 1,
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_BUFFER_SIZE => 24 + config.alpha_bits(),
            GLX_RED_SIZE | GLX_GREEN_SIZE | GLX_BLUE_SIZE => 8,
            GLX_ALPHA_SIZE => config.alpha_bits(),
            GLX_DOUBLEBUFFER => buffers.double_buffered.into(),
            GLX_DEPTH_SIZE => buffers.depth_bits.into(),
            GLX_STENCIL_SIZE => buffers.stencil_bits.into(),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => buffers.accum_bits.into(),
            GLX_SAMPLE_BUFFERS => buffers.multisample.into(),
            GLX_SAMPLES => config.samples(),
            GLX_DRAWABLE_TYPE if has_visual => GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
            GLX_DRAWABLE_TYPE => GLX_PBUFFER_BIT,
            GLX_X_RENDERABLE => has_visual.into(),
            GLX_X_VISUAL_TYPE if has_visual => GLX_TRUE_COLOR,
            GLX_VISUAL_ID => self.visual_of(config).map_or(0, |visual| visual.id as c_int),
            GLX_X_VISUAL_TYPE | GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE as c_int,
            GLX_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as c_int,
            _ => return CRITERIA.iter().any(|criterion| criterion.0 == name).then_some(0),
        })
    }

    /// The configurations that match, the best first.
    fn choose(&self, screen: c_int, attributes: impl Attributes) -> Vec<Config> {
        let Some(request) = Request::new(CRITERIA, attributes) else { return Vec::new() };
        let matching = |config: &Config| request.accepts(GLX_FBCONFIG_ID, |name| self.attribute(*config, name));
        let mut configs: Vec<_> = self.configs(screen).filter(matching).collect();
        configs.sort_by_cached_key(|&config| {
            let value = |name| self.attribute(config, name).unwrap_or(0);
            (
                Reverse(request.wanted_sum(COLOR_SIZES, value)),
                [GLX_BUFFER_SIZE, GLX_DOUBLEBUFFER, GLX_SAMPLES].map(value),
                // No depth buffer comes first, and then the deepest.
                (value(GLX_DEPTH_SIZE) != 0, Reverse(value(GLX_DEPTH_SIZE))),
                value(GLX_STENCIL_SIZE),
                Reverse(request.wanted_sum(ACCUM_SIZES, value)),
            )
        });
        configs
    }

    /// # Safety
    /// `value` is null or writable.
    unsafe fn answer(&self, config: Config, name: c_int, value: *mut c_int) -> c_int {
        // SAFETY: the caller's promise.
        self.attribute(config, name)
            .map(|answer| unsafe { store(value, answer) })
            .map_or(GLX_BAD_ATTRIBUTE, |()| Success.into())
    }
}

/// Returns a list of handles, which the program frees with `XFree`.
unsafe fn list_configs(
    display: *mut Display,
    count: *mut c_int,
    select: impl FnOnce(&GlxDisplay) -> Vec<Config>,
) -> *mut *mut c_void {
    // SAFETY: see the GLX module. The list has room for every handle.
    unsafe {
        let configs = entry(display, Opcode::GetFbConfigs, Vec::new(), |display| Ok(select(display)));
        let list = if configs.is_empty() { ptr::null_mut() } else { libc::calloc(configs.len(), size_of::<usize>()) };
        let (list, length) = (list.cast::<*mut c_void>(), if list.is_null() { 0 } else { configs.len() });
        (0..length).for_each(|index| list.add(index).write(configs[index].handle()));
        store(count, length as c_int);
        list
    }
}

pub unsafe extern "C" fn glXGetFBConfigs(display: *mut Display, screen: c_int, count: *mut c_int) -> *mut *mut c_void {
    // SAFETY: see the GLX module.
    unsafe { list_configs(display, count, |display| display.configs(screen).collect()) }
}

pub unsafe extern "C" fn glXChooseFBConfig(
    display: *mut Display,
    screen: c_int,
    attributes: *const c_int,
    count: *mut c_int,
) -> *mut *mut c_void {
    // SAFETY: see the GLX module.
    unsafe {
        if attributes.is_null() {
            return glXGetFBConfigs(display, screen, count);
        }
        list_configs(display, count, |display| display.choose(screen, attribute_pairs(attributes, 0)))
    }
}

pub unsafe extern "C" fn glXGetFBConfigAttrib(
    display: *mut Display,
    config: *mut c_void,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::GetFbConfigs, GLX_BAD_VISUAL, |display| {
            Ok(display.answer(display.config(config)?, name, value))
        })
    }
}

pub unsafe extern "C" fn glXGetVisualFromFBConfig(display: *mut Display, config: *mut c_void) -> *mut XVisualInfo {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::GetFbConfigs, None, |display| Ok(display.hand_out_visual(display.config(config)?)))
    }
    .unwrap_or(ptr::null_mut())
}

/// In this older list, a Boolean attribute has no value, and is false unless it is present.
pub unsafe extern "C" fn glXChooseVisual(
    display: *mut Display,
    screen: c_int,
    mut list: *const c_int,
) -> *mut XVisualInfo {
    let mut attributes = vec![(GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT), (GLX_DOUBLEBUFFER, 0)];
    // SAFETY: see the GLX module. Nothing is read past the end of the list.
    unsafe {
        while let Some(&name) = list.as_ref().filter(|&&name| name != 0) {
            attributes.push(match name {
                GLX_RGBA => (GLX_RENDER_TYPE, GLX_RGBA_BIT),
                GLX_USE_GL | GLX_DOUBLEBUFFER | GLX_STEREO => (name, 1),
                _ => {
                    list = list.add(1);
                    (name, *list)
                }
            });
            list = list.add(1);
        }
        entry(display, Opcode::GetVisualConfigs, None, |display| {
            Ok(display.choose(screen, attributes).first().and_then(|&best| display.hand_out_visual(best)))
        })
        .unwrap_or(ptr::null_mut())
    }
}

pub unsafe extern "C" fn glXGetConfig(
    display: *mut Display,
    info: *const XVisualInfo,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::GetVisualConfigs, GLX_NO_EXTENSION, |display| {
            let known = match (display.config_of_info(info), name) {
                (Some(_), GLX_VISUAL_ID) => (*info).visualid as c_int,
                (Some(config), _) => return Ok(display.answer(config, name, value)),
                (None, GLX_USE_GL) => 0,
                (None, _) => return Ok(GLX_BAD_VISUAL),
            };
            store(value, known);
            Ok(Success.into())
        })
    }
}
