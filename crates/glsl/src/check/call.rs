//! Calls, and the choice among overloads (section 6.1).

use arrayvec::ArrayVec;

use super::Checker;
use super::built_in::Expected;
use super::operator::promoted;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::language::functions::{self, BuiltInFunction, Meaning};
use crate::language::lookups::{self, LookupFunction};
use crate::language::{Availability, feature};
use crate::log::error;
use crate::operations::Operation;
use crate::source::Position;
use crate::syntax::tree::{BinaryOperator, Call, Name, TypeName};
use crate::types::Type;
use crate::unit::{Direction, Expression, ExpressionKind, Function, Parameter};

/// The most overloads that a message lists.
const LISTED_OVERLOADS: usize = 8;

enum Overload {
    Own(Id<Function>),
    BuiltIn(&'static BuiltInFunction, (u8, u8)),
    Lookup(LookupFunction),
}

/// One line of the specification's list of functions.
enum BuiltIn {
    Function(&'static BuiltInFunction),
    Lookup(LookupFunction),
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

impl BuiltIn {
    /// Those of a name in all versions and stages, as far as the arguments can be meant for them.
    fn named(name: &str, arguments: &[Type]) -> Vec<Self> {
        let lookups = lookups::named(name, arguments.first().and_then(|ty| ty.sampler()));
        functions::named(name).map(Self::Function).chain(lookups.into_iter().map(Self::Lookup)).collect()
    }

    fn availability(&self) -> Availability {
        match self {
            Self::Function(function) => function.availability,
            Self::Lookup(function) => function.availability,
        }
    }

    /// The overload that fits best. No two of one line can both fit.
    fn fitting(&self, arguments: &[Type]) -> Option<(Overload, Fit)> {
        let is_fitting = |(_, fit): &(Overload, Fit)| *fit > Fit::None;
        match self {
            Self::Function(function) => {
                let mut overloads = function.sizes().map(|sizes| {
                    let parameters =
                        function.parameters.iter().map(|pattern| (pattern.with_sizes(sizes), Direction::In));
                    (Overload::BuiltIn(function, sizes), fit(arguments, parameters))
                });
                overloads.find(is_fitting)
            }
            Self::Lookup(function) => {
                let fit = fit(arguments, function.parameters.iter().map(|&ty| (ty, Direction::In)));
                Some((Overload::Lookup(function.clone()), fit)).filter(is_fitting)
            }
        }
    }

    fn describe(&self, name: &str) -> String {
        match self {
            Self::Function(function) => function.to_string(),
            Self::Lookup(function) => function.display(name).to_string(),
        }
    }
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
                Some(Entity::Variable(_) | Entity::Instance(_)) => {
                    return self
                        .fail(position, |this| format!("`{}` is a variable here, not a function", this.name(symbol)));
                }
                found => return self.function_call(name, matches!(found, Some(Entity::Functions)), arguments),
            }
        }
        let ty = self.specified_type(call.callee);
        if ty.array.is_some() {
            self.require(feature::ARRAYS_IN_VALUES, "a constructor of an array", position);
        }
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
            [Overload::Lookup(ref function)] => self.lookup(function, arguments, name),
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

    /// The built-in functions that a name stands for here, in any version and stage. In the first versions, a function
    /// that the shader declares hides them all (section 4.2 of 1.20).
    fn built_in_overloads(&self, name: Name, is_declared: bool, types: &[Type]) -> Vec<BuiltIn> {
        if is_declared && self.language.has(feature::FUNCTIONS_HIDE_BUILT_INS) {
            return Vec::new();
        }
        BuiltIn::named(self.name(name.symbol), types)
    }

    /// The first overload that fits exactly, or else up to two that fit after conversions. The shader's own come first.
    fn best_overloads(&self, name: Name, is_declared: bool, types: &[Type]) -> ArrayVec<Overload, 2> {
        let mut best = ArrayVec::new();
        for &id in self.own_overloads(name, is_declared) {
            let parameters = self.unit.functions[id].parameters.iter();
            match fit(types, parameters.map(|parameter| (parameter.ty, parameter.direction))) {
                Fit::Exact => return ArrayVec::from_iter([Overload::Own(id)]),
                Fit::Converted if !best.is_full() => best.push(Overload::Own(id)),
                Fit::Converted | Fit::None => {}
            }
        }
        let has_own = !best.is_empty();
        let built_ins = self.built_in_overloads(name, is_declared, types);
        let available = built_ins.iter().filter(|function| self.language.has(function.availability()));
        for (overload, fit) in available.filter_map(|function| function.fitting(types)) {
            match fit {
                Fit::Exact => return ArrayVec::from_iter([overload]),
                Fit::Converted if !has_own && !best.is_full() => best.push(overload),
                Fit::Converted | Fit::None => {}
            }
        }
        best
    }

    /// GLSL ES limits what a shader may declare under the name of a built-in function.
    pub(super) fn check_against_built_ins(&mut self, name: Name, parameters: &[Parameter]) {
        if self.language.has(feature::REPLACING_BUILT_INS) {
            return;
        }
        let text = &self.unit.names[name.symbol];
        let types: Vec<Type> = parameters.iter().map(|parameter| parameter.ty).collect();
        let may_overload = self.language.has(feature::OVERLOADING_BUILT_INS);
        let clashes = |function: &BuiltIn| {
            self.language.has(function.availability())
                && (!may_overload || matches!(function.fitting(&types), Some((_, Fit::Exact))))
        };
        if BuiltIn::named(text, &types).iter().any(clashes) {
            error!(self.log, name.position, "`{text}` is a built-in function, and cannot be declared like this");
        }
    }

    #[cold]
    fn no_overload<T>(&mut self, name: Name, is_declared: bool, types: &[Type]) -> Option<T> {
        let built_ins = self.built_in_overloads(name, is_declared, types);
        let (available, elsewhere): (Vec<_>, Vec<_>) =
            built_ins.iter().partition(|function| self.language.has(function.availability()));
        if !is_declared && available.is_empty() {
            return self.undeclared(name, Expected::Function);
        }
        if is_declared && self.tree.unparsed_names.contains(&name.symbol) {
            return None;
        }
        self.fail(name.position, |this| {
            let text = this.name(name.symbol);
            let call = this.unit.signature(name.symbol, types.iter().copied());
            let fitting = elsewhere.into_iter().filter(|function| function.fitting(types).is_some());
            let fitting: Vec<_> = fitting.map(BuiltIn::availability).collect();
            if !fitting.is_empty() {
                return format!("`{call}` {}", this.language.explain(fitting));
            }
            let own = this.own_overloads(name, is_declared).iter();
            let own = own.map(|&id| this.unit.function_signature(&this.unit.functions[id]));
            let listed = own.chain(available.iter().map(|function| function.describe(text))).take(LISTED_OVERLOADS);
            let hides = built_ins.is_empty() && !BuiltIn::named(text, types).is_empty();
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
        let result = function.result.with_sizes(sizes);
        let kind = match function.meaning {
            Meaning::EmitVertex => ExpressionKind::EmitVertex,
            Meaning::EndPrimitive => ExpressionKind::EndPrimitive,
            Meaning::Split => {
                self.write_to(arguments[1], position)?;
                ExpressionKind::Split { value: arguments[0], whole: arguments[1] }
            }
            _ => return self.add_operation(Operation::BuiltIn(function), &arguments, result, position),
        };
        Some(self.add_expression(kind, result))
    }
}
