//! What is computed once a draw.
//!
//! The prologue prepares all that the tape needs of the uniforms and the uniform blocks, so that a queued draw holds
//! neither: the first scalars, and then the regions that the tape indexes.

use std::collections::TryReserveError;
use std::ops::Range;

use image::OutOfMemory;
use ir::Memory;

use super::tape::{READ_WIDTH, Scalar, ScalarStep};

/// No memory has more words than this, so an index that nothing bounds needs no more of them.
const MAX_MEMORY_WORDS: u32 = 1 << 17;

/// What a draw gives its shaders to read. Whatever lies outside reads as zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uniforms<'a> {
    pub words: &'a [u32],
    /// For each uniform block of the program, the range of the buffer that is bound to it.
    pub blocks: &'a [&'a [u8]],
}

impl<'a> Uniforms<'a> {
    /// A memory's bytes from this word on.
    #[inline]
    fn bytes_from(self, memory: Memory, tables: &'a [u32], word: u32) -> &'a [u8] {
        let bytes = match memory {
            Memory::Uniforms => bytemuck::cast_slice(self.words),
            Memory::Block(number) => self.blocks.get(usize::from(number)).copied().unwrap_or_default(),
            Memory::Tables => bytemuck::cast_slice(tables),
        };
        bytes.get((word as usize).saturating_mul(size_of::<u32>())..).unwrap_or_default()
    }
}

/// The words of one memory that the tape can reach. They are prepared with [`READ_WIDTH`] zeros after them.
#[derive(Debug)]
struct Region {
    memory: Memory,
    words: Range<u32>,
}

impl Region {
    fn prepared_length(&self) -> usize {
        self.words.len() + READ_WIDTH
    }
}

#[derive(Debug, Default)]
pub(super) struct Prologue {
    /// The scalars before the steps have run, which holds the constants.
    pub scalars: Vec<u32>,
    pub steps: Vec<(Scalar, ScalarStep)>,
    regions: Vec<Region>,
}

impl Prologue {
    pub fn new(scalar_count: usize) -> Self {
        Self { scalars: vec![0; scalar_count], ..Self::default() }
    }

    /// Notes that the tape reads `word` plus an index of at most `greatest_index`.
    pub fn keep_for_tape(&mut self, memory: Memory, word: u32, greatest_index: u32) {
        let end = word.saturating_add(greatest_index.min(MAX_MEMORY_WORDS) + 1);
        match self.regions.iter_mut().find(|region| region.memory == memory) {
            Some(Region { words, .. }) => *words = words.start.min(word)..words.end.max(end),
            None => self.regions.push(Region { memory, words: word..end }),
        }
    }

    pub fn run(&self, uniforms: Uniforms<'_>, tables: &[u32], prepared: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        prepared.try_reserve(self.scalars.len() + self.regions.iter().map(Region::prepared_length).sum::<usize>())?;
        let start = prepared.len();
        prepared.extend_from_slice(&self.scalars);
        let scalars = &mut prepared[start..];
        let read = |memory: Memory, word: u32| {
            uniforms.bytes_from(memory, tables, word).first_chunk().map_or(0, |&bytes| u32::from_ne_bytes(bytes))
        };
        for (target, step) in &self.steps {
            scalars[target.number()] = step.evaluate(scalars, read);
        }

        for region in &self.regions {
            let start = prepared.len();
            let (words, _) = uniforms.bytes_from(region.memory, tables, region.words.start).as_chunks();
            prepared.extend(words.iter().take(region.words.len()).map(|&bytes| u32::from_ne_bytes(bytes)));
            prepared.resize(start + region.prepared_length(), 0);
        }
        Ok(())
    }

    /// The words of a memory from `word` on, in what [`Self::run`] prepared.
    #[inline]
    pub fn prepared_from<'a>(&self, prepared: &'a [u32], memory: Memory, word: u32) -> &'a [u32] {
        let mut start = self.scalars.len();
        for region in &self.regions {
            if region.memory == memory {
                let words = &prepared[start..start + region.prepared_length()];
                return words.get((word - region.words.start) as usize..).unwrap_or_default();
            }
            start += region.prepared_length();
        }
        panic!("the tape reads only what was kept for it")
    }

    /// For each scalar, its word if that is the same in every draw.
    pub fn constants(&self) -> Result<Vec<Option<u32>>, TryReserveError> {
        let mut constants = Vec::new();
        constants.try_reserve_exact(self.scalars.len())?;
        constants.extend(self.scalars.iter().copied().map(Some));
        for (target, _) in &self.steps {
            constants[target.number()] = None;
        }
        Ok(constants)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.scalars[..]) + size_of_val(&self.steps[..])
    }
}
