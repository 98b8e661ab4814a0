//! EXT_texture_compression_s3tc. A compressed level is sampled from an ordinary image of one word a texel, and
//! these functions keep that image and the level's blocks in step.

use std::ops::Range;

use texpresso::{Algorithm, Params};

use super::{Image, Rect};
use system::FloatGuard;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum S3tc {
    Dxt1Rgb,
    Dxt1Rgba,
    Dxt3,
    Dxt5,
}

/// The columns and rows of the blocks that a rectangle touches.
fn blocks_of(area: Rect) -> (Range<usize>, Range<usize>) {
    let along = |start: i32, end: i32| start as usize / S3tc::BLOCK..(end as usize).div_ceil(S3tc::BLOCK);
    if area.is_empty() { (0..0, 0..0) } else { (along(area.x0, area.x1), along(area.y0, area.y1)) }
}

/// The texels of a block that lie within the image: their numbers in the block and in the image.
fn texels(image: &Image, column: usize, row: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..S3tc::BLOCK * S3tc::BLOCK).filter_map(move |texel| {
        let (x, y) = (column * S3tc::BLOCK + texel % S3tc::BLOCK, row * S3tc::BLOCK + texel / S3tc::BLOCK);
        (x < image.width && y < image.height).then_some((texel, y * image.width + x))
    })
}

impl S3tc {
    /// The width and height of a block.
    pub const BLOCK: usize = 4;

    const fn codec(self) -> texpresso::Format {
        match self {
            Self::Dxt1Rgb | Self::Dxt1Rgba => texpresso::Format::Bc1,
            Self::Dxt3 => texpresso::Format::Bc2,
            Self::Dxt5 => texpresso::Format::Bc3,
        }
    }

    /// The size of the blocks of an image.
    pub fn byte_len(self, width: usize, height: usize) -> usize {
        width
            .div_ceil(Self::BLOCK)
            .saturating_mul(height.div_ceil(Self::BLOCK))
            .saturating_mul(self.codec().block_size())
    }

    /// The bytes of some blocks in one row of a level.
    fn locate(self, level_width: usize, columns: Range<usize>, row: usize) -> Range<usize> {
        let (before, size) = (row * level_width.div_ceil(Self::BLOCK), self.codec().block_size());
        (before + columns.start) * size..(before + columns.end) * size
    }

    /// Overwrites the blocks of a level that `area` touches with `new`, which holds just those.
    pub fn replace_blocks(self, blocks: &mut [u8], level_width: usize, area: Rect, new: &[u8]) {
        let (columns, rows) = blocks_of(area);
        for (row, new) in rows.zip(new.chunks_exact(columns.len().max(1) * self.codec().block_size())) {
            blocks[self.locate(level_width, columns.clone(), row)].copy_from_slice(new);
        }
    }

    /// Decodes the blocks of a level that `area` touches into its image.
    pub fn decompress(self, blocks: &[u8], image: &Image, area: Rect) {
        let words = &mut image.write().words;
        let (columns, rows) = blocks_of(area);
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            let colors = self.codec().decompress_block(&blocks[self.locate(image.width, column..column + 1, row)]);
            texels(image, column, row).for_each(|(texel, index)| words[index] = u32::from_le_bytes(colors[texel]));
        }
    }

    /// Encodes the blocks of a level that `area` touches from its image, and leaves what they decode to there.
    pub fn compress(self, image: &Image, area: Rect, blocks: &mut [u8]) {
        let _guard = FloatGuard::new();
        let params = Params { algorithm: Algorithm::RangeFit, ..Params::default() };
        // A transparent texel would lose its colour.
        let opaque = if self == Self::Dxt1Rgb { 0xFF << 24 } else { 0 };
        let pixels = image.read();
        let (columns, rows) = blocks_of(area);
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            let (mut colors, mut present) = ([[0; 4]; 16], 0);
            for (texel, index) in texels(image, column, row) {
                colors[texel] = (pixels.words[index] | opaque).to_le_bytes();
                present |= 1 << texel;
            }
            let block = &mut blocks[self.locate(image.width, column..column + 1, row)];
            self.codec().compress_block_masked(colors, present, params, block);
        }
        drop(pixels);
        self.decompress(blocks, image, area);
    }
}
