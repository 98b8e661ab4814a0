//! Calls, and the choice among overloads (section 6.1).

use arrayvec::ArrayVec;

use super::Checker;
use super::built_in::Expected;
use super::operator::promoted;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::language::functions::{self, BuiltInFunction, Meaning};
use crate::operations::Operation;
use crate::source::Position;
use crate::syntax::tree::{BinaryOperator, Call, Name, TypeName};
use crate::types::Type;
use crate::unit::{Direction, Expression, ExpressionKind, Function};

/// The most overloads that a message lists.
const LISTED_OVERLOADS: usize = 8;

#[derive(Clone, Copy)]
enum Overload {
    Own(Id<Function>),
    BuiltIn(&'static BuiltInFunction, (u8, u8)),
}

/// How well arguments suit an overload, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    None,
    Converted,
    Exact,
}

fn fit(arguments: &[Type], parameters: impl ExactSizeIterator<Item = (Type, Direction)>) -> Fit {
    if arguments.len() != parameters.len() {
        return Fit::None;
    }
    let mut worst = Fit::Exact;
    for (&argument, (parameter, direction)) in arguments.iter().zip(parameters) {
        match direction {
            _ if argument == parameter || parameter.is_error() => {}
            Direction::In if promoted(argument) == Some(parameter) => worst = Fit::Converted,
            Direction::Out if promoted(parameter) == Some(argument) => worst = Fit::Converted,
            _ => return Fit::None,
        }
    }
    worst
}

