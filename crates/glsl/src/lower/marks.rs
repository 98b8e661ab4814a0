//! Marks the values whose use may be undefined, with their places in the source, if the link asks for that.

use ir::{Hazard, Op, Value};

use super::place::Place;
use super::{Lowering, Result};
use crate::Stage;
use crate::arena::Id;
use crate::names::Map;
use crate::operations::{Operand, Operation};
use crate::types::{Component, Type};
use crate::unit::{Expression, ExpressionKind, Storage};

/// What the number of a mark stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub stage: Stage,
    pub line: u32,
    pub hazard: Hazard,
    /// Of the variable or the function. A lookup has none.
    pub name: String,
}

/// The sites of a program, each once.
#[derive(Default)]
pub(crate) struct Sites {
    pub list: Vec<Site>,
    numbers: Map<Site, u32>,
}

/// The marking of one stage.
pub(super) struct Marks<'a> {
    sites: &'a mut Sites,
    /// The variables that start without a value.
    unwritten: Map<ir::Variable, &'a str>,
    colors: Map<ir::Variable, &'a str>,
}

impl<'a> Marks<'a> {
    pub fn new(sites: &'a mut Sites) -> Self {
        Self { sites, unwritten: Map::default(), colors: Map::default() }
    }
}

impl<'a> Lowering<'a> {
    fn mark(&mut self, value: Value, hazard: Hazard, name: &str) -> Value {
        let Some(Marks { sites, .. }) = &mut self.marks else { return value };
        let site = Site { stage: self.frame.unit.stage, line: self.line, hazard, name: name.to_owned() };
        let number = *sites.numbers.entry(site).or_insert_with_key(|site| {
            sites.list.push(site.clone());
            sites.list.len() as u32 - 1
        });
        self.builder.mark(value, hazard, number)
    }

    /// Says that a variable has no value from here on. `types` are repeated to fill it.
    fn mark_unwritten(&mut self, variable: ir::Variable, name: &'a str, types: &[Component]) -> Result {
        self.charge_stores(variable.slots().len())?;
        for (offset, ty) in (0..variable.slots().len() as u32).zip(types.iter().cycle()) {
            let value = self.builder.unwritten(ty.ir_type());
            self.builder.store(variable.at(offset), value);
        }
        self.marks.as_mut().expect("only a marking stage gets here").unwritten.insert(variable, name);
        Ok(())
    }

    /// For the outputs, which have their places, and the globals without an initializer.
    pub(super) fn mark_globals(&mut self, stage: Stage) -> Result {
        if self.marks.is_none() {
            return Ok(());
        }
        for (index, global) in self.program.globals.iter().enumerate() {
            let is_plain = global.variable.storage == Storage::Global && global.constant().is_none();
            if is_plain && global.unit.stage == stage && global.usage.is_used {
                self.globals[index] = Some(Place::of_variable(self.new_variable(global.components())?));
            } else if global.variable.storage != Storage::Output {
                continue;
            }
            let Some(variable) = self.globals[index].as_ref().and_then(Place::variable) else { continue };
            self.mark_unwritten(variable, global.name, &global.stored_type().component_types(&global.unit.structs))?;
            if let Some(marks) = self.marks.as_mut().filter(|_| global.unit.is_color_output(global.variable)) {
                marks.colors.insert(variable, global.name);
            }
        }
        Ok(())
    }

    /// For a variable that is declared without a value.
    pub(super) fn mark_declared(&mut self, variable: ir::Variable, name: &'a str, ty: Type) -> Result {
        match self.marks {
            Some(_) => self.mark_unwritten(variable, name, &ty.component_types(&self.frame.unit.structs)),
            None => Ok(()),
        }
    }

    pub(super) fn mark_loaded(&mut self, variable: ir::Variable, value: Value) -> Value {
        match self.marks.as_ref().and_then(|marks| marks.unwritten.get(&variable)) {
            Some(&name) if self.builder.as_constant(value).is_none() => self.mark(value, Hazard::Unwritten, name),
            _ => value,
        }
    }

    pub(super) fn mark_stored(&mut self, variable: ir::Variable, value: Value) -> Value {
        let Some(&name) = self.marks.as_ref().and_then(|marks| marks.colors.get(&variable)) else { return value };
        let is_finite = self.builder.as_constant(value).is_some_and(|word| f32::from_bits(word).is_finite());
        if is_finite || self.builder.type_of(value) != ir::Type::Float {
            return value;
        }
        self.mark(value, Hazard::Color, name)
    }

    /// For an index among the `count` parts of `base`.
    pub(super) fn mark_index(&mut self, base: Id<Expression>, index: Value, count: u32) -> Value {
        if self.marks.is_none() {
            return index;
        }
        let count = self.builder.constant(ir::Type::Int, count);
        let is_in_range = self.builder.op(Op::UnsignedLess, &[index, count]);
        let marked = self.mark(index, Hazard::Index, self.root_name(base));
        self.builder.select(is_in_range, index, marked)
    }

    pub(super) fn mark_coordinates(&mut self, coordinates: &mut [Value]) {
        if let Some(first) = coordinates.first_mut() {
            *first = self.mark(*first, Hazard::Lookup, "");
        }
    }

    /// The operand of a derivative with its marks, or `None` if there is nothing to mark.
    pub(super) fn mark_derivative(&mut self, operation: Operation, operands: &[Operand]) -> Option<Operand> {
        let (Some(_), Operation::BuiltIn(function)) = (&self.marks, operation) else { return None };
        let is_derivative = matches!(function.name, "dFdx" | "dFdy" | "fwidth");
        let Operand { ty, values } = operands.first().filter(|_| is_derivative)?;
        let mut mark = |value: Value| match self.builder.as_constant(value) {
            Some(_) => value,
            None => self.mark(value, Hazard::Derivative, function.name),
        };
        Some(Operand { ty: *ty, values: values.iter().map(|&value| mark(value)).collect() })
    }

    /// The name of the variable that an expression is a part of. It is empty if there is none.
    fn root_name(&self, mut id: Id<Expression>) -> &'a str {
        let unit = self.frame.unit;
        while let ExpressionKind::Part { base, .. }
        | ExpressionKind::Index { base, .. }
        | ExpressionKind::Swizzle { base, .. } = unit.expressions[id].kind
        {
            id = base;
        }
        unit.expressions[id].kind.variable().map_or("", |variable| &unit.names[unit.variables[variable].name])
    }
}
