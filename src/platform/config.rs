//! The configurations that GLX and EGL offer, and the rules that both have for choosing among them.

use std::ffi::c_void;
use std::sync::atomic::AtomicU8;

use super::{Attributes, environment_settings};
use crate::gl::SurfaceConfig;
use image::{Channels, Encoding, Format};

/// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

/// One combination of buffers on one screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub screen: usize,
    /// The low bits choose the buffers, and 0 is what most programs want. The combinations repeat in rounds, since a
    /// configuration has one X visual and there can be more visuals than combinations.
    index: usize,
}

/// The bits of an index that choose the buffers.
mod choice {
    pub const DEPTH_AND_STENCIL: usize = 0b11;
    pub const NO_ALPHA: usize = 1 << 2;
    pub const NO_BACK_BUFFER: usize = 1 << 3;
    pub const ACCUMULATION: usize = 1 << 4;
    pub const MULTISAMPLE: usize = 1 << 5;
    /// 32 bits of depth in place of 24.
    pub const DEEP: usize = 1 << 6;
    /// `FRAMEBUFFER_SRGB` has no effect.
    pub const LINEAR: usize = 1 << 7;
    pub const ROUND: usize = 1 << 8;
}

const ROUNDS: usize = 64;
const PER_SCREEN: usize = ROUNDS * choice::ROUND;
/// As many as an X server can have.
const SCREENS: usize = 16;

/// libglvnd needs each handle to be an address that no other vendor could use. Atomics take no room in the file.
static HANDLES: [AtomicU8; PER_SCREEN * SCREENS] = [const { AtomicU8::new(0) }; _];

/// Which configurations the user's limits allow at this moment.
pub fn allowed() -> impl Fn(Config) -> bool {
    let allows_multisample = environment_settings().limits.samples > 0;
    move |config| allows_multisample || !config.buffers().multisample
}

impl Config {
    /// Each combination of buffers once. After the last round there are none.
    pub fn round(screen: usize, round: usize) -> impl Iterator<Item = Config> {
        let indices = (round * choice::ROUND..).take(choice::ROUND);
        let exists = move |config: &Config| {
            let is_repeat = config.index & choice::DEEP != 0 && config.buffers().depth_bits != 32;
            screen < SCREENS && round < ROUNDS && !is_repeat
        };
        indices.map(move |index| Config { screen, index }).filter(exists)
    }

    pub fn handle(self) -> *mut c_void {
        HANDLES[self.screen * PER_SCREEN + self.index].as_ptr().cast()
    }

    /// What a handle would stand for. Whether a display offers that is for the display to say.
    pub fn from_handle(handle: *mut c_void) -> Option<Config> {
        let offset = handle.addr().checked_sub(HANDLES.as_ptr().addr()).filter(|&offset| offset < HANDLES.len())?;
        Some(Config { screen: offset / PER_SCREEN, index: offset % PER_SCREEN })
    }

    pub fn id(self) -> i32 {
        self.index as i32 + 1
    }

    pub fn buffers(self) -> SurfaceConfig {
        let has = |bit: usize| self.index & bit != 0;
        let most = if has(choice::DEEP) { 32 } else { 24 };
        let (depth_bits, stencil_bits) =
            [(most, 8), (most, 0), (16, 0), (0, 0)][self.index & choice::DEPTH_AND_STENCIL];
        let channels = if has(choice::NO_ALPHA) { Channels::Rgb } else { Channels::Rgba };
        let encoding = if self.is_srgb_capable() { Encoding::Srgb8 } else { Encoding::Unorm8 };
        SurfaceConfig {
            color: Format::new(channels, encoding),
            double_buffered: !has(choice::NO_BACK_BUFFER),
            depth_bits,
            stencil_bits,
            accum_bits: if has(choice::ACCUMULATION) { 16 } else { 0 },
            multisample: has(choice::MULTISAMPLE),
        }
    }

    /// Those that are come first, since programs that grew up on Mesa count on it without asking.
    pub fn is_srgb_capable(self) -> bool {
        self.index & choice::LINEAR == 0
    }

    pub fn color_bits(self) -> i32 {
        24 + self.alpha_bits()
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

    /// Whether the colour and ancillary buffers of the two are all alike (2.2 of EGL 1.5).
    pub fn has_buffers_of(self, other: Self) -> bool {
        self.buffers() == other.buffers()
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
    /// An attribute that is not among the criteria is ignored.
    pub fn new(criteria: &[Criterion], attributes: impl Attributes) -> Self {
        let mut request = Self(criteria.to_vec());
        attributes.into_iter().for_each(|(name, value)| request.set(name, value));
        request
    }

    pub fn set(&mut self, name: i32, value: i32) {
        self.0.iter_mut().filter(|criterion| criterion.0 == name).for_each(|criterion| criterion.2 = value);
    }

    /// `DONT_CARE` for an attribute that is not among the criteria.
    pub fn wanted(&self, name: i32) -> i32 {
        self.0.iter().find(|criterion| criterion.0 == name).map_or(DONT_CARE, |criterion| criterion.2)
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
