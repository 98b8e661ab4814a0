//! Culls and bounds filled triangles, 16 at a time. Only those that need clipping are looked at one by one.

use super::{Assembler, Kind, Primitive};
use crate::pipeline::SUBPIXEL_BITS;
use crate::pipeline::raster::{HALF_PIXEL, SAMPLE_REACH};
use crate::pipeline::vertex::code;
use image::{OutOfMemory, Rect};
use simd::{I32, SetBits, Simd, each, kernel};

/// Below this, a product of two whole floats is exact.
const EXACT: f32 = 16_777_216.0;

impl Assembler<'_, '_> {
    /// `triangles` has three vertex numbers for each, the provoking one last, and room to be padded.
    pub(super) fn cull_triangles<S: Simd>(&mut self, triangles: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        let count = triangles.len() / 3;
        triangles.resize(count.next_multiple_of(16) * 3, 0);
        kernel!(S, {
            for (number, group) in triangles.as_chunks::<3>().0.as_chunks::<16>().0.iter().enumerate() {
                self.cull_group::<S>(group, u16::MAX >> 16_usize.saturating_sub(count - number * 16))?;
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn cull_group<S: Simd>(&mut self, group: &[[u32; 3]; 16], mut present: u16) -> Result<(), OutOfMemory> {
        let mut irregular = 0;
        if self.codes != 0 {
            let mut codes = [[0; 16]; 3];
            for (lane, numbers) in group.iter().enumerate() {
                each!(corner in 3 => codes[corner][lane] = self.code(numbers[corner]) as i32);
            }
            let [a, b, c] = each!(corner in 3 => I32::<S>::from_array(codes[corner]));
            present &= (a & b & c & code::PLANES as i32).eq(0).bits();
            irregular = ((a | b | c) & !code::SIDES as i32).gt(0).bits();
        }

        let (vertices, groups) = (&self.chunk.vertices[self.first..], self.groups);
        let [a, b, c] = each!(corner in 3 => I32::<S>::from_records(
            #[inline(always)]
            |lane| vertices[group[lane][corner] as usize * groups],
        ));
        // Rounding keeps order, so the sign of the area is in doubt only if the two rounded products are equal.
        let left = (b[0] - a[0]).to_float() * (c[1] - a[1]).to_float();
        let right = (c[0] - a[0]).to_float() * (b[1] - a[1]).to_float();
        irregular |= (left.eq(right) & left.abs().ge(EXACT)).bits();
        let (counter_clockwise, clockwise) = (left.gt(right).bits(), left.lt(right).bits());
        let (front, back) =
            if self.front_is_clockwise() { (clockwise, counter_clockwise) } else { (counter_clockwise, clockwise) };
        let cull = self.raster.polygons.cull;
        let kept = if cull[0] { 0 } else { front } | if cull[1] { 0 } else { back };
        if present & (kept | irregular) == 0 {
            return Ok(());
        }

        let bounds = self.command.bounds.intersect(self.viewport.rect);
        let (reach, bits) = (if self.multisample { SAMPLE_REACH } else { 0 }, SUBPIXEL_BITS as i32);
        let (least, limit) = ([bounds.x0, bounds.y0], [bounds.x1, bounds.y1]);
        let low = each!(i in 2 => ((a[i].min(b[i]).min(c[i]) + (HALF_PIXEL - 1 - reach)) >> bits).max(least[i]));
        let high = each!(i in 2 => ((a[i].max(b[i]).max(c[i]) + (HALF_PIXEL - 1 + reach)) >> bits).min(limit[i]));
        let covers = (high[0].gt(low[0]) & high[1].gt(low[1])).bits();
        let [x0, y0, x1, y1] = [low[0].to_array(), low[1].to_array(), high[0].to_array(), high[1].to_array()];

        for lane in SetBits((present & (kept & covers | irregular)).into()) {
            let lane = lane % 16;
            if irregular >> lane & 1 != 0 {
                self.triangle(group[lane], Primitive::ALL_EDGES, None)?;
                continue;
            }
            let [a, b, c] = each!(corner in 3 => self.offset(group[lane][corner]));
            let primitive = Primitive {
                vertices: if clockwise >> lane & 1 != 0 { [a, c, b] } else { [a, b, c] },
                provoking: c,
                command: self.command_number,
                kind: Kind::Triangle,
                flags: (back >> lane & 1) as u8 * Primitive::BACK,
            };
            self.chunk.push(self.tiles, primitive, Rect { x0: x0[lane], y0: y0[lane], x1: x1[lane], y1: y1[lane] })?;
        }
        Ok(())
    }
}
