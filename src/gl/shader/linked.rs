//! What a successful link makes: code for the renderer, the locations of uniforms, and their values.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::{Mutex, MutexGuard};

use super::state_vector::follows_material;
use super::varyings::{BufferMode, FeedbackLayout};
use crate::gl::debug::Checks;
use crate::gl::prelude::{GLint, Result, bail};
use glsl::{Reflection, Uniform};
use ir::{GeometryLayout, Instruction, Query, Stage};
use render::Executable;

/// One location: a uniform that is no array, or one element of an array.
#[derive(Clone, Copy)]
struct Location {
    /// An index into [`Reflection::uniforms`].
    uniform: u32,
    element: u32,
}

/// How a stage reads one of the program's sampler slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SlotUse {
    Unread,
    Sampled,
    /// At least one of the lookups is a `texelFetch`.
    Fetched,
}

/// The shader of one stage.
struct Code {
    executable: Arc<Executable>,
    /// For each of the program's sampler slots.
    slot_uses: Vec<SlotUse>,
}

impl Code {
    fn new(shader: &ir::Shader, slots: usize) -> Self {
        let executable = Arc::new(Executable::new(shader));
        let mut slot_uses = vec![SlotUse::Unread; slots];
        executable.samplers().for_each(|slot| slot_uses[slot] = SlotUse::Sampled);
        for instruction in shader.code() {
            if let Instruction::Lookup(lookup) = instruction
                && lookup.query == Query::Texel
            {
                slot_uses[lookup.sampler as usize] = SlotUse::Fetched;
            }
        }
        Self { executable, slot_uses }
    }
}

pub(super) struct Linked {
    vertex: Option<Code>,
    geometry: Option<Code>,
    fragment: Option<Code>,
    /// Its `words` are the present values of the uniforms.
    pub reflection: Reflection,
    /// In the order of the uniforms. The elements of an array are consecutive, which programs count on.
    locations: Vec<Location>,
    /// Whether a built-in uniform depends on the materials.
    pub reads_material: bool,
    /// For each uniform block, the binding point of its buffer.
    pub block_bindings: Vec<usize>,
    /// `None` if the program gives transform feedback nothing to record.
    pub feedback: Option<Arc<FeedbackLayout>>,
    /// Only under `SOFTGL_DEBUG=undefined`.
    pub checks: Option<Arc<Checks>>,
}

/// A uniform from one of its elements on.
pub(super) struct Elements<'a> {
    pub uniform: &'a Uniform,
    /// Those of the first element and of all that follow it.
    pub words: &'a mut [u32],
}

impl Linked {
    pub fn new(linked: glsl::Linked, feedback_mode: BufferMode) -> Self {
        let checks = Checks::new(&linked);
        let glsl::Linked { vertex, geometry, fragment, reflection, .. } = linked;
        let loadable = (0..).zip(&reflection.uniforms).filter(|(_, uniform)| has_location(uniform));
        let locations = loadable
            .flat_map(|(index, uniform)| (0..length(uniform)).map(move |element| Location { uniform: index, element }))
            .collect();
        let reads_material = reflection.state.iter().any(|binding| follows_material(binding.vector));
        let code = |shader: ir::Shader| Code::new(&shader, reflection.samplers.len());
        Self {
            vertex: vertex.map(code),
            geometry: geometry.map(code),
            fragment: fragment.map(code),
            block_bindings: vec![0; reflection.blocks.len()],
            feedback: FeedbackLayout::new(&reflection.feedback, feedback_mode).map(Arc::new),
            reflection,
            locations,
            reads_material,
            checks,
        }
    }

    fn code(&self, stage: Stage) -> Option<&Code> {
        match stage {
            Stage::Vertex => self.vertex.as_ref(),
            Stage::Geometry => self.geometry.as_ref(),
            Stage::Fragment => self.fragment.as_ref(),
        }
    }

    /// `None` for a stage that stays fixed-function.
    pub fn executable(&self, stage: Stage) -> Option<&Arc<Executable>> {
        self.code(stage).map(|code| &code.executable)
    }

