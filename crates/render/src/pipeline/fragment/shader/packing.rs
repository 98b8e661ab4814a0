//! Packs the live fragments of a batch into vectors, in units of a block, a quad or a single pixel.

use bytemuck::{Pod, Zeroable, cast, cast_mut, cast_ref};

use crate::index::masked;
use crate::pipeline::block::{BLOCK_SIZE, BLOCKS_ACROSS, BLOCKS_IN_TILE, Block, LANE_POSITIONS};
use crate::pipeline::fragment::batch::{Batch, CAPACITY, SETUPS};
use crate::pipeline::raster::pixels_at;
use crate::shader::VECTORS;
use simd::{F32, I32, LANES, Lanes, Quad, Simd, each};

/// The units, by their lanes.
pub const BLOCK: usize = LANES;
pub const QUAD: usize = 4;
pub const PIXEL: usize = 1;

/// One unit of a batch. From its low end it holds the first lane in the block, the block's index in the batch, its place
/// in the tile, and the number of its primitive's setup, in a byte each.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Unit(u32);

impl Unit {
    /// The one that starts a block.
    #[inline(always)]
    fn first_of(index: usize, block: &Block) -> Self {
        const { assert!(CAPACITY <= 1 << u8::BITS && BLOCKS_IN_TILE <= 1 << u8::BITS && SETUPS <= 1 << u8::BITS) };
        Self((index << 8 | block.place() << 16 | block.setup() << 24) as u32)
    }

    #[inline(always)]
    fn lane(self) -> usize {
        masked(self.0 as usize & 0xFF, LANES)
    }

    #[inline(always)]
    fn block(self) -> usize {
        masked(self.0 as usize >> 8 & 0xFF, CAPACITY)
    }

    #[inline(always)]
    fn place(self) -> usize {
        self.0 as usize >> 16 & 0xFF
    }

    #[inline(always)]
    fn setup(self) -> usize {
        masked(self.0 as usize >> 24, SETUPS)
    }
}

/// For each set of four things, the numbers of its members.
static MEMBERS: [Quad; 16] = {
    let mut members = [[0; 4]; 16];
    let mut set = 1_usize;
    while set < 16 {
        let [a, b, c, _] = members[set & (set - 1)];
        members[set] = [set.trailing_zeros(), a, b, c];
        set += 1;
    }
    members
};

/// A bit for each quad that has a live lane.
#[inline(always)]
pub fn live_quads(live: u16) -> u16 {
    let pairs = live | live >> 2;
    // The product moves bits 0, 4, 8 and 12 to the highest four.
    ((pairs | pairs >> 1) & 0x1111).wrapping_mul(0x1248) >> 12
}

/// A bit for each block of a batch.
pub type BlockSet = u64;

/// The blocks of a batch whose live lanes pass a test, and the others.
#[inline(always)]
pub fn partition(batch: &Batch, test: impl Fn(u16) -> bool) -> [BlockSet; 2] {
    const { assert!(CAPACITY <= BlockSet::BITS as usize) };
    let mut passed = 0;
    for block in batch.blocks().iter().rev() {
        passed = passed << 1 | BlockSet::from(test(block.live()));
    }
    let all = !BlockSet::MAX.unbounded_shl(batch.blocks().len() as u32);
    [passed, all & !passed]
}

/// Up to `ROOM` units, less a vector's worth. Each has `UNIT` lanes.
pub struct UnitList<const UNIT: usize, const ROOM: usize> {
    units: [Unit; ROOM],
    len: usize,
}

pub type BlockList = UnitList<BLOCK, { CAPACITY + LANES }>;
pub type QuadList = UnitList<QUAD, { CAPACITY * LANES / QUAD + LANES }>;
pub type PixelList = UnitList<PIXEL, { CAPACITY * LANES + LANES }>;

impl<const UNIT: usize, const ROOM: usize> UnitList<UNIT, ROOM> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { units: [Unit(0); ROOM], len: 0 }
    }

    /// The units that have a live lane, in these blocks of the batch.
    #[inline(always)]
    pub fn fill(&mut self, batch: &Batch, mut blocks: BlockSet) {
        let mut len = 0;
        while blocks != 0 {
            let index = masked(blocks.trailing_zeros() as usize, CAPACITY);
            blocks &= blocks - 1;
            let block = &batch.blocks[index];
            let first = Unit::first_of(index, block);
            match UNIT {
                BLOCK => {
                    self.units[len] = first;
                    len += 1;
                }
                QUAD => len = self.add_set(len, first, live_quads(block.live())),
                _ => {
                    for lane in (0..LANES).step_by(QUAD) {
                        len = self.add_set(len, Unit(first.0 + lane as u32), block.live() >> lane & 0b1111);
                    }
                }
            }
        }
        self.len = len;
    }

    /// Adds those of the four units from `first` on that are in `set`, and returns the new length. All are written,
    /// which takes no branch.
    #[inline(always)]
    fn add_set(&mut self, len: usize, first: Unit, set: u16) -> usize {
        let members = &MEMBERS[masked(set.into(), 16)];
        self.units[len..][..4].copy_from_slice(&each!(i in 4 => Unit(first.0 + members[i] * UNIT as u32)));
        len + set.count_ones() as usize
    }

    /// The list, cut into runs of a shader.
    #[inline(always)]
    pub fn runs(&mut self) -> impl Iterator<Item = PackedRun<'_, UNIT>> {
        let in_vector = LANES / UNIT;
        let len = self.len;
        let padded = len.next_multiple_of(in_vector);
        let filler = self.units[len / in_vector * in_vector];
        self.units[len..padded].fill(filler);
        let runs = self.units[..padded].chunks(VECTORS * in_vector).enumerate();
        runs.map(move |(run, units)| PackedRun {
            units,
            lanes: (len * UNIT - run * VECTORS * LANES).min(VECTORS * LANES),
        })
    }
}

