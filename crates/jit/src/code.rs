//! Calls routines.

#![expect(unsafe_code, reason = "it calls the code that this crate has emitted")]

use std::num::NonZero;

use simd::{LANES, Lanes, each};

use crate::layout::{ACTIVE_VECTOR, FIRST_SPILL_VECTOR, MAX_PARTS, ROUNDS_WORD, TESTS_VECTOR};
use crate::pages::Pages;
use crate::{Error, InstructionSet, MAX_TESTS, Masks, VECTORS};

/// The number of a routine in its [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine(pub(crate) u32);

/// Where a routine's two bodies start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub wide: usize,
    pub narrow: usize,
    pub test_count: usize,
    pub reads_active: bool,
    pub repeats: bool,
}

/// How much one run of a routine does.
#[derive(Clone, Copy)]
pub struct Extent<'a> {
    /// A bit for each vector to run, in all its lanes.
    pub vectors: u8,
    /// For [`crate::Graph::active`].
    pub active: &'a Masks,
    /// The most that a routine which repeats may go.
    pub rounds: NonZero<u32>,
}

/// How long the slices must be for every address in the code to lie within them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub registers: usize,
    pub scalars: usize,
    /// In vectors.
    pub scratch: usize,
}

/// Takes its vectors in the file's first register, the scalars and the scratch space.
type Body = unsafe extern "C" fn(*mut Lanes, *mut Lanes, *mut Lanes, *mut Lanes, *const u32, *mut Lanes);

/// The working memory of one thread's routines.
#[derive(Default)]
pub struct Scratch {
    vectors: Vec<Lanes>,
    passed: [Masks; MAX_TESTS],
}

impl Scratch {
    /// Makes room for the routines of this code.
    #[inline]
    pub fn reserve(&mut self, code: &Code) -> Result<(), Error> {
        if self.vectors.len() < code.reach.scratch {
            self.vectors.try_reserve_exact(code.reach.scratch - self.vectors.len())?;
            self.vectors.resize(code.reach.scratch, Lanes::default());
        }
        Ok(())
    }

    /// The lanes that passed a test of the latest routine. The masks of the vectors that it skipped mean nothing.
    #[inline]
    pub fn passed(&self, test: u8) -> Masks {
        self.passed[usize::from(test)]
    }
}

/// The routines of one shader. Dropping it gives their memory back to the system.
#[derive(Debug)]
pub struct Code {
    set: InstructionSet,
    pages: Pages,
    entries: Vec<Entry>,
    reach: Reach,
}

impl Code {
    /// All must come from one compiler.
    pub(crate) fn new(set: InstructionSet, bytes: &[u8], entries: Vec<Entry>, mut reach: Reach) -> Result<Self, Error> {
        if !set.is_supported() {
            return Err(Error::Refused);
        }
        reach.scratch = reach.scratch.max(FIRST_SPILL_VECTOR);
        Ok(Self { set, pages: Pages::new(bytes)?, entries, reach })
    }

    /// Runs a routine, and returns the most rounds that a vector has gone.
    ///
    /// # Panics
    ///
    /// If a routine of this code names a register or a scalar that is missing, or the scratch space is not reserved.
    #[inline(never)]
    pub fn run(
        &self,
        routine: Routine,
        registers: &mut [[Lanes; VECTORS]],
        scalars: &[u32],
        extent: Extent<'_>,
        scratch: &mut Scratch,
    ) -> u32 {
        assert!(registers.len() >= self.reach.registers, "the file has every register of the code");
        assert!(scalars.len() >= self.reach.scalars, "every scalar of the code is there");
        assert!(scratch.vectors.len() >= self.reach.scratch, "the scratch space is reserved");
        let entry = self.entries[routine.0 as usize];
        let Scratch { vectors: space, passed } = scratch;
        assert!(space.len() >= FIRST_SPILL_VECTOR, "all code reaches that far");
        let mut call = Call { start: self.pages.start(), entry, registers, scalars, extent, space, passed, rounds: 1 };
        match self.set {
            InstructionSet::Avx2 => call.all::<{ InstructionSet::Avx2.wide_vectors() }>(),
            InstructionSet::Avx512 => call.all::<{ InstructionSet::Avx512.wide_vectors() }>(),
        }
        call.rounds
    }
}

