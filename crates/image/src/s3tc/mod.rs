//! EXT_texture_compression_s3tc. A compressed level is sampled from an ordinary image of one word a texel, and
//! these functions keep that image and the level's blocks in step.

mod alpha;
mod color;

use std::ops::Range;

use crate::storage::{Image, Rect};
use color::Palette;
use system::FloatGuard;

/// The width and height of a block.
const SIDE: usize = 4;
const TEXELS: usize = SIDE * SIDE;
/// The colours of a block take this many bytes, and so do its alphas, which come first.
const HALF_BYTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum S3tc {
    Dxt1Rgb,
    Dxt1Rgba,
    Dxt3,
    Dxt5,
}

/// The columns and rows of the blocks that a rectangle touches.
fn blocks_of(area: Rect) -> (Range<usize>, Range<usize>) {
    let along = |start: i32, end: i32| start as usize / SIDE..(end as usize).div_ceil(SIDE);
    if area.is_empty() { (0..0, 0..0) } else { (along(area.x0, area.x1), along(area.y0, area.y1)) }
}

/// The texels of a block that lie within the image: their numbers in the block and in the image.
fn texels_within(image: &Image, column: usize, row: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..TEXELS).filter_map(move |texel| {
        let (x, y) = (column * SIDE + texel % SIDE, row * SIDE + texel / SIDE);
        (x < image.width && y < image.height).then_some((texel, y * image.width + x))
    })
}

impl S3tc {
    const fn block_bytes(self) -> usize {
        match self {
            Self::Dxt1Rgb | Self::Dxt1Rgba => HALF_BYTES,
            Self::Dxt3 | Self::Dxt5 => 2 * HALF_BYTES,
        }
    }

    /// The size of the blocks of an image.
    pub fn byte_len(self, width: usize, height: usize) -> usize {
        width.div_ceil(SIDE).saturating_mul(height.div_ceil(SIDE)).saturating_mul(self.block_bytes())
    }

    /// The bytes of some blocks in one row of a level.
    fn locate(self, level_width: usize, columns: Range<usize>, row: usize) -> Range<usize> {
        let before = row * level_width.div_ceil(SIDE);
        (before + columns.start) * self.block_bytes()..(before + columns.end) * self.block_bytes()
    }

    /// Overwrites the blocks of a level that `area` touches with `new`, which holds just those.
    pub fn replace_blocks(self, blocks: &mut [u8], level_width: usize, area: Rect, new: &[u8]) {
        let (columns, rows) = blocks_of(area);
        for (row, new) in rows.zip(new.chunks_exact(columns.len().max(1) * self.block_bytes())) {
            blocks[self.locate(level_width, columns.clone(), row)].copy_from_slice(new);
        }
    }

    /// Decodes the blocks of a level that `area` touches into its image.
    pub fn decompress(self, blocks: &[u8], image: &Image, area: Rect) {
        let words: &mut [u32] = &mut image.write().words;
        let (columns, rows) = blocks_of(area);
        for row in rows {
            for column in columns.clone() {
                let colors = self.decode_block(&blocks[self.locate(image.width, column..column + 1, row)]);
                for (texel, index) in texels_within(image, column, row) {
                    words[index] = u32::from_le_bytes(colors[texel]);
                }
            }
        }
    }

    /// Encodes the blocks of a level that `area` touches from its image, and leaves what they decode to there.
    pub fn compress(self, image: &Image, area: Rect, blocks: &mut [u8]) {
        let _guard = FloatGuard::new();
        let pixels = image.read();
        let words: &[u32] = &pixels.words;
        let (columns, rows) = blocks_of(area);
        for row in rows {
            for column in columns.clone() {
                // Beyond the image's edge, the block's first texel stands in, which widens no range.
                let mut colors = [words[(row * image.width + column) * SIDE].to_le_bytes(); TEXELS];
                let mut present = 0;
                for (texel, index) in texels_within(image, column, row) {
                    colors[texel] = words[index].to_le_bytes();
                    present |= 1 << texel;
                }
                self.encode_block(&colors, present, &mut blocks[self.locate(image.width, column..column + 1, row)]);
            }
        }
        drop(pixels);
        self.decompress(blocks, image, area);
    }

    fn decode_block(self, block: &[u8]) -> [[u8; 4]; TEXELS] {
        let (halves, _) = block.as_chunks::<HALF_BYTES>();
        let alphas = match self {
            Self::Dxt1Rgb | Self::Dxt1Rgba => return color::decode(&halves[0], Palette::of_dxt1(&halves[0])),
            Self::Dxt3 => alpha::decode_dxt3(&halves[0]),
            Self::Dxt5 => alpha::decode_dxt5(&halves[0]),
        };
        let mut colors = color::decode(&halves[1], Palette::Four);
        for (color, alpha) in colors.iter_mut().zip(alphas) {
            color[3] = alpha;
        }
        colors
    }

    /// `present` has a bit for each texel that lies within the image.
    fn encode_block(self, colors: &[[u8; 4]; TEXELS], present: u16, block: &mut [u8]) {
        let (halves, _) = block.as_chunks_mut::<HALF_BYTES>();
        let alphas = colors.map(|color| color[3]);
        let mut clear = 0;
        match self {
            Self::Dxt1Rgb => {}
            Self::Dxt1Rgba => clear = present & alphas.iter().rfold(0, |set, &alpha| set << 1 | u16::from(alpha < 128)),
            Self::Dxt3 => halves[0] = alpha::encode_dxt3(&alphas),
            Self::Dxt5 => halves[0] = alpha::encode_dxt5(&alphas),
        }
        halves[halves.len() - 1] = color::encode(colors, present & !clear, clear);
    }
}
