//! Compressed textures. A compressed image is sampled from ordinary cells, and these functions keep those and its
//! blocks in step. The blocks lie row by row and layer by layer.

mod eac;
mod etc2;
mod rgtc;
mod s3tc;
mod vector;

use std::array::from_fn;
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Class, Format, Image, Pixels, Place, Workers};
use simd::Level;
use system::FloatGuard;

/// The width and height of a block.
const SIDE: usize = 4;
const TEXELS: usize = SIDE * SIDE;

/// A block is one or two parts: the colours, the alphas, or one component.
type Part = [u8; 8];

/// The cells of a block's texels, row by row. A smaller cell takes the first bytes.
type Cells = [[u8; 4]; TEXELS];

/// The layout of a block. Whether its numbers are signed or sRGB is told by the format of the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Dxt1Rgb,
    Dxt1Rgba,
    Dxt3,
    Dxt5,
    /// Decodes to 8 bits of red.
    Rgtc1,
    Rgtc2,
    Etc2Rgb,
    Etc2Punchthrough,
    Etc2Rgba,
    /// Decodes to 16 bits of red.
    EacR,
    EacRg,
}

/// The blocks that a thread takes at a time, where it decodes them as vectors and where it takes them one by one.
const VECTOR_PIECE: usize = 4096;
const SCALAR_PIECE: usize = 256;

/// The blocks that a box of texels touches.
struct BlockBox {
    columns: Range<usize>,
    rows: Range<usize>,
    layers: Range<usize>,
}

impl BlockBox {
    fn around(place: Place, size: [usize; 3]) -> Self {
        let [columns, rows, layers] = from_fn(|axis| {
            let side = if axis < 2 { SIDE } else { 1 };
            let start = place.origin[axis];
            if size.contains(&0) { 0..0 } else { start / side..(start + size[axis]).div_ceil(side) }
        });
        Self { columns, rows, layers }
    }

    /// The numbers of its blocks in one row, among all blocks of the image.
    fn numbers(&self, image: &Image, layer: usize, row: usize) -> Range<usize> {
        let first = (layer * image.height.div_ceil(SIDE) + row) * image.width.div_ceil(SIDE);
        first + self.columns.start..first + self.columns.end
    }

    /// The columns and the rows of its texels that lie within the image.
    fn texels(&self, image: &Image) -> [Range<usize>; 2] {
        let within = |blocks: &Range<usize>, limit: usize| blocks.start * SIDE..(blocks.end * SIDE).min(limit);
        [within(&self.columns, image.width), within(&self.rows, image.height)]
    }
}

/// The cells of one block of an image, and a bit for each texel that lies within the image. Beyond its edge, the block's
/// first texel stands in, which widens no range.
fn read_block(image: &Image, stored: &[u8], [column, row, layer]: [usize; 3]) -> (Cells, u16) {
    let cell_bytes = image.format.cell_bytes();
    let mut cells: Cells = [[0; 4]; TEXELS];
    let mut present = 0;
    for texel in 0..TEXELS {
        let x = column * SIDE + texel % SIDE;
        let y = row * SIDE + texel / SIDE;
        if x < image.width && y < image.height {
            let index = (layer * image.height + y) * image.width + x;
            copy_cell(&stored[index * cell_bytes..], &mut cells[texel], cell_bytes);
            present |= 1 << texel;
        } else {
            cells[texel] = cells[0];
        }
    }
    (cells, present)
}

/// Stores the cells of the block of this number in rows of cells, as far as those reach.
fn write_block(cells: &Cells, number: usize, cell_bytes: usize, rows: &mut [&mut [u8]; SIDE]) {
    for (row, cells) in rows.iter_mut().zip(cells.as_chunks::<SIDE>().0) {
        let rest = row.get_mut(number * SIDE * cell_bytes..).unwrap_or_default();
        match rest.first_chunk_mut::<{ 4 * SIDE }>() {
            Some(words) if cell_bytes == 4 => *words = bytemuck::cast(*cells),
            _ => rest.chunks_exact_mut(cell_bytes).zip(cells).for_each(|(to, cell)| copy_cell(cell, to, cell_bytes)),
        }
    }
}

