//! Builds every `capi-tests/*.c` against the shared and the static library, and runs both programs.
//!
//! `CAPI_TEST=NAME` selects the files whose name starts so, `CC` names the compiler, and `CAPI_RUNNER` a command such
//! as valgrind to run the programs under.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use parking_lot::Mutex;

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

fn run(command: &mut Command) -> Result<(), String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if output.status.success() {
        return Ok(());
    }
    let (out, err) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    Err(format!("{:?}: {}\n{out}{err}", command.get_program(), output.status))
}

fn compiler() -> Command {
    Command::new(env::var_os("CC").unwrap_or("cc".into()))
}

fn link_and_run(object: &Path, linkage: Linkage, folder: &Path) -> Result<(), String> {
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
    run(Command::new(words.next().unwrap()).args(words).env("LD_LIBRARY_PATH", folder).current_dir(folder))
}

fn build_and_run(source: &Path, folder: &Path) -> Result<(), String> {
    let object = folder.join(source.file_name().unwrap()).with_extension("o");
    run(compiler()
        .args(["-std=gnu99", "-Wall", "-Wextra", "-Werror", "-Iinclude", "-c"])
        .arg(source)
        .arg("-o")
        .arg(&object)
        .current_dir(ROOT))?;
    [Linkage::Shared, Linkage::Static].into_iter().try_for_each(|linkage| link_and_run(&object, linkage, folder))
}

#[test]
fn c_programs_pass_with_both_libraries() {
    let wanted = env::var("CAPI_TEST").unwrap_or_default();
    let mut sources: Vec<PathBuf> = fs::read_dir(Path::new(ROOT).join("capi-tests"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".c") && name.starts_with(&wanted))
        .map(|name| Path::new("capi-tests").join(name))
        .collect();
    sources.sort();
    assert!(!sources.is_empty(), "no file in capi-tests starts with {wanted:?}");

    let folder = scratch("capi-tests");
    let queue = Mutex::new(sources.iter());
    let failures = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                for source in std::iter::from_fn(|| queue.lock().next()) {
                    if let Err(failure) = build_and_run(source, &folder) {
                        failures.lock().push(failure);
                    }
                }
            });
        }
    });
    let failures = failures.into_inner();
    assert!(failures.is_empty(), "{} of {} programs failed:\n{}", failures.len(), sources.len(), failures.join("\n"));
}

#[test]
fn benchmark_scenes_are_the_same_bytes_on_every_level_and_thread_count() {
    let folder = scratch("scenes");
    let (program, picture) = (folder.join("scenes"), folder.join("picture.ppm"));
    let flags = ["-O1", "-Wall", "-Wextra", "-Werror", "-Iinclude", "benches/scenes.c", "-o"];
    run(compiler().args(flags).arg(&program).args(SYSTEM_LIBRARIES).current_dir(ROOT)).unwrap();
    let scenes = String::from_utf8(Command::new(&program).output().unwrap().stdout).unwrap();
    assert_eq!(scenes.lines().count(), 16);
    for scene in scenes.lines() {
        let [first, others @ ..] = [("avx512", "1"), ("avx2", "5"), ("portable", "2")].map(|(level, threads)| {
            let settings = [("SOFTGL_SIMD", level), ("SOFTGL_THREADS", threads), ("SCENES_ONCE", "1")];
            run(Command::new(&program).arg(folder.join("libsoftgl.so")).arg(scene).arg(&picture).envs(settings))
                .unwrap();
            fs::read(&picture).unwrap()
        });
        assert!(others.iter().all(|other| *other == first), "{scene} differs");
    }
}
