//! Generates the C entry points and the token tables from the Khronos registry and the marked methods of `src/gl`.
//! `docs/commands.md` describes the marks.

#[path = "build/arguments.rs"]
mod arguments;
#[path = "build/calls.rs"]
mod calls;
#[path = "build/entries.rs"]
mod entries;
#[path = "build/features.rs"]
mod features;
#[path = "build/names.rs"]
mod names;
#[path = "build/refusals.rs"]
mod refusals;
#[path = "build/registry.rs"]
mod registry;
#[path = "build/small_library.rs"]
mod small_library;
#[path = "build/source.rs"]
mod source;
#[path = "build/tables.rs"]
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs};

const VERSIONS: &str = "src/settings/version.rs";
const EXTENSIONS: &str = "src/settings/extensions.rs";
const ES: &str = "src/settings/es.rs";
const STATE_MACHINE: &str = "src/gl";

fn main() {
    println!("cargo::rerun-if-changed={VERSIONS}");
    println!("cargo::rerun-if-changed={EXTENSIONS}");
    println!("cargo::rerun-if-changed={ES}");
    println!("cargo::rerun-if-changed={STATE_MACHINE}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));

    // For the tests, and through `links` for the fuzz targets.
    println!("cargo::rustc-env=SOFTGL_GENERATED={}", out.display());
    println!("cargo::metadata=generated={}", out.display());

    let registry = registry::Registry::load(&supported(), refusals::FEATURES);
    let mut availability = features::Availability::new(&registry);
    let mut marked = source::Marked::default();
    source::scan(Path::new(STATE_MACHINE), &mut marked);
    let token_table = tables::token_table(&registry, &mut availability);
    let entries = entries::resolve(&registry, &mut availability, &marked.methods);
    for (file, text) in [
        ("features.rs", availability.source(&registry)),
        ("tokens.rs", tables::token_constants(&registry)),
        ("token_features.rs", tables::token_features(&registry, &availability)),
        ("token_table.rs", token_table),
        ("tokens.h", tables::c_tokens(&registry)),
        ("required.txt", tables::required_commands(&registry)),
        ("state_table.rs", tables::state_table(&registry, &marked.getters)),
        ("refusals.rs", refusals::source(&registry, &entries)),
        ("calls.rs", calls::source(&registry, &entries)),
        ("entries.rs", entries::source(&entries)),
        ("command_names.rs", entries::names(&entries)),
    ] {
        let path = out.join(file);
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text).expect("OUT_DIR is writable");
        }
    }

    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Without -Bsymbolic our own tables could bind to libGL's stubs. With nodelete, worker threads outlive dlclose.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{},-Bsymbolic,-z,nodelete", names::SONAME);
        names::lay_out(&out, &registry, &entries);
    }
}

/// Our versions, then our extensions, each with the profiles that have it.
fn supported() -> Vec<(String, registry::Profiles)> {
    use registry::{COMPATIBILITY, CORE, ES_1, ES_2};
    let mut supported: Vec<(String, registry::Profiles)> = Vec::new();
    let not_in_core = source::string_list(EXTENSIONS, "NOT_IN_CORE");
    for (file, list, profiles) in [
        (VERSIONS, "VERSION_NAMES", COMPATIBILITY | CORE),
        (ES, "ES_VERSION_NAMES", ES_1 | ES_2),
        (EXTENSIONS, "EXTENSION_NAMES", COMPATIBILITY | CORE),
        (ES, "ES1_EXTENSION_NAMES", ES_1),
        (ES, "ES2_EXTENSION_NAMES", ES_2),
    ] {
        for name in source::string_list(file, list) {
            let profiles = if not_in_core.contains(&name) { profiles & !CORE } else { profiles };
            match supported.iter_mut().find(|(known, _)| *known == name) {
                Some((_, known_profiles)) => *known_profiles |= profiles,
                None => supported.push((name, profiles)),
            }
        }
    }
    supported
}
