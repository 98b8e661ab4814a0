//! Pictures for people to look at: 8-bit RGBA that any browser shows alike.

use super::difference::{Pair, distance};
use super::picture::Picture;

const BEYOND_TOLERANCE: [u8; 4] = [255, 0, 0, 255];
const WITHIN_TOLERANCE: [u8; 4] = [255, 200, 0, 255];

pub struct View {
    pub size: [usize; 2],
    pixels: Vec<[u8; 4]>,
}

/// The values that are shown as black and as white. Depths and integers use a small part of their 16 bits, so theirs
/// are the least and the greatest that occur, apart from the ends of the range, to which buffers are cleared.
pub fn shown_range<'a>(pictures: impl Iterator<Item = &'a Picture>) -> [u16; 2] {
    let deep = pictures.filter(|picture| picture.format.full == u16::MAX);
    let samples = deep.flat_map(|picture| &picture.pixels).flat_map(|pixel| &pixel[..3]);
    let inner = samples.copied().filter(|sample| (1..u16::MAX).contains(sample));
    let [least, greatest] = inner.fold([u16::MAX, 0], |[least, most], sample| [least.min(sample), most.max(sample)]);
    if least <= greatest { [least - 1, greatest + 1] } else { [0, u16::MAX] }
}

impl View {
    /// `range` applies to a picture of 16 bits.
    pub fn of(picture: &Picture, range: [u16; 2]) -> Self {
        let full = picture.format.full;
        let range = if full == u16::MAX { range } else { [0, full] };
        let scale = |sample: u16, [black, white]: [u16; 2]| {
            (u32::from(sample.clamp(black, white) - black) * 255 / u32::from(white - black)) as u8
        };
        let convert = |&[red, green, blue, alpha]: &[u16; 4]| {
            [scale(red, range), scale(green, range), scale(blue, range), scale(alpha, [0, full])]
        };
        Self { size: picture.size, pixels: picture.pixels.iter().map(convert).collect() }
    }

    /// A pale copy of the golden's view, with the pixels that differ in colour. Where the sizes differ, the top left
    /// corners lie on each other, and a pixel that only one picture has counts as different.
    pub fn of_difference(pair: &Pair, golden: &View, tolerance: u16) -> Self {
        let size = [0, 1].map(|axis| pair.golden.size[axis].max(pair.actual.size[axis]));
        let index_in = |[width, height]: [usize; 2], x, y| (x < width && y < height).then(|| y * width + x);
        let color = |x, y| {
            let Some((wanted, got)) = index_in(pair.golden.size, x, y).zip(index_in(pair.actual.size, x, y)) else {
                return BEYOND_TOLERANCE;
            };
            match distance(pair.golden.pixels[wanted], pair.actual.pixels[got]) {
                0 => pale(golden.pixels[wanted]),
                levels if levels <= tolerance => WITHIN_TOLERANCE,
                _ => BEYOND_TOLERANCE,
            }
        };
        Self { size, pixels: (0..size[0] * size[1]).map(|index| color(index % size[0], index / size[0])).collect() }
    }

    /// A square of at most `side` pixels that holds the given one.
    pub fn around(&self, place: [usize; 2], side: usize) -> Self {
        let size = self.size.map(|whole| whole.min(side));
        let [left, top] = [0, 1].map(|axis| place[axis].saturating_sub(side / 2).min(self.size[axis] - size[axis]));
        let rows = self.pixels.chunks_exact(self.size[0]).skip(top).take(size[1]);
        Self { size, pixels: rows.flat_map(|row| &row[left..][..size[0]]).copied().collect() }
    }

    pub fn to_png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()));
        written.expect("the pixels fit the size, and memory can be written");
        file
    }
}

fn pale([red, green, blue, _]: [u8; 4]) -> [u8; 4] {
    let grey = 180 + ((u16::from(red) + 2 * u16::from(green) + u16::from(blue)) / 14) as u8;
    [grey, grey, grey, 255]
}
