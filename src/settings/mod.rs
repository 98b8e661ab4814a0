//! What a user can choose. One table of [`Setting`]s serves the `SOFTGL_*` variables, the flags and help of
//! `softgl-run`, and the native configuration, so that the three cannot disagree.

mod extensions;
mod limits;
mod table;
#[cfg(test)]
mod tests;

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;

pub use extensions::EXTENSION_NAMES;
pub use limits::{Limits, Range, Steps};

use render::sampler::AnisoQuality;
use simd::Level;

/// The versions of OpenGL that a context can play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1_1 = 1,
    V1_2,
    V1_3,
    V1_4,
    #[default]
    V1_5,
}

impl Version {
    pub const fn minor(self) -> u32 {
        self as u32
    }
}

/// What is written to standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DebugSettings {
    /// Each error and incomplete texture, with its explanation.
    pub errors: bool,
    /// Stop in the debugger at the first error.
    pub trap: bool,
    /// Totals at the end of a context.
    pub summary: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The highest level to use.
    pub simd: Level,
    /// `None` is as many as the process may use.
    pub threads: Option<usize>,
    pub aniso: AnisoQuality,
    pub debug: DebugSettings,
    /// The folder that receives each finished frame.
    pub capture: Option<PathBuf>,
    pub version: Version,
    pub limits: Limits,
    /// The members of [`EXTENSION_NAMES`] that the user left out.
    pub disabled: Vec<&'static str>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            simd: Level::Avx512,
            threads: None,
            aniso: AnisoQuality::default(),
            debug: DebugSettings::default(),
            capture: None,
            version: Version::default(),
            limits: Limits::default(),
            disabled: Vec::new(),
        }
    }
}

impl Settings {
    /// The defaults, changed by the `SOFTGL_*` variables. A wrong value goes to `complain` and changes nothing.
    pub fn from_environment(complain: impl FnMut(WrongValue)) -> Self {
        Self::from_variables(std::env::vars_os(), complain)
    }

    fn from_variables(variables: impl Iterator<Item = (OsString, OsString)>, complain: impl FnMut(WrongValue)) -> Self {
        let ours = variables.filter(|(name, _)| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()));
        let choices = ours.filter_map(|(name, value)| Some((Setting::find(name.to_str()?)?, value)));
        let mut settings = Self::default();
        settings.choose(choices.collect(), complain);
        settings
    }

    /// Applies several choices, a preset before the limits that refine it.
    pub fn choose(&mut self, mut choices: Vec<(&'static Setting, OsString)>, mut complain: impl FnMut(WrongValue)) {
        choices.sort_by_key(|(setting, _)| setting.range().is_some());
        for (setting, value) in choices {
            setting.apply(self, &value).unwrap_or_else(&mut complain);
        }
    }

    /// Whether the extension, named with its `GL_`, is neither left out nor beyond the chosen limits.
    pub fn has_extension(&self, name: &str) -> bool {
        !self.disabled.contains(&name) && self.limits.suffice_for(name)
    }
}

const PREFIX: &str = "SOFTGL_";

/// One thing to choose.
#[derive(Debug)]
pub struct Setting {
    /// As in a flag: `max-texture-size`.
    pub name: &'static str,
    pub help: &'static str,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// `parse` takes the trimmed value, and changes nothing unless all of it is `allowed`.
    Text {
        allowed: &'static str,
        parse: fn(&mut Settings, &OsStr) -> Option<()>,
    },
    Limit(Range),
}

impl Setting {
    pub fn all() -> impl Iterator<Item = &'static Setting> {
        table::SETTINGS.iter().chain(limits::SETTINGS)
    }

    /// Finds a setting by the name of its flag or of its variable, in any letter case.
    pub fn find(name: &str) -> Option<&'static Setting> {
        let name = name.trim().to_ascii_uppercase().replace('_', "-");
        let name = name.strip_prefix("SOFTGL-").unwrap_or(&name);
        Self::all().find(|setting| setting.name.eq_ignore_ascii_case(name))
    }

    pub fn variable(&self) -> String {
        PREFIX.to_owned() + &self.name.to_ascii_uppercase().replace('-', "_")
    }

    pub fn allowed(&self) -> String {
        match &self.kind {
            Kind::Text { allowed, .. } => (*allowed).to_owned(),
            Kind::Limit(range) => range.allowed(),
        }
    }

    /// The range of a setting that is an implementation limit.
    pub fn range(&self) -> Option<&Range> {
        match &self.kind {
            Kind::Text { .. } => None,
            Kind::Limit(range) => Some(range),
        }
    }

    /// Reads a value as people type it. An empty one is no choice at all.
    pub fn apply(&'static self, settings: &mut Settings, value: &OsStr) -> Result<(), WrongValue> {
        let trimmed = value.to_str().map_or(value, |text| OsStr::new(text.trim()));
        let parsed = match &self.kind {
            _ if trimmed.is_empty() => Some(()),
            Kind::Text { parse, .. } => parse(settings, trimmed),
            Kind::Limit(range) => table::number(trimmed)
                .filter(|&number| range.allows(number))
                .map(|number| *(range.field)(&mut settings.limits) = number),
        };
        parsed.ok_or_else(|| WrongValue { setting: self, value: value.to_owned() })
    }
}

/// Prints as one line that names the variable, the value and what is allowed.
#[derive(Debug)]
pub struct WrongValue {
    pub setting: &'static Setting,
    pub value: OsString,
}

impl fmt::Display for WrongValue {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let WrongValue { setting, value } = self;
        // The debug form quotes the value and escapes its control characters.
        write!(formatter, "{} cannot be {value:?}; allowed: {}", setting.variable(), setting.allowed())
    }
}
