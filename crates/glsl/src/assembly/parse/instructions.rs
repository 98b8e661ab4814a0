//! Instructions and their operands (ARB_vertex_program 2.14.4, ARB_fragment_program 3.11.4 and 3.11.6).

use super::Parser;
use super::declarations::Variable;
use super::lexer::Token;
use super::parameters::Place;
use crate::assembly::opcode::{Arithmetic, Form, Opcode};
use crate::assembly::resources::Resource;
use crate::assembly::syntax::{Destination, Instruction, Operand, Readable, Selector, Writable};
use crate::assembly::{Fault, Parameter, Result, Sampler, Target};
use crate::{SamplerTarget, SamplerType};

/// The offset from an address register is below this, or down to its negative. The grammar says 64, but programs with
/// large arrays go further, and drivers follow them.
const OFFSET_RANGE: u32 = 4096;

impl Parser<'_> {
    /// Takes what follows the name of an instruction, which starts at `position`.
    pub(super) fn instruction(&mut self, opcode: Opcode, position: usize) -> Result<()> {
        self.check_limit(Resource::Instructions, self.syntax.instructions.len() + 1, position)?;
        let instruction = match opcode.form {
            Form::Vectors(operation, count) | Form::Scalars(operation, count) => {
                let destination = self.destination(opcode)?;
                let is_scalar = matches!(opcode.form, Form::Scalars(..));
                let mut operands = Vec::with_capacity(count);
                for _ in 0..count {
                    self.expect(b',')?;
                    operands.push(if is_scalar { self.scalar_operand()? } else { self.vector_operand()? });
                }
                Instruction::Compute { operation, destination, operands }
            }
            Form::Swizzle => {
                let destination = self.destination(opcode)?;
                self.expect(b',')?;
                Instruction::Compute {
                    operation: Arithmetic::Mov,
                    destination,
                    operands: vec![self.extended_swizzle()?],
                }
            }
            Form::LoadAddress => {
                let address = self.address_component()?;
                self.expect(b',')?;
                Instruction::LoadAddress { address, operand: self.scalar_operand()? }
            }
            Form::Sample(sampling) => {
                let destination = self.destination(opcode)?;
                self.expect(b',')?;
                let coordinates = self.vector_operand()?;
                self.expect(b',')?;
                Instruction::Sample { sampling, destination, coordinates, slot: self.sampler_slot()? }
            }
            Form::Kill => Instruction::Kill(self.vector_operand()?),
        };
        self.syntax.instructions.push(instruction);
        Ok(())
    }

    fn destination(&mut self, opcode: Opcode) -> Result<Destination> {
        let position = self.position();
        let register = if self.lexer.token == Token::Word("result") {
            Writable::Output(self.result_binding()?)
        } else {
            match self.variable("a temporary or a result")? {
                Variable::Readable(Readable::Temporary(index)) => Writable::Temporary(index),
                Variable::Output(output) => Writable::Output(output),
                _ => return Err(Fault::new(position, "this instruction can write only a temporary or a result")),
            }
        };
        let mut mask = [true; 4];
        if self.accept(b'.') {
            let is_ordered = |components: &[u8]| components.is_sorted_by(|first, second| first < second);
            let components = self.components("a write mask, with its components in order", is_ordered)?;
            mask = [0, 1, 2, 3].map(|component| components.contains(&component));
        }
        Ok(Destination { register, mask, saturates: opcode.saturates })
    }

    fn vector_operand(&mut self) -> Result<Operand> {
        let negated = [self.sign(); 4];
        let register = self.readable()?;
        let mut swizzle = [0, 1, 2, 3];
        if self.accept(b'.') {
            let components =
                self.components("a swizzle of one or four components", |all| matches!(all.len(), 1 | 4))?;
            swizzle = std::array::from_fn(|index| components[index % components.len()]);
        }
        Ok(Operand { register, swizzle: swizzle.map(Selector::Component), negated })
    }

    fn scalar_operand(&mut self) -> Result<Operand> {
        let negated = [self.sign(); 4];
        let register = self.readable()?;
        if !self.accept(b'.') {
            return Err(self.unexpected("the component of a scalar operand, such as `.x`"));
        }
        let component = self.components("the one component of a scalar operand", |all| all.len() == 1)?[0];
        Ok(Operand { register, swizzle: [Selector::Component(component); 4], negated })
    }

    /// The ways to spell the four components. One swizzle or mask keeps to one of them.
    fn alphabets(&self) -> &'static [&'static str] {
        match self.target {
            Target::Vertex => &["xyzw"],
            Target::Fragment => &["xyzw", "rgba"],
        }
    }

    /// Takes a word of component letters that `is_valid` accepts.
    fn components(&mut self, what: &str, is_valid: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>> {
        let Token::Word(word) = self.lexer.token else { return Err(self.unexpected(what)) };
        let components = self.alphabets().iter().find_map(|alphabet| spell(word, alphabet));
        let components = components.filter(|all| is_valid(all)).ok_or_else(|| self.unexpected(what))?;
        self.lexer.advance();
        Ok(components)
    }

    /// Takes the register of `SWZ` and its four selectors.
    fn extended_swizzle(&mut self) -> Result<Operand> {
        let mut operand = Operand { register: self.readable()?, swizzle: [Selector::Zero; 4], negated: [false; 4] };
        let mut alphabets = self.alphabets().to_vec();
        for index in 0..4 {
            self.expect(b',')?;
            operand.negated[index] = self.sign();
            let selector = match self.lexer.token {
                Token::Integer("0") => Some(Selector::Zero),
                Token::Integer("1") => Some(Selector::One),
                Token::Word(letter) if letter.len() == 1 => {
                    alphabets.retain(|alphabet| alphabet.contains(letter));
                    let component = alphabets.first().and_then(|alphabet| alphabet.find(letter));
                    component.map(|component| Selector::Component(component as u8))
                }
                _ => None,
            };
            operand.swizzle[index] = selector.ok_or_else(|| self.unexpected("0, 1 or a component like the others"))?;
            self.lexer.advance();
        }
        Ok(operand)
    }

    fn readable(&mut self) -> Result<Readable> {
        let position = self.position();
        match self.lexer.token {
            Token::Word(word) if word == self.attribute_word() => Ok(Readable::Attribute(self.attribute_binding()?)),
            Token::Word("result") => Err(Fault::new(position, "a result cannot be read")),
            Token::Word(word) if word != "state" && word != "program" => match self.variable("an operand")? {
                Variable::Readable(register) => Ok(register),
                Variable::Array(array) => self.element(array),
                Variable::Output(_) => Err(Fault::new(position, "a result cannot be read")),
                Variable::Address(_) => Err(Fault::new(position, "an address register can only index an array")),
            },
            _ => Ok(Readable::Parameter(self.single_parameter(Place::Operand)?)),
        }
    }

    /// Takes the brackets after the name of an array.
    fn element(&mut self, array: usize) -> Result<Readable> {
        self.expect(b'[')?;
        let register = if self.target == Target::Vertex && matches!(self.lexer.token, Token::Word(_)) {
            self.make_relative(array)?;
            let address = self.address_component()?;
            let offset = if self.accept(b'+') {
                self.integer("the offset", OFFSET_RANGE)? as i32
            } else if self.accept(b'-') {
                -(self.integer("the offset", OFFSET_RANGE + 1)? as i32)
            } else {
                0
            };
            Readable::Element { array, address, offset }
        } else {
            let index = self.integer("the index", self.syntax.arrays[array].elements.len() as u32)?;
            Readable::Parameter(self.syntax.arrays[array].elements[index as usize])
        };
        self.expect(b']')?;
        Ok(register)
    }

    /// Notes that an address register indexes an array. All such arrays together may bind a vector of state only once
    /// (2.14.3.2).
    fn make_relative(&mut self, array: usize) -> Result<()> {
        let array = &mut self.syntax.arrays[array];
        if std::mem::replace(&mut array.is_relative, true) {
            return Ok(());
        }
        let mut state = array.elements.iter().filter(|element| !matches!(element, Parameter::Constant(_)));
        if state.all(|&element| self.relative_state.insert(element)) {
            return Ok(());
        }
        Err(Fault::new(self.position(), "arrays that an address register indexes must not bind the same state twice"))
    }

    /// Takes `name.x`.
    fn address_component(&mut self) -> Result<usize> {
        let position = self.position();
        let Variable::Address(address) = self.variable("an address register")? else {
            return Err(Fault::new(position, "expected an address register, which `ADDRESS` declares"));
        };
        self.member(&[("x", address)])
    }

    /// Takes `texture[n], target`.
    fn sampler_slot(&mut self) -> Result<usize> {
        self.expect_word("texture")?;
        let unit = self.optional_index("the texture image unit", self.environment.limits.texture_image_units)?;
        self.expect(b',')?;
        let position = self.position();
        let sampler = Sampler { unit, ty: self.texture_target()? };
        let samplers = &mut self.syntax.samplers;
        match samplers.iter().position(|known| known.unit == sampler.unit) {
            Some(slot) if samplers[slot] == sampler => Ok(slot),
            Some(_) => Err(Fault::new(position, format!("texture image unit {unit} is used with two targets"))),
            None => {
                samplers.push(sampler);
                Ok(samplers.len() - 1)
            }
        }
    }

    fn texture_target(&mut self) -> Result<SamplerType> {
        let position = self.position();
        let (target, shadow) = self.choice(&[
            ("1D", (SamplerTarget::D1, false)),
            ("2D", (SamplerTarget::D2, false)),
            ("3D", (SamplerTarget::D3, false)),
            ("CUBE", (SamplerTarget::Cube, false)),
            ("RECT", (SamplerTarget::Rectangle, false)),
            ("SHADOW1D", (SamplerTarget::D1, true)),
            ("SHADOW2D", (SamplerTarget::D2, true)),
            ("SHADOWRECT", (SamplerTarget::Rectangle, true)),
        ])?;
        if shadow && !self.syntax.options.shadow {
            return Err(Fault::new(position, "a shadow target needs OPTION ARB_fragment_program_shadow"));
        }
        if target == SamplerTarget::Rectangle && !self.environment.extensions.texture_rectangle {
            return Err(Fault::new(position, "a rectangle target needs GL_ARB_texture_rectangle"));
        }
        Ok(SamplerType { target, shadow, result: crate::Scalar::Float })
    }
}

/// The components that a word names, if all its letters are of one alphabet.
fn spell(word: &str, alphabet: &str) -> Option<Vec<u8>> {
    word.chars().map(|letter| alphabet.find(letter).map(|component| component as u8)).collect()
}
