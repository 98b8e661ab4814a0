//! Program objects: attaching shaders, linking, use and validation (2.15.2, 2.15.4).

use std::ffi::CStr;
use std::sync::Arc;

use super::linked::{Linked, SharedLinked};
use super::objects::{Contents, Program, ShaderObjects};
use super::stages::InUse;
use super::varyings::{BufferMode, FeedbackRequest};
use crate::gl::prelude::{Context, Dirty, GLuint, Result, bail, ensure, error};

/// What a link starts from, taken out of the name space so that its lock need not be held meanwhile.
struct LinkInputs {
    /// Each attached shader's name, and its compiled form if it has one.
    shaders: Vec<(GLuint, Option<Arc<glsl::Unit>>)>,
    attribute_bindings: Vec<(String, GLuint)>,
    output_bindings: Vec<(String, GLuint, GLuint)>,
    feedback: FeedbackRequest,
}

impl LinkInputs {
    fn gather(objects: &mut ShaderObjects, program: GLuint) -> Result<Self> {
        let program = objects.program(program)?;
        let attribute_bindings = program.attribute_bindings.clone();
        let output_bindings = program.output_bindings.clone();
        let feedback = program.feedback.clone();
        let attached = program.attached.clone();
        let shaders = attached.into_iter().map(|name| Ok((name, objects.shader(name)?.unit.clone())));
        Ok(Self { shaders: shaders.collect::<Result<_>>()?, attribute_bindings, output_bindings, feedback })
    }

    fn link(
        &self,
        limits: &glsl::Limits,
        has_fixed_function: bool,
        marks_hazards: bool,
    ) -> glsl::Outcome<glsl::Linked> {
        if !has_fixed_function && self.shaders.is_empty() {
            let log = "error: the program has no shaders, and this context no fixed function\n".to_owned();
            return glsl::Outcome { log, result: None };
        }
        let units: Option<Vec<&glsl::Unit>> = self.shaders.iter().map(|(_, unit)| unit.as_deref()).collect();
        let Some(units) = units else {
            let unfit = self.shaders.iter().filter(|(_, unit)| unit.is_none());
            let log = unfit.map(|(name, _)| format!("error: shader {name} has not been compiled successfully\n"));
            return glsl::Outcome { log: log.collect(), result: None };
        };
        let bindings: Vec<_> = self.attribute_bindings.iter().map(|(name, index)| (name.as_str(), *index)).collect();
        let outputs: Vec<_> =
            self.output_bindings.iter().map(|(name, color, index)| (name.as_str(), *color, *index)).collect();
        let varyings: Vec<_> = self.feedback.varyings.iter().map(String::as_str).collect();
        let request = glsl::LinkRequest {
            attribute_bindings: &bindings,
            output_bindings: &outputs,
            feedback_varyings: &varyings,
            feedback_separate: self.feedback.mode == BufferMode::Separate,
            marks_hazards,
        };
        let outcome = glsl::link(&units, &request, limits);
        if marks_hazards && outcome.result.is_none() {
            // The marks may be what passes a limit.
            return glsl::link(&units, &glsl::LinkRequest { marks_hazards: false, ..request }, limits);
        }
        outcome
    }
}

impl Program {
    /// `None` is a link that failed.
    fn finish_link(&mut self, result: Option<Linked>) {
        self.link_status = result.is_some();
        self.validate_status = false;
        self.retrievable_hint = self.next_retrievable_hint;
        match (result, &self.last_success) {
            (Some(linked), Some(shared)) => shared.replace(linked),
            (Some(linked), None) => self.last_success = Some(Arc::new(SharedLinked::new(linked))),
            (None, _) => {}
        }
    }
}

/// The name of a variable, as a command received it. `None` if it is not UTF-8, and so cannot be in any shader.
pub(super) fn variable_name(name: Option<&CStr>) -> Result<Option<&str>> {
    Ok(name.ok_or_else(|| error!(INVALID_VALUE, "the name is NULL"))?.to_str().ok())
}

/// A copy of a name that the next link is to bind.
pub(super) fn name_to_bind(name: &str) -> Result<String> {
    ensure!(!name.starts_with("gl_"), INVALID_OPERATION, "{name} has the prefix of the built-in variables");
    copy_name(name)
}

pub(super) fn copy_name(name: &str) -> Result<String> {
    let mut copy = String::new();
    copy.try_reserve_exact(name.len())?;
    copy.push_str(name);
    Ok(copy)
}

impl Context {
    #[gl("CreateProgram")]
    pub(crate) fn create_program(&mut self) -> Result<GLuint> {
        self.shared.shaders.lock().create(Contents::Program(Program::default()))
    }

    #[gl("DeleteProgram", unlisted)]
    pub(crate) fn delete_program(&mut self, name: GLuint) -> Result {
        if name == 0 {
            return Ok(());
        }
        let mut objects = self.shared.shaders.lock();
        objects.program(name)?;
        objects.delete(name)
    }

