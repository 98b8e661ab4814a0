//! Golden images: `--golden` and `--compare`, which `docs/golden.md` describes.
//!
//! [`run`] has the library capture into a temporary folder, and [`compare`] is given one. From there both take the same
//! way: `finding.rs` pairs the files, `picture.rs` reads them and `difference.rs` compares them. What does not pass
//! goes to `report.rs`, or to `update.rs`, which alone writes among the goldens.

mod difference;
mod files;
mod finding;
mod options;
mod page;
mod picture;
mod report;
mod text;
mod update;
mod view;

use std::env;
use std::ffi::{OsString, c_int};
use std::fs::{self, File};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

pub use options::{Options, folder_option};
use softgl::platform::capture::{NOTES_VARIABLE, Note};
use softgl::settings::{NamePattern, Setting, file_name_for, stable_hash};

use crate::child::{self, HeldInterrupts};
use crate::library::Library;
use crate::{Failure, capture_into, say, set_variable};
use files::{Claim, Listing, Scratch, create_private_folder, list};
use finding::{Case, Fault, Finding, Plan};
use text::{counted, say_some, shown};

const MISMATCH: c_int = 121;
const NOTHING_DRAWN: c_int = 122;

/// Runs a program and compares its frames. Returns the exit status.
pub fn run(
    goldens: &Path,
    command: &[OsString],
    pattern: &NamePattern,
    options: &Options,
    library: &Library,
) -> Result<c_int, Failure> {
    let interrupts = HeldInterrupts::new();
    let comparison = Comparison::new(goldens, goldens, Subject::Command(command, pattern), options, &interrupts);
    let before = list(goldens)?;
    let capture =
        Capture::begin().map_err(|error| format!("cannot make a folder in {:?}: {error}", env::temp_dir()))?;
    let status = interrupts.run(command, library)?;
    interrupts.check()?;

    let drawn = list(&capture.frames())?;
    let claim = Claim::of_run(pattern, command, &drawn);
    let plan = Plan::of_folders(goldens, &list(goldens)?, &capture.frames(), &drawn, &claim);
    if !status.success() {
        comparison.show_after_failure(plan, status);
        drop(capture);
        return Ok(child::end_like(status));
    }
    if !capture.has(Note::Complete) {
        return Err(
            format!("some frames could not be written in {:?}; TMPDIR chooses the place", env::temp_dir()).into()
        );
    }
    if drawn.is_empty() {
        comparison.remove_report();
        let reason = Note::why_nothing_was_captured(|note| capture.has(note));
        return Err(Failure { line: format!("no frame was captured: {reason}"), status: NOTHING_DRAWN });
    }
    if let Some(warning) = Note::warning_of_blank_frames(|note| capture.has(note)) {
        say(warning);
    } else if options.update && capture.has(Note::SkippedRead) {
        say("the program also reads back pictures that it does not show; --capture-with reads captures those");
    }
    comparison.conclude(plan, Some(&before))
}

/// Compares two files or two folders. Returns the exit status.
pub fn compare(goldens: &Path, actual: &Path, options: &Options) -> Result<c_int, Failure> {
    let interrupts = HeldInterrupts::new();
    let is_folder = fs::metadata(actual).map_err(|error| format!("cannot read {}: {error}", shown(actual)))?.is_dir();
    if goldens.exists() && goldens.is_dir() != is_folder {
        return Err("--compare takes two files or two folders, not one of each".to_owned().into());
    }
    let (folder, plan) = if is_folder {
        let drawn = list(actual)?;
        if drawn.is_empty() {
            return Err(Failure { line: format!("{} holds no PNG file", shown(actual)), status: NOTHING_DRAWN });
        }
        (goldens, Plan::of_folders(goldens, &list(goldens)?, actual, &drawn, &Claim::AllPictures))
    } else {
        let name = goldens.file_name().ok_or_else(|| format!("{} is not the name of a file", shown(goldens)))?;
        let case = Case { name: name.into(), golden: goldens.to_owned(), actual: actual.to_owned() };
        let folder = goldens.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        (folder, Plan { to_compare: vec![case], findings: Vec::new() })
    };
    Comparison::new(goldens, folder, Subject::Files(actual), options, &interrupts).conclude(plan, None)
}

/// The temporary folder into which the processes of a run write their frames and notes.
struct Capture {
    folder: Scratch,
}

impl Capture {
    fn begin() -> std::io::Result<Self> {
        let capture = Self { folder: Scratch(create_private_folder()?) };
        let notes = &capture.folder.0;
        File::create(Note::Complete.file_in(notes))?;
        set_variable(NOTES_VARIABLE, notes);
        capture_into(&capture.frames());
        Ok(capture)
    }

    fn frames(&self) -> PathBuf {
        self.folder.0.join("frames")
    }

    fn has(&self, note: Note) -> bool {
        note.file_in(&self.folder.0).exists()
    }
}

/// Where the actual pictures come from.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Command(&'a [OsString], &'a NamePattern),
    Files(&'a Path),
}

