//! Operators and implicit conversions (sections 4.1.10, 5.8 and 5.9).

use super::Checker;
use crate::arena::Id;
use crate::language::feature;
use crate::operations::{Operation, is_matrix_product};
use crate::source::Position;
use crate::syntax::tree::{self as syntax, BinaryOperator, UnaryOperator};
use crate::types::Type;
use crate::unit::{Assignment, Expression, ExpressionKind, Storage, Variable};
use crate::{Numeric, Scalar, Stage};

/// The type that `ty` can be converted to, in a version that has implicit conversions.
pub(super) fn promoted(ty: Type) -> Option<Type> {
    let shape = ty.numeric().filter(|shape| matches!(shape.scalar, Scalar::Int | Scalar::Uint))?;
    Some(Numeric { scalar: Scalar::Float, ..shape }.into())
}

/// The types of two operands after one has been converted to the scalar type of the other, where it can be.
fn balanced(left: Type, right: Type) -> (Type, Type) {
    let is_float = |ty: Type| ty.numeric().is_some_and(|shape| shape.scalar == Scalar::Float);
    let towards = |ty: Type, other: Type| promoted(ty).filter(|_| is_float(other)).unwrap_or(ty);
    (towards(left, right), towards(right, left))
}

fn number(ty: Type) -> Option<Numeric> {
    ty.numeric().filter(|shape| shape.scalar != Scalar::Bool)
}

fn integers(ty: Type) -> Option<Numeric> {
    ty.numeric().filter(|shape| matches!(shape.scalar, Scalar::Int | Scalar::Uint))
}

fn arithmetic_result(operator: BinaryOperator, left: Numeric, right: Numeric) -> Option<Numeric> {
    if left.scalar != right.scalar {
        None
    } else if operator == BinaryOperator::Multiply && is_matrix_product(left, right) {
        if left.is_vector() {
            (left.rows == right.rows).then_some(Numeric::vector(Scalar::Float, right.columns))
        } else {
            (left.columns == right.rows).then_some(Numeric { columns: right.columns, ..left })
        }
    } else if left.is_scalar() {
        Some(right)
    } else {
        (right.is_scalar() || left == right).then_some(left)
    }
}

