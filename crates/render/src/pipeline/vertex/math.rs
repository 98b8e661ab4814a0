//! Linear algebra on a vector of vertices.

use glam::Mat4;

use crate::pipeline::input::attribute;
use simd::{F32, Lanes, Simd, each};

/// Every attribute of a vector of vertices.
pub type AttributeVectors = [[Lanes; 4]; attribute::COUNT];
/// The x, y and z of each lane.
pub type Xyz<S> = [F32<S>; 3];
pub type Xyzw<S> = [F32<S>; 4];

/// Vertices in eye coordinates.
#[derive(Clone, Copy)]
pub struct Eye<S: Simd> {
    pub homogeneous: Xyzw<S>,
    pub point: Xyz<S>,
    pub normal: Xyz<S>,
}

#[inline(always)]
pub fn load<S: Simd>(lanes: &[Lanes; 4]) -> Xyzw<S> {
    each!(i in 4 => F32::load(&lanes[i]))
}

#[inline(always)]
pub fn dot<S: Simd>(a: Xyz<S>, b: Xyz<S>) -> F32<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A zero vector stays zero.
#[inline(always)]
pub fn normalize<S: Simd>(vector: Xyz<S>) -> Xyz<S> {
    let scale = dot(vector, vector).max(f32::MIN_POSITIVE).sqrt().recip();
    each!(i in 3 => vector[i] * scale)
}

/// A shader's product of a matrix and a vector adds in the same order, so that `ftransform` is invariant.
#[inline(always)]
pub fn dot_plane<S: Simd>(point: Xyzw<S>, plane: [f32; 4]) -> F32<S> {
    (point[0] * plane[0] + point[1] * plane[1]) + (point[2] * plane[2] + point[3] * plane[3])
}

#[inline(always)]
pub fn transform<S: Simd>(matrix: &Mat4, point: Xyzw<S>) -> Xyzw<S> {
    let m: &[f32; 16] = matrix.as_ref();
    each!(row in 4 => dot_plane(point, [m[row], m[4 + row], m[8 + row], m[12 + row]]))
}
