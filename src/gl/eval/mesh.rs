//! Vertices and meshes from evaluator maps (5.1).

use std::ops::RangeInclusive;

use arrayvec::ArrayVec;

use super::{MapTarget, TARGETS};
use crate::gl::prelude::{Caps, Context, Error, GLenum, GLint, Result, Value, ensure, gl};
use crate::gl::vertex::{Vector, padded};
use render::pipeline::{PolygonMode, Topology, attribute};

/// Four integers can ask for 2⁶⁴ vertices. More than this many are refused, as no memory would hold them either.
const MOST_POINTS: u64 = 1 << 22;

/// Evenly spaced values of u or v.
#[derive(Clone, Copy, PartialEq)]
struct Grid {
    segments: GLint,
    domain: [f32; 2],
}

impl Default for Grid {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl Grid {
    fn new(segments: GLint, domain: [f32; 2]) -> Result<Self> {
        ensure!(segments > 0, INVALID_VALUE, "the number of partitions is {segments}, but must be above 0");
        Ok(Self { segments, domain })
    }

    /// Exact at both ends, so that patches meet.
    fn at(self, index: GLint) -> f32 {
        let [start, end] = self.domain;
        if index == self.segments { end } else { index as f32 * ((end - start) / self.segments as f32) + start }
    }
}

/// The state of `EVAL_BIT`, apart from its switches.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Grids {
    curve: Grid,
    surface: [Grid; 2],
}

/// The enabled map with the most components for each attribute, the position's first.
type Plan = ArrayVec<(usize, MapTarget), 4>;

fn check_size(ranges: &[&RangeInclusive<GLint>]) -> Result {
    let lengths = ranges.iter().map(|range| (i64::from(*range.end()) - i64::from(*range.start()) + 1).max(1) as u64);
    let points = lengths.fold(1, u64::saturating_mul);
    ensure!(points <= MOST_POINTS, OUT_OF_MEMORY, "the mesh has {points} points, but may have {MOST_POINTS} at most");
    Ok(())
}

impl Context {
    /// `None` without a map of positions, when evaluation does nothing.
    fn evaluation_plan(&self, dimensions: usize) -> Option<Plan> {
        let mut plan = Plan::new();
        for (row, (attribute, _)) in TARGETS.into_iter().enumerate().rev() {
            let target = MapTarget { dimensions, row };
            if let Some(attribute) = attribute
                && self.is_on(target.token())
                && plan.iter().all(|&(planned, _)| planned != attribute)
            {
                plan.push((attribute, target));
            }
        }
        matches!(plan.first(), Some((attribute::POSITION, _))).then_some(plan)
    }

    /// Gives a vertex the evaluated values, and leaves the current ones as they were.
    fn evaluate(&mut self, plan: &Plan, at: [f32; 2]) -> Result {
        let (_, positions) = plan[0];
        let sample = self.maps.get(positions).evaluate(at);
        let value_of = |target: MapTarget, mut value: Vector| {
            value[target.components()..].copy_from_slice(&padded([])[target.components()..]);
            value
        };
        let mut values: ArrayVec<_, 4> = (plan[1..].iter())
            .map(|&(attribute, target)| (attribute, value_of(target, self.maps.get(target).evaluate(at).value.into())))
            .collect();
        if positions.dimensions == 2 && self.enabled.contains(Caps::AUTO_NORMAL) {
            // A vertex shader gets it at its own length (OpenGL 2.1, section 5.1).
            let normal = sample.normal(positions.components() == 4, !self.has_vertex_shader());
            values.push((attribute::NORMAL, padded(normal.to_array())));
        }
        let former: ArrayVec<_, 4> =
            values.iter().map(|&(attribute, _)| (attribute, self.current[attribute])).collect();
        values.into_iter().for_each(|(attribute, value)| self.set_current(attribute, value));
        let added = self.add_vertex(value_of(positions, sample.value.into()));
        former.into_iter().for_each(|(attribute, value)| self.set_current(attribute, value));
        added
    }

