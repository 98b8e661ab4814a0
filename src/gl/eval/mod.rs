//! The definition of evaluator maps and grids (5.1). `mesh` makes vertices from them.

#![expect(unsafe_code, reason = "the shape of a map decides how much of the program's memory is touched")]

mod map;
mod mesh;

use glam::Vec4;
use map::Map;
pub(crate) use mesh::Grids;

use crate::gl::FromValue;
use crate::gl::prelude::{ClientPtr, Context, Error, GLenum, GLint, Result, ensure, gl};
use render::pipeline::{Scalar, attribute};

/// For each target in the order of its tokens: the attribute that it gives, and the number of components (table 5.1).
/// An RGBA context has no use for an evaluated colour index.
const TARGETS: [(Option<usize>, usize); 9] = [
    (Some(attribute::COLOR), 4),
    (None, 1),
    (Some(attribute::NORMAL), 3),
    (Some(attribute::TEX_COORD), 1),
    (Some(attribute::TEX_COORD), 2),
    (Some(attribute::TEX_COORD), 3),
    (Some(attribute::TEX_COORD), 4),
    (Some(attribute::POSITION), 3),
    (Some(attribute::POSITION), 4),
];

/// The token of the first target, for curves and for surfaces.
const FIRST_TOKENS: [GLenum; 2] = [gl::MAP1_COLOR_4, gl::MAP2_COLOR_4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct MapTarget {
    dimensions: usize,
    /// An index into [`TARGETS`].
    row: usize,
}

impl MapTarget {
    fn parse(token: GLenum) -> Result<Self> {
        let mut candidates = (1..).zip(FIRST_TOKENS.map(|first| token.wrapping_sub(first) as usize));
        let found = candidates.find(|&(_, row)| row < TARGETS.len());
        found.map(|(dimensions, row)| Self { dimensions, row }).ok_or_else(|| Error::bad_enum("target", token))
    }

    fn token(self) -> GLenum {
        FIRST_TOKENS[self.dimensions - 1] + self.row as GLenum
    }

    fn components(self) -> usize {
        TARGETS[self.row].1
    }

    fn initial_map(self) -> Map {
        Map::constant(match TARGETS[self.row].0 {
            Some(attribute::COLOR) | None => &[Vec4::ONE],
            Some(attribute::NORMAL) => const { &[Vec4::new(0.0, 0.0, 1.0, 1.0)] },
            Some(_) => &[Vec4::W],
        })
    }
}

/// The maps of curves, and those of surfaces.
pub(crate) struct Maps([[Map; TARGETS.len()]; 2]);

impl Default for Maps {
    fn default() -> Self {
        Self([1, 2].map(|dimensions| std::array::from_fn(|row| MapTarget { dimensions, row }.initial_map())))
    }
}

impl Maps {
    fn get(&self, target: MapTarget) -> &Map {
        &self.0[target.dimensions - 1][target.row]
    }
}

/// The arguments of `glMap` for u or for v.
#[derive(Clone, Copy)]
struct Axis {
    domain: [f32; 2],
    stride: GLint,
    order: GLint,
}

/// The v of a curve.
const NO_AXIS: Axis = Axis { domain: [0.0, 1.0], stride: 4, order: 1 };

impl Context {
    /// # Safety
    /// The pointer leads to the control points that the orders and strides describe.
    unsafe fn read_map(&self, target: MapTarget, axes: [Axis; 2], points: ClientPtr, element: Scalar) -> Result<Map> {
        let limit = self.limits.eval_order as GLint;
        let components = target.components();
        for (Axis { domain: [start, end], stride, order }, name) in axes.into_iter().zip(["u", "v"]) {
            ensure!(start != end, INVALID_VALUE, "{name}1 and {name}2 are both {start}");
            ensure!((1..=limit).contains(&order), INVALID_VALUE, "the order in {name} is {order}, not 1 to {limit}");
            ensure!(
                stride >= components as GLint,
                INVALID_VALUE,
                "the stride in {name} is {stride}, but a point has {components} values"
            );
        }
        ensure!(!points.is_null(), INVALID_VALUE, "points is NULL");
        let orders = axes.map(|axis| axis.order as usize);
        let strides = axes.map(|axis| axis.stride as usize);
        let point = |index: usize| {
            let first = index / orders[1] * strides[0] + index % orders[1] * strides[1];
            let mut point = Vec4::W;
            for component in 0..components {
                // SAFETY: it is a component of a control point, and the orders and strides have been checked.
                let value = unsafe {
                    match element {
                        Scalar::F64 => points.read::<f64>(first + component).map(|value| value as f32),
                        _ => points.read(first + component),
                    }
                };
                point[component] = value.unwrap_or_default();
            }
            point
        };
        let mut control = Vec::new();
        control.try_reserve_exact(orders[0] * orders[1])?;
        control.extend((0..orders[0] * orders[1]).map(point));
        Ok(Map { orders, domains: axes.map(|axis| axis.domain), points: control.into() })
    }

    /// # Safety
    /// The pointer leads to the control points that the orders and strides describe.
    unsafe fn define_map(
        &mut self,
        dimensions: usize,
        token: GLenum,
        axes: [Axis; 2],
        points: (ClientPtr, Scalar),
    ) -> Result {
        let read = MapTarget::parse(token).and_then(|target| match target.dimensions == dimensions {
            // SAFETY: the caller's promise.
            true => Ok((target, unsafe { self.read_map(target, axes, points.0, points.1) }?)),
            false => Err(Error::bad_enum("target", token)),
        });
        self.listed(["glMap1", "glMap2"][dimensions - 1], move |context| {
            context.outside_primitive()?;
            let (target, map) = read.as_ref().map_err(Error::clone)?;
            ensure!(context.active_texture == 0, INVALID_OPERATION, "the active texture must be GL_TEXTURE0");
            context.maps.0[dimensions - 1][target.row] = Map { points: gl::try_copy(&map.points)?.into(), ..*map };
            Ok(())
        })
    }

    /// # Safety
    /// The pointer leads to the control points that the orders and strides describe.
    #[gl("Map1{f,d}", inside, unlisted)]
    pub(crate) unsafe fn map1(
        &mut self,
        target: GLenum,
        domain: [f32; 2],
        steps: [GLint; 2],
        points: ClientPtr,
        element: Scalar,
    ) -> Result {
        let [stride, order] = steps;
        // SAFETY: the caller's promise.
        unsafe { self.define_map(1, target, [Axis { domain, stride, order }, NO_AXIS], (points, element)) }
    }

    /// # Safety
    /// The pointer leads to the control points that the orders and strides describe.
    #[gl("Map2{f,d}", inside, unlisted)]
    #[allow(clippy::too_many_arguments, reason = "they are the command's")]
    pub(crate) unsafe fn map2(
        &mut self,
        target: GLenum,
        u_domain: [f32; 2],
        u_steps: [GLint; 2],
        v_domain: [f32; 2],
        v_steps: [GLint; 2],
        points: ClientPtr,
        element: Scalar,
    ) -> Result {
        let axes =
            [(u_domain, u_steps), (v_domain, v_steps)].map(|(domain, [stride, order])| Axis { domain, stride, order });
        // SAFETY: the caller's promise.
        unsafe { self.define_map(2, target, axes, (points, element)) }
    }

    /// # Safety
    /// The pointer leads to room for the whole answer.
    #[gl("GetMap{i,f,d}v")]
    pub(crate) unsafe fn get_map(&self, target: GLenum, query: GLenum, values: ClientPtr, element: Scalar) -> Result {
        let target = MapTarget::parse(target)?;
        let map = self.maps.get(target);
        let answer: &mut dyn Iterator<Item = f32> = match query {
            gl::ORDER => &mut map.orders[..target.dimensions].iter().map(|&order| order as f32),
            gl::DOMAIN => &mut map.domains[..target.dimensions].iter().flatten().copied(),
            gl::COEFF => {
                &mut map.points.iter().flat_map(|point| point.to_array().into_iter().take(target.components()))
            }
            _ => return Err(Error::bad_enum("query", query)),
        };
        for (index, value) in answer.enumerate() {
            let place = values.offset(index * element.bytes());
            // SAFETY: the value is part of the answer.
            unsafe {
                match element {
                    Scalar::F64 => place.write(&[f64::from(value)]),
                    Scalar::F32 => place.write(&[value]),
                    _ => place.write(&[GLint::from_number(value.into())]),
                }
            }
        }
        Ok(())
    }
}
