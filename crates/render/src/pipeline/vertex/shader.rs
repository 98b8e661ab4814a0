//! The vertex stage as a shader (OpenGL 2.1, section 2.15.4).

use super::fetch::fetch;
use super::job::{VectorIndices, VertexJob};
use super::output::{VertexOutput, union_of_lanes};
use super::results::{VertexResults, store_results};
use super::unclipped::ShadedVertices;
use crate::pipeline::input::attribute::EDGE_FLAG;
use crate::pipeline::interface::attribute_number;
use crate::pipeline::runner::ShaderRunner;
use crate::shader::{Executable, LoopLimitPassed, Registers, VECTORS};
use bytemuck::Zeroable;
use ir::Input;
use simd::{F32, I32, LANES, Lanes, Simd, each, kernel};

/// Space for one attribute, for each vector of a run.
pub type AttributeRun = [[Lanes; 4]; VECTORS];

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
        let mut indices = [VectorIndices::zeroed(); VECTORS];
        for first in (0..vectors).step_by(VECTORS) {
            let indices = &mut indices[..VECTORS.min(vectors - first)];
            run_vectors::<S>(job, runner, first, indices, values)?;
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

/// Shades the job's vertices, and keeps all outputs as they are.
pub fn run_unclipped<S: Simd>(
    job: &VertexJob,
    runner: &mut ShaderRunner,
    values: &mut AttributeRun,
    shaded: &mut ShadedVertices,
) -> Result<(), LoopLimitPassed> {
    let vectors = job.selection.count().div_ceil(LANES);
    kernel!(S, {
        let mut indices = [VectorIndices::zeroed(); VECTORS];
        for first in (0..vectors).step_by(VECTORS) {
            let count = VECTORS.min(vectors - first);
            run_vectors::<S>(job, runner, first, &mut indices[..count], values)?;
            for (number, &(_, register)) in runner.shader.executable.outputs().iter().enumerate() {
                shaded.column_mut(number)[first..first + count]
                    .copy_from_slice(&runner.registers.get(register)[..count]);
            }
        }
        Ok(())
    })
}

/// Runs the shader on as many vectors from `first` on as `indices` has room for, and leaves their indices there.
#[inline(always)]
fn run_vectors<S: Simd>(
    job: &VertexJob,
    runner: &mut ShaderRunner,
    first: usize,
    indices: &mut [VectorIndices],
    values: &mut AttributeRun,
) -> Result<(), LoopLimitPassed> {
    for (vector, indices) in indices.iter_mut().enumerate() {
        *indices = job.selection.indices::<S>(first + vector);
    }
    fill_inputs::<S>(job, runner.shader.executable, indices, values, runner.registers);
    // The lanes past the last vertex repeat it, and are run too, so that every code means something.
    runner.run::<S>(&mut [u16::MAX; VECTORS][..indices.len()])
}

#[inline(always)]
fn fill_inputs<S: Simd>(
    job: &VertexJob,
    executable: &Executable,
    indices: &[VectorIndices],
    values: &mut AttributeRun,
    registers: &mut Registers,
) {
    // The inputs are sorted, so each attribute is read once for all its components.
    let mut last_read = None;
    for &(input, register) in executable.inputs() {
        let vectors = &mut registers.get_mut(register)[..indices.len()];
        match input {
            Input::Attribute(name, component) => {
                let attribute = attribute_number(name);
                if last_read.replace(attribute) != Some(attribute) {
                    read_attribute::<S>(job, attribute, indices, values);
                }
                for (lanes, value) in vectors.iter_mut().zip(&*values) {
                    *lanes = value[usize::from(component)];
                }
            }
            Input::VertexId => vectors.iter_mut().zip(indices).for_each(|(lanes, indices)| *lanes = indices.lanes),
            Input::InstanceId => vectors.fill(Lanes([job.instance; LANES])),
            _ => unreachable!("a vertex shader has no other input"),
        }
    }
}

/// Reads one attribute of some vectors of vertices, from its array or else its current value.
#[inline(never)]
fn read_attribute<S: Simd>(job: &VertexJob, attribute: usize, indices: &[VectorIndices], values: &mut AttributeRun) {
    kernel!(S, {
        if let Some(array) = job.arrays.iter().find(|array| array.attribute == attribute) {
            let data = job.queue.data(array.data);
            let array = &array.for_instance(job.instance);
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
