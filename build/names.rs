//! Lays out the folder `softgl` beside the library, with each name under which a program or libglvnd looks for us.
//!
//! | In it | What it is |
//! | --- | --- |
//! | Links and manifests | OSMesa's names, and the vendor of libglvnd |
//! | `forwarders/` | Small libraries in place of those links, for a wheel, which cannot hold links |
//! | `standalone/` | Our own libraries in place of libglvnd's |
//! | `supplement/` | Those of them that can be mixed with libglvnd's |
//!
//! Each small library depends on `libsoftgl.so.0`, so the loader finds the functions of GL there, and calls to them
//! pass through nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::entries::Entry;
use crate::registry::{Registry, interface_commands};
use crate::small_library::{Linker, SmallLibrary};

pub const SONAME: &str = "libsoftgl.so.0";
const ALIASES: [&str; 5] =
    ["libGLX_softgl.so.0", "libEGL_softgl.so.0", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"];
const MANIFESTS: [(&str, &str); 2] = [
    ("egl.json", include_str!("../packaging/egl.json")),
    ("egl-on-path.json", include_str!("../packaging/egl-on-path.json")),
];
const FORWARD: &str = include_str!("../packaging/forward.c");
const UNREGISTERED: &str = include_str!("unregistered.txt");

/// Where a library of `standalone` or `supplement` finds its neighbours, and `libsoftgl.so.0`.
const BESIDE_OR_ABOVE: &str = "$ORIGIN:$ORIGIN/../..";
/// The source of a library that only brings others with it.
const NOTHING: &str = "typedef int nothing;\n";
/// The library is not built yet, so the small ones are linked against this.
const STAND_IN: &str = "void __softgl_look_up(void) {}\nvoid __softgl_loaded(void) {}\n";

/// Lets programs run from the build tree too. The files may exist already.
pub fn lay_out(out: &Path, registry: &Registry, entries: &BTreeMap<&str, Entry>) {
    let profile = out.ancestors().nth(3).expect("OUT_DIR is inside the profile's folder");
    let folder = profile.join("softgl");
    for (name, text) in MANIFESTS {
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), text)).expect("a writable target");
    }
    let _ = symlink("libsoftgl.so", profile.join(SONAME));
    for name in [SONAME].iter().chain(&ALIASES) {
        let _ = symlink(Path::new("..").join(SONAME), folder.join(name));
    }

    let Some(linker) = Linker::find(out.join("small-libraries")) else {
        println!("cargo::warning=no linker is set for this target, so our libEGL and libGL are left out");
        return;
    };
    linker.link(&SmallLibrary { name: SONAME, source: STAND_IN, needs: &[], search_path: "" });
    for name in ALIASES {
        let file = linker.link(&SmallLibrary { name, source: NOTHING, needs: &[SONAME], search_path: "$ORIGIN/.." });
        place(&file, &folder.join("forwarders"));
    }
    let is_lacking = |name: &str| !entries.contains_key(name) && !registry.other_commands.contains(name);
    link_standalone(&linker, &folder, registry, is_lacking);
}

fn link_standalone(linker: &Linker, folder: &Path, registry: &Registry, is_lacking: impl Fn(&str) -> bool) {
    let (egl, _) = interface_commands(khronos_api::EGL_XML);
    let (mut glx, mut all_glx) = interface_commands(khronos_api::GLX_XML);
    glx.insert("glXGetProcAddressARB".to_owned());
    let mut all_gl: BTreeSet<_> = registry.commands.keys().cloned().collect();
    for name in UNREGISTERED.lines().filter(|line| !line.starts_with('#')) {
        if name.starts_with("glX") { &mut all_glx } else { &mut all_gl }.insert(name.to_owned());
    }
    let forwards =
        |names: &BTreeSet<String>| -> String { names.iter().map(|name| format!("FORWARDS({name})\n")).collect() };
    let lacks = |names: &BTreeSet<String>| -> String {
        names.iter().filter(|name| is_lacking(name)).map(|name| format!("LACKS({name})\n")).collect()
    };

    // A library that makes contexts current cannot be mixed with libglvnd's, whose GL would not know of them.
    let libraries: [(&str, String, &[&str], bool); 6] = [
        ("libEGL.so.1", format!("LOADS(EGL)\n{}", forwards(&egl)), &[SONAME], false),
        ("libGLX.so.0", format!("LOADS(GLX)\n{}", forwards(&glx)), &[SONAME], false),
        ("libGL.so.1", forwards(&all_glx) + &lacks(&all_gl), &["libGLX.so.0", SONAME], false),
        ("libOpenGL.so.0", lacks(&registry.version_commands), &[SONAME], true),
        ("libGLESv2.so.2", String::new(), &[SONAME], true),
        ("libGLESv1_CM.so.1", String::new(), &[SONAME], true),
    ];
    for (name, functions, needs, can_be_mixed) in libraries {
        let source = format!("{FORWARD}\n{functions}");
        let file = linker.link(&SmallLibrary { name, source: &source, needs, search_path: BESIDE_OR_ABOVE });
        place(&file, &folder.join("standalone"));
        if can_be_mixed {
            place(&file, &folder.join("supplement"));
        }
    }

    // Python's bindings open names that only a development package has. Each leads to whichever library is in use.
    // A manylinux wheel may depend on the system's libGL, but has to open its libEGL and libGLX by itself.
    let opens = |name: &str, functions| format!("#define OPENS {name:?}\n{FORWARD}\n{}", forwards(functions));
    let unversioned = [
        ("libEGL.so", opens("libEGL.so.1", &egl), SONAME),
        ("libGLX.so", opens("libGLX.so.0", &glx), SONAME),
        ("libGL.so", NOTHING.to_owned(), "libGL.so.1"),
        ("libOpenGL.so", NOTHING.to_owned(), "libOpenGL.so.0"),
        ("libGLESv2.so", NOTHING.to_owned(), "libGLESv2.so.2"),
        ("libGLESv1_CM.so", NOTHING.to_owned(), "libGLESv1_CM.so.1"),
    ];
    for (name, source, needed) in unversioned {
        let file = linker.link(&SmallLibrary { name, source: &source, needs: &[needed], search_path: BESIDE_OR_ABOVE });
        place(&file, &folder.join("standalone"));
        place(&file, &folder.join("supplement"));
    }
}

/// Copies a file to a folder. An older copy is replaced and not written over, since a program may be running on it.
fn place(file: &Path, folder: &Path) {
    let copy = folder.join(file.file_name().expect("a file"));
    if fs::read(&copy).ok() != fs::read(file).ok() {
        let _ = fs::remove_file(&copy);
        fs::create_dir_all(folder).and_then(|()| fs::copy(file, copy)).expect("a writable target");
    }
}
