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

use super::address::MipLevel;
use super::bound::ImageWords;
use crate::index::masked;
use image::{Image, Words, Workers};
use simd::{I32, LANES, Lanes, Simd, Table, each};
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
/// This many strips are filled side by side, so that the image is read in runs of several cache lines.
const STRIPS_AT_ONCE: usize = 8;
/// If the texels were probed this many times over before they changed, the new ones are expected to be as well.
const HEAVY_USE: u64 = 4;
pub const EVEN_BYTES: i32 = 0x00FF_00FF;
/// Flipping these bits turns unsigned bytes into signed ones that are 128 less.
pub const SIGN_BITS: i32 = 0x8080_8080_u32 as i32;

/// A texel and the one above it as two words, for red and blue and for green and alpha. Each half is a component of
/// both texels, as signed bytes. Interleaving the two words gives the texels back.
#[inline(always)]
pub fn interleave<S: Simd>(lower: I32<S>, upper: I32<S>) -> [I32<S>; 2] {
    // The odd bytes of the lower texel change places with the even ones of the upper.
    let difference = (lower.shr_unsigned(8) ^ upper) & EVEN_BYTES;
    [lower ^ (difference << 8) ^ SIGN_BITS, upper ^ difference ^ SIGN_BITS]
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
    /// The fields of each level's [`StripImage`], the first for each face.
    origins: [Lanes; 6],
    skips: Lanes,
}

impl Strips {
    /// `texels` has the words of each image. The memory of `outdated` strips is used again. Returns `None` if
    /// memory is short, in which case rows do as well.
    pub fn new(
        images: &[Arc<Image>],
        texels: &[ImageWords],
        faces: usize,
        margin: Margin,
        workers: Workers,
        outdated: Option<Self>,
    ) -> Option<Self> {
        let strip_words = |image: &Image| (image.height + MARGINS) * ROW_WORDS;
        let image_words = |image: &Image| (image.width + MARGINS).div_ceil(STRIP_WIDTH) * strip_words(image);
        let length = images.iter().map(|image| image_words(image)).sum();
        let mut words = match outdated.filter(|strips| strips.words.len() == length) {
            Some(strips) => strips.words,
            None => Words::zeroed(length).ok()?,
        };
        let mut origins = [Lanes::default(); 6];
        let mut skips = Lanes::default();
        let mut start = 0;
        for (number, (image, texels)) in images.iter().zip(texels).enumerate() {
            let ImageWords::Complete(texels) = texels else { return None };
            let (level, face) = (number / faces, number % faces);
            origins[face].0[level] = (start + ROW_WORDS) as u32;
            skips.0[level] = (strip_words(image) - STRIP_WIDTH * COLUMN_WORDS) as u32;
            let strips = &mut words[start..][..image_words(image)];
            start += strips.len();
            let threads = if strips.len() > PARALLEL_WORDS { workers.thread_count() } else { 1 };
            let widened = if image.format.is_narrow() { Some(widen(image, texels, workers)?) } else { None };
            let texels = widened.as_deref().unwrap_or(texels);
            pool::for_each_piece(threads, strips, STRIPS_AT_ONCE * strip_words(image), |number, strips| {
                workers.level.vectorize(
                    #[inline(always)]
                    || fill_strips(image, texels, margin, number * STRIPS_AT_ONCE, strips),
                )
            });
        }
        Some(Self { words, origins, skips })
    }

    #[inline]
    pub fn table(&self) -> Table<'_> {
        Table::new(&self.words)
    }

    /// The image of a face on each lane's level, which has this height.
    #[inline(always)]
    pub fn image<S: Simd>(&self, face: usize, level: &MipLevel<S>) -> StripImage<S> {
        let [origin, skip] = each!(i in 2 => {
            let by_level = [&self.origins[face], &self.skips][i];
            if level.is_by_quads {
                I32::splat_quads(each!(quad in 4 => by_level.0[masked(level.quad_numbers[quad], LANES)] as i32))
            } else {
                I32::load(by_level).look_up(level.numbers)
            }
        });
        StripImage { origin, skip }
    }
}

/// A word for each of an image's narrow cells.
fn widen(image: &Image, cells: &[u32], workers: Workers) -> Option<Words> {
    let mut words = Words::zeroed(image.width * image.height).ok()?;
    let cells = &bytemuck::cast_slice(cells)[..words.len() * image.format.cell_bytes()];
    image.format.widen_row(workers.level, cells, &mut words);
    Some(words)
}

/// The texel at a place along an axis, which counts from the margin before the image. `None` is the border colour.
#[inline(always)]
fn texel_at(place: usize, size: usize, repeats: bool) -> Option<usize> {
    match place.checked_sub(1) {
        Some(inside) if inside < size => Some(inside),
        _ => repeats.then(|| (place + size - 1) % size),
    }
}

