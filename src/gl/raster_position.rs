//! The current raster position (2.13).

use super::fragment::saturate;
use super::prelude::{Context, GLenum, Result, Value, gl};
use super::vertex::padded;
use render::pipeline::{Captured, TEXTURE_UNITS, WindowVertex, attribute};

#[derive(Clone, Copy)]
pub(crate) struct RasterPosition {
    pub(crate) valid: bool,
    pub(crate) vertex: WindowVertex,
}

impl Default for RasterPosition {
    fn default() -> Self {
        let origin = padded([]);
        let tex_coords = [origin; TEXTURE_UNITS];
        let vertex = WindowVertex { position: origin, color: [1.0; 4], secondary_color: origin, fog: 0.0, tex_coords };
        Self { valid: true, vertex }
    }
}

impl Context {
    #[gl("RasterPos{2,3,4}{s,i,f,d}[v]")]
    pub(crate) fn raster_pos<const N: usize>(&mut self, position: [f32; N]) -> Result {
        self.prepare_vertices()?;
        self.check_assembly_programs()?;
        let mut attributes = self.current;
        attributes[attribute::POSITION] = padded(position);
        let vertex = self.renderer.raster_position(&attributes);
        self.move_raster_position(vertex);
        Ok(())
    }

    #[gl("WindowPos{2,3}{s,i,f,d}[v]")]
    pub(crate) fn window_pos<const N: usize>(&mut self, position: [f32; N]) {
        let ([x, y, z, w], [near, far]) = (padded(position), self.depth_range());
        let depth = match z {
            1.0.. => far,
            0.0.. => near + z * (far - near),
            _ => near,
        };
        let clamps = self.clamps(self.lighting.clamp);
        let color =
            |attribute: usize| self.current[attribute].map(|c| if clamps { saturate(c.into()) as f32 } else { c });
        self.move_raster_position(Some(WindowVertex {
            position: [x, y, depth, w],
            color: color(attribute::COLOR),
            secondary_color: color(attribute::SECONDARY_COLOR),
            fog: if self.fog.uses_coordinate() { self.current[attribute::FOG_COORD][0] } else { 0.0 },
            tex_coords: std::array::from_fn(|unit| self.current[attribute::TEX_COORD + unit]),
        }));
    }

    /// `None` is a position that was clipped.
    fn move_raster_position(&mut self, vertex: Option<WindowVertex>) {
        self.raster_position.valid = vertex.is_some();
        if let Some(vertex) = vertex {
            self.raster_position.vertex = vertex;
            if self.is_selecting() {
                self.capture.primitive(Captured::Point(&vertex));
            }
        }
    }

    #[gl(get)]
    pub(crate) fn raster_position_rows(&self, pname: GLenum) -> Option<Value> {
        let RasterPosition { valid, vertex } = &self.raster_position;
        Some(match pname {
            gl::CURRENT_RASTER_POSITION => Value::floats(&vertex.position),
            gl::CURRENT_RASTER_POSITION_VALID => Value::boolean(*valid),
            gl::CURRENT_RASTER_DISTANCE => Value::float(vertex.fog),
            gl::CURRENT_RASTER_COLOR => Value::normalized(&vertex.color),
            gl::CURRENT_RASTER_SECONDARY_COLOR => Value::normalized(&vertex.secondary_color),
            gl::CURRENT_RASTER_INDEX => Value::float(1.0),
            gl::CURRENT_RASTER_TEXTURE_COORDS => Value::floats(&vertex.tex_coords[self.active_texture]),
            _ => return None,
        })
    }
}
