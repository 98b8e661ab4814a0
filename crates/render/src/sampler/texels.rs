//! The results of a batch of lookups.

use bytemuck::Zeroable;

use super::bound::Bound;
use super::request::{ALL_VECTORS, MAX_BLOCKS, MAX_VECTORS};
use crate::index::masked;
use image::Component::{self, Alpha, Blue, Green, One, Red, Zero};
use simd::{F32, I32, Lanes, SetBits, Simd, each};

/// A colour for each lane of each block.
#[derive(Zeroable)]
pub struct Texels {
    /// Whether a block is one vector of pixels, and not four of floats. That is a quarter of the size in the cache.
    holds_bytes: bool,
    /// Whether the floats are only the bits of integers.
    holds_integers: bool,
    /// Whether alpha is 1 whatever the texels hold.
    pub opaque: bool,
    vectors: [Lanes; 4 * MAX_BLOCKS],
}

/// Stores the value of each block in turn in these `vectors` of a register.
#[inline(always)]
fn scatter(vectors: SetBits, register: &mut [Lanes], value: impl Fn(usize) -> Lanes) {
    if vectors.0 == ALL_VECTORS {
        for (block, lanes) in register[..MAX_VECTORS].iter_mut().enumerate() {
            *lanes = value(block);
        }
    } else {
        for (block, vector) in vectors.enumerate() {
            register[vector] = value(masked(block, MAX_VECTORS));
        }
    }
}

impl Texels {
    #[inline(always)]
    pub fn color<S: Simd>(&self, block: usize) -> [F32<S>; 4] {
        if self.holds_bytes {
            I32::load(&self.vectors[block]).unpack_unorm8()
        } else {
            let components = &self.vectors.as_chunks::<4>().0[block];
            each!(i in 4 => F32::load(&components[i]))
        }
    }

    /// Stores one component of each block in turn in these `vectors` of a register.
    #[inline(always)]
    pub(super) fn write_component<S: Simd>(&self, component: usize, vectors: SetBits, register: &mut [Lanes]) {
        let floats = self.vectors.as_chunks::<4>().0;
        let component = masked(component, 4);
        if self.holds_bytes && component == 3 {
            scatter(
                vectors,
                register,
                #[inline(always)]
                |block| I32::<S>::load(&self.vectors[block]).unpack_unorm8()[3].lanes(),
            );
        } else if self.holds_bytes {
            // A colour is converted where it lies in the word. Scaling by a power of two changes no rounding.
            let mask = 0xFF << (8 * component);
            let scale = [1.0 / 255.0, 1.0 / 255.0 / 256.0, 1.0 / 255.0 / 65536.0, 0.0_f32][component];
            scatter(
                vectors,
                register,
                #[inline(always)]
                |block| ((I32::<S>::load(&self.vectors[block]) & mask).to_float() * scale).lanes(),
            );
        } else if self.holds_integers {
            scatter(
                vectors,
                register,
                #[inline(always)]
                |block| floats[block][component],
            );
        } else {
            // A shader can read the bits of a NaN, so there must be only one.
            scatter(
                vectors,
                register,
                #[inline(always)]
                |block| F32::<S>::load(&floats[block][component]).with_one_nan().lanes(),
            );
        }
    }

    /// The colours as pixels of 8 bits a component, if that is all there is to them.
    #[inline(always)]
    pub fn pixels(&self) -> Option<&[Lanes; MAX_BLOCKS]> {
        self.vectors.first_chunk().filter(|_| self.holds_bytes)
    }

    pub(super) fn pixels_mut(&mut self) -> Option<&mut [Lanes; MAX_BLOCKS]> {
        self.vectors.first_chunk_mut().filter(|_| self.holds_bytes)
    }

    /// Starts a batch, whose blocks will all be set as bytes or all as floats.
    #[inline]
    pub(super) fn begin(&mut self, bound: &Bound, holds_bytes: bool) {
        self.holds_bytes = holds_bytes;
        self.holds_integers = bound.format.is_integer();
        self.opaque = bound.texture.swizzle[3] == One && !self.holds_integers;
    }

    /// Starts a batch of answers to a query, which no swizzle applies to.
    pub(super) fn begin_answers(&mut self, holds_integers: bool) {
        self.holds_bytes = false;
        self.holds_integers = holds_integers;
    }

    /// `stored` has the texture's components as they are stored.
    #[inline(always)]
    pub(super) fn set_bytes<S: Simd>(&mut self, block: usize, stored: I32<S>, bound: &Bound) {
        let word = match bound.swizzle_bits {
            Some(bits) => stored | bits,
            None => {
                let [red, green, blue, alpha] = each!(i in 4 => match bound.texture.swizzle[i] {
                    Zero => I32::splat(0),
                    One => I32::splat(0xFF),
                    component => (stored >> (8 * component as i32)) & 0xFF,
                } << (8 * i as i32));
                red | green | blue | alpha
            }
        };
        self.vectors[block] = word.lanes();
    }

    #[inline(always)]
    pub(super) fn set_floats<S: Simd>(&mut self, block: usize, stored: [F32<S>; 4], swizzle: [Component; 4]) {
        let components = &mut self.vectors.as_chunks_mut::<4>().0[block];
        each!(i in 4 => {
            let value = match swizzle[i] {
                Red => stored[0],
                Green => stored[1],
                Blue => stored[2],
                Alpha => stored[3],
                Zero => F32::splat(0.0),
                // Choosing this ahead of the match would part a filter's loads from its arithmetic, and spill them all.
                One => F32::splat(if self.holds_integers { f32::from_bits(1) } else { 1.0 }),
            };
            components[i] = value.lanes();
        });
    }
}
