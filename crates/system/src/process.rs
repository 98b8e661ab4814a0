//! The library's place in the host's process: its code in memory, standard error, and the environment.

use std::ffi::{CStr, OsStr, OsString, c_char, c_int, c_void};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, Ordering};

/// Keeps the file that holds this code in memory until the process ends.
///
/// Workers, and the handlers for `fork` and for the end of a thread, outlive any `dlclose`. The shared library says so
/// to the linker, but a plug-in that holds the static library does not.
pub fn stay_loaded() {
    static DONE: AtomicBool = AtomicBool::new(false);
    if DONE.load(Ordering::Relaxed) || DONE.swap(true, Ordering::Relaxed) {
        return;
    }
    if let Some(name) = own_library() {
        // SAFETY: the name is the loader's own for this file, and with `RTLD_NOLOAD` nothing is loaded or run.
        unsafe { libc::dlopen(name, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE) };
    }
}

/// The loader's name for the file that holds this code, unless that is the program. `dladdr` would tell too, but it
/// also searches all of the file's symbols.
fn own_library() -> Option<*const c_char> {
    unsafe extern "C" fn visit(file: *mut libc::dl_phdr_info, _: usize, found: *mut c_void) -> c_int {
        // SAFETY: the loader describes a loaded file, and `found` is the variable below.
        let (file, found) = unsafe { (&*file, &mut *found.cast::<Option<*const c_char>>()) };
        // SAFETY: the file has this many headers.
        let segments = unsafe { std::slice::from_raw_parts(file.dlpi_phdr, file.dlpi_phnum.into()) };
        let offset = (visit as *const ()).addr().wrapping_sub(file.dlpi_addr as usize);
        let is_own = segments.iter().any(|segment| {
            segment.p_type == libc::PT_LOAD && offset.wrapping_sub(segment.p_vaddr as usize) < segment.p_memsz as usize
        });
        if is_own {
            *found = Some(file.dlpi_name);
        }
        is_own.into()
    }
    let mut found: Option<*const c_char> = None;
    // SAFETY: the callback takes its last argument as this variable.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut found).cast()) };
    // SAFETY: a name is a terminated string, which is empty for the program.
    found.filter(|name| !name.is_null() && unsafe { name.read() } != 0)
}

/// Writes to standard error without the standard library's lock, which `fork` could copy while it is held.
/// A closed standard error is the program's business.
pub fn write_error(mut bytes: &[u8]) {
    while !bytes.is_empty() {
        // SAFETY: the bytes are readable.
        let written = unsafe { libc::write(libc::STDERR_FILENO, bytes.as_ptr().cast(), bytes.len()) };
        match written {
            1.. => bytes = &bytes[written as usize..],
            -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

/// The variables whose names start with `prefix`, with their values. Only those are copied, since copying a whole
/// environment would nearly double the time that making a context takes.
pub fn variables_with_prefix(prefix: &str) -> Vec<(OsString, OsString)> {
    unsafe extern "C" {
        static mut environ: *const *const c_char;
    }
    let mut variables = Vec::new();
    // SAFETY: `environ` is null, or a list of terminated strings that ends with a null. As for `getenv`, whoever
    // changes it must see to it that no other thread reads it meanwhile.
    unsafe {
        let mut entry = environ;
        while !entry.is_null() && !entry.read().is_null() {
            let text = CStr::from_ptr(entry.read()).to_bytes();
            if text.starts_with(prefix.as_bytes())
                && let Some(equals) = text.iter().position(|&byte| byte == b'=')
            {
                let [name, value] = [&text[..equals], &text[equals + 1..]].map(OsStr::from_bytes);
                variables.push((name.to_owned(), value.to_owned()));
            }
            entry = entry.add(1);
        }
    }
    variables
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_variables_with_the_prefix_are_read() {
        let all: Vec<_> = std::env::vars_os().collect();
        let expected: Vec<_> = all.iter().filter(|(name, _)| name.as_bytes().starts_with(b"PA")).cloned().collect();
        assert!(!expected.is_empty() && expected.len() < all.len(), "PATH is set, and so are others");
        assert_eq!(variables_with_prefix("PA"), expected);
    }
}
