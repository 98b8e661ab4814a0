//! Display lists (5.4).
//!
//! A list is a sequence of closures, each of which calls a command's method with the arguments that it was given. The
//! generator writes them, so no command is recorded by hand, and errors arise when the list is executed.

#![expect(unsafe_code, reason = "the type of the names decides how much of the program's memory is read")]

use std::sync::Arc;

use super::Command;
use super::prelude::{
    ClientPtr, Context, Error, GLenum, GLsizei, GLuint, Payload, Result, Token, Value, ensure, gl, tokens,
};
use image::OutOfMemory;

trait ListStep: Send + Sync {
    fn run(&self, context: &mut Context) -> Result;
}

/// An array, because a vector is the only way to allocate a box without aborting on failure.
impl<F: Fn(&mut Context) -> Result + Send + Sync> ListStep for [F; 1] {
    fn run(&self, context: &mut Context) -> Result {
        self[0](context)
    }
}

/// Each step with the name of its command.
type ListSteps = Vec<(&'static str, Box<dyn ListStep>)>;

#[derive(Default)]
pub(crate) struct ListEntry {
    /// Counted, so that a list that is replaced or deleted lasts until its calls have returned.
    steps: Option<Arc<ListSteps>>,
    pub label: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ListMode {
    Compile,
    CompileAndExecute,
}

tokens!(ListMode { COMPILE => Compile, COMPILE_AND_EXECUTE => CompileAndExecute });

#[derive(Default)]
pub(crate) struct ListState {
    /// `None` unless a list is open.
    mode: Option<ListMode>,
    name: GLuint,
    steps: ListSteps,
    /// Whether the open list has lost a command for lack of memory.
    failed: bool,
    pub(super) base: GLuint,
    /// The lists that are being executed, from the outermost.
    running: Vec<GLuint>,
    /// The calls of a list that was already running, since the outermost call.
    recursions: usize,
}

impl ListState {
    /// A list that calls itself twice would run 2⁶⁴ times within the nesting limit, so such calls are counted too.
    const MOST_RECURSIONS: usize = 1024;

    #[inline]
    pub fn is_compiling(&self) -> bool {
        self.mode.is_some()
    }

    /// Notes that the open list has lost a command for lack of memory.
    pub fn abandon(&mut self) {
        self.failed = true;
    }

    pub fn is_abandoned(&self) -> bool {
        self.failed
    }

    /// Whether commands take effect now.
    #[inline]
    pub fn executes(&self) -> bool {
        self.mode != Some(ListMode::Compile)
    }
}

impl Context {
    /// Appends a step to the open list. Its errors are reported under the name of `command`.
    pub(crate) fn record<F>(&mut self, command: &'static str, step: F) -> Result
    where
        F: Fn(&mut Context) -> Result + Send + Sync + 'static,
    {
        let mut storage = Vec::new();
        storage.try_reserve_exact(1)?;
        storage.push(step);
        self.append(command, Box::<[F; 1]>::try_from(storage).map_err(|_| OutOfMemory)?)
    }

    fn append(&mut self, command: &'static str, step: Box<dyn ListStep>) -> Result {
        self.lists.steps.try_reserve(1)?;
        self.lists.steps.push((command, step));
        Ok(())
    }

    /// Records a command that has no compiled form of its own. Commands with the same arguments share this code.
    #[inline(never)]
    pub(crate) fn compile<A: Send + Sync + 'static>(
        &mut self,
        command: Command,
        arguments: A,
        run: fn(&mut Context, Command, &A) -> Result,
    ) -> Result {
        self.seal_list_vertices()?;
        self.record(command.name(), move |context| run(context, command, &arguments))
    }

    /// Runs the recording of a command, and tells whether the command is also to be executed.
    pub(crate) fn compiling(&mut self, command: Command, record: impl FnOnce(&mut Context) -> Result) -> bool {
        if let Err(error) = record(self) {
            self.lists.failed |= error.code() == gl::OUT_OF_MEMORY;
            self.report(command.name(), error);
        }
        self.lists.executes()
    }

    /// Fails a command whose arguments could not be read: now, when the open list is executed, or both.
    #[cold]
    pub(crate) fn fail_listed(&mut self, command: Command, error: Error) -> Result {
        let record = |context: &mut Context| context.compile(command, error.clone(), |_, _, error| Err(error.clone()));
        if self.lists.is_compiling() && !self.compiling(command, record) { Ok(()) } else { Err(error) }
    }

    #[gl("NewList", unlisted)]
    pub(crate) fn new_list(&mut self, name: GLuint, mode: GLenum) -> Result {
        ensure!(name != 0, INVALID_VALUE, "a list's name must not be 0");
        let mode = self.parse("the mode", mode)?;
        ensure!(!self.lists.is_compiling(), INVALID_OPERATION, "list {} is still open", self.lists.name);
        (self.lists.mode, self.lists.name, self.lists.failed) = (Some(mode), name, false);
        Ok(())
    }

    /// A list that did not fit in memory leaves the previous one of its name as it was.
    #[gl("EndList", unlisted)]
    pub(crate) fn end_list(&mut self) -> Result {
        ensure!(self.lists.is_compiling(), INVALID_OPERATION, "no list is open");
        let sealed = self.seal_list_vertices();
        self.lists.mode = None;
        let name = std::mem::take(&mut self.lists.name);
        let steps = std::mem::take(&mut self.lists.steps);
        if sealed.is_err() || self.lists.failed {
            return Err(OutOfMemory.into());
        }
        let mut lists = self.shared.lists.lock();
        let label = lists.get_mut(name).map(|entry| std::mem::take(&mut entry.label)).unwrap_or_default();
        lists.insert(name, ListEntry { steps: Some(gl::try_arc(steps)?), label })?;
        drop(lists);
        self.renderer.note_released();
        Ok(())
    }

    #[gl("CallList", inside)]
    pub(crate) fn call_list(&mut self, name: GLuint) -> Result {
        ensure!(name != 0, INVALID_VALUE, "a list's name must not be 0");
        self.execute_list(name)
    }

    /// A name without a list, and a call beyond the nesting limit, are ignored.
    fn execute_list(&mut self, name: GLuint) -> Result {
        let lists = &mut self.lists;
        if lists.running.is_empty() {
            lists.recursions = 0;
        }
        let recursive = lists.running.contains(&name);
        lists.recursions += usize::from(recursive);
        if lists.running.len() >= self.limits.list_nesting
            || (recursive && lists.recursions > ListState::MOST_RECURSIONS)
        {
            return Ok(());
        }
        let Some(steps) = self.shared.lists.lock().get(name).and_then(|entry| entry.steps.clone()) else {
            return Ok(());
        };
        lists.running.try_reserve(1)?;
        lists.running.push(name);
        for (command, step) in steps.iter() {
            if let Err(error) = step.run(self) {
                self.report(command, error);
            }
        }
        self.lists.running.pop();
        Ok(())
    }

    /// # Safety
    /// A pointer leads to `count` names of the type `kind`.
    #[gl("CallLists", inside, copy = copy_list_names(count, kind))]
    pub(crate) unsafe fn call_lists(&mut self, count: GLsizei, kind: GLenum, names: Payload<'_>) -> Result {
        ensure!(count >= 0, INVALID_VALUE, "the count is {count}, but must not be negative");
        let size = name_size(kind).ok_or_else(|| Error::bad_enum("the type", kind))?;
        let bytes = match names {
            // SAFETY: the caller's promise.
            Payload::Client(pointer) => unsafe { pointer.bytes(count as usize * size) },
            Payload::List(bytes) => bytes,
        };
        let base = self.lists.base;
        let mut offsets = bytes.unwrap_or_default().chunks_exact(size).map(|bytes| name_offset(kind, bytes));
        offsets.try_for_each(|offset| self.execute_list(base.wrapping_add(offset)))
    }

    /// # Safety
    /// A pointer leads to `count` names of the type `kind`.
    pub(crate) unsafe fn copy_list_names(
        &self,
        count: GLsizei,
        kind: GLenum,
        names: ClientPtr,
    ) -> Result<Option<Vec<u8>>> {
        let length = name_size(kind).zip(usize::try_from(count).ok()).map(|(size, count)| size * count);
        // SAFETY: the caller's promise.
        length.and_then(|length| unsafe { names.bytes(length) }).map(gl::try_copy).transpose()
    }

    #[gl("ListBase")]
    pub(crate) fn list_base(&mut self, base: GLuint) {
        self.lists.base = base;
    }

    #[gl("GenLists")]
    pub(crate) fn gen_lists(&mut self, count: GLsizei) -> Result<GLuint> {
        ensure!(count >= 0, INVALID_VALUE, "the range is {count}, but must not be negative");
        if count == 0 {
            return Ok(0);
        }
        let mut lists = self.shared.lists.lock();
        let first = lists.generate_range(count as usize)?;
        (first..first + count as GLuint).try_for_each(|name| lists.insert(name, ListEntry::default()))?;
        Ok(first)
    }

    #[gl("DeleteLists", unlisted)]
    pub(crate) fn delete_lists(&mut self, first: GLuint, count: GLsizei) -> Result {
        ensure!(count >= 0, INVALID_VALUE, "the range is {count}, but must not be negative");
        if count > 0 {
            self.shared.lists.lock().remove_range(first..=first.saturating_add(count as GLuint - 1));
            self.renderer.note_released();
        }
        Ok(())
    }

    #[gl("IsList")]
    pub(crate) fn is_list(&self, name: GLuint) -> bool {
        self.shared.lists.lock().is_reserved(name)
    }

    #[gl(get)]
    pub(crate) fn list_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::LIST_BASE => Value::int(self.lists.base),
            gl::LIST_INDEX => Value::int(self.lists.name),
            gl::LIST_MODE => Value::token(self.lists.mode.map_or(0, Token::token)),
            _ => return None,
        })
    }
}

/// The bytes of one name in the array of `glCallLists`.
fn name_size(kind: GLenum) -> Option<usize> {
    match kind {
        gl::BYTE | gl::UNSIGNED_BYTE => Some(1),
        gl::SHORT | gl::UNSIGNED_SHORT | gl::_2_BYTES => Some(2),
        gl::_3_BYTES => Some(3),
        gl::INT | gl::UNSIGNED_INT | gl::FLOAT | gl::_4_BYTES => Some(4),
        _ => None,
    }
}

fn name_offset(kind: GLenum, bytes: &[u8]) -> GLuint {
    use bytemuck::pod_read_unaligned as read;
    match kind {
        gl::BYTE => read::<i8>(bytes) as GLuint,
        gl::SHORT => read::<i16>(bytes) as GLuint,
        gl::UNSIGNED_SHORT => read::<u16>(bytes).into(),
        gl::INT | gl::UNSIGNED_INT => read(bytes),
        gl::FLOAT => read::<f32>(bytes) as i64 as GLuint,
        _ => bytes.iter().fold(0, |offset, &byte| offset << 8 | GLuint::from(byte)),
    }
}
