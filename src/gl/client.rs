//! Pointers into the program's memory whose length only the state machine can work out.
//!
//! Only `capi` can make a pointer that leads anywhere, and it supplies the functions that follow it. What makes them
//! sound is the program's side of the specification: the memory that a command is defined to touch is valid. So ask
//! only for that memory, and keep no slice beyond the command.

use bytemuck::Pod;

/// Turns an address that is not zero and a length that does not overflow it into a slice.
#[derive(Debug)]
pub struct ClientMemory {
    pub(crate) read: fn(usize, usize) -> &'static [u8],
    pub(crate) write: fn(usize, usize) -> &'static mut [u8],
}

/// A pointer argument, which may also be an offset into a buffer object. Accessors give `None` for NULL.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClientPtr {
    address: usize,
    memory: Option<&'static ClientMemory>,
}

impl PartialEq for ClientPtr {
    fn eq(&self, other: &Self) -> bool {
        self.address == other.address
    }
}

impl ClientPtr {
    pub const NULL: ClientPtr = ClientPtr { address: 0, memory: None };

    pub(crate) fn new(address: usize, memory: &'static ClientMemory) -> Self {
        Self { address, memory: Some(memory) }
    }

    pub fn address(self) -> usize {
        self.address
    }

    pub fn is_null(self) -> bool {
        self.address == 0
    }

    pub fn with_address(self, address: usize) -> Self {
        Self { address, ..self }
    }

    /// NULL stays NULL, and so does an address that overflows.
    pub fn offset(self, bytes: usize) -> Self {
        if self.is_null() { self } else { self.with_address(self.address.checked_add(bytes).unwrap_or(0)) }
    }

    #[inline]
    fn span(self, length: usize) -> Option<&'static ClientMemory> {
        let end = self.address.checked_add(length)?;
        self.memory.filter(|_| !self.is_null() && isize::try_from(end).is_ok())
    }

    #[inline]
    pub fn bytes<'a>(self, length: usize) -> Option<&'a [u8]> {
        Some((self.span(length)?.read)(self.address, length))
    }

    #[inline]
    pub fn bytes_mut<'a>(self, length: usize) -> Option<&'a mut [u8]> {
        Some((self.span(length)?.write)(self.address, length))
    }

    /// Also `None` if the pointer is not aligned.
    pub fn slice<'a, T: Pod>(self, count: usize) -> Option<&'a [T]> {
        bytemuck::try_cast_slice(self.bytes(count.checked_mul(size_of::<T>())?)?).ok()
    }

    /// One element of an array, aligned or not.
    #[inline]
    pub fn read<T: Pod>(self, index: usize) -> Option<T> {
        self.offset(index.checked_mul(size_of::<T>())?).bytes(size_of::<T>()).map(bytemuck::pod_read_unaligned)
    }

    /// Does nothing for NULL.
    pub fn write<T: Pod>(self, values: &[T]) {
        if let Some(bytes) = self.bytes_mut(size_of_val(values)) {
            bytes.copy_from_slice(bytemuck::cast_slice(values));
        }
    }

    /// The bytes before the terminator, or the first `limit` of them.
    pub fn c_string<'a>(self, limit: usize) -> Option<&'a [u8]> {
        self.bytes((0..limit).find(|&index| self.read::<u8>(index).is_none_or(|byte| byte == 0)).unwrap_or(limit))
    }
}
