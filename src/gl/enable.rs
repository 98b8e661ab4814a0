//! `glEnable` and its kin. Every switch is one bit, so the attribute stack saves them by masks. `BLEND` has a bit for
//! each draw buffer, and is kept with the rest of blending.

use super::feature::Offer;
use super::prelude::{Context, Dirty, Error, Feature, GLenum, GLuint, Result, gl};
use super::texture::IMAGE_UNITS;
use super::token::row_features;
use super::unit::UnitPart;
use render::pipeline::TEXTURE_UNITS;

/// Declares a set of switches named after their tokens, each with the pipeline state that depends on it. Features in
/// parentheses are those that have a token as a switch, where that is not all that have the token.
macro_rules! switches {
    (
        $(#[$doc:meta])* $set:ident: $bits:ty, $numbers:ident {
            $([$($dirty:ident)*] $($name:ident $(($($feature:ident)|+))?)+;)+
        }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum $numbers {
            $($($name,)+)+
        }

        bitflags::bitflags! {
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub(crate) struct $set: $bits {
                $($(const $name = 1 << $numbers::$name as u32;)+)+
            }
        }

        impl $set {
            #[inline]
            pub(super) const fn from_token(token: GLenum) -> Option<Self> {
                match token {
                    $($(gl::$name => Some(Self::$name),)+)+
                    _ => None,
                }
            }

            /// The switch that a token names, if a context has it.
            #[inline]
            fn offered(context: &Context, token: GLenum) -> Option<Self> {
                match token {
                    $($(gl::$name => context.has(row_features!($name $(($($feature)|+))?)).then_some(Self::$name),)+)+
                    _ => None,
                }
            }

            /// The pipeline state that depends on any of these.
            #[inline]
            fn affects(self) -> Dirty {
                let mut dirty = Dirty::empty();
                $(if self.intersects(Self::empty()$(.union(Self::$name))+) {
                    dirty |= Dirty::empty()$(.union(Dirty::$dirty))*;
                })+
                dirty
            }
        }
    };
}

switches! {
    /// The switches of the context.
    Caps: u128, CapNumber {
        [TRANSFORM] RESCALE_NORMAL;
        [VERTEX] NORMALIZE DEPTH_CLAMP;
        [VERTEX] CLIP_PLANE0 CLIP_PLANE1 CLIP_PLANE2 CLIP_PLANE3 CLIP_PLANE4 CLIP_PLANE5 CLIP_PLANE6 CLIP_PLANE7;
        [LIGHTING FRAGMENT] LIGHTING;
        [LIGHTING] COLOR_MATERIAL LIGHT0 LIGHT1 LIGHT2 LIGHT3 LIGHT4 LIGHT5 LIGHT6 LIGHT7;
        [RASTER] POINT_SMOOTH POINT_SPRITE LINE_SMOOTH LINE_STIPPLE CULL_FACE POLYGON_SMOOTH POLYGON_STIPPLE;
        [RASTER] POLYGON_OFFSET_POINT POLYGON_OFFSET_LINE POLYGON_OFFSET_FILL MULTISAMPLE SCISSOR_TEST;
        [TEXTURES] TEXTURE_CUBE_MAP_SEAMLESS;
        [FRAGMENT] COLOR_SUM FOG SAMPLE_ALPHA_TO_COVERAGE SAMPLE_ALPHA_TO_ONE SAMPLE_COVERAGE ALPHA_TEST;
        [FRAGMENT] STENCIL_TEST STENCIL_TEST_TWO_SIDE_EXT DEPTH_TEST COLOR_LOGIC_OP;
        [] DITHER INDEX_LOGIC_OP DEBUG_OUTPUT DEBUG_OUTPUT_SYNCHRONOUS AUTO_NORMAL;
        [] MAP1_COLOR_4 MAP1_INDEX MAP1_NORMAL MAP1_TEXTURE_COORD_1 MAP1_TEXTURE_COORD_2 MAP1_TEXTURE_COORD_3;
        [] MAP1_TEXTURE_COORD_4 MAP1_VERTEX_3 MAP1_VERTEX_4;
        [] MAP2_COLOR_4 MAP2_INDEX MAP2_NORMAL MAP2_TEXTURE_COORD_1 MAP2_TEXTURE_COORD_2 MAP2_TEXTURE_COORD_3;
        [] MAP2_TEXTURE_COORD_4 MAP2_VERTEX_3 MAP2_VERTEX_4;
        [PROGRAMS] VERTEX_PROGRAM_ARB FRAGMENT_PROGRAM_ARB;
        [VERTEX RASTER] VERTEX_PROGRAM_POINT_SIZE VERTEX_PROGRAM_TWO_SIDE;
        [RASTER] RASTERIZER_DISCARD;
        [FRAGMENT] SAMPLE_MASK;
        [FRAMEBUFFER] FRAMEBUFFER_SRGB;
        [] PRIMITIVE_RESTART PRIMITIVE_RESTART_FIXED_INDEX;
    }
}

