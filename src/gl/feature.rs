//! Sets of versions and extensions, and the refusal of what a context has left out.

use std::fmt;

use super::Command;
use super::prelude::{Context, Error, GLenum, Name, Result, error};
use super::token::requirement_of;
use crate::settings::{ContextChoice, Profile};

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
    (Feature::OES_texture_float_linear, Feature::ES_3.or(Feature::OES_texture_float)),
    (Feature::OES_texture_half_float_linear, Feature::ES_3.or(Feature::OES_texture_half_float)),
    (Feature::EXT_float_blend, Feature::EXT_color_buffer_float),
    (Feature::OES_blend_equation_separate, Feature::OES_blend_subtract),
    (Feature::OES_depth24, Feature::ES_2.or(Feature::OES_framebuffer_object)),
    (Feature::OES_stencil8, Feature::OES_framebuffer_object),
    (Feature::OES_rgb8_rgba8, Feature::ES_2.or(Feature::OES_framebuffer_object)),
    (Feature::OES_packed_depth_stencil, Feature::ES_2.or(Feature::OES_framebuffer_object)),
    (Feature::OES_fbo_render_mipmap, Feature::ES_2.or(Feature::OES_framebuffer_object)),
    (Feature::OES_surfaceless_context, Feature::ES_2.or(Feature::OES_framebuffer_object)),
];

impl Feature {
    pub const NONE: Self = Self([0; WORDS]);
    /// Every context of desktop OpenGL has this.
    pub const DESKTOP: Self = Self::VERSION_1_0;
    pub const ES_1: Self = Self::VERSION_ES_CM_1_0;
    /// A context of OpenGL ES 3.0 has this too.
    pub const ES_2: Self = Self::ES_VERSION_2_0;
    pub const ES_3: Self = Self::ES_VERSION_3_0;
    /// The fixed-function stages: what the core profile has lost of the first version, and OpenGL ES 1.1.
    pub const FIXED_FUNCTION: Self = Self::VERSION_1_0.without(Self::IN_CORE_PROFILE).or(Self::ES_1);
    /// Framebuffer objects with the later rules, which EXT_framebuffer_object lacks.
    pub const FRAMEBUFFER_OBJECTS: Self = Self::VERSION_3_0.or(Self::ARB_framebuffer_object).or(Self::ES_3);
    pub const ASSEMBLY_PROGRAMS: Self = Self::ARB_vertex_program.or(Self::ARB_fragment_program);

    /// The versions up to the chosen one, and the extensions that were not left out and have what they build on.
    fn chosen(choice: &ContextChoice) -> Self {
        let is_chosen = |named: &&Named| match named.version {
            Some(version) => version <= choice.version(),
            None => choice.has_extension(named.name),
        };
        let of_any_profile = NAMED.iter().filter(is_chosen).fold(Self::NONE, |all, named| all | named.parts);
        let mut chosen = of_any_profile.and(Self::of_api(choice.settings.profile));
        for &(extension, needs) in DEPENDENCIES {
            if !chosen.intersects(needs) {
                chosen = chosen.without(extension);
            }
        }
        chosen.and(Self::of_profile(choice.settings.profile))
    }

    fn of_profile(profile: Profile) -> Self {
        match profile {
            Profile::Compatibility => Self::IN_COMPATIBILITY_PROFILE,
            Profile::Core => Self::IN_CORE_PROFILE,
            Profile::Es1 => Self::IN_ES_1,
            Profile::Es2 => Self::IN_ES_2,
        }
    }

    /// All that a profile, or the other profile of its API, can have.
    fn of_api(profile: Profile) -> Self {
        match profile {
            Profile::Compatibility | Profile::Core => Self::IN_COMPATIBILITY_PROFILE | Self::IN_CORE_PROFILE,
            Profile::Es1 | Profile::Es2 => Self::of_profile(profile),
        }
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
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub features: Feature,
    pub profile: Profile,
    /// The major and the minor number.
    pub version: (u8, u8),
    /// A bit for each [`Requirement`] that the features meet.
    met: [u64; REQUIREMENT_COUNT.div_ceil(64)],
}

impl Offer {
    pub fn new(choice: &ContextChoice) -> Self {
        let mut offer = Self {
            features: Feature::chosen(choice),
            profile: choice.settings.profile,
            version: choice.version(),
            met: Default::default(),
        };
        for (number, &needs) in REQUIREMENTS.iter().enumerate() {
            offer.met[number / 64] |= u64::from(offer.features.intersects(needs)) << (number % 64);
        }
        offer
    }

    #[inline]
    pub fn has(&self, features: Feature) -> bool {
        self.features.intersects(features)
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
        self.offer.has(features)
    }

    /// Whether the context is of desktop OpenGL, with the features that 3.0 deprecated.
    #[inline]
    pub(crate) fn is_compatibility(&self) -> bool {
        self.offer.profile == Profile::Compatibility
    }

    /// Whether the context is of desktop OpenGL, without those features.
    #[inline]
    pub(crate) fn is_core(&self) -> bool {
        self.offer.profile == Profile::Core
    }

    #[inline]
    pub(crate) fn is_es(&self) -> bool {
        matches!(self.offer.profile, Profile::Es1 | Profile::Es2)
    }

    #[inline]
    pub(crate) fn has_fixed_function(&self) -> bool {
        matches!(self.offer.profile, Profile::Compatibility | Profile::Es1)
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
        let profile = self.offer.profile;
        let (major, minor) = self.offer.version;
        let of_api = needs.and(Feature::of_api(profile));
        let is_within_reach = needs.intersects(Feature::of_profile(profile));
        fmt::from_fn(move |formatter| match profile {
            _ if is_within_reach => write!(formatter, "needs {of_api}, which this context was set up without"),
            Profile::Es1 | Profile::Es2 => write!(formatter, "is not in OpenGL ES {major}.{minor}"),
            _ if of_api == Feature::NONE => write!(formatter, "is only in OpenGL ES"),
            Profile::Core => write!(formatter, "is not in the core profile, so it needs a compatibility context"),
            Profile::Compatibility => write!(formatter, "is only in the core profile"),
        })
    }

    /// False for a value that only left-out versions and extensions have, in any use.
    #[inline]
    pub(crate) fn knows(&self, token: GLenum) -> bool {
        self.offer.meets(requirement_of(token))
    }

    /// Refuses a command that the context has left out.
    #[inline(always)]
    pub(crate) fn admit_command(&self, command: Command) -> Result {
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
