//! Takes a primitive's varyings from its vertices into a batch.

use bytemuck::cast;

use super::batch::{Varying, Varyings};
use super::flat::FlatScalars;
use super::plan::Plan;
use crate::pipeline::geometry::Primitive;
use simd::{Quad, each};

/// `vertices` are those of the primitive's chunk, and `setup` is its number in the batch.
#[inline(always)]
pub fn admit(plan: &Plan, primitive: &Primitive, vertices: &[Quad], setup: usize, varyings: &mut [Varyings]) {
    let layout = plan.layout;
    let side = primitive.face.side();
    let varyings = varyings[..layout.varyings()].iter_mut().enumerate();
    match &plan.flat {
        FlatScalars::Leading(flat_varyings) => {
            for (number, varyings) in varyings {
                let corners = if number < *flat_varyings { [primitive.provoking; 3] } else { primitive.vertices };
                let offset = layout.varying_offset(number, side);
                varyings
                    .set(setup, Varying::new(each!(corner in 3 => cast(vertices[corners[corner] as usize + offset]))));
            }
        }
        FlatScalars::Listed(flat) => {
            for ((number, varyings), &flat) in varyings.zip(flat) {
                let offset = layout.varying_offset(number, side);
                let provoking = vertices[primitive.provoking as usize + offset];
                let flat = COMPONENT_MASKS[usize::from(flat) % COMPONENT_MASKS.len()];
                let values = each!(corner in 3 => {
                    let own = vertices[primitive.vertices[corner] as usize + offset];
                    cast(each!(i in 4 => provoking[i] & flat[i] | own[i] & !flat[i]))
                });
                varyings.set(setup, Varying::new(values));
            }
        }
    }
}

/// For each set of a group's components, all bits of their words.
static COMPONENT_MASKS: [Quad; 16] = {
    let mut masks = [[0; 4]; 16];
    let mut set = 0;
    while set < 16 {
        masks[set] = each!(i in 4 => (set as u32 >> i & 1).wrapping_neg());
        set += 1;
    }
    masks
};