#[inline]
fn copy_cell(from: &[u8], to: &mut [u8], cell_bytes: usize) {
    match cell_bytes {
        1 => to[0] = from[0],
        2 => to[..2].copy_from_slice(&from[..2]),
        _ => to[..4].copy_from_slice(&from[..4]),
    }
}

impl Compression {
    pub const fn is_s3tc(self) -> bool {
        matches!(self, Self::Dxt1Rgb | Self::Dxt1Rgba | Self::Dxt3 | Self::Dxt5)
    }

    /// Whether [`compress`] can make such blocks.
    pub const fn has_encoder(self) -> bool {
        self.is_s3tc() || matches!(self, Self::Rgtc1 | Self::Rgtc2)
    }

    const fn block_bytes(self) -> usize {
        let parts = match self {
            Self::Dxt1Rgb | Self::Dxt1Rgba | Self::Rgtc1 | Self::Etc2Rgb | Self::Etc2Punchthrough | Self::EacR => 1,
            Self::Dxt3 | Self::Dxt5 | Self::Rgtc2 | Self::Etc2Rgba | Self::EacRg => 2,
        };
        parts * size_of::<Part>()
    }

    /// The size of the blocks of an image.
    pub fn byte_len(self, [width, height, layers]: [usize; 3]) -> usize {
        [width.div_ceil(SIDE), height.div_ceil(SIDE), layers]
            .into_iter()
            .fold(self.block_bytes(), usize::saturating_mul)
    }

    fn bytes_of(self, numbers: Range<usize>) -> Range<usize> {
        numbers.start * self.block_bytes()..numbers.end * self.block_bytes()
    }

    /// The cost of decoding a texel, where that of the formats that vectors decode is 1.
    pub(super) fn work_of_texel(self) -> usize {
        if vector::decodes(self) { 1 } else { VECTOR_PIECE / SCALAR_PIECE }
    }

    /// The blocks that hold some columns of texels, in one row of the blocks of an image of this width.
    pub(super) fn blocks_of_row<'a>(
        self,
        blocks: &'a [u8],
        width: usize,
        row: usize,
        columns: &Range<usize>,
    ) -> &'a [u8] {
        let first = row * width.div_ceil(SIDE);
        &blocks[self.bytes_of(first + columns.start / SIDE..first + columns.end.div_ceil(SIDE))]
    }

    /// Overwrites those of an image's blocks that a box touches with `new`, which holds just those.
    pub(super) fn replace_blocks(
        self,
        workers: Workers,
        blocks: &mut [u8],
        place: Place,
        size: [usize; 3],
        new: &[u8],
    ) {
        if new.len() == blocks.len() {
            return workers.copy_bytes(new, blocks);
        }
        let area = BlockBox::around(place, size);
        let rows = area.layers.clone().flat_map(|layer| area.rows.clone().map(move |row| (layer, row)));
        for ((layer, row), new) in rows.zip(new.chunks_exact((area.columns.len() * self.block_bytes()).max(1))) {
            blocks[self.bytes_of(area.numbers(place.image, layer, row))].copy_from_slice(new);
        }
    }

    /// Decodes those of an image's blocks that a box touches into its cells.
    pub(super) fn decompress(self, workers: Workers, pixels: &mut Pixels, place: Place, size: [usize; 3]) {
        let image = place.image;
        let area = BlockBox::around(place, size);
        let [columns, rows] = area.texels(image);
        let cell_bytes = image.format.cell_bytes();
        let stride = image.width * cell_bytes;
        let piece = if vector::decodes(self) { VECTOR_PIECE } else { SCALAR_PIECE };
        let blocks = &pixels.small.blocks[..];
        for layer in area.layers.clone() {
            let stored = &mut cast_slice_mut(&mut pixels.words)[layer * image.height * stride..];
            let stored = &mut stored[rows.start * stride..rows.end * stride];
            let rows_in_piece = piece.div_ceil(area.columns.len());
            workers.pieces(stored, SIDE * stride, area.rows.len(), rows_in_piece, &|block_rows, stored| {
                for (row, stored) in block_rows.zip(stored.chunks_mut(SIDE * stride)) {
                    let blocks = &blocks[self.bytes_of(area.numbers(image, layer, area.rows.start + row))];
                    let cells = columns.start * cell_bytes..columns.end * cell_bytes;
                    let mut rows = stored.chunks_mut(stride).map(|row| &mut row[cells.clone()]);
                    self.decode_row(workers.level, image.format, blocks, from_fn(|_| rows.next().unwrap_or_default()));
                }
            });
        }
    }

    /// Decodes blocks that lie side by side. The rows of their cells end at the image's edge, and are empty beyond it.
    pub(super) fn decode_row(self, level: Level, format: Format, blocks: &[u8], mut rows: [&mut [u8]; SIDE]) {
        let cell_bytes = format.cell_bytes();
        let is_signed = format.class() == Class::Snorm;
        let whole_blocks = rows[SIDE - 1].len() / (SIDE * cell_bytes);
        let mut done = 0;
        // Without an instruction that shuffles bytes, single blocks are faster.
        if vector::decodes(self) && whole_blocks >= vector::GROUP && level != Level::Portable {
            done = whole_blocks;
            let blocks = &blocks[self.bytes_of(0..done)];
            level.run(vector::DecodeBlocks { compression: self, is_signed, blocks, rows: &mut rows });
        }
        for (number, block) in blocks.chunks_exact(self.block_bytes()).enumerate().skip(done) {
            write_block(&self.decode_block(block.as_chunks().0, is_signed), number, cell_bytes, &mut rows);
        }
    }

    fn decode_block(self, parts: &[Part], is_signed: bool) -> Cells {
        match self {
            Self::Dxt1Rgb | Self::Dxt1Rgba => s3tc::decode_dxt1(&parts[0]),
            Self::Dxt3 => with_alphas(s3tc::decode_opaque(&parts[1]), s3tc::decode_dxt3(&parts[0])),
            Self::Dxt5 => with_alphas(s3tc::decode_opaque(&parts[1]), s3tc::decode_dxt5(&parts[0])),
            Self::Rgtc1 | Self::Rgtc2 => rgtc::decode(parts, is_signed),
            Self::Etc2Rgb => etc2::decode(&parts[0]),
            Self::Etc2Punchthrough => etc2::decode_punchthrough(&parts[0]),
            Self::Etc2Rgba => with_alphas(etc2::decode(&parts[1]), eac::decode_alphas(&parts[0])),
            Self::EacR | Self::EacRg => eac::decode(parts, is_signed),
        }
    }
}

