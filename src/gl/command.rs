//! The numbers and names of the entry points.

use super::Requirement;

include!(concat!(env!("OUT_DIR"), "/command_names.rs"));

/// An entry point, as errors and the choice of version and extensions see it.
///
/// It holds no pointer, since the loader would have to relocate one for each entry point.
#[derive(Clone, Copy)]
pub struct Command {
    /// Its place among the entry points, in the order of their names.
    pub number: u16,
    pub requirement: Requirement,
}

impl Command {
    pub fn name(self) -> &'static str {
        name_in(NAME_RANGES[usize::from(self.number)])
    }

    /// The number of the entry point that has this name.
    pub fn number_of(name: &[u8]) -> Option<usize> {
        NAME_RANGES.binary_search_by_key(&name, |&range| name_in(range).as_bytes()).ok()
    }
}

fn name_in((start, end): (u16, u16)) -> &'static str {
    &NAMES[start.into()..end.into()]
}
