//! GLX_MESA_query_renderer. Each screen has one renderer, which is described as a new context would find it.

use std::ffi::{c_char, c_int, c_uint};
use std::ptr;

use x11_dl::xlib::{Bool, False, True};

use crate::platform::glx::context::current_binding;
use crate::platform::glx::display::entry;
use crate::platform::glx::error::Opcode;
use crate::platform::request::{Profile, es_version};
use crate::platform::x11::Display;
use crate::platform::{environment_settings, store};
use crate::settings::Version;
use crate::{capi, gl};

const VENDOR_ID: c_int = 0x8183;
const DEVICE_ID: c_int = 0x8184;
const VERSION: c_int = 0x8185;
const ACCELERATED: c_int = 0x8186;
const VIDEO_MEMORY: c_int = 0x8187;
const UNIFIED_MEMORY_ARCHITECTURE: c_int = 0x8188;
const PREFERRED_PROFILE: c_int = 0x8189;
const OPENGL_CORE_PROFILE_VERSION: c_int = 0x818A;
const OPENGL_COMPATIBILITY_PROFILE_VERSION: c_int = 0x818B;
const OPENGL_ES_PROFILE_VERSION: c_int = 0x818C;
const OPENGL_ES2_PROFILE_VERSION: c_int = 0x818D;

/// The identifier of a vendor or device that is not on a PCI bus.
const NO_PCI_ID: c_uint = c_uint::MAX;
/// The version of a profile that is not offered.
const NO_VERSION: [c_uint; 2] = [0, 0];

fn memory_in_mebibytes() -> c_uint {
    // SAFETY: the function takes no pointer.
    let [pages, page_size] = [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    let bytes = pages.max(0) as u64 * page_size.max(0) as u64;
    c_uint::try_from(bytes >> 20).unwrap_or(c_uint::MAX)
}

fn integers(name: c_int) -> Option<Vec<c_uint>> {
    const RELEASE: [&str; 3] =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")];
    let settings = environment_settings();
    let version = settings.version;
    let (major, minor) = version.number();
    let es = |major| es_version(&settings, major).map_or(NO_VERSION, |(major, minor)| [major as _, minor as _]);
    Some(match name {
        VENDOR_ID | DEVICE_ID => vec![NO_PCI_ID],
        VERSION => RELEASE.iter().map(|number| number.parse().unwrap_or(0)).collect(),
        ACCELERATED => vec![0],
        VIDEO_MEMORY => vec![memory_in_mebibytes()],
        UNIFIED_MEMORY_ARCHITECTURE => vec![1],
        PREFERRED_PROFILE => vec![Profile::COMPATIBILITY.0 as c_uint],
        OPENGL_CORE_PROFILE_VERSION if version < Version::V3_2 => NO_VERSION.to_vec(),
        OPENGL_CORE_PROFILE_VERSION | OPENGL_COMPATIBILITY_PROFILE_VERSION => vec![major.into(), minor.into()],
        OPENGL_ES_PROFILE_VERSION => es(1).to_vec(),
        OPENGL_ES2_PROFILE_VERSION => es(2).to_vec(),
        _ => return None,
    })
}

/// # Safety
/// `values` is null, or has room for those of the attribute.
unsafe fn answer(name: c_int, values: *mut c_uint) -> Bool {
    let Some(found) = integers(name).filter(|_| !values.is_null()) else { return False };
    for (index, value) in found.into_iter().enumerate() {
        // SAFETY: the caller's promise.
        unsafe { store(values.add(index), value) };
    }
    True
}

fn string(name: c_int) -> *const c_char {
    match name {
        VENDOR_ID => gl::VENDOR_NAME.as_ptr(),
        DEVICE_ID => gl::RENDERER_NAME.as_ptr(),
        _ => ptr::null(),
    }
}

pub unsafe extern "C" fn glXQueryRendererIntegerMESA(
    display: *mut Display,
    screen: c_int,
    renderer: c_int,
    name: c_int,
    values: *mut c_uint,
) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetFbConfigs, False, |display| {
            let exists = display.screen(screen).is_some() && renderer == 0;
            Ok(if exists { answer(name, values) } else { False })
        })
    }
}

pub unsafe extern "C" fn glXQueryRendererStringMESA(
    display: *mut Display,
    screen: c_int,
    renderer: c_int,
    name: c_int,
) -> *const c_char {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetFbConfigs, ptr::null(), |display| {
            let exists = display.screen(screen).is_some() && renderer == 0;
            Ok(if exists { string(name) } else { ptr::null() })
        })
    }
}

pub unsafe extern "C" fn glXQueryCurrentRendererIntegerMESA(name: c_int, values: *mut c_uint) -> Bool {
    // SAFETY: see the module of the calls.
    capi::guard(False, || current_binding().map_or(False, |_| unsafe { answer(name, values) }))
}

pub extern "C" fn glXQueryCurrentRendererStringMESA(name: c_int) -> *const c_char {
    current_binding().map_or(ptr::null(), |_| string(name))
}
