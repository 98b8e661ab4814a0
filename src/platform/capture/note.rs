//! What the processes of a run tell `softgl-run --golden` beside their frames. Standard error would not do, since test
//! runners hide it. A note is an empty file in a folder that the launcher names.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU8, Ordering};

/// The variable that holds the folder.
pub const NOTES_VARIABLE: &str = "SOFTGL_CAPTURE_NOTES";

#[derive(Clone, Copy, Debug)]
pub enum Note {
    /// No frame has been lost. The launcher leaves this note and a process withdraws it, which works on a full disk.
    Complete,
    /// A context was made.
    Context,
    /// A frame was captured that is not blank.
    Picture,
    /// Colours were read back and not captured.
    SkippedRead,
    SkippedDepthRead,
}

/// A bit for each note that this process has left.
static LEFT: AtomicU8 = AtomicU8::new(0);

pub(super) fn folder() -> Option<PathBuf> {
    std::env::var_os(NOTES_VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

impl Note {
    pub fn file_in(self, folder: &Path) -> PathBuf {
        folder.join(format!("{self:?}"))
    }

    /// The likely reason, given which notes there are.
    pub fn why_nothing_was_captured(has: impl Fn(Note) -> bool) -> &'static str {
        if has(Self::SkippedRead) {
            "the program reads its pictures back without showing them; add --capture-with reads"
        } else if has(Self::SkippedDepthRead) {
            "the program only reads depths back; add --capture-with reads,depth"
        } else if has(Self::Context) {
            "a context was made, but no swap, glFlush, glFinish or glReadPixels followed any drawing to its window"
        } else {
            "the program made no context on softgl; it may use another OpenGL, or clear its environment"
        }
    }

    /// A warning for a run whose frames miss its pictures. GLFW shows one black frame even in a hidden window, which
    /// must not pass for all that a program like MuJoCo draws.
    pub fn warning_of_blank_frames(has: impl Fn(Note) -> bool) -> Option<&'static str> {
        (has(Self::SkippedRead) && !has(Self::Picture)).then_some(
            "all frames are black, and the program reads back pictures that it does not show; add --capture-with reads",
        )
    }

    pub(super) fn was_left_here(self) -> bool {
        LEFT.load(Ordering::Relaxed) & 1 << self as u8 != 0
    }

    pub(super) fn leave(self) {
        if !self.was_left_here() {
            LEFT.fetch_or(1 << self as u8, Ordering::Relaxed);
            // These notes only improve a message, so a failure is not worth one.
            let _ = folder().map(|folder| File::create(self.file_in(&folder)));
        }
    }

    pub(super) fn withdraw(self) {
        // Another process may have been first.
        let _ = folder().map(|folder| fs::remove_file(self.file_in(&folder)));
    }
}
