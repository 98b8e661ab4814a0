//! The declarations of variables (sections 4.1 to 4.3).

use super::Checker;
use super::qualifier::Qualifiers;
use super::scope::{Entity, Namespace};
use crate::arena::Id;
use crate::language::feature;
use crate::log::{error, warning};
use crate::source::Position;
use crate::syntax::tree::{self as syntax, Declaration, Declarator, Name, TypeName};
use crate::types::{Element, Type};
use crate::unit::{Block, Expression, Initializer, Statement, Storage, Variable};
use crate::{Scalar, Stage};

impl Checker<'_> {
    /// Declares the variables, and adds what must run for that to `block`. Gives the last of them.
    #[inline(never)]
    pub(super) fn declaration(&mut self, declaration: &Declaration, block: &mut Block) -> Option<Id<Variable>> {
        let specifier = declaration.ty.specifier;
        let qualifiers = self.variable_qualifiers(&declaration.ty.qualifiers);
        let ty = self.specified_type(specifier);
        if declaration.declarators.is_empty() && !matches!(specifier.name, TypeName::Struct(_)) {
            warning!(self.log, specifier.position, "this declares nothing");
        }
        let mut last = None;
        for declarator in &declaration.declarators {
            last = Some(self.declarator(declarator, qualifiers, ty, block));
        }
        last
    }

    fn declarator(
        &mut self,
        declarator: &Declarator,
        qualifiers: Qualifiers,
        base: Type,
        block: &mut Block,
    ) -> Id<Variable> {
        let name = declarator.name;
        let ty = self.with_brackets(base, declarator.array);
        let mut variable = Variable {
            storage: qualifiers.storage,
            is_const: qualifiers.is_const,
            is_centroid: qualifiers.is_centroid,
            is_invariant: qualifiers.is_invariant,
            line: self.source.line_number(name.position).line,
            ..Variable::new(name.symbol, self.storable_type(ty, qualifiers.storage, name).unwrap_or(Type::ERROR))
        };

        // The name is not in scope before the end of its initializer.
        let value = declarator.initializer.and_then(|initializer| self.initializer(&mut variable, initializer));
        if variable.is_const && declarator.initializer.is_none() {
            error!(self.log, name.position, "the constant `{}` needs an initializer", &self.unit.names[name.symbol]);
        }
        let needs_value = variable.is_const || declarator.initializer.is_some() && variable.ty.is_implicitly_sized();
        if needs_value && value.is_none() {
            variable.ty = Type::ERROR;
        }

        let earlier = self.array_to_resize(name, &variable);
        let runs = match variable.storage {
            Storage::Local => !variable.is_const && (earlier.is_none() || value.is_some()),
            _ => matches!(variable.initializer, Some(Initializer::Computed)),
        };
        let id = match earlier {
            Some(earlier) => self.resize_array(earlier, variable, name.position),
            None => self.declare_variable(name, variable),
        };
        if runs {
            block.push(self.add_statement(Statement::Declare(id, value)));
        }
        id
    }

    /// Checks that a variable of this storage may have this type.
    fn storable_type(&mut self, ty: Type, storage: Storage, name: Name) -> Option<Type> {
        let is_attribute = storage == Storage::Input && self.language.stage == Stage::Vertex;
        let kind = match storage {
            _ if ty.is_error() => return None,
            _ if ty == Type::VOID => "a variable",
            Storage::Uniform => return Some(ty),
            _ if ty.holds_sampler(&self.unit.structs) => "a variable that is neither a uniform nor a parameter",
            Storage::Local | Storage::Global | Storage::Constant => return Some(ty),
            Storage::Input | Storage::Output => {
                let kind = if is_attribute { "an attribute" } else { "a varying" };
                match ty.element {
                    _ if is_attribute && ty.array.is_some() => kind,
                    Element::Numeric(numeric) if numeric.scalar == Scalar::Float => return Some(ty),
                    Element::Numeric(numeric) if numeric.scalar == Scalar::Int => {
                        let what = format!("{kind} of type `{numeric}`");
                        return self.require(feature::INTEGER_INTERFACES, &what, name.position).map(|()| ty);
                    }
                    _ => kind,
                }
            }
        };
        self.fail(name.position, |this| format!("{kind} cannot have the type `{}`", this.unit.type_name(ty)))
    }

    /// Checks an initializer, and records in `variable` what follows from it.
    fn initializer(&mut self, variable: &mut Variable, initializer: Id<syntax::Expression>) -> Option<Id<Expression>> {
        let position = self.position(initializer);
        let value = self.expression(initializer)?;
        match variable.storage {
            _ if variable.ty.is_error() => return None,
            Storage::Input | Storage::Output => {
                return self.fail(position, |_| "an attribute or varying cannot have an initializer".to_owned());
            }
            Storage::Uniform if variable.ty.holds_sampler(&self.unit.structs) => {
                return self.fail(position, |_| "a sampler cannot have an initializer".to_owned());
            }
            Storage::Uniform => self.require(feature::UNIFORM_INITIALIZERS, "an initializer of a uniform", position)?,
            Storage::Local | Storage::Global | Storage::Constant => {}
        }
        if variable.ty.array.is_some() {
            self.require(feature::ARRAY_VALUES, "an initializer of an array", position)?;
            self.whole_value(value, position)?;
            if let Some(length) = self.type_of(value).length().filter(|_| variable.ty.is_implicitly_sized()) {
                variable.ty = self.within_size_limit(variable.ty.with_length(length), position)?;
            }
        }
        let value = self.converted(value, variable.ty, position, "the initializer")?;
        variable.usage.whole_uses += 1;
        variable.initializer = Some(match self.as_constant(value) {
            Some(constant) => Initializer::Constant(constant),
            None if variable.is_const => return self.not_constant(value, "the initializer of a constant", position),
            None if variable.storage == Storage::Uniform => {
                return self.not_constant(value, "the initializer of a uniform", position);
            }
            None => Initializer::Computed,
        });
        Some(value)
    }

    /// The array with no size that this declaration repeats, if there is one (section 4.1.9).
    fn array_to_resize(&mut self, name: Name, variable: &Variable) -> Option<Id<Variable>> {
        let earlier = match self.name(name.symbol).starts_with("gl_") && self.scopes.is_global() {
            true => self.find(name.symbol, Namespace::Values),
            false => self.scopes.find_here(name.symbol, Namespace::Values),
        };
        let Some(Entity::Variable(id)) = earlier else { return None };
        let earlier = &self.unit.variables[id];
        let is_alike = earlier.ty.element == variable.ty.element && earlier.storage == variable.storage;
        let are_arrays = earlier.ty.is_implicitly_sized() && variable.ty.array.is_some();
        (are_arrays && is_alike && !variable.is_const).then_some(id)
    }

    fn resize_array(&mut self, id: Id<Variable>, variable: Variable, position: Position) -> Id<Variable> {
        let greatest = self.greatest_length(id);
        let earlier = &mut self.unit.variables[id];
        let name = &self.unit.names[variable.name];
        match (variable.ty.length(), greatest) {
            (Some(length), _) if length < earlier.usage.elements => {
                let index = earlier.usage.elements - 1;
                error!(
                    self.log,
                    position, "`{name}` cannot have {length} element(s), since index {index} has been used"
                );
            }
            (Some(length), Some(greatest)) if length > greatest => {
                error!(self.log, position, "`{name}` can have at most {greatest} elements in this context");
            }
            _ => earlier.ty = variable.ty,
        }
        earlier.usage.merge(variable.usage);
        earlier.is_centroid |= variable.is_centroid;
        earlier.is_invariant |= variable.is_invariant;
        earlier.initializer = variable.initializer;
        id
    }
}
