//! The configurations that GLX and EGL offer, and the rules that both have for choosing among them and for asking
//! for a version.

use std::ffi::c_void;

use super::{Attributes, environment_settings};
use crate::gl::SurfaceConfig;
use crate::settings::Settings;
use image::{Channels, Encoding, Format};

/// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

/// One combination of buffers on one screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub screen: usize,
    /// Each bit or pair of bits makes one choice. 0 is what most programs want, and goes with the default visual.
    pub index: usize,
}

const COUNT: usize = 64;
/// As many as an X server can have.
const SCREENS: usize = 16;

/// libglvnd needs each handle to be an address that no other vendor could use.
static HANDLES: [u8; COUNT * SCREENS] = [0; COUNT * SCREENS];

impl Config {
    /// All that the user's limits allow.
    pub fn all(screen: usize) -> impl Iterator<Item = Config> {
        let multisample = environment_settings().limits.samples > 0;
        let configs = (0..COUNT).map(move |index| Config { screen, index });
        configs.filter(move |config| screen < SCREENS && (multisample || !config.buffers().multisample))
    }

    pub fn handle(self) -> *mut c_void {
        std::ptr::from_ref(&HANDLES[self.screen * COUNT + self.index]).cast_mut().cast()
    }

    pub fn from_handle(handle: *mut c_void) -> Option<Config> {
        let offset = handle.addr().checked_sub(HANDLES.as_ptr().addr()).filter(|&offset| offset < HANDLES.len())?;
        Some(Config { screen: offset / COUNT, index: offset % COUNT })
    }

    pub fn id(self) -> i32 {
        self.index as i32 + 1
    }

    pub fn buffers(self) -> SurfaceConfig {
        let is_set = |bit: usize| self.index >> bit & 1 != 0;
        let (depth_bits, stencil_bits) = [(24, 8), (24, 0), (16, 0), (0, 0)][self.index & 3];
        SurfaceConfig {
            color: Format::new(if is_set(2) { Channels::Rgb } else { Channels::Rgba }, Encoding::Unorm8),
            double_buffered: !is_set(3),
            depth_bits,
            stencil_bits,
            accum_bits: if is_set(4) { 16 } else { 0 },
            multisample: is_set(5),
        }
    }

    pub fn alpha_bits(self) -> i32 {
        if self.buffers().color.channels == Channels::Rgba { 8 } else { 0 }
    }

    pub fn samples(self) -> i32 {
        if self.buffers().multisample { image::Image::SAMPLES as i32 } else { 0 }
    }

    /// Whether a context of this configuration can draw to `surface`: buffers that both have must be the same size.
    pub fn is_compatible_with(self, surface: &SurfaceConfig) -> bool {
        let [ours, theirs] = [self.buffers().depth_bits, surface.depth_bits];
        ours == theirs || ours == 0 || theirs == 0
    }
}

/// How a wanted value is held against a configuration's.
#[derive(Clone, Copy)]
pub enum Rule {
    Exact,
    AtLeast,
    Mask,
    Ignore,
}

/// An attribute that may be asked for, its rule, and its value when it is not.
pub type Criterion = (i32, Rule, i32);

/// What a program asked for in `glXChooseFBConfig` or `eglChooseConfig`.
pub struct Request(Vec<Criterion>);

impl Request {
    /// `None` if an attribute is not among the criteria.
    pub fn new(criteria: &[Criterion], attributes: impl Attributes) -> Option<Self> {
        let mut wanted = criteria.to_vec();
        for (name, value) in attributes {
            wanted.iter_mut().find(|criterion| criterion.0 == name)?.2 = value;
        }
        Some(Self(wanted))
    }

    /// The bits of those components of which any were asked for: only they count in the order.
    pub fn wanted_sum(&self, names: [i32; 4], bits: impl Fn(i32) -> i32) -> i32 {
        self.0
            .iter()
            .filter(|(name, _, wanted)| names.contains(name) && *wanted > 0)
            .map(|&(name, ..)| bits(name))
            .sum()
    }

    /// If the attribute `id` was given, it alone decides.
    pub fn accepts(&self, id: i32, attribute: impl Fn(i32) -> Option<i32>) -> bool {
        let given = self.0.iter().filter(|&&(_, _, wanted)| wanted != DONT_CARE);
        let by_id = given.clone().any(|&(name, ..)| name == id);
        given.filter(|&&(name, ..)| !by_id || name == id).all(|&(name, rule, wanted)| {
            let actual = attribute(name).unwrap_or(0);
            match rule {
                Rule::Exact => actual == wanted,
                Rule::AtLeast => actual >= wanted,
                Rule::Mask => actual & wanted == wanted,
                Rule::Ignore => true,
            }
        })
    }
}

/// The attributes that GLX_ARB_create_context and EGL_KHR_create_context share, with the same bits in both.
pub struct ContextRequest {
    pub version: (i32, i32),
    pub flags: i32,
    pub profile: i32,
}

pub enum Refusal {
    /// There is no such version, or it has no such features.
    Undefined,
    Unsupported,
}

impl ContextRequest {
    const DEBUG: i32 = 1;
    const FORWARD_COMPATIBLE: i32 = 2;
    pub const FLAGS: i32 = Self::DEBUG | Self::FORWARD_COMPATIBLE;
    const CORE: i32 = 1;
    const COMPATIBILITY: i32 = 2;

    pub const DEFAULT: Self = Self { version: (1, 0), flags: 0, profile: Self::CORE };

    pub fn is_debug(&self) -> bool {
        self.flags & Self::DEBUG != 0
    }

    pub fn has_one_profile(&self) -> bool {
        matches!(self.profile, Self::CORE | Self::COMPATIBILITY)
    }

    /// Profiles begin at version 3.2, so they play no part.
    pub fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        let exists = matches!(self.version, (1, 0..=5) | (2, 0..=1) | (3, 0..=3) | (4, 0..=6));
        if !exists || (self.flags & Self::FORWARD_COMPATIBLE != 0 && self.version.0 < 3) {
            Err(Refusal::Undefined)
        } else if !settings.version.serves(self.version) {
            Err(Refusal::Unsupported)
        } else {
            Ok(())
        }
    }
}
