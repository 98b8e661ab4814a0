//! Clips lines and polygons (2.12, 2.14.8).
//!
//! An edge is always cut from its inner end towards its outer one, so two polygons that share it get the same vertex.

use super::assembler::{Assembler, Corner};
use crate::pipeline::layout::Slot;
use crate::pipeline::memory::try_push;
use crate::pipeline::vertex::{GUARD_BAND, code};
use image::OutOfMemory;
use ir::{InterpolationMode, Varying};
use simd::SetBits;

/// What a polygon is clipped for.
#[derive(Clone, Copy, PartialEq)]
pub enum ClipFor {
    /// It may reach beyond the viewport, to which it is cut as it is rasterized.
    Filling,
    /// It is cut to the view volume, for its facing, its edges and corners, or feedback.
    Outline,
}

#[derive(Clone, Copy)]
enum ClipPlane {
    /// One of the view volume's, numbered as the bits of a code.
    View(usize),
    /// A side of the guard band, numbered in the same way.
    Guard(usize),
    User(usize),
}

/// A plane as a function that is positive inside.
enum Equation {
    OfPosition([f64; 4]),
    /// A plane of the user's, by its coefficients.
    OfClipVertex([f64; 4]),
    /// A plane of the user's, by the distance that a shader wrote to this slot.
    Written(Slot),
}

impl Assembler<'_, '_> {
    fn distance(&self, plane: &Equation, corner: &Corner) -> f64 {
        let dot = |a: &[f64; 4], b: &[f64; 4]| a.iter().zip(b).map(|(a, b)| a * b).sum();
        match plane {
            Equation::OfPosition(coefficients) => dot(&corner.clip, coefficients),
            Equation::OfClipVertex(coefficients) => dot(&corner.clip_vertex, coefficients),
            Equation::Written(slot) => self.scalar(corner.offset, *slot),
        }
    }

    fn scalar(&self, vertex: u32, slot: Slot) -> f64 {
        f32::from_bits(self.chunk.vertices[vertex as usize + slot.group.offset()][slot.component]).into()
    }

    /// The planes that some vertex lies beyond. Those of the guard band apply to all that is drawn, since a viewport may
    /// reach beyond the band.
    fn planes(&self, codes: u32, purpose: ClipFor) -> impl Iterator<Item = ClipPlane> + use<> {
        let sides = if purpose == ClipFor::Outline { codes & code::SIDES } else { 0 };
        let guards = if codes & code::BEYOND_GUARD != 0 && !self.is_capturing() { code::SIDES } else { 0 };
        // Near and far go first: they leave the least to be cut again.
        let depth = SetBits(codes & code::DEPTH).map(ClipPlane::View);
        let user = SetBits((codes & code::PLANES) / code::USER).map(ClipPlane::User);
        depth.chain(user).chain(SetBits(sides).map(ClipPlane::View)).chain(SetBits(guards).map(ClipPlane::Guard))
    }

    fn equation(&self, plane: ClipPlane) -> Equation {
        const NEAR: usize = 4;
        let inwards = |bit: usize| if bit.is_multiple_of(2) { 1.0 } else { -1.0 };
        let mut coefficients = [0.0; 4];
        match plane {
            ClipPlane::View(bit) => {
                coefficients[bit / 2] = inwards(bit);
                coefficients[3] = if bit == NEAR && self.viewport.zero_to_one { 0.0 } else { 1.0 };
            }
            ClipPlane::Guard(bit) => {
                let axis = bit / 2;
                coefficients[axis] = inwards(bit) * f64::from(self.viewport.scale[axis]);
                coefficients[3] =
                    inwards(bit) * (f64::from(self.viewport.centre[axis]) - f64::from(GUARD_BAND[bit % 2]));
            }
            ClipPlane::User(number) if self.command.clips_by_distance() => {
                let slot = self.command.layout.slot(Varying::ClipDistance(number as u8));
                return Equation::Written(slot.expect("only a distance that is written has a code"));
            }
            ClipPlane::User(number) => {
                let plane = self.state.clip_planes[number].expect("only an enabled plane has a code");
                return Equation::OfClipVertex(plane.map(f64::from));
            }
        }
        Equation::OfPosition(coefficients)
    }

