//! Draws one tile: rasterizes its primitives into batches of blocks, and passes each batch through the stages.
//!
//! A stage is a tight loop over the batch, so the choice of stages is paid once for some 1,000 fragments, and no
//! combination of state needs code of its own. A batch spans primitives and draws for as long as their fragments are
//! treated alike, which keeps it full on small triangles. Blocks stay in order, so they may overlap.
//!
//! `painter` fills the `batch`, `plan` says which stages it needs, and `stages` runs them. Start reading there.
//! Fragments get their colours from `color`, which is fixed-function, or from `shader`. Opaque ones are kept in
//! `waiting` first, so that only those that stay in sight are coloured.

mod alpha;
mod batch;
mod clear;
mod color;
mod combine;
mod depth_stencil;
mod flat;
mod fog;
mod interpolate;
mod masks;
mod merge_bytes;
mod merge_floats;
mod painter;
mod pixel_rect;
mod plan;
mod primitives;
mod scene;
mod scratch;
mod shader;
mod stages;
mod testers;
mod varyings;
mod waiting;

pub use self::painter::draw_tile;
pub use self::scene::Scene;
pub use self::scratch::TileScratch;
