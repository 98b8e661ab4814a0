//! What each version, stage and extension of the language has, as tables.
//!
//! The rest of the compiler does not compare versions. It asks [`Language::has`] about a row of [`keywords`],
//! [`functions`], [`lookups`] or [`variables`], or about one of the rules in [`feature`].

pub(crate) mod availability;
pub(crate) mod feature;
pub(crate) mod functions;
pub(crate) mod keywords;
pub(crate) mod lookups;
pub(crate) mod variables;

use crate::log::{Log, error, warning};
use crate::source::Position;
use crate::{Extensions, Options, Stage, Version};
pub(crate) use availability::Availability;

/// In the order in which a vertex meets them.
pub(crate) const STAGES: [Stage; 3] = [Stage::Vertex, Stage::Geometry, Stage::Fragment];

/// The language of one shader.
#[derive(Clone, Copy)]
pub(crate) struct Language {
    pub offered: Options,
    pub stage: Stage,
    pub version: Version,
    /// Whether the version and its profile have the variables of the fixed functions.
    pub is_compatibility: bool,
    pub enabled: Extensions,
    /// The enabled extensions whose use is warned of.
    pub warned: Extensions,
    /// Set by `#pragma STDGL invariant(all)`.
    pub is_all_invariant: bool,
}

pub(crate) fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Vertex => "vertex",
        Stage::Geometry => "geometry",
        Stage::Fragment => "fragment",
    }
}

impl Language {
    /// The language before any directive.
    pub fn new(stage: Stage, offered: Options) -> Self {
        Self::of_version(stage, offered, if offered.version.is_some() { Version::V110 } else { Version::ES100 })
    }

    /// The language after a `#version` that names no profile.
    pub fn of_version(stage: Stage, offered: Options, version: Version) -> Self {
        // GLSL 1.40 has no profiles, and follows the context.
        let is_compatibility =
            !version.is_es && (version.number < 140 || version.number == 140 && offered.has_compatibility);
        let none = Extensions::empty();
        let mut this =
            Self { offered, stage, version, is_compatibility, enabled: none, warned: none, is_all_invariant: false };
        // ARB_texture_rectangle is older than `#extension`, so its text has it start enabled.
        this.enabled = this.offered_extensions() & Extensions::GL_ARB_texture_rectangle;
        this
    }

    /// The extensions that exist for this version, whether or not the context has them.
    fn known_extensions(&self) -> Extensions {
        if self.version.is_es { Extensions::OF_ES } else { Extensions::OF_ES.complement() }
    }

    pub fn offered_extensions(&self) -> Extensions {
        self.offered.extensions & self.known_extensions()
    }

    pub fn has(&self, availability: Availability) -> bool {
        availability.includes(self.stage)
            && self.is_profile_of(availability)
            && (self.is_version_of(availability) || self.enabled.intersects(availability.extension))
    }

    fn is_profile_of(&self, availability: Availability) -> bool {
        !availability.needs_compatibility
            || self.is_compatibility
            || self.enabled.contains(Extensions::GL_ARB_compatibility)
    }

    fn is_version_of(&self, availability: Availability) -> bool {
        availability.versions_like(self.version).contains(self.version.number)
    }

    /// Reports an error unless the language has `what`.
    pub fn require(&self, availability: Availability, what: &str, position: Position, log: &mut Log) -> bool {
        let has = self.has(availability);
        if !has {
            error!(log, position, "{what} {}", self.explain([availability]));
        }
        has
    }

    /// Warns of the use of `name` if it comes from an extension that has the behaviour `warn`.
    pub fn note_use(&self, availability: Availability, name: &str, position: Position, log: &mut Log) {
        let warned = self.warned & availability.extension;
        if let Some((extension, _)) = warned.iter_names().next().filter(|_| !self.is_version_of(availability)) {
            warning!(log, position, "`{name}` uses the extension {extension}");
        }
    }

    /// Why the language lacks a thing that exists under any of `alternatives`, as the end of a sentence.
    pub fn explain(&self, alternatives: impl IntoIterator<Item = Availability>) -> String {
        let mut directives = Vec::new();
        let mut obstacle = None;
        let mut other_stages = None;
        for availability in alternatives {
            if !availability.includes(self.stage) {
                let stages = STAGES.into_iter().filter(|&stage| availability.includes(stage));
                let stages: Vec<&str> = stages.map(stage_name).collect();
                other_stages = Some(format!("is only available in {} shaders", stages.join(" and ")));
                continue;
            }
            let versions = availability.versions_like(self.version);
            let numbered = |number| Version { number, ..self.version };
            if let Some(removed_in) = versions.removed_in {
                obstacle = Some(format!("is only allowed before `#version {}`", numbered(removed_in)));
            } else if versions.since.is_none() && availability.is_in_some_version() {
                obstacle = Some(format!("is {} part of GLSL ES", if self.version.is_es { "not" } else { "only" }));
            } else if !self.is_profile_of(availability) {
                obstacle = Some("needs the compatibility profile".to_owned());
            }
            if let Some(since) = versions.since.filter(|&since| since > self.version.number).map(numbered) {
                directives.push((format!("`#version {since}`"), self.offered.offers(since)));
            }
            for (name, extension) in (availability.extension & self.known_extensions()).iter_names() {
                directives.push((format!("`#extension {name} : enable`"), self.offered.extensions.contains(extension)));
            }
        }
        directives.sort_by(|a, b| (!a.1, &a.0).cmp(&(!b.1, &b.0)));
        directives.dedup();
        let offered: Vec<&str> = directives.iter().filter(|each| each.1).map(|each| each.0.as_str()).collect();
        match directives.first() {
            None => obstacle.or(other_stages).unwrap_or_else(|| "is reserved".to_owned()),
            Some((directive, false)) => format!("needs {directive}, which this context does not offer"),
            Some(_) => format!("needs {}", offered.join(" or ")),
        }
    }
}
