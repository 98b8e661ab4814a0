//! Debug output (KHR_debug, ARB_debug_output): messages for the program's callback or its log.

#![expect(
    unsafe_code,
    reason = "the program's callback is called, its arrays are filled, and counts are printed at exit"
)]

mod diagnosis;
mod filter;
mod label;
mod print;
mod report;

use std::collections::VecDeque;
use std::ptr;

pub(crate) use diagnosis::{Checks, ChecksOfDraw, Circumstances, Diagnosis};
pub(crate) use report::explain_no_context;

use filter::{Filter, Key, MessageSource, MessageType, Severity};

use crate::gl::prelude::{
    Caps, ClientPtr, Context, DebugProc, Error, Feature, GLenum, GLsizei, GLuint, InText, Result, Token, Value, bail,
    ensure, gl,
};

struct Message {
    key: Key,
    severity: Severity,
    /// With its terminator.
    text: Vec<u8>,
}

/// Work that runs the program's code, and so must wait until the context is no longer borrowed.
pub enum Deferred {
    Callback(Delivery),
    /// A stop in the debugger.
    Trap,
}

/// A message on its way to the callback.
pub struct Delivery {
    callback: DebugProc,
    user: usize,
    message: Message,
}

impl Delivery {
    /// # Safety
    /// No context is borrowed, since the callback may call GL.
    pub unsafe fn run(self) {
        let Message { key: (origin, kind, id), severity, text } = self.message;
        let length = text.len() as GLsizei - 1;
        let user = ptr::with_exposed_provenance(self.user);
        // SAFETY: the program vouched for its callback when it set it.
        unsafe {
            (self.callback)(origin.token(), kind.token(), id, severity.token(), length, text.as_ptr().cast(), user)
        };
    }
}

/// A group that the program has pushed.
struct Group {
    origin: MessageSource,
    id: GLuint,
    text: Vec<u8>,
    /// The filter to go back to.
    outer: Filter,
}

#[derive(Default)]
pub(crate) struct DebugState {
    callback: Option<DebugProc>,
    user: usize,
    filter: Filter,
    groups: Vec<Group>,
    log: VecDeque<Message>,
    deferred: VecDeque<Deferred>,
    errors: u64,
    printer: print::Printer,
}

impl DebugState {
    /// The rows of `glGetPointerv`.
    pub(crate) fn pointer(&self, pname: GLenum) -> Option<usize> {
        match pname {
            gl::DEBUG_CALLBACK_FUNCTION => Some(self.callback.map_or(0, |callback| callback as usize)),
            gl::DEBUG_CALLBACK_USER_PARAM => Some(self.user),
            _ => None,
        }
    }

    /// Like a message, deferred work is lost if there is no memory for it.
    fn defer(&mut self, work: Deferred) {
        if self.deferred.try_reserve(1).is_ok() {
            self.deferred.push_back(work);
        }
    }
}

/// A string argument, which must be shorter than `limit`.
fn read_text(text: InText<'_>, limit: usize) -> Result<&[u8]> {
    let bytes = text.first(limit);
    ensure!(bytes.is_some() || text.is_empty(), INVALID_VALUE, "the text is NULL");
    let bytes = bytes.unwrap_or_default();
    ensure!(bytes.len() < limit, INVALID_VALUE, "the text must be shorter than {limit} bytes");
    Ok(bytes)
}

impl Context {
    /// Whether a command that has just ended leaves work for [`Self::take_deferred`]. Any command may have run queued
    /// draws, so this is where their messages are made.
    #[inline]
    pub(crate) fn has_deferred(&mut self) -> bool {
        self.notice_loop_limit();
        !self.debug.deferred.is_empty()
    }

    pub(crate) fn take_deferred(&mut self) -> Option<Deferred> {
        self.debug.deferred.pop_front()
    }

    fn wants_message(&self, key: Key, severity: Severity) -> bool {
        // The switch is KHR_debug's. ARB_debug_output alone has none, and is always on.
        let on = match self.has(Feature::KHR_debug) {
            true => self.enabled.contains(Caps::DEBUG_OUTPUT),
            false => self.has(Feature::ARB_debug_output),
        };
        on && self.debug.filter.passes(key, severity)
    }

    fn send_message(&mut self, key: Key, severity: Severity, text: &[u8]) {
        let text = &text[..text.len().min(self.limits.debug_message_length - 1)];
        let mut message = Message { key, severity, text: Vec::new() };
        if !self.wants_message(key, severity) || message.text.try_reserve_exact(text.len() + 1).is_err() {
            return;
        }
        message.text.extend(text.iter().chain(b"\0"));
        let debug = &mut self.debug;
        if let Some(callback) = debug.callback {
            debug.defer(Deferred::Callback(Delivery { callback, user: debug.user, message }));
        } else if debug.log.len() < self.limits.debug_logged_messages && debug.log.try_reserve(1).is_ok() {
            debug.log.push_back(message);
        }
    }

    /// The source of a message from outside the GL.
    fn external_origin(&self, source: GLenum) -> Result<MessageSource> {
        let origin = MessageSource::from_token(source)
            .filter(|origin| matches!(origin, MessageSource::Application | MessageSource::ThirdParty));
        origin.ok_or_else(|| Error::bad_enum("the source of a program's message", source))
    }

