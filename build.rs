//! Generates the C entry points and the token tables from the Khronos registry and the marked methods of `src/gl`.
//! `docs/architecture.md` describes the marks.

#[path = "build/arguments.rs"]
mod arguments;
#[path = "build/entries.rs"]
mod entries;
#[path = "build/methods.rs"]
mod methods;
#[path = "build/registry.rs"]
mod registry;
#[path = "build/tables.rs"]
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs};

const SONAME: &str = "libsoftgl.so.0";
const EXTENSIONS: &str = "src/settings/extensions.rs";
const STATE_MACHINE: &str = "src/gl";

fn main() {
    println!("cargo::rerun-if-changed={EXTENSIONS}");
    println!("cargo::rerun-if-changed={STATE_MACHINE}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));

    let registry = registry::Registry::load(&fs::read_to_string(EXTENSIONS).expect("the list of extensions"));
    let marked = methods::scan(Path::new(STATE_MACHINE));
    let entries = entries::resolve(&registry, &marked.commands);
    for (file, text) in [
        ("features.rs", tables::features(&registry)),
        ("tokens.rs", tables::tokens(&registry)),
        ("token_table.rs", tables::token_table(&registry)),
        ("tokens.h", tables::c_tokens(&registry)),
        ("required.txt", tables::required_commands(&registry)),
        ("state_table.rs", tables::state_table(&marked.getters)),
        ("entries.rs", entries::source(&entries)),
    ] {
        let path = out.join(file);
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text).expect("OUT_DIR is writable");
        }
    }

    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Without -Bsymbolic our own tables could bind to libGL's stubs. With nodelete, worker threads outlive dlclose.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME},-Bsymbolic,-z,nodelete");
        link_soname(&out);
    }
}

/// Lets programs that were linked in the build tree run from it. The link may exist already.
fn link_soname(out: &Path) {
    #[cfg(unix)]
    if let Some(profile) = out.ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink("libsoftgl.so", profile.join(SONAME));
    }
}
