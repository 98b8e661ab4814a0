//! Constant expressions (section 4.3.3), which become their values as soon as they are checked.

use super::Checker;
use crate::Stage;
use crate::arena::Id;
use crate::bounds::MAX_CONSTANT_WORK;
use crate::language::feature;
use crate::operations::{self, Operand, Operation};
use crate::source::Position;
use crate::syntax::tree::BinaryOperator;
use crate::types::Type;
use crate::unit::{Constant, Expression, ExpressionKind};

/// A builder keeps every constant that it has seen, so it is replaced when it has this many.
const BUILDER_CAPACITY: usize = 1 << 12;

/// Evaluates operations by building them: a builder folds whatever has constant operands.
pub(super) struct Folder {
    builder: ir::Builder,
    work: usize,
}

impl Folder {
    pub fn new(stage: Stage) -> Self {
        Self { builder: ir::Builder::new(stage), work: 0 }
    }
}

impl Checker<'_> {
    pub(super) fn store_constant(&mut self, words: &[u32]) -> Constant {
        let constant = Constant(self.unit.constants.len() as u32);
        self.unit.constants.extend_from_slice(words);
        constant
    }

    pub(super) fn add_constant(&mut self, words: &[u32], ty: Type) -> Id<Expression> {
        let constant = self.store_constant(words);
        self.add_expression(ExpressionKind::Constant(constant), ty)
    }

    pub(super) fn as_constant(&self, expression: Id<Expression>) -> Option<Constant> {
        match self.unit.expressions[expression].kind {
            ExpressionKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub(super) fn constant_words(&self, expression: Id<Expression>) -> Option<&[u32]> {
        Some(self.unit.words(self.as_constant(expression)?, self.type_of(expression)))
    }

    /// An operation on operands that have been checked, or its value if that is a constant expression.
    pub(super) fn add_operation(
        &mut self,
        operation: Operation,
        operands: &[Id<Expression>],
        ty: Type,
        position: Position,
    ) -> Option<Id<Expression>> {
        let is_allowed = match operation {
            Operation::BuiltIn(_) => self.language.has(feature::CONSTANT_BUILT_IN_CALLS),
            Operation::Binary(BinaryOperator::Sequence) => self.language.has(feature::CONSTANT_SEQUENCES),
            _ => true,
        };
        if is_allowed && operation.is_foldable() && operands.iter().all(|&operand| self.as_constant(operand).is_some())
        {
            return self.fold(operation, operands, ty, position);
        }
        Some(self.add_expression(ExpressionKind::Operation(operation, operands.into()), ty))
    }

    #[inline(never)]
    fn fold(
        &mut self,
        operation: Operation,
        operands: &[Id<Expression>],
        ty: Type,
        position: Position,
    ) -> Option<Id<Expression>> {
        let types = operands.iter().map(|&operand| self.type_of(operand)).chain([ty]);
        self.folder.work += types.map(|ty| ty.components(&self.unit.structs) as usize).sum::<usize>();
        if self.folder.work > MAX_CONSTANT_WORK {
            self.log
                .fatal(position, format_args!("constant expressions pass the limit of {MAX_CONSTANT_WORK} components"));
            return None;
        }
        if self.folder.builder.instruction_count() > BUILDER_CAPACITY {
            self.folder.builder = ir::Builder::new(self.unit.stage);
        }

        let mut values = Vec::with_capacity(operands.len());
        for &operand in operands {
            let ty = self.type_of(operand);
            let words = self.unit.words(self.as_constant(operand)?, ty).iter();
            let typed = words.zip(ty.component_types(&self.unit.structs));
            let constants = typed.map(|(&word, component)| self.folder.builder.constant(component.ir_type(), word));
            values.push(Operand { ty, values: constants.collect() });
        }
        let builder = &mut self.folder.builder;
        let result = operations::apply(builder, operation, ty, &values);
        let words: Vec<u32> = result.iter().map(|&value| builder.as_constant(value).expect("constants fold")).collect();
        Some(self.add_constant(&words, ty))
    }

    #[cold]
    pub(super) fn not_constant<T>(&mut self, value: Id<Expression>, what: &str, position: Position) -> Option<T> {
        if self.is_constant_but_for_calls(value) {
            self.require(
                feature::CONSTANT_BUILT_IN_CALLS,
                &format!("a call of a built-in function in {what}"),
                position,
            )?;
        }
        self.fail(position, |_| format!("{what} must be a constant expression"))
    }

    fn is_constant_but_for_calls(&self, value: Id<Expression>) -> bool {
        let mut pending = vec![value];
        while let Some(expression) = pending.pop() {
            match &self.unit.expressions[expression].kind {
                ExpressionKind::Constant(_) => {}
                ExpressionKind::Part { base, .. } | ExpressionKind::Swizzle { base, .. } => pending.push(*base),
                ExpressionKind::Operation(operation, operands) if operation.is_foldable() => pending.extend(operands),
                _ => return false,
            }
        }
        true
    }
}
