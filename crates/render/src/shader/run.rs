//! Walks a tape, and keeps track of which lanes are active.

use std::num::NonZero;
use std::ops::Range;

use ir::Memory;
use simd::{I32, Lanes, Mask, Simd, kernel};

use super::arithmetic::{self, AnySource};
use super::hot::Compiled;
use super::mask::{LaneMask, VectorSet};
use super::tape::{Condition, Control, Depth, Operand, Step, Tape};
use super::{Executable, JitSettings, Register, Registers, Textures, VECTORS, memory};

/// The most rounds that machine code goes before the interpreter looks whether to close up the lanes.
const ROUNDS_AT_A_TIME: u32 = 64;

/// An invocation went round its loops more often than the limit allows. The outputs mean nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoopLimitPassed;

/// What one run works on, besides the registers.
pub struct Invocations<'a> {
    /// What [`Executable::prepare`] made of the draw's uniforms.
    pub prepared: &'a [u32],
    /// A mask for each of up to [`VECTORS`] vectors: the lanes to run. The run clears those that discard.
    pub live: &'a mut [u16],
    /// How many rounds each invocation may go, in all its loops together.
    pub loop_limit: u32,
    /// Its level must be one that the CPU has.
    pub jit: JitSettings,
}

/// What takes the vertices of a geometry shader. Each call has a mask for each vector, of the lanes that make it.
pub trait Emitter {
    /// `outputs` are the registers of [`Executable::emitted`].
    fn emit(&mut self, lanes: &[u16], outputs: &[Register], registers: &Registers);
    fn end_primitive(&mut self, lanes: &[u16]);
}

impl Executable {
    /// Runs the shader. [`Registers::reserve`] must have made room for it, and its inputs must be filled in. A geometry
    /// shader must be given an emitter.
    #[inline(never)]
    pub fn run<S: Simd>(
        &self,
        invocations: Invocations<'_>,
        registers: &mut Registers,
        textures: &mut impl Textures,
        emitter: Option<&mut dyn Emitter>,
    ) -> Result<(), LoopLimitPassed> {
        assert!(invocations.live.len() <= VECTORS, "a register holds the whole run");
        let scalar_count = self.prologue.scalars.len();
        registers.scalars[..scalar_count].copy_from_slice(&invocations.prepared[..scalar_count]);
        registers.loop_counter.reset();
        registers.compaction.reset();

        let live = LaneMask::from_vectors(invocations.live);
        let active = if self.tape.takes_derivatives { live.whole_quads() } else { live };
        let compiled =
            self.compiled(invocations.jit).filter(|compiled| registers.scratch.reserve(&compiled.code).is_ok());
        let mut run = Run {
            compiled,
            executable: self,
            tape: &self.tape,
            prepared: invocations.prepared,
            registers,
            loop_limit: invocations.loop_limit,
            live,
            discarded: LaneMask::NONE,
            active,
            vectors: active.vectors(),
            rounds: 1,
        };
        let step_count = kernel!(S, run.walk::<S>(textures, emitter))?;
        if compiled.is_none() {
            self.warm(invocations.jit, step_count);
        }
        let count = invocations.live.len();
        invocations.live.copy_from_slice(&run.live.as_vectors()[..count]);
        Ok(())
    }

    /// The words of a memory from `word` on, with zeros after those that the tape can reach.
    #[inline]
    fn words_from<'a>(&'a self, prepared: &'a [u32], memory: Memory, word: u32) -> &'a [u32] {
        match memory {
            Memory::Tables => self.tape.tables.get(word as usize..).unwrap_or_default(),
            Memory::Uniforms | Memory::Block(_) => self.prologue.prepared_from(prepared, memory, word),
        }
    }
}

struct Run<'a> {
    executable: &'a Executable,
    tape: &'a Tape,
    compiled: Option<&'a Compiled>,
    prepared: &'a [u32],
    registers: &'a mut Registers,
    loop_limit: u32,
    /// The lanes whose outputs will be used. Other lanes that run are helpers, which give their quad its derivatives.
    live: LaneMask,
    discarded: LaneMask,
    /// The lanes that are in the current branch.
    active: LaneMask,
    /// The vectors that have an active lane.
    vectors: VectorSet,
    /// How many rounds the next `Repeat` ends.
    rounds: u32,
}

