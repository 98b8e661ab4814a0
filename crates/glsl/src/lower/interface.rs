//! The inputs and outputs of a stage.

use ir::Value;

use super::place::Place;
use super::{GlobalComponent, Interface, Lowering, Result};
use crate::names::Map;

impl Lowering<'_> {
    pub(super) fn read_inputs(&mut self, interface: &Interface) -> Result {
        for (index, names) in &interface.inputs {
            let global = &self.program.globals[*index];
            self.charge(names.len())?;
            let types = global.stored_type().component_types(&global.unit.structs);
            let typed = names.iter().zip(types.iter().cycle());
            let values: Vec<Value> = typed.map(|(&name, ty)| self.builder.input(ty.ir_type(), name)).collect();
            let place = if global.usage.is_indexed { self.stored(&values)? } else { Place::of_values(values) };
            self.globals[*index] = Some(place);
        }
        Ok(())
    }

    pub(super) fn place_outputs(&mut self, interface: &Interface) -> Result {
        let mut storage = Map::default();
        for &(name, GlobalComponent { global: index, instance, component }) in &interface.outputs {
            let global = &self.program.globals[index];
            if !storage.contains_key(&index) {
                let variable = self.new_variable(global.components_of_all_instances())?;
                self.globals[index] = Some(Place::of_variable(variable));
                storage.insert(index, (variable, global.stored_type().component_types(&global.unit.structs)));
            }
            let (variable, types) = &storage[&index];
            let offset = instance * global.components() + component;
            self.outputs.push((name, types.get(component as usize).map(|ty| (ty.ir_type(), variable.at(offset)))));
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn emit_vertex(&mut self) -> Result {
        let outputs = self.output_values()?;
        self.builder.emit(&outputs);
        Ok(())
    }

    /// What the outputs hold here.
    pub(super) fn output_values(&mut self) -> Result<Vec<(ir::Output, Value)>> {
        self.charge(self.outputs.len())?;
        let builder = &mut self.builder;
        let mut value = |source| match source {
            Some((ty, place)) => builder.load(ty, place),
            None => builder.float(0.0),
        };
        Ok(self.outputs.iter().map(|&(name, source)| (name, value(source))).collect())
    }
}
