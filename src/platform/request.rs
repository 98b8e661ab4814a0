//! The API, version and profile that a program asks of a new context, and what the user hears of a refusal.

use std::{env, fmt};

use super::{complain, environment_settings};
use crate::settings::{self, Settings, Version};

/// Set by `softgl-run`. A toolkit that is refused a context often crashes with no word of its own.
pub const EXPLAIN_REFUSALS: &str = "SOFTGL_EXPLAIN_REFUSALS";

/// The attributes that GLX_ARB_create_context and EGL_KHR_create_context share, with the same bits in both.
pub struct ContextRequest {
    pub api: Api,
    pub version: (i32, i32),
    pub flags: i32,
    /// OpenGL ES has no use for it.
    pub profile: Profile,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Api {
    OpenGl,
    OpenGlEs,
}

/// A mask, of which exactly one known bit should be set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Profile(pub i32);

impl Profile {
    pub const CORE: Self = Self(1);
    pub const COMPATIBILITY: Self = Self(2);
    /// How GLX asks for the other API.
    pub const ES: Self = Self(4);
}

/// Why no context is made: the interface's error, and words for the user.
pub struct Refusal<E> {
    pub error: E,
    pub reason: String,
}

impl<E> Refusal<E> {
    pub fn new(error: E, reason: impl Into<String>) -> Self {
        Self { error, reason: reason.into() }
    }

    pub fn with_error<F>(self, error: F) -> Refusal<F> {
        Refusal { error, reason: self.reason }
    }

    /// Tells the user, and leaves the error for the program.
    pub fn explain(self, function: &str) -> E {
        explain_refusal(function, &self.reason);
        self.error
    }
}

/// Prints one line under `softgl-run`, or if `SOFTGL_DEBUG` is on.
pub fn explain_refusal(function: &str, reason: &str) {
    let is_asked = env::var_os(EXPLAIN_REFUSALS).is_some_and(|value| value == "1");
    if is_asked || environment_settings().debug != Default::default() {
        complain(format!("{function} gives no context: {reason}"));
    }
}

pub fn unknown_attribute(name: i32, value: i32) -> String {
    format!("softgl does not know the attribute {name:#x} with the value {value:#x}")
}

fn es_profile(major: i32) -> settings::Profile {
    if major == 1 { settings::Profile::Es1 } else { settings::Profile::Es2 }
}

/// The version of OpenGL ES that a program gets for a major number, if the settings allow one of its kind.
pub fn es_version(settings: &Settings, major: i32) -> Option<(i32, i32)> {
    let mut settings = settings.clone();
    settings.profile = es_profile(major);
    settings.es_version().map(|(major, minor)| (major.into(), minor.into()))
}

pub fn serves_es(settings: &Settings, wanted: (i32, i32)) -> bool {
    es_version(settings, wanted.0).is_some_and(|offered| wanted <= offered)
}

/// The versions of OpenGL ES that the settings allow, in rising order.
pub fn es_versions(settings: &Settings) -> Vec<String> {
    let offered = [(1, 1), (2, 0), (3, 0)].into_iter().filter(|&version| serves_es(settings, version));
    offered.map(|(major, minor)| format!("{major}.{minor}")).collect()
}

/// Whether a context of OpenGL ES with these settings cannot be current without a default framebuffer.
pub fn es_needs_surface(settings: &Settings) -> bool {
    settings.es_version() < Some((3, 0)) && !settings.context_choice().has_extension("GL_OES_surfaceless_context")
}

/// What the settings allow of an API, in words.
fn offer(api: Api, settings: &Settings) -> String {
    if api == Api::OpenGl {
        return format!("OpenGL {}", settings.version);
    }
    match es_versions(settings).as_slice() {
        [] => "no OpenGL ES".to_owned(),
        [only] => format!("OpenGL ES {only}"),
        [others @ .., last] => format!("OpenGL ES {} and {last}", others.join(", ")),
    }
}

impl ContextRequest {
    pub const DEBUG: i32 = 1;
    pub const FORWARD_COMPATIBLE: i32 = 2;
    pub const FLAGS: i32 = Self::DEBUG | Self::FORWARD_COMPATIBLE;

