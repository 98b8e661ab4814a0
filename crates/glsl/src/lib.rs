//! The shading languages: source text to checked, linked IR and its reflection.
//!
//! [`compile`] takes a shader through `preprocess`, `syntax` and `check` to a [`Unit`]. [`link`] pairs units, and
//! has `lower` turn each stage into IR. `language` holds the tables of what each version has, and `operations` says what
//! operators and built-in functions compute. The languages of ARB_vertex_program and ARB_fragment_program are in
//! [`assembly`].
//!
//! # Invariants
//!
//! - Any bytes are valid input. Time, memory and recursion are bounded by the limits in `bounds.rs`.
//! - The outcome depends only on the arguments. Nothing is kept between calls, and nothing is set up at start-up.
//! - A [`Unit`] exists only for a shader with no error, so the linker and lowering trust its tree.
//!
//! A bare section number refers to the specification of GLSL 3.30, or of 1.20 for what that has removed.
//! Start reading at `unit.rs`.

#![forbid(unsafe_code)]

mod arena;
pub mod assembly;
mod bounds;
mod call_graph;
mod check;
mod language;
mod link;
mod log;
mod lower;
mod names;
mod operations;
mod options;
mod preprocess;
mod reflection;
mod source;
mod stack;
pub mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod token;
mod types;
mod unit;

pub use bounds::MAX_SOURCE_BYTES;
use ir::Stage;
pub use lower::Site;
pub use options::{Extensions, Limits, LinkRequest, Options, Version};
pub use reflection::{
    Attribute, BasicType, BlockMember, FeedbackVarying, FragmentOutput, Numeric, Reflection, SamplerSlot,
    SamplerTarget, SamplerType, Scalar, StateBinding, Uniform, UniformBlock,
};
pub use state::StateVector;
pub use unit::Unit;

/// What a compilation or a link gives.
#[derive(Debug)]
pub struct Outcome<T> {
    /// The errors and warnings. It is empty if there are none.
    pub log: String,
    pub result: Option<T>,
}

/// A linked program, with optimised code for each stage that it has.
#[derive(Debug)]
pub struct Linked {
    pub vertex: Option<ir::Shader>,
    pub geometry: Option<ir::Shader>,
    pub fragment: Option<ir::Shader>,
    pub reflection: Reflection,
    /// The places of the marks in the code, by their numbers.
    pub sites: Vec<Site>,
}

/// Compiles the shader that `sources` make when they are joined.
pub fn compile(stage: Stage, sources: &[&[u8]], options: &Options) -> Outcome<Unit> {
    if sources.iter().map(|source| source.len()).fold(0, usize::saturating_add) > MAX_SOURCE_BYTES {
        let log = format!("0:1(1): error: the source size is over the limit of {MAX_SOURCE_BYTES} bytes\n");
        return Outcome { log, result: None };
    }
    with_enough_stack(|stack| {
        let source = source::Source::new(sources);
        let mut language = language::Language::new(stage, *options);
        let mut names = names::Names::default();
        let mut log = log::Log::default();
        let tokens = preprocess::preprocess(&source, &mut language, &mut names, &mut log, stack);
        let tree = syntax::parse(&tokens, &language, &names, &mut log, stack);
        drop(tokens);
        let unit = check::check(&tree, &source, &language, names, &mut log, stack);
        Outcome { result: (!log.has_errors()).then_some(unit), log: log.print(&source) }
    })
}

/// Links the units of all stages, in any order.
pub fn link(units: &[&Unit], request: &LinkRequest, limits: &Limits) -> Outcome<Linked> {
    let request = link::Request { program: *request, limits, optimizes: true };
    with_enough_stack(|stack| link::link(units, &request, stack))
}

fn with_enough_stack<T: Send>(work: impl Fn(&stack::Stack) -> Outcome<T> + Sync) -> Outcome<T> {
    stack::run(work).unwrap_or_else(|error| Outcome {
        log: format!(
            "error: this shader's nesting needs a thread with a large stack, which the system refused: {error}\n"
        ),
        result: None,
    })
}
