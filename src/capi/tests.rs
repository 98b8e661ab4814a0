//! Holds the entry points against the registry.

use super::proc_address;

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
