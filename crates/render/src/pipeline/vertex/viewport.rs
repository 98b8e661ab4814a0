//! From clip coordinates to the window, and which planes a vertex lies beyond (2.11.1, 2.12).

use crate::pipeline::state::{SUBPIXEL_BITS, VertexState};
use image::Rect;
use simd::{F32, I32, Quad, Simd, each};

/// The bits of a vertex's code. Bits 0 to 5 are for the left, right, bottom, top, near and far planes.
pub mod code {
    pub const SIDES: u32 = 0b1111;
    pub const DEPTH: u32 = 0b11 << 4;
    /// The first of the user planes.
    pub const USER: u32 = 1 << 6;
    pub const PLANES: u32 = (USER << crate::pipeline::state::CLIP_PLANES) - 1;
    /// The window position is out of range, or there is none.
    pub const BEYOND_GUARD: u32 = PLANES + 1;
    /// A coordinate is infinite or not a number; primitives with such a vertex are dropped.
    pub const INVALID: u32 = BEYOND_GUARD << 1;
    /// The edge flag is false.
    pub const INNER_EDGE: u32 = INVALID << 1;
}

const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;
/// Window coordinates stay within this range of pixels, so that their differences fit in 23 bits. Filled polygons are
/// cut to the viewport as they are rasterized, and are clipped only where they would leave the range.
const WINDOW_RANGE: [f32; 2] = [-8192.0, 24575.0];
/// Where such polygons are clipped: a little within the range, so that rounding cannot take a new vertex out of it.
pub const GUARD_BAND: [f32; 2] = [WINDOW_RANGE[0] + 64.0, WINDOW_RANGE[1] - 64.0];

pub struct Viewport {
    /// From normalised device coordinates to window x, y and z.
    pub scale: [f32; 3],
    pub centre: [f32; 3],
    pub rect: Rect,
    /// Whether the near plane is z = 0 and not z = -w.
    pub zero_to_one: bool,
    clips_depth: bool,
    pub has_user_planes: bool,
}

impl Viewport {
    pub fn new(state: &VertexState) -> Self {
        let [x, y, width, height] = state.viewport;
        let [near, far] = state.depth_range;
        let (half_width, half_height) = (width as f32 * 0.5, height as f32 * 0.5);
        let (depth_scale, depth_centre) =
            if state.depth_zero_to_one { (far - near, near) } else { ((far - near) * 0.5, (far + near) * 0.5) };
        Self {
            scale: [half_width, if state.upper_left { -half_height } else { half_height }, depth_scale],
            centre: [x as f32 + half_width, y as f32 + half_height, depth_centre],
            rect: Rect::new(x, y, width, height),
            zero_to_one: state.depth_zero_to_one,
            clips_depth: !state.depth_clamp,
            has_user_planes: state.clip_planes.iter().any(Option::is_some),
        }
    }

    /// The position group of a vertex, and its code apart from user planes and the edge flag.
    #[inline(always)]
    pub fn project<S: Simd>(&self, clip: [F32<S>; 4]) -> ([F32<S>; 4], I32<S>) {
        let [x, y, z, w] = clip;
        let inverse = w.recip();
        let window = each!(i in 3 => clip[i] * inverse * self.scale[i] + self.centre[i]);
        let kept = each!(i in 2 => window[i].clamp(WINDOW_RANGE[0], WINDOW_RANGE[1]));
        let guarded = w.gt(0.0) & kept[0].eq(window[0]) & kept[1].eq(window[1]);
        let finite = ((x.abs() + y.abs()) + (z.abs() + w.abs())).lt(f32::INFINITY);
        let mut codes = self.view_codes(clip);
        codes = guarded.select(codes, codes | code::BEYOND_GUARD as i32);
        codes = finite.select(codes, codes | code::INVALID as i32);
        let [x, y] = each!(i in 2 => (kept[i] * SUBPIXELS).round_to_int().as_float());
        ([x, y, window[2], inverse], codes)
    }

    /// The bits of a code for the planes of the view volume.
    #[inline(always)]
    pub fn view_codes<S: Simd>(&self, [x, y, z, w]: [F32<S>; 4]) -> I32<S> {
        let near = if self.zero_to_one { F32::splat(0.0) } else { -w };
        let beyond = [x.lt(-w), x.gt(w), y.lt(-w), y.gt(w), z.lt(near), z.gt(w)];
        let depth = if self.clips_depth { code::DEPTH } else { 0 };
        let bits = [1, 2, 4, 8, 16 & depth, 32 & depth];
        let mut codes = I32::splat(0);
        each!(i in [0, 1, 2, 3, 4, 5] => codes = codes | beyond[i].select(I32::splat(bits[i] as i32), 0));
        codes
    }

    /// Window x, y and z.
    #[inline(always)]
    pub fn window(&self, clip: [f64; 4]) -> [f64; 3] {
        each!(axis in 3 => self.along(axis, clip[axis], clip[3]))
    }

    /// One of those, from its clip coordinate.
    #[inline(always)]
    pub fn along(&self, axis: usize, clip: f64, w: f64) -> f64 {
        clip / w * f64::from(self.scale[axis]) + f64::from(self.centre[axis])
    }

    /// The position group of a vertex that clipping has made.
    pub fn project_one(&self, clip: [f64; 4]) -> Quad {
        let [x, y, z] = self.window(clip);
        let snap = |value: f64| {
            libm::rint(value.clamp(WINDOW_RANGE[0].into(), WINDOW_RANGE[1].into()) * f64::from(SUBPIXELS)) as i32 as u32
        };
        [snap(x), snap(y), (z as f32).to_bits(), ((1.0 / clip[3]) as f32).to_bits()]
    }
}
