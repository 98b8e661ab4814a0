//! Transforms, lights and projects vertices, 16 at a time (2.11 to 2.14).

mod fetch;
mod lighting;
mod texgen;
mod viewport;

use bytemuck::Zeroable;
use glam::Mat4;

use self::attribute::{
    COLOR, EDGE_FLAG, FOG_COORD, MATERIAL, MATERIAL_PARTS, NORMAL, POSITION, SECONDARY_COLOR, TEX_COORD,
};
pub use self::lighting::Lights;
pub use self::viewport::{GUARD_BAND, Viewport, code};
use super::layout::Layout;
use super::queue::{Command, Queue, Vertices};
use super::*;
use simd::{F32, I32, Lanes, Quad, SetBits, Simd, each, kernel};

#[derive(Clone, Copy, Default)]
pub struct Matrices {
    pub transform: Transform,
    /// Clip coordinates always come from this product, so that they do not depend on any other state.
    to_clip: Mat4,
}

impl Matrices {
    pub fn new(transform: &Transform) -> Self {
        Self { transform: *transform, to_clip: transform.projection * transform.modelview }
    }
}

/// The vertices to shade.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    Range { first: u32, count: usize },
    List(&'a [u32]),
}

impl Selection<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Range { count, .. } => *count,
            Self::List(indices) => indices.len(),
        }
    }

    /// Sixteen indices from `start` on. Past the end, the last is repeated.
    #[inline(always)]
    fn indices(&self, start: usize) -> [u32; 16] {
        let mut indices = [0; 16];
        for (lane, index) in indices.iter_mut().enumerate() {
            let position = (start + lane).min(self.len() - 1);
            *index = match self {
                Self::Range { first, .. } => first.wrapping_add(position as u32),
                Self::List(list) => list[position],
            };
        }
        indices
    }
}

/// What clipping needs of 16 vertices, and fragments do not.
#[derive(Clone, Copy, Zeroable)]
pub struct ClipData {
    pub clip: [Lanes; 4],
    /// Only if there are user clip planes.
    pub eye: [Lanes; 4],
    /// Bits from [`code`].
    pub codes: Lanes,
}

/// The attributes of 16 vertices.
pub type Inputs = [[Lanes; 4]; attribute::COUNT];
type Vector<S> = [F32<S>; 3];

#[inline(always)]
fn load<S: Simd>(lanes: &[Lanes; 4]) -> [F32<S>; 4] {
    each!(i in 4 => F32::load(&lanes[i]))
}

#[inline(always)]
fn dot<S: Simd>(a: Vector<S>, b: Vector<S>) -> F32<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A zero vector stays zero.
#[inline(always)]
fn normalize<S: Simd>(vector: Vector<S>) -> Vector<S> {
    let scale = dot(vector, vector).max(f32::MIN_POSITIVE).sqrt().recip();
    each!(i in 3 => vector[i] * scale)
}

#[inline(always)]
fn dot_plane<S: Simd>(point: [F32<S>; 4], plane: [f32; 4]) -> F32<S> {
    (point[0] * plane[0] + point[1] * plane[1]) + (point[2] * plane[2] + point[3] * plane[3])
}

#[inline(always)]
fn transform<S: Simd>(matrix: &Mat4, point: [F32<S>; 4]) -> [F32<S>; 4] {
    let m: &[f32; 16] = matrix.as_ref();
    each!(row in 4 => dot_plane(point, [m[row], m[4 + row], m[8 + row], m[12 + row]]))
}

/// A vertex in eye coordinates.
#[derive(Clone, Copy)]
struct Eye<S: Simd> {
    homogeneous: [F32<S>; 4],
    point: Vector<S>,
    normal: Vector<S>,
}

/// The vertex stages of one command.
pub struct Shader<'a> {
    queue: &'a Queue,
    command: &'a Command,
    arrays: &'a [Array],
    matrices: &'a Matrices,
    state: &'a VertexState,
    lights: Option<&'a Lights>,
    points: &'a Points,
    viewport: &'a Viewport,
    /// A bit for each attribute that is read.
    attributes: u32,
    needs_eye: bool,
}

