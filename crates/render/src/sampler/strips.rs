//! A second copy of a much-used 8-bit texture, laid out for bilinear taps.
//!
//! In plain rows a tap costs two loads a lane, from different pages and, where the width is a power of two, from the
//! same set of the cache. Here each texel is interleaved with the one above it, so that one load of 16 bytes gives a
//! whole tap in the form that the filter multiplies; the wrap or the border colour is filled in around the image; and
//! the image is cut into narrow strips, so that rows are neighbours in memory. That takes nine bytes a texel and a
//! pass over the texture, so it is made only once the texture has been sampled enough, unchanged, to pay for it. The
//! results are the same bits either way.

use std::sync::Arc;

use parking_lot::Mutex;

use image::{Image, Words, Workers};
use simd::{I32, Lanes, Simd, Table};
use system::pool;

/// A strip's own columns. It holds one more, the first of the next strip.
const STRIP_WIDTH: usize = 8;
/// A texel and the one above it take two words.
const COLUMN_WORDS: usize = 2;
const ROW_WORDS: usize = COLUMN_WORDS * (STRIP_WIDTH + 1);
/// The columns, and the rows, that surround an image: one before it and one after it.
const MARGINS: usize = 2;
/// A texture with more texels than this stays as it is, to spare memory.
const MOST_TEXELS: u64 = 24 << 20;
/// An image of more words than this is worth several threads.
const PARALLEL_WORDS: usize = 1 << 17;
pub const EVEN_BYTES: i32 = 0x00FF_00FF;
/// Flipping these bits turns unsigned bytes into signed ones that are 128 less.
pub const SIGN_BITS: i32 = 0x8080_8080_u32 as i32;

/// A texel and the one above it as two words, for red and blue and for green and alpha. Each half is a component of
/// both texels, as signed bytes. Interleaving the two words gives the texels back.
#[inline(always)]
pub fn interleave<S: Simd>(lower: I32<S>, upper: I32<S>) -> [I32<S>; 2] {
    let (lower, upper) = (lower ^ SIGN_BITS, upper ^ SIGN_BITS);
    [(lower & EVEN_BYTES) | ((upper << 8) & !EVEN_BYTES), (lower.shr_unsigned(8) & EVEN_BYTES) | (upper & !EVEN_BYTES)]
}

/// [`interleave`] for one column.
#[inline(always)]
fn interleave_one(lower: u32, upper: u32) -> [u32; 2] {
    let even = EVEN_BYTES as u32;
    [(lower & even) | (upper << 8 & !even), (lower >> 8 & even) | (upper & !even)].map(|word| word ^ SIGN_BITS as u32)
}

/// What surrounds each image.
#[derive(Clone, Copy)]
pub struct Margin {
    /// Along each axis, whether the texels of the opposite edge do, and not the border colour.
    pub repeats: [bool; 2],
    pub border_word: u32,
}

/// All images of a texture, in one allocation.
pub struct Strips {
    words: Words,
    /// For each face, the first word of each level.
    starts: [Lanes; 6],
}

impl Strips {
    /// `texels` has the words of each image. Returns `None` if memory is short, in which case rows do as well.
    pub fn new(
        images: &[Arc<Image>],
        texels: &[&[u32]],
        faces: usize,
        margin: Margin,
        workers: Workers,
    ) -> Option<Self> {
        let strip_words = |image: &Image| (image.height + MARGINS) * ROW_WORDS;
        let image_words = |image: &Image| (image.width + MARGINS).div_ceil(STRIP_WIDTH) * strip_words(image);
        let mut words = Words::zeroed(images.iter().map(|image| image_words(image)).sum()).ok()?;
        let mut starts = [Lanes::default(); 6];
        let mut start = 0;
        for (number, (image, texels)) in images.iter().zip(texels).enumerate() {
            let (level, face) = (number / faces, number % faces);
            starts[face].0[level] = start as u32;
            let strips = &mut words[start..][..image_words(image)];
            start += strips.len();
            let threads = if strips.len() > PARALLEL_WORDS { workers.threads } else { 1 };
            let widened = if image.format.is_narrow() { Some(widen(image, texels, workers)?) } else { None };
            let texels = widened.as_deref().unwrap_or(texels);
            pool::for_each_piece(threads, strips, strip_words(image), |number, strip| {
                fill_strip(image, texels, margin, number, strip)
            });
        }
        Some(Self { words, starts })
    }

