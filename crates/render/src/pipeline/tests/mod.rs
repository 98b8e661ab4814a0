mod coverage;
mod memory;

use std::sync::Arc;

use super::{
    Array, Attachment, Attributes, BlendEquation, BlendFactor, BlendFunction, Data, Draw, FragmentState, Framebuffer,
    Indices, Merge, RasterState, Renderer, Scalar, Topology, Transform, VertexState, attribute,
};
use image::{Channels, Encoding, Format, Image};
use simd::Level;

const WIDTH: usize = 150;
const HEIGHT: usize = 70;

/// A framebuffer in which every fragment adds 1 to red.
struct Counter {
    renderer: Renderer,
    image: Arc<Image>,
}

impl Counter {
    fn new(level: Level, multisample: bool) -> Self {
        let format = Format::new(Channels::Rgba, Encoding::Unorm8);
        let image = Arc::new(Image::buffer(format, WIDTH, HEIGHT, multisample).unwrap());
        let mut framebuffer = Framebuffer { width: WIDTH, height: HEIGHT, ..Default::default() };
        framebuffer.colors[0] = Some(Attachment::new(image.clone(), 0));
        let mut renderer = Renderer::new(level, Some(2));
        renderer.set_framebuffer(&framebuffer);
        renderer.set_transform(&Transform::default());
        renderer.set_vertex(&VertexState { viewport: [0, 0, WIDTH as i32, HEIGHT as i32], ..Default::default() });
        renderer.set_raster(&RasterState { multisample, ..Default::default() });
        let add =
            BlendFunction { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::One };
        let merge = Merge::Blend { rgb: add, alpha: add, color: [0.0; 4] };
        renderer.set_fragment(&FragmentState { merge, ..Default::default() });
        Self { renderer, image }
    }

    /// Queues a draw of the first `count` positions in `data`.
    fn queue(&mut self, topology: Topology, count: usize, data: Data) {
        let mut current = Attributes::default();
        current[attribute::COLOR] = [1.0 / 255.0, 0.0, 0.0, 0.0];
        let array = Array {
            attribute: attribute::POSITION,
            data: 0,
            offset: 0,
            stride: size_of::<[f32; 4]>(),
            scalar: Scalar::F32,
            components: 4,
            normalized: false,
            keeps_zero: false,
            integer: false,
            bgra: false,
            divisor: 0,
        };
        let draw = Draw {
            topology,
            count,
            indices: Indices::From(0),
            base_vertex: 0,
            restart: None,
            instances: 1,
            data: &[data],
            arrays: &[array],
            current: &current,
        };
        self.renderer.draw(&draw).unwrap();
    }

    /// The count of each sample, from the draws that have run.
    fn hits(&self) -> Vec<u32> {
        self.image.read().words[..WIDTH * HEIGHT * self.image.samples].to_vec()
    }

    fn draw(&mut self, topology: Topology, positions: &[[f32; 4]]) -> Vec<u32> {
        self.queue(topology, positions.len(), Data::Borrowed(bytemuck::cast_slice(positions)));
        self.renderer.flush();
        self.hits()
    }
}
