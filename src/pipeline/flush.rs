//! Runs the queue: locks its images, then builds the chunks and draws the tiles, each in parallel if that pays.

use std::sync::atomic::AtomicBool;

use parking_lot::{RwLockReadGuard, RwLockWriteGuard};

use super::fragment::{self, Scene};
use super::geometry::{self, Chunk};
use super::queue::{Piece, Queue};
use super::tile::{self, PLANES, STENCIL, TILE, Target, Targets};
use super::*;
use crate::image::{Image, Pixels};
use crate::pool::{self, Grid};
use crate::sampler::Bound;
use crate::simd::{Kernel, Level, Simd, Table};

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

fn try_collect<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut collected = Vec::new();
    items.into_iter().try_for_each(|item| try_push(&mut collected, item))?;
    Ok(collected)
}

/// An image for the length of a flush. One that is both drawn to and sampled is sampled from a copy.
struct Locked<'a> {
    image: &'a Image,
    read: Option<RwLockReadGuard<'a, Pixels>>,
    write: Option<RwLockWriteGuard<'a, Pixels>>,
    copy: Vec<u32>,
}

/// Locks in order of address, so that contexts that share images cannot deadlock.
fn lock<'a>(queue: &'a Queue, framebuffer: &'a Framebuffer) -> Result<Vec<Locked<'a>>, OutOfMemory> {
    let targets = framebuffer.attachments().flatten().map(|attachment| (&*attachment.image, true));
    let mut uses = try_collect(targets.chain(queue.sources().map(|image| (image, false))))?;
    uses.sort_unstable_by_key(|&(image, written)| (std::ptr::from_ref(image), written));
    let mut locked = Vec::new();
    for uses in uses.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
        let (image, sampled, written) = (uses[0].0, !uses[0].1, uses[uses.len() - 1].1);
        let (read, write) = ((!written).then(|| image.read()), written.then(|| image.write()));
        let mut copy = Vec::new();
        if let Some(pixels) = write.as_ref().filter(|_| sampled) {
            copy.try_reserve_exact(pixels.words.len())?;
            copy.extend_from_slice(&pixels.words);
        }
        try_push(&mut locked, Locked { image, read, write, copy })?;
    }
    Ok(locked)
}

/// Cuts one of an image's planes into the slices that are attached. A slice that is attached twice goes to the first.
fn lend<'a, T>(
    image: &Image,
    cells: &'a mut [T],
    words: usize,
    attached: impl Fn(usize) -> Option<usize>,
    claims: &mut [Option<&'a mut Vec<AtomicBool>>; PLANES],
    mut take: impl FnMut(usize, Grid<'a, T>),
) {
    let size = [image.width * words, image.height];
    let slices = cells.chunks_exact_mut((size[0] * size[1] * image.samples).max(1));
    for (layer, slice) in slices.take(image.layers).enumerate() {
        if let Some((plane, claims)) = attached(layer).and_then(|plane| Some((plane, claims[plane].take()?))) {
            take(plane, Grid::new(slice, size, [TILE * words, TILE], claims));
        }
    }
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
        let units = queue.commands.iter().map(|command| command.layout.units.count_ones()).max().unwrap_or(0);
        scratch.iter_mut().try_for_each(|scratch| scratch.prepare(framebuffer, units as usize))?;
        for (claims, attachment) in self.claims.iter_mut().zip(framebuffer.attachments()) {
            claims.clear();
            claims.try_reserve(
                attachment.map_or(0, |to| to.image.width.div_ceil(TILE) * to.image.height.div_ceil(TILE)),
            )?;
        }

        let mut locked = lock(queue, framebuffer)?;
        let mut targets =
            Targets { formats: [None; PLANES], grids: Default::default(), samples: framebuffer.samples() };
        let (mut claims, mut readable) = (self.claims.each_mut().map(Some), Vec::new());
        for Locked { image, read, write, copy } in &mut locked {
            let image = *image;
            try_push(
                &mut readable,
                (std::ptr::from_ref(image), Table::new(read.as_ref().map_or(copy, |pixels| &pixels.words))),
            )?;
            let Some(Pixels { words, stencil }) = write.as_deref_mut() else { continue };
            let attached = |planes: std::ops::Range<usize>, layer: usize| {
                let is_here = |to: &Attachment| std::ptr::eq(&*to.image, image) && to.layer == layer;
                framebuffer
                    .attachments()
                    .enumerate()
                    .position(|(plane, to)| planes.contains(&plane) && to.is_some_and(is_here))
            };
            let mut take =
                |plane: usize, grid| (targets.formats[plane], targets.grids[plane]) = (Some(image.format), Some(grid));
            let words_each = tile::words(0, image.format);
            lend(
                image,
                words,
                words_each,
                |layer| attached(0..STENCIL, layer),
                &mut claims,
                |plane, grid| take(plane, Target::Words(grid)),
            );
            lend(
                image,
                stencil,
                1,
                |layer| attached(STENCIL..PLANES, layer),
                &mut claims,
                |plane, grid| take(plane, Target::Stencil(grid)),
            );
        }

        let table = |image: &Image| readable[readable.partition_point(|(held, _)| *held < std::ptr::from_ref(image))].1;
        let tables = try_collect(queue.sources().map(table))?;
        let mut pixel_rects = &tables[..];
        let textures =
            try_collect(queue.textures.iter().map(|texture| {
                Bound::new(texture, pixel_rects.split_off(..texture.images.len()).unwrap_or_default())
            }))?;
        let scene =
            Scene { queue, chunks: &self.chunks[..chunks], textures: &textures, pixel_rects, targets: &targets };
        pool::for_each(scratch, &mut self.tiles, |scratch, place| draw_tile(&scene, *place, scratch));
        scratch.iter_mut().for_each(|scratch| scratch.report(queue, &mut self.statistics));
        Ok(())
    }
}
