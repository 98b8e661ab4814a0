//! The blocks that are on their way through the stages, and their values.

use bytemuck::Zeroable;

use crate::pipeline::raster::{Block, Setup};
use crate::pipeline::{TEXTURE_UNITS, grow};
use crate::sampler;
pub use crate::sampler::Texels;
use image::OutOfMemory;
use simd::{F32, Lanes, Simd, each};

pub const CAPACITY: usize = sampler::MAX_BLOCKS;
/// The batch is shaded once this many of its blocks have passed the early tests.
pub const WORTH_SHADING: usize = CAPACITY * 3 / 4;
/// Primitives in a batch.
pub const SETUPS: usize = 128;
/// Both colours, the scalars, and the coordinates of each unit.
pub const VARYINGS: usize = 3 + TEXTURE_UNITS;

/// Four components at a primitive's first vertex, and how the second and third differ from it.
#[derive(Clone, Copy, Zeroable)]
#[repr(align(16))]
pub struct Varying(pub [[f32; 4]; 3]);

impl Varying {
    #[inline(always)]
    pub fn new([a, b, c]: [[f32; 4]; 3]) -> Self {
        Self([a, each!(i in 4 => b[i] - a[i]), each!(i in 4 => c[i] - a[i])])
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, component: usize, weights: [F32<S>; 2]) -> F32<S> {
        weights[0] * self.0[1][component] + self.0[0][component] + weights[1] * self.0[2][component]
    }

    /// Whether all three vertices have the same value.
    #[inline(always)]
    pub fn is_constant(&self) -> bool {
        let [a, b]: [u128; 2] = bytemuck::cast([self.0[1], self.0[2]]);
        a | b == 0
    }
}

/// The part of a batch whose size is fixed.
#[derive(Zeroable)]
pub struct Fragments {
    pub len: usize,
    /// How many of the blocks have been through the early stages.
    pub admitted: usize,
    pub blocks: [Block; CAPACITY],
    pub setups_used: usize,
    pub setups: [Setup; SETUPS],
    /// The weights of the second and third vertex, with perspective. They are kept only if there are textures.
    pub weights: [[Lanes; 2]; CAPACITY],
    pub coordinates: [[Lanes; 3]; CAPACITY],
    pub live: [u16; CAPACITY],
    /// The finished colours, with 8 bits a component.
    pub pixels: [Lanes; CAPACITY],
}

impl Fragments {
    /// The blocks in the batch.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.len.min(CAPACITY)
    }

    #[inline(always)]
    pub fn setup(&self, block: &Block) -> &Setup {
        &self.setups[block.setup() % SETUPS]
    }

    #[inline(always)]
    pub fn weights<S: Simd>(&self, index: usize) -> [F32<S>; 2] {
        each!(i in 2 => F32::load(&self.weights[index][i]))
    }

    /// Runs `update` on the blocks from `start` on, and returns whether it left any of them empty.
    #[inline(always)]
    pub fn update(&mut self, start: usize, mut update: impl FnMut(&mut Block, &Setup)) -> bool {
        let mut emptied = false;
        for index in start..self.count() {
            let mut block = self.blocks[index];
            update(&mut block, self.setup(&self.blocks[index]));
            self.blocks[index].samples = block.samples;
            emptied |= block.samples == 0;
        }
        emptied
    }

    /// The same, and drops the empty ones. In one loop, the place of each store would wait for the update before it.
    #[inline(always)]
    pub fn filter(&mut self, start: usize, update: impl FnMut(&mut Block, &Setup)) {
        if self.update(start, update) {
            let mut kept = start;
            for index in start..self.count() {
                let block = self.blocks[index];
                self.blocks[kept.min(index)] = block;
                kept += usize::from(block.samples != 0);
            }
            self.len = kept;
        }
    }
}

/// The values of one varying for each primitive.
pub type Varyings = [Varying; SETUPS];

#[inline(always)]
pub fn varying<'a>(varyings: &'a Varyings, block: &Block) -> &'a Varying {
    &varyings[block.setup() % SETUPS]
}

#[inline(always)]
pub fn load<S: Simd>(color: &[Lanes; 4]) -> [F32<S>; 4] {
    each!(i in 4 => F32::load(&color[i]))
}

#[inline(always)]
pub fn store<S: Simd>(color: [F32<S>; 4]) -> [Lanes; 4] {
    each!(i in 4 => color[i].lanes())
}

#[derive(Default)]
pub struct Batch {
    /// One, on the heap.
    pub fragments: Vec<Fragments>,
    pub varyings: Vec<Varyings>,
    pub texels: Vec<Texels>,
    /// The finished colours for a precise framebuffer.
    pub wide: Vec<[Lanes; 4]>,
    /// One, once there is a texture.
    pub sampler: Vec<sampler::SamplerScratch>,
}

impl Batch {
    pub fn prepare(&mut self, textures: usize) -> Result<(), OutOfMemory> {
        grow(&mut self.fragments, 1)?;
        grow(&mut self.sampler, textures.min(1))?;
        grow(&mut self.varyings, VARYINGS - TEXTURE_UNITS + textures)?;
        grow(&mut self.wide, CAPACITY)?;
        grow(&mut self.texels, textures)
    }
}
