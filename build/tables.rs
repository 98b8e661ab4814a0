//! Writes the constants and tables: features, tokens and the chain of `glGet` rows.

use std::collections::{BTreeMap, BTreeSet};

use crate::registry::{ALWAYS, Registry};

/// Smaller values are shared by unrelated tokens and by bits.
const FIRST_DISTINCT_TOKEN: u64 = 0x100;

pub fn features(registry: &Registry) -> String {
    let names = registry.features.iter().map(|feature| &feature.name);
    let constants: String = (names.clone().enumerate())
        .map(|(bit, name)| format!("    pub const {}: Feature = Feature(1 << {bit});\n", &name["GL_".len()..]))
        .collect();
    let list: Vec<_> = names.collect();
    format!(
        "#[allow(non_upper_case_globals)]\nimpl Feature {{\n{constants}}}\n\
         /// The name of each bit.\nconst NAMES: [&str; {}] = {list:?};\n",
        list.len()
    )
}

/// Constants without `GL_`, also under the name that an extension's token took on promotion.
pub fn tokens(registry: &Registry) -> String {
    let mut names = BTreeSet::new();
    for token in registry.features.iter().flat_map(|feature| &feature.tokens) {
        names.insert(token.as_str());
        let promoted = ["_ARB", "_EXT"].iter().find_map(|suffix| token.strip_suffix(suffix));
        names.extend(promoted.filter(|name| registry.tokens.get(*name) == registry.tokens.get(token)));
    }
    let constant = |token: &str| {
        let (name, value) = (&token["GL_".len()..], registry.value(token));
        let prefix = if name.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
        format!("pub const {prefix}{name}: {} = {value:#x};\n", if value > u32::MAX.into() { "u64" } else { "u32" })
    };
    names.into_iter().map(constant).collect()
}

/// For each value: its first name, and the features that have it. The names are one string, which needs no relocations.
pub fn token_table(registry: &Registry) -> String {
    let mut rows = BTreeMap::new();
    for (bit, feature) in registry.features.iter().enumerate() {
        for token in feature.tokens.iter().filter(|token| !token.ends_with("_BIT") && !token.contains("_BIT_")) {
            let value = registry.value(token);
            if (FIRST_DISTINCT_TOKEN..=u16::MAX.into()).contains(&value) {
                rows.entry(value).or_insert((token, 0u128)).1 |= 1 << bit;
            }
        }
    }
    let mut names = String::new();
    let mut table = String::new();
    for (value, (name, features)) in &rows {
        let features = if features & ALWAYS == 0 { *features } else { ALWAYS };
        table +=
            &format!("    Row {{ value: {value:#x}, name: {}, features: Feature({features:#x}) }},\n", names.len());
        names += &format!("{name} ");
    }
    format!("const NAMES: &str = {names:?};\nstatic ROWS: [Row; {}] = [\n{table}];\n", rows.len())
}

/// The macros of the C header, spelled as the system's headers spell them so that both may be included.
pub fn c_tokens(registry: &Registry) -> String {
    let mut seen = BTreeSet::new();
    let mut text = String::new();
    for feature in &registry.features {
        let tokens: Vec<_> = feature.tokens.iter().filter(|token| seen.insert(*token)).collect();
        if !tokens.is_empty() {
            text += &format!("\n/* {} */\n", feature.name);
        }
        for token in tokens {
            let suffix = if registry.value(token) > u32::MAX.into() { "ull" } else { "" };
            text += &format!("#define {token} {}{suffix}\n", registry.tokens[token]);
        }
    }
    text
}

/// A line for each feature: its name, then its commands. The tests hold the exports against it.
pub fn required_commands(registry: &Registry) -> String {
    registry.features.iter().map(|feature| format!("{} {}\n", feature.name, feature.commands.join(" "))).collect()
}

/// An expression that asks each topic for its rows.
pub fn state_table(getters: &[String]) -> String {
    let calls: String =
        getters.iter().map(|getter| format!("\n        .or_else(|| context.{getter}(pname))")).collect();
    format!("fn row(context: &Context, pname: GLenum) -> Option<Value> {{\n    None{calls}\n}}\n")
}
