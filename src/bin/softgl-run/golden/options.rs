//! How strictly to compare, and what to do with the result.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

const UPDATE_VARIABLE: &str = "SOFTGL_UPDATE";

#[derive(Default)]
pub struct Options {
    pub tolerance: Tolerance,
    pub update: bool,
    /// Whether the goldens of a series without frames are none of this run's business.
    pub partial: bool,
    /// Whether an update removes those goldens.
    pub prune: bool,
    pub report: Option<PathBuf>,
}

#[derive(Clone, Copy, Default)]
pub struct Tolerance {
    /// By how many levels a channel may differ.
    pub color: u16,
    pub depth: u16,
    /// How many pixels may differ by more.
    pub outliers: Outliers,
}

#[derive(Clone, Copy)]
pub enum Outliers {
    Count(usize),
    Percent(f64),
}

impl Default for Outliers {
    fn default() -> Self {
        Self::Count(0)
    }
}

impl Outliers {
    fn parse(text: &str) -> Option<Self> {
        let Some(percent) = text.strip_suffix('%') else { return text.parse().ok().map(Self::Count) };
        percent.trim_end().parse().ok().filter(|percent| (0.0..=100.0).contains(percent)).map(Self::Percent)
    }

    /// How many of a picture's pixels that is.
    pub fn among(self, pixels: usize) -> usize {
        /// Makes up for the rounding of a decimal fraction, so that 0.57% of 10,000 is 57.
        const SLACK: f64 = 1e-6;
        match self {
            Self::Count(count) => count,
            Self::Percent(percent) => (pixels as f64 * percent / 100.0 + SLACK) as usize,
        }
    }
}

impl Options {
    /// The option of this name that takes no value.
    pub fn switch(&mut self, name: &str) -> Option<&mut bool> {
        match name {
            "update" => Some(&mut self.update),
            "partial" => Some(&mut self.partial),
            "prune" => Some(&mut self.prune),
            _ => None,
        }
    }

    /// Sets the option of this name, if there is one. `value` fetches its value, given what is allowed.
    pub fn set(
        &mut self,
        name: &str,
        mut value: impl FnMut(&str) -> Result<OsString, String>,
    ) -> Option<Result<(), String>> {
        let tolerance = &mut self.tolerance;
        Some(match name {
            "tolerance" => read(name, "a whole number of levels, 0 to 255", value, |text| text.parse::<u8>().ok())
                .map(|levels| tolerance.color = levels.into()),
            "depth-tolerance" => read(name, "a whole number of levels, 0 to 65535", value, |text| text.parse().ok())
                .map(|levels| tolerance.depth = levels),
            "outliers" => read(name, "a whole number of pixels, or a share such as 0.5%", value, Outliers::parse)
                .map(|outliers| tolerance.outliers = outliers),
            "report" => {
                value("a folder").and_then(|text| folder_option(name, text)).map(|folder| self.report = Some(folder))
            }
            _ => return None,
        })
    }

    /// Adds what the environment says, and checks the whole. A variable can ask for an update through a test runner,
    /// whose commands are fixed.
    pub fn completed(mut self) -> Result<Self, String> {
        let value = env::var_os(UPDATE_VARIABLE).unwrap_or_default();
        match value.to_string_lossy().trim().to_ascii_lowercase().as_str() {
            "" | "0" | "off" | "no" | "false" => {}
            "1" | "on" | "yes" | "true" => self.update = true,
            _ => return Err(format!("{UPDATE_VARIABLE} cannot be {value:?}; allowed: 0 or 1")),
        }
        match self {
            Self { prune: true, update: false, .. } => Err("--prune needs --update".to_owned()),
            Self { prune: true, partial: true, .. } => Err("give only one of --prune and --partial".to_owned()),
            _ => Ok(self),
        }
    }
}

fn read<T>(
    name: &str,
    allowed: &str,
    mut value: impl FnMut(&str) -> Result<OsString, String>,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T, String> {
    let value = value(allowed)?;
    let parsed = value.to_str().map(str::trim).and_then(parse);
    parsed.ok_or_else(|| format!("--{name} cannot be {value:?}; allowed: {allowed}"))
}

/// An empty name is most likely an unset variable, and one with two dashes a forgotten value.
pub fn folder_option(name: &str, value: OsString) -> Result<PathBuf, String> {
    match value == OsStr::new("") || value.as_encoded_bytes().starts_with(b"--") {
        true => Err(format!("--{name} needs a folder, not {value:?}")),
        false => Ok(value.into()),
    }
}
