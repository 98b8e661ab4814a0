//! The arithmetic of the accumulation buffer (4.2.4).

use bytemuck::{cast_slice, cast_slice_mut};

use super::span::Span;
use super::wide::{Reader, add_weighted, decode_colors, encode_colors, saturate, swizzle};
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
        self.corner(self.image).fill_words(self.workers, &mut self.image.write(), self.size(), &|_, wide, _| {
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
                if !add {
                    wide.fill(0);
                }
                cast_slice_mut(wide).iter_mut().zip(colors).for_each(|(sum, color)| add_weighted(sum, color, factor));
            });
        });
    }

    /// Writes the values times `factor` to the components of a colour buffer that `mask` lets through.
    pub fn give(&self, to: &Image, factor: f32, mask: [bool; 4], clamp: bool) {
        to.write_from(self.image, |source, target| {
            let source = Reader { level: self.workers.level, place: self.corner(self.image), pixels: source };
            self.corner(to).update_words(self.workers, target, self.size(), &|span, wide, buffers| {
                let colors = &mut buffers.colors[..span.len];
                decode_colors(source.level, to.format, wide, colors);
                let values: &[[f32; 4]] = cast_slice(source.words(Span { z: 0, ..span }));
                for (color, value) in colors.iter_mut().zip(values) {
                    let new = value.map(|part| if clamp { saturate(part * factor) } else { part * factor });
                    *color = std::array::from_fn(|part| if mask[part] { new[part] } else { color[part] });
                }
                encode_colors(source.level, to.format, colors, wide);
            });
        });
    }

    fn corner<'b>(&self, image: &'b Image) -> Place<'b> {
        image.at([self.area.x0 as usize, self.area.y0 as usize, 0])
    }

    fn size(&self) -> [usize; 3] {
        let Rect { x0, y0, x1, y1 } = self.area;
        if self.area.is_empty() { [0; 3] } else { [(x1 - x0) as usize, (y1 - y0) as usize, 1] }
    }
}
