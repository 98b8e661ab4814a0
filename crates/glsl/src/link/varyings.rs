//! Pairs the program's own varyings between the stages, and gives a slot to each component that is read (section 4.3.6).

use ir::{Input, Interpolation, Output, Varying};

use super::Linker;
use crate::Stage;
use crate::lower::Interface;
use crate::names::Map;
use crate::unit::Storage;

/// From the index of an input's global to that of the output that feeds it.
pub(super) type Pairs = Map<usize, usize>;

/// By provisional slot, the index of an input's global and of a component in it.
pub(super) type Provisional = Vec<(usize, usize)>;

impl Linker<'_> {
    pub(super) fn pair_varyings(&mut self) -> Pairs {
        let program = self.program;
        let own = |stage, storage| {
            program.globals_of(stage, storage).filter(|(_, global)| global.variable.built_in.is_none())
        };
        let outputs: Map<&str, usize> =
            own(Stage::Vertex, Storage::Output).map(|(index, global)| (global.name, index)).collect();
        let mut pairs = Pairs::default();
        for (input_index, input) in own(Stage::Fragment, Storage::Input) {
            let Some(&output_index) = outputs.get(input.name) else { continue };
            let output = &program.globals[output_index];
            let types = [output, input].map(|global| (global.unit_index, global.final_type()));
            if let Some(conflict) = program.type_conflict(types).or_else(|| output.qualifier_conflict(input.variable)) {
                self.errors.add(|| program.describe_conflict([output.first(), input.first()], conflict));
            }
            pairs.insert(input_index, output_index);
        }
        pairs
    }

    pub(super) fn number_varyings_provisionally(&mut self, interface: &mut Interface) -> Option<Provisional> {
        let mut slots = Provisional::new();
        let inputs = self.program.globals_of(Stage::Fragment, Storage::Input);
        for (index, global) in inputs.filter(|(_, global)| global.variable.built_in.is_none() && global.usage.is_used) {
            let first = slots.len();
            let count = first + global.components() as usize;
            if count > usize::from(u16::MAX) {
                return self.too_many_varyings(count);
            }
            slots.extend((0..count - first).map(|component| (index, component)));
            interface
                .inputs
                .push((index, (first..count).map(|slot| Input::Varying(Varying::User(slot as u16))).collect()));
        }
        Some(slots)
    }

    fn too_many_varyings<T>(&mut self, count: usize) -> Option<T> {
        let limit = self.request.limits.varying_floats;
        self.errors.fail(|| {
            format!("the fragment shader reads {count} components of varyings, but GL_MAX_VARYING_FLOATS is {limit}")
        })
    }

    /// Renumbers the inputs that `fragment` reads, and adds the outputs that feed them to `vertex`. There are no
    /// `pairs` if the program has no vertex shader.
    pub(super) fn assign_varying_slots(
        &mut self,
        fragment: &mut ir::Shader,
        inputs: &Interface,
        provisional: &Provisional,
        pairs: Option<&Pairs>,
        vertex: &mut Interface,
    ) {
        let mut read: Vec<u16> = fragment.inputs().filter_map(user_slot).collect();
        read.sort_unstable();
        read.dedup();
        if read.len() > self.request.limits.varying_floats as usize {
            self.too_many_varyings::<()>(read.len());
        }
        let renamed = |input| match user_slot(input) {
            Some(slot) => Some(Input::Varying(Varying::User(read.binary_search(&slot).ok()? as u16))),
            None => Some(input),
        };
        fragment.rename_inputs(|input| renamed(input).expect("the shader reads it"));
        for (_, names) in inputs.inputs.iter().filter(|(index, _)| self.program.globals[*index].variable.is_centroid) {
            for input in names.iter().copied().filter_map(renamed) {
                if let Input::Varying(varying) = input {
                    fragment.declarations.interpolations.insert(varying, Interpolation { mode: None, centroid: true });
                }
            }
        }

        let Some(pairs) = pairs else { return };
        let components: Vec<_> = (0..).zip(&read).map(|(slot, &old)| (provisional[usize::from(old)], slot)).collect();
        for components in components.chunk_by(|a, b| a.0.0 == b.0.0) {
            let ((input, _), _) = components[0];
            let Some(output) = self.writer_of(input, pairs) else { continue };
            let mut names = vec![None; self.program.globals[input].components() as usize];
            for &((_, component), slot) in components {
                names[component] = Some(Output::Varying(Varying::User(slot)));
            }
            vertex.outputs.push((output, names));
        }
    }

    fn writer_of(&mut self, input: usize, pairs: &Pairs) -> Option<usize> {
        let program = self.program;
        let output = pairs.get(&input).map(|&index| (index, &program.globals[index]));
        let fault = match output {
            Some((index, output)) if output.usage.is_written => return Some(index),
            Some((_, output)) => {
                format!("{} never writes to it", program.place(output.unit_index, output.variable.line))
            }
            None => "the vertex shader does not declare it".to_owned(),
        };
        let input = &program.globals[input];
        let reader = program.place(input.unit_index, input.variable.line);
        self.errors.fail(|| format!("{reader} reads the varying `{}`, but {fault}", input.name))
    }
}

fn user_slot(input: Input) -> Option<u16> {
    match input {
        Input::Varying(Varying::User(slot)) => Some(slot),
        _ => None,
    }
}
