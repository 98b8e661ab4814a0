//! The elements of the arrays that one draw picks.

use std::ops::Range;

use super::fetch::DrawnArrays;
use render::pipeline::Scalar;

#[derive(Clone, Copy)]
pub(super) enum Elements<'a> {
    Consecutive { first: u32, count: usize },
    Listed(IndexList<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct IndexList<'a> {
    pub scalar: Scalar,
    pub bytes: &'a [u8],
    pub base_vertex: i32,
    /// It is compared with an index before the base vertex is added.
    pub restart: Option<u32>,
}

impl IndexList<'_> {
    fn element(self, position: usize) -> Option<u32> {
        let index = match self.scalar {
            Scalar::U8 => self.bytes[position].into(),
            Scalar::U16 => u16::from_ne_bytes(self.bytes.as_chunks().0[position]).into(),
            _ => u32::from_ne_bytes(self.bytes.as_chunks().0[position]),
        };
        (Some(index) != self.restart).then(|| index.wrapping_add_signed(self.base_vertex))
    }

    /// The least and the greatest of the indices that are no restart, each of `N` bytes.
    #[inline(always)]
    fn extremes<const N: usize, T: Ord + Copy + Into<u32>>(self, read: impl Fn([u8; N]) -> T) -> [u32; 2] {
        let mut least = read([u8::MAX; N]);
        let mut greatest = read([0; N]);
        let indices = self.bytes.as_chunks().0.iter().map(|&bytes| read(bytes));
        match self.restart {
            None => {
                for index in indices {
                    least = least.min(index);
                    greatest = greatest.max(index);
                }
            }
            Some(restart) => {
                for index in indices.filter(|&index| index.into() != restart) {
                    least = least.min(index);
                    greatest = greatest.max(index);
                }
            }
        }
        [least.into(), greatest.into()]
    }
}

impl Elements<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Consecutive { count, .. } => count,
            Self::Listed(list) => list.bytes.len() / list.scalar.bytes(),
        }
    }

    /// `None` stands for a restart.
    pub fn iter(self) -> impl Iterator<Item = Option<u32>> {
        (0..self.count()).map(move |position| match self {
            Self::Consecutive { first, .. } => Some(first + position as u32),
            Self::Listed(list) => list.element(position),
        })
    }

    /// From the least element to past the greatest. It leaves out those that a base vertex makes negative, and is
    /// empty if none is left.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        let list = match self {
            Self::Consecutive { first, count } => return first as usize..first as usize + count,
            Self::Listed(list) => list,
        };
        let [least, greatest] = match list.scalar {
            Scalar::U8 => list.extremes(u8::from_ne_bytes),
            Scalar::U16 => list.extremes(u16::from_ne_bytes),
            _ => list.extremes(u32::from_ne_bytes),
        };
        let based = |index: usize| index.saturating_add_signed(list.base_vertex as isize);
        based(least as usize)..based(greatest as usize + 1)
    }

    /// Leaves out consecutive elements that lie beyond the positions, which bounds the work by the data.
    pub fn within(self, drawn: &DrawnArrays) -> Self {
        match self {
            Self::Consecutive { first, count } => Self::Consecutive {
                first,
                count: drawn.available(first).map_or(count, |available| count.min(available)),
            },
            listed => listed,
        }
    }
}
