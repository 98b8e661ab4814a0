//! Configurations and visuals (GLX 3.3.3 and 3.4.1).

use std::ffi::{c_int, c_void};
use std::ptr;

use x11_dl::glx::*;
use x11_dl::xlib::{Success, XVisualInfo};

use crate::platform::config::DONT_CARE;
use crate::platform::glx::display::entry;
use crate::platform::glx::error::Opcode;
use crate::platform::glx::screen::{FbConfig, Screen};
use crate::platform::x11::Display;
use crate::platform::{attribute_pairs, store};

/// Returns a list of handles, which the program frees with `XFree`.
unsafe fn list_configs(
    display: *mut Display,
    screen: c_int,
    count: *mut c_int,
    select: impl FnOnce(&Screen) -> Vec<FbConfig>,
) -> *mut *mut c_void {
    // SAFETY: see the module of the calls. The list has room for every handle.
    unsafe {
        let configs = entry(display, Opcode::GetFbConfigs, None, |display| Ok(display.screen(screen).map(select)));
        let configs = configs.unwrap_or_default();
        let list = if configs.is_empty() { ptr::null_mut() } else { libc::calloc(configs.len(), size_of::<usize>()) };
        let list = list.cast::<*mut c_void>();
        let length = if list.is_null() { 0 } else { configs.len() };
        (0..length).for_each(|index| list.add(index).write(configs[index].config.handle()));
        store(count, length as c_int);
        list
    }
}

/// # Safety
/// `place` is null or writable.
unsafe fn answer(value: Option<c_int>, place: *mut c_int) -> c_int {
    // SAFETY: the caller's promise.
    value.map(|value| unsafe { store(place, value) }).map_or(GLX_BAD_ATTRIBUTE, |()| Success.into())
}

pub unsafe extern "C" fn glXGetFBConfigs(display: *mut Display, screen: c_int, count: *mut c_int) -> *mut *mut c_void {
    // SAFETY: see the module of the calls.
    unsafe { list_configs(display, screen, count, |screen| screen.configs().collect()) }
}

pub unsafe extern "C" fn glXChooseFBConfig(
    display: *mut Display,
    screen: c_int,
    attributes: *const c_int,
    count: *mut c_int,
) -> *mut *mut c_void {
    // SAFETY: see the module of the calls.
    unsafe { list_configs(display, screen, count, |screen| screen.choose(attribute_pairs(attributes, 0))) }
}

pub unsafe extern "C" fn glXGetFBConfigAttrib(
    display: *mut Display,
    config: *mut c_void,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetFbConfigs, GLX_BAD_VISUAL, |display| {
            Ok(answer(display.config(config)?.attribute(name), value))
        })
    }
}

pub unsafe extern "C" fn glXGetVisualFromFBConfig(display: *mut Display, config: *mut c_void) -> *mut XVisualInfo {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetFbConfigs, ptr::null_mut(), |display| {
            Ok(display.config(config).map_or(ptr::null_mut(), |config| display.hand_out_visual(config)))
        })
    }
}

/// The list of `glXChooseVisual` as pairs. There, a Boolean attribute has no value, and is false unless it is present.
/// Without `GLX_RGBA` it asks for colour indices, but programs forget it and Mesa gives them RGBA.
///
/// # Safety
/// `list` is null or such a list.
unsafe fn visual_attributes(mut list: *const c_int) -> Vec<(c_int, c_int)> {
    let mut attributes = vec![(GLX_DOUBLEBUFFER, 0)];
    // SAFETY: the caller's promise. Nothing is read past the end of the list.
    unsafe {
        while let Some(&name) = list.as_ref().filter(|&&name| name != 0) {
            let is_boolean = matches!(name, GLX_RGBA | GLX_USE_GL | GLX_DOUBLEBUFFER | GLX_STEREO);
            attributes.push((name, if is_boolean { 1 } else { *list.add(1) }));
            list = list.add(if is_boolean { 1 } else { 2 });
        }
    }
    attributes.push((GLX_FBCONFIG_ID, DONT_CARE));
    attributes
}

pub unsafe extern "C" fn glXChooseVisual(display: *mut Display, screen: c_int, list: *const c_int) -> *mut XVisualInfo {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetVisualConfigs, ptr::null_mut(), |display| {
            let best =
                display.screen(screen).and_then(|screen| screen.choose(visual_attributes(list)).first().copied());
            Ok(best.map_or(ptr::null_mut(), |best| display.hand_out_visual(best)))
        })
    }
}

pub unsafe extern "C" fn glXGetConfig(
    display: *mut Display,
    info: *const XVisualInfo,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetVisualConfigs, GLX_NO_EXTENSION, |display| {
            let Some(info) = info.as_ref() else { return Ok(GLX_BAD_VISUAL) };
            Ok(match display.config_of_visual(info) {
                Some(config) => answer(config.attribute(name), value),
                None if display.screen(info.screen).is_none() => GLX_BAD_SCREEN,
                None if name == GLX_USE_GL => answer(Some(0), value),
                None => GLX_BAD_VISUAL,
            })
        })
    }
}
