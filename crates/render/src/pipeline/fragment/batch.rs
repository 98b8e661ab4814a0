//! The blocks that are on their way through the stages, and their values.

use bytemuck::Zeroable;

use crate::index::masked;
use crate::pipeline::block::Block;
use crate::pipeline::raster::Setup;
use crate::pipeline::state::Points;
use crate::sampler;
use simd::{F32, I32, Lanes, Simd, each};

/// The most blocks in a batch.
pub const CAPACITY: usize = sampler::MAX_BLOCKS;
/// The most primitives in a batch.
pub const SETUPS: usize = 128;

/// One group of four scalars across a primitive.
#[derive(Clone, Copy, Zeroable)]
#[repr(align(16))]
pub struct Varying {
    /// At the first vertex.
    pub first: [f32; 4],
    /// How the second and the third vertex differ from the first.
    pub differences: [[f32; 4]; 2],
}

impl Varying {
    #[inline(always)]
    pub fn new([a, b, c]: [[f32; 4]; 3]) -> Self {
        Self { first: a, differences: [each!(i in 4 => b[i] - a[i]), each!(i in 4 => c[i] - a[i])] }
    }

    /// The coordinates across a point sprite (ARB_point_sprite), whose weights run from -½ to ½.
    #[inline(always)]
    pub fn of_sprite(points: &Points) -> Self {
        let upwards = if points.sprite_origin_lower_left { 1.0 } else { -1.0 };
        Self { first: [0.5, 0.5, 0.0, 1.0], differences: [[1.0, 0.0, 0.0, 0.0], [0.0, upwards, 0.0, 0.0]] }
    }

    /// One component, where the second and third vertex have these weights.
    #[inline(always)]
    pub fn at<S: Simd>(&self, component: usize, weights: [F32<S>; 2]) -> F32<S> {
        weights[0] * self.differences[0][component]
            + self.first[component]
            + weights[1] * self.differences[1][component]
    }

    /// Whether all three vertices have the same value.
    #[inline(always)]
    pub fn is_constant(&self) -> bool {
        let [a, b]: [u128; 2] = bytemuck::cast(self.differences);
        a | b == 0
    }
}

/// One varying, for each primitive of the batch.
#[derive(Zeroable)]
pub struct Varyings(pub [Varying; SETUPS]);

impl Varyings {
    #[inline(always)]
    pub fn of(&self, block: &Block) -> &Varying {
        &self.0[masked(block.setup(), SETUPS)]
    }

    #[inline(always)]
    pub fn set(&mut self, setup: usize, varying: Varying) {
        self.0[masked(setup, SETUPS)] = varying;
    }
}

/// The number of the colour that holds the second source of blending. Such blending has only one draw buffer.
pub const SECOND_SOURCE: usize = 1;

/// One finished colour, for each block of the batch.
#[derive(Zeroable)]
pub struct Colors {
    /// With 8 bits a component.
    pub pixels: [Lanes; CAPACITY],
    /// As floats. These are set only for a precise plan.
    pub floats: [[Lanes; 4]; CAPACITY],
}

/// The depths that a fragment shader has written, for each block of the batch.
pub type Depths = [Lanes; CAPACITY];

/// A colour with 8 bits a component. Packing saturates, but only those values that fit an integer.
#[inline(always)]
pub fn to_pixels<S: Simd>(color: [F32<S>; 4]) -> I32<S> {
    I32::pack_bytes(each!(i in 4 => (color[i] * 255.0).round_to_int()))
}

#[inline(always)]
pub fn saturate<S: Simd>(color: [F32<S>; 4]) -> [F32<S>; 4] {
    each!(i in 4 => color[i].saturate())
}

#[inline(always)]
pub fn load<S: Simd>(color: &[Lanes; 4]) -> [F32<S>; 4] {
    each!(i in 4 => F32::load(&color[i]))
}

#[inline(always)]
pub fn store<S: Simd>(color: [F32<S>; 4]) -> [Lanes; 4] {
    each!(i in 4 => color[i].lanes())
}

#[derive(Zeroable)]
pub struct Batch {
    pub len: usize,
    /// How many of the blocks have been through the early stages.
    pub tested: usize,
    pub blocks: [Block; CAPACITY],
    pub setups_used: usize,
    pub setups: [Setup; SETUPS],
    /// The weights of the second and third vertex, with perspective. They are kept only if there are fixed-function
    /// textures, as are the coordinates and live lanes of the lookup at hand.
    pub weights: [[Lanes; 2]; CAPACITY],
    pub coordinates: [[Lanes; 3]; CAPACITY],
    pub live: [u16; CAPACITY],
}

impl Batch {
    pub fn clear(&mut self) {
        self.len = 0;
        self.tested = 0;
        self.setups_used = 0;
    }

    /// The number of blocks, in a form that saves the loops over them their bounds checks.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.blocks().len()
    }

    #[inline(always)]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[..self.len]
    }

    #[inline(always)]
    pub fn setup(&self, block: &Block) -> &Setup {
        &self.setups[masked(block.setup(), SETUPS)]
    }

    #[inline(always)]
    pub fn setup_mut(&mut self, number: usize) -> &mut Setup {
        &mut self.setups[masked(number, SETUPS)]
    }

    /// Runs `update` on the blocks from `start` on, with their indices, and returns whether it left any of them empty.
    #[inline(always)]
    pub fn update(&mut self, start: usize, mut update: impl FnMut(usize, &mut Block, &Setup)) -> bool {
        let mut emptied = false;
        for index in start..self.count() {
            let mut block = self.blocks[index];
            update(index, &mut block, self.setup(&self.blocks[index]));
            self.blocks[index].samples = block.samples;
            emptied |= block.samples == 0;
        }
        emptied
    }

    /// Drops the empty blocks from `start` on. As a part of the loop that empties them, the place of each store would
    /// wait for the update before it.
    #[inline(always)]
    pub fn drop_empty(&mut self, start: usize) {
        let mut kept = start;
        for index in start..self.count() {
            let block = self.blocks[index];
            self.blocks[masked(kept, CAPACITY)] = block;
            kept += usize::from(block.samples != 0);
        }
        self.len = kept;
    }
}
