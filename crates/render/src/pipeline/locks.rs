//! Holds the images of a flush, and lends their memory to the threads.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use parking_lot::{RwLockReadGuard, RwLockWriteGuard};

use super::queue::Queue;
use super::tile::{PLANES, STENCIL, TILE, Target, Targets};
use super::{Attachment, Framebuffer, OutOfMemory, try_collect, try_push};
use image::{Image, Pixels};
use system::pool::Grid;

/// An image for the length of a flush. One that is both drawn to and sampled is sampled from a copy.
pub struct Locked<'a> {
    image: &'a Image,
    read: Option<RwLockReadGuard<'a, Pixels>>,
    write: Option<RwLockWriteGuard<'a, Pixels>>,
    copy: Vec<u32>,
}

/// Locks in order of address, so that contexts that share images cannot deadlock.
pub fn lock<'a>(queue: &'a Queue, framebuffer: &'a Framebuffer) -> Result<Vec<Locked<'a>>, OutOfMemory> {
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

/// The memory of the attachments, and the words of each of [`Queue::sources`].
pub fn open<'a>(
    locked: &'a mut [Locked],
    queue: &Queue,
    framebuffer: &Framebuffer,
    claims: &'a mut [Vec<AtomicBool>; PLANES],
) -> Result<(Targets<'a>, Vec<&'a [u32]>), OutOfMemory> {
    for (claims, attachment) in claims.iter_mut().zip(framebuffer.attachments()) {
        claims.clear();
        claims
            .try_reserve(attachment.map_or(0, |to| to.image.width.div_ceil(TILE) * to.image.height.div_ceil(TILE)))?;
    }
    let mut targets = Targets {
        formats: [None; PLANES],
        grids: Default::default(),
        samples: framebuffer.samples(),
        precise: framebuffer.colors.iter().flatten().any(|color| color.image.format.words() > 1),
    };
    let (mut claims, mut readable) = (claims.each_mut().map(Some), Vec::new());
    for Locked { image, read, write, copy } in locked {
        let image = *image;
        try_push(&mut readable, (std::ptr::from_ref(image), read.as_ref().map_or(&copy[..], |pixels| &pixels.words)))?;
        let Some(Pixels { words, stencil }) = write.as_deref_mut() else { continue };
        let attached = |planes: Range<usize>, layer: usize| {
            let is_here = |to: &Attachment| std::ptr::eq(&*to.image, image) && to.layer == layer;
            framebuffer
                .attachments()
                .enumerate()
                .position(|(plane, to)| planes.contains(&plane) && to.is_some_and(is_here))
        };
        let mut take =
            |plane: usize, grid| (targets.formats[plane], targets.grids[plane]) = (Some(image.format), Some(grid));
        let (in_words, in_stencil) = (|layer| attached(0..STENCIL, layer), |layer| attached(STENCIL..PLANES, layer));
        lend(image, words, image.format.words(), in_words, &mut claims, |plane, grid| take(plane, Target::Words(grid)));
        lend(image, stencil, 1, in_stencil, &mut claims, |plane, grid| take(plane, Target::Stencil(grid)));
    }
    let words = |image: &Image| readable[readable.partition_point(|(held, _)| *held < std::ptr::from_ref(image))].1;
    Ok((targets, try_collect(queue.sources().map(words))?))
}
