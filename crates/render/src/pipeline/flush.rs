//! Runs the queue: locks its images, then builds the chunks and draws the tiles, each in parallel if that pays.

use std::sync::atomic::AtomicBool;

use super::fragment::{self, Scene};
use super::geometry::{self, Chunk};
use super::queue::{Piece, Queue};
use super::tile::PLANES;
use super::*;
use crate::sampler::Bound;
use simd::{Kernel, Level, Simd, Table};
use system::pool;

/// A chunk is closed at this many vertices, with each piece counting for some more.
const CHUNK_WEIGHT: usize = 6144;
const PIECE_WEIGHT: usize = 24;
/// Each thread that is woken should have about this many pixels to draw.
const PIXELS_PER_THREAD: u64 = 32768;

/// The space that flushes work in, kept from one to the next.
pub struct Executor {
    pub level: Level,
    threads: Option<usize>,
    pub statistics: Statistics,
    chunks: Vec<Chunk>,
    geometry: Vec<geometry::Scratch>,
    fragments: Vec<fragment::Scratch>,
    tiles: Vec<[u8; 2]>,
    claims: [Vec<AtomicBool>; PLANES],
}

/// The first `count` items, of which the missing are made.
fn first<T: Default>(items: &mut Vec<T>, count: usize) -> Result<&mut [T], OutOfMemory> {
    while items.len() < count {
        try_push(items, T::default())?;
    }
    Ok(&mut items[..count])
}

impl Executor {
    pub fn new(level: Level, threads: Option<usize>) -> Self {
        Self {
            level,
            threads,
            statistics: Statistics::default(),
            chunks: Vec::new(),
            geometry: Vec::new(),
            fragments: Vec::new(),
            tiles: Vec::new(),
            claims: Default::default(),
        }
    }

    pub fn threads(&self) -> usize {
        self.threads.unwrap_or_else(pool::default_threads).clamp(1, pool::MAX_THREADS)
    }

    fn threads_for(&self, useful: usize) -> usize {
        if useful > 1 { self.threads().min(useful) } else { 1 }
    }

    /// Gives the chunks' memory back if there is more of it than this. Each keeps the most that it ever needed.
    pub fn trim(&mut self, keep_bytes: usize) {
        if self.chunks.iter().map(Chunk::capacity_bytes).sum::<usize>() > keep_bytes {
            self.chunks.clear();
        }
    }

    pub fn capture(&mut self, queue: &Queue, piece: Piece, sink: &mut dyn FnMut(Captured)) -> Result<(), OutOfMemory> {
        struct Capture<'a>(&'a mut Executor, &'a Queue, Piece, &'a mut dyn FnMut(Captured));
        impl Kernel for Capture<'_> {
            type Output = Result<(), OutOfMemory>;
            fn run<S: Simd>(self) -> Self::Output {
                let Self(executor, queue, piece, sink) = self;
                let scratch = &mut first(&mut executor.geometry, 1)?[0];
                first(&mut executor.chunks, 1)?[0].capture::<S>(queue, piece, scratch, sink)
            }
        }
        self.level.run(Capture(self, queue, piece, sink))
    }

    pub fn run(&mut self, queue: &mut Queue, framebuffer: &Framebuffer) -> Result<(), OutOfMemory> {
        struct Run<'a>(&'a mut Executor, &'a mut Queue, &'a Framebuffer);
        impl Kernel for Run<'_> {
            type Output = Result<(), OutOfMemory>;
            fn run<S: Simd>(self) -> Self::Output {
                let Self(executor, queue, framebuffer) = self;
                let chunks = executor.build::<S>(queue, framebuffer.samples())?;
                queue.stipple = executor.chunks[chunks - 1].stipple;
                executor.draw(queue, framebuffer, chunks, fragment::draw_tile::<S>)?;
                if executor.chunks[..chunks].iter().any(|chunk| chunk.failed) { Err(OutOfMemory) } else { Ok(()) }
            }
        }
        self.level.run(Run(self, queue, framebuffer))
    }

    /// Returns the number of chunks.
    fn build<S: Simd>(&mut self, queue: &Queue, samples: usize) -> Result<usize, OutOfMemory> {
        let (mut count, mut start, mut weight) = (0, 0, 0);
        for (index, piece) in queue.pieces.iter().enumerate() {
            weight += piece.count + PIECE_WEIGHT;
            if weight >= CHUNK_WEIGHT || index + 1 == queue.pieces.len() {
                first(&mut self.chunks, count + 1)?[count].pieces = start..index + 1;
                (count, start, weight) = (count + 1, index + 1, 0);
            }
        }
        let threads = self.threads_for(count);
        pool::for_each(first(&mut self.geometry, threads)?, &mut self.chunks[..count], |scratch, chunk| {
            chunk.build::<S>(queue, samples, scratch);
        });
        Ok(count)
    }

    fn draw(
        &mut self,
        queue: &Queue,
        framebuffer: &Framebuffer,
        chunks: usize,
        draw_tile: fn(&Scene, [u8; 2], &mut fragment::Scratch),
    ) -> Result<(), OutOfMemory> {
        let extents = self.chunks[..chunks].iter().filter_map(|chunk| chunk.bins.extent);
        let Some(extent) = extents.reduce(|a, b| a.union(b)) else { return Ok(()) };
        self.tiles.clear();
        for row in extent.rows[0]..=extent.rows[1] {
            (extent.columns[0]..=extent.columns[1]).try_for_each(|column| try_push(&mut self.tiles, [column, row]))?;
        }
        let cost: u64 = self.chunks[..chunks].iter().map(|chunk| chunk.cost).sum();
        let threads = self.threads_for(self.tiles.len().min((cost / PIXELS_PER_THREAD) as usize));
        let scratch = first(&mut self.fragments, threads)?;
        scratch.iter_mut().try_for_each(|scratch| scratch.prepare(queue, framebuffer))?;

        let mut locked = locks::lock(queue, framebuffer)?;
        let (targets, sources) = locks::open(&mut locked, queue, framebuffer, &mut self.claims)?;
        let mut textures = Vec::new();
        let mut rest = &sources[..];
        for texture in &queue.textures {
            let images = rest.split_off(..texture.images.len()).expect("each texture's images are locked");
            try_push(&mut textures, Bound::new(texture, images, targets.precise, threads)?)?;
        }
        let rest = &try_collect(rest.iter().map(|words| Table::new(words)))?;
        let scene =
            Scene { queue, chunks: &self.chunks[..chunks], textures: &textures, pixel_rects: rest, targets: &targets };
        pool::for_each(scratch, &mut self.tiles, |scratch, place| draw_tile(&scene, *place, scratch));
        scratch.iter_mut().for_each(|scratch| scratch.report(queue, &mut self.statistics));
        Ok(())
    }
}
