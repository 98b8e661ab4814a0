//! The primitives of a display list, compiled to one indexed vertex buffer.
//!
//! Attributes that never change become current values, and equal vertices become one, so that they are lit once.
//! Many small strips and polygons are also kept cut into lines and triangles, which go in a single draw whenever the
//! state is such that nothing could tell.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use super::interleaving::{PerAttribute, float_array};
use super::{AttributeSet, Interleaving, Output, RESTART_INDEX, Vector, VertexStep, identical, independent_size};
use crate::gl::array::read_element;
use crate::gl::prelude::{Caps, Context, Result, ensure, gl};
use image::BufferBytes;
use render::pipeline::{Array, Attributes, Data, Draw, Indices, PolygonMode, Scalar, Topology, attribute};

/// Consecutive indices that make one draw.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Span {
    topology: Topology,
    indices: Range<usize>,
}

/// Adds a span, which extends the last one where both are independent primitives of the same kind.
fn push_span(spans: &mut Vec<Span>, span: Span) -> Result {
    match spans.last_mut() {
        Some(last) if last.topology == span.topology && independent_size(span.topology).is_some() => {
            last.indices.end = span.indices.end;
        }
        _ => {
            spans.try_reserve(1)?;
            spans.push(span);
        }
    }
    Ok(())
}

fn try_bytes(words: &[u32]) -> Result<Arc<BufferBytes>> {
    gl::try_arc(BufferBytes::copy_of(bytemuck::cast_slice(words))?)
}

/// A value that the materials may depend on, as a `glBegin` finds it and the one before did not.
struct MaterialChange {
    /// Of the primitive's first vertex, in the indices.
    position: usize,
    attribute: usize,
    value: Vector,
}

pub(crate) struct MeshBuilder {
    interleaving: Interleaving,
    vertices: Vec<Vector>,
    spans: Vec<Span>,
    joints: Vec<usize>,
    /// The positions in the indices at which a primitive follows a restart, and not a `glBegin`.
    restarts: Vec<usize>,
    material_changes: Vec<MaterialChange>,
    /// The attributes that have had such a change, and their values since the last one.
    noted: (AttributeSet, Attributes),
}

impl MeshBuilder {
    pub(crate) fn new(interleaving: Interleaving) -> Self {
        Self {
            interleaving,
            vertices: Vec::new(),
            spans: Vec::new(),
            joints: Vec::new(),
            restarts: Vec::new(),
            material_changes: Vec::new(),
            noted: Default::default(),
        }
    }

    pub(super) fn stride(&self) -> usize {
        self.interleaving.stride()
    }

    /// Notes the materials, and the colour that they may follow, at a `glBegin`. The list has set those in `known`.
    pub(super) fn note_materials(&mut self, known: AttributeSet, values: &Attributes) -> Result {
        let position = self.vertices.len() / self.stride();
        let (noted, noted_values) = &mut self.noted;
        for attribute in
            known.iter().filter(|&attribute| attribute == attribute::COLOR || attribute >= attribute::MATERIAL)
        {
            let value = values[attribute];
            if !noted.contains(attribute) || !identical(noted_values[attribute], value) {
                self.material_changes.try_reserve(1)?;
                self.material_changes.push(MaterialChange { position, attribute, value });
                noted.set(attribute, true);
                noted_values[attribute] = value;
            }
        }
        Ok(())
    }

    pub(crate) fn push_vertex(&mut self, values: &Attributes) -> Result {
        self.vertices.try_reserve(self.stride())?;
        self.vertices.extend(self.interleaving.attributes().map(|attribute| values[attribute]));
        Ok(())
    }

    /// Makes a primitive of the vertices since the last one.
    pub(crate) fn end_primitive(&mut self, topology: Topology) -> Result {
        let end = self.add_primitive(topology)?.end;
        // A restart that no vertex has followed must not join the next command's primitives to these.
        self.restarts.pop_if(|restart| *restart == end);
        Ok(())
    }

    /// As [`Self::end_primitive`], but the primitives that follow are counted on from these.
    pub(crate) fn restart_primitive(&mut self, topology: Topology) -> Result {
        let positions = self.add_primitive(topology)?;
        if !positions.is_empty() {
            self.restarts.try_reserve(1)?;
            self.restarts.push(positions.end);
        }
        Ok(())
    }