impl Run<'_> {
    /// Returns how many steps it has taken.
    #[inline(always)]
    fn walk<S: Simd>(
        &mut self,
        textures: &mut impl Textures,
        mut emitter: Option<&mut dyn Emitter>,
    ) -> Result<usize, LoopLimitPassed> {
        let steps = &self.compiled.map_or(&self.tape.steps, |compiled| &compiled.steps)[..];
        let mut step_count = 0;
        let mut next = 0;
        while let Some(step) = steps.get(next) {
            step_count += 1;
            next += 1;
            match *step {
                Step::Routine(routine) => drop(self.call(routine, NonZero::<u32>::MIN)),
                Step::Rounds(routine) => self.go_rounds::<S>(routine),
                Step::Scalar { .. } => next += self.compute_scalars(&steps[next - 1..]) - 1,
                Step::Op { op, target, ref operands } => {
                    arithmetic::compute::<S>(op, target, operands, &self.registers.shared(), self.vectors);
                }
                Step::Lookup(number) => {
                    textures.look_up::<S>(
                        self.executable.stage,
                        &self.tape.lookups[number],
                        self.active.as_vectors(),
                        self.registers,
                    );
                }
                Step::Emit(number) => {
                    let emitter = emitter.as_mut().expect("a geometry shader has an emitter");
                    emitter.emit(self.active.as_vectors(), &self.tape.emits[number], self.registers);
                }
                Step::EndPrimitive => {
                    emitter.as_mut().expect("a geometry shader has an emitter").end_primitive(self.active.as_vectors());
                }
                Step::Control { ref control, if_none_active } => {
                    self.control::<S>(control)?;
                    if self.active.is_empty() {
                        next = if self.live.is_empty() { steps.len() } else { if_none_active as usize };
                    } else if let Control::Repeat { start, .. } = *control {
                        next = start as usize;
                    }
                }
                _ => self.move_data::<S>(step),
            }
        }
        Ok(step_count)
    }

    #[inline(always)]
    fn call(&mut self, routine: jit::Routine, rounds: NonZero<u32>) -> u32 {
        let code = &self.compiled.expect("only a compiled shader has routines").code;
        let Registers { vectors, scalars, scratch, .. } = self.registers;
        let extent = jit::Extent { vectors: self.vectors.bits(), active: self.active.as_vectors(), rounds };
        code.run(routine, vectors, scalars, extent, scratch)
    }

    /// Runs the body of a small loop. It repeats only as often as [`Self::end_round`] would do nothing but count.
    #[inline(always)]
    fn go_rounds<S: Simd>(&mut self, routine: jit::Routine) {
        let counter = &self.registers.loop_counter;
        let mut repeats = counter.room_below(self.loop_limit).min(ROUNDS_AT_A_TIME - 1);
        let helpers = self.active & !self.live;
        if !helpers.is_empty() {
            repeats = if (helpers & self.discarded).is_empty() { repeats.min(counter.room_in_short_run()) } else { 0 };
        }

        let own = self.tape.loop_registers();
        for vector in self.vectors {
            let is_active = Mask::<S>::from_bits(self.active.as_vectors()[vector]);
            let words = is_active.select(I32::<S>::splat(-1), I32::<S>::splat(0)).lanes();
            self.registers.get_mut(own.staying)[vector] = words;
            // The first round is no repeat.
            self.registers.get_mut(own.repeats)[vector] = words;
        }
        self.rounds = self.call(routine, NonZero::<u32>::MIN.saturating_add(repeats));
        if self.rounds > 1 {
            let Registers { vectors, loop_counter, .. } = self.registers;
            loop_counter.count_rounds(&vectors[own.repeats.number()], self.vectors, self.rounds - 1);
        }
    }

    /// Takes the scalar steps that come first, and returns how many they are.
    #[inline(never)]
    fn compute_scalars(&mut self, steps: &[Step]) -> usize {
        let scalars = &mut self.registers.scalars[..];
        let read =
            |memory, word| self.executable.words_from(self.prepared, memory, word).first().map_or(0, |&word| word);
        let mut count = 0;
        while let Some(Step::Scalar { target, step }) = steps.get(count) {
            scalars[target.number()] = step.evaluate(scalars, read);
            count += 1;
        }
        count
    }

    /// The steps that neither compute an operation, nor look up, emit or branch.
    #[inline(always)]
    fn move_data<S: Simd>(&mut self, step: &Step) {
        let vectors = self.vectors;
        let registers = self.registers.shared();
        match *step {
            Step::Copy { target, source } => {
                arithmetic::copy::<S>(registers.get(target), AnySource::new(registers, source), vectors);
            }
            Step::Assign { target, source } => {
                arithmetic::assign::<S>(registers.get(target), AnySource::new(registers, source), self.active, vectors);
            }
            Step::Clear(ref range) => {
                self.registers.vectors[range.start as usize..range.end as usize].fill([Lanes::default(); VECTORS]);
            }
            Step::Read { memory, word, index, ref targets } => {
                memory::read::<S>(
                    self.executable.words_from(self.prepared, memory, word),
                    index,
                    targets,
                    registers,
                    vectors,
                );
            }
            Step::LoadElement { target, ref element } => memory::load_element::<S>(target, element, registers, vectors),
            Step::StoreElement { ref element, source } => {
                memory::store_element::<S>(element, AnySource::new(registers, source), registers, self.active);
            }
            Step::Derivative { axis, target, source } => {
                arithmetic::derivative::<S>(axis, registers.get(target), registers.get(source), vectors);
            }
            _ => unreachable!("`walk` takes the others"),
        }
    }

    #[inline(always)]
    fn control<S: Simd>(&mut self, control: &Control) -> Result<(), LoopLimitPassed> {
        match *control {
            Control::If { condition, depth } => {
                self.registers.waiting[depth as usize] = LaneMask::NONE;
                let skipping = self.active & !self.true_lanes::<S>(condition);
                self.wait(skipping, depth);
            }
            Control::Else(depth) => {
                let others = std::mem::replace(&mut self.registers.waiting[depth as usize], self.active);
                self.activate(others);
            }
            Control::Begin(depth) => self.registers.waiting[depth as usize] = LaneMask::NONE,
            Control::Repeat { depth, movable, .. } => {
                self.end_round(depth)?;
                if let Some(number) = movable {
                    self.close_up(depth, number as usize);
                }
                self.rounds = 1;
            }
            Control::End(depth) => {
                self.rounds = 1;
                self.activate(self.active | self.registers.waiting[depth as usize]);
                if let Some((number, trades)) = self.registers.compaction.reverse_at(depth) {
                    self.trade_lanes(depth, number, trades);
                    self.registers.compaction.reset();
                }
            }
            Control::Leave { condition: None, depth } => self.wait(self.active, depth),
            // This is the test of a counted loop, in all rounds but the last.
            Control::Leave { condition: Some(Condition::Operand(Operand::Scalar(condition))), .. }
                if self.registers.scalars[condition.number()] == 0 => {}
            Control::Leave { condition: Some(condition), depth } => {
                let leaving = self.active & self.true_lanes::<S>(condition);
                self.wait(leaving, depth);
            }
            Control::Discard => self.discard(),
        }
        Ok(())
    }

    #[inline(always)]
    fn true_lanes<S: Simd>(&mut self, condition: Condition) -> LaneMask {
        match condition {
            Condition::Operand(operand) => {
                arithmetic::true_lanes::<S>(AnySource::new(self.registers.shared(), operand), self.vectors)
            }
            Condition::Tested(test) => LaneMask::from_all_vectors(self.registers.scratch.passed(test)),
            Condition::Failed(test) => !LaneMask::from_all_vectors(self.registers.scratch.passed(test)),
        }
    }

    /// Sets active lanes aside until the block at this depth ends.
    #[inline(always)]
    fn wait(&mut self, lanes: LaneMask, depth: Depth) {
        let waiting = &mut self.registers.waiting[depth as usize];
        *waiting = *waiting | lanes;
        self.activate(self.active & !lanes);
    }

    #[inline(always)]
    fn activate(&mut self, lanes: LaneMask) {
        self.active = lanes;
        self.vectors = lanes.vectors();
    }

    /// Moves the active lanes of the movable loop with this number into fewer vectors, if that is due.
    #[inline(always)]
    fn close_up(&mut self, depth: Depth, number: usize) {
        let movable = &self.tape.movable_loops[number];
        let (width, occupied) = movable.occupied(self.active, self.tape.takes_derivatives);
        if self.registers.compaction.is_due(movable, occupied, width, self.rounds) {
            let trades = self.registers.compaction.plan((depth, number), occupied, width);
            self.trade_lanes(depth, number, trades);
        }
    }

    #[inline(never)]
    fn trade_lanes(&mut self, depth: Depth, number: usize, trades: Range<usize>) {
        let Registers { vectors, waiting, loop_counter, compaction, .. } = self.registers;
        for register in &self.tape.movable_loops[number].carried {
            compaction.trade_in_register(trades.clone(), &mut vectors[register.number()]);
        }
        let (count_masks, count_numbers) = loop_counter.of_lanes_mut();
        if let Some(numbers) = count_numbers {
            compaction.trade_in_register(trades.clone(), numbers);
        }
        let own = [&mut self.active, &mut self.live, &mut self.discarded];
        for mask in own.into_iter().chain(&mut waiting[..=depth as usize]).chain(count_masks) {
            compaction.trade_in_mask(trades.clone(), mask);
        }
        self.activate(self.active);
    }

    fn discard(&mut self) {
        self.live = self.live & !self.active;
        self.discarded = self.discarded | self.active;
        let still_needed = if self.tape.takes_derivatives { self.live.whole_quads() } else { LaneMask::NONE };
        self.activate(self.active & still_needed);
    }

    #[inline(always)]
    fn end_round(&mut self, depth: Depth) -> Result<(), LoopLimitPassed> {
        if self.tape.takes_derivatives {
            // A helper may never meet the loop's condition, since it has discarded or lies outside its primitive. So a
            // quad stays only for a live lane, or for a helper that has not discarded and has not yet run long.
            let patient = !self.discarded & !self.registers.loop_counter.long_runners();
            let staying = (self.active & (self.live | patient)).whole_quads();
            let leaving = self.active & !staying;
            if !leaving.is_empty() {
                self.wait(leaving, depth);
            }
        }
        if self.active.is_empty() {
            return Ok(());
        }
        self.registers.loop_counter.count_round(self.active);
        let is_passed = !(self.registers.loop_counter.above(self.loop_limit) & self.live).is_empty();
        if is_passed { Err(LoopLimitPassed) } else { Ok(()) }
    }
}
