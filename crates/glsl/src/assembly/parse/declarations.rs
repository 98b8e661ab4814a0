//! The statements that give names (ARB_vertex_program 2.14.3).

use super::Parser;
use super::lexer::{Quoted, Token};
use super::parameters::Place;
use crate::assembly::resources::Resource;
use crate::assembly::syntax::{Array, Output, Readable};
use crate::assembly::{Fault, MAX_ARRAY_ELEMENTS, Result};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    Readable(Readable),
    Output(Output),
    Array(usize),
    Address(usize),
}

impl<'a> Parser<'a> {
    /// Takes a name that has been declared.
    pub(super) fn variable(&mut self, what: &str) -> Result<Variable> {
        let position = self.position();
        let name = match self.lexer.token {
            Token::Word(name) if !self.is_reserved(name) => name,
            _ => return Err(self.unexpected(what)),
        };
        self.lexer.advance();
        self.names.get(name).copied().ok_or_else(|| Fault::new(position, format!("{} is not declared", Quoted(name))))
    }

    fn new_name(&mut self) -> Result<&'a str> {
        let position = self.position();
        let name = self.word("a name")?;
        let fault = if name.starts_with(|first: char| first.is_ascii_digit()) {
            "starts with a digit"
        } else if self.is_reserved(name) {
            "is a reserved word"
        } else if self.names.contains_key(name) {
            "is declared twice"
        } else {
            return Ok(name);
        };
        Err(Fault::new(position, format!("the name {} {fault}", Quoted(name))))
    }

    pub(super) fn declare_temporaries(&mut self) -> Result<()> {
        loop {
            let position = self.position();
            let name = self.new_name()?;
            self.names.insert(name, Variable::Readable(Readable::Temporary(self.syntax.temporaries)));
            self.syntax.temporaries += 1;
            self.check_limit(Resource::Temporaries, self.syntax.temporaries, position)?;
            if !self.accept(b',') {
                return Ok(());
            }
        }
    }

    pub(super) fn declare_address_registers(&mut self) -> Result<()> {
        loop {
            let position = self.position();
            let name = self.new_name()?;
            self.names.insert(name, Variable::Address(self.syntax.address_registers));
            self.syntax.address_registers += 1;
            self.check_limit(Resource::AddressRegisters, self.syntax.address_registers, position)?;
            if !self.accept(b',') {
                return Ok(());
            }
        }
    }

    pub(super) fn check_limit(&self, resource: Resource, count: usize, position: usize) -> Result<()> {
        resource.check(count, &self.environment.resources, &self.syntax.options, position)
    }

    pub(super) fn declare_alias(&mut self) -> Result<()> {
        let name = self.new_name()?;
        self.expect(b'=')?;
        let variable = self.variable("a declared name")?;
        self.names.insert(name, variable);
        Ok(())
    }

    pub(super) fn declare_attribute(&mut self) -> Result<()> {
        let name = self.new_name()?;
        self.expect(b'=')?;
        let attribute = self.attribute_binding()?;
        self.names.insert(name, Variable::Readable(Readable::Attribute(attribute)));
        Ok(())
    }

    pub(super) fn declare_output(&mut self) -> Result<()> {
        let name = self.new_name()?;
        self.expect(b'=')?;
        let output = self.result_binding()?;
        self.names.insert(name, Variable::Output(output));
        Ok(())
    }

    pub(super) fn declare_parameter(&mut self) -> Result<()> {
        let name = self.new_name()?;
        let variable = if self.accept(b'[') {
            let array = self.array()?;
            self.syntax.arrays.push(array);
            Variable::Array(self.syntax.arrays.len() - 1)
        } else {
            self.expect(b'=')?;
            Variable::Readable(Readable::Parameter(self.single_parameter(Place::Declaration)?))
        };
        self.names.insert(name, variable);
        Ok(())
    }

    /// Takes the rest of an array's declaration, from after its `[`.
    fn array(&mut self) -> Result<Array> {
        let size_position = self.position();
        let size = match self.lexer.token {
            Token::Byte(b']') => None,
            _ => Some(self.integer("the size of the array", self.environment.resources[Resource::Parameters] + 1)?),
        };
        for punctuation in *b"]={" {
            self.expect(punctuation)?;
        }
        let mut elements = Vec::new();
        loop {
            let position = self.position();
            elements.extend(self.parameters(Place::Array)?);
            if self.array_elements + elements.len() > MAX_ARRAY_ELEMENTS {
                let message = format!("the arrays have more than the limit of {MAX_ARRAY_ELEMENTS} elements in all");
                return Err(Fault::new(position, message));
            }
            if !self.accept(b',') {
                break;
            }
        }
        self.expect(b'}')?;
        if let Some(size) = size.filter(|&size| size as usize != elements.len()) {
            let message = format!("the size of the array is {size}, but it binds {} vectors", elements.len());
            return Err(Fault::new(size_position, message));
        }
        self.array_elements += elements.len();
        Ok(Array { elements, is_relative: false })
    }
}
