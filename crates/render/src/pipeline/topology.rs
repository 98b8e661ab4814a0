//! How a list of vertices makes primitives (2.6.1).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
    LinesAdjacency,
    LineStripAdjacency,
    TrianglesAdjacency,
    TriangleStripAdjacency,
}

impl Topology {
    /// The vertices that the first primitive takes, and those that each further one adds.
    #[inline]
    fn sizes(self) -> [usize; 2] {
        match self {
            Self::Points => [1, 1],
            Self::Lines => [2, 2],
            Self::LineLoop | Self::LineStrip => [2, 1],
            Self::Triangles => [3, 3],
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => [3, 1],
            Self::Quads | Self::LinesAdjacency => [4, 4],
            Self::QuadStrip => [4, 2],
            Self::LineStripAdjacency => [4, 1],
            Self::TrianglesAdjacency => [6, 6],
            Self::TriangleStripAdjacency => [6, 2],
        }
    }

    /// The vertices from one primitive to the next.
    #[inline]
    pub(super) fn stride(self) -> usize {
        self.sizes()[1]
    }

    /// How many of `count` vertices belong to whole primitives.
    #[inline]
    pub(super) fn whole(self, count: usize) -> usize {
        let [least, stride] = self.sizes();
        if count < least { 0 } else { count - count % stride }
    }

    /// The vertices that neighbouring pieces of a draw share. The hub of a fan or polygon is not counted.
    #[inline]
    pub(super) fn overlap(self) -> usize {
        let [least, stride] = self.sizes();
        if matches!(self, Self::TriangleFan | Self::Polygon) { 1 } else { least - stride }
    }

    /// The primitives, as `gl_PrimitiveID` counts them, in `count` vertices that are [`Self::whole`] and not none.
    #[inline]
    pub(super) fn primitives(self, count: usize) -> usize {
        let [least, stride] = self.sizes();
        match self {
            Self::LineLoop => count,
            Self::Polygon => 1,
            _ => (count - least) / stride + 1,
        }
    }

    /// The same, with each quad or polygon counting for the triangles that it is cut into.
    #[inline]
    pub(super) fn basic_primitives(self, count: usize) -> usize {
        match self {
            Self::Quads | Self::QuadStrip => 2 * self.primitives(count),
            Self::Polygon => count - 2,
            _ => self.primitives(count),
        }
    }

    /// The points, lines or triangles that any number of vertices give.
    pub fn drawn_primitives(self, count: usize) -> usize {
        match self.whole(count) {
            0 => 0,
            whole => self.basic_primitives(whole),
        }
    }
}
