//! Finds the definition of each function that is called (section 6.1).

use super::globals::TypeKey;
use super::{Errors, Program};
use crate::Stage;
use crate::arena::Id;
use crate::bounds::MAX_INLINED_SIZE;
use crate::call_graph;
use crate::language::{STAGES, stage_name};
use crate::names::Map;
use crate::unit::{Body, Function};

#[derive(Clone, Copy)]
pub(crate) struct FunctionRef {
    pub unit: usize,
    pub id: Id<Function>,
}

type Signature<'a> = (Stage, &'a str, Vec<TypeKey>);

impl<'a> Program<'a> {
    fn function(&self, function: FunctionRef) -> &'a Function {
        &self.units[function.unit].functions[function.id]
    }

    fn functions(&self) -> impl Iterator<Item = FunctionRef> + use<'a> {
        let units = self.units.iter().enumerate();
        units.flat_map(|(index, unit)| unit.functions.iter().map(move |(id, _)| FunctionRef { unit: index, id }))
    }

    fn signature(&self, reference: FunctionRef) -> Signature<'a> {
        let unit = self.units[reference.unit];
        let function = self.function(reference);
        let types = function.parameters.iter().map(|parameter| self.type_keys.of(reference.unit, parameter.ty));
        (unit.stage, &unit.names[function.name], types.collect())
    }

    fn describe(&self, function: FunctionRef) -> (String, String) {
        let place = self.place(function.unit, self.function(function).line).to_string();
        (self.units[function.unit].function_signature(self.function(function)), place)
    }

    /// Fills in the definitions, and gives the `main` of each stage.
    pub(super) fn resolve_functions(&mut self, errors: &mut Errors) -> [Option<FunctionRef>; 3] {
        let mut defined: Map<Signature, FunctionRef> = Map::default();
        for function in self.functions().filter(|&function| self.function(function).body.is_some()) {
            if let Some(earlier) = defined.insert(self.signature(function), function) {
                errors.add(|| {
                    let (signature, first) = self.describe(earlier);
                    format!("`{signature}` is defined in {first}, and again in {}", self.describe(function).1)
                });
            }
        }
        self.definitions = self.units.iter().map(|_| Vec::new()).collect();
        for function in self.functions() {
            let definition = defined.get(&self.signature(function)).copied();
            self.check_prototype(function, definition.unwrap_or(function), errors);
            self.definitions[function.unit].push(definition);
        }
        STAGES.map(|stage| {
            self.units.iter().find(|unit| unit.stage == stage)?;
            let Some(&main) = defined.get(&(stage, "main", Vec::new())) else {
                return errors.fail(|| format!("no {} shader defines `void main()`", stage_name(stage)));
            };
            self.check_calls(main, errors);
            Some(main)
        })
    }

    fn check_prototype(&self, prototype: FunctionRef, definition: FunctionRef, errors: &mut Errors) {
        let result = |function: FunctionRef| self.type_keys.of(function.unit, self.function(function).result);
        let directions =
            |function: FunctionRef| self.function(function).parameters.iter().map(|parameter| parameter.direction);
        let difference = if result(prototype) != result(definition) {
            "another result type"
        } else if !directions(prototype).eq(directions(definition)) {
            "other qualifiers of its parameters"
        } else {
            return;
        };
        errors.add(|| {
            let (signature, declared) = self.describe(prototype);
            format!(
                "`{signature}` is declared in {declared}, but defined with {difference} in {}",
                self.describe(definition).1
            )
        });
    }

    /// Checks that what a stage calls is defined, does not recurse, and is small enough to inline.
    fn check_calls(&self, main: FunctionRef, errors: &mut Errors) -> Option<()> {
        let stage = self.units[main.unit].stage;
        let initializers = self.units.iter().enumerate().filter(|(_, unit)| unit.stage == stage);
        let mut bodies: Vec<(usize, &Body)> = initializers.map(|(index, unit)| (index, &unit.initializers)).collect();
        let initializer_count = bodies.len();

        // The nodes of the graph are the initializers, and then the functions in the order in which they are found.
        let mut found = vec![main];
        let mut nodes: Map<(usize, Id<Function>), Option<usize>> = Map::default();
        nodes.insert((main.unit, main.id), Some(bodies.len()));
        bodies.push((main.unit, self.function(main).body.as_ref()?));
        let mut calls: Vec<Vec<usize>> = Vec::new();
        while let Some(&(unit, body)) = bodies.get(calls.len()) {
            let node_of = |&id: &Id<Function>| {
                let callee = self.definitions[unit][id.index()].unwrap_or(FunctionRef { unit, id });
                *nodes.entry((callee.unit, callee.id)).or_insert_with(|| {
                    let Some(body) = &self.function(callee).body else {
                        let (signature, place) = self.describe(callee);
                        return errors.fail(|| {
                            format!(
                                "`{signature}` is declared in {place} and called, but no {} shader defines it",
                                stage_name(stage)
                            )
                        });
                    };
                    found.push(callee);
                    bodies.push((callee.unit, body));
                    Some(bodies.len() - 1)
                })
            };
            calls.push(body.calls.iter().filter_map(node_of).collect());
        }

        let order = match call_graph::callees_first(&calls) {
            Ok(order) => order,
            Err(node) => {
                let (signature, place) = self.describe(found[node - initializer_count]);
                return errors.fail(|| format!("`{signature}` in {place} calls itself, but recursion is not allowed"));
            }
        };
        let mut sizes = vec![0; calls.len()];
        for node in order {
            sizes[node] =
                calls[node].iter().fold(bodies[node].1.size, |size, &callee| size.saturating_add(sizes[callee]));
        }
        if sizes[..=initializer_count].iter().copied().fold(0, usize::saturating_add) > MAX_INLINED_SIZE {
            let stage = stage_name(stage);
            errors.add(|| {
                format!("the {stage} shader passes the limit of {MAX_INLINED_SIZE} expressions in size after inlining")
            });
        }
        Some(())
    }
}
