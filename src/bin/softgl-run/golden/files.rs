//! Lists pictures, and tells which goldens a run answers for.

use std::collections::BTreeMap;
use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use softgl::platform::capture::FrameName;
use softgl::settings::{NamePattern, Placeholder};

use super::text::shown;

/// Changes when a file is written or replaced.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp {
    inode: u64,
    modified: (i64, i64),
}

/// The PNG files in a folder and below it, by their paths within it.
pub type Listing = BTreeMap<PathBuf, Stamp>;

/// A folder that does not exist has no pictures. Hidden files are left out, and links to folders are not followed.
pub fn list(folder: &Path) -> Result<Listing, String> {
    let mut listing = Listing::new();
    let mut waiting = vec![PathBuf::new()];
    while let Some(within) = waiting.pop() {
        let path = if within.as_os_str().is_empty() { folder.to_owned() } else { folder.join(&within) };
        let failure = |error: io::Error| format!("cannot read the folder {}: {error}", shown(&path));
        let entries = match fs::read_dir(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            entries => entries.map_err(failure)?,
        };
        for entry in entries {
            let entry = entry.map_err(failure)?;
            let name = within.join(entry.file_name());
            // A run beside this one may have removed the file since.
            let Ok(about) = entry.metadata() else { continue };
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if about.is_dir() {
                waiting.push(name);
            } else if name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
                listing.insert(name, Stamp { inode: about.ino(), modified: (about.mtime(), about.mtime_nsec()) });
            }
        }
    }
    Ok(listing)
}

/// The series of a file that is named as captures are.
pub fn series_of(name: &Path) -> Option<String> {
    FrameName::parse(name.to_str()?).map(|name| name.series)
}

/// The goldens that a run answers for. Others may belong to tests that share the folder.
pub enum Claim {
    AllPictures,
    AllFrames,
    /// The frames of the series that match this text, in which `*` stands for a placeholder.
    Series(String),
}

impl Claim {
    /// The narrowest claim that covers what was drawn. A launcher around one test knows the values of the placeholders,
    /// one around a test runner does not, and a harness may have named its frames by patterns of its own.
    pub fn of_run(pattern: &NamePattern, command: &[OsString], drawn: &Listing) -> Self {
        let known_value = |placeholder: &Placeholder| match placeholder {
            Placeholder::Thread => None,
            Placeholder::Variable(_) => placeholder.value(command),
            _ => Some(placeholder.value_or_none(command)),
        };
        let of_command = pattern.expand(|placeholder| known_value(placeholder).unwrap_or_else(|| "*".to_owned()));
        let of_any_command = pattern.expand(|_| "*".to_owned());
        let mut claims = [of_command, of_any_command].into_iter().map(Self::Series);
        let frames = || drawn.keys().filter(|name| series_of(name).is_some());
        claims.find(|claim| frames().all(|name| claim.covers(name))).unwrap_or(Self::AllFrames)
    }

    pub fn covers(&self, name: &Path) -> bool {
        match self {
            Self::AllPictures => true,
            Self::AllFrames => series_of(name).is_some(),
            Self::Series(text) => series_of(name).is_some_and(|series| matches(text, &series)),
        }
    }
}

/// A star matches one or more letters of one component of a path.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((before, after)) = pattern.split_once('*') else { return pattern == text };
    let Some(rest) = text.strip_prefix(before) else { return false };
    let letters = rest.char_indices().take_while(|&(_, letter)| letter != '/');
    letters.map(|(at, letter)| at + letter.len_utf8()).any(|end| matches(after, &rest[end..]))
}

/// A new folder that only this user can enter, among the system's temporary files.
pub fn create_private_folder() -> io::Result<PathBuf> {
    let template = std::path::absolute(env::temp_dir().join("softgl-XXXXXX"))?;
    let mut bytes = CString::new(template.into_os_string().into_vec())?.into_bytes_with_nul();
    // SAFETY: the template is a writable C string.
    if unsafe { libc::mkdtemp(bytes.as_mut_ptr().cast()) }.is_null() {
        return Err(io::Error::last_os_error());
    }
    bytes.pop();
    Ok(OsString::from_vec(bytes).into())
}

/// A folder that is removed when this is dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    /// Starts empty, whatever a run that was killed has left there.
    pub fn create(path: PathBuf) -> io::Result<Self> {
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).map(|()| Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
