//! Makes one variable of the declarations that share a name (sections 4.2 and 4.3.5).

use super::{Errors, Program};
use crate::Stage;
use crate::names::Map;
use crate::types::{Element, Length, Type};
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

    /// The value of its initializer, if that is constant.
    pub fn constant(&self) -> Option<&'a [u32]> {
        let (unit, declaration) = self.initialized_by?;
        constant_of(unit, declaration.variable)
    }

    pub(super) fn first(&self) -> Declaration<'a> {
        Declaration { unit_index: self.unit_index, variable: self.variable }
    }
}

fn constant_of<'a>(unit: &'a Unit, variable: &Variable) -> Option<&'a [u32]> {
    match variable.initializer? {
        Initializer::Constant(constant) => Some(unit.words(constant, variable.ty)),
        Initializer::Computed => None,
    }
}

/// What two declarations disagree on, as the words for each.
pub(super) type Conflict = [String; 2];

impl Global<'_> {
    /// Compares `centroid` and `invariant` with those of a later declaration.
    pub(super) fn qualifier_conflict(&self, later: &Variable) -> Option<Conflict> {
        let (word, is_set_first) = if self.variable.is_centroid != later.is_centroid {
            ("centroid", self.variable.is_centroid)
        } else if self.variable.is_invariant != later.is_invariant && !self.unit.is_all_invariant {
            ("invariant", self.variable.is_invariant)
        } else {
            return None;
        };
        Some([is_set_first, !is_set_first].map(|is_set| format!("is {}`{word}`", if is_set { "" } else { "not " })))
    }
}

impl<'a> Program<'a> {
    pub(super) fn merge_globals(&mut self, errors: &mut Errors) {
        let mut indices: Map<(Option<Stage>, Storage, &str), usize> = Map::default();
        for (unit_index, &unit) in self.units.iter().enumerate() {
            let mut global_indices = vec![None; unit.variables.len()];
            for (id, variable) in unit.variables.iter().filter(|(_, variable)| variable.storage != Storage::Local) {
                let name = &unit.names[variable.name];
                let stage = Some(unit.stage).filter(|_| variable.storage != Storage::Uniform);
                let index = *indices.entry((stage, variable.storage, name)).or_insert(self.globals.len());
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
        if let Some(conflict) = self
            .type_conflict(types)
            .or_else(|| global.qualifier_conflict(variable).filter(|_| variable.built_in.is_none()))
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
        global.usage.merge(variable.usage);
        global.initialized_by = global.initialized_by.or(variable.initializer.map(|_| (unit, new)));
        Ok(())
    }
}
