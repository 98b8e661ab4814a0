//! The declarations of variables (sections 4.1 to 4.3).

use super::Checker;
use super::layout::{Layout, Site};
use super::qualifier::Qualifiers;
use super::scope::{Entity, Namespace};
use crate::Stage;
use crate::arena::Id;
use crate::language::feature;
use crate::log::{error, warning};
use crate::source::Position;
use crate::syntax::tree::{self as syntax, Declaration, Declarator, Name, TypeName};
use crate::types::Type;
use crate::unit::{Block, Expression, Initializer, Statement, Storage, Variable};

/// Whether two types are the same but for their lengths.
pub(super) fn is_same_shape(first: Type, second: Type) -> bool {
    first.element == second.element && first.array.is_some() == second.array.is_some()
}

impl Checker<'_> {
    /// Declares the variables, and adds what must run for that to `block`. Gives the last of them.
    #[inline(never)]
    pub(super) fn declaration(&mut self, declaration: &Declaration, block: &mut Block) -> Option<Id<Variable>> {
        let specifier = declaration.ty.specifier;
        let layout = &declaration.ty.qualifiers.layout;
        let qualifiers = self.variable_qualifiers(&declaration.ty.qualifiers, None);
        let (base, precision) = self.type_and_precision(&declaration.ty);
        if declaration.declarators.is_empty() {
            self.layout(layout, Site::Other, Layout::default());
            if !matches!(specifier.name, TypeName::Struct(_)) {
                warning!(self.log, specifier.position, "this declares nothing");
            }
        }
        let mut last = None;
        for declarator in &declaration.declarators {
            let mut variable = Variable { precision, ..self.declared_variable(declarator, qualifiers, base) };
            self.variable_layout(&mut variable, layout, qualifiers, declarator.name);
            last = Some(self.declarator(declarator, variable, block));
        }
        last
    }

    fn declared_variable(&mut self, declarator: &Declarator, qualifiers: Qualifiers, base: Type) -> Variable {
        let name = declarator.name;
        let mut ty = self.with_brackets(base, declarator.array);
        if qualifiers.storage == Storage::Input && self.language.stage == Stage::Geometry && !ty.is_error() {
            ty.array = Some(self.geometry_input_length(ty.array, name));
        }
        let mut variable = Variable { line: self.line(name.position), ..qualifiers.variable(name.symbol, ty) };
        let lacks_length = declarator.initializer.is_none() && self.check_length(&variable, name).is_none();
        if lacks_length || self.check_storable(&variable, name).is_none() {
            variable.ty = Type::ERROR;
        }
        variable
    }

    fn declarator(&mut self, declarator: &Declarator, mut variable: Variable, block: &mut Block) -> Id<Variable> {
        let name = declarator.name;
        // The name is not in scope before the end of its initializer.
        let value = declarator.initializer.and_then(|initializer| self.initializer(&mut variable, initializer));
        if variable.is_const && declarator.initializer.is_none() {
            error!(self.log, name.position, "the constant `{}` needs an initializer", &self.unit.names[name.symbol]);
        }
        let needs_value = variable.is_const || declarator.initializer.is_some() && variable.ty.is_implicitly_sized();
        if needs_value && value.is_none() {
            variable.ty = Type::ERROR;
        }

        let earlier = self.variable_to_redeclare(name, &variable);
        let runs = match variable.storage {
            Storage::Local => !variable.is_const && (earlier.is_none() || value.is_some()),
            _ => matches!(variable.initializer, Some(Initializer::Computed)),
        };
        let id = match earlier {
            Some(earlier) => self.redeclare(earlier, variable, name.position),
            None => self.declare_variable(name, variable),
        };
        if runs {
            block.push(self.add_statement(Statement::Declare(id, value)));
        }
        id
    }

    /// Checks that a variable of this storage may have its type.
    pub(super) fn check_storable(&mut self, variable: &Variable, name: Name) -> Option<()> {
        let ty = variable.ty;
        let kind = match variable.storage {
            _ if ty.is_error() => return None,
            _ if ty == Type::VOID => "a variable",
            Storage::Uniform => return Some(()),
            _ if ty.holds_sampler(&self.unit.structs) => "a variable that is neither a uniform nor a parameter",
            Storage::Local | Storage::Global | Storage::Constant => return Some(()),
            Storage::Input | Storage::Output => return self.check_interface_type(variable, name.position),
        };
        self.fail(name.position, |this| format!("{kind} cannot have the type `{}`", this.unit.type_name(ty)))
    }

    pub(super) fn check_length(&mut self, variable: &Variable, name: Name) -> Option<()> {
        if variable.ty.is_implicitly_sized() {
            self.require(feature::IMPLICIT_LENGTHS, "an array with no size", name.position)?;
        }
        Some(())
    }

    /// Checks an initializer, and records in `variable` what follows from it.
    fn initializer(&mut self, variable: &mut Variable, initializer: Id<syntax::Expression>) -> Option<Id<Expression>> {
        let position = self.position(initializer);
        let value = self.expression(initializer)?;
        match variable.storage {
            _ if variable.ty.is_error() => return None,
            Storage::Input | Storage::Output => {
                return self.fail(position, |_| "an input or output cannot have an initializer".to_owned());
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
            None if variable.storage == Storage::Global
                && !self.language.has(feature::COMPUTED_GLOBAL_INITIALIZERS) =>
            {
                return self.not_constant(value, "the initializer of a global variable", position);
            }
            None => Initializer::Computed,
        });
        Some(value)
    }

    /// The array with no size (section 4.1.9) or the built-in variable that this declaration repeats, if there is one.
    fn variable_to_redeclare(&mut self, name: Name, variable: &Variable) -> Option<Id<Variable>> {
        let earlier = match self.name(name.symbol).starts_with("gl_") && self.scopes.is_global() {
            true => self.find(name.symbol, Namespace::Values),
            false => self.scopes.find_here(name.symbol, Namespace::Values),
        };
        let Some(Entity::Variable(id)) = earlier else { return None };
        let earlier = &self.unit.variables[id];
        let is_alike = is_same_shape(earlier.ty, variable.ty) && earlier.storage == variable.storage;
        let is_open = earlier.ty.is_implicitly_sized()
            || earlier.built_in.is_some_and(|built_in| self.language.has(built_in.redeclaration));
        (is_open && is_alike && earlier.block.is_none() && !variable.is_const).then_some(id)
    }

    pub(super) fn redeclare(&mut self, id: Id<Variable>, variable: Variable, position: Position) -> Id<Variable> {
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
        earlier.interpolation.centroid |= variable.interpolation.centroid;
        earlier.interpolation.mode = variable.interpolation.mode.or(earlier.interpolation.mode);
        earlier.line = variable.line;
        earlier.is_invariant |= variable.is_invariant;
        earlier.initializer = variable.initializer;
        id
    }
}