    fn evaluate_all(&mut self, plan: &Plan, topology: Topology, mut points: impl Iterator<Item = [f32; 2]>) -> Result {
        self.primitive(topology, |context| points.try_for_each(|at| context.evaluate(plan, at)))
    }

    #[gl("EvalCoord{1,2}{f,d}[v]", inside)]
    pub(crate) fn eval_coord<const N: usize>(&mut self, coordinates: [f32; N]) -> Result {
        let [u, v, ..] = padded(coordinates);
        self.evaluation_plan(N).map_or(Ok(()), |plan| self.evaluate(&plan, [u, v]))
    }

    #[gl("EvalPoint1", inside)]
    pub(crate) fn eval_point1(&mut self, i: GLint) -> Result {
        self.eval_coord([self.grids.curve.at(i)])
    }

    #[gl("EvalPoint2", inside)]
    pub(crate) fn eval_point2(&mut self, i: GLint, j: GLint) -> Result {
        let [u, v] = self.grids.surface;
        self.eval_coord([u.at(i), v.at(j)])
    }

    #[gl("EvalMesh1")]
    pub(crate) fn eval_mesh1(&mut self, mode: GLenum, i1: GLint, i2: GLint) -> Result {
        let topology = match mode {
            gl::POINT => Topology::Points,
            gl::LINE => Topology::LineStrip,
            _ => return Err(Error::bad_enum("mode", mode)),
        };
        let (Some(plan), u) = (self.evaluation_plan(1), self.grids.curve) else { return Ok(()) };
        check_size(&[&(i1..=i2)])?;
        self.evaluate_all(&plan, topology, (i1..=i2).map(|i| [u.at(i), 0.0]))
    }

    #[gl("EvalMesh2")]
    pub(crate) fn eval_mesh2(&mut self, mode: GLenum, i1: GLint, i2: GLint, j1: GLint, j2: GLint) -> Result {
        let mode = self.parse("mode", mode)?;
        let (Some(plan), [u, v]) = (self.evaluation_plan(2), self.grids.surface) else { return Ok(()) };
        check_size(&[&(i1..=i2), &(j1..=j2)])?;
        let row = |j| (i1..=i2).map(move |i| [u.at(i), v.at(j)]);
        let column = |i| (j1..=j2).map(move |j| [u.at(i), v.at(j)]);
        match mode {
            PolygonMode::Point => self.evaluate_all(&plan, Topology::Points, (j1..=j2).flat_map(row)),
            PolygonMode::Line => {
                (j1..=j2).try_for_each(|j| self.evaluate_all(&plan, Topology::LineStrip, row(j)))?;
                (i1..=i2).try_for_each(|i| self.evaluate_all(&plan, Topology::LineStrip, column(i)))
            }
            PolygonMode::Fill => (j1..j2).try_for_each(|j| {
                self.evaluate_all(&plan, Topology::QuadStrip, row(j).zip(row(j + 1)).flat_map(<[_; 2]>::from))
            }),
        }
    }

    #[gl("MapGrid1{f,d}")]
    pub(crate) fn map_grid1(&mut self, segments: GLint, domain: [f32; 2]) -> Result {
        self.grids.curve = Grid::new(segments, domain)?;
        Ok(())
    }

    #[gl("MapGrid2{f,d}")]
    pub(crate) fn map_grid2(&mut self, nu: GLint, u: [f32; 2], nv: GLint, v: [f32; 2]) -> Result {
        self.grids.surface = [Grid::new(nu, u)?, Grid::new(nv, v)?];
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn grid_rows(&self, pname: GLenum) -> Option<Value> {
        let Grids { curve, surface } = self.grids;
        Some(match pname {
            gl::MAP1_GRID_SEGMENTS => Value::int(curve.segments),
            gl::MAP1_GRID_DOMAIN => Value::floats(&curve.domain),
            gl::MAP2_GRID_SEGMENTS => Value::ints(&surface.map(|grid| grid.segments)),
            gl::MAP2_GRID_DOMAIN => Value::floats(surface.map(|grid| grid.domain).as_flattened()),
            _ => return None,
        })
    }
}
