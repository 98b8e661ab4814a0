//! Packs the live quads of a batch into fewer blocks.
//!
//! A block costs as much to look up with one live quad as with four, and along the edges of triangles most have fewer.
//! Only 8-bit filtering is packed. There a tap without weight adds exactly nothing, so a quad's result does not depend
//! on the quads beside it.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::bound::{Bound, Scheme};
use super::{Blocks, MAX_BLOCKS};
use simd::{I32, Lanes, Quad, Simd, each, kernel};

const MAX_QUADS: usize = 4 * MAX_BLOCKS;

/// For each set of a block's quads, their numbers as the bytes of a word.
static MEMBERS: [u32; 16] = {
    let (mut members, mut set) = ([0; 16], 1_usize);
    while set < 16 {
        members[set] = members[set & (set - 1)] << 8 | set.trailing_zeros();
        set += 1;
    }
    members
};

#[derive(Zeroable)]
pub struct Packing {
    coordinates: [[Lanes; 3]; MAX_BLOCKS],
    live: [u16; MAX_BLOCKS],
    /// Where each packed quad came from, as `4 * block + quad`.
    origins: [u8; MAX_QUADS + 4],
    quads: usize,
}

/// The lowest bit of each quad that has a live lane.
#[inline(always)]
fn live_quads(live: u16) -> u16 {
    let pairs = live | live >> 2;
    (pairs | pairs >> 1) & 0x1111
}

impl Packing {
    /// The packed blocks, if they are few enough to pay for it.
    pub fn pack<S: Simd>(&mut self, bound: &Bound, blocks: Blocks) -> Option<Blocks<'_>> {
        let count = blocks.coordinates.len().min(MAX_BLOCKS);
        let most = match bound.scheme {
            _ if !bound.filters_bytes => return None,
            Scheme::Fixed => return None,
            Scheme::Isotropic => count * 3 / 4,
            _ => count * 15 / 16,
        };
        let (coordinates, live, uses_r) = (&blocks.coordinates[..count], &blocks.live[..count], bound.uses_r());
        let packed = kernel!(S, {
            // The product adds a block's four bits up in its highest four.
            let quads: u16 = live.iter().map(|&live| live_quads(live).wrapping_mul(0x1111) >> 12).sum();
            let packed = usize::from(quads).div_ceil(4);
            (packed <= most).then(
                #[inline(always)]
                || {
                    self.list(live);
                    self.copy::<S>(coordinates, live, uses_r);
                    packed
                },
            )
        })?;
        Some(Blocks { coordinates: &self.coordinates[..packed], live: &self.live[..packed], ..blocks })
    }

    #[inline(always)]
    fn list(&mut self, live: &[u16]) {
        let mut quads = 0;
        for (block, &live) in live.iter().enumerate() {
            // The product moves bits 0, 4, 8 and 12 to the highest four.
            let set = live_quads(live).wrapping_mul(0x1248) >> 12;
            let numbers = MEMBERS[usize::from(set)] + block as u32 * 0x0404_0404;
            self.origins[quads % MAX_QUADS..][..4].copy_from_slice(&numbers.to_le_bytes());
            quads += set.count_ones() as usize;
        }
        self.quads = quads;
    }

    /// The last block is filled up with quads that the batch has, and that are not live.
    #[inline(always)]
    fn copy<S: Simd>(&mut self, coordinates: &[[Lanes; 3]], live: &[u16], uses_r: bool) {
        self.origins[self.quads..][..4].fill(0);
        let coordinates: &[[[Quad; 4]; 3]] = cast_slice(coordinates);
        for (block, origins) in self.origins.as_chunks::<4>().0[..self.quads.div_ceil(4)].iter().enumerate() {
            let from = each!(i in 4 => (usize::from(origins[i] / 4), usize::from(origins[i] % 4)));
            each!(axis in 3 => if axis < 2 || uses_r {
                let quads = each!(i in 4 => coordinates[from[i].0][axis][from[i].1]);
                self.coordinates[block % MAX_BLOCKS][axis] = I32::<S>::from_quads(quads).lanes();
            });
            let [a, b, c, d] = each!(i in 4 => (live[from[i].0] >> (4 * from[i].1) & 15) << (4 * i));
            self.live[block % MAX_BLOCKS] = a | b | c | d;
        }
        if !self.quads.is_multiple_of(4) {
            self.live[self.quads / 4] &= (1 << (self.quads % 4 * 4)) - 1;
        }
    }

    /// Moves the results of the packed quads to where those came from, which is never further forward.
    pub fn unpack(&self, results: &mut [Lanes]) {
        let Some(results) = cast_slice_mut::<_, Quad>(results).first_chunk_mut::<MAX_QUADS>() else { return };
        for (packed, &origin) in self.origins[..self.quads.min(MAX_QUADS)].iter().enumerate().rev() {
            results[usize::from(origin)] = results[packed];
        }
    }
}
