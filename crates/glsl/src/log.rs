//! The information log of a compilation.

use std::fmt::{self, Write};

use crate::bounds::{MAX_MESSAGES, MAX_NESTING};
use crate::source::{Position, Source};

/// The most bytes of a source line that a message shows on either side of the caret.
const CONTEXT_BYTES: usize = 100;

/// The most bytes of a message, which may quote a name of any length.
const MESSAGE_BYTES: usize = 2000;

/// Adds an error to a [`Log`]: `error!(log, position, "format", arguments)`.
macro_rules! error {
    ($log:expr, $position:expr, $($format:tt)+) => {
        $log.add($crate::log::Severity::Error, $position, format_args!($($format)+))
    };
}

/// Adds a warning to a [`Log`].
macro_rules! warning {
    ($log:expr, $position:expr, $($format:tt)+) => {
        $log.add($crate::log::Severity::Warning, $position, format_args!($($format)+))
    };
}

pub(crate) use {error, warning};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

struct Message {
    severity: Severity,
    position: Position,
    text: String,
}

#[derive(Default)]
pub(crate) struct Log {
    messages: Vec<Message>,
    errors: usize,
    warnings: usize,
    is_closed: bool,
}

impl Log {
    #[cold]
    pub fn add(&mut self, severity: Severity, position: Position, text: fmt::Arguments) {
        let count = match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        if self.is_closed || *count == MAX_MESSAGES {
            return;
        }
        *count += 1;
        self.messages.push(Message { severity, position, text: shortened(text) });
        self.is_closed = self.errors == MAX_MESSAGES;
    }

    /// Reports that a limit is passed, which ends the compilation.
    #[cold]
    pub fn fatal(&mut self, position: Position, text: fmt::Arguments) {
        self.add(Severity::Error, position, text);
        self.is_closed = true;
    }

    #[cold]
    pub fn too_deep(&mut self, position: Position) {
        self.fatal(position, format_args!("the nesting here is deeper than the limit of {MAX_NESTING} levels"));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether the log takes no more messages, so that work should stop.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The messages in the order of the source, each with its line and a caret.
    pub fn print(mut self, source: &Source) -> String {
        self.messages.sort_by_key(|message| message.position);
        let mut output = String::new();
        for message in &self.messages {
            message.print(source, &mut output).expect("writing to a string succeeds");
        }
        if self.errors == MAX_MESSAGES {
            output += &format!("error: stopped at the limit of {MAX_MESSAGES} errors\n");
        }
        output
    }
}

impl Message {
    fn print(&self, source: &Source, output: &mut String) -> fmt::Result {
        let number = source.line_number(self.position);
        let (line, column) = source.line_around(self.position);
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        writeln!(output, "{}:{}({}): {severity}: {}", number.string, number.line, column + 1, self.text)?;

        let start = column.saturating_sub(CONTEXT_BYTES);
        let end = line.len().min(column + CONTEXT_BYTES);
        let before = format!("{}{}", if start > 0 { "..." } else { "" }, printable(&line[start..column]));
        let indent: String = before.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
        let after = printable(&line[column..end]);
        writeln!(output, "{before}{after}{}\n{indent}^", if end < line.len() { "..." } else { "" })
    }
}

/// Source text as ASCII, so that a program can decode the log whatever encoding it assumes.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let is_plain = |character: char| character == '\t' || character == ' ' || character.is_ascii_graphic();
    String::from_utf8_lossy(bytes).chars().map(|character| if is_plain(character) { character } else { '?' }).collect()
}

pub(crate) fn shortened(text: fmt::Arguments) -> String {
    let mut text = text.to_string();
    if text.len() > MESSAGE_BYTES {
        let cut = text.floor_char_boundary(MESSAGE_BYTES / 2)..text.floor_char_boundary(text.len() - MESSAGE_BYTES / 2);
        text.replace_range(cut, "...");
        text.shrink_to_fit();
    }
    text
}
