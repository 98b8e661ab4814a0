//! Says why a frame is black, what became of one pixel, and what may differ on another driver.
//!
//! A context has a [`Diagnosis`] only if its settings ask for one. That takes each draw in the renderer's place, has
//! [`render::pipeline::inspect`] try it out, and then draws it as it would have been. It writes only to standard error.
//!
//! - `hooks` has what the commands call, and `circumstances` the names that a draw's messages use.
//! - `frames` follows what each framebuffer shows, and `cause` words why a draw shows nothing.
//! - `history` prints the lines of one pixel, and `undefined` those of the shaders' checks.

mod cause;
mod circumstances;
mod frames;
mod history;
mod hooks;
mod undefined;
mod words;

use std::fmt;

pub(crate) use circumstances::Circumstances;
pub(crate) use undefined::{Checks, ChecksOfDraw};

use self::cause::Cause;
use self::frames::Frames;
use super::print::{Printer, print_counts_at_exit};
use crate::gl::prelude::Result;
use crate::settings::{DebugSettings, Settings};
use render::pipeline::Renderer;
use render::pipeline::inspect::{Inspector, Loss, Losses, Subject};

/// Draws a subject for real.
type Run<'a> = &'a mut dyn FnMut(&mut Renderer) -> Result;

pub(crate) struct Diagnosis {
    settings: DebugSettings,
    pixel: Option<[usize; 2]>,
    inspector: Inspector,
    /// Those of the draw at hand.
    circumstances: Circumstances,
    frames: Frames,
    totals: Totals,
    printer: Printer,
}

/// What the summary says of the stages.
#[derive(Default)]
pub(super) struct Totals {
    primitives: u64,
    fragments: u64,
    losses: Losses,
}

impl fmt::Display for Totals {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let groups = [
            (self.primitives, "primitives", &Loss::OF_PRIMITIVES[..]),
            (self.fragments, "fragments rasterized", &Loss::OF_FRAGMENTS),
        ];
        for (total, things, losses) in groups.into_iter().filter(|_| self.primitives > 0) {
            write!(formatter, "; of {total} {things}")?;
            for (&loss, separator) in losses.iter().zip(std::iter::once(':').chain(std::iter::repeat(','))) {
                write!(formatter, "{separator} {} {}", words::name_of_loss(loss), self.losses[loss])?;
            }
        }
        Ok(())
    }
}

impl Diagnosis {
    /// `None` unless the settings ask for any output.
    pub(crate) fn new(settings: &Settings) -> Option<Box<Self>> {
        (settings.debug != DebugSettings::default() || settings.pixel.is_some()).then(|| {
            print_counts_at_exit();
            Box::new(Self {
                settings: settings.debug,
                pixel: settings.pixel,
                inspector: Inspector::default(),
                circumstances: Circumstances::default(),
                frames: Frames::default(),
                totals: Totals::default(),
                printer: Printer::default(),
            })
        })
    }

    /// Whether every draw is looked at.
    fn inspects(&self) -> bool {
        self.settings.summary || self.settings.undefined || self.pixel.is_some()
    }

    fn warns(&self) -> bool {
        self.settings != DebugSettings::default()
    }

    /// Examines a draw, which `run` draws. An examination that is short of memory is left out.
    #[cold]
    pub(crate) fn draw(&mut self, renderer: &mut Renderer, subject: Subject, run: Run) -> Result {
        let framebuffer = self.circumstances.framebuffer;
        self.frames.count_draw(framebuffer, self.circumstances.has_other_purpose);
        renderer.flush_early();
        let is_discarded = renderer.raster_state().discard;
        let is_surveyed = self.settings.summary || self.settings.undefined;
        let primitives = is_surveyed.then(|| self.inspector.primitives(renderer, subject).ok()).flatten();
        if let Some(primitives) = primitives.filter(|_| self.settings.undefined) {
            let area = if is_discarded { Default::default() } else { primitives.bounds };
            self.find_undefined(renderer, subject, area);
        }
        let mut suspicion = None;
        if is_discarded {
            self.frames.suspect(framebuffer, Cause::of_state("GL_RASTERIZER_DISCARD is enabled".to_owned()));
        } else if let Some(primitives) = primitives.filter(|_| self.settings.summary) {
            suspicion = self.survey(renderer, subject, &primitives).ok().flatten();
        }
        let visit = self.visit(renderer, subject);

        renderer.take_empty_slots_read();
        run(renderer)?;
        renderer.flush_early();

        self.explain_empty_units(renderer);
        if let Some(visit) = visit {
            self.print_visit(renderer, subject, &visit);
        }
        if let Some(suspicion) = suspicion {
            match suspicion.confirm(renderer) {
                Some(cause) => self.frames.suspect(framebuffer, cause),
                None => self.frames.note_change(framebuffer),
            }
        }
        Ok(())
    }

    /// Takes a draw that does not reach the renderer.
    #[cold]
    pub(crate) fn skip_draw(&mut self, reason: &str) {
        let framebuffer = self.circumstances.framebuffer;
        self.frames.count_draw(framebuffer, true);
        self.frames.suspect(framebuffer, Cause::skipped(reason.to_owned()));
    }

    /// Tells only of the samplers that the draw has read. Programs leave those of unused branches without a texture.
    fn explain_empty_units(&mut self, renderer: &mut Renderer) {
        let read = renderer.take_empty_slots_read();
        let warns = self.warns();
        for texture in self.circumstances.textures.iter().filter(|texture| warns && texture.name == 0) {
            if read.contains(texture.source) && renderer.texture(texture.source).is_none() {
                let text = self.circumstances.describe_empty_unit(texture);
                self.printer.print(format_args!("{text}{}", self.circumstances.group));
            }
        }
    }

    /// Gives the last frame its verdict.
    pub(super) fn finish(&mut self) -> &Totals {
        let verdict = self.frames.end_context();
        self.print_verdict(verdict);
        &self.totals
    }

    fn print_verdict(&mut self, verdict: Option<frames::Verdict>) {
        let Some(frames::Verdict { frame, draws, cause }) = verdict.filter(|_| self.settings.summary) else { return };
        let draws = words::Count(draws, "draw");
        self.printer.print_as(
            cause.key(),
            format_args!("frame {frame}: {draws} changed no pixel; likely cause: {}", cause.text),
        );
    }
}
