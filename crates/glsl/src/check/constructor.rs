//! Constructors (section 5.4).

use super::Checker;
use crate::Numeric;
use crate::arena::Id;
use crate::language::feature;
use crate::operations::Operation;
use crate::source::Position;
use crate::types::{Element, Type};
use crate::unit::Expression;

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn constructor(
        &mut self,
        mut ty: Type,
        arguments: &mut [Id<Expression>],
        position: Position,
    ) -> Option<Id<Expression>> {
        if ty.is_implicitly_sized() && !arguments.is_empty() {
            ty = self.within_size_limit(ty.with_length(arguments.len() as u32), position)?;
        }
        match (ty.element, ty.array) {
            (Element::Error, _) => return None,
            _ if ty == Type::VOID || ty.holds_sampler(&self.unit.structs) => {
                return self.fail(position, |this| format!("`{}` has no constructor", this.unit.type_name(ty)));
            }
            (Element::Numeric(shape), None) => self.check_components(shape, arguments, position)?,
            (Element::Struct(id), None) => {
                let field_type = |this: &Self, index: usize| this.unit.structs[id].fields[index].ty;
                self.convert_parts(ty, self.unit.structs[id].fields.len(), field_type, arguments, position)?;
            }
            _ => self.convert_parts(
                ty,
                ty.length().unwrap_or(1) as usize,
                |_, _| ty.without_array(),
                arguments,
                position,
            )?,
        }
        self.add_operation(Operation::Construct, arguments, ty, position)
    }

    /// A structure or an array takes one argument for each of its `count` parts.
    fn convert_parts(
        &mut self,
        ty: Type,
        count: usize,
        part_type: impl Fn(&Self, usize) -> Type,
        arguments: &mut [Id<Expression>],
        position: Position,
    ) -> Option<()> {
        let given = arguments.len();
        if given != count {
            return self.fail(position, |this| {
                format!("`{}` takes {count} argument(s), not {given}", this.unit.type_name(ty))
            });
        }
        for (index, argument) in arguments.iter_mut().enumerate() {
            let wanted = part_type(self, index);
            if self.type_of(*argument) != wanted {
                *argument = self.converted(*argument, wanted, position, &format!("argument {}", index + 1))?;
            }
        }
        Some(())
    }

    /// A scalar, vector or matrix takes enough components, and no argument of which it needs none.
    fn check_components(&mut self, shape: Numeric, arguments: &[Id<Expression>], position: Position) -> Option<()> {
        let needed = shape.components();
        let mut given = 0;
        for (index, &argument) in arguments.iter().enumerate() {
            let ty = self.type_of(argument);
            let Some(from) = ty.numeric() else {
                return self
                    .fail(position, |this| format!("`{shape}` cannot be made from `{}`", this.unit.type_name(ty)));
            };
            if shape.is_matrix() && from.is_matrix() {
                self.require(feature::MATRIX_FROM_MATRIX, "making a matrix from a matrix", position)?;
                if arguments.len() > 1 {
                    return self
                        .fail(position, |_| "a matrix that makes a matrix must be the only argument".to_owned());
                }
                return Some(());
            }
            if given >= needed {
                return self.fail(position, |_| format!("`{shape}` has no use for argument {}", index + 1));
            }
            given += from.components();
        }
        if given < needed && given != 1 {
            return self.fail(position, |_| format!("`{shape}` needs {needed} component(s), but is given {given}"));
        }
        Some(())
    }
}