struct Comparison<'a> {
    /// The folder or the one file that the user named.
    goldens: &'a Path,
    /// The folder that holds the goldens.
    folder: &'a Path,
    options: &'a Options,
    interrupts: &'a HeldInterrupts,
    /// A file name that is the same when this comparison is run again, and that no other has.
    name: String,
    /// What the page says about the comparison, with labels.
    facts: Vec<(&'static str, String)>,
}

impl<'a> Comparison<'a> {
    fn new(
        goldens: &'a Path,
        folder: &'a Path,
        subject: Subject,
        options: &'a Options,
        interrupts: &'a HeldInterrupts,
    ) -> Self {
        let whole_path = std::path::absolute(goldens).unwrap_or_else(|_| goldens.to_owned());
        let mut facts = vec![("Goldens", shown(&whole_path))];
        let mut identity = facts.clone();
        match subject {
            Subject::Files(actual) => facts.push(("Actual", shown(actual))),
            Subject::Command(command, pattern) => {
                facts.push(("Command", command.iter().map(shown).collect::<Vec<_>>().join(" ")));
                let variables = Setting::all().map(Setting::variable).filter(|name| name != "SOFTGL_CAPTURE");
                let set = variables.filter_map(|name| Some(format!("{name}={}", shown(env::var_os(&name)?))));
                facts.extend(set.map(|assignment| ("Setting", assignment)));
                identity = facts.clone();
                identity.push(("Name", pattern.expand(|placeholder| placeholder.value_or_none(command))));
            }
        }
        let readable = file_name_for(whole_path.file_name().unwrap_or("goldens".as_ref()).as_bytes());
        let name = format!("{readable}-{:08x}", stable_hash(format!("{identity:?}").as_bytes()));
        Self { goldens, folder, options, interrupts, name, facts }
    }

    /// All that does not pass, in the order of the names.
    fn findings(&self, plan: Plan) -> Result<Vec<Finding>, String> {
        let Plan { to_compare, mut findings } = plan;
        for case in to_compare {
            self.interrupts.check()?;
            if let Err(fault) = case.compare(self.options.tolerance) {
                findings.push(Finding { case, fault });
            }
        }
        findings.sort_by(|a, b| a.case.name.cmp(&b.case.name));
        Ok(findings)
    }

    /// Passes, fails or updates, and returns the exit status. `before` is what the folder held when the run began.
    fn conclude(&self, mut plan: Plan, before: Option<&Listing>) -> Result<c_int, Failure> {
        if self.options.partial {
            plan.findings.retain(|finding| !matches!(finding.fault, Fault::MissingSeries));
        }
        let total = plan.to_compare.len() + plan.findings.len();
        let findings = self.findings(plan)?;
        let has = |is_it: fn(&Fault) -> bool| findings.iter().any(|finding| is_it(&finding.fault));
        let has_clash = has(|fault| matches!(fault, Fault::Clash(_)));
        let can_update = !has_clash && !has(|fault| matches!(fault, Fault::UnreadableFrame(_)));

        if self.options.update && can_update {
            self.update(&findings, before)?;
        } else if findings.is_empty() {
            say(&format!("{}: {} passed", shown(self.goldens), counted(total, "frame")));
        } else {
            let headline = format!("{} of {} failed", findings.len(), counted(total, "frame"));
            self.fail(&headline, &findings);
            if has_clash {
                say("give each process its own names, as with --capture-name '{command}'; no golden was changed");
            } else if has(|fault| matches!(fault, Fault::MissingSeries)) {
                say("--partial passes over names that drew nothing, and --update --prune removes their goldens");
            } else if !self.goldens.exists() {
                say(&format!("{} does not exist; --update or SOFTGL_UPDATE=1 creates it", shown(self.goldens)));
            } else if can_update && !has(|fault| matches!(fault, Fault::UnreadableGolden(_))) {
                say("if the new frames are right, --update or SOFTGL_UPDATE=1 accepts them");
            }
            return Ok(MISMATCH);
        }
        self.remove_report();
        Ok(0)
    }

    fn fail(&self, headline: &str, findings: &[Finding]) {
        say_some(findings.iter().map(Finding::to_string));
        say(&format!("{}: {headline}", shown(self.goldens)));
        self.report(headline, findings);
    }

    /// What a failed program did draw may help to explain its failure. What it did not draw is no news.
    fn show_after_failure(&self, plan: Plan, status: ExitStatus) {
        let has_drawn = !plan.to_compare.is_empty();
        let mut findings = self.findings(plan).unwrap_or_default();
        findings.retain(|finding| !finding.is_missing());
        let how = match status.code() {
            Some(code) => format!("ended with status {code}"),
            None => format!("was ended by signal {}", status.signal().unwrap_or_default()),
        };
        // The launcher's own refusal to run the program has had its line.
        if has_drawn || !matches!(status.code(), Some(125..=127)) {
            say(&format!("the program {how}{}", if self.options.update { ", so nothing was updated" } else { "" }));
        }
        match findings.len() {
            0 => self.remove_report(),
            count => self.fail(&format!("{} failed, and the program {how}", counted(count, "frame")), &findings),
        }
    }
}
