//! From vertices to pixels.
//!
//! The `renderer` records draws in a `queue`. A `flush` runs them in two parallel phases: `vertex` and `geometry` turn
//! chunks of draws into primitives, binned by rows of tiles; then each `tile` is taken whole by one thread, which passes
//! its primitives in order through `raster` and `fragment`. Neither the chunks nor the tiles depend on the number of
//! threads, so the picture does not.
//!
//! Imports point one way. Each row uses only those above it:
//!
//! | Modules | Their job |
//! | --- | --- |
//! | `state`, `topology`, `input` | What the caller hands over |
//! | `memory`, `block`, `layout`, `interface`, `prepared` | Shared forms of data |
//! | `queue`, `needs`, `hidden`, `pieces`, `tally`, `runner` | Recorded commands, counts of their work, and their shaders |
//! | `vertex`, `raster`, `tile` | Single steps |
//! | `geometry`, `fragment` | The two phases |
//! | `locks`, `recording`, `flush`, `renderer` | Running the queue, and the way in |
//! | `inspect` | Finding out what becomes of a draw, for debugging |
//!
//! Section numbers are those of the OpenGL 1.5 specification, unless a comment names another.

mod block;
mod flush;
mod fragment;
mod geometry;
mod hidden;
mod input;
pub mod inspect;
mod interface;
mod layout;
mod locks;
mod memory;
mod needs;
mod pieces;
mod prepared;
mod queue;
mod raster;
mod recording;
mod renderer;
mod runner;
mod state;
mod tally;
#[cfg(test)]
mod tests;
mod tile;
mod topology;
mod vertex;

pub use geometry::{PolygonRun, RunVertex};
pub use input::{
    Array, Attributes, Captured, CapturedParts, Data, Draw, Indices, PixelKind, PixelRect, Recorded, Scalar, Topology,
    WindowVertex, attribute,
};
pub use raster::sample_position;
pub use renderer::Renderer;
pub use state::{
    Attachment, BlendEquation, BlendFactor, BlendFunction, CLIP_PLANES, Clear, CombineArgument, CombineFunction,
    CombineSource, Combiner, DRAW_BUFFERS, DepthTest, Fog, FogMode, FragmentState, Framebuffer, LIGHTS, Light,
    Lighting, LineStipple, Lines, MAX_SIZE, MAX_WIDTH, Merge, Points, PolygonMode, Polygons, RasterState,
    SUBPIXEL_BITS, SampleCounter, Shader, StencilFace, StencilOp, TEXTURE_UNITS, TexCoords, TexEnv, TexGen,
    TextureUnit, Transform, VertexState,
};