impl<'a> Shader<'a> {
    pub fn new(queue: &'a Queue, command: &'a Command, source: &Vertices, viewport: &'a Viewport, edges: bool) -> Self {
        let (layout, state) = (&command.layout, &queue.vertex[command.state.vertex]);
        let lights = queue.lights[command.state.lights].as_ref().filter(|_| layout.color[0] != 0);
        let bit = |attribute: usize, wanted: bool| u32::from(wanted) << attribute;
        let units = u32::from(layout.units);
        let generates = SetBits(units).any(|unit| {
            queue.tex_coords[unit][command.state.units[unit].tex_coords].generate.iter().any(Option::is_some)
        });
        let sides = lights.map_or(0, |_| if layout.color[0] == layout.color[1] { 1 } else { 2 });
        let attributes = bit(POSITION, true)
            | bit(NORMAL, lights.is_some() || generates)
            | bit(COLOR, layout.color[0] != 0)
            | bit(SECONDARY_COLOR, layout.secondary[0] != 0)
            | bit(FOG_COORD, layout.scalars != 0)
            | bit(EDGE_FLAG, edges)
            | units << TEX_COORD
            | ((1 << (sides * MATERIAL_PARTS)) - 1) << MATERIAL;
        Self {
            queue,
            command,
            arrays: &queue.arrays[source.arrays.clone()],
            matrices: &queue.matrices[command.state.matrices],
            state,
            lights,
            points: &queue.raster[command.state.raster].points,
            viewport,
            attributes,
            needs_eye: lights.is_some() || generates || layout.scalars != 0 || viewport.user_planes != 0,
        }
    }

    fn reads(&self, attribute: usize) -> bool {
        self.attributes >> attribute & 1 != 0
    }

    /// Fills `vertices` and `clip_data`, which have room for a multiple of 16. Returns the union of all codes.
    pub fn run<S: Simd>(
        &self,
        selection: Selection,
        inputs: &mut Inputs,
        vertices: &mut [Quad],
        clip_data: &mut [ClipData],
    ) -> u32 {
        kernel!(S, {
            let current = &self.queue.current[self.command.state.current];
            for attribute in SetBits(self.attributes) {
                inputs[attribute] = each!(i in 4 => F32::<S>::splat(current[attribute][i]).lanes());
            }
            let groups = usize::from(self.command.layout.groups);
            let mut codes = I32::<S>::splat(0);
            for (number, (vertices, clip_data)) in vertices.chunks_exact_mut(16 * groups).zip(clip_data).enumerate() {
                let indices = selection.indices(number * 16);
                for array in self.arrays {
                    if self.reads(array.attribute) {
                        inputs[array.attribute] = fetch::fetch::<S>(array, self.queue.data(array.data), &indices);
                    }
                }
                self.shade::<S>(inputs, &mut Outputs { vertices, groups }, clip_data);
                codes = codes | I32::load(&clip_data.codes);
            }
            codes.lanes().0.iter().fold(0, |union, code| union | code)
        })
    }

    #[inline(always)]
    fn shade<S: Simd>(&self, inputs: &Inputs, outputs: &mut Outputs, clip_data: &mut ClipData) {
        let position = load::<S>(&inputs[POSITION]);
        let clip = transform(&self.matrices.to_clip, position);
        let (window, mut codes) = self.viewport.project(clip);
        outputs.store(0, window);
        clip_data.clip = each!(i in 4 => clip[i].lanes());

        let eye = self.eye(inputs, position);
        if self.viewport.user_planes != 0 {
            clip_data.eye = each!(i in 4 => eye.homogeneous[i].lanes());
            for (number, plane) in self.state.clip_planes.iter().enumerate() {
                if let Some(plane) = plane {
                    let inside = dot_plane(eye.homogeneous, *plane).ge(0.0);
                    codes = codes.or_else(inside, codes | (code::USER << number) as i32);
                }
            }
        }
        if self.reads(EDGE_FLAG) {
            codes = (codes | code::INNER_EDGE as i32).or_else(F32::<S>::load(&inputs[EDGE_FLAG][0]).eq(0.0), codes);
        }
        clip_data.codes = codes.lanes();

        let layout = &self.command.layout;
        if layout.color[0] != 0 {
            self.colors(inputs, &eye, layout, outputs);
        }
        if layout.scalars != 0 {
            outputs.store(layout.scalars, self.scalars(inputs, &eye));
        }
        for unit in SetBits(layout.units.into()) {
            let state = &self.queue.tex_coords[unit][self.command.state.units[unit].tex_coords];
            outputs.store(layout.tex_coords[unit], texgen::apply(state, &inputs[TEX_COORD + unit], position, &eye));
        }
    }

