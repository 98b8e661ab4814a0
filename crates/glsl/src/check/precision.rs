//! Precision qualifiers (section 4.5 of GLSL 3.30 and of GLSL ES 3.00).

use super::Checker;
use crate::language::feature;
use crate::language::keywords::Qualifier;
use crate::log::error;
use crate::source::Position;
use crate::syntax::tree::{self as syntax, QualifiedType, TypeSpecifier};
use crate::types::{Element, Precision, Type};
use crate::{SamplerTarget, SamplerType, Scalar, Stage};

/// The type whose default precision applies to `element`, if that can have a precision.
fn governing_type(element: Element) -> Option<Element> {
    match element {
        Element::Numeric(numeric) if numeric.scalar == Scalar::Float => Some(Type::FLOAT.element),
        Element::Numeric(numeric) if numeric.scalar != Scalar::Bool => Some(Type::INT.element),
        Element::Sampler(_) => Some(element),
        _ => None,
    }
}

fn written_precision(qualifiers: &syntax::Qualifiers) -> Option<(Precision, Position)> {
    qualifiers.words.iter().find_map(|&(qualifier, position)| match qualifier {
        Qualifier::Precision(precision) => Some((precision, position)),
        _ => None,
    })
}

impl Checker<'_> {
    pub(super) fn set_initial_precisions(&mut self) {
        if self.language.stage == Stage::Fragment {
            self.scopes.set_default_precision(Type::INT.element, Precision::Medium);
        } else {
            self.scopes.set_default_precision(Type::INT.element, Precision::High);
            self.scopes.set_default_precision(Type::FLOAT.element, Precision::High);
        }
        for target in [SamplerTarget::D2, SamplerTarget::Cube] {
            let sampler = SamplerType { target, shadow: false, result: Scalar::Float };
            self.scopes.set_default_precision(Element::Sampler(sampler), Precision::Low);
        }
    }

    #[inline(never)]
    pub(super) fn precision_statement(&mut self, precision: Precision, specifier: TypeSpecifier) -> Option<()> {
        let ty = self.specified_type(specifier);
        if ty.array.is_none() && governing_type(ty.element) == Some(ty.element) {
            self.scopes.set_default_precision(ty.element, precision);
        } else if !ty.is_error() {
            let name = self.unit.type_name(ty);
            error!(
                self.log,
                specifier.position, "only `float`, `int` and samplers have a default precision, not `{name}`"
            );
        }
        Some(())
    }

    /// The type that is written, and in GLSL ES its precision.
    pub(super) fn type_and_precision(&mut self, written: &QualifiedType) -> (Type, Option<Precision>) {
        let ty = self.specified_type(written.specifier);
        let given = written_precision(&written.qualifiers);
        let Some(governing) = governing_type(ty.element) else {
            if let Some((_, position)) = given.filter(|_| !ty.is_error()) {
                error!(self.log, position, "`{}` cannot have a precision", self.unit.type_name(ty));
            }
            return (ty, None);
        };
        if !self.language.has(feature::PRECISIONS_MATTER) {
            return (ty, None);
        }
        let precision = given.map(|(precision, _)| precision).or(self.scopes.default_precision(governing));
        if precision.is_none() {
            let name = self.unit.type_name(Type::single(governing));
            let position = written.specifier.position;
            error!(self.log, position, "this needs a precision, or a default such as `precision mediump {name};`");
        }
        (ty, precision)
    }
}