/// Encodes those of a compressed image's blocks that a box touches, and leaves what they decode to in its cells. Any
/// other image stays as it is.
pub fn compress(workers: Workers, place: Place, size: [usize; 3]) {
    let image = place.image;
    let Some(compression) = image.compression else { return };
    let area = BlockBox::around(place, size);
    let is_signed = image.format.class() == Class::Snorm;
    let block_bytes = compression.block_bytes();
    let stride = image.width.div_ceil(SIDE) * block_bytes;
    let pixels = &mut *image.write();
    let stored: &[u8] = cast_slice(&pixels.words);
    for layer in area.layers.clone() {
        let numbers =
            area.numbers(image, layer, area.rows.start).start..area.numbers(image, layer, area.rows.end - 1).end;
        let blocks = &mut pixels.small.blocks[compression.bytes_of(numbers)];
        workers.pieces(blocks, stride, area.rows.len(), SCALAR_PIECE.div_ceil(area.columns.len()), &|rows, blocks| {
            let _guard = FloatGuard::new();
            for (row, blocks) in rows.zip(blocks.chunks_mut(stride)) {
                for (column, block) in area.columns.clone().zip(blocks.chunks_exact_mut(block_bytes)) {
                    let (cells, present) = read_block(image, stored, [column, area.rows.start + row, layer]);
                    let parts = block.as_chunks_mut().0;
                    match compression {
                        Compression::Rgtc1 | Compression::Rgtc2 => rgtc::encode(&cells, is_signed, parts),
                        _ => s3tc::encode(compression, &cells, present, parts),
                    }
                }
            }
        });
    }
    compression.decompress(workers, pixels, place, size);
}

fn with_alphas(mut colors: Cells, alphas: [u8; TEXELS]) -> Cells {
    for (color, alpha) in colors.iter_mut().zip(alphas) {
        color[3] = alpha;
    }
    colors
}

/// ETC2 and EAC number their texels column by column.
const fn column_order(texel: usize) -> usize {
    texel % SIDE * SIDE + texel / SIDE
}
