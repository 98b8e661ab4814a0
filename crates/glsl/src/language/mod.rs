//! What each version, stage and extension of the language has, as tables.
//!
//! The rest of the compiler does not compare versions. It asks [`Language::has`] about a row of [`keywords`],
//! [`functions`] or [`variables`], or about one of the rules in [`feature`].

pub(crate) mod functions;
pub(crate) mod keywords;
pub(crate) mod variables;

use crate::log::{Log, error, warning};
use crate::source::Position;
use crate::{Extensions, Options, Stage, Version};

/// Where a part of the language exists: in a range of versions or with an extension, and perhaps in one stage only.
#[derive(Clone, Copy)]
pub(crate) struct Availability {
    since: Option<Version>,
    removed_in: Option<Version>,
    extension: Extensions,
    stage: Option<Stage>,
}

pub(crate) const ALWAYS: Availability = since(110);
pub(crate) const NEVER: Availability = with(Extensions::empty());

pub(crate) const fn since(version: u16) -> Availability {
    Availability { since: Some(Version::desktop(version)), ..NEVER }
}

pub(crate) const fn before(version: u16) -> Availability {
    Availability { removed_in: Some(Version::desktop(version)), ..ALWAYS }
}

pub(crate) const fn with(extension: Extensions) -> Availability {
    Availability { since: None, removed_in: None, extension, stage: None }
}

impl Availability {
    pub const fn or_with(self, extension: Extensions) -> Self {
        Self { extension, ..self }
    }

    pub const fn only_in(self, stage: Stage) -> Self {
        Self { stage: Some(stage), ..self }
    }
}

/// The rules of grammar and typing that differ between versions and stages.
pub(crate) mod feature {
    use super::{ALWAYS, Availability, before, since};
    use crate::Stage;

    /// Arrays as types, constructors, operands, results and output parameters.
    pub const ARRAY_VALUES: Availability = since(120);
    pub const IMPLICIT_CONVERSIONS: Availability = since(120);
    pub const FLOAT_SUFFIX: Availability = since(120);
    pub const MATRIX_FROM_MATRIX: Availability = since(120);
    pub const UNIFORM_INITIALIZERS: Availability = since(120);
    pub const CONSTANT_BUILT_IN_CALLS: Availability = since(120);
    pub const INVARIANT_PRAGMA: Availability = since(120);
    /// `%`, the shifts and the bitwise operators.
    pub const INTEGER_OPERATORS: Availability = since(130);
    pub const UNSIGNED_INTEGERS: Availability = since(130);
    /// `in` and `out` for global variables.
    pub const GLOBAL_IN_AND_OUT: Availability = since(130);
    pub const INTEGER_INTERFACES: Availability = since(130);

    pub const EMBEDDED_STRUCTS: Availability = before(120);
    pub const LOCAL_PROTOTYPES: Availability = before(120);
    pub const SEQUENCE_IN_ARRAY_SIZE: Availability = before(120);
    /// A variable and a function may share a name.
    pub const FUNCTION_NAMESPACE: Availability = before(120);

    pub const ATTRIBUTES: Availability = ALWAYS.only_in(Stage::Vertex);
    pub const DISCARD: Availability = ALWAYS.only_in(Stage::Fragment);
}

/// The language of one shader.
pub(crate) struct Language {
    pub offered: Options,
    pub stage: Stage,
    pub version: Version,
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
        // ARB_texture_rectangle, issue 15: the extension is older than `#extension`, and starts enabled.
        let enabled = offered.extensions & Extensions::GL_ARB_texture_rectangle;
        Self { offered, stage, version: Version::V110, enabled, warned: Extensions::empty(), is_all_invariant: false }
    }

    pub fn has(&self, availability: Availability) -> bool {
        self.is_stage_of(availability)
            && (self.is_version_of(availability) || self.enabled.intersects(availability.extension))
    }

    fn is_stage_of(&self, availability: Availability) -> bool {
        availability.stage.is_none_or(|stage| stage == self.stage)
    }

    fn is_version_of(&self, availability: Availability) -> bool {
        availability.since.is_some_and(|since| since.number <= self.version.number)
            && availability.removed_in.is_none_or(|removed_in| self.version.number < removed_in.number)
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
        let mut obstacle = "is reserved".to_owned();
        for availability in alternatives {
            if let Some(stage) = availability.stage.filter(|&stage| stage != self.stage) {
                obstacle = format!("is only available in {} shaders", stage_name(stage));
                continue;
            }
            if let Some(removed_in) = availability.removed_in {
                obstacle = format!("is only allowed before `#version {}`", removed_in.number);
            }
            if let Some(since) = availability.since.filter(|&since| since.number > self.version.number) {
                let is_offered = self.offered.version.is_some_and(|highest| since.number <= highest.number);
                directives.push((format!("`#version {}`", since.number), is_offered));
            }
            for (name, extension) in availability.extension.iter_names() {
                directives.push((format!("`#extension {name} : enable`"), self.offered.extensions.contains(extension)));
            }
        }
        directives.sort_by(|a, b| (!a.1, &a.0).cmp(&(!b.1, &b.0)));
        directives.dedup();
        let offered: Vec<&str> = directives.iter().filter(|each| each.1).map(|each| each.0.as_str()).collect();
        match directives.first() {
            None => obstacle,
            Some((directive, false)) => format!("needs {directive}, which this context does not offer"),
            Some(_) => format!("needs {}", offered.join(" or ")),
        }
    }
}
