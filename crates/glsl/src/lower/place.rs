//! Where values are: variables and their parts, and how to read and write them.

use std::rc::Rc;

use ir::{Memory, Op, Value};

use super::{Excess, Lowering, Result};
use crate::arena::Id;
use crate::bounds::MAX_INDEXED_COMPONENTS;
use crate::types::{Component, Type};
use crate::unit::{Expression, ExpressionKind, Storage, Usage, Variable};

/// The components of a variable that is likely to stay in registers.
const SMALL_VARIABLE: u32 = 64;

/// A run of components in a [`Root`]. Its type says how many.
#[derive(Clone)]
pub(super) struct Place<'a> {
    root: Root<'a>,
    offset: u32,
    /// A computed number of components to add to the offset, or in a block of words. It never leads outside its array.
    index: Option<Value>,
    swizzle: Option<[u8; 4]>,
}

/// Only a `Variable` can change.
#[derive(Clone)]
enum Root<'a> {
    Variable(ir::Variable),
    Uniforms,
    /// A member of the uniform block of this number, with the word of each of its components.
    Block(u8, Rc<[u32]>),
    Constant(&'a [u32]),
    Values(Rc<[Value]>),
}

impl<'a> Place<'a> {
    fn new(root: Root<'a>) -> Self {
        Self { root, offset: 0, index: None, swizzle: None }
    }

    pub fn of_variable(variable: ir::Variable) -> Self {
        Self::new(Root::Variable(variable))
    }

    pub fn of_constant(words: &'a [u32]) -> Self {
        Self::new(Root::Constant(words))
    }

    pub fn of_values(values: Vec<Value>) -> Self {
        Self::new(Root::Values(values.into()))
    }

    pub fn variable(&self) -> Option<ir::Variable> {
        if let Root::Variable(variable) = self.root { Some(variable) } else { None }
    }

    fn offset_of(&self, component: u32) -> u32 {
        self.offset + self.swizzle.map_or(component, |swizzle| swizzle[component as usize].into())
    }

    fn part(self, offset: u32) -> Self {
        Self { offset: self.offset_of(offset), swizzle: None, ..self }
    }

    fn swizzled(self, components: [u8; 4]) -> Self {
        let swizzle =
            self.swizzle.map_or(components, |inner| components.map(|component| inner[usize::from(component)]));
        Self { swizzle: Some(swizzle), ..self }
    }
}

