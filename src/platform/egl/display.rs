//! Displays (EGL 3.2, 3.3), and the one device: the CPU.

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::Arc;

use super::config::{EglConfig, XScreen, renderable_types};
use super::error::{Boolean, Error, Result, answer, answer_list, boolean_entry, ensure, entry, handle_entry};
use super::resources::{EglContext, Resources};
use super::tokens::*;
use crate::platform::handles::{Handles, handle_of};
use crate::platform::x11::{self, Connection, XDisplay};
use crate::platform::{attribute_pairs, context as current, store};
use system::ProcessMutex;

/// Lasts as long as libEGL is loaded, as its handle must.
pub struct Display {
    native: Native,
    /// `None` until it is initialized.
    resources: ProcessMutex<Option<Arc<Resources>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Native {
    Default,
    Surfaceless,
    Device,
    /// A null connection asks us to open the default one.
    X11 {
        connection: usize,
        screen: Option<usize>,
    },
}

static DISPLAYS: Handles<Display> = Handles::new();

pub fn resources(display: *mut Display) -> Result<Arc<Resources>> {
    DISPLAYS.get(display).ok_or(Error::BadDisplay)?.resources.lock().clone().ok_or(Error::NotInitialized)
}

pub fn is_display(handle: *mut Display) -> bool {
    DISPLAYS.get(handle).is_some()
}

/// Whether some display knows the handle as a context.
pub fn is_context_anywhere(handle: *mut EglContext) -> bool {
    let has_it =
        |display: &Display| display.resources.lock().as_ref().is_some_and(|all| all.contexts.get(handle).is_some());
    DISPLAYS.find(has_it).is_some()
}

/// Ends all that a program has left behind as it unloaded libEGL.
pub fn forget_displays() {
    if current::current::<EglContext>().is_some() {
        current::abandon();
    }
    DISPLAYS.remove_all(|_| true);
}

/// Only its address matters.
static DEVICE: u8 = 0;

pub fn device() -> *mut c_void {
    ptr::from_ref(&DEVICE).cast_mut().cast()
}

pub unsafe extern "C" fn get_platform_display(
    platform: i32,
    native: *mut c_void,
    attributes: *const isize,
) -> *mut Display {
    // SAFETY: see the EGL module.
    display_of(platform, native, &mut unsafe { attribute_pairs(attributes, NONE as isize) })
}

/// The display of a platform, which is `NONE` for the default display.
pub fn display_of(
    platform: i32,
    native: *mut c_void,
    attributes: &mut dyn Iterator<Item = (isize, isize)>,
) -> *mut Display {
    handle_entry(|| {
        let mut screen = None;
        for (name, value) in attributes {
            ensure(platform == PLATFORM_X11_EXT && name == PLATFORM_X11_SCREEN_EXT as isize, Error::BadAttribute)?;
            screen = Some(usize::try_from(value).map_err(|_| Error::BadAttribute)?);
        }
        let native = match platform {
            NONE if native.is_null() => Native::Default,
            PLATFORM_SURFACELESS_MESA if native.is_null() => Native::Surfaceless,
            PLATFORM_DEVICE_EXT if native.is_null() || native == device() => Native::Device,
            PLATFORM_X11_EXT => Native::X11 { connection: native.expose_provenance(), screen },
            _ => return Err(Error::BadParameter),
        };
        let display = Display { native, resources: ProcessMutex::default() };
        Ok(handle_of(&DISPLAYS.find_or_insert(|known| known.native == native, display)))
    })
}

impl Native {
    fn connect(self) -> Result<Option<XScreen>> {
        let screen_of = |connection: Arc<Connection>, number: Option<usize>| {
            let number = number.unwrap_or(connection.default_screen);
            connection.setup.screens.get(number)?.visuals.first()?;
            Some(XScreen { connection, number })
        };
        match self {
            // A program that has not loaded X has no windows to offer.
            Self::Default if x11::is_loaded() => Ok(Connection::open().and_then(|opened| screen_of(opened, None))),
            Self::Default | Self::Surfaceless | Self::Device => Ok(None),
            Self::X11 { connection, screen } => {
                // SAFETY: the program's connection stays open while it uses the display.
                let borrow = || unsafe { XDisplay::of(ptr::with_exposed_provenance_mut(connection)) };
                let connection =
                    if connection == 0 { Connection::open() } else { borrow().map(|x| x.connection.clone()) };
                connection.and_then(|connection| screen_of(connection, screen)).map(Some).ok_or(Error::NotInitialized)
            }
        }
    }
}

impl Display {
    /// Connecting and disconnecting happen outside the lock.
    fn initialize(&self) -> Result {
        // A new connection may have the address of one that was closed without `eglTerminate`.
        let is_usable = |all: &Arc<Resources>| all.x11.as_ref().is_none_or(|screen| !screen.connection.is_closed());
        if self.resources.lock().as_ref().is_some_and(is_usable) {
            return Ok(());
        }
        let x11 = self.native.connect()?;
        let configs = EglConfig::all(x11.as_ref());
        let mut spare = Some(Arc::new(Resources {
            x11,
            configs,
            contexts: Handles::new(),
            surfaces: Handles::new(),
            fences: Handles::new(),
            images: Handles::new(),
        }));
        let mut resources = self.resources.lock();
        if !resources.as_ref().is_some_and(is_usable) {
            std::mem::swap(&mut *resources, &mut spare);
        }
        Ok(())
    }
}

pub unsafe extern "C" fn eglInitialize(display: *mut Display, major: *mut i32, minor: *mut i32) -> Boolean {
    boolean_entry(|| {
        DISPLAYS.get(display).ok_or(Error::BadDisplay)?.initialize()?;
        // SAFETY: see the EGL module.
        unsafe {
            store(major, 1);
            store(minor, 5);
        }
        Ok(())
    })
}

/// What is current lasts until it is released.
pub extern "C" fn eglTerminate(display: *mut Display) -> Boolean {
    boolean_entry(|| {
        let _ended = DISPLAYS.get(display).ok_or(Error::BadDisplay)?.resources.lock().take();
        Ok(())
    })
}

pub extern "C" fn eglQueryString(display: *mut Display, name: i32) -> *const c_char {
    const CLIENT_EXTENSIONS: &std::ffi::CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base \
        EGL_EXT_device_enumeration EGL_EXT_device_query EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses";
    const DISPLAY_EXTENSIONS: &std::ffi::CStr = c"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses \
        EGL_KHR_gl_colorspace EGL_KHR_no_config_context EGL_KHR_surfaceless_context";
    let text = entry(|| match name {
        EXTENSIONS if display.is_null() => Ok(CLIENT_EXTENSIONS),
        _ => resources(display).and(match name {
            VENDOR => Ok(c"softgl"),
            VERSION => Ok(c"1.5 softgl"),
            CLIENT_APIS if renderable_types() == OPENGL_BIT => Ok(c"OpenGL"),
            CLIENT_APIS => Ok(c"OpenGL OpenGL_ES"),
            EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
            _ => Err(Error::BadParameter),
        }),
    });
    text.map_or(ptr::null(), |text| text.as_ptr())
}

pub unsafe extern "C" fn eglQueryDisplayAttribEXT(
    display: *mut Display,
    name: i32,
    value: *mut *mut c_void,
) -> Boolean {
    boolean_entry(|| {
        resources(display)?;
        ensure(name == DEVICE_EXT, Error::BadAttribute)?;
        // SAFETY: see the EGL module.
        unsafe { answer(value, device()) }
    })
}

pub unsafe extern "C" fn eglQueryDevicesEXT(room: i32, list: *mut *mut c_void, count: *mut i32) -> Boolean {
    boolean_entry(|| {
        ensure(list.is_null() || room > 0, Error::BadParameter)?;
        // SAFETY: see the EGL module.
        unsafe { answer_list(&[device()], list, room, count) }
    })
}

/// The device has no attributes.
pub extern "C" fn eglQueryDeviceAttribEXT(handle: *mut c_void, _name: i32, _value: *mut isize) -> Boolean {
    boolean_entry(|| Err(if handle == device() { Error::BadAttribute } else { Error::BadDevice }))
}

pub extern "C" fn eglQueryDeviceStringEXT(handle: *mut c_void, name: i32) -> *const c_char {
    let text = entry(|| {
        ensure(handle == device(), Error::BadDevice)?;
        match name {
            EXTENSIONS => Ok(c"EGL_EXT_device_query_name EGL_MESA_device_software"),
            VENDOR | RENDERER_EXT => Ok(c"softgl"),
            _ => Err(Error::BadParameter),
        }
    });
    text.map_or(ptr::null(), |text| text.as_ptr())
}
