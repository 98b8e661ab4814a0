//! The functions that we lack. Each returns zero and raises `INVALID_OPERATION` under its own name.
//!
//! Three kinds of caller must not get NULL for them. A program that was linked against Mesa's libOSMesa needs that
//! library's symbols to start, so `build/refusals.rs` exports those. libglvnd turns a NULL into a call that does
//! nothing and returns junk, so it gets a function for whatever name it asks about. A loader such as GLEW denies
//! an extension unless it finds every command that the extension's text defines.

use std::hash::BuildHasher;

use once_cell::race::OnceBox;

use super::{Body, Entry, enter_as, proc_address};
use crate::gl::prelude::{Context, error};

/// The exports. They take no arguments, which is sound for callers that pass some, as the caller removes its own.
#[allow(non_snake_case)]
mod exports {
    use super::{Zero, refuse};

    include!(concat!(env!("OUT_DIR"), "/refusals.rs"));
}

/// Zero in the register of each kind of result: an integer or a pointer, and a float.
#[repr(C)]
#[derive(Default)]
struct Zero(usize, f64);

#[inline(never)]
fn refuse(name: &'static str) -> Zero {
    let fail = |_: &mut Context| Err(error!(INVALID_OPERATION, "libsoftgl does not have this function"));
    enter_as(Entry::Lacking(name), (), Body::new(&fail));
    Zero::default()
}

/// The commands that EXT_direct_state_access defines for use with extensions that we lack.
const DIRECT_ACCESS_TO_OTHER_EXTENSIONS: &[&str] = &[
    "glGetNamedProgramLocalParameterIivEXT",
    "glGetNamedProgramLocalParameterIuivEXT",
    "glMultiTexRenderbufferEXT",
    "glNamedFramebufferTextureFaceEXT",
    "glNamedProgramLocalParameterI4iEXT",
    "glNamedProgramLocalParameterI4ivEXT",
    "glNamedProgramLocalParameterI4uiEXT",
    "glNamedProgramLocalParameterI4uivEXT",
    "glNamedProgramLocalParametersI4ivEXT",
    "glNamedProgramLocalParametersI4uivEXT",
    "glNamedRenderbufferStorageMultisampleCoverageEXT",
    "glTextureRenderbufferEXT",
];

/// What a program gets when it asks for a name. Most that we lack give `None`.
pub fn look_up(name: &[u8]) -> Option<unsafe extern "C" fn()> {
    let is_owed = DIRECT_ACCESS_TO_OTHER_EXTENSIONS.iter().any(|owed| owed.as_bytes() == name);
    proc_address(name).or_else(|| if is_owed { refusal(name) } else { None })
}

/// How many names can have a function of their own. That is more than the registry has.
const NAMED: usize = 4096;

/// The name of each numbered function. It is a hash table that only grows, so it needs no lock.
static NAMES: [OnceBox<Box<str>>; NAMED] = [const { OnceBox::new() }; NAMED];

/// A function that refuses to be `name`, if that is the name of a GL command by its form.
pub fn refusal(name: &[u8]) -> Option<unsafe extern "C" fn()> {
    let name = str::from_utf8(name).ok().filter(|name| name.starts_with("gl") && !name.starts_with("glX"))?;
    let first = foldhash::fast::FixedState::default().hash_one(name) as usize % NAMED;
    let mut numbers = (first..NAMED).chain(0..first);
    let number = numbers.find(|&number| **NAMES[number].get_or_init(|| Box::new(name.into())) == *name);
    let address = number.and_then(numbered).unwrap_or(nameless as *const ());
    // SAFETY: the address is that of a C function, and the caller casts it to the right type before calling it.
    Some(unsafe { std::mem::transmute::<*const (), unsafe extern "C" fn()>(address) })
}

extern "C" fn nameless() -> Zero {
    refuse("an unknown command")
}

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), unix))]
extern "C" fn by_number(number: u32) -> Zero {
    refuse(NAMES[number as usize].get().expect("a function is handed out after it has its name"))
}

#[cfg(all(target_arch = "x86_64", unix))]
fn numbered(number: usize) -> Option<*const ()> {
    /// The bytes of `mov edi, number` and `jmp by_number`, which are spelled out so that their size is certain.
    const STRIDE: usize = 10;

    #[unsafe(naked)]
    extern "C" fn functions() {
        std::arch::naked_asm!(
            ".set .Lrefusal_number, 0",
            ".rept {count}",
            ".byte 0xBF",
            ".long .Lrefusal_number",
            ".byte 0xE9",
            ".long {by_number} - . - 4",
            ".set .Lrefusal_number, .Lrefusal_number + 1",
            ".endr",
            count = const NAMED,
            by_number = sym by_number,
        )
    }

    Some((functions as *const ()).wrapping_byte_add(number * STRIDE))
}

#[cfg(all(target_arch = "aarch64", unix))]
fn numbered(number: usize) -> Option<*const ()> {
    /// The bytes of two instructions.
    const STRIDE: usize = 8;

    #[unsafe(naked)]
    extern "C" fn functions() {
        std::arch::naked_asm!(
            ".set .Lrefusal_number, 0",
            ".rept {count}",
            "movz w0, #.Lrefusal_number",
            "b 2f",
            ".set .Lrefusal_number, .Lrefusal_number + 1",
            ".endr",
            // A structure with an integer in it is returned without the floating-point register.
            "2: stp x29, x30, [sp, #-16]!",
            "bl {by_number}",
            "movi d0, #0",
            "ldp x29, x30, [sp], #16",
            "ret",
            count = const NAMED,
            by_number = sym by_number,
        )
    }

    Some((functions as *const ()).wrapping_byte_add(number * STRIDE))
}

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), unix)))]
fn numbered(_number: usize) -> Option<*const ()> {
    None
}
