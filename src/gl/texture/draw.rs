//! Drawing the textures' crop rectangles to a rectangle of the window (OES_draw_texture).
//!
//! That is a quad for which the vertex stage changes nothing. The stage's state is the same for every rectangle, so
//! that a run of sprites shares its batches.

use arrayvec::ArrayVec;
use glam::{DVec2, Mat3, Mat4};

use super::parameters::unit_interval;
use crate::gl::prelude::{Context, Dirty, Result, ensure};
use crate::gl::vertex::{Interleaving, Vector, padded};
use render::pipeline::{
    MAX_SIZE, Polygons, RasterState, TEXTURE_UNITS, TexCoords, Topology, Transform, VertexState, attribute,
};

/// The groups of pipeline state in which a rectangle has its own values.
const REPLACED: Dirty = Dirty::FIXED_VERTICES.union(Dirty::VERTEX).union(Dirty::RASTER);

/// A unit's crop rectangle, in texture coordinates.
struct Crop {
    unit: usize,
    corner: DVec2,
    size: DVec2,
}

impl Context {
    #[gl("DrawTex{s,i,x,f}[v]OES", unlisted)]
    pub(crate) fn draw_tex(&mut self, rectangle: [f64; 5]) -> Result {
        let [x, y, z, width, height] = rectangle;
        ensure!(width > 0.0 && height > 0.0, INVALID_VALUE, "the size is {width} by {height}, but must be above 0");
        self.prepare_window_coordinates()?;

        let corner = DVec2::new(x, y);
        let size = DVec2::new(width, height);
        let largest = DVec2::splat(MAX_SIZE as f64);
        let low = corner.max(DVec2::ZERO);
        let high = (corner + size).min(largest);
        if !(corner.is_finite() && low.cmplt(high).all()) {
            return Ok(());
        }
        let [near, far] = self.depth_range();
        let depth = if z >= 1.0 { far } else { near + unit_interval(z as f32) * (far - near) };
        let crops: ArrayVec<Crop, TEXTURE_UNITS> = (0..TEXTURE_UNITS).filter_map(|unit| self.crop(unit)).collect();
        let mut vertices = ArrayVec::<Vector, { 4 * (1 + TEXTURE_UNITS) }>::new();
        for point in [low, DVec2::new(high.x, low.y), high, DVec2::new(low.x, high.y)] {
            let position = (2.0 * point / largest - 1.0).as_vec2();
            vertices.push(padded([position.x, position.y, depth]));
            let fraction = (point - corner) / size;
            vertices.extend(crops.iter().map(|crop| padded((crop.corner + fraction * crop.size).as_vec2().to_array())));
        }
        let interleaving = Interleaving::with(crops.iter().map(|crop| attribute::TEX_COORD + crop.unit));
        self.output().submit_interleaved(Topology::TriangleFan, &interleaving, &vertices)
    }

    /// `None` for a unit without a texture.
    fn crop(&self, unit: usize) -> Option<Crop> {
        let description = self.textures.bound(unit, self.enabled_target(unit)?).lock();
        let [width, height, _] = description.level(0, 0)?.shape.size;
        let texels = DVec2::new(width as f64, height as f64);
        let [u, v, crop_width, crop_height] = description.parameters.crop.map(f64::from);
        Some(Crop { unit, corner: DVec2::new(u, v) / texels, size: DVec2::new(crop_width, crop_height) / texels })
    }

    /// Readies a draw whose x and y span the largest framebuffer, and whose z is the depth itself.
    fn prepare_window_coordinates(&mut self) -> Result {
        self.dirty.remove(REPLACED);
        let prepared = self.prepare_draw();
        self.dirty |= REPLACED;
        prepared?;
        let vertex = VertexState {
            clamp_color: self.clamps(self.lighting.clamp),
            // The current fog coordinate is always 0, as the distance must be.
            fog_coordinate: true,
            viewport: [0, 0, MAX_SIZE as i32, MAX_SIZE as i32],
            depth_zero_to_one: true,
            ..VertexState::default()
        };
        let raster = RasterState { polygons: Polygons::default(), ..self.raster_state() };
        self.renderer.set_vertex(&vertex);
        self.renderer.set_raster(&raster);
        self.renderer.set_lighting(None);
        self.renderer.set_transform(&Transform {
            modelview: Mat4::IDENTITY,
            projection: Mat4::IDENTITY,
            normal: Mat3::IDENTITY,
        });
        for unit in 0..self.limits.texture_units {
            self.renderer.set_tex_coords(unit, &TexCoords::default());
        }
        Ok(())
    }
}
