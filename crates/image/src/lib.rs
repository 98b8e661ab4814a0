//! Pixels at rest: formats, storage and conversion.
//!
//! Every operation walks its rows in short spans (`span`). A span is decoded from the program's bytes (`element`) or
//! an image's cells (`cell`), changed by the transfer modes, and encoded again. Between formats of whole bytes all of
//! that is one shuffle, and between those and the packed types one loop (`repack`).

mod accumulate;
mod blit;
mod cell;
mod client;
mod copy;
mod element;
mod layout;
mod mipmap;
mod pack;
mod repack;
mod s3tc;
mod span;
pub mod srgb;
mod storage;
#[cfg(test)]
mod tests;
mod transfer;
mod unpack;
mod words;

pub use accumulate::Accumulator;
pub use blit::{Blit, Stretch, blit};
pub use client::{ClientFormat, ClientType, Packed};
pub use copy::copy;
pub use layout::{Layout, PixelStore};
pub use mipmap::downsample;
pub use pack::{Packing, pack, pack_plane};
pub use s3tc::S3tc;
pub use span::{Place, Plane, Workers};
pub use storage::{Channels, Component, Encoding, Format, Image, OutOfMemory, Pixels, Rect};
pub use transfer::{PixelMap, PixelMaps, Transfer, TransferModes};
pub use unpack::{unpack, unpack_bitmap, unpack_plane};
pub use words::Words;
