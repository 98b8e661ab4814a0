//! Runs the queue: locks its images, then builds the chunks and draws the tiles, each in parallel if that pays.

use super::fragment::{self, Scene, TileScratch};
use super::geometry::{self, Chunk, GeometryScratch, GeometrySource, TileRect};
use super::input::Captured;
use super::locks::{Claims, LockedImages, OpenImages};
use super::memory::{grow_with_defaults, try_push};
use super::queue::{Piece, Queue};
use super::state::Framebuffer;
use super::tally::Statistics;
use image::OutOfMemory;
use simd::{Kernel, Level, Simd};
use system::{FloatGuard, pool};

/// A chunk is closed at this many vertices, with each piece counting for some more.
const CHUNK_WEIGHT: usize = 6144;
const PIECE_WEIGHT: usize = 24;
/// Each thread that is woken should have about this many fixed-function pixels to draw.
const PIXELS_PER_THREAD: u64 = 32768;

type CaptureFn =
    fn(&mut Chunk, GeometrySource, Piece, &mut GeometryScratch, &mut dyn FnMut(Captured)) -> Result<(), OutOfMemory>;

/// The entry points of the two phases, compiled for one SIMD level. Nothing above them is generic.
#[derive(Clone, Copy)]
struct Phases {
    build: fn(&mut Chunk, GeometrySource, &mut GeometryScratch),
    capture: CaptureFn,
    draw_tile: fn(&Scene, [u8; 2], &mut TileScratch),
}

impl Phases {
    fn of(level: Level) -> Self {
        struct Choose;
        impl Kernel for Choose {
            type Output = Phases;
            fn run<S: Simd>(self) -> Phases {
                Phases {
                    build: geometry::build::<S>,
                    capture: geometry::capture::<S>,
                    draw_tile: fragment::draw_tile::<S>,
                }
            }
        }
        level.run(Choose)
    }
}

/// The space that flushes work in, kept from one to the next.
pub struct Executor {
    pub level: Level,
    pub statistics: Statistics,
    phases: Phases,
    threads: Option<usize>,
    chunks: Vec<Chunk>,
    geometry: Vec<GeometryScratch>,
    tiles: Vec<TileScratch>,
    /// The column and row of each tile that is to be drawn.
    positions: Vec<[u8; 2]>,
    claims: Claims,
}

impl Executor {
    pub fn new(level: Level, threads: Option<usize>) -> Self {
        Self {
            level,
            statistics: Statistics::default(),
            phases: Phases::of(level),
            threads,
            chunks: Vec::new(),
            geometry: Vec::new(),
            tiles: Vec::new(),
            positions: Vec::new(),
            claims: Default::default(),
        }
    }

    pub fn threads(&self) -> usize {
        thread_count(self.threads, usize::MAX)
    }

    /// Gives the chunks' memory back if there is more of it than this. Each keeps the most that it ever needed.
    pub fn trim(&mut self, keep_bytes: usize) {
        if self.chunks.iter().map(Chunk::capacity_bytes).sum::<usize>() > keep_bytes {
            self.chunks.clear();
        }
    }

    /// Hands the primitives of a command's pieces to `sink`, on this thread. `looks_up` says that its vertex shader
    /// reads textures.
    pub fn capture(
        &mut self,
        queue: &Queue,
        mut pieces: impl Iterator<Item = Piece>,
        looks_up: bool,
        sink: &mut dyn FnMut(Captured),
    ) -> Result<(), OutOfMemory> {
        let _floats = FloatGuard::new();
        let no_framebuffer = Framebuffer::default();
        let mut locked = looks_up.then(|| LockedImages::new(queue, &no_framebuffer)).transpose()?;
        let images = locked.as_mut().map(|locked| locked.open(&mut self.claims, 1)).transpose()?;
        let source =
            GeometrySource { queue, textures: images.as_ref().map_or(&[], |images| &images.textures), samples: 1 };
        let scratch = &mut grow_with_defaults(&mut self.geometry, 1)?[0];
        let chunk = &mut grow_with_defaults(&mut self.chunks, 1)?[0];
        let result = pieces.try_for_each(|piece| (self.phases.capture)(chunk, source, piece, scratch, sink));
        if looks_up {
            scratch.vertex.tally.report(queue, &mut self.statistics);
        }
        result
    }