    pub fn geometry_layout(&self) -> Option<GeometryLayout> {
        self.executable(Stage::Geometry)?.declarations().geometry
    }

    /// For each sampler slot, how a stage reads it. It is empty for a stage that stays fixed-function.
    pub fn slot_uses(&self, stage: Stage) -> &[SlotUse] {
        self.code(stage).map_or(&[], |code| &code.slot_uses)
    }

    /// The location of a name such as `scale`, `weights`, `weights[2]` or `lamps[1].place`.
    pub fn location(&self, name: &str) -> Option<usize> {
        let mut uniforms = (0..).zip(&self.reflection.uniforms).filter(|(_, uniform)| has_location(uniform));
        let (index, element) = uniforms
            .find_map(|(index, uniform)| Some((index, element_named(name, &uniform.name, uniform.array_size)?)))?;
        let first = self.locations.partition_point(|location| location.uniform < index);
        Some(first + element as usize)
    }

    #[inline]
    pub fn elements(&mut self, location: GLint) -> Result<Elements<'_>> {
        let Some(place) = usize::try_from(location).ok().and_then(|location| self.locations.get(location)) else {
            bail!(INVALID_OPERATION, "the program has no uniform at location {location}");
        };
        let uniform = &self.reflection.uniforms[place.uniform as usize];
        Ok(Elements { uniform, words: &mut self.reflection.words[words_of(uniform, place.element)] })
    }

    /// The name of the uniform that a word belongs to, for messages.
    pub fn name_at(&self, word: u32) -> &str {
        let mut loadable = self.reflection.uniforms.iter().filter(|uniform| has_location(uniform));
        let owner = loadable.find(|uniform| words_of(uniform, 0).contains(&(word as usize)));
        &owner.expect("every sampler is an active uniform").name
    }
}

fn has_location(uniform: &Uniform) -> bool {
    !uniform.built_in && uniform.in_block.is_none()
}

/// The number of a uniform's elements, which is 1 if it is no array.
pub(super) fn length(uniform: &Uniform) -> u32 {
    uniform.array_size.unwrap_or(1)
}

/// The words of a uniform, from element `first` to its end.
fn words_of(uniform: &Uniform, first: u32) -> Range<usize> {
    let start_of = |element: u32| (uniform.offset + element * uniform.ty.words()) as usize;
    start_of(first)..start_of(length(uniform))
}

/// The element of a variable that `name` stands for, if any. Without a subscript, which must be a plain decimal number,
/// that is the first.
pub(super) fn element_named(name: &str, variable: &str, array_size: Option<u32>) -> Option<u32> {
    let subscript = name.strip_prefix(variable)?;
    if subscript.is_empty() {
        return Some(0);
    }
    let digits = subscript.strip_prefix('[')?.strip_suffix(']')?;
    let is_plain = digits == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    let element = digits.parse().ok()?;
    (is_plain && element < array_size?).then_some(element)
}

/// A linked program as its object and the contexts that use it share it. A new link replaces what is inside, and so
/// reaches them all.
pub(super) struct SharedLinked {
    linked: Mutex<Linked>,
    /// Counts links and changes of uniforms, so that a context can tell without the lock when to look again.
    changes: AtomicU64,
}

impl SharedLinked {
    pub fn new(linked: Linked) -> Self {
        Self { linked: Mutex::new(linked), changes: AtomicU64::new(0) }
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, Linked> {
        self.linked.lock()
    }

    #[inline]
    pub fn changes(&self) -> u64 {
        self.changes.load(Relaxed)
    }

    /// Counts a change, and returns the count from before it. The lock makes a plain load and store enough.
    #[inline]
    pub fn count_change(&self, _lock: &MutexGuard<'_, Linked>) -> u64 {
        let before = self.changes();
        self.changes.store(before + 1, Relaxed);
        before
    }

    pub fn replace(&self, new: Linked) {
        let mut linked = self.lock();
        *linked = new;
        self.count_change(&linked);
    }
}