    /// Gives the positions of the primitive's vertices in the indices.
    fn add_primitive(&mut self, topology: Topology) -> Result<Range<usize>> {
        let start = self.spans.last().map_or(0, |span| span.indices.end);
        let count = self.vertices.len() / self.stride() - start;
        let end = start + count - count % independent_size(topology).unwrap_or(1);
        self.vertices.truncate(end * self.stride());
        let spans_before = self.spans.len();
        push_span(&mut self.spans, Span { topology, indices: start..end })?;
        if self.spans.len() == spans_before {
            self.joints.try_reserve(1)?;
            self.joints.push(start);
        }
        Ok(start..end)
    }

    /// Makes one span of each command's primitives, with [`RESTART_INDEX`] between them. Their indices are appended.
    fn join_restarts(&self, indices: &mut Vec<u32>) -> Result<Vec<Span>> {
        let mut joined: Vec<Span> = Vec::new();
        indices.try_reserve(self.vertices.len() / self.stride() + self.restarts.len())?;
        for span in &self.spans {
            for position in span.indices.clone() {
                if self.restarts.binary_search(&position).is_ok() {
                    indices.push(RESTART_INDEX);
                } else if position == span.indices.start || self.joints.binary_search(&position).is_ok() {
                    joined.try_reserve(1)?;
                    joined.push(Span { topology: span.topology, indices: indices.len()..indices.len() });
                }
                indices.push(indices[position]);
                joined.last_mut().expect("the first vertex follows no restart").indices.end = indices.len();
            }
        }
        Ok(joined)
    }

    pub(crate) fn finish(self) -> Result<Mesh> {
        let vertices = || self.vertices.chunks_exact(self.stride());
        // Each attribute that varies, with its slot and the number of components that it needs.
        let mut columns = PerAttribute::new();
        let mut constants = PerAttribute::new();
        for (slot, attribute) in self.interleaving.attributes().enumerate() {
            match self.vertices.get(slot) {
                Some(&first) if slot > 0 && vertices().all(|vertex| identical(vertex[slot], first)) => {
                    constants.push((attribute, first));
                }
                _ => columns.push((attribute, slot, self.interleaving.components(&self.vertices, slot))),
            }
        }
        let stride = columns.iter().map(|&(.., components)| components).sum();
        let mut offset = 0;
        let describe = |&(attribute, _, components): &_| {
            offset += components;
            float_array(attribute, offset - components, stride, components)
        };
        let arrays = gl::try_copy(&columns.iter().map(describe).collect::<PerAttribute<_>>())?;
        let constants = gl::try_copy(&constants)?;

        let mut distinct = DistinctVertices::new(stride, vertices().len())?;
        let mut indices = Vec::new();
        indices.try_reserve_exact(vertices().len())?;
        indices.extend(vertices().map(|vertex| {
            distinct.index(columns.iter().flat_map(|&(_, slot, size)| &vertex[slot][..size]).map(|x| x.to_bits()))
        }));
        let merged = (self.spans.len() > 1).then(|| merge(&self.spans, &mut indices)).transpose()?;
        let restarted = (!self.restarts.is_empty()).then(|| self.join_restarts(&mut indices)).transpose()?;
        let vertices = try_bytes(&distinct.words)?;
        let indices = try_bytes(&indices)?;
        Ok(Mesh {
            vertices,
            indices,
            arrays,
            constants,
            spans: self.spans,
            joints: self.joints,
            merged,
            restarted,
            material_changes: self.material_changes,
        })
    }
}

/// Numbers vertices in the order in which they first appear.
struct DistinctVertices {
    stride: usize,
    words: Vec<u32>,
    numbers: hashbrown::HashTable<u32>,
}

impl DistinctVertices {
    /// With room for `count` vertices of `stride` words.
    fn new(stride: usize, count: usize) -> Result<Self> {
        ensure!(u32::try_from(count).is_ok(), OUT_OF_MEMORY, "a run of {count} vertices is too long to index");
        let mut words = Vec::new();
        let mut numbers = hashbrown::HashTable::new();
        words.try_reserve_exact(stride * count)?;
        numbers.try_reserve(count, |_| 0).map_err(|_| image::OutOfMemory)?;
        Ok(Self { stride, words, numbers })
    }

