//! Sets primitives up in a batch, and feeds it their blocks.

use super::batch::Varying;
use super::plan::{Antialiasing, Plan};
use super::stages::Stages;
use super::varyings;
use crate::pipeline::geometry::{Primitive, PrimitiveType};
use crate::pipeline::layout::Side;
use crate::pipeline::raster::{self, PointSize, Shape, SmallTriangles};
use crate::pipeline::state::PolygonMode;
use simd::{I32, Quad, SetBits, Simd, each, kernel};
use system::prefetch;

/// Fewer triangles than this are not worth setting up as a vector.
const WORTH_A_VECTOR: usize = 3;

/// Up to a vector of primitives of one type and command. Its methods take the index of one of them.
pub struct Run<'a, 'b> {
    pub plan: &'b Plan<'a>,
    pub primitives: &'b [Primitive],
    /// Those of their chunk.
    pub vertices: &'b [Quad],
    /// The number in the batch that has been set aside for the first one's setup.
    pub first_setup: usize,
}

impl<'a> Run<'a, '_> {
    #[inline(always)]
    pub fn rasterize<S: Simd>(&self, stages: &mut Stages<'a>) {
        let indices = 0..self.primitives.len();
        match self.plan.primitive_type {
            PrimitiveType::Triangle if self.plan.multisample => self.triangles::<S, true>(stages),
            PrimitiveType::Triangle => self.triangles::<S, false>(stages),
            PrimitiveType::Line => {
                self.prefetch();
                kernel!(
                    S,
                    for index in indices {
                        self.line::<S>(stages, index)
                    }
                );
            }
            _ => {
                self.prefetch();
                kernel!(
                    S,
                    for index in indices {
                        self.rectangle::<S>(stages, index)
                    }
                );
            }
        }
    }

    /// Points and lines are set up one by one, so each would otherwise wait for its vertex alone.
    #[inline(always)]
    fn prefetch(&self) {
        let groups = self.plan.layout.groups();
        self.primitives
            .iter()
            .for_each(|primitive| prefetch(&self.vertices[primitive.vertices[0] as usize..][..groups]));
    }

    #[inline(always)]
    fn positions(&self, primitive: &Primitive) -> [Quad; 3] {
        each!(corner in 3 => self.vertices[primitive.vertices[corner] as usize])
    }

    fn triangles<S: Simd, const MULTISAMPLE: bool>(&self, stages: &mut Stages<'a>) {
        let Self { plan, primitives, vertices, first_setup } = *self;
        let count = primitives.len();
        if count < WORTH_A_VECTOR || plan.antialiasing != Antialiasing::None {
            return (0..count).for_each(|index| self.triangle::<S, MULTISAMPLE>(stages, index));
        }
        kernel!(S, {
            let positions = each!(corner in 3 => I32::<S>::from_records(
                #[inline(always)]
                |lane| vertices[primitives[lane.min(count - 1)].vertices[corner] as usize],
            ));
            let setups = stages.batch.setups[first_setup..].first_chunk_mut();
            let setups = setups.expect("paint() leaves room for a vector of setups");
            let triangles = SmallTriangles::new::<S, MULTISAMPLE>(positions, stages.tile.origin, plan.bounds, setups);
            // Order matters, so the small ones go in runs between the others.
            let mut lane = 0;
            while lane < count {
                let small = lane..count.min(lane + (triangles.small >> lane).trailing_ones() as usize);
                if small.is_empty() {
                    self.triangle::<S, MULTISAMPLE>(stages, lane);
                    lane += 1;
                    continue;
                }
                for index in small.clone() {
                    self.admit(stages, index);
                }
                lane = small.end;
                triangles.cover::<S, MULTISAMPLE>(
                    small,
                    first_setup,
                    plan.bounds,
                    plan.samples,
                    &mut stages.feed(plan),
                );
            }
        });
    }

    fn triangle<S: Simd, const MULTISAMPLE: bool>(&self, stages: &mut Stages<'a>, index: usize) {
        kernel!(S, {
            let primitive = &self.primitives[index];
            let is_smooth = self.plan.antialiasing == Antialiasing::ByAlpha;
            let smooth_edges = if is_smooth { primitive.face.boundary_edges() } else { 0 };
            let (shape, setup) =
                raster::triangle(&self.positions(primitive), stages.tile.origin, MULTISAMPLE, smooth_edges);
            *stages.batch.setup_mut(self.first_setup + index) = setup;
            self.admit(stages, index);
            self.cover::<S, MULTISAMPLE>(stages, index, shape);
        });
    }

    #[inline(always)]
    fn line<S: Simd>(&self, stages: &mut Stages<'a>, index: usize) {
        let Plan { raster, multisample, .. } = *self.plan;
        let primitive = &self.primitives[index];
        let ends = each!(end in 2 => self.vertices[primitive.vertices[end] as usize]);
        let setup = stages.batch.setup_mut(self.first_setup + index);
        let (shape, second) =
            raster::line(&ends, stages.tile.origin, &raster.lines, multisample, primitive.stipple, setup);
        self.admit(stages, index);
        match second {
            None => self.cover::<S, false>(stages, index, shape),
            Some(second) => kernel!(
                S,
                for half in [shape, second] {
                    self.cover::<S, true>(stages, index, half)
                }
            ),
        }
    }

    /// A point, or a rectangle of pixels.
    #[inline(always)]
    fn rectangle<S: Simd>(&self, stages: &mut Stages<'a>, index: usize) {
        let plan = self.plan;
        let setup = stages.batch.setup_mut(self.first_setup + index);
        let shape = match plan.pixel_rect() {
            Some(pixels) => raster::pixel_rect(pixels.rect, stages.tile.origin, setup),
            None => {
                let vertex = &self.vertices[self.primitives[index].vertices[0] as usize..];
                let size = PointSize::of(vertex, plan.layout, &plan.raster.points, plan.multisample);
                raster::point(&vertex[0], stages.tile.origin, &plan.raster.points, size, plan.multisample, setup)
            }
        };
        self.admit(stages, index);
        for unit in SetBits(plan.sprite_units.into()) {
            let varyings = &mut stages.varyings[plan.layout.unit_group(unit).varying()];
            varyings.set(self.first_setup + index, Varying::of_sprite(&plan.raster.points));
        }
        self.cover::<S, false>(stages, index, shape);
    }

    /// Completes a setup whose gradients are in place, and adds the primitive's varyings to the batch, unless
    /// its fragments wait.
    #[inline(always)]
    fn admit(&self, stages: &mut Stages, index: usize) {
        let raster = self.plan.raster;
        let primitive = &self.primitives[index];
        let side = primitive.face.side();
        let setup = stages.batch.setup_mut(self.first_setup + index);
        setup.perspective = setup.gradients.has_perspective();
        setup.back = side == Side::Back;
        if raster.polygons.offset[PolygonMode::Fill as usize] && primitive.primitive_type == PrimitiveType::Triangle {
            let [z, slopes @ ..] = &mut setup.gradients.z;
            let format = stages.scene.queue.depth_format;
            *z += raster::polygon_offset(&raster.polygons, format, &self.positions(primitive), *slopes);
        }
        if !self.plan.waits {
            varyings::admit(self.plan, primitive, self.vertices, self.first_setup + index, stages.varyings);
        }
    }

    #[inline(always)]
    fn cover<S: Simd, const MULTISAMPLE: bool>(&self, stages: &mut Stages<'a>, index: usize, mut shape: Shape) {
        let plan = self.plan;
        shape.pixels = shape.pixels.intersect(plan.bounds);
        if !shape.pixels.is_empty() {
            raster::cover::<S, MULTISAMPLE>(&shape, self.first_setup + index, plan.samples, &mut stages.feed(plan));
        }
    }
}
