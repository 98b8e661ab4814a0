//! The render modes in which primitives are reported to the program and not drawn: selection (5.2) and feedback (5.3).

#![expect(unsafe_code, reason = "results go to an array that the program gave earlier")]

mod feedback;
mod select;

use bytemuck::Pod;
use feedback::Feedback;
use select::Selection;

use crate::gl::prelude::{
    ClientPtr, Context, Dirty, GLenum, GLint, GLsizei, KeptPtr, Name, Result, Token, Value, bail, ensure, gl, tokens,
};
use render::pipeline::{Captured, CapturedParts};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum RenderMode {
    #[default]
    Render,
    Select,
    Feedback,
}

tokens!(RenderMode { RENDER => Render, SELECT => Select, FEEDBACK => Feedback });

/// An array of the program's that is filled from its start, with values of 32 bits.
#[derive(Clone, Copy, Default)]
struct Destination {
    /// `None` until the program has given one.
    pointer: Option<KeptPtr>,
    size: usize,
    /// Goes on counting when the array is full.
    written: usize,
}

impl Destination {
    /// # Safety
    /// The buffer has room for `size` values whenever its render mode is on, until another replaces it.
    unsafe fn new(size: GLsizei, pointer: ClientPtr) -> Result<Self> {
        ensure!(size >= 0, INVALID_VALUE, "size is {size}, but may not be negative");
        ensure!(size == 0 || !pointer.is_null(), INVALID_VALUE, "buffer is NULL, but size is {size}");
        Ok(Self { pointer: Some(pointer.keep()), size: size as usize, written: 0 })
    }

    /// Writes as many of the values as fit.
    #[inline(always)]
    fn write<T: Pod>(&mut self, values: &[T]) {
        if self.written + values.len() <= self.size {
            self.write_fitting(values);
        } else {
            self.write_start(values);
        }
        self.written += values.len();
    }

    /// It stands apart, so that the length in the usual case is a constant.
    #[cold]
    #[inline(never)]
    fn write_start<T: Pod>(self, values: &[T]) {
        if self.written < self.size {
            self.write_fitting(&values[..self.size - self.written]);
        }
    }

    #[inline(always)]
    fn write_fitting<T: Pod>(&self, values: &[T]) {
        const { assert!(size_of::<T>() == 4) };
        if let Some(pointer) = self.pointer.filter(|_| self.written + values.len() <= self.size) {
            // SAFETY: `new` has the promise of room for `size` values, and these end within it.
            unsafe { pointer.borrow().offset(self.written * size_of::<T>()).write(values) };
        }
    }

    /// Asks for the memory that later values will go to.
    #[inline(always)]
    fn prefetch(&self) {
        const AHEAD: usize = 2048;
        let address = self.address().wrapping_add(self.written * size_of::<u32>() + AHEAD);
        system::prefetch_line(std::ptr::without_provenance::<u8>(address));
    }

    /// Starts over, and tells how many values were written, unless they did not fit.
    fn rewind(&mut self) -> Option<usize> {
        Some(std::mem::take(&mut self.written)).filter(|&written| written <= self.size)
    }

    fn address(&self) -> usize {
        self.pointer.unwrap_or_default().address()
    }
}

#[derive(Default)]
pub(crate) struct RenderModeState {
    mode: RenderMode,
    selection: Selection,
    feedback: Feedback,
}

impl RenderModeState {
    #[inline]
    pub(crate) fn is_off(&self) -> bool {
        self.mode == RenderMode::Render
    }

    /// What is reported of a vertex.
    pub(crate) fn parts(&self) -> CapturedParts {
        if self.mode == RenderMode::Feedback { self.feedback.kind.parts() } else { CapturedParts::Position }
    }

    #[inline]
    pub(crate) fn primitive(&mut self, primitive: Captured) {
        match self.mode {
            RenderMode::Render => {}
            RenderMode::Select => self.selection.primitive(primitive),
            RenderMode::Feedback => self.feedback.primitive(primitive),
        }
    }

    /// The rows of `glGetPointerv`.
    pub(crate) fn pointer(&self, pname: GLenum) -> Option<usize> {
        match pname {
            gl::SELECTION_BUFFER_POINTER => Some(self.selection.destination.address()),
            gl::FEEDBACK_BUFFER_POINTER => Some(self.feedback.destination.address()),
            _ => None,
        }
    }
}

impl Context {
    /// Whether commands may change the framebuffer.
    #[inline]
    pub(crate) fn is_rendering(&self) -> bool {
        self.capture.is_off()
    }

    pub(crate) fn is_selecting(&self) -> bool {
        self.capture.mode == RenderMode::Select
    }

    #[gl("RenderMode")]
    pub(crate) fn render_mode(&mut self, mode: GLenum) -> Result<GLint> {
        let mode = self.parse("mode", mode)?;
        let RenderModeState { mode: active, selection, feedback } = &mut self.capture;
        let missing = match mode {
            RenderMode::Select if selection.destination.pointer.is_none() => Some("glSelectBuffer"),
            RenderMode::Feedback if feedback.destination.pointer.is_none() => Some("glFeedbackBuffer"),
            _ => None,
        };
        if let Some(command) = missing {
            bail!(INVALID_OPERATION, "{} needs a call of {command} first", Name(mode.token()));
        }
        let result = match std::mem::replace(active, mode) {
            RenderMode::Render => Some(0),
            RenderMode::Select => selection.finish(),
            RenderMode::Feedback => feedback.destination.rewind(),
        };
        // Selection ignores the polygon mode.
        self.dirty |= Dirty::RASTER;
        Ok(result.map_or(-1, |result| result as GLint))
    }

    #[gl(get)]
    pub(crate) fn capture_rows(&self, pname: GLenum) -> Option<Value> {
        let RenderModeState { mode, selection, feedback } = &self.capture;
        Some(match pname {
            gl::RENDER_MODE => Value::token(mode.token()),
            gl::NAME_STACK_DEPTH => Value::int(selection.names.len()),
            gl::SELECTION_BUFFER_SIZE => Value::int(selection.destination.size),
            gl::FEEDBACK_BUFFER_SIZE => Value::int(feedback.destination.size),
            gl::FEEDBACK_BUFFER_TYPE => Value::token(feedback.kind.token()),
            _ => return None,
        })
    }
}
