//! Lends the tiles of an image to different threads, though their rows interleave in memory.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Pieces;

/// Layers of rows, cut into tiles that can each be claimed once.
pub struct Grid<'a, T> {
    cells: Pieces<'a, T>,
    size: [usize; 2],
    tile: [usize; 2],
    claimed: &'a [AtomicBool],
}

impl<'a, T> Grid<'a, T> {
    /// `size` and `tile` are a width in cells and a height. `claims` is space to note which tiles are taken.
    pub fn new(cells: &'a mut [T], size: [usize; 2], tile: [usize; 2], claims: &'a mut Vec<AtomicBool>) -> Self {
        assert!(size[0].checked_mul(size[1]).is_some(), "the cells of a layer can be counted");
        claims.clear();
        claims.resize_with(size[0].div_ceil(tile[0]) * size[1].div_ceil(tile[1]), AtomicBool::default);
        Self { cells: Pieces::new(cells), size, tile, claimed: claims }
    }

    /// The tile in all layers; `None` if it does not exist or was claimed before.
    pub fn claim(&self, column: usize, row: usize) -> Option<Window<'_, T>> {
        let [width, height] = self.size;
        let (x, y) = (column.checked_mul(self.tile[0])?, row.checked_mul(self.tile[1])?);
        if x >= width || y >= height {
            return None;
        }
        let taken = self.claimed[row * width.div_ceil(self.tile[0]) + column].swap(true, Ordering::Relaxed);
        (!taken).then(|| Window {
            cells: &self.cells,
            first: y * width + x,
            stride: width,
            layer_stride: width * height,
            layers: self.cells.len / (width * height),
            size: [self.tile[0].min(width - x), self.tile[1].min(height - y)],
        })
    }
}

/// One tile of a [`Grid`].
pub struct Window<'a, T> {
    cells: &'a Pieces<'a, T>,
    first: usize,
    stride: usize,
    layer_stride: usize,
    layers: usize,
    size: [usize; 2],
}

impl<T> Window<'_, T> {
    /// The width in cells and the height, which are less than a tile's at the edges of the image.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The rows from `y` up. Those beyond the window are empty.
    #[inline(always)]
    pub fn rows<const N: usize>(&mut self, layer: usize, y: usize) -> [&mut [T]; N] {
        std::array::from_fn(|row| {
            let y = y.saturating_add(row);
            if layer >= self.layers || y >= self.size[1] {
                return Default::default();
            }
            // SAFETY: the rows differ and lie in this window, which was claimed once and is borrowed exclusively.
            unsafe { self.cells.piece(self.first + layer * self.layer_stride + y * self.stride, self.size[0]) }
        })
    }
}
