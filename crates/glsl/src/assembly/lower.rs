//! Turns a parsed program into IR. A program has no branches, so a register is just the values last written to it.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::f32::consts::LOG2_E;

use foldhash::fast::FixedState;
use hashbrown::HashMap;
use ir::{Builder, Input, Lod, Lookup, Memory, Op, Shader, Type, Value, Varying};

use super::arithmetic::{Vector, blend, compute, dot4, pairwise};
use super::opcode::Sampling;
use super::syntax::{
    Attribute, ColorType, Destination, Fog, Instruction, Operand, Output, Readable, Selector, Syntax, Writable,
};
use super::{Parameter, Target};
use crate::StateVector;
use crate::state::{Face, Matrix};

const COMPONENTS: [u8; 4] = [0, 1, 2, 3];

struct Lowering<'a> {
    target: Target,
    syntax: &'a Syntax,
    builder: Builder,
    temporaries: Vec<Vector>,
    /// Whole numbers, as floats, so that adding an offset cannot wrap.
    addresses: Vec<Value>,
    outputs: BTreeMap<ir::Output, Value>,
    /// The vectors of the shader's uniforms.
    uniforms: Vec<Parameter>,
    /// Where each parameter is among `uniforms`.
    uniform_indices: HashMap<Parameter, u32, FixedState>,
    /// The memory and the first word of each array with relative addressing.
    array_places: HashMap<usize, (Memory, u32), FixedState>,
}

/// The shader, and the parameter in each four words of its uniforms.
pub(super) fn lower(target: Target, syntax: &Syntax) -> (Shader, Vec<Parameter>) {
    let mut builder = Builder::new(target.stage());
    let zero = builder.float(0.0);
    let mut lowering = Lowering {
        target,
        syntax,
        builder,
        temporaries: vec![[zero; 4]; syntax.temporaries],
        addresses: vec![zero; syntax.address_registers],
        outputs: BTreeMap::new(),
        uniforms: Vec::new(),
        uniform_indices: HashMap::default(),
        array_places: HashMap::default(),
    };
    lowering.place_relative_arrays();
    for instruction in &syntax.instructions {
        lowering.instruction(instruction);
    }
    if syntax.options.position_invariant {
        lowering.transform_position();
    }
    if let Some(fog) = syntax.options.fog {
        lowering.apply_fog(fog);
    }
    (lowering.builder.finish(lowering.outputs.into_iter().collect()), lowering.uniforms)
}

