//! Xlib and XCB are loaded when the first connection is met, so that a program without windows needs neither.

use std::ffi::{CStr, c_void};

/// The address of a symbol in a library, which stays loaded from then on.
pub fn symbol(library: &CStr, name: &CStr) -> Option<*mut c_void> {
    // SAFETY: these are the system's X libraries, which do nothing as they load.
    unsafe {
        let handle = libc::dlopen(library.as_ptr(), libc::RTLD_LAZY);
        let address = if handle.is_null() { handle } else { libc::dlsym(handle, name.as_ptr()) };
        if address.is_null() {
            // The message is not for the host's next `dlerror`.
            libc::dlerror();
        }
        (!address.is_null()).then_some(address)
    }
}

/// Declares a table of functions or variables from libraries, with `get` to load it.
macro_rules! imports {
    (struct $table:ident { $($name:ident in $library:ident: $type:ty,)* }) => {
        #[allow(non_snake_case, reason = "each field has the name of its symbol")]
        struct $table {
            $($name: $type,)*
        }

        impl $table {
            /// No thread waits for another here, so a forked child cannot wait for one that it lacks.
            fn get() -> Option<&'static Self> {
                use std::ffi::{CStr, c_void};
                static TABLE: once_cell::race::OnceBox<$table> = once_cell::race::OnceBox::new();
                let load = || Some(Box::new(Self {
                    $($name: {
                        let name = CStr::from_bytes_with_nul(concat!(stringify!($name), "\0").as_bytes()).ok()?;
                        let address = $crate::platform::x11::library::symbol($library, name)?;
                        // SAFETY: the table gives each symbol the type that its library's header does.
                        unsafe { std::mem::transmute::<*mut c_void, $type>(address) }
                    },)*
                }));
                TABLE.get_or_try_init(|| load().ok_or(())).ok()
            }
        }
    };
}
pub(super) use imports;
