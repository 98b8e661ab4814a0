//! The library's own messages, for debug output and for standard error under `SOFTGL_DEBUG`.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use super::print::{Line, Printer, Text, print};
use super::{Deferred, MessageSource, MessageType, Severity};
use crate::gl::prelude::{Context, Error, GLuint, Name};
use crate::settings::{DebugSettings, Settings};

/// Tells of a command on a thread that has no context, if `SOFTGL_DEBUG` is on.
#[cold]
pub(crate) fn explain_no_context(command: &str) {
    // A program may make many such calls, so once the setting has been found off it is not read again.
    static IS_OFF: AtomicBool = AtomicBool::new(false);
    // Bindings such as PyOpenGL ask for errors after every call, even those that make a context.
    if IS_OFF.load(Ordering::Relaxed) || command == "glGetError" {
        return;
    }
    if Settings::from_environment(drop).debug == DebugSettings::default() {
        return IS_OFF.store(true, Ordering::Relaxed);
    }
    Printer::print_for_process(format_args!("{command} does nothing, as the calling thread has no current context"));
}

impl Context {
    fn announce(&mut self, kind: MessageType, id: GLuint, severity: Severity, text: fmt::Arguments) {
        if self.settings.debug.errors || self.settings.debug.trap {
            let printer = &mut self.debug.printer;
            match self.debug.groups.last() {
                Some(group) => printer.print(format_args!("{text} (in debug group \"{}\")", Text(&group.text))),
                None => printer.print(text),
            }
        }
        self.send_line(kind, id, severity, text);
    }

    fn send_line(&mut self, kind: MessageType, id: GLuint, severity: Severity, text: fmt::Arguments) {
        let key = (MessageSource::Api, kind, id);
        if self.wants_message(key, severity) {
            self.send_message(key, severity, Line::new(text).0.as_bytes());
        }
    }

    /// The message's id is the error's code.
    pub(crate) fn debug_error(&mut self, command: &str, error: &Error) {
        let code = error.code();
        let explanation = error.explanation();
        self.announce(
            MessageType::Error,
            code,
            Severity::High,
            format_args!("{} in {command}: {explanation}", Name(code)),
        );
        self.note_error(command, error);
        self.debug.errors += 1;
        if self.settings.debug.trap && self.debug.errors == 1 {
            self.debug.defer(Deferred::Trap);
        }
    }

    /// Tells of something that is allowed but can hardly be meant, such as drawing with an incomplete texture.
    pub(crate) fn debug_warning(&mut self, text: fmt::Arguments) {
        self.announce(MessageType::Other, 1, Severity::Medium, text);
    }

    /// As [`Self::debug_warning`], where the diagnosis has a better line for standard error.
    pub(crate) fn debug_warning_unprinted(&mut self, text: fmt::Arguments) {
        self.send_line(MessageType::Other, 1, Severity::Medium, text);
    }

    /// Tells of a draw whose result the specification leaves undefined.
    pub(crate) fn debug_undefined(&mut self, text: fmt::Arguments) {
        self.announce(MessageType::Undefined, 1, Severity::High, text);
    }

    /// Tells why a shader or a program cannot be used.
    pub(crate) fn debug_compiler_failure(&mut self, heading: fmt::Arguments, log: &str) {
        if self.settings.debug.errors || self.settings.debug.trap {
            // The lock is reentrant, and keeps the lines of one log together.
            let _lines = std::io::stderr().lock();
            let Line(first) = Line::new(heading);
            if self.debug.printer.print_as((first.as_str(), log), format_args!("{heading}:")) {
                log.lines().for_each(|line| print(format_args!("  {line}")));
            }
        }
        self.send_log(MessageType::Error, Severity::High, heading, log);
    }

    /// Passes on the log of a shader or a program that can be used, unless it is empty.
    pub(crate) fn debug_compiler_warnings(&mut self, heading: fmt::Arguments, log: &str) {
        if !log.is_empty() {
            self.send_log(MessageType::Other, Severity::Medium, heading, log);
        }
    }

    fn send_log(&mut self, kind: MessageType, severity: Severity, heading: fmt::Arguments, log: &str) {
        let key = (MessageSource::ShaderCompiler, kind, 1);
        if self.wants_message(key, severity) {
            self.send_message(key, severity, format!("{heading}:\n{}", log.trim_end()).as_bytes());
        }
    }

    /// Prints the summary, if one was asked for and has not been printed.
    pub(crate) fn summarize(&mut self) {
        if std::mem::take(&mut self.settings.debug.summary) {
            self.draw_pending();
            self.renderer.flush();
            self.notice_loop_limit();
            let errors = self.debug.errors;
            let totals = self.renderer.statistics();
            let Some(stages) = self.diagnosis.as_mut().map(|diagnosis| diagnosis.finish()) else { return };
            print(format_args!(
                "summary of a context: errors {errors}, draws {}, fragments {}, probes {}{stages}",
                totals.draws, totals.fragments, totals.probes
            ));
        }
    }
}
