//! A parsed program. Its names are resolved, and its indices are in range.

use super::opcode::{Arithmetic, Sampling};
use super::{Parameter, Sampler};
use crate::state::Face;

#[derive(Default)]
pub(super) struct Syntax {
    pub options: ProgramOptions,
    pub instructions: Vec<Instruction>,
    pub temporaries: usize,
    pub address_registers: usize,
    /// The distinct attributes that are bound, whether or not an instruction reads them.
    pub attributes: Vec<Attribute>,
    /// The parameters that are bound outside arrays, with repeats.
    pub single_parameters: Vec<Parameter>,
    pub arrays: Vec<Array>,
    pub samplers: Vec<Sampler>,
}

/// What the `OPTION` statements ask for.
#[derive(Clone, Copy, Default)]
pub(super) struct ProgramOptions {
    pub position_invariant: bool,
    pub fog: Option<Fog>,
    pub precision: Option<Precision>,
    pub draw_buffers: bool,
    pub shadow: bool,
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fog {
    Linear,
    Exp,
    Exp2,
}

/// A hint, which changes nothing: all arithmetic has 32 bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    Fastest,
    Nicest,
}

pub(super) struct Array {
    pub elements: Vec<Parameter>,
    /// Whether an address register indexes it.
    pub is_relative: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ColorType {
    Primary,
    Secondary,
}

/// What follows `vertex.` or `fragment.`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attribute {
    Position,
    Normal,
    Color(ColorType),
    FogCoord,
    TexCoord(u8),
    Generic(u8),
}

/// What follows `result.`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Output {
    Position,
    VertexColor(Face, ColorType),
    FogCoord,
    PointSize,
    TexCoord(u8),
    /// The colour of every draw buffer.
    FragmentColor,
    /// The colour of one draw buffer.
    FragmentData(u8),
    Depth,
}

pub(super) enum Instruction {
    Compute { operation: Arithmetic, destination: Destination, operands: Vec<Operand> },
    LoadAddress { address: usize, operand: Operand },
    Sample { sampling: Sampling, destination: Destination, coordinates: Operand, slot: usize },
    Kill(Operand),
}

#[derive(Clone, Copy)]
pub(super) struct Destination {
    pub register: Writable,
    pub mask: [bool; 4],
    pub saturates: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Writable {
    Temporary(usize),
    Output(Output),
}

/// A register after its swizzle and sign. A scalar is in all four components.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub register: Readable,
    pub swizzle: [Selector; 4],
    pub negated: [bool; 4],
}

#[derive(Clone, Copy)]
pub(super) enum Readable {
    Temporary(usize),
    Attribute(Attribute),
    Parameter(Parameter),
    /// `array[address.x + offset]`.
    Element {
        array: usize,
        address: usize,
        offset: i32,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Selector {
    Component(u8),
    Zero,
    One,
}
