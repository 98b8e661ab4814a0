//! Works out what a command needs from the current state: which shaders run, and what a vertex must carry from one stage
//! to the other.

use super::input::CapturedParts;
use super::interface::Interface;
use super::layout::Parts;
use super::queue::{Needs, Queue};
use super::state::{Attachment, Framebuffer, Lighting, Merge};

/// What gives a command its vertices.
#[derive(Clone, Copy)]
pub enum VertexSource<'a> {
    Fixed(Option<&'a Lighting>),
    Shader(&'a Interface),
    /// A geometry shader, after a vertex shader.
    Geometry(&'a Interface),
    RasterPosition,
}

impl<'a> VertexSource<'a> {
    /// The last stage that makes the vertices of a draw.
    #[inline]
    pub fn of_draw(queue: &'a Queue, lighting: Option<&'a Lighting>) -> Self {
        match (Self::of_vertex(queue, lighting), queue.geometry_shader.current()) {
            (Self::Shader(_), Some((_, interface))) => Self::Geometry(interface),
            (source, _) => source,
        }
    }

    /// The stage that shades single vertices.
    #[inline]
    pub fn of_vertex(queue: &'a Queue, lighting: Option<&'a Lighting>) -> Self {
        queue.vertex_shader.current().map_or(Self::Fixed(lighting), |(_, interface)| Self::Shader(interface))
    }

    /// The shaders that run before the primitives are clipped.
    #[inline]
    fn needs(self, queue: &Queue) -> Needs {
        let (Self::Shader(interface) | Self::Geometry(interface)) = self else { return Needs::default() };
        // Where the shader writes clip distances, they take the place of the enabled planes' equations.
        let clips = interface.parts.clip_groups > 0 && queue.vertex.current().clip_planes.iter().any(Option::is_some);
        let parts = Parts { clip_groups: if clips { interface.parts.clip_groups } else { 0 }, ..Parts::default() };
        Needs { parts, vertex_shader: true, geometry_shader: matches!(self, Self::Geometry(_)), ..Needs::default() }
    }

    #[inline]
    fn is_two_sided(self, queue: &Queue) -> bool {
        match self {
            Self::Fixed(lighting) => lighting.is_some_and(|lighting| lighting.two_sided),
            Self::Shader(interface) | Self::Geometry(interface) => {
                interface.parts.two_sided && queue.vertex.current().shader_two_sided
            }
            Self::RasterPosition => false,
        }
    }

    /// Whether the secondary colour can be other than black.
    #[inline]
    fn has_secondary(self) -> bool {
        match self {
            Self::Fixed(lighting) => lighting.is_none_or(|lighting| lighting.separate_specular),
            Self::Shader(interface) | Self::Geometry(interface) => interface.parts.secondary,
            Self::RasterPosition => true,
        }
    }

    /// Whether each vertex has a point size of its own.
    #[inline]
    fn has_point_sizes(self, queue: &Queue) -> bool {
        let points = &queue.raster.current().points;
        match self {
            Self::Fixed(_) => points.is_attenuated() || points.size_from_array,
            Self::Shader(interface) | Self::Geometry(interface) => {
                interface.writes_point_size && points.size_from_shader
            }
            Self::RasterPosition => false,
        }
    }
}

/// For drawing. Where colour has no effect, as in a shadow map, fragments need only the position.
#[inline]
pub fn for_drawing(queue: &Queue, framebuffer: &Framebuffer, vertices: VertexSource) -> Needs {
    let state = queue.fragment.current();
    let writes_color = framebuffer.has_unmasked_color(&state.color_masks);
    let color_matters = writes_color || state.alpha_test.is_some() || state.alpha_to_coverage;
    let mut needs = vertices.needs(queue);
    let clip_groups = needs.parts.clip_groups;
    match queue.fragment_shader.current() {
        Some((executable, interface)) if color_matters || executable.discards() || interface.writes_depth => {
            needs.fragment_shader = true;
            needs.parts = interface.parts;
        }
        None if color_matters => {
            let textures = queue.unit_textures.iter().enumerate();
            needs.textured_units =
                textures.fold(0, |units, (unit, texture)| units | u8::from(texture.is_some()) << unit);
            needs.parts = Parts {
                color: true,
                secondary: writes_color && state.color_sum && vertices.has_secondary(),
                fog_and_size: writes_color && state.fog.is_some(),
                units: needs.textured_units,
                ..Parts::default()
            };
        }
        _ => {}
    }
    needs.parts.clip_groups = needs.parts.clip_groups.max(clip_groups);
    needs.parts.ids |=
        framebuffer.layers.is_some() && matches!(vertices, VertexSource::Geometry(interface) if interface.writes_layer);
    needs.parts.two_sided = vertices.is_two_sided(queue);
    needs.parts.fog_and_size |= vertices.has_point_sizes(queue);
    needs
}

/// The framebuffer's only colour buffer, if it holds bytes and fragments go there as they are, with no other effect.
pub fn plain_color_target<'a>(queue: &Queue, framebuffer: &'a Framebuffer) -> Option<&'a Attachment> {
    let mut buffers = framebuffer
        .colors
        .iter()
        .zip(framebuffer.outputs)
        .filter_map(|(color, output)| color.as_ref().zip(Some(output)));
    let (Some((target, output)), None) = (buffers.next(), buffers.next()) else { return None };
    let state = queue.fragment.current();
    let is_coloured = queue.fragment_shader.current().is_some()
        || queue.unit_textures.iter().any(Option::is_some)
        || state.color_sum
        || state.fog.is_some();
    let is_tested = state.alpha_test.is_some()
        || (state.stencil.is_some() && framebuffer.stencil.is_some())
        || (state.depth.is_some() && framebuffer.depth.is_some())
        || queue.raster.current().discard;
    let is_counted = queue.counter.current().is_some() || queue.counts_fragments;
    let replaces = state.merge_for(output) == Merge::Replace && state.color_masks[usize::from(output)] == [true; 4];
    let holds_bytes = target.image.format.words() == 1 && target.image.samples == 1 && !framebuffer.encodes_srgb;
    (replaces && holds_bytes && !is_coloured && !is_tested && !is_counted).then_some(target)
}

/// For feedback, selection and the raster position.
pub fn for_capture(queue: &Queue, vertices: VertexSource, captured: CapturedParts) -> Needs {
    let needs = vertices.needs(queue);
    let parts = match captured {
        CapturedParts::All => Parts::FIXED_FUNCTION,
        _ => Parts {
            color: captured >= CapturedParts::Color,
            units: u8::from(captured >= CapturedParts::Texture),
            ..Parts::default()
        },
    };
    let two_sided = parts.color && vertices.is_two_sided(queue);
    Needs { parts: Parts { two_sided, clip_groups: needs.parts.clip_groups, ..parts }, ..needs }
}
