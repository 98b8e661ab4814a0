//! Calls of texture lookups (section 8.7).

use super::Checker;
use crate::arena::Id;
use crate::language::lookups::LookupFunction;
use crate::operations::Operation;
use crate::syntax::tree::Name;
use crate::unit::Expression;

impl Checker<'_> {
    pub(super) fn lookup(
        &mut self,
        function: &LookupFunction,
        mut arguments: Vec<Id<Expression>>,
        name: Name,
    ) -> Option<Id<Expression>> {
        let position = name.position;
        self.language.note_use(function.availability, &self.unit.names[name.symbol], position, self.log);
        for (argument, &ty) in arguments.iter_mut().zip(&function.parameters) {
            *argument = self.converted(*argument, ty, position, "the argument")?;
        }
        let mut offset = [0; 3];
        if let Some(argument) = function.offset.map(|index| arguments.remove(index)) {
            let Some(words) = self.constant_words(argument) else {
                return self.not_constant(argument, "the offset of a lookup", position);
            };
            let limits = &self.language.offered.limits;
            for (texels, word) in offset.iter_mut().zip(words) {
                *texels = word.cast_signed().max(limits.min_texel_offset).min(limits.max_texel_offset) as i8;
            }
        }
        self.add_operation(Operation::Lookup(function.form, offset), &arguments, function.result, position)
    }
}
