//! The vertices of `glBegin` and `glEnd` that have not been drawn yet.
//!
//! They are interleaved in one buffer that is kept from draw to draw. It holds only the attributes that differ among
//! them; the others are drawn as current values. Everything unusual (a full buffer, an attribute that starts to vary,
//! a vertex outside `glBegin`) sets `limit` to zero, so that `glVertex` has a single test to make.

use std::collections::TryReserveError;

use super::{AttributeSet, Interleaving, Vector, identical};
use render::pipeline::Attributes;

/// The buffer's first size, in vectors.
const FIRST_SIZE: usize = 256;
/// A buffer of more vectors than this is freed once its primitive is drawn.
const LARGEST_KEPT: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Immediate {
    buffer: Vec<Vector>,
    /// The vectors of `buffer` that are in use.
    used: usize,
    /// [`Self::try_push`] fills `buffer` up to here.
    limit: usize,
    interleaving: Interleaving,
    /// The attributes whose current value is that of every vertex so far.
    uniform: AttributeSet,
    /// The attributes that were uniform until after the last vertex, with the value they had then in `former`. They
    /// join the interleaving only if another vertex comes.
    changed: AttributeSet,
    former: Attributes,
    /// The vertices before which the primitive restarts, where that cannot simply end the draw.
    restarts: Vec<usize>,
}

impl Immediate {
    pub(super) fn vertices(&self) -> &[Vector] {
        &self.buffer[..self.used]
    }

    pub(super) fn interleaving(&self) -> &Interleaving {
        &self.interleaving
    }

    pub(super) fn count(&self) -> usize {
        self.used / self.interleaving.stride()
    }

    pub(super) fn restarts(&self) -> &[usize] {
        &self.restarts
    }

    /// Has the next vertex start the primitive anew.
    pub(super) fn restart(&mut self) -> Result<(), TryReserveError> {
        let next = self.count();
        self.restarts.try_reserve(1)?;
        self.restarts.push(next);
        Ok(())
    }

    /// Must be told before a current value changes.
    #[inline(always)]
    pub(super) fn note_change(&mut self, attribute: usize, current: &Attributes, new: Vector) {
        if self.uniform.contains(attribute) && !identical(current[attribute], new) {
            self.former[attribute] = current[attribute];
            self.uniform.set(attribute, false);
            self.changed.set(attribute, true);
            self.limit = 0;
        }
    }

    /// Adds a vertex, unless [`Self::make_room`] is needed first.
    #[inline(always)]
    pub(super) fn try_push(&mut self, position: Vector, current: &Attributes) -> bool {
        let end = self.used + self.interleaving.stride();
        if end > self.limit {
            return false;
        }
        let Some([first, others @ ..]) = self.buffer.get_mut(self.used..end) else { return false };
        *first = position;
        for (value, attribute) in others.iter_mut().zip(self.interleaving.attributes().skip(1)) {
            *value = current[attribute];
        }
        self.used = end;
        true
    }

    /// Makes [`Self::try_push`] fail until the next [`Self::make_room`].
    pub(super) fn pause(&mut self) {
        self.limit = 0;
    }

    /// Makes the next [`Self::try_push`] succeed.
    pub(super) fn make_room(&mut self, current: &Attributes) -> Result<(), TryReserveError> {
        if self.used == 0 {
            self.interleaving = Interleaving::default();
            self.uniform = AttributeSet::ALL;
            self.changed = AttributeSet::EMPTY;
        }
        for attribute in self.changed.iter() {
            if identical(self.former[attribute], current[attribute]) {
                self.uniform.set(attribute, true);
            } else {
                self.widen(attribute)?;
            }
            self.changed.set(attribute, false);
        }
        self.grow_to(self.used + self.interleaving.stride())?;
        self.limit = self.buffer.len();
        Ok(())
    }

    fn grow_to(&mut self, size: usize) -> Result<(), TryReserveError> {
        if size > self.buffer.len() {
            let size = size.next_power_of_two().max(FIRST_SIZE);
            self.buffer.try_reserve_exact(size - self.buffer.len())?;
            self.buffer.resize(size, Vector::default());
        }
        Ok(())
    }

    /// Appends an attribute's former value to every vertex.
    fn widen(&mut self, attribute: usize) -> Result<(), TryReserveError> {
        let count = self.count();
        let stride = self.interleaving.stride();
        self.grow_to(self.used + count)?;
        for vertex in (0..count).rev() {
            let from = vertex * stride;
            let to = vertex * (stride + 1);
            if vertex > 0 {
                self.buffer.copy_within(from..from + stride, to);
            }
            self.buffer[to + stride] = self.former[attribute];
        }
        self.used += count;
        self.interleaving.push(attribute);
        Ok(())
    }

    /// Exchanges the current values that changed after the last vertex with those that the vertices have.
    pub(super) fn swap_changed(&mut self, current: &mut Attributes) {
        for attribute in self.changed.iter() {
            std::mem::swap(&mut self.former[attribute], &mut current[attribute]);
        }
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.used = count * self.interleaving.stride();
    }

    pub(super) fn remove_first(&mut self, count: usize) {
        let removed = count * self.interleaving.stride();
        self.buffer.copy_within(removed..self.used, 0);
        self.used -= removed;
    }

    pub(super) fn clear(&mut self) {
        self.used = 0;
        self.limit = 0;
        self.restarts.clear();
        self.uniform = AttributeSet::EMPTY;
        self.changed = AttributeSet::EMPTY;
        if self.buffer.len() > LARGEST_KEPT {
            self.buffer = Vec::new();
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use render::pipeline::attribute;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        /// Attribute 0 stands for a vertex.
        #[test]
        fn each_vertex_keeps_the_values_that_were_current(steps in prop::collection::vec((0..5usize, 0..3u8), 0..400)) {
            let mut immediate = Immediate::default();
            let mut current = Attributes::default();
            let mut expected = Vec::new();
            for (attribute, value) in steps {
                let value = [f32::from(value); 4];
                if attribute != attribute::POSITION {
                    immediate.note_change(attribute, &current, value);
                    current[attribute] = value;
                    continue;
                }
                if !immediate.try_push(value, &current) {
                    immediate.make_room(&current).unwrap();
                    prop_assert!(immediate.try_push(value, &current));
                }
                let mut vertex = current;
                vertex[attribute::POSITION] = value;
                expected.push(vertex);
            }
            immediate.swap_changed(&mut current);
            let unpack = |values: &[Vector]| {
                let mut vertex = current;
                immediate.interleaving().attributes().zip(values).for_each(|(attribute, value)| vertex[attribute] = *value);
                vertex
            };
            let stored: Vec<_> = immediate.vertices().chunks(immediate.interleaving().stride()).map(unpack).collect();
            prop_assert_eq!(stored, expected);
        }
    }
}