    pub const DEFAULT: Self = Self { api: Api::OpenGl, version: (1, 0), flags: 0, profile: Profile::CORE };

    pub fn is_debug(&self) -> bool {
        self.flags & Self::DEBUG != 0
    }

    fn is_forward_compatible(&self) -> bool {
        self.flags & Self::FORWARD_COMPATIBLE != 0
    }

    /// The reason for refusing something that we lack, with what we offer of the API.
    pub fn not_offered(&self, asked: impl fmt::Display, settings: &Settings) -> String {
        let offered = offer(self.api, settings);
        let cause = if offered == offer(self.api, &Settings::default()) { "" } else { " with these settings" };
        format!("{asked} was asked for, and softgl offers {offered}{cause}")
    }

    pub fn check_profile(&self) -> Result<(), Refusal<()>> {
        match self.profile {
            Profile::CORE | Profile::COMPATIBILITY => Ok(()),
            Profile(mask) => Err(Refusal::new((), format!("the profile mask {mask:#x} does not name one profile"))),
        }
    }

    /// Refuses a version that does not exist, or has no such features.
    pub fn check_existence(&self, settings: &Settings) -> Result<(), Refusal<()>> {
        let exists = match (self.api, self.is_forward_compatible()) {
            (Api::OpenGl, false) => matches!(self.version, (1, 0..=5) | (2, 0..=1) | (3, 0..=3) | (4, 0..=6)),
            (Api::OpenGl, true) => matches!(self.version, (3, 0..=3) | (4, 0..=6)),
            (Api::OpenGlEs, false) => matches!(self.version, (1, 0..=1) | (2, 0) | (3, 0..=2)),
            (Api::OpenGlEs, true) => false,
        };
        if exists {
            return Ok(());
        }
        Err(Refusal::new((), self.not_offered(format_args!("{self}, which does not exist,"), settings)))
    }

    /// The settings of a context that serves the request.
    pub fn grant(&self, settings: Settings) -> Result<Settings, Refusal<()>> {
        match self.api {
            Api::OpenGl => self.grant_opengl(settings),
            Api::OpenGlEs => self.grant_opengl_es(settings),
        }
    }

    /// 1.1 serves a request for 1.0, and 3.0 one for 2.0.
    fn grant_opengl_es(&self, mut settings: Settings) -> Result<Settings, Refusal<()>> {
        if !serves_es(&settings, self.version) {
            return Err(Refusal::new((), self.not_offered(self, &settings)));
        }
        settings.profile = es_profile(self.version.0);
        Ok(settings)
    }

    /// The profile counts from version 3.2 on, and a forward-compatible context lacks what the core profile does.
    fn grant_opengl(&self, mut settings: Settings) -> Result<Settings, Refusal<()>> {
        if !settings.version.serves(self.version) {
            return Err(Refusal::new((), self.not_offered(self, &settings)));
        }
        let has_profile = self.version >= (3, 2);
        if has_profile {
            self.check_profile()?;
        }
        settings.forward_compatible = self.is_forward_compatible();
        if settings.forward_compatible || (has_profile && self.profile == Profile::CORE) {
            settings.profile = settings::Profile::Core;
        }
        Ok(settings)
    }

    /// The version that GLX and EGL allow a context that was granted these settings. Only the compatibility profile
    /// may stand in for 3.0, and only the core profile for 3.1.
    pub fn latest_stand_in(&self, granted: &Settings) -> Version {
        match (self.version, granted.profile) {
            ((3, 0), settings::Profile::Core) => Version::V3_0,
            ((3, 1), settings::Profile::Compatibility) => Version::V3_1,
            _ => granted.version,
        }
    }
}

impl fmt::Display for ContextRequest {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (major, minor) = self.version;
        let forward = if self.is_forward_compatible() { "forward-compatible " } else { "" };
        if self.api == Api::OpenGlEs {
            return write!(formatter, "{forward}OpenGL ES {major}.{minor}");
        }
        let profile = match self.profile {
            _ if self.version < (3, 2) => "",
            Profile::CORE => " (core profile)",
            Profile::COMPATIBILITY => " (compatibility profile)",
            _ => "",
        };
        write!(formatter, "{forward}OpenGL {major}.{minor}{profile}")
    }
}
