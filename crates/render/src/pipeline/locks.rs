//! Holds the images of a flush, and lends their memory to the threads.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use parking_lot::{RwLockReadGuard, RwLockWriteGuard};

use super::block::TILE_SIZE;
use super::memory::{try_collect, try_push};
use super::queue::Queue;
use super::state::{Attachment, Framebuffer};
use super::tile::{LockedFramebuffer, PLANES, PlaneGrid, Reach, STENCIL};
use crate::sampler::{Bound, ImageWords};
use image::{Encoding, Format, Image, Incomplete, OutOfMemory, Pixels, Plane, Rect, Sampled, Workers};
use simd::Table;
use system::pool::Grid;

/// For each plane, space to note which of its tiles a thread has taken.
pub type Claims = [Vec<AtomicBool>; PLANES];

enum Guard<'a> {
    Read(RwLockReadGuard<'a, Pixels>),
    Incomplete(Incomplete<'a>),
    /// An image that is both drawn to and read is read from its snapshot.
    Write(RwLockWriteGuard<'a, Pixels>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Sample,
    Read,
    Write,
}

/// Every image that a queue reads or draws to, in order of address.
pub struct LockedImages<'a> {
    queue: &'a Queue,
    framebuffer: &'a Framebuffer,
    guards: Vec<(&'a Image, Guard<'a>)>,
}

/// The memory of [`LockedImages`], in the forms in which the threads use it.
pub struct OpenImages<'a> {
    pub framebuffer: LockedFramebuffer<'a>,
    /// For each of the queue's textures.
    pub textures: Vec<Bound<'a>>,
    /// For each of the queue's pixel rectangles.
    pub pixel_rects: Vec<Table<'a>>,
}

impl<'a> LockedImages<'a> {
    /// Locks in order of address, so that contexts that share images cannot deadlock.
    pub fn new(queue: &'a Queue, framebuffer: &'a Framebuffer) -> Result<Self, OutOfMemory> {
        let written = framebuffer.attachments().flatten().map(|attachment| (&*attachment.image, Access::Write));
        let read = queue.images_of_rects().map(|image| (image, Access::Read));
        let sampled = queue.images_sampled().map(|image| (image, Access::Sample));
        let mut uses = try_collect(written.chain(read).chain(sampled))?;
        uses.sort_unstable_by_key(|&(image, access)| (std::ptr::from_ref(image), access));
        let mut guards = Vec::new();
        for uses in uses.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
            let (image, first_access) = uses[0];
            let guard = match uses[uses.len() - 1].1 {
                Access::Sample => match image.sample() {
                    Sampled::Complete(pixels) => Guard::Read(pixels),
                    Sampled::Incomplete(pixels) => Guard::Incomplete(pixels),
                },
                Access::Read => Guard::Read(image.read()),
                Access::Write => {
                    let mut pixels = image.write_parts();
                    if first_access != Access::Write && !queue.has_snapshots {
                        pixels.update_snapshot(image)?;
                    }
                    Guard::Write(pixels)
                }
            };
            try_push(&mut guards, (image, guard))?;
        }
        Ok(Self { queue, framebuffer, guards })
    }

    /// `workers` may be used to lay a texture out for sampling.
    pub fn open<'b>(&'b mut self, claims: &'b mut Claims, workers: Workers) -> Result<OpenImages<'b>, OutOfMemory> {
        let mut lender = Lender::new(self.framebuffer, claims)?;
        let mut readable: Vec<(*const Image, [ImageWords; 2])> = Vec::new();
        for (image, guard) in &mut self.guards {
            let words = match guard {
                Guard::Read(pixels) => [&pixels.words, pixels.stencil.words()].map(ImageWords::Complete),
                Guard::Incomplete(pixels) => [ImageWords::Incomplete(pixels.words()), ImageWords::Complete(&[])],
                Guard::Write(pixels) => {
                    let Pixels { words, stencil, snapshot, .. } = &mut **pixels;
                    lender.lend(image, words, stencil);
                    snapshot.planes().map(ImageWords::Complete)
                }
            };
            try_push(&mut readable, (*image, words))?;
        }
        let words_of = |image: &Image, plane: Plane| {
            let index = readable.binary_search_by_key(&std::ptr::from_ref(image), |&(address, _)| address);
            readable[index.expect("every image that is read is locked")].1[usize::from(plane == Plane::Stencil)]
        };

        let framebuffer = lender.lent;
        let mut textures = Vec::new();
        let mut images = Vec::new();
        for texture in self.queue.textures.iter() {
            images.clear();
            texture.images.iter().try_for_each(|image| try_push(&mut images, words_of(image, texture.plane)))?;
            try_push(&mut textures, Bound::new(texture, &images, framebuffer.precise, workers)?)?;
        }
        let rects = self.queue.pixel_rects.iter();
        let pixel_rects = try_collect(rects.map(|rect| match words_of(&rect.image, Plane::Color) {
            ImageWords::Complete(words) => Table::new(words),
            ImageWords::Incomplete(_) => unreachable!("the image of a rectangle is locked to be read"),
        }))?;
        Ok(OpenImages { framebuffer, textures, pixel_rects })
    }

    /// Tells the images which of their tiles have been claimed since they were opened, and lets go of them.
    pub fn close(mut self, claims: &mut Claims) {
        for (attachment, claims) in self.framebuffer.attachments().zip(claims) {
            let Some(Attachment { image, layer, .. }) = attachment else { continue };
            let guard = self.guards.iter_mut().find(|(locked, _)| std::ptr::eq(*locked, &**image));
            let Some((_, Guard::Write(pixels))) = guard else { unreachable!("every attachment is locked for writing") };
            if !pixels.is_followed() {
                continue;
            }
            let columns = image.width.div_ceil(TILE_SIZE);
            for (tile, _) in
                claims.iter_mut().map(AtomicBool::get_mut).enumerate().filter(|(_, is_claimed)| **is_claimed)
            {
                let [x, y, side] = [tile % columns, tile / columns, 1].map(|tiles| (tiles * TILE_SIZE) as i32);
                pixels.note_change(*layer..layer + 1, Rect::new(x, y, side, side).intersect(image.bounds()));
            }
        }
    }
}

