//! Listing and choosing configurations (EGL 3.4).

use std::cmp::Reverse;
use std::ffi::c_void;

use crate::platform::config::{self, DONT_CARE, Request};
use crate::platform::egl::config::{CRITERIA, EglConfig, check_criterion, renderable_types};
use crate::platform::egl::display::{Display, resources};
use crate::platform::egl::error::{Boolean, Error, Result, answer, answer_list, boolean_entry};
use crate::platform::egl::resources::Resources;
use crate::platform::egl::tokens::*;
use crate::platform::x11::{DrawableKind, XID};
use crate::platform::{Attributes, attribute_pairs};

impl Resources {
    fn allowed_configs(&self) -> impl Iterator<Item = EglConfig> {
        let is_allowed = config::allowed();
        self.configs.iter().copied().filter(move |known| is_allowed(known.config))
    }

    /// The configurations that match, the best first (3.4.1.2).
    fn choose(&self, attributes: impl Attributes) -> Result<Vec<*mut c_void>> {
        let checked = attributes.into_iter().map(|(name, value)| check_criterion(name, value).map(|()| (name, value)));
        let mut request = Request::new(CRITERIA, checked.collect::<Result<Vec<_>>>()?);
        if request.wanted(SURFACE_TYPE) & WINDOW_BIT == 0 || self.x11.is_none() {
            request.set(NATIVE_VISUAL_TYPE, DONT_CARE);
        }
        if request.wanted(TRANSPARENT_TYPE) == NONE {
            for name in [TRANSPARENT_RED_VALUE, TRANSPARENT_GREEN_VALUE, TRANSPARENT_BLUE_VALUE] {
                request.set(name, DONT_CARE);
            }
        }
        let pixmap = match request.wanted(MATCH_NATIVE_PIXMAP) {
            id if id == NONE || id == 0 || request.wanted(CONFIG_ID) != DONT_CARE => None,
            id => Some(self.native(id as XID, DrawableKind::Pixmap)?),
        };
        let types = renderable_types();
        let matching = |config: &EglConfig| {
            request.accepts(CONFIG_ID, |name| config.attribute(name, types))
                && pixmap.is_none_or(|it| config.suits_pixmap(&it))
        };
        let mut configs: Vec<_> = self.allowed_configs().filter(matching).collect();
        configs.sort_by_cached_key(|config| {
            let value = |name| config.attribute(name, types).unwrap_or(0);
            let wanted_bits = request.wanted_sum([RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE], value);
            (Reverse(wanted_bits), [BUFFER_SIZE, SAMPLES, DEPTH_SIZE, STENCIL_SIZE, CONFIG_ID].map(value))
        });
        Ok(configs.iter().map(|known| known.config.handle()).collect())
    }
}

pub unsafe extern "C" fn eglGetConfigs(
    display: *mut Display,
    list: *mut *mut c_void,
    room: i32,
    count: *mut i32,
) -> Boolean {
    boolean_entry(|| {
        let handles: Vec<_> = resources(display)?.allowed_configs().map(|known| known.config.handle()).collect();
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
        let found =
            resources(display)?.config(config)?.attribute(name, renderable_types()).ok_or(Error::BadAttribute)?;
        // SAFETY: see the EGL module.
        unsafe { answer(value, found) }
    })
}
