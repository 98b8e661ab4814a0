//! A buffer's data store, and what keeps the cost of changing it in proportion to the change.
//!
//! A queued draw holds a store by reference count, so replacing a store never waits, and a store is changed in place
//! only while nothing else holds it. Once the program has changed a store that was held, the buffer counts as
//! *streamed*: draws then copy what they read of it, so that the next change finds it free.

use std::ops::Range;
use std::sync::Arc;

use crate::gl::prelude::{Result, gl};
use image::BufferBytes;
use render::pipeline::Renderer;

/// A store up to this size is cheaper to copy than the draws that hold it are to run early.
const CHEAP_COPY: usize = 16 << 10;
/// Draws from a streamed buffer always copy spans up to this size.
pub(crate) const SMALL_SPAN: usize = 32 << 10;
/// Between two changes they copy this much of larger spans, which costs about as much as running them early would.
pub(crate) const COPY_ALLOWANCE: usize = 2 << 20;

/// The least range around two, of which either may be empty.
fn hull(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

/// The bytes that may have changed after one revision.
#[derive(Clone, Default)]
struct Changed {
    since: u64,
    bytes: Range<usize>,
}

pub(super) struct Store {
    data: Arc<BufferBytes>,
    /// While this stays the same, so do the contents.
    revision: u64,
    /// All other bytes are zero.
    written: Range<usize>,
    /// For the last revisions at which a copy of the contents was made, the oldest first.
    changed: [Changed; 4],
    is_streamed: bool,
    /// What is left of [`COPY_ALLOWANCE`].
    allowance: usize,
}

impl Store {
    pub fn empty() -> Result<Self> {
        let data = gl::try_arc(BufferBytes::zeroed(0)?)?;
        Ok(Self { data, revision: 0, written: 0..0, changed: Default::default(), is_streamed: false, allowance: 0 })
    }

    pub fn contents(&self) -> &Arc<BufferBytes> {
        &self.data
    }

    pub fn size(&self) -> usize {
        self.data.len()
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_held(&self) -> bool {
        Arc::strong_count(&self.data) > 1
    }

    pub fn is_streamed(&self) -> bool {
        self.is_streamed
    }

    /// Whether a draw should copy this many bytes and not hold the store.
    pub fn grants_copy(&mut self, len: usize) -> bool {
        if len > SMALL_SPAN {
            let left = self.allowance.checked_sub(len);
            self.allowance = left.unwrap_or(0);
            return left.is_some();
        }
        self.is_streamed
    }

    /// The bytes that may differ from those of an earlier revision, for a copy that is now brought up to date.
    pub fn changed_since(&mut self, revision: Option<u64>) -> Range<usize> {
        let known = self.changed.iter().find(|changed| Some(changed.since) == revision);
        let bytes = known.map_or(0..usize::MAX, |changed| changed.bytes.clone());
        if self.changed.iter().all(|changed| changed.since != self.revision) {
            self.changed[0] = Changed { since: self.revision, bytes: 0..0 };
            self.changed.rotate_left(1);
        }
        bytes.start.min(self.size())..bytes.end.min(self.size())
    }

    pub fn note_change(&mut self, bytes: Range<usize>) {
        self.revision += 1;
        self.written = hull(&self.written, &bytes);
        self.changed.iter_mut().for_each(|changed| changed.bytes = hull(&changed.bytes, &bytes));
    }

    /// Notes that the program is about to change the store, or to give up its contents.
    fn note_streaming(&mut self) {
        self.is_streamed |= self.is_held();
        self.allowance = if self.is_streamed { COPY_ALLOWANCE } else { 0 };
    }

    /// Takes new memory, which leaves the old to whatever holds it.
    pub fn replace(&mut self, source: &[u8]) -> Result {
        self.data = gl::try_arc(BufferBytes::copy_of(source)?)?;
        self.written = 0..0;
        self.note_change(0..source.len());
        Ok(())
    }

    /// As [`Self::replace`], with zeros.
    pub fn replace_with_zeros(&mut self, size: usize) -> Result {
        // A program that gives up the contents between its draws will do so again.
        self.note_streaming();
        self.data = gl::try_arc(BufferBytes::zeroed(size)?)?;
        self.note_change(0..size);
        self.written = 0..0;
        Ok(())
    }

    /// Makes every byte zero.
    pub fn clear(&mut self) -> Result {
        if self.is_held() {
            return self.replace_with_zeros(self.size());
        }
        self.note_streaming();
        self.unshared(self.written.clone())?.fill(0);
        self.written = 0..0;
        Ok(())
    }

    /// Runs the queued draws if they hold the store, and that is cheaper than a copy of it.
    pub fn release(&mut self, renderer: &mut Renderer) {
        self.is_streamed |= self.is_held();
        if self.is_held() && self.size() > CHEAP_COPY {
            renderer.flush();
        }
    }

    /// Some bytes to change, once no queued draw of any context can see that.
    pub fn exclusive(&mut self, renderer: &mut Renderer, bytes: Range<usize>) -> Result<&mut [u8]> {
        self.note_streaming();
        self.release(renderer);
        self.unshared(bytes)
    }

    /// Some bytes to change. The store is copied first if anything else holds it.
    pub fn unshared(&mut self, bytes: Range<usize>) -> Result<&mut [u8]> {
        if self.is_held() {
            self.data = gl::try_arc(BufferBytes::copy_of(&self.data)?)?;
        }
        self.note_change(bytes.clone());
        Ok(&mut Arc::get_mut(&mut self.data).expect("a store gains holders only while it is locked")[bytes])
    }
}