/// The units that one run of a shader takes. Its methods take the number of one of its vectors.
#[derive(Clone, Copy)]
pub struct PackedRun<'a, const UNIT: usize> {
    /// The last vector is filled up with copies of its first unit, which are not live.
    units: &'a [Unit],
    /// The lanes without those copies.
    lanes: usize,
}

impl<const UNIT: usize> PackedRun<'_, UNIT> {
    const IN_VECTOR: usize = LANES / UNIT;
    const UNIT_MASK: u16 = u16::MAX >> (LANES - UNIT);

    #[inline(always)]
    pub fn vectors(&self) -> usize {
        (self.units.len() / Self::IN_VECTOR).min(VECTORS)
    }

    #[inline(always)]
    fn units_of(&self, vector: usize) -> &[Unit] {
        &self.units[vector * Self::IN_VECTOR..][..Self::IN_VECTOR]
    }

    /// Four words of each lane's primitive, which `words` finds by the number of its setup.
    #[inline(always)]
    pub fn of_primitives<S: Simd>(&self, vector: usize, words: impl Fn(usize) -> [f32; 4]) -> [F32<S>; 4] {
        let units = self.units_of(vector);
        match UNIT {
            BLOCK => {
                let words = words(units[0].setup());
                each!(i in 4 => F32::splat(words[i]))
            }
            QUAD => {
                let groups = I32::<S>::from_quads(each!(i in 4 => cast(words(units[i].setup())))).as_float();
                each!(i in 4 => groups.spread(i))
            }
            _ => F32::from_records(
                #[inline(always)]
                |lane| cast(words(units[lane].setup())),
            ),
        }
    }

    /// The x and y of each lane within the tile.
    #[inline(always)]
    pub fn pixels<S: Simd>(&self, vector: usize) -> [F32<S>; 2] {
        let units = self.units_of(vector);
        each!(axis in 2 => match UNIT {
            BLOCK => F32::load(pixels_at(units[0].place())[axis]),
            QUAD => I32::from_quads(each!(i in 4 => {
                cast_ref::<_, [Quad; 4]>(pixels_at(units[i].place())[axis])[units[i].lane() / QUAD]
            }))
            .as_float(),
            _ => {
                let units = I32::<S>::from_array(bytemuck::pod_read_unaligned(bytemuck::cast_slice(units)));
                let block = (units >> (16 + (axis as u32 * BLOCKS_ACROSS.ilog2()) as i32)) & (BLOCKS_ACROSS as i32 - 1);
                ((block << BLOCK_SIZE.ilog2() as i32) + I32::from_array(LANE_POSITIONS[axis]).look_up(units)).to_float()
            }
        })
    }

    /// The lanes that are among the `lanes_of` their blocks.
    #[inline(always)]
    pub fn lanes_where(&self, vector: usize, batch: &Batch, lanes_of: impl Fn(&Block) -> u16) -> u16 {
        let mut lanes = 0;
        for (position, unit) in self.units_of(vector).iter().enumerate() {
            lanes |= (lanes_of(&batch.blocks[unit.block()]) >> unit.lane() & Self::UNIT_MASK) << (position * UNIT);
        }
        lanes
    }

    /// The live lanes of each vector.
    #[inline(always)]
    pub fn live(&self, batch: &Batch) -> [u16; VECTORS] {
        let mut live = [0; VECTORS];
        for (vector, live) in live[..self.vectors()].iter_mut().enumerate() {
            *live = if UNIT == PIXEL { u16::MAX } else { self.lanes_where(vector, batch, Block::live) };
        }
        live[self.vectors() - 1] &= u16::MAX >> (self.vectors() * LANES - self.lanes);
        live
    }

    /// Takes these lanes out of their blocks.
    #[inline(always)]
    pub fn drop_lanes(&self, vector: usize, lanes: u16, batch: &mut Batch) {
        for (position, unit) in self.units_of(vector).iter().enumerate() {
            batch.blocks[unit.block()].keep(!((lanes >> (position * UNIT) & Self::UNIT_MASK) << unit.lane()));
        }
    }

    /// Moves each unit of `packed` to the vector that `lanes_of` picks from its block's item.
    #[inline(always)]
    pub fn unpack<T>(
        &self,
        vector: usize,
        packed: Lanes,
        items: &mut [T; CAPACITY],
        lanes_of: impl Fn(&mut T) -> &mut Lanes,
    ) {
        // The first unit goes last, over what its copies have left.
        for (position, unit) in self.units_of(vector).iter().enumerate().rev() {
            let lanes = lanes_of(&mut items[unit.block()]);
            match UNIT {
                BLOCK => *lanes = packed,
                QUAD => cast_mut::<_, [Quad; 4]>(lanes)[unit.lane() / QUAD] = cast::<_, [Quad; 4]>(packed)[position],
                _ => lanes.0[unit.lane()] = packed.0[position],
            }
        }
    }
}