impl<'a> Lowering<'a> {
    /// Evaluates an expression as far as is needed to say where its value is.
    pub(super) fn place(&mut self, id: Id<Expression>) -> Result<Place<'a>> {
        let _level = self.enter()?;
        let expression = self.expression(id);
        if expression.line != 0 {
            self.line = expression.line;
        }
        Ok(match expression.kind {
            ExpressionKind::Constant(constant) => Place::of_constant(self.frame.unit.words(constant, expression.ty)),
            ExpressionKind::Variable(variable) => self.variable_place(variable)?,
            ExpressionKind::Member { variable, instance } => self.member_place(variable, instance)?,
            ExpressionKind::Part { base, offset } => self.place(base)?.part(offset),
            ExpressionKind::Swizzle { base, components } => self.place(base)?.swizzled(components),
            ExpressionKind::Index { base: whole, index, count } => {
                let base = self.place(whole)?;
                let index = self.scalar(index)?;
                let index = self.mark_index(whole, index, count);
                self.indexed_place(base, index, count, self.components(expression.ty))?
            }
            _ => Place::of_values(self.values(id)?),
        })
    }

    #[inline(never)]
    fn variable_place(&mut self, id: Id<Variable>) -> Result<Place<'a>> {
        let Some(index) = self.program.global_index(self.frame.unit_index, id) else {
            return Ok(self.locals[self.frame.unit_index][id.index()]
                .clone()
                .expect("a local is declared before it is used"));
        };
        if let Some(place) = &self.globals[index] {
            return Ok(place.clone());
        }
        let global = &self.program.globals[index];
        let place = if let Some(member) = self.uniforms.members.get(&index) {
            Place::new(Root::Block(member.first_block, Rc::clone(&member.words)))
        } else if global.variable.storage == Storage::Uniform {
            let offset = self.uniforms.place(index, global.components()).ok_or(Excess::UniformComponents)?;
            Place { offset, ..Place::new(Root::Uniforms) }
        } else {
            Place::of_variable(self.new_variable(global.components_of_all_instances())?)
        };
        Ok(self.globals[index].insert(place).clone())
    }

    #[inline(never)]
    fn member_place(&mut self, variable: Id<Variable>, instance: Id<Expression>) -> Result<Place<'a>> {
        let all = self.variable_place(variable)?;
        let instance = self.scalar(instance)?;
        if let Root::Block(first, words) = all.root {
            let index = self.builder.as_constant(instance).expect("the index of a uniform block is constant");
            return Ok(Place::new(Root::Block(first + index as u8, words)));
        }
        let index = self.program.global_index(self.frame.unit_index, variable).expect("a member is global");
        let global = &self.program.globals[index];
        self.indexed_place(all, instance, global.instances, global.components())
    }

    /// One of `count` parts of `base`. An index outside them gives the nearest.
    #[inline(never)]
    fn indexed_place(&mut self, mut base: Place<'a>, index: Value, count: u32, stride: u32) -> Result<Place<'a>> {
        let mut index = self.builder.clamp_index(index, count);
        if let Some(index) = self.builder.as_constant(index) {
            return Ok(base.part(index * stride));
        }
        if let Some(swizzle) = base.swizzle.take() {
            index = self.unswizzled(index, &swizzle[..count as usize]);
        }
        if let Root::Values(values) = base.root.clone() {
            base.root = self.stored(&values)?.root;
        }
        if let Root::Variable(variable) = base.root
            && self.indexed.insert(variable)
        {
            self.indexed_components += variable.slots().len() as u32;
            if self.indexed_components > MAX_INDEXED_COMPONENTS {
                return Err(Excess::IndexedComponents);
            }
        }
        let stride = match &base.root {
            // The parts of anything in a block are evenly spaced.
            Root::Block(_, words) if count > 1 => words[(base.offset + stride) as usize] - words[base.offset as usize],
            _ => stride,
        };
        let stride = self.builder.constant(ir::Type::Int, stride);
        let step = self.builder.op(Op::IntMultiply, &[index, stride]);
        base.index = Some(base.index.map_or(step, |outer| self.builder.op(Op::IntAdd, &[outer, step])));
        Ok(base)
    }

    /// `swizzle[index]`.
    fn unswizzled(&mut self, index: Value, swizzle: &[u8]) -> Value {
        let mut result = index;
        for (position, &component) in (0..).zip(swizzle) {
            let [position, component] = [position, component.into()].map(|number| self.builder.int(number));
            let is_here = self.builder.op(Op::IntEqual, &[index, position]);
            result = self.builder.select(is_here, component, result);
        }
        result
    }

    pub(super) fn new_variable(&mut self, components: u32) -> Result<ir::Variable> {
        self.charge(components as usize)?;
        Ok(self.builder.variable(components))
    }

    /// A new variable that is zero each time this point is reached.
    pub(super) fn zeroed_variable(&mut self, ty: Type) -> Result<ir::Variable> {
        let components = self.components(ty);
        let variable = self.new_variable(components)?;
        // Outside loops it is zero already, but a store tells the IR where the registers of a small one come into use.
        if self.open_loops > 0 || components <= SMALL_VARIABLE {
            self.charge_stores(components as usize)?;
            for (offset, component) in (0..).zip(ty.component_types(&self.frame.unit.structs)) {
                let zero = self.builder.constant(component.ir_type(), 0);
                self.builder.store(variable.at(offset), zero);
            }
        }
        Ok(variable)
    }

    /// A place that keeps the value that `place` has now.
    pub(super) fn snapshot(&mut self, place: Place<'a>, ty: Type) -> Result<Place<'a>> {
        Ok(if matches!(place.root, Root::Variable(_)) { Place::of_values(self.load(&place, ty)?) } else { place })
    }

    /// The place of a variable that starts as `initial`. One that is never written needs no storage of its own.
    pub(super) fn bound(&mut self, initial: Place<'a>, ty: Type, usage: Usage) -> Result<Place<'a>> {
        let needs_storage =
            usage.is_written || usage.is_indexed && matches!(initial.root, Root::Variable(_) | Root::Values(_));
        if !needs_storage {
            return self.snapshot(initial, ty);
        }
        let values = self.load(&initial, ty)?;
        self.stored(&values)
    }

    /// A new variable that holds `values`.
    pub(super) fn stored(&mut self, values: &[Value]) -> Result<Place<'a>> {
        let place = Place::of_variable(self.new_variable(values.len() as u32)?);
        self.store(&place, values)?;
        Ok(place)
    }

    #[inline(never)]
    pub(super) fn load(&mut self, place: &Place<'a>, ty: Type) -> Result<Vec<Value>> {
        let count = self.components(ty);
        self.charge(count as usize)?;
        if let Some(shape) = ty.numeric() {
            return Ok((0..count)
                .map(|index| self.load_component(place, index, Component::Scalar(shape.scalar)))
                .collect());
        }
        let types = ty.component_types(&self.frame.unit.structs);
        if types.iter().any(|component| matches!(component, Component::Sampler(_))) {
            self.note_samplers(place, &types)?;
        }
        Ok((0..).zip(types).map(|(index, component)| self.load_component(place, index, component)).collect())
    }

    fn load_component(&mut self, place: &Place<'a>, component: u32, kind: Component) -> Value {
        let offset = place.offset_of(component);
        let ty = kind.ir_type();
        match (&place.root, place.index) {
            (&Root::Variable(variable), index) => {
                let value = self.builder.load(ty, ir::Place { variable, offset, index });
                self.mark_loaded(variable, value)
            }
            (Root::Uniforms, index) if matches!(kind, Component::Sampler(_)) => {
                let word = self.builder.constant(ty, offset);
                index.map_or(word, |index| self.builder.op(Op::IntAdd, &[word, index]))
            }
            (Root::Uniforms, index) => self.builder.read(ty, Memory::Uniforms, offset, index),
            (Root::Block(block, words), index) => {
                self.builder.read(ty, Memory::Block(*block), words[offset as usize], index)
            }
            (Root::Constant(words), None) => self.builder.constant(ty, words[offset as usize]),
            (Root::Constant(words), index) => {
                let key = (words.as_ptr().addr(), words.len());
                let table = *self.tables.entry(key).or_insert_with(|| {
                    self.work += words.len();
                    self.builder.table(words)
                });
                self.builder.read(ty, Memory::Tables, table + offset, index)
            }
            (Root::Values(values), _) => values[offset as usize],
        }
    }

    /// Notes which samplers a load of `types` from `place` can give.
    fn note_samplers(&mut self, place: &Place<'a>, types: &[Component]) -> Result {
        if !matches!(place.root, Root::Uniforms) {
            return Ok(());
        }
        let whole;
        let (start, types) = if place.index.is_some() {
            let (index, start) = self.uniforms.owner(place.offset);
            let global = &self.program.globals[index];
            self.charge(global.components() as usize)?;
            whole = global.stored_type().component_types(&global.unit.structs);
            (start, &whole[..])
        } else {
            (place.offset, types)
        };
        for (word, component) in (start..).zip(types) {
            if let &Component::Sampler(sampler) = component {
                self.samplers.insert(word, sampler);
            }
        }
        Ok(())
    }

    pub(super) fn store(&mut self, place: &Place<'a>, values: &[Value]) -> Result {
        self.charge_stores(values.len())?;
        let Root::Variable(variable) = place.root else { unreachable!("a variable that is written has storage") };
        for (component, &value) in (0..).zip(values) {
            let value = self.mark_stored(variable, value);
            self.builder.store(ir::Place { variable, offset: place.offset_of(component), index: place.index }, value);
        }
        Ok(())
    }
}
