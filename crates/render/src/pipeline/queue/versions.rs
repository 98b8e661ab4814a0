//! A group of state, which is saved once for all the commands that use the same value.

use std::ops::Index;

use crate::pipeline::memory::try_push;
use image::OutOfMemory;

/// The number under which a value is kept in its [`Versions`].
pub type Version = u16;

/// The current value of a group of state, and the values that queued commands use.
#[derive(Default)]
pub struct Versions<T> {
    current: T,
    saved: Vec<T>,
    /// Whether the last saved value is the current one.
    is_saved: bool,
}

impl<T: Clone> Versions<T> {
    #[inline(always)]
    pub fn current(&self) -> &T {
        &self.current
    }

    pub fn replace(&mut self, value: T) {
        self.current = value;
        self.is_saved = false;
    }

    /// Returns whether the value is new.
    #[inline]
    pub fn set(&mut self, value: &T) -> bool
    where
        T: PartialEq,
    {
        let changed = self.current != *value;
        if changed {
            self.replace(value.clone());
        }
        changed
    }

    /// Keeps the current value for a command. `bytes` grows by the memory that this takes.
    #[inline]
    pub(super) fn save(&mut self, bytes: &mut usize) -> Result<Version, OutOfMemory> {
        if !self.is_saved {
            try_push(&mut self.saved, self.current.clone())?;
            self.is_saved = true;
            *bytes += size_of::<T>();
        }
        Ok(last_number(&self.saved))
    }

    /// Forgets the saved values.
    pub(super) fn reset(&mut self) {
        self.saved.clear();
        self.is_saved = false;
    }
}

impl<T> Index<Version> for Versions<T> {
    type Output = T;

    fn index(&self, version: Version) -> &T {
        &self.saved[usize::from(version)]
    }
}

/// The number of the last item in one of the queue's lists.
#[inline(always)]
pub fn last_number<T>(items: &[T]) -> u16 {
    u16::try_from(items.len() - 1).expect("a crowded queue is flushed before its numbers run out")
}
