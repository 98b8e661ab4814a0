//! Hands primitives to transform feedback, before they are clipped (OpenGL 3.3, section 2.16).

use super::grouping::for_each_basic_primitive;
use crate::pipeline::input::{Recorded, Topology};
use crate::pipeline::memory::{try_collect, try_extend};
use crate::pipeline::queue::Piece;
use crate::pipeline::vertex::VertexJob;
use image::OutOfMemory;
use ir::{Output, Varying};

/// The bits of a NaN differ between processors, so each is recorded as this one.
const QUIET_NAN: u32 = 0x7FC0_0000;

#[derive(Clone, Copy)]
enum Treatment {
    Integer,
    Float,
    ClampedColor,
}

/// Where one recorded word of a vertex comes from.
struct RecordedWord {
    /// The number of the shader's output. What the shader lacks is zero.
    output: Option<usize>,
    treatment: Treatment,
}

pub struct Recorder<'a> {
    recorded: Vec<RecordedWord>,
    provokes_first: bool,
    piece: Piece,
    /// The numbers of the primitives' vertices, one primitive after the other.
    vertices: Vec<u32>,
    words: &'a mut Vec<u32>,
}

impl<'a> Recorder<'a> {
    /// `written` are the outputs of the job's last shader. What is recorded is added to `words`.
    pub fn new(
        job: &VertexJob,
        piece: Piece,
        written: impl Iterator<Item = Output> + Clone,
        wanted: Recorded,
        words: &'a mut Vec<u32>,
    ) -> Result<Self, OutOfMemory> {
        let recorded =
            try_collect(wanted.outputs.iter().zip(wanted.is_float).map(|(&wanted, is_float)| RecordedWord {
                output: written.clone().position(|written| written == wanted),
                treatment: match is_float {
                    _ if job.state.clamp_color && is_color(wanted) => Treatment::ClampedColor,
                    true => Treatment::Float,
                    false => Treatment::Integer,
                },
            }))?;
        let provokes_first = job.queue.raster[job.command.state.raster].provokes_first;
        Ok(Self { recorded, provokes_first, piece, vertices: Vec::new(), words })
    }

    /// Records the primitives of these vertices. `column` gives the words of an output by its number, and the distance
    /// from the word of one vertex to that of the next.
    pub fn record<'b>(
        &mut self,
        topology: Topology,
        numbers: &[u32],
        column: impl Fn(usize) -> (&'b [u32], usize),
    ) -> Result<(), OutOfMemory> {
        let Self { recorded, provokes_first, piece, vertices, words } = self;
        let vertices = if matches!(topology, Topology::Points | Topology::Lines | Topology::Triangles) {
            numbers
        } else {
            vertices.clear();
            for_each_basic_primitive(topology, *piece, numbers, *provokes_first, &mut |one| try_extend(vertices, one))?;
            vertices
        };
        let start = words.len();
        system::extend_zeroed(words, vertices.len() * recorded.len())?;
        for (place, &RecordedWord { output, treatment }) in recorded.iter().enumerate() {
            let Some((column, stride)) = output.map(&column) else { continue };
            let pairs = words[start..].chunks_exact_mut(recorded.len()).zip(vertices);
            let pairs = pairs.map(|(words, &vertex)| (&mut words[place], column[vertex as usize * stride]));
            let float = f32::from_bits;
            match treatment {
                Treatment::Integer => pairs.for_each(|(to, word)| *to = word),
                Treatment::Float => {
                    pairs.for_each(|(to, word)| *to = if float(word).is_nan() { QUIET_NAN } else { word })
                }
                Treatment::ClampedColor => pairs.for_each(|(to, word)| *to = simd::saturate(float(word)).to_bits()),
            }
        }
        Ok(())
    }
}

fn is_color(output: Output) -> bool {
    use Varying::{BackColor, BackSecondaryColor, Color, SecondaryColor};
    matches!(output, Output::Varying(Color(_) | SecondaryColor(_) | BackColor(_) | BackSecondaryColor(_)))
}
