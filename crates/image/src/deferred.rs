//! Uploads that are kept in their *small form*, blocks or packed pixels, until their cells are wanted.
//!
//! A program may upload far more than it shows, and to widen an image costs several times as much as to copy its small
//! form. So lookups have the cells made on demand, in bands of a few rows (`simd::OnDemand`). Any other use of the
//! image, or much sampling, makes all that are missing. The cells are the same whenever they are made.

use std::array::from_fn;
use std::ops::Range;

use bytemuck::cast_slice_mut;
use parking_lot::{RwLockReadGuard, RwLockWriteGuard};

use super::repack::Repack;
use super::span::Span;
use super::{Bytes, Compression, Format, Image, Layout, Pixels, Place, Transfer, Workers, unpack};
use simd::{BandSource, OnDemand, Progress};
use system::pool;

/// The most rows of a band, which are those of a block.
const BLOCK_ROWS: usize = 4;
/// A row of this many words is a band by itself, unless it is a part of blocks.
const LONG_ROW_WORDS: usize = 256;
/// Work is counted in texels that vectors widen. Less than this is done at once.
const LEAST_WORK: usize = 256 * 256;
/// The work that a thread takes at a time, when all bands are filled.
const PIECE_WORK: usize = 1 << 16;
/// The work that a lane of an address costs a lookup while its image is incomplete.
const LANE_WORK: usize = 3;
/// Once all of an upload was wanted, this many of the next are expected to be, and are widened at once.
const EAGER_UPLOADS: u8 = 32;

/// A box of an image whose layers are taken as further rows.
#[derive(Debug)]
struct Area {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Area {
    /// `None` if there are gaps between the rows of the block.
    fn of(place: Place, [width, height, depth]: [usize; 3]) -> Option<Self> {
        let [x, y, z] = place.origin;
        let first_row = z * place.image.height + y;
        let has_no_gaps = depth == 1 || height == place.image.height;
        has_no_gaps.then_some(Self { columns: x..x + width, rows: first_row..first_row + height * depth })
    }

    fn covers(&self, other: &Self) -> bool {
        let covers = |outer: &Range<usize>, inner: &Range<usize>| outer.start <= inner.start && inner.end <= outer.end;
        covers(&self.columns, &other.columns) && covers(&self.rows, &other.rows)
    }

    fn texels(&self) -> usize {
        self.columns.len() * self.rows.len()
    }
}

#[derive(Debug)]
enum Form {
    /// The image's own blocks.
    Blocks(Compression),
    /// A copy of the area's pixels, with nothing between its rows.
    Packed(Repack, Bytes),
    /// No pixels, as when a program defines a level again only to fill it with the next command.
    Zeros,
}

/// An upload whose cells are not all made.
#[derive(Debug)]
struct Pending {
    form: Form,
    area: Area,
    /// Of the image.
    format: Format,
    width: usize,
    band_rows: usize,
    /// Those of the context that made the upload.
    workers: Workers,
    progress: Progress,
}

/// What an image has besides its cells.
#[derive(Debug, Default)]
pub(super) struct SmallForm {
    /// Of a compressed image. They are always up to date.
    pub blocks: Bytes,
    pending: Option<Pending>,
    /// The large uploads that are still to be widened at once.
    eager_uploads: u8,
}

impl Form {
    fn work_of_texel(&self) -> usize {
        match self {
            Self::Blocks(compression) => compression.work_of_texel(),
            Self::Packed(..) | Self::Zeros => 1,
        }
    }
}

impl Pending {
    /// `None` if memory is short.
    fn new(workers: Workers, image: &Image, pixels: &Pixels, area: Area, form: Form) -> Option<Self> {
        let Image { format, width, .. } = *image;
        let has_long_rows = matches!(form, Form::Packed(..)) && width >= LONG_ROW_WORDS;
        let band_rows = if has_long_rows { 1 } else { BLOCK_ROWS };
        let band_words = band_rows * width * format.cell_bytes() / size_of::<u32>();
        let break_even = area.texels() * form.work_of_texel() / LANE_WORK;
        let progress = Progress::new(pixels.words.len(), band_words, break_even)?;
        Some(Self { form, area, format, width, band_rows, workers, progress })
    }

