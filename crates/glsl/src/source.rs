//! The text of a shader, and the way from a place in it to a line and column (GLSL 1.20, sections 3.1 and 3.2).

use std::cell::RefCell;
use std::ops::Range;

/// The offset in [`Source::text`] of a token's first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position(pub u32);

/// A line as messages and macros number it.
#[derive(Clone, Copy)]
pub(crate) struct LineNumber {
    pub string: u32,
    pub line: u32,
}

/// A backslash and line break that were taken out of the text.
struct Splice {
    at: Position,
    /// The bytes taken out up to here.
    removed: usize,
}

/// The effect of a `#line` directive.
#[derive(Clone, Copy)]
struct Renumbering {
    /// The index of the first line that it applies to.
    from_line: usize,
    first: LineNumber,
}

pub(crate) struct Source {
    /// The strings as given, joined.
    original: Vec<u8>,
    /// The same without line continuations, if there are any.
    spliced: Vec<u8>,
    splices: Vec<Splice>,
    /// Where each string but the first begins in `original`.
    string_starts: Vec<usize>,
    /// Where each line begins in `original`.
    line_starts: Vec<u32>,
    renumberings: RefCell<Vec<Renumbering>>,
}

/// The length of the line break that `text` begins with: CR, LF, or both in either order.
pub(crate) fn line_break(text: &[u8]) -> Option<usize> {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => Some(2),
        [b'\r' | b'\n', ..] => Some(1),
        _ => None,
    }
}

impl Source {
    pub fn new(strings: &[&[u8]]) -> Self {
        let mut original = Vec::with_capacity(strings.iter().map(|string| string.len()).sum());
        let mut string_starts = Vec::new();
        for (index, string) in strings.iter().enumerate() {
            if index > 0 {
                string_starts.push(original.len());
            }
            // Programs often give a length that counts the final NUL.
            let length = string.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            original.extend_from_slice(&string[..length]);
        }
        let (spliced, splices) = splice(&original);
        let line_starts = line_starts(&original);
        Self { original, spliced, splices, string_starts, line_starts, renumberings: RefCell::default() }
    }

    /// A text in which a backslash means nothing, so that positions are its own offsets.
    pub fn verbatim(text: &[u8]) -> Self {
        Self {
            original: text.to_vec(),
            spliced: Vec::new(),
            splices: Vec::new(),
            string_starts: Vec::new(),
            line_starts: line_starts(text),
            renumberings: RefCell::default(),
        }
    }

    /// The text to read tokens from.
    pub fn text(&self) -> &[u8] {
        if self.splices.is_empty() { &self.original } else { &self.spliced }
    }

    fn original_offset(&self, position: Position) -> usize {
        let passed = self.splices.partition_point(|splice| splice.at <= position);
        position.0 as usize + self.splices[..passed].last().map_or(0, |splice| splice.removed)
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset) - 1
    }

    fn renumbering(&self, line_index: usize) -> Renumbering {
        let all = self.renumberings.borrow();
        let passed = all.partition_point(|renumbering| renumbering.from_line <= line_index);
        let initial = Renumbering { from_line: 0, first: LineNumber { string: 0, line: 1 } };
        all[..passed].last().copied().unwrap_or(initial)
    }

    /// Gives the number `first` to the line after the one that holds `position`.
    pub fn renumber_after(&self, position: Position, first: LineNumber) {
        let from_line = self.line_index(self.original_offset(position)) + 1;
        self.renumberings.borrow_mut().push(Renumbering { from_line, first });
    }

    /// The number of a line in messages, where the strings count as one.
    pub fn line_number(&self, position: Position) -> LineNumber {
        let index = self.line_index(self.original_offset(position));
        let Renumbering { from_line, first } = self.renumbering(index);
        LineNumber { line: first.line.wrapping_add((index - from_line) as u32), ..first }
    }

    /// The values of `__FILE__` and `__LINE__`, which count the strings and begin again in each (section 3.3).
    pub fn line_number_in_string(&self, position: Position) -> LineNumber {
        let offset = self.original_offset(position);
        let index = self.line_index(offset);
        let Renumbering { from_line, first } = self.renumbering(index);
        let strings_up_to = |offset: usize| self.string_starts.partition_point(|&start| start <= offset);
        let before = if from_line == 0 { 0 } else { strings_up_to(self.line_starts[from_line] as usize) };
        match &self.string_starts[before..strings_up_to(offset)] {
            [] => self.line_number(position),
            begun @ [.., last] => LineNumber {
                string: first.string.wrapping_add(begun.len() as u32),
                line: (index - self.line_index(*last)) as u32 + 1,
            },
        }
    }

    /// The line that holds `position`, without its line break, and the offset of `position` in it.
    pub fn line_around(&self, position: Position) -> (&[u8], usize) {
        let offset = self.original_offset(position);
        let Range { start, end } = self.line_range(self.line_index(offset));
        (&self.original[start..end], offset.min(end) - start)
    }

    fn line_range(&self, index: usize) -> Range<usize> {
        let start = self.line_starts[index] as usize;
        let mut end = self.line_starts.get(index + 1).map_or(self.original.len(), |&next| next as usize);
        while end > start && matches!(self.original[end - 1], b'\r' | b'\n') {
            end -= 1;
        }
        start..end
    }
}

fn line_starts(text: &[u8]) -> Vec<u32> {
    let mut starts = vec![0];
    let mut offset = 0;
    while let Some(found) = text[offset..].iter().position(|byte| matches!(byte, b'\r' | b'\n')) {
        offset += found;
        offset += line_break(&text[offset..]).expect("a line break was found here");
        starts.push(offset as u32);
    }
    starts
}

/// Joins each line that ends in a backslash to the next. GLSL has this only from 4.20, but drivers allow it everywhere.
fn splice(text: &[u8]) -> (Vec<u8>, Vec<Splice>) {
    let mut spliced = Vec::new();
    let mut splices = Vec::new();
    if !text.contains(&b'\\') {
        return (spliced, splices);
    }
    let mut offset = 0;
    while let Some(&byte) = text.get(offset) {
        offset += 1;
        if byte == b'\\'
            && let Some(length) = line_break(&text[offset..])
        {
            offset += length;
            splices.push(Splice { at: Position(spliced.len() as u32), removed: offset - spliced.len() });
        } else {
            spliced.push(byte);
        }
    }
    (spliced, splices)
}
