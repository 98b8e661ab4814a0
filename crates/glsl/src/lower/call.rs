//! Inlines calls, with arguments copied in and out (section 6.1.1).

use ir::Value;

use super::place::Place;
use super::{Frame, Lowering, Result};
use crate::arena::Id;
use crate::link::FunctionRef;
use crate::operations::{Operand, Operation};
use crate::unit::{Direction, Expression, Function};

/// What a function leaves behind.
pub(super) struct Returned {
    result: Vec<Value>,
    /// The values of the `out` and `inout` parameters.
    outputs: Vec<Operand>,
}

impl<'a> Lowering<'a> {
    #[inline(never)]
    pub(super) fn call(&mut self, function: Id<Function>, arguments: &[Id<Expression>]) -> Result<Vec<Value>> {
        let _level = self.enter()?;
        let mut inputs = Vec::with_capacity(arguments.len());
        let mut targets = Vec::new();
        for (&argument, parameter) in arguments.iter().zip(&self.frame.unit.functions[function].parameters) {
            let place = self.place(argument)?;
            if parameter.direction != Direction::In {
                targets.push((place.clone(), self.expression(argument).ty));
            }
            inputs.push(if parameter.direction == Direction::Out {
                None
            } else {
                Some(self.snapshot(place, parameter.ty)?)
            });
        }

        let line = self.line;
        let returned = self.inline(self.program.definition(self.frame.unit_index, function), inputs)?;
        self.line = line;

        for ((target, ty), output) in targets.into_iter().zip(returned.outputs) {
            let values = self.apply(Operation::Construct, ty, &[output])?;
            self.store(&target, &values)?;
        }
        Ok(returned.result)
    }

    /// Lowers the body of a function. A parameter with no input starts as zero, and so does the result.
    pub(super) fn inline(&mut self, callee: FunctionRef, inputs: Vec<Option<Place<'a>>>) -> Result<Returned> {
        let caller = std::mem::replace(&mut self.frame, Frame::new(self.program, callee.unit));
        let unit = self.frame.unit;
        let function = &unit.functions[callee.id];
        let body = function.body.as_ref().expect("the linker resolves calls to definitions");
        for (&parameter, input) in body.parameters.iter().zip(inputs) {
            self.declare(parameter, input)?;
        }
        let result = self.zeroed_variable(function.result)?;
        self.frame.result = Some(result);
        self.frame.on_return = Some(self.builder.begin_scope());
        self.block(&body.statements)?;
        self.builder.end();

        let mut outputs = Vec::new();
        for (parameter, variable) in function.parameters.iter().zip(&body.parameters) {
            if parameter.direction != Direction::In {
                let place = self.locals[callee.unit][variable.index()].clone().expect("the parameter was declared");
                outputs.push(Operand { ty: parameter.ty, values: self.load(&place, parameter.ty)? });
            }
        }
        let result = self.load(&Place::of_variable(result), function.result)?;
        self.frame = caller;
        Ok(Returned { result, outputs })
    }
}
