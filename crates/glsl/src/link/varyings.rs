//! Pairs the program's own varyings between the stages, and gives a slot to each component that is read (section 4.3.6).

use ir::{Input, Interpolation, InterpolationMode, Output, Varying};

use super::Linker;
use super::globals::{Global, interpolation_conflict};
use crate::Stage;
use crate::language::{STAGES, feature, stage_name};
use crate::lower::{GlobalComponent, Interface};
use crate::names::Map;
use crate::types::Type;
use crate::unit::Storage;

/// From the index of an input's global to that of the output that feeds it.
pub(super) type Pairs = Map<usize, usize>;

/// Each input of a fragment shader that shows one of two colours, and those colours.
const SIDED_COLORS: [(&str, [&str; 2]); 2] = [
    ("gl_Color", ["gl_FrontColor", "gl_BackColor"]),
    ("gl_SecondaryColor", ["gl_FrontSecondaryColor", "gl_BackSecondaryColor"]),
];

impl Global<'_> {
    /// Whether it is an array with an element for each vertex of a geometry shader's primitive.
    fn is_array_of_vertices(&self) -> bool {
        self.unit.stage == Stage::Geometry && self.variable.storage == Storage::Input && self.variable.block.is_none()
    }

    /// The type that one vertex has of it.
    fn type_for_vertex(&self) -> Type {
        if self.is_array_of_vertices() { self.ty.without_array() } else { self.final_type() }
    }
}

