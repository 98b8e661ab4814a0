//! The vertex stage as a shader (OpenGL 2.1, section 2.15.4).

use super::fetch::fetch;
use super::job::VertexJob;
use super::math::Xyzw;
use super::output::{VectorOutput, VertexOutput, union_of_lanes};
use crate::pipeline::input::attribute::EDGE_FLAG;
use crate::pipeline::interface::attribute_number;
use crate::pipeline::layout::{GROUP_SIZE, Side, VertexLayout};
use crate::pipeline::runner::{ShaderResult, ShaderRunner};
use crate::shader::{Executable, LoopLimitPassed, Register, Registers, VECTORS};
use image::OutOfMemory;
use ir::{Input, Output};
use simd::{F32, I32, LANES, Lanes, Simd, each, kernel};

pub type GroupResults = [ShaderResult; GROUP_SIZE];
/// Space for one attribute, for each vector of a run.
pub type AttributeRun = [[Lanes; 4]; VECTORS];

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
        executable: &Executable,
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
        for &(output, register) in executable.outputs() {
            let result = ShaderResult::Written(register);
            match (output, layout.fog_and_size) {
                (Output::Position(component), _) => groups[0][usize::from(component)] = result,
                (Output::ClipVertex(component), _) => {
                    clip_vertex.get_or_insert([ShaderResult::ZERO; 4])[usize::from(component)] = result;
                }
                (Output::PointSize, Some(group)) if points.size_from_shader => {
                    groups[group.offset()][VertexLayout::SIZE] = result;
                }
                _ => {}
            }
        }
        pair_varyings(executable, layout, Side::Front, groups);
        if layout.is_two_sided() {
            // A back colour that is not written is the front one.
            groups.copy_within(1..1 + layout.colors(), layout.varying_offset(0, Side::Back));
            pair_varyings(executable, layout, Side::Back, groups);
        }
        Ok(Self { groups, clip_vertex })
    }
}

/// Notes the registers of the varyings of one side. Those that fragments do not read have no slot.
fn pair_varyings(executable: &Executable, layout: &VertexLayout, side: Side, groups: &mut [GroupResults]) {
    for &(output, register) in executable.outputs() {
        if let Output::Varying(varying) = output
            && let Some(slot) = layout.slot(varying).filter(|slot| slot.side == side)
        {
            groups[layout.varying_offset(slot.group.varying(), side)][slot.component] = ShaderResult::Written(register);
        }
    }
}

/// Shades the job's vertices, and returns the union of their codes.
pub fn run<S: Simd>(
    job: &VertexJob,
    runner: &mut ShaderRunner,
    results: &VertexResults,
    values: &mut AttributeRun,
    output: VertexOutput,
) -> Result<u32, LoopLimitPassed> {
    let vectors = output.clip_data.len();
    let mut outputs = output.vectors(job.command.layout.groups());
    kernel!(S, {
        let mut codes = I32::<S>::splat(0);
        let mut indices = [[0; LANES]; VECTORS];
        for first in (0..vectors).step_by(VECTORS) {
            let indices = &mut indices[..VECTORS.min(vectors - first)];
            for (vector, indices) in indices.iter_mut().enumerate() {
                *indices = job.selection.indices(first + vector);
            }
            fill_inputs::<S>(job, runner.shader.executable, indices, values, runner.registers);
            // The lanes past the last vertex repeat it, and are run too, so that every code means something.
            runner.run::<S>(&mut [u16::MAX; VECTORS][..indices.len()])?;
            if job.reads_edge_flags {
                read_attribute::<S>(job, EDGE_FLAG, indices, values);
            }
            for (vector, mut output) in outputs.by_ref().take(indices.len()).enumerate() {
                store_results::<S>(job, results, runner.registers, vector, &mut output);
                if job.reads_edge_flags {
                    output.store_edge_flags(F32::<S>::load(&values[vector][0]));
                }
                codes = codes | output.codes();
            }
        }
        Ok(union_of_lanes(codes))
    })
}

/// The attribute and the component of a vertex shader's input.
#[inline(always)]
fn attribute_of(&(input, _): &(Input, Register)) -> (usize, usize) {
    let Input::Attribute(name, component) = input else { unreachable!("a vertex shader reads only attributes") };
    (attribute_number(name), component.into())
}

#[inline(always)]
fn fill_inputs<S: Simd>(
    job: &VertexJob,
    executable: &Executable,
    indices: &[[u32; LANES]],
    values: &mut AttributeRun,
    registers: &mut Registers,
) {
    // The inputs are sorted, so each attribute is read once for all its components.
    let mut last_read = None;
    for input in executable.inputs() {
        let (attribute, component) = attribute_of(input);
        if last_read.replace(attribute) != Some(attribute) {
            read_attribute::<S>(job, attribute, indices, values);
        }
        for (lanes, value) in registers.get_mut(input.1).iter_mut().zip(&values[..indices.len()]) {
            *lanes = value[component];
        }
    }
}

/// Reads one attribute of some vectors of vertices, from its array or else its current value.
#[inline(never)]
fn read_attribute<S: Simd>(job: &VertexJob, attribute: usize, indices: &[[u32; LANES]], values: &mut AttributeRun) {
    kernel!(S, {
        if let Some(array) = job.arrays.iter().find(|array| array.attribute == attribute) {
            let data = job.queue.data(array.data);
            for (value, indices) in values.iter_mut().zip(indices) {
                *value = fetch::<S>(array, data, indices);
            }
        } else {
            let current = job.queue.current.get(job.command.state.current, attribute);
            for value in &mut values[..indices.len()] {
                *value = each!(i in 4 => F32::<S>::splat(current[i]).lanes());
            }
        }
    });
}

#[inline(always)]
fn load_group<S: Simd>(results: &GroupResults, registers: &Registers, vector: usize) -> Xyzw<S> {
    each!(i in 4 => results[i].load(registers, vector))
}

#[inline(always)]
fn store_results<S: Simd>(
    job: &VertexJob,
    results: &VertexResults,
    registers: &Registers,
    vector: usize,
    output: &mut VectorOutput,
) {
    let position = &results.groups[0];
    output.store_position(job, load_group::<S>(position, registers, vector));
    if job.viewport.has_user_planes {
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
