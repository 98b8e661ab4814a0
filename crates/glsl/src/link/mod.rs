//! The linker: units to IR for each stage, and the reflection of the program.
//!
//! It pairs the globals and functions of the units, lowers the stages from last to first, and only then numbers the
//! attributes, varyings and samplers, since only those that the optimised code reads are active.

mod attributes;
mod block_layout;
mod blocks;
mod feedback;
mod functions;
mod globals;
mod leaves;
mod outputs;
mod stages;
mod uniforms;
mod varyings;

use std::fmt;

use ir::Builder;

use crate::arena::Id;
use crate::bounds::MAX_MESSAGES;
use crate::language::variables::Meaning;
use crate::language::{Availability, STAGES, stage_name};
use crate::lower::{self, GlobalComponent, Interface, Sites};
use crate::stack::Stack;
use crate::unit::{Function, StageLayout, Storage, Unit, Variable};
use crate::{Limits, LinkRequest, Linked, Outcome, Reflection, Stage};
use blocks::Block;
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
    /// The uniform blocks of the program, and the other blocks of each stage.
    blocks: Vec<Block<'a>>,
    /// By stage.
    layouts: [StageLayout; 3],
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

    /// Whether the highest version among the units has a rule.
    fn has(&self, rule: Availability) -> bool {
        let newest = self.units.iter().max_by_key(|unit| unit.language.version.number);
        newest.is_some_and(|unit| unit.language.has(rule))
    }

    fn has_stage(&self, stage: Stage) -> bool {
        self.units.iter().any(|unit| unit.stage == stage)
    }

    /// Those that are not built in.
    fn own_globals_of(&self, stage: Stage, storage: Storage) -> impl Iterator<Item = (usize, &Global<'a>)> {
        self.globals_of(stage, storage).filter(|(_, global)| global.variable.built_in.is_none())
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

    /// The built-in inputs that a stage uses and the outputs that it writes. The others are left to the fixed function.
    fn built_in_interface(&self, stage: Stage) -> Interface {
        let mut interface = Interface::default();
        for (index, global) in self.globals.iter().enumerate().filter(|(_, global)| global.unit.stage == stage) {
            let components = (0..global.components()).map(|component| component as u8);
            match global.variable.built_in.map(|built_in| built_in.meaning) {
                Some(Meaning::Input(name)) => interface.inputs.push((index, components.map(name).collect())),
                Some(Meaning::Output(name)) if global.variable.storage == Storage::Input => {
                    let of_vertex =
                        |vertex| components.clone().map(move |i| ir::Input::OfVertex(vertex as u8, name(i)));
                    interface.inputs.push((index, (0..global.instances).flat_map(of_vertex).collect()));
                }
                Some(Meaning::Output(name)) if global.usage.is_written => {
                    let source =
                        |component: u8| GlobalComponent { global: index, instance: 0, component: component.into() };
                    interface.outputs.extend(components.map(|component| (name(component), source(component))));
                }
                _ => {}
            }
        }
        interface
    }
}

/// What a link is given besides its units.
pub(crate) struct Request<'a> {
    pub program: LinkRequest<'a>,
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
    sites: Sites,
}

pub(crate) fn link(units: &[&Unit], request: &Request, stack: &Stack) -> Outcome<Linked> {
    let mut errors = Errors::default();
    let type_keys = TypeKeys::new(units);
    let mut program = Program {
        units,
        globals: Vec::new(),
        global_indices: Vec::new(),
        blocks: Vec::new(),
        layouts: Default::default(),
        definitions: Vec::new(),
        type_keys,
    };
    program.merge_globals(&mut errors);
    program.merge_blocks(&mut errors);
    program.merge_stages(&mut errors);
    let mains = program.resolve_functions(&mut errors);
    let uniforms = UniformSpace::default();
    let sites = Sites::default();
    let result = Linker { program: &program, request, stack, errors: &mut errors, uniforms, sites }.link(mains);
    Outcome { result: result.filter(|_| errors.count == 0), log: errors.log }
}

impl Linker<'_> {
    fn link(&mut self, mains: [Option<FunctionRef>; 3]) -> Option<Linked> {
        self.check_built_in_outputs();
        let pairs = self.pair_varyings();
        self.errors.none_so_far()?;
        let mut reflection = Reflection::default();
        let block_members = self.lay_out_uniform_blocks(&mut reflection)?;
        let captures = self.find_captures()?;

        let mut shaders = [None, None, None];
        // By slot, what the stage after this one reads.
        let mut reads = Vec::new();
        for (stage, main) in STAGES.into_iter().zip(mains).rev() {
            let Some(main) = main else { continue };
            let mut interface = self.program.built_in_interface(stage);
            if stage == Stage::Fragment {
                reflection.outputs = self.locate_fragment_outputs(&mut interface)?;
            } else {
                let mut slots = self.feed(&reads, &pairs, &mut interface);
                if stage == self.program.last_vertex_stage() {
                    reflection.feedback = self.capture(&captures, &mut slots, &mut interface);
                }
            }
            let mut shader;
            if stage == Stage::Vertex {
                let attributes = self.number_attributes_provisionally(&mut interface)?;
                shader = self.lower(main, &interface)?;
                reflection.attributes = self.assign_attribute_locations(&mut shader, &attributes, &interface)?;
            } else {
                let varyings = self.number_varyings_provisionally(stage, &mut interface)?;
                shader = self.lower(main, &interface)?;
                reads = self.assign_varying_slots(&mut shader, &interface, &varyings)?;
            }
            self.declare_layout(&mut shader);
            shaders[stage as usize] = Some(shader);
        }

        self.reflect_uniforms(&mut shaders.iter_mut().flatten().collect::<Vec<_>>(), &mut reflection)?;
        block_layout::append_members(block_members, &mut reflection);
        let [vertex, geometry, fragment] = shaders;
        Some(Linked { vertex, geometry, fragment, reflection, sites: std::mem::take(&mut self.sites.list) })
    }

    #[inline(never)]
    fn lower(&mut self, main: FunctionRef, interface: &Interface) -> Option<ir::Shader> {
        let stage = self.program.units[main.unit].stage;
        let builder = if self.request.optimizes { Builder::new(stage) } else { Builder::unoptimized(stage) };
        let sites = self.request.program.marks_hazards.then_some(&mut self.sites);
        match lower::lower(self.program, main, interface, &mut self.uniforms, sites, builder, self.stack) {
            Ok(shader) if self.request.optimizes => Some(ir::optimize(shader)),
            Ok(shader) => Some(shader),
            Err(excess) => self.errors.fail(|| format!("the {} shader {excess}", stage_name(stage))),
        }
    }
}
