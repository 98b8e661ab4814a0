//! Makes one variable of the declarations that share a name (sections 4.2 and 4.3.5).

use ir::{Interpolation, InterpolationMode};

use super::{Errors, Program};
use crate::Stage;
use crate::language::feature;
use crate::language::keywords::Qualifier;
use crate::names::Map;
use crate::types::{Element, Length, Precision, Type};
use crate::unit::{Initializer, Storage, Unit, Usage, Variable};

/// A type that can be compared between units.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TypeKey {
    /// With a structure replaced by `void`.
    ty: Type,
    structure: Option<usize>,
}

/// Numbers the structures of all units, so that those with the same name and fields have the same number.
pub(super) struct TypeKeys(Vec<Vec<usize>>);

impl TypeKeys {
    pub fn new(units: &[&Unit]) -> Self {
        let mut keys = Self(Vec::new());
        let mut numbers = Map::default();
        for (index, unit) in units.iter().enumerate() {
            keys.0.push(Vec::new());
            for (_, structure) in unit.structs.iter() {
                let name = structure.name.map(|name| &unit.names[name]);
                let fields = structure.fields.iter().map(|field| (&unit.names[field.name], keys.of(index, field.ty)));
                let next = numbers.len();
                let number = *numbers.entry((name, fields.collect::<Vec<_>>())).or_insert(next);
                keys.0[index].push(number);
            }
        }
        keys
    }

    pub fn of(&self, unit: usize, ty: Type) -> TypeKey {
        match ty.element {
            Element::Struct(id) => {
                TypeKey { ty: Type { element: Element::Void, ..ty }, structure: Some(self.0[unit][id.index()]) }
            }
            _ => TypeKey { ty, structure: None },
        }
    }
}

/// The stage, storage, block and name that make declarations one variable. A uniform belongs to no stage.
type Identity<'a> = (Option<Stage>, Storage, Option<&'a str>, &'a str);

/// One declaration of a global.
#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub unit_index: usize,
    pub variable: &'a Variable,
}

pub(crate) struct Global<'a> {
    pub name: &'a str,
    /// The unit that declares it first, to which `ty` belongs.
    pub unit: &'a Unit,
    pub unit_index: usize,
    pub variable: &'a Variable,
    /// With an explicit length if any declaration has one.
    pub ty: Type,
    pub usage: Usage,
    /// The length of the array of blocks that it is a member of, and otherwise 1.
    pub instances: u32,
    /// This and the next are from any declaration that has one.
    pub interpolation: Interpolation,
    pub location: Option<(u32, u32)>,
    /// The declaration that gives it its length, or else its highest index.
    sized_by: Declaration<'a>,
    initialized_by: Option<(&'a Unit, Declaration<'a>)>,
}

impl<'a> Global<'a> {
    pub fn stored_type(&self) -> Type {
        self.usage.stored_type(self.ty)
    }

    /// The type with an implicit length made explicit.
    pub(super) fn final_type(&self) -> Type {
        if self.ty.is_implicitly_sized() { self.stored_type() } else { self.ty }
    }

    pub fn components(&self) -> u32 {
        self.stored_type().components(&self.unit.structs)
    }

    pub fn components_of_all_instances(&self) -> u32 {
        self.components().saturating_mul(self.instances)
    }

    /// The name of its block, unless that is built in.
    pub(super) fn block_name(&self) -> Option<&'a str> {
        block_name(self.unit, self.variable)
    }

    /// The value of its initializer, if that is constant.
    pub fn constant(&self) -> Option<&'a [u32]> {
        let (unit, declaration) = self.initialized_by?;
        constant_of(unit, declaration.variable)
    }

    pub(super) fn first(&self) -> Declaration<'a> {
        Declaration { unit_index: self.unit_index, variable: self.variable }
    }
}

fn block_name<'a>(unit: &'a Unit, variable: &Variable) -> Option<&'a str> {
    variable.block.filter(|_| variable.built_in.is_none()).map(|block| &unit.names[unit.blocks[block].name])
}

/// The precisions of a variable and of all the fields in it.
fn precisions(unit: &Unit, variable: &Variable) -> Vec<Option<Precision>> {
    let mut precisions = vec![variable.precision];
    let mut pending = vec![variable.ty];
    while let Some(ty) = pending.pop() {
        if let Element::Struct(id) = ty.element {
            precisions.extend(&unit.structs[id].precisions);
            pending.extend(unit.structs[id].fields.iter().map(|field| field.ty));
        }
    }
    precisions
}

