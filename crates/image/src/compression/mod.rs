//! Compressed textures. A compressed level is sampled from an ordinary image, and these functions keep that image
//! and the level's blocks in step. The blocks lie row by row and layer by layer.

mod eac;
mod etc2;
mod rgtc;
mod s3tc;

use std::array::from_fn;
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Class, Image, Place};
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

/// The column, row and layer of a block.
#[derive(Clone, Copy)]
struct Position([usize; 3]);

impl Position {
    /// The blocks that a box of texels touches, in their order in memory.
    fn all_within(place: Place, size: [usize; 3]) -> impl Iterator<Item = Position> {
        let [columns, rows, layers]: [Range<usize>; 3] = from_fn(|axis| {
            let side = if axis < 2 { SIDE } else { 1 };
            let start = place.origin[axis];
            if size[axis] == 0 { 0..0 } else { start / side..(start + size[axis]).div_ceil(side) }
        });
        let rows = layers.flat_map(move |layer| rows.clone().map(move |row| (row, layer)));
        rows.flat_map(move |(row, layer)| columns.clone().map(move |column| Position([column, row, layer])))
    }

    /// The texels of the block that lie within the image: their numbers in the block and in the image.
    fn texels(self, image: &Image) -> impl Iterator<Item = (usize, usize)> {
        let [column, row, layer] = self.0;
        (0..TEXELS).filter_map(move |texel| {
            let x = column * SIDE + texel % SIDE;
            let y = row * SIDE + texel / SIDE;
            (x < image.width && y < image.height).then_some((texel, (layer * image.height + y) * image.width + x))
        })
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

    /// Whether [`Compression::compress`] can make such blocks.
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

    /// The bytes of one block among those of its image.
    fn locate(self, image: &Image, Position([column, row, layer]): Position) -> Range<usize> {
        let index = (layer * image.height.div_ceil(SIDE) + row) * image.width.div_ceil(SIDE) + column;
        index * self.block_bytes()..(index + 1) * self.block_bytes()
    }

    /// Overwrites those of an image's blocks that a box touches with `new`, which holds just those.
    pub fn replace_blocks(self, blocks: &mut [u8], place: Place, size: [usize; 3], new: &[u8]) {
        for (position, new) in Position::all_within(place, size).zip(new.chunks_exact(self.block_bytes())) {
            blocks[self.locate(place.image, position)].copy_from_slice(new);
        }
    }

    /// Decodes those of an image's blocks that a box touches into the image.
    pub fn decompress(self, blocks: &[u8], place: Place, size: [usize; 3]) {
        let image = place.image;
        let cell_bytes = image.format.cell_bytes();
        let is_signed = image.format.class() == Class::Snorm;
        let mut pixels = image.write();
        let stored: &mut [u8] = cast_slice_mut(&mut pixels.words);
        Position::all_within(place, size).for_each(|position| {
            let cells = self.decode_block(blocks[self.locate(image, position)].as_chunks().0, is_signed);
            for (texel, index) in position.texels(image) {
                copy_cell(&cells[texel], &mut stored[index * cell_bytes..], cell_bytes);
            }
        });
    }

    /// Encodes those of an image's blocks that a box touches, and leaves what they decode to in the image.
    pub fn compress(self, place: Place, size: [usize; 3], blocks: &mut [u8]) {
        let _guard = FloatGuard::new();
        let image = place.image;
        let cell_bytes = image.format.cell_bytes();
        let is_signed = image.format.class() == Class::Snorm;
        let pixels = image.read();
        let stored: &[u8] = cast_slice(&pixels.words);
        Position::all_within(place, size).for_each(|position| {
            let mut cells: Cells = [[0; 4]; TEXELS];
            let mut present = 0_u16;
            for (texel, index) in position.texels(image) {
                copy_cell(&stored[index * cell_bytes..], &mut cells[texel], cell_bytes);
                present |= 1 << texel;
            }
            // Beyond the image's edge, the block's first texel stands in, which widens no range.
            let cells = from_fn(|texel| cells[if present >> texel & 1 != 0 { texel } else { 0 }]);
            let parts = blocks[self.locate(image, position)].as_chunks_mut().0;
            match self {
                Self::Rgtc1 | Self::Rgtc2 => rgtc::encode(&cells, is_signed, parts),
                _ => s3tc::encode(self, &cells, present, parts),
            }
        });
        drop(pixels);
        self.decompress(blocks, place, size);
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
