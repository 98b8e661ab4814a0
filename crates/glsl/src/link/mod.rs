//! The linker: units to IR for each stage, and the reflection of the program.
//!
//! It pairs the globals and functions of the units, lowers the stages from last to first, and only then numbers the
//! attributes, varyings and samplers, since only those that the optimised code reads are active.

mod attributes;
mod functions;
mod globals;
mod uniforms;
mod varyings;

use std::fmt;

use ir::Builder;

use crate::arena::Id;
use crate::bounds::MAX_MESSAGES;
use crate::language::stage_name;
use crate::language::variables::Meaning;
use crate::lower::{self, Interface};
use crate::stack::Stack;
use crate::unit::{Function, Storage, Unit, Variable};
use crate::{Limits, Linked, Outcome, Reflection, Stage};
pub(crate) use functions::FunctionRef;
use globals::{Global, TypeKeys};
pub(crate) use uniforms::UniformSpace;

/// The errors of a link.
#[derive(Default)]
struct Errors {
    log: String,
    count: usize,
}

impl Errors {
    #[cold]
    fn add(&mut self, text: impl FnOnce() -> String) {
        self.count += 1;
        if self.count <= MAX_MESSAGES {
            self.log += &format!("error: {}\n", crate::log::shortened(format_args!("{}", text())));
        }
    }

    fn fail<T>(&mut self, text: impl FnOnce() -> String) -> Option<T> {
        self.add(text);
        None
    }

    fn none_so_far(&self) -> Option<()> {
        (self.count == 0).then_some(())
    }
}

/// The units of a program, with their names resolved.
pub(crate) struct Program<'a> {
    pub units: &'a [&'a Unit],
    /// The uniforms of the program, and the other global variables of each stage.
    pub globals: Vec<Global<'a>>,
    /// By unit and variable, the index in `globals`.
    global_indices: Vec<Vec<Option<usize>>>,
    /// By unit and function.
    definitions: Vec<Vec<Option<FunctionRef>>>,
    type_keys: TypeKeys,
}

impl<'a> Program<'a> {
    pub fn global_index(&self, unit: usize, variable: Id<Variable>) -> Option<usize> {
        self.global_indices[unit][variable.index()]
    }

    pub fn definition(&self, unit: usize, function: Id<Function>) -> FunctionRef {
        self.definitions[unit][function.index()].expect("every function that can be reached has a definition")
    }

    fn globals_of(&self, stage: Stage, storage: Storage) -> impl Iterator<Item = (usize, &Global<'a>)> {
        self.globals
            .iter()
            .enumerate()
            .filter(move |(_, global)| global.unit.stage == stage && global.variable.storage == storage)
    }

    /// Such as "the vertex shader (line 3)", or "vertex shader 2 (line 3)" if the stage has several.
    fn place(&self, unit: usize, line: u32) -> impl fmt::Display {
        let stage = self.units[unit].stage;
        let count = |units: &[&Unit]| units.iter().filter(|unit| unit.stage == stage).count();
        let shader = match count(self.units) {
            1 => format!("the {} shader", stage_name(stage)),
            _ => format!("{} shader {}", stage_name(stage), count(&self.units[..=unit])),
        };
        fmt::from_fn(move |f| if line == 0 { f.write_str(&shader) } else { write!(f, "{shader} (line {line})") })
    }

    /// The names of the built-in inputs and outputs that a stage uses.
    fn built_in_interface(&self, stage: Stage) -> Interface {
        let mut interface = Interface::default();
        for (index, global) in self.globals.iter().enumerate().filter(|(_, global)| global.unit.stage == stage) {
            let components = (0..global.components()).map(|component| component as u8);
            match global.variable.built_in.map(|built_in| built_in.meaning) {
                Some(Meaning::Input(name)) => interface.inputs.push((index, components.map(name).collect())),
                Some(Meaning::Output(name)) => {
                    interface.outputs.push((index, components.map(name).map(Some).collect()))
                }
                _ => {}
            }
        }
        interface
    }
}

