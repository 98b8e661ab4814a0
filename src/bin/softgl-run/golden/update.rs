//! Accepts frames as the new goldens.
//!
//! Every new file is on the disk before the first golden changes, each takes its place by a rename, and stale goldens
//! go last. So whenever an update stops, each golden is either the old one or the new one.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::Path;

use super::Comparison;
use super::files::{Listing, Scratch, list};
use super::finding::{Fault, Finding};
use super::text::{counted, say_some, shown};
use crate::say;

impl Comparison<'_> {
    /// `before` is what the folder held when the run began.
    pub(super) fn update(&self, findings: &[Finding], before: Option<&Listing>) -> Result<(), String> {
        let is_kept = |finding: &&Finding| matches!(finding.fault, Fault::MissingSeries) && !self.options.prune;
        let (kept, changes): (Vec<_>, Vec<_>) = findings.iter().partition(is_kept);
        let (stale, fresh): (Vec<&Finding>, Vec<_>) = changes.iter().partition(|finding| finding.is_missing());
        if !changes.is_empty() {
            fs::create_dir_all(self.folder).map_err(|error| cannot_write(self.folder, error))?;
            // Tests that share the folder take turns, where its file system has locks.
            let _lock = File::open(self.folder).inspect(|folder| _ = folder.lock());
            if let Some(before) = before {
                self.check_untouched(&changes, before)?;
            }
            self.replace(&fresh)?;
            for Finding { case, .. } in &stale {
                fs::remove_file(&case.golden).map_err(|error| cannot_write(&case.golden, error))?;
                self.remove_empty_folders_above(&case.golden);
            }
        }

        say_some(changes.iter().map(|finding| match finding.fault {
            Fault::Extra => format!("added {}", shown(&finding.case.name)),
            _ if finding.is_missing() => format!("removed {}", shown(&finding.case.name)),
            _ => format!("replaced {finding}"),
        }));
        say(&format!("{}: {} written, {} removed", shown(self.goldens), counted(fresh.len(), "golden"), stale.len()));
        if let Some(first) = kept.first() {
            say(&format!(
                "kept {} of names that drew nothing, such as {}; --prune removes them",
                counted(kept.len(), "golden"),
                shown(&first.case.name),
            ));
        }
        Ok(())
    }

    /// Two tests that update the same names at the same time would leave the pictures of whichever ends last.
    fn check_untouched(&self, changes: &[&Finding], before: &Listing) -> Result<(), String> {
        let now = list(self.folder)?;
        let Some(touched) = changes.iter().find(|change| now.get(&change.case.name) != before.get(&change.case.name))
        else {
            return Ok(());
        };
        Err(format!(
            "nothing was updated, since another process wrote {} during this run; \
             give each test its own folder or --capture-name",
            shown(&touched.case.golden),
        ))
    }

    fn replace(&self, fresh: &[&Finding]) -> Result<(), String> {
        let staging = Scratch::create(self.folder.join(format!(".softgl-update-{}", self.name)));
        let staging = staging.map_err(|error| cannot_write(self.folder, error))?;
        let staged = |index: usize| staging.0.join(index.to_string());
        for (index, Finding { case, .. }) in fresh.iter().enumerate() {
            self.interrupts.check()?;
            let folders = case.golden.parent().map_or(Ok(()), fs::create_dir_all);
            let copied = folders.and_then(|()| copy_to_disk(&case.actual, &staged(index)));
            copied.map_err(|error| cannot_write(&case.golden, error))?;
        }
        for (index, Finding { case, .. }) in fresh.iter().enumerate() {
            fs::rename(staged(index), &case.golden).map_err(|error| cannot_write(&case.golden, error))?;
        }
        Ok(())
    }

    fn remove_empty_folders_above(&self, file: &Path) {
        let mut folders = file.ancestors().skip(1).take_while(|&folder| folder != self.folder);
        let _ = folders.try_for_each(fs::remove_dir);
    }
}

fn copy_to_disk(from: &Path, to: &Path) -> io::Result<()> {
    let mut file = File::create(to)?;
    file.write_all(&fs::read(from)?)?;
    file.sync_all()
}

fn cannot_write(path: &Path, error: io::Error) -> String {
    format!("cannot update {}: {error}", shown(path))
}
