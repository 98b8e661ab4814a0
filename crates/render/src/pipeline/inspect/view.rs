//! The renderer's present state, and what its framebuffer holds.

use std::sync::Arc;

use bytemuck::{Pod, cast_slice};

use super::scratch::rows;
use crate::pipeline::queue::ShaderVersions;
use crate::pipeline::renderer::Renderer;
use crate::pipeline::state::{Attachment, FragmentState, RasterState, StencilFace, Transform, VertexState};
use crate::sampler::Texture;
use image::{Channels, Class, ClientFormat, ClientType, Layout, Packing, Plane, Rect};
use ir::Stage;

/// Where a draw takes a texture from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureUse {
    FixedUnit(usize),
    SamplerSlot(Stage, usize),
}

/// Sampler slots that have no texture, as bits. The stages of a GLSL program share their slots.
#[derive(Clone, Copy)]
pub struct EmptySlots(u64);

impl EmptySlots {
    pub fn contains(self, source: TextureUse) -> bool {
        matches!(source, TextureUse::SamplerSlot(_, slot) if self.0 >> (slot % u64::BITS as usize) & 1 != 0)
    }
}

/// One pixel of the framebuffer's first layer. Its samples' colours are averaged, and the first gives the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stored {
    /// Of the first colour buffer.
    pub color: Option<[f64; 4]>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

impl Renderer {
    pub fn raster_state(&self) -> &RasterState {
        self.queue().raster.current()
    }

    pub fn vertex_state(&self) -> &VertexState {
        self.queue().vertex.current()
    }

    pub fn fragment_state(&self) -> &FragmentState {
        self.queue().fragment.current()
    }

    pub fn transform(&self) -> &Transform {
        &self.queue().matrices.current().transform
    }

    pub fn counts_samples(&self) -> bool {
        self.queue().counter.current().is_some()
    }

    pub fn has_shader(&self, stage: Stage) -> bool {
        self.shader(stage).current().is_some()
    }

    pub(super) fn shader(&self, stage: Stage) -> &ShaderVersions {
        match stage {
            Stage::Vertex => &self.queue().vertex_shader,
            Stage::Geometry => &self.queue().geometry_shader,
            Stage::Fragment => &self.queue().fragment_shader,
        }
    }

    /// All pixels of the framebuffer.
    pub fn extent(&self) -> Rect {
        Rect::new(0, 0, self.framebuffer().width as i32, self.framebuffer().height as i32)
    }

    /// `None` if there is no complete one.
    pub fn texture(&self, source: TextureUse) -> Option<&Texture> {
        match source {
            TextureUse::FixedUnit(unit) => self.queue().unit_textures[unit].as_deref(),
            TextureUse::SamplerSlot(stage, slot) => self.shader(stage).textures().get(slot)?.as_deref(),
        }
    }

    /// Whether a shader has a lookup of a slot without a texture.
    pub fn has_empty_slot(&self) -> bool {
        [Stage::Vertex, Stage::Geometry, Stage::Fragment].into_iter().any(|stage| {
            let is_empty = |slot| self.texture(TextureUse::SamplerSlot(stage, slot)).is_none();
            self.shader(stage).current().is_some_and(|(shader, _)| shader.samplers().any(is_empty))
        })
    }

    /// Those that lookups have read since this was last asked.
    pub fn take_empty_slots_read(&mut self) -> EmptySlots {
        EmptySlots(std::mem::take(self.queue_mut().empty_slots_read.get_mut()))
    }

    /// The colour buffers for which fragments have a colour, each with its number as a draw buffer.
    pub fn colored_buffers(&self) -> impl Iterator<Item = (&Attachment, u8)> {
        let framebuffer = self.framebuffer();
        let shader = self.shader(Stage::Fragment).current();
        let buffers = framebuffer.colors.iter().zip(framebuffer.outputs);
        buffers
            .filter_map(|(color, output)| Some((color.as_ref()?, output)))
            .filter(move |&(_, output)| shader.is_none_or(|(_, interface)| interface.color_for(output).is_some()))
    }

    /// Those of them that are not wholly masked.
    pub fn written_buffers(&self) -> impl Iterator<Item = (&Attachment, u8)> {
        let masks = &self.fragment_state().color_masks;
        self.colored_buffers().filter(|&(_, output)| masks[usize::from(output)] != [false; 4])
    }

