//! Hands primitives to transform feedback, before they are clipped (OpenGL 3.3, section 2.16).

use super::grouping::for_each_basic_primitive;
use crate::pipeline::input::Topology;
use crate::pipeline::memory::{try_collect, try_push};
use crate::pipeline::queue::Piece;
use crate::pipeline::vertex::VertexJob;
use image::OutOfMemory;
use ir::{Output, Varying};

/// Where one recorded word of a vertex comes from.
struct Recorded {
    /// The number of the shader's output. What the shader lacks is zero.
    output: Option<usize>,
    is_clamped: bool,
}

pub struct Recorder<'a> {
    recorded: Vec<Recorded>,
    provokes_first: bool,
    piece: Piece,
    primitive: Vec<u32>,
    sink: &'a mut dyn FnMut(&[u32]),
}

impl<'a> Recorder<'a> {
    /// `written` are the outputs of the job's last shader, and `wanted` those that are recorded.
    pub fn new(
        job: &VertexJob,
        piece: Piece,
        written: impl Iterator<Item = Output> + Clone,
        wanted: &[Output],
        sink: &'a mut dyn FnMut(&[u32]),
    ) -> Result<Self, OutOfMemory> {
        let recorded = try_collect(wanted.iter().map(|&wanted| Recorded {
            output: written.clone().position(|written| written == wanted),
            is_clamped: job.state.clamp_color && is_color(wanted),
        }))?;
        let provokes_first = job.queue.raster[job.command.state.raster].provokes_first;
        Ok(Self { recorded, provokes_first, piece, primitive: Vec::new(), sink })
    }

    /// Records the primitives of these vertices. `word` gives an output of a vertex, both by number.
    pub fn record(
        &mut self,
        topology: Topology,
        numbers: &[u32],
        word: impl Fn(usize, usize) -> u32,
    ) -> Result<(), OutOfMemory> {
        for_each_basic_primitive(topology, self.piece, numbers, self.provokes_first, &mut |vertices| {
            self.primitive.clear();
            for &vertex in vertices {
                for Recorded { output, is_clamped } in &self.recorded {
                    let word = output.map_or(0, |output| word(vertex as usize, output));
                    let word = if *is_clamped { simd::saturate(f32::from_bits(word)).to_bits() } else { word };
                    try_push(&mut self.primitive, word)?;
                }
            }
            (self.sink)(&self.primitive);
            Ok(())
        })
    }
}

fn is_color(output: Output) -> bool {
    use Varying::{BackColor, BackSecondaryColor, Color, SecondaryColor};
    matches!(output, Output::Varying(Color(_) | SecondaryColor(_) | BackColor(_) | BackSecondaryColor(_)))
}
