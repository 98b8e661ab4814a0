//! `softgl-run`: points libglvnd and the dynamic loader at libsoftgl, and then becomes the program.
//!
//! Rust's own `main` would ignore `SIGPIPE` and reopen closed standard streams, and the program would inherit both.

// The launcher calls the C library.
#![allow(unsafe_code)]
#![no_main]

mod library;
mod program;

use std::env;
use std::ffi::{OsStr, OsString, c_int};
use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::os::unix::ffi::OsStrExt;

use softgl::platform::{EXPLAIN_REFUSALS, es_versions};
use softgl::settings::{Setting, Settings};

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

enum Action {
    Help,
    Version,
    Info,
    Run(Vec<OsString>),
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let printed = run().and_then(|text| {
        let mut output = io::stdout();
        output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(|error| error.to_string().into())
    });
    let Err(Failure { line, status }) = printed else { return 0 };
    let _ = writeln!(io::stderr(), "softgl-run: {line}");
    status
}

/// Returns what to print, unless it has become the program.
fn run() -> Result<String, Failure> {
    match parse(env::args_os().skip(1))? {
        Action::Help => Ok(help()),
        Action::Version => Ok(format!("softgl-run {}\n", env!("CARGO_PKG_VERSION"))),
        Action::Info => Ok(info(&settings()?, &Library::find()?)?),
        Action::Run(command) => {
            // The program may change its working directory.
            if let Some((setting, folder)) = Setting::find("capture").zip(settings()?.capture) {
                set_variable(&setting.variable(), std::path::absolute(&folder).unwrap_or(folder));
            }
            let library = Library::find()?;
            library.select();
            // Whoever has set `SOFTGL_DEBUG`, to `off` too, has said what to print.
            let is_unset = env::var_os("SOFTGL_DEBUG").is_none_or(|value| value.is_empty());
            set_variable(EXPLAIN_REFUSALS, if is_unset { "1" } else { "0" });
            Err(program::become_it(&command, &library))
        }
    }
}

/// Puts each setting's flag into its variable. Options end at the first word that is not one.
fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Action, String> {
    let (mut wants_info, mut command) = (false, Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.as_bytes() {
            b"-h" | b"--help" => return Ok(Action::Help),
            b"-V" | b"--version" => return Ok(Action::Version),
            b"--info" => wants_info = true,
            b"--" => command.extend(&mut arguments),
            [b'-', option @ ..] => {
                let mut parts = option.splitn(2, |&byte| byte == b'=').map(OsStr::from_bytes);
                let name = parts.next().and_then(OsStr::to_str).and_then(|name| name.strip_prefix('-'));
                let setting =
                    name.and_then(Setting::find).ok_or_else(|| format!("unknown option {argument:?}; see --help"))?;
                let value = parts.next().map(OsStr::to_owned).or_else(|| arguments.next());
                let value = value.ok_or_else(|| format!("--{} needs a value: {}", setting.name, setting.allowed()))?;
                set_variable(&setting.variable(), value);
            }
            _ => command.extend([argument].into_iter().chain(&mut arguments)),
        }
    }
    match (wants_info, command.is_empty()) {
        (true, true) => Ok(Action::Info),
        (true, false) => Err("--info takes no program".to_owned()),
        (false, true) => Err("no program to run; see --help".to_owned()),
        (false, false) => Ok(Action::Run(command)),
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

fn help() -> String {
    let mut text = "\
Usage: softgl-run [OPTION]... PROGRAM [ARGUMENT]...
Runs a program with libsoftgl as its OpenGL and OpenGL ES, through GLX, EGL or
OSMesa.

  --info      print the versions, SIMD level, threads, limits and extensions
  --help      print this help
  --version   print the version

Each of these takes a value, as in --threads 2 or --threads=2, and sets the
variable of the same name, as in SOFTGL_THREADS:
"
    .to_owned();
    for setting in Setting::all() {
        let _ = write!(text, "\n  --{:<31} {}\n{:36}{}", setting.name, setting.help, "", setting.allowed());
    }
    text + "\n\nThe exit status is the program's; or 125 if softgl-run fails, 126 if the\n\
            program cannot be run, and 127 if it is not found.\n"
}

fn info(settings: &Settings, library: &Library) -> Result<String, String> {
    let [renderer, version, extensions] = library.strings()?;
    let es_versions = es_versions(settings);
    let mut text = format!(
        "library: {}\nrenderer: {renderer}\nversion: {version}\nOpenGL ES: {}\nsimd: {}\nthreads: {}\nlimits:\n",
        library.path.display(),
        if es_versions.is_empty() { "none".to_owned() } else { es_versions.join(", ") },
        settings.simd.supported().name(),
        settings.threads.unwrap_or_else(system::pool::default_threads),
    );
    for (setting, range) in Setting::all().filter_map(|setting| Some((setting, setting.range()?))) {
        let _ = writeln!(text, "  {}: {}", setting.name, range.of(settings.limits));
    }
    Ok(extensions.split_whitespace().fold(text + "extensions:\n", |text, name| text + "  " + name + "\n"))
}
