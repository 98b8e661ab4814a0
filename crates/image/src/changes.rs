//! Which parts of an image have changed, so that a copy of it can follow at a cost in proportion to the change.
//!
//! The log starts when it is first asked. From then on it holds the time of the last change to each square of pixels.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Image, OutOfMemory, Pixels, Rect, Words};

/// The width and height of a square.
const SIDE: usize = 64;

/// How far a copy has followed an image. The default has seen nothing, and so has one that followed another image.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    log: u64,
    time: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Change {
    layer: usize,
    area: Rect,
}

#[derive(Debug, Default)]
pub(super) struct ChangeLog {
    /// No other log has this number. It is 0 until the log starts.
    number: u64,
    /// It advances whenever the log is asked.
    now: u64,
    /// The time of the last change that may have been anywhere.
    everything: u64,
    /// The columns and rows of squares in a layer.
    squares: [usize; 2],
    times: Vec<u64>,
}

impl ChangeLog {
    pub(super) fn note_everything(&mut self) {
        self.everything = self.now;
    }

    fn note(&mut self, layers: Range<usize>, area: Rect) {
        if self.number == 0 || area.is_empty() {
            return;
        }
        let [columns, rows] = self.squares;
        let touched = |start: i32, end: i32| start as usize / SIDE..(end as usize).div_ceil(SIDE);
        for layer in layers {
            for row in touched(area.y0, area.y1) {
                self.times[(layer * rows + row) * columns..][touched(area.x0, area.x1)].fill(self.now);
            }
        }
    }

    fn start(&mut self, image: &Image) -> Option<()> {
        static LOGS: AtomicU64 = AtomicU64::new(0);
        self.squares = [image.width, image.height].map(|side| side.div_ceil(SIDE));
        self.times = bytemuck::try_zeroed_vec(self.squares[0] * self.squares[1] * image.layers).ok()?;
        self.number = LOGS.fetch_add(1, Ordering::Relaxed) + 1;
        Some(())
    }

    /// The changes after the bookmark, which moves past them. `None` says that the whole image had better be copied.
    fn since(&mut self, image: &Image, bookmark: &mut Bookmark) -> Option<Vec<Change>> {
        if self.number == 0 {
            self.start(image)?;
        }
        let seen = std::mem::replace(bookmark, Bookmark { log: self.number, time: self.now });
        self.now += 1;
        let is_changed = |time: &u64| *time > seen.time;
        if seen.log != self.number || is_changed(&self.everything) {
            return None;
        }
        let changed_squares = self.times.iter().filter(|time| is_changed(time)).count();
        if 2 * changed_squares >= self.times.len() && changed_squares > 0 {
            return None;
        }
        let mut changes = Vec::new();
        changes.try_reserve_exact(changed_squares).ok()?;
        let [columns, rows] = self.squares;
        for (index, times) in self.times.chunks(columns.max(1)).enumerate() {
            if !times.iter().any(is_changed) {
                continue;
            }
            let mut x = 0;
            for run in times.chunk_by(|a, b| is_changed(a) == is_changed(b)) {
                let area = Rect::new(x, (index % rows * SIDE) as i32, (run.len() * SIDE) as i32, SIDE as i32);
                x = area.x1;
                if is_changed(&run[0]) {
                    changes.push(Change { layer: index / rows, area: area.intersect(image.bounds()) });
                }
            }
        }
        Some(changes)
    }
}

impl Image {
    /// Rectangles that hold all changes after the bookmark, which moves past them. The image has one layer.
    pub fn changed_areas(&self, bookmark: &mut Bookmark) -> impl Iterator<Item = Rect> + use<> {
        let changes = self.read().log.lock().since(self, bookmark);
        let whole = changes.is_none().then(|| self.bounds());
        whole.into_iter().chain(changes.into_iter().flatten().map(|change| change.area))
    }
}

/// A copy of an image, for the lookups of draws that write to the image itself.
#[derive(Debug, Default)]
pub struct Snapshot {
    words: Words,
    stencil: Words,
    bookmark: Bookmark,
}

impl Snapshot {
    /// The words of the cells and of the stencil values, at the time of [`Pixels::update_snapshot`].
    pub fn planes(&self) -> [&[u32]; 2] {
        [&self.words, &self.stencil]
    }
}

impl Pixels {
    /// Tells the log of a change, for whoever holds [`Image::write_parts`].
    pub fn note_change(&mut self, layers: Range<usize>, area: Rect) {
        self.log.get_mut().note(layers, area);
    }

    /// Whether anybody has asked what has changed, so that changes have to be noted.
    pub fn is_followed(&mut self) -> bool {
        self.log.get_mut().number != 0
    }

    /// Brings the snapshot up to date. These are the pixels of `image`.
    pub fn update_snapshot(&mut self, image: &Image) -> Result<(), OutOfMemory> {
        let Self { words, stencil, snapshot, log, .. } = self;
        if snapshot.words.is_empty() {
            snapshot.stencil = Words::zeroed(stencil.words().len())?;
            snapshot.words = Words::zeroed(words.len())?;
        }
        let Some(changes) = log.get_mut().since(image, &mut snapshot.bookmark) else {
            snapshot.words.copy_from_slice(words);
            snapshot.stencil.copy_from_slice(stencil.words());
            return Ok(());
        };
        for change in changes {
            change.copy(image, image.format.cell_bytes(), cast_slice(words), cast_slice_mut(&mut snapshot.words));
            if !stencil.is_empty() {
                change.copy(image, 1, stencil, cast_slice_mut(&mut snapshot.stencil));
            }
        }
        Ok(())
    }
}

impl Change {
    /// Copies the changed cells between two planes of the image's shape.
    fn copy(self, image: &Image, cell_bytes: usize, from: &[u8], to: &mut [u8]) {
        let Rect { x0, y0, x1, y1 } = self.area;
        for slice in self.layer * image.samples..(self.layer + 1) * image.samples {
            for y in y0..y1 {
                let row = (slice * image.height + y as usize) * image.width;
                let cells = (row + x0 as usize) * cell_bytes..(row + x1 as usize) * cell_bytes;
                to[cells.clone()].copy_from_slice(&from[cells]);
            }
        }
    }
}
