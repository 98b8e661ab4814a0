//! The fixed-function vertex stage (2.11, 2.14).

use super::fetch::fetch;
use super::job::VertexJob;
use super::math::{AttributeVectors, Eye, Xyzw, load, normalize, transform};
use super::output::{VectorOutput, VertexOutput, union_of_lanes};
use super::{lighting, texgen};
use crate::pipeline::input::attribute::{
    COLOR, EDGE_FLAG, FOG_COORD, GENERIC, MATERIAL, MATERIAL_PARTS, NORMAL, POINT_SIZE, POSITION, SECONDARY_COLOR,
    TEX_COORD,
};
use crate::pipeline::prepared::{Matrices, PreparedLighting};
use crate::pipeline::state::{Points, TexCoords};
use simd::{F32, I32, SetBits, Simd, each, kernel};

pub struct FixedFunction<'a> {
    job: &'a VertexJob<'a>,
    matrices: &'a Matrices,
    lighting: Option<&'a PreparedLighting>,
    points: &'a Points,
    /// A bit for each attribute that is read.
    attributes: u64,
    needs_eye_position: bool,
}

fn tex_coords<'a>(job: &VertexJob<'a>, unit: usize) -> &'a TexCoords {
    &job.queue.tex_coords[unit][job.command.state.units[unit].tex_coords]
}

impl<'a> FixedFunction<'a> {
    pub fn new(job: &'a VertexJob<'a>) -> Self {
        let VertexJob { queue, command, .. } = job;
        let layout = &command.layout;
        let lighting = queue.lighting[command.state.lighting].as_ref().filter(|_| layout.colors() > 0);
        let units = u32::from(layout.units);
        let generates = SetBits(units).any(|unit| tex_coords(job, unit).generate.iter().any(Option::is_some));
        let materials = if lighting.is_some() { layout.sides().len() * MATERIAL_PARTS } else { 0 };
        let bit = |attribute: usize, wanted: bool| u64::from(wanted) << attribute;
        let attributes = bit(POSITION, true)
            | bit(NORMAL, lighting.is_some() || generates)
            | bit(COLOR, layout.colors() > 0)
            | bit(SECONDARY_COLOR, layout.secondary.is_some())
            | bit(FOG_COORD, layout.fog_and_size.is_some())
            | bit(EDGE_FLAG, job.reads_edge_flags)
            | u64::from(units) << TEX_COORD
            | ((1 << materials) - 1) << MATERIAL;
        Self {
            job,
            matrices: &queue.matrices[command.state.matrices],
            lighting,
            points: &queue.raster[command.state.raster].points,
            attributes,
            needs_eye_position: lighting.is_some()
                || generates
                || layout.fog_and_size.is_some()
                || job.viewport.has_user_planes,
        }
    }

    #[inline(always)]
    fn reads(&self, attribute: usize) -> bool {
        self.attributes >> attribute & 1 != 0
    }

    /// Returns the union of all codes.
    pub fn run<S: Simd>(&self, attributes: &mut AttributeVectors, output: VertexOutput) -> u32 {
        let VertexJob { queue, command, arrays, selection, instance, .. } = *self.job;
        kernel!(S, {
            let materials = SetBits((self.attributes >> MATERIAL) as u32).map(|part| MATERIAL + part);
            for attribute in SetBits(self.attributes as u32 & ((1 << GENERIC) - 1)).chain(materials) {
                let current = queue.current.get(command.state.current, attribute);
                attributes[attribute] = each!(i in 4 => F32::<S>::splat(current[i]).lanes());
            }
            let mut codes = I32::<S>::splat(0);
            for (vector, mut output) in output.vectors(command.layout.groups()).enumerate() {
                let indices = selection.indices::<S>(vector);
                for array in arrays {
                    if self.reads(array.attribute) {
                        attributes[array.attribute] =
                            fetch::<S>(&array.for_instance(instance), queue.data(array.data), &indices);
                    }
                }
                self.shade::<S>(attributes, &mut output);
                codes = codes | output.codes();
            }
            union_of_lanes(codes)
        })
    }

