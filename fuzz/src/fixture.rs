//! The fuzzer's bytes, and a context in which no panic goes unnoticed.

use std::cell::Cell;
use std::ffi::CStr;
use std::sync::Once;
use std::{mem, panic, ptr};

use softgl::platform::native::*;

/// Reads as zeros once it is used up.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn bytes<const N: usize>(&mut self) -> [u8; N] {
        std::array::from_fn(|_| self.0.split_off_first().copied().unwrap_or(0))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        let [low, high] = if limit <= 64 { [self.bytes::<1>()[0], 0] } else { self.bytes() };
        usize::from(u16::from_le_bytes([low, high])) % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

thread_local!(static PANICKED: Cell<bool> = const { Cell::new(false) });

/// A current context on a small frame.
pub struct Fixture(*mut SoftglContext);

impl Fixture {
    /// A context of the compatibility profile.
    pub fn new(input: &mut Input) -> Self {
        let lesser = input.pick(&[c"preset=default", c"preset=default", c"preset=minimum", c"gl-version=1.1"]);
        Self::with(input, 0, lesser)
    }

    pub fn of_any_profile(input: &mut Input) -> Self {
        match input.below(8) {
            4 => Self::with(input, SOFTGL_CORE_PROFILE, c"preset=default"),
            5 => Self::with(input, SOFTGL_OPENGL_ES1, c"preset=default"),
            6 => Self::with(input, SOFTGL_OPENGL_ES2, c"preset=minimum"),
            7 => Self::with(input, SOFTGL_OPENGL_ES3, c"preset=default"),
            _ => Self::new(input),
        }
    }

    fn with(input: &mut Input, profile: u32, lesser: &CStr) -> Self {
        let settings = [c"threads=1".as_ptr(), c"loop-limit=64".as_ptr(), lesser.as_ptr(), ptr::null()];
        let config = SoftglConfig {
            size: size_of::<SoftglConfig>(),
            width: 40,
            height: 24,
            format: input.pick(&[SOFTGL_FORMAT_RGBA8, SOFTGL_FORMAT_RGBA8, SOFTGL_FORMAT_RGBA32F]),
            flags: input.pick(&[0, SOFTGL_DEBUG_CONTEXT]) | profile,
            depth_bits: input.pick(&[24, 24, 16, 0]),
            stencil_bits: input.pick(&[8, 8, 0]),
            accum_bits: input.pick(&[16, 0]),
            samples: if lesser == c"preset=minimum" { 0 } else { input.pick(&[0, 0, 4]) },
            settings: settings.as_ptr(),
            // SAFETY: zero is the default of every field.
            ..unsafe { mem::zeroed() }
        };
        // SAFETY: the settings end with a null.
        let fixture = Self(unsafe { softglCreateContext(&config) });
        assert!(!fixture.0.is_null() && softglMakeCurrent(fixture.0));

        // The library catches its panics. This comes after the first context, whose creation may replace the hook.
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |details| {
                PANICKED.set(true);
                eprintln!("{details}");
                previous(details);
            }));
        });
        PANICKED.set(false);
        fixture
    }

    /// Fails if the library has panicked.
    pub fn check(&self, doing: &str) {
        assert!(!PANICKED.take(), "a panic in {doing}");
    }
}

impl Drop for Fixture {
    fn drop(&mut self) {
        softglDestroyContext(self.0);
    }
}
