//! Parses a program string and checks its names (ARB_vertex_program 2.14.2, ARB_fragment_program 3.11.2).
//!
//! The grammar does not nest, so nothing here recurses. Parsing stops at the first fault, since GL reports one position.

mod bindings;
mod cursor;
mod declarations;
mod instructions;
mod lexer;
mod parameters;
mod state;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use self::declarations::Variable;
use self::lexer::{Lexer, Quoted, Token};
use super::opcode::Opcode;
use super::syntax::{Fog, Precision, Syntax};
use super::{Environment, Fault, Parameter, Result, Target};

struct Parser<'a> {
    target: Target,
    environment: &'a Environment,
    lexer: Lexer<'a>,
    names: HashMap<&'a str, Variable, FixedState>,
    /// The elements of all arrays together.
    array_elements: usize,
    /// The state that is in some array with relative addressing.
    relative_state: HashSet<Parameter, FixedState>,
    syntax: Syntax,
}

pub(super) fn parse(target: Target, text: &[u8], environment: &Environment) -> Result<Syntax> {
    let header = match target {
        Target::Vertex => "!!ARBvp1.0",
        Target::Fragment => "!!ARBfp1.0",
    };
    if !text.starts_with(header.as_bytes()) {
        return Err(Fault::new(0, format!("a program for this target must start with `{header}`")));
    }
    let mut parser = Parser {
        target,
        environment,
        lexer: Lexer::new(text, header.len()),
        names: HashMap::default(),
        array_elements: 0,
        relative_state: HashSet::default(),
        syntax: Syntax::default(),
    };
    while parser.accept_word("OPTION") {
        parser.option()?;
        parser.expect(b';')?;
    }
    // Drivers ignore what follows `END`, such as a terminator that the length counts.
    while parser.lexer.token != Token::Word("END") {
        parser.statement()?;
        parser.expect(b';')?;
    }
    Ok(parser.syntax)
}

impl Parser<'_> {
    fn option(&mut self) -> Result<()> {
        let position = self.position();
        let name = self.word("the name of an option")?;
        let offered = &self.environment.extensions;
        let options = &mut self.syntax.options;
        let mut conflicts = false;
        match (self.target, name) {
            (Target::Vertex, "ARB_position_invariant") => options.position_invariant = true,
            (Target::Fragment, "ARB_fog_linear") => conflicts = replaces(&mut options.fog, Fog::Linear),
            (Target::Fragment, "ARB_fog_exp") => conflicts = replaces(&mut options.fog, Fog::Exp),
            (Target::Fragment, "ARB_fog_exp2") => conflicts = replaces(&mut options.fog, Fog::Exp2),
            (Target::Fragment, "ARB_precision_hint_fastest") => {
                conflicts = replaces(&mut options.precision, Precision::Fastest);
            }
            (Target::Fragment, "ARB_precision_hint_nicest") => {
                conflicts = replaces(&mut options.precision, Precision::Nicest);
            }
            (Target::Fragment, "ARB_draw_buffers") if offered.arb_draw_buffers => options.draw_buffers = true,
            (Target::Fragment, "ATI_draw_buffers") if offered.ati_draw_buffers => options.draw_buffers = true,
            (Target::Fragment, "ARB_fragment_program_shadow") if offered.shadow => options.shadow = true,
            (Target::Fragment, "ARB_fragment_coord_origin_upper_left") if offered.coord_conventions => {
                options.origin_upper_left = true;
            }
            (Target::Fragment, "ARB_fragment_coord_pixel_center_integer") if offered.coord_conventions => {
                options.pixel_center_integer = true;
            }
            _ => return Err(Fault::new(position, format!("this target has no option {}", Quoted(name)))),
        }
        if conflicts {
            return Err(Fault::new(position, format!("{} conflicts with an earlier option", Quoted(name))));
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        let position = self.position();
        match self.word("an instruction, a declaration or `END`")? {
            "ADDRESS" if self.target == Target::Vertex => self.declare_address_registers(),
            "ALIAS" => self.declare_alias(),
            "ATTRIB" => self.declare_attribute(),
            "OUTPUT" => self.declare_output(),
            "PARAM" => self.declare_parameter(),
            "TEMP" => self.declare_temporaries(),
            "OPTION" => Err(Fault::new(position, "options must come before all other statements")),
            word => match Opcode::named(word, self.target) {
                Some(opcode) => self.instruction(opcode, position),
                None => Err(Fault::new(position, format!("this target has no instruction {}", Quoted(word)))),
            },
        }
    }

    /// The word that starts an attribute binding.
    fn attribute_word(&self) -> &'static str {
        match self.target {
            Target::Vertex => "vertex",
            Target::Fragment => "fragment",
        }
    }

    fn is_reserved(&self, word: &str) -> bool {
        match word {
            "ALIAS" | "ATTRIB" | "END" | "OPTION" | "OUTPUT" | "PARAM" | "TEMP" | "program" | "result" | "state" => {
                true
            }
            "ADDRESS" | "vertex" => self.target == Target::Vertex,
            "fragment" | "texture" => self.target == Target::Fragment,
            _ => Opcode::named(word, self.target).is_some(),
        }
    }
}

/// Stores a choice, and tells whether another one was there.
fn replaces<T: Copy + PartialEq>(place: &mut Option<T>, choice: T) -> bool {
    place.replace(choice).is_some_and(|earlier| earlier != choice)
}
