//! Packs the live quads of a batch into vectors.

use bytemuck::cast_slice;

use crate::index::masked;
use crate::pipeline::block::Block;
use crate::pipeline::fragment::batch::{Batch, CAPACITY};
use crate::shader::VECTORS;
use simd::{LANES, Lanes, Quad};

const QUAD_LANES: usize = 4;
const QUAD_MASK: u16 = (1 << QUAD_LANES) - 1;
/// The quads of a block, and of a packed vector.
pub const QUADS_IN_VECTOR: usize = LANES / QUAD_LANES;
pub const QUADS_IN_RUN: usize = VECTORS * QUADS_IN_VECTOR;
const QUADS_IN_BATCH: usize = CAPACITY * QUADS_IN_VECTOR;

/// A quad of a batch.
#[derive(Clone, Copy)]
pub struct QuadNumber(u8);

impl QuadNumber {
    #[inline(always)]
    fn new(block: usize, quad: usize) -> Self {
        const { assert!(QUADS_IN_BATCH <= 1 << u8::BITS) };
        Self((block * QUADS_IN_VECTOR + quad) as u8)
    }

    /// The index of its block in the batch.
    #[inline(always)]
    pub fn block(self) -> usize {
        usize::from(self.0) / QUADS_IN_VECTOR
    }

    /// Its number within the block.
    #[inline(always)]
    fn quad(self) -> usize {
        usize::from(self.0) % QUADS_IN_VECTOR
    }

    /// Its four words in a vector that belongs to its block.
    #[inline(always)]
    pub fn part_of(self, lanes: &Lanes) -> Quad {
        bytemuck::cast_ref::<_, [Quad; QUADS_IN_VECTOR]>(lanes)[self.quad()]
    }

    #[inline(always)]
    fn part_of_mut(self, lanes: &mut Lanes) -> &mut Quad {
        &mut bytemuck::cast_mut::<_, [Quad; QUADS_IN_VECTOR]>(lanes)[self.quad()]
    }
}

/// The quads of a batch that have a live lane, in order.
pub struct QuadList {
    numbers: [QuadNumber; QUADS_IN_BATCH],
    len: usize,
}

impl QuadList {
    #[inline]
    pub fn of(blocks: &[Block]) -> Self {
        let mut numbers = [QuadNumber(0); QUADS_IN_BATCH];
        let mut len = 0;
        for (index, block) in blocks.iter().enumerate() {
            let live = block.live();
            for quad in 0..QUADS_IN_VECTOR {
                // A dead quad is written too, and then overwritten. That takes no branch.
                numbers[masked(len, QUADS_IN_BATCH)] = QuadNumber::new(index, quad);
                len += usize::from(live >> (quad * QUAD_LANES) & QUAD_MASK != 0);
            }
        }
        Self { numbers, len }
    }

    #[inline]
    pub fn quads(&self) -> &[QuadNumber] {
        &self.numbers[..self.len]
    }
}

/// The quads that share one vector.
#[derive(Clone, Copy)]
pub struct PackedVector {
    pub quads: [QuadNumber; QUADS_IN_VECTOR],
    /// The number in the batch of each one's primitive.
    pub setups: [u8; QUADS_IN_VECTOR],
}

impl PackedVector {
    /// The lanes whose pixels have this sample.
    #[inline(always)]
    pub fn covered_in_sample(&self, batch: &Batch, sample: usize) -> u16 {
        self.quads.iter().rev().fold(0, |lanes, quad| {
            let of_block = (batch.blocks[quad.block()].samples >> (sample * LANES)) as u16;
            lanes << QUAD_LANES | of_block >> (quad.quad() * QUAD_LANES) & QUAD_MASK
        })
    }
}

/// The quads that one run of a shader takes.
pub struct QuadRun<'a> {
    quads: &'a [QuadNumber],
    /// The last is filled up with copies of a quad, which are not live.
    vectors: [PackedVector; VECTORS],
    live: [u16; VECTORS],
}

impl<'a> QuadRun<'a> {
    /// There is at least one quad, and at most [`QUADS_IN_RUN`].
    #[inline]
    pub fn new(quads: &'a [QuadNumber], batch: &Batch) -> Self {
        let setup = batch.blocks[quads[0].block()].setup() as u8;
        let filler = PackedVector { quads: [quads[0]; QUADS_IN_VECTOR], setups: [setup; QUADS_IN_VECTOR] };
        let mut run = Self { quads, vectors: [filler; VECTORS], live: [0; VECTORS] };
        for ((quads, vector), live) in quads.chunks(QUADS_IN_VECTOR).zip(&mut run.vectors).zip(&mut run.live) {
            for (position, &quad) in quads.iter().enumerate() {
                let block = &batch.blocks[quad.block()];
                vector.quads[position] = quad;
                vector.setups[position] = block.setup() as u8;
                *live |= (block.live() >> (quad.quad() * QUAD_LANES) & QUAD_MASK) << (position * QUAD_LANES);
            }
        }
        run
    }

    #[inline(always)]
    pub fn vectors(&self) -> &[PackedVector] {
        &self.vectors[..self.quads.len().div_ceil(QUADS_IN_VECTOR)]
    }

    /// The live lanes of each vector.
    #[inline(always)]
    pub fn live_mut(&mut self) -> &mut [u16] {
        let count = self.vectors().len();
        &mut self.live[..count]
    }

    /// Takes the lanes that are no longer live out of their blocks.
    pub fn drop_dead_lanes(&self, batch: &mut Batch) {
        for (quads, live) in self.quads.chunks(QUADS_IN_VECTOR).zip(self.live) {
            for (position, quad) in quads.iter().enumerate() {
                let dead = !live >> (position * QUAD_LANES) & QUAD_MASK;
                batch.blocks[quad.block()].keep(!(dead << (quad.quad() * QUAD_LANES)));
            }
        }
    }

    /// Moves each quad of `packed` to the vector that `lanes_of` picks from its block's item.
    #[inline(always)]
    pub fn unpack<T>(
        &self,
        packed: &[Lanes; VECTORS],
        blocks: &mut [T; CAPACITY],
        lanes_of: impl Fn(&mut T) -> &mut Lanes,
    ) {
        for (quad, words) in self.quads.iter().zip(cast_slice::<_, Quad>(packed)) {
            *quad.part_of_mut(lanes_of(&mut blocks[quad.block()])) = *words;
        }
    }
}
