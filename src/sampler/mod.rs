//! Texture lookups: footprint, level of detail, anisotropy, wrapping, comparison and reduction.

mod state;

pub use state::{AnisoQuality, Compare, Filter, Reduction, Sampler, Target, Texture, Wrap};
