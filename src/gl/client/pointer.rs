//! Pointers whose length only the state machine can work out.

use std::marker::PhantomData;
use std::{ptr, slice};

use bytemuck::Pod;

/// A pointer argument of the running command, which may also be an offset into a buffer object.
///
/// Its accessors give `None`, or do nothing, for NULL and for a range that runs past the end of the address space.
#[derive(Clone, Copy, Debug)]
pub struct ClientPtr<'command> {
    address: usize,
    command: PhantomData<&'command ()>,
}

impl<'command> ClientPtr<'command> {
    pub const NULL: Self = Self { address: 0, command: PhantomData };

    #[inline]
    pub fn new<T>(pointer: *const T) -> Self {
        Self { address: pointer.expose_provenance(), command: PhantomData }
    }

    pub fn address(self) -> usize {
        self.address
    }

    pub fn is_null(self) -> bool {
        self.address == 0
    }

    /// For a command that reads or writes later through the pointer that this one received.
    pub fn keep(self) -> KeptPtr {
        KeptPtr(self.address)
    }

    /// NULL stays NULL, and so does an address that overflows.
    pub fn offset(self, bytes: usize) -> Self {
        let address = if self.is_null() { 0 } else { self.address.checked_add(bytes).unwrap_or(0) };
        Self { address, ..self }
    }

    #[inline]
    fn start_of(self, length: usize) -> Option<*mut u8> {
        let end = self.address.checked_add(length)?;
        (!self.is_null() && isize::try_from(end).is_ok()).then(|| ptr::with_exposed_provenance_mut(self.address))
    }

    /// # Safety
    /// The command is defined to read these bytes.
    #[inline]
    pub unsafe fn bytes(self, length: usize) -> Option<&'command [u8]> {
        // SAFETY: the program keeps them valid and unchanged until the command returns.
        Some(unsafe { slice::from_raw_parts(self.start_of(length)?, length) })
    }

    /// # Safety
    /// The command is defined to write these bytes, and no other slice of them is in use.
    #[inline]
    pub unsafe fn bytes_mut(self, length: usize) -> Option<&'command mut [u8]> {
        // SAFETY: the program keeps them valid, and leaves them alone, until the command returns.
        Some(unsafe { slice::from_raw_parts_mut(self.start_of(length)?, length) })
    }

    /// One element of an array, aligned or not.
    ///
    /// # Safety
    /// The command is defined to read that element.
    #[inline]
    pub unsafe fn read<T: Pod>(self, index: usize) -> Option<T> {
        let element = self.offset(index.checked_mul(size_of::<T>())?);
        // SAFETY: the caller's promise.
        unsafe { element.bytes(size_of::<T>()) }.map(bytemuck::pod_read_unaligned)
    }

    /// One element of an array of pointers.
    ///
    /// # Safety
    /// The command is defined to read that element.
    pub unsafe fn read_pointer(self, index: usize) -> Option<Self> {
        // SAFETY: the caller's promise.
        Some(Self { address: unsafe { self.read(index) }?, ..self })
    }

    /// # Safety
    /// The command is defined to write this many elements.
    #[inline]
    pub unsafe fn write<T: Pod>(self, values: &[T]) {
        if let Some(start) = self.start_of(size_of_val(values)) {
            // SAFETY: the caller's promise. The two may overlap, as the values may lie in a mapped buffer.
            unsafe { ptr::copy(values.as_ptr().cast(), start, size_of_val(values)) }
        }
    }
}

/// A pointer that outlasts the command that gave it, such as that of a vertex array. It is only a number until a later
/// command is defined to follow it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KeptPtr(usize);

impl KeptPtr {
    pub fn at(address: usize) -> Self {
        Self(address)
    }

    pub fn address(self) -> usize {
        self.0
    }

    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    /// The pointer for use by the running command, for as long as this one is borrowed.
    pub fn borrow(&self) -> ClientPtr<'_> {
        ClientPtr { address: self.0, command: PhantomData }
    }
}
