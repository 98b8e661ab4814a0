//! Writes an export for each function that we lack and Mesa's libOSMesa has. `src/capi/refusal.rs` includes them.

use std::collections::BTreeMap;

use crate::entries::Entry;
use crate::registry::Registry;

/// Between them, these have every command that libOSMesa exports and our own features lack.
pub const FEATURES: &[&str] = &[
    "GL_VERSION_4_0",
    "GL_VERSION_4_1",
    "GL_VERSION_4_2",
    "GL_VERSION_4_3",
    "GL_VERSION_4_4",
    "GL_VERSION_ES_CM_1_0",
    "GL_ES_VERSION_3_1",
    "GL_ES_VERSION_3_2",
    "GL_ARB_draw_buffers_blend",
    "GL_ARB_imaging",
    "GL_ARB_robustness",
    "GL_ARB_sample_shading",
    "GL_EXT_debug_label",
    "GL_EXT_gpu_shader4",
    "GL_NV_texture_barrier",
    "GL_NV_vertex_program4",
    "GL_OES_point_size_array",
];

pub fn source(registry: &Registry, entries: &BTreeMap<&str, Entry>) -> String {
    let lacking = registry.other_commands.iter().filter(|name| !entries.contains_key(name.as_str()));
    lacking
        .map(|name| format!("#[unsafe(no_mangle)]\nextern \"C\" fn {name}() -> Zero {{ refuse({name:?}) }}\n"))
        .collect()
}
