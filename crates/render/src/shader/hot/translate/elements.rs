//! Indexes a short array inside a routine, by trying each of its elements. An index past the end names the last.

use ir::Op;
use jit::Value;

use super::Translator;
use crate::shader::tape::{Element, Operand, StepNumber};

impl Translator<'_> {
    pub(super) fn load_element(&mut self, element: &Element) -> Value {
        let last = element.length - 1;
        let mut value = self.element_value(element, last);
        for place in 0..last {
            let operands = [self.is_at(element, place), self.element_value(element, place), value];
            value = self.op(Op::Select, &operands);
        }
        value
    }

    pub(super) fn store_element(&mut self, element: &Element, source: Operand) {
        let lanes = self.assigning_lanes();
        let source = self.value(source);
        for place in 0..element.length {
            let is_here = self.is_at(element, place);
            let operands = [self.op(Op::And, &[lanes, is_here]), source, self.element_value(element, place)];
            let value = self.op(Op::Select, &operands);
            self.set(element.first.after(place as usize), value, StepNumber::MAX);
        }
    }

    fn element_value(&mut self, element: &Element, place: u32) -> Value {
        self.value(Operand::Register(element.first.after(place as usize)))
    }

    /// A `Bool` that is true in the lanes whose index names this place.
    fn is_at(&mut self, element: &Element, place: u32) -> Value {
        let terms = [self.value(element.index), self.compiler.graph().constant(element.offset)];
        let operands = [self.op(Op::IntAdd, &terms), self.compiler.graph().constant(place)];
        if place + 1 < element.length {
            return self.op(Op::IntEqual, &operands);
        }
        let is_before = self.op(Op::UnsignedLess, &operands);
        self.op(Op::Not, &[is_before])
    }
}
