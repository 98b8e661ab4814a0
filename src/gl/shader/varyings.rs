//! The varyings that a program gives to transform feedback (2.14.6 of OpenGL 3.3).

use std::ops::Range;
use std::sync::Arc;

use super::ShaderState;
use super::program::copy_name;
use crate::gl::prelude::{Context, GLenum, GLuint, InTexts, Result, bail, ensure, error, tokens};
use glsl::{FeedbackVarying, Scalar};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum BufferMode {
    #[default]
    Interleaved,
    Separate,
}

tokens!(BufferMode { INTERLEAVED_ATTRIBS => Interleaved, SEPARATE_ATTRIBS => Separate });

/// What `glTransformFeedbackVaryings` has asked of the next link.
#[derive(Clone, Default)]
pub(super) struct FeedbackRequest {
    pub varyings: Vec<String>,
    pub mode: BufferMode,
}

/// The words that a linked program records of each vertex.
pub(crate) struct FeedbackLayout {
    pub outputs: Vec<ir::Output>,
    /// For each of the outputs.
    pub is_float: Vec<bool>,
    /// For each binding point in use, the outputs that go there.
    pub words_by_buffer: Vec<Range<usize>>,
}

impl FeedbackLayout {
    /// `None` if there is nothing to record.
    pub(super) fn new(varyings: &[FeedbackVarying], mode: BufferMode) -> Option<Self> {
        let mut layout = Self { outputs: Vec::new(), is_float: Vec::new(), words_by_buffer: Vec::new() };
        for varying in varyings {
            let start = layout.outputs.len();
            layout.outputs.extend(&varying.outputs);
            let end = layout.outputs.len();
            layout.is_float.resize(end, varying.ty.scalar == Scalar::Float);
            match (mode, layout.words_by_buffer.last_mut()) {
                (BufferMode::Interleaved, Some(words)) => words.end = end,
                _ => layout.words_by_buffer.push(start..end),
            }
        }
        (!varyings.is_empty()).then_some(layout)
    }
}

impl ShaderState {
    /// That of the program in use.
    pub(crate) fn feedback_layout(&self) -> Result<Arc<FeedbackLayout>> {
        let Some(in_use) = &self.in_use else { bail!(INVALID_OPERATION, "no program is in use") };
        let layout = in_use.linked.lock().feedback.clone();
        layout.ok_or_else(|| error!(INVALID_OPERATION, "program {} was linked with no varyings to record", in_use.name))
    }
}

impl Context {
    #[gl("TransformFeedbackVaryings", unlisted)]
    pub(crate) fn transform_feedback_varyings(&mut self, program: GLuint, names: InTexts<'_>, mode: GLenum) -> Result {
        self.transform_feedback.check_inactive()?;
        let mode = self.parse("bufferMode", mode)?;
        let names = names.iter()?;
        let count = names.len();
        let limit = self.limits.feedback_separate_attribs;
        let fits = mode == BufferMode::Interleaved || count <= limit;
        ensure!(fits, INVALID_VALUE, "count is {count}, but at most {limit} varyings can go to separate buffers");
        let mut objects = self.shared.shaders.lock();
        let program = objects.program(program)?;
        let mut varyings = Vec::new();
        varyings.try_reserve_exact(count)?;
        for (index, name) in names.enumerate() {
            let name = name.ok_or_else(|| error!(INVALID_VALUE, "name {index} is NULL"))?;
            varyings.push(copy_name(&String::from_utf8_lossy(name))?);
        }
        program.feedback = FeedbackRequest { varyings, mode };
        Ok(())
    }
}
