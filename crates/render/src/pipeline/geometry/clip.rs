//! Clips lines and polygons (2.12, 2.14.8).
//!
//! An edge is always cut from its inner end towards its outer one, so two polygons that share it get the same vertex.

use super::Assembler;
use crate::pipeline::try_push;
use crate::pipeline::vertex::{GUARD_BAND, code};
use image::OutOfMemory;
use simd::SetBits;

#[derive(Clone, Copy)]
pub struct Corner {
    pub offset: u32,
    pub clip: [f64; 4],
    eye: [f64; 4],
    /// Whether the edge that starts here is a boundary edge.
    pub boundary: bool,
}

/// A plane, in eye coordinates or else in clip coordinates, with the inside on its positive side.
#[derive(Clone, Copy)]
struct Plane {
    coefficients: [f64; 4],
    in_eye: bool,
}

impl Corner {
    /// Without the coordinates that only clipping and capture read.
    pub fn unclipped(offset: u32, boundary: bool) -> Self {
        Self { offset, clip: [0.0; 4], eye: [0.0; 4], boundary }
    }
}

impl Plane {
    fn distance(&self, corner: &Corner) -> f64 {
        let point = if self.in_eye { &corner.eye } else { &corner.clip };
        point.iter().zip(self.coefficients).map(|(coordinate, coefficient)| coordinate * coefficient).sum()
    }
}

impl Assembler<'_, '_> {
    pub(super) fn corner(&self, number: u32, boundary: bool) -> Corner {
        let data = &self.clip_data[number as usize / 16];
        let [clip, eye] = [&data.clip, &data.eye]
            .map(|point| point.each_ref().map(|lanes| f64::from(f32::from_bits(lanes.0[number as usize % 16]))));
        Corner { offset: self.offset(number), clip, eye, boundary }
    }

    /// The planes to clip against, for [`Self::plane`]. With `guard`, the sides of the view volume are left out. Those of
    /// the guard band apply either way to what is drawn, since a viewport may reach beyond it.
    fn planes(&self, codes: u32, guard: bool) -> impl Iterator<Item = (usize, bool)> + use<> {
        let sides = if guard { 0 } else { codes & code::SIDES };
        let guards = if codes & code::BEYOND_GUARD != 0 && self.sink.is_none() { code::SIDES } else { 0 };
        // Near and far go first: they leave the least to be cut again.
        let exact = SetBits(codes & code::PLANES & !code::SIDES).chain(SetBits(sides));
        exact.map(|bit| (bit, false)).chain(SetBits(guards).map(|bit| (bit, true)))
    }

    /// The plane of a bit of the code. With `guard`, the four sides are those of the guard band.
    fn plane(&self, bit: usize, guard: bool) -> Plane {
        if 1 << bit >= code::USER {
            let plane = self.state.clip_planes[bit - code::USER.trailing_zeros() as usize];
            return Plane { coefficients: plane.unwrap_or_default().map(f64::from), in_eye: true };
        }
        let (axis, upper) = (bit / 2, bit % 2 == 1);
        let mut coefficients = [0.0, 0.0, 0.0, 1.0];
        coefficients[axis] = if upper { -1.0 } else { 1.0 };
        if axis == 2 && !upper && self.viewport.zero_to_one {
            coefficients[3] = 0.0;
        } else if axis < 2 && guard {
            let (scale, centre) = (self.viewport.scale[axis], self.viewport.centre[axis]);
            coefficients[3] = (f64::from(centre) - f64::from(GUARD_BAND[bit % 2])) * coefficients[axis];
            coefficients[axis] *= f64::from(scale);
        }
        Plane { coefficients, in_eye: false }
    }

    /// A new vertex where the edge meets the plane.
    fn cut(&mut self, plane: &Plane, inner: &Corner, outer: &Corner) -> Result<Corner, OutOfMemory> {
        let (inside, outside) = (plane.distance(inner), plane.distance(outer));
        let t = inside / (inside - outside);
        let mix = |from: f64, to: f64| from + (to - from) * t;
        let offset = self.chunk.reserve(self.groups)?;
        let vertices = &mut self.chunk.vertices;
        for group in 1..self.groups {
            let [from, to] = [inner, outer].map(|end| vertices[end.offset as usize + group].map(f32::from_bits));
            vertices[offset + group] = [0, 1, 2, 3].map(|i| (mix(from[i].into(), to[i].into()) as f32).to_bits());
        }
        let clip = [0, 1, 2, 3].map(|i| mix(inner.clip[i], outer.clip[i]));
        vertices[offset] = self.viewport.project_one(clip);
        Ok(Corner {
            offset: offset as u32,
            clip,
            eye: [0, 1, 2, 3].map(|i| mix(inner.eye[i], outer.eye[i])),
            boundary: true,
        })
    }

    /// What is left of a segment within the planes of `codes`.
    pub(super) fn clip_line(&mut self, numbers: [u32; 2], codes: u32) -> Result<Option<[Corner; 2]>, OutOfMemory> {
        let mut ends = numbers.map(|number| self.corner(number, true));
        for (bit, guard) in self.planes(codes, false) {
            let plane = self.plane(bit, guard);
            match ends.each_ref().map(|end| plane.distance(end) >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = self.cut(&plane, &ends[0], &ends[1])?,
                [false, true] => ends[0] = self.cut(&plane, &ends[1], &ends[0])?,
                [false, false] => return Ok(None),
            }
        }
        Ok(ends.iter().all(|end| end.clip[3] > 0.0).then_some(ends))
    }

    /// Clips `corners[0]`, whose vertices' codes have the union `codes`, and returns whether a polygon is left.
    /// With `guard`, it may reach beyond the viewport.
    pub(super) fn clip_polygon(&mut self, codes: u32, guard: bool) -> Result<bool, OutOfMemory> {
        for (bit, guard) in self.planes(codes, guard) {
            let plane = self.plane(bit, guard);
            self.corners.swap(0, 1);
            self.corners[0].clear();
            let count = self.corners[1].len();
            for index in 0..count {
                let (from, to) = (self.corners[1][index], self.corners[1][(index + 1) % count]);
                let (from_inside, to_inside) = (plane.distance(&from) >= 0.0, plane.distance(&to) >= 0.0);
                if from_inside {
                    try_push(&mut self.corners[0], from)?;
                }
                let cut = match (from_inside, to_inside) {
                    (true, false) => self.cut(&plane, &from, &to)?,
                    (false, true) => Corner { boundary: from.boundary, ..self.cut(&plane, &to, &from)? },
                    _ => continue,
                };
                try_push(&mut self.corners[0], cut)?;
            }
        }
        Ok(self.corners[0].len() >= 3 && self.corners[0].iter().all(|corner| corner.clip[3] > 0.0))
    }
}
