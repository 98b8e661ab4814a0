//! Arbitrary arguments under one constraint: whatever memory a call is defined to touch is valid.
//!
//! So a size is small, negative, or beyond every limit, and after one of the last kind pointers are NULL.

use std::ffi::{c_char, c_void};
use std::ptr;

use softgl::capi::{GLDEBUGPROC, glGetIntegerv};
use softgl::gl;

use super::calls::TOKENS;
use super::fixture::Input;
use super::programs::{FRAGMENT_SHADER, NAMES, VERTEX_SHADER};

/// Small sizes are below this, and so are the skips and row lengths of pixel storage.
const SMALL: usize = 20;
/// Words in the largest image that small sizes can describe.
const WORDS: usize = (2 * SMALL).pow(3) * 4;

const HARD_FLOATS: [f64; 12] =
    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 3.4e38, -3.4e38, 1e300, 1e-40, -0.0, 1e9, -1e9, 1e-9, 2147483648.0];
const HARD_INTEGERS: [i32; 6] = [-1, i32::MIN, i32::MIN + 1, i32::MAX, i32::MAX - 1, 1 << 28];

pub struct Source<'a> {
    pub input: Input<'a>,
    /// The command whose arguments are being made.
    command: &'static str,
    has_huge_size: bool,
    /// Values of any kind. Pointers lead to the start, which is rewritten for each of them.
    data: Vec<u64>,
    /// Words that are small as indices of any type, as names and as counts.
    indices: Vec<u32>,
    /// For `glMultiDrawElements`.
    index_lists: [*const u32; SMALL],
    /// For lists of names, and for `glShaderSource`, where each is longer than a small number.
    sources: [*const c_char; SMALL],
    results: Vec<u64>,
}

pub fn integer(pname: u32) -> i32 {
    let mut value = 0;
    // SAFETY: the callers ask for single values.
    unsafe { glGetIntegerv(pname, &mut value) };
    value
}

impl<'a> Source<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let indices = vec![0; 1024];
        let (data, results) = (vec![0; WORDS / 2], vec![0; WORDS / 2]);
        Self {
            input,
            command: "",
            has_huge_size: false,
            data,
            index_lists: [indices.as_ptr(); SMALL],
            indices,
            sources: [ptr::null(); SMALL],
            results,
        }
    }

    pub fn start(&mut self, command: &'static str) {
        (self.command, self.has_huge_size) = (command, false);
    }

    /// Whether a vertex array may keep this pointer.
    pub fn is_data(&self, pointer: *const c_void) -> bool {
        pointer == self.data.as_ptr().cast()
    }

    /// An argument from its name, its C type without pointers, and the tokens that the registry suggests for it.
    pub fn argument<T: Argument>(&mut self, name: &str, kind: &str, tokens: &[u32]) -> T {
        T::make(self, name, kind, tokens)
    }

    pub fn float(&mut self) -> f64 {
        match self.input.below(8) {
            0 => self.input.pick(&HARD_FLOATS),
            1 => self.input.pick(TOKENS).into(),
            2 => self.input.below(SMALL) as f64,
            _ => (self.input.below(64) as f64 - 32.0) / 24.0,
        }
    }

    fn token(&mut self, suggested: &[u32]) -> u32 {
        let any = suggested.is_empty() || self.input.below(4) == 0;
        self.input.pick(if any { TOKENS } else { suggested })
    }

    fn small(&mut self) -> i64 {
        let power_of_two = 1 << self.input.below(5);
        let any = self.input.below(SMALL + 1) as i64 - 1;
        self.input.pick(&[power_of_two, any])
    }

    /// Whether the argument decides how far memory is read by a later call, or through a pointer that is kept, or
    /// how long a draw takes.
    fn must_be_small(&self, name: &str) -> bool {
        let kept = ["glPixelStore", "glDrawArrays", "glMultiDraw", "glArrayElement", "glLockArrays"];
        let is_kept =
            kept.iter().any(|start| self.command.starts_with(start)) && !matches!(name, "pname" | "mode" | "type");
        is_kept || name.ends_with("stride") || matches!(name, "start" | "end" | "instancecount" | "primcount")
    }

    fn integer(&mut self, name: &str, kind: &str, tokens: &[u32]) -> i64 {
        match kind {
            // A vertex before the start of a client's array would be the program's fault.
            _ if name == "basevertex" => self.small().abs(),
            "GLuint" if self.must_be_small(name) => self.small().abs(),
            _ if self.must_be_small(name) => self.small(),
            "GLenum" => self.token(tokens).into(),
            "GLbitfield" => (self.token(tokens) | self.token(tokens)).into(),
            "GLsizeiptr" | "GLsizei" if self.input.below(16) == 0 => {
                self.has_huge_size = true;
                if kind == "GLsizei" { self.input.pick(&HARD_INTEGERS).into() } else { i64::MAX }
            }
            "GLsizeiptr" => self.small() * self.input.pick(&[1, 64]),
            "GLsizei" => self.small(),
            "GLuint64" => 0,
            _ if name == "location" && self.input.below(8) != 0 => self.small(),
            _ if name.eq_ignore_ascii_case("internalformat") || name == "param" => self.token(tokens).into(),
            _ => match self.input.below(8) {
                0 if kind == "GLintptr" => self.input.pick(&[i64::MAX, i64::MIN, 1 << 32]),
                0 => self.input.pick(&HARD_INTEGERS).into(),
                1 | 2 => self.small(),
                _ => self.input.pick(&[0, 0, 1, 2]),
            },
        }
    }

    /// An offset, if a buffer object stands in for the program's memory.
    fn offset(&mut self, name: &str, pixel_binding: u32) -> Option<usize> {
        let binding = match name {
            "pointer" => gl::ARRAY_BUFFER_BINDING,
            "indices" => gl::ELEMENT_ARRAY_BUFFER_BINDING,
            "pixels" | "img" | "bitmap" | "bits" | "data" if !self.command.contains("Buffer") => pixel_binding,
            _ => return None,
        };
        (integer(binding) != 0).then(|| self.input.pick(&[0, 0, 0, 1, 16, 1 << 31, usize::MAX]))
    }

    fn readable(&mut self, name: &str, kind: &str, tokens: &[u32]) -> *const c_void {
        if let Some(offset) = self.offset(name, gl::PIXEL_UNPACK_BUFFER_BINDING) {
            return ptr::without_provenance(offset);
        }
        if self.has_huge_size || self.input.below(32) == 0 {
            return ptr::null();
        }
        if matches!(name, "name" | "uniformBlockName") && kind == "GLchar" {
            return self.input.pick(NAMES).as_ptr().cast();
        }
        if matches!(name, "varyings" | "uniformNames") {
            self.sources = std::array::from_fn(|_| self.input.pick(NAMES).as_ptr());
            return self.sources.as_ptr().cast();
        }
        if name == "string" && kind == "GLchar" {
            let source = self.input.pick(&[VERTEX_SHADER.as_ptr(), FRAGMENT_SHADER.as_ptr(), ptr::null()]);
            self.sources.fill(source);
            return self.sources.as_ptr().cast();
        }
        if name == "length" && self.input.below(2) == 0 {
            return ptr::null();
        }
        if matches!(name, "indices" | "first" | "count" | "length" | "basevertex") || (kind == "GLuint" && name != "v")
        {
            (0..SMALL).for_each(|index| self.indices[index] = self.input.below(SMALL) as u32);
            return self.indices.as_ptr().cast();
        }
        let as_floats = kind == "GLfloat" || (kind == "void" && self.input.below(2) == 0);
        for index in 0..if name == "m" || name == "value" || kind == "void" { 16 } else { 4 } {
            let mut word = || match kind {
                _ if as_floats => u64::from((self.float() as f32).to_bits()),
                "GLenum" | "GLint" => u64::from(self.integer("param", kind, tokens) as u32),
                _ => u32::from_le_bytes(self.input.bytes()).into(),
            };
            self.data[index] = if kind == "GLdouble" { self.float().to_bits() } else { word() << 32 | word() };
        }
        self.data.as_ptr().cast()
    }
}

