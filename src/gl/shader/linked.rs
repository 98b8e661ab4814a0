//! What a successful link makes: code for the renderer, the locations of uniforms, and their values.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::{Mutex, MutexGuard};

use super::state_vector::follows_material;
use crate::gl::prelude::{GLint, Result, bail};
use glsl::{Reflection, Uniform};
use ir::Stage;
use render::Executable;

/// One location: a uniform that is no array, or one element of an array.
#[derive(Clone, Copy)]
struct Location {
    /// An index into [`Reflection::uniforms`].
    uniform: u32,
    element: u32,
}

/// The shader of one stage.
struct Code {
    executable: Arc<Executable>,
    /// For each of the program's sampler slots, whether this stage reads it.
    samples: Vec<bool>,
}

impl Code {
    fn new(shader: &ir::Shader, slots: usize) -> Self {
        let executable = Arc::new(Executable::new(shader));
        let mut samples = vec![false; slots];
        executable.samplers().for_each(|slot| samples[slot] = true);
        Self { executable, samples }
    }
}

pub(super) struct Linked {
    vertex: Option<Code>,
    fragment: Option<Code>,
    /// Its `words` are the present values of the uniforms.
    pub reflection: Reflection,
    /// In the order of the uniforms. The elements of an array are consecutive, which programs count on.
    locations: Vec<Location>,
    /// Whether a built-in uniform depends on the materials.
    pub reads_material: bool,
}

/// A uniform from one of its elements on.
pub(super) struct Elements<'a> {
    pub uniform: &'a Uniform,
    /// Those of the first element and of all that follow it.
    pub words: &'a mut [u32],
}

impl Linked {
    pub fn new(linked: glsl::Linked) -> Self {
        let glsl::Linked { vertex, fragment, reflection, .. } = linked;
        let loadable = (0..).zip(&reflection.uniforms).filter(|(_, uniform)| !uniform.built_in);
        let locations = loadable
            .flat_map(|(index, uniform)| (0..length(uniform)).map(move |element| Location { uniform: index, element }))
            .collect();
        let reads_material = reflection.state.iter().any(|binding| follows_material(binding.vector));
        let code = |shader: ir::Shader| Code::new(&shader, reflection.samplers.len());
        Self { vertex: vertex.map(code), fragment: fragment.map(code), reflection, locations, reads_material }
    }

    fn code(&self, stage: Stage) -> Option<&Code> {
        match stage {
            Stage::Vertex => self.vertex.as_ref(),
            Stage::Geometry => None,
            Stage::Fragment => self.fragment.as_ref(),
        }
    }

    /// `None` for a stage that stays fixed-function.
    pub fn executable(&self, stage: Stage) -> Option<&Arc<Executable>> {
        self.code(stage).map(|code| &code.executable)
    }

    /// For each sampler slot, whether a stage reads it. It is empty for a stage that stays fixed-function.
    pub fn slots_read(&self, stage: Stage) -> &[bool] {
        self.code(stage).map_or(&[], |code| &code.samples)
    }

    /// The location of a name such as `scale`, `weights`, `weights[2]` or `lamps[1].place`.
    pub fn location(&self, name: &str) -> Option<usize> {
        let (name, subscript) = split_subscript(name)?;
        let (index, uniform) = (0..).zip(&self.reflection.uniforms).find(|(_, uniform)| uniform.name == name)?;
        let is_element = subscript.is_none_or(|element| uniform.array_size.is_some_and(|size| element < size));
        let first = self.locations.partition_point(|location| location.uniform < index);
        (is_element && !uniform.built_in).then(|| first + subscript.unwrap_or(0) as usize)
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
        let owner = self.reflection.uniforms.iter().find(|uniform| words_of(uniform, 0).contains(&(word as usize)));
        &owner.expect("every sampler is an active uniform").name
    }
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

/// Takes a final `[n]` off a name. `None` if the subscript is not a plain decimal number.
fn split_subscript(name: &str) -> Option<(&str, Option<u32>)> {
    let Some(rest) = name.strip_suffix(']') else { return Some((name, None)) };
    let (array, digits) = rest.rsplit_once('[')?;
    let is_plain = digits == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    is_plain.then_some((array, Some(digits.parse().ok()?)))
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