fn constant_of<'a>(unit: &'a Unit, variable: &Variable) -> Option<&'a [u32]> {
    match variable.initializer? {
        Initializer::Constant(constant) => Some(unit.words(constant, variable.ty)),
        Initializer::Computed => None,
    }
}

/// What two declarations disagree on, as the words for each.
pub(super) type Conflict = [String; 2];

/// The words for a qualifier that only one of two declarations has.
fn only_one_is(word: &str, is_set_first: bool) -> Conflict {
    [is_set_first, !is_set_first].map(|is_set| format!("is {}`{word}`", if is_set { "" } else { "not " }))
}

pub(super) fn interpolation_conflict(modes: [Option<InterpolationMode>; 2]) -> Option<Conflict> {
    let words = |mode: Option<InterpolationMode>| match mode {
        Some(mode) => format!("is `{}`", Qualifier::Interpolation(mode).text()),
        None => "has no interpolation qualifier".to_owned(),
    };
    (modes[0] != modes[1]).then(|| modes.map(words))
}

impl<'a> Program<'a> {
    /// Compares the qualifiers of a varying with those of a later declaration, in its own stage or the next.
    pub(super) fn qualifier_conflict(&self, global: &Global, later: &Variable) -> Option<Conflict> {
        let first = global.variable;
        let centroid_matters = self.has(feature::CENTROID_MUST_MATCH) || first.block.is_some();
        let invariance_matters = self.has(feature::INVARIANCE_MUST_MATCH) && !global.unit.language.is_all_invariant;
        if first.interpolation.centroid != later.interpolation.centroid && centroid_matters {
            Some(only_one_is("centroid", first.interpolation.centroid))
        } else if first.is_invariant != later.is_invariant && invariance_matters {
            Some(only_one_is("invariant", first.is_invariant))
        } else {
            interpolation_conflict(
                [first, later].map(|side| side.interpolation.mode.or(Some(InterpolationMode::Smooth))),
            )
        }
    }

    /// Compares all but the types of two declarations of one variable.
    fn declaration_conflict(&self, global: &Global, unit: &Unit, later: &Variable) -> Option<Conflict> {
        let first = global.variable;
        let blocks = [global.block_name(), block_name(unit, later)];
        let is_used_by_both = global.usage.is_used && later.usage.is_used;
        let precision_matters = first.storage == Storage::Uniform
            && self.has(feature::PRECISIONS_MATTER)
            && (is_used_by_both || !self.has(feature::UNUSED_PRECISIONS_MAY_DIFFER));
        let may_hold_matrix = !matches!(first.ty.element, Element::Numeric(numeric) if !numeric.is_matrix());
        if first.built_in.is_some() {
            None
        } else if blocks[0] != blocks[1] {
            Some(
                blocks
                    .map(|block| block.map_or("is in no block".to_owned(), |name| format!("is in the block `{name}`"))),
            )
        } else if first.is_row_major != later.is_row_major && may_hold_matrix {
            Some(only_one_is("row_major", first.is_row_major))
        } else if global.location.zip(later.location).is_some_and(|(first, second)| first != second) {
            Some(["has one location".to_owned(), "has another".to_owned()])
        } else if precision_matters && precisions(global.unit, first) != precisions(unit, later) {
            Some(["has one precision".to_owned(), "has another".to_owned()])
        } else {
            self.qualifier_conflict(global, later)
        }
    }

    pub(super) fn merge_globals(&mut self, errors: &mut Errors) {
        let mut indices: Map<Identity, usize> = Map::default();
        for (unit_index, &unit) in self.units.iter().enumerate() {
            let mut global_indices = vec![None; unit.variables.len()];
            for (id, variable) in unit.variables.iter().filter(|(_, variable)| variable.storage != Storage::Local) {
                let name = &unit.names[variable.name];
                let stage = Some(unit.stage).filter(|_| variable.storage != Storage::Uniform);
                // The members of a uniform block with no instance name share their names with all other uniforms.
                let has_instance = variable.block.is_some_and(|block| unit.blocks[block].instance.is_some());
                let block = block_name(unit, variable).filter(|_| has_instance || stage.is_some());
                let index = *indices.entry((stage, variable.storage, block, name)).or_insert(self.globals.len());
                global_indices[id.index()] = Some(index);
                let declaration = Declaration { unit_index, variable };
                if index == self.globals.len() {
                    let initialized_by = variable.initializer.map(|_| (unit, declaration));
                    let Variable { ty, usage, .. } = *variable;
                    self.globals.push(Global {
                        name,
                        unit,
                        unit_index,
                        variable,
                        ty,
                        usage,
                        instances: 1,
                        interpolation: variable.interpolation,
                        location: variable.location,
                        sized_by: declaration,
                        initialized_by,
                    });
                } else if let Err((earlier, conflict)) = self.merge(index, declaration) {
                    errors.add(|| self.describe_conflict([earlier, declaration], conflict));
                }
            }
            self.global_indices.push(global_indices);
        }
    }

