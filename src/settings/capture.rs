//! What is captured beside the frames, and the pattern that names the files.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// What a user asks for beyond the colours of finished frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CaptureExtras {
    /// What the program reads back from buffers that are never shown.
    pub reads: bool,
    pub alpha: bool,
    pub depth: bool,
}

/// The part of a captured file's name before its number, with placeholders.
///
/// Users keep files under these names, so a pattern must expand to the same text in every release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamePattern(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Placeholder(Placeholder),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Placeholder {
    Program,
    Arguments,
    Command,
    Thread,
    Variable(String),
}

const DEFAULT_NAME: &str = "frame";

impl Default for NamePattern {
    fn default() -> Self {
        Self(vec![Part::Text(DEFAULT_NAME.to_owned())])
    }
}

impl NamePattern {
    /// Refuses what would lead out of the folder or hide a file, and what looks like another tool's placeholder.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.strip_suffix(".png").unwrap_or(text);
        let text = if text.ends_with('/') { format!("{text}{DEFAULT_NAME}") } else { text.to_owned() };
        if text.split('/').any(|component| component.is_empty() || component.starts_with('.')) {
            return None;
        }
        let mut pieces = text.split('{');
        let mut parts = vec![Part::text(pieces.next()?)?];
        for piece in pieces {
            let (inside, after) = piece.split_once('}')?;
            parts.extend([Part::Placeholder(Placeholder::parse(inside)?), Part::text(after)?]);
        }
        Some(Self(parts))
    }

    pub fn expand(&self, value_of: impl Fn(&Placeholder) -> String) -> String {
        let expand_part = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Placeholder(placeholder) => value_of(placeholder),
        };
        self.0.iter().map(expand_part).collect()
    }
}

impl Part {
    fn text(text: &str) -> Option<Self> {
        let is_allowed = |letter: char| letter.is_alphanumeric() || " -_.,+=@#~()[]/".contains(letter);
        text.chars().all(is_allowed).then(|| Self::Text(text.to_owned()))
    }
}

impl Placeholder {
    fn parse(text: &str) -> Option<Self> {
        let (word, variable) = text.split_once(':').unwrap_or((text, ""));
        let variable = variable.trim();
        let is_variable = variable.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match (word.trim().to_ascii_lowercase().as_str(), variable) {
            ("program", "") => Some(Self::Program),
            ("args", "") => Some(Self::Arguments),
            ("command", "") => Some(Self::Command),
            ("thread", "") => Some(Self::Thread),
            ("env", _) if is_variable && !variable.is_empty() => Some(Self::Variable(variable.to_owned())),
            _ => None,
        }
    }

    /// Its text in a name.
    pub fn value_or_none(&self, command: &[OsString]) -> String {
        self.value(command).unwrap_or_else(|| "none".to_owned())
    }

    /// Its text on the calling thread, in a process that was started by `command`. There is none for an unset variable
    /// or a command without arguments.
    pub fn value(&self, command: &[OsString]) -> Option<String> {
        let program = command.first().and_then(|program| Path::new(program).file_name()).map(OsStr::as_bytes);
        let arguments = command.iter().skip(1).map(|argument| portable_argument(argument.as_bytes()));
        let bytes = match self {
            Self::Program => program?.to_vec(),
            Self::Arguments => arguments.collect::<Vec<_>>().join(&b'_'),
            Self::Command => program.map(<[u8]>::to_vec).into_iter().chain(arguments).collect::<Vec<_>>().join(&b'_'),
            Self::Thread => std::fs::read("/proc/thread-self/comm").ok()?.trim_ascii_end().to_vec(),
            Self::Variable(name) => std::env::var_os(name)?.into_encoded_bytes(),
        };
        (!bytes.is_empty()).then(|| file_name_for(&bytes))
    }
}

/// An argument without the dashes of an option, and without the folders of an absolute path, which differ from one
/// checkout to the next.
fn portable_argument(argument: &[u8]) -> Vec<u8> {
    let argument = match argument {
        [b'-', b'-', rest @ ..] | [b'-', rest @ ..] if rest.first().is_some_and(u8::is_ascii_alphabetic) => rest,
        [b'.', b'/', rest @ ..] => rest,
        _ => argument,
    };
    let after_key = argument.iter().position(|&byte| byte == b'=').map_or(0, |equals| equals + 1);
    let (key, value) = argument.split_at(if argument.starts_with(b"/") { 0 } else { after_key });
    let path = Path::new(OsStr::from_bytes(value));
    let last_component = path.file_name().filter(|_| path.is_absolute());
    [key, last_component.map_or(value, OsStr::as_bytes)].concat()
}

/// Makes any bytes into a short, visible file name. If that changes them, a hash keeps different inputs apart.
pub fn file_name_for(bytes: &[u8]) -> String {
    const LONGEST: usize = 64;
    let text = String::from_utf8_lossy(bytes);
    let words = text.split(|letter: char| !letter.is_alphanumeric() && !"-_.,+=".contains(letter));
    let joined = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let visible = joined.trim_start_matches('.');
    let name = &visible[..visible.floor_char_boundary(LONGEST)];
    if name.as_bytes() == bytes { name.to_owned() } else { format!("{name}_{:08x}", stable_hash(bytes)) }
}

/// FNV-1a, which unlike the hashers of hash maps is the same in every process and release.
pub fn stable_hash(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(pattern: &str, command: &[&str]) -> String {
        let command: Vec<_> = command.iter().map(OsString::from).collect();
        NamePattern::parse(pattern).unwrap().expand(|placeholder| placeholder.value(&command).unwrap_or_default())
    }

    #[test]
    fn names_do_not_depend_on_where_the_checkout_is() {
        let command = ["/a/build/viewer", "--scene=/a/data/cube.obj", "/a/x=y/sky.png", "-n", "-1", "./run.py"];
        assert_eq!(name("{ Command }", &command), "viewer_scene=cube.obj_sky.png_n_-1_run.py");
        assert_eq!(name("{program}/", &command), "viewer/frame");
        assert_eq!(name("größe-{args}.png", &["viewer", "groß"]), "größe-groß");
    }

    #[test]
    fn odd_bytes_give_distinct_names_that_stay_in_the_folder() {
        // The hash of "foobar" is one of FNV's published test vectors.
        assert_eq!(stable_hash(b"foobar"), 0xbf9c_f968);
        assert_eq!(file_name_for(b"a b"), format!("a_b_{:08x}", stable_hash(b"a b")));
        let long = "é".repeat(200);
        let inputs = [b"a<b", b"a>b", &b"a\xffb"[..], b"..", b"../x", b"\n", long.as_bytes(), &long.as_bytes()[2..]];
        let names = inputs.map(file_name_for);
        assert!(names.iter().all(|name| !name.starts_with('.') && !name.contains('/') && name.len() < 80), "{names:?}");
        assert_eq!(std::collections::BTreeSet::from(names).len(), inputs.len());
    }

    #[test]
    fn wrong_patterns_are_refused() {
        let wrong = ["/a", "../a", "a//b", ".a", "{pid}", "{program", "a}", "{env:}", "{args:x}", "%p", "${X}", "a*"];
        for pattern in wrong {
            assert_eq!(NamePattern::parse(pattern), None, "{pattern}");
        }
    }
}
