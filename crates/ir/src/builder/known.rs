//! What the builder knows of the contents of variables, so that a load can be answered with a value.

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::shader::{Place, Value};

/// Counts the changes, so that two of them can be put in order. Time zero is the start of the shader.
type Time = u32;

/// What a fact is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Subject {
    Slot(u32),
    /// The variable with this first slot. Its fact has no value, and overrules older facts about its slots.
    Variable(u32),
}

impl Subject {
    fn of(place: Place) -> Self {
        match place.index {
            None => Self::Slot(place.slot(0) as u32),
            Some(_) => Self::Variable(place.variable.first_slot),
        }
    }
}

/// The default is that of a slot that was never touched.
#[derive(Clone, Copy, Default)]
struct Fact {
    since: Time,
    value: Option<Value>,
}

struct Change {
    subject: Subject,
    before: Fact,
    is_store: bool,
}

/// A state that [`KnownSlots::roll_back`] can return to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    changes: usize,
    valid_since: Time,
}

/// What a block stored to.
#[derive(Default)]
pub(super) struct Stored(Vec<Subject>);

#[derive(Default)]
pub(super) struct KnownSlots {
    facts: HashMap<Subject, Fact, FixedState>,
    changes: Vec<Change>,
    now: Time,
    /// Older facts are from before a loop, whose later rounds may find them changed.
    valid_since: Time,
}

impl KnownSlots {
    pub fn is_still_zero(&self, place: Place) -> bool {
        self.valid_fact(place).is_some_and(|fact| fact.since == 0)
    }

    pub fn value_at(&self, place: Place) -> Option<Value> {
        self.valid_fact(place)?.value
    }

    pub fn note_load(&mut self, place: Place, value: Value) {
        self.change(Subject::of(place), Some(value), false);
    }

    pub fn note_store(&mut self, place: Place, value: Value) {
        self.change(Subject::of(place), Some(value), true);
    }

    pub fn forget_place(&mut self, place: Place) {
        self.change(Subject::of(place), None, true);
    }

    /// Forgets everything until the next roll-back.
    pub fn forget_all(&mut self) {
        self.valid_since = self.now + 1;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.changes.len(), valid_since: self.valid_since }
    }

    /// Returns to what was known at the checkpoint, and adds what was stored to since then to `stored`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint, stored: &mut Stored) {
        self.valid_since = checkpoint.valid_since;
        for change in self.changes.drain(checkpoint.changes..).rev() {
            self.facts.insert(change.subject, change.before);
            if change.is_store {
                stored.0.push(change.subject);
            }
        }
    }

    pub fn forget(&mut self, Stored(mut subjects): Stored) {
        subjects.sort_unstable();
        subjects.dedup();
        for subject in subjects {
            self.change(subject, None, true);
        }
    }

    fn valid_fact(&self, place: Place) -> Option<Fact> {
        let fact = self.fact(Subject::of(place));
        let last_indexed_store = self.fact(Subject::Variable(place.variable.first_slot)).since;
        (fact.since >= self.valid_since.max(last_indexed_store)).then_some(fact)
    }

    fn fact(&self, subject: Subject) -> Fact {
        self.facts.get(&subject).copied().unwrap_or_default()
    }

    fn change(&mut self, subject: Subject, value: Option<Value>, is_store: bool) {
        self.now += 1;
        let before = self.facts.insert(subject, Fact { since: self.now, value }).unwrap_or_default();
        self.changes.push(Change { subject, before, is_store });
    }
}