    fn index(&mut self, vertex: impl Iterator<Item = u32>) -> u32 {
        let start = self.words.len();
        self.words.extend(vertex);
        let words_of = |&number: &u32| &self.words[number as usize * self.stride..][..self.stride];
        let hash = |number: &u32| foldhash::fast::FixedState::default().hash_one(words_of(number));
        let new = (start / self.stride) as u32;
        let number = *self.numbers.entry(hash(&new), |old| words_of(old) == words_of(&new), hash).or_insert(new).get();
        if number != new {
            self.words.truncate(start);
        }
        number
    }
}

/// Cuts the spans into points, lines and triangles, whose indices are appended. They are those that the pipeline
/// would make, with the provoking vertex last, so that no pixel depends on which of the two is drawn.
fn merge(spans: &[Span], indices: &mut Vec<u32>) -> Result<Vec<Span>> {
    use Topology::*;
    let mut merged = Vec::new();
    for span in spans {
        if matches!(span.topology, LinesAdjacency | LineStripAdjacency | TrianglesAdjacency | TriangleStripAdjacency) {
            merged.try_reserve(1)?;
            merged.push(Span { topology: span.topology, indices: span.indices.clone() });
            continue;
        }
        let start = indices.len();
        let count = span.indices.len();
        indices.try_reserve(3 * count)?;
        let mut add = |corners: &[usize]| {
            corners.iter().for_each(|corner| indices.push(indices[span.indices.start + corner]));
        };
        // `i` is the last vertex that each piece needs.
        match span.topology {
            LineStrip => (1..count).for_each(|i| add(&[i - 1, i])),
            LineLoop if count < 2 => {}
            LineLoop => (1..=count).for_each(|i| add(&[i - 1, i % count])),
            TriangleStrip => (2..count).for_each(|i| add(&[i - 2 + i % 2, i - 1 - i % 2, i])),
            TriangleFan => (2..count).for_each(|i| add(&[0, i - 1, i])),
            Polygon => (2..count).for_each(|i| add(&[i - 1, i, 0])),
            Quads => (3..count).step_by(4).for_each(|i| add(&[i - 3, i - 2, i, i - 2, i - 1, i])),
            QuadStrip => (3..count).step_by(2).for_each(|i| add(&[i - 1, i - 3, i, i - 3, i - 2, i])),
            _ => (0..count).for_each(|i| add(&[i])),
        }
        let topology = match span.topology {
            Points => Points,
            Lines | LineStrip | LineLoop => Lines,
            _ => Triangles,
        };
        push_span(&mut merged, Span { topology, indices: start..indices.len() })?;
    }
    Ok(merged)
}

pub(crate) struct Mesh {
    vertices: Arc<BufferBytes>,
    /// Of 32 bits each: those of `spans`, then those of `merged` and of `restarted`.
    indices: Arc<BufferBytes>,
    arrays: Vec<Array>,
    constants: Vec<(usize, Vector)>,
    /// The primitives as they were given.
    spans: Vec<Span>,
    /// The positions in the indices at which a `glBegin` has extended a span.
    joints: Vec<usize>,
    /// `None` where they make a single draw anyway.
    merged: Option<Vec<Span>>,
    /// For a shader that counts primitives, which goes on through a restart. `None` where there is no restart.
    restarted: Option<Vec<Span>>,
    /// In the order of their positions.
    material_changes: Vec<MaterialChange>,
}

impl Mesh {
    /// Does what the `glBegin`s and `glEnd`s would, and leaves the attributes that they set at any value.
    pub(super) fn play(&self, context: &mut Context) -> Result {
        if context.phase.is_inside() {
            self.join_primitive(context);
            return Ok(());
        }
        context.outside_primitive()?;
        context.prepare_primitives()?;
        if context.shaders.active.reads_material { self.submit_by_material(context) } else { self.submit_all(context) }
    }

    /// Draws the primitives, and leaves the current values as they are.
    pub(crate) fn draw(&self, context: &mut Context) -> Result {
        context.outside_primitive()?;
        context.prepare_primitives()?;
        self.submit_all(context)
    }

