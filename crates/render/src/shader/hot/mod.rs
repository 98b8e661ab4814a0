//! Gives a shader that has run for a while a second list of steps, in which machine code does the arithmetic.
//!
//! `liveness` finds which results are needed, `speculation` which branches are cheaper to run than to skip, and
//! `small_loop` which loops need no interpreter between their rounds. `translate` joins the steps between the other branches into routines. The same walk runs either list.
//!
//! The thread that finds a shader hot compiles it. The others go on interpreting, so none ever waits, and a child that
//! is forked meanwhile finds nothing locked.

mod liveness;
mod small_loop;
mod speculation;
mod translate;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jit::{Code, InstructionSet};
use simd::Level;

use super::Executable;
use super::tape::Step;

/// Compiling a step takes about as long as interpreting it this many times.
const RUNS_TO_PAY_FOR_A_STEP: usize = 48;
/// Mapping and unmapping the code takes about as long as interpreting this many steps.
const STEPS_TO_PAY_FOR_PAGES: usize = 2048;
/// After a lack of memory, a shader waits this many times as long for the next attempt.
const PATIENCE: usize = 64;
/// A longer tape stays interpreted, which bounds the time and the memory of compiling.
const MAX_STEPS: usize = 1 << 17;

/// What the user has chosen about machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JitSettings {
    /// The highest level to emit for. There is no machine code for the portable one.
    pub level: Level,
    /// Whether a shader is compiled before its first run.
    pub is_eager: bool,
}

impl JitSettings {
    pub const OFF: Self = Self { level: Level::Portable, is_eager: false };

    fn instruction_set(self) -> Option<InstructionSet> {
        match self.level {
            Level::Portable => None,
            Level::Avx2 => Some(InstructionSet::Avx2),
            Level::Avx512 => Some(InstructionSet::Avx512),
        }
    }
}

impl Default for JitSettings {
    fn default() -> Self {
        Self { level: Level::Avx2, is_eager: false }
    }
}

#[derive(Debug)]
pub(super) struct Compiled {
    pub steps: Vec<Step>,
    pub code: Code,
}

/// A shader's way to machine code for one instruction set.
#[derive(Debug, Default)]
struct Progress {
    /// The steps that have been interpreted, or [`Self::CLAIMED`].
    heat: AtomicUsize,
    /// How many more than usual must be.
    delay: AtomicUsize,
    compiled: OnceLock<Compiled>,
}

impl Progress {
    /// A thread is compiling the shader, or has found that it cannot be.
    const CLAIMED: usize = usize::MAX;
}

/// Contexts that share a program may differ in their instruction sets.
#[derive(Debug, Default)]
pub(super) struct Hot([Progress; 2]);

impl Executable {
    /// The compiled form, which is made now if it is due.
    #[inline]
    pub(super) fn compiled(&self, settings: JitSettings) -> Option<&Compiled> {
        let set = settings.instruction_set()?;
        let progress = &self.hot.0[set as usize];
        progress.compiled.get().or_else(|| self.compile_if_due(progress, set, settings.is_eager))
    }

    /// Counts steps that were interpreted.
    pub(super) fn warm(&self, settings: JitSettings, steps: usize) {
        let Some(set) = settings.instruction_set() else { return };
        let add =
            |heat: usize| (heat != Progress::CLAIMED).then(|| heat.saturating_add(steps).min(Progress::CLAIMED - 1));
        // A claimed shader needs no count.
        let _ = self.hot.0[set as usize].heat.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add);
    }

    #[inline(never)]
    fn compile_if_due<'a>(&self, progress: &'a Progress, set: InstructionSet, is_eager: bool) -> Option<&'a Compiled> {
        let cost = self.tape.steps.len() * RUNS_TO_PAY_FOR_A_STEP + STEPS_TO_PAY_FOR_PAGES;
        let due = progress.delay.load(Ordering::Relaxed) + if is_eager { 0 } else { cost };
        let claim = |heat: usize| (due..Progress::CLAIMED).contains(&heat).then_some(Progress::CLAIMED);
        progress.heat.fetch_update(Ordering::Relaxed, Ordering::Relaxed, claim).ok()?;
        if self.tape.steps.len() > MAX_STEPS {
            return None;
        }
        match translate::translate(self, set) {
            Ok(compiled) => compiled.map(|compiled| progress.compiled.get_or_init(|| compiled)),
            Err(jit::Error::OutOfMemory) => {
                progress.delay.store(cost.saturating_mul(PATIENCE), Ordering::Relaxed);
                progress.heat.store(0, Ordering::Relaxed);
                None
            }
            Err(jit::Error::Refused | jit::Error::TooLarge) => None,
        }
    }
}

/// A list of this many copies of an item.
fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>, jit::Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(count)?;
    items.resize(count, item);
    Ok(items)
}
