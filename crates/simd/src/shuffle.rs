//! Reordering the bytes of pixels, which compilers do not vectorise when the order is known only at run time.
//!
//! Sixteen bytes a step already outrun memory, so the wider levels share one loop.

use super::Level;

/// Converts between pixels of 1 to 16 bytes.
#[derive(Clone, Copy, Debug)]
pub struct Shuffle {
    from: usize,
    to: usize,
    /// The pixels of a step: as many as 16 bytes hold, of the source and of the target.
    #[cfg(target_arch = "x86_64")]
    pixels: usize,
    /// For each byte of a step's target pixels, its place among its source pixels, or [`Shuffle::CONSTANT`].
    places: [u8; 16],
    constants: [u8; 16],
}

/// Where one byte of a target pixel comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    At(u8),
    Constant(u8),
}

impl Shuffle {
    /// The place for which `pshufb` gives zero.
    const CONSTANT: u8 = 0x80;

    /// Source pixels have `from` bytes, and target pixels are made of `bytes`.
    pub fn new(from: usize, bytes: &[Byte]) -> Self {
        let to = bytes.len();
        let pixels = 16 / from.max(to);
        let mut shuffle = Self {
            from,
            to,
            #[cfg(target_arch = "x86_64")]
            pixels,
            places: [Self::CONSTANT; 16],
            constants: [0; 16],
        };
        for pixel in 0..pixels {
            for (index, byte) in bytes.iter().enumerate() {
                match *byte {
                    Byte::At(place) => shuffle.places[pixel * to + index] = (pixel * from) as u8 + place,
                    Byte::Constant(value) => shuffle.constants[pixel * to + index] = value,
                }
            }
        }
        shuffle
    }

    /// Whether it leaves every byte where it is.
    pub fn is_identity(&self) -> bool {
        self.from == self.to && self.places[..self.to].iter().copied().eq(0..self.to as u8)
    }

    /// `source` and `target` hold the same number of pixels.
    pub fn apply(&self, level: Level, source: &[u8], target: &mut [u8]) {
        if self.is_identity() {
            return target.copy_from_slice(source);
        }
        let done = if level == Level::Portable { 0 } else { self.apply_to_most(source, target) };
        let (source, target) = (&source[done * self.from..], &mut target[done * self.to..]);
        match (self.from, self.to) {
            (1, 4) => self.apply_in_words::<1, 4>(source, target),
            (2, 4) => self.apply_in_words::<2, 4>(source, target),
            (3, 4) => self.apply_in_words::<3, 4>(source, target),
            (4, 1) => self.apply_in_words::<4, 1>(source, target),
            (4, 2) => self.apply_in_words::<4, 2>(source, target),
            (4, 3) => self.apply_in_words::<4, 3>(source, target),
            (4, 4) => self.apply_in_words::<4, 4>(source, target),
            _ => self.apply_in_bytes(source, target),
        }
    }

    fn apply_in_bytes(&self, source: &[u8], target: &mut [u8]) {
        for (source, target) in source.chunks_exact(self.from).zip(target.chunks_exact_mut(self.to)) {
            for ((byte, place), constant) in target.iter_mut().zip(self.places).zip(self.constants) {
                *byte = source.get(usize::from(place)).copied().unwrap_or(constant);
            }
        }
    }

    fn apply_in_words<const FROM: usize, const TO: usize>(&self, source: &[u8], target: &mut [u8]) {
        let (places, constants) = (self.places, self.constants);
        for (source, target) in source.as_chunks::<FROM>().0.iter().zip(target.as_chunks_mut::<TO>().0) {
            let word = source.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
            let mut result = 0;
            for index in 0..TO {
                let mask = if places[index] == Self::CONSTANT { 0 } else { 0xFF };
                result |= (word >> (8 * (places[index] % 4)) & mask | u32::from(constants[index])) << (8 * index);
            }
            target.copy_from_slice(&result.to_le_bytes()[..TO]);
        }
    }

    /// Shuffles the pixels that vectors can reach, and returns their number.
    fn apply_to_most(&self, source: &[u8], target: &mut [u8]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("ssse3") {
            // SAFETY: the CPU has SSSE3, which is all that the function asks.
            return unsafe { self.apply_ssse3(source, target) };
        }
        let _ = (source, target);
        0
    }

    /// A store may run into the next pixels, which a later step overwrites.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "ssse3")]
    fn apply_ssse3(&self, mut source: &[u8], mut target: &mut [u8]) -> usize {
        use bytemuck::cast;
        use std::arch::x86_64::{_mm_or_si128, _mm_shuffle_epi8};

        let (places, constants) = (cast(self.places), cast(self.constants));
        let (source_step, target_step) = ((self.pixels * self.from).min(16), (self.pixels * self.to).min(16));
        let mut done = 0;
        while let (Some(input), Some(output)) = (source.first_chunk::<16>(), target.first_chunk_mut::<16>()) {
            *output = cast(_mm_or_si128(_mm_shuffle_epi8(cast(*input), places), constants));
            (source, target) = (&source[source_step..], &mut target[target_step..]);
            done += self.pixels;
        }
        done
    }
}
