//! The product as a user meets it: installed, moved, and driven by `softgl-run` and the README.

mod golden;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::BufReader;
use std::os::unix::fs::{FileExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use once_cell::sync::Lazy;
use softgl::settings::Setting;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("launcher").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The exit status, standard output and standard error, with none of the settings of whoever runs the tests.
fn outcome(command: &mut Command) -> (Option<i32>, String, String) {
    let others = ["LD_LIBRARY_PATH", "MAKEFLAGS", "SOFTGL_GL_LIBRARIES", "__GLX_VENDOR_LIBRARY_NAME"];
    for variable in Setting::all().map(Setting::variable).chain(others.map(Into::into)) {
        if command.get_envs().all(|(name, _)| *name != *variable) {
            command.env_remove(variable);
        }
    }
    let output = command.output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn succeed(command: &mut Command) -> (String, String) {
    let (status, out, err) = outcome(command);
    assert_eq!(status, Some(0), "{command:?}\n{out}{err}");
    (out, err)
}

/// Runs a target of the Makefile on the files that Cargo built for this test.
fn make(target: &str, destination: &Path) {
    static BUILT: Lazy<PathBuf> = Lazy::new(|| {
        let (built, launcher) = (scratch("built"), Path::new(env!("CARGO_BIN_EXE_softgl-run")));
        for file in ["softgl-run", "softgl", "deps/libsoftgl.so", "deps/libsoftgl.a"].map(Path::new) {
            symlink(launcher.with_file_name(file), built.join(file.file_name().unwrap())).unwrap();
        }
        built
    });
    let variables = [("BUILT", BUILT.as_path()), ("DESTDIR", destination), ("DEST", destination)];
    let variables = variables.map(|(name, folder)| format!("{name}={}", folder.display()));
    succeed(Command::new("make").args(["-C", ROOT, target, "CARGO=true", "PREFIX=/usr"]).args(variables));
}

/// A prefix that was moved after it was installed, with the harness built twice: plainly, and with an `RPATH`.
static PREFIX: Lazy<PathBuf> = Lazy::new(|| {
    let folder = scratch("installed");
    let prefix = folder.join("moved here");
    make("install", &folder);
    fs::rename(folder.join("usr"), &prefix).unwrap();
    let compile = |source: &str, arguments: &[&str]| {
        let source = Path::new(ROOT).join("tests/launcher").join(source);
        succeed(Command::new("cc").arg("-Iinclude").arg(source).args(arguments).current_dir(&prefix));
    };
    compile("other_osmesa.c", &["-shared", "-fPIC", "-Wl,-soname,libOSMesa.so.8", "-o", "libOSMesa.so.8"]);
    compile("harness.c", &["libOSMesa.so.8", "-o", "harness"]);
    compile("harness.c", &["libOSMesa.so.8", "-Wl,--disable-new-dtags,-rpath,$ORIGIN", "-o", "pinned"]);
    prefix
});

fn softgl_run(arguments: &[&str]) -> Command {
    let mut command = Command::new(PREFIX.join("bin/softgl-run"));
    command.args(arguments).current_dir(&*PREFIX);
    command
}

fn assert_refused(command: &mut Command, expected_status: i32, words: &str) {
    let (status, out, err) = outcome(command);
    assert_eq!((status, out.as_str(), err.lines().count()), (Some(expected_status), "", 1), "{err}");
    assert!(err.starts_with("softgl-run: ") && err.contains(words), "{err}");
}

#[test]
fn a_program_built_for_another_osmesa_runs_on_softgl_in_silence() {
    let printed = succeed(softgl_run(&["./harness"]).env("LD_LIBRARY_PATH", &*PREFIX));
    assert_eq!(printed, ("softgl 16384\n".into(), String::new()));
}

#[test]
fn flags_override_variables() {
    assert_eq!(succeed(&mut softgl_run(&["--preset", "Minimum", "./harness"])).0, "softgl 64\n");
    let mut command = softgl_run(&["--max-texture-size=256", "--", "./harness"]);
    assert_eq!(succeed(command.env("SOFTGL_MAX_TEXTURE_SIZE", "wrong")).0, "softgl 256\n");
}

#[test]
fn arguments_status_and_signals_are_the_programs_own() {
    let (status, out, _) = outcome(&mut softgl_run(&["sh", "-c", "echo \"$0|$1\"; exit 7", "--help", "a b"]));
    assert_eq!((status, out.as_str()), (Some(7), "--help|a b\n"));
    assert_eq!(softgl_run(&["sh", "-c", "kill -PIPE $$"]).status().unwrap().signal(), Some(libc::SIGPIPE));
}

#[test]
fn each_refusal_is_one_line() {
    assert_refused(&mut softgl_run(&[]), 125, "no program");
    assert_refused(&mut softgl_run(&["--speed=11", "true"]), 125, "--speed");
    assert_refused(&mut softgl_run(&["--threads"]), 125, "1 to 256");
    assert_refused(softgl_run(&["true"]).env("SOFTGL_ANISO", "best"), 125, "SOFTGL_ANISO cannot be \"best\"");
    assert_refused(&mut softgl_run(&["./absent"]), 127, "./absent");
    assert_refused(&mut softgl_run(&["include/softgl.h"]), 126, "softgl.h");
    assert_refused(&mut softgl_run(&["./pinned"]), 125, "would not use softgl");
}

#[test]
fn a_program_of_another_word_size_is_refused() {
    let program = scratch("narrow").join("harness");
    fs::copy(PREFIX.join("harness"), &program).unwrap();
    File::options().write(true).open(&program).unwrap().write_all_at(&[1], 4).unwrap();
    assert_refused(softgl_run(&[]).arg(program), 125, "another architecture");
}

#[test]
fn a_missing_or_broken_library_stops_the_launcher() {
    let folder = scratch("broken");
    make("install", &folder);
    let run = || Command::new(folder.join("usr/bin/softgl-run"));
    fs::write(folder.join("usr/lib/libsoftgl.so.0"), "not a library").unwrap();
    assert_refused(run().arg("true"), 125, "cannot load the library");
    fs::remove_file(folder.join("usr/lib/softgl/libGLX_softgl.so.0")).unwrap();
    assert_refused(run().arg("true"), 125, "libGLX_softgl.so.0");
    fs::remove_file(folder.join("usr/lib/libsoftgl.so.0")).unwrap();
    assert_refused(run().arg("true"), 125, "cannot find libsoftgl.so.0");
}

#[test]
fn info_follows_the_settings() {
    let flags = ["--info", "--simd=portable", "--threads=3", "--gl-version=1.2", "--disable-extensions=ext_abgr"];
    let (info, _) = succeed(&mut softgl_run(&flags));
    for line in ["version: 1.2 ", "simd: portable\n", "threads: 3\n", " max-lights: 8\n", " GL_EXT_bgra\n"] {
        assert!(info.contains(line), "{line} in {info}");
    }
    assert!(!info.contains("GL_EXT_abgr"));
}

#[test]
fn info_names_the_versions_of_opengl_es() {
    assert!(succeed(&mut softgl_run(&["--info"])).0.contains("\nOpenGL ES: 1.1, 2.0, 3.0\n"));
    assert!(succeed(&mut softgl_run(&["--info", "--es-version=2.0"])).0.contains("\nOpenGL ES: 1.1, 2.0\n"));
}

#[test]
fn a_program_with_a_library_for_opengl_es_that_is_not_libglvnds_is_refused() {
    for name in ["libGLESv1_CM.so.1", "libGLESv2.so.2"] {
        let library = format!("{}/{name}", scratch("other-es").display());
        let source = Path::new(ROOT).join("tests/launcher/other_osmesa.c");
        succeed(Command::new("cc").arg(source).args(["-shared", "-fPIC", "-o", &library]));
        compile_in_prefix("refused.c", &["-Wl,--no-as-needed", &library, "-Llib", "-lsoftgl", "-o", "other-es"]);
        let mut command = softgl_run(&["./other-es"]);
        assert_refused(command.env("LD_LIBRARY_PATH", PREFIX.join("lib")), 125, name);
    }
}

/// The variables that the launcher would set.
fn environment(command: &mut Command) -> BTreeMap<String, String> {
    let (printed, _) = succeed(command.arg("--environment"));
    let variables = printed.split_terminator('\0').map(|entry| entry.split_once('=').unwrap());
    variables.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

#[test]
fn the_environment_is_printed_with_the_flags_and_the_choice_of_libraries() {
    let links = PREFIX.canonicalize().unwrap().join("lib/softgl").display().to_string();
    let own = environment(&mut softgl_run(&["--threads=3", "--gl-libraries=own"]));
    assert_eq!(own["SOFTGL_THREADS"], "3");
    assert_eq!(own["__GLX_VENDOR_LIBRARY_NAME"], "softgl");
    assert_eq!(own["LD_LIBRARY_PATH"], format!("{links}:{links}/standalone"));

    let mut nested = softgl_run(&["--gl-libraries=system"]);
    nested.env("LD_LIBRARY_PATH", format!("{}:/mine", own["LD_LIBRARY_PATH"]));
    assert_eq!(environment(&mut nested)["LD_LIBRARY_PATH"], format!("{links}:/mine"));
    assert_refused(&mut softgl_run(&["--gl-libraries=mesa", "true"]), 125, "auto, own or system");
    assert_refused(&mut softgl_run(&["--environment", "true"]), 125, "takes no program");
}

#[test]
fn our_own_libraries_are_supplied_unless_both_libegl_and_libgl_are_libglvnds() {
    let folder = scratch("system-libraries");
    let provide = |name: &str, source: &str| {
        fs::write(folder.join("library.c"), source).unwrap();
        succeed(Command::new("cc").args(["-shared", "-fPIC", "library.c", "-o", name]).current_dir(&folder));
    };
    let path = || environment(softgl_run(&[]).env("LD_LIBRARY_PATH", &folder)).remove("LD_LIBRARY_PATH").unwrap();
    let of_libglvnd = "void __glDispatchInit(void) {}";
    provide("libGL.so.1", of_libglvnd);
    provide("libEGL.so.1", "void of_another_vendor(void) {}");
    assert!(path().contains("/standalone:"));
    provide("libEGL.so.1", of_libglvnd);
    fs::write(folder.join("libOpenGL.so.0"), "does not load").unwrap();
    assert!(path().contains("/supplement:"));
}

#[test]
fn the_files_of_a_wheel_hold_no_link_and_serve_every_name() {
    let folder = scratch("runtime");
    make("runtime", &folder);
    assert_eq!(succeed(Command::new("find").arg(&folder).args(["-type", "l"])).0, "");
    let run = |program: &str| succeed(Command::new(folder.join("bin/softgl-run")).arg(PREFIX.join(program))).0;
    assert_eq!(run("harness"), "softgl 16384\n");

    compile_in_prefix("preload.c", &["-ldl", "-o", "preload"]);
    let mut preload = Command::new(PREFIX.join("preload"));
    for names in ["lib/softgl", "lib/softgl/standalone"] {
        let files = fs::read_dir(folder.join(names)).unwrap().map(|entry| entry.unwrap().path());
        preload.args(files.filter(|file| file.file_name().unwrap().to_string_lossy().starts_with("lib")));
    }
    assert_eq!(succeed(&mut preload).0, "17 names lead to one library\n");

    let notices = fs::read_to_string(folder.join("share/doc/softgl/THIRD-PARTY-NOTICES.txt")).unwrap();
    for part in ["\npng 0.", "\nlibm 0.", "The Khronos Group", "The Rust Project Developers", "Apache License"] {
        assert!(notices.contains(part), "{part}");
    }
}

#[test]
fn help_and_the_manual_name_every_setting() {
    let (help, _) = succeed(&mut softgl_run(&["--help"]));
    let manual =
        ["docs/settings.md", "docs/limits.md"].map(|page| fs::read_to_string(Path::new(ROOT).join(page)).unwrap());
    for setting in Setting::all() {
        assert!(help.contains(&format!("--{} ", setting.name)), "{}", setting.name);
        assert!(manual.iter().any(|page| page.contains(setting.name)), "{}", setting.name);
    }
}

#[test]
fn the_library_reports_a_wrong_variable_once_and_goes_on() {
    let mut command = Command::new(PREFIX.join("harness"));
    let (out, err) = succeed(command.env("LD_LIBRARY_PATH", PREFIX.join("lib/softgl")).env("SOFTGL_THREADS", "all"));
    assert_eq!(out, "softgl 16384\n");
    assert_eq!(err, "softgl: SOFTGL_THREADS cannot be \"all\"; allowed: 1 to 256\n");
}

#[test]
fn errors_are_explained_and_a_context_that_is_current_at_exit_is_summarized() {
    let (_, err) = succeed(&mut softgl_run(&["--debug", "errors,summary", "./harness"]));
    let [error, summary] = err.lines().collect::<Vec<_>>()[..] else { panic!("{err}") };
    assert!(error.contains("GL_INVALID_VALUE in glTexParameterf") && error.contains("0.5"), "{error}");
    assert!(summary.contains("errors 1, draws 2, fragments 2"), "{summary}");
}

#[test]
fn each_changed_frame_is_captured_top_row_first() {
    let folder = scratch("capture").join("new/frames");
    succeed(softgl_run(&["./harness"]).env("SOFTGL_CAPTURE", &folder));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    for (name, expected) in [("frame-000000.png", [255, 255, 255, 0, 0, 0]), ("frame-000001.png", [255; 6])] {
        let mut pixels = [0; 6];
        let file = BufReader::new(File::open(folder.join(name)).unwrap());
        png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
        assert_eq!(pixels, expected);
    }
}

#[test]
fn a_folder_that_cannot_be_written_gets_one_line() {
    let (_, err) = succeed(&mut softgl_run(&["--capture", "harness/frames", "./harness"]));
    assert!(err.lines().count() == 1 && err.contains("SOFTGL_CAPTURE") && err.contains("harness/frames"), "{err}");
}

/// Compiles a file of this folder in the prefix.
fn compile_in_prefix(source: &str, arguments: &[&str]) {
    let source = Path::new(ROOT).join("tests/launcher").join(source);
    let flags = ["-Wall", "-Wextra", "-Werror", "-Iinclude/softgl", "-Iinclude"];
    succeed(Command::new("cc").args(flags).arg(source).args(arguments).current_dir(&*PREFIX));
}

#[test]
fn a_refused_context_gets_one_line_under_the_launcher_or_when_debugging() {
    compile_in_prefix("refused.c", &["-Llib/softgl", "-lOSMesa", "-o", "refused"]);
    let line = "softgl: OSMesaCreateContextAttribs gives no context: OpenGL 4.6 (core profile) was asked for, \
        and softgl offers OpenGL 1.4 with these settings\n";
    assert_eq!(succeed(&mut softgl_run(&["--gl-version", "1.4", "./refused"])).1, line);
    assert_eq!(succeed(&mut softgl_run(&["--debug", "off", "./refused"])).1, "");
    let mut linked = Command::new(PREFIX.join("refused"));
    linked.env("LD_LIBRARY_PATH", PREFIX.join("lib")).env("SOFTGL_GL_VERSION", "1.4");
    assert_eq!(succeed(&mut linked).1, "");
    assert_eq!(succeed(linked.env("SOFTGL_DEBUG", "errors")).1, line);
}

#[test]
fn debugging_has_libglvnd_report_calls_without_a_context() {
    let script = "echo $__GLVND_APP_ERROR_CHECKING,$__GLVND_ABORT_ON_APP_ERROR";
    let debugging = |value| softgl_run(&["--debug", value, "sh", "-c", script]);
    assert_eq!(succeed(&mut debugging("errors")).0, "1,0\n");
    assert_eq!(succeed(&mut debugging("off")).0, ",\n");
    assert_eq!(succeed(debugging("errors").env("__GLVND_APP_ERROR_CHECKING", "0")).0, "0,\n");
}

#[test]
fn a_plugin_with_the_static_library_can_be_unloaded() {
    compile_in_prefix("plugin.c", &["-DPLUGIN", "-shared", "-fPIC", "lib/libsoftgl.a", "-lm", "-s", "-o", "plugin.so"]);
    compile_in_prefix("plugin.c", &["-pthread", "-ldl", "-o", "plugin-host"]);
    assert_eq!(succeed(Command::new(PREFIX.join("plugin-host")).arg(PREFIX.join("plugin.so"))).0, "255 255 255 ");
}

#[test]
fn uninstall_leaves_no_file() {
    let folder = scratch("uninstalled");
    make("install", &folder);
    make("uninstall", &folder);
    assert_eq!(succeed(Command::new("find").arg(&folder).args(["!", "-type", "d", "-o", "-name", "softgl"])).0, "");
}

/// Builds `program.c` in the folder against the installed library, runs it, and returns the pixels of its picture.
fn picture_of_program(folder: &Path, picture: &str) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
    let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "program.c", "-lsoftgl", "-o", "program"];
    let (include, lib) = (PREFIX.join("include"), PREFIX.join("lib"));
    succeed(Command::new("cc").arg("-I").arg(include).arg("-L").arg(&lib).args(flags).current_dir(folder));
    succeed(Command::new(folder.join("program")).env("LD_LIBRARY_PATH", lib).current_dir(folder));

    let picture = fs::read(folder.join(picture)).unwrap();
    move |x, y| picture.strip_prefix(b"P6 256 256 255\n").unwrap().as_chunks().0[256 * y + x]
}

fn is_near(got: [u8; 3], want: [u8; 3]) -> bool {
    got.iter().zip(want).all(|(got, want)| got.abs_diff(want) <= 1)
}

#[test]
fn the_readme_program_draws_its_triangle() {
    let (folder, readme) = (scratch("readme"), fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap());
    fs::write(folder.join("program.c"), readme.split("```").find_map(|block| block.strip_prefix("c\n")).unwrap())
        .unwrap();
    let pixel = picture_of_program(&folder, "triangle.ppm");
    assert_eq!(pixel(0, 0), [0, 0, 64]);
    // Halfway up the middle, the top corner has half the weight.
    assert!(is_near(pixel(128, 128), [64, 64, 127]));
}

#[test]
fn the_shader_example_draws_its_sphere() {
    let folder = scratch("shader-example");
    fs::copy(Path::new(ROOT).join("examples/shader.c"), folder.join("program.c")).unwrap();
    let pixel = picture_of_program(&folder, "sphere.ppm");
    assert_eq!(pixel(0, 0), [0, 0, 64]);
    // The middle faces the viewer, and so gets 0.64 of the light.
    assert!(is_near(pixel(128, 127), [163, 82, 41]));
    // The highlight lies halfway between the light and the viewer.
    assert_eq!(pixel(100, 93), [255, 255, 255]);
}
