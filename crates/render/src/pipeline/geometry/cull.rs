//! Culls and bounds filled triangles, a vector at a time. Only those that need clipping are looked at one by one.

use super::assembler::Assembler;
use super::chunk::{Face, Primitive, PrimitiveType};
use crate::index::masked;
use crate::pipeline::block::first_lanes;
use crate::pipeline::layout::Side;
use crate::pipeline::raster::{HALF_PIXEL, SAMPLE_REACH};
use crate::pipeline::state::SUBPIXEL_BITS;
use crate::pipeline::vertex::code;
use image::{OutOfMemory, Rect};
use simd::{I32, LANES, SetBits, Simd, each, kernel};

/// The vertex numbers of a triangle in each lane.
type Triangles = [[u32; 3]; LANES];
/// The position group of each corner.
type Positions<S> = [[I32<S>; 4]; 3];

/// Sets of lanes, by the way that their triangles wind. Those without an area are in neither.
struct Windings {
    clockwise: u16,
    counter_clockwise: u16,
    /// The lanes for which floats cannot tell.
    in_doubt: u16,
}

impl Windings {
    #[inline(always)]
    fn of<S: Simd>([a, b, c]: &Positions<S>) -> Self {
        /// Below this, a product of two whole floats is exact.
        const EXACT: f32 = 16_777_216.0;
        let left = (b[0] - a[0]).to_float() * (c[1] - a[1]).to_float();
        let right = (c[0] - a[0]).to_float() * (b[1] - a[1]).to_float();
        Self {
            clockwise: left.lt(right).bits(),
            counter_clockwise: left.gt(right).bits(),
            // Rounding keeps order, so the sign of the area is in doubt only if the two rounded products are equal.
            in_doubt: (left.eq(right) & left.abs().ge(EXACT)).bits(),
        }
    }
}

impl Assembler<'_, '_> {
    /// `numbers` has three for each triangle, the provoking vertex last, and room to be padded to whole vectors.
    pub(super) fn cull_triangles<S: Simd>(&mut self, numbers: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        let count = numbers.len() / 3;
        numbers.resize(count.next_multiple_of(LANES) * 3, 0);
        kernel!(S, {
            for (vector, triangles) in numbers.as_chunks::<3>().0.as_chunks::<LANES>().0.iter().enumerate() {
                self.cull_vector::<S>(triangles, first_lanes(count - vector * LANES))?;
            }
            Ok(())
        })
    }

    /// Adds the triangles of the lanes that are `present`.
    #[inline(always)]
    fn cull_vector<S: Simd>(&mut self, triangles: &Triangles, present: u16) -> Result<(), OutOfMemory> {
        let [outside, clipped] = self.classify::<S>(triangles);
        let present = present & !outside;
        let positions = self.positions::<S>(triangles);
        let Windings { clockwise, counter_clockwise, in_doubt } = Windings::of(&positions);
        let one_by_one = clipped | in_doubt;
        let [front, back] =
            if self.front_is_clockwise() { [clockwise, counter_clockwise] } else { [counter_clockwise, clockwise] };
        let [culls_front, culls_back] = self.raster.polygons.cull;
        let kept = if culls_front { 0 } else { front } | if culls_back { 0 } else { back };
        if present & (kept | one_by_one) == 0 {
            return Ok(());
        }

        let [low, high] = self.pixel_bounds(&positions);
        let has_pixels = (high[0].gt(low[0]) & high[1].gt(low[1])).bits();
        let [x0, y0, x1, y1] = [low[0].to_array(), low[1].to_array(), high[0].to_array(), high[1].to_array()];
        for lane in SetBits((present & (kept & has_pixels | one_by_one)).into()) {
            let lane = masked(lane, LANES);
            if one_by_one >> lane & 1 != 0 {
                self.triangle(triangles[lane], self.offset(triangles[lane][2]), Face::ALL_EDGES, None)?;
                continue;
            }
            let [a, b, c] = each!(corner in 3 => self.offset(triangles[lane][corner]));
            let primitive = Primitive {
                vertices: if clockwise >> lane & 1 != 0 { [a, c, b] } else { [a, b, c] },
                provoking: c,
                stipple: 0.0,
                command: self.command_number,
                primitive_type: PrimitiveType::Triangle,
                face: Face::new(if back >> lane & 1 != 0 { Side::Back } else { Side::Front }, 0),
            };
            let pixels = Rect { x0: x0[lane], y0: y0[lane], x1: x1[lane], y1: y1[lane] };
            self.chunk.push(&mut self.scratch.tiles, primitive, pixels)?;
        }
        Ok(())
    }

    /// The lanes whose triangles lie wholly beyond one plane, and those that must be clipped.
    #[inline(always)]
    fn classify<S: Simd>(&self, triangles: &Triangles) -> [u16; 2] {
        if self.codes == 0 {
            return [0; 2];
        }
        let mut codes = [[0; LANES]; 3];
        for (lane, numbers) in triangles.iter().enumerate() {
            each!(corner in 3 => codes[corner][lane] = self.code(numbers[corner]) as i32);
        }
        let [a, b, c] = each!(corner in 3 => I32::<S>::from_array(codes[corner]));
        // The sides of the view volume need no clipping: rasterization cuts a triangle to the viewport.
        [(a & b & c & code::PLANES as i32).gt(0).bits(), ((a | b | c) & !code::SIDES as i32).gt(0).bits()]
    }

    #[inline(always)]
    fn positions<S: Simd>(&self, triangles: &Triangles) -> Positions<S> {
        let vertices = &self.chunk.vertices[self.first..];
        let groups = self.groups;
        each!(corner in 3 => I32::from_records(
            #[inline(always)]
            |lane| vertices[triangles[lane][corner] as usize * groups],
        ))
    }

    /// The first x and y of the pixels that each triangle may cover, and the first after them.
    #[inline(always)]
    fn pixel_bounds<S: Simd>(&self, [a, b, c]: &Positions<S>) -> [[I32<S>; 2]; 2] {
        const BITS: i32 = SUBPIXEL_BITS as i32;
        let Rect { x0, y0, x1, y1 } = self.command.bounds.intersect(self.viewport.rect);
        let reach = if self.multisample { SAMPLE_REACH } else { 0 };
        [
            each!(i in 2 => ((a[i].min(b[i]).min(c[i]) + (HALF_PIXEL - 1 - reach)) >> BITS).max([x0, y0][i])),
            each!(i in 2 => ((a[i].max(b[i]).max(c[i]) + (HALF_PIXEL - 1 + reach)) >> BITS).min([x1, y1][i])),
        ]
    }
}
