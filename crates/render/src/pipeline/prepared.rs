//! Fixed-function vertex state, with all that does not depend on the vertex worked out once, as the state is set.

use glam::{Mat4, Vec3};

use super::input::attribute::{COLOR, MATERIAL, MATERIAL_PARTS};
use super::state::{LIGHTS, Light, Lighting, Transform};

#[derive(Clone, Copy, Default)]
pub struct Matrices {
    pub transform: Transform,
    /// Clip coordinates always come from this product, so that they do not depend on any other state.
    pub to_clip: Mat4,
}

impl Matrices {
    pub fn new(transform: &Transform) -> Self {
        Self { transform: *transform, to_clip: transform.projection * transform.modelview }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Spot {
    /// Of unit length, and against the light's direction.
    pub backward: [f32; 3],
    pub cos_cutoff: f32,
    pub exponent: f32,
}

#[derive(Clone, Copy, Default)]
pub struct PreparedLight {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    /// A point if the light is `local`, and otherwise the unit vector towards it.
    pub position: [f32; 3],
    pub local: bool,
    /// For a light that is not local, and a viewer at infinity.
    pub halfway: [f32; 3],
    pub attenuation: Option<[f32; 3]>,
    pub spot: Option<Spot>,
}

impl PreparedLight {
    fn new(light: &Light) -> Self {
        let local = light.position[3] != 0.0;
        let position = Vec3::from_slice(&light.position);
        let position = if local { position / light.position[3] } else { position.normalize_or_zero() };
        Self {
            ambient: light.ambient,
            diffuse: light.diffuse,
            specular: light.specular,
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
}

/// The attributes that give the parts of one side's material.
#[derive(Clone, Copy)]
pub struct MaterialAttributes {
    pub ambient: usize,
    pub diffuse: usize,
    pub specular: usize,
    pub emission: usize,
    pub shininess: usize,
}

#[derive(Clone, Copy)]
pub struct PreparedLighting {
    lights: [PreparedLight; LIGHTS],
    enabled: usize,
    pub ambient: [f32; 4],
    pub local_viewer: bool,
    pub separate_specular: bool,
    /// Front, then back.
    pub materials: [MaterialAttributes; 2],
}

impl PreparedLighting {
    pub fn new(lighting: &Lighting) -> Self {
        let mut lights = [PreparedLight::default(); LIGHTS];
        let mut enabled = 0;
        for light in lighting.lights.iter().flatten() {
            lights[enabled] = PreparedLight::new(light);
            enabled += 1;
        }
        let materials = [0, 1].map(|side| {
            let own = |part: usize| MATERIAL + side * MATERIAL_PARTS + part;
            let [ambient, diffuse, specular, emission] =
                [0, 1, 2, 3].map(|part| if lighting.color_material[side][part] { COLOR } else { own(part) });
            MaterialAttributes { ambient, diffuse, specular, emission, shininess: own(4) }
        });
        Self {
            lights,
            enabled,
            ambient: lighting.ambient,
            local_viewer: lighting.local_viewer,
            separate_specular: lighting.separate_specular,
            materials,
        }
    }

    /// The lights that are enabled.
    #[inline(always)]
    pub fn lights(&self) -> &[PreparedLight] {
        &self.lights[..self.enabled]
    }
}
