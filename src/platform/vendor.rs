//! What the GLX and EGL vendor interfaces of libglvnd have in common: functions are handed over by name, and a vendor
//! dispatches its own extension functions through indices that libglvnd assigns.

/// A function of any type.
pub type Function = unsafe extern "C" fn();

/// The listed function whose name is `$name`.
macro_rules! functions {
    ($name:expr; $($function:ident),* $(,)?) => {{
        let table = [$((stringify!($function), $function as *const ())),*];
        let found = table.into_iter().find(|(known, _)| known.as_bytes() == $name);
        // SAFETY: each address is that of a C function, which the program casts back to its true type.
        found.map(|(_, address)| unsafe { std::mem::transmute::<*const (), $crate::platform::vendor::Function>(address) })
    }};
}
pub(super) use functions;
