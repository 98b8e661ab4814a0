//! Finds the primitives of a chunk that touch a tile.
//!
//! They are sorted by row of tiles only, and a tile scans its row a vector of entries at a time. That costs about one vector
//! comparison for each primitive, and a primitive that fills the frame takes an entry a row and not one a tile.

use crate::pipeline::block::{TILE_SIZE, first_lanes};
use crate::pipeline::memory::grow;
use crate::pipeline::state::MAX_SIZE;
use image::{OutOfMemory, Rect};
use simd::{I32, LANES, SetBits, Simd};

/// The first and last column and row of tiles.
#[derive(Clone, Copy, Default)]
pub struct TileRect {
    pub columns: [u8; 2],
    pub rows: [u8; 2],
}

impl TileRect {
    /// `pixels` must lie in the framebuffer, and not be empty.
    #[inline(always)]
    pub fn of(pixels: Rect) -> Self {
        let tile = |pixel: i32| (pixel as usize / TILE_SIZE) as u8;
        Self { columns: [tile(pixels.x0), tile(pixels.x1 - 1)], rows: [tile(pixels.y0), tile(pixels.y1 - 1)] }
    }

    /// Most primitives lie in one row. For those, the loop that the compiler makes takes longer to enter than to run, so
    /// the first row stands apart.
    #[inline(always)]
    fn for_each_row(self, mut visit: impl FnMut(usize)) {
        let [first, last] = self.rows.map(usize::from);
        visit(first);
        if last > first {
            crate::hint::cold_path();
            (first + 1..last + 1).for_each(visit);
        }
    }

    pub fn union(self, other: Self) -> Self {
        let span = |a: [u8; 2], b: [u8; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        Self { columns: span(self.columns, other.columns), rows: span(self.rows, other.rows) }
    }
}

#[derive(Default)]
pub struct Bins {
    /// Around all primitives, if there are any.
    pub extent: Option<TileRect>,
    /// Where the entries of each row of the extent start, and where the last ends.
    starts: Vec<u32>,
    /// For each entry: the first column, and in the high half the last.
    columns: Vec<i32>,
    primitives: Vec<u32>,
}

impl Bins {
    /// The most that the entries of one primitive within `bounds` take.
    pub fn most_bytes(bounds: Rect) -> usize {
        ((bounds.y1 - bounds.y0) as usize).div_ceil(TILE_SIZE) * (size_of::<i32>() + size_of::<u32>())
    }

    pub fn capacity_bytes(&self) -> usize {
        self.columns.capacity() * size_of::<i32>() + self.primitives.capacity() * size_of::<u32>()
    }

    /// A counting sort, which keeps the primitives in order.
    pub fn sort(&mut self, tiles: &[TileRect]) -> Result<(), OutOfMemory> {
        self.extent = None;
        let Some(extent) = tiles.iter().copied().reduce(TileRect::union) else { return Ok(()) };
        let mut cursors = [0_u32; MAX_SIZE / TILE_SIZE];
        tiles.iter().for_each(|rect| rect.for_each_row(|row| cursors[row] += 1));
        let rows = &mut cursors[extent.rows[0].into()..=extent.rows[1].into()];
        grow(&mut self.starts, rows.len() + 1)?;
        for (row, cursor) in rows.iter_mut().enumerate() {
            self.starts[row + 1] = self.starts[row] + *cursor;
            *cursor = self.starts[row];
        }
        let entries = self.starts[rows.len()] as usize;
        // The scan reads whole vectors.
        grow(&mut self.columns, entries + LANES)?;
        grow(&mut self.primitives, entries)?;
        let columns = &mut self.columns[..entries];
        let primitives = &mut self.primitives[..entries];
        for (primitive, rect) in tiles.iter().enumerate() {
            rect.for_each_row(|row| {
                let entry = cursors[row] as usize;
                columns[entry] = i32::from(rect.columns[0]) | i32::from(rect.columns[1]) << 16;
                primitives[entry] = primitive as u32;
                cursors[row] += 1;
            });
        }
        self.extent = Some(extent);
        Ok(())
    }

    /// Calls `visit` with the number of each primitive whose bounds touch the tile, in order.
    #[inline(always)]
    pub fn visit<S: Simd>(&self, [column, row]: [u8; 2], mut visit: impl FnMut(usize)) {
        let Some(TileRect { columns, rows }) = self.extent else { return };
        if column < columns[0] || column > columns[1] || row < rows[0] || row > rows[1] {
            return;
        }
        let row = usize::from(row - rows[0]);
        let column = i32::from(column);
        let mut start = self.starts[row] as usize;
        let end = self.starts[row + 1] as usize;
        while start < end {
            let spans = I32::<S>::from_array(*self.columns[start..].first_chunk().expect("sort() pads the entries"));
            let misses = (spans & 0xFFFF).gt(column) | (spans >> 16).lt(column);
            for lane in SetBits((!misses.bits() & first_lanes(end - start)).into()) {
                visit(self.primitives[start + lane] as usize);
            }
            start += LANES;
        }
    }
}
