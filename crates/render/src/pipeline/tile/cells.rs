//! Moves a tile between the narrow cells of an image and a buffer of blocks, which holds their wide form.

use bytemuck::{bytes_of, cast};

use crate::pipeline::block::{BLOCK_SIZE, BLOCKS_ACROSS};
use image::{Channels, Encoding, Format};
use simd::{I32, Lanes, Quad, Simd, each, kernel};
use system::pool::Window;

/// The two words that the largest narrow cell has, for each pixel of a block, row by row.
type BlockWords = [[[u32; BLOCK_SIZE]; BLOCK_SIZE]; 2];

/// Copies between the window and the buffer: into the buffer with `LOAD`, and out of it without.
pub fn transfer<S: Simd, const LOAD: bool>(
    window: &mut Window<u8>,
    format: Format,
    buffer: &mut [Lanes],
    samples: usize,
) {
    // With a constant format, the compiler leaves out all others. Most wide images that are drawn to have this one.
    const HALVES: Format = Format::new(Channels::Rgba, Encoding::Half);
    if format == HALVES {
        kernel!(S, transfer_blocks::<S, LOAD>(window, HALVES, buffer, samples));
    } else {
        kernel!(S, transfer_blocks::<S, LOAD>(window, format, buffer, samples));
    }
}

#[inline(always)]
fn transfer_blocks<S: Simd, const LOAD: bool>(
    window: &mut Window<u8>,
    format: Format,
    buffer: &mut [Lanes],
    samples: usize,
) {
    let [length, height] = window.size();
    let words = format.words();
    let columns = (length / format.cell_bytes()).div_ceil(BLOCK_SIZE);
    let rows_of_blocks = buffer.chunks_exact_mut(BLOCKS_ACROSS * samples * words).take(height.div_ceil(BLOCK_SIZE));
    for (row, buffer) in rows_of_blocks.enumerate() {
        for sample in 0..samples {
            let mut rows = window.rows::<BLOCK_SIZE>(sample, row * BLOCK_SIZE);
            for column in 0..columns {
                let block = &mut buffer[(column * samples + sample) * words..][..words];
                let mut cells = BlockWords::default();
                if LOAD {
                    move_cells::<true>(&mut rows, column, format, &mut cells);
                    let [low, high] = each!(word in 2 => I32::<S>::from_rows(cells[word]));
                    let wide = format.widen([low, high, low, high]);
                    each!(i in 4 => if i < words { block[i] = wide[i].lanes() });
                } else {
                    let narrow = format.narrow(each!(i in 4 => I32::<S>::load(&block[i.min(words - 1)])));
                    if format.cell_bytes() == size_of::<u64>() && store_pairs(&mut rows, column, [narrow[0], narrow[1]])
                    {
                        continue;
                    }
                    // Going from rows to quads is its own inverse.
                    cells = each!(word in 2 => cast(I32::<S>::from_rows(cast(narrow[word].lanes())).lanes()));
                    move_cells::<false>(&mut rows, column, format, &mut cells);
                }
            }
        }
    }
}

/// Stores a block of cells of two words, if it lies wholly in the image.
#[inline(always)]
fn store_pairs<S: Simd>(rows: &mut [&mut [u8]; BLOCK_SIZE], column: usize, words: [I32<S>; 2]) -> bool {
    const ROW_BYTES: usize = BLOCK_SIZE * size_of::<u64>();
    // A row that the image lacks is empty, and all others are as long as the last.
    if rows[BLOCK_SIZE - 1].len() < (column + 1) * ROW_BYTES {
        return false;
    }
    let [low, high] = each!(word in 2 => words[word].lanes().0);
    each!(y in 4 => {
        let cells = each!(x in 4 => {
            let lane = y / 2 * 8 + x / 2 * 4 + y % 2 * 2 + x % 2;
            [low[lane], high[lane]]
        });
        rows[y].as_chunks_mut::<ROW_BYTES>().0[column] = cast(cells);
    });
    true
}

/// Moves the cells of one block from the rows with `LOAD`, and to them without. At an image's edge there are fewer.
#[inline(always)]
fn move_cells<const LOAD: bool>(
    rows: &mut [&mut [u8]; BLOCK_SIZE],
    column: usize,
    format: Format,
    words: &mut BlockWords,
) {
    match format.cell_bytes() {
        1 => move_sized_cells::<LOAD, 1>(rows, column, words),
        2 => move_sized_cells::<LOAD, 2>(rows, column, words),
        4 => move_sized_cells::<LOAD, 4>(rows, column, words),
        8 => move_sized_cells::<LOAD, 8>(rows, column, words),
        _ => unreachable!("a larger cell is not narrow"),
    }
}

#[inline(always)]
fn move_sized_cells<const LOAD: bool, const BYTES: usize>(
    rows: &mut [&mut [u8]; BLOCK_SIZE],
    column: usize,
    [low, high]: &mut BlockWords,
) {
    for (y, row) in rows.iter_mut().enumerate() {
        let cells = row.as_chunks_mut::<BYTES>().0.get_mut(column * BLOCK_SIZE..).unwrap_or_default();
        // With a known length, the loop becomes a few vector instructions.
        match cells.first_chunk_mut::<BLOCK_SIZE>() {
            Some(whole) => move_row::<LOAD, BYTES>(whole, &mut low[y], &mut high[y]),
            None => move_row::<LOAD, BYTES>(cells, &mut low[y], &mut high[y]),
        }
    }
}

#[inline(always)]
fn move_row<const LOAD: bool, const BYTES: usize>(cells: &mut [[u8; BYTES]], low: &mut Quad, high: &mut Quad) {
    for ((cell, low), high) in cells.iter_mut().zip(low).zip(high) {
        if LOAD {
            let mut bytes = [0; 8];
            bytes[..BYTES].copy_from_slice(cell);
            [*low, *high] = cast(bytes);
        } else {
            cell.copy_from_slice(&bytes_of(&[*low, *high])[..BYTES]);
        }
    }
}

/// Sets every sample of the window to the cell of a wide value.
pub fn fill<S: Simd>(window: &mut Window<u8>, format: Format, samples: usize, value: Quad) {
    let cell: [u32; 2] = kernel!(S, {
        let narrow = format.narrow(each!(i in 4 => I32::<S>::splat(value[i].cast_signed())));
        each!(word in 2 => narrow[word].lanes().0[0])
    });
    let cell = &bytes_of(&cell)[..format.cell_bytes()];
    let pattern: [u8; size_of::<Lanes>()] = std::array::from_fn(|i| cell[i % cell.len()]);
    for sample in 0..samples {
        for y in 0..window.size()[1] {
            let [row] = window.rows(sample, y);
            let (whole, rest) = row.as_chunks_mut();
            whole.fill(pattern);
            rest.copy_from_slice(&pattern[..rest.len()]);
        }
    }
}
