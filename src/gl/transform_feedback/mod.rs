//! Transform feedback (2.20 of OpenGL 3.3, compatibility profile), and its objects (ARB_transform_feedback2).
//!
//! A program says what is recorded, in `shader/varyings.rs`. An object here has the buffers, and between
//! `glBeginTransformFeedback` and `glEndTransformFeedback` a [`Recording`], through which draws go to the renderer.

mod recording;

use std::sync::Arc;

pub(crate) use recording::{BasicPrimitive, Recording};

use crate::gl::buffer::{Buffer, IndexedBinding};
use crate::gl::prelude::{Context, GLenum, GLuint, Name, Names, Result, Value, bail, ensure, error, gl};

#[derive(Default)]
struct TransformFeedback {
    /// The binding points, up to the last that was ever used.
    points: Vec<Option<IndexedBinding>>,
    /// There is one while the object is active, paused or not.
    recording: Option<Recording>,
    /// The vertices of the last recording that has ended.
    recorded: Option<usize>,
    label: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct TransformFeedbackState {
    default: TransformFeedback,
    objects: Names<TransformFeedback>,
    binding: GLuint,
    /// The program of each object that is active.
    programs: Vec<GLuint>,
}

impl TransformFeedbackState {
    #[inline]
    fn bound(&self) -> &TransformFeedback {
        self.objects.get(self.binding).unwrap_or(&self.default)
    }

    #[inline]
    fn bound_mut(&mut self) -> &mut TransformFeedback {
        self.objects.get_mut(self.binding).unwrap_or(&mut self.default)
    }

    /// The recording that draws add to, if the bound object is active and not paused.
    #[inline]
    pub(crate) fn running(&self) -> Option<&Recording> {
        self.bound().recording.as_ref().filter(|recording| !recording.is_paused)
    }

    #[inline]
    pub(crate) fn running_mut(&mut self) -> Option<&mut Recording> {
        if self.programs.is_empty() {
            return None;
        }
        self.bound_mut().recording.as_mut().filter(|recording| !recording.is_paused)
    }

    fn active(&mut self) -> Result<&mut Recording> {
        self.bound_mut().recording.as_mut().ok_or_else(|| error!(INVALID_OPERATION, "transform feedback is not active"))
    }

    pub(crate) fn check_inactive(&self) -> Result {
        ensure!(self.bound().recording.is_none(), INVALID_OPERATION, "transform feedback is active");
        Ok(())
    }

    pub(crate) fn check_not_running(&self) -> Result {
        ensure!(self.running().is_none(), INVALID_OPERATION, "transform feedback is active, and not paused");
        Ok(())
    }

    pub(crate) fn check_not_recording(&self, program: GLuint) -> Result {
        ensure!(!self.programs.contains(&program), INVALID_OPERATION, "transform feedback is using program {program}");
        Ok(())
    }

    pub(crate) fn buffer_at(&self, point: usize) -> Option<&IndexedBinding> {
        self.bound().points.get(point)?.as_ref()
    }

    pub(crate) fn bind_buffer(&mut self, point: usize, binding: Option<IndexedBinding>) {
        let points = &mut self.bound_mut().points;
        points.resize(points.len().max(point + 1), None);
        points[point] = binding;
    }

    /// A recording that has begun keeps its buffers.
    pub(crate) fn unbind_buffer(&mut self, buffer: &Arc<Buffer>) {
        for point in &mut self.bound_mut().points {
            point.take_if(|bound| Arc::ptr_eq(&bound.buffer, buffer));
        }
    }

    pub(crate) fn label(&mut self, name: GLuint) -> Option<&mut Vec<u8>> {
        self.objects.get_mut(name).map(|object| &mut object.label)
    }

