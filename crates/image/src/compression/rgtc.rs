//! RGTC (OpenGL 3.3, appendix C.1): each part holds one component, as two endpoints and three bits for each texel.

use std::array::from_fn;

use super::{Cells, Part, TEXELS};

/// The bytes of an unsigned or a signed component.
#[derive(Clone, Copy)]
struct Scale {
    is_signed: bool,
}

impl Scale {
    /// The numbers that stand for the two ends of the range.
    fn limits(self) -> [i32; 2] {
        if self.is_signed { [-127, 127] } else { [0, 255] }
    }

    fn number(self, byte: u8) -> i32 {
        if self.is_signed { byte.cast_signed().into() } else { byte.into() }
    }

    /// Both -128 and -127 stand for -1.
    fn value(self, byte: u8) -> i32 {
        self.number(byte).max(self.limits()[0])
    }

    /// The values that the codes stand for. Descending endpoints have six values between them. Others have four, which
    /// leaves two codes for the ends of the range.
    fn palette(self, endpoints: [u8; 2]) -> [i32; 8] {
        let descends = self.number(endpoints[0]) > self.number(endpoints[1]);
        let [first, second] = endpoints.map(|byte| self.value(byte));
        let between = |step: i32, steps: i32| ((steps - step) * first + step * second + steps / 2).div_euclid(steps);
        from_fn(|code| match code {
            0 => first,
            1 => second,
            _ if descends => between(code as i32 - 1, 7),
            6 | 7 => self.limits()[code - 6],
            _ => between(code as i32 - 1, 5),
        })
    }

    /// The part with these endpoints that is nearest to the values, and its squared error.
    fn fit(self, values: &[i32; TEXELS], endpoints: [i32; 2]) -> (Part, i32) {
        let endpoints = endpoints.map(|value| value as u8);
        let palette = self.palette(endpoints);
        let mut bits = u64::from(u16::from_le_bytes(endpoints));
        let mut total_error = 0;
        for (texel, value) in values.iter().enumerate() {
            let errors = palette.iter().map(|choice| (choice - value).pow(2));
            let (error, code) = errors.zip(0_u64..).min().expect("a palette is not empty");
            bits |= code << (16 + 3 * texel);
            total_error += error;
        }
        (bits.to_le_bytes(), total_error)
    }
}

pub fn decode(parts: &[Part], is_signed: bool) -> Cells {
    let mut cells: Cells = [[0; 4]; TEXELS];
    for (component, part) in parts.iter().enumerate() {
        let palette = Scale { is_signed }.palette([part[0], part[1]]);
        let codes = u64::from_le_bytes(*part) >> 16;
        for (texel, cell) in cells.iter_mut().enumerate() {
            cell[component] = palette[(codes >> (3 * texel) & 7) as usize] as u8;
        }
    }
    cells
}

/// Takes the better of two fits: eight steps over all the values, or six over those that are not at an end of the range.
pub fn encode(cells: &Cells, is_signed: bool, parts: &mut [Part]) {
    let scale = Scale { is_signed };
    for (component, part) in parts.iter_mut().enumerate() {
        let values = cells.map(|cell| scale.value(cell[component]));
        let inner = values.into_iter().filter(|value| !scale.limits().contains(value));
        let [least, greatest] = extremes(values.into_iter());
        let (eight_steps, error_of_eight) = scale.fit(&values, [greatest, least]);
        let (six_steps, error_of_six) = scale.fit(&values, extremes(inner));
        *part = if error_of_six < error_of_eight { six_steps } else { eight_steps };
    }
}

fn extremes(values: impl Iterator<Item = i32> + Clone) -> [i32; 2] {
    [values.clone().min(), values.max()].map(Option::unwrap_or_default)
}
