//! Becomes the program, unless it is one that would run on another OpenGL whatever the environment says.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io, ptr};

use crate::Failure;
use crate::library::Library;

/// Returns only on failure.
pub fn become_it(command: &[OsString], library: &Library) -> Failure {
    let name = &command[0];
    if let Some(reason) = locate(name).and_then(|file| escape_route(&file, library)) {
        return format!("{name:?} would not use softgl: {reason}").into();
    }
    let words: Vec<_> = command.iter().filter_map(|word| CString::new(word.as_bytes()).ok()).collect();
    let pointers: Vec<_> = words.iter().map(|word| word.as_ptr()).chain([ptr::null()]).collect();
    // SAFETY: the list is of C strings and ends with null. `Command::exec` would reset `SIGPIPE`.
    unsafe { libc::execvp(pointers[0], pointers.as_ptr()) };
    let error = io::Error::last_os_error();
    let status = if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 };
    Failure { line: format!("cannot run {name:?}: {error}"), status }
}

/// The file that `execvp` will choose.
fn locate(name: &OsStr) -> Option<PathBuf> {
    let is_runnable = |file: &PathBuf| file.metadata().is_ok_and(|about| about.is_file() && about.mode() & 0o111 != 0);
    if name.as_bytes().contains(&b'/') {
        return Some(name.into()).filter(is_runnable);
    }
    env::split_paths(&env::var_os("PATH")?).map(|folder| Path::new(".").join(folder).join(name)).find(is_runnable)
}

fn escape_route(file: &Path, library: &Library) -> Option<String> {
    if changes_identity(file) {
        return Some("the loader ignores the library path of a set-user-id or set-group-id program".to_owned());
    }
    if architecture(file).is_some_and(|theirs| Some(theirs) != architecture(&library.path)) {
        return Some("it is built for another architecture".to_owned());
    }
    let listing = Command::new(loader()?).arg("--list").arg(file).stdin(Stdio::null()).output().ok()?.stdout;
    let listing = String::from_utf8_lossy(&listing);
    // Each line is "name => path (address)", or "path (address)" for a library that is named by its path.
    let loaded: Vec<_> = (listing.lines())
        .filter_map(|line| Some(Path::new(line.rsplit_once(" (")?.0.rsplit(" => ").next()?.trim_start())))
        .collect();
    let find = |prefix: &'static str| {
        loaded
            .iter()
            .filter(move |file| file.file_name().is_some_and(|name| name.as_bytes().starts_with(prefix.as_bytes())))
    };
    if let Some(other) = find("libOSMesa").find(|file| !library.is(file)) {
        return Some(format!("it loads {other:?} ahead of the library path"));
    }
    if let Some(dispatcher) = find("libGLdispatch.so").next() {
        let own = ["libEGL.so.1", "libGLX.so.0"].into_iter().flat_map(find).find(|file| library.is(file));
        return own.map(|own| format!("it loads a part of libglvnd, {dispatcher:?}, that cannot work with {own:?}"));
    }
    let mut dispatched = ["libGL.so", "libEGL.so", "libGLESv1_CM.so", "libGLESv2.so"].into_iter().flat_map(find);
    let direct = dispatched.find(|file| !library.is(file));
    direct.map(|other| format!("it loads {other:?}, which is neither libglvnd's nor ours"))
}

/// The word size and the machine of an ELF file.
fn architecture(file: &Path) -> Option<[u8; 3]> {
    let mut header = [0; 20];
    File::open(file).and_then(|mut file| file.read_exact(&mut header)).ok()?;
    header.starts_with(b"\x7fELF").then_some([header[4], header[18], header[19]])
}

fn changes_identity(file: &Path) -> bool {
    // SAFETY: the calls have no preconditions.
    let (user, group) = unsafe { (libc::getuid(), libc::getgid()) };
    file.metadata().is_ok_and(|about| {
        (about.mode() & libc::S_ISUID != 0 && about.uid() != user)
            || (about.mode() & libc::S_ISGID != 0 && about.gid() != group)
    })
}

/// The dynamic loader, which can list a program's libraries without running any of it.
fn loader() -> Option<&'static OsStr> {
    // SAFETY: zeros are a valid `Dl_info`, and the loader's name lasts as long as the process.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr(ptr::without_provenance(libc::getauxval(libc::AT_BASE) as usize), &mut info) != 0;
        found.then(|| OsStr::from_bytes(CStr::from_ptr(info.dli_fname).to_bytes()))
    }
}
