//! Sets frames against their goldens.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use softgl::platform::capture::clashed_file;

use super::difference::{Difference, Pair};
use super::files::{Claim, Listing, series_of};
use super::options::Tolerance;
use super::picture::{Picture, looks_whole};
use super::text::shown;

/// A frame and its golden, of which one may not exist.
pub struct Case {
    pub name: PathBuf,
    pub golden: PathBuf,
    pub actual: PathBuf,
}

/// A case that does not pass.
pub struct Finding {
    pub case: Case,
    pub fault: Fault,
}

pub enum Fault {
    Different(Difference),
    /// A frame without a golden.
    Extra,
    /// A golden without a frame, in a series that has others.
    Missing,
    /// A golden of a series without frames. Its test may be broken, gone, or left out of this run.
    MissingSeries,
    UnreadableGolden(String),
    UnreadableFrame(String),
    /// So many processes wrote a frame of this name.
    Clash(usize),
}

impl Finding {
    pub fn is_missing(&self) -> bool {
        matches!(self.fault, Fault::Missing | Fault::MissingSeries)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", shown(&self.case.name), self.fault)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Different(difference) => difference.fmt(formatter),
            Self::Extra => write!(formatter, "extra: it has no golden"),
            Self::Missing => write!(formatter, "missing: it has a golden, but was not drawn"),
            Self::MissingSeries => write!(formatter, "missing: it has a golden, but nothing of this name was drawn"),
            Self::UnreadableGolden(why) => write!(formatter, "the golden {why}"),
            Self::UnreadableFrame(why) => write!(formatter, "the actual file {why}"),
            Self::Clash(count) => write!(formatter, "{count} processes wrote a frame of this name"),
        }
    }
}

/// The cases of a comparison, before any picture is read.
pub struct Plan {
    pub to_compare: Vec<Case>,
    /// What the names alone show.
    pub findings: Vec<Finding>,
}

impl Plan {
    pub fn of_folders(goldens: &Path, kept: &Listing, actual: &Path, drawn: &Listing, claim: &Claim) -> Self {
        let case = |name: &Path| Case { name: name.to_owned(), golden: goldens.join(name), actual: actual.join(name) };
        let mut writers = BTreeMap::new();
        let mut frames = Vec::new();
        for name in drawn.keys() {
            match name.to_str().and_then(clashed_file) {
                Some(wanted) => *writers.entry(PathBuf::from(wanted)).or_insert(1) += 1,
                None => frames.push(name),
            }
        }
        let to_compare = frames.iter().filter(|&&name| !writers.contains_key(name)).map(|name| case(name)).collect();
        let clashes = writers.iter().map(|(name, &count)| Finding { case: case(name), fault: Fault::Clash(count) });

        let drawn_series: BTreeSet<_> = frames.iter().filter_map(|name| series_of(name)).collect();
        let missing = kept.keys().filter(|&name| !drawn.contains_key(name) && claim.covers(name)).map(|name| {
            let has_others = series_of(name).is_some_and(|series| drawn_series.contains(&series));
            Finding { case: case(name), fault: if has_others { Fault::Missing } else { Fault::MissingSeries } }
        });
        Self { to_compare, findings: clashes.chain(missing).collect() }
    }
}

impl Case {
    pub fn compare(&self, tolerance: Tolerance) -> Result<(), Fault> {
        let unreadable = |error: io::Error| format!("cannot be read: {error}");
        let actual = fs::read(&self.actual).map_err(unreadable).map_err(Fault::UnreadableFrame)?;
        let golden = fs::read(&self.golden);
        if golden.as_ref().is_ok_and(|golden| *golden == actual) && looks_whole(&actual) {
            return Ok(());
        }
        let actual = Picture::decode(&actual).map_err(Fault::UnreadableFrame)?;
        let golden = golden.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound if self.golden.is_symlink() => Fault::UnreadableGolden("is a broken link".into()),
            io::ErrorKind::NotFound => Fault::Extra,
            _ => Fault::UnreadableGolden(unreadable(error)),
        })?;
        let golden = Picture::decode(&golden).map_err(Fault::UnreadableGolden)?;
        Pair::new(golden, actual).difference(tolerance).map_or(Ok(()), |difference| Err(Fault::Different(difference)))
    }
}
