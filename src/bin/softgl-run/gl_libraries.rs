//! Chooses whose libEGL, libGL and so on a program gets: libglvnd's where the system has them, and otherwise ours.

use std::env;
use std::ffi::CStr;

pub const FLAG: &str = "gl-libraries";
pub const VARIABLE: &str = "SOFTGL_GL_LIBRARIES";
pub const ALLOWED: &str = "auto, own or system";

/// The folder with all of our own libraries.
pub const STANDALONE: &str = "standalone";
/// The folder with those that can be mixed with libglvnd's libEGL and libGL.
pub const SUPPLEMENT: &str = "supplement";

/// The names in [`SUPPLEMENT`].
const SUPPLEMENTS: [&CStr; 9] = [
    c"libOpenGL.so.0",
    c"libGLESv2.so.2",
    c"libGLESv1_CM.so.1",
    c"libEGL.so",
    c"libGL.so",
    c"libGLX.so",
    c"libOpenGL.so",
    c"libGLESv2.so",
    c"libGLESv1_CM.so",
];

/// The folder to put on the library path, if one is needed.
pub fn choose() -> Result<Option<&'static str>, String> {
    let value = env::var_os(VARIABLE).unwrap_or_default();
    match value.to_ascii_lowercase().to_str() {
        Some("" | "auto") => Ok(what_the_system_lacks()),
        Some("own") => Ok(Some(STANDALONE)),
        Some("system") => Ok(None),
        _ => Err(format!("{VARIABLE} cannot be {value:?}; allowed: {ALLOWED}")),
    }
}

/// Our libEGL beside libglvnd's libGL, or the other way round, would draw nothing. So both come from one place.
fn what_the_system_lacks() -> Option<&'static str> {
    if ![c"libEGL.so.1", c"libGL.so.1"].into_iter().all(is_libglvnds) {
        return Some(STANDALONE);
    }
    (!SUPPLEMENTS.into_iter().all(is_libglvnds)).then_some(SUPPLEMENT)
}

fn is_libglvnds(name: &CStr) -> bool {
    // SAFETY: the file is one that the program would load.
    unsafe {
        let handle = libc::dlopen(name.as_ptr(), libc::RTLD_LAZY);
        !handle.is_null() && !libc::dlsym(handle, c"__glDispatchInit".as_ptr()).is_null()
    }
}
