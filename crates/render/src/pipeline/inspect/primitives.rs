//! Sorts the points, lines and triangles of a draw by what stops them, from their clip coordinates.

use std::sync::Arc;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec3, DVec4, Vec4};

use super::{Inspector, Loss, Losses, Result, Subject};
use crate::pipeline::input::{Draw, Recorded, Topology};
use crate::pipeline::raster::pixel_rect_bounds;
use crate::pipeline::renderer::Renderer;
use crate::pipeline::renderer::trial::{Replacement, Trial};
use crate::pipeline::state::{CLIP_PLANES, MAX_WIDTH, PolygonMode, RasterState, Shader, VertexState};
use crate::pipeline::vertex::Viewport;
use crate::shader::Executable;
use image::Rect;
use ir::{Attribute, Builder, Input, Memory, Op, Output, OutputPrimitive, Stage, Type, Varying};

/// A vertex is recorded as its position, its clip vertex and its clip distances.
const VERTEX_WORDS: usize = 8 + CLIP_PLANES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClipPlane {
    /// Where w is 0.
    Eye,
    Near,
    Far,
    User(usize),
}

/// A vertex of a primitive that was stopped.
#[derive(Clone, Copy, Debug)]
pub struct LostVertex {
    /// In clip coordinates.
    pub position: [f32; 4],
    /// The plane that it is beyond, if it was clipped.
    pub plane: Option<ClipPlane>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Primitives {
    /// A quad or polygon counts as its triangles, and a rectangle of pixels as one.
    pub total: u64,
    pub losses: Losses,
    /// The first for each of [`Loss::OF_PRIMITIVES`].
    pub examples: [Option<LostVertex>; Loss::OF_PRIMITIVES.len()],
    /// The part of the framebuffer that they could cover if none was culled.
    pub bounds: Rect,
}

impl Inspector {
    pub fn primitives(&mut self, renderer: &mut Renderer, subject: Subject) -> Result<Primitives> {
        let draw = match subject {
            Subject::Draw(draw) => draw,
            Subject::Pixels(rect) => {
                let bounds = pixel_rect_bounds(rect).intersect(renderer.extent());
                let mut losses = Losses::default();
                losses[Loss::Outside] = bounds.is_empty().into();
                return Ok(Primitives { total: 1, losses, bounds, ..Primitives::default() });
            }
        };
        let matrices = renderer.queue().matrices.current();
        let uniforms = [matrices.to_clip, matrices.transform.modelview].map(|matrix| matrix.to_cols_array());
        let vertex_shader = if renderer.has_shader(Stage::Vertex) {
            Replacement::Kept
        } else {
            let executable = self.fixed_transform.get_or_insert_with(fixed_transform);
            Replacement::By(Shader { executable, uniforms: bytemuck::cast_slice(&uniforms), blocks: &[] })
        };
        let outputs: [Output; VERTEX_WORDS] = std::array::from_fn(|word| match word as u8 {
            word @ 0..4 => Output::Position(word),
            word @ 4..8 => Output::ClipVertex(word - 4),
            word => Output::Varying(Varying::ClipDistance(word - 8)),
        });
        let mut sorter = Sorter::new(renderer);
        let corners = corners(renderer, draw.topology);
        record(renderer, draw, [vertex_shader, Replacement::Kept], &outputs, &mut |words| {
            words.as_chunks().0.chunks_exact(corners).for_each(|vertices| sorter.add(vertices));
        })?;
        Ok(sorter.sorted)
    }
}

/// Hands `sink` these outputs of the vertices of a draw's primitives, which these shaders of the first two stages make.
pub fn record(
    renderer: &mut Renderer,
    draw: &Draw,
    [vertex, geometry]: [Replacement; 2],
    outputs: &[Output],
    sink: &mut dyn FnMut(&[u32]),
) -> Result<()> {
    let trial = Trial {
        raster: RasterState { discard: true, ..*renderer.raster_state() },
        fragment: *renderer.fragment_state(),
        framebuffer: renderer.framebuffer().clone(),
        shaders: [vertex, geometry, Replacement::Kept],
    };
    let recorded = Recorded { outputs, is_float: &[true; VERTEX_WORDS][..outputs.len()] };
    renderer.try_out(&trial, &mut |renderer| renderer.draw_with_feedback(draw, recorded, sink)).map(drop)
}

/// The vertices of each primitive that reaches clipping.
fn corners(renderer: &Renderer, topology: Topology) -> usize {
    use Topology::{LineLoop, LineStrip, LineStripAdjacency, Lines, LinesAdjacency, Points};
    let layout = renderer.shader(Stage::Geometry).current().and_then(|(shader, _)| shader.declarations().geometry);
    match (layout.map(|layout| layout.output), topology) {
        (Some(OutputPrimitive::Points), _) | (None, Points) => 1,
        (Some(OutputPrimitive::LineStrip), _) => 2,
        (None, Lines | LineLoop | LineStrip | LinesAdjacency | LineStripAdjacency) => 2,
        _ => 3,
    }
}

/// Its uniforms are the matrices to clip and to eye coordinates.
fn fixed_transform() -> Arc<Executable> {
    let mut builder = Builder::new(Stage::Vertex);
    let mut outputs = Vec::new();
    for (first_word, name) in [(0, Output::Position as fn(u8) -> Output), (16, Output::ClipVertex)] {
        for row in 0..4 {
            let mut sum = builder.float(0.0);
            for column in 0..4 {
                let factor =
                    builder.read(Type::Float, Memory::Uniforms, first_word + u32::from(4 * column + row), None);
                let input = builder.input(Type::Float, Input::Attribute(Attribute::Position, column));
                let product = builder.op(Op::Multiply, &[factor, input]);
                sum = builder.op(Op::Add, &[sum, product]);
            }
            outputs.push((name(row), sum));
        }
    }
    Arc::new(Executable::new(&builder.finish(outputs)))
}

/// What the user's planes meet.
#[derive(Clone, Copy)]
enum UserClipping {
    Position,
    ClipVertex,
    Distances,
}

type Vertex = [u32; VERTEX_WORDS];

fn vector(vertex: &Vertex, first: usize) -> DVec4 {
    Vec4::from_slice(bytemuck::cast_slice(&vertex[first..])).as_dvec4()
}

struct Sorter {
    state: VertexState,
    raster: RasterState,
    viewport: Viewport,
    extent: Rect,
    user_clipping: UserClipping,
    sorted: Primitives,
}

impl Sorter {
    fn new(renderer: &Renderer) -> Self {
        let last_shader = renderer.shader(Stage::Geometry).current().or(renderer.shader(Stage::Vertex).current());
        let user_clipping = last_shader.map_or(UserClipping::ClipVertex, |(shader, interface)| {
            let mut outputs = shader.outputs().iter().map(|(output, _)| output).chain(shader.emitted());
            match outputs.any(|output| matches!(output, Output::ClipVertex(_))) {
                _ if interface.parts.clip_groups > 0 => UserClipping::Distances,
                true => UserClipping::ClipVertex,
                false => UserClipping::Position,
            }
        });
        Self {
            state: *renderer.vertex_state(),
            raster: *renderer.raster_state(),
            viewport: Viewport::new(renderer.vertex_state()),
            extent: renderer.extent(),
            user_clipping,
            sorted: Primitives::default(),
        }
    }

