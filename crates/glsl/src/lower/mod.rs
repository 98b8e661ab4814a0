//! Lowering: the linked units of one stage to IR. Every call is inlined and every value is split into scalars.
//!
//! The units are correct, so the only failure is to pass a limit.

mod call;
mod expression;
mod interface;
mod lookup;
mod loops;
mod marks;
mod place;
mod statement;

use std::fmt;

use ir::{Builder, Exit};

use crate::arena::Id;
use crate::bounds::{
    LEVELS_PER_LOOP, MAX_COMPONENTS, MAX_INDEXED_COMPONENTS, MAX_INLINED_COMPONENTS, MAX_INLINED_NESTING,
    MAX_INSTRUCTIONS, MAX_NESTED_STORES,
};
use crate::link::{FunctionRef, Program, UniformSpace};
use crate::names::{Map, Set};
use crate::stack::{Level, Stack};
use crate::types::Type;
use crate::unit::{Expression, Storage, Unit};
use crate::{SamplerType, Stage};
use marks::Marks;
pub use marks::Site;
pub(crate) use marks::Sites;
use place::Place;

/// A limit that a stage passes. It prints as the end of a sentence about the stage.
#[derive(Clone, Copy)]
pub(crate) enum Excess {
    Nesting,
    Components,
    Instructions,
    NestedStores,
    IndexedComponents,
    UniformComponents,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nesting => write!(f, "passes the limit of {MAX_INLINED_NESTING} levels of nesting after inlining"),
            Self::Components => {
                write!(f, "passes the limit of {MAX_INLINED_COMPONENTS} components in size after inlining")
            }
            Self::Instructions => {
                write!(f, "passes the limit of {MAX_INSTRUCTIONS} instructions in size after inlining")
            }
            Self::NestedStores => {
                write!(f, "passes the limit of {MAX_NESTED_STORES} for its stores times their nesting")
            }
            Self::IndexedComponents => {
                write!(f, "passes the limit of {MAX_INDEXED_COMPONENTS} components in variables with a computed index")
            }
            Self::UniformComponents => write!(f, "passes the limit of {MAX_COMPONENTS} components in uniforms"),
        }
    }
}

type Result<T = ()> = std::result::Result<T, Excess>;

/// One component of an input or output.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct GlobalComponent {
    pub global: usize,
    /// In an array of blocks, the index of the block.
    pub instance: u32,
    pub component: u32,
}

/// The IR's names for the components of a stage's inputs and outputs.
#[derive(Default)]
pub(crate) struct Interface {
    /// By the index of their global, with the instances one after the other.
    pub inputs: Vec<(usize, Vec<ir::Input>)>,
    /// A component that the shader cannot reach is zero.
    pub outputs: Vec<(ir::Output, GlobalComponent)>,
}

struct Lowering<'a> {
    program: &'a Program<'a>,
    uniforms: &'a mut UniformSpace,
    stack: &'a Stack,
    builder: Builder,
    frame: Frame<'a>,
    marks: Option<Marks<'a>>,
    /// That of the last variable that was named.
    line: u32,

    /// Where each global is, once it has been used.
    globals: Vec<Option<Place<'a>>>,
    /// Where each local variable is, by unit. With no recursion, a variable is only in one call at a time.
    locals: Vec<Vec<Option<Place<'a>>>>,
    /// Where each output is, unless it is always zero.
    outputs: Vec<(ir::Output, Option<(ir::Type, ir::Place)>)>,
    /// The first word in the IR's tables of each constant that is indexed, by its address and length.
    tables: Map<(usize, usize), u32>,
    /// The variables that have a computed index, and the sum of their lengths.
    indexed: Set<ir::Variable>,
    indexed_components: u32,
    /// The uniform words of the samplers that have been loaded, which are those that a computed sampler can be.
    samplers: Map<u32, SamplerType>,

    /// The expressions and components handled so far.
    work: usize,
    nested_stores: usize,
    unrolling: loops::Budget,
    open_loops: usize,
}

