//! Names as the user sees them.

use std::ffi::OsStr;
use std::fmt::Write as _;

use crate::say;

/// A name with escapes for the bytes that a terminal would obey or could not show.
pub fn shown(name: impl AsRef<OsStr>) -> String {
    let mut text = String::new();
    for chunk in name.as_ref().as_encoded_bytes().utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter {
                '\'' | '"' => text.push(letter),
                _ => text.extend(letter.escape_debug()),
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02X}"));
    }
    text
}

/// As in "1 frame" and "2 frames".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Prints the first lines of a list that may have one for each frame of a film.
pub fn say_some(mut lines: impl Iterator<Item = String>) {
    const MOST_LINES: usize = 20;
    lines.by_ref().take(MOST_LINES).for_each(|line| say(&line));
    let left = lines.count();
    if left > 0 {
        say(&format!("and {left} more"));
    }
}
