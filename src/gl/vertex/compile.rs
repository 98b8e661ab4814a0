//! Vertices in display lists (5.4).
//!
//! A run of whole primitives and attribute changes is compiled to a [`Mesh`]. What a mesh cannot stand for is kept as
//! steps and replayed: half a primitive, or one whose first vertices take an attribute from the caller of the list
//! while its later ones set it.

use super::mesh::{Mesh, MeshBuilder};
use super::{AttributeSet, Interleaving, Vector, VertexStep};
use crate::gl::prelude::{Context, Error, Result};
use render::pipeline::{Attributes, Topology, attribute};

/// The vertex commands since the last other command of the list that is being compiled.
#[derive(Default)]
pub(crate) struct Recorder {
    /// The attributes that have been set, and their values before `steps`.
    known: AttributeSet,
    values: Attributes,
    /// Has a slot for each attribute that was known when it was started.
    mesh: Option<MeshBuilder>,
    /// What follows the mesh: a primitive that has not ended yet, or what cannot be compiled.
    steps: Vec<VertexStep>,
}

impl Recorder {
    fn set(&mut self, attribute: usize, value: Vector) {
        self.known.set(attribute, true);
        self.values[attribute] = value;
    }

    /// If `steps` is a primitive whose vertices all have the same attributes: its topology, and those attributes.
    fn whole_primitive(&self) -> Option<(Topology, AttributeSet)> {
        let [VertexStep::Begin(topology), steps @ .., VertexStep::End] = self.steps.as_slice() else { return None };
        let mut known = self.known;
        let mut at_first_vertex = None;
        for step in steps {
            match *step {
                VertexStep::Attribute(attribute, _) => known.set(attribute, true),
                VertexStep::Vertex(_) if *at_first_vertex.get_or_insert(known) == known => {}
                _ => return None,
            }
        }
        Some((*topology, at_first_vertex.unwrap_or(known)))
    }

    /// Moves the primitive in `steps` to the mesh.
    fn absorb(&mut self, topology: Topology, attributes: AttributeSet) -> Result {
        let mesh = self.mesh.get_or_insert_with(|| MeshBuilder::new(Interleaving::with(attributes.iter())));
        mesh.note_materials(self.known, &self.values)?;
        for step in self.steps.drain(..) {
            match step {
                VertexStep::Attribute(attribute, value) => {
                    self.known.set(attribute, true);
                    self.values[attribute] = value;
                }
                VertexStep::Vertex(position) => {
                    self.values[attribute::POSITION] = position;
                    mesh.push_vertex(&self.values)?;
                }
                VertexStep::Begin(_) | VertexStep::Restart | VertexStep::End => {}
            }
        }
        mesh.end_primitive(topology)
    }
}

impl Context {
    #[inline(never)]
    pub(super) fn compile_step(&mut self, step: VertexStep) -> Result {
        let recorded = if self.lists.is_abandoned() { Ok(()) } else { self.record_step(step) };
        if recorded.is_err() {
            self.recorder = Recorder::default();
            self.lists.abandon();
        }
        if self.lists.executes() { self.take_step(step).and(recorded) } else { recorded }
    }

    fn record_step(&mut self, step: VertexStep) -> Result {
        let recorder = &mut self.recorder;
        match step {
            VertexStep::Attribute(attribute, value) if recorder.steps.is_empty() => {
                recorder.set(attribute, value);
                return Ok(());
            }
            VertexStep::Begin(_) if !recorder.steps.is_empty() => self.seal_list_vertices()?,
            _ => {}
        }
        self.recorder.steps.try_reserve(1)?;
        self.recorder.steps.push(step);
        if !matches!(step, VertexStep::End) {
            return Ok(());
        }
        let Some((topology, attributes)) = self.recorder.whole_primitive() else { return self.seal_list_vertices() };
        if let Some(mesh) = self.recorder.mesh.take_if(|mesh| mesh.stride() != 1 + attributes.iter().count()) {
            self.record_mesh(mesh.finish()?)?;
        }
        self.recorder.absorb(topology, attributes)
    }

    fn record_mesh(&mut self, mesh: Mesh) -> Result {
        self.record("glBegin", move |context| mesh.play(context))
    }

    /// Adds what has been gathered to the list, before another command is added or the list ends.
    pub(crate) fn seal_list_vertices(&mut self) -> Result {
        let recorder = &self.recorder;
        if recorder.known == AttributeSet::EMPTY && recorder.mesh.is_none() && recorder.steps.is_empty() {
            return Ok(());
        }
        let Recorder { known, values, mesh, mut steps } = std::mem::take(&mut self.recorder);
        if let Some(mesh) = mesh {
            self.record_mesh(mesh.finish()?)?;
        }
        steps.try_reserve_exact(known.iter().count())?;
        steps.extend(known.iter().map(|attribute| VertexStep::Attribute(attribute, values[attribute])));
        steps.rotate_right(known.iter().count());
        if steps.is_empty() {
            return Ok(());
        }
        self.record("glCallList", move |context| {
            steps.iter().for_each(|&step| context.replay_step(step));
            Ok(())
        })
    }

    /// An error does not stop the steps after it.
    pub(super) fn replay_step(&mut self, step: VertexStep) {
        if let Err(error) = self.take_step(step) {
            let command = match step {
                VertexStep::Begin(_) => "glBegin",
                VertexStep::Restart => "glPrimitiveRestartNV",
                VertexStep::End => "glEnd",
                VertexStep::Attribute(..) | VertexStep::Vertex(_) => "glVertex",
            };
            self.report(command, error);
        }
    }

    /// Compiles `action`, executes it or does both, as the list mode asks.
    pub(crate) fn listed(
        &mut self,
        command: &'static str,
        action: impl Fn(&mut Self) -> Result + Send + Sync + 'static,
    ) -> Result {
        let executed = if self.lists.executes() { action(self) } else { Ok(()) };
        if self.lists.is_compiling() {
            let recorded = self.seal_list_vertices().and_then(|()| self.record(command, action));
            recorded.inspect_err(|_| self.lists.abandon())?;
        }
        executed
    }

    /// A command with bad arguments fails when it is executed, which in a list is later.
    #[cold]
    pub(crate) fn listed_error(&mut self, command: &'static str, error: Error) -> Result {
        self.listed(command, move |_| Err(error.clone()))
    }
}