    fn add(&mut self, vertices: &[Vertex]) {
        self.sorted.total += 1;
        let positions: ArrayVec<DVec4, 3> = vertices.iter().map(|vertex| vector(vertex, 0)).collect();
        if let Some(&position) = positions.iter().find(|position| !position.is_finite()) {
            return self.lose(Loss::NotFinite, position, None);
        }
        if let Some(plane) = self.clipping_plane(vertices) {
            return self.lose(Loss::Clipped, positions[0], Some(plane));
        }
        let bounds = self.bounds(&positions);
        if !bounds.is_empty() {
            let others = self.sorted.bounds;
            self.sorted.bounds = if others.is_empty() { bounds } else { others.union(bounds) };
        }
        let is_beyond = |axis: usize, side: f64| positions.iter().all(|position| position[axis] * side > position.w);
        if bounds.is_empty() || (0..2).any(|axis| is_beyond(axis, -1.0) || is_beyond(axis, 1.0)) {
            self.lose(Loss::Outside, positions[0], None);
        } else if let Some(loss) = positions[..].try_into().ok().and_then(|triangle| self.facing_loss(triangle)) {
            self.lose(loss, positions[0], None);
        }
    }

    fn lose(&mut self, loss: Loss, position: DVec4, plane: Option<ClipPlane>) {
        self.sorted.losses[loss] += 1;
        self.sorted.examples[loss as usize].get_or_insert(LostVertex { position: position.as_vec4().into(), plane });
    }

