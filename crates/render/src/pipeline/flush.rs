//! Runs the queue: locks its images, then builds the chunks and draws the tiles, each in parallel if that pays.

use super::fragment::{self, Scene, TileScratch};
use super::geometry::{self, Chunk, Destination, GeometryScratch, GeometrySource, TileRect};
use super::input::{Draw, Recorded};
use super::locks::{Claims, LockedImages, OpenImages};
use super::memory::{grow_with_defaults, try_push};
use super::pieces::{CHUNK_WEIGHT, for_each_captured_piece, for_each_piece, weight};
use super::queue::Queue;
use super::recording::{CaptureFn, RecordingJob, RecordingJobs};
use super::state::Framebuffer;
use super::tally::Statistics;
use super::tile::{Reach, Spans};
use image::{OutOfMemory, Workers};
use simd::{Kernel, Level, Simd};
use system::{FloatGuard, pool};

/// Each thread that is woken should have about this many fixed-function pixels to draw.
const PIXELS_PER_THREAD: u64 = 32768;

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
    tiles: TilePhase,
    reach: Reach,
    recorder: RecordingJobs,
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
            tiles: TilePhase::default(),
            reach: Reach::default(),
            recorder: RecordingJobs::default(),
            claims: Default::default(),
        }
    }

    pub fn workers(&self) -> Workers {
        Workers { level: self.level, threads: self.threads }
    }

    /// Gives the chunks' memory back if there is more of it than this. Each keeps the most that it ever needed.
    pub fn trim(&mut self, keep_bytes: usize) {
        if self.chunks.iter().map(Chunk::capacity_bytes).sum::<usize>() > keep_bytes {
            self.chunks.clear();
        }
    }

    /// Hands the primitives of the draw that was last recorded to a destination other than the tiles, on this thread.
    pub fn capture(
        &mut self,
        queue: &Queue,
        draw: &Draw,
        command: u16,
        mut destination: Destination,
    ) -> Result<(), OutOfMemory> {
        self.run_at_once(queue, |executor, source| {
            let scratch = &mut grow_with_defaults(&mut executor.geometry, 1)?[0];
            let chunk = &mut grow_with_defaults(&mut executor.chunks, 1)?[0];
            let capture = |piece| (executor.phases.capture)(chunk, source, piece, scratch, &mut destination);
            for_each_captured_piece(draw, command, queue.command(command).growth(), capture)
        })
    }

    /// Hands what transform feedback records of that draw to `sink`, in order.
    pub fn record(
        &mut self,
        queue: &Queue,
        draw: &Draw,
        command: u16,
        recorded: Recorded,
        sink: &mut dyn FnMut(&[u32]),
    ) -> Result<(), OutOfMemory> {
        self.run_at_once(queue, |executor, source| {
            let Self { phases, threads, recorder, geometry, .. } = executor;
            let growth = queue.command(command).growth();
            let mut run = |jobs: &mut [RecordingJob]| {
                let scratch = grow_with_defaults(geometry, thread_count(*threads, jobs.len()))?;
                pool::for_each(scratch, jobs, |scratch, job| job.run(phases.capture, source, recorded, scratch));
                jobs.iter_mut().try_for_each(|job| job.finish(sink))
            };
            recorder.start();
            for_each_piece(draw, command, growth, |piece| recorder.add(piece, weight(piece, growth), &mut run))?;
            recorder.finish(&mut run)
        })
    }

    /// Calls `work` with what the stages before rasterization need.
    fn run_at_once(
        &mut self,
        queue: &Queue,
        work: impl FnOnce(&mut Self, GeometrySource) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let _floats = FloatGuard::new();
        if !queue.looks_up_before_clipping() {
            return work(self, GeometrySource { queue, textures: &[], samples: 1 });
        }
        let no_framebuffer = Framebuffer::default();
        let mut no_claims = Claims::default();
        let mut locked = LockedImages::new(queue, &no_framebuffer)?;
        let images = locked.open(&mut no_claims, Workers { level: self.level, threads: Some(1) })?;
        let result = work(self, GeometrySource { queue, textures: &images.textures, samples: 1 });
        self.geometry.iter_mut().for_each(|scratch| scratch.vertex.shaders.tally.report(queue, &mut self.statistics));
        result
    }

    /// Draws the queue's pieces, of which there is at least one. Returns the stipple counter that they leave.
    pub fn run(&mut self, queue: &Queue, framebuffer: &Framebuffer) -> Result<f32, OutOfMemory> {
        let _floats = FloatGuard::new();
        let Self { phases, statistics, claims, tiles, reach, .. } = self;
        // A texture earns a layout of its own by much use in earlier flushes, so they tell how many threads will pay.
        let workers = Workers { level: self.level, threads: Some(tiles.scratch.len().max(1)) };
        let mut locked = LockedImages::new(queue, framebuffer)?;
        let mut images = locked.open(claims, workers)?;

        let chunks = divide_into_chunks(queue, &mut self.chunks)?;
        let scratch = grow_with_defaults(&mut self.geometry, thread_count(self.threads, chunks.len()))?;
        let source = GeometrySource { queue, textures: &images.textures, samples: framebuffer.samples() };
        pool::for_each(scratch, chunks, |scratch, chunk| (phases.build)(chunk, source, scratch));
        scratch.iter_mut().for_each(|scratch| scratch.vertex.shaders.tally.report(queue, statistics));

        if let Some(log) = &queue.lookup_log {
            images.textures.iter_mut().for_each(|texture| texture.log = Some(log));
        }
        tiles.prepare(queue, framebuffer, chunks, reach, self.threads)?;
        images.framebuffer.reach = reach;
        tiles.draw(queue, chunks, &images, framebuffer.layers.map(|_| 0), phases, statistics);
        drop(images);
        locked.close(claims);
        // The first layer is what the attachments themselves name. Each further one is a framebuffer of its own.
        for layer in 1..framebuffer.layers.map_or(1, |layers| layers.min(layers_drawn_to(queue, chunks))) {
            let framebuffer = framebuffer.layer(layer);
            let mut locked = LockedImages::new(queue, &framebuffer)?;
            tiles.draw(queue, chunks, &locked.open(claims, workers)?, Some(layer), phases, statistics);
            locked.close(claims);
        }

        if chunks.iter().any(|chunk| chunk.out_of_memory) {
            return Err(OutOfMemory);
        }
        Ok(chunks[chunks.len() - 1].stipple.value)
    }
}