    fn parse_or_any<T: Token>(&self, what: &str, token: GLenum) -> Result<Option<T>> {
        (token != gl::DONT_CARE).then(|| self.parse(what, token)).transpose()
    }

    /// # Safety
    /// The callback can be called with `user` for as long as it is set.
    #[gl("DebugMessageCallback", unlisted)]
    pub(crate) unsafe fn debug_message_callback(&mut self, callback: Option<DebugProc>, user: ClientPtr) {
        (self.debug.callback, self.debug.user) = (callback, user.address());
    }

    #[gl("DebugMessageControl", unlisted)]
    pub(crate) fn debug_message_control(
        &mut self,
        source: GLenum,
        kind: GLenum,
        severity: GLenum,
        ids: &[GLuint],
        enabled: bool,
    ) -> Result {
        let origin = self.parse_or_any("source", source)?;
        let kind = self.parse_or_any("type", kind)?;
        match (origin, kind, self.parse_or_any("severity", severity)?) {
            (_, _, severity) if ids.is_empty() => self.debug.filter.set_all(origin, kind, severity, enabled),
            (Some(origin), Some(kind), None) => self.debug.filter.set_ids(origin, kind, ids, enabled)?,
            _ => bail!(INVALID_OPERATION, "ids need one source and one type, and GL_DONT_CARE as the severity"),
        }
        Ok(())
    }

    #[gl("DebugMessageInsert", unlisted)]
    pub(crate) fn debug_message_insert(
        &mut self,
        source: GLenum,
        kind: GLenum,
        id: GLuint,
        severity: GLenum,
        text: InText,
    ) -> Result {
        let key = (self.external_origin(source)?, self.parse("type", kind)?, id);
        let severity = self.parse("severity", severity)?;
        self.send_message(key, severity, read_text(text, self.limits.debug_message_length)?);
        Ok(())
    }

    #[gl("PushDebugGroup", unlisted)]
    pub(crate) fn push_debug_group(&mut self, source: GLenum, id: GLuint, text: InText) -> Result {
        let origin = self.external_origin(source)?;
        let text = read_text(text, self.limits.debug_message_length)?;
        let debug = &mut self.debug;
        let limit = self.limits.debug_group_stack;
        ensure!(debug.groups.len() + 1 < limit, STACK_OVERFLOW, "the stack is full, with {limit} debug groups");
        debug.groups.try_reserve(1)?;
        debug.groups.push(Group { origin, id, text: gl::try_copy(text)?, outer: debug.filter.try_clone()? });
        self.send_message((origin, MessageType::PushGroup, id), Severity::Notification, text);
        Ok(())
    }

    #[gl("PopDebugGroup", unlisted)]
    pub(crate) fn pop_debug_group(&mut self) -> Result {
        let Some(group) = self.debug.groups.pop() else { bail!(STACK_UNDERFLOW, "no debug group was pushed") };
        self.debug.filter = group.outer;
        self.send_message((group.origin, MessageType::PopGroup, group.id), Severity::Notification, &group.text);
        Ok(())
    }

    /// # Safety
    /// `texts` has room for `size` bytes, and each other array for `count` values. Any may be NULL.
    #[gl("GetDebugMessageLog")]
    #[allow(clippy::too_many_arguments, reason = "they are the command's")]
    pub(crate) unsafe fn get_debug_message_log(
        &mut self,
        count: GLuint,
        size: GLsizei,
        sources: ClientPtr,
        kinds: ClientPtr,
        ids: ClientPtr,
        severities: ClientPtr,
        lengths: ClientPtr,
        texts: ClientPtr,
    ) -> Result<GLuint> {
        ensure!(size >= 0 || texts.is_null(), INVALID_VALUE, "bufSize is {size}, but may not be negative");
        let mut fetched = 0;
        let mut used = 0;
        while let Some(Message { key: (origin, kind, id), severity, text }) = self.debug.log.front()
            && fetched < count
            && (texts.is_null() || used + text.len() <= size as usize)
        {
            let fields = [origin.token(), kind.token(), *id, severity.token(), text.len() as GLuint];
            for (array, field) in [sources, kinds, ids, severities, lengths].into_iter().zip(fields) {
                // SAFETY: fewer than `count` have been fetched.
                unsafe { array.offset(fetched as usize * size_of::<GLuint>()).write(&[field]) };
            }
            // SAFETY: the text ends within `size`.
            unsafe { texts.offset(used).write(text) };
            (fetched, used) = (fetched + 1, used + text.len());
            self.debug.log.pop_front();
        }
        Ok(fetched)
    }

    #[gl(get)]
    pub(crate) fn debug_rows(&self, pname: GLenum) -> Option<Value> {
        let DebugState { log, groups, .. } = &self.debug;
        Some(Value::int(match pname {
            gl::DEBUG_LOGGED_MESSAGES => log.len(),
            gl::DEBUG_NEXT_LOGGED_MESSAGE_LENGTH => log.front().map_or(0, |message| message.text.len()),
            gl::DEBUG_GROUP_STACK_DEPTH => groups.len() + 1,
            _ => return None,
        }))
    }
}