/// Takes the numbers of the lowest bits out of a set of vectors.
#[inline(always)]
fn take_lowest<const COUNT: usize>(vectors: &mut u8) -> [usize; COUNT] {
    std::array::from_fn(|_| {
        let number = vectors.trailing_zeros() as usize % VECTORS;
        *vectors &= *vectors - 1;
        number
    })
}

/// One run of a routine, whose slices have been held against the code's reach.
struct Call<'a> {
    /// Of the code's pages.
    start: *const u8,
    entry: Entry,
    registers: &'a mut [[Lanes; VECTORS]],
    scalars: &'a [u32],
    extent: Extent<'a>,
    space: &'a mut [Lanes],
    passed: &'a mut [Masks; MAX_TESTS],
    /// The most that a call has gone.
    rounds: u32,
}

impl Call<'_> {
    #[inline(always)]
    fn all<const WIDE: usize>(&mut self) {
        let parts_in_vector = MAX_PARTS / WIDE;
        let mut left = self.extent.vectors;
        if left == u8::MAX {
            // This is the common case, in which all numbers are constants.
            const { assert!(4 * WIDE >= VECTORS) };
            each!(call in 4 => if call * WIDE < VECTORS {
                self.call::<WIDE>(self.entry.wide, std::array::from_fn(|place| call * WIDE + place), parts_in_vector);
            });
            return;
        }
        while (1..WIDE).fold(left, |left, _| left & left.wrapping_sub(1)) != 0 {
            self.call::<WIDE>(self.entry.wide, take_lowest(&mut left), parts_in_vector);
        }
        while left != 0 {
            self.call::<1>(self.entry.narrow, take_lowest(&mut left), parts_in_vector);
        }
    }

    /// Calls the body that starts at this offset, on the vectors of these numbers.
    #[inline(always)]
    fn call<const COUNT: usize>(&mut self, start: usize, numbers: [usize; COUNT], parts_in_vector: usize) {
        let first_register = self.registers.as_mut_ptr().cast::<Lanes>();
        let mut pointers = [first_register; MAX_PARTS];
        for (pointer, number) in pointers.iter_mut().zip(numbers) {
            *pointer = first_register.wrapping_add(number % VECTORS);
        }
        if self.entry.reads_active {
            for (word, number) in self.space[ACTIVE_VECTOR].0.iter_mut().zip(numbers) {
                *word = self.extent.active[number].into();
            }
        }
        if self.entry.repeats {
            self.space[ACTIVE_VECTOR].0[ROUNDS_WORD] = self.extent.rounds.get();
        }

        let [a, b, c, d] = pointers;
        // SAFETY: a body starts at this offset, in pages that last as long as the code, and the CPU has its instructions.
        // It follows the C convention. Apart from its own constants, it touches only these vectors of the registers, the
        // scalars and the scratch space below the code's reach, which all lie in slices that are borrowed here.
        unsafe {
            let body = std::mem::transmute::<*const u8, Body>(self.start.add(start));
            body(a, b, c, d, self.scalars.as_ptr(), self.space.as_mut_ptr());
        }

        if self.entry.test_count == 0 {
            return;
        }
        if self.entry.repeats {
            let unused = self.space[ACTIVE_VECTOR].0[ROUNDS_WORD];
            self.rounds = self.rounds.max(self.extent.rounds.get() - unused);
        }
        let (reports, _) = self.space[TESTS_VECTOR].0.as_chunks::<MAX_PARTS>();
        for (passed, report) in self.passed.iter_mut().zip(reports).take(self.entry.test_count) {
            for (&number, parts) in numbers.iter().zip(report.chunks(parts_in_vector)) {
                let lanes = parts.iter().rev().fold(0, |lanes, &part| lanes << (LANES / parts_in_vector) | part);
                passed[number] = lanes as u16;
            }
        }
    }
}
