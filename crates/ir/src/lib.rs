//! The form that every shader takes between a front end and the renderer.
//!
//! A [`Shader`] is a flat list of instructions on scalars. It has no calls, vectors or structures, and markers in the
//! list open and close its branches and loops. A front end makes one with a [`Builder`] and hands it to [`optimize`].
//!
//! # Invariants
//!
//! - Every [`Op`] has one result for any operands, on every CPU. Constants are folded by the code that runs them, so
//!   no pass changes a result. Only the bits of a NaN may differ, and no operation lets a shader see them.
//! - A value is used after its instruction, and before the end of the block that holds it. Whatever must leave a block
//!   goes through a [`Variable`]. Constants belong to no block. [`validate`] checks this, and the types.
//! - Nothing here recurses or knows of GL, and the work of each pass is about linear in the length of the shader.
//!
//! Start with `shader.rs` for the instructions, and `op/mod.rs` for the table of operations.

#![forbid(unsafe_code)]

mod analysis;
mod builder;
mod evaluate;
mod interface;
mod lookup;
mod marks;
mod op;
mod passes;
mod print;
mod rename;
mod shader;
mod validate;

pub use analysis::{Analysis, Rate, Storage};
pub use builder::{Builder, Exit};
pub use evaluate::{Environment, evaluate};
pub use interface::{
    Attribute, Declarations, GeometryLayout, Input, InputPrimitive, Interpolation, InterpolationMode, Output,
    OutputPrimitive, Stage, Varying,
};
pub use lookup::{Lod, Lookup, Query, TextureShape};
pub use marks::Hazard;
pub use op::{MAX_OPERANDS, Op, Operation, OperationVisitor, TRUE, Word};
pub use passes::{fuse, hoist, optimize, with_checks};
pub use shader::{Axis, Instruction, Label, Memory, Place, Shader, Type, Value, Variable};
pub use validate::validate;