    #[gl("DeleteObjectARB", unlisted)]
    pub(crate) fn delete_shader_or_program(&mut self, name: GLuint) -> Result {
        if name == 0 { Ok(()) } else { self.shared.shaders.lock().delete(name) }
    }

    #[gl("AttachShader", unlisted)]
    pub(crate) fn attach_shader(&mut self, program: GLuint, shader: GLuint) -> Result {
        let mut objects = self.shared.shaders.lock();
        objects.program(program)?;
        let stage = objects.shader(shader)?.stage;
        if self.is_es() {
            for other in objects.program(program)?.attached.clone() {
                let is_taken = objects.shader(other)?.stage == stage;
                ensure!(!is_taken, INVALID_OPERATION, "program {program} has shader {other} for that stage already");
            }
        }
        let attached = &mut objects.program(program)?.attached;
        ensure!(!attached.contains(&shader), INVALID_OPERATION, "shader {shader} is attached to {program} already");
        attached.try_reserve(1)?;
        attached.push(shader);
        objects.hold(shader)
    }

    #[gl("DetachShader", unlisted)]
    pub(crate) fn detach_shader(&mut self, program: GLuint, shader: GLuint) -> Result {
        let mut objects = self.shared.shaders.lock();
        objects.program(program)?;
        objects.shader(shader)?;
        let attached = &mut objects.program(program)?.attached;
        let Some(position) = attached.iter().position(|&name| name == shader) else {
            bail!(INVALID_OPERATION, "shader {shader} is not attached to program {program}");
        };
        attached.remove(position);
        objects.release(shader);
        Ok(())
    }

    #[gl("BindAttribLocation", unlisted)]
    pub(crate) fn bind_attrib_location(&mut self, program: GLuint, index: GLuint, name: Option<&CStr>) -> Result {
        let mut objects = self.shared.shaders.lock();
        let bindings = &mut objects.program(program)?.attribute_bindings;
        self.generic_attribute(index)?;
        let Some(name) = variable_name(name)? else { return Ok(()) };
        let copy = name_to_bind(name)?;
        bindings.try_reserve(1)?;
        bindings.retain(|(bound, _)| bound != name);
        bindings.push((copy, index));
        Ok(())
    }

    #[gl("LinkProgram", unlisted)]
    pub(crate) fn link_program(&mut self, name: GLuint) -> Result {
        let inputs = LinkInputs::gather(&mut self.shared.shaders.lock(), name)?;
        self.transform_feedback.check_not_recording(name)?;
        let glsl::Outcome { log, result } =
            inputs.link(&self.compiler_limits(), self.has_fixed_function(), self.settings.debug.undefined);
        match result {
            Some(_) => self.debug_compiler_warnings(format_args!("program {name} links with warnings"), &log),
            None => self.debug_compiler_failure(format_args!("program {name} does not link"), &log),
        }
        let result = result.map(|linked| Linked::new(linked, inputs.feedback.mode));

        let mut objects = self.shared.shaders.lock();
        objects.program(name)?.finish_link(result);
        objects.object(name)?.log = log;
        Ok(())
    }

    #[gl("UseProgram")]
    pub(crate) fn use_program(&mut self, name: GLuint) -> Result {
        self.transform_feedback.check_not_running()?;
        let mut objects = self.shared.shaders.lock();
        let linked = (name != 0).then(|| objects.linked(name)).transpose()?;
        if name == self.shaders.program_name() {
            return Ok(());
        }
        if name != 0 {
            objects.hold(name)?;
        }
        let in_use = linked.map(|linked| InUse { name, changes_seen: linked.changes(), linked });
        if let Some(former) = std::mem::replace(&mut self.shaders.in_use, in_use) {
            objects.release(former.name);
        }
        self.dirty |= Dirty::PROGRAMS;
        Ok(())
    }

    /// Lets go of the program in use when the context ends, so that a deletion that waits for it can happen.
    pub(crate) fn release_program(&mut self) {
        if let Some(former) = self.shaders.in_use.take() {
            self.shared.shaders.lock().release(former.name);
        }
    }

    #[gl("ValidateProgram", unlisted)]
    pub(crate) fn validate_program(&mut self, name: GLuint) -> Result {
        let linked = self.shared.shaders.lock().program(name)?.linked().cloned();
        let verdict = match linked {
            Some(linked) => self.check_samplers(&linked.lock()),
            None => Err(error!(INVALID_OPERATION, "the program has not been linked successfully")),
        };
        let log = verdict.as_ref().err().map(|error| format!("error: {}\n", error.explanation())).unwrap_or_default();
        if verdict.is_err() {
            self.debug_compiler_failure(format_args!("program {name} does not validate"), &log);
        }

        let mut objects = self.shared.shaders.lock();
        objects.program(name)?.validate_status = verdict.is_ok();
        objects.object(name)?.log = log;
        Ok(())
    }
}
