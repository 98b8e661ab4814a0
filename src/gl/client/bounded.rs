//! Pointers that come with their length.
//!
//! Each `new` takes the C arguments of a command, and its caller vouches that they are as valid as the specification
//! requires for as long as the value lives. Nothing is checked or touched until a method asks, so that a command
//! chooses the order of its errors, and reads no more than it needs.

use std::marker::PhantomData;

use bytemuck::Pod;

use super::ClientPtr;
use crate::gl::error::{Result, ensure, error, try_copy};
use crate::gl::types::{GLchar, GLint, GLsizei};

fn not_negative(what: &str, number: isize) -> Result<usize> {
    usize::try_from(number).map_err(|_| error!(INVALID_VALUE, "{what} is {number}, but may not be negative"))
}

/// A count, and a pointer to that many groups of `width` elements.
#[derive(Clone, Copy)]
pub struct InArray<'command, T> {
    count: isize,
    width: usize,
    pointer: ClientPtr<'command>,
    element: PhantomData<&'command T>,
}

impl<'command, T: Pod> InArray<'command, T> {
    /// # Safety
    /// The pointer is NULL, or leads to `count` times `width` elements.
    #[inline]
    pub unsafe fn new(count: isize, pointer: *const T, width: usize) -> Self {
        Self { count, width, pointer: ClientPtr::new(pointer), element: PhantomData }
    }

    #[inline]
    pub fn count(self) -> Result<usize> {
        not_negative("the count or size", self.count)
    }

    #[inline]
    pub fn width(self) -> usize {
        self.width
    }

    pub fn is_null(self) -> bool {
        self.pointer.is_null()
    }

    /// The first `most` elements, or all if there are fewer.
    #[inline]
    pub fn first(self, most: usize) -> Result<&'command [T]> {
        let length = most.min(self.count()?.saturating_mul(self.width));
        if length == 0 {
            return Ok(&[]);
        }
        ensure!(!self.is_null(), INVALID_VALUE, "a pointer is NULL, but must lead to data");
        // SAFETY: `new` has the promise of at least this many elements.
        let bytes = unsafe { self.pointer.bytes(length.saturating_mul(size_of::<T>())) };
        let bytes = bytes.ok_or_else(|| error!(OUT_OF_MEMORY, "{length} elements are more than any memory holds"))?;
        bytemuck::try_cast_slice(bytes).map_err(|_| error!(INVALID_VALUE, "a pointer is not aligned for its type"))
    }

    /// All elements, or `None` if the pointer is NULL.
    pub fn all(self) -> Result<Option<&'command [T]>> {
        self.count()?;
        (!self.is_null()).then(|| self.first(usize::MAX)).transpose()
    }

    /// What a display list keeps. Wrong arguments stay wrong, and have their error when the list runs.
    pub fn copy(self) -> Result<CopiedArray<T>> {
        let elements = self.first(usize::MAX).ok().map(try_copy).transpose()?;
        Ok(CopiedArray { count: self.count, width: self.width, elements })
    }
}

pub struct CopiedArray<T> {
    count: isize,
    width: usize,
    elements: Option<Vec<T>>,
}

impl<T: Pod> CopiedArray<T> {
    pub fn borrow(&self) -> InArray<'_, T> {
        let pointer = self.elements.as_ref().map_or(std::ptr::null(), Vec::as_ptr);
        // SAFETY: the copy has all the elements, and is borrowed for as long as the result lives.
        unsafe { InArray::new(self.count, pointer, self.width) }
    }
}

/// A length and a string, which ends at its terminator if the length is negative.
#[derive(Clone, Copy)]
pub struct InText<'command> {
    length: isize,
    pointer: ClientPtr<'command>,
}

impl<'command> InText<'command> {
    /// # Safety
    /// The pointer is NULL, or leads to `length` bytes, or to a terminated string if that is negative.
    pub unsafe fn new(length: isize, pointer: *const u8) -> Self {
        Self { length, pointer: ClientPtr::new(pointer) }
    }

    pub fn is_null(self) -> bool {
        self.pointer.is_null()
    }

    pub fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The string, or its first `most` bytes. It is `None` for NULL.
    pub fn first(self, most: usize) -> Option<&'command [u8]> {
        let length = usize::try_from(self.length).map(|length| length.min(most)).unwrap_or_else(|_| {
            // SAFETY: the search stops at the terminator.
            let is_end = |&index: &usize| unsafe { self.pointer.read::<u8>(index) }.is_none_or(|byte| byte == 0);
            (0..most).find(is_end).unwrap_or(most)
        });
        // SAFETY: the string is at least this long.
        unsafe { self.pointer.bytes(length) }
    }
}

/// A count, that many strings, and their lengths or NULL.
#[derive(Clone, Copy)]
pub struct InTexts<'command> {
    count: isize,
    strings: ClientPtr<'command>,
    lengths: ClientPtr<'command>,
}

