//! What a user can choose. One table of [`Setting`]s serves the `SOFTGL_*` variables, the flags and help of
//! `softgl-run`, and the native configuration, so that the three cannot disagree.

mod capture;
mod es;
mod extensions;
mod limits;
mod table;
#[cfg(test)]
mod tests;
mod version;

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;

pub use capture::{CaptureExtras, NamePattern, Placeholder, file_name_for, stable_hash};
pub use es::EsVersion;
use es::{ES1_EXTENSION_NAMES, ES2_EXTENSION_NAMES};
use extensions::{EXTENSION_NAMES, NOT_IN_CORE, highest_version_without, needs_version_3};
pub use limits::{Limits, Range};
pub use version::{Profile, Version};

use render::JitSettings;
use render::sampler::AnisoQuality;
use simd::Level;

/// What is written to standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DebugSettings {
    /// Each error and incomplete texture, with its explanation.
    pub errors: bool,
    /// Stop in the debugger at the first error.
    pub trap: bool,
    /// Totals at the end of a context, and the likely cause of each frame that stays blank.
    pub summary: bool,
    /// What a shader or a draw does that may differ on another driver.
    pub undefined: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The highest level to use.
    pub simd: Level,
    /// `None` is as many as the process may use.
    pub threads: Option<usize>,
    pub jit: JitSettings,
    pub aniso: AnisoQuality,
    pub debug: DebugSettings,
    /// The pixel whose history is printed, in window coordinates.
    pub pixel: Option<[usize; 2]>,
    /// The folder that receives each finished frame.
    pub capture: Option<PathBuf>,
    pub capture_name: NamePattern,
    pub capture_with: CaptureExtras,
    /// The most iterations of all loops in one invocation of a shader.
    pub loop_limit: u32,
    /// What follows from `request` for desktop OpenGL.
    pub version: Version,
    pub limits: Limits,
    request: Request,
    /// These two are the program's choice, which the way in sets before it makes the context.
    pub profile: Profile,
    pub forward_compatible: bool,
    /// The extensions of any API that the user left out.
    pub disabled: Vec<&'static str>,
}

/// The version and the limits as the user chose them. They bear on each other, in whatever order they come.
#[derive(Clone, Debug, Default, PartialEq)]
struct Request {
    version: Option<Version>,
    es_version: Option<EsVersion>,
    /// Whether the preset is `minimum`.
    least_limits: bool,
    /// The limits that were chosen since the last preset, by the names of their settings.
    limits: BTreeMap<&'static str, usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            simd: Level::Avx512,
            threads: None,
            jit: JitSettings::default(),
            aniso: AnisoQuality::default(),
            debug: DebugSettings::default(),
            pixel: None,
            capture: None,
            capture_name: NamePattern::default(),
            capture_with: CaptureExtras::default(),
            loop_limit: 1 << 22,
            version: Version::HIGHEST,
            limits: Limits::MAXIMUM,
            request: Request::default(),
            profile: Profile::default(),
            forward_compatible: false,
            disabled: Vec::new(),
        }
    }
}

impl Settings {
    /// The defaults, changed by the `SOFTGL_*` variables. A wrong value goes to `complain` and changes nothing.
    pub fn from_environment(complain: impl FnMut(WrongValue)) -> Self {
        Self::from_variables(system::variables_with_prefix(PREFIX).into_iter(), complain)
    }

    fn from_variables(variables: impl Iterator<Item = (OsString, OsString)>, complain: impl FnMut(WrongValue)) -> Self {
        let choices = variables.filter_map(|(name, value)| Some((Setting::find(name.to_str()?)?, value)));
        let mut settings = Self::default();
        settings.choose(choices.collect(), complain);
        settings
    }

    /// Applies several choices, a preset before the limits that refine it.
    pub(crate) fn choose(
        &mut self,
        mut choices: Vec<(&'static Setting, OsString)>,
        mut complain: impl FnMut(WrongValue),
    ) {
        choices.sort_by_key(|(setting, _)| setting.range().is_some());
        for (setting, value) in choices {
            setting.apply(self, &value).unwrap_or_else(&mut complain);
        }
    }

    /// Works out the version and the limits of desktop OpenGL.
    fn follow_request(&mut self) {
        let Request { version, least_limits, .. } = self.request;
        let version =
            version.unwrap_or(if least_limits { Version::V1_5 } else { highest_version_without(&self.disabled) });
        let preset = if least_limits { Limits::least(version) } else { Limits::MAXIMUM };
        self.limits = self.request.limits_from(preset, version < Version::V2_0);
        self.version = self.limits.highest_version(version);
    }

    /// The version and the limits of a context of OpenGL ES. There are none for a desktop profile, nor if the limits
    /// fall short of the API's first version.
    fn es_context(&self) -> Option<(EsVersion, Limits)> {
        let Request { es_version, least_limits, .. } = self.request;
        let wanted = match self.profile {
            Profile::Compatibility | Profile::Core => return None,
            Profile::Es1 => EsVersion::V1_1,
            Profile::Es2 if least_limits => es_version.unwrap_or(EsVersion::V2_0),
            Profile::Es2 => es_version.unwrap_or_else(|| EsVersion::highest_without(&self.disabled)),
        };
        let preset = if least_limits { Limits::least_of_es(wanted) } else { Limits::MAXIMUM };
        let limits = self.request.limits_from(preset, wanted == EsVersion::V1_1);
        let version = [wanted, wanted.min(EsVersion::V2_0)].into_iter().find(|&version| limits.allow_es(version))?;
        Some((version, limits))
    }

    /// The major and the minor number of a context of `profile`, if that is OpenGL ES and the limits allow it.
    pub fn es_version(&self) -> Option<(u8, u8)> {
        self.es_context().map(|(version, _)| version.number())
    }

    /// What a context of `profile` has.
    pub(crate) fn context_choice(&self) -> ContextChoice<'_> {
        let es_context = self.es_context();
        ContextChoice {
            settings: self,
            es_version: es_context.map(|(version, _)| version),
            limits: es_context.map_or(self.limits, |(_, limits)| limits),
        }
    }
}

