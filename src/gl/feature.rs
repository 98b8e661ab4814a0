//! Sets of versions and extensions, and the refusal of what a context has left out.

use std::fmt;

use super::Command;
use super::prelude::{Context, Error, GLenum, Name, Result, error};
use super::token::requirement_of;
use crate::settings::{Profile, Settings};

/// A set of versions and extensions. Each has a bit for every part of it that other profiles lack or have, as
/// `build/features.rs` explains. The constants are generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature(pub(super) [u64; WORDS]);

/// A version or an extension.
struct Named {
    name: &'static str,
    version: Option<(u8, u8)>,
    parts: Feature,
}

/// Stands for the features of which a command or token needs one, so that a context can answer with one bit.
#[derive(Clone, Copy)]
pub struct Requirement(pub u16);

include!(concat!(env!("OUT_DIR"), "/features.rs"));

/// An extension, and the versions or extensions of which it needs one. A row comes after those that it builds on.
const DEPENDENCIES: &[(Feature, Feature)] = &[
    (Feature::EXT_framebuffer_blit, Feature::EXT_framebuffer_object),
    (Feature::EXT_framebuffer_multisample, Feature::EXT_framebuffer_blit),
    (Feature::ARB_seamless_cube_map, Feature::VERSION_1_3.or(Feature::ARB_texture_cube_map)),
    (Feature::ARB_shadow, Feature::VERSION_1_4.or(Feature::ARB_depth_texture)),
    (Feature::EXT_shadow_funcs, Feature::VERSION_1_4.or(Feature::ARB_shadow)),
    (Feature::ARB_map_buffer_range, Feature::VERSION_1_5.or(Feature::ARB_vertex_buffer_object)),
    // These are second names, so that leaving out the first leaves out the feature.
    (Feature::EXT_pixel_buffer_object, Feature::ARB_pixel_buffer_object),
    (Feature::ARB_texture_swizzle, Feature::EXT_texture_swizzle),
    (Feature::ATI_draw_buffers, Feature::ARB_draw_buffers),
    (Feature::ARB_texture_filter_minmax, Feature::EXT_texture_filter_minmax),
    (
        Feature::EXT_blend_equation_separate,
        Feature::VERSION_1_4.or(Feature::EXT_blend_minmax).or(Feature::EXT_blend_subtract),
    ),
    (Feature::ARB_shading_language_100, Feature::ARB_shader_objects),
    (Feature::ARB_vertex_shader, Feature::ARB_shading_language_100),
    (Feature::ARB_fragment_shader, Feature::ARB_shading_language_100),
    (Feature::ARB_shader_texture_lod, Feature::VERSION_2_0.or(Feature::ARB_shading_language_100)),
    (Feature::ARB_fragment_program_shadow, Feature::ARB_fragment_program),
    (Feature::ARB_fragment_program_shadow, Feature::VERSION_1_4.or(Feature::ARB_shadow)),
    (Feature::EXT_gpu_program_parameters, Feature::ASSEMBLY_PROGRAMS),
    (Feature::ARB_compatibility, Feature::VERSION_3_1),
    (Feature::ARB_texture_buffer_object_rgb32, Feature::VERSION_3_1.or(Feature::ARB_texture_buffer_object)),
    (Feature::ARB_texture_storage_multisample, Feature::VERSION_3_2.or(Feature::ARB_texture_multisample)),
    (Feature::ARB_texture_storage_multisample, Feature::ARB_texture_storage),
    (Feature::ARB_ES3_compatibility, Feature::VERSION_3_3),
    (Feature::ARB_ES3_compatibility, Feature::ARB_ES2_compatibility),
    (Feature::ARB_ES3_compatibility, Feature::ARB_invalidate_subdata),
    (Feature::ARB_ES3_compatibility, Feature::ARB_texture_storage),
];

impl Feature {
    const NONE: Self = Self([0; WORDS]);
    /// The fixed-function stages, which are what the core profile has lost of the first version.
    pub const FIXED_FUNCTION: Self = Self::VERSION_1_0.without(Self::IN_CORE_PROFILE);
    /// Framebuffer objects with the later rules, which EXT_framebuffer_object lacks.
    pub const FRAMEBUFFER_OBJECTS: Self = Self::VERSION_3_0.or(Self::ARB_framebuffer_object);
    pub const ASSEMBLY_PROGRAMS: Self = Self::ARB_vertex_program.or(Self::ARB_fragment_program);

    /// The versions up to the chosen one, and the extensions that were not left out and have what they build on.
    fn chosen(settings: &Settings) -> Self {
        let is_chosen = |named: &&Named| match named.version {
            Some(version) => version <= settings.version.number(),
            None => settings.has_extension(named.name),
        };
        let mut chosen = NAMED.iter().filter(is_chosen).fold(Self::NONE, |all, named| all | named.parts);
        for &(extension, needs) in DEPENDENCIES {
            if !chosen.intersects(needs) {
                chosen = chosen.without(extension);
            }
        }
        chosen.and(match settings.profile {
            Profile::Compatibility => Self::IN_COMPATIBILITY_PROFILE,
            Profile::Core => Self::IN_CORE_PROFILE,
        })
    }

