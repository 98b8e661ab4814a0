//! Runs a geometry shader on the primitives of a piece, one in each lane (OpenGL 3.3, section 2.12).

use super::{adjacency, grouping};
use crate::pipeline::input::Topology;
use crate::pipeline::memory::{grow, try_extend, try_push};
use crate::pipeline::queue::Piece;
use crate::pipeline::runner::ShaderRunner;
use crate::pipeline::vertex::{EmittedVertices, ShadedVertices};
use crate::shader::{Emitter, Executable, Register, Registers, VECTORS};
use image::OutOfMemory;
use ir::{GeometryLayout, Input, InputPrimitive, OutputPrimitive};
use simd::{LANES, SetBits, Simd};

const RUN_LANES: usize = VECTORS * LANES;

fn layout_of(executable: &Executable) -> GeometryLayout {
    executable.declarations().geometry.expect("a linked geometry shader has a layout")
}

/// The most vertices that the shader makes for each vertex of a draw.
pub fn growth(executable: &Executable, topology: Topology) -> usize {
    (layout_of(executable).max_vertices as usize).div_ceil(topology.stride()).max(1)
}

/// How the vertices of each of the shader's strips make primitives.
pub fn output_topology(executable: &Executable) -> Topology {
    match layout_of(executable).output {
        OutputPrimitive::Points => Topology::Points,
        OutputPrimitive::LineStrip => Topology::LineStrip,
        OutputPrimitive::TriangleStrip => Topology::TriangleStrip,
    }
}

/// The primitives that a geometry shader is given.
pub struct InputPrimitives<'a> {
    pub topology: Topology,
    pub piece: Piece,
    /// The piece's vertices, as numbers in `shaded`.
    pub numbers: &'a [u32],
    pub provokes_first: bool,
    pub vertex_shader: &'a Executable,
    pub shaded: &'a ShadedVertices,
}

#[derive(Default)]
pub struct GeometryShaderScratch {
    /// The vertex numbers of each input primitive.
    corners: Vec<u32>,
    lanes: LaneOutputs,
}

/// Fills `emitted` in the order of the input primitives. Returns false if the draw has passed the loop limit.
pub fn run<S: Simd>(
    input: &InputPrimitives,
    runner: &mut ShaderRunner,
    emitted: &mut EmittedVertices,
    GeometryShaderScratch { corners, lanes }: &mut GeometryShaderScratch,
) -> Result<bool, OutOfMemory> {
    let executable = runner.shader.executable;
    let layout = layout_of(executable);
    list_corners(input, layout.input, corners)?;
    emitted.width = executable.emitted().len();
    emitted.words.clear();
    emitted.strips.clear();
    lanes.reserve(emitted.width, layout.max_vertices as usize)?;

    let size = layout.input.vertices();
    for (run, corners) in corners.chunks(RUN_LANES * size).enumerate() {
        let count = corners.len() / size;
        let first_id = input.piece.first_primitive.wrapping_add((run * RUN_LANES) as u32);
        fill_inputs(input, executable, corners, size, first_id, runner.registers);
        let mut live = [0; VECTORS];
        (0..count).for_each(|lane| live[lane / LANES] |= 1 << (lane % LANES));
        lanes.states.fill(LaneState::default());
        if runner.run_emitting::<S>(&mut live[..count.div_ceil(LANES)], Some(lanes)).is_err() {
            return Ok(false);
        }
        (0..count).try_for_each(|lane| lanes.append(lane, emitted))?;
    }
    Ok(true)
}

fn list_corners(input: &InputPrimitives, expected: InputPrimitive, corners: &mut Vec<u32>) -> Result<(), OutOfMemory> {
    let InputPrimitives { topology, piece, numbers, provokes_first, .. } = *input;
    corners.clear();
    let mut add = |primitive: &[u32]| {
        assert_eq!(primitive.len(), expected.vertices(), "a draw's mode suits its geometry shader");
        try_extend(corners, primitive)
    };
    match expected {
        InputPrimitive::LinesAdjacency | InputPrimitive::TrianglesAdjacency => {
            adjacency::for_each_primitive(topology, piece, numbers, add)
        }
        _ => grouping::for_each_basic_primitive(topology, piece, numbers, provokes_first, &mut add),
    }
}

