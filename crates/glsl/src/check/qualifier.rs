//! Which qualifiers may stand where, and in what order (sections 4.3, 4.4, 4.6 and 4.7).

use ir::Interpolation;

use super::Checker;
use super::built_in::Expected;
use super::scope::{Entity, Namespace};
use crate::Stage;
use crate::language::feature;
use crate::language::keywords::Qualifier;
use crate::log::error;
use crate::names::Symbol;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, Name};
use crate::types::Type;
use crate::unit::{Direction, Storage, Variable};

/// What the qualifiers of a variable's declaration say, but for its layout and precision.
#[derive(Clone, Copy)]
pub(super) struct Qualifiers {
    pub storage: Storage,
    pub is_const: bool,
    /// Whether the storage is spelled `attribute` or `varying`.
    pub is_old_style: bool,
    pub interpolation: Interpolation,
    pub is_invariant: bool,
}

impl Qualifiers {
    pub fn variable(self, name: Symbol, ty: Type) -> Variable {
        let Self { storage, is_const, interpolation, is_invariant, .. } = self;
        Variable { storage, is_const, interpolation, is_invariant, ..Variable::new(name, ty) }
    }
}

/// A qualifier must follow those of lower rank, and only one of each rank may be given. Only `layout` may also come
/// earlier than its rank.
fn rank(qualifier: Qualifier) -> u8 {
    match qualifier {
        Qualifier::Invariant => 0,
        Qualifier::Interpolation(_) => 1,
        Qualifier::Centroid => 2,
        Qualifier::Layout => 3,
        Qualifier::Const | Qualifier::Attribute | Qualifier::Uniform | Qualifier::Varying => 4,
        Qualifier::In | Qualifier::Out | Qualifier::InOut => 5,
        Qualifier::Precision(_) => 6,
    }
}

