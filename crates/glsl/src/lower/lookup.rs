//! Texture lookups (section 8.7).

use ir::{Lod, Lookup, Op, TextureShape, Value};

use super::place::Place;
use super::{Lowering, Result};
use crate::language::functions::{LodArguments, LookupForm};
use crate::operations::Operand;
use crate::types::Type;
use crate::{SamplerTarget, SamplerType, Scalar, Stage};

/// Where the coordinates of a shadow lookup hold the depth to compare with.
const REFERENCE_COMPONENT: usize = 2;

impl Lowering<'_> {
    #[inline(never)]
    pub(super) fn lookup(&mut self, form: LookupForm, operands: &[Operand]) -> Result<Vec<Value>> {
        let [sampler, point, rest @ ..] = operands else { unreachable!("a lookup has a sampler and coordinates") };
        let ty = sampler.ty.sampler().expect("the first argument of a lookup is a sampler");
        let shape = match ty.target {
            SamplerTarget::D1 => TextureShape::D1,
            SamplerTarget::D2 => TextureShape::D2,
            SamplerTarget::D3 => TextureShape::D3,
            SamplerTarget::Cube => TextureShape::Cube,
            _ => TextureShape::Rectangle,
        };
        let divisor = point.values.last().filter(|_| form.is_projective);
        let mut projected = |&x: &Value| divisor.map_or(x, |&divisor| self.builder.op(Op::Divide, &[x, divisor]));
        let coordinates = point.values[..shape.coordinates()].iter().map(&mut projected).collect();
        let reference = ty.shadow.then(|| projected(&point.values[REFERENCE_COMPONENT]));
        let vector = |operand: &Operand| operand.values.iter().copied().collect();
        let lod = match form.lod {
            LodArguments::None if self.frame.unit.stage == Stage::Fragment => Lod::Implicit,
            LodArguments::None => Lod::Level(self.builder.float(0.0)),
            LodArguments::Bias => Lod::Bias(rest[0].values[0]),
            LodArguments::Level => Lod::Level(rest[0].values[0]),
            LodArguments::Gradients => Lod::Gradients { x: vector(&rest[0]), y: vector(&rest[1]) },
        };
        let in_word =
            |sampler| Lookup { reference, ..Lookup::new(sampler, shape, Clone::clone(&coordinates), lod.clone()) };
        match self.builder.as_constant(sampler.values[0]) {
            Some(word) => Ok(self.builder.lookup(in_word(word)).to_vec()),
            None => self.lookup_in_computed_sampler(sampler.values[0], ty, in_word),
        }
    }

    /// Tries each sampler that `sampler` can be.
    fn lookup_in_computed_sampler(
        &mut self,
        sampler: Value,
        ty: SamplerType,
        in_word: impl Fn(u32) -> Lookup,
    ) -> Result<Vec<Value>> {
        let texel_type = Type::vector(Scalar::Float, 4);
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