    /// Draws the queue's pieces, of which there is at least one. Returns the stipple counter that they leave.
    pub fn run(&mut self, queue: &Queue, framebuffer: &Framebuffer) -> Result<f32, OutOfMemory> {
        let _floats = FloatGuard::new();
        let Self { phases, statistics, .. } = self;
        let mut locked = LockedImages::new(queue, framebuffer)?;
        // A texture earns a layout of its own by much use in earlier flushes, so they tell how many threads will pay.
        let images = locked.open(&mut self.claims, self.tiles.len().max(1))?;

        let chunks = divide_into_chunks(&queue.pieces, &mut self.chunks)?;
        let scratch = grow_with_defaults(&mut self.geometry, thread_count(self.threads, chunks.len()))?;
        let source = GeometrySource { queue, textures: &images.textures, samples: framebuffer.samples() };
        pool::for_each(scratch, chunks, |scratch, chunk| (phases.build)(chunk, source, scratch));
        scratch.iter_mut().for_each(|scratch| scratch.vertex.tally.report(queue, statistics));

        list_tiles(chunks, &mut self.positions)?;
        if !self.positions.is_empty() {
            let cost: u64 = chunks.iter().map(|chunk| chunk.cost).sum();
            let threads = thread_count(self.threads, self.positions.len().min((cost / PIXELS_PER_THREAD) as usize));
            let scratch = grow_with_defaults(&mut self.tiles, threads)?;
            scratch.iter_mut().try_for_each(|scratch| scratch.prepare(queue, framebuffer))?;
            let OpenImages { framebuffer, textures, pixel_rects } = &images;
            let scene = Scene { queue, chunks, textures, pixel_rects, framebuffer };
            pool::for_each(scratch, &mut self.positions, |scratch, position| {
                (phases.draw_tile)(&scene, *position, scratch)
            });
            scratch.iter_mut().for_each(|scratch| scratch.tally.report(queue, statistics));
        }
        if chunks.iter().any(|chunk| chunk.out_of_memory) {
            return Err(OutOfMemory);
        }
        Ok(chunks[chunks.len() - 1].stipple.value)
    }
}

/// The threads for work that has use for `useful` of them. Small work does not even ask how many CPUs there are.
fn thread_count(setting: Option<usize>, useful: usize) -> usize {
    if useful <= 1 {
        return 1;
    }
    setting.unwrap_or_else(pool::default_threads).clamp(1, pool::MAX_THREADS).min(useful)
}

/// Gives each chunk a run of the pieces, and returns the chunks that have one.
fn divide_into_chunks<'a>(pieces: &[Piece], chunks: &'a mut Vec<Chunk>) -> Result<&'a mut [Chunk], OutOfMemory> {
    let mut count = 0;
    let mut start = 0;
    let mut weight = 0;
    for (index, piece) in pieces.iter().enumerate() {
        weight += piece.count + PIECE_WEIGHT;
        if weight >= CHUNK_WEIGHT || index + 1 == pieces.len() {
            grow_with_defaults(chunks, count + 1)?[count].pieces = start..index + 1;
            count += 1;
            start = index + 1;
            weight = 0;
        }
    }
    Ok(&mut chunks[..count])
}

/// Lists the tiles in the rectangle around all primitives.
fn list_tiles(chunks: &[Chunk], positions: &mut Vec<[u8; 2]>) -> Result<(), OutOfMemory> {
    positions.clear();
    let extent = chunks.iter().filter_map(|chunk| chunk.bins.extent).reduce(TileRect::union);
    let Some(TileRect { columns, rows }) = extent else { return Ok(()) };
    for row in rows[0]..=rows[1] {
        (columns[0]..=columns[1]).try_for_each(|column| try_push(positions, [column, row]))?;
    }
    Ok(())
}
