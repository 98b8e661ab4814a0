//! Lists that report a failed allocation, where those of `std` would abort the host.

use bytemuck::Zeroable;

use image::OutOfMemory;
use system::Zeroed;

#[inline(always)]
pub fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    if items.len() == items.capacity() {
        items.try_reserve(1)?;
    }
    items.push(item);
    Ok(())
}

#[inline]
pub fn try_extend<T: Clone>(items: &mut Vec<T>, more: &[T]) -> Result<(), OutOfMemory> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

pub fn try_collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut collected = Vec::new();
    items.into_iter().try_for_each(|item| try_push(&mut collected, item))?;
    Ok(collected)
}

/// Makes working space at least `len` long. It never shrinks, so a steady frame neither allocates nor clears it.
#[inline]
pub fn grow<T: Zeroable>(items: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    if items.len() < len {
        system::extend_zeroed(items, len - items.len())?;
    }
    Ok(())
}

/// Grows the list to at least `count` items, and returns the first `count`.
pub fn grow_with_defaults<T: Default>(items: &mut Vec<T>, count: usize) -> Result<&mut [T], OutOfMemory> {
    while items.len() < count {
        try_push(items, T::default())?;
    }
    Ok(&mut items[..count])
}

/// Returns the value, which starts as zeros. It is made in place, since it can be too large for a host's stack.
#[inline]
pub fn get_or_zeroed<T: Zeroable>(place: &mut Option<Zeroed<T>>) -> Result<&mut T, OutOfMemory> {
    match place {
        Some(value) => Ok(value),
        None => Ok(place.insert(Zeroed::try_new().ok_or(OutOfMemory)?)),
    }
}
