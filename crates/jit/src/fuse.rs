//! Joins a multiplication and an addition into one instruction, where that gives the same bits for every operand.
//!
//! A product with a power of two is exact unless it overflows or is a denormal. Neither can show in these two forms:
//!
//! - `x * 2ⁿ + c`, for a constant `c` of moderate size. It is lost in a product that overflows, and a denormal in it.
//! - `y + floor(x / 2ⁿ) * 2ⁿ`, which `mod` has. The product is whole, and cannot pass the greatest float.

use std::ops::RangeInclusive;

use crate::graph::{Graph, Node, Value};
use crate::primitive::Primitive;

const MODERATE: RangeInclusive<f32> = 1e-18..=1e18;

pub(crate) fn sum(graph: &mut Graph, a: Value, b: Value) -> Option<Value> {
    fuse(graph, a, 1.0, b).or_else(|| fuse(graph, b, 1.0, a))
}

pub(crate) fn difference(graph: &mut Graph, a: Value, b: Value) -> Option<Value> {
    match moderate_constant(graph, b) {
        Some(subtrahend) => {
            let addend = graph.constant((-subtrahend).to_bits());
            fuse(graph, a, 1.0, addend)
        }
        None => fuse(graph, b, -1.0, a),
    }
}

/// `product * sign + addend`, if it has one of the forms.
fn fuse(graph: &mut Graph, product: Value, sign: f32, addend: Value) -> Option<Value> {
    let (factor, scale) = as_scaled(graph, product)?;
    if moderate_constant(graph, addend).is_none() && !is_multiple_in_range(graph, factor, scale) {
        return None;
    }
    let scale = graph.constant((scale * sign).to_bits());
    Some(graph.apply(Primitive::FusedMultiplyAdd, &[factor, scale, addend]))
}

/// Whether `factor * scale` has the second form.
fn is_multiple_in_range(graph: &Graph, factor: Value, scale: f32) -> bool {
    let Some(&Node::Apply(Primitive::Floor, [quotient, ..])) = graph.nodes.get(factor.number()) else { return false };
    as_scaled(graph, quotient).is_some_and(|(_, inverse)| scale >= 1.0 && inverse * scale == 1.0)
}

/// The two factors of a product with a moderate power of two.
fn as_scaled(graph: &Graph, product: Value) -> Option<(Value, f32)> {
    const MANTISSA: u32 = (1 << 23) - 1;
    let &Node::Apply(Primitive::FloatMultiply, [factor, scale, _]) = graph.nodes.get(product.number())? else {
        return None;
    };
    let scale = moderate_constant(graph, scale)?;
    (scale.to_bits() & MANTISSA == 0).then_some((factor, scale))
}

fn moderate_constant(graph: &Graph, value: Value) -> Option<f32> {
    graph.as_constant(value).map(f32::from_bits).filter(|constant| MODERATE.contains(&constant.abs()))
}
