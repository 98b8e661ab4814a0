//! Generates and transforms texture coordinates (2.11.2, 2.11.4).

use super::{Eye, Vector, dot, dot_plane, load, normalize, transform};
use crate::pipeline::{TexCoords, TexGen};
use simd::{F32, Lanes, Simd, each};

#[inline(always)]
fn reflection<S: Simd>(eye: &Eye<S>) -> Vector<S> {
    let ray = normalize(eye.point);
    let twice = dot(eye.normal, ray) * 2.0;
    each!(i in 3 => ray[i] - eye.normal[i] * twice)
}

#[inline(always)]
pub(super) fn apply<S: Simd>(
    state: &TexCoords,
    given: &[Lanes; 4],
    position: [F32<S>; 4],
    eye: &Eye<S>,
) -> [F32<S>; 4] {
    let mut coordinates = *given;
    for (axis, generator) in state.generate.iter().enumerate() {
        let Some(generator) = generator else { continue };
        let generated = match *generator {
            TexGen::ObjectLinear(plane) => dot_plane(position, plane),
            TexGen::EyeLinear(plane) => dot_plane(eye.homogeneous, plane),
            TexGen::NormalMap => eye.normal[axis % 3],
            TexGen::ReflectionMap => reflection(eye)[axis % 3],
            TexGen::SphereMap => {
                let [x, y, z] = reflection(eye);
                normalize([x, y, z + 1.0])[axis % 2] * 0.5 + 0.5
            }
        };
        coordinates[axis] = generated.lanes();
    }
    match &state.matrix {
        Some(matrix) => transform(matrix, load(&coordinates)),
        None => load(&coordinates),
    }
}