/// `corners` has `size` vertex numbers for each lane.
fn fill_inputs(
    input: &InputPrimitives,
    executable: &Executable,
    corners: &[u32],
    size: usize,
    first_id: u32,
    registers: &mut Registers,
) {
    for &(name, register) in executable.inputs() {
        let words: &mut [u32] = bytemuck::cast_slice_mut(registers.get_mut(register));
        let Input::OfVertex(corner, output) = name else {
            debug_assert_eq!(name, Input::PrimitiveId, "a geometry shader has no other input");
            words.iter_mut().zip(0..).for_each(|(word, lane)| *word = first_id.wrapping_add(lane));
            continue;
        };
        match input.vertex_shader.outputs().iter().position(|&(written, _)| written == output) {
            Some(number) => {
                let column = input.shaded.column(number);
                for (word, primitive) in words.iter_mut().zip(corners.chunks_exact(size)) {
                    *word = column[primitive[usize::from(corner)] as usize];
                }
            }
            None => words.fill(0),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct LaneState {
    emitted: usize,
    /// Whether the next vertex goes on with the strip of the last.
    is_in_strip: bool,
}

/// What each lane of a run has emitted. Lanes emit at different times, so each has room for all that it may make.
#[derive(Default)]
struct LaneOutputs {
    width: usize,
    max_vertices: usize,
    states: Vec<LaneState>,
    /// By lane, vertex and output.
    words: Vec<u32>,
    /// By lane and vertex: whether it goes on with the strip of the one before.
    continues_strip: Vec<bool>,
}

impl LaneOutputs {
    fn reserve(&mut self, width: usize, max_vertices: usize) -> Result<(), OutOfMemory> {
        self.width = width;
        self.max_vertices = max_vertices;
        self.states.try_reserve(RUN_LANES - self.states.len())?;
        self.states.resize(RUN_LANES, LaneState::default());
        grow(&mut self.words, RUN_LANES * max_vertices * width)?;
        grow(&mut self.continues_strip, RUN_LANES * max_vertices)
    }

    fn append(&self, lane: usize, emitted: &mut EmittedVertices) -> Result<(), OutOfMemory> {
        let first = lane * self.max_vertices;
        let count = self.states[lane].emitted;
        try_extend(&mut emitted.words, &self.words[first * self.width..][..count * self.width])?;
        for &continues in &self.continues_strip[first..first + count] {
            let number = emitted.count() as u32;
            match emitted.strips.last_mut() {
                Some(strip) if continues => strip.end += 1,
                _ => try_push(&mut emitted.strips, number..number + 1)?,
            }
        }
        Ok(())
    }
}

/// The vector and the lane within it of each set bit.
fn set_lanes(masks: &[u16]) -> impl Iterator<Item = (usize, usize)> {
    masks.iter().enumerate().flat_map(|(vector, &mask)| SetBits(mask.into()).map(move |lane| (vector, lane)))
}

impl Emitter for LaneOutputs {
    fn emit(&mut self, masks: &[u16], outputs: &[Register], registers: &Registers) {
        for (vector, lane) in set_lanes(masks) {
            let state = &mut self.states[vector * LANES + lane];
            if state.emitted == self.max_vertices {
                continue;
            }
            let vertex = (vector * LANES + lane) * self.max_vertices + state.emitted;
            self.continues_strip[vertex] = state.is_in_strip;
            *state = LaneState { emitted: state.emitted + 1, is_in_strip: true };
            for (word, &register) in self.words[vertex * self.width..].iter_mut().zip(outputs) {
                *word = registers.get(register)[vector].0[lane];
            }
        }
    }

    fn end_primitive(&mut self, masks: &[u16]) {
        set_lanes(masks).for_each(|(vector, lane)| self.states[vector * LANES + lane].is_in_strip = false);
    }
}