    /// A plane that all of a primitive is beyond, other than the sides of the view volume.
    fn clipping_plane(&self, vertices: &[Vertex]) -> Option<ClipPlane> {
        let is_beyond = |plane: ClipPlane, vertex: &Vertex| {
            let position = vector(vertex, 0);
            match plane {
                ClipPlane::Eye => position.w <= 0.0,
                ClipPlane::Near | ClipPlane::Far if self.state.depth_clamp => false,
                ClipPlane::Near => position.z < if self.state.depth_zero_to_one { 0.0 } else { -position.w },
                ClipPlane::Far => position.z > position.w,
                ClipPlane::User(number) => self.state.clip_planes[number].is_some_and(|equation| {
                    let equation = Vec4::from(equation).as_dvec4();
                    match self.user_clipping {
                        UserClipping::Position => equation.dot(position) < 0.0,
                        UserClipping::ClipVertex => equation.dot(vector(vertex, 4)) < 0.0,
                        UserClipping::Distances => f32::from_bits(vertex[8 + number]) < 0.0,
                    }
                }),
            }
        };
        let own = [ClipPlane::Eye, ClipPlane::Near, ClipPlane::Far];
        let mut planes = own.into_iter().chain((0..CLIP_PLANES).map(ClipPlane::User));
        planes.find(|&plane| vertices.iter().all(|vertex| is_beyond(plane, vertex)))
    }

    /// The pixels of the framebuffer that a primitive cannot reach beyond.
    fn bounds(&self, positions: &[DVec4]) -> Rect {
        let is_filled = positions.len() == 3 && self.raster.polygons.mode == [PolygonMode::Fill; 2];
        let visible = if is_filled { self.viewport.rect.intersect(self.extent) } else { self.extent };
        if positions.iter().any(|position| position.w <= 0.0) {
            return visible;
        }
        let points = &self.raster.points;
        let point_size = if points.size_from_shader || points.is_attenuated() { MAX_WIDTH } else { points.size };
        let width = if is_filled { 0.0 } else { point_size.max(points.min_size).max(self.raster.lines.width) };
        let reach = f64::from(width) + 2.0;
        let around = |position: &DVec4| {
            let [x, y, _] = self.viewport.window(position.to_array());
            Rect { x0: (x - reach) as i32, y0: (y - reach) as i32, x1: (x + reach) as i32, y1: (y + reach) as i32 }
        };
        positions.iter().map(around).reduce(Rect::union).unwrap_or_default().intersect(visible)
    }

    fn facing_loss(&self, triangle: [DVec4; 3]) -> Option<Loss> {
        // This has the sign of the area in the window, even if a corner is behind the eye.
        let [a, b, c] = triangle.map(|corner| DVec3::new(corner.x, corner.y, corner.w));
        let area = DMat3::from_cols(a, b - a, c - a).determinant();
        let polygons = &self.raster.polygons;
        if area == 0.0 {
            return (polygons.mode == [PolygonMode::Fill; 2]).then_some(Loss::NoArea);
        }
        let is_back = (area < 0.0) != polygons.front_is_clockwise;
        polygons.cull[usize::from(is_back)].then_some(Loss::Culled)
    }
}
