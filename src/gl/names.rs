//! A name space of objects.
//!
//! Programs nearly always use the small names that we generate, so those index a vector. A program may also pick any
//! name, and the large ones go in a hash table.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

use super::prelude::{Context, GLuint, Result, ensure};
use image::OutOfMemory;

/// Names below this index the vector.
const DENSE: GLuint = 1 << 14;

enum NameUse<T> {
    Free,
    Reserved,
    Object(T),
}

pub(crate) struct Names<T> {
    dense: Vec<NameUse<T>>,
    sparse: HashMap<GLuint, NameUse<T>, BuildHasherDefault<DefaultHasher>>,
    /// Where the search for a free name starts. Names are not reused until it wraps, so stale ones stay invalid.
    next: GLuint,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { dense: Vec::new(), sparse: HashMap::default(), next: 1 }
    }
}

impl<T> Names<T> {
    #[inline]
    fn slot(&self, name: GLuint) -> Option<&NameUse<T>> {
        if name < DENSE { self.dense.get(name as usize) } else { self.sparse.get(&name) }
    }

    fn set(&mut self, name: GLuint, slot: NameUse<T>) -> Result {
        if name < DENSE {
            let length = self.dense.len().max(name as usize + 1);
            self.dense.try_reserve(length - self.dense.len())?;
            self.dense.resize_with(length, || NameUse::Free);
            self.dense[name as usize] = slot;
        } else {
            self.sparse.try_reserve(1)?;
            self.sparse.insert(name, slot);
        }
        Ok(())
    }

    /// Reserves a name for each element, or none at all.
    pub fn generate(&mut self, names: &mut [GLuint]) -> Result {
        let first = self.generate_range(names.len())?;
        names.iter_mut().enumerate().for_each(|(index, name)| *name = first + index as GLuint);
        Ok(())
    }

    /// Reserves consecutive names and returns the first.
    pub fn generate_range(&mut self, count: usize) -> Result<GLuint> {
        /// More names than any program uses at once; reserving them would take gigabytes and seconds.
        const MOST: usize = 1 << 22;
        ensure!(count <= MOST, OUT_OF_MEMORY, "{count} names were asked for, but one call makes at most {MOST}");
        let count = count as GLuint;
        let first = self.free_range(self.next, count).or_else(|| self.free_range(1, count)).ok_or(OutOfMemory)?;
        let end = first + count;
        self.dense.try_reserve((end.min(DENSE) as usize).saturating_sub(self.dense.len()))?;
        self.sparse.try_reserve(end.saturating_sub(first.max(DENSE)) as usize)?;
        (first..end).try_for_each(|name| self.set(name, NameUse::Reserved))?;
        self.next = end;
        Ok(first)
    }

    fn free_range(&self, mut first: GLuint, count: GLuint) -> Option<GLuint> {
        while let Some(taken) = (first..first.checked_add(count)?).find(|&name| self.is_reserved(name)) {
            first = taken + 1;
        }
        Some(first)
    }

    /// Whether the name was generated or has an object.
    pub fn is_reserved(&self, name: GLuint) -> bool {
        !matches!(self.slot(name), None | Some(NameUse::Free))
    }

    #[inline]
    pub fn get(&self, name: GLuint) -> Option<&T> {
        if let NameUse::Object(object) = self.slot(name)? { Some(object) } else { None }
    }

    pub fn get_mut(&mut self, name: GLuint) -> Option<&mut T> {
        let slot = if name < DENSE { self.dense.get_mut(name as usize) } else { self.sparse.get_mut(&name) };
        if let NameUse::Object(object) = slot? { Some(object) } else { None }
    }

    pub fn insert(&mut self, name: GLuint, object: T) -> Result {
        self.set(name, NameUse::Object(object))
    }

    /// Frees the name, with or without an object.
    pub fn remove(&mut self, name: GLuint) -> Option<T> {
        let slot = match self.dense.get_mut(name as usize) {
            Some(slot) => std::mem::replace(slot, NameUse::Free),
            None => self.sparse.remove(&name)?,
        };
        if let NameUse::Object(object) = slot { Some(object) } else { None }
    }

    /// Frees a range of names, in a time that is bounded by the table and not by the range.
    pub fn remove_range(&mut self, names: std::ops::RangeInclusive<GLuint>) {
        let (first, last) = (*names.start() as usize, *names.end() as usize);
        self.dense.iter_mut().take(last + 1).skip(first).for_each(|slot| *slot = NameUse::Free);
        if last - first < self.sparse.len() {
            names.for_each(|name| drop(self.sparse.remove(&name)));
        } else {
            self.sparse.retain(|name, _| !names.contains(name));
        }
    }
}

impl Context {
    /// The core profile makes objects only for the names that `glGen*` has returned (E.2.2 of OpenGL 3.3).
    pub(crate) fn check_generated<T>(&self, names: &Names<T>, name: GLuint) -> Result {
        let is_allowed = !self.is_core() || names.is_reserved(name);
        ensure!(is_allowed, INVALID_OPERATION, "the name {name} has not been generated, as the core profile requires");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_names_skip_chosen_ones_and_cross_into_the_hash_table() {
        let mut names = Names::default();
        names.insert(3, 'a').unwrap();
        assert_eq!(names.generate_range(DENSE as usize).unwrap(), 4);
        assert!(names.is_reserved(DENSE + 3) && !names.is_reserved(DENSE + 4) && !names.is_reserved(1));
        names.insert(DENSE + 1, 'b').unwrap();
        assert_eq!([3, 4, DENSE + 1].map(|name| names.get(name)), [Some(&'a'), None, Some(&'b')]);
        names.remove_range(4..=GLuint::MAX);
        assert_eq!((names.remove(3), names.remove(DENSE + 1)), (Some('a'), None));
    }

    #[test]
    fn the_search_wraps_to_freed_names() {
        let mut names = Names::<()> { next: GLuint::MAX - 1, ..Names::default() };
        assert_eq!(names.generate_range(2).unwrap(), 1);
    }
}
