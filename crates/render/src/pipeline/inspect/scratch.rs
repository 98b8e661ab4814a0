//! The images that trials draw to. They are as large as the framebuffer, but only what is used of them takes memory.

use std::sync::Arc;

use super::Result;
use crate::pipeline::renderer::Renderer;
use crate::pipeline::state::{Attachment, Framebuffer};
use image::{Channels, Encoding, Format, Image, Plane, Rect, Transfer};

#[derive(Default)]
pub struct Scratch {
    color: Option<Arc<Image>>,
    depth_stencil: Option<Arc<Image>>,
}

/// Keeps the image if it suits the framebuffer, and replaces it otherwise.
fn fitting(kept: &mut Option<Arc<Image>>, format: Format, real: &Framebuffer, layers: usize) -> Result<Attachment> {
    let wanted = (format, [real.width, real.height, layers], real.samples());
    let fits = |image: &Arc<Image>| (image.format, [image.width, image.height, image.layers], image.samples) == wanted;
    let image = match kept.take().filter(fits) {
        Some(image) => image,
        None => Arc::new(Image::with_samples(format, wanted.1, real.samples() > 1)?),
    };
    Ok(Attachment::new(kept.insert(image).clone(), 0))
}

impl Scratch {
    /// A framebuffer like the real one, with depth and stencil of any contents and without colour.
    pub fn framebuffer(&mut self, real: &Framebuffer) -> Result<Framebuffer> {
        let encoding = real.depth.as_ref().map_or(Encoding::Float, |depth| depth.image.format.encoding);
        let format = Format::new(Channels::DepthStencil, encoding);
        let both = Some(fitting(&mut self.depth_stencil, format, real, real.layers.unwrap_or(1))?);
        let Framebuffer { width, height, layers, .. } = *real;
        Ok(Framebuffer { depth: both.clone(), stencil: both, width, height, layers, ..Framebuffer::default() })
    }

    /// Gives a framebuffer one layer of four words a sample, which are all `word` within `area`.
    pub fn add_color(
        &mut self,
        framebuffer: &mut Framebuffer,
        encoding: Encoding,
        area: Rect,
        word: u32,
    ) -> Result<()> {
        let color = fitting(&mut self.color, Format::new(Channels::Rgba, encoding), framebuffer, 1)?;
        let mut pixels = color.image.write();
        rows(&color.image, 0, area).for_each(|row| pixels.words[4 * row.start..4 * row.end].fill(word));
        drop(pixels);
        framebuffer.colors[0] = Some(color);
        framebuffer.layers = None;
        Ok(())
    }
}

/// The numbers of the samples of an area of one layer, a row at a time.
pub fn rows(image: &Image, layer: usize, area: Rect) -> impl Iterator<Item = std::ops::Range<usize>> {
    let [x, y] = area.corner();
    let [width, height] = area.size();
    (layer * image.samples..(layer + 1) * image.samples).flat_map(move |plane| {
        (y..y + height).map(move |row| (plane * image.height + row) * image.width + x).map(move |at| at..at + width)
    })
}

/// Copies an area of the depth and stencil that the renderer's tests read, to a framebuffer of the scratch images.
pub fn copy_tested(renderer: &Renderer, scratch: &Framebuffer, area: Rect) -> Result<()> {
    let real = renderer.framebuffer();
    let state = renderer.fragment_state();
    let to = scratch.depth.as_ref().expect("the scratch framebuffer has depth and stencil");
    let depth = state.depth.and(real.depth.as_ref()).map(|from| (Plane::Depth, from));
    let stencil = state.stencil.and(real.stencil.as_ref()).map(|from| (Plane::Stencil, from));
    for (plane, from) in depth.into_iter().chain(stencil) {
        for layer in 0..scratch.layers.unwrap_or(1) {
            let from = if real.layers.is_some() { from.layer(layer) } else { from.clone() };
            let to = to.layer(layer);
            let corner = area.corner();
            image::copy(renderer.workers(), plane, from.at(corner), to.at(corner), area.size(), &Transfer::NONE)?;
        }
    }
    Ok(())
}