/// The texels of a strip's columns in one row, where some of them are in the margin.
#[inline(never)]
fn row_at_margin(row: Option<&[u32]>, margin: Margin, first: usize) -> [u32; STRIP_WIDTH + 1] {
    let texel = |row: &[u32], i| texel_at(first + i, row.len(), margin.repeats[0]).map(|x| row[x]);
    std::array::from_fn(|i| row.and_then(|row| texel(row, i)).unwrap_or(margin.border_word))
}

/// Fills some strips of an image, from the one of the number `first` on.
#[inline(always)]
fn fill_strips(image: &Image, texels: &[u32], margin: Margin, first: usize, strips: &mut [u32]) {
    let height = image.height + MARGINS;
    let strips = strips.as_chunks_mut::<ROW_WORDS>().0;
    let count = strips.len() / height;
    let row_at =
        |place| texel_at(place, image.height, margin.repeats[1]).map(|y| &texels[y * image.width..][..image.width]);
    for place in 0..height {
        let rows = [row_at(place), row_at(place + 1)];
        for strip in 0..count {
            let start = (first + strip) * STRIP_WIDTH;
            let words = &mut strips[strip * height + place];
            let inside = each!(i in 2 => rows[i].and_then(|row| row.get(start.checked_sub(1)?..)?.first_chunk()));
            match inside {
                [Some(lower), Some(upper)] => fill_row(lower, upper, words),
                _ => fill_row(&row_at_margin(rows[0], margin, start), &row_at_margin(rows[1], margin, start), words),
            }
        }
    }
}

#[inline(always)]
fn fill_row(lower: &[u32; STRIP_WIDTH + 1], upper: &[u32; STRIP_WIDTH + 1], words: &mut [u32; ROW_WORDS]) {
    let mut columns = [[0; COLUMN_WORDS]; STRIP_WIDTH + 1];
    for (column, words) in columns.iter_mut().enumerate() {
        *words = interleave_one(lower[column], upper[column]);
    }
    *words = bytemuck::cast(columns);
}

/// Where each lane's image is in the strips.
#[derive(Clone, Copy)]
pub struct StripImage<S: Simd> {
    /// The word of the margin before the first row.
    origin: I32<S>,
    /// The words of a strip, less those of the columns that a row has in it.
    skip: I32<S>,
}

impl<S: Simd> StripImage<S> {
    /// The first word of the tap whose lower left texel is `x`, `y`. Each is from -1 to the size.
    #[inline(always)]
    pub fn index(&self, x: I32<S>, y: I32<S>) -> I32<S> {
        self.index_from_margin(x + 1, y)
    }

    /// The same for a column that counts from the margin.
    #[inline(always)]
    pub fn index_from_margin(&self, column: I32<S>, y: I32<S>) -> I32<S> {
        // Rows fit in 16 bits, where multiplying is cheaper.
        let as_if_in_first_strip = (column + column + self.origin) + y.dot_halves(ROW_WORDS as i32);
        as_if_in_first_strip + (column >> STRIP_WIDTH.ilog2() as i32) * self.skip
    }

    #[inline(always)]
    pub fn lanes(&self) -> [Lanes; 2] {
        [self.origin.lanes(), self.skip.lanes()]
    }

    /// From vectors whose lanes are taken from [`Self::lanes`].
    #[inline(always)]
    pub fn from_vectors([origin, skip]: [I32<S>; 2]) -> Self {
        Self { origin, skip }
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

    /// The strips of these images, once they have been probed as often as they have texels without changing. Images
    /// that were in [`HEAVY_USE`] before they changed, as the source of a blur is in each frame, get theirs at once.
    pub(super) fn earned(
        &self,
        images: &[Arc<Image>],
        make: impl FnOnce(Option<Strips>) -> Option<Strips>,
    ) -> Option<Arc<Strips>> {
        let revision = images.iter().map(|image| image.revision()).sum();
        let mut usage = self.0.lock();
        let mut outdated = None;
        let mut times_over = 1;
        let probes = usage.probes;
        if usage.revision != revision {
            outdated = std::mem::replace(&mut *usage, Usage { revision, ..Usage::default() }).strips;
            times_over = HEAVY_USE;
        }
        if usage.strips.is_none() && probes > 0 {
            let texels: u64 = images.iter().map(|image| (image.width * image.height) as u64).sum();
            if probes >= times_over * texels && texels <= MOST_TEXELS {
                usage.strips = make(outdated.and_then(Arc::into_inner)).map(Arc::new);
                // If memory was short, they must be earned again before the next try.
                usage.probes = 0;
            }
        }
        usage.strips.clone()
    }
}