    /// The value of an array at a position in the indices.
    fn value(&self, array: &Array, position: usize) -> Vector {
        read_element(array, &self.vertices, u32::from_ne_bytes(self.indices.as_chunks().0[position]))
    }

    /// Between `glBegin` and `glEnd` the mesh's first `glBegin` fails, and its vertices join the caller's primitive.
    fn join_primitive(&self, context: &mut Context) {
        self.constants.iter().for_each(|&(attribute, value)| context.set_current(attribute, value));
        for span in &self.spans {
            context.replay_step(VertexStep::Begin(span.topology));
            for position in span.indices.clone() {
                // The position is the first array, and must be given last.
                for array in self.arrays.iter().rev() {
                    context.replay_step(VertexStep::give(array.attribute, self.value(array, position)));
                }
            }
            context.replay_step(VertexStep::End);
        }
    }

    /// A shader reads the materials as uniforms, so each change of them starts another draw.
    fn submit_by_material(&self, context: &mut Context) -> Result {
        let tracks_color = context.enabled.contains(Caps::COLOR_MATERIAL);
        let changes =
            self.material_changes.iter().filter(|change| tracks_color || change.attribute != attribute::COLOR);
        let mut changes = changes.peekable();
        for span in &self.spans {
            let mut start = span.indices.start;
            while start < span.indices.end {
                while let Some(change) = changes.next_if(|change| change.position <= start) {
                    context.set_current(change.attribute, change.value);
                }
                context.prepare_primitives()?;
                let end = match changes.peek() {
                    None if start == 0 => return self.submit_all(context),
                    None => span.indices.end,
                    Some(change) => change.position.min(span.indices.end),
                };
                self.submit(context, &[Span { topology: span.topology, indices: start..end }])?;
                start = end;
            }
        }
        Ok(())
    }

    fn submit_all(&self, context: &mut Context) -> Result {
        let restarted = self.restarted.as_ref().filter(|_| context.shaders.active.reads_primitive_id);
        let merged = self.merged.as_ref().filter(|_| !context.shows_primitive_boundaries());
        self.submit(context, restarted.or(merged).unwrap_or(&self.spans))
    }

    /// A span that may not be drawn does not stop those after it.
    fn submit(&self, context: &mut Context, spans: &[Span]) -> Result {
        let mut current = context.current;
        self.constants.iter().for_each(|&(attribute, value)| current[attribute] = value);
        let outcomes = spans.iter().map(|span| self.submit_span(context, span, &current));
        outcomes.fold(Ok(()), Result::and)
    }

    fn submit_span(&self, context: &mut Context, span: &Span, current: &Attributes) -> Result {
        context.check_topology(span.topology)?;
        let Range { mut start, end } = span.indices;
        // The primitives of each `glBegin` are counted from zero.
        let before = |position| self.joints.partition_point(|&joint| joint < position);
        let joints =
            if context.shaders.active.reads_primitive_id { &self.joints[before(start)..before(end)] } else { &[] };
        let data = [Data::Shared(&self.vertices), Data::Shared(&self.indices)];
        let restart = (self.restarted.is_some() && context.shaders.active.reads_primitive_id).then_some(RESTART_INDEX);
        let mut output = Output { current, ..context.output() };
        for &end in joints.iter().chain([&end]) {
            let indices = Indices::List { data: 1, offset: start * size_of::<u32>(), scalar: Scalar::U32 };
            let plain = output.plain_draw(span.topology, end - start, indices, &data, &self.arrays);
            output.submit(&Draw { restart, ..plain })?;
            start = end;
        }
        Ok(())
    }
}

impl Context {
    /// Whether a strip or polygon may be told from the lines or triangles that it is cut into. A query of primitives
    /// cannot tell, since it counts those lines and triangles.
    fn shows_primitive_boundaries(&self) -> bool {
        !self.is_rendering()
            || self.provokes_first()
            || self.shaders.active.geometry.is_some()
            || self.shaders.active.reads_primitive_id
            || self.transform_feedback.running().is_some()
            || self.enabled.intersects(Caps::LINE_STIPPLE | Caps::POLYGON_SMOOTH)
            || self.polygons.mode != [PolygonMode::Fill; 2]
    }
}
