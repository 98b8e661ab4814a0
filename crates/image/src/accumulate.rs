//! The arithmetic of the accumulation buffer (4.2.4).

use bytemuck::{cast_slice, cast_slice_mut};

use super::span::Span;
use super::wide::{Reader, decode_colors, encode_colors, map, saturate, swizzle};
use super::{Image, Place, Rect, Workers};

/// A rectangle of an accumulation buffer, whose cells are four floats. The colour buffers that it works with have
/// its size.
pub struct Accumulator<'a> {
    pub workers: Workers,
    pub image: &'a Image,
    /// Empty, or within the image.
    pub area: Rect,
}

impl Accumulator<'_> {
    /// Replaces each value with what `change` makes of it.
    pub fn update(&self, change: impl Fn([f32; 4]) -> [f32; 4] + Sync) {
        self.corner(self.image).fill_words(self.workers, &mut self.image.write_parts(), self.size(), &|_, wide, _| {
            cast_slice_mut(wide).iter_mut().for_each(|value| *value = change(*value));
        });
    }

    /// Stores the colours of a buffer times `factor`, or adds them to what is there.
    pub fn take(&self, from: &Image, factor: f32, add: bool) {
        self.image.write_from(from, |source, target| {
            let source = Reader { level: self.workers.level, place: self.corner(from), pixels: source };
            self.corner(self.image).fill_words(self.workers, target, self.size(), &|span, wide, buffers| {
                let colors = &mut buffers.colors[..span.len];
                decode_colors(source.level, from.format, source.resolved(span, &mut buffers.words), colors);
                swizzle(colors, from.format.channels.queried());
                let sums = cast_slice_mut::<u32, f32>(wide).iter_mut().zip(colors.as_flattened());
                source.level.vectorize(
                    #[inline(always)]
                    || sums.for_each(|(sum, part)| *sum = if add { *sum } else { 0.0 } + part * factor),
                );
            });
        });
    }

    /// Writes the values times `factor` to the components of a colour buffer that `mask` lets through.
    pub fn give(&self, to: &Image, factor: f32, mask: [bool; 4], clamp: bool) {
        to.write_from(self.image, |source, target| {
            let source = Reader { level: self.workers.level, place: self.corner(self.image), pixels: source };
            self.corner(to).update_words(self.workers, target, self.size(), &|span, wide, buffers| {
                let colors = &mut buffers.colors[..span.len];
                let values: &[f32] = cast_slice(source.words(Span { z: 0, ..span }));
                let scaled = move |part: f32| if clamp { saturate(part * factor) } else { part * factor };
                map(source.level, values, colors.as_flattened_mut(), scaled);
                if mask != [true; 4] {
                    let old = &mut buffers.sums[..span.len];
                    decode_colors(source.level, to.format, wide, old);
                    for (color, old) in colors.iter_mut().zip(old) {
                        *color = std::array::from_fn(|part| if mask[part] { color[part] } else { old[part] });
                    }
                }
                encode_colors(source.level, to.format, colors, wide);
            });
        });
    }

    fn corner<'b>(&self, image: &'b Image) -> Place<'b> {
        image.at([self.area.x0 as usize, self.area.y0 as usize, 0])
    }

    fn size(&self) -> [usize; 3] {
        let [width, height] = self.area.size();
        [width, height, 1]
    }
}
