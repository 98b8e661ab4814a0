//! What the commands tell the diagnosis. Each hook is one test while there is none.

use std::fmt;

use super::Diagnosis;
use super::cause::Cause;
use super::words::{self, vector};
use crate::gl::prelude::{Context, Error, GLuint, Name, Result};
use image::{Blit, Plane, Rect};
use render::pipeline::inspect::{Loss, Subject};
use render::pipeline::{Clear, PixelRect};

impl Context {
    #[inline]
    pub(crate) fn is_diagnosed(&self) -> bool {
        self.diagnosis.is_some()
    }

    /// Whether every draw has to go through the pipeline, to be looked at.
    #[inline]
    pub(crate) fn inspects_draws(&self) -> bool {
        self.diagnosis.as_ref().is_some_and(|diagnosis| diagnosis.inspects())
    }

    /// Readies the diagnosis for a draw that has been prepared, and returns whether it wants that.
    #[inline]
    pub(crate) fn offer_draw(&mut self) -> bool {
        self.is_diagnosed() && self.describe_draw()
    }

    #[cold]
    fn describe_draw(&mut self) -> bool {
        let circumstances = (self.inspects_draws() || self.renderer.has_empty_slot()).then(|| self.circumstances());
        circumstances.zip(self.diagnosis.as_mut()).map(|(new, diagnosis)| diagnosis.circumstances = new).is_some()
    }

    /// Runs `work` if draws are inspected, for a command that is none.
    #[inline]
    fn with_diagnosis(&mut self, work: &mut dyn FnMut(&mut Diagnosis, &mut Self)) {
        if self.inspects_draws() {
            self.lend_diagnosis(work);
        }
    }

    #[cold]
    fn lend_diagnosis(&mut self, work: &mut dyn FnMut(&mut Diagnosis, &mut Self)) {
        let Some(mut diagnosis) = self.diagnosis.take() else { return };
        diagnosis.circumstances = self.plain_circumstances();
        work(&mut diagnosis, self);
        self.diagnosis = Some(diagnosis);
    }

    /// Draws a rectangle of pixels or a bitmap. The draw has been prepared.
    pub(crate) fn submit_pixels(&mut self, rect: PixelRect) -> Result {
        let is_wanted = self.offer_draw();
        match self.diagnosis.as_mut().filter(|_| is_wanted) {
            Some(diagnosis) => diagnosis.draw(&mut self.renderer, Subject::Pixels(&rect), &mut |renderer| {
                Ok(renderer.draw_pixels(rect.clone())?)
            }),
            None => Ok(self.renderer.draw_pixels(rect)?),
        }
    }

    /// Tells of a mistake in a draw, which is then the likely cause if the frame stays blank.
    #[cold]
    pub(crate) fn explain_mistake(&mut self, text: fmt::Arguments) {
        self.lend_diagnosis(&mut |diagnosis, _| {
            if diagnosis.warns() {
                diagnosis.printer.print(format_args!("{text}{}", diagnosis.circumstances.group));
            }
            diagnosis.suspect(Cause::of_state(text.to_string()));
        });
    }

    /// Counts a draw that ends before it reaches the renderer.
    #[cold]
    pub(crate) fn note_empty_draw(&mut self, reason: fmt::Arguments) {
        self.with_diagnosis(&mut |diagnosis, _| {
            let framebuffer = diagnosis.circumstances.framebuffer;
            diagnosis.frames.count_draw(framebuffer, diagnosis.circumstances.has_other_purpose);
            diagnosis.suspect(Cause::empty(reason.to_string()));
        });
    }

    /// A command that draws is counted even if it fails.
    pub(in crate::gl::debug) fn note_error(&mut self, command: &str, error: &Error) {
        const DRAWS: [&str; 5] = ["DrawArrays", "DrawElements", "DrawRangeElements", "DrawPixels", "glRect"];
        if command == "glBegin" || DRAWS.iter().any(|part| command.contains(part)) {
            self.with_diagnosis(&mut |diagnosis, _| {
                diagnosis.frames.count_draw(diagnosis.circumstances.framebuffer, false);
                let text = format!("{} in {command}: {}", Name(error.code()), error.explanation());
                diagnosis.suspect(Cause::of_state(text));
            });
        }
    }

