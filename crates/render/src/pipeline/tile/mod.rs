//! A thread's copy of one tile of the framebuffer.
//!
//! Images are plain rows, but fragments come in blocks of 4x4, so a tile is rearranged as it is loaded and stored. In
//! between it stays in the core's cache. A plane that is cleared whole is not loaded, and one that no fragment reaches
//! is not touched. Of a tile with only a few small primitives, only the parts around those are moved (`reach.rs`).

mod cells;
mod reach;
mod rows;

pub use self::reach::{Reach, Spans};
use self::rows::{fill, prefetch_rows, prefetch_spans, transfer};
use super::block::{BLOCKS_IN_TILE, TILE_SIZE, column_and_row, rect_mask};
use super::state::{DRAW_BUFFERS, Framebuffer};
use image::{Encoding, Format, Rect};
use simd::{I32, Lanes, Mask, Quad, Simd, each, kernel};
use system::pool::{Grid, Window};

/// The planes of a framebuffer are numbered: first the colour buffers, then these.
pub const DEPTH: usize = DRAW_BUFFERS;
pub const STENCIL: usize = DEPTH + 1;
pub const PLANES: usize = STENCIL + 1;

/// The locked memory of a plane, cut into tiles.
pub enum PlaneGrid<'a> {
    Words(Grid<'a, u32>),
    Stencil(Grid<'a, u8>),
    /// The bytes of a format whose cells are narrower than its words in a tile.
    Cells(Grid<'a, u8>),
}

/// The formats and memory of a framebuffer, by plane. A plane has both or neither.
pub struct LockedFramebuffer<'a> {
    pub formats: [Option<Format>; PLANES],
    pub grids: [Option<PlaneGrid<'a>>; PLANES],
    /// As [`Framebuffer::outputs`].
    pub outputs: [u8; DRAW_BUFFERS],
    pub samples: usize,
    /// As [`Framebuffer::encodes_srgb`].
    pub encodes_srgb: bool,
    /// Whether a colour buffer needs more than 8 bits a component of a fragment.
    pub precise: bool,
    pub reach: &'a Reach,
}

impl LockedFramebuffer<'_> {
    /// Whether colours are put on the sRGB curve for a plane.
    #[inline]
    pub fn encodes_srgb(&self, plane: usize) -> bool {
        self.encodes_srgb && self.formats[plane].is_some_and(|format| format.encoding == Encoding::Srgb8)
    }

    /// A bit for each draw buffer that holds integers.
    #[inline]
    pub fn integer_outputs(&self) -> u8 {
        if !self.precise {
            return 0;
        }
        let buffers = self.formats.iter().zip(self.outputs);
        buffers.fold(0, |bits, (format, output)| bits | u8::from(format.is_some_and(Format::is_integer)) << output)
    }
}

fn words_per_sample(plane: usize, format: Format) -> usize {
    if plane == STENCIL { 1 } else { format.words() }
}

/// How long the buffer of each plane must be.
pub fn buffer_lengths(framebuffer: &Framebuffer) -> impl Iterator<Item = usize> {
    framebuffer.attachments().enumerate().map(|(plane, attachment)| match attachment {
        Some(attachment) => {
            BLOCKS_IN_TILE * attachment.image.samples * words_per_sample(plane, attachment.image.format)
        }
        None => 0,
    })
}

/// One tile of a [`PlaneGrid`].
enum PlaneWindow<'a> {
    Words(Window<'a, u32>),
    Stencil(Window<'a, u8>),
    Cells(Window<'a, u8>, Format),
}

/// Where the values of a plane are.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    InImage,
    /// Every sample has these words, and neither the image nor the buffer knows it.
    Cleared(Quad),
    /// In the image and in the buffer.
    Loaded,
    /// In the buffer alone.
    Changed,
}

struct TilePlane<'a> {
    window: PlaneWindow<'a>,
    /// For each sample.
    words: usize,
    /// Those that are loaded and stored. No fragment lies in the others, whose part of the buffer may hold anything.
    spans: Spans,
    contents: Contents,
}

impl<'a> TilePlane<'a> {
    fn claim(framebuffer: &'a LockedFramebuffer<'a>, plane: usize, origin: [i32; 2]) -> Self {
        const ONCE: &str = "each tile lies in every attachment, and goes to one thread";
        let [column, row] = origin.map(|pixel| pixel as usize / TILE_SIZE);
        let (grid, format) =
            framebuffer.grids[plane].as_ref().zip(framebuffer.formats[plane]).expect("the plane is attached");
        let mut window = match grid {
            PlaneGrid::Words(grid) => PlaneWindow::Words(grid.claim(column, row).expect(ONCE)),
            PlaneGrid::Stencil(grid) => PlaneWindow::Stencil(grid.claim(column, row).expect(ONCE)),
            PlaneGrid::Cells(grid) => PlaneWindow::Cells(grid.claim(column, row).expect(ONCE), format),
        };
        let words = words_per_sample(plane, format);
        let reached = framebuffer.reach.spans([column as u8, row as u8]);
        let spans = if words == 1 && reached.are_few() { reached } else { Spans::ALL };
        match &mut window {
            PlaneWindow::Words(window) if spans != Spans::ALL => prefetch_spans(window, framebuffer.samples, spans),
            PlaneWindow::Stencil(window) if spans != Spans::ALL => prefetch_spans(window, framebuffer.samples, spans),
            PlaneWindow::Words(window) => prefetch_rows(window, framebuffer.samples),
            PlaneWindow::Stencil(window) | PlaneWindow::Cells(window, _) => prefetch_rows(window, framebuffer.samples),
        }
        Self { window, words, spans, contents: Contents::InImage }
    }

    /// The pixels that it has, which at the edge of an image are fewer than a tile's.
    fn bounds(&self) -> Rect {
        let ([length, height], per_pixel) = match &self.window {
            PlaneWindow::Words(window) => (window.size(), self.words),
            PlaneWindow::Stencil(window) => (window.size(), 1),
            PlaneWindow::Cells(window, format) => (window.size(), format.cell_bytes()),
        };
        Rect::new(0, 0, (length / per_pixel) as i32, height as i32)
    }

    /// Copies from the image to the buffer with `LOAD`, and back without.
    fn transfer<S: Simd, const LOAD: bool>(&mut self, buffer: &mut [Lanes], samples: usize) {
        match &mut self.window {
            PlaneWindow::Words(window) => transfer::<S, _, LOAD>(window, buffer, samples, self.words, self.spans),
            PlaneWindow::Stencil(window) => transfer::<S, _, LOAD>(window, buffer, samples, 1, self.spans),
            PlaneWindow::Cells(window, format) => cells::transfer::<S, LOAD>(window, *format, buffer, samples),
        }
    }

    fn fill_image<S: Simd>(&mut self, value: Quad, samples: usize) {
        let words = self.words;
        match &mut self.window {
            PlaneWindow::Words(window) => kernel!(S, fill(window, samples, words, value)),
            PlaneWindow::Stencil(window) => kernel!(S, fill(window, samples, 1, value)),
            PlaneWindow::Cells(window, format) => cells::fill::<S>(window, *format, samples, value),
        }
    }
}

pub struct Tile<'a> {
    /// The window position of its corner.
    pub origin: [i32; 2],
    pub samples: usize,
    /// Word `w` of sample `s` of block `b` is at `(b * samples + s) * words + w`.
    pub buffers: &'a mut [Vec<Lanes>; PLANES],
    framebuffer: &'a LockedFramebuffer<'a>,
    /// Those that have been used.
    planes: [Option<TilePlane<'a>>; PLANES],
}

impl<'a> Tile<'a> {
    /// `position` is the tile's column and row.
    pub fn new(
        framebuffer: &'a LockedFramebuffer<'a>,
        position: [u8; 2],
        buffers: &'a mut [Vec<Lanes>; PLANES],
    ) -> Self {
        let origin = position.map(|index| i32::from(index) * TILE_SIZE as i32);
        Self { origin, samples: framebuffer.samples, buffers, framebuffer, planes: Default::default() }
    }

    /// The format of an attached plane.
    pub fn format(&self, number: usize) -> Format {
        self.framebuffer.formats[number].expect("the plane is attached")
    }

    /// Whether colours are put on the sRGB curve for an attached plane.
    pub fn encodes_srgb(&self, number: usize) -> bool {
        self.framebuffer.encodes_srgb(number)
    }

    /// An attached plane, claimed on first use, with its buffer.
    fn plane(&mut self, number: usize) -> (&mut TilePlane<'a>, &mut [Lanes]) {
        let plane = self.planes[number].get_or_insert_with(|| TilePlane::claim(self.framebuffer, number, self.origin));
        let buffer = &mut self.buffers[number][..BLOCKS_IN_TILE * self.samples * plane.words];
        (plane, buffer)
    }

    /// Makes sure that the plane's buffer holds its contents, and notes whether they will be changed.
    #[inline(always)]
    pub fn open<S: Simd>(&mut self, number: usize, writes: bool) {
        if !self.planes[number].as_ref().is_some_and(|plane| plane.contents == Contents::Changed) {
            self.load::<S>(number, writes);
        }
    }

    /// Opens a plane whose every sample is about to be replaced, and so need be neither loaded nor cleared.
    pub fn open_to_replace(&mut self, number: usize) {
        self.plane(number).0.contents = Contents::Changed;
    }

    fn load<S: Simd>(&mut self, number: usize, writes: bool) {
        let samples = self.samples;
        let (plane, buffer) = self.plane(number);
        let words = plane.words;
        match plane.contents {
            Contents::InImage => plane.transfer::<S, true>(buffer, samples),
            Contents::Cleared(value) => kernel!(S, {
                let pattern = each!(i in 4 => I32::<S>::splat(value[i % words] as i32).lanes());
                buffer.as_chunks_mut().0.fill(pattern);
            }),
            Contents::Loaded | Contents::Changed => {}
        }
        let unchanged = !writes && matches!(plane.contents, Contents::InImage | Contents::Loaded);
        plane.contents = if unchanged { Contents::Loaded } else { Contents::Changed };
    }

    /// The buffer of an open plane that has one word for each pixel.
    #[inline(always)]
    pub fn single_words(&mut self, number: usize) -> &mut [Lanes; BLOCKS_IN_TILE] {
        self.buffers[number].first_chunk_mut().expect("an attached plane has a buffer")
    }

    /// Sets the bits of `mask` to those of `value`, word by word, in a rectangle of the tile that is not empty.
    pub fn clear<S: Simd>(&mut self, number: usize, pixels: Rect, value: Quad, mask: Quad) {
        let (plane, _) = self.plane(number);
        let words = plane.words;
        if mask[..words] == [!0; 4][..words] && pixels == plane.bounds() {
            plane.contents = Contents::Cleared(value);
            return;
        }
        self.open::<S>(number, true);
        let blocks = self.buffers[number].chunks_exact_mut(self.samples * words).take(BLOCKS_IN_TILE);
        kernel!(S, {
            for (place, block) in blocks.enumerate() {
                let [column, row] = column_and_row(place);
                let within = Mask::<S>::from_bits(rect_mask(pixels, column, row));
                for (index, lanes) in block.iter_mut().enumerate() {
                    let old = I32::load(lanes);
                    // A sample has one word or four, so this is the remainder without a division.
                    let word = index & (words - 1);
                    *lanes = within.select(old ^ ((old ^ value[word] as i32) & mask[word] as i32), old).lanes();
                }
            }
        });
    }

    /// Writes what has changed back to the images.
    pub fn store<S: Simd>(mut self) {
        for (plane, buffer) in self.planes.iter_mut().zip(self.buffers) {
            let Some(plane) = plane else { continue };
            match plane.contents {
                Contents::Changed => plane.transfer::<S, false>(buffer, self.samples),
                Contents::Cleared(value) => plane.fill_image::<S>(value, self.samples),
                Contents::InImage | Contents::Loaded => {}
            }
        }
    }
}