    pub const fn or(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    const fn without(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] &= !other.0[word];
            word += 1;
        }
        self
    }

    const fn and(self, other: Self) -> Self {
        self.without(self.without(other))
    }

    #[inline]
    fn intersects(self, other: Self) -> bool {
        (0..WORDS).fold(0, |shared, word| shared | self.0[word] & other.0[word]) != 0
    }

    /// The names of the members that are extensions.
    pub fn extensions(self) -> impl Iterator<Item = &'static str> {
        self.members().filter(|named| named.version.is_none()).map(|named| named.name)
    }

    fn members(self) -> impl Iterator<Item = &'static Named> {
        NAMED.iter().filter(move |named| self.intersects(named.parts))
    }
}

impl std::ops::BitOr for Feature {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let separator = |index| if index == 0 { "" } else { " or " };
        self.members()
            .enumerate()
            .try_for_each(|(index, named)| write!(formatter, "{}{}", separator(index), named.name))
    }
}

/// What one context has.
pub(super) struct Offer {
    pub features: Feature,
    /// A bit for each [`Requirement`] that the features meet.
    met: [u64; REQUIREMENT_COUNT.div_ceil(64)],
}

impl Offer {
    pub fn new(settings: &Settings) -> Self {
        let mut offer = Self { features: Feature::chosen(settings), met: Default::default() };
        for (number, &needs) in REQUIREMENTS.iter().enumerate() {
            offer.met[number / 64] |= u64::from(offer.features.intersects(needs)) << (number % 64);
        }
        offer
    }

    #[inline]
    pub fn is_core(&self) -> bool {
        !self.features.intersects(Feature::FIXED_FUNCTION)
    }

    #[inline(always)]
    fn meets(&self, Requirement(number): Requirement) -> bool {
        self.met[usize::from(number) / 64] >> (number % 64) & 1 != 0
    }
}

impl Context {
    /// Whether the context has any of the features.
    #[inline]
    pub(crate) fn has(&self, features: Feature) -> bool {
        self.offer.features.intersects(features)
    }

    /// Whether the context lacks the features that OpenGL 3.0 deprecated.
    #[inline]
    pub(crate) fn is_core(&self) -> bool {
        self.offer.is_core()
    }

    #[cold]
    fn refusal(&self, token: Option<GLenum>, Requirement(number): Requirement) -> Error {
        let reason = self.lack_of(REQUIREMENTS[usize::from(number)]);
        match token {
            Some(token) => error!(INVALID_ENUM, "{} {reason}", Name(token)),
            None => error!(INVALID_OPERATION, "the call {reason}"),
        }
    }

    /// Why the context is without something that `needs` provide, as the rest of a sentence about that thing.
    pub(super) fn lack_of(&self, needs: Feature) -> impl fmt::Display {
        let was_removed = self.is_core() && !needs.intersects(Feature::IN_CORE_PROFILE);
        fmt::from_fn(move |formatter| match was_removed {
            true => write!(formatter, "is not in the core profile, so it needs a compatibility context"),
            false => write!(formatter, "needs {needs}, which this context was set up without"),
        })
    }

    /// False for a value that only left-out versions and extensions have, in any use.
    #[inline]
    pub(crate) fn knows(&self, token: GLenum) -> bool {
        self.offer.meets(requirement_of(token))
    }

    /// Refuses a command that the context has left out.
    #[inline(always)]
    pub(crate) fn admit_command(&self, command: &Command) -> Result {
        if self.offer.meets(command.requirement) { Ok(()) } else { Err(self.refusal(None, command.requirement)) }
    }

    /// Refuses the tokens that the context has left out.
    #[inline]
    pub(crate) fn admit_tokens<const N: usize>(&self, tokens: [GLenum; N]) -> Result {
        match tokens.into_iter().find(|&token| !self.knows(token)) {
            Some(token) => Err(self.refusal(Some(token), requirement_of(token))),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Feature;
    use crate::gl::token::features_of;

    #[test]
    fn the_core_profile_lacks_what_the_registry_removes_from_it() {
        let in_core = |features: Feature| features.intersects(Feature::IN_CORE_PROFILE);
        assert!(in_core(features_of::TRIANGLES) && in_core(features_of::TEXTURE_2D));
        assert!(!in_core(features_of::POLYGON) && !in_core(features_of::LIGHTING));
        assert!(features_of::POLYGON.intersects(Feature::IN_COMPATIBILITY_PROFILE));
        assert!(features_of::LIGHTING.intersects(Feature::FIXED_FUNCTION));
    }
}
