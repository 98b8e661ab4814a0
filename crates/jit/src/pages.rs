//! Executable memory. It is filled while it is only writable, and is then made executable and read-only for good.
//!
//! Each shader has a private mapping of its own, so there is no shared heap to lock or to patch, and a forked child has
//! its own copy.

#![expect(unsafe_code, reason = "it maps memory")]

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::Error;

/// The most code in the process. With pages of 4 KiB, that is an eighth of the mappings that Linux allows by default.
const MAX_BYTES: usize = 32 << 20;
const PAGE_BYTES: usize = 4096;

static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
/// A system that refuses may also log each attempt, so it is asked once.
static REFUSED: AtomicBool = AtomicBool::new(false);

pub(crate) fn have_been_refused() -> bool {
    REFUSED.load(Ordering::Relaxed)
}

/// A part of [`MAX_BYTES`].
#[derive(Debug)]
struct Allowance(usize);

impl Allowance {
    fn new(bytes: usize) -> Result<Self, Error> {
        let add = |in_use: usize| in_use.checked_add(bytes).filter(|&sum| sum <= MAX_BYTES);
        BYTES_IN_USE.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).map_err(|_| Error::OutOfMemory)?;
        Ok(Self(bytes))
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        BYTES_IN_USE.fetch_sub(self.0, Ordering::Relaxed);
    }
}

#[derive(Debug)]
pub(crate) struct Pages {
    start: *mut libc::c_void,
    length: Allowance,
}

// SAFETY: the pages belong to this value, and nothing writes to them once it is made.
unsafe impl Send for Pages {}
// SAFETY: as above.
unsafe impl Sync for Pages {}

impl Pages {
    pub fn new(bytes: &[u8]) -> Result<Self, Error> {
        if have_been_refused() {
            return Err(Error::Refused);
        }
        let length = Allowance::new(bytes.len().max(1).next_multiple_of(PAGE_BYTES))?;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: the system picks a place that nothing else uses.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), length.0, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(Error::OutOfMemory);
        }
        let pages = Self { start, length };
        // SAFETY: the pages are ours, writable, and long enough.
        let status = unsafe {
            start.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            libc::mprotect(start, pages.length.0, libc::PROT_READ | libc::PROT_EXEC)
        };
        if status == 0 {
            Ok(pages)
        } else if std::io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM) {
            Err(Error::OutOfMemory)
        } else {
            REFUSED.store(true, Ordering::Relaxed);
            Err(Error::Refused)
        }
    }

    #[inline]
    pub fn start(&self) -> *const u8 {
        self.start.cast()
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the pages are ours, and a routine runs only while its code is borrowed.
        unsafe { libc::munmap(self.start, self.length.0) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_allowance_is_bounded_and_comes_back() {
        for _ in 0..3 {
            let _most = Allowance::new(MAX_BYTES / 4 * 3).unwrap();
            assert_eq!(Pages::new(&vec![0; MAX_BYTES / 2]).err(), Some(Error::OutOfMemory));
        }
    }
}
