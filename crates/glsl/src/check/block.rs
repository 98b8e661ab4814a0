//! Interface blocks (section 4.3.7), the built-in `gl_PerVertex` (section 7.1), and the way to their members.

use super::Checker;
use super::layout::{Layout, Site};
use super::scope::{Entity, Namespace};
use crate::Stage;
use crate::arena::Id;
use crate::bounds::MAX_COMPONENTS;
use crate::language::keywords::Qualifier;
use crate::language::{feature, variables};
use crate::log::error;
use crate::names::{Set, Symbol};
use crate::source::Position;
use crate::syntax::tree::{self as syntax, Declaration, ExpressionKind as Syntax, Name, TypeName};
use crate::types::{Length, Type};
use crate::unit::{Expression, ExpressionKind, InterfaceBlock, Packing, Storage, Variable};

const PER_VERTEX: &str = "gl_PerVertex";

/// The instance of a block, as an expression names it.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    block: Id<InterfaceBlock>,
    index: Option<Id<syntax::Expression>>,
}

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn interface_block(&mut self, written: &syntax::InterfaceBlock) -> Option<()> {
        let name = written.name;
        let storage = self.block_storage(written)?;
        let site = if storage == Storage::Uniform { Site::UniformBlock } else { Site::Other };
        let layout = self.layout(&written.qualifiers.layout, site, self.block_defaults);
        if !self.block_names.insert((storage, name.symbol)) {
            return self
                .fail(name.position, |this| format!("the block `{}` is already declared", this.name(name.symbol)));
        }
        let mut array = self.with_brackets(Type::INT, written.array).array;
        if storage == Storage::Input && self.language.stage == Stage::Geometry {
            array = Some(self.geometry_input_length(array, written.instance.unwrap_or(name)));
        } else if storage == Storage::Uniform && array == Some(Length::Implicit) {
            error!(self.log, name.position, "an array of uniform blocks needs a size");
        }
        let block = self.unit.blocks.add(InterfaceBlock {
            name: name.symbol,
            storage,
            instance: written.instance.map(|instance| instance.symbol),
            array,
            elements: 0,
            members: Vec::new(),
            packing: if storage == Storage::Uniform { layout.packing } else { Packing::default() },
            is_implicit: false,
            line: self.line(name.position),
        });
        let mut members = Vec::new();
        for declaration in &written.members {
            self.add_members(declaration, block, layout, &mut members);
        }
        self.check_member_names(&members)?;
        if self.name(name.symbol) == PER_VERTEX {
            return self.redeclare_per_vertex(written, block, members);
        }

        if !matches!(self.scopes.find_here(name.symbol, Namespace::Values), Some(Entity::BlockName)) {
            self.declare(name, Entity::BlockName);
        }
        for (name, member) in members {
            let id = self.unit.variables.add(member);
            match written.instance {
                Some(_) => self.check_name(name),
                None => self.declare(name, Entity::Variable(id)),
            }
            self.add_member(block, id);
        }
        if let Some(instance) = written.instance {
            self.require(feature::INSTANCE_NAMES, "a name after a block", instance.position);
            self.declare(instance, Entity::Instance(block));
        }
        Some(())
    }

    fn block_storage(&mut self, written: &syntax::InterfaceBlock) -> Option<Storage> {
        let position = written.name.position;
        let words = &written.qualifiers.words[..];
        let storage = match words {
            _ if !self.scopes.is_global() => {
                return self.fail(position, |_| "a block cannot be declared inside a function".to_owned());
            }
            [(Qualifier::Uniform, _)] | [(Qualifier::Layout, _), (Qualifier::Uniform, _)] => {
                return self.require(feature::UNIFORM_BLOCKS, "a uniform block", position).map(|()| Storage::Uniform);
            }
            [(Qualifier::In, _)] => Storage::Input,
            [(Qualifier::Out, _)] => Storage::Output,
            _ => return self.fail(position, |_| "a block is `uniform`, `in` or `out`, and nothing else".to_owned()),
        };
        self.require(feature::VARYING_BLOCKS, "a block of inputs or outputs", position)?;
        if !self.is_varying(storage) {
            return self.fail(position, |_| "attributes and fragment outputs cannot be in a block".to_owned());
        }
        Some(storage)
    }

    fn add_members(
        &mut self,
        written: &Declaration,
        block: Id<InterfaceBlock>,
        layout: Layout,
        members: &mut Vec<(Name, Variable)>,
    ) {
        let storage = self.unit.blocks[block].storage;
        let position = written.ty.specifier.position;
        let qualifiers = self.variable_qualifiers(&written.ty.qualifiers, Some(storage));
        if qualifiers.storage != storage || qualifiers.is_old_style {
            error!(self.log, position, "a member must have the storage qualifier of its block, or none");
        }
        if matches!(written.ty.specifier.name, TypeName::Struct(_)) {
            self.require(feature::EMBEDDED_STRUCTS, "a structure defined inside a block", position);
        }
        let site = if storage == Storage::Uniform { Site::UniformMember } else { Site::Other };
        let is_row_major = self.layout(&written.ty.qualifiers.layout, site, layout).is_row_major && site != Site::Other;
        let (base, precision) = self.type_and_precision(&written.ty);
        for declarator in &written.declarators {
            let name = declarator.name;
            let ty = self.with_brackets(base, declarator.array);
            let line = self.line(name.position);
            let mut member = Variable {
                storage,
                block: Some(block),
                is_row_major,
                precision,
                line,
                ..qualifiers.variable(name.symbol, ty)
            };
            if declarator.initializer.is_some() {
                error!(self.log, name.position, "a member of a block cannot have an initializer");
            } else if ty.holds_sampler(&self.unit.structs) {
                error!(self.log, name.position, "a block cannot hold a sampler");
            } else if self.check_storable(&member, name).and_then(|()| self.check_length(&member, name)).is_none() {
                member.ty = Type::ERROR;
            }
            // The layout of a buffer does not depend on which elements are used.
            member.usage.whole_uses += u32::from(storage == Storage::Uniform);
            members.push((name, member));
        }
    }

    fn add_member(&mut self, block: Id<InterfaceBlock>, member: Id<Variable>) {
        self.unit.variables[member].block = Some(block);
        self.unit.blocks[block].members.push(member);
        self.members.insert((block, self.unit.variables[member].name), member);
    }

    fn check_member_names(&mut self, members: &[(Name, Variable)]) -> Option<()> {
        let mut names = Set::default();
        let Some((name, _)) = members.iter().find(|(name, _)| !names.insert(name.symbol)) else { return Some(()) };
        self.fail(name.position, |this| format!("`{}` is already declared in this block", this.name(name.symbol)))
    }

    fn redeclare_per_vertex(
        &mut self,
        written: &syntax::InterfaceBlock,
        block: Id<InterfaceBlock>,
        members: Vec<(Name, Variable)>,
    ) -> Option<()> {
        let position = written.name.position;
        let storage = self.unit.blocks[block].storage;
        let instance = written.instance.map(|instance| (instance.symbol, self.name(instance.symbol)));
        let is_too_late = match (storage, instance) {
            (Storage::Output, None) => {
                self.has_own_per_vertex = true;
                self.per_vertex_outputs().next().is_some()
            }
            (Storage::Input, Some((symbol, "gl_in"))) if self.language.stage == Stage::Geometry => {
                self.built_ins.insert(symbol, Entity::Instance(block)).is_some()
            }
            _ => {
                let forms = "as `out` with no name, or in a geometry shader as `in` with the name `gl_in`";
                return self.fail(position, |_| format!("`{PER_VERTEX}` can only be declared {forms}"));
            }
        };
        if is_too_late {
            error!(self.log, position, "`{PER_VERTEX}` must be declared before any of its members is mentioned");
        }
        for (name, member) in members {
            let is_named = |built_in: &&variables::BuiltInVariable| built_in.name == self.name(name.symbol);
            let built_in =
                variables::per_vertex().find(is_named).filter(|built_in| self.language.has(built_in.availability));
            let id = built_in.map(|built_in| self.built_in_variable(name.symbol, built_in));
            let Some(id) = id.filter(|&id| super::variable::is_same_shape(self.unit.variables[id].ty, member.ty))
            else {
                let text = &self.unit.names[name.symbol];
                error!(self.log, name.position, "`{PER_VERTEX}` has no member `{text}` of this type");
                continue;
            };
            self.unit.variables[id].storage = storage;
            self.redeclare(id, member, name.position);
            self.add_member(block, id);
            if storage == Storage::Output {
                self.built_ins.insert(name.symbol, Entity::Variable(id));
            }
        }
        Some(())
    }

    /// The members of the output `gl_PerVertex` that the shader has mentioned.
    fn per_vertex_outputs(&self) -> impl Iterator<Item = &Variable> {
        let variables = self.built_ins.values().filter_map(|entity| match *entity {
            Entity::Variable(id) => Some(&self.unit.variables[id]),
            _ => None,
        });
        variables.filter(|variable| variable.built_in.is_some_and(variables::BuiltInVariable::is_per_vertex))
    }

    fn implicit_per_vertex(
        &mut self,
        storage: Storage,
        instance: Option<Symbol>,
        array: Option<Length>,
    ) -> Id<InterfaceBlock> {
        self.unit.blocks.add(InterfaceBlock {
            name: self.unit.names.intern(PER_VERTEX),
            storage,
            instance,
            array,
            elements: 0,
            members: Vec::new(),
            packing: Packing::default(),
            is_implicit: true,
            line: 0,
        })
    }

    /// Lets the linker compare a shader that uses the outputs as they are with one that declares them.
    pub(super) fn note_implicit_per_vertex(&mut self) {
        if !self.has_own_per_vertex && self.per_vertex_outputs().any(|variable| variable.usage.is_used) {
            self.implicit_per_vertex(Storage::Output, None, None);
        }
    }

    /// `gl_in`, with all the members that the language has.
    pub(super) fn built_in_inputs(&mut self, name: Symbol) -> Id<InterfaceBlock> {
        let length = self.geometry_input_length(Some(Length::Implicit), Name { symbol: name, position: Position(0) });
        let block = self.implicit_per_vertex(Storage::Input, Some(name), Some(length));
        let language = self.language;
        for built_in in variables::per_vertex().filter(|built_in| language.has(built_in.availability)) {
            let name = self.unit.names.intern(built_in.name);
            let id = self.built_in_variable(name, built_in);
            self.unit.variables[id].storage = Storage::Input;
            self.add_member(block, id);
        }
        block
    }

    /// The instance that an expression names, perhaps with an index.
    pub(super) fn instance(&mut self, expression: Id<syntax::Expression>) -> Option<Instance> {
        let (base, index) = match self.tree.expressions[expression].kind {
            Syntax::Index(base, index) => (base, Some(index)),
            _ => (expression, None),
        };
        let Syntax::Name(name) = self.tree.expressions[base].kind else { return None };
        match self.find(name, Namespace::Values)? {
            Entity::Instance(block) => Some(Instance { block, index }),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn member(&mut self, Instance { block, index }: Instance, name: Name) -> Option<Id<Expression>> {
        let position = name.position;
        let InterfaceBlock { name: block_name, array, .. } = self.unit.blocks[block];
        let Some(&variable) = self.members.get(&(block, name.symbol)) else {
            return self.fail(position, |this| {
                format!("the block `{}` has no member `{}`", this.name(block_name), this.name(name.symbol))
            });
        };
        let (length, index) = match (array, index) {
            (None, None) => return self.variable(variable),
            (Some(length), Some(index)) => (length, index),
            (None, Some(_)) => return self.fail(position, |_| "this block is not an array".to_owned()),
            (Some(_), None) => return self.fail(position, |_| "an array of blocks needs an index".to_owned()),
        };
        let position = self.position(index);
        let index = self.expression(index)?;
        let instance = self.integer(index, position, "the index")?;
        match (self.constant_words(instance), length) {
            (Some(&[index]), _) => {
                let limit = if let Length::Explicit(length) = length { length } else { MAX_COMPONENTS };
                if index >= limit {
                    return self.fail(position, |_| format!("the index {} is outside this array", index.cast_signed()));
                }
                let block = &mut self.unit.blocks[block];
                block.elements = block.elements.max(index + 1);
            }
            _ if self.unit.blocks[block].storage == Storage::Uniform => {
                return self.not_constant(instance, "the index of a uniform block", position);
            }
            (_, Length::Implicit) => return self.needs_size_for_index(position),
            (_, Length::Explicit(_)) => self.unit.variables[variable].usage.is_indexed = true,
        }
        let whole = self.variable(variable)?;
        Some(self.add_expression(ExpressionKind::Member { variable, instance }, self.type_of(whole)))
    }

    /// `instance.length()`.
    #[inline(never)]
    pub(super) fn instance_method(
        &mut self,
        instance: Instance,
        name: Symbol,
        position: Position,
    ) -> Option<Id<Expression>> {
        match self.unit.blocks[instance.block].array.filter(|_| instance.index.is_none() && self.name(name) == "length")
        {
            Some(Length::Explicit(length)) => Some(self.add_constant(&[length], Type::INT)),
            Some(Length::Implicit) => self.fail(position, |_| "this array has no size yet".to_owned()),
            None => self.fail(position, |this| format!("a block has no method `{}`", this.name(name))),
        }
    }
}