    pub(super) fn describe_conflict(&self, declarations: [Declaration; 2], [first, second]: Conflict) -> String {
        let Declaration { unit_index, variable } = declarations[0];
        let unit = self.units[unit_index];
        let kind = match variable.storage {
            Storage::Uniform => "uniform",
            Storage::Constant => "constant",
            Storage::Input if unit.stage == Stage::Vertex => "attribute",
            Storage::Output if unit.stage == Stage::Fragment => "output",
            Storage::Input | Storage::Output => "varying",
            Storage::Global | Storage::Local => "global variable",
        };
        let [here, there] =
            declarations.map(|declaration| self.place(declaration.unit_index, declaration.variable.line));
        format!("the {kind} `{}` {first} in {here}, but {second} in {there}", &unit.names[variable.name])
    }

    pub(super) fn type_conflict(&self, types: [(usize, Type); 2]) -> Option<Conflict> {
        let [first, second] = types.map(|(unit, ty)| self.type_keys.of(unit, ty));
        (first != second).then(|| {
            let [first, second] = types.map(|(unit, ty)| self.units[unit].type_name(ty));
            let other =
                if first == second { "a structure with other fields".to_owned() } else { format!("`{second}`") };
            [format!("is `{first}`"), format!("is {other}")]
        })
    }

    /// Adds a declaration to a global, or says which earlier one it conflicts with.
    fn merge(&mut self, index: usize, new: Declaration<'a>) -> Result<(), (Declaration<'a>, Conflict)> {
        let global = &self.globals[index];
        let unit = self.units[new.unit_index];
        let variable = new.variable;
        let lengths = global.ty.array.zip(variable.ty.array);
        let has_implicit_length =
            lengths.is_some() && (global.ty.is_implicitly_sized() || variable.ty.is_implicitly_sized());
        let compared = |ty: Type| if has_implicit_length { Type { array: Some(Length::Implicit), ..ty } } else { ty };
        let types = [(global.unit_index, compared(global.ty)), (new.unit_index, compared(variable.ty))];
        if let Some(conflict) = self.type_conflict(types).or_else(|| self.declaration_conflict(global, unit, variable))
        {
            return Err((global.sized_by, conflict));
        }

        let has_length = |length| format!("has {length} element(s)");
        let has_index = |elements| format!("is used with the index {}", elements - 1);
        match (global.ty.length(), variable.ty.length()) {
            (Some(length), None) if length < variable.usage.elements => {
                return Err((global.sized_by, [has_length(length), has_index(variable.usage.elements)]));
            }
            (None, Some(length)) if length < global.usage.elements => {
                return Err((global.sized_by, [has_index(global.usage.elements), has_length(length)]));
            }
            _ => {}
        }

        if let Some((_, earlier)) = global.initialized_by.filter(|_| variable.initializer.is_some()) {
            let second = match (global.constant(), constant_of(unit, variable)) {
                (Some(first), Some(second)) if first == second => None,
                (Some(_), Some(_)) => Some("has another value"),
                _ => Some("also has one, which is only allowed if both are constant,"),
            };
            if let Some(second) = second {
                return Err((earlier, ["has an initializer".to_owned(), second.to_owned()]));
            }
        }

        let global = &mut self.globals[index];
        if global.ty.is_implicitly_sized()
            && (variable.ty.length().is_some() || variable.usage.elements > global.usage.elements)
        {
            global.ty.array = variable.ty.array;
            global.sized_by = new;
        }
        global.interpolation.mode = global.interpolation.mode.or(variable.interpolation.mode);
        global.interpolation.centroid |= variable.interpolation.centroid;
        global.location = global.location.or(variable.location);
        global.usage.merge(variable.usage);
        global.initialized_by = global.initialized_by.or(variable.initializer.map(|_| (unit, new)));
        Ok(())
    }
}