impl Linker<'_> {
    pub(super) fn pair_varyings(&mut self) -> Pairs {
        let mut pairs = Pairs::default();
        let stages: Vec<Stage> = STAGES.into_iter().filter(|&stage| self.program.has_stage(stage)).collect();
        for &[writer, reader] in stages.array_windows() {
            self.program.pair_blocks(writer, reader, self.errors);
            self.pair_stages(writer, reader, &mut pairs);
        }
        self.pair_colors();
        pairs
    }

    fn pair_stages(&mut self, writer: Stage, reader: Stage, pairs: &mut Pairs) {
        let program = self.program;
        let outputs = program.own_globals_of(writer, Storage::Output);
        let outputs: Map<_, usize> =
            outputs.map(|(index, global)| ((global.block_name(), global.name), index)).collect();
        for (input_index, input) in program.own_globals_of(reader, Storage::Input) {
            let Some(&output_index) = outputs.get(&(input.block_name(), input.name)) else {
                if input.usage.is_used && program.has(feature::UNWRITTEN_VARYINGS) {
                    self.lacks_writer(input, None);
                }
                continue;
            };
            let output = &program.globals[output_index];
            let types = [output, input].map(|global| (global.unit_index, global.type_for_vertex()));
            if let Some(conflict) =
                program.type_conflict(types).or_else(|| program.qualifier_conflict(output, input.variable))
            {
                self.errors.add(|| program.describe_conflict([output.first(), input.first()], conflict));
            }
            pairs.insert(input_index, output_index);
        }
    }

    /// A colour that is written and read has one interpolation (section 4.3.7 of 1.30).
    fn pair_colors(&mut self) {
        let program = self.program;
        let named = |stage, storage, name| {
            program.globals_of(stage, storage).map(|(_, global)| global).find(|global| global.name == name)
        };
        for (shown, sides) in SIDED_COLORS {
            let Some(input) = named(Stage::Fragment, Storage::Input, shown).filter(|input| input.usage.is_used) else {
                continue;
            };
            let outputs =
                sides.into_iter().filter_map(|side| named(program.last_vertex_stage(), Storage::Output, side));
            for output in outputs.filter(|output| output.usage.is_written) {
                if let Some(conflict) = interpolation_conflict([output, input].map(|side| side.interpolation.mode)) {
                    self.errors.add(|| program.describe_conflict([output.first(), input.first()], conflict));
                }
            }
        }
    }

    /// Gives what each slot holds, for one vertex.
    pub(super) fn number_varyings_provisionally(
        &mut self,
        stage: Stage,
        interface: &mut Interface,
    ) -> Option<Vec<GlobalComponent>> {
        let mut slots = Vec::new();
        for (index, global) in
            self.program.own_globals_of(stage, Storage::Input).filter(|(_, global)| global.usage.is_used)
        {
            let (vertices, instances, components) = match stage {
                _ if global.is_array_of_vertices() => {
                    let vertices = global.stored_type().length().unwrap_or(1);
                    (vertices, 1, global.components() / vertices)
                }
                Stage::Geometry => (global.instances, 1, global.components()),
                _ => (1, global.instances, global.components()),
            };
            let first = slots.len();
            let count = first.saturating_add(instances.saturating_mul(components) as usize);
            if count > usize::from(u16::MAX) {
                return self.too_many_varyings(stage, count);
            }
            for instance in 0..instances {
                slots.extend((0..components).map(|component| GlobalComponent { global: index, instance, component }));
            }
            let name = |vertex: u32, slot: usize| match stage {
                Stage::Geometry => Input::OfVertex(vertex as u8, Output::Varying(Varying::User(slot as u16))),
                _ => Input::Varying(Varying::User(slot as u16)),
            };
            let names = (0..vertices).flat_map(|vertex| (first..count).map(move |slot| name(vertex, slot)));
            interface.inputs.push((index, names.collect()));
        }
        Some(slots)
    }

    /// The lower of the limits on what a stage reads and on what the one before it writes.
    fn varying_limit(&self, reader: Stage) -> (u32, &'static str) {
        let limits = self.request.limits;
        match (reader, self.program.last_vertex_stage()) {
            (Stage::Geometry, _) => (limits.geometry_input_components, "GL_MAX_GEOMETRY_INPUT_COMPONENTS")
                .min((limits.vertex_output_components, "GL_MAX_VERTEX_OUTPUT_COMPONENTS")),
            (_, Stage::Geometry) => (limits.fragment_input_components, "GL_MAX_FRAGMENT_INPUT_COMPONENTS")
                .min((limits.geometry_output_components, "GL_MAX_GEOMETRY_OUTPUT_COMPONENTS")),
            _ => (limits.varying_floats, "GL_MAX_VARYING_FLOATS"),
        }
    }

    fn too_many_varyings<T>(&mut self, stage: Stage, count: usize) -> Option<T> {
        let (limit, name) = self.varying_limit(stage);
        let stage = stage_name(stage);
        self.errors.fail(|| format!("the {stage} shader reads {count} components of varyings, but {name} is {limit}"))
    }

    /// Renumbers the inputs that a shader reads, and gives what each slot then holds.
    pub(super) fn assign_varying_slots(
        &mut self,
        shader: &mut ir::Shader,
        interface: &Interface,
        provisional: &[GlobalComponent],
    ) -> Option<Vec<GlobalComponent>> {
        let mut read: Vec<u16> = shader.inputs().filter_map(|mut input| user_slot(&mut input).copied()).collect();
        read.sort_unstable();
        read.dedup();
        if read.len() > self.varying_limit(shader.stage()).0 as usize {
            return self.too_many_varyings(shader.stage(), read.len());
        }
        let renamed = |mut input| {
            if let Some(slot) = user_slot(&mut input) {
                *slot = read.binary_search(slot).ok()? as u16;
            }
            Some(input)
        };
        shader.rename_inputs(|input| renamed(input).expect("the shader reads it"));

        for (index, names) in &interface.inputs {
            let Global { variable, interpolation, .. } = self.program.globals[*index];
            // Only for a colour is `smooth` anything but the default.
            let mode =
                interpolation.mode.filter(|&mode| mode != InterpolationMode::Smooth || variable.built_in.is_some());
            let interpolation = Interpolation { mode, ..interpolation };
            for input in names.iter().copied().filter_map(renamed).filter(|_| interpolation != Interpolation::default())
            {
                if let Input::Varying(varying) = input {
                    shader.declarations.interpolations.insert(varying, interpolation);
                }
            }
        }
        Some(read.iter().map(|&slot| provisional[usize::from(slot)]).collect())
    }

    /// Adds the outputs that feed what the next stage reads, and gives the slot of each.
    pub(super) fn feed(&mut self, reads: &[GlobalComponent], pairs: &Pairs, interface: &mut Interface) -> Slots {
        let mut slots = Slots { of: Map::default(), count: reads.len() as u16 };
        let numbered: Vec<(u16, GlobalComponent)> = (0..).zip(reads.iter().copied()).collect();
        for components in numbered.chunk_by(|a, b| a.1.global == b.1.global) {
            let Some(output) = self.writer_of(components[0].1.global, pairs) else { continue };
            for &(slot, read) in components {
                let source = GlobalComponent { global: output, ..read };
                slots.of.insert(source, slot);
                interface.outputs.push((Output::Varying(Varying::User(slot)), source));
            }
        }
        slots
    }

    fn writer_of(&mut self, input: usize, pairs: &Pairs) -> Option<usize> {
        let program = self.program;
        let output = pairs.get(&input).map(|&index| &program.globals[index]);
        if !output.is_some_and(|output| output.usage.is_written || program.has(feature::UNWRITTEN_VARYINGS)) {
            self.lacks_writer(&program.globals[input], output);
        }
        pairs.get(&input).copied()
    }

    fn lacks_writer(&mut self, input: &Global, output: Option<&Global>) {
        let program = self.program;
        let writer = if input.unit.stage == Stage::Fragment { program.last_vertex_stage() } else { Stage::Vertex };
        let fault = match output {
            Some(output) => format!("{} never writes to it", program.place(output.unit_index, output.variable.line)),
            None => format!("the {} shader does not declare it", stage_name(writer)),
        };
        let reader = program.place(input.unit_index, input.variable.line);
        self.errors.add(|| format!("{reader} reads the varying `{}`, but {fault}", input.name));
    }
}

/// The slots that a stage writes its own varyings to.
pub(super) struct Slots {
    pub of: Map<GlobalComponent, u16>,
    pub count: u16,
}

fn user_slot(input: &mut Input) -> Option<&mut u16> {
    match input {
        Input::Varying(Varying::User(slot)) | Input::OfVertex(_, Output::Varying(Varying::User(slot))) => Some(slot),
        _ => None,
    }
}
