//! Puts a file in place whole, and notices when it takes the place of another process's.
//!
//! A file from an earlier run of the same command is replaced in silence. The folder holds nothing but pictures, whose
//! bytes are fixed, so the writer is told by a file's time and by an extended attribute.

use std::ffi::CStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use super::name::own_command;
use super::note;
use crate::platform::complain;
use crate::settings::stable_hash;
use system::ProcessMutex;

/// The variable in which `softgl-run` tells when it started, in nanoseconds since 1970.
pub const RUN_START_VARIABLE: &str = "SOFTGL_CAPTURE_SINCE";

const COMMAND_ATTRIBUTE: &CStr = c"user.softgl.command";

/// When the launcher started, or without one, when this process first asked.
pub(super) fn run_start() -> SystemTime {
    static FIRST_CALL: ProcessMutex<Option<SystemTime>> = ProcessMutex::new(None);
    match std::env::var(RUN_START_VARIABLE).ok().and_then(|text| text.parse().ok()) {
        Some(nanoseconds) => SystemTime::UNIX_EPOCH + Duration::from_nanos(nanoseconds),
        None => *FIRST_CALL.lock().get_or_insert_with(SystemTime::now),
    }
}

pub(super) fn publish(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidFilename)?;
    fs::create_dir_all(folder)?;
    let (temporary, file) = create_temporary(folder)?;
    let published = fill(file, bytes).and_then(|()| {
        let _lock = FolderLock::new(folder);
        make_way(path)?;
        fs::rename(&temporary, path)
    });
    published.inspect_err(|_| _ = fs::remove_file(&temporary))
}

fn create_temporary(folder: &Path) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    loop {
        let path = folder.join(format!(".softgl-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
        match File::create_new(&path) {
            // Processes in different containers can have the same id.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

fn fill(mut file: File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    // The file system's own clock lags behind the one that the run's start was read from. Neither mark is needed for
    // the picture, and some file systems refuse them.
    let _ = file.set_modified(SystemTime::now());
    let command = own_command_hash();
    // SAFETY: the name is a C string, and the value has the given length.
    unsafe { libc::fsetxattr(file.as_raw_fd(), COMMAND_ATTRIBUTE.as_ptr(), command.as_ptr().cast(), command.len(), 0) };
    Ok(())
}

/// Keeps a file that another process of this run has written, under another name.
fn make_way(path: &Path) -> io::Result<()> {
    if is_from_this_run(path) {
        let mut names = (1..).map(|count| path.with_extension(format!("clash-{count}.png")));
        let aside = names.find(|name| !is_from_this_run(name)).expect("a run writes only so many files");
        fs::rename(path, &aside)?;
        warn_once(format!("another process has written {path:?} too, and its frame is kept as {aside:?}"));
    } else if command_hash_of(path).is_some_and(|theirs| theirs != own_command_hash()) {
        warn_once(format!("{path:?} replaces the frame of another command"));
    }
    Ok(())
}

/// If a file is one that was moved out of another's way, the name that both wanted.
pub fn clashed_file(path: &str) -> Option<String> {
    let (stem, count) = path.strip_suffix(".png")?.rsplit_once(".clash-")?;
    count.bytes().all(|byte| byte.is_ascii_digit()).then(|| format!("{stem}.png"))
}

/// `softgl-run --golden` finds the clashes itself.
fn warn_once(what: String) {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if note::folder().is_none() && !HAS_WARNED.swap(true, Ordering::Relaxed) {
        complain(format!("SOFTGL_CAPTURE: {what}; --capture-name '{{command}}' gives each command its own names"));
    }
}

fn is_from_this_run(path: &Path) -> bool {
    let written = fs::metadata(path).and_then(|about| about.modified());
    written.is_ok_and(|written| (run_start()..=SystemTime::now()).contains(&written))
}

fn own_command_hash() -> [u8; 4] {
    stable_hash(own_command().join("\0".as_ref()).as_bytes()).to_le_bytes()
}

fn command_hash_of(path: &Path) -> Option<[u8; 4]> {
    let path = std::ffi::CString::new(path.as_os_str().as_bytes()).ok()?;
    let mut hash = [0; 4];
    // SAFETY: the names are C strings, and the value has the given length.
    let length = unsafe { libc::getxattr(path.as_ptr(), COMMAND_ATTRIBUTE.as_ptr(), hash.as_mut_ptr().cast(), 4) };
    (length == 4).then_some(hash)
}

/// Makes processes take turns in a folder, where its file system has locks.
struct FolderLock(File);

impl FolderLock {
    fn new(folder: &Path) -> Option<Self> {
        let folder = File::open(folder).ok()?;
        while folder.lock().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {}
        Some(Self(folder))
    }
}

impl Drop for FolderLock {
    /// Closing would not release the lock if another thread has forked meanwhile.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}
