//! Sets of versions and extensions, and the refusal of what a context has left out.

use super::Command;
use super::prelude::*;
use super::token::features_of;
use crate::settings::Settings;

/// A bit for each version and extension. The constants are generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature(pub(crate) u128);

include!(concat!(env!("OUT_DIR"), "/features.rs"));

/// An extension, and the version or extensions of which it needs one.
const DEPENDENCIES: [(Feature, Feature); 7] = [
    (Feature::EXT_framebuffer_blit, Feature::EXT_framebuffer_object),
    (Feature::EXT_framebuffer_multisample, Feature::EXT_framebuffer_blit),
    (Feature::ARB_seamless_cube_map, Feature::VERSION_1_3.or(Feature::ARB_texture_cube_map)),
    (Feature::ARB_shadow, Feature::VERSION_1_4.or(Feature::ARB_depth_texture)),
    (Feature::EXT_shadow_funcs, Feature::VERSION_1_4.or(Feature::ARB_shadow)),
    (Feature::ARB_map_buffer_range, Feature::VERSION_1_5.or(Feature::ARB_vertex_buffer_object)),
    (
        Feature::EXT_blend_equation_separate,
        Feature::VERSION_1_4.or(Feature::EXT_blend_minmax).or(Feature::EXT_blend_subtract),
    ),
];

impl Feature {
    pub(super) const ALL: Feature = Feature(u128::MAX >> (128 - NAMES.len()));
    const VERSIONS: Feature = Feature::versions_to(5);

    /// Versions 1.0 to 1.`minor`, which are the lowest bits.
    const fn versions_to(minor: u32) -> Self {
        Self((2 << minor) - 1)
    }

    /// The versions up to the chosen one, and the extensions that were not left out and have what they build on.
    pub fn chosen(settings: &Settings) -> Self {
        let extensions = NAMES.iter().enumerate().filter(|(_, name)| settings.has_extension(name));
        let extensions = Self(extensions.map(|(bit, _)| 1 << bit).sum()).without(Self::VERSIONS);
        let chosen = Self::versions_to(settings.version.minor()) | extensions;
        DEPENDENCIES.iter().fold(chosen, |features, &(extension, needs)| {
            if features.intersects(needs) { features } else { features.without(extension) }
        })
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The names of the members that are extensions.
    pub fn extensions(self) -> impl Iterator<Item = &'static str> {
        self.without(Self::VERSIONS).names()
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        NAMES.iter().enumerate().filter(move |(bit, _)| self.0 >> bit & 1 != 0).map(|(_, name)| *name)
    }
}

impl std::ops::BitOr for Feature {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl std::fmt::Display for Feature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let separator = |index| if index == 0 { "" } else { " or " };
        self.names().enumerate().try_for_each(|(index, name)| write!(formatter, "{}{name}", separator(index)))
    }
}

impl Context {
    /// Whether the context has any of the features.
    #[inline]
    pub(crate) fn has(&self, features: Feature) -> bool {
        self.features.intersects(features)
    }

    /// False for a token that only left-out versions and extensions have.
    #[inline]
    pub(crate) fn knows(&self, token: GLenum) -> bool {
        !self.restricted || features_of(token).is_none_or(|features| self.has(features))
    }

    /// Refuses a command that the context has left out, or one of its tokens.
    #[inline]
    pub(crate) fn admit<const N: usize>(&self, command: &Command, tokens: [GLenum; N]) -> Result {
        if self.restricted { self.admit_restricted(command, &{ tokens }) } else { Ok(()) }
    }

    #[cold]
    fn admit_restricted(&self, command: &Command, tokens: &[GLenum]) -> Result {
        const LACKS: &str = "which this context was set up without";
        ensure!(self.has(command.features), INVALID_OPERATION, "the call needs {}, {LACKS}", command.features);
        for &token in tokens {
            if let Some(features) = features_of(token) {
                ensure!(self.has(features), INVALID_ENUM, "{} needs {features}, {LACKS}", Name(token));
            }
        }
        Ok(())
    }
}
