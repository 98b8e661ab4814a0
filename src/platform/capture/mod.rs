//! Writes each frame that is shown as a numbered PNG, for golden-image tests, and on request what the program reads
//! back. Comparing is the work of `softgl-run`, which shares [`FrameName`] and [`Note`] with this module.

mod encode;
mod name;
mod note;
mod publish;

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

pub use name::{FrameKind, FrameName};
pub use note::{NOTES_VARIABLE, Note};
pub use publish::{RUN_START_VARIABLE, clashed_file};

use super::complain;
use crate::gl::{self, Buffers, Load, Region, Window};
use crate::settings::Settings;
use image::{Image, Plane, Workers};

static HAS_CAPTURED: AtomicBool = AtomicBool::new(false);

/// Wraps the window if the settings ask for captures.
pub(super) fn watch(window: impl Window + 'static, settings: &Settings) -> Arc<dyn Window> {
    match is_wanted(settings) {
        true => Arc::new(Capture { window, settings: settings.clone() }),
        false => Arc::new(window),
    }
}

/// Follows what a new context reads back, if its settings ask for captures.
pub(super) fn watch_context(context: &mut gl::Context) {
    if is_wanted(&context.settings) {
        context.readback_observer = Some(capture_readback);
        publish::run_start();
        Note::Context.leave();
        explain_at_exit();
    }
}

/// In a set-user-id program, whoever sets the environment must not choose where files are written.
fn is_wanted(settings: &Settings) -> bool {
    // SAFETY: the call has no preconditions.
    settings.capture.is_some() && unsafe { libc::getauxval(libc::AT_SECURE) == 0 }
}

struct Capture<W> {
    window: W,
    settings: Settings,
}

impl<W: Window> Window for Capture<W> {
    fn is_resizable(&self) -> bool {
        self.window.is_resizable()
    }

    fn size(&self) -> Option<[usize; 2]> {
        self.window.size()
    }

    fn load(&self, workers: Workers, front: &Image, reason: Load) -> bool {
        self.window.load(workers, front, reason)
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        self.window.show(workers, buffers);
        capture_frame(&self.settings, workers, buffers);
    }

    fn revision(&self, buffers: &Buffers) -> u64 {
        self.window.revision(buffers)
    }
}

fn capture_frame(settings: &Settings, workers: Workers, buffers: &Buffers) {
    let size = buffers.size();
    if size.contains(&0) {
        return;
    }
    let name = FrameName::next(&settings.capture_name, FrameKind::Color);
    save(settings, workers, &name, Region { plane: Plane::Color, place: buffers.front.at([0; 3]), size });

    let depth = buffers.depth_stencil.as_ref().filter(|image| settings.capture_with.depth && image.has(Plane::Depth));
    if let Some(depth) = depth {
        let name = FrameName { kind: FrameKind::Depth, ..name };
        save(settings, workers, &name, Region { plane: Plane::Depth, place: depth.at([0; 3]), size });
    }
}

fn capture_readback(settings: &Settings, workers: Workers, region: Region) {
    let extras = settings.capture_with;
    let kind = match region.plane {
        _ if region.size.contains(&0) => return,
        Plane::Color if extras.reads => FrameKind::Read,
        Plane::Color => return Note::SkippedRead.leave(),
        Plane::Depth if extras.reads && extras.depth => FrameKind::ReadDepth,
        Plane::Depth => return Note::SkippedDepthRead.leave(),
        Plane::Stencil => return,
    };
    save(settings, workers, &FrameName::next(&settings.capture_name, kind), region);
}

fn save(settings: &Settings, workers: Workers, name: &FrameName, region: Region) {
    let Some(folder) = &settings.capture else { return };
    HAS_CAPTURED.store(true, Ordering::Relaxed);
    let write = |file: &Path| -> io::Result<()> {
        let png = encode::png(workers, region, settings.capture_with.alpha)?;
        if region.plane == Plane::Color && !png.is_blank {
            Note::Picture.leave();
        }
        publish::publish(file, &png.file)
    };
    if let Err(error) = write(&folder.join(name.to_string())) {
        Note::Complete.withdraw();
        complain(format!("SOFTGL_CAPTURE: cannot write frames to {folder:?}: {error}"));
    }
}

/// Has the process say why it captured nothing, unless `softgl-run` is there to say so for the whole run.
fn explain_at_exit() {
    /// A forked child inherits the handler, and has nothing to explain unless it makes a context itself.
    static PROCESS: AtomicU32 = AtomicU32::new(0);
    extern "C" fn at_exit() {
        if PROCESS.load(Ordering::Relaxed) == std::process::id() {
            crate::capi::guard((), explain);
        }
    }
    if note::folder().is_none() && PROCESS.swap(std::process::id(), Ordering::Relaxed) == 0 {
        // SAFETY: the library is never unloaded, so the handler stays valid.
        unsafe { libc::atexit(at_exit) };
    }
}

fn explain() {
    if !HAS_CAPTURED.load(Ordering::Relaxed) {
        let reason = Note::why_nothing_was_captured(Note::was_left_here);
        complain(format!("SOFTGL_CAPTURE: no frame was captured: {reason}"));
    } else if let Some(warning) = Note::warning_of_blank_frames(Note::was_left_here) {
        complain(format!("SOFTGL_CAPTURE: {warning}"));
    }
}
