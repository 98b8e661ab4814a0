//! Where a part of the language exists.

use crate::{Extensions, Stage, Version};

/// The versions from `since` on, and before `removed_in`.
#[derive(Clone, Copy)]
pub(super) struct Versions {
    pub since: Option<u16>,
    pub removed_in: Option<u16>,
}

impl Versions {
    const NONE: Self = Self { since: None, removed_in: None };

    pub fn contains(self, number: u16) -> bool {
        self.since.is_some_and(|since| since <= number) && self.removed_in.is_none_or(|removed_in| number < removed_in)
    }
}

/// A range of the desktop's versions, a range of those of ES, or any of some extensions; and perhaps only in some
/// stages, or in the compatibility profile.
#[derive(Clone, Copy)]
pub(crate) struct Availability {
    desktop: Versions,
    es: Versions,
    pub(super) extension: Extensions,
    /// By stage.
    stages: [bool; 3],
    pub(super) needs_compatibility: bool,
}

pub(crate) const NEVER: Availability = with(Extensions::empty());
pub(crate) const ALWAYS: Availability = DESKTOP.and_es(100);
pub(crate) const DESKTOP: Availability = since(110);
pub(crate) const ES: Availability = NEVER.and_es(100);
pub(crate) const ES_100: Availability = ES.es_before(300);
pub(crate) const ES_300: Availability = NEVER.and_es(300);
/// GLSL 1.30 and GLSL ES 3.00, which have most of their news in common.
pub(crate) const MODERN: Availability = since(130).and_es(300);
/// What needs the state of the fixed functions.
pub(crate) const COMPATIBILITY: Availability = Availability { needs_compatibility: true, ..DESKTOP };

/// The desktop's versions from this one on.
pub(crate) const fn since(version: u16) -> Availability {
    Availability { desktop: Versions { since: Some(version), removed_in: None }, ..NEVER }
}

/// The desktop's versions before this one.
pub(crate) const fn before(version: u16) -> Availability {
    Availability { desktop: Versions { since: Some(110), removed_in: Some(version) }, ..NEVER }
}

pub(crate) const fn with(extension: Extensions) -> Availability {
    Availability {
        desktop: Versions::NONE,
        es: Versions::NONE,
        extension,
        stages: [true; 3],
        needs_compatibility: false,
    }
}

impl Availability {
    pub const fn and_es(self, since: u16) -> Self {
        Self { es: Versions { since: Some(since), removed_in: None }, ..self }
    }

    pub const fn es_before(self, version: u16) -> Self {
        Self { es: Versions { since: Some(100), removed_in: Some(version) }, ..self }
    }

    pub const fn or_with(self, extension: Extensions) -> Self {
        Self { extension: self.extension.union(extension), ..self }
    }

    pub const fn only_in(mut self, stage: Stage) -> Self {
        self.stages = [false; 3];
        self.stages[stage as usize] = true;
        self
    }

    pub const fn not_in(mut self, stage: Stage) -> Self {
        self.stages[stage as usize] = false;
        self
    }

    pub fn includes(self, stage: Stage) -> bool {
        self.stages[stage as usize]
    }

    /// The range of the desktop or of ES, whichever `version` belongs to.
    pub(super) fn versions_like(self, version: Version) -> Versions {
        if version.is_es { self.es } else { self.desktop }
    }

    pub(super) fn is_in_some_version(self) -> bool {
        self.desktop.since.is_some() || self.es.since.is_some() || !self.extension.is_empty()
    }
}
