//! Lowers loads and stores.

use ir::{Place, Rate, Value};

use super::Lowering;
use crate::shader::Register;
use crate::shader::tape::{Element, Operand, Scalar, ScalarStep, Step};

impl Lowering<'_> {
    /// Gives a home and zeros to the variables that may be read before they are written.
    pub(super) fn place_unset_variables(&mut self) {
        for number in 0..self.variables.len() {
            let storage = &self.analysis.storages()[number];
            if storage.first_store.is_some() {
                continue;
            }
            let home = if storage.is_indexed {
                let first = self.allocator.take_for_good(storage.slots.len());
                let registers = first.0..first.after(storage.slots.len()).0;
                self.tape.arrays.push(registers.clone());
                self.tape.steps.push(Step::Clear(registers));
                Operand::Register(first)
            } else if storage.rate == Rate::Lane {
                let target = self.allocator.take(storage.end);
                self.tape.steps.push(Step::Copy { target, source: Operand::Scalar(Scalar::ZERO) });
                Operand::Register(target)
            } else {
                let target = self.new_tape_scalar();
                self.tape.steps.push(Step::Scalar { target, step: ScalarStep::Copy(Scalar::ZERO) });
                Operand::Scalar(target)
            };
            self.variables[number] = Some(home);
        }
    }

    pub(super) fn lower_load(&mut self, position: usize, place: Place) {
        match self.locate(position, place) {
            Location::Fixed(Operand::Scalar(source)) => self.compute_scalar(position, ScalarStep::Copy(source)),
            Location::Fixed(source @ Operand::Register(register)) if self.analysis.outlasts_load(position) => {
                self.allocator.keep(register, self.analysis.end(position));
                self.results[position] = Some(source);
            }
            Location::Fixed(source) => {
                let target = self.register_result(position);
                self.tape.steps.push(Step::Copy { target, source });
            }
            Location::Indexed(element) => {
                let target = self.register_result(position);
                self.tape.steps.push(Step::LoadElement { target, element });
            }
        }
    }

    pub(super) fn lower_store(&mut self, position: usize, place: Place, value: Value) {
        let source = self.operand(value);
        let number = self.analysis.storage_number(position);
        let storage = &self.analysis.storages()[number];
        if storage.first_store == Some(position) && storage.rate == Rate::Lane {
            // No lane has anything to keep in the variable, so it can even take over the register of its value.
            self.allocator.release_through(position);
            let target = self.allocator.take(storage.end);
            self.variables[number] = Some(Operand::Register(target));
            if source != Operand::Register(target) {
                self.tape.steps.push(Step::Copy { target, source });
            }
            return;
        }
        if storage.first_store == Some(position) {
            self.variables[number] = Some(Operand::Scalar(self.new_tape_scalar()));
        }
        let step = match self.locate(position, place) {
            Location::Fixed(Operand::Scalar(target)) => {
                Step::Scalar { target, step: ScalarStep::Copy(self.scalar(value)) }
            }
            Location::Fixed(Operand::Register(target)) => Step::Assign { target, source },
            Location::Indexed(element) => Step::StoreElement { element, source },
        };
        self.tape.steps.push(step);
    }

    fn locate(&self, position: usize, place: Place) -> Location {
        let number = self.analysis.storage_number(position);
        let slots = &self.analysis.storages()[number].slots;
        let first: Register = match self.variables[number].expect("a variable has a home before it is read") {
            Operand::Register(register) => register,
            scalar @ Operand::Scalar(_) => return Location::Fixed(scalar),
        };
        match place.index {
            None => Location::Fixed(Operand::Register(first.after(place.slot(0) - slots.start))),
            Some(index) => {
                let length = slots.len() as u32;
                Location::Indexed(Element { first, length, offset: place.offset, index: self.operand(index) })
            }
        }
    }
}

enum Location {
    Fixed(Operand),
    Indexed(Element),
}
