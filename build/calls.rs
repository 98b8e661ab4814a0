//! Writes, for every entry point, a call with arbitrary arguments. `fuzz/src/calls.rs` includes it.

use std::collections::{BTreeMap, BTreeSet};

use crate::entries::Entry;
use crate::registry::{Feature, Parameter, Registry};

pub fn source(registry: &Registry, entries: &BTreeMap<&str, Entry>) -> String {
    let supported: BTreeSet<_> =
        registry.features.iter().flat_map(Feature::tokens).map(|token| registry.value(token)).collect();
    let argument = |parameter: &Parameter| {
        let group = parameter.group.as_ref().and_then(|group| registry.groups.get(group));
        let group = group.into_iter().flatten().filter(|token| registry.tokens.contains_key(*token));
        let tokens: BTreeSet<_> =
            group.map(|token| registry.value(token)).filter(|value| supported.contains(value)).collect();
        format!("s.argument({:?}, {:?}, &{:?})", parameter.name, parameter.c_type.base, Vec::from_iter(tokens))
    };
    let calls = entries.iter().map(|(name, entry)| {
        let arguments: Vec<_> = entry.command.parameters.iter().map(argument).collect();
        let source = if arguments.is_empty() { "_" } else { "s" };
        format!("    ({name:?}, |{source}| unsafe {{ {name}({}); }}),\n", arguments.join(", "))
    });
    let tokens: Vec<_> = supported.iter().filter(|&&value| value <= u32::MAX.into()).collect();
    format!("pub const TOKENS: &[u32] = &{tokens:?};\npub const CALLS: &[Call] = &[\n{}];\n", calls.collect::<String>())
}
