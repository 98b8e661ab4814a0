//! The program's objects that queued commands keep alive, and how much memory that costs.

use std::sync::{Arc, Weak};

use hashbrown::HashTable;

use crate::pipeline::memory::try_push;
use crate::sampler::Texture;
use crate::shader::Executable;
use image::{BufferBytes, Image, OutOfMemory};

/// An object that counts against the bound on memory, once only queues hold it.
pub trait Weigh {
    fn bytes(&self) -> usize;
}

impl Weigh for BufferBytes {
    fn bytes(&self) -> usize {
        self.len()
    }
}

impl Weigh for Image {
    fn bytes(&self) -> usize {
        Image::bytes(self)
    }
}

impl Weigh for Texture {
    fn bytes(&self) -> usize {
        self.images.iter().map(|image| image.bytes()).sum()
    }
}

impl Weigh for Executable {
    fn bytes(&self) -> usize {
        Executable::bytes(self)
    }
}

/// One queue's reference to an object.
struct Hold<T> {
    /// Only queues take weak references, so their number tells how many of the strong ones belong to queues, those of
    /// other contexts included. It is dropped first, so that the object's owner never finds it alone.
    _mark: Weak<T>,
    object: Arc<T>,
}

/// Holds each object once, however many commands use it, and numbers the objects.
pub struct Held<T> {
    holds: Vec<Hold<T>>,
    /// Indices into `holds`, by the object's address.
    numbers: HashTable<u32>,
}

impl<T> Default for Held<T> {
    fn default() -> Self {
        Self { holds: Vec::new(), numbers: HashTable::new() }
    }
}

fn hash<T>(object: &Arc<T>) -> u64 {
    // The table uses the highest bits and the lowest, and a product mixes only upwards.
    let product = (Arc::as_ptr(object).addr() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 32
}

impl<T: Weigh> Held<T> {
    /// Returns the object's number. If it was not held before, `bytes` grows by its size.
    #[inline]
    pub(super) fn hold(&mut self, object: &Arc<T>, bytes: &mut usize) -> Result<usize, OutOfMemory> {
        match self.numbers.find(hash(object), |&number| Arc::ptr_eq(&self.holds[number as usize].object, object)) {
            Some(&number) => Ok(number as usize),
            None => self.add(object, bytes),
        }
    }

    fn add(&mut self, object: &Arc<T>, bytes: &mut usize) -> Result<usize, OutOfMemory> {
        let number = self.holds.len();
        let hash_at = |holds: &[Hold<T>], number: u32| hash(&holds[number as usize].object);
        self.numbers.try_reserve(1, |&number| hash_at(&self.holds, number)).map_err(|_| OutOfMemory)?;
        try_push(&mut self.holds, Hold { _mark: Arc::downgrade(object), object: object.clone() })?;
        self.numbers.insert_unique(hash(object), number as u32, |&number| hash_at(&self.holds, number));
        *bytes += object.bytes();
        Ok(number)
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &T {
        &self.holds[number].object
    }

    pub fn count(&self) -> usize {
        self.holds.len()
    }

    /// The objects, in the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.holds.iter().map(|hold| &*hold.object)
    }

    /// The size of the objects that the program has let go of.
    pub(super) fn abandoned_bytes(&self) -> usize {
        let objects = self.holds.iter().map(|hold| &hold.object);
        objects.filter(|object| Arc::strong_count(object) <= Arc::weak_count(object)).map(|object| object.bytes()).sum()
    }

    pub(super) fn release_all(&mut self) {
        self.holds.clear();
        self.numbers.clear();
    }
}