    /// The depth and stencil buffers that fragments may change.
    pub fn written_depth_and_stencil(&self) -> impl Iterator<Item = (&Attachment, Plane)> {
        let state = self.fragment_state();
        let depth = self.framebuffer().depth.as_ref().filter(|_| state.depth.is_some_and(|test| test.write));
        let writes_stencil = state.stencil.iter().flatten().any(StencilFace::writes);
        let stencil = self.framebuffer().stencil.as_ref().filter(|_| writes_stencil);
        depth.map(|depth| (depth, Plane::Depth)).into_iter().chain(stencil.map(|stencil| (stencil, Plane::Stencil)))
    }

    /// Whether a draw may write to a level that a texture's lookups may read.
    pub fn draws_to(&self, texture: &Texture) -> bool {
        let colors = self.written_buffers().map(|(color, _)| (color, Plane::Color));
        let written = colors.chain(self.written_depth_and_stencil()).filter(|&(_, plane)| plane == texture.plane);
        let mut images = written.flat_map(|(attachment, _)| attachment.images());
        images.any(|written| texture.images.iter().any(|read| Arc::ptr_eq(read, written)))
    }

    /// Runs all that is queued, and reads a pixel that is within the framebuffer.
    pub fn stored(&mut self, pixel: [usize; 2]) -> Stored {
        self.flush_early();
        let framebuffer = self.framebuffer();
        let depth = framebuffer.depth.as_ref();
        let stencil = framebuffer.stencil.as_ref();
        Stored {
            color: framebuffer.colors.iter().flatten().next().map(|color| self.read_color(color, pixel)),
            depth: depth.map(|depth| self.read(depth, pixel, ClientFormat::Depth, ClientType::F32)),
            stencil: stencil.map(|stencil| self.read(stencil, pixel, ClientFormat::StencilIndex, ClientType::U8)),
        }
    }

    fn read_color(&self, from: &Attachment, pixel: [usize; 2]) -> [f64; 4] {
        let class = from.image.format.class();
        let ty = match class {
            Class::Int => ClientType::I32,
            Class::Uint => ClientType::U32,
            Class::Unorm | Class::Snorm | Class::Float => ClientType::F32,
        };
        numbers(self.read(from, pixel, ClientFormat::Rgba, ty), class)
    }

    fn read<T: Pod>(&self, from: &Attachment, pixel: [usize; 2], format: ClientFormat, ty: ClientType) -> T {
        let mut value = T::zeroed();
        let layout = Layout::rows(format, ty, 1, 1, size_of::<T>()).expect("one pixel is not too large");
        image::pack(self.workers(), from.at(pixel), &Packing::RAW, &layout, bytemuck::bytes_of_mut(&mut value));
        value
    }

    /// Runs all that is queued, and returns a hash of an area of the colour buffers.
    pub fn fingerprint(&mut self, area: Rect, with_alpha: bool) -> u64 {
        const FNV_PRIME: u64 = 0x100_0000_01B3;
        self.flush_early();
        let framebuffer = self.framebuffer();
        let mut hash = 0_u64;
        for color in framebuffer.colors.iter().flatten() {
            let format = color.image.format;
            let [red_bits, .., alpha_bits] = format.encoding.bits();
            let has_separate_alpha =
                matches!(format.channels, Channels::Rgb | Channels::Rgba) && red_bits == alpha_bits;
            let skips_alpha = has_separate_alpha && (!with_alpha || format.channels == Channels::Rgb);
            let cell = format.cell_bytes();
            let compared = if skips_alpha && red_bits % 8 == 0 { cell / 4 * 3 } else { cell };
            for layer in 0..framebuffer.layers.unwrap_or(1) {
                let color = if framebuffer.layers.is_some() { color.layer(layer) } else { color.clone() };
                let pixels = color.image.read();
                let bytes: &[u8] = cast_slice(&pixels.words);
                for row in rows(&color.image, color.layer, area) {
                    for &byte in bytes[row.start * cell..row.end * cell].chunks(cell).flat_map(|one| &one[..compared]) {
                        hash = (hash.rotate_left(5) ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
                    }
                }
            }
        }
        hash
    }
}

/// The components of a colour, from their floats or integers.
pub fn numbers(words: [u32; 4], class: Class) -> [f64; 4] {
    words.map(|word| match class {
        Class::Int => word.cast_signed().into(),
        Class::Uint => word.into(),
        Class::Unorm | Class::Snorm | Class::Float => f32::from_bits(word).into(),
    })
}
