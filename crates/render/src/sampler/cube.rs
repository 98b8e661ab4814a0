//! From directions to faces of a cube map, and back (3.8.6).

use simd::{F32, I32, Mask, SetBits, Simd, each};

/// The face that each lane's direction points at.
#[derive(Clone, Copy)]
pub struct Faces<S: Simd> {
    /// Where x is the major axis, and where y is. Elsewhere z is.
    along_x: Mask<S>,
    along_y: Mask<S>,
    /// The sign bit of the major component.
    sign: I32<S>,
}

impl<S: Simd> Faces<S> {
    #[inline(always)]
    pub fn of(direction: [F32<S>; 3]) -> Self {
        let [x, y, z] = each!(i in 3 => direction[i].abs());
        let along_x = x.gt(y) & x.gt(z);
        let along_y = !along_x & y.gt(z);
        let major = along_x.select(direction[0], along_y.select(direction[1], direction[2]));
        // The sign of a computed NaN depends on the instructions that made it, so it must not choose the face.
        let sign = major.eq(major).select(major.bits() & i32::MIN, 0);
        Self { along_x, along_y, sign }
    }

    /// 0 to 5, for +x, -x, +y, -y, +z and -z.
    #[inline(always)]
    pub fn numbers(&self) -> I32<S> {
        let positive = self.along_x.select(I32::splat(0), self.along_y.select(I32::splat(2), 4));
        positive + self.sign.shr_unsigned(31)
    }

    /// A vector along the face's s, its t and its normal (table 3.19).
    #[inline(always)]
    fn rotate(&self, vector: [F32<S>; 3]) -> [F32<S>; 3] {
        // These change their sign on the negative faces.
        let [x, y, z] = each!(i in 3 => (vector[i].bits() ^ self.sign).as_float());
        [
            self.along_x.select(-z, self.along_y.select(vector[0], x)),
            self.along_y.select(z, -vector[1]),
            self.along_x.select(x, self.along_y.select(y, z)),
        ]
    }

    /// The face's own coordinates, from 0 to 1.
    #[inline(always)]
    pub fn project(&self, direction: [F32<S>; 3]) -> [F32<S>; 2] {
        let [s, t, major] = self.rotate(direction);
        let scale = F32::splat(0.5) / major;
        [s * scale + 0.5, t * scale + 0.5]
    }

    /// How the face's coordinates change at `direction` when that changes by `change`, by the quotient rule.
    #[inline(always)]
    pub fn derivative(&self, direction: [F32<S>; 3], change: [F32<S>; 3]) -> [F32<S>; 3] {
        let at = self.rotate(direction);
        let by = self.rotate(change);
        let inverse = at[2].recip();
        let [s, t] = each!(i in 2 => (by[i] - at[i] * inverse * by[2]) * inverse * 0.5);
        [s, t, F32::splat(0.0)]
    }
}

/// The faces that live lanes are on, from each lane's number.
#[inline(always)]
pub fn faces_in_use<S: Simd>(numbers: I32<S>, live: Mask<S>) -> SetBits {
    let mut used = 0;
    each!(face in [0, 1, 2, 3, 4, 5] => used |= u32::from((numbers.eq(face as i32) & live).any()) << face);
    SetBits(used)
}

/// The face, column and row of the texel at `x`, `y` of `face`, which may be one step beyond an edge.
#[inline(always)]
pub fn across_edge<S: Simd>(face: usize, x: I32<S>, y: I32<S>, size: I32<S>) -> [I32<S>; 3] {
    // In half texels from the centre of the cube, all are whole numbers, so nothing is rounded.
    let (s, t) = ((x + x + 1 - size).to_float(), (y + y + 1 - size).to_float());
    let major = size.to_float();
    let direction = match face {
        0 => [major, -t, -s],
        1 => [-major, -t, s],
        2 => [s, major, t],
        3 => [s, -major, -t],
        4 => [s, -t, major],
        _ => [-s, -t, -major],
    };
    let faces = Faces::of(direction);
    let rotated = faces.rotate(direction);
    let [x, y] = each!(i in 2 => ((rotated[i].round_to_int() + size) >> 1).clamp(0, size - 1));
    [faces.numbers(), x, y]
}
