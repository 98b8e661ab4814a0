//! Sends each primitive of a piece on its way: filled triangles to `cull`, and all else one by one.

use std::ops::Range;

use super::adjacency;
use super::assembler::Assembler;
use super::chunk::StippleCounter;
use super::grouping::for_each_polygon;
use crate::pipeline::input::Topology;
use crate::pipeline::queue::Piece;
use crate::pipeline::vertex::EmittedVertices;
use image::OutOfMemory;
use simd::{LANES, Simd};

/// Lists of vertex numbers.
#[derive(Default)]
pub struct AssemblyLists {
    /// The piece's vertices, in the order in which they were given.
    pub numbers: Vec<u32>,
    /// Three for each triangle that strips, fans and polygons are cut into.
    triangles: Vec<u32>,
}

impl AssemblyLists {
    pub fn set_numbers(&mut self, numbers: Range<u32>) -> Result<(), OutOfMemory> {
        self.numbers.clear();
        self.numbers.try_reserve(numbers.len())?;
        self.numbers.extend(numbers);
        Ok(())
    }
}

impl Assembler<'_, '_> {
    /// `plain` says that every polygon that is not culled is simply filled.
    pub(super) fn assemble<S: Simd>(
        &mut self,
        topology: Topology,
        piece: Piece,
        AssemblyLists { numbers, triangles }: &mut AssemblyLists,
        plain: bool,
    ) -> Result<(), OutOfMemory> {
        let provokes_first = self.raster.provokes_first;
        if piece.first == 0 {
            self.chunk.stipple = StippleCounter::RESET;
        }
        match topology {
            Topology::Points => numbers.iter().try_for_each(|&number| self.point(number)),
            Topology::Lines => numbers.chunks_exact(2).try_for_each(|ends| {
                self.chunk.stipple = StippleCounter::RESET;
                self.line([ends[0], ends[1]])
            }),
            Topology::LineStrip | Topology::LineLoop => {
                numbers.windows(2).try_for_each(|ends| self.line([ends[0], ends[1]]))
            }
            Topology::LinesAdjacency | Topology::LineStripAdjacency => {
                adjacency::for_each_primitive(topology, piece, numbers, |vertices| {
                    if topology == Topology::LinesAdjacency {
                        self.chunk.stipple = StippleCounter::RESET;
                    }
                    self.line([vertices[1], vertices[2]])
                })
            }
            Topology::Triangles if self.is_capturing() => self.capture_separate::<3>(numbers.as_chunks().0),
            Topology::Quads if self.is_capturing() => self.capture_separate::<4>(numbers.as_chunks().0),
            _ if self.is_capturing() => {
                for_each_polygon(topology, piece, numbers, provokes_first, |polygon| self.capture_any_polygon(polygon))
            }
            _ if !plain => for_each_polygon(topology, piece, numbers, provokes_first, |polygon| self.polygon(polygon)),
            Topology::Triangles if !provokes_first => self.cull_triangles::<S>(numbers),
            _ => {
                triangles.clear();
                // There are fewer triangles than vertices, and culling pads them to whole vectors.
                triangles.try_reserve((numbers.len() + LANES) * 3)?;
                for_each_polygon(topology, piece, numbers, provokes_first, |polygon| {
                    for corners in polygon.triangles() {
                        triangles.extend_from_slice(&corners.map(|corner| polygon.numbers[corner]));
                    }
                    Ok(())
                })?;
                self.cull_triangles::<S>(triangles)
            }
        }
    }

    /// [`Self::assemble`] for the strips of a geometry shader.
    pub(super) fn assemble_strips<S: Simd>(
        &mut self,
        topology: Topology,
        piece: Piece,
        emitted: &EmittedVertices,
        lists: &mut AssemblyLists,
        plain: bool,
    ) -> Result<(), OutOfMemory> {
        if topology != Topology::TriangleStrip {
            return emitted.strips.iter().try_for_each(|strip| {
                lists.set_numbers(strip.clone())?;
                self.assemble::<S>(topology, Piece { first: 0, ..piece }, lists, plain)
            });
        }
        // Strips are short, so their triangles are listed together and can fill the vectors that cull them.
        lists.triangles.clear();
        lists.triangles.try_reserve((emitted.count() + LANES) * 3)?;
        for strip in &emitted.strips {
            lists.set_numbers(strip.clone())?;
            for_each_polygon(topology, piece, &lists.numbers, self.raster.provokes_first, |triangle| {
                lists.triangles.extend_from_slice(triangle.numbers);
                Ok(())
            })?;
        }
        std::mem::swap(&mut lists.numbers, &mut lists.triangles);
        self.assemble::<S>(Topology::Triangles, piece, lists, plain)
    }
}
