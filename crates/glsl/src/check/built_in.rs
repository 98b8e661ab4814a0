//! Built-in variables and structures, which join a unit when it first mentions them, and names that mean nothing.

use super::Checker;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::language::variables::{self, ArraySize, BuiltInStruct, BuiltInVariable, Meaning, Shape};
use crate::language::{functions, keywords, lookups};
use crate::names::Symbol;
use crate::syntax::tree::Name;
use crate::types::{Element, Length, Struct, Type};
use crate::unit::{Initializer, Storage, Variable};
use crate::{Scalar, Stage};

/// What a name was expected to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Variable,
    Type,
    Function,
}

impl Checker<'_> {
    /// What a name refers to here, whether the shader's own or a built-in variable or structure.
    pub(super) fn find(&mut self, name: Symbol, namespace: Namespace) -> Option<Entity> {
        let known = self.scopes.find(name, namespace).or_else(|| self.built_ins.get(&name).copied());
        if known.is_some() || !self.name(name).starts_with("gl_") {
            return known;
        }
        if let Some((structure, availability)) = variables::struct_named(self.name(name)) {
            return self.language.has(availability).then(|| Entity::Struct(self.built_in_struct(structure)));
        }
        let entity = if self.name(name) == "gl_in" && self.language.stage == Stage::Geometry {
            Entity::Instance(self.built_in_inputs(name))
        } else {
            let built_in =
                variables::named(self.name(name)).find(|variable| self.language.has(variable.availability))?;
            if self.has_own_per_vertex && built_in.is_per_vertex() {
                return None;
            }
            Entity::Variable(self.built_in_variable(name, built_in))
        };
        self.built_ins.insert(name, entity);
        Some(entity)
    }

    /// The built-in variable of this name, if the shader has mentioned it.
    pub(super) fn built_in_in_use(&self, name: Symbol) -> Option<Id<Variable>> {
        match self.built_ins.get(&name)? {
            &Entity::Variable(id) => Some(id),
            _ => None,
        }
    }

    fn built_in_struct(&mut self, structure: &BuiltInStruct) -> Id<Struct> {
        let name = self.unit.names.intern(structure.name);
        if let Some(&Entity::Struct(id)) = self.built_ins.get(&name) {
            return id;
        }
        let fields = structure.fields.iter();
        let fields: Vec<_> = fields
            .map(|field| (self.unit.names.intern(field.name), Type::vector(Scalar::Float, field.floats)))
            .collect();
        let id = self.add_struct(Some(name), &fields);
        self.built_ins.insert(name, Entity::Struct(id));
        id
    }

    pub(super) fn built_in_variable(&mut self, name: Symbol, built_in: &'static BuiltInVariable) -> Id<Variable> {
        let limits = &self.language.offered.limits;
        let element = match built_in.shape {
            Shape::Numeric(numeric) => Element::Numeric(numeric),
            Shape::Struct(structure) => Element::Struct(self.built_in_struct(structure)),
        };
        let array = built_in.array.map(|size| match size {
            ArraySize::Exactly(length) => Length::Explicit(length(limits).max(1)),
            ArraySize::AtMost(_) => Length::Implicit,
        });
        let mut variable = Variable { built_in: Some(built_in), ..Variable::new(name, Type { element, array }) };
        variable.storage = match built_in.meaning {
            Meaning::Constant(value) => {
                variable.is_const = true;
                variable.initializer = Some(Initializer::Constant(self.store_constant(&[value(limits)])));
                Storage::Constant
            }
            Meaning::Input(_) => Storage::Input,
            Meaning::Output(_) => Storage::Output,
            Meaning::State(_) => Storage::Uniform,
        };
        self.unit.variables.add(variable)
    }

    /// The greatest length of a built-in array whose length a shader chooses.
    pub(super) fn greatest_length(&self, variable: Id<Variable>) -> Option<u32> {
        match self.unit.variables[variable].built_in?.array? {
            ArraySize::AtMost(length) => Some(length(&self.language.offered.limits)),
            ArraySize::Exactly(_) => None,
        }
    }

    /// Reports a name that means nothing here, with the directive that would give it a meaning.
    #[cold]
    pub(super) fn undeclared<T>(&mut self, name: Name, expected: Expected) -> Option<T> {
        let text = self.name(name.symbol);
        let mut elsewhere: Vec<_> = variables::named(text).map(|variable| variable.availability).collect();
        elsewhere.extend(
            variables::struct_named(text)
                .map(|(_, availability)| availability)
                .into_iter()
                .chain(keywords::availability(text)),
        );
        if expected == Expected::Function {
            elsewhere.extend(functions::named(text).map(|function| function.availability));
            elsewhere.extend(lookups::named(text, None).iter().map(|function| function.availability));
        }
        if self.tree.unparsed_names.contains(&name.symbol) {
            return None;
        }
        let kind = match expected {
            Expected::Variable => "variable",
            Expected::Type => "type",
            Expected::Function => "function",
        };
        self.fail(name.position, |this| match this.name(name.symbol) {
            text if elsewhere.is_empty() => format!("the {kind} `{text}` is not declared"),
            text if elsewhere.iter().any(|&availability| this.language.has(availability)) => {
                match text.starts_with("gl_") {
                    true => format!("`{text}` is not in this shader's `gl_PerVertex`"),
                    false => format!("the {kind} `{text}` is not declared"),
                }
            }
            text => format!("`{text}` {}", this.language.explain(elsewhere)),
        })
    }
}
