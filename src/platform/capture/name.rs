//! The names of captured files: `SERIES-NUMBER.png`, with the kind before `.png` unless it is a frame's colour.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::{env, fmt, fs};

use crate::settings::NamePattern;
use system::ProcessMutex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FrameKind {
    Color,
    Depth,
    Read,
    ReadDepth,
}

impl FrameKind {
    const ALL: [Self; 4] = [Self::Color, Self::Depth, Self::Read, Self::ReadDepth];

    fn ending(self) -> &'static str {
        match self {
            Self::Color => ".png",
            Self::Depth => ".depth.png",
            Self::Read => ".read.png",
            Self::ReadDepth => ".read-depth.png",
        }
    }
}

/// Prints as a path within the folder of captures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameName {
    /// What the pattern expanded to.
    pub series: String,
    pub number: u64,
    pub kind: FrameKind,
}

impl FrameName {
    /// Each series and kind counts by itself, so that a test's numbers do not depend on the tests before it, nor those
    /// of frames on what else is captured.
    pub(super) fn next(pattern: &NamePattern, kind: FrameKind) -> Self {
        static COUNTS: ProcessMutex<BTreeMap<(String, FrameKind), u64>> = ProcessMutex::new(BTreeMap::new());
        let series = pattern.expand(|placeholder| placeholder.value_or_none(&own_command()));
        let mut counts = COUNTS.lock();
        let count = counts.entry((series.clone(), kind)).or_default();
        let number = *count;
        *count += 1;
        Self { series, number, kind }
    }

    /// Only a name that a capture could have written is one.
    pub fn parse(path: &str) -> Option<Self> {
        FrameKind::ALL.into_iter().find_map(|kind| {
            let (series, number) = path.strip_suffix(kind.ending())?.rsplit_once('-')?;
            let name = Self { series: series.to_owned(), number: number.parse().ok()?, kind };
            (name.to_string() == path).then_some(name)
        })
    }
}

impl fmt::Display for FrameName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}-{:06}{}", self.series, self.number, self.kind.ending())
    }
}

/// The kernel's copy comes first, since toolkits take their own options out of `argv`.
pub(super) fn own_command() -> Vec<OsString> {
    let Ok(bytes) = fs::read("/proc/self/cmdline") else { return env::args_os().collect() };
    let words = bytes.strip_suffix(b"\0").unwrap_or(&bytes).split(|&byte| byte == 0);
    words.map(|word| OsStr::from_bytes(word).to_owned()).collect()
}
