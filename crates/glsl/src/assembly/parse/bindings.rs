//! Bindings of attributes and results (ARB_vertex_program tables X.2 and X.4, ARB_fragment_program tables X.1 and X.3).

use super::Parser;
use super::lexer::Token;
use crate::assembly::syntax::{Attribute, ColorType, Output};
use crate::assembly::{Fault, Result, Target};
use crate::state::Face;

impl Parser<'_> {
    /// Takes `vertex.…` or `fragment.…`.
    pub(super) fn attribute_binding(&mut self) -> Result<Attribute> {
        let position = self.position();
        self.expect_word(self.attribute_word())?;
        self.expect(b'.')?;
        let attribute = self.attribute()?;
        if self.syntax.attributes.contains(&attribute) {
            return Ok(attribute);
        }
        let number = generic_number(attribute);
        if self.syntax.attributes.iter().any(|&other| generic_number(other) == number) {
            let message = format!("`vertex.attrib[{number}]` and its conventional attribute must not both be bound");
            return Err(Fault::new(position, message));
        }
        self.syntax.attributes.push(attribute);
        Ok(attribute)
    }

    fn attribute(&mut self) -> Result<Attribute> {
        let is_vertex = self.target == Target::Vertex;
        Ok(if self.accept_word("position") {
            Attribute::Position
        } else if self.accept_word("color") {
            Attribute::Color(self.color_type())
        } else if self.accept_word("fogcoord") {
            Attribute::FogCoord
        } else if self.accept_word("texcoord") {
            Attribute::TexCoord(self.coordinate_set()?)
        } else if is_vertex && self.accept_word("normal") {
            Attribute::Normal
        } else if is_vertex && self.accept_word("attrib") {
            Attribute::Generic(self.index("the generic attribute", self.environment.limits.vertex_attribs)?)
        } else if is_vertex {
            return Err(self.unexpected("`position`, `normal`, `color`, `fogcoord`, `texcoord` or `attrib`"));
        } else {
            return Err(self.unexpected("`position`, `color`, `fogcoord` or `texcoord`"));
        })
    }

    /// Takes `result.…`.
    pub(super) fn result_binding(&mut self) -> Result<Output> {
        self.expect_word("result")?;
        self.expect(b'.')?;
        match self.target {
            Target::Vertex => self.vertex_result(),
            Target::Fragment => self.fragment_result(),
        }
    }

    fn vertex_result(&mut self) -> Result<Output> {
        let position = self.position();
        Ok(if self.accept_word("position") {
            if self.syntax.options.position_invariant {
                return Err(Fault::new(position, "there is no `result.position` with OPTION ARB_position_invariant"));
            }
            Output::Position
        } else if self.accept_word("color") {
            Output::VertexColor(self.face(), self.color_type())
        } else if self.accept_word("fogcoord") {
            Output::FogCoord
        } else if self.accept_word("pointsize") {
            Output::PointSize
        } else if self.accept_word("texcoord") {
            Output::TexCoord(self.coordinate_set()?)
        } else {
            return Err(self.unexpected("`position`, `color`, `fogcoord`, `pointsize` or `texcoord`"));
        })
    }

    fn fragment_result(&mut self) -> Result<Output> {
        let output = self.choice(&[("color", Output::FragmentColor), ("depth", Output::Depth)])?;
        if output == Output::Depth {
            Ok(output)
        } else if self.syntax.options.draw_buffers {
            Ok(Output::FragmentData(self.optional_index("the draw buffer", self.environment.limits.draw_buffers)?))
        } else if self.lexer.token == Token::Byte(b'[') {
            Err(Fault::new(self.position(), "`result.color[n]` needs OPTION ARB_draw_buffers"))
        } else {
            Ok(output)
        }
    }

    pub(super) fn coordinate_set(&mut self) -> Result<u8> {
        self.optional_index("the set of texture coordinates", self.environment.limits.texture_coords)
    }

    /// Takes `.front` or `.back` if there is one.
    pub(super) fn face(&mut self) -> Face {
        if !self.accept_member("front") && self.accept_member("back") { Face::Back } else { Face::Front }
    }

    /// Takes `.primary` or `.secondary` if there is one.
    fn color_type(&mut self) -> ColorType {
        let is_secondary = !self.accept_member("primary") && self.accept_member("secondary");
        if is_secondary { ColorType::Secondary } else { ColorType::Primary }
    }
}

/// The generic attribute that may share its storage with an attribute (table X.2.1).
fn generic_number(attribute: Attribute) -> u32 {
    match attribute {
        Attribute::Position => 0,
        Attribute::Normal => 2,
        Attribute::Color(ColorType::Primary) => 3,
        Attribute::Color(ColorType::Secondary) => 4,
        Attribute::FogCoord => 5,
        Attribute::TexCoord(set) => 8 + u32::from(set),
        Attribute::Generic(number) => number.into(),
    }
}