/// The overloads of a built-in function, each with how well it fits.
fn built_in_fits(function: &'static BuiltInFunction, arguments: &[Type]) -> impl Iterator<Item = (Overload, Fit)> {
    function.sizes().map(move |sizes| {
        let parameters = function.parameters.iter().map(|pattern| (pattern.with_sizes(sizes), Direction::In));
        (Overload::BuiltIn(function, sizes), fit(arguments, parameters))
    })
}

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn call(&mut self, call: &Call) -> Option<Id<Expression>> {
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for &argument in &call.arguments {
            arguments.extend(self.expression(argument));
        }
        if arguments.len() < call.arguments.len() {
            return None;
        }
        let position = call.callee.position;
        if let (TypeName::Identifier(symbol), None) = (call.callee.name, call.callee.array) {
            let name = Name { symbol, position };
            match self.find(symbol, Namespace::Callables) {
                Some(Entity::Struct(_)) => {}
                Some(Entity::Variable(_)) => {
                    return self
                        .fail(position, |this| format!("`{}` is a variable here, not a function", this.name(symbol)));
                }
                found => return self.function_call(name, found.is_some(), arguments),
            }
        }
        let ty = self.specified_type(call.callee);
        self.constructor(ty, &mut arguments, position)
    }

    #[inline(never)]
    fn function_call(
        &mut self,
        name: Name,
        is_declared: bool,
        arguments: Vec<Id<Expression>>,
    ) -> Option<Id<Expression>> {
        let types: Vec<Type> = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        match self.best_overloads(name, is_declared, &types)[..] {
            [Overload::Own(id)] => self.own_call(id, arguments, name.position),
            [Overload::BuiltIn(function, sizes)] => self.built_in_call(function, sizes, arguments, name.position),
            [] => self.no_overload(name, is_declared, &types),
            _ => self.fail(name.position, |this| {
                let call = this.unit.signature(name.symbol, types.iter().copied());
                format!("the call `{call}` is ambiguous: its arguments can be converted for several functions")
            }),
        }
    }

    fn own_overloads(&self, name: Name, is_declared: bool) -> &[Id<Function>] {
        self.overloads.get(&name.symbol).filter(|_| is_declared).map_or(&[], Vec::as_slice)
    }

    /// The built-in functions that a name stands for here, in any version and stage. A function that the shader
    /// declares hides them all (section 4.2).
    fn built_in_overloads(&self, name: Name, is_declared: bool) -> impl Iterator<Item = &'static BuiltInFunction> {
        (!is_declared).then(|| functions::named(self.name(name.symbol))).into_iter().flatten()
    }

    /// The first overload that fits exactly, or else up to two that fit after conversions.
    fn best_overloads(&self, name: Name, is_declared: bool, types: &[Type]) -> ArrayVec<Overload, 2> {
        let own = self.own_overloads(name, is_declared).iter().map(|&id| {
            let parameters = self.unit.functions[id].parameters.iter();
            (Overload::Own(id), fit(types, parameters.map(|parameter| (parameter.ty, parameter.direction))))
        });
        let available =
            self.built_in_overloads(name, is_declared).filter(|function| self.language.has(function.availability));
        let mut best = ArrayVec::new();
        for (overload, fit) in own.chain(available.flat_map(|function| built_in_fits(function, types))) {
            match fit {
                Fit::Exact => return ArrayVec::from_iter([overload]),
                Fit::Converted if !best.is_full() => best.push(overload),
                Fit::Converted | Fit::None => {}
            }
        }
        best
    }

    #[cold]
    fn no_overload<T>(&mut self, name: Name, is_declared: bool, types: &[Type]) -> Option<T> {
        let (available, elsewhere): (Vec<_>, Vec<_>) =
            self.built_in_overloads(name, is_declared).partition(|function| self.language.has(function.availability));
        if !is_declared && available.is_empty() {
            return self.undeclared(name, Expected::Function);
        }
        if is_declared && self.tree.unparsed_names.contains(&name.symbol) {
            return None;
        }
        self.fail(name.position, |this| {
            let call = this.unit.signature(name.symbol, types.iter().copied());
            let fits =
                |function: &&'static BuiltInFunction| built_in_fits(function, types).any(|(_, fit)| fit > Fit::None);
            let fitting: Vec<_> = elsewhere.into_iter().filter(fits).map(|function| function.availability).collect();
            if !fitting.is_empty() {
                return format!("`{call}` {}", this.language.explain(fitting));
            }
            let own = this.own_overloads(name, is_declared).iter();
            let own = own.map(|&id| this.unit.function_signature(&this.unit.functions[id]));
            let listed = own.chain(available.iter().map(|function| function.to_string())).take(LISTED_OVERLOADS);
            let hides =
                is_declared && available.is_empty() && functions::named(this.name(name.symbol)).next().is_some();
            let note = if hides { "; the shader's own functions hide the built-in ones of that name" } else { "" };
            format!("there is no function `{call}`, only `{}`{note}", listed.collect::<Vec<_>>().join("`, `"))
        })
    }

    fn own_call(
        &mut self,
        id: Id<Function>,
        mut arguments: Vec<Id<Expression>>,
        position: Position,
    ) -> Option<Id<Expression>> {
        for (index, argument) in arguments.iter_mut().enumerate() {
            let parameter = self.unit.functions[id].parameters[index];
            let ty = self.type_of(*argument);
            if parameter.direction == Direction::In || parameter.ty.is_error() {
                *argument = self.converted(*argument, parameter.ty, position, "the argument")?;
                continue;
            }
            self.write_to(*argument, position)?;
            if ty != parameter.ty {
                self.require_conversion(parameter.ty, ty, position)?;
            }
        }
        self.current.body.calls.push(id);
        let result = self.unit.functions[id].result;
        (!result.is_error()).then(|| self.add_expression(ExpressionKind::Call(id, arguments.into()), result))
    }

    fn built_in_call(
        &mut self,
        function: &'static BuiltInFunction,
        sizes: (u8, u8),
        mut arguments: Vec<Id<Expression>>,
        position: Position,
    ) -> Option<Id<Expression>> {
        self.language.note_use(function.availability, function.name, position, self.log);
        if matches!(function.meaning, Meaning::FixedTransform) {
            let [matrix, vertex] = ["gl_ModelViewProjectionMatrix", "gl_Vertex"].map(|name| {
                let symbol = self.unit.names.intern(name);
                self.named_value(Name { symbol, position })
            });
            return self.binary(BinaryOperator::Multiply, matrix?, vertex?, position);
        }
        for (argument, pattern) in arguments.iter_mut().zip(function.parameters) {
            *argument = self.converted(*argument, pattern.with_sizes(sizes), position, "the argument")?;
        }
        self.add_operation(Operation::BuiltIn(function), &arguments, function.result.with_sizes(sizes), position)
    }
}
