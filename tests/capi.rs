//! Builds every `capi-tests/*.c` against the shared and the static library, and runs both programs.
//!
//! Each file is a test of its own name, so `cargo test osmesa` selects `osmesa.c`. `CC` names the compiler, and
//! `CAPI_RUNNER` a command such as valgrind to run the programs under.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use simd::Level;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SYSTEM_LIBRARIES: [&str; 3] = ["-lpthread", "-ldl", "-lm"];

#[derive(Clone, Copy)]
enum Linkage {
    Shared,
    Static,
}

/// Where Cargo has put the libraries that this test was built with.
fn libraries() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// An empty folder for programs, holding a link that gives the shared library its SONAME.
fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    for link in ["libsoftgl.so", "libsoftgl.so.0"] {
        std::os::unix::fs::symlink(libraries().join("libsoftgl.so"), folder.join(link)).unwrap();
    }
    folder
}

/// The library turns a panic into `OUT_OF_MEMORY`, which a program may expect or overlook. So it is told to print its
/// panics, and one fails the test.
fn run(command: &mut Command) -> Result<(), String> {
    command.env("RUST_BACKTRACE", "1");
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    let (out, err) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    if output.status.success() && !err.contains("panicked at") {
        return Ok(());
    }
    Err(format!("{:?}: {}\n{out}{err}", command.get_program(), output.status))
}

fn compiler() -> Command {
    Command::new(env::var_os("CC").unwrap_or("cc".into()))
}

fn link_and_run(object: &Path, linkage: Linkage, folder: &Path, levels: &str) -> Result<(), String> {
    let mut link = compiler();
    link.arg(object);
    let program = match linkage {
        Linkage::Shared => {
            link.arg("-L").arg(folder).arg("-lsoftgl");
            object.with_extension("shared")
        }
        Linkage::Static => {
            link.arg(libraries().join("libsoftgl.a")).arg("-Wl,--strip-debug");
            object.with_extension("static")
        }
    };
    run(link.args(SYSTEM_LIBRARIES).arg("-o").arg(&program))?;

    let runner = env::var("CAPI_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(Path::new).chain([program.as_path()]);
    let mut command = Command::new(words.next().unwrap());
    run(command.args(words).env("LD_LIBRARY_PATH", folder).env("SIMD_LEVELS", levels).current_dir(folder))
}

/// For a program that includes `levels.h`, the names of the SIMD levels that can run here.
fn levels_to_compare(name: &str) -> Result<String, Failed> {
    let source = fs::read(Path::new(ROOT).join(format!("capi-tests/{name}.c")))?;
    let compares_levels = String::from_utf8_lossy(&source).contains("\"levels.h\"");
    let levels = if compares_levels { Level::to_compare(name) } else { Vec::new() };
    Ok(levels.iter().map(|level| level.name()).collect::<Vec<_>>().join(" "))
}

fn build_and_run(name: &str) -> Result<(), Failed> {
    let folder = scratch(&format!("capi-tests/{name}"));
    let object = folder.join(name).with_extension("o");
    run(compiler()
        .args(["-std=gnu99", "-Wall", "-Wextra", "-Werror", "-Iinclude", "-c"])
        .arg(format!("capi-tests/{name}.c"))
        .arg("-o")
        .arg(&object)
        .current_dir(ROOT))?;
    let levels = levels_to_compare(name)?;
    link_and_run(&object, Linkage::Shared, &folder, &levels)?;
    link_and_run(&object, Linkage::Static, &folder, &levels)?;
    // Each static program holds a copy of the library, so only those that fail are kept.
    Ok(fs::remove_dir_all(folder)?)
}

/// The names of the C programs, without `.c`.
fn programs() -> Vec<String> {
    let files = fs::read_dir(Path::new(ROOT).join("capi-tests")).unwrap();
    let files = files.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files.filter_map(|file| Some(file.strip_suffix(".c")?.to_owned())).collect();
    names.sort();
    names
}

fn benchmark_scenes_are_the_same_bytes_on_every_level_and_thread_count() -> Result<(), Failed> {
    let folder = scratch("scenes");
    let (program, picture) = (folder.join("scenes"), folder.join("picture.ppm"));
    let flags = ["-O1", "-Wall", "-Wextra", "-Werror", "-Iinclude", "benches/scenes.c", "-o"];
    run(compiler().args(flags).arg(&program).args(SYSTEM_LIBRARIES).current_dir(ROOT)).unwrap();
    let scenes = String::from_utf8(Command::new(&program).output().unwrap().stdout).unwrap();
    assert_eq!(scenes.lines().count(), 16);
    let levels = Level::to_compare("benchmark_scenes");
    for scene in scenes.lines() {
        // The best level runs again where there are fewer levels than thread counts.
        let [first, others @ ..] = [(0, "2"), (1, "5"), (2, "1")].map(|(level, threads)| {
            let level = levels[usize::min(level, levels.len() - 1)].name();
            let settings = [("SOFTGL_SIMD", level), ("SOFTGL_THREADS", threads), ("SCENES_ONCE", "1")];
            run(Command::new(&program).arg(folder.join("libsoftgl.so")).arg(scene).arg(&picture).envs(settings))
                .unwrap();
            fs::read(&picture).unwrap()
        });
        assert!(others.iter().all(|other| *other == first), "{scene} differs");
    }
    Ok(())
}

fn main() -> ExitCode {
    let program = |name: String| Trial::test(name.clone(), move || build_and_run(&name));
    let mut tests: Vec<Trial> = programs().into_iter().map(program).collect();
    tests.push(Trial::test(
        "benchmark_scenes_are_the_same_bytes_on_every_level_and_thread_count",
        benchmark_scenes_are_the_same_bytes_on_every_level_and_thread_count,
    ));
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}