impl Checker<'_> {
    fn check_order(&mut self, qualifiers: &[(Qualifier, Position)]) {
        for &[(first, _), (second, position)] in qualifiers.array_windows() {
            let is_free = first == Qualifier::Layout && second != Qualifier::Layout;
            if rank(first) >= rank(second) && !is_free {
                let relation = if rank(first) == rank(second) { "cannot be combined with" } else { "must come before" };
                error!(self.log, position, "`{}` {relation} `{}`", second.text(), first.text());
            }
        }
    }

    /// `implied` is the storage of a block, for its members.
    pub(super) fn variable_qualifiers(&mut self, written: &syntax::Qualifiers, implied: Option<Storage>) -> Qualifiers {
        self.check_order(&written.words);
        let is_global = self.scopes.is_global();
        let mut result = Qualifiers {
            storage: implied.unwrap_or(if is_global { Storage::Global } else { Storage::Local }),
            is_const: false,
            is_old_style: false,
            interpolation: Interpolation::default(),
            is_invariant: false,
        };
        let mut stored_as: Option<Qualifier> = None;
        for &(qualifier, position) in &written.words {
            match qualifier {
                Qualifier::Precision(_) => {}
                Qualifier::Const if !is_global => result.is_const = true,
                _ if !is_global => {
                    error!(self.log, position, "a variable inside a function cannot be `{}`", qualifier.text());
                }
                Qualifier::Layout => {}
                Qualifier::Invariant => result.is_invariant = true,
                Qualifier::Interpolation(mode) => result.interpolation.mode = Some(mode),
                Qualifier::Centroid => result.interpolation.centroid = true,
                _ => {
                    if let Some(first) = stored_as.replace(qualifier).filter(|&first| rank(first) < rank(qualifier)) {
                        error!(self.log, position, "`{}` cannot be combined with `{}`", qualifier.text(), first.text());
                    }
                    result.storage = self.global_storage(qualifier, position);
                    result.is_const = qualifier == Qualifier::Const;
                    result.is_old_style = matches!(qualifier, Qualifier::Attribute | Qualifier::Varying);
                }
            }
        }
        if is_global {
            self.check_varying_qualifiers(written, result);
        }
        result
    }

    fn global_storage(&mut self, qualifier: Qualifier, position: Position) -> Storage {
        match qualifier {
            Qualifier::Const => Storage::Constant,
            Qualifier::Uniform => Storage::Uniform,
            Qualifier::Attribute => {
                self.require(feature::ATTRIBUTES, "`attribute`", position);
                Storage::Input
            }
            Qualifier::Varying => {
                // As in Mesa, a geometry shader may declare an output so.
                if self.language.stage == Stage::Fragment { Storage::Input } else { Storage::Output }
            }
            Qualifier::In | Qualifier::Out => {
                let what = format!("`{}` on a global variable", qualifier.text());
                match self.require(feature::GLOBAL_IN_AND_OUT, &what, position) {
                    None => Storage::Global,
                    Some(()) if qualifier == Qualifier::In => Storage::Input,
                    Some(()) => Storage::Output,
                }
            }
            _ => {
                error!(self.log, position, "only a parameter can be `{}`", qualifier.text());
                Storage::Global
            }
        }
    }

    fn check_varying_qualifiers(&mut self, written: &syntax::Qualifiers, qualifiers: Qualifiers) {
        for &(qualifier, position) in &written.words {
            let is_allowed = match qualifier {
                Qualifier::Invariant => self.can_be_invariant(qualifiers.storage),
                Qualifier::Centroid => self.is_varying(qualifiers.storage),
                Qualifier::Interpolation(_) if qualifiers.is_old_style => {
                    error!(self.log, position, "`{}` needs `in` or `out`", qualifier.text());
                    true
                }
                Qualifier::Interpolation(_) => self.is_varying(qualifiers.storage),
                _ => true,
            };
            if !is_allowed {
                let what = if self.is_varying(qualifiers.storage) { "an output" } else { "a varying" };
                error!(self.log, position, "only {what} can be `{}`", qualifier.text());
            }
        }
    }

    /// The direction of a parameter, and whether it is `const`.
    pub(super) fn parameter_qualifiers(&mut self, written: &syntax::Qualifiers) -> (Direction, bool) {
        self.check_order(&written.words);
        let mut direction = Direction::In;
        let mut is_const = false;
        for &(qualifier, position) in &written.words {
            match qualifier {
                Qualifier::Precision(_) => {}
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

    /// Checks that `what` has no qualifier but a precision.
    pub(super) fn only_precision(&mut self, written: &syntax::Qualifiers, what: &str) {
        match written.words.iter().find(|(qualifier, _)| !matches!(qualifier, Qualifier::Precision(_))) {
            Some(&(qualifier, position)) => error!(self.log, position, "{what} cannot be `{}`", qualifier.text()),
            None => self.check_order(&written.words),
        }
    }

    /// `invariant name;`
    pub(super) fn make_invariant(&mut self, name: Name) -> Option<()> {
        let Some(Entity::Variable(id)) = self.find(name.symbol, Namespace::Values) else {
            return self.undeclared(name, Expected::Variable);
        };
        let variable = &self.unit.variables[id];
        let fault = if !self.scopes.is_global() {
            "inside a function"
        } else if !self.can_be_invariant(variable.storage) {
            "because it does not pass to a later stage"
        } else if self.name(name.symbol) == "gl_FrontFacing" && !self.language.has(feature::INVARIANT_FRONT_FACING) {
            "because it follows `gl_Position`"
        } else if variable.usage.is_used {
            "after it has been used"
        } else {
            self.unit.variables[id].is_invariant = true;
            return Some(());
        };
        self.fail(name.position, |this| format!("`{}` cannot be made invariant {fault}", this.name(name.symbol)))
    }

    /// Whether a variable of this storage passes between two shaders.
    pub(super) fn is_varying(&self, storage: Storage) -> bool {
        match storage {
            Storage::Input => self.language.stage != Stage::Vertex,
            Storage::Output => self.language.stage != Stage::Fragment,
            _ => false,
        }
    }

    fn can_be_invariant(&self, storage: Storage) -> bool {
        match storage {
            Storage::Input => self.is_varying(storage) && self.language.has(feature::INVARIANT_INPUTS),
            Storage::Output => self.is_varying(storage) || self.language.has(feature::INVARIANT_FRAGMENT_OUTPUTS),
            _ => false,
        }
    }
}