/// The function being inlined.
#[derive(Clone, Copy)]
struct Frame<'a> {
    unit: &'a Unit,
    unit_index: usize,
    result: Option<ir::Variable>,
    on_return: Option<Exit>,
    on_break: Option<Exit>,
    on_continue: Option<Exit>,
}

impl<'a> Frame<'a> {
    fn new(program: &Program<'a>, unit_index: usize) -> Self {
        let unit = program.units[unit_index];
        Self { unit, unit_index, result: None, on_return: None, on_break: None, on_continue: None }
    }
}

/// A sampler slot of the result is the number of the sampler's uniform word.
pub(crate) fn lower<'a>(
    program: &'a Program<'a>,
    main: FunctionRef,
    interface: &Interface,
    uniforms: &'a mut UniformSpace,
    sites: Option<&'a mut Sites>,
    builder: Builder,
    stack: &'a Stack,
) -> Result<ir::Shader> {
    let mut lowering = Box::new(Lowering {
        program,
        uniforms,
        stack,
        builder,
        frame: Frame::new(program, main.unit),
        marks: sites.map(Marks::new),
        line: 0,
        globals: vec![None; program.globals.len()],
        locals: program.units.iter().map(|unit| vec![None; unit.variables.len()]).collect(),
        outputs: Vec::new(),
        tables: Map::default(),
        indexed: Set::default(),
        indexed_components: 0,
        samplers: Map::default(),
        work: 0,
        nested_stores: 0,
        unrolling: loops::Budget::default(),
        open_loops: 0,
    });
    let stage = program.units[main.unit].stage;
    lowering.read_inputs(interface)?;
    lowering.place_outputs(interface)?;
    lowering.mark_globals(stage)?;
    lowering.initialize_globals(stage)?;
    lowering.inline(main, Vec::new())?;
    let outputs = if stage == Stage::Geometry { Vec::new() } else { lowering.output_values()? };
    Ok(lowering.builder.finish(outputs))
}

impl<'a> Lowering<'a> {
    fn enter(&self) -> Result<Level<'a>> {
        self.stack.enter(MAX_INLINED_NESTING).ok_or(Excess::Nesting)
    }

    /// Counts work before it is done.
    fn charge(&mut self, components: usize) -> Result {
        self.work += components;
        if self.work > MAX_INLINED_COMPONENTS {
            Err(Excess::Components)
        } else if self.builder.instruction_count() > MAX_INSTRUCTIONS {
            Err(Excess::Instructions)
        } else {
            Ok(())
        }
    }

    fn charge_stores(&mut self, components: usize) -> Result {
        self.nested_stores += components * (self.stack.depth() + self.open_loops * LEVELS_PER_LOOP);
        if self.nested_stores > MAX_NESTED_STORES { Err(Excess::NestedStores) } else { self.charge(components) }
    }

    fn expression(&self, id: Id<Expression>) -> &'a Expression {
        &self.frame.unit.expressions[id]
    }

    fn components(&self, ty: Type) -> u32 {
        ty.components(&self.frame.unit.structs)
    }

    /// Constant initializers come first, so that the order of the units does not matter to them.
    fn initialize_globals(&mut self, stage: Stage) -> Result {
        for (index, global) in self.program.globals.iter().enumerate() {
            let is_wanted =
                global.variable.storage == Storage::Global && global.unit.stage == stage && global.usage.is_used;
            if let Some(words) = global.constant().filter(|_| is_wanted) {
                self.frame = Frame::new(self.program, global.unit_index);
                self.globals[index] =
                    Some(self.bound(Place::of_constant(words), global.stored_type(), global.usage)?);
            }
        }
        for (index, unit) in self.program.units.iter().enumerate().filter(|(_, unit)| unit.stage == stage) {
            self.frame = Frame::new(self.program, index);
            self.block(&unit.initializers.statements)?;
        }
        Ok(())
    }
}
