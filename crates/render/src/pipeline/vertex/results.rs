//! Pairs the outputs of the last shader before clipping with the slots of a vertex, and stores them.

use super::job::VertexJob;
use super::math::Xyzw;
use super::output::VectorOutput;
use crate::pipeline::layout::{GROUP_SIZE, Side, VertexLayout};
use crate::pipeline::runner::ShaderResult;
use crate::pipeline::state::CLIP_PLANES;
use crate::shader::{Register, Registers};
use image::OutOfMemory;
use ir::{Output, Varying};
use simd::{Simd, each};

pub type GroupResults = [ShaderResult; GROUP_SIZE];

/// Where each word of a vertex comes from.
pub struct VertexResults<'a> {
    /// For each group of the layout. The first is the position, in clip coordinates.
    groups: &'a [GroupResults],
    /// `None` if the shader does not write it. The user's planes then meet the position, as in Mesa.
    clip_vertex: Option<GroupResults>,
}

impl<'a> VertexResults<'a> {
    /// Pairs the shader's outputs with the slots of the job's layout. `groups` is working space.
    pub fn new(
        job: &VertexJob,
        outputs: impl Iterator<Item = (Output, Register)> + Clone,
        groups: &'a mut Vec<GroupResults>,
    ) -> Result<Self, OutOfMemory> {
        let layout = &job.command.layout;
        let points = &job.queue.raster[job.command.state.raster].points;
        groups.clear();
        groups.try_reserve(layout.groups())?;
        groups.resize(layout.groups(), [ShaderResult::ZERO; GROUP_SIZE]);
        // A colour that is not written is opaque, and coordinates that are not written can be divided by their q.
        for group in [layout.color, layout.secondary].into_iter().chain(layout.tex_coords).flatten() {
            groups[group.offset()][3] = ShaderResult::Constant(1.0);
        }
        if let Some(group) = layout.fog_and_size {
            groups[group.offset()][VertexLayout::SIZE] = ShaderResult::Constant(points.size);
        }

        let mut clip_vertex = None;
        for (output, register) in outputs.clone() {
            let result = ShaderResult::Written(register);
            match (output, layout.fog_and_size, layout.ids) {
                (Output::Position(component), ..) => groups[0][usize::from(component)] = result,
                (Output::ClipVertex(component), ..) => {
                    clip_vertex.get_or_insert([ShaderResult::ZERO; 4])[usize::from(component)] = result;
                }
                (Output::PointSize, Some(group), _) if points.size_from_shader => {
                    groups[group.offset()][VertexLayout::SIZE] = result;
                }
                (Output::PrimitiveId, _, Some(ids)) => groups[ids.offset()][VertexLayout::PRIMITIVE_ID] = result,
                (Output::Layer, _, Some(ids)) => groups[ids.offset()][VertexLayout::LAYER] = result,
                _ => {}
            }
        }
        pair_varyings(outputs.clone(), layout, Side::Front, groups);
        if layout.is_two_sided() {
            // A back colour that is not written is the front one.
            groups.copy_within(1..1 + layout.colors(), layout.varying_offset(0, Side::Back));
            pair_varyings(outputs, layout, Side::Back, groups);
        }
        Ok(Self { groups, clip_vertex })
    }
}

/// Notes the registers of the varyings of one side. Those that fragments do not read have no slot.
fn pair_varyings(
    outputs: impl Iterator<Item = (Output, Register)>,
    layout: &VertexLayout,
    side: Side,
    groups: &mut [GroupResults],
) {
    for (output, register) in outputs {
        if let Output::Varying(varying) = output
            && let Some(slot) = layout.slot(varying).filter(|slot| slot.side == side)
        {
            groups[layout.varying_offset(slot.group.varying(), side)][slot.component] = ShaderResult::Written(register);
        }
    }
}

#[inline(always)]
fn load_group<S: Simd>(results: &GroupResults, registers: &Registers, vector: usize) -> Xyzw<S> {
    each!(i in 4 => results[i].load(registers, vector))
}

/// Stores one vector of the registers' vertices.
#[inline(always)]
pub fn store_results<S: Simd>(
    job: &VertexJob,
    results: &VertexResults,
    registers: &Registers,
    vector: usize,
    output: &mut VectorOutput,
) {
    let position = &results.groups[0];
    output.store_position(job, load_group::<S>(position, registers, vector));
    if job.command.clips_by_distance() {
        for plane in (0..CLIP_PLANES).filter(|&plane| job.state.clip_planes[plane].is_some()) {
            // A distance that the shader lacks is zero, which clips nothing.
            if let Some(slot) = job.command.layout.slot(Varying::ClipDistance(plane as u8)) {
                let distance = results.groups[slot.group.offset()][slot.component].load::<S>(registers, vector);
                output.store_clip_distance(plane, distance);
            }
        }
    } else if job.viewport.has_user_planes {
        output.store_clip_vertex(
            job,
            load_group::<S>(results.clip_vertex.as_ref().unwrap_or(position), registers, vector),
        );
    }
    for (offset, group) in results.groups.iter().enumerate().skip(1) {
        let values = load_group::<S>(group, registers, vector);
        if job.command.layout.is_color(offset) {
            output.store_color(job, offset, values);
        } else {
            output.store(offset, values);
        }
    }
}
