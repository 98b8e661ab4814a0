//! Which attributes a run of vertices holds, and in what order.

use arrayvec::ArrayVec;

use super::Vector;
use render::pipeline::{Array, Scalar, attribute};

/// A list with at most one entry for each attribute.
pub(crate) type PerAttribute<T> = ArrayVec<T, { attribute::COUNT }>;

/// A set of attribute numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct AttributeSet(u64);

impl AttributeSet {
    pub(crate) const EMPTY: Self = Self(0);
    pub(crate) const ALL: Self = Self(u64::MAX);

    /// The attributes whose numbers are less than this one.
    pub(crate) const fn below(attribute: usize) -> Self {
        Self((1 << attribute) - 1)
    }

    #[inline(always)]
    pub(crate) fn contains(self, attribute: usize) -> bool {
        self.0 & (1 << attribute) != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, attribute: usize, present: bool) {
        self.0 = self.0 & !(1 << attribute) | u64::from(present) << attribute;
    }

    #[inline(always)]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The members in rising order.
    pub(crate) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = (self.0 != 0).then(|| self.0.trailing_zeros() as usize);
            self.0 &= self.0.wrapping_sub(1);
            first
        })
    }
}

impl FromIterator<usize> for AttributeSet {
    fn from_iter<I: IntoIterator<Item = usize>>(attributes: I) -> Self {
        Self(attributes.into_iter().fold(0, |bits, attribute| bits | 1 << attribute))
    }
}

/// Interleaved vertices of one [`Vector`] for each of these attributes. The position comes first.
#[derive(Clone, Debug)]
pub(crate) struct Interleaving(PerAttribute<u8>);

impl Default for Interleaving {
    fn default() -> Self {
        Self::with([])
    }
}

impl Interleaving {
    /// The position, and after it any others among `attributes`.
    pub(crate) fn with(attributes: impl IntoIterator<Item = usize>) -> Self {
        let others = attributes.into_iter().filter(|&other| other != attribute::POSITION);
        Self(std::iter::once(attribute::POSITION).chain(others).map(|attribute| attribute as u8).collect())
    }

    pub(super) fn push(&mut self, attribute: usize) {
        self.0.push(attribute as u8);
    }

    /// Vectors in a vertex.
    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn attributes(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&attribute| usize::from(attribute))
    }

    /// Describes `vertices` to the pipeline, as its first block of data.
    pub(crate) fn arrays(&self, vertices: &[Vector]) -> PerAttribute<Array> {
        let describe = |(slot, attribute)| {
            // The pipeline does less for texture coordinates that have no r or q.
            let components = match attribute {
                attribute::TEX_COORD..attribute::GENERIC => self.components(vertices, slot),
                _ => 4,
            };
            float_array(attribute, slot * 4, self.stride() * 4, components)
        };
        self.attributes().enumerate().map(describe).collect()
    }

    /// How many leading components hold the values in a slot, the rest being those of (0, 0, 0, 1).
    pub(super) fn components(&self, vertices: &[Vector], slot: usize) -> usize {
        let mut third = 0;
        let mut fourth = 0;
        for vertex in vertices.chunks_exact(self.stride()) {
            third |= vertex[slot][2].to_bits();
            fourth |= vertex[slot][3].to_bits() ^ 1.0f32.to_bits();
        }
        match (third, fourth) {
            (0, 0) => 2,
            (_, 0) => 3,
            _ => 4,
        }
    }
}

/// An array in the first block of a draw's data, with its offset and stride counted in floats.
pub(super) fn float_array(attribute: usize, offset: usize, stride: usize, components: usize) -> Array {
    let scalar = Scalar::F32;
    let offset = (offset * scalar.bytes()) as i64;
    let stride = stride * scalar.bytes();
    Array {
        attribute,
        data: 0,
        offset,
        stride,
        scalar,
        components,
        normalized: false,
        keeps_zero: false,
        integer: false,
        bgra: false,
        divisor: 0,
    }
}
