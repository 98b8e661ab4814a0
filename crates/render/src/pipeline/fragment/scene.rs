//! What the tiles of a flush share.

use crate::pipeline::geometry::Chunk;
use crate::pipeline::queue::Queue;
use crate::pipeline::tile::LockedFramebuffer;
use crate::sampler::Bound;
use simd::Table;

pub struct Scene<'a> {
    pub queue: &'a Queue,
    pub chunks: &'a [Chunk],
    /// For each of the queue's textures.
    pub textures: &'a [Bound<'a>],
    /// The words of each of the queue's pixel rectangles.
    pub pixel_rects: &'a [Table<'a>],
    pub framebuffer: &'a LockedFramebuffer<'a>,
    /// Which layer of a layered framebuffer that is. Primitives of other layers are passed over.
    pub layer: Option<usize>,
}
