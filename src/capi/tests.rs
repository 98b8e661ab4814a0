//! Holds the entry points against the registry.

use super::{proc_address, refusal};

/// A line for each version and extension: its name, then its commands.
const REQUIRED: &str = include_str!(concat!(env!("OUT_DIR"), "/required.txt"));

/// EXT_direct_state_access has a command for whatever else an implementation supports. These words mark the commands
/// for what we lack.
const DIRECT_ACCESS_TO_OTHER_FEATURES: [&str; 16] = [
    "Program",
    "VertexAttrib",
    "ArrayAttrib",
    "BindVertexBuffer",
    "VertexBinding",
    "TextureBuffer",
    "TexBuffer",
    "TextureRenderbuffer",
    "TexRenderbuffer",
    "Coverage",
    "DMultisample",
    "CopyBuffer",
    "BufferStorage",
    "ClearNamedBuffer",
    "NamedFramebufferParameter",
    "PageCommitment",
];

fn applies(feature: &str, command: &str) -> bool {
    let layered = matches!(command, "glNamedFramebufferTextureEXT" | "glNamedFramebufferTextureFaceEXT");
    let lacked = layered || DIRECT_ACCESS_TO_OTHER_FEATURES.iter().any(|word| command.contains(word));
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
    for name in ["", "gl", "glColorTable", "glDispatchCompute", "glEnablei", "glaccum"] {
        assert!(proc_address(name.as_bytes()).is_none(), "{name}");
    }
}

#[test]
fn each_name_keeps_a_refusal_of_its_own() {
    let address = |name: &str| refusal(name.as_bytes()).map(|function| function as usize);
    assert_eq!(address("glDispatchCompute"), address("glDispatchCompute"));
    assert_eq!(address("glDispatchCompute") != address("glNotInAnyRegistry"), cfg!(all(target_arch = "x86_64", unix)));
    assert_eq!([address("glXSwapBuffers"), address("eglGetError"), address("")], [None; 3]);
}