impl Checker<'_> {
    /// `value` as a `ty`, by an implicit conversion if it needs one. `what` names it in a message.
    pub(super) fn converted(
        &mut self,
        value: Id<Expression>,
        ty: Type,
        position: Position,
        what: &str,
    ) -> Option<Id<Expression>> {
        let given = self.type_of(value);
        if given == ty {
            Some(value)
        } else if ty.is_error() {
            None
        } else if promoted(given) == Some(ty) {
            self.require_conversion(given, ty, position)?;
            self.add_operation(Operation::Construct, &[value], ty, position)
        } else {
            self.fail(position, |this| {
                format!("{what} must be of type `{}`, not `{}`", this.unit.type_name(ty), this.unit.type_name(given))
            })
        }
    }

    pub(super) fn require_conversion(&mut self, from: Type, to: Type, position: Position) -> Option<()> {
        if self.language.has(feature::IMPLICIT_CONVERSIONS) {
            return Some(());
        }
        let what =
            format!("the implicit conversion of `{}` to `{}`", self.unit.type_name(from), self.unit.type_name(to));
        self.require(feature::IMPLICIT_CONVERSIONS, &what, position)
    }

    fn wrong_operand<T>(&mut self, operator: &str, ty: Type, position: Position) -> Option<T> {
        self.fail(position, |this| format!("`{operator}` cannot be applied to `{}`", this.unit.type_name(ty)))
    }

    fn wrong_operands<T>(&mut self, operator: &str, left: Type, right: Type, position: Position) -> Option<T> {
        self.fail(position, |this| {
            format!(
                "`{operator}` cannot be applied to `{}` and `{}`",
                this.unit.type_name(left),
                this.unit.type_name(right)
            )
        })
    }

    #[inline(never)]
    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        operand: Id<Expression>,
        position: Position,
    ) -> Option<Id<Expression>> {
        let ty = self.type_of(operand);
        let (text, operation, is_allowed) = match operator {
            UnaryOperator::Plus => ("+", Operation::Construct, number(ty).is_some()),
            UnaryOperator::Minus => ("-", Operation::Negate, number(ty).is_some()),
            UnaryOperator::Not => ("!", Operation::Not, ty == Type::BOOL),
            UnaryOperator::Complement => {
                self.require_integer_operator("~", position)?;
                ("~", Operation::Complement, integers(ty).is_some())
            }
        };
        if !is_allowed {
            return self.wrong_operand(text, ty, position);
        }
        self.add_operation(operation, &[operand], ty, position)
    }

    fn require_integer_operator(&mut self, operator: &str, position: Position) -> Option<()> {
        if self.language.has(feature::INTEGER_OPERATORS) {
            return Some(());
        }
        self.require(feature::INTEGER_OPERATORS, &format!("the operator `{operator}`"), position)
    }

    /// Checks `a + b + c …` with a loop, since its tree is as deep as it is long.
    #[inline(never)]
    pub(super) fn binary_chain(&mut self, mut leftmost: Id<syntax::Expression>) -> Option<Id<Expression>> {
        let mut links = Vec::new();
        while let syntax::ExpressionKind::Binary(operator, left, right) = self.tree.expressions[leftmost].kind {
            links.push((operator, right, self.position(leftmost)));
            leftmost = left;
        }
        let mut result = self.expression(leftmost);
        for (operator, right, position) in links.into_iter().rev() {
            result = result
                .zip(self.expression(right))
                .and_then(|(left, right)| self.binary(operator, left, right, position));
        }
        result
    }

    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Id<Expression>,
        right: Id<Expression>,
        position: Position,
    ) -> Option<Id<Expression>> {
        if operator == BinaryOperator::Sequence {
            self.sequences += 1;
            return self.add_operation(Operation::Binary(operator), &[left, right], self.type_of(right), position);
        }
        let (left_type, right_type) = balanced(self.type_of(left), self.type_of(right));
        let Some(ty) = self.binary_result(operator, left_type, right_type, position)? else {
            return self.wrong_operands(operator.text(), self.type_of(left), self.type_of(right), position);
        };
        let left = self.converted(left, left_type, position, "the operand")?;
        let right = self.converted(right, right_type, position, "the operand")?;
        self.add_operation(Operation::Binary(operator), &[left, right], ty, position)
    }

    /// The type of the result, if the operator takes these operands.
    fn binary_result(
        &mut self,
        operator: BinaryOperator,
        left: Type,
        right: Type,
        position: Position,
    ) -> Option<Option<Type>> {
        use BinaryOperator as Operator;
        Some(match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => number(left)
                .zip(number(right))
                .and_then(|(left, right)| arithmetic_result(operator, left, right))
                .map(Type::from),
            Operator::Less | Operator::Greater | Operator::LessEqual | Operator::GreaterEqual => {
                (left == right && number(left).is_some_and(Numeric::is_scalar)).then_some(Type::BOOL)
            }
            Operator::Equal | Operator::NotEqual => {
                // Only `void`, and a structure whose fields were wrong, have no components.
                let has_components = left.components(&self.unit.structs) > 0;
                (left == right && has_components && self.can_be_operand(left, position)?).then_some(Type::BOOL)
            }
            Operator::And | Operator::Xor | Operator::Or => {
                (left == Type::BOOL && right == Type::BOOL).then_some(Type::BOOL)
            }
            Operator::Sequence => Some(right),
            Operator::Remainder | Operator::BitAnd | Operator::BitXor | Operator::BitOr => {
                self.require_integer_operator(operator.text(), position)?;
                let shapes = integers(left).zip(integers(right));
                shapes.and_then(|(left, right)| arithmetic_result(operator, left, right)).map(Type::from)
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                self.require_integer_operator(operator.text(), position)?;
                let shapes = integers(left).zip(integers(right));
                shapes.filter(|(value, count)| count.is_scalar() || count.rows == value.rows).map(|_| left)
            }
        })
    }

    /// Whether values of this type can be assigned, compared and chosen between.
    fn can_be_operand(&mut self, ty: Type, position: Position) -> Option<bool> {
        if ty.array.is_some() {
            self.require(feature::ARRAY_VALUES, "a whole array as an operand", position)?;
        } else if ty.holds_array(&self.unit.structs) {
            self.require(feature::ARRAYS_IN_VALUES, "a structure with an array as an operand", position)?;
        }
        Some(!ty.is_implicitly_sized() && !ty.holds_sampler(&self.unit.structs))
    }

    #[inline(never)]
    pub(super) fn conditional(
        &mut self,
        condition: Id<Expression>,
        then: Id<Expression>,
        otherwise: Id<Expression>,
        position: Position,
    ) -> Option<Id<Expression>> {
        let (ty, other_type) = balanced(self.type_of(then), self.type_of(otherwise));
        if ty != other_type || !self.can_be_operand(ty, position)? {
            return self.wrong_operands("?:", self.type_of(then), self.type_of(otherwise), position);
        }
        let then = self.converted(then, ty, position, "the operand")?;
        let otherwise = self.converted(otherwise, ty, position, "the operand")?;
        Some(match (self.constant_words(condition), self.as_constant(then).and(self.as_constant(otherwise))) {
            (Some([0]), Some(_)) => otherwise,
            (Some(_), Some(_)) => then,
            _ => self.add_expression(ExpressionKind::Conditional { condition, then, otherwise }, ty),
        })
    }

    #[inline(never)]
    pub(super) fn step(
        &mut self,
        operator: BinaryOperator,
        target: Id<Expression>,
        is_postfix: bool,
        position: Position,
    ) -> Option<Id<Expression>> {
        let ty = self.type_of(target);
        let value = match number(ty) {
            Some(Numeric { scalar: Scalar::Float, .. }) => self.add_constant(&[1f32.to_bits()], Type::FLOAT),
            Some(shape) => self.add_constant(&[1], Type::vector(shape.scalar, 1)),
            None => return self.wrong_operand(&operator.text().repeat(2), ty, position),
        };
        self.write_to(target, position)?;
        let assignment = Assignment { target, operator: Some(operator), value, gives_old_value: is_postfix };
        Some(self.add_expression(ExpressionKind::Assign(assignment), ty))
    }

    #[inline(never)]
    pub(super) fn assignment(
        &mut self,
        operator: Option<BinaryOperator>,
        target: Id<Expression>,
        value: Id<Expression>,
        position: Position,
    ) -> Option<Id<Expression>> {
        let ty = self.type_of(target);
        let given = self.type_of(value);
        self.write_to(target, position)?;
        let value_type = match operator {
            None if self.can_be_operand(ty, position)? => ty,
            None => return self.wrong_operands("=", ty, given, position),
            Some(operator) => {
                let (_, value_type) = balanced(ty, given);
                if self.binary_result(operator, ty, value_type, position)? != Some(ty) {
                    return self.wrong_operands(&format!("{}=", operator.text()), ty, given, position);
                }
                value_type
            }
        };
        let value = self.converted(value, value_type, position, "the assigned value")?;
        Some(
            self.add_expression(
                ExpressionKind::Assign(Assignment { target, operator, value, gives_old_value: false }),
                ty,
            ),
        )
    }

    /// Checks that `target` is an l-value, and notes that its variable is written.
    pub(super) fn write_to(&mut self, mut target: Id<Expression>, position: Position) -> Option<()> {
        let fault = loop {
            match self.unit.expressions[target].kind {
                ExpressionKind::Variable(id) | ExpressionKind::Member { variable: id, .. } => {
                    return self.write_to_variable(id, position);
                }
                ExpressionKind::Part { base, .. } | ExpressionKind::Index { base, .. } => target = base,
                ExpressionKind::Swizzle { base, components } => {
                    let used = &components[..self.type_of(target).components(&self.unit.structs) as usize];
                    if (1..used.len()).any(|index| used[..index].contains(&used[index])) {
                        break "a swizzle that repeats a component";
                    }
                    target = base;
                }
                ExpressionKind::Constant(_) => break "a constant",
                _ => break "the result of an operator or call",
            }
        };
        self.fail(position, |_| format!("{fault} cannot be written to"))
    }

    fn write_to_variable(&mut self, id: Id<Variable>, position: Position) -> Option<()> {
        let Variable { name, storage, is_const, .. } = self.unit.variables[id];
        let kind = match storage {
            _ if is_const => "`const`",
            Storage::Uniform => "a uniform",
            Storage::Input if self.language.stage == Stage::Vertex => "an attribute",
            Storage::Input => "an input",
            Storage::Local | Storage::Global | Storage::Constant | Storage::Output => {
                let was_written = std::mem::replace(&mut self.unit.variables[id].usage.is_written, true);
                return if was_written { Some(()) } else { self.check_color_output(id, position) };
            }
        };
        self.fail(position, |this| format!("`{}` is {kind}, and cannot be written to", this.name(name)))
    }
}
