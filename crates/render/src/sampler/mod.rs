//! Texture lookups: one sampler for the fixed-function pipeline and for shaders of either stage.
//!
//! GL hands over a complete [`Texture`] (`state.rs`). For each flush it becomes a [`Bound`] (`bound.rs`), which has its
//! texels and all that follows from its state. Lookups then come in batches of *blocks*. A block is a vector of 16
//! lanes, and each four lanes are a *quad*: 2x2 pixels, or four unrelated vertices.
//!
//! # One lookup, from derivatives to colour
//!
//! Take `texture2D(s, uv, bias)` on a mipmapped, anisotropic texture.
//!
//! 1. `shader.rs` turns the shader's registers into a `Request` (`request.rs`). The fixed-function pipeline makes its
//!    request in `lookup.rs`, which runs the remaining steps for both.
//! 2. `plan/footprint.rs` takes the differences of `uv` across the quad. In texels they span the pixel's *footprint*,
//!    an ellipse. It is to be covered by a line of round *probes*, each as wide as the ellipse is narrow.
//! 3. `plan/levels.rs` takes the logarithm of that width, adds `bias` and the other biases, and so chooses one or two
//!    mipmap levels, their shares, and the filter within them.
//! 4. `plan/probes.rs` decides how many probes each level gets, and their weights. That completes the `Plan`.
//! 5. `place.rs` walks along the probes of each level. A probe is one bilinear *tap* of 2x2 texels, or one for each
//!    slice of a 3D texture or face of a cube map (`cube.rs`).
//! 6. `address.rs` wraps the tap's coordinates (`wrap.rs`) and finds its texels and their weights.
//! 7. The tap goes into a list (`taps.rs`), as addresses in plain rows (`row_taps.rs`) or, for a much-used 8-bit
//!    texture, in a copy that is cut into *strips* (`strips.rs`, `strip_taps.rs`).
//! 8. `bytes.rs`, `components.rs`, `floats.rs` or `integers.rs` fetches the listed texels, compares them if they are
//!    depths, and reduces them to their weighted average, minimum or maximum.
//! 9. `texels.rs` swizzles the colour and keeps it for the caller.
//!
//! Two short ways give the same results. `tiled.rs` does steps 5 to 7 for the commonest kind of texture, and `direct.rs`
//! with `volume.rs` does all steps for a shader's commonest lookups on the base level.
//!
//! `queries.rs` answers what needs no filter: `texelFetch`, `textureSize` and `textureQueryLOD`. `fetch.rs` is the
//! short way for the first. `log.rs` notes the lookups of one pixel, for debugging.
//!
//! # Invariants
//!
//! - A lane's result follows from the operands of its own quad alone. The lanes of a block take the same taps, but a
//!   tap that a lane does not need has no weight there, and changes nothing. So `packing.rs` is free to regroup quads.
//! - While a texture has images whose cells are yet to be made (`Bound::incomplete`), it has no strips and no shortcut, and
//!   every address in its tables is redirected before it is read.
//! - Rows and strips give the same bits, and so do a plan for each quad and a plan for each lane.
//! - Any operand, NaN and infinity included, selects texels of the texture or its border, in every lane, live or not.

mod address;
mod bound;
mod bytes;
mod components;
mod cube;
mod direct;
mod fetch;
mod floats;
mod integers;
mod log;
mod lookup;
mod packing;
mod place;
mod plan;
mod queries;
mod request;
mod row_taps;
mod shader;
mod state;
mod strip_taps;
mod strips;
mod taps;
#[cfg(test)]
mod tests;
mod texels;
mod tiled;
mod volume;
mod wrap;

pub(crate) use bound::{Bound, ImageWords};
pub(crate) use direct::{DirectLookup, sample_directly};
pub(crate) use fetch::fetch_directly;
pub(crate) use log::LookupLog;
pub use log::{Filtering, LoggedLookup};
pub(crate) use lookup::{Blocks, SamplerScratch, sample};
pub(crate) use queries::{TexelFetch, fetch_texels, query_lod, query_size};
pub(crate) use request::{MAX_BLOCKS, MAX_VECTORS};
pub(crate) use shader::{Detail, ShaderLookup, ShaderTexels, sample_for_shader};
pub use state::{AnisoQuality, Compare, Filter, Reduction, Sampler, Target, Texture, Wrap};
pub(crate) use texels::Texels;
