//! Which qualifiers may stand where, and in what order (sections 4.3, 4.4, 4.6 and 4.7).

use super::Checker;
use super::built_in::Expected;
use super::scope::{Entity, Namespace};
use crate::Stage;
use crate::language::feature;
use crate::language::keywords::Qualifier;
use crate::log::error;
use crate::source::Position;
use crate::syntax::tree::Name;
use crate::unit::{Direction, Storage, Variable};

/// What the qualifiers of a variable's declaration say.
#[derive(Clone, Copy)]
pub(super) struct Qualifiers {
    pub storage: Storage,
    pub is_const: bool,
    pub is_centroid: bool,
    pub is_invariant: bool,
}

/// A qualifier must follow those of lower rank, and only one of each rank may be given.
fn rank(qualifier: Qualifier) -> u8 {
    match qualifier {
        Qualifier::Invariant => 0,
        Qualifier::Centroid => 1,
        Qualifier::Const | Qualifier::Attribute | Qualifier::Uniform | Qualifier::Varying => 2,
        Qualifier::In | Qualifier::Out | Qualifier::InOut => 3,
    }
}

impl Checker<'_> {
    fn check_order(&mut self, qualifiers: &[(Qualifier, Position)]) {
        for &[(first, _), (second, position)] in qualifiers.array_windows() {
            if rank(first) >= rank(second) {
                let relation = if rank(first) == rank(second) { "cannot be combined with" } else { "must come before" };
                error!(self.log, position, "`{}` {relation} `{}`", second.text(), first.text());
            }
        }
    }

    pub(super) fn variable_qualifiers(&mut self, written: &[(Qualifier, Position)]) -> Qualifiers {
        self.check_order(written);
        let is_global = self.scopes.is_global();
        let storage = if is_global { Storage::Global } else { Storage::Local };
        let mut result = Qualifiers { storage, is_const: false, is_centroid: false, is_invariant: false };
        let is_varying = written.iter().any(|&(qualifier, _)| qualifier == Qualifier::Varying);
        for &(qualifier, position) in written {
            let text = qualifier.text();
            match qualifier {
                Qualifier::Const if is_global => {
                    result = Qualifiers { storage: Storage::Constant, is_const: true, ..result }
                }
                Qualifier::Const => result.is_const = true,
                _ if !is_global => error!(self.log, position, "a variable inside a function cannot be `{text}`"),
                Qualifier::Uniform => result.storage = Storage::Uniform,
                Qualifier::Attribute => {
                    self.require(feature::ATTRIBUTES, "`attribute`", position);
                    result.storage = Storage::Input;
                }
                Qualifier::Varying if self.language.stage == Stage::Vertex => result.storage = Storage::Output,
                Qualifier::Varying => result.storage = Storage::Input,
                Qualifier::Centroid if is_varying => result.is_centroid = true,
                Qualifier::Invariant if is_varying => result.is_invariant = true,
                Qualifier::Centroid | Qualifier::Invariant => {
                    error!(self.log, position, "only a varying can be `{text}`")
                }
                Qualifier::In | Qualifier::Out => {
                    self.require(feature::GLOBAL_IN_AND_OUT, &format!("`{text}` on a global variable"), position);
                }
                Qualifier::InOut => error!(self.log, position, "only a parameter can be `inout`"),
            }
        }
        result
    }

    /// The direction of a parameter, and whether it is `const`.
    pub(super) fn parameter_qualifiers(&mut self, written: &[(Qualifier, Position)]) -> (Direction, bool) {
        self.check_order(written);
        let mut direction = Direction::In;
        let mut is_const = false;
        for &(qualifier, position) in written {
            match qualifier {
                Qualifier::Const => is_const = true,
                Qualifier::In => direction = Direction::In,
                Qualifier::Out if !is_const => direction = Direction::Out,
                Qualifier::InOut if !is_const => direction = Direction::InOut,
                Qualifier::Out | Qualifier::InOut => error!(self.log, position, "a `const` parameter can only be `in`"),
                _ => error!(self.log, position, "a parameter cannot be `{}`", qualifier.text()),
            }
        }
        (direction, is_const)
    }

    /// `invariant name;`
    pub(super) fn make_invariant(&mut self, name: Name) -> Option<()> {
        let Some(Entity::Variable(id)) = self.find(name.symbol, Namespace::Values) else {
            return self.undeclared(name, Expected::Variable);
        };
        let variable = &self.unit.variables[id];
        let fault = if !self.scopes.is_global() {
            "inside a function"
        } else if !self.passes_between_stages(variable) {
            "because it does not pass from the vertex to the fragment stage"
        } else if variable.usage.is_used {
            "after it has been used"
        } else {
            self.unit.variables[id].is_invariant = true;
            return Some(());
        };
        self.fail(name.position, |this| format!("`{}` cannot be made invariant {fault}", this.name(name.symbol)))
    }

    fn passes_between_stages(&self, variable: &Variable) -> bool {
        match self.language.stage {
            Stage::Vertex | Stage::Geometry => variable.storage == Storage::Output,
            Stage::Fragment => variable.storage == Storage::Input,
        }
    }
}
