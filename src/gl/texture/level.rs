//! One image array of a texture (3.8.1): its shape, what shapes are allowed, and its storage.

use std::array::from_fn;
use std::sync::Arc;

use super::target::{Slot, dimensions, has_mipmaps, is_multisample, layer_axis};
use crate::gl::format::InternalFormat;
use crate::gl::prelude::{Context, Dirty, Feature, GLenum, GLint, GLsizei, Name, Result, ensure, gl};
use image::{Channels, Image};
use render::pipeline::MAX_SIZE;
use render::sampler::Target;

/// The most bytes in one array: those of the largest 2D array of RGBA8, about 1 GiB. Programs probe with proxies for
/// the largest volume that they can have, and then fill it.
const MAX_BYTES: usize = 4 * (MAX_SIZE + 2) * (MAX_SIZE + 2);

/// From this many texels on, the page faults of new storage cost more than finishing the draws that use the old.
const WORTH_A_FLUSH: usize = 256 * 256;

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub target: Target,
    pub format: &'static InternalFormat,
    /// As the program counts it: with the border, and 1 along an axis that the target lacks.
    pub size: [usize; 3],
    /// The border's width along each axis.
    pub border: [usize; 3],
    /// As the program asked, and true unless the array is multisampled. The locations are fixed in any case.
    pub fixed_sample_locations: bool,
}

impl Shape {
    pub fn channels(&self) -> Channels {
        self.format.format.channels
    }

    /// The internal format, under one name for all that are equivalent.
    pub(super) fn token(&self) -> GLenum {
        let counted = self.format.token <= 4;
        if counted || self.format.generic_compressed { self.format.uncompressed().token } else { self.format.token }
    }

    pub(super) fn has_border(&self) -> bool {
        self.border[0] > 0
    }

    pub(super) fn inner_size(&self) -> [usize; 3] {
        from_fn(|axis| self.size[axis].saturating_sub(2 * self.border[axis]))
    }

    pub(super) fn has_power_of_two_sides(&self) -> bool {
        self.size.iter().all(|side| side.is_power_of_two())
    }

    /// Whether this is the null texture.
    pub(super) fn is_empty(&self) -> bool {
        self.inner_size().contains(&0)
    }

    /// This shape and those of the levels after it (3.8.8).
    pub(super) fn mipmaps(self) -> impl Iterator<Item = Shape> {
        std::iter::successors(Some(self), |shape| {
            let inner = shape.inner_size();
            let shrinks = |axis: usize| inner[axis] > 1 && layer_axis(shape.target) != Some(axis);
            let size =
                from_fn(|axis| if shrinks(axis) { inner[axis] / 2 + 2 * shape.border[axis] } else { shape.size[axis] });
            (has_mipmaps(shape.target) && (0..3).any(shrinks)).then_some(Shape { size, ..*shape })
        })
    }

    /// The size of the array's blocks, if it is compressed.
    pub(super) fn compressed_len(&self) -> Option<usize> {
        self.format.compression.map(|compression| compression.byte_len(self.size))
    }

    pub(super) fn texels(&self) -> usize {
        self.size.iter().product()
    }

    pub(super) fn samples(&self) -> usize {
        if is_multisample(self.target) { Image::SAMPLES } else { 1 }
    }

    fn same_storage(&self, other: &Shape) -> bool {
        self.size == other.size
            && self.format.format == other.format.format
            && self.format.compression == other.format.compression
    }
}

#[derive(Clone)]
pub(crate) struct ImageArray {
    pub shape: Shape,
    /// The texels, and the blocks of a compressed array.
    pub image: Arc<Image>,
    /// Whether an EGL image was made of it. That keeps the storage when the level is defined anew (3.9.1 of EGL 1.5).
    pub(super) is_exported: bool,
}

impl ImageArray {
    /// An array of zeros.
    pub(super) fn new(shape: Shape) -> Result<Self> {
        let [width, height, depth] = shape.size;
        let size = if shape.target == Target::D1Array { [width, 1, height] } else { [width, height, depth] };
        let format = shape.format.format;
        let image = match shape.format.compression {
            Some(compression) => Image::compressed(format, compression, size)?,
            None => Image::with_samples(format, size, is_multisample(shape.target))?,
        };
        Ok(Self { shape, image: gl::try_arc(image)?, is_exported: false })
    }

    /// Makes a compressed array's blocks follow texels that were written to a box.
    pub(super) fn compress(&self, context: &Context, origin: [usize; 3], size: [usize; 3]) {
        image::compress(context.workers(), self.image.at(origin), size);
    }
}

