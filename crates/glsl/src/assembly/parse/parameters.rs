//! Bindings of parameters: constants, `program.env` and `program.local` (ARB_vertex_program 2.14.3.2).

use std::ops::RangeInclusive;

use super::Parser;
use super::lexer::Token;
use crate::assembly::{Fault, Parameter, Result};

/// Where a binding stands, which decides the forms that it may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// In an instruction. A sign there belongs to the operand and not to a constant.
    Operand,
    Declaration,
    /// In the list of an array, where a binding may give several vectors.
    Array,
}

impl Parser<'_> {
    pub(super) fn single_parameter(&mut self, place: Place) -> Result<Parameter> {
        let parameter = self.parameters(place)?[0];
        self.syntax.single_parameters.push(parameter);
        Ok(parameter)
    }

    /// Takes one binding. It gives at least one vector, and more only in an array.
    pub(super) fn parameters(&mut self, place: Place) -> Result<Vec<Parameter>> {
        if self.accept_word("state") {
            Ok(self.state_binding(place)?.into_iter().map(Parameter::State).collect())
        } else if self.accept_word("program") {
            self.program_binding(place)
        } else {
            Ok(vec![Parameter::Constant(self.constant(place)?.map(f32::to_bits))])
        }
    }

    fn program_binding(&mut self, place: Place) -> Result<Vec<Parameter>> {
        let is_local = self.member(&[("env", false), ("local", true)])?;
        Ok(if is_local {
            self.range(place, "the local parameter", self.environment.local_parameters)?.map(Parameter::Local).collect()
        } else {
            self.range(place, "the environment parameter", self.environment.env_parameters)?
                .map(Parameter::Env)
                .collect()
        })
    }

    /// Takes `[a]`, or in an array also `[a..b]`.
    pub(super) fn range(&mut self, place: Place, what: &str, count: u32) -> Result<RangeInclusive<u32>> {
        self.expect(b'[')?;
        let position = self.position();
        let first = self.integer(what, count)?;
        let mut last = first;
        if self.accept_token(Token::Range) {
            if place != Place::Array {
                return Err(Fault::new(position, "only the list of an array may bind a range"));
            }
            last = self.integer(what, count)?;
            if last < first {
                return Err(Fault::new(position, format!("the range {first}..{last} runs backwards")));
            }
        }
        self.expect(b']')?;
        Ok(first..=last)
    }

    fn constant(&mut self, place: Place) -> Result<[f32; 4]> {
        match self.lexer.token {
            Token::Byte(b'{') => self.constant_vector(),
            Token::Byte(b'+' | b'-') if place != Place::Operand => Ok([self.signed_number()?; 4]),
            Token::Integer(_) | Token::Float(_) => Ok([self.signed_number()?; 4]),
            _ if place == Place::Operand => Err(self.unexpected("an operand")),
            _ => Err(self.unexpected("a constant, `state` or `program`")),
        }
    }

    fn constant_vector(&mut self) -> Result<[f32; 4]> {
        self.expect(b'{')?;
        let mut vector = [self.signed_number()?, 0.0, 0.0, 1.0];
        for component in &mut vector[1..] {
            if !self.accept(b',') {
                break;
            }
            *component = self.signed_number()?;
        }
        self.expect(b'}')?;
        Ok(vector)
    }

    fn signed_number(&mut self) -> Result<f32> {
        let is_negative = self.sign();
        let (Token::Integer(text) | Token::Float(text)) = self.lexer.token else {
            return Err(self.unexpected("a number"));
        };
        self.lexer.advance();
        let magnitude: f32 = text.parse().expect("Rust reads every form of number that the lexer takes");
        Ok(if is_negative { -magnitude } else { magnitude })
    }
}
