//! The command line.

use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use softgl::settings::Setting;

use crate::golden::{self, Options};
use crate::{gl_libraries, set_variable};

pub enum Action {
    Help,
    Version,
    Info,
    Environment,
    Run(Vec<OsString>),
    Golden { goldens: PathBuf, command: Vec<OsString>, options: Options },
    Compare { goldens: PathBuf, actual: PathBuf, options: Options },
}

/// What the options have said so far.
#[derive(Default)]
struct Request {
    wants_info: bool,
    wants_environment: bool,
    wants_comparison: bool,
    has_capture_flag: bool,
    goldens: Option<PathBuf>,
    options: Options,
    /// One of the given options that only a comparison has a use for.
    comparison_option: Option<String>,
}

/// Puts each setting's flag into its variable. Options end at the first word that is not one, unless no program is run.
pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Action, String> {
    let mut request = Request::default();
    let mut words = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.as_bytes() {
            b"-h" | b"--help" => return Ok(Action::Help),
            b"-V" | b"--version" => return Ok(Action::Version),
            b"--info" => request.wants_info = true,
            b"--environment" => request.wants_environment = true,
            b"--compare" => request.wants_comparison = true,
            b"--" => words.extend(&mut arguments),
            [b'-', ..] => request.take_option(&argument, &mut arguments)?,
            _ if request.wants_comparison => words.push(argument),
            _ => words.extend([argument].into_iter().chain(&mut arguments)),
        }
    }
    request.into_action(words)
}

impl Request {
    fn take_option(&mut self, argument: &OsStr, rest: &mut impl Iterator<Item = OsString>) -> Result<(), String> {
        let unknown = || format!("unknown option {argument:?}; see --help");
        let mut parts = argument.as_bytes().splitn(2, |&byte| byte == b'=').map(OsStr::from_bytes);
        let name = parts.next().and_then(OsStr::to_str).and_then(|name| name.strip_prefix("--")).ok_or_else(unknown)?;
        let attached = parts.next();
        let mut value = |allowed: &str| {
            let value = attached.map(OsStr::to_owned).or_else(|| rest.next());
            value.ok_or_else(|| format!("--{name} needs a value: {allowed}"))
        };

        if let Some(setting) = Setting::find(name) {
            self.has_capture_flag |= setting.name == "capture";
            set_variable(&setting.variable(), value(&setting.allowed())?);
        } else if name == gl_libraries::FLAG {
            set_variable(gl_libraries::VARIABLE, value(gl_libraries::ALLOWED)?);
        } else if name == "golden" {
            self.goldens = Some(golden::folder_option(name, value("a folder")?)?);
        } else if let Some(switch) = self.options.switch(name) {
            if attached.is_some() {
                return Err(format!("--{name} takes no value"));
            }
            *switch = true;
            self.comparison_option = Some(name.to_owned());
        } else {
            self.options.set(name, value).ok_or_else(unknown)??;
            self.comparison_option = Some(name.to_owned());
        }
        Ok(())
    }

    fn into_action(self, words: Vec<OsString>) -> Result<Action, String> {
        let Self {
            wants_info,
            wants_environment,
            wants_comparison,
            has_capture_flag,
            goldens,
            options,
            comparison_option,
        } = self;
        if [wants_info, wants_environment, wants_comparison, goldens.is_some()]
            .into_iter()
            .filter(|&is_given| is_given)
            .count()
            > 1
        {
            return Err("give only one of --info, --environment, --golden and --compare".to_owned());
        }
        if wants_comparison {
            let paths = <[OsString; 2]>::try_from(words).ok().filter(|paths| paths.iter().all(|path| !path.is_empty()));
            let paths = paths.ok_or("--compare takes two files or two folders: the golden, then the actual")?;
            let [goldens, actual] = paths.map(PathBuf::from);
            return Ok(Action::Compare { goldens, actual, options: options.completed()? });
        }
        match (goldens, comparison_option) {
            (None, Some(name)) => Err(format!("--{name} needs --golden or --compare")),
            _ if wants_info && words.is_empty() => Ok(Action::Info),
            _ if wants_info => Err("--info takes no program".to_owned()),
            _ if wants_environment && words.is_empty() => Ok(Action::Environment),
            _ if wants_environment => Err("--environment takes no program".to_owned()),
            _ if words.is_empty() => Err("no program to run; see --help".to_owned()),
            (None, None) => Ok(Action::Run(words)),
            (Some(_), _) if has_capture_flag => Err("--golden captures the frames itself; leave --capture out".into()),
            (Some(goldens), _) => Ok(Action::Golden { goldens, command: words, options: options.completed()? }),
        }
    }
}

pub fn help() -> String {
    let mut text = "\
Usage: softgl-run [OPTION]... PROGRAM [ARGUMENT]...
  or:  softgl-run [OPTION]... --compare GOLDEN ACTUAL
Runs a program with libsoftgl as its OpenGL and OpenGL ES, through GLX, EGL or
OSMesa.

  --info      print the versions, SIMD level, threads, limits and extensions
  --help      print this help
  --version   print the version

  --gl-libraries WHOSE  libEGL, libGL and the like: own, system, or auto, which
                        supplies ours where the system lacks libglvnd's
  --environment         print the variables that a program would be given, each
                        as NAME=VALUE and a zero byte

Golden images:

  --golden FOLDER       compare the program's frames with those in the folder
  --compare             compare two PNG files or two folders, and run nothing
  --update              accept the new frames; SOFTGL_UPDATE=1 does so too
  --tolerance N         let each channel differ by N levels of 255
  --depth-tolerance N   let a depth differ by N levels of 65535
  --outliers N[%]       let so many pixels of a frame differ by more
  --partial             pass over the goldens of names that drew nothing
  --prune               with --update, remove those goldens
  --report FOLDER       where a failure leaves its page, in place of
                        softgl-report

Each of these takes a value, as in --threads 2 or --threads=2, and sets the
variable of the same name, as in SOFTGL_THREADS:
"
    .to_owned();
    for setting in Setting::all() {
        let _ = write!(text, "\n  --{:<31} {}\n{:36}{}", setting.name, setting.help, "", setting.allowed());
    }
    text + "\n\nThe exit status is the program's; or 125 if softgl-run fails, 126 if the\n\
            program cannot be run, and 127 if it is not found. After a program that\n\
            succeeds, it is 121 if the frames are not the golden ones, and 122 if there\n\
            are none.\n"
}
