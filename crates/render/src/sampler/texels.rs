//! The results of a batch of lookups.

use bytemuck::Zeroable;

use super::{Bound, MAX_BLOCKS};
use image::Component::{self, Alpha, Blue, Green, One, Red, Zero};
use simd::{F32, I32, Lanes, Simd, each};

/// Results of 8 bits stay packed, which makes them a quarter of the size in the cache.
#[derive(Zeroable)]
pub struct Texels {
    pub(super) packed: bool,
    /// Whether alpha is 1 whatever the texels hold.
    pub opaque: bool,
    pub(super) lanes: [Lanes; 4 * MAX_BLOCKS],
}

impl Texels {
    #[inline(always)]
    pub fn color<S: Simd>(&self, block: usize) -> [F32<S>; 4] {
        let block = block % MAX_BLOCKS;
        if self.packed {
            I32::load(&self.lanes[block]).unpack_unorm8()
        } else {
            each!(i in 4 => F32::load(&self.lanes[4 * block + i]))
        }
    }

    /// The colours as pixels of 8 bits a component, if that is all there is to them.
    #[inline(always)]
    pub fn pixels(&self) -> Option<&[Lanes; MAX_BLOCKS]> {
        self.lanes.first_chunk().filter(|_| self.packed)
    }

    /// `stored` has the texture's components as they are stored.
    #[inline(always)]
    pub(super) fn set_bytes<S: Simd>(&mut self, block: usize, stored: I32<S>, bound: &Bound) {
        let word = match bound.swizzle_bits {
            Some(bits) => stored | bits,
            None => {
                let [a, b, c, d] = each!(i in 4 => match bound.texture.swizzle[i] {
                    Zero => I32::splat(0),
                    One => I32::splat(0xFF),
                    part => (stored >> (8 * part as i32)) & 0xFF,
                } << (8 * i as i32));
                a | b | c | d
            }
        };
        self.lanes[block % MAX_BLOCKS] = word.lanes();
    }

    #[inline(always)]
    pub(super) fn set_floats<S: Simd>(&mut self, block: usize, stored: [F32<S>; 4], swizzle: [Component; 4]) {
        each!(i in 4 => {
            let value = match swizzle[i] {
                Red => stored[0],
                Green => stored[1],
                Blue => stored[2],
                Alpha => stored[3],
                Zero => F32::splat(0.0),
                One => F32::splat(1.0),
            };
            self.lanes[4 * (block % MAX_BLOCKS) + i] = value.lanes();
        });
    }
}
