//! The library's own messages, for debug output and for standard error under `SOFTGL_DEBUG`.
//!
//! They are written on the stack, since one of them says that memory has run out.

use std::fmt::{self, Write as _};

use arrayvec::ArrayString;

use super::{Deferred, MessageSource, MessageType, Severity};
use crate::gl::prelude::{Context, Error, GLuint, Name};

/// One line of text. Control characters are escaped, as labels are the program's, and what does not fit is left out.
#[derive(Default)]
struct Line(ArrayString<2048>);

impl Line {
    fn new(text: fmt::Arguments) -> Self {
        let mut line = Self::default();
        line.write_fmt(text).ok();
        line
    }
}

impl fmt::Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character.is_control() {
            true => write!(self.0, "{}", character.escape_default()),
            false => self.0.write_char(character),
        })
    }
}

/// Displays bytes from the program, which need not be UTF-8.
struct Text<'a>(&'a [u8]);

impl fmt::Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0
            .utf8_chunks()
            .try_for_each(|chunk| write!(formatter, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
    }
}

/// A single write keeps the lines of different threads apart.
fn print(text: fmt::Arguments) {
    let Line(mut line) = Line::new(format_args!("softgl: {text}"));
    if line.is_full() {
        line.pop();
    }
    line.push('\n');
    system::write_error(line.as_bytes());
}

impl Context {
    fn announce(&mut self, kind: MessageType, id: GLuint, severity: Severity, text: fmt::Arguments) {
        if self.settings.debug.errors || self.settings.debug.trap {
            match self.debug.groups.last() {
                Some(group) => print(format_args!("{text} (in debug group \"{}\")", Text(&group.text))),
                None => print(text),
            }
        }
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
        self.debug.errors += 1;
        if self.settings.debug.trap && self.debug.errors == 1 {
            self.debug.defer(Deferred::Trap);
        }
    }

    /// Tells of something that is allowed but can hardly be meant, such as drawing with an incomplete texture.
    pub(crate) fn debug_warning(&mut self, text: fmt::Arguments) {
        self.announce(MessageType::Other, 1, Severity::Medium, text);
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
            print(format_args!("{heading}:"));
            log.lines().for_each(|line| print(format_args!("  {line}")));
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
            print(format_args!(
                "summary of a context: errors {errors}, draws {}, fragments {}, probes {}",
                totals.draws, totals.fragments, totals.probes
            ));
        }
    }
}
