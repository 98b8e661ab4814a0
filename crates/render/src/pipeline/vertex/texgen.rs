//! Generates and transforms texture coordinates (2.11.2, 2.11.4).

use super::math::{Eye, Xyz, Xyzw, dot, dot_plane, load, normalize, transform};
use crate::pipeline::state::{TexCoords, TexGen};
use simd::{Lanes, Simd, each};

#[inline(always)]
fn reflection<S: Simd>(eye: &Eye<S>) -> Xyz<S> {
    let ray = normalize(eye.point);
    let twice = dot(eye.normal, ray) * 2.0;
    each!(i in 3 => ray[i] - eye.normal[i] * twice)
}

#[inline(always)]
pub fn apply<S: Simd>(state: &TexCoords, given: &[Lanes; 4], position: Xyzw<S>, eye: &Eye<S>) -> Xyzw<S> {
    let mut coordinates = *given;
    for (axis, generator) in state.generate.iter().enumerate() {
        let Some(generator) = generator else { continue };
        // `glTexGen` refuses a mode for a coordinate that the mode does not give.
        let generated = match *generator {
            TexGen::ObjectLinear(plane) => dot_plane(position, plane),
            TexGen::EyeLinear(plane) => dot_plane(eye.homogeneous, plane),
            TexGen::NormalMap => eye.normal[axis],
            TexGen::ReflectionMap => reflection(eye)[axis],
            TexGen::SphereMap => {
                let [x, y, z] = reflection(eye);
                normalize([x, y, z + 1.0])[axis] * 0.5 + 0.5
            }
        };
        coordinates[axis] = generated.lanes();
    }
    match &state.matrix {
        Some(matrix) => transform(matrix, load(&coordinates)),
        None => load(&coordinates),
    }
}