    /// Makes a new vertex where the edge meets the plane. `boundary` is for the edge that will start there.
    fn cut(&mut self, plane: &Equation, inner: &Corner, outer: &Corner, boundary: bool) -> Result<Corner, OutOfMemory> {
        let inside = self.distance(plane, inner);
        let t = inside / (inside - self.distance(plane, outer));
        let mix = |from: [f64; 4], to: [f64; 4]| [0, 1, 2, 3].map(|i| from[i] + (to[i] - from[i]) * t);
        let offset = self.chunk.reserve(self.groups)?;
        let vertices = &mut self.chunk.vertices;
        for group in 1..self.groups {
            let [from, to] =
                [inner, outer].map(|end| vertices[end.offset as usize + group].map(|word| f32::from_bits(word).into()));
            vertices[offset + group] = mix(from, to).map(|value| (value as f32).to_bits());
        }
        let clip = mix(inner.clip, outer.clip);
        vertices[offset] = self.viewport.project_one(clip);
        self.mix_in_window(offset, [inner, outer], t * outer.clip[3] / clip[3]);
        Ok(Corner { offset: offset as u32, clip, clip_vertex: mix(inner.clip_vertex, outer.clip_vertex), boundary })
    }

    /// Gives a new vertex its varyings that are interpolated without perspective. It lies at `t` between the ends as they
    /// are seen in the window.
    fn mix_in_window(&mut self, offset: usize, ends: [&Corner; 2], t: f64) {
        let Some(executable) = self.fragment_shader else { return };
        let layout = &self.command.layout;
        for (&varying, interpolation) in &executable.declarations().interpolations {
            let Some(slot) = layout.slot(varying) else { continue };
            if interpolation.mode != Some(InterpolationMode::NoPerspective) {
                continue;
            }
            for &side in layout.sides() {
                let group = layout.varying_offset(slot.group.varying(), side);
                let vertices = &mut self.chunk.vertices;
                let [from, to] =
                    ends.map(|end| f64::from(f32::from_bits(vertices[end.offset as usize + group][slot.component])));
                vertices[offset + group][slot.component] = ((from + (to - from) * t) as f32).to_bits();
            }
        }
    }

    /// What is left of a segment within the planes of `codes`.
    pub(super) fn clip_line(&mut self, numbers: [u32; 2], codes: u32) -> Result<Option<[Corner; 2]>, OutOfMemory> {
        let mut ends = numbers.map(|number| self.corner(number, true));
        for plane in self.planes(codes, ClipFor::Outline) {
            let plane = self.equation(plane);
            match ends.each_ref().map(|end| self.distance(&plane, end) >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = self.cut(&plane, &ends[0], &ends[1], true)?,
                [false, true] => ends[0] = self.cut(&plane, &ends[1], &ends[0], true)?,
                [false, false] => return Ok(None),
            }
        }
        Ok(ends.iter().all(|end| end.clip[3] > 0.0).then_some(ends))
    }

    /// Clips the polygon at hand, whose vertices' codes have the union `codes`, and returns whether any of it is left.
    pub(super) fn clip_polygon(&mut self, codes: u32, purpose: ClipFor) -> Result<bool, OutOfMemory> {
        for plane in self.planes(codes, purpose) {
            let plane = self.equation(plane);
            // By 2.12 every edge that clipping makes is a boundary edge. As in Mesa, an outline shows only those along a
            // user's plane, or every wireframe would be framed by the border of its viewport.
            self.cut_polygon(&plane, !matches!(plane, Equation::OfPosition(_)) || purpose == ClipFor::Filling)?;
        }
        let corners = &self.scratch.corners;
        Ok(corners.len() >= 3 && corners.iter().all(|corner| corner.clip[3] > 0.0))
    }

    /// Cuts the polygon at hand along one plane. `makes_boundary` is for the edge that this makes.
    fn cut_polygon(&mut self, plane: &Equation, makes_boundary: bool) -> Result<(), OutOfMemory> {
        std::mem::swap(&mut self.scratch.corners, &mut self.scratch.uncut);
        self.scratch.corners.clear();
        let count = self.scratch.uncut.len();
        for index in 0..count {
            let [from, to] = [index, (index + 1) % count].map(|index| self.scratch.uncut[index]);
            let inside = [&from, &to].map(|end| self.distance(plane, end) >= 0.0);
            if inside[0] {
                try_push(&mut self.scratch.corners, from)?;
            }
            let cut = match inside {
                [true, false] => self.cut(plane, &from, &to, makes_boundary)?,
                [false, true] => self.cut(plane, &to, &from, from.boundary)?,
                _ => continue,
            };
            try_push(&mut self.scratch.corners, cut)?;
        }
        Ok(())
    }
}