    fn row_bytes(&self) -> usize {
        self.width * self.format.cell_bytes()
    }
}

impl BandSource for SmallForm {
    fn fill(&self, band: usize, words: &mut [u32]) {
        let pending = self.pending.as_ref().expect("only a pending upload has bands to fill");
        let Area { columns, rows } = &pending.area;
        let level = pending.workers.level;
        let cell_bytes = pending.format.cell_bytes();
        let first_row = band * pending.band_rows;
        let mut band_rows = (first_row..)
            .zip(cast_slice_mut::<_, u8>(words).chunks_mut(pending.row_bytes()))
            .filter(|(row, _)| rows.contains(row))
            .map(|(row, cells)| (row, &mut cells[columns.start * cell_bytes..columns.end * cell_bytes]));
        match &pending.form {
            Form::Blocks(compression) if rows.contains(&first_row) => {
                let blocks = compression.blocks_of_row(&self.blocks, pending.width, band, columns);
                let cells = from_fn(|_| band_rows.next().map(|(_, cells)| cells).unwrap_or_default());
                compression.decode_row(level, pending.format, blocks, cells);
            }
            Form::Blocks(_) => {}
            Form::Zeros => band_rows.for_each(|(_, cells)| cells.fill(0)),
            Form::Packed(repack, copy) => {
                let stride = copy.len() / rows.len();
                for (row, cells) in band_rows {
                    repack.unpack(level, &copy[(row - rows.start) * stride..][..stride], cast_slice_mut(cells));
                }
            }
        }
    }
}

impl SmallForm {
    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Whether an upload of this much work is to be put off. Asking counts it.
    fn defers(&mut self, work: usize) -> bool {
        if work < LEAST_WORK {
            return false;
        }
        let is_eager = self.eager_uploads > 0;
        self.eager_uploads -= u8::from(is_eager);
        !is_eager
    }
}

impl Pixels {
    /// Makes the cells that are missing.
    pub(super) fn complete(&mut self) {
        let Self { words, small, .. } = self;
        let Some(pending) = &small.pending else { return };
        let Pending { area, band_rows, progress, workers, .. } = pending;
        let band_words = band_rows * pending.row_bytes() / size_of::<u32>();
        let bands = area.rows.start / band_rows..area.rows.end.div_ceil(*band_rows);
        let bands_in_piece = PIECE_WORK.div_ceil(band_rows * area.columns.len() * pending.form.work_of_texel());
        let end = words.len().min(bands.end * band_words);
        let words = &mut words[bands.start * band_words..end];
        let threads = workers.threads_for(bands.len() / bands_in_piece);
        pool::for_each_piece(threads, words, bands_in_piece * band_words, |piece, words| {
            let piece = (bands.start + piece * bands_in_piece..).zip(words.chunks_mut(band_words));
            piece.filter(|(band, _)| !progress.is_filled(*band)).for_each(|(band, words)| small.fill(band, words));
        });
        small.pending = None;
        small.eager_uploads = EAGER_UPLOADS;
    }

    /// Readies the pixels for a block to be overwritten. Returns the pending upload that it hides, if there is one.
    fn make_way(&mut self, place: Place, size: [usize; 3]) -> Option<Pending> {
        let area = Area::of(place, size);
        let hidden = self.small.pending.take_if(|pending| area.is_some_and(|area| area.covers(&pending.area)));
        if hidden.as_ref().is_some_and(|hidden| hidden.progress.is_much_used()) {
            self.small.eager_uploads = EAGER_UPLOADS;
        }
        self.complete();
        hidden
    }
}

/// An image that is locked for lookups.
pub enum Sampled<'a> {
    Complete(RwLockReadGuard<'a, Pixels>),
    Incomplete(Incomplete<'a>),
}

/// An image that has cells yet to be made.
pub struct Incomplete<'a>(RwLockWriteGuard<'a, Pixels>);

impl Incomplete<'_> {
    pub fn words(&mut self) -> OnDemand<'_> {
        let Pixels { words, small, .. } = &mut *self.0;
        let pending = small.pending.as_ref().expect("an incomplete image has a pending upload");
        OnDemand::new(words, &pending.progress, small)
    }
}

