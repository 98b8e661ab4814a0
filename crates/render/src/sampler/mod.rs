//! Texture lookups: footprint, level of detail, anisotropy, wrapping, comparison and reduction.
//!
//! A lookup is a sum of bilinear taps: one for each level, probe and slice. `footprint` decides how many there are,
//! `lookup` places them, `address` finds their texels, and `bytes` or `floats` combines those, with the list of
//! `taps` in between. Where few quads of a batch are live, `packing` first moves them together.

mod address;
mod bound;
mod bytes;
mod cube;
mod floats;
mod footprint;
mod lookup;
mod packing;
mod row_taps;
mod state;
mod strip_taps;
mod strips;
mod taps;
mod texels;
mod weights;

pub use bound::Bound;
pub use lookup::{Blocks, MAX_BLOCKS, Scratch, sample};
pub use state::{AnisoQuality, Compare, Filter, Reduction, Sampler, Target, Texture, Wrap};
pub use strips::StripCache;
pub use texels::Texels;