    /// For a command that is dropped since the raster position is invalid. That is usual for the bitmaps of a label
    /// whose object is out of sight, so those are only a cause.
    #[cold]
    pub(crate) fn explain_raster_position(&mut self, command: &str) {
        let text = format_args!(
            "{command} draws nothing, as the raster position is invalid: the point of the last glRasterPos was \
             clipped; glWindowPos sets one that never is"
        );
        self.note_empty_draw(text);
        self.with_diagnosis(&mut |diagnosis, _| {
            diagnosis.totals.primitives += 1;
            diagnosis.totals.losses[Loss::Clipped] += 1;
        });
        if command != "glBitmap" {
            self.explain_mistake(text);
        }
    }

    /// Queues a clear. Its framebuffer has been prepared.
    #[inline]
    pub(crate) fn submit_clear(&mut self, clear: &Clear) -> Result {
        self.renderer.clear(clear)?;
        self.with_diagnosis(&mut |diagnosis, context| diagnosis.clear(context, clear));
        Ok(())
    }

    /// For one plane of `glBlitFramebuffer`, which has been copied.
    pub(crate) fn note_blit(&mut self, plane: Plane, blit: &Blit) {
        self.with_diagnosis(&mut |diagnosis, context| {
            let source = context.framebuffers.read_name();
            if plane == Plane::Color {
                diagnosis.frames.copy(source, diagnosis.circumstances.framebuffer);
            }
            let [[x0, x1], [y0, y1]] = blit.axes.each_ref().map(|axis| axis.target.map(|edge| edge as i32));
            let area = Rect { x0: x0.min(x1), y0: y0.min(y1), x1: x0.max(x1), y1: y0.max(y1) }.intersect(blit.writable);
            if diagnosis.pixel_within(area).is_some()
                && context.prepare_clear().is_ok()
                && let Some(pixel) = diagnosis.pixel_within(context.renderer.extent())
            {
                let event = format!(", from {}", words::framebuffer(source));
                diagnosis.print_event(&mut context.renderer, pixel.corner(), "a blit", &event);
            }
        });
    }

    /// For the pixels of a framebuffer, or else of a texture, that the program reads back.
    pub(crate) fn note_read(&mut self, framebuffer: Option<GLuint>, is_color: bool) {
        self.with_diagnosis(&mut |diagnosis, _| {
            if is_color {
                let verdict = diagnosis.frames.read(framebuffer);
                diagnosis.print_verdict(verdict);
            } else {
                diagnosis.frames.read_other_plane();
            }
        });
    }

    pub(crate) fn note_flush(&mut self) {
        if let Some(diagnosis) = self.diagnosis.as_mut().filter(|_| !self.surfaces.config.double_buffered) {
            diagnosis.frames.flush();
        }
    }

    pub(crate) fn note_swap(&mut self) {
        self.with_diagnosis(&mut |diagnosis, _| {
            let verdict = diagnosis.frames.swap();
            diagnosis.print_verdict(verdict);
        });
    }
}

impl Diagnosis {
    fn suspect(&mut self, mut cause: Cause) {
        cause.text += &self.circumstances.place();
        self.frames.suspect(self.circumstances.framebuffer, cause);
    }

    fn clear(&mut self, context: &mut Context, clear: &Clear) {
        let renderer = &mut context.renderer;
        let extent = renderer.extent();
        let area = clear.scissor.map_or(extent, |scissor| scissor.intersect(extent));
        let framebuffer = renderer.framebuffer();
        let buffers = framebuffer.colors.iter().zip(framebuffer.outputs).filter(|(color, _)| color.is_some());
        let masks: Vec<_> = buffers.map(|(_, output)| clear.color_masks[usize::from(output)]).collect();
        let erases = area == extent && !masks.is_empty() && masks.iter().all(|mask| mask[..3] == [true; 3]);
        let verdict = self.frames.clear(self.circumstances.framebuffer, clear, erases);
        self.print_verdict(verdict);

        let Some(pixel) = self.pixel_within(area) else { return };
        let color = masks.iter().find(|mask| mask.contains(&true)).map(|mask| match mask.contains(&false) {
            true => format!("colour through the mask {}", vector(&mask.map(u8::from))),
            false => "colour".to_owned(),
        });
        let depth = clear.depth.and(framebuffer.depth.as_ref()).map(|_| "depth".to_owned());
        let stencil = clear.stencil.and(framebuffer.stencil.as_ref()).map(|_| "stencil".to_owned());
        let planes: Vec<_> = [color, depth, stencil].into_iter().flatten().collect();
        let planes = if planes.is_empty() { "nothing".to_owned() } else { planes.join(", ") };
        self.print_event(renderer, pixel.corner(), &format!("clear ({planes})"), "");
    }
}