/// What a link is given besides its units.
pub(crate) struct Request<'a> {
    pub attribute_bindings: &'a [(&'a str, u32)],
    pub limits: &'a Limits,
    /// Tests turn this off, to hold optimised against unoptimised results.
    pub optimizes: bool,
}

struct Linker<'a> {
    program: &'a Program<'a>,
    request: &'a Request<'a>,
    stack: &'a Stack,
    errors: &'a mut Errors,
    uniforms: UniformSpace,
}

pub(crate) fn link(units: &[&Unit], request: &Request, stack: &Stack) -> Outcome<Linked> {
    let mut errors = Errors::default();
    let type_keys = TypeKeys::new(units);
    let mut program =
        Program { units, globals: Vec::new(), global_indices: Vec::new(), definitions: Vec::new(), type_keys };
    program.merge_globals(&mut errors);
    let [vertex, fragment] = program.resolve_functions(&mut errors);
    let uniforms = UniformSpace::default();
    let result = Linker { program: &program, request, stack, errors: &mut errors, uniforms }.link(vertex, fragment);
    Outcome { result: result.filter(|_| errors.count == 0), log: errors.log }
}

impl Linker<'_> {
    fn link(&mut self, vertex_main: Option<FunctionRef>, fragment_main: Option<FunctionRef>) -> Option<Linked> {
        self.check_outputs(vertex_main.is_some());
        let pairs = self.pair_varyings();
        self.errors.none_so_far()?;

        let mut vertex_interface = self.program.built_in_interface(Stage::Vertex);
        let mut fragment = None;
        if let Some(main) = fragment_main {
            let mut interface = self.program.built_in_interface(Stage::Fragment);
            let varyings = self.number_varyings_provisionally(&mut interface)?;
            let shader = fragment.insert(self.lower(main, &interface)?);
            self.assign_varying_slots(
                shader,
                &interface,
                &varyings,
                vertex_main.map(|_| &pairs),
                &mut vertex_interface,
            );
        }

        let mut reflection = Reflection::default();
        let mut vertex = None;
        if let Some(main) = vertex_main {
            let attributes = self.number_attributes_provisionally(&mut vertex_interface)?;
            let shader = vertex.insert(self.lower(main, &vertex_interface)?);
            reflection.attributes = self.assign_attribute_locations(shader, &attributes, &vertex_interface)?;
        }

        self.reflect_uniforms(&mut vertex.iter_mut().chain(&mut fragment).collect::<Vec<_>>(), &mut reflection)?;
        Some(Linked { vertex, geometry: None, fragment, reflection })
    }

    #[inline(never)]
    fn lower(&mut self, main: FunctionRef, interface: &Interface) -> Option<ir::Shader> {
        let stage = self.program.units[main.unit].stage;
        let builder = if self.request.optimizes { Builder::new(stage) } else { Builder::unoptimized(stage) };
        match lower::lower(self.program, main, interface, &mut self.uniforms, builder, self.stack) {
            Ok(shader) if self.request.optimizes => Some(ir::optimize(shader)),
            Ok(shader) => Some(shader),
            Err(excess) => self.errors.fail(|| format!("the {} shader {excess}", stage_name(stage))),
        }
    }

    /// Sections 7.1 and 7.2.
    fn check_outputs(&mut self, has_vertex_stage: bool) {
        let program = self.program;
        let writer = |name: &str| {
            program.units.iter().position(|unit| {
                unit.variables
                    .iter()
                    .any(|(_, variable)| variable.usage.is_written && &unit.names[variable.name] == name)
            })
        };
        if has_vertex_stage && writer("gl_Position").is_none() {
            self.errors.add(|| "the vertex shader does not write to `gl_Position`".to_owned());
        }
        if let Some(data) = writer("gl_FragData")
            && let Some(color) = writer("gl_FragColor")
        {
            let (color, data) = (program.place(color, 0), program.place(data, 0));
            self.errors.add(|| format!("{color} writes to `gl_FragColor`, but {data} writes to `gl_FragData`"));
        }
    }
}