impl Lowering<'_> {
    /// An array of constants becomes a table, which costs a draw nothing. Any other lies among the uniforms.
    fn place_relative_arrays(&mut self) {
        let constant = |element: &Parameter| if let Parameter::Constant(words) = element { Some(*words) } else { None };
        for (number, array) in self.syntax.arrays.iter().enumerate().filter(|(_, array)| array.is_relative) {
            let place = if let Some(constants) = array.elements.iter().map(constant).collect::<Option<Vec<_>>>() {
                (Memory::Tables, self.builder.table(constants.as_flattened()))
            } else {
                let first = self.uniforms.len() as u32;
                self.uniforms.extend(&array.elements);
                self.uniform_indices.extend(array.elements.iter().copied().zip(first..));
                (Memory::Uniforms, 4 * first)
            };
            self.array_places.insert(number, place);
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        match instruction {
            Instruction::Compute { operation, destination, operands } => {
                let operands: Vec<_> = operands.iter().map(|operand| self.operand(operand)).collect();
                let result = compute(&mut self.builder, *operation, &operands);
                self.write(destination, result);
            }
            Instruction::LoadAddress { address, operand } => {
                let [scalar, ..] = self.operand(operand);
                self.addresses[*address] = self.builder.op(Op::Floor, &[scalar]);
            }
            Instruction::Sample { sampling, destination, coordinates, slot } => {
                let coordinates = self.operand(coordinates);
                let texel = self.sample(*sampling, *slot, coordinates);
                self.write(destination, texel);
            }
            Instruction::Kill(operand) => {
                let vector = self.operand(operand);
                self.kill_if_negative(vector);
            }
        }
    }

    fn operand(&mut self, operand: &Operand) -> Vector {
        let register = match operand.register {
            Readable::Temporary(index) => self.temporaries[index],
            Readable::Attribute(attribute) => self.attribute(attribute),
            Readable::Parameter(parameter) => self.parameter(parameter),
            Readable::Element { array, address, offset } => self.element(array, address, offset),
        };
        from_fn(|index| {
            let value = match operand.swizzle[index] {
                Selector::Component(component) => register[usize::from(component)],
                Selector::Zero => self.builder.float(0.0),
                Selector::One => self.builder.float(1.0),
            };
            if operand.negated[index] { self.builder.op(Op::Negate, &[value]) } else { value }
        })
    }

    fn attribute(&mut self, attribute: Attribute) -> Vector {
        COMPONENTS.map(|component| match (attribute, component) {
            (Attribute::Normal | Attribute::FogCoord, 3) => self.builder.float(1.0),
            (Attribute::FogCoord, 1 | 2) => self.builder.float(0.0),
            _ => self.builder.input(Type::Float, input_name(self.target, attribute, component)),
        })
    }

    fn parameter(&mut self, parameter: Parameter) -> Vector {
        if let Parameter::Constant(words) = parameter {
            return words.map(|word| self.builder.constant(Type::Float, word));
        }
        let index = *self.uniform_indices.entry(parameter).or_insert_with(|| {
            self.uniforms.push(parameter);
            self.uniforms.len() as u32 - 1
        });
        from_fn(|component| self.builder.read(Type::Float, Memory::Uniforms, 4 * index + component as u32, None))
    }

    /// An index outside the array gives the nearest element.
    fn element(&mut self, array: usize, address: usize, offset: i32) -> Vector {
        let (memory, first_word) = self.array_places[&array];
        let builder = &mut self.builder;
        let offset = builder.float(offset as f32);
        let index = builder.op(Op::Add, &[self.addresses[address], offset]);
        let index = builder.op(Op::FloatToInt, &[index]);
        let index = builder.clamp_index(index, self.syntax.arrays[array].elements.len() as u32);
        let words_in_vector = builder.int(4);
        let word = builder.op(Op::IntMultiply, &[index, words_in_vector]);
        from_fn(|component| builder.read(Type::Float, memory, first_word + component as u32, Some(word)))
    }

    fn write(&mut self, destination: &Destination, result: Vector) {
        for component in (0..4).filter(|&component| destination.mask[component]) {
            let mut value = result[component];
            if destination.saturates {
                value = self.builder.op(Op::Saturate, &[value]);
            }
            match destination.register {
                Writable::Temporary(index) => self.temporaries[index][component] = value,
                Writable::Output(output) => {
                    self.outputs.extend(output_name(output, component as u8).map(|name| (name, value)));
                }
            }
        }
    }

    /// ARB_fragment_program 3.11.6.
    fn sample(&mut self, sampling: Sampling, slot: usize, mut coordinates: Vector) -> Vector {
        let ty = self.syntax.samplers[slot].ty;
        let shape = ty.target.shape();
        let fourth = coordinates[3];
        if sampling == Sampling::Projected {
            coordinates = pairwise(&mut self.builder, Op::Divide, coordinates, [fourth; 4]);
        }
        let reference = ty.shadow.then_some(coordinates[2]);
        let coordinates = coordinates.into_iter().take(shape.coordinates()).collect();
        let lod = if sampling == Sampling::Biased { Lod::Bias(fourth) } else { Lod::Implicit };
        self.builder.lookup(Lookup { reference, ..Lookup::new(slot as u32, shape, coordinates, lod) })
    }

    fn kill_if_negative(&mut self, vector: Vector) {
        let builder = &mut self.builder;
        let zero = builder.float(0.0);
        let [first, others @ ..] = pairwise(builder, Op::Less, vector, [zero; 4]);
        let is_any_negative = others.into_iter().fold(first, |any, next| builder.op(Op::Or, &[any, next]));
        builder.begin_if(is_any_negative);
        builder.discard();
        builder.end();
    }

    /// ARB_position_invariant: the fixed-function position, and eye coordinates for the user's clip planes.
    fn transform_position(&mut self) {
        let position = self.attribute(Attribute::Position);
        for row in COMPONENTS {
            let results = [
                (ir::Output::Position(row), Matrix::ModelViewProjection),
                (ir::Output::ClipVertex(row), Matrix::ModelView),
            ];
            for (name, matrix) in results {
                let row = StateVector::MatrixColumn { matrix, inverse: false, transpose: true, column: row };
                let row = self.parameter(Parameter::State(row));
                self.outputs.insert(name, dot4(&mut self.builder, position, row));
            }
        }
    }

    /// Blends the fog colour into each clamped colour (ARB_fragment_program 3.11.4.5.1).
    fn apply_fog(&mut self, fog: Fog) {
        let factor = self.fog_factor(fog);
        let fog_color = self.parameter(Parameter::State(StateVector::FogColor));
        for (name, value) in &mut self.outputs {
            let (ir::Output::Color(component) | ir::Output::Data { component, .. }) = *name else { continue };
            *value = self.builder.op(Op::Saturate, &[*value]);
            if component < 3 {
                *value = blend(&mut self.builder, factor, *value, fog_color[usize::from(component)]);
            }
        }
    }

    /// The share of the fragment's own colour (OpenGL 2.1, section 3.10).
    fn fog_factor(&mut self, fog: Fog) -> Value {
        let [distance, ..] = self.attribute(Attribute::FogCoord);
        let [density, _, end, scale] = self.parameter(Parameter::State(StateVector::FogParameters));
        let builder = &mut self.builder;
        let factor = if fog == Fog::Linear {
            let to_end = builder.op(Op::Subtract, &[end, distance]);
            builder.op(Op::Multiply, &[to_end, scale])
        } else {
            let mut depth = builder.op(Op::Multiply, &[density, distance]);
            if fog == Fog::Exp2 {
                depth = builder.op(Op::Multiply, &[depth, depth]);
            }
            let to_base_two = builder.float(-LOG2_E);
            let exponent = builder.op(Op::Multiply, &[depth, to_base_two]);
            builder.op(Op::Exp2, &[exponent])
        };
        builder.op(Op::Saturate, &[factor])
    }
}

