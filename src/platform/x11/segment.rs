//! System V shared memory, from which a server on this machine takes frames.

use std::ptr::{self, NonNull};

/// A segment that this process has attached. It is marked for removal, so it lasts only while someone has it attached,
/// and Linux still lets the server do that.
pub struct Segment {
    pub system_id: u32,
    words: NonNull<[u32]>,
}

// SAFETY: the segment owns its memory.
unsafe impl Send for Segment {}

impl Segment {
    pub fn new(words: usize) -> Option<Self> {
        // SAFETY: the segment is new and ours.
        let (id, address) = unsafe {
            let id = libc::shmget(libc::IPC_PRIVATE, words.checked_mul(4)?, libc::IPC_CREAT | 0o600);
            if id < 0 {
                return None;
            }
            let address = libc::shmat(id, ptr::null(), 0);
            libc::shmctl(id, libc::IPC_RMID, ptr::null_mut());
            (id, address)
        };
        let start = NonNull::new(address.cast()).filter(|_| address.addr() != usize::MAX)?;
        Some(Self { system_id: id as u32, words: NonNull::slice_from_raw_parts(start, words) })
    }

    pub fn words(&mut self) -> &mut [u32] {
        // SAFETY: the memory is attached and starts as zeros, and the server only reads it.
        unsafe { self.words.as_mut() }
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: we attached it, and no reference to it is left.
        unsafe { libc::shmdt(self.words.as_ptr().cast()) };
    }
}
