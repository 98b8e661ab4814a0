//! Holds the entry points against the registry.

use std::ffi::CStr;

use super::{glGetDebugMessageLog, glGetError, proc_address, refusal};
use crate::gl;
use crate::platform::native::{
    SOFTGL_DEBUG_CONTEXT, SoftglConfig, softglCreateContext, softglDestroyContext, softglMakeCurrent,
};

const HAS_NAMED_REFUSALS: bool = cfg!(all(any(target_arch = "x86_64", target_arch = "aarch64"), unix));

/// A line for each version and extension: its name, then its commands.
const REQUIRED: &str = include_str!(concat!(env!("OUT_DIR"), "/required.txt"));

/// EXT_direct_state_access has a command for whatever else an implementation supports. These words mark the commands
/// for what we lack.
const DIRECT_ACCESS_TO_OTHER_FEATURES: &[&str] = &[
    "LocalParameterI",
    "LocalParametersI",
    "VertexAttribFormat",
    "VertexAttribIFormat",
    "VertexAttribL",
    "VertexAttribBinding",
    "BindVertexBuffer",
    "VertexBinding",
    "TextureBufferRange",
    "TextureRenderbuffer",
    "TexRenderbuffer",
    "Coverage",
    "FramebufferTextureFace",
    "BufferStorage",
    "ClearNamedBuffer",
    "NamedFramebufferParameter",
    "PageCommitment",
];

fn applies(feature: &str, command: &str) -> bool {
    let of_doubles =
        command.starts_with("glProgramUniform") && (command.ends_with("dEXT") || command.ends_with("dvEXT"));
    let lacked = of_doubles || DIRECT_ACCESS_TO_OTHER_FEATURES.iter().any(|word| command.contains(word));
    feature != "GL_EXT_direct_state_access" || !lacked
}

#[test]
fn every_command_of_every_version_and_extension_resolves() {
    let mut missing = Vec::new();
    for (feature, commands) in REQUIRED.lines().filter_map(|line| line.split_once(' ')) {
        let commands = commands.split_whitespace().filter(|command| applies(feature, command));
        missing.extend(commands.filter(|command| proc_address(command.as_bytes()).is_none()));
    }
    assert!(REQUIRED.contains("glAccum") && REQUIRED.contains("glGetQueryObjectuiv"));
    assert_eq!(missing, [""; 0]);
}

#[test]
fn other_names_do_not_resolve() {
    for name in ["", "gl", "glColorTable", "glDispatchCompute", "glBlendFunci", "glaccum"] {
        assert!(proc_address(name.as_bytes()).is_none(), "{name}");
    }
}

#[test]
fn each_name_keeps_a_refusal_of_its_own() {
    let address = |name: &str| refusal(name.as_bytes()).map(|function| function as usize);
    assert_eq!(address("glDispatchCompute"), address("glDispatchCompute"));
    assert_eq!(address("glDispatchCompute") != address("glNotInAnyRegistry"), HAS_NAMED_REFUSALS);
    assert_eq!([address("glXSwapBuffers"), address("eglGetError"), address("")], [None; 3]);
}

#[test]
fn a_refusal_returns_zero_and_names_its_function() {
    // SAFETY: zero is the default of every field.
    let defaults: SoftglConfig = unsafe { std::mem::zeroed() };
    let config =
        SoftglConfig { size: size_of::<SoftglConfig>(), width: 1, height: 1, flags: SOFTGL_DEBUG_CONTEXT, ..defaults };
    // SAFETY: the configuration has no pointers.
    let context = unsafe { softglCreateContext(&config) };
    assert!(softglMakeCurrent(context));
    for name in ["glGetPathLengthNV", "glNewerThanTheRegistry"] {
        let function = refusal(name.as_bytes()).unwrap();
        let mut message = [0; 256];
        let none = std::ptr::null_mut();
        // SAFETY: a refusal may be called as any function, and the message has the room that is stated.
        let message = unsafe {
            type Untyped = unsafe extern "C" fn();
            assert_eq!(std::mem::transmute::<Untyped, extern "C" fn(u32) -> usize>(function)(7), 0);
            assert_eq!(std::mem::transmute::<Untyped, extern "C" fn(f32) -> f32>(function)(7.0), 0.0);
            assert_eq!(glGetError(), gl::INVALID_OPERATION);
            assert_eq!(glGetDebugMessageLog(2, 256, none, none, none, none, none.cast(), message.as_mut_ptr()), 2);
            CStr::from_ptr(message.as_ptr()).to_str().unwrap()
        };
        assert_eq!(message.contains(name), HAS_NAMED_REFUSALS, "{message}");
    }
    softglDestroyContext(context);
}