fn input_name(target: Target, attribute: Attribute, component: u8) -> Input {
    if target == Target::Vertex {
        return Input::Attribute(vertex_attribute(attribute), component);
    }
    match attribute {
        Attribute::Position => Input::FragCoord(component),
        Attribute::Color(ColorType::Primary) => Input::Varying(Varying::Color(component)),
        Attribute::Color(ColorType::Secondary) => Input::Varying(Varying::SecondaryColor(component)),
        Attribute::FogCoord => Input::Varying(Varying::FogCoord),
        Attribute::TexCoord(set) => Input::Varying(Varying::TexCoord { set, component }),
        Attribute::Normal | Attribute::Generic(_) => unreachable!("the parser gives these only to vertex programs"),
    }
}

fn vertex_attribute(attribute: Attribute) -> ir::Attribute {
    match attribute {
        Attribute::Position | Attribute::Generic(0) => ir::Attribute::Position,
        Attribute::Normal => ir::Attribute::Normal,
        Attribute::Color(ColorType::Primary) => ir::Attribute::Color,
        Attribute::Color(ColorType::Secondary) => ir::Attribute::SecondaryColor,
        Attribute::FogCoord => ir::Attribute::FogCoord,
        Attribute::TexCoord(set) => ir::Attribute::TexCoord(set),
        Attribute::Generic(number) => ir::Attribute::Generic(number),
    }
}

/// `None` for a component that has no effect.
fn output_name(output: Output, component: u8) -> Option<ir::Output> {
    Some(match output {
        Output::Position => ir::Output::Position(component),
        Output::VertexColor(face, color) => ir::Output::Varying(match (face, color) {
            (Face::Front, ColorType::Primary) => Varying::Color(component),
            (Face::Front, ColorType::Secondary) => Varying::SecondaryColor(component),
            (Face::Back, ColorType::Primary) => Varying::BackColor(component),
            (Face::Back, ColorType::Secondary) => Varying::BackSecondaryColor(component),
        }),
        Output::TexCoord(set) => ir::Output::Varying(Varying::TexCoord { set, component }),
        Output::FogCoord if component == 0 => ir::Output::Varying(Varying::FogCoord),
        Output::PointSize if component == 0 => ir::Output::PointSize,
        Output::FragmentColor => ir::Output::Color(component),
        Output::FragmentData(buffer) => ir::Output::Data { buffer, component },
        Output::Depth if component == 2 => ir::Output::Depth,
        Output::FogCoord | Output::PointSize | Output::Depth => return None,
    })
}
