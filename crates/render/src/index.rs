//! Indexing without a bounds check, for inner loops.

/// An index that the caller knows to be less than `len`, which is a constant power of two.
///
/// The mask lets the compiler drop its bounds check. Tests run with the assertion, so an index that would wrap around
/// fails one.
#[inline(always)]
#[track_caller]
pub fn masked(index: usize, len: usize) -> usize {
    debug_assert!(len.is_power_of_two() && index < len, "an index is out of range");
    index & (len - 1)
}