    pub fn table(&self) -> Table<'_> {
        Table::new(&self.words)
    }

    /// The image of a face on each lane's level, which has this height.
    #[inline(always)]
    pub fn image<S: Simd>(&self, face: usize, levels: I32<S>, height: I32<S>) -> StripImage<S> {
        let start = I32::load(&self.starts[face]).look_up(levels);
        StripImage {
            origin: start + (ROW_WORDS + COLUMN_WORDS) as i32,
            skip: height * ROW_WORDS as i32 + (MARGINS * ROW_WORDS - STRIP_WIDTH * COLUMN_WORDS) as i32,
        }
    }
}

/// A word for each of an image's narrow cells.
fn widen(image: &Image, cells: &[u32], workers: Workers) -> Option<Words> {
    let mut words = Words::zeroed(image.width * image.height).ok()?;
    let cells = &bytemuck::cast_slice(cells)[..words.len() * image.format.cell_bytes()];
    image.format.widen_row(workers.level, cells, &mut words);
    Some(words)
}

fn fill_strip(image: &Image, texels: &[u32], margin: Margin, number: usize, strip: &mut [u32]) {
    // Places count from the margin before the image. `None` stands for the border colour.
    let texel_at = |axis: usize, place: usize, size: usize| match place.checked_sub(1) {
        Some(inside) if inside < size => Some(inside),
        _ => margin.repeats[axis].then_some((place + size - 1) % size),
    };
    let columns: [_; STRIP_WIDTH + 1] = std::array::from_fn(|i| texel_at(0, number * STRIP_WIDTH + i, image.width));
    let row_at = |place: usize| {
        let row = texel_at(1, place, image.height).map(|y| &texels[y * image.width..][..image.width]);
        columns.map(|x| row.zip(x).map_or(margin.border_word, |(row, x)| row[x]))
    };
    let mut lower = row_at(0);
    for (place, row) in strip.chunks_exact_mut(ROW_WORDS).enumerate() {
        let upper = row_at(place + 1);
        for (column, words) in row.as_chunks_mut().0.iter_mut().enumerate() {
            *words = interleave_one(lower[column], upper[column]);
        }
        lower = upper;
    }
}

/// Where each lane's image is in the strips.
#[derive(Clone, Copy)]
pub struct StripImage<S: Simd> {
    /// The word of texel 0, 0.
    origin: I32<S>,
    /// The words of a strip, less those of the columns that a row has in it.
    skip: I32<S>,
}

impl<S: Simd> StripImage<S> {
    /// The first word of the tap whose lower left texel is `x`, `y`. Each is from -1 to the size.
    #[inline(always)]
    pub fn index(&self, x: I32<S>, y: I32<S>) -> I32<S> {
        // Rows fit in 16 bits, where multiplying is cheaper.
        let as_if_in_first_strip = (x + x + self.origin) + y.dot_halves(ROW_WORDS as i32);
        let strip = (x + 1) >> STRIP_WIDTH.ilog2() as i32;
        as_if_in_first_strip + strip * self.skip
    }
}

/// Keeps a texture's strips, and decides when to make them.
#[derive(Default)]
pub struct StripCache(Mutex<Usage>);

#[derive(Default)]
struct Usage {
    /// The sum of the images' revisions.
    revision: u64,
    /// Probes since that last changed.
    probes: u64,
    strips: Option<Arc<Strips>>,
}

impl StripCache {
    pub(super) fn count_probes(&self, probes: u64) {
        let mut usage = self.0.lock();
        usage.probes = usage.probes.saturating_add(probes);
    }

    /// The strips of these images, once they have been probed as often as they have texels without changing.
    pub(super) fn earned(&self, images: &[Arc<Image>], make: impl FnOnce() -> Option<Strips>) -> Option<Arc<Strips>> {
        let revision = images.iter().map(|image| image.revision()).sum();
        let mut usage = self.0.lock();
        if usage.revision != revision {
            *usage = Usage { revision, ..Usage::default() };
        }
        if usage.strips.is_none() && usage.probes > 0 {
            let texels: u64 = images.iter().map(|image| (image.width * image.height) as u64).sum();
            if usage.probes >= texels && texels <= MOST_TEXELS {
                usage.strips = make().map(Arc::new);
                // If memory was short, they must be earned again before the next try.
                usage.probes = 0;
            }
        }
        usage.strips.clone()
    }
}
