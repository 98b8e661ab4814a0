//! Reading an image array back: its properties (6.1.3) and its texels (6.1.4).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::TextureObject;
use super::level::Shape;
use super::target::{ImageTarget, dimensions};
use crate::gl::buffer::Buffer;
use crate::gl::format::Size;
use crate::gl::prelude::{
    ClientPtr, Context, Error, Feature, GLenum, GLint, Name, Result, TextureRef, Value, ensure, error, gl,
};
use image::{Channels, ClientFormat, Encoding};
use render::sampler::Target;

/// Each component, with the names that ask for its resolution and its type.
const COMPONENTS: [(Size, GLenum, Option<GLenum>); 8] = [
    (Size::Red, gl::TEXTURE_RED_SIZE, Some(gl::TEXTURE_RED_TYPE)),
    (Size::Green, gl::TEXTURE_GREEN_SIZE, Some(gl::TEXTURE_GREEN_TYPE)),
    (Size::Blue, gl::TEXTURE_BLUE_SIZE, Some(gl::TEXTURE_BLUE_TYPE)),
    (Size::Alpha, gl::TEXTURE_ALPHA_SIZE, Some(gl::TEXTURE_ALPHA_TYPE)),
    (Size::Luminance, gl::TEXTURE_LUMINANCE_SIZE, Some(gl::TEXTURE_LUMINANCE_TYPE_ARB)),
    (Size::Intensity, gl::TEXTURE_INTENSITY_SIZE, Some(gl::TEXTURE_INTENSITY_TYPE_ARB)),
    (Size::Depth, gl::TEXTURE_DEPTH_SIZE, Some(gl::TEXTURE_DEPTH_TYPE)),
    (Size::Stencil, gl::TEXTURE_STENCIL_SIZE, None),
];

/// An array that is not defined answers with the initial values of 3.8.11.
fn property(shape: Option<Shape>, pname: GLenum) -> Result<Value> {
    let number = |of: fn(Shape) -> usize| Value::int(shape.map_or(0, of));
    for (component, resolution, kind) in COMPONENTS {
        if pname == resolution {
            return Ok(Value::int(shape.map_or(0, |shape| shape.format.bits(component))));
        } else if Some(pname) == kind {
            return Ok(Value::token(shape.map_or(gl::NONE, |shape| shape.format.component_type(component))));
        }
    }
    let compressed_len = shape.as_ref().and_then(Shape::compressed_len);
    Ok(match pname {
        gl::TEXTURE_WIDTH => number(|shape| shape.size[0]),
        gl::TEXTURE_HEIGHT => number(|shape| shape.size[1]),
        gl::TEXTURE_DEPTH => number(|shape| shape.size[2]),
        gl::TEXTURE_BORDER => number(|shape| shape.border[0]),
        gl::TEXTURE_INTERNAL_FORMAT => Value::token(shape.map_or(1, |shape| shape.format.reported())),
        gl::TEXTURE_SHARED_SIZE => {
            number(|shape| if shape.format.format.encoding == Encoding::SharedExponent { 5 } else { 0 })
        }
        gl::TEXTURE_SAMPLES => number(|shape| if shape.samples() > 1 { shape.samples() } else { 0 }),
        gl::TEXTURE_FIXED_SAMPLE_LOCATIONS => Value::boolean(shape.is_none_or(|shape| shape.fixed_sample_locations)),
        gl::TEXTURE_COMPRESSED => Value::boolean(compressed_len.is_some()),
        gl::TEXTURE_COMPRESSED_IMAGE_SIZE => {
            Value::int(compressed_len.ok_or_else(|| error!(INVALID_OPERATION, "the image is not compressed"))?)
        }
        _ => return Err(Error::bad_enum("pname", pname)),
    })
}

impl Context {
    #[gl("GetTexLevelParameter{i,f}v", "Get{Texture,MultiTex}LevelParameter{i,f}vEXT")]
    pub(crate) fn get_tex_level_parameter(
        &mut self,
        texture: TextureRef,
        level: GLint,
        pname: GLenum,
    ) -> Result<Value> {
        let slot = self.slot(texture, ImageTarget::parse_any(texture.target())?, level)?;
        let shape = if slot.proxy {
            ensure!(pname != gl::TEXTURE_COMPRESSED_IMAGE_SIZE, INVALID_OPERATION, "a proxy has no compressed image");
            self.textures.proxies.get(&(slot.object.target as usize, slot.level)).copied()
        } else {
            self.level_shape(&slot.object, slot.face, slot.level)
        };
        match pname {
            gl::TEXTURE_BUFFER_DATA_STORE_BINDING => Ok(Buffer::name_of(slot.object.lock().source.buffer.as_ref())),
            gl::TEXTURE_INTERNAL_FORMAT if shape.is_none() && self.is_core() => Ok(Value::token(gl::RGBA)),
            _ => property(shape, pname),
        }
    }

    /// The shape of an array, if it is defined. That of a buffer texture follows its buffer.
    pub(super) fn level_shape(&self, object: &TextureObject, face: usize, level: usize) -> Option<Shape> {
        if object.target != Target::Buffer {
            return object.level(face, level).map(|array| array.shape);
        }
        let source = object.lock().source.clone();
        Some(self.buffer_shape(source.format, source.buffer.map_or(0, |buffer| buffer.size())))
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("GetTexImage", "Get{Texture,MultiTex}ImageEXT")]
    pub(crate) unsafe fn get_tex_image(
        &mut self,
        texture: TextureRef,
        level: GLint,
        format: GLenum,
        kind: GLenum,
        pixels: ClientPtr,
    ) -> Result {
        let slot = self.slot(texture, ImageTarget::parse(texture.target())?.not_proxy()?, level)?;
        let indexes =
            format == gl::COLOR_INDEX || (format == gl::STENCIL_INDEX && !self.has(Feature::ARB_texture_stencil8));
        ensure!(!indexes, INVALID_ENUM, "format is {}, which no texture holds", Name(format));
        let client = self.client_pixels(format, kind)?;
        let Some(array) = slot.object.level(slot.face, slot.level) else { return Ok(()) };
        let channels = array.shape.channels();
        let held = match client.format {
            ClientFormat::Depth => channels.has_depth(),
            ClientFormat::StencilIndex => channels.has_stencil(),
            ClientFormat::DepthStencil => channels == Channels::DepthStencil,
            _ => channels.has_color(),
        };
        ensure!(held, INVALID_OPERATION, "format is {}, but the image is {}", Name(format), Name(array.shape.token()));
        client.check_integers(array.image.format, "the texture")?;
        self.note_read(None, channels.has_color());
        let (texels, [width, height, depth]) = (array.image.at([0; 3]), array.shape.size);
        match dimensions(slot.object.target) {
            // SAFETY: the caller's promise.
            3 => unsafe { self.pack_image(texels, client, [width, height, depth], pixels) },
            // SAFETY: the caller's promise.
            _ => unsafe { self.pack_image(texels, client, [width, height], pixels) },
        }?;
        // A program may fetch what it has drawn to a framebuffer object in this way too.
        if texels.image.layers == 1 {
            for &plane in client.format.planes() {
                self.observe_readback(gl::Region { plane, place: texels, size: [width, height] });
            }
        }
        Ok(())
    }
}