switches! {
    /// The switches of a texture unit.
    UnitCaps: u16, UnitCapNumber {
        [TEXTURES] TEXTURE_1D(FIXED_FUNCTION) TEXTURE_2D(FIXED_FUNCTION) TEXTURE_3D(FIXED_FUNCTION);
        [TEXTURES] TEXTURE_CUBE_MAP(FIXED_FUNCTION) TEXTURE_RECTANGLE(FIXED_FUNCTION);
        [TEX_COORDS] TEXTURE_GEN_S TEXTURE_GEN_T TEXTURE_GEN_R TEXTURE_GEN_Q TEXTURE_GEN_STR_OES;
    }
}

impl UnitCaps {
    /// The switches that generate texture coordinates.
    pub(super) const GENERATION: Self = Self::TEXTURE_GEN_S
        .union(Self::TEXTURE_GEN_T)
        .union(Self::TEXTURE_GEN_R)
        .union(Self::TEXTURE_GEN_Q)
        .union(Self::TEXTURE_GEN_STR_OES);

    pub(super) fn part(self) -> UnitPart {
        if Self::GENERATION.contains(self) { UnitPart::Coordinates } else { UnitPart::Image }
    }
}

/// The switches of the image units that come after the fixed-function units.
#[derive(Clone, Copy)]
pub(super) struct IdleUnitCaps([UnitCaps; IMAGE_UNITS - TEXTURE_UNITS]);

impl Default for IdleUnitCaps {
    fn default() -> Self {
        Self([UnitCaps::empty(); _])
    }
}

impl Caps {
    /// OpenGL ES has no switch for some things that it always does.
    pub(super) fn initial(offer: &Offer) -> Self {
        let mut caps = Self::DITHER | Self::MULTISAMPLE;
        caps.set(Self::FRAMEBUFFER_SRGB, offer.has(Feature::ES_1 | Feature::ES_2));
        caps.set(Self::VERTEX_PROGRAM_POINT_SIZE, offer.has(Feature::ES_2));
        caps.set(Self::TEXTURE_CUBE_MAP_SEAMLESS, offer.has(Feature::ES_3));
        caps
    }

    /// The switch that is `index` places after this one, such as a light after `LIGHT0`.
    pub(super) const fn plus(self, index: usize) -> Self {
        Self::from_bits_retain(self.bits() << index)
    }

    /// The switches from this one to `last`, in the order of their declaration.
    pub(super) const fn through(self, last: Self) -> Self {
        Self::from_bits_retain((last.bits() << 1) - self.bits())
    }
}

impl Context {
    /// The switch that a token names, within the context's limits.
    #[inline]
    fn cap(&self, token: GLenum) -> Option<Caps> {
        let beyond_limit = (gl::CLIP_PLANE0 + self.limits.clip_planes as GLenum..=gl::CLIP_PLANE7).contains(&token);
        Caps::offered(self, token).filter(|_| !beyond_limit)
    }

    /// Whether a switch of the context is on.
    pub(crate) fn is_on(&self, token: GLenum) -> bool {
        self.cap(token).is_some_and(|cap| self.enabled.contains(cap))
    }

    #[inline]
    pub(super) fn set_caps(&mut self, caps: Caps) {
        let changed = self.enabled ^ caps;
        if !changed.is_empty() {
            self.enabled = caps;
            self.dirty |= changed.affects();
            if changed.contains(Caps::COLOR_MATERIAL) {
                self.track_color_material();
            }
        }
    }

    /// Every image unit keeps switches, though only those of the fixed-function units have an effect.
    pub(super) fn unit_caps(&self, unit: usize) -> UnitCaps {
        match unit.checked_sub(TEXTURE_UNITS) {
            None => self.unit_enabled[unit],
            Some(beyond) => self.idle_unit_caps.0[beyond],
        }
    }

