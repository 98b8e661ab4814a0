//! Pixels at rest: their formats, their storage, and the conversions of uploads, read-backs, copies, blits, mipmaps
//! and compression. This crate knows nothing of `GLenum`s, contexts or drawing.
//!
//! Start with `format.rs`, which tells of a pixel's *cell* and its *wide form*. Then follow [`unpack`] into an [`Image`].
//! Like every operation it walks its rows in short *spans* (`span.rs`). A span is decoded from the program's bytes
//! (`layout.rs`, `element.rs`) or from an image's cells (`cell.rs`, `wide.rs`), changed by the transfer modes
//! (`transfer.rs`), and encoded again. Where no transfer mode applies, the usual formats take a shorter way
//! (`recode.rs`, `repack.rs`).
//!
//! # Invariants
//!
//! - An image's size and format never change. Its contents change only under its write lock, which counts that, and
//!   every change reaches its log (`changes.rs`).
//! - A large upload may put off making its cells (`deferred.rs`). Only [`Image::sample`] shows that.
//! - A cell holds only values that its [`Encoding`] allows. A component that the format lacks may hold anything.
//! - The caller has validated and clipped: a block lies within its image, and the program's bytes are as long as
//!   [`Layout::byte_len`] says. Anything else panics.
//! - Memory whose size the program chose is allocated fallibly, and gives [`OutOfMemory`].
//! - Results are the same bytes on every SIMD level and with any number of threads.

mod accumulate;
mod blit;
mod bytes;
mod cell;
mod changes;
mod client;
mod compression;
mod copy;
mod deferred;
mod element;
mod format;
mod layout;
mod mipmap;
mod pack;
mod recode;
mod repack;
mod small_float;
mod span;
pub mod srgb;
mod storage;
#[cfg(test)]
mod tests;
mod transfer;
mod unpack;
mod wide;
mod words;

pub use accumulate::Accumulator;
pub use blit::{Blit, Stretch, blit};
pub use bytes::BufferBytes;
pub use changes::{Bookmark, Snapshot};
pub use client::{ClientFormat, ClientType, Packed};
pub use compression::{Compression, compress};
pub use copy::copy;
pub use deferred::{Incomplete, Sampled, upload, upload_blocks};
pub use format::{Channels, Class, Component, Encoding, Format};
pub use layout::{Layout, PixelStore};
pub use mipmap::downsample;
pub use pack::{Packing, pack, pack_area, pack_plane};
pub use span::{Place, Plane, Workers};
pub use storage::{Image, Pixels, Rect};
pub use transfer::{PixelMap, PixelMaps, Transfer, TransferModes};
pub use unpack::{unpack, unpack_bitmap};
pub use words::{Bytes, OutOfMemory, Words};
