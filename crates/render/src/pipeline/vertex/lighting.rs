//! The lighting equation (2.14.1).

use super::math::{AttributeVectors, Eye, Xyz, Xyzw, dot, load, normalize};
use crate::pipeline::layout::Side;
use crate::pipeline::prepared::{MaterialAttributes, PreparedLight, PreparedLighting};
use simd::{F32, Simd, each};

/// The light that arrives from all lights. The material multiplies each part once, at the end.
struct Arriving<S: Simd> {
    ambient: Xyz<S>,
    diffuse: Xyz<S>,
    specular: Xyz<S>,
}

/// The primary and the secondary colour of one side.
#[inline(always)]
pub fn colors<S: Simd>(
    lighting: &PreparedLighting,
    attributes: &AttributeVectors,
    eye: &Eye<S>,
    side: Side,
) -> [Xyzw<S>; 2] {
    let material = &lighting.materials[side as usize];
    let normal = if side == Side::Front { eye.normal } else { each!(i in 3 => -eye.normal[i]) };
    let light = sum_lights(lighting, attributes, material, eye.point, normal);

    let ambient = load::<S>(&attributes[material.ambient]);
    let diffuse = load::<S>(&attributes[material.diffuse]);
    let specular = load::<S>(&attributes[material.specular]);
    let emission = load::<S>(&attributes[material.emission]);
    let [red, green, blue] =
        each!(i in 3 => emission[i] + ambient[i] * light.ambient[i] + diffuse[i] * light.diffuse[i]);
    let gloss = each!(i in 3 => specular[i] * light.specular[i]);
    let zero = F32::splat(0.0);
    let one = F32::splat(1.0);
    if lighting.separate_specular {
        [[red, green, blue, diffuse[3]], [gloss[0], gloss[1], gloss[2], one]]
    } else {
        [[red + gloss[0], green + gloss[1], blue + gloss[2], diffuse[3]], [zero, zero, zero, one]]
    }
}

#[inline(always)]
fn sum_lights<S: Simd>(
    lighting: &PreparedLighting,
    attributes: &AttributeVectors,
    material: &MaterialAttributes,
    point: Xyz<S>,
    normal: Xyz<S>,
) -> Arriving<S> {
    let zero = F32::<S>::splat(0.0);
    let shininess = F32::load(&attributes[material.shininess][0]);
    let [red, green, blue, _] = load::<S>(&attributes[material.specular]);
    let shiny = !(red.eq(0.0) & green.eq(0.0) & blue.eq(0.0));
    let to_viewer =
        if lighting.local_viewer { normalize(each!(i in 3 => -point[i])) } else { [zero, zero, F32::splat(1.0)] };

    let ambient = each!(i in 3 => F32::splat(lighting.ambient[i]));
    let mut sum = Arriving { ambient, diffuse: [zero; 3], specular: [zero; 3] };
    for light in lighting.lights() {
        let (towards, strength) = reach(light, point);
        let facing = dot(normal, towards).max(0.0);
        let diffuse = facing * strength;
        sum.ambient = each!(i in 3 => sum.ambient[i] + strength * light.ambient[i]);
        sum.diffuse = each!(i in 3 => sum.diffuse[i] + diffuse * light.diffuse[i]);
        // The power is most of a light's cost, so it is skipped where it would add nothing.
        let glints = facing.gt(0.0) & shiny;
        if light.specular[..3] != [0.0; 3] && glints.any() {
            let halfway = if light.local || lighting.local_viewer {
                normalize(each!(i in 3 => towards[i] + to_viewer[i]))
            } else {
                each!(i in 3 => F32::splat(light.halfway[i]))
            };
            let specular = dot(normal, halfway).powf(shininess) * strength;
            sum.specular =
                each!(i in 3 => glints.select(sum.specular[i] + specular * light.specular[i], sum.specular[i]));
        }
    }
    sum
}

/// The unit vector towards the light, and how much of the light arrives.
#[inline(always)]
fn reach<S: Simd>(light: &PreparedLight, point: Xyz<S>) -> (Xyz<S>, F32<S>) {
    let mut towards = each!(i in 3 => F32::splat(light.position[i]));
    let mut strength = F32::splat(1.0);
    if light.local {
        let offset = each!(i in 3 => towards[i] - point[i]);
        let squared = dot(offset, offset).max(f32::MIN_POSITIVE);
        let distance = squared.sqrt();
        let inverse = distance.recip();
        towards = each!(i in 3 => offset[i] * inverse);
        if let Some([constant, linear, quadratic]) = light.attenuation {
            strength = (distance * linear + squared * quadratic + constant).recip();
        }
    }
    if let Some(spot) = &light.spot {
        let cosine = dot(towards, each!(i in 3 => F32::splat(spot.backward[i])));
        strength = cosine.ge(spot.cos_cutoff).select(strength * cosine.powf(F32::splat(spot.exponent)), 0.0);
    }
    (towards, strength)
}
