//! Links a small shared library with the target's C compiler, since Cargo makes only one library of a package.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub struct SmallLibrary<'a> {
    /// The name of its file, and its SONAME.
    pub name: &'a str,
    pub source: &'a str,
    /// Libraries that the same [`Linker`] has made.
    pub needs: &'a [&'a str],
    /// Where the loader finds those, relative to this one.
    pub search_path: &'a str,
}

pub struct Linker {
    /// The compiler and its first arguments.
    compiler: Vec<String>,
    folder: PathBuf,
}

impl Linker {
    /// `None` for another machine's target that nobody has named a compiler for, which `cargo check` does not need.
    pub fn find(folder: PathBuf) -> Option<Self> {
        let target = env::var("TARGET").expect("cargo sets TARGET");
        let variable = |name: &str| {
            println!("cargo::rerun-if-env-changed={name}");
            env::var(name).ok().filter(|value| !value.trim().is_empty())
        };
        let for_target = variable(&format!("CC_{}", target.replace('-', "_")));
        let compiler = if env::var("HOST").is_ok_and(|host| host == target) {
            for_target.or_else(|| env::var("CC").ok().filter(|value| !value.trim().is_empty())).unwrap_or("cc".into())
        } else {
            for_target.or_else(|| env::var("RUSTC_LINKER").ok())?
        };
        let is_one_word = Path::new(&compiler).is_file();
        let compiler = if is_one_word { vec![compiler] } else { compiler.split_whitespace().map(Into::into).collect() };
        fs::create_dir_all(&folder).expect("OUT_DIR is writable");
        Some(Self { compiler, folder })
    }

    /// Returns the library's file. One that was made from the same source by the same command is kept.
    pub fn link(&self, library: &SmallLibrary) -> PathBuf {
        let file = self.folder.join(library.name);
        let source_name = format!("{}.c", library.name);
        let mut command = Command::new(&self.compiler[0]);
        command.args(&self.compiler[1..]).current_dir(&self.folder);
        command.args(["-shared", "-fPIC", "-O2", "-s", "-nostdlib", "-fno-stack-protector", "-Wall", "-Wextra"]);
        command.args([&source_name, "-o", library.name, &format!("-Wl,-soname,{}", library.name)]);
        if !library.needs.is_empty() {
            // The older kind of search path comes before `LD_LIBRARY_PATH`, where another softgl may be.
            command.arg(format!("-Wl,--disable-new-dtags,-rpath,{}", library.search_path)).arg("-Wl,--no-as-needed");
            command.args(library.needs.iter().map(|name| format!("./{name}")));
        }

        let source = format!("// {command:?}\n{}", library.source);
        let source_file = self.folder.join(source_name);
        if !file.exists() || fs::read_to_string(&source_file).ok().as_ref() != Some(&source) {
            let _ = fs::remove_file(&file);
            fs::write(source_file, source).expect("OUT_DIR is writable");
            let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
            assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
        }
        file
    }
}