    /// The number of vertices that `glDrawTransformFeedback` draws.
    pub(crate) fn recorded_vertices(&self, name: GLuint) -> Result<usize> {
        let object = if name == 0 { Some(&self.default) } else { self.objects.get(name) };
        let object = object.ok_or_else(|| error!(INVALID_VALUE, "{name} is not a transform feedback object"))?;
        object.recorded.ok_or_else(|| error!(INVALID_OPERATION, "transform feedback has never ended on object {name}"))
    }
}

impl Context {
    #[gl("BeginTransformFeedback")]
    pub(crate) fn begin_transform_feedback(&mut self, mode: GLenum) -> Result {
        let primitive = self.parse("primitiveMode", mode)?;
        let state = &mut self.transform_feedback;
        state.check_inactive()?;
        let program = self.shaders.program_name();
        let layout = self.shaders.feedback_layout()?;
        let buffer_at = |point| {
            let binding = state.buffer_at(point).cloned();
            binding.ok_or_else(|| error!(INVALID_OPERATION, "binding point {point} is needed, but has no buffer"))
        };
        let bindings = (0..layout.words_by_buffer.len()).map(buffer_at).collect::<Result<_>>()?;
        state.programs.try_reserve(1)?;
        state.programs.push(program);
        state.bound_mut().recording = Some(Recording::new(primitive, program, layout, bindings));
        Ok(())
    }

    #[gl("EndTransformFeedback")]
    pub(crate) fn end_transform_feedback(&mut self) -> Result {
        let state = &mut self.transform_feedback;
        let &mut Recording { program, vertices, .. } = state.active()?;
        let object = state.bound_mut();
        object.recording = None;
        object.recorded = Some(vertices);
        let position = state.programs.iter().position(|&name| name == program);
        state.programs.swap_remove(position.expect("the program of an active object is listed"));
        Ok(())
    }

    #[gl("PauseTransformFeedback")]
    pub(crate) fn pause_transform_feedback(&mut self) -> Result {
        let recording = self.transform_feedback.active()?;
        ensure!(!recording.is_paused, INVALID_OPERATION, "transform feedback is paused already");
        recording.is_paused = true;
        Ok(())
    }

    #[gl("ResumeTransformFeedback")]
    pub(crate) fn resume_transform_feedback(&mut self) -> Result {
        let recording = self.transform_feedback.active()?;
        ensure!(recording.is_paused, INVALID_OPERATION, "transform feedback is not paused");
        let program = recording.program;
        let is_in_use = program == self.shaders.program_name();
        ensure!(is_in_use, INVALID_OPERATION, "transform feedback began with program {program}, which is not in use");
        recording.is_paused = false;
        Ok(())
    }

    #[gl("GenTransformFeedbacks")]
    pub(crate) fn gen_transform_feedbacks(&mut self, names: &mut [GLuint]) -> Result {
        self.transform_feedback.objects.generate(names)
    }

    #[gl("IsTransformFeedback")]
    pub(crate) fn is_transform_feedback(&mut self, name: GLuint) -> bool {
        self.transform_feedback.objects.get(name).is_some()
    }

    #[gl("BindTransformFeedback")]
    pub(crate) fn bind_transform_feedback(&mut self, target: GLenum, name: GLuint) -> Result {
        let is_target = target == gl::TRANSFORM_FEEDBACK;
        ensure!(is_target, INVALID_ENUM, "target is {}, not GL_TRANSFORM_FEEDBACK", Name(target));
        let state = &mut self.transform_feedback;
        state.check_not_running()?;
        if name != 0 && state.objects.get(name).is_none() {
            let is_generated = state.objects.is_reserved(name);
            ensure!(is_generated, INVALID_OPERATION, "{name} is not a name from glGenTransformFeedbacks");
            state.objects.insert(name, TransformFeedback::default())?;
        }
        state.binding = name;
        Ok(())
    }

    #[gl("DeleteTransformFeedbacks", unlisted)]
    pub(crate) fn delete_transform_feedbacks(&mut self, names: &[GLuint]) -> Result {
        let state = &mut self.transform_feedback;
        let is_active = |&&name: &&GLuint| state.objects.get(name).is_some_and(|object| object.recording.is_some());
        if let Some(name) = names.iter().find(is_active) {
            bail!(INVALID_OPERATION, "transform feedback object {name} is active");
        }
        for &name in names {
            state.objects.remove(name);
            if state.binding == name {
                state.binding = 0;
            }
        }
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn transform_feedback_rows(&self, pname: GLenum) -> Option<Value> {
        let recording = self.transform_feedback.bound().recording.as_ref();
        Some(match pname {
            gl::TRANSFORM_FEEDBACK_BINDING => Value::int(self.transform_feedback.binding),
            gl::TRANSFORM_FEEDBACK_BUFFER_ACTIVE => Value::boolean(recording.is_some()),
            gl::TRANSFORM_FEEDBACK_BUFFER_PAUSED => {
                Value::boolean(recording.is_some_and(|recording| recording.is_paused))
            }
            _ => return None,
        })
    }
}
