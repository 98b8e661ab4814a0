//! Packs the live quads of a batch into fewer blocks.
//!
//! A block costs as much to look up with one live quad as with four, and along the edges of triangles most have fewer.
//! Only 8-bit filtering is packed, since its results are a quarter of the size to move back.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::bound::{Bound, Scheme};
use super::request::{Lod, MAX_BLOCKS, Request, live_quads};
use super::texels::Texels;
use simd::{I32, Lanes, Quad, Simd, each, kernel};

const MAX_QUADS: usize = 4 * MAX_BLOCKS;

/// For each set of a block's quads, their numbers as the bytes of a word.
static MEMBERS: [u32; 16] = {
    let mut members = [0; 16];
    let mut set = 1_usize;
    while set < 16 {
        members[set] = members[set & (set - 1)] << 8 | set.trailing_zeros();
        set += 1;
    }
    members
};

#[derive(Zeroable)]
pub struct QuadPacker {
    coordinates: [[Lanes; 3]; MAX_BLOCKS],
    live: [u16; MAX_BLOCKS],
    /// Where each packed quad came from, as `4 * block + quad`. Four are written at a time, hence the spare ones.
    origins: [u8; MAX_QUADS + 4],
    quads: usize,
}

impl QuadPacker {
    /// The packed request, if it has few enough blocks to pay for packing.
    #[inline]
    pub fn pack<'a, S: Simd>(&'a mut self, bound: &Bound, request: &Request<'a>) -> Option<Request<'a>> {
        if !request.filters_bytes || matches!(request.lod, Lod::PerLane(_)) {
            return None;
        }
        // The more a block costs to look up, the fewer need to be saved.
        let worthwhile = match request.scheme {
            Scheme::BaseLevel => return None,
            Scheme::Isotropic => request.live.len() * 3 / 4,
            _ => request.live.len() * 15 / 16,
        };
        let uses_r = bound.uses_r();
        let blocks = kernel!(S, {
            // The product adds a block's four bits up in its highest four.
            let quads: u16 = request.live.iter().map(|&live| live_quads(live).wrapping_mul(0x1111) >> 12).sum();
            let blocks = usize::from(quads).div_ceil(4);
            if blocks > worthwhile {
                return None;
            }
            self.list_origins(request.live);
            self.copy_quads::<S>(request.coordinates, request.live, uses_r);
            Some(blocks)
        })?;
        Some(Request { coordinates: &self.coordinates[..blocks], live: &self.live[..blocks], ..*request })
    }

    #[inline(always)]
    fn list_origins(&mut self, live: &[u16]) {
        let mut quads = 0;
        for (block, &live) in live.iter().enumerate() {
            // The product moves bits 0, 4, 8 and 12 to the highest four.
            let set = live_quads(live).wrapping_mul(0x1248) >> 12;
            let origins = MEMBERS[usize::from(set)] + block as u32 * 0x0404_0404;
            self.origins[quads..quads + 4].copy_from_slice(&origins.to_le_bytes());
            quads += set.count_ones() as usize;
        }
        self.quads = quads;
    }

    /// The last block is filled up with copies of the batch's first quad, which are not live.
    #[inline(always)]
    fn copy_quads<S: Simd>(&mut self, coordinates: &[[Lanes; 3]], live: &[u16], uses_r: bool) {
        self.origins[self.quads..][..4].fill(0);
        let coordinates: &[[[Quad; 4]; 3]] = cast_slice(coordinates);
        let origins = &self.origins.as_chunks::<4>().0[..self.quads.div_ceil(4)];
        for ((origins, packed), packed_live) in origins.iter().zip(&mut self.coordinates).zip(&mut self.live) {
            let blocks = each!(i in 4 => usize::from(origins[i] / 4));
            let quads = each!(i in 4 => usize::from(origins[i] % 4));
            each!(axis in 3 => if axis < 2 || uses_r {
                packed[axis] = I32::<S>::from_quads(each!(i in 4 => coordinates[blocks[i]][axis][quads[i]])).lanes();
            });
            let [a, b, c, d] = each!(i in 4 => (live[blocks[i]] >> (4 * quads[i]) & 0b1111) << (4 * i));
            *packed_live = a | b | c | d;
        }
        if !self.quads.is_multiple_of(4) {
            self.live[self.quads / 4] &= (1 << (self.quads % 4 * 4)) - 1;
        }
    }

    /// Moves the results of the packed quads to where those came from. No quad came from an earlier place than it has
    /// now, so going from the last to the first overwrites none that is still to move.
    pub fn unpack(&self, texels: &mut Texels) {
        let pixels = texels.pixels_mut().expect("only results of 8 bits are packed");
        let results = &mut cast_slice_mut::<Lanes, Quad>(pixels)[..MAX_QUADS];
        for (packed, &origin) in self.origins[..self.quads].iter().enumerate().rev() {
            results[usize::from(origin)] = results[packed];
        }
    }
}
