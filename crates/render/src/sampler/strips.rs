//! A second copy of a much-used 8-bit texture, laid out for bilinear taps.
//!
//! In plain rows a tap costs two loads a lane, from different pages and, where the width is a power of two, from the
//! same set of the cache. Here each texel is interleaved with the one above it, so that one load of 16 bytes gives a
//! whole tap in the form that the filter multiplies; the wrap or the border colour is filled in around the image; and
//! the image is cut into narrow strips, so that rows are neighbours in memory. That takes 2.3 times the memory and a
//! pass over the texture, so it is made only once the texture has been sampled enough, unchanged, to pay for it. The
//! results are the same bits either way.

use std::sync::Arc;

use parking_lot::Mutex;

use super::bound::Bound;
use super::{Target, Texture};
use image::{Image, Words};
use simd::{I32, Lanes, Simd};
use system::pool;

/// A strip's own columns. It holds one more, the first of the next strip.
const WIDTH: usize = 8;
const ROW_WORDS: usize = 2 * (WIDTH + 1);
/// A texture with more texels than this stays as it is, to spare memory.
const MOST_TEXELS: u64 = 24 << 20;
const EVEN_BYTES: u32 = 0x00FF_00FF;
const SIGNS: u32 = 0x8080_8080;

/// A texel and the one above it as two words, for red and blue and for green and alpha. Each half is a component of
/// both texels, as signed bytes.
#[inline(always)]
pub fn interleave<S: Simd>(lower: I32<S>, upper: I32<S>) -> [I32<S>; 2] {
    let (lower, upper, even) = (lower ^ SIGNS as i32, upper ^ SIGNS as i32, EVEN_BYTES as i32);
    [(lower & even) | ((upper << 8) & !even), (lower.shr_unsigned(8) & even) | (upper & !even)]
}

#[inline(always)]
fn interleave_one(lower: u32, upper: u32) -> [u32; 2] {
    [(lower & EVEN_BYTES) | (upper << 8 & !EVEN_BYTES), (lower >> 8 & EVEN_BYTES) | (upper & !EVEN_BYTES)]
        .map(|word| word ^ SIGNS)
}

/// Where each lane's image is in the strips.
#[derive(Clone, Copy)]
pub struct Placement<S: Simd> {
    /// The word of texel 0, 0.
    origin: I32<S>,
    /// Words from a column of one strip to the same column of the next, less two for each column in between.
    skip: I32<S>,
}

impl<S: Simd> Placement<S> {
    #[inline(always)]
    pub fn new(start: I32<S>, height: I32<S>) -> Self {
        Self {
            origin: start + (ROW_WORDS + 2) as i32,
            skip: height * ROW_WORDS as i32 + (2 * ROW_WORDS - 2 * WIDTH) as i32,
        }
    }

    /// The first word of the tap whose lower left texel is `x`, `y`. Each is from -1 to the size.
    #[inline(always)]
    pub fn index(&self, x: I32<S>, y: I32<S>) -> I32<S> {
        let in_strip = (x + x + self.origin) + y.dot_halves(ROW_WORDS as i32);
        in_strip + ((x + 1) >> WIDTH.ilog2() as i32) * self.skip
    }
}

pub struct Strips {
    pub(super) words: Words,
    /// For each face, the first word of each level.
    pub(super) starts: [Lanes; 6],
}

impl Strips {
    fn new(bound: &Bound, sources: &[&[u32]], threads: usize) -> Option<Self> {
        let strip_words = |image: &Image| (image.height + 2) * ROW_WORDS;
        let all_words = |image: &Image| (image.width + 2).div_ceil(WIDTH) * strip_words(image);
        let images = &bound.texture.images;
        let mut words = Words::zeroed(images.iter().map(|image| all_words(image)).sum()).ok()?;
        let (mut starts, mut start) = ([Lanes::default(); 6], 0);
        for (number, (image, source)) in images.iter().zip(sources).enumerate() {
            let own = &mut words[start..][..all_words(image)];
            starts[number % bound.faces].0[number / bound.faces] = start as u32;
            start += own.len();
            let threads = if own.len() > 1 << 17 { threads } else { 1 };
            pool::for_each_piece(threads, own, strip_words(image), |number, strip| {
                fill(bound, image, source, number, strip)
            });
        }
        Some(Self { words, starts })
    }
}

fn fill(bound: &Bound, image: &Image, source: &[u32], number: usize, strip: &mut [u32]) {
    // Columns and rows are counted from the one before the first.
    let within = |axis: usize, position: usize, size: usize| match position.wrapping_sub(1) {
        inside if inside < size => Some(inside),
        _ => bound.wrap[axis].repeats.then_some((position + size - 1) % size),
    };
    let columns: [_; WIDTH + 1] = std::array::from_fn(|column| within(0, number * WIDTH + column, image.width));
    let texels = |position: usize| {
        let row = within(1, position, image.height).map(|y| &source[y * image.width..][..image.width]);
        columns.map(|x| row.zip(x).map_or(bound.border_word as u32, |(row, x)| row[x]))
    };
    let mut lower = texels(0);
    for (position, row) in strip.chunks_exact_mut(ROW_WORDS).enumerate() {
        let upper = texels(position + 1);
        for (column, words) in row.as_chunks_mut().0.iter_mut().enumerate() {
            *words = interleave_one(lower[column], upper[column]);
        }
        lower = upper;
    }
}

#[derive(Default)]
struct Usage {
    /// The sum of the images' revisions.
    revision: u64,
    /// Probes since that last changed.
    probes: u64,
    strips: Option<Arc<Strips>>,
}

/// Keeps a texture's strips, and decides when to make them.
#[derive(Default)]
pub struct StripCache(Mutex<Usage>);

impl Texture {
    pub fn count_probes(&self, probes: u64) {
        let mut usage = self.cache.0.lock();
        usage.probes = usage.probes.saturating_add(probes);
    }
}

impl Bound<'_> {
    /// The strips of the texture, whose images have these words, if it has earned them.
    pub fn earned_strips(&self, sources: &[&[u32]], threads: usize) -> Option<Arc<Strips>> {
        let texture = self.texture;
        if !self.filters_bytes || texture.border || matches!(texture.target, Target::D1 | Target::D3) {
            return None;
        }
        let revision = texture.images.iter().map(|image| image.revision()).sum();
        let mut usage = texture.cache.0.lock();
        if usage.revision != revision {
            *usage = Usage { revision, ..Usage::default() };
        }
        if usage.strips.is_none() && usage.probes > 0 {
            let texels: u64 = texture.images.iter().map(|image| (image.width * image.height) as u64).sum();
            if usage.probes >= texels && texels <= MOST_TEXELS {
                (usage.strips, usage.probes) = (Strips::new(self, sources, threads).map(Arc::new), 0);
            }
        }
        usage.strips.clone()
    }
}
