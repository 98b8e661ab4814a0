//! Which parts of its tiles a small flush can touch. A program that flushes after every few primitives would otherwise
//! spend its time on loading and storing the rest.

use std::ops::RangeInclusive;

use crate::pipeline::block::{BLOCK_SIZE, TILE_SIZE};
use crate::pipeline::geometry::TileRect;
use crate::pipeline::memory::grow;
use image::{OutOfMemory, Rect};
use simd::LANES;

/// The spans in a row of a tile's blocks.
const SPANS_ACROSS: usize = TILE_SIZE / LANES;
/// With more primitives than this for each tile, little of a tile is left out.
const MOST_PRIMITIVES: usize = 8;

/// Some of a tile's spans, each as wide as a vector and as high as a block. There is a bit for each, row by row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spans(u64);

impl Spans {
    pub const ALL: Self = Self(u64::MAX);
    pub const NONE: Self = Self(0);

    /// Those that some pixels of the tile touch.
    fn around(pixels: Rect) -> Self {
        let bits = |first: usize, end: usize| (u64::MAX >> (u64::BITS as usize - (end - first))) << first;
        let [x0, y0, x1, y1] = [pixels.x0, pixels.y0, pixels.x1, pixels.y1].map(|pixel| pixel as usize);
        let in_each_row = bits(x0 / LANES, x1.div_ceil(LANES)) * (u64::MAX / bits(0, SPANS_ACROSS));
        Self(in_each_row & bits(y0 / BLOCK_SIZE * SPANS_ACROSS, y1.div_ceil(BLOCK_SIZE) * SPANS_ACROSS))
    }

    /// Whether it is quicker to move these one by one than to move all.
    pub fn are_few(self) -> bool {
        self.0.count_ones() <= u64::BITS / 2
    }

    /// The column and row of each.
    #[inline(always)]
    pub fn places(mut self) -> impl Iterator<Item = [usize; 2]> {
        std::iter::from_fn(move || {
            let number = (self.0 != 0).then_some(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some([number % SPANS_ACROSS, number / SPANS_ACROSS])
        })
    }
}

#[derive(Default)]
pub struct Reach {
    /// Around the tiles that have spans here. Without it, the reach is not known.
    extent: Option<TileRect>,
    spans: Vec<u64>,
}

impl Reach {
    /// A reach that is not known, and so has all spans.
    pub const EVERYWHERE: &Self = &Self { extent: None, spans: Vec::new() };

    pub fn forget(&mut self) {
        self.extent = None;
    }

    /// Finds the spans of primitives that lie within these areas of pixels and these tiles, if that is likely to pay.
    pub fn find(&mut self, extent: TileRect, areas: &[Rect]) -> Result<(), OutOfMemory> {
        let tiles = index(extent, [extent.columns[1], extent.rows[1]]) + 1;
        if areas.len() > MOST_PRIMITIVES * tiles {
            return Ok(());
        }
        self.spans.clear();
        grow(&mut self.spans, tiles)?;
        let whole_tile = Rect::new(0, 0, TILE_SIZE as i32, TILE_SIZE as i32);
        for &area in areas {
            let TileRect { columns, rows } = TileRect::of(area);
            for row in inclusive(rows) {
                for column in inclusive(columns) {
                    let corner = [column, row].map(|tiles| i32::from(tiles) * TILE_SIZE as i32);
                    let spans = Spans::around(area.relative_to(corner).intersect(whole_tile));
                    self.spans[index(extent, [column, row])] |= spans.0;
                }
            }
        }
        self.extent = Some(extent);
        Ok(())
    }

    /// Of the tile in this column and row, which lies within the extent.
    pub fn spans(&self, position: [u8; 2]) -> Spans {
        self.extent.map_or(Spans::ALL, |extent| Spans(self.spans[index(extent, position)]))
    }
}

fn inclusive([first, last]: [u8; 2]) -> RangeInclusive<u8> {
    first..=last
}

/// The number of a tile among those of the extent.
fn index(TileRect { columns, rows }: TileRect, [column, row]: [u8; 2]) -> usize {
    let width = usize::from(columns[1] - columns[0]) + 1;
    usize::from(row - rows[0]) * width + usize::from(column - columns[0])
}
