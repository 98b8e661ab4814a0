//! Moves a tile between the rows of an image and a buffer of blocks.

use bytemuck::cast;

use super::reach::Spans;
use crate::pipeline::block::{BLOCK_SIZE, BLOCKS_ACROSS, LANE_POSITIONS, TILE_SIZE};
use image::Image;
use simd::{I32, LANES, Lanes, Quad, Simd, each, kernel};
use system::pool::Window;
use system::{prefetch, prefetch_line};

/// The blocks of a span, which is as wide as a vector and so moves by whole vectors.
const SPAN: usize = LANES / BLOCK_SIZE;

/// What an image's rows are made of: words, or the bytes of a stencil buffer.
pub trait RowItem: Copy + Into<u32> {
    fn from_word(word: u32) -> Self;

    #[inline(always)]
    fn widen(cells: &[Self; LANES]) -> Lanes {
        let mut lanes = Lanes::default();
        lanes.0.iter_mut().zip(cells).for_each(|(word, &cell)| *word = cell.into());
        lanes
    }

    #[inline(always)]
    fn narrow(lanes: Lanes) -> [Self; LANES] {
        let mut cells = [Self::from_word(0); LANES];
        cells.iter_mut().zip(lanes.0).for_each(|(cell, word)| *cell = Self::from_word(word));
        cells
    }
}

impl RowItem for u32 {
    #[inline(always)]
    fn from_word(word: u32) -> u32 {
        word
    }
}

impl RowItem for u8 {
    #[inline(always)]
    fn from_word(word: u32) -> u8 {
        word as u8
    }
}

/// Copies between the window and the buffer: into the buffer with `LOAD`, and out of it without. Of the whole
/// spans, only `spans` are copied.
///
/// The two parts are kernels of their own. In one, the compiler keeps the addresses of both up to date in every row.
pub fn transfer<S: Simd, T: RowItem, const LOAD: bool>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    samples: usize,
    words: usize,
    spans: Spans,
) {
    let [width, height] = window.size();
    let done = if words == 1 { [width / LANES * SPAN, height / BLOCK_SIZE] } else { [0; 2] };
    match samples {
        _ if spans != Spans::ALL => kernel!(S, transfer_some_spans::<S, T, LOAD>(window, buffer, samples, spans, done)),
        1 => kernel!(S, transfer_spans::<S, T, LOAD, 1>(window, buffer, done)),
        _ => kernel!(S, transfer_spans::<S, T, LOAD, { Image::SAMPLES }>(window, buffer, done)),
    }
    if done.map(|blocks| BLOCK_SIZE * blocks) != [width, height] {
        kernel!(S, transfer_rest::<S, T, LOAD>(window, buffer, samples, words, done));
    }
}

/// Transfers the given number of columns and rows of whole blocks, a span at a time, for a format of one word.
#[inline(always)]
fn transfer_spans<S: Simd, T: RowItem, const LOAD: bool, const SAMPLES: usize>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    [columns, rows]: [usize; 2],
) {
    let spans = buffer.as_chunks_mut::<SAMPLES>().0.as_chunks_mut::<SPAN>().0;
    for (row, spans) in spans.as_chunks_mut::<{ BLOCKS_ACROSS / SPAN }>().0.iter_mut().take(rows).enumerate() {
        for sample in 0..SAMPLES {
            let rows = window.rows::<BLOCK_SIZE>(sample, row * BLOCK_SIZE);
            for (span, blocks) in spans.iter_mut().take(columns / SPAN).enumerate() {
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

/// As [`transfer_spans`], for a few of them.
#[inline(always)]
fn transfer_some_spans<S: Simd, T: RowItem, const LOAD: bool>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    samples: usize,
    spans: Spans,
    [columns, rows]: [usize; 2],
) {
    for [span, row] in spans.places() {
        if span >= columns / SPAN || row >= rows {
            continue;
        }
        let blocks = &mut buffer[(row * BLOCKS_ACROSS + span * SPAN) * samples..][..SPAN * samples];
        for sample in 0..samples {
            let rows = window.rows::<BLOCK_SIZE>(sample, row * BLOCK_SIZE);
            if LOAD {
                let values =
                    I32::<S>::rows_to_blocks(each!(y in 4 => I32::load(&T::widen(&rows[y].as_chunks().0[span]))));
                each!(i in 4 => blocks[i * samples + sample] = values[i].lanes());
            } else {
                let lines = I32::<S>::blocks_to_rows(each!(i in 4 => I32::load(&blocks[i * samples + sample])));
                each!(y in 4 => rows[y].as_chunks_mut().0[span] = T::narrow(lines[y].lanes()));
            }
        }
    }
}

/// The blocks beyond the columns and rows that are `done`, one at a time.
#[inline(always)]
fn transfer_rest<S: Simd, T: RowItem, const LOAD: bool>(
    window: &mut Window<T>,
    buffer: &mut [Lanes],
    samples: usize,
    words: usize,
    done: [usize; 2],
) {
    let [width, height] = window.size();
    let rows_of_blocks = buffer.chunks_exact_mut(BLOCKS_ACROSS * samples * words).take(height.div_ceil(BLOCK_SIZE));
    for (row, buffer) in rows_of_blocks.enumerate() {
        for sample in 0..samples {
            let mut rows = window.rows::<BLOCK_SIZE>(sample, row * BLOCK_SIZE);
            let whole = if rows[BLOCK_SIZE - 1].is_empty() { 0 } else { width / words / BLOCK_SIZE };
            let first = if row < done[1] { done[0] } else { 0 };
            for column in first..(width / words).div_ceil(BLOCK_SIZE) {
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
fn transfer_records<S: Simd, T: RowItem, const LOAD: bool>(
    rows: &mut [&mut [T]; BLOCK_SIZE],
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
fn transfer_cells<T: RowItem, const LOAD: bool>(rows: &mut [&mut [T]; BLOCK_SIZE], column: usize, block: &mut [Lanes]) {
    for (y, row) in rows.iter_mut().enumerate() {
        for (x, pixel) in row.chunks_exact_mut(block.len()).skip(column * BLOCK_SIZE).take(BLOCK_SIZE).enumerate() {
            // The inverse of `LANE_POSITIONS`.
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

/// Sets every sample of the window to the first `words` of `value`.
#[inline(always)]
pub fn fill<T: RowItem>(window: &mut Window<T>, samples: usize, words: usize, value: Quad) {
    let pattern: [T; LANES] = std::array::from_fn(|i| T::from_word(value[i & (words - 1)]));
    for sample in 0..samples {
        for y in 0..window.size()[1] {
            let [row] = window.rows(sample, y);
            // With a known length this is a few stores, and no loop.
            if let Some(row) = row.as_mut_array::<TILE_SIZE>() {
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
pub fn prefetch_rows<T>(window: &mut Window<T>, samples: usize) {
    for sample in 0..samples {
        (0..TILE_SIZE).for_each(|y| prefetch(window.rows::<1>(sample, y)[0]));
    }
}

/// As [`prefetch_rows`], for some spans of a format of one word.
pub fn prefetch_spans<T>(window: &mut Window<T>, samples: usize, spans: Spans) {
    for [span, row] in spans.places() {
        for sample in 0..samples {
            for line in window.rows::<BLOCK_SIZE>(sample, row * BLOCK_SIZE) {
                prefetch_line(line.as_ptr().wrapping_add(span * LANES));
            }
        }
    }
}