    #[inline(always)]
    fn eye<S: Simd>(&self, inputs: &Inputs, position: [F32<S>; 4]) -> Eye<S> {
        let mut eye = Eye { homogeneous: position, point: [position[0]; 3], normal: [position[0]; 3] };
        if self.needs_eye {
            eye.homogeneous = transform(&self.matrices.transform.modelview, position);
            eye.point = each!(i in 3 => eye.homogeneous[i]);
            let w = eye.homogeneous[3];
            let projective = !(w.eq(1.0) | w.eq(0.0));
            if projective.any() {
                eye.point = each!(i in 3 => (eye.point[i] / w).or_else(projective, eye.point[i]));
            }
        }
        if self.reads(NORMAL) {
            let (normal, m) = (load::<S>(&inputs[NORMAL]), self.matrices.transform.normal.as_ref());
            eye.normal = each!(row in 3 => normal[0] * m[row] + normal[1] * m[3 + row] + normal[2] * m[6 + row]);
            if self.state.normalize {
                eye.normal = normalize(eye.normal);
            }
        }
        eye
    }

    #[inline(always)]
    fn colors<S: Simd>(&self, inputs: &Inputs, eye: &Eye<S>, layout: &Layout, outputs: &mut Outputs) {
        for side in 0..if layout.color[0] == layout.color[1] { 1 } else { 2 } {
            let colors = match self.lights {
                Some(lights) => lights.shade(inputs, eye, side),
                None => [load(&inputs[COLOR]), load(&inputs[SECONDARY_COLOR])],
            };
            let places = [layout.color[side], layout.secondary[side]];
            each!(which in 2 => if places[which] != 0 {
                let color = colors[which];
                outputs.store(places[which], if self.state.clamp_color { each!(i in 4 => color[i].saturate()) } else { color });
            });
        }
    }

    /// The fog coordinate, and the derived size of a point (3.3) before it is clamped.
    #[inline(always)]
    fn scalars<S: Simd>(&self, inputs: &Inputs, eye: &Eye<S>) -> [F32<S>; 4] {
        // The distance keeps its sign until it is interpolated, or a polygon that passes the eye would get it wrong.
        let fog = if self.state.fog_coordinate { F32::load(&inputs[FOG_COORD][0]) } else { -eye.point[2] };
        let mut size = F32::splat(self.points.size);
        if self.points.is_attenuated() {
            // Programs written against Mesa expect the distance to be that from the eye's plane.
            let ([constant, linear, quadratic], distance) = (self.points.attenuation, eye.point[2].abs());
            size = size / ((distance * quadratic + linear) * distance + constant).sqrt();
        }
        [fog, size, F32::splat(0.0), F32::splat(0.0)]
    }
}

/// Sixteen vertices in a [`Layout`].
struct Outputs<'a> {
    vertices: &'a mut [Quad],
    groups: usize,
}

impl Outputs<'_> {
    #[inline(always)]
    fn store<S: Simd>(&mut self, place: u8, components: [F32<S>; 4]) {
        let (vertices, groups) = (&mut self.vertices[usize::from(place)..], self.groups);
        F32::to_records(
            components,
            #[inline(always)]
            |lane, record| vertices[lane * groups] = record,
        );
    }
}
