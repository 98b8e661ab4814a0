//! Shares the pieces of a draw that transform feedback records among threads, a bounded number of them at a time.

use super::geometry::{Chunk, Destination, GeometryScratch, GeometrySource};
use super::input::Recorded;
use super::memory::{grow_with_defaults, try_push};
use super::pieces::CHUNK_WEIGHT;
use super::queue::Piece;
use image::OutOfMemory;

/// The jobs whose words are in memory at once.
const MOST_JOBS: usize = 8;
/// A job gives its memory back if it has taken more words than this.
const KEPT_WORDS: usize = 1 << 18;

/// [`super::geometry::capture`], compiled for one SIMD level.
pub type CaptureFn =
    fn(&mut Chunk, GeometrySource, Piece, &mut GeometryScratch, &mut Destination) -> Result<(), OutOfMemory>;

/// A run of pieces, which one thread records.
#[derive(Default)]
pub struct RecordingJob {
    pieces: Vec<Piece>,
    weight: usize,
    words: Vec<u32>,
    out_of_memory: bool,
}

impl RecordingJob {
    pub fn run(
        &mut self,
        capture: CaptureFn,
        source: GeometrySource,
        recorded: Recorded,
        scratch: &mut GeometryScratch,
    ) {
        // Nothing is stored in it, since no primitive gets as far as clipping.
        let mut chunk = Chunk::default();
        self.words.clear();
        let mut destination = Destination::TransformFeedback { recorded, words: &mut self.words };
        let made =
            self.pieces.iter().try_for_each(|&piece| capture(&mut chunk, source, piece, scratch, &mut destination));
        self.out_of_memory = made.is_err();
    }

    /// Hands on the words, unless some are missing.
    pub fn finish(&mut self, sink: &mut dyn FnMut(&[u32])) -> Result<(), OutOfMemory> {
        if self.out_of_memory {
            return Err(OutOfMemory);
        }
        sink(&self.words);
        Ok(())
    }
}

/// Runs and finishes some jobs, of which there is at least one.
type RunJobs<'a> = &'a mut dyn FnMut(&mut [RecordingJob]) -> Result<(), OutOfMemory>;

/// The jobs of the draw at hand. Their memory is kept from draw to draw.
#[derive(Default)]
pub struct RecordingJobs {
    jobs: Vec<RecordingJob>,
    /// Those that have pieces.
    used: usize,
}

impl RecordingJobs {
    pub fn start(&mut self) {
        self.used = 0;
    }

    /// Adds the draw's next piece, after running the jobs so far if they are full.
    pub fn add(&mut self, piece: Piece, weight: usize, run: RunJobs) -> Result<(), OutOfMemory> {
        if self.jobs[..self.used].last().is_none_or(|job| job.weight >= CHUNK_WEIGHT) {
            if self.used == MOST_JOBS {
                run(&mut self.jobs[..std::mem::take(&mut self.used)])?;
            }
            let job = &mut grow_with_defaults(&mut self.jobs, self.used + 1)?[self.used];
            job.pieces.clear();
            job.weight = 0;
            self.used += 1;
        }
        let job = &mut self.jobs[self.used - 1];
        job.weight += weight;
        try_push(&mut job.pieces, piece)
    }

    /// Runs the last jobs of the draw.
    pub fn finish(&mut self, run: RunJobs) -> Result<(), OutOfMemory> {
        let result = if self.used > 0 { run(&mut self.jobs[..self.used]) } else { Ok(()) };
        self.jobs.retain(|job| job.words.capacity() <= KEPT_WORDS);
        result
    }
}
