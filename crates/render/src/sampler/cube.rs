//! From directions to faces of a cube map, and back (3.8.6).

use simd::{F32, I32, Mask, Simd, each};

/// The face that each lane's direction points at.
#[derive(Clone, Copy)]
pub struct Faces<S: Simd> {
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
        let major = direction[0].or_else(along_x, direction[1].or_else(along_y, direction[2]));
        Self { along_x, along_y, sign: major.bits() & i32::MIN }
    }

    /// 0 to 5, for +x, -x, +y, -y, +z and -z.
    #[inline(always)]
    pub fn number(&self) -> I32<S> {
        I32::splat(0).or_else(self.along_x, I32::splat(2).or_else(self.along_y, 4)) + self.sign.shr_unsigned(31)
    }

    /// A vector along the face's s, its t and its normal (table 3.19).
    #[inline(always)]
    pub fn rotate(&self, vector: [F32<S>; 3]) -> [F32<S>; 3] {
        let [x, y, z] = each!(i in 3 => (vector[i].bits() ^ self.sign).as_float());
        [
            (-z).or_else(self.along_x, vector[0].or_else(self.along_y, x)),
            z.or_else(self.along_y, -vector[1]),
            x.or_else(self.along_x, y.or_else(self.along_y, z)),
        ]
    }

    /// The face's own coordinates, from 0 to 1.
    #[inline(always)]
    pub fn project(&self, direction: [F32<S>; 3]) -> [F32<S>; 2] {
        let [s, t, major] = self.rotate(direction);
        let scale = F32::splat(0.5) / major;
        [s * scale + 0.5, t * scale + 0.5]
    }

    /// How the face's coordinates change at `direction` when that changes by `change`.
    #[inline(always)]
    pub fn slope(&self, direction: [F32<S>; 3], change: [F32<S>; 3]) -> [F32<S>; 3] {
        let (at, by) = (self.rotate(direction), self.rotate(change));
        let inverse = at[2].recip();
        let [s, t] = each!(i in 2 => (by[i] - at[i] * inverse * by[2]) * inverse * 0.5);
        [s, t, F32::splat(0.0)]
    }
}

/// A bit for each face that a live lane is on.
#[inline(always)]
pub fn present<S: Simd>(faces: I32<S>, live: Mask<S>) -> u32 {
    let mut present = 0;
    each!(face in [0, 1, 2, 3, 4, 5] => present |= u32::from((faces.eq(face as i32) & live).any()) << face);
    present
}

/// The face, column and row of the texel at `x`, `y` of `face`, which may be one step beyond an edge.
#[inline(always)]
pub fn across_edge<S: Simd>(face: usize, x: I32<S>, y: I32<S>, size: I32<S>) -> [I32<S>; 3] {
    // In half texels from the centre of the cube, all are whole numbers, so nothing is rounded.
    let (s, t, major) = ((x + x + 1 - size).to_float(), (y + y + 1 - size).to_float(), size.to_float());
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
    [faces.number(), x, y]
}
