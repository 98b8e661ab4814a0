//! Moves a tile between the narrow cells of an image and a buffer of blocks, which holds their wide form.

use bytemuck::{bytes_of, cast};

use crate::pipeline::block::{BLOCK_SIZE, BLOCKS_ACROSS};
use image::Format;
use simd::{I32, LANES, Lanes, Quad, Simd, each, kernel};
use system::pool::Window;

/// The two words that the largest narrow cell has, for each pixel of a block, row by row.
type BlockWords = [[[u32; BLOCK_SIZE]; BLOCK_SIZE]; 2];

/// For each pixel of a block in rows, its lane.
const LANE_OF_PIXEL: [i32; LANES] = [0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15];

/// Copies between the window and the buffer: into the buffer with `LOAD`, and out of it without.
pub fn transfer<S: Simd, const LOAD: bool>(
    window: &mut Window<u8>,
    format: Format,
    buffer: &mut [Lanes],
    samples: usize,
) {
    let [length, height] = window.size();
    let words = format.words();
    let columns = (length / format.cell_bytes()).div_ceil(BLOCK_SIZE);
    let rows_of_blocks = buffer.chunks_exact_mut(BLOCKS_ACROSS * samples * words).take(height.div_ceil(BLOCK_SIZE));
    kernel!(S, {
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
                        cells = each!(word in 2 => cast(narrow[word].look_up(I32::from_array(LANE_OF_PIXEL)).lanes()));
                        move_cells::<false>(&mut rows, column, format, &mut cells);
                    }
                }
            }
        }
    });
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
        for (x, cell) in cells.iter_mut().take(BLOCK_SIZE).enumerate() {
            if LOAD {
                let mut bytes = [0; 8];
                bytes[..BYTES].copy_from_slice(cell);
                [low[y][x], high[y][x]] = cast(bytes);
            } else {
                cell.copy_from_slice(&bytes_of(&[low[y][x], high[y][x]])[..BYTES]);
            }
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
