//! The program's pointers, made into values and slices.
//!
//! Each function requires what the specification requires of the program: a pointer that is not NULL leads to as many
//! elements as the command reads or writes. NULL is an error where data is needed, and is ignored for results.

use std::ffi::CStr;
use std::ptr;

use crate::gl::FromValue;
use crate::gl::prelude::{GLchar, ParamKind, Params, Result, Value, ensure};

pub unsafe fn c_string<'a>(pointer: *const GLchar) -> Option<&'a CStr> {
    // SAFETY: the command reads up to the terminator.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) })
}

#[inline(always)]
fn require<T>(pointer: *const T) -> Result {
    ensure!(!pointer.is_null(), INVALID_VALUE, "a pointer is NULL, but must lead to data");
    Ok(())
}

#[inline(always)]
pub unsafe fn array<T: Copy, U, const N: usize>(pointer: *const T, convert: impl Fn(T) -> U) -> Result<[U; N]> {
    require(pointer)?;
    // SAFETY: the command reads `N` elements.
    Ok(unsafe { pointer.cast::<[T; N]>().read_unaligned() }.map(convert))
}

#[inline]
pub unsafe fn params<T: Copy + Into<f64>>(kind: ParamKind, count: usize, pointer: *const T) -> Result<Params> {
    require(pointer)?;
    let mut values = [0.0; 4];
    for (index, value) in values.iter_mut().enumerate().take(count) {
        // SAFETY: the parameter has this many elements.
        *value = unsafe { pointer.add(index).read_unaligned() }.into();
    }
    Ok(Params::vector(kind, values))
}

/// The parts of a valid slice. An empty one never uses the program's pointer.
fn slice_parts<T>(pointer: *const T, count: isize) -> Result<(*mut T, usize)> {
    ensure!(count >= 0, INVALID_VALUE, "a count or size is {count}, but must not be negative");
    if count == 0 {
        return Ok((ptr::dangling_mut(), 0));
    }
    require(pointer)?;
    ensure!(pointer.is_aligned(), INVALID_VALUE, "a pointer is not aligned for its type");
    Ok((pointer.cast_mut(), count as usize))
}

pub unsafe fn slice<'a, T>(pointer: *const T, count: isize) -> Result<&'a [T]> {
    // SAFETY: the command reads `count` elements.
    slice_parts(pointer, count).map(|(pointer, count)| unsafe { std::slice::from_raw_parts(pointer, count) })
}

pub unsafe fn slice_mut<'a, T>(pointer: *mut T, count: isize) -> Result<&'a mut [T]> {
    // SAFETY: the command writes `count` elements.
    slice_parts(pointer, count).map(|(pointer, count)| unsafe { std::slice::from_raw_parts_mut(pointer, count) })
}

pub unsafe fn store<T: FromValue>(pointer: *mut T, value: &Value, pure: bool) {
    if !pointer.is_null() {
        // SAFETY: the program has made room for all the values of what it asked for.
        value
            .convert(pure)
            .enumerate()
            .for_each(|(index, element)| unsafe { pointer.add(index).write_unaligned(element) });
    }
}

pub unsafe fn store_address<T>(pointer: *mut *mut T, address: usize) {
    if !pointer.is_null() {
        // SAFETY: the program has made room for one pointer.
        unsafe { pointer.write_unaligned(ptr::with_exposed_provenance_mut(address)) }
    }
}
