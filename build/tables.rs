//! Writes the constants and tables of tokens, and the dispatch of `glGet`.

use std::collections::{BTreeMap, BTreeSet};

use crate::features::{Availability, Providers};
use crate::registry::{Feature, Registry};
use crate::source::Getter;

/// Smaller values are shared by unrelated tokens and by bits.
const FIRST_DISTINCT_TOKEN: u64 = 0x100;

/// The names of our tokens, with the name that an extension's token took on promotion.
fn token_names(registry: &Registry) -> BTreeSet<&str> {
    registry.features.iter().flat_map(Feature::tokens).flat_map(|token| [token, promoted(registry, token)]).collect()
}

/// A token without the suffix of its extension, if that name has the same value.
fn promoted<'a>(registry: &Registry, token: &'a str) -> &'a str {
    let bare = ["_ARB", "_EXT", "_OES", "_KHR"].iter().find_map(|suffix| token.strip_suffix(suffix));
    bare.filter(|name| registry.tokens.get(*name) == registry.tokens.get(token)).unwrap_or(token)
}

/// A token's name in Rust.
fn identifier(token: &str) -> String {
    let name = &token["GL_".len()..];
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("_{name}") } else { name.to_owned() }
}

/// The value of a token, if no unrelated token has it too.
fn distinct_value(registry: &Registry, token: &str) -> Option<u64> {
    let is_bit = token.ends_with("_BIT") || token.contains("_BIT_");
    Some(registry.value(token)).filter(|value| !is_bit && (FIRST_DISTINCT_TOKEN..=u16::MAX.into()).contains(value))
}

/// For each distinct value: its first name, and what provides it under any name.
fn distinct_tokens<'a>(registry: &'a Registry, availability: &Availability) -> BTreeMap<u64, (&'a str, Providers)> {
    let mut rows = BTreeMap::new();
    for token in registry.features.iter().flat_map(Feature::tokens) {
        if let Some(value) = distinct_value(registry, token) {
            rows.entry(value).or_insert((token, Providers::new())).1.extend(availability.providers(token));
        }
    }
    rows
}

pub fn token_constants(registry: &Registry) -> String {
    let constant = |token: &str| {
        let value = registry.value(token);
        let width = if value > u32::MAX.into() { "u64" } else { "u32" };
        format!("pub const {}: {width} = {value:#x};\n", identifier(token))
    };
    token_names(registry).into_iter().map(constant).collect()
}

/// A constant for each token's name, with the features that have it. A small value, such as that of `GL_QUADS`, says
/// nothing by itself, so such a token goes by its name.
pub fn token_features(registry: &Registry, availability: &Availability) -> String {
    let by_value = distinct_tokens(registry, availability);
    let mut by_name = BTreeMap::<_, Providers>::new();
    for token in registry.features.iter().flat_map(Feature::tokens) {
        by_name.entry(promoted(registry, token)).or_default().extend(availability.providers(token));
    }
    let constant = |token: &str| {
        let providers = match distinct_value(registry, token) {
            Some(value) => &by_value[&value].1,
            None => &by_name[promoted(registry, token)],
        };
        format!("pub const {}: Feature = {};\n", identifier(token), availability.expression(providers))
    };
    token_names(registry).into_iter().map(constant).collect()
}

/// The name and the requirement of each distinct value. The names are one string, which needs no relocations. The
/// requirements are in pages of 256 values, of which the first stands for all that hold no token.
pub fn token_table(registry: &Registry, availability: &mut Availability) -> String {
    let mut names = String::new();
    let mut starts = Vec::new();
    let mut page_numbers = [0u8; 256];
    let mut pages = vec![[0u16; 256]];
    for (value, (name, providers)) in distinct_tokens(registry, availability) {
        starts.push((value, u16::try_from(names.len()).expect("the names fit in 64 KiB")));
        names += &format!("{name} ");
        let page = &mut page_numbers[value as usize / 256];
        if *page == 0 {
            *page = pages.len() as u8;
            pages.push([0; 256]);
        }
        let requirement = availability.requirement(&providers);
        pages[usize::from(*page)][value as usize % 256] = requirement.try_into().expect("requirements fit in 16 bits");
    }
    format!(
        "const NAMES: &str = {names:?};\n\
         static NAME_STARTS: [(u16, u16); {}] = {starts:?};\n\
         static PAGE_NUMBERS: [u8; 256] = {page_numbers:?};\n\
         static PAGES: [[u16; 256]; {}] = {pages:?};\n",
        starts.len(),
        pages.len(),
    )
}

/// The macros of the C header, spelled as the system's headers spell them so that both may be included.
pub fn c_tokens(registry: &Registry) -> String {
    let mut seen = BTreeSet::new();
    let mut text = String::new();
    for feature in &registry.features {
        let tokens: Vec<_> = feature.tokens().filter(|token| seen.insert(*token)).collect();
        if !tokens.is_empty() {
            text += &format!("\n/* {} */\n", feature.name);
        }
        for token in tokens {
            // A redefinition must be spelled as in the system's headers.
            let suffix = match registry.value(token) {
                _ if token == "GL_INVALID_INDEX" => "u",
                0x1_0000_0000.. => "ull",
                _ => "",
            };
            text += &format!("#define {token} {}{suffix}\n", registry.tokens[token]);
        }
    }
    text
}

/// A line for each feature: its name, then its commands. The tests hold the exports against it.
pub fn required_commands(registry: &Registry) -> String {
    let line = |feature: &Feature| format!("{} {}\n", feature.name, Vec::from_iter(feature.commands()).join(" "));
    registry.features.iter().map(line).collect()
}

/// One `match` that takes each name of state to the method with its row.
pub fn state_table(registry: &Registry, getters: &[Getter]) -> String {
    let value = |token: &str| registry.value(&format!("GL_{}", token.trim_start_matches('_')));
    let mut owners = BTreeMap::new();
    let mut arms = String::new();
    for Getter { name, rows } in getters {
        let mut values = Vec::new();
        for (first, last) in rows {
            for pname in value(first)..=value(last) {
                match owners.insert(pname, name) {
                    None => values.push(pname.to_string()),
                    // Within one method the compiler tells a guarded row from one that cannot be reached.
                    Some(other) if other == name => {}
                    Some(other) => panic!("the state {pname:#x} (at GL_{first}) has rows in {other} and in {name}"),
                }
            }
        }
        arms += &format!("        {} => context.{name}(pname),\n", values.join(" | "));
    }
    format!(
        "const ROW_TOKENS: &[GLenum] = &{:?};\n\
         #[expect(clippy::manual_range_patterns, reason = \"each token is listed\")]\n\
         fn row(context: &Context, pname: GLenum) -> Option<Value> {{\n    match pname {{\n{arms}        _ => None,\n    }}\n}}\n",
        Vec::from_iter(owners.keys()),
    )
}
