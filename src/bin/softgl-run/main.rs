//! `softgl-run`: points libglvnd and the dynamic loader at libsoftgl, and then becomes the program. With
//! `--golden` it stays, to compare the program's frames afterwards.
//!
//! Rust's own `main` would ignore `SIGPIPE` and reopen closed standard streams, and the program would inherit both.

// The launcher calls the C library.
#![allow(unsafe_code)]
#![no_main]

mod arguments;
mod child;
mod gl_libraries;
mod golden;
mod library;
mod program;

use std::env;
use std::ffi::{OsStr, OsString, c_int};
use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::SystemTime;

use softgl::platform::capture::RUN_START_VARIABLE;
use softgl::platform::{EXPLAIN_REFUSALS, es_versions};
use softgl::settings::{DebugSettings, Setting, Settings};

use crate::arguments::Action;
use crate::library::Library;

/// One line for the user, and an exit status as `env` and the shells have them.
struct Failure {
    line: String,
    status: c_int,
}

impl From<String> for Failure {
    fn from(line: String) -> Self {
        Self { line, status: 125 }
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    run().unwrap_or_else(|Failure { line, status }| {
        say(&line);
        status
    })
}

/// Returns the exit status, unless it has become the program.
fn run() -> Result<c_int, Failure> {
    let inherited: Vec<_> = env::vars_os().collect();
    match arguments::parse(env::args_os().skip(1))? {
        Action::Help => print(arguments::help()),
        Action::Version => print(format!("softgl-run {}\n", env!("CARGO_PKG_VERSION"))),
        Action::Info => print(info(&settings()?, &Library::find()?)?),
        Action::Environment => {
            prepare_run()?;
            print(changed_variables(&inherited))
        }
        Action::Run(command) => Err(program::become_it(&command, &prepare_run()?)),
        Action::Golden { goldens, command, options } => {
            golden::run(&goldens, &command, &settings()?.capture_name, &options, &select_library()?)
        }
        Action::Compare { goldens, actual, options } => golden::compare(&goldens, &actual, &options),
    }
}

fn print(text: impl AsRef<[u8]>) -> Result<c_int, Failure> {
    let mut output = io::stdout();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(|error| error.to_string())?;
    Ok(0)
}

/// Writes a line to standard error at once, so that those of parallel tests do not mix.
fn say(line: &str) {
    system::write_error(format!("softgl-run: {line}\n").as_bytes());
}

/// Sets every variable for a plain run.
fn prepare_run() -> Result<Library, String> {
    if let Some(folder) = settings()?.capture {
        capture_into(&folder);
    }
    select_library()
}

/// `NAME=VALUE` and a zero byte for each variable that has been set, and for the library path in any case.
fn changed_variables(inherited: &[(OsString, OsString)]) -> Vec<u8> {
    let changed = env::vars_os().filter(|variable| variable.0 == "LD_LIBRARY_PATH" || !inherited.contains(variable));
    changed.flat_map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes(), b"\0"].concat()).collect()
}

fn select_library() -> Result<Library, String> {
    let library = Library::find()?;
    library.select()?;
    // Whoever has set `SOFTGL_DEBUG`, to `off` too, has said what to print.
    let is_unset = env::var_os("SOFTGL_DEBUG").is_none_or(|value| value.is_empty());
    set_variable(EXPLAIN_REFUSALS, if is_unset { "1" } else { "0" });
    if settings()?.debug != DebugSettings::default() {
        report_calls_without_a_context();
    }
    Ok(library)
}

/// libglvnd drops such calls before they reach the library, so only it can report them.
fn report_calls_without_a_context() {
    const CHECKING: &str = "__GLVND_APP_ERROR_CHECKING";
    const ABORTING: &str = "__GLVND_ABORT_ON_APP_ERROR";
    if [CHECKING, ABORTING].iter().all(|name| env::var_os(name).is_none()) {
        set_variable(CHECKING, "1");
        set_variable(ABORTING, "0");
    }
}

fn capture_into(folder: &Path) {
    // The program may change its working directory.
    set_variable("SOFTGL_CAPTURE", std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned()));
    // A launcher within another's run leaves the start of that run as it is.
    if env::var_os(RUN_START_VARIABLE).is_none() {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        set_variable(RUN_START_VARIABLE, now.as_nanos().to_string());
    }
}

fn set_variable(name: &str, value: impl AsRef<OsStr>) {
    // SAFETY: this process has one thread.
    unsafe { env::set_var(name, value) }
}

fn settings() -> Result<Settings, String> {
    let mut wrong = None;
    let settings = Settings::from_environment(|value| _ = wrong.get_or_insert(value.to_string()));
    wrong.map_or(Ok(settings), Err)
}

fn info(settings: &Settings, library: &Library) -> Result<String, String> {
    let [renderer, version, extensions] = library.strings()?;
    let es_versions = es_versions(settings);
    let mut text = format!(
        "library: {}\nrenderer: {renderer}\nversion: {version}\nOpenGL ES: {}\nsimd: {}\nthreads: {}\nlibEGL and libGL: {}\nlimits:\n",
        library.path.display(),
        if es_versions.is_empty() { "none".to_owned() } else { es_versions.join(", ") },
        settings.simd.supported().name(),
        settings.threads.unwrap_or_else(system::pool::default_threads),
        if gl_libraries::choose()? == Some(gl_libraries::STANDALONE) { "softgl's own" } else { "the system's" },
    );
    for (setting, range) in Setting::all().filter_map(|setting| Some((setting, setting.range()?))) {
        let _ = writeln!(text, "  {}: {}", setting.name, range.of(settings.limits));
    }
    Ok(extensions.split_whitespace().fold(text + "extensions:\n", |text, name| text + "  " + name + "\n"))
}
