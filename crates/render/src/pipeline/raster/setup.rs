//! How the values of a primitive change across a tile.

use bytemuck::{Pod, Zeroable};

use super::subpixel::TO_PIXELS;
use crate::pipeline::block::{BLOCK_SIZE, BLOCKS_ACROSS, Block, LANE_POSITIONS, column_and_row};
use simd::{F32, LANES, Lanes, Simd};

/// As floats: the x within the tile of each lane, for each column of blocks; and the y, for each row.
static TILE_POSITIONS: [[Lanes; BLOCKS_ACROSS]; 2] = {
    let mut positions = [[Lanes([0; LANES]); BLOCKS_ACROSS]; 2];
    let mut i = 0;
    while i < 2 * BLOCKS_ACROSS * LANES {
        let axis = i / (BLOCKS_ACROSS * LANES);
        let block = i / LANES % BLOCKS_ACROSS;
        let lane = i % LANES;
        let pixel = (block * BLOCK_SIZE) as i32 + LANE_POSITIONS[axis][lane];
        positions[axis][block].0[lane] = (pixel as f32).to_bits();
        i += 1;
    }
    positions
};

/// The x and y within the tile of the pixels of the block at this place, as floats.
#[inline(always)]
pub fn pixels_at(place: usize) -> [&'static Lanes; 2] {
    let [column, row] = column_and_row(place);
    [&TILE_POSITIONS[0][column], &TILE_POSITIONS[1][row]]
}

/// The values that are linear in window coordinates. Vector code moves them as three groups of four words.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Gradients {
    /// How the weights of the second and third vertex change with x and y, before perspective.
    pub slopes: [[f32; 2]; 2],
    /// Window z at the first vertex, and its change with x and y.
    pub z: [f32; 3],
    /// 1/w at each vertex.
    pub q: [f32; 3],
    /// The centre of the tile's first pixel, in pixels from the first vertex.
    pub origin: [f32; 2],
}

impl Gradients {
    /// With the same values everywhere. `first` is in subpixels from the centre of the tile's first pixel.
    #[inline(always)]
    pub(super) fn flat(first: [i32; 2], z: f32, q: f32) -> Self {
        let origin = [-first[0] as f32 * TO_PIXELS, -first[1] as f32 * TO_PIXELS];
        Self { slopes: [[0.0; 2]; 2], z: [z, 0.0, 0.0], q: [q; 3], origin }
    }

    #[inline(always)]
    pub fn has_perspective(&self) -> bool {
        (self.q[0].to_bits() ^ self.q[1].to_bits()) | (self.q[0].to_bits() ^ self.q[2].to_bits()) != 0
    }
}

/// All that fragments need to know of their primitive, apart from its varyings.
#[derive(Clone, Copy, Zeroable)]
#[repr(align(16))]
pub struct Setup {
    pub gradients: Gradients,
    /// [`Gradients::has_perspective`]. This and the facing are set as the primitive joins a batch.
    pub perspective: bool,
    pub back: bool,
    /// For a triangle, a bit for each edge that is antialiased.
    pub smooth_edges: u8,
    /// The width of a point, or of a smooth line, in pixels.
    pub width: f32,
    /// For a point, the factor by which its alpha fades.
    pub fade: f32,
    /// For a line, the pixels over which the first weight runs from 0 to 1.
    pub length: f32,
    /// For a line, the stipple counter at the first vertex.
    pub stipple: f32,
}

impl Setup {
    #[inline(always)]
    pub(super) fn new(gradients: Gradients) -> Self {
        Self { gradients, ..Self::zeroed() }
    }

    /// The pixel centres of a block, from the first vertex. They are exact, so values do not depend on the tiling.
    #[inline(always)]
    pub fn offsets<S: Simd>(&self, block: &Block) -> [F32<S>; 2] {
        let [x, y] = pixels_at(block.place());
        [F32::load(x) + self.gradients.origin[0], F32::load(y) + self.gradients.origin[1]]
    }

    /// The two weights at those offsets, before perspective.
    #[inline(always)]
    pub fn linear_weights<S: Simd>(&self, [x, y]: [F32<S>; 2]) -> [F32<S>; 2] {
        let [second, third] = &self.gradients.slopes;
        [x * second[0] + y * second[1], x * third[0] + y * third[1]]
    }

    /// Window z at those offsets.
    #[inline(always)]
    pub fn depth<S: Simd>(&self, [x, y]: [F32<S>; 2]) -> F32<S> {
        let [z, along_x, along_y] = self.gradients.z;
        x * along_x + y * along_y + z
    }
}
