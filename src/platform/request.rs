//! The version and profile that a program asks of a new context, and what the user hears of a refusal.

use std::{env, fmt};

use super::{complain, environment_settings};
use crate::settings::{self, Settings, Version};

/// Set by `softgl-run`. A toolkit that is refused a context often crashes with no word of its own.
pub const EXPLAIN_REFUSALS: &str = "SOFTGL_EXPLAIN_REFUSALS";

/// The attributes that GLX_ARB_create_context and EGL_KHR_create_context share, with the same bits in both.
pub struct ContextRequest {
    pub version: (i32, i32),
    pub flags: i32,
    pub profile: Profile,
}

/// A mask, of which exactly one known bit should be set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Profile(pub i32);

impl Profile {
    pub const CORE: Self = Self(1);
    pub const COMPATIBILITY: Self = Self(2);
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

/// The reason for refusing something that we lack.
pub fn not_offered(asked: impl fmt::Display, settings: &Settings) -> String {
    let offered = settings.version;
    let cause = if offered < Version::HIGHEST { " with these settings" } else { "" };
    format!("{asked} was asked for, and softgl offers OpenGL {offered}{cause}")
}

impl ContextRequest {
    pub const DEBUG: i32 = 1;
    pub const FORWARD_COMPATIBLE: i32 = 2;
    pub const FLAGS: i32 = Self::DEBUG | Self::FORWARD_COMPATIBLE;

    pub const DEFAULT: Self = Self { version: (1, 0), flags: 0, profile: Profile::CORE };

    pub fn is_debug(&self) -> bool {
        self.flags & Self::DEBUG != 0
    }

    fn is_forward_compatible(&self) -> bool {
        self.flags & Self::FORWARD_COMPATIBLE != 0
    }

    /// The request in words, where it is for the other API.
    pub fn as_opengl_es(&self) -> String {
        format!("OpenGL ES {}.{}", self.version.0, self.version.1)
    }

    pub fn check_profile(&self) -> Result<(), Refusal<()>> {
        match self.profile {
            Profile::CORE | Profile::COMPATIBILITY => Ok(()),
            Profile(mask) => Err(Refusal::new((), format!("the profile mask {mask:#x} does not name one profile"))),
        }
    }

    /// Refuses a version that does not exist, or has no such features.
    pub fn check_existence(&self, settings: &Settings) -> Result<(), Refusal<()>> {
        let exists = matches!(self.version, (1, 0..=5) | (2, 0..=1) | (3, 0..=3) | (4, 0..=6));
        if exists && (self.version.0 >= 3 || !self.is_forward_compatible()) {
            return Ok(());
        }
        Err(Refusal::new((), not_offered(format_args!("{self}, which does not exist,"), settings)))
    }

    /// The settings of a context that serves the request. The profile counts from version 3.2 on, and a
    /// forward-compatible context lacks what the core profile does.
    pub fn grant(&self, mut settings: Settings) -> Result<Settings, Refusal<()>> {
        if !settings.version.serves(self.version) {
            return Err(Refusal::new((), not_offered(self, &settings)));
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
        let profile = match self.profile {
            _ if self.version < (3, 2) => "",
            Profile::CORE => " (core profile)",
            Profile::COMPATIBILITY => " (compatibility profile)",
            _ => "",
        };
        write!(formatter, "{forward}OpenGL {major}.{minor}{profile}")
    }
}
