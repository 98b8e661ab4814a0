//! Texture lookups (section 8.7).

use arrayvec::ArrayVec;
use ir::{Lod, Lookup, Op, Query, Value};

use super::place::Place;
use super::{Lowering, Result};
use crate::language::lookups::{LodArguments, LookupForm, reference_component};
use crate::operations::Operand;
use crate::types::{Component, Type};
use crate::{SamplerType, Stage};

impl Lowering<'_> {
    #[inline(never)]
    pub(super) fn lookup(
        &mut self,
        form: LookupForm,
        offset: [i8; 3],
        result: Type,
        operands: &[Operand],
    ) -> Result<Vec<Value>> {
        let (sampler, rest) = operands.split_first().expect("a lookup has a sampler");
        let ty = sampler.ty.sampler().expect("the first argument of a lookup is a sampler");
        let (point, rest) = if form.query == Query::Size { (&[][..], rest) } else { (&rest[0].values[..], &rest[1..]) };
        let shape = ty.target.shape();

        let divisor = point.last().filter(|_| form.is_projective);
        let mut projected = |&x: &Value| divisor.map_or(x, |&divisor| self.builder.op(Op::Divide, &[x, divisor]));
        let mut coordinates: ArrayVec<Value, 3> = point.iter().take(shape.coordinates()).map(&mut projected).collect();
        let compares = ty.shadow && form.query == Query::Filtered;
        let reference = compares.then(|| projected(&point[reference_component(ty.target)]));
        self.mark_coordinates(&mut coordinates);
        let scalar = result.numeric().expect("a lookup gives numbers").scalar;
        let lookup = Lookup {
            sampler: 0,
            shape,
            query: form.query,
            result: Component::Scalar(scalar).ir_type(),
            coordinates,
            reference,
            lod: self.lod(form, rest),
            offset,
        };
        let in_word = |sampler| Lookup { sampler, ..lookup.clone() };
        let mut texel = match self.builder.as_constant(sampler.values[0]) {
            Some(word) => self.builder.lookup(in_word(word)).to_vec(),
            None => self.lookup_in_computed_sampler(sampler.values[0], ty, Type::vector(scalar, 4), in_word)?,
        };
        texel.truncate(self.components(result) as usize);
        Ok(texel)
    }

    fn lod(&mut self, form: LookupForm, operands: &[Operand]) -> Lod {
        let vector = |operand: &Operand| operand.values.iter().copied().collect();
        match form.lod {
            LodArguments::None if matches!(form.query, Query::Texel | Query::Size) => Lod::Level(self.builder.int(0)),
            LodArguments::None if self.frame.unit.stage == Stage::Fragment => Lod::Implicit,
            LodArguments::None => Lod::Level(self.builder.float(0.0)),
            LodArguments::Bias => Lod::Bias(operands[0].values[0]),
            LodArguments::Level => Lod::Level(operands[0].values[0]),
            LodArguments::Gradients => Lod::Gradients { x: vector(&operands[0]), y: vector(&operands[1]) },
        }
    }

    /// Tries each sampler that `sampler` can be.
    fn lookup_in_computed_sampler(
        &mut self,
        sampler: Value,
        ty: SamplerType,
        texel_type: Type,
        in_word: impl Fn(u32) -> Lookup,
    ) -> Result<Vec<Value>> {
        let result = Place::of_variable(self.zeroed_variable(texel_type)?);
        self.charge(self.samplers.len())?;
        let mut words: Vec<u32> =
            self.samplers.iter().filter(|&(_, &other)| other == ty).map(|(&word, _)| word).collect();
        words.sort_unstable();
        for word in words {
            let candidate = self.builder.constant(ir::Type::Int, word);
            let is_chosen = self.builder.op(Op::IntEqual, &[sampler, candidate]);
            self.builder.begin_if(is_chosen);
            let texel = self.builder.lookup(in_word(word));
            self.store(&result, &texel)?;
            self.builder.end();
        }
        self.load(&result, texel_type)
    }
}
