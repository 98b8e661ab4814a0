//! A thread's copy of one tile of the framebuffer.
//!
//! Images are plain rows, but fragments come in blocks of 4x4, so a tile is rearranged as it is loaded and stored. In
//! between it stays in the core's cache. A plane that is cleared whole is not loaded, and one that no fragment reaches
//! is not touched.

mod rows;

use self::rows::{fill, prefetch_rows, transfer};
use super::raster::rect_mask;
use super::{DRAW_BUFFERS, Framebuffer};
use image::{Format, Rect};
use simd::{I32, Lanes, Mask, Quad, Simd, each, kernel};
use system::pool::{Grid, Window};

/// Pixels along a side.
pub const TILE: usize = 64;
const BLOCKS: usize = TILE * TILE / 16;
/// The numbers of the planes after the colour buffers.
pub const DEPTH: usize = DRAW_BUFFERS;
pub const STENCIL: usize = DEPTH + 1;
pub const PLANES: usize = STENCIL + 1;

/// The locked memory of an attachment.
pub enum Target<'a> {
    Words(Grid<'a, u32>),
    Stencil(Grid<'a, u8>),
}

/// The formats and memory of a framebuffer, by plane.
pub struct Targets<'a> {
    pub formats: [Option<Format>; PLANES],
    pub grids: [Option<Target<'a>>; PLANES],
    pub samples: usize,
    /// Whether a colour buffer holds more than 8 bits a component.
    pub precise: bool,
}

/// Words for each sample of a plane.
pub fn words(plane: usize, format: Format) -> usize {
    if plane == STENCIL { 1 } else { format.words() }
}

/// How long the buffer of each plane must be.
pub fn buffer_lengths(framebuffer: &Framebuffer) -> impl Iterator<Item = usize> {
    framebuffer.attachments().enumerate().map(|(plane, attachment)| {
        attachment.map_or(0, |attachment| BLOCKS * attachment.image.samples * words(plane, attachment.image.format))
    })
}

enum Cells<'a> {
    Words(Window<'a, u32>),
    Stencil(Window<'a, u8>),
}

#[derive(Clone, Copy, PartialEq)]
enum Contents {
    InImage,
    /// Every sample has these words, and neither the image nor the buffer knows it.
    Cleared(Quad),
    /// In the buffer too.
    Loaded,
    /// In the buffer alone.
    Changed,
}

struct Plane<'a> {
    cells: Cells<'a>,
    words: usize,
    contents: Contents,
}

pub struct Tile<'a> {
    /// The window position of its corner.
    pub origin: [i32; 2],
    pub samples: usize,
    /// Word `w` of sample `s` of block `b` is at `(b * samples + s) * words + w`.
    pub buffers: &'a mut [Vec<Lanes>; PLANES],
    targets: &'a Targets<'a>,
    planes: [Option<Plane<'a>>; PLANES],
}

impl<'a> Tile<'a> {
    pub fn new(targets: &'a Targets<'a>, place: [u8; 2], buffers: &'a mut [Vec<Lanes>; PLANES]) -> Self {
        let origin = place.map(|index| i32::from(index) * TILE as i32);
        Self { origin, samples: targets.samples, buffers, targets, planes: Default::default() }
    }

    /// The plane, claimed on first use, with its buffer.
    fn plane(&mut self, number: usize) -> Option<(&mut Plane<'a>, &mut [Lanes])> {
        if self.planes[number].is_none() {
            let [column, row] = self.origin.map(|pixel| pixel as usize / TILE);
            let mut cells = match self.targets.grids[number].as_ref()? {
                Target::Words(grid) => Cells::Words(grid.claim(column, row)?),
                Target::Stencil(grid) => Cells::Stencil(grid.claim(column, row)?),
            };
            match &mut cells {
                Cells::Words(window) => prefetch_rows(window, self.samples),
                Cells::Stencil(window) => prefetch_rows(window, self.samples),
            }
            let words = words(number, self.targets.formats[number]?);
            self.planes[number] = Some(Plane { cells, words, contents: Contents::InImage });
        }
        let plane = self.planes[number].as_mut()?;
        let buffer = &mut self.buffers[number][..BLOCKS * self.samples * plane.words];
        Some((plane, buffer))
    }

    /// Makes sure that the plane's buffer holds its contents, and notes whether they will be changed.
    #[inline(always)]
    pub fn open<S: Simd>(&mut self, number: usize, writes: bool) {
        if !self.planes[number].as_ref().is_some_and(|plane| plane.contents == Contents::Changed) {
            self.load::<S>(number, writes);
        }
    }

    fn load<S: Simd>(&mut self, number: usize, writes: bool) {
        let samples = self.samples;
        let Some((plane, buffer)) = self.plane(number) else { return };
        let words = plane.words;
        match (plane.contents, &mut plane.cells) {
            (Contents::InImage, Cells::Words(window)) => transfer::<S, _, true>(window, buffer, samples, words),
            (Contents::InImage, Cells::Stencil(window)) => transfer::<S, _, true>(window, buffer, samples, 1),
            (Contents::Cleared(value), _) => kernel!(S, {
                let pattern = each!(i in 4 => I32::<S>::splat(value[i % words] as i32).lanes());
                buffer.as_chunks_mut().0.fill(pattern);
            }),
            _ => {}
        }
        let unchanged = !writes && matches!(plane.contents, Contents::InImage | Contents::Loaded);
        plane.contents = if unchanged { Contents::Loaded } else { Contents::Changed };
    }

    /// Sets the bits of `mask` to those of `value`, word by word, in a rectangle of the tile that is not empty.
    pub fn clear<S: Simd>(&mut self, number: usize, pixels: Rect, value: Quad, mask: Quad) {
        let Some((plane, _)) = self.plane(number) else { return };
        let words = plane.words;
        let [width, height] = match &plane.cells {
            Cells::Words(window) => window.size(),
            Cells::Stencil(window) => window.size(),
        };
        if mask[..words] == [!0; 4][..words] && pixels == Rect::new(0, 0, (width / words) as i32, height as i32) {
            plane.contents = Contents::Cleared(value);
            return;
        }
        self.open::<S>(number, true);
        let blocks = self.buffers[number].chunks_exact_mut(self.samples * words).take(BLOCKS);
        kernel!(S, {
            for (place, block) in blocks.enumerate() {
                let within = Mask::<S>::from_bits(rect_mask(pixels, place % 16, place / 16));
                for (index, lanes) in block.iter_mut().enumerate() {
                    let (old, word) = (I32::load(lanes), index & (words - 1));
                    *lanes = (old ^ ((old ^ value[word] as i32) & mask[word] as i32)).or_else(within, old).lanes();
                }
            }
        });
    }

    /// Writes what has changed back to the images.
    pub fn store<S: Simd>(mut self) {
        let samples = self.samples;
        for (plane, buffer) in self.planes.iter_mut().zip(self.buffers) {
            let Some(Plane { cells, words, contents }) = plane else { continue };
            match (*contents, cells) {
                (Contents::Changed, Cells::Words(window)) => transfer::<S, _, false>(window, buffer, samples, *words),
                (Contents::Changed, Cells::Stencil(window)) => transfer::<S, _, false>(window, buffer, samples, 1),
                (Contents::Cleared(value), Cells::Words(window)) => kernel!(S, fill(window, samples, *words, value)),
                (Contents::Cleared(value), Cells::Stencil(window)) => kernel!(S, fill(window, samples, 1, value)),
                _ => {}
            }
        }
    }
}