    pub(super) fn set_unit_caps(&mut self, unit: usize, caps: UnitCaps) {
        if let Some(beyond) = unit.checked_sub(TEXTURE_UNITS) {
            self.idle_unit_caps.0[beyond] = caps;
            return;
        }
        self.dirty |= (self.unit_enabled[unit] ^ caps).affects();
        self.unit_enabled[unit] = caps;
    }

    /// EXT_vertex_array switches its arrays with `glEnable`, though they are the client's state.
    pub(crate) fn is_array_switch(&self, token: GLenum) -> bool {
        self.has(Feature::EXT_vertex_array) && self.client_state_enabled(token).is_some()
    }

    fn switch(&mut self, token: GLenum, on: bool) -> Result {
        if let Some(cap) = self.cap(token) {
            self.set_caps(if on { self.enabled | cap } else { self.enabled - cap });
        } else if token == gl::BLEND {
            self.switch_blending(u8::MAX, on);
        } else if let Some(cap) = UnitCaps::offered(self, token) {
            self.switch_unit(self.unit_with(cap.part(), None)?, cap, on);
        } else if self.is_array_switch(token) {
            self.set_client_state(None, token, on)?;
        } else {
            return Err(Error::bad_enum("the capability", token));
        }
        Ok(())
    }

    fn switch_indexed(&mut self, token: GLenum, index: GLuint, on: bool) -> Result {
        if token == gl::BLEND && self.has_indexed_blending() {
            self.switch_blending(1 << self.draw_buffer_number(index)?, on);
        } else {
            let cap = self.unit_cap(token)?;
            self.switch_unit(self.indexed_unit(cap.part(), index)?, cap, on);
        }
        Ok(())
    }

    fn switch_unit(&mut self, unit: usize, cap: UnitCaps, on: bool) {
        let caps = self.unit_caps(unit);
        self.set_unit_caps(unit, if on { caps | cap } else { caps - cap });
    }

    fn unit_cap(&self, token: GLenum) -> Result<UnitCaps> {
        let cap = UnitCaps::offered(self, token).filter(|_| self.has(Feature::EXT_direct_state_access));
        cap.ok_or_else(|| Error::bad_enum("a capability with an index", token))
    }

    #[gl("Enable", unlisted_if = is_array_switch(cap))]
    pub(crate) fn enable(&mut self, cap: GLenum) -> Result {
        self.switch(cap, true)
    }

    #[gl("Disable", unlisted_if = is_array_switch(cap))]
    pub(crate) fn disable(&mut self, cap: GLenum) -> Result {
        self.switch(cap, false)
    }

    #[gl("Enablei")]
    pub(crate) fn enable_indexed(&mut self, cap: GLenum, index: GLuint) -> Result {
        self.switch_indexed(cap, index, true)
    }

    #[gl("Disablei")]
    pub(crate) fn disable_indexed(&mut self, cap: GLenum, index: GLuint) -> Result {
        self.switch_indexed(cap, index, false)
    }

    #[gl("IsEnabled")]
    pub(crate) fn is_enabled(&self, cap: GLenum) -> Result<bool> {
        if let Some(cap) = UnitCaps::offered(self, cap) {
            self.unit_with(cap.part(), None)?;
        }
        self.switch_state(cap).ok_or_else(|| Error::bad_enum("the capability", cap))
    }

    #[gl("IsEnabledi")]
    pub(crate) fn is_enabled_indexed(&mut self, cap: GLenum, index: GLuint) -> Result<bool> {
        if cap == gl::BLEND && self.has_indexed_blending() {
            return Ok(self.blends(self.draw_buffer_number(index)?));
        }
        let part = if cap == gl::TEXTURE_COORD_ARRAY { UnitPart::Coordinates } else { self.unit_cap(cap)?.part() };
        self.with_unit(part, index, |context| context.is_enabled(cap))
    }

    pub(super) fn switch_state(&self, token: GLenum) -> Option<bool> {
        let of_unit = || UnitCaps::offered(self, token).map(|cap| self.unit_caps(self.active_texture).contains(cap));
        self.cap(token)
            .map(|cap| self.enabled.contains(cap))
            .or_else(|| (token == gl::BLEND).then(|| self.blends(0)))
            .or_else(of_unit)
            .or_else(|| (token == gl::PRIMITIVE_RESTART_NV).then(|| self.enabled.contains(Caps::PRIMITIVE_RESTART)))
            .or_else(|| self.client_state_enabled(token).filter(|_| self.has_fixed_function()))
    }
}