impl Request {
    /// A preset, changed by the limits that were chosen. Versions without shaders have one kind of texture unit.
    fn limits_from(&self, preset: Limits, lacks_shaders: bool) -> Limits {
        let chosen = &self.limits;
        let apply_chosen = |mut limits: Limits| {
            for (name, &value) in chosen {
                let range = Setting::find(name).and_then(Setting::range).expect("the name is that of a limit");
                *(range.field)(&mut limits) = value;
            }
            limits
        };
        let texture_units = apply_chosen(preset).texture_units;
        // A user who asks for fewer units means every kind.
        let has_one_kind = lacks_shaders || chosen.contains_key("max-texture-units");
        let mut limits = apply_chosen(if has_one_kind { preset.with_units(texture_units) } else { preset });
        // A stage's textures that were asked for need their units.
        let stages = ["max-texture-image-units", "max-vertex-texture-image-units", "max-geometry-texture-image-units"]
            .map(|name| chosen.get(name));
        if !chosen.contains_key("max-combined-texture-image-units") {
            let most = stages.into_iter().flatten().copied().fold(limits.combined_texture_image_units, usize::max);
            limits.combined_texture_image_units = most;
        }
        limits.consistent()
    }
}

/// The version, limits and extensions that settings give to a context of their profile.
pub(crate) struct ContextChoice<'a> {
    pub settings: &'a Settings,
    es_version: Option<EsVersion>,
    pub limits: Limits,
}

impl ContextChoice<'_> {
    /// The major and the minor number.
    pub fn version(&self) -> (u8, u8) {
        self.es_version.map_or(self.settings.version.number(), EsVersion::number)
    }

    /// Whether the extension, named with its `GL_`, is neither left out nor beyond the version, profile and limits.
    pub fn has_extension(&self, name: &str) -> bool {
        let Settings { version, profile, disabled, .. } = self.settings;
        let fits = match self.es_version {
            Some(version) => version.has_extension(name),
            None => {
                (*version >= Version::V3_0 || !needs_version_3(name))
                    && (*profile == Profile::Compatibility || !NOT_IN_CORE.contains(&name))
            }
        };
        fits && !disabled.contains(&name) && self.limits.suffice_for(name)
    }
}

/// The extensions of every API. Some come more than once.
fn all_extensions() -> impl Iterator<Item = &'static str> {
    [EXTENSION_NAMES, ES1_EXTENSION_NAMES, ES2_EXTENSION_NAMES].into_iter().flatten().copied()
}

const PREFIX: &str = "SOFTGL_";

/// One thing to choose.
#[derive(Debug)]
pub struct Setting {
    /// As in a flag: `max-texture-size`.
    pub name: &'static str,
    pub help: &'static str,
    values: Values,
}

#[derive(Debug)]
enum Values {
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
        match &self.values {
            Values::Text { allowed, .. } => (*allowed).to_owned(),
            Values::Limit(range) => range.allowed(),
        }
    }

    /// The range of a setting that is an implementation limit.
    pub fn range(&self) -> Option<&Range> {
        match &self.values {
            Values::Text { .. } => None,
            Values::Limit(range) => Some(range),
        }
    }

    /// Reads a value as people type it. An empty one is no choice at all.
    pub fn apply(&'static self, settings: &mut Settings, value: &OsStr) -> Result<(), WrongValue> {
        let trimmed = value.to_str().map_or(value, |text| OsStr::new(text.trim()));
        let parsed = match &self.values {
            _ if trimmed.is_empty() => Some(()),
            Values::Text { parse, .. } => parse(settings, trimmed),
            Values::Limit(range) => table::number(trimmed)
                .filter(|&number| range.allows(number))
                .map(|number| _ = settings.request.limits.insert(self.name, number)),
        };
        settings.follow_request();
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
