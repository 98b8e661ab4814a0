//! Lines for standard error. A repeated one is printed once, and again with its count at the end.
//!
//! They are written on the stack, since one of them says that memory has run out.

use std::fmt::{self, Write as _};
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use arrayvec::ArrayString;
use system::ProcessMutex;

/// Beyond this many different messages, new ones are printed each time.
const MOST_REMEMBERED: usize = 4096;

/// One line of text. Control characters are escaped, as labels are the program's, and what does not fit is left out.
#[derive(Default)]
pub(super) struct Line(pub ArrayString<2048>);

impl Line {
    pub fn new(text: fmt::Arguments) -> Self {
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
pub(super) struct Text<'a>(pub &'a [u8]);

impl fmt::Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0
            .utf8_chunks()
            .try_for_each(|chunk| write!(formatter, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
    }
}

/// A single write keeps the lines of different threads apart.
pub(super) fn print(text: fmt::Arguments) {
    let Line(mut line) = Line::new(format_args!("softgl: {text}"));
    if line.is_full() {
        line.pop();
    }
    line.push('\n');
    system::write_error(line.as_bytes());
}

struct Printed {
    printer: u64,
    key: u64,
    count: u64,
    /// The child of a `fork` leaves the count to its parent.
    process: u32,
    text: String,
}

/// The list is the process's, so that the counts of contexts that are never destroyed are printed too.
static PRINTED: ProcessMutex<Vec<Printed>> = ProcessMutex::new(Vec::new());

/// Prints each message once. The counts follow when it is dropped, or else when the process exits.
#[derive(Default)]
pub(super) struct Printer {
    /// It gets one with its first message.
    number: Option<u64>,
}

impl Printer {
    /// For messages that belong to no context.
    pub fn print_for_process(text: fmt::Arguments) {
        let Line(line) = Line::new(text);
        print_first(0, hash(line.as_str()), &line);
    }

    pub fn print(&mut self, text: fmt::Arguments) {
        let Line(line) = Line::new(text);
        self.print_as(line.as_str(), format_args!("{line}"));
    }

    /// Messages with the same `key` count as one. Returns whether this is the first.
    pub fn print_as(&mut self, key: impl Hash, text: fmt::Arguments) -> bool {
        static PRINTERS: AtomicU64 = AtomicU64::new(1);
        let number = *self.number.get_or_insert_with(|| PRINTERS.fetch_add(1, Ordering::Relaxed));
        print_first(number, hash(key), &Line::new(text).0)
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        if let Some(number) = self.number {
            print_counts(&|printed| printed.printer == number);
        }
    }
}

fn hash(key: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(key)
}

fn print_first(printer: u64, key: u64, line: &str) -> bool {
    print_counts_at_exit();
    let mut all = PRINTED.lock();
    if let Some(earlier) = all.iter_mut().find(|earlier| earlier.key == key && earlier.printer == printer) {
        earlier.count += 1;
        return false;
    }
    let mut text = String::new();
    if all.len() < MOST_REMEMBERED && all.try_reserve(1).is_ok() && text.try_reserve_exact(line.len()).is_ok() {
        text.push_str(line);
        all.push(Printed { printer, key, count: 1, process: std::process::id(), text });
    }
    drop(all);
    print(format_args!("{line}"));
    true
}

/// Forgets the messages that have ended.
fn print_counts(has_ended: &dyn Fn(&Printed) -> bool) {
    let process = std::process::id();
    for printed in PRINTED.lock().extract_if(.., |printed| has_ended(printed)) {
        if printed.count > 1 && printed.process == process {
            print(format_args!("{} times in all: {}", printed.count, printed.text));
        }
    }
}

/// Handlers run in reverse order, so one that still has something to say must be registered after this call.
pub(super) fn print_counts_at_exit() {
    extern "C" fn at_exit() {
        print_counts(&|_| true);
    }
    static IS_REGISTERED: AtomicBool = AtomicBool::new(false);
    if !IS_REGISTERED.swap(true, Ordering::Relaxed) {
        system::stay_loaded();
        // SAFETY: the library is never unloaded, so the handler stays valid.
        unsafe { libc::atexit(at_exit) };
    }
}