/// The tiles of a flush, and the space of the threads that draw them.
#[derive(Default)]
struct TilePhase {
    /// The column and row of each tile.
    positions: Vec<[u8; 2]>,
    scratch: Vec<TileScratch>,
    threads: usize,
}

impl TilePhase {
    /// Lists the tiles that primitives may reach, and readies as many threads as they are worth.
    fn prepare(
        &mut self,
        queue: &Queue,
        framebuffer: &Framebuffer,
        chunks: &[Chunk],
        reach: &mut Reach,
        threads: Option<usize>,
    ) -> Result<(), OutOfMemory> {
        self.positions.clear();
        let extent = chunks.iter().filter_map(|chunk| chunk.bins.extent).reduce(TileRect::union);
        let Some(extent @ TileRect { columns, rows }) = extent else { return Ok(()) };
        reach.forget();
        if let [chunk] = chunks
            && !chunk.out_of_memory
        {
            reach.find(extent, &chunk.areas)?;
        }
        for row in rows[0]..=rows[1] {
            let positions = (columns[0]..=columns[1]).map(|column| [column, row]);
            for position in positions.filter(|&position| reach.spans(position) != Spans::NONE) {
                try_push(&mut self.positions, position)?;
            }
        }
        let cost: u64 = chunks.iter().map(|chunk| chunk.cost).sum();
        self.threads = thread_count(threads, self.positions.len().min((cost / PIXELS_PER_THREAD) as usize));
        if self.scratch.is_empty() {
            try_push(&mut self.scratch, TileScratch::spare_or_new())?;
        }
        let scratch = grow_with_defaults(&mut self.scratch, self.threads)?;
        scratch.iter_mut().try_for_each(|scratch| scratch.prepare(queue, framebuffer))
    }

    fn draw(
        &mut self,
        queue: &Queue,
        chunks: &[Chunk],
        images: &OpenImages,
        layer: Option<usize>,
        phases: &Phases,
        statistics: &mut Statistics,
    ) {
        if self.positions.is_empty() {
            return;
        }
        let OpenImages { framebuffer, textures, pixel_rects } = images;
        let scene = Scene { queue, chunks, textures, pixel_rects, framebuffer, layer };
        let scratch = &mut self.scratch[..self.threads];
        pool::for_each(scratch, &mut self.positions, |scratch, position| {
            (phases.draw_tile)(&scene, *position, scratch)
        });
        scratch.iter_mut().for_each(|scratch| scratch.tally.report(queue, statistics));
    }
}

impl Drop for TilePhase {
    fn drop(&mut self) {
        if let Some(scratch) = self.scratch.pop() {
            scratch.leave_as_spare();
        }
    }
}

/// One more than the last layer that a primitive goes to.
fn layers_drawn_to(queue: &Queue, chunks: &[Chunk]) -> usize {
    let layers = chunks
        .iter()
        .flat_map(|chunk| chunk.primitives.iter().map(|one| chunk.layer_of(one, queue.command(one.command))));
    layers.map(|layer| layer.map_or(usize::MAX, |layer| layer + 1)).max().unwrap_or(0)
}

/// The threads for work that has use for `useful` of them. Small work does not even ask how many CPUs there are.
fn thread_count(setting: Option<usize>, useful: usize) -> usize {
    if useful <= 1 {
        return 1;
    }
    setting.unwrap_or_else(pool::default_threads).clamp(1, pool::MAX_THREADS).min(useful)
}

/// Gives each chunk a run of the pieces, and returns the chunks that have one.
fn divide_into_chunks<'a>(queue: &Queue, chunks: &'a mut Vec<Chunk>) -> Result<&'a mut [Chunk], OutOfMemory> {
    let pieces = &queue.pieces;
    let mut count = 0;
    let mut start = 0;
    let mut chunk_weight = 0;
    for (index, piece) in pieces.iter().enumerate() {
        chunk_weight += weight(*piece, queue.command(piece.command).growth());
        if chunk_weight >= CHUNK_WEIGHT || index + 1 == pieces.len() {
            grow_with_defaults(chunks, count + 1)?[count].pieces = start..index + 1;
            count += 1;
            start = index + 1;
            chunk_weight = 0;
        }
    }
    chunks[..count].iter_mut().for_each(|chunk| chunk.is_alone = count == 1);
    Ok(&mut chunks[..count])
}
