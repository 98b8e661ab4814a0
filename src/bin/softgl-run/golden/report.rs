//! Leaves the actual pictures, the differences and the page of a failure.
//!
//! Each comparison has a folder of its own within the one for reports, so that tests can fail side by side. It appears
//! whole, and goes when the same comparison passes.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Comparison;
use super::difference::Pair;
use super::files::{Scratch, create_private_folder};
use super::finding::{Case, Finding};
use super::page::{Page, Views};
use super::picture::Picture;
use super::text::shown;
use super::view::{View, shown_range};
use crate::say;

const PAGE: &str = "index.html";

impl Comparison<'_> {
    fn reports(&self) -> &Path {
        self.options.report.as_deref().unwrap_or(Path::new("softgl-report"))
    }

    pub(super) fn remove_report(&self) {
        let _ = fs::remove_dir_all(self.reports().join(&self.name));
    }

    /// The verdict stands whether or not its report can be written.
    pub(super) fn report(&self, headline: &str, findings: &[Finding]) {
        let written = self.write_report(self.reports(), headline, findings).or_else(|error| {
            self.interrupts.check().map_err(io::Error::other)?;
            say(&format!("cannot write a report in {}: {error}", shown(self.reports())));
            self.write_report(&create_private_folder()?, headline, findings)
        });
        match written {
            Ok(page) => say(&format!("see {}", shown(page))),
            Err(error) => say(&format!("cannot write a report: {error}")),
        }
    }

    fn write_report(&self, reports: &Path, headline: &str, findings: &[Finding]) -> io::Result<PathBuf> {
        let draft = Scratch::create(reports.join(format!(".{}-{}", self.name, std::process::id())))?;
        let mut page = Page::new(headline, &self.facts);
        for finding in findings {
            self.interrupts.check().map_err(io::Error::other)?;
            let views = self.views(&finding.case);
            save_pictures(&draft.0, finding, &views)?;
            page.add(finding, &views);
        }
        fs::write(draft.0.join(PAGE), page.finish())?;

        let folder = reports.join(&self.name);
        let _ = fs::remove_dir_all(&folder);
        fs::rename(&draft.0, &folder)?;
        std::path::absolute(folder.join(PAGE))
    }

    fn views(&self, case: &Case) -> Views {
        let read = |path| Picture::decode(&fs::read(path).ok()?).ok();
        let alone = |picture: Picture| View::of(&picture, shown_range([&picture].into_iter()));
        match (read(&case.golden), read(&case.actual)) {
            (Some(golden), Some(actual)) => {
                let pair = Pair::new(golden, actual);
                let range = shown_range([&pair.golden, &pair.actual].into_iter());
                let golden = View::of(&pair.golden, range);
                let difference = View::of_difference(&pair, &golden, pair.levels(self.options.tolerance));
                [Some(golden), Some(View::of(&pair.actual, range)), Some(difference)]
            }
            (golden, actual) => [golden.map(alone), actual.map(alone), None],
        }
    }
}

fn save_pictures(folder: &Path, finding: &Finding, [_, actual, difference]: &Views) -> io::Result<()> {
    let path = folder.join(&finding.case.name);
    if actual.is_some() {
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path.with_extension("actual.png"), fs::read(&finding.case.actual)?)?;
    }
    difference.as_ref().map_or(Ok(()), |view| fs::write(path.with_extension("diff.png"), view.to_png()))
}
