//! Reads the image of `glDrawPixels`, `glCopyPixels` or `glBitmap` for its fragments (3.6.4, 3.7).

use crate::pipeline::input::PixelRect;
use simd::{F32, Gather, I32, Simd, Table, each};

/// A rectangle of pixels with the words of its image. Its methods take pixel centres, from the image's first corner.
#[derive(Clone, Copy)]
pub struct LockedRect<'a> {
    pub rect: &'a PixelRect,
    pub words: Table<'a>,
}

impl LockedRect<'_> {
    /// The number in the image of the pixel that each lane shows.
    #[inline(always)]
    fn pixel_numbers<S: Simd>(&self, offsets: [F32<S>; 2]) -> I32<S> {
        let PixelRect { image, zoom, .. } = self.rect;
        let size = [image.width, image.height];
        let [x, y] = each!(axis in 2 => {
            let position = offsets[axis] / zoom[axis];
            // A centre on a pixel's left or lower side is in it, whichever way the image runs.
            let index = if zoom[axis] < 0.0 { position.ceil() - 1.0 } else { position.floor() };
            index.clamp(0.0, size[axis] as f32 - 1.0).round_to_int()
        });
        y * size[0] as i32 + x
    }

    #[inline(always)]
    fn single_words<S: Simd>(&self, offsets: [F32<S>; 2]) -> I32<S> {
        Gather::new(self.words).words(self.pixel_numbers(offsets))
    }

    /// The lanes in which a bitmap makes a fragment.
    #[inline(always)]
    pub fn set_bits<S: Simd>(&self, offsets: [F32<S>; 2]) -> u16 {
        !self.single_words(offsets).eq(0).bits()
    }

    #[inline(always)]
    pub fn color<S: Simd>(&self, offsets: [F32<S>; 2]) -> [F32<S>; 4] {
        if self.rect.image.format.words() == 1 {
            return self.single_words(offsets).unpack_unorm8();
        }
        let words = Gather::<S>::new(self.words).at(self.pixel_numbers(offsets) << 2).records::<S>();
        each!(i in 4 => words[i].as_float())
    }

    #[inline(always)]
    pub fn depth<S: Simd>(&self, offsets: [F32<S>; 2]) -> F32<S> {
        let words = self.single_words(offsets);
        match self.rect.image.format.depth_scale() {
            Some(scale) => words.to_float() / scale,
            None => words.as_float(),
        }
    }
}
