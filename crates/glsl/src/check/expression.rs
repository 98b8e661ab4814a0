//! Expressions that name a value or a part of one (sections 5.5 to 5.7), and the way into all others.

use super::Checker;
use super::built_in::Expected;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::language::feature;
use crate::names::Symbol;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, ExpressionKind as Syntax, Name};
use crate::types::{Element, Length, Type};
use crate::unit::{Constant, Expression, ExpressionKind, Initializer, Variable};
use crate::{Numeric, Scalar};

const SWIZZLE_SETS: [&[u8; 4]; 3] = [b"xyzw", b"rgba", b"stpq"];

impl Checker<'_> {
    pub(super) fn expression(&mut self, id: Id<syntax::Expression>) -> Option<Id<Expression>> {
        let syntax::Expression { ref kind, position } = self.tree.expressions[id];
        let _level = self.enter(position)?;
        match *kind {
            Syntax::Name(symbol) => self.named_value(Name { symbol, position }),
            Syntax::Int(value) => Some(self.add_constant(&[value.cast_unsigned()], Type::INT)),
            Syntax::Uint(value) => Some(self.add_constant(&[value], Type::UINT)),
            Syntax::Float(value) => Some(self.add_constant(&[value.to_bits()], Type::FLOAT)),
            Syntax::Bool(value) => Some(self.add_constant(&[if value { ir::TRUE } else { 0 }], Type::BOOL)),
            Syntax::Unary(operator, operand) => {
                let operand = self.expression(operand)?;
                self.unary(operator, operand, position)
            }
            Syntax::Step { operator, is_postfix, target } => {
                let target = self.expression(target)?;
                self.step(operator, target, is_postfix, position)
            }
            Syntax::Binary(..) => self.binary_chain(id),
            Syntax::Assign { operator, target, value } => {
                let (target, value) = self.expression(target).zip(self.expression(value))?;
                self.assignment(operator, target, value, position)
            }
            Syntax::Conditional { condition, then, otherwise } => {
                let condition = self.condition(condition);
                let (then, otherwise) = self.expression(then).zip(self.expression(otherwise))?;
                self.conditional(condition?, then, otherwise, position)
            }
            Syntax::Index(base, index) => {
                let (base, index) = self.expression(base).zip(self.expression(index))?;
                self.index(base, index, position)
            }
            Syntax::Select(base, symbol) => {
                if let Some(instance) = self.instance(base) {
                    return self.member(instance, Name { symbol, position });
                }
                let base = self.expression(base)?;
                self.select(base, Name { symbol, position })
            }
            Syntax::Method(base, symbol) => {
                if let Some(instance) = self.instance(base) {
                    return self.instance_method(instance, symbol, position);
                }
                let base = self.expression(base)?;
                self.method(base, symbol, position)
            }
            Syntax::Call(ref call) => self.call(call),
        }
    }

    #[inline(never)]
    pub(super) fn named_value(&mut self, name: Name) -> Option<Id<Expression>> {
        match self.find(name.symbol, Namespace::Values) {
            Some(Entity::Variable(id)) => {
                let value = self.variable(id)?;
                self.unit.expressions[value].line = self.line(name.position);
                Some(value)
            }
            Some(_) => self.fail(name.position, |this| format!("`{}` is not a variable", this.name(name.symbol))),
            None => self.undeclared(name, Expected::Variable),
        }
    }

    pub(super) fn variable(&mut self, id: Id<Variable>) -> Option<Id<Expression>> {
        let variable = &mut self.unit.variables[id];
        variable.usage.is_used = true;
        variable.usage.whole_uses += 1;
        let ty = variable.ty;
        let kind = match variable.initializer {
            Some(Initializer::Constant(constant)) if variable.is_const => ExpressionKind::Constant(constant),
            _ => ExpressionKind::Variable(id),
        };
        (!ty.is_error()).then(|| self.add_expression(kind, ty))
    }

    /// The variable that an expression is, or is a part of.
    fn root_variable(&self, mut expression: Id<Expression>) -> Option<Id<Variable>> {
        loop {
            match self.unit.expressions[expression].kind {
                ExpressionKind::Variable(id) | ExpressionKind::Member { variable: id, .. } => return Some(id),
                ExpressionKind::Part { base, .. }
                | ExpressionKind::Index { base, .. }
                | ExpressionKind::Swizzle { base, .. } => {
                    expression = base;
                }
                _ => return None,
            }
        }
    }

    fn part(&mut self, base: Id<Expression>, offset: u32, ty: Type) -> Id<Expression> {
        let kind = match self.as_constant(base) {
            Some(Constant(start)) => ExpressionKind::Constant(Constant(start + offset)),
            None => ExpressionKind::Part { base, offset },
        };
        self.add_expression(kind, ty)
    }

    #[inline(never)]
    fn index(&mut self, base: Id<Expression>, index: Id<Expression>, position: Position) -> Option<Id<Expression>> {
        let whole = self.type_of(base);
        let (ty, length) = match (whole.array, whole.numeric()) {
            (Some(length), _) => (whole.without_array(), length),
            (_, Some(shape)) if shape.is_matrix() => {
                (Type::vector(Scalar::Float, shape.rows), Length::Explicit(shape.columns.into()))
            }
            (_, Some(shape)) if shape.is_vector() => {
                (Type::vector(shape.scalar, 1), Length::Explicit(shape.rows.into()))
            }
            _ => return self.fail(position, |this| format!("`{}` cannot be indexed", this.unit.type_name(whole))),
        };
        let index = self.integer(index, position, "the index")?;
        if let Some(&[word]) = self.constant_words(index) {
            let index = self.constant_index(base, word.cast_signed(), length, position)?;
            return Some(self.part(base, index * ty.components(&self.unit.structs), ty));
        }
        let Length::Explicit(count) = length else { return self.needs_size_for_index(position) };
        if ty.sampler().is_some() {
            let what = "an index of samplers that is not a constant expression";
            self.require(feature::COMPUTED_SAMPLER_INDICES, what, position)?;
        }
        if let Some(id) = self.root_variable(base) {
            self.unit.variables[id].usage.is_indexed = true;
        }
        Some(self.add_expression(ExpressionKind::Index { base, index, count }, ty))
    }

    pub(super) fn needs_size_for_index<T>(&mut self, position: Position) -> Option<T> {
        self.fail(position, |_| "an array needs a size before it has an index that is not constant".to_owned())
    }

    /// Checks that a value is a signed or unsigned scalar.
    pub(super) fn integer(&mut self, value: Id<Expression>, position: Position, what: &str) -> Option<Id<Expression>> {
        if self.type_of(value) == Type::UINT { Some(value) } else { self.converted(value, Type::INT, position, what) }
    }

    /// Checks a constant index, and notes how much of an array is used.
    fn constant_index(&mut self, base: Id<Expression>, index: i32, length: Length, position: Position) -> Option<u32> {
        let whole = self.type_of(base);
        let variable = self.unit.expressions[base].kind.variable().filter(|_| whole.array.is_some());
        let limit = match length {
            Length::Explicit(length) => Some(length),
            Length::Implicit => variable.and_then(|id| self.greatest_length(id)),
        };
        let Some(index) = u32::try_from(index).ok().filter(|&index| limit.is_none_or(|limit| index < limit)) else {
            let whole = limit.filter(|_| whole.array.is_some()).map_or(whole, |limit| whole.with_length(limit));
            return self
                .fail(position, |this| format!("the index {index} is outside `{}`", this.unit.type_name(whole)));
        };
        match variable {
            Some(id) => {
                self.within_size_limit(whole.with_length(index + 1), position)?;
                let usage = &mut self.unit.variables[id].usage;
                usage.elements = usage.elements.max(index + 1);
                usage.whole_uses -= 1;
            }
            None => self.whole_value(base, position)?,
        }
        Some(index)
    }

    /// Checks that an expression can be used as a whole, as an array without a size cannot.
    pub(super) fn whole_value(&mut self, expression: Id<Expression>, position: Position) -> Option<()> {
        if self.type_of(expression).is_implicitly_sized() {
            return self.fail(position, |_| "an array needs a size before it is used as a whole".to_owned());
        }
        Some(())
    }

    #[inline(never)]
    fn select(&mut self, base: Id<Expression>, name: Name) -> Option<Id<Expression>> {
        let whole = self.type_of(base);
        match whole {
            Type { element: Element::Numeric(shape), array: None } if shape.is_vector() => {
                return self.swizzle(base, shape, name);
            }
            Type { element: Element::Struct(id), array: None } => {
                if let Some(&field) = self.fields.get(&(id, name.symbol)) {
                    return (!field.ty.is_error()).then(|| self.part(base, field.offset, field.ty));
                }
            }
            _ => {}
        }
        self.fail(name.position, |this| {
            format!("`{}` has no field `{}`", this.unit.type_name(whole), this.name(name.symbol))
        })
    }

    fn swizzle(&mut self, base: Id<Expression>, shape: Numeric, name: Name) -> Option<Id<Expression>> {
        let letters = self.name(name.symbol).as_bytes();
        let in_set = |set: &&[u8; 4]| {
            let mut components = [0; 4];
            for (component, letter) in components.iter_mut().zip(letters) {
                *component = set[..shape.rows.into()].iter().position(|known| known == letter)? as u8;
            }
            Some(components)
        };
        let count = letters.len();
        let Some(components) = SWIZZLE_SETS.iter().find_map(in_set).filter(|_| count <= 4) else {
            let [first, second, third] = SWIZZLE_SETS.map(|set| String::from_utf8_lossy(&set[..shape.rows.into()]));
            return self.fail(name.position, |this| {
                let name = this.name(name.symbol);
                format!("`{shape}` has no `{name}`: a swizzle takes up to four letters of `{first}`, `{second}` or `{third}`")
            });
        };
        let ty = Type::vector(shape.scalar, count as u8);
        if let Some(words) = self.constant_words(base) {
            let words = components.map(|component| words[usize::from(component)]);
            return Some(self.add_constant(&words[..count], ty));
        }
        Some(self.add_expression(ExpressionKind::Swizzle { base, components }, ty))
    }

    #[inline(never)]
    fn method(&mut self, base: Id<Expression>, name: Symbol, position: Position) -> Option<Id<Expression>> {
        let ty = self.type_of(base);
        if self.name(name) != "length" || ty.array.is_none() {
            return self
                .fail(position, |this| format!("`{}` has no method `{}`", this.unit.type_name(ty), this.name(name)));
        }
        self.require(feature::ARRAY_VALUES, "the method `length`", position)?;
        self.whole_value(base, position)?;
        Some(self.add_constant(&[ty.length()?], Type::INT))
    }
}