impl Image {
    /// Makes it all zeros, as it was when new.
    pub fn clear(&self, workers: Workers) {
        let size = [self.width, self.height, self.layers];
        let pixels = &mut *self.at([0; 3]).overwrite(size);
        pixels.log.get_mut().note_everything();
        pixels.stencil.fill(0);
        pixels.small.blocks.fill(0);
        let area = Area { columns: 0..self.width, rows: 0..self.height * self.layers };
        if self.format.channels.has_color() && self.samples == 1 && pixels.small.defers(area.texels()) {
            pixels.small.pending = Pending::new(workers, self, pixels, area, Form::Zeros);
        }
        if !pixels.small.is_pending() {
            pixels.words.fill(0);
        }
    }

    /// As [`Image::read`], for a reader that can have the cells made on demand.
    pub fn sample(&self) -> Sampled<'_> {
        let pixels = self.pixels.read();
        if !pixels.small.is_pending() {
            return Sampled::Complete(pixels);
        }
        drop(pixels);
        let mut pixels = self.pixels.write();
        if pixels.small.pending.as_ref().is_some_and(|pending| !pending.progress.is_much_used()) {
            return Sampled::Incomplete(Incomplete(pixels));
        }
        pixels.complete();
        Sampled::Complete(RwLockWriteGuard::downgrade(pixels))
    }
}

impl<'a> Place<'a> {
    /// As [`Image::write_parts`], for a caller that overwrites a block.
    pub(super) fn overwrite(self, size: [usize; 3]) -> RwLockWriteGuard<'a, Pixels> {
        let mut pixels = self.image.write_incomplete();
        pixels.make_way(self, size);
        pixels
    }
}

/// Replaces those of a compressed image's blocks that a box touches with `new`, which holds just those.
pub fn upload_blocks(workers: Workers, to: Place, size: [usize; 3], new: &[u8]) {
    if size.contains(&0) {
        return;
    }
    let image = to.image;
    let compression = image.compression.expect("the image is compressed");
    let pixels = &mut *to.overwrite(size);
    to.note_change(pixels, size);
    compression.replace_blocks(workers, &mut pixels.small.blocks, to, size, new);
    let has_bands_of_blocks = image.layers == 1 || image.height.is_multiple_of(BLOCK_ROWS);
    if let Some(area) = Area::of(to, size).filter(|_| has_bands_of_blocks)
        && pixels.small.defers(area.texels() * compression.work_of_texel())
    {
        pixels.small.pending = Pending::new(workers, image, pixels, area, Form::Blocks(compression));
    }
    if !pixels.small.is_pending() {
        compression.decompress(workers, pixels, to, size);
    }
}

/// As [`unpack`], for the image of a texture.
pub fn upload(workers: Workers, layout: &Layout, bytes: &[u8], transfer: &Transfer, to: Place) {
    if !transfer.keeps_colors() || defer_packed(workers, layout, bytes, to).is_none() {
        unpack(workers, layout, bytes, transfer, to);
    }
}

/// Keeps a copy of packed pixels that take at most half the room of their cells, if that is likely to pay.
fn defer_packed(workers: Workers, layout: &Layout, bytes: &[u8], to: Place) -> Option<()> {
    let image = to.image;
    let format = image.format;
    let takes_words = format.channels.has_color() && format.words() == 1 && !format.is_narrow();
    let suits = takes_words && layout.group_bytes() <= 2 && image.compression.is_none();
    let size @ [width, height, _] = layout.size();
    let area = Area::of(to, size).filter(|area| suits && area.texels() >= LEAST_WORK)?;
    let repack = Repack::unpacking(layout)?;

    let pixels = &mut *image.write_incomplete();
    let hidden = pixels.make_way(to, size);
    if !pixels.small.defers(area.texels()) {
        return None;
    }
    let stride = width * layout.group_bytes();
    let len = stride * area.rows.len();
    let mut copy = match hidden.map(|hidden| hidden.form) {
        Some(Form::Packed(_, copy)) if copy.len() == len => copy,
        _ => Bytes::zeroed(len, 0).ok()?,
    };
    match layout.contiguous() {
        Some(range) => workers.copy_bytes(&bytes[range], &mut copy),
        None => workers.whole_rows(&mut copy, stride, [width, area.rows.len()], stride, &|Span { y, .. }, row| {
            system::copy_bytes(&layout.row(bytes, y % height, y / height)[layout.columns(0..width)], row);
        }),
    }
    to.note_change(pixels, size);
    pixels.small.pending = Some(Pending::new(workers, image, pixels, area, Form::Packed(repack, copy))?);
    Some(())
}
