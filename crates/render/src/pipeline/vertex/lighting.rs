//! The lighting equation (2.14.1).

use glam::Vec3;

use super::{Eye, Inputs, Vector, dot, load, normalize};
use crate::pipeline::attribute::{COLOR, MATERIAL, MATERIAL_PARTS};
use crate::pipeline::{LIGHTS, Light, Lighting};
use simd::{F32, Simd, each};

#[derive(Clone, Copy, Default)]
struct Spot {
    /// Of unit length, and against the light's direction.
    backward: [f32; 3],
    cos_cutoff: f32,
    exponent: f32,
}

#[derive(Clone, Copy, Default)]
struct Source {
    /// Ambient, diffuse and specular.
    colors: [[f32; 4]; 3],
    /// A point if the light is `local`, and otherwise the unit vector towards it.
    position: [f32; 3],
    local: bool,
    /// For a light that is not local, and a viewer at infinity.
    halfway: [f32; 3],
    attenuation: Option<[f32; 3]>,
    spot: Option<Spot>,
}

/// [`Lighting`], with all that does not depend on the vertex worked out.
#[derive(Clone, Copy)]
pub struct Lights {
    sources: [Source; LIGHTS],
    count: usize,
    ambient: [f32; 4],
    local_viewer: bool,
    separate_specular: bool,
    /// For each side, the attributes that give ambient, diffuse, specular and emission.
    materials: [[usize; 4]; 2],
}

impl Source {
    fn new(light: &Light) -> Self {
        let local = light.position[3] != 0.0;
        let position = Vec3::from_slice(&light.position);
        let position = if local { position / light.position[3] } else { position.normalize_or_zero() };
        Self {
            colors: [light.ambient, light.diffuse, light.specular],
            position: position.into(),
            local,
            halfway: (position + Vec3::Z).normalize_or_zero().into(),
            attenuation: (local && light.attenuation != [1.0, 0.0, 0.0]).then_some(light.attenuation),
            spot: (light.spot_cutoff != 180.0).then(|| Spot {
                backward: (-Vec3::from(light.spot_direction).normalize_or_zero()).into(),
                cos_cutoff: libm::cos(f64::from(light.spot_cutoff).to_radians()) as f32,
                exponent: light.spot_exponent,
            }),
        }
    }

    /// The unit vector towards the light, and how much of it arrives.
    #[inline(always)]
    fn reach<S: Simd>(&self, point: Vector<S>) -> (Vector<S>, F32<S>) {
        let mut towards = each!(i in 3 => F32::splat(self.position[i]));
        let mut strength = F32::splat(1.0);
        if self.local {
            let offset = each!(i in 3 => towards[i] - point[i]);
            let squared = dot(offset, offset).max(f32::MIN_POSITIVE);
            let distance = squared.sqrt();
            let inverse = distance.recip();
            towards = each!(i in 3 => offset[i] * inverse);
            if let Some([constant, linear, quadratic]) = self.attenuation {
                strength = (distance * linear + squared * quadratic + constant).recip();
            }
        }
        if let Some(spot) = &self.spot {
            let cosine = dot(towards, each!(i in 3 => F32::splat(spot.backward[i])));
            strength = (strength * cosine.powf(F32::splat(spot.exponent))).or_else(cosine.ge(spot.cos_cutoff), 0.0);
        }
        (towards, strength)
    }
}

impl Lights {
    pub fn new(lighting: &Lighting) -> Self {
        let mut sources = [Source::default(); LIGHTS];
        let enabled = lighting.lights.iter().flatten();
        let count = sources.iter_mut().zip(enabled).map(|(source, light)| *source = Source::new(light)).count();
        let material = |side: usize, part: usize| {
            if lighting.color_material[side][part] { COLOR } else { MATERIAL + side * MATERIAL_PARTS + part }
        };
        Self {
            sources,
            count,
            ambient: lighting.ambient,
            local_viewer: lighting.local_viewer,
            separate_specular: lighting.separate_specular,
            materials: [0, 1].map(|side| [0, 1, 2, 3].map(|part| material(side, part))),
        }
    }

    /// The primary and secondary colour of the front, side 0, or the back.
    #[inline(always)]
    pub(super) fn shade<S: Simd>(&self, inputs: &Inputs, eye: &Eye<S>, side: usize) -> [[F32<S>; 4]; 2] {
        let zero = F32::<S>::splat(0.0);
        let normal = if side == 0 { eye.normal } else { each!(i in 3 => -eye.normal[i]) };
        let material = each!(part in 4 => &inputs[self.materials[side][part]]);
        let shininess = F32::load(&inputs[MATERIAL + side * MATERIAL_PARTS + 4][0]);
        let [red, green, blue, _] = load::<S>(material[2]);
        let shiny = !(red.eq(0.0) & green.eq(0.0) & blue.eq(0.0));
        let to_viewer =
            if self.local_viewer { normalize(each!(i in 3 => -eye.point[i])) } else { [zero, zero, F32::splat(1.0)] };

        // The ambient, diffuse and specular light that arrives; the material multiplies each once, at the end.
        let mut sums = [each!(i in 3 => F32::splat(self.ambient[i])), [zero; 3], [zero; 3]];
        for source in &self.sources[..self.count] {
            let (towards, strength) = source.reach(eye.point);
            let facing = dot(normal, towards).max(0.0);
            let diffuse = facing * strength;
            sums[0] = each!(i in 3 => sums[0][i] + strength * source.colors[0][i]);
            sums[1] = each!(i in 3 => sums[1][i] + diffuse * source.colors[1][i]);
            let glints = facing.gt(0.0) & shiny;
            if source.colors[2][..3] != [0.0; 3] && glints.any() {
                let halfway = if source.local || self.local_viewer {
                    normalize(each!(i in 3 => towards[i] + to_viewer[i]))
                } else {
                    each!(i in 3 => F32::splat(source.halfway[i]))
                };
                let specular = dot(normal, halfway).powf(shininess) * strength;
                sums[2] = each!(i in 3 => (sums[2][i] + specular * source.colors[2][i]).or_else(glints, sums[2][i]));
            }
        }

        let [ambient, diffuse, specular, emission] = each!(part in 4 => load::<S>(material[part]));
        let [red, green, blue] = each!(i in 3 => emission[i] + ambient[i] * sums[0][i] + diffuse[i] * sums[1][i]);
        let gloss = each!(i in 3 => specular[i] * sums[2][i]);
        if self.separate_specular {
            [[red, green, blue, diffuse[3]], [gloss[0], gloss[1], gloss[2], F32::splat(1.0)]]
        } else {
            [[red + gloss[0], green + gloss[1], blue + gloss[2], diffuse[3]], [zero, zero, zero, F32::splat(1.0)]]
        }
    }
}