pub trait Argument {
    fn make(source: &mut Source, name: &str, kind: &str, tokens: &[u32]) -> Self;
}

macro_rules! numbers {
    ($($integer:ty),*; $($float:ty),*) => {
        $(impl Argument for $integer {
            fn make(source: &mut Source, name: &str, kind: &str, tokens: &[u32]) -> Self {
                source.integer(name, kind, tokens) as Self
            }
        })*
        $(impl Argument for $float {
            fn make(source: &mut Source, name: &str, _: &str, _: &[u32]) -> Self {
                if source.must_be_small(name) { source.small() as Self } else { source.float() as Self }
            }
        })*
    };
}

numbers!(i8, u8, i16, u16, i32, u32, u64, isize; f32, f64);

impl<T> Argument for *const T {
    fn make(source: &mut Source, name: &str, kind: &str, tokens: &[u32]) -> Self {
        if name == "indices" && source.command.starts_with("glMulti") {
            source.index_lists.as_ptr().cast()
        } else {
            source.readable(name, kind, tokens).cast()
        }
    }
}

impl<T> Argument for *mut T {
    fn make(source: &mut Source, name: &str, kind: &str, _: &[u32]) -> Self {
        // The strings of `glShaderSourceARB` are only read, though their array is not declared so.
        if name == "string" && kind == "GLchar" {
            return source.readable(name, kind, &[]).cast_mut().cast();
        }
        let offset = if kind == "void" && !source.command.contains("Pointer") {
            source.offset(name, gl::PIXEL_PACK_BUFFER_BINDING)
        } else {
            (kind == "GLsync").then(|| source.input.below(4))
        };
        match offset {
            Some(offset) => ptr::without_provenance_mut(offset),
            None if source.has_huge_size => ptr::null_mut(),
            None => source.results.as_mut_ptr().cast(),
        }
    }
}

impl Argument for GLDEBUGPROC {
    fn make(source: &mut Source, _: &str, _: &str, _: &[u32]) -> Self {
        extern "C" fn ignore(_: u32, _: u32, _: u32, _: u32, _: i32, _: *const c_char, _: *const c_void) {}
        source.input.pick(&[None, Some(ignore as _)])
    }
}
