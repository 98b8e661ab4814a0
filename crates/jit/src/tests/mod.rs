//! Holds routines against folding: on this CPU for the sets that it has, and on `model` for both.

mod encodings;
mod model;
mod random;

use std::io::Write;

use ir::Op;
use simd::Lanes;

use self::random::{Case, State};
use crate::{Code, Compiler, Error, InstructionSet, MAX_TESTS, Routine, Scratch, VECTORS};

const SETS: [InstructionSet; 2] = [InstructionSet::Avx2, InstructionSet::Avx512];

/// The sets that can run here. It names the others on standard error, past the test harness's capture.
fn supported_sets(test: &str) -> Vec<InstructionSet> {
    let (ran, skipped): (Vec<_>, Vec<_>) = SETS.into_iter().partition(|set| set.is_supported());
    writeln!(std::io::stderr(), "{test}: instruction sets run: {ran:?}; skipped: {skipped:?}").unwrap();
    ran
}

/// Each operation by itself, with each way in which its operands can vary, and then long runs of them.
fn cases(runs: u64) -> impl Iterator<Item = Case> {
    let single = Op::ALL.iter().flat_map(|&op| (0..24).map(move |seed| Case::new(seed, 1, &[op])));
    single.chain((0..runs).map(|seed| Case::new(seed, 1 + seed as usize % 200, Op::ALL)))
}

fn run_on_cpu(compiler: Compiler, routine: Routine, case: &Case) -> State {
    let code = compiler.finish().unwrap();
    let mut state = case.before.clone();
    let mut scratch = Scratch::default();
    scratch.reserve(&code).unwrap();
    code.run(routine, &mut state.registers, &case.scalars, &case.active, case.vectors, &mut scratch);
    state.passed = std::array::from_fn(|test| scratch.passed(test as u8));
    state
}

#[test]
fn routines_give_what_folding_gives() {
    for set in supported_sets("routines_give_what_folding_gives") {
        for case in cases(600) {
            let mut compiler = Compiler::new(set);
            let routine = case.compile(&mut compiler);
            case.check(&run_on_cpu(compiler, routine, &case), set);
        }
    }
}

#[test]
fn routines_give_what_folding_gives_on_a_model_of_the_cpu() {
    for case in cases(200) {
        for set in SETS {
            let mut compiler = Compiler::new(set);
            case.compile(&mut compiler);
            case.check(&model::run(&compiler, set, &case), set);
        }
    }
}

/// A routine that copies a scalar to a register.
fn copying(set: InstructionSet, scalar: u32, register: u32) -> Result<(Routine, Code), Error> {
    let mut compiler = Compiler::new(set);
    let value = compiler.graph().scalar(scalar);
    compiler.graph().set(register, value);
    Ok((compiler.end_routine(&|_| true)?, compiler.finish()?))
}

#[test]
fn slices_that_are_too_short_are_refused() {
    for set in supported_sets("slices_that_are_too_short_are_refused") {
        let (routine, code) = copying(set, 2, 4).unwrap();
        let runs = |registers: usize, scalars: usize, is_reserved: bool| {
            std::panic::catch_unwind(|| {
                let mut file = vec![[Lanes::default(); VECTORS]; registers];
                let mut scratch = Scratch::default();
                if is_reserved {
                    scratch.reserve(&code).unwrap();
                }
                code.run(routine, &mut file, &vec![7; scalars], &[0; VECTORS], u8::MAX, &mut scratch);
                file[4][VECTORS - 1].0[15]
            })
            .ok()
        };
        assert_eq!(
            [runs(5, 3, true), runs(4, 3, true), runs(5, 2, true), runs(5, 3, false)],
            [Some(7), None, None, None]
        );
    }
}

#[test]
fn what_does_not_fit_is_refused_when_it_is_emitted() {
    for set in SETS {
        assert_eq!(copying(set, 0, 1 << 22).err(), Some(Error::TooLarge));
        assert_eq!(copying(set, 1 << 29, 0).err(), Some(Error::TooLarge));
        let mut compiler = Compiler::new(set);
        for register in 0..=MAX_TESTS as u32 {
            let condition = compiler.graph().get(register);
            compiler.graph().test(condition);
        }
        assert_eq!(compiler.end_routine(&|_| true), Err(Error::TooLarge));
    }
}
