//! Types as they are written: names, structures and array sizes (sections 4.1.8 and 4.1.9).

use super::Checker;
use super::built_in::Expected;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::bounds::{MAX_COMPONENTS, MAX_STRUCT_NESTING};
use crate::language::feature;
use crate::log::error;
use crate::names::{Set, Symbol};
use crate::source::Position;
use crate::syntax::tree::{Brackets, Declaration, Name, StructSpecifier, TypeName, TypeSpecifier};
use crate::types::{Element, Length, Precision, Struct, Type};

impl Checker<'_> {
    /// The type that a specifier names or defines, or [`Type::ERROR`].
    pub(super) fn specified_type(&mut self, specifier: TypeSpecifier) -> Type {
        let element = match specifier.name {
            TypeName::Keyword(element) => Some(element),
            TypeName::Identifier(symbol) => self.named_type(Name { symbol, position: specifier.position }),
            TypeName::Struct(id) => self.define_struct(&self.tree.structs[id], specifier.position).map(Element::Struct),
        };
        if let Some(brackets) = specifier.array {
            self.require(feature::ARRAY_TYPE_NAMES, "`[` after the name of a type", brackets.position);
        }
        self.with_brackets(element.map_or(Type::ERROR, Type::single), specifier.array)
    }

    fn named_type(&mut self, name: Name) -> Option<Element> {
        match self.find(name.symbol, Namespace::Values) {
            Some(Entity::Struct(id)) => Some(Element::Struct(id)),
            Some(_) => self.fail(name.position, |this| format!("`{}` is not a type here", this.name(name.symbol))),
            None => self.undeclared(name, Expected::Type),
        }
    }

    /// An array of `element` if there are brackets, or [`Type::ERROR`].
    pub(super) fn with_brackets(&mut self, element: Type, brackets: Option<Brackets>) -> Type {
        brackets.map_or(element, |brackets| self.array_type(element, brackets).unwrap_or(Type::ERROR))
    }

    fn array_type(&mut self, element: Type, brackets: Brackets) -> Option<Type> {
        if element.array.is_some() || element == Type::VOID {
            return self
                .fail(brackets.position, |this| format!("an array cannot hold `{}`", this.unit.type_name(element)));
        }
        let Some(size) = brackets.size else { return Some(Type { array: Some(Length::Implicit), ..element }) };
        let position = self.position(size);
        let sequences = self.sequences;
        let size = self.expression(size)?;
        if self.sequences > sequences {
            self.require(feature::SEQUENCE_IN_ARRAY_SIZE, "`,` in the size of an array", position)?;
        }
        let size = self.integer(size, position, "the size of an array")?;
        let Some(&[length]) = self.constant_words(size) else {
            return self.not_constant(size, "the size of an array", position);
        };
        if length.cast_signed() <= 0 {
            return self
                .fail(position, |_| format!("the size of an array must be at least 1, not {}", length.cast_signed()));
        }
        self.within_size_limit(element.with_length(length), position)
    }

    pub(super) fn within_size_limit(&mut self, ty: Type, position: Position) -> Option<Type> {
        if ty.components(&self.unit.structs) <= MAX_COMPONENTS {
            return Some(ty);
        }
        self.fail(position, |this| {
            format!("`{}` is larger than the limit of {MAX_COMPONENTS} components in one type", this.unit.type_name(ty))
        })
    }

    fn define_struct(&mut self, specifier: &StructSpecifier, position: Position) -> Option<Id<Struct>> {
        let _level = self.enter(position)?;
        let mut fields = Vec::new();
        let mut names = Set::default();
        let mut precisions = Vec::new();
        for member in &specifier.members {
            let precision = self.add_fields(member, &mut fields, &mut names);
            precisions.resize(fields.len(), precision);
        }
        let id = self.add_struct(specifier.name.map(|name| name.symbol), &fields);
        self.unit.structs[id].precisions = precisions;
        if let Some(name) = specifier.name {
            self.declare(name, Entity::Struct(id));
        }
        if self.unit.structs[id].depth > MAX_STRUCT_NESTING {
            let limit = MAX_STRUCT_NESTING;
            self.log
                .fatal(position, format_args!("the nesting of structures is deeper than the limit of {limit} levels"));
            return None;
        }
        if self.unit.structs[id].components > MAX_COMPONENTS {
            let message =
                format_args!("this structure is larger than the limit of {MAX_COMPONENTS} components in one type");
            self.log.fatal(position, message);
            return None;
        }
        Some(id)
    }

    /// Gives their precision.
    fn add_fields(
        &mut self,
        member: &Declaration,
        fields: &mut Vec<(Symbol, Type)>,
        names: &mut Set<Symbol>,
    ) -> Option<Precision> {
        let specifier = member.ty.specifier;
        self.only_precision(&member.ty.qualifiers, "a field of a structure");
        if matches!(specifier.name, TypeName::Struct(_)) {
            self.require(feature::EMBEDDED_STRUCTS, "a structure defined inside another", specifier.position);
        }
        let (base, precision) = self.type_and_precision(&member.ty);
        for declarator in &member.declarators {
            let Name { symbol, position } = declarator.name;
            let ty = self.with_brackets(base, declarator.array);
            self.check_name(declarator.name);
            let fault = if !names.insert(symbol) {
                "is already declared in this structure"
            } else if ty == Type::VOID {
                "cannot be `void`"
            } else if ty.is_implicitly_sized() {
                "needs a size"
            } else if declarator.initializer.is_some() {
                "cannot have an initializer"
            } else {
                fields.push((symbol, ty));
                continue;
            };
            error!(self.log, position, "the field `{}` {fault}", &self.unit.names[symbol]);
            fields.push((symbol, Type::ERROR));
        }
        precision
    }

    pub(super) fn add_struct(&mut self, name: Option<Symbol>, fields: &[(Symbol, Type)]) -> Id<Struct> {
        let id = self.unit.structs.add(Struct::new(name, fields, &self.unit.structs));
        self.fields.extend(self.unit.structs[id].fields.iter().map(|&field| ((id, field.name), field)));
        id
    }
}