/// A size as the program gave it, with 1 along the axes that it did not give.
pub(super) fn extent<const N: usize>(size: [GLsizei; N]) -> Result<[usize; 3]> {
    for (name, length) in ["width", "height", "depth"].iter().zip(size) {
        ensure!(length >= 0, INVALID_VALUE, "{name} is {length}, but must not be negative");
    }
    Ok(from_fn(|axis| size.get(axis).map_or(1, |&length| length as usize)))
}

impl Context {
    /// The shape that a command asks for. What is wrong here is an error for a proxy too.
    pub(super) fn shape<const N: usize>(
        &self,
        target: Target,
        format: &'static InternalFormat,
        size: [GLsizei; N],
        border: GLint,
    ) -> Result<Shape> {
        let widest = GLint::from(has_mipmaps(target) && self.is_compatibility());
        ensure!((0..=widest).contains(&border), INVALID_VALUE, "border is {border}, but must be 0 to {widest}");
        let size = extent(size)?;
        let [width, height, _] = size;
        let square = target != Target::Cube || width == height;
        ensure!(square, INVALID_VALUE, "the size is {width}x{height}, but a cube map's faces must be square");
        // OpenGL 1.5 has no depth cube maps either, but programs take them for granted, as later versions do.
        let holds = target != Target::D3 || format.format.channels.has_color();
        ensure!(holds, INVALID_OPERATION, "a 3D texture cannot hold {}", Name(format.token));
        let lacks_depth_cubes = self.is_es() && !self.has(Feature::ES_3);
        let holds = target != Target::Cube || !lacks_depth_cubes || format.format.channels.has_color();
        ensure!(holds, INVALID_OPERATION, "a cube map cannot hold depths before OpenGL ES 3.0");
        Ok(Shape {
            target,
            format,
            size,
            border: from_fn(|axis| if axis < N && layer_axis(target) != Some(axis) { border as usize } else { 0 }),
            fixed_sample_locations: true,
        })
    }

    /// Whether the implementation can hold such an array, which is what a proxy asks.
    pub(super) fn check_supported(&self, level: usize, shape: &Shape) -> Result {
        let target = shape.target;
        let limits = self.size_limits(target, level);
        let any_size = target == Target::Rectangle
            || self.has(Feature::VERSION_2_0 | Feature::ARB_texture_non_power_of_two)
            || self.has(Feature::ES_3 | Feature::OES_texture_npot)
            || (self.has(Feature::ES_2) && level == 0);
        for axis in (0..dimensions(target)).filter(|&axis| shape.size[axis] > 0) {
            let name = ["width", "height", "depth"][axis];
            let length = shape.size[axis];
            let least = 2 * shape.border[axis];
            let most = limits[axis] + least;
            let fits = (least..=most).contains(&length);
            ensure!(fits, INVALID_VALUE, "{name} is {length}, but must be {least} to {most} at level {level}");
            let allowed = any_size || (length - least).is_power_of_two();
            ensure!(allowed, INVALID_VALUE, "{name} is {length}, but must be a power of two, plus any border");
        }
        // Stencil alone has no cells, but a byte all the same.
        let bytes = shape.texels() * shape.samples() * shape.format.format.cell_bytes().max(1);
        ensure!(bytes <= MAX_BYTES, OUT_OF_MEMORY, "the image needs {} MiB, but the limit is 1024", bytes >> 20);
        Ok(())
    }

    /// Storage for a slot that is about to be defined anew: what it has, with its texels, if that has the right shape
    /// and can be overwritten cheaply, or else zeros. The flag tells which.
    pub(super) fn storage_for(&mut self, slot: &Slot, shape: Shape) -> Result<(ImageArray, bool)> {
        self.release_textures();
        let mut description = slot.object.lock();
        description.thaw();
        let reusable = description.level(slot.face, slot.level).filter(|old| {
            let is_unused = Arc::strong_count(&old.image) == 1;
            old.shape.same_storage(&shape) && (is_unused || (shape.texels() >= WORTH_A_FLUSH && !old.is_exported))
        });
        let reused = reusable.map(|old| ImageArray { shape, is_exported: false, ..old.clone() });
        drop(description);
        self.renderer.note_released();
        match reused {
            Some(level) => {
                self.renderer.flush_uses(&level.image);
                Ok((level, true))
            }
            None => Ok((ImageArray::new(shape)?, false)),
        }
    }

    /// Tells framebuffers and units that one of their images may have been replaced.
    pub(super) fn texture_images_changed(&mut self) {
        self.texture_changed();
        self.dirty |= Dirty::FRAMEBUFFER;
    }
}