    #[inline(always)]
    fn shade<S: Simd>(&self, attributes: &AttributeVectors, output: &mut VectorOutput) {
        let job = self.job;
        let layout = &job.command.layout;
        let position = load::<S>(&attributes[POSITION]);
        output.store_position(job, transform(&self.matrices.to_clip, position));
        let eye = self.eye(attributes, position);
        if job.viewport.has_user_planes {
            output.store_clip_vertex(job, eye.homogeneous);
        }
        if job.reads_edge_flags {
            output.store_edge_flags(F32::<S>::load(&attributes[EDGE_FLAG][0]));
        }
        if layout.colors() > 0 {
            self.store_colors(attributes, &eye, output);
        }
        if let Some(group) = layout.fog_and_size {
            output.store(group.offset(), self.fog_and_size(attributes, &eye));
        }
        for unit in SetBits(layout.units.into()) {
            let group = layout.unit_group(unit);
            let given = &attributes[TEX_COORD + unit];
            output.store(group.offset(), texgen::apply(tex_coords(job, unit), given, position, &eye));
        }
        for offset in layout.shader_offsets() {
            output.store(offset, [F32::<S>::splat(0.0); 4]);
        }
    }

    /// The parts that no stage reads are left at any value.
    #[inline(always)]
    fn eye<S: Simd>(&self, attributes: &AttributeVectors, position: Xyzw<S>) -> Eye<S> {
        let mut eye = Eye { homogeneous: position, point: [position[0]; 3], normal: [position[0]; 3] };
        if self.needs_eye_position {
            eye.homogeneous = transform(&self.matrices.transform.modelview, position);
            eye.point = each!(i in 3 => eye.homogeneous[i]);
            let w = eye.homogeneous[3];
            // A point at infinity is taken as its direction.
            let projective = !(w.eq(1.0) | w.eq(0.0));
            if projective.any() {
                eye.point = each!(i in 3 => projective.select(eye.point[i] / w, eye.point[i]));
            }
        }
        if self.reads(NORMAL) {
            let normal = load::<S>(&attributes[NORMAL]);
            let m = self.matrices.transform.normal.as_ref();
            eye.normal = each!(row in 3 => normal[0] * m[row] + normal[1] * m[3 + row] + normal[2] * m[6 + row]);
            if self.job.state.normalize {
                eye.normal = normalize(eye.normal);
            }
        }
        eye
    }

    #[inline(always)]
    fn store_colors<S: Simd>(&self, attributes: &AttributeVectors, eye: &Eye<S>, output: &mut VectorOutput) {
        let layout = &self.job.command.layout;
        for &side in layout.sides() {
            let [primary, secondary] = match self.lighting {
                Some(lighting) => lighting::colors(lighting, attributes, eye, side),
                None => [load(&attributes[COLOR]), load(&attributes[SECONDARY_COLOR])],
            };
            if let Some(group) = layout.color {
                output.store_color(self.job, group.offset() + layout.side_offset(side), primary);
            }
            if let Some(group) = layout.secondary {
                output.store_color(self.job, group.offset() + layout.side_offset(side), secondary);
            }
        }
    }

    /// The fog coordinate, and the derived size of a point (3.3) before it is clamped.
    #[inline(always)]
    fn fog_and_size<S: Simd>(&self, attributes: &AttributeVectors, eye: &Eye<S>) -> Xyzw<S> {
        // The distance keeps its sign until it is interpolated, or a polygon that passes the eye would get it wrong.
        let fog = if self.job.state.fog_coordinate { F32::load(&attributes[FOG_COORD][0]) } else { -eye.point[2] };
        let mut size = if self.points.size_from_array {
            F32::load(&attributes[POINT_SIZE][0])
        } else {
            F32::splat(self.points.size)
        };
        if self.points.is_attenuated() {
            let [constant, linear, quadratic] = self.points.attenuation;
            // Programs written against Mesa expect the distance to be that from the eye's plane.
            let distance = eye.point[2].abs();
            size = size / ((distance * quadratic + linear) * distance + constant).sqrt();
        }
        [fog, size, F32::splat(0.0), F32::splat(0.0)]
    }
}
