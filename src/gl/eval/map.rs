//! Bézier curves and surfaces (5.1). A curve is held as a surface of order 1 in v.

use std::borrow::Cow;

use glam::{Vec3, Vec4};

/// The most that `MAX_EVAL_ORDER` can be.
const MOST_ORDER: usize = crate::settings::Limits::MAXIMUM.eval_order;

#[derive(Clone, Debug)]
pub(super) struct Map {
    /// In u and in v.
    pub(super) orders: [usize; 2],
    pub(super) domains: [[f32; 2]; 2],
    /// The index in v changes fastest. Components that the map lacks are those of (0, 0, 0, 1).
    pub(super) points: Cow<'static, [Vec4]>,
}

/// A point of a curve, and the derivative there, by de Casteljau's steps. They are exact at both ends.
fn curve(control: &[Vec4], t: f32) -> (Vec4, Vec4) {
    let mut points = [Vec4::ZERO; MOST_ORDER];
    points[..control.len()].copy_from_slice(control);
    let mut derivative = Vec4::ZERO;
    for degree in (1..control.len()).rev() {
        derivative = (points[1] - points[0]) * (control.len() - 1) as f32;
        for index in 0..degree {
            points[index] = points[index] * (1.0 - t) + points[index + 1] * t;
        }
    }
    (points[0], derivative)
}

/// A point of a surface, with the derivatives of its polynomial: a reversed domain does not turn the normal.
pub(super) struct Sample {
    pub(super) value: Vec4,
    derivatives: [Vec4; 2],
}

impl Sample {
    /// The analytic normal of a surface of positions. It is zero where the surface has none.
    pub(super) fn normal(&self, is_rational: bool, normalized: bool) -> Vec3 {
        // The quotient rule's division of each derivative by w² is left to the end, as it changes only the length.
        let point = self.value.truncate();
        let w = self.value.w;
        let [along_u, along_v] = self.derivatives.map(|derivative| match is_rational {
            true => derivative.truncate() * w - point * derivative.w,
            false => derivative.truncate(),
        });
        let normal = along_u.cross(along_v);
        match (normalized, is_rational) {
            (true, _) => normal.normalize_or_zero(),
            (false, true) => normal / (w * w * (w * w)),
            (false, false) => normal,
        }
    }
}

impl Map {
    pub(super) fn constant(point: &'static [Vec4; 1]) -> Self {
        Self { orders: [1; 2], domains: [[0.0, 1.0]; 2], points: Cow::Borrowed(point) }
    }

    pub(super) fn evaluate(&self, at: [f32; 2]) -> Sample {
        let [u, v] = [0, 1].map(|axis| {
            let [start, end] = self.domains[axis];
            (at[axis] - start) / (end - start)
        });
        let (mut values, mut slopes) = ([Vec4::ZERO; MOST_ORDER], [Vec4::ZERO; MOST_ORDER]);
        for (index, row) in self.points.chunks_exact(self.orders[1]).enumerate() {
            (values[index], slopes[index]) = curve(row, v);
        }
        let (value, along_u) = curve(&values[..self.orders[0]], u);
        let (along_v, _) = curve(&slopes[..self.orders[0]], u);
        Sample { value, derivatives: [along_u, along_v] }
    }
}