/// Hands the memory of locked images to the planes that they are attached to.
struct Lender<'a> {
    framebuffer: &'a Framebuffer,
    claims: [Option<&'a mut Vec<AtomicBool>>; PLANES],
    lent: LockedFramebuffer<'a>,
}

impl<'a> Lender<'a> {
    fn new(framebuffer: &'a Framebuffer, claims: &'a mut Claims) -> Result<Self, OutOfMemory> {
        for (claims, attachment) in claims.iter_mut().zip(framebuffer.attachments()) {
            let Some(Attachment { image, .. }) = attachment else { continue };
            // A grid cannot report a failed allocation, so its room is made here.
            claims.clear();
            claims.try_reserve(image.width.div_ceil(TILE_SIZE) * image.height.div_ceil(TILE_SIZE))?;
        }
        let is_precise =
            |format: Format| format.words() > 1 || (framebuffer.encodes_srgb && format.encoding == Encoding::Srgb8);
        let lent = LockedFramebuffer {
            formats: [None; PLANES],
            grids: Default::default(),
            outputs: framebuffer.outputs,
            samples: framebuffer.samples(),
            encodes_srgb: framebuffer.encodes_srgb,
            reach: Reach::EVERYWHERE,
            precise: framebuffer.colors.iter().flatten().any(|color| is_precise(color.image.format)),
        };
        Ok(Self { framebuffer, claims: claims.each_mut().map(Some), lent })
    }

    fn lend(&mut self, image: &Image, words: &'a mut [u32], stencil: &'a mut [u8]) {
        let format = image.format;
        if format.is_narrow() {
            self.lend_layers(image, bytemuck::cast_slice_mut(words), format.cell_bytes(), 0..STENCIL, PlaneGrid::Cells);
        } else {
            self.lend_layers(image, words, format.words(), 0..STENCIL, PlaneGrid::Words);
        }
        self.lend_layers(image, stencil, 1, STENCIL..PLANES, PlaneGrid::Stencil);
    }

    /// Lends each layer of `cells` to the first of `planes` that it is attached to.
    fn lend_layers<T>(
        &mut self,
        image: &Image,
        cells: &'a mut [T],
        cells_per_sample: usize,
        planes: Range<usize>,
        wrap: fn(Grid<'a, T>) -> PlaneGrid<'a>,
    ) {
        let size = [image.width * cells_per_sample, image.height];
        let layers = cells.chunks_exact_mut((size[0] * size[1] * image.samples).max(1));
        for (layer, cells) in layers.take(image.layers).enumerate() {
            let is_layer =
                |attachment: &Attachment| std::ptr::eq(&*attachment.image, image) && attachment.layer == layer;
            let mut attachments = self.framebuffer.attachments().enumerate();
            let is_here = |(plane, attached): (usize, Option<&Attachment>)| {
                planes.contains(&plane) && attached.is_some_and(is_layer)
            };
            let Some(plane) = attachments.position(is_here) else { continue };
            let claims = self.claims[plane].take().expect("a plane has one layer attached");
            self.lent.formats[plane] = Some(image.format);
            self.lent.grids[plane] =
                Some(wrap(Grid::new(cells, size, [TILE_SIZE * cells_per_sample, TILE_SIZE], claims)));
        }
    }
}
