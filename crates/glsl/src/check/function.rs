//! The declarations and definitions of functions (section 6.1).

use super::scope::{Entity, Namespace};
use super::{Checker, Current};
use crate::arena::Id;
use crate::bounds::MAX_OVERLOADS;
use crate::call_graph;
use crate::language::feature;
use crate::log::error;
use crate::syntax::tree::{self as syntax, Name, QualifiedType};
use crate::types::{Precision, Type};
use crate::unit::{Body, Direction, Function, Parameter, Usage, Variable};

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn function(&mut self, function: &syntax::Function) -> Option<()> {
        let name = function.name;
        if !self.scopes.is_global() {
            if function.body.is_some() {
                return self.fail(name.position, |_| "a function cannot be defined inside another".to_owned());
            }
            self.require(feature::LOCAL_PROTOTYPES, "a prototype inside a function", name.position);
        }
        let (result, precision) = self.result_type(&function.result).unwrap_or((Type::ERROR, None));
        let parameters: Vec<Parameter> =
            function.parameters.iter().map(|parameter| self.parameter(parameter)).collect();
        if self.name(name.symbol) == "main" && (result != Type::VOID || !parameters.is_empty()) {
            error!(self.log, name.position, "`main` must be declared as `void main()`");
        }
        self.check_against_built_ins(name, &parameters);
        let id = self.declare_function(name, result, &parameters);
        if let Some((id, precision)) = id.zip(precision)
            && *self.result_precisions.entry(id).or_insert(precision) != precision
        {
            let earlier = &self.unit.functions[id];
            let (signature, line) = (self.unit.function_signature(earlier), earlier.line);
            error!(
                self.log,
                name.position, "`{signature}` is declared with a result of another precision in line {line}"
            );
        }

        let Some(statements) = &function.body else {
            let is_repeated = !self.prototypes.insert(id?);
            if is_repeated {
                self.require(feature::REPEATED_PROTOTYPES, "a second prototype of a function", name.position);
            }
            return Some(());
        };
        let body = self.function_body(function, statements, result, &parameters);
        let id = id?;
        if self.definitions.insert(id, name.position).is_some() {
            return self.fail(name.position, |this| {
                let earlier = &this.unit.functions[id];
                format!("`{}` is already defined in line {}", this.unit.function_signature(earlier), earlier.line)
            });
        }
        self.unit.functions[id].body = Some(body);
        self.unit.functions[id].line = self.source.line_number(name.position).line;
        Some(())
    }

    fn result_type(&mut self, written: &QualifiedType) -> Option<(Type, Option<Precision>)> {
        let position = written.specifier.position;
        self.only_precision(&written.qualifiers, "the result of a function");
        let (ty, precision) = self.type_and_precision(written);
        if ty.is_implicitly_sized() || ty.holds_sampler(&self.unit.structs) {
            return self.fail(position, |this| format!("a function cannot return `{}`", this.unit.type_name(ty)));
        }
        if ty.array.is_some() {
            self.require(feature::ARRAYS_IN_VALUES, "an array as a result", position);
        } else if ty.holds_array(&self.unit.structs) {
            self.require(feature::ARRAYS_IN_VALUES, "a structure with an array as a result", position);
        }
        Some((ty, precision))
    }

    fn parameter(&mut self, written: &syntax::Parameter) -> Parameter {
        let position = written.ty.specifier.position;
        let (direction, is_const) = self.parameter_qualifiers(&written.ty.qualifiers);
        let (base, _) = self.type_and_precision(&written.ty);
        let mut ty = self.with_brackets(base, written.array);
        if ty == Type::VOID || ty.is_implicitly_sized() {
            error!(self.log, position, "a parameter cannot have the type `{}`", self.unit.type_name(ty));
            ty = Type::ERROR;
        } else if direction != Direction::In && ty.holds_sampler(&self.unit.structs) {
            error!(self.log, position, "a parameter that holds a sampler can only be `in`");
        } else if direction != Direction::In && ty.array.is_some() {
            self.require(feature::ARRAY_OUTPUT_PARAMETERS, "an array as an `out` or `inout` parameter", position);
        }
        Parameter { ty, direction, is_const }
    }

    /// Finds the function with these parameter types, or adds it.
    fn declare_function(&mut self, name: Name, result: Type, parameters: &[Parameter]) -> Option<Id<Function>> {
        if !matches!(self.scopes.find_here(name.symbol, Namespace::Callables), Some(Entity::Functions)) {
            self.declare(name, Entity::Functions);
        }
        let wanted: Vec<Type> = parameters.iter().map(|parameter| parameter.ty).collect();
        let overloads = self.overloads.entry(name.symbol).or_default();
        let same = overloads
            .iter()
            .copied()
            .find(|&id| self.unit.functions[id].parameters.iter().map(|parameter| &parameter.ty).eq(&wanted));
        let Some(id) = same else {
            if overloads.len() == MAX_OVERLOADS {
                self.log.fatal(name.position, format_args!("this name passes the limit of {MAX_OVERLOADS} overloads"));
                return None;
            }
            let line = self.source.line_number(name.position).line;
            let function = Function { name: name.symbol, result, parameters: parameters.to_vec(), body: None, line };
            overloads.push(self.unit.functions.add(function));
            return overloads.last().copied();
        };
        let earlier = &self.unit.functions[id];
        let difference = if earlier.result != result {
            "another result type"
        } else if earlier.parameters != parameters {
            "other qualifiers of its parameters"
        } else {
            return Some(id);
        };
        self.fail(name.position, |this| {
            let earlier = &this.unit.functions[id];
            format!(
                "`{}` is declared with {difference} in line {}",
                this.unit.function_signature(earlier),
                earlier.line
            )
        })
    }

    /// In most versions, the parameters and the outermost statements share one scope.
    fn function_body(
        &mut self,
        function: &syntax::Function,
        statements: &[Id<syntax::Statement>],
        result: Type,
        parameters: &[Parameter],
    ) -> Body {
        let outside = std::mem::replace(&mut self.current, Current::new(result));
        self.scopes.open();
        for (written, parameter) in function.parameters.iter().zip(parameters) {
            let usage = Usage { is_written: parameter.direction != Direction::In, whole_uses: 1, ..Usage::default() };
            let symbol = written.name.unwrap_or(function.name).symbol;
            let variable = Variable { is_const: parameter.is_const, usage, ..Variable::new(symbol, parameter.ty) };
            let id = match written.name {
                Some(name) => self.declare_variable(name, variable),
                None => {
                    error!(self.log, written.ty.specifier.position, "a parameter needs a name in a definition");
                    self.unit.variables.add(variable)
                }
            };
            self.current.body.parameters.push(id);
        }
        let has_own_scope = self.language.has(feature::PARAMETER_SCOPE);
        if has_own_scope {
            self.scopes.open();
        }
        let statements = self.statements(statements);
        for _ in 0..=u8::from(has_own_scope) {
            self.scopes.close();
        }
        let inside = std::mem::replace(&mut self.current, outside);
        if !inside.may_return && result != Type::VOID && !result.is_error() {
            let name = &self.unit.names[function.name.symbol];
            let result = self.unit.type_name(result);
            error!(self.log, function.name.position, "`{name}` must return a `{result}`, but has no `return`");
        }
        Body { statements, ..inside.body }
    }

    pub(super) fn check_recursion(&mut self) {
        let callees =
            |function: &Function| function.body.iter().flat_map(|body| &body.calls).map(|id| id.index()).collect();
        let calls: Vec<Vec<usize>> = self.unit.functions.iter().map(|(_, function)| callees(function)).collect();
        if let Err(index) = call_graph::callees_first(&calls)
            && let Some((id, function)) = self.unit.functions.iter().nth(index)
        {
            let signature = self.unit.function_signature(function);
            error!(self.log, self.definitions[&id], "`{signature}` calls itself, but recursion is not allowed");
        }
    }
}
