//! A thread's copy of one tile of the framebuffer.
//!
//! Images are plain rows, but fragments come in blocks of 4x4, so a tile is rearranged as it is loaded and stored. In
//! between it stays in the core's cache. A plane that is cleared whole is not loaded, and one that no fragment reaches
//! is not touched.

use bytemuck::cast;

use super::raster::{LANE_POSITIONS, rect_mask};
use super::{DRAW_BUFFERS, Framebuffer};
use crate::image::{Format, Rect};
use crate::pool::{Grid, Window};
use crate::simd::{I32, Lanes, Mask, Quad, Simd, each, kernel, prefetch};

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

/// An element of an image's rows.
trait Cell: Copy + Into<u32> {
    fn from_word(word: u32) -> Self;

    #[inline(always)]
    fn widen(cells: &[Self; 16]) -> Lanes {
        let mut lanes = Lanes::default();
        lanes.0.iter_mut().zip(cells).for_each(|(word, &cell)| *word = cell.into());
        lanes
    }

    #[inline(always)]
    fn narrow(lanes: Lanes) -> [Self; 16] {
        let mut cells = [Self::from_word(0); 16];
        cells.iter_mut().zip(lanes.0).for_each(|(cell, word)| *cell = Self::from_word(word));
        cells
    }
}

impl Cell for u32 {
    #[inline(always)]
    fn from_word(word: u32) -> u32 {
        word
    }
}

impl Cell for u8 {
    #[inline(always)]
    fn from_word(word: u32) -> u8 {
        word as u8
    }
}

/// Copies between the window and the buffer: into the buffer with `LOAD`, and out of it without.
///
/// The two parts are kernels of their own. In one, the compiler keeps the addresses of both up to date in every row.
fn transfer<S: Simd, T: Cell, const LOAD: bool>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    samples: usize,
    words: usize,
) {
    let [width, height] = window.size();
    let done = if words == 1 { [width / 16 * 4, height / 4] } else { [0; 2] };
    match samples {
        1 => kernel!(S, transfer_spans::<S, T, LOAD, 1>(window, buffer, done)),
        _ => kernel!(S, transfer_spans::<S, T, LOAD, 4>(window, buffer, done)),
    }
    if done.map(|blocks| 4 * blocks) != [width, height] {
        kernel!(S, transfer_rest::<S, T, LOAD>(window, buffer, samples, words, done));
    }
}

/// So many columns and rows of whole blocks of one word, four blocks at a time.
#[inline(always)]
fn transfer_spans<S: Simd, T: Cell, const LOAD: bool, const SAMPLES: usize>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    [columns, rows]: [usize; 2],
) {
    let spans = buffer.as_chunks_mut::<SAMPLES>().0.as_chunks_mut::<4>().0;
    for (row, spans) in spans.as_chunks_mut::<{ TILE / 16 }>().0.iter_mut().take(rows).enumerate() {
        for sample in 0..SAMPLES {
            let rows = window.rows::<4>(sample, row * 4);
            for (span, blocks) in spans.iter_mut().take(columns / 4).enumerate() {
                if LOAD {
                    let lines = each!(y in 4 => I32::<S>::load(&T::widen(&rows[y].as_chunks().0[span])));
                    let values = I32::rows_to_blocks(lines);
                    each!(i in 4 => blocks[i][sample] = values[i].lanes());
                } else {
                    let lines = I32::<S>::blocks_to_rows(each!(i in 4 => I32::load(&blocks[i][sample])));
                    each!(y in 4 => rows[y].as_chunks_mut().0[span] = T::narrow(lines[y].lanes()));
                }
            }
        }
    }
}

/// The blocks beyond the columns and rows that are `done`, one at a time.
#[inline(always)]
fn transfer_rest<S: Simd, T: Cell, const LOAD: bool>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    samples: usize,
    words: usize,
    done: [usize; 2],
) {
    let [width, height] = window.size();
    for (row, buffer) in buffer.chunks_exact_mut(TILE / 4 * samples * words).take(height.div_ceil(4)).enumerate() {
        for sample in 0..samples {
            let mut rows = window.rows::<4>(sample, row * 4);
            let whole = if rows[3].is_empty() { 0 } else { width / words / 4 };
            for column in if row < done[1] { done[0] } else { 0 }..(width / words).div_ceil(4) {
                let block = &mut buffer[(column * samples + sample) * words..][..words];
                match block.first_chunk_mut() {
                    Some(block) if column < whole => transfer_records::<S, T, LOAD>(&mut rows, column, block),
                    _ => transfer_cells::<T, LOAD>(&mut rows, column, block),
                }
            }
        }
    }
}

/// One whole block of a format of four words.
#[inline(always)]
fn transfer_records<S: Simd, T: Cell, const LOAD: bool>(
    rows: &mut [&mut [T]; 4],
    column: usize,
    block: &mut [Lanes; 4],
) {
    let [lane_x, lane_y] = LANE_POSITIONS;
    let mut lines = [[Quad::default(); 4]; 4];
    if LOAD {
        lines = each!(y in 4 => cast(T::widen(&rows[y].as_chunks().0[column])));
        let words = I32::<S>::from_records(
            #[inline(always)]
            |lane| lines[lane_y[lane] as usize][lane_x[lane] as usize],
        );
        *block = each!(i in 4 => words[i].lanes());
    } else {
        I32::<S>::to_records(
            each!(i in 4 => I32::load(&block[i])),
            #[inline(always)]
            |lane, record| lines[lane_y[lane] as usize][lane_x[lane] as usize] = record,
        );
        each!(y in 4 => rows[y].as_chunks_mut().0[column] = T::narrow(cast(lines[y])));
    }
}

/// One block a cell at a time, at the edge of an image.
fn transfer_cells<T: Cell, const LOAD: bool>(rows: &mut [&mut [T]; 4], column: usize, block: &mut [Lanes]) {
    for (y, row) in rows.iter_mut().enumerate() {
        for (x, pixel) in row.chunks_exact_mut(block.len()).skip(column * 4).take(4).enumerate() {
            let lane = y / 2 * 8 + x / 2 * 4 + y % 2 * 2 + x % 2;
            for (cell, lanes) in pixel.iter_mut().zip(&mut *block) {
                if LOAD {
                    lanes.0[lane] = (*cell).into();
                } else {
                    *cell = T::from_word(lanes.0[lane]);
                }
            }
        }
    }
}

#[inline(always)]
fn fill<T: Cell>(window: &mut Window<T>, samples: usize, words: usize, value: Quad) {
    let pattern: [T; 16] = std::array::from_fn(|i| T::from_word(value[i & (words - 1)]));
    for sample in 0..samples {
        for y in 0..window.size()[1] {
            let [row] = window.rows(sample, y);
            if let Some(row) = row.as_mut_array::<TILE>() {
                row.as_chunks_mut().0.fill(pattern);
                continue;
            }
            let (whole, rest) = row.as_chunks_mut();
            whole.fill(pattern);
            rest.iter_mut().zip(pattern).for_each(|(cell, value)| *cell = value);
        }
    }
}

/// The rows of a tile are too short for the hardware to see them coming.
fn prefetch_rows<T>(window: &mut Window<T>, samples: usize) {
    for sample in 0..samples {
        (0..TILE).for_each(|y| prefetch(window.rows::<1>(sample, y)[0]));
    }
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