impl<'command> InTexts<'command> {
    /// # Safety
    /// Each array is NULL or has `count` elements, and each string with its length is as [`InText::new`] requires.
    pub unsafe fn new(count: isize, strings: *const *const GLchar, lengths: *const GLint) -> Self {
        Self { count, strings: ClientPtr::new(strings), lengths: ClientPtr::new(lengths) }
    }

    /// Each string, or `None` where its pointer is NULL.
    pub fn iter(self) -> Result<impl ExactSizeIterator<Item = Option<&'command [u8]>> + Clone> {
        let count = not_negative("count", self.count)?;
        ensure!(count == 0 || !self.strings.is_null(), INVALID_VALUE, "the array of strings is NULL");
        Ok((0..count).map(move |index| {
            // SAFETY: the index is below the count.
            let (pointer, length) = unsafe { (self.strings.read_pointer(index)?, self.lengths.read::<GLint>(index)) };
            InText { length: length.unwrap_or(-1) as isize, pointer }.first(usize::MAX)
        }))
    }
}

/// Room for one value, or NULL.
#[derive(Clone, Copy)]
pub struct OutValue<'command, T>(ClientPtr<'command>, PhantomData<T>);

impl<T: Pod> OutValue<'_, T> {
    /// # Safety
    /// The pointer is NULL, or leads to room for a value.
    pub unsafe fn new(pointer: *mut T) -> Self {
        Self(ClientPtr::new(pointer), PhantomData)
    }

    pub fn write(self, value: T) {
        // SAFETY: `new` has the promise of room for it.
        unsafe { self.0.write(&[value]) }
    }
}

/// A size, and room for that many bytes or NULL.
#[derive(Clone, Copy)]
pub struct OutBytes<'command> {
    size: isize,
    pointer: ClientPtr<'command>,
}

impl OutBytes<'_> {
    /// # Safety
    /// The pointer is NULL, or leads to room for `size` bytes.
    pub unsafe fn new(size: isize, pointer: *mut u8) -> Self {
        Self { size, pointer: ClientPtr::new(pointer) }
    }

    pub fn size(self) -> isize {
        self.size
    }

    pub fn write(self, bytes: &[u8]) {
        assert!(bytes.len() as isize <= self.size, "the program has made room for {} bytes only", self.size);
        // SAFETY: they fit.
        unsafe { self.pointer.write(bytes) }
    }
}

/// A capacity, room for the number of values that are returned, and room for the values. Either may be NULL.
#[derive(Clone, Copy)]
pub struct OutArray<'command, T> {
    capacity: isize,
    count: OutValue<'command, GLsizei>,
    values: ClientPtr<'command>,
    element: PhantomData<T>,
}

impl<T: Pod> OutArray<'_, T> {
    /// # Safety
    /// `count` is as [`OutValue::new`] requires, and `values` is NULL or leads to room for `capacity` of them.
    pub unsafe fn new(capacity: isize, count: *mut GLsizei, values: *mut T) -> Self {
        // SAFETY: the caller's promise.
        let count = unsafe { OutValue::new(count) };
        Self { capacity, count, values: ClientPtr::new(values), element: PhantomData }
    }

    fn capacity(self) -> Result<usize> {
        not_negative("the size of the buffer", self.capacity)
    }

    /// Returns as many values as fit.
    pub fn write(self, values: &[T]) -> Result {
        let fitting = &values[..values.len().min(self.capacity()?)];
        // SAFETY: they fit.
        unsafe { self.values.write(fitting) };
        self.count.write(fitting.len() as GLsizei);
        Ok(())
    }
}

/// An [`OutArray`] for a string, which gets a terminator that its length does not count.
#[derive(Clone, Copy)]
pub struct OutText<'command>(OutArray<'command, u8>);

impl OutText<'_> {
    /// # Safety
    /// As for [`OutArray::new`].
    pub unsafe fn new(capacity: isize, length: *mut GLsizei, text: *mut GLchar) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { OutArray::new(capacity, length, text.cast()) })
    }

    /// Returns as much of the text as fits.
    pub fn write(self, text: &[u8]) -> Result {
        let Some(room) = self.0.capacity()?.checked_sub(1) else { return self.0.write(&[]) };
        let fitting = &text[..text.len().min(room)];
        // SAFETY: the terminator's place is below the capacity.
        unsafe { self.0.values.offset(fitting.len()).write(&[0u8]) };
        self.0.write(fitting)
    }

    /// As [`Self::write`], but without a buffer the length is that of the whole text.
    pub fn write_or_measure(self, text: &[u8]) -> Result {
        self.write(text)?;
        if self.0.values.is_null() {
            self.0.count.write(text.len() as GLsizei);
        }
        Ok(())
    }
}
